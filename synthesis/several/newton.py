"""The equations of an extremal, and Newton's method for them.

The switching function vanishes at each switch, the control's integrals against the free motions vanish, and
its integral against r gives the step. Each switch is eliminated by its own equation, so the system that is
solved has one row more than there are multipliers, however many switches there are.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synthesis.several.arithmetic import Imprecise
from synthesis.several.problem import Extremal, Problem


class Linearisation:
    """The equations at an extremal, and their derivative there. On balls, both enclose."""

    def __init__(self, problem: Problem, extremal: Extremal) -> None:
        self._problem, self._extremal, self._falls = problem, extremal, extremal.falls
        self._values = problem.values(extremal.knots)
        self._switching = problem.switching(extremal.multipliers)
        self.moments = (self._falls @ self._values) @ problem.primitive
        self.residuals = self._values[1:-1] @ self._switching

    def correction(
        self, at: "Linearisation", invert: Callable[[NDArray], NDArray]
    ) -> tuple[NDArray, NDArray]:
        """The changes in the knots and multipliers that, by this derivative, undo the residuals of `at`."""
        problem, paired = self._problem, self._values[:, self._problem.paired]
        self._slopes = slopes = self._values[1:-1] @ (problem.derivative @ self._switching)
        self._shifts = paired[1:-1, :-1] / slopes[:, None]  # Of each switch, with each multiplier.
        weighted = paired[1:-1].T * self._falls[1:-1]
        mismatch = weighted @ (at.residuals / slopes) - at.moments
        last = paired[-1] * self._extremal.first_control
        if problem.moment is None:  # The last unknown is then the moment, and the end stays.
            last = problem.arithmetic.array(np.arange(len(last)) == len(last) - 1)
            mismatch[-1] = last[0] * 0
        else:
            mismatch[-1] += problem.moment
        self._inverse = invert(np.column_stack([problem.arithmetic.product(weighted, self._shifts), last]))
        solution = self._inverse @ mismatch
        knots = self._extremal.knots * 0
        knots[1:-1] = self._shifts @ solution[:-1] - at.residuals / slopes
        if problem.moment is not None:
            knots[-1] = solution[-1]
        return knots, solution[:-1]

    def rounding_error(self) -> NDArray:
        """An estimate of how far rounding moves each knot after 0. It needs a correction before it."""
        problem, knots = self._problem, self._extremal.knots
        noise = problem.bounds(knots, knots) + abs(self._values @ problem.derivative) * knots[:, None]
        in_moments = noise.max(axis=0) @ abs(problem.primitive) * len(knots) ** 0.5
        last = self._inverse[-1]
        if problem.moment is None:  # The error in the moment counts as a like share of the end.
            last = last * (knots[-1] / self.moments[-1])
        responses = np.vstack([self._shifts @ self._inverse[:-1], last])
        errors = abs(responses) @ in_moments + knots[1:]
        errors[:-1] += noise[1:-1] @ abs(self._switching) / abs(self._slopes)
        return problem.arithmetic.middle(errors * problem.arithmetic.eps)


def polish(problem: Problem, extremal: Extremal) -> tuple[Extremal, Any] | None:
    """Converge as far as rounding allows, and estimate the error. None if the guess is not near enough."""
    arithmetic, previous, setbacks = problem.arithmetic, None, 0
    for _ in range(16 + arithmetic.bits.bit_length()):
        if len(extremal.knots) - 2 < len(problem.free) or setbacks > 2:
            return None
        equations = Linearisation(problem, extremal)
        try:
            knots, multipliers = equations.correction(equations, arithmetic.rough_inverse)
        except Imprecise:
            return None
        size, count = arithmetic.middle(abs(knots)).max(), len(knots)
        if not size < extremal.knots[-1]:
            return None
        extremal = _without_crossings(
            arithmetic.middle(extremal.knots + knots),
            extremal.first_control,
            arithmetic.middle(extremal.multipliers + multipliers),
        )
        stalled = previous is not None and not size < previous * 0.7
        if len(extremal.knots) == count and (stalled or size * size < arithmetic.eps):
            errors = equations.rounding_error()
            if size <= 4 * errors.max():
                return extremal, errors.max()
        previous, setbacks = size, setbacks + stalled
    return None


def _without_crossings(knots: NDArray, first_control: int, multipliers: NDArray) -> Extremal:
    """Drop each pulse whose width has become negative, and each switch that has left the move."""
    if (knots[1:] > knots[:-1]).all():
        return Extremal(knots, first_control, multipliers)
    kept = [knots[0]]
    for knot in knots[1:-1]:
        if knot > kept[-1]:
            kept.append(knot)
        elif len(kept) > 1:
            kept.pop()
    while len(kept) > 1 and not kept[-1] < knots[-1]:
        kept.pop()
        first_control = -first_control
    return Extremal(np.array([*kept, knots[-1]]), first_control, multipliers)
