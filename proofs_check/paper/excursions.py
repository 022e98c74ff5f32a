"""Section 6.5: short moves reverse their velocity, and stray far from their start."""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion, Limit
from proofs_check.logic.statements import Holds
from proofs_check.paper.limits import SHORT_STEP
from proofs_check.paper.optimal_move import BOTH_ARCS, FIRST_HALF, WHOLE_MOVE, arc, by_symmetry, x

GROWTH = "(3 - 2*sqrt(2))*sqrt(6)"  # Of the excursion over the step, times sqrt L.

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
            arc("second", "0"),
            arc("second", "-g(alpha)"),
            "symmetry/p1 at tau=-g(alpha)",
        ],
    ),
    Claim(
        "forwards-half",
        "From that threshold on it is never negative in the first half.",
        Holds(f"{x(2)} >= 0", f"{FIRST_HALF} and w(alpha) >= pi**2/2"),
        miss="pi**2/2 -> pi**2/36",
        by=[
            *BOTH_ARCS,
            "split alpha < pi/2",
            "proposition-2/thresholds",
            "lemma-4/w-increases at a=alpha, b=pi/2",
        ],
        at="alpha=1, tau=0",
    ),
    Claim(
        "forwards",
        "Nor in the second.",
        Holds(f"{x(2)} >= 0", f"{WHOLE_MOVE} and w(alpha) >= pi**2/2"),
        miss="pi**2/2 -> pi**2/36",
        by=by_symmetry("proposition-2/forwards-half"),
        at="alpha=1, tau=0",
    ),
]

_RIGID_PEAK = [
    Claim(
        "rigid-half",
        "In the first half the rigid body is ahead of its start, by at most alpha squared.",
        Holds(f"0 <= {x(1)} + w(alpha) <= alpha**2", FIRST_HALF),
        miss="<= alpha**2 -> <= 0.9*alpha**2",
        by=[
            *BOTH_ARCS,
            "split tau + g(alpha) <= alpha",
            "lemma-4/w-increases at a=0, b=alpha",
            "lemma-2/zeros at n=0",
        ],
        at="alpha=1, tau=1 - g(1)",
    ),
    Claim(
        "rigid-peak",
        "So it never strays further than the larger of the step and alpha squared.",
        Holds(f"abs({x(1)} + w(alpha)) <= max(w(alpha), alpha**2)", WHOLE_MOVE),
        miss="max(w(alpha), alpha**2) -> w(alpha)",
        by=[
            *by_symmetry("proposition-2/rigid-half"),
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
            arc("second", "alpha - g(alpha)"),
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
        Holds(f"{x(3)} <= r(alpha) - 1", f"{FIRST_HALF} and alpha <= pi"),
        miss="<= pi -> <= 5",
        by=[
            "split tau == -g(alpha)",
            "lemma-2/range",
            arc("first"),
            arc("second"),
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
        Holds(f"1 - r(alpha) <= {x(3)} <= r(alpha) - 1", f"{WHOLE_MOVE} and alpha <= pi"),
        miss="<= pi -> <= 5",
        by=[*by_symmetry("proposition-2/deflection-half"), *by_symmetry("corollary-5/deflected")],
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
            arc("second", "-gamma2(alpha)"),
            "geometry/polar at gamma=g(alpha) - gamma2(alpha)",
        ],
    ),
    Claim(
        "deflection-bound",
        "For any first bang the deflection in the first half is at most 2.",
        Holds(f"{x(3)} <= 2", FIRST_HALF),
        miss="<= 2 -> < 2",
        by=[
            *BOTH_ARCS,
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
