"""Section 6.5: the load never overshoots."""

from proofs_check.claims import Claim, result
from proofs_check.logic.calculus import Continuous, Derivative, Increasing
from proofs_check.logic.statements import Holds
from proofs_check.paper.optimal_move import BOTH_ARCS, END, FIRST_HALF, START, WHOLE_MOVE, arc, by_symmetry, x

_OFF_SWITCHES = "tau != 0 and tau != g(alpha) and tau != -g(alpha)"
_LOAD, _LOAD_SPEED = f"{x(1)} - {x(3)}", f"{x(2)} - {x(4)}"


def _smooth(name: str, words: str, function: str, slope: str) -> list[Claim]:
    return [
        Claim(
            f"{name}-continuous",
            f"{words} is continuous.",
            Continuous(function, "tau", WHOLE_MOVE),
            miss=f"{function} -> {function} + sign(tau)",
            at="alpha=1, tau=0",
        ),
        Claim(
            f"{name}-slope",
            "The input drops out of its derivative.",
            Derivative(function, "tau", slope, f"alpha > 0 and {_OFF_SWITCHES}"),
            miss=f"{function} -> {function.replace(' - x', ' + x')}",
            by=["canonical-control/motion", "lemma-2/range"],
        ),
    ]


COROLLARY_5 = result(
    "corollary-5",
    "Corollary 5",
    "The load, x1 - x3, moves to its target without ever turning back.",
    Claim(
        "deflected",
        "Until the midpoint the deflection is not negative.",
        Holds(f"{x(3)} >= 0", FIRST_HALF),
        miss="tau <= 0 -> tau <= 1",
        by=[
            *BOTH_ARCS,
            "elementary/bounded at x=tau + alpha + g(alpha)",
            "geometry/all-roots at gamma=tau + g(alpha)",
            "geometry/radius",
            "geometry/half-chord",
            "geometry/not-negative",
            "elementary/sine-sign at x=-tau/2",
            "elementary/sine-sign at x=(tau + g(alpha) + v(alpha))/2",
            "so -sin(tau/2)*sin((tau + g(alpha) + v(alpha))/2) >= 0",
        ],
        at="alpha=1, tau=1/2",
    ),
    *_smooth("speed", "The load's speed", _LOAD_SPEED, x(3)),
    Claim(
        "speeds-up",
        "So the load speeds up until the midpoint.",
        Increasing(_LOAD_SPEED, "tau", FIRST_HALF, kinks=_OFF_SWITCHES, order="<="),
        miss="tau <= 0 -> tau <= 1",
        by=[
            "corollary-5/speed-continuous",
            "corollary-5/speed-slope",
            "corollary-5/deflected",
            "lemma-2/range",
        ],
        at="alpha=1, tau=1/2",
    ),
    Claim(
        "advances-half",
        "Starting from rest, it moves forwards in the first half.",
        Holds(f"{_LOAD_SPEED} >= 0", FIRST_HALF),
        miss="- x4 -> + x4",
        by=["lemma-2/range", arc("first", START), f"corollary-5/speeds-up at a={START}, b=tau"],
        at="alpha=1, tau=0",
    ),
    Claim(
        "advances",
        "By symmetry, it does in the second half too.",
        Holds(f"{_LOAD_SPEED} >= 0", WHOLE_MOVE),
        miss="- x4 -> + x4",
        by=by_symmetry("corollary-5/advances-half"),
        at="alpha=1, tau=0",
    ),
    *_smooth("load", "The load's position", _LOAD, _LOAD_SPEED),
    Claim(
        "monotone",
        "So the load never turns back.",
        Increasing(_LOAD, "tau", WHOLE_MOVE, kinks=_OFF_SWITCHES, order="<="),
        miss="- x3 -> - 0*x3",
        by=["corollary-5/load-continuous", "corollary-5/load-slope", "corollary-5/advances"],
        at="alpha=1, tau=0",
    ),
    Claim(
        "ends",
        "It starts at -L and ends at 0.",
        Holds(f"{x(1, START)} - {x(3, START)} == -w(alpha) and {x(1, END)} - {x(3, END)} == 0", "alpha > 0"),
        miss="== -w -> == w",
        by=["lemma-2/range", arc("first", START), f"symmetry/p1 at tau={START}"],
    ),
    Claim(
        "no-overshoot",
        "In between it is never further from the target than the step, and never past it.",
        Holds(f"-w(alpha) <= {_LOAD} <= 0", WHOLE_MOVE),
        miss="- x3 -> - 0*x3",
        by=[
            "corollary-5/ends",
            f"corollary-5/monotone at a={START}, b=tau",
            f"corollary-5/monotone at a=tau, b={END}",
        ],
        at="alpha=0.3, tau=0.3 - g(0.3)",
    ),
    Claim(
        "motor-at-least",
        "With any mass ratio mu, the motor is at x1 + mu x3, and gets at least as far as the rigid body's"
        " peak.",
        Holds(
            f"{x(1, 'alpha - g(alpha)')} + w(alpha) + mu*{x(3, 'alpha - g(alpha)')} >= alpha**2",
            "mu > 0 and alpha > 0 and w(alpha) < pi**2/36",
        ),
        miss="+ mu* -> - mu*",
        by=["proposition-2/strays", "corollary-5/deflected at tau=alpha - g(alpha)"],
        rests_on=["reductions/two-mass", "proposition-2/rigid-growth"],
    ),
    Claim(
        "motor-at-most",
        "It strays no further than the two peaks together, so its excursion too grows as 1 / sqrt L.",
        Holds(
            f"abs({x(1)} + w(alpha) + mu*{x(3)}) <= max(w(alpha), alpha**2) + mu*(r(alpha) - 1)",
            f"mu > 0 and {WHOLE_MOVE} and alpha <= pi",
        ),
        miss="+ mu*(r(alpha) - 1) -> + 0",
        by=[
            "proposition-2/rigid-peak",
            "proposition-2/deflection-peak",
            f"split {x(1)} + w(alpha) + mu*{x(3)} >= 0",
        ],
        at="mu=1, alpha=0.3, tau=0.3 - g(0.3)",
        rests_on=["proposition-2/deflection-growth"],
    ),
    labels="cor:no_overshoot",
)
