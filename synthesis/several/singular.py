"""A move with fewer switches than multipliers, which the modes allow only by an exact coincidence.

Modes 1 and 3 at the step pi^2 / 2 are an example: one pair of switches stills both. The multipliers are then
not unique, and Newton's method has nothing to converge to.
"""

import numpy as np
from flint import arb
from numpy.typing import NDArray

from synthesis.several.problem import Extremal, Problem

_NARROW = 1e-7  # Of the move. A pulse that has shrunk to this may be shrinking to nothing.
_MOST_POINTS = 20_000


def wide_knots(rough: Extremal) -> NDArray:
    """The control's knots without its narrow pulses."""
    start, *switches, end = rough.knots
    kept = [start]
    for knot in switches:
        if knot - kept[-1] > _NARROW * end:
            kept.append(knot)
        elif len(kept) > 1:
            kept.pop()
    return np.array([*kept, end])


def coincidence(problem: Problem, control: Extremal) -> Extremal | None:
    """Bring the plant to rest by moving these few knots, to the working precision, if that can be done."""
    arithmetic, knots, falls = problem.arithmetic, control.knots.copy(), control.falls
    rows, moving = (slice(-1), slice(1, -1)) if problem.moment is None else (slice(None), slice(1, None))
    previous = arb.pos_inf()
    while True:  # The method of Gauss and Newton.
        residual = falls @ problem.primitives(knots)
        residual[-1] -= problem.moment or 0
        size = abs(residual[rows]).sum().mid()
        if size < arithmetic.eps * 2**64:
            break
        if not (size < previous / 4 and len(knots[moving])):
            return None
        jacobian = (problem.values(knots)[:, problem.paired] * falls[:, None])[moving, rows]
        change = arithmetic.rough_inverse(jacobian @ jacobian.T) @ (jacobian @ residual[rows])
        knots[moving], previous = arithmetic.middle(knots[moving] - change), size
    control = Extremal(knots, control.first_control, control.multipliers * 0)
    if len(knots) == 2:
        return control
    multipliers = _clearest_multipliers(problem, control)
    return None if multipliers is None else Extremal(knots, control.first_control, multipliers)


def _clearest_multipliers(problem: Problem, control: Extremal) -> NDArray | None:
    """Of all that give these switches, those whose switching function stays furthest from other roots."""
    from scipy.optimize import linprog

    arithmetic, knots = problem.arithmetic, control.knots.astype(float)
    count = min(int(200 + 20 * problem.rates.max() * knots[-1]), _MOST_POINTS)
    points = (np.arange(count) + 0.5) * (knots[-1] / count)
    sides = control.controls[np.searchsorted(knots, points) - 1]
    signed = problem.values(arithmetic.array(points))[:, problem.paired].astype(float) * sides[:, None]
    clearance = abs(points[:, None] - knots[:-1]).min(axis=1)
    at_switches = problem.values(control.knots[1:-1])[:, problem.paired]
    free, target = at_switches[:, :-1], at_switches[:, -1]
    program = linprog(
        np.append(np.zeros(len(problem.free)), -1),
        A_ub=np.column_stack([signed[:, :-1], clearance]),
        b_ub=signed[:, -1],
        A_eq=np.column_stack([free.astype(float), np.zeros(len(free))]),
        b_eq=target.astype(float),
        bounds=(None, None),
    )
    if not program.success or program.x[-1] <= 0:
        return None
    rough = arithmetic.array(program.x[:-1])
    return arithmetic.middle(rough + (target - free @ rough) @ arithmetic.rough_inverse(free @ free.T) @ free)
