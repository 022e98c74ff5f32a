"""A partition of the move that grows finer where the control switches, and the best control on it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from synthesis.several.arithmetic import Floats, Imprecise
from synthesis.several.problem import Extremal, Problem
from synthesis.several.simplex import Fit, best_fit


class Partition:
    """Its edges reach past the end of the move, so that a new end changes only the last cell."""

    def __init__(self, problem: Problem, end: Any, earlier: "Partition | None" = None) -> None:
        """Lay out a new one, or take over an earlier one in a finer arithmetic."""
        self._problem, arithmetic = problem, problem.arithmetic
        self.end = arithmetic.number(end) if problem.end is None else problem.end
        self._multipliers = arithmetic.array(earlier._multipliers if earlier else np.zeros(len(problem.free)))
        self._anchors: NDArray | None = None  # A point in each cell of the last basis.
        self._use(arithmetic.array(earlier._edges if earlier else _layout(problem, float(end))))

    def best_control(self) -> Extremal:
        """The fastest control on this partition, with its intermediate values traded for switches."""
        fit, edges = self._settle()
        self._cells = edges[fit.basis], edges[fit.basis + 1]
        first_control = control = 1 if fit.controls[-1] > 0 else -1
        controls, inner = fit.controls, set(fit.basis.tolist())
        positive, knots = controls > 0, [self.end]
        places = {*np.flatnonzero(positive[1:] != positive[:-1]).tolist(), *inner, *(fit.basis - 1).tolist()}
        for cell in sorted(places - {-1}, reverse=True):
            if cell in inner:
                share = (1 - control * controls[cell]) / 2
                knots.append(edges[cell] + share * (edges[cell + 1] - edges[cell]))
                control = -control
            elif positive[cell] != (control > 0):
                knots.append(edges[cell + 1])
                control = -control
        middle, self._first_switch = self._problem.arithmetic.middle, knots[-1]
        return Extremal(middle(np.array([*knots, edges[0]][::-1])), first_control, fit.multipliers)

    def refine(self, roots: NDArray) -> None:
        """Split the cells on which the control was undecided, and cut at the switching function's roots."""
        problem, (lows, highs) = self._problem, self._cells
        quarters = lows[:, None] + (highs - lows)[:, None] * np.array([0.25, 0.5, 0.75])
        cuts = np.sort(problem.arithmetic.middle(np.concatenate([quarters.ravel(), roots, self._inward()])))
        eps = problem.arithmetic.eps
        narrowest = eps**0.5 / (1 + problem.rates.max()) + 1000 * eps * cuts
        places = np.searchsorted(self._edges, cuts).clip(1, len(self._edges) - 1)
        apart = (cuts - self._edges[places - 1] > narrowest) & (self._edges[places] - cuts > narrowest)
        apart[1:] &= cuts[1:] - cuts[:-1] > narrowest[1:]
        if not apart.any():
            raise Imprecise
        cuts, places = cuts[apart], places[apart]
        self._edges = np.insert(self._edges, places, cuts)
        self._primitives = np.insert(self._primitives, places, problem.primitives(cuts), axis=0)

    def _inward(self) -> NDArray:
        """Beside a natural motion the switches crowd at r = 0: a share s of the first cell means a scale sqrt(s)."""
        arithmetic = self._problem.arithmetic
        share = self._first_switch / self._edges[1]
        halvings = int(-float(np.log(share)) / np.log(4)) + 2 if arithmetic.eps < share < 0.01 else 0
        return self._edges[1] * np.cumprod(arithmetic.array([0.5] * halvings))

    def _use(self, edges: NDArray) -> None:
        self._edges, self._primitives = edges, self._problem.primitives(edges)

    def _settle(self) -> tuple[Fit, NDArray]:
        """Move the end until the best control makes the step: Newton's method on logarithms, in a bracket."""
        problem, arithmetic = self._problem, self._problem.arithmetic
        if problem.moment is None:
            return self._fit()
        low, high, last_move = self.end * 0, None, self.end
        for _ in range(100):
            fit, edges = self._fit()
            switching = problem.values(edges[-1:])[0] @ problem.switching(fit.multipliers)
            change = np.log(problem.moment / fit.moment) * fit.moment / (abs(switching) * self.end)
            finest = arithmetic.middle(edges[fit.basis + 1] - edges[fit.basis]).min()
            tolerance = finest * finest * (1 + problem.rates.max()) / 16 + 100 * arithmetic.eps
            low, high = (self.end, high) if change > 0 else (low, self.end)
            if abs(change) < tolerance or (high is not None and high - low < tolerance):
                return fit, edges
            end = self.end * (np.exp(change) if abs(change) < 0.2 else 1.2 if change > 0 else 0.8)
            if (
                low > 0
                and high is not None
                and not (low < end < high and abs(end - self.end) < last_move / 2)
            ):
                end = (low + high) / 2
            last_move, self.end = abs(end - self.end), arithmetic.middle(np.array([end]))[0]
            if not 0.5 < self.end / self._edges[-1] < 1:
                self._use(arithmetic.array(_layout(problem, float(self.end))))
                self._anchors = None
        raise Imprecise

    def _fit(self) -> tuple[Fit, NDArray]:
        problem = self._problem
        count = np.searchsorted(self._edges, self.end)
        count -= self.end - self._edges[count - 1] < (self._edges[count - 1] - self._edges[count - 2]) / 8
        edges = np.append(self._edges[:count], self.end)
        primitives = np.concatenate([self._primitives[:count], problem.primitives(edges[-1:])])
        basis = None if self._anchors is None else np.searchsorted(edges, self._anchors) - 1
        if basis is not None and (basis.max() >= count or len(set(basis.tolist())) < len(basis)):
            basis = None
        fit = best_fit(problem.arithmetic, primitives, self._multipliers, basis)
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
            zones = (
                [offsets] if problem.request.halves == 2 else [offsets, end / 2 + offsets - offsets[-1] / 2]
            )
            for zone in zones:
                outside = (edges < zone[0] - spacing / 2) | (edges > zone[-1] + spacing / 2)
                edges = np.sort(np.concatenate([edges[outside], zone[(zone >= 0) & (zone < reach)]]))
            edges[0] = 0
    return edges
