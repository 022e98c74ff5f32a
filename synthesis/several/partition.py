"""A partition of the move that grows finer where the control switches, and the best control on it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from synthesis.several.arithmetic import Floats, Imprecise
from synthesis.several.problem import Extremal, Problem
from synthesis.several.simplex import Fit, best_fit


class Partition:
    """Its edges reach past the end of the move, so that a new end changes only the last cell."""

    _edges: NDArray
    _primitives: NDArray  # At the edges.

    def __init__(self, problem: Problem, end: Any, earlier: "Partition | None" = None) -> None:
        """Lay out a new one, or take over an earlier one in a finer arithmetic."""
        self._problem, array = problem, problem.arithmetic.array
        self.end = problem.arithmetic.number(end) if problem.end is None else problem.end
        self._is_refined = earlier is not None
        self._multipliers: NDArray = array(earlier._multipliers if earlier else np.zeros(len(problem.free)))
        self._anchors: NDArray = array(earlier._anchors if earlier else [])  # One in each cell of the basis.
        self._use(earlier._edges if earlier else _layout(problem, float(end)))

    def best_control(self) -> Extremal:
        """The fastest control on this partition, with its intermediate values traded for switches."""
        fit, edges = self._settle() if self._problem.end is None else self._fit()
        first_control = control = 1 if fit.controls[-1] > 0 else -1
        inner, positive, knots = set(fit.basis.tolist()), fit.controls > 0, [self.end]
        places = {*np.flatnonzero(positive[1:] != positive[:-1]).tolist(), *inner, *(fit.basis - 1).tolist()}
        for cell in sorted(places - {-1}, reverse=True):
            if cell in inner:
                share = (1 - control * fit.controls[cell]) / 2
                knots.append(edges[cell] + share * (edges[cell + 1] - edges[cell]))
                control = -control
            elif positive[cell] != (control > 0):
                knots.append(edges[cell + 1])
                control = -control
        middles = self._problem.arithmetic.middle(np.array([edges[0], *reversed(knots)]))
        return Extremal(middles, first_control, fit.multipliers)

    def refine(self, rough: Extremal, roots: NDArray) -> None:
        """Split the cells on which the best control wavered, and cut at its switching function's roots."""
        problem, edges, eps = self._problem, self._edges, self._problem.arithmetic.eps
        cells = np.searchsorted(edges, self._anchors)
        lows, highs = edges[cells - 1, None], np.minimum(edges[cells, None], self.end)
        quarters = (lows + (highs - lows) * np.array([0.25, 0.5, 0.75])).ravel()
        # Beside a natural motion, switches crowd at 0: a share s of the first cell means a scale sqrt(s).
        share = rough.knots[1] / edges[1]
        halvings = 2 + int(float(np.log(share)) / np.log(0.25)) if eps < share < 0.01 else 0
        inward = edges[1] * np.cumprod(problem.arithmetic.array([0.5] * halvings))

        cuts = np.sort(problem.arithmetic.middle(np.concatenate([quarters, inward, roots])))
        narrowest = eps**0.5 / (1 + problem.rates.max()) + 1000 * eps * cuts
        places = np.searchsorted(edges, cuts).clip(1, len(edges) - 1)
        apart = (cuts - edges[places - 1] > narrowest) & (edges[places] - cuts > narrowest)
        apart[1:] &= cuts[1:] - cuts[:-1] > narrowest[1:]
        if not apart.any():
            raise Imprecise
        cuts, places, self._is_refined = cuts[apart], places[apart], True
        self._edges = np.insert(edges, places, cuts)
        self._primitives = np.insert(self._primitives, places, problem.primitives(cuts), axis=0)

    def _use(self, edges: NDArray) -> None:
        self._edges = self._problem.arithmetic.array(edges)
        self._primitives = self._problem.primitives(self._edges)

    def _settle(self) -> tuple[Fit, NDArray]:
        """Move the end until the best control makes the step: Newton's method on logarithms, in a bracket."""
        problem, arithmetic = self._problem, self._problem.arithmetic
        low, high, last_move = None, None, self.end
        for attempt in range(100):
            fit, edges = self._fit()
            switching = problem.values(edges[-1:])[0] @ problem.switching(fit.multipliers)
            slope = abs(fit.controls[-1] * switching)  # Of the moment, with the end.
            change = np.log(problem.moment / fit.moment) * fit.moment / (slope * self.end)
            # The program's own error is of the second order in the cells. At first, a rough end will do.
            finest = arithmetic.middle(edges[fit.basis + 1] - edges[fit.basis]).min()
            tolerance = finest * (finest * (1 + problem.rates.max()) / 16 if self._is_refined else 0.5)
            tolerance += 100 * arithmetic.eps
            if abs(change) < tolerance:
                return fit, edges
            low, high = (self.end, high) if change > 0 else (low, self.end)
            end = self.end * (np.exp(change) if abs(change) < 0.2 else 1.2 if change > 0 else 0.8)
            if low is not None and high is not None:
                if high - low < tolerance or attempt > 60:
                    return fit, edges
                if not (low < end < high and abs(end - self.end) < last_move / 2):
                    end = (low + high) / 2
            last_move, self.end = abs(end - self.end), arithmetic.middle(np.array([end]))[0]
            if not 0.5 < self.end / self._edges[-1] < 1:
                self._use(_layout(problem, float(self.end)))
                self._anchors = self._anchors[:0]
        raise Imprecise

    def _fit(self) -> tuple[Fit, NDArray]:
        """Solve the program up to the end, from the last basis if that is still one."""
        problem, edges = self._problem, self._edges
        count = np.searchsorted(edges, self.end)
        count -= self.end - edges[count - 1] < (edges[count - 1] - edges[count - 2]) / 8  # No sliver.
        edges = np.append(edges[:count], self.end)
        primitives = np.concatenate([self._primitives[:count], problem.primitives(edges[-1:])])
        basis = np.searchsorted(edges, self._anchors) - 1
        is_basis = len(set(basis.tolist()) - {count}) == len(problem.free)
        fit = best_fit(problem.arithmetic, primitives, self._multipliers, basis if is_basis else None)
        self._multipliers = fit.multipliers
        self._anchors = problem.arithmetic.middle(0.45 * edges[fit.basis] + 0.55 * edges[fit.basis + 1])
        return fit, edges


def _layout(problem: Problem, end: float) -> NDArray:
    """Even cells, and finer ones that resolve each mode about the middle and, with damping, the stop."""
    # Cells cost floats next to nothing, and spare them a refinement.
    fineness = 3 if isinstance(problem.arithmetic, Floats) else 1
    reach = 1.4 * end
    spacing = reach / (fineness * (24 + 8 * len(problem.free)))
    edges = np.arange(0, reach, spacing)
    for rate in sorted(set(problem.rates.tolist())):
        if rate * spacing * fineness > 1.5:
            spacing = 0.7 / (rate * fineness)
            offsets = np.arange(100 * fineness) * spacing
            starts = [0.0] if problem.request.halves == 2 else [0.0, (end - offsets[-1]) / 2]
            for zone in (start + offsets for start in starts):
                outside = (edges < zone[0] - spacing / 2) | (edges > zone[-1] + spacing / 2)
                edges = np.sort(np.concatenate([edges[outside], zone[(zone >= 0) & (zone < reach)]]))
            edges[0] = 0
    return edges
