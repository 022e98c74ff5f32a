"""Section 6.5: short moves stray far from their start, yet the load never overshoots."""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion, Limit
from proofs_check.logic.calculus import Continuous, Derivative, Increasing
from proofs_check.logic.statements import Holds
from proofs_check.paper.limits import SHORT_STEP


def x(index: int, time: str = "tau") -> str:
    """A component of the state along the optimal move."""
    return f"x{index}({time}, alpha, g(alpha))"


def _arc(which: str, time: str = "tau") -> str:
    return f"canonical-control/{which}-arc at gamma=g(alpha), tau={time}"


_START, _END = "-alpha - g(alpha)", "alpha + g(alpha)"
_FIRST_HALF = f"alpha > 0 and {_START} <= tau <= 0"
_WHOLE_MOVE = f"alpha > 0 and {_START} <= tau <= {_END}"
_BOTH_ARCS = ["lemma-2/range", "split tau <= -g(alpha)", _arc("first"), _arc("second")]
_OFF_SWITCHES = "tau != 0 and tau != g(alpha) and tau != -g(alpha)"
GROWTH = "(3 - 2*sqrt(2))*sqrt(6)"  # Of the excursion over the step, times sqrt L.


def _by_symmetry(first_half: str) -> list[str]:
    return ["symmetry/p1", "split tau <= 0", first_half, f"{first_half} at tau=-tau"]


LEMMA_6 = result(
    "lemma-6",
    "Lemma 6",
    "Below a quarter turn, the second bang outlasts the first.",
    Claim(
        "inside",
        "There the synchronization angle is not zero.",
        Holds("g(alpha) > 0", "0 < alpha < pi/2"),
        miss="0 < alpha -> 0 <= alpha",
        by=["lemma-2/positive", "elementary/cosine-falls at a=0, b=alpha"],
    ),
    Claim(
        "square",
        "Its cosine would exceed its own square.",
        Holds("2*cos(x) - 1 > cos(2*x)", "0 < x < pi/2"),
        miss="< pi/2 -> <= pi/2",
    ),
    Claim(
        "outlasts",
        "So the closure rules out that g is at most alpha.",
        Holds("g(alpha) > alpha", "0 < alpha < pi/2"),
        miss="< pi/2 -> <= pi/2",
        by=[
            "split g(alpha) == alpha",
            "lemma-6/inside",
            "closure/compact",
            "lemma-6/square at x=g(alpha)",
            "elementary/cosine-falls at a=2*g(alpha), b=alpha + g(alpha)",
        ],
    ),
    labels="lem:g_props",
)

_REVERSAL = [
    Claim(
        "thresholds",
        "The two thresholds, exactly.",
        Holds("g(pi/2) == pi/2 and w(pi/2) == pi**2/2 and g(pi/6) == pi/3 and w(pi/6) == pi**2/36"),
        miss="/36 -> /35",
    ),
    Claim(
        "reverses",
        "Below the first, the rigid body's velocity changes its sign during each inner bang.",
        Holds(
            f"{x(2, '-g(alpha)')} > 0 and {x(2, '0')} < 0 and {x(2, 'g(alpha)')} > 0",
            "alpha > 0 and w(alpha) < pi**2/2",
        ),
        miss="< pi**2 -> <= pi**2",
        by=[
            "split alpha == pi/2",
            "proposition-2/thresholds",
            "lemma-4/w-increases at a=pi/2, b=alpha",
            "lemma-6/outlasts",
            _arc("second", "0"),
            _arc("second", "-g(alpha)"),
            "symmetry/p1 at tau=-g(alpha)",
        ],
    ),
    Claim(
        "forwards-half",
        "From that threshold on it is never negative in the first half.",
        Holds(f"{x(2)} >= 0", f"{_FIRST_HALF} and w(alpha) >= pi**2/2"),
        miss="pi**2/2 -> pi**2/36",
        by=[
            *_BOTH_ARCS,
            "split alpha < pi/2",
            "proposition-2/thresholds",
            "lemma-4/w-increases at a=alpha, b=pi/2",
        ],
        at="alpha=1, tau=0",
    ),
    Claim(
        "forwards",
        "Nor in the second.",
        Holds(f"{x(2)} >= 0", f"{_WHOLE_MOVE} and w(alpha) >= pi**2/2"),
        miss="pi**2/2 -> pi**2/36",
        by=_by_symmetry("proposition-2/forwards-half"),
        at="alpha=1, tau=0",
    ),
]

_RIGID_PEAK = [
    Claim(
        "rigid-half",
        "In the first half the rigid body is ahead of its start, by at most alpha squared.",
        Holds(f"0 <= {x(1)} + w(alpha) <= alpha**2", _FIRST_HALF),
        miss="<= alpha**2 -> <= 0.9*alpha**2",
        by=[
            *_BOTH_ARCS,
            "split tau + g(alpha) <= alpha",
            "lemma-4/w-increases at a=0, b=alpha",
            "lemma-2/zeros at n=0",
        ],
        at="alpha=1, tau=1 - g(1)",
    ),
    Claim(
        "rigid-peak",
        "So it never strays further than the larger of the step and alpha squared.",
        Holds(f"abs({x(1)} + w(alpha)) <= max(w(alpha), alpha**2)", _WHOLE_MOVE),
        miss="max(w(alpha), alpha**2) -> w(alpha)",
        by=[
            *_by_symmetry("proposition-2/rigid-half"),
            "lemma-4/w-increases at a=0, b=alpha",
            "lemma-2/zeros at n=0",
            f"split {x(1)} + w(alpha) >= 0",
        ],
        at="alpha=0.3, tau=0.3 - g(0.3)",
    ),
    Claim(
        "twice",
        "Below a twelfth of a turn the second bang lasts more than twice the first.",
        Holds("g(alpha) > 2*alpha", "0 < alpha < pi/6"),
        miss="< pi/6 -> <= pi/6",
    ),
    Claim(
        "less-than-twice",
        "From there on it does not, so alpha squared is at most the step, which the body reaches at the end.",
        Holds("g(alpha) <= 2*alpha", "alpha >= pi/6"),
        miss="pi/6 -> 0.5235",
        at="alpha=0.5235",
    ),
    Claim(
        "strays",
        "Below the second threshold the body gets alpha squared from its start, which is more than the step.",
        Holds(
            f"-g(alpha) <= alpha - g(alpha) <= 0 and {x(1, 'alpha - g(alpha)')} + w(alpha) == alpha**2 >"
            " w(alpha)",
            "alpha > 0 and w(alpha) < pi**2/36",
        ),
        miss="< pi**2 -> <= pi**2",
        by=[
            "split alpha == pi/6",
            "proposition-2/thresholds",
            "lemma-4/w-increases at a=pi/6, b=alpha",
            "proposition-2/twice",
            _arc("second", "alpha - g(alpha)"),
        ],
    ),
]

_DEFLECTION_PEAK = [
    Claim(
        "switch-inside",
        "Up to half a turn, the second arc passes its rightmost point, which lies beyond P.",
        Holds("gamma1(alpha) >= 0 and 1 - cos(alpha) <= r(alpha) - 1", "0 <= alpha <= pi"),
        miss="<= pi -> <= 5",
    ),
    Claim(
        "deflection-half",
        "Up to half a turn, the deflection in the first half is at most r - 1.",
        Holds(f"{x(3)} <= r(alpha) - 1", f"{_FIRST_HALF} and alpha <= pi"),
        miss="<= pi -> <= 5",
        by=[
            "split tau == -g(alpha)",
            "lemma-2/range",
            _arc("first"),
            _arc("second"),
            "proposition-2/switch-inside",
            "elementary/cosine-falls at a=tau + alpha + g(alpha), b=alpha",
            "geometry/polar at gamma=tau + g(alpha)",
            "elementary/bounded at x=tau + g(alpha) - gamma1(alpha)",
            "geometry/radius",
        ],
        at="alpha=5, tau=pi - 5 - g(5)",
    ),
    Claim(
        "deflection-peak",
        "So is its size in the whole move.",
        Holds(f"1 - r(alpha) <= {x(3)} <= r(alpha) - 1", f"{_WHOLE_MOVE} and alpha <= pi"),
        miss="<= pi -> <= 5",
        by=[*_by_symmetry("proposition-2/deflection-half"), *_by_symmetry("corollary-5/deflected")],
        at="alpha=5, tau=pi - 5 - g(5)",
    ),
    Claim(
        "deflection-attained",
        "It gets there.",
        Holds(
            f"-g(alpha) <= -gamma2(alpha) <= 0 and {x(3, '-gamma2(alpha)')} == r(alpha) - 1",
            "0 <= alpha <= pi",
        ),
        miss="r(alpha) - 1 -> r(alpha)",
        by=[
            "proposition-2/switch-inside",
            "geometry/angles",
            "geometry/half-chord",
            _arc("second", "-gamma2(alpha)"),
            "geometry/polar at gamma=g(alpha) - gamma2(alpha)",
        ],
    ),
    Claim(
        "deflection-bound",
        "For any first bang the deflection in the first half is at most 2.",
        Holds(f"{x(3)} <= 2", _FIRST_HALF),
        miss="<= 2 -> < 2",
        by=[
            *_BOTH_ARCS,
            "elementary/bounded at x=tau + alpha + g(alpha)",
            "geometry/polar at gamma=tau + g(alpha)",
            "elementary/bounded at x=tau + g(alpha) - gamma1(alpha)",
            "geometry/radius",
        ],
        at="alpha=5, tau=pi - 5 - g(5)",
    ),
    Claim(
        "deflection-two",
        "Beyond half a turn it reaches 2, in the first bang.",
        Holds("x3(pi - alpha - gamma, alpha, gamma) == 2", "alpha >= pi and gamma >= 0"),
        miss="alpha >= pi -> alpha >= 2.5",
        at="alpha=2.5, gamma=2",
    ),
]


def _diverges(name: str, words: str, peak: str) -> list[Claim]:
    """The peak, a function of the first bang `{}`, over the step."""
    ratio = f"({peak.format('winv(L)')})/L"
    return [
        Claim(
            f"{name}-in-time",
            f"Up to unit time, {words} over the step is close to a multiple of 1 / sqrt L.",
            Holds(f"-1 <= ({peak.format('boost(T)')})/L(T) - {GROWTH}/sqrt(L(T)) <= 1", "0 < T <= 1"),
            miss="sqrt(6) -> sqrt(6.001)",
        ),
        Claim(
            f"{name}-growth",
            "The same for short steps.",
            Expansion(ratio, f"{GROWTH}/sqrt(L)", "0", "L to 0+", reach=SHORT_STEP),
            miss="sqrt(6) -> sqrt(6.001)",
            by=[
                "proposition-1/short",
                "theorem-1/minimum-time",
                "lemma-4/h",
                f"proposition-2/{name}-in-time at T=Tmin(L)",
            ],
        ),
        Claim(
            f"{name}-diverges",
            "So it grows without bound.",
            Limit(ratio, "oo", "L to 0+"),
            miss="oo -> 1",
            by=[f"proposition-2/{name}-growth"],
        ),
    ]


PROPOSITION_2 = result(
    "proposition-2",
    "Proposition 2",
    "Short moves reverse their velocity, and their excursions outgrow the step without bound.",
    *_REVERSAL,
    *_RIGID_PEAK,
    *_DEFLECTION_PEAK,
    *_diverges("rigid", "the rigid body's peak", "{}**2"),
    *_diverges("deflection", "the peak deflection", "r({}) - 1"),
    labels="prop:detour",
)

_LOAD, _LOAD_SPEED = f"{x(1)} - {x(3)}", f"{x(2)} - {x(4)}"


def _smooth(name: str, words: str, function: str, slope: str) -> list[Claim]:
    return [
        Claim(
            f"{name}-continuous",
            f"{words} is continuous.",
            Continuous(function, "tau", _WHOLE_MOVE),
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
        Holds(f"{x(3)} >= 0", _FIRST_HALF),
        miss="tau <= 0 -> tau <= 1",
        by=[
            *_BOTH_ARCS,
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
        Increasing(_LOAD_SPEED, "tau", _FIRST_HALF, kinks=_OFF_SWITCHES, order="<="),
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
        Holds(f"{_LOAD_SPEED} >= 0", _FIRST_HALF),
        miss="- x4 -> + x4",
        by=["lemma-2/range", _arc("first", _START), f"corollary-5/speeds-up at a={_START}, b=tau"],
        at="alpha=1, tau=0",
    ),
    Claim(
        "advances",
        "By symmetry, it does in the second half too.",
        Holds(f"{_LOAD_SPEED} >= 0", _WHOLE_MOVE),
        miss="- x4 -> + x4",
        by=_by_symmetry("corollary-5/advances-half"),
        at="alpha=1, tau=0",
    ),
    *_smooth("load", "The load's position", _LOAD, _LOAD_SPEED),
    Claim(
        "monotone",
        "So the load never turns back.",
        Increasing(_LOAD, "tau", _WHOLE_MOVE, kinks=_OFF_SWITCHES, order="<="),
        miss="- x3 -> - 0*x3",
        by=["corollary-5/load-continuous", "corollary-5/load-slope", "corollary-5/advances"],
        at="alpha=1, tau=0",
    ),
    Claim(
        "ends",
        "It starts at -L and ends at 0.",
        Holds(
            f"{x(1, _START)} - {x(3, _START)} == -w(alpha) and {x(1, _END)} - {x(3, _END)} == 0", "alpha > 0"
        ),
        miss="== -w -> == w",
        by=["lemma-2/range", _arc("first", _START), f"symmetry/p1 at tau={_START}"],
    ),
    Claim(
        "no-overshoot",
        "In between it is never further from the target than the step, and never past it.",
        Holds(f"-w(alpha) <= {_LOAD} <= 0", _WHOLE_MOVE),
        miss="- x3 -> - 0*x3",
        by=[
            "corollary-5/ends",
            f"corollary-5/monotone at a={_START}, b=tau",
            f"corollary-5/monotone at a=tau, b={_END}",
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
            f"mu > 0 and {_WHOLE_MOVE} and alpha <= pi",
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
