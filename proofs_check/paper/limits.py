"""Section 6.4: short moves cost as much as two more integrators, and long ones nothing."""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion, Limit
from proofs_check.logic.duality import Optimal
from proofs_check.logic.statements import Holds

SHORT_STEP = "1/1000"  # A step that takes less than unit time.
_C = "384**(1/4)"
_RATIO = "Tmin(L)/(2*sqrt(L))"
_FIRST, _SECOND = "quadruple.switch", "T/2 - quadruple.switch"

_SERIES = [
    Claim(
        "sync-series",
        "The printed expansion of the synchronization time, in theta = T/4.",
        Expansion("Ts(4*theta)", "2*sqrt(2)*theta - sqrt(2)*theta**3/6", "5", "theta to 0+"),
        miss="**3/6 -> **3/7",
    ),
    Claim(
        "square-series",
        "That of its square.",
        Expansion("Ts(4*theta)**2", "8*theta**2 - 4*theta**4/3", "6", "theta to 0+"),
        miss="4*theta**4/3 -> theta**4",
    ),
    Claim(
        "rigid-series",
        "In the Pythagorean identity the terms of second order cancel.",
        Expansion("4*L(T)", "T**4/96", "6", "T to 0+", bound="1/10000"),
        miss="/96 -> /97",
    ),
    Claim(
        "derived-sync",
        "The derived series of the synchronization time is right in all three terms.",
        Expansion("Ts(T)", "short_moves.Ts", "7", "T to 0+"),
        miss="short_moves.Ts -> short_moves.Ts + T**5/1000",
    ),
    Claim(
        "derived-step",
        "So is that of the step, whose term of order eight vanishes.",
        Expansion("L(T)", "short_moves.L", "10", "T to 0+"),
        miss="short_moves.L -> short_moves.L + T**8/1000000",
    ),
    Claim(
        "derived-time",
        "So is the reverted series.",
        Expansion("short_moves.T(L=L(T))", "T", "7", "T to 0+"),
        miss="L=L(T) -> L=T**4/384",
    ),
    Claim(
        "fourth-root",
        "Up to unit time, the time is close to the fourth root of 384 L.",
        Holds(f"-L(T)**(3/4) <= T - {_C}*L(T)**(1/4) <= L(T)**(3/4)", "0 < T <= 1"),
        miss="384 -> 385",
    ),
    Claim(
        "unit-time",
        "Unit time is enough for a step of one thousandth.",
        Holds(f"L(1) > {SHORT_STEP}"),
        miss="1000 -> 380",
    ),
    Claim(
        "short",
        "So shorter steps take at most unit time.",
        Holds("0 < Tmin(L) <= 1", f"0 < L <= {SHORT_STEP}"),
        miss="1/1000 -> 1",
        by=["proposition-1/unit-time", "corollary-1/within at T=1", "corollary-4/envelope"],
    ),
]

_QUADRUPLE = [
    Claim(
        "moments",
        "The quadruple integrator ends at rest when the first moment of its input vanishes, as printed.",
        Holds(
            "quadruple.end[2] == -(T**2 - 8*T*alpha + 8*alpha**2)/4 and quadruple.switch == T*(2 - sqrt(2))/4"
            " and quadruple.end(alpha=quadruple.switch) == [quadruple.step, 0, 0, 0]"
            " and quadruple.end[1] == T*quadruple.end[2]/2 and quadruple.switch*(T - quadruple.switch) =="
            " T**2/8 and quadruple.step == (T**4/64)/6"
        ),
        miss="2 - sqrt(2) -> 2 + sqrt(2)",
    ),
    Claim(
        "quadruple-optimal",
        "That control has the sign of a cubic, so it is optimal.",
        Optimal(
            "quadruple",
            f"[{_FIRST}, {_SECOND}, {_SECOND}, {_FIRST}]",
            "quadruple.step",
            "[6, 0, -T**2/8, 0]",
            "T > 0",
        ),
        miss="T**2/8 -> T**2/9",
        by=["so tau**2 > T**2/8", "so tau**2 < T**2/8"],
        degree=3,
    ),
    Claim(
        "quadruple-law",
        "Its minimum time is the fourth root of 384 L.",
        Holds(f"Tquadruple(L) == quadruple.time == {_C}*L**(1/4)", "L > 0"),
        miss="384 -> 385",
        by=["proposition-1/quadruple-optimal at T=quadruple.time"],
    ),
]

PROPOSITION_1 = result(
    "proposition-1",
    "Proposition 1",
    "Short moves take the time of a quadruple integrator, and long ones that of the rigid body.",
    *_SERIES,
    Claim(
        "scaling",
        "The minimum time of a short move grows as the fourth root of the step.",
        Expansion("Tmin(L)", f"{_C}*L**(1/4)", "3/4", "L to 0+", reach=SHORT_STEP),
        miss="384 -> 385",
        by=["proposition-1/short", "theorem-1/minimum-time", "proposition-1/fourth-root at T=Tmin(L)"],
    ),
    Claim(
        "short-ratio",
        "Against the rigid body's, it grows as the inverse fourth root.",
        Expansion(_RATIO, f"{_C}*L**(-1/4)/2", "1/4", "L to 0+", "1/2", SHORT_STEP),
        miss="384 -> 385",
        by=["proposition-1/scaling"],
    ),
    Claim(
        "expensive",
        "So flexibility is arbitrarily expensive for short moves.",
        Limit(_RATIO, "oo", "L to 0+"),
        miss="oo -> 1",
        by=["proposition-1/short-ratio"],
    ),
    Claim(
        "long-ratio",
        "For long moves the envelope closes in.",
        Expansion(_RATIO, "1", "-1", "L to oo", bound="5/2"),
        miss="5/2 -> 2",
        by=["corollary-4/envelope", "so Tmin(L)**2 <= 4*L + 2*pi**2 <= 4*L + 20"],
    ),
    Claim(
        "free",
        "So flexibility is free in the limit.",
        Limit(_RATIO, "1", "L to oo"),
        miss="2*sqrt -> 2.1*sqrt",
        by=["proposition-1/long-ratio"],
    ),
    *_QUADRUPLE,
    Claim(
        "quadruple-ratio",
        "The two minimum times differ by a share of the order of sqrt L.",
        Expansion("Tmin(L)/Tquadruple(L)", "1", "1/2", "L to 0+", reach=SHORT_STEP),
        miss="1/2 -> 3/4",
        by=["proposition-1/scaling", "proposition-1/quadruple-law", f"so {_C} >= 1"],
    ),
    Claim(
        "two-integrators",
        "So in the limit one mode costs as much as two more integrators.",
        Limit("Tmin(L)/Tquadruple(L)", "1", "L to 0+"),
        miss="Tquadruple -> Trigid",
        by=["proposition-1/quadruple-ratio"],
    ),
    Claim(
        "osculation",
        "Under one bang, the rigid body and the oscillator agree to third order.",
        Expansion("x1(t - 2, 1, 1) + 2 - x3(t - 2, 1, 1)", "t**4/24", "6", "t to 0+"),
        miss="/24 -> /12",
        place="Figure 9",
    ),
    labels="prop:scaling",
)
