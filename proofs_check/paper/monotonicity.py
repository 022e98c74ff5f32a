"""Sections 4.2 and 4.3: the first bang, the time and the step determine one another, and type 1 is best."""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion
from proofs_check.logic.calculus import Bijection, Continuous, Derivative, Increasing
from proofs_check.logic.statements import Holds

# Away from the natural motions, in the first bang and in the time.
_SMOOTH = "alpha >= 0 and cos(alpha) != 1"
SMOOTH = "T >= 0 and cos(T/2) != 1"
NO_KINK = "T >= 0 and sin(T/4) != 0"  # The same times. SMOOTH is plainly periodic, and this suits the engine.
_D = "(2*sin(g(alpha)) - sin(alpha + g(alpha)))"


def _kink(side: str, sign: str, first: int) -> Claim:
    return Claim(
        f"slope-{side}",
        f"Just {side} a natural motion, f has the slope 2 (2 {sign} sqrt 2).",
        Expansion(
            "f(2*pi*n + epsilon)",
            f"f(2*pi*n) + 2*(2 {sign} sqrt(2))*epsilon",
            "2",
            f"epsilon to 0{sign}",
            "4",
            where=f"n >= {first}",
        ),
        miss="2*(2 -> 2*(1",
        by=[f"lemma-2/slope-{side}", "lemma-2/zeros"],
    )


_TIME = [
    Claim(
        "maps",
        "Time and step of type 1, as printed. Both start from zero.",
        Holds(
            "f(alpha) == 2*(alpha + g(alpha)) == family.f and w(alpha) == f(alpha)**2/4 - 2*g(alpha)**2"
            " == family.w and f(0) == 0 and w(0) == 0",
            "alpha >= 0",
        ),
        miss="- 2*g -> - g",
        labels="eq:f_def eq:w_def",
    ),
    Claim(
        "unbounded",
        "Both grow without bound.",
        Holds("f(alpha) >= 2*alpha and w(alpha) >= alpha**2 - pi**2/2", "alpha >= 0"),
        miss=">= 2*alpha -> > 2*alpha",
        by=["lemma-2/range"],
    ),
    Claim(
        "regular",
        "Away from the natural motions, the arguments of the arcsine and the arccosine stay inside (-1, 1).",
        Holds("r(alpha)**2 - sin(alpha)**2 == (cos(alpha) - 2)**2 > 0 and 1/r(alpha) < 1", _SMOOTH),
        miss="!= 1 -> != -1",
    ),
    Claim(
        "derived",
        "Implicit differentiation of the closure gives the printed derivatives of g and f.",
        Holds(
            "derivatives.dg == sin(alpha + gamma)/(2*sin(gamma) - sin(alpha + gamma))"
            " and derivatives.df == 4*sin(gamma)/(2*sin(gamma) - sin(alpha + gamma))",
            "2*sin(gamma) - sin(alpha + gamma) > 0",
        ),
        miss="4*sin -> 2*sin",
    ),
    Claim(
        "squares",
        "The two factors of this difference of squares have a positive product.",
        Holds("(2*sin(g(alpha)))**2 - sin(alpha + g(alpha))**2 == 4*(1 - cos(g(alpha))) > 0", _SMOOTH),
        miss="4*(1 -> 2*(1",
        by=[
            "closure/compact",
            "elementary/double-angle at x=g(alpha)",
            "elementary/double-angle at x=alpha + g(alpha)",
            "lemma-2/range",
            "lemma-2/positive",
            "elementary/cosine-falls at a=0, b=g(alpha)",
        ],
    ),
    Claim(
        "denominator",
        "So the denominator D is positive, as is sin g.",
        Holds(f"sin(g(alpha)) > 0 and {_D} > 0", _SMOOTH),
        miss="!= 1 -> != -1",
        by=["lemma-4/squares", "lemma-2/range", "lemma-2/positive", "elementary/sine-positive at x=g(alpha)"],
    ),
    Claim(
        "g-slope",
        "Away from the natural motions g is differentiable.",
        Derivative("g(alpha)", "alpha", "derivatives.dg(gamma=g(alpha))", _SMOOTH),
        miss="derivatives.dg -> derivatives.df",
    ),
    Claim(
        "f-slope",
        "So is f, with the derivative 4 sin g / D.",
        Derivative("f(alpha)", "alpha", f"4*sin(g(alpha))/{_D}", _SMOOTH),
        miss="4*sin -> 2*sin",
        by=["lemma-4/g-slope", "lemma-4/denominator"],
        labels="eq:f_prime",
    ),
    Claim(
        "f-continuous",
        "It is continuous everywhere.",
        Continuous("f(alpha)", "alpha", "alpha >= 0"),
        miss="f(alpha) -> 1/f(alpha)",
    ),
    Claim(
        "f-increases",
        "The time grows strictly with the first bang.",
        Increasing("f(alpha)", "alpha", "alpha >= 0", kinks="cos(alpha) != 1"),
        miss="f(alpha) -> f(alpha) - 1.2*alpha",
        by=["lemma-4/f-continuous", "lemma-4/f-slope", "lemma-4/denominator"],
    ),
    Claim(
        "f-bijection",
        "Every time belongs to exactly one first bang.",
        Bijection("f(x)", "finv(y)"),
        miss="finv -> winv",
        by=[
            "lemma-4/f-continuous",
            "lemma-4/f-increases",
            "lemma-2/zeros at n=0",
            "lemma-2/range at alpha=x",
        ],
    ),
    _kink("after", "+", first=0),
    _kink("before", "-", first=1),
]

_STEP = [
    Claim(
        "no-kink",
        "Away from the natural motions, the absolute value in the closed form has no kink.",
        Holds("sin(T/4) != 0", SMOOTH),
        miss="!= 1 -> != -1",
        by=["elementary/double-angle at x=T/4"],
    ),
    Claim(
        "synchronizes",
        "Away from the natural motions the synchronization time is positive.",
        Holds("Ts(T) > 0 and sin(Ts(T)/2) > 0", SMOOTH),
        miss="!= 1 -> != -1",
        by=[
            "split Ts(T) == 0",
            "lemma-4/no-kink",
            "closure/solved",
            "lemma-2/closed-form",
            "elementary/sine-positive at x=Ts(T)/2",
        ],
    ),
    Claim(
        "boosts",
        "It never takes up the whole move.",
        Holds("T > Ts(T)", "T > 0"),
        miss="T > Ts -> 0.7*T > Ts",
    ),
    Claim(
        "derived-in-time",
        "Implicit differentiation gives the printed derivatives in the time.",
        Holds(
            "derivatives.dTs_dT == sin(T/2)/(2*sin(T_s/2))"
            " and derivatives.dL_dT == (T*sin(T_s/2) - T_s*sin(T/2))/(2*sin(T_s/2))",
            "0 < T_s <= pi",
        ),
        miss="- T_s*sin -> + T_s*sin",
    ),
    Claim(
        "sync-slope",
        "The derivative of the synchronization time.",
        Derivative("Ts(T)", "T", "sin(T/2)/(2*sin(Ts(T)/2))", NO_KINK),
        miss="(2*sin -> (sin",
        labels="eq:dTs_dT",
    ),
    Claim(
        "step-slope",
        "The derivative of the step.",
        Derivative("L(T)", "T", "(T*sin(Ts(T)/2) - Ts(T)*sin(T/2))/(2*sin(Ts(T)/2))", SMOOTH),
        miss="- Ts(T)*sin -> + Ts(T)*sin",
        by=["lemma-4/sync-slope", "lemma-4/no-kink", "lemma-4/synchronizes"],
        labels="eq:dL_dT",
    ),
    Claim(
        "numerator",
        "Its numerator is positive, by the chord and arc inequality.",
        Holds("T > 0 and T*sin(Ts(T)/2) - Ts(T)*sin(T/2) > 0", SMOOTH),
        miss="!= 1 -> != -1",
        by=[
            "split T == 0",
            "lemma-4/synchronizes",
            "lemma-4/boosts",
            "lemma-2/closed-form",
            "lemma-3/gap at T_s=Ts(T)",
        ],
    ),
    Claim(
        "step-continuous",
        "The step is continuous in the time.",
        Continuous("L(T)", "T", "T >= 0"),
        miss="L(T) -> L(T) + sign(T - pi)",
    ),
    Claim(
        "step-increases",
        "It grows strictly with the time.",
        Increasing("L(T)", "T", "T >= 0", kinks="cos(T/2) != 1"),
        miss="L(T) -> L(T) - T/1000000",
        by=["lemma-4/step-continuous", "lemma-4/step-slope", "lemma-4/numerator", "lemma-4/synchronizes"],
    ),
    Claim(
        "h-bijection",
        "Every step belongs to exactly one time, h.",
        Bijection("L(x)", "h(y)"),
        miss="L(x) -> w(x)",
        by=[
            "lemma-4/step-continuous",
            "lemma-4/step-increases",
            "corollary-3/natural at n=0",
            "lemma-2/closed-form at T=x",
            "split x <= 2",
        ],
    ),
    Claim(
        "commutes",
        "The step of a first bang is the step of its time.",
        Holds("w(alpha) == L(f(alpha)) and boost(f(alpha)) == alpha and f(alpha) >= 0", "alpha >= 0"),
        miss="L(f(alpha)) -> L(2*alpha)",
        by=["lemma-2/branch", "lemma-2/range"],
    ),
    Claim(
        "w-continuous",
        "The step is continuous in the first bang.",
        Continuous("w(alpha)", "alpha", "alpha >= 0"),
        miss="w(alpha) -> 1/w(alpha)",
    ),
    Claim(
        "w-increases",
        "It grows strictly with the first bang.",
        Holds("w(a) < w(b)", "0 <= a < b"),
        miss="a < b -> a <= b",
        by=[
            "lemma-4/commutes at alpha=a",
            "lemma-4/commutes at alpha=b",
            "lemma-4/f-increases",
            "lemma-4/step-increases at a=f(a), b=f(b)",
        ],
        at="a=1, b=1",
    ),
    Claim(
        "w-bijection",
        "Every step belongs to exactly one first bang.",
        Bijection("w(x)", "winv(y)"),
        miss="winv -> finv",
        by=[
            "lemma-4/w-continuous",
            "lemma-4/w-increases",
            "lemma-2/zeros at n=0",
            "lemma-2/range at alpha=x",
            "split x <= 1/2",
        ],
    ),
    Claim(
        "h",
        "The time of a step is that of its first bang.",
        Holds("h(L) == f(winv(L)) and winv(L) == boost(h(L))", "L >= 0"),
        miss="f(winv(L)) -> f(finv(L))",
        by=[
            "lemma-4/w-bijection at y=L",
            "lemma-4/commutes at alpha=winv(L)",
            "lemma-4/h-bijection at x=f(winv(L))",
        ],
        labels="eq:h_def",
    ),
]

LEMMA_4 = result(
    "lemma-4",
    "Lemma 4",
    "Time and step are continuous, strictly increasing bijections of the first bang.",
    *_TIME,
    *_STEP,
    labels="lem:f_w_properties",
)


def _further(parity: str, k: str) -> Claim:
    return Claim(
        f"further-{parity}",
        f"In the time that a control of {parity} type k > 1 takes, type 1 makes a larger step.",
        Holds(f"w(finv(fk(alpha, {k}))) > wk(alpha, {k})", "alpha >= 0 and j >= 1"),
        miss="> wk -> < wk",
        by=[
            "lemma-5/faster",
            "lemma-2/range",
            f"lemma-4/f-bijection at y=fk(alpha, {k})",
            "lemma-4/f-bijection at x=alpha",
            f"lemma-4/f-bijection at a=f(alpha), b=fk(alpha, {k})",
            f"lemma-2/range at alpha=finv(fk(alpha, {k}))",
        ],
        labels="itm:step_dominance",
    )


LEMMA_5 = result(
    "lemma-5",
    "Lemma 5",
    "Type 1 beats every other type, in time and in step.",
    Claim(
        "faster",
        "With the same first bang, type 1 is strictly faster.",
        Holds("f(alpha) < fk(alpha, 2*j) and f(alpha) < fk(alpha, 2*j + 1)", "alpha >= 0 and j >= 1"),
        miss="j >= 1 -> j >= 0",
        by=["lemma-1/unique-index"],
        labels="itm:canonical-path-x4-intersec",
    ),
    Claim(
        "parabola",
        "At a fixed time the step is a parabola in the first bang, whatever the type.",
        Holds(
            "family.step(gamma=T/2 - alpha) == 2*alpha**2 - (2*alpha - T/2)**2 == T**2/4 - 2*(alpha - T/2)**2"
        ),
        miss="- 2*(alpha -> - (alpha",
    ),
    _further("even", "2*j"),
    _further("odd", "2*j + 1"),
    labels="lem:dominance",
)
