"""Sections 5 to 6.3: the optimal control, the Pythagorean identity, the law and its envelope.

Tmin(L) is the least time in which any admissible control makes the step L. It has no closed form here: all
that is known of it comes from the claims of the kind `Optimal`.
"""

from proofs_check.claims import Claim, result
from proofs_check.logic.duality import Optimal
from proofs_check.logic.statements import Holds

_BANGS, _STEP = "[alpha, g(alpha), g(alpha), alpha]", "family.step(gamma=g(alpha))"
_ENDS_AT_REST = ["canonical-control/end at gamma=g(alpha)", "geometry/closes", "lemma-2/range"]

THEOREM_1 = result(
    "theorem-1",
    "Theorem 1",
    "The canonical control of type 1 is the one time-optimal control, and h is the minimum time.",
    Claim(
        "optimal",
        "Where it has a synchronization phase, g sin(tau) - tau sin(g) has its sign, so it is optimal.",
        Optimal("flexible", _BANGS, _STEP, "[sin(g(alpha)), 0, -g(alpha), 0]", "alpha >= 0 and g(alpha) > 0"),
        miss="g(alpha) -> (g(alpha) + 2*pi)",
        by=[
            *_ENDS_AT_REST,
            "lemma-3/gap at T=-2*tau, T_s=2*g(alpha)",
            "lemma-3/gap at T=2*g(alpha), T_s=-2*tau",
            "lemma-3/gap at T=2*g(alpha), T_s=2*tau",
            "lemma-3/gap at T=2*tau, T_s=2*g(alpha)",
        ],
        rests_on=["canonical-control/input"],
        labels="eq:u_star prob:top prob:TOC",
    ),
    Claim(
        "optimal-natural",
        "Where it has none, -tau has its sign, so it is optimal there too.",
        Optimal("flexible", _BANGS, _STEP, "[1, 0, 0, 0]", "alpha >= 0 and g(alpha) == 0"),
        miss="== 0 -> >= 0",
        by=_ENDS_AT_REST,
    ),
    Claim(
        "boundary",
        "The minimum-time curve is (w, f). Any longer time will do, by waiting at the target.",
        Holds("Tmin(w(alpha)) == f(alpha)", "alpha >= 0"),
        miss="f(alpha) -> fk(alpha, 2)",
        by=["theorem-1/optimal", "theorem-1/optimal-natural", "lemma-2/range", "split g(alpha) == 0"],
        labels="eq:boundary_parametric",
    ),
    Claim(
        "synthesis",
        "One scalar inversion gives the first bang, the minimum time and the synchronization time.",
        Holds("w(winv(L)) == L and Tmin(L) == f(winv(L)) and Ts(Tmin(L)) == 2*g(winv(L))", "L >= 0"),
        miss="2*g -> g",
        by=[
            "lemma-4/w-bijection at y=L",
            "theorem-1/boundary at alpha=winv(L)",
            "lemma-2/branch at alpha=winv(L)",
        ],
    ),
    Claim(
        "minimum-time",
        "The minimum time is h, the inverse of the closed form L(T).",
        Holds("Tmin(L) == h(L) and Tmin(L) >= 0 and L(Tmin(L)) == L", "L >= 0"),
        miss="== h(L) -> == 2*sqrt(L)",
        by=["theorem-1/synthesis", "lemma-4/h", "lemma-4/h-bijection at y=L"],
    ),
    labels="thm:analytical_sol",
)

_INVERSE = ["theorem-1/minimum-time", "split Tmin(L) == T"]

COROLLARY_1 = result(
    "corollary-1",
    "Corollary 1",
    "The largest step within the time T is w(finv(T)).",
    Claim(
        "formula",
        "That step is the closed form L(T), and it takes exactly the time T.",
        Holds("L(T) == w(finv(T)) and L(T) >= 0 and Tmin(L(T)) == T", "T >= 0"),
        miss="w(finv(T)) -> w(T/2)",
        by=[
            "lemma-4/f-bijection at y=T",
            "lemma-4/commutes at alpha=finv(T)",
            "theorem-1/boundary at alpha=finv(T)",
            "lemma-4/step-increases at a=0, b=T",
            "corollary-3/natural at n=0",
            "split T == 0",
        ],
    ),
    Claim(
        "within",
        "No smaller step takes longer.",
        Holds("Tmin(L) <= T", "T >= 0 and 0 <= L <= L(T)"),
        miss="Tmin(L) <= -> Tmin(L) <",
        by=[*_INVERSE, "lemma-4/step-increases at a=T, b=Tmin(L)"],
        at="T=0, L=0",
    ),
    Claim(
        "beyond",
        "Every larger step takes longer.",
        Holds("Tmin(L) > T", "T >= 0 and L >= 0 and L > L(T)"),
        miss="L > L(T) -> L >= L(T)",
        by=[*_INVERSE, "lemma-4/step-increases at a=Tmin(L), b=T"],
        at="T=0, L=0",
    ),
    labels="cor:max_displacement",
)

THEOREM_2 = result(
    "theorem-2",
    "Theorem 2",
    "The minimum time obeys a Pythagorean identity and a closure, and the two determine it.",
    Claim(
        "rigid",
        "The rigid body alone is fastest with one switch, in the time 2 sqrt L.",
        Optimal("rigid", "[sqrt(L), sqrt(L)]", "L", "[1, 0]", "L >= 0"),
        miss="[sqrt(L), sqrt(L)] -> [sqrt(2*L), sqrt(2*L)]",
    ),
    Claim(
        "derived",
        "The derived laws are the printed ones.",
        Holds(
            "law.rigid_step == T_r**2/4 and law.Tr == 2*sqrt(L) and law.alpha == (T - T_s)/2"
            " and law.step == T**2/4 - T_s**2/2 and law.pythagorean == T_r**2 + 2*T_s**2",
            "L >= 0",
        ),
        miss="+ 2*T_s -> + T_s",
    ),
    Claim(
        "cost",
        "The square of the minimum time is that of the rigid body's, plus twice that of the synchronization"
        " time.",
        Holds("Tmin(L)**2 == Trigid(L)**2 + 2*Ts(Tmin(L))**2", "L > 0"),
        miss="+ 2*Ts -> + Ts",
        by=["theorem-1/minimum-time", "theorem-2/rigid"],
        labels="eq:pythag",
    ),
    Claim(
        "closure",
        "The two times obey the closure, in which the step does not appear.",
        Holds("sin(Tmin(L)/4)**2 == 2*sin(2*g(winv(L))/4)**2", "L > 0"),
        miss="== 2*sin -> == sin",
        by=["theorem-1/synthesis", "closure/solved at T=Tmin(L)"],
        labels="eq:closure",
    ),
    Claim(
        "unique",
        "No other pair of times with a synchronization time in [0, pi] obeys both.",
        Holds(
            "T_s == Ts(T) and T == Tmin(L)",
            "T >= 0 and 0 <= T_s <= pi and sin(T/4)**2 == 2*sin(T_s/4)**2 and T**2 == 4*L + 2*T_s**2",
        ),
        miss="<= pi -> <= 3*pi",
        by=[
            "closure/solved",
            "lemma-2/closed-form",
            "elementary/double-angle at x=T_s/4",
            "elementary/double-angle at x=T/4",
            "elementary/cosine-injective at x=T_s/2, y=Ts(T)/2",
            "corollary-1/formula",
        ],
        at="T=6*pi, T_s=3*pi, L=9*pi**2/2",
    ),
    Claim(
        "areas",
        "A triangle of base T less a square of diagonal Ts has the area of the rigid body's triangle.",
        Holds(
            "L(T) == T**2/4 - Ts(T)**2/2 == Tr(T)**2/4 and (T/2)**2 == (Tr(T)/2)**2 + (sqrt(2)*Ts(T)/2)**2",
            "T >= 0",
        ),
        miss="sqrt(2)*Ts -> 2*Ts",
        by=["corollary-1/formula"],
        place="Remark after Theorem 2",
    ),
    labels="thm:pythagorean",
)

COROLLARY_2 = result(
    "corollary-2",
    "Corollary 2",
    "The time-displacement law.",
    Claim(
        "closed-form",
        "The derived law, in sines and in cosines, is the printed one.",
        Holds("L(T) == law.L == law.kepler == (T/2)**2 - 2*acos(cos(T/4)**2)**2", "T >= 0"),
        miss="- 2*acos -> - acos",
    ),
    Claim(
        "law",
        "The minimum time obeys it.",
        Holds("law.kepler(T=Tmin(L)) == L", "L >= 0"),
        miss="T=Tmin(L) -> T=2*sqrt(L)",
        by=["theorem-1/minimum-time", "corollary-2/closed-form at T=Tmin(L)"],
        labels="eq:kepler",
    ),
    Claim(
        "correction",
        "It differs from the rigid body's law by at most half of pi squared.",
        Holds("0 <= (T/2)**2 - L(T) == Ts(T)**2/2 <= pi**2/2", "T >= 0"),
        miss="pi**2/2 -> 4.9348",
        by=["lemma-2/closed-form"],
    ),
    labels="cor:kepler",
)

_NATURAL, _ANTI = "(2*n*pi)**2", "pi**2*((2*n + 1)**2 - 1/2)"

COROLLARY_3 = result(
    "corollary-3",
    "Corollary 3",
    "The synchronization time attains its bounds at whole periods: the natural motions and anti-resonances.",
    Claim(
        "natural",
        "After an even number of periods it vanishes.",
        Holds(f"Ts(4*pi*n) == 0 and L(4*pi*n) == {_NATURAL} and law.first_natural == (2*pi)**2", "n >= 0"),
        miss="(2*n*pi)**2 -> (n*pi)**2",
    ),
    Claim(
        "anti-resonance",
        "After an odd number it is pi.",
        Holds(f"Ts(2*pi*(2*n + 1)) == pi and L(2*pi*(2*n + 1)) == {_ANTI}", "n >= 0"),
        miss="- 1/2 -> - 1",
    ),
    Claim(
        "nowhere-else",
        "At any other time it lies strictly between.",
        Holds("0 < Ts(T) < pi", "T >= 0 and sin(T/4) != 0 and cos(T/4) != 0"),
        miss="cos(T/4) -> cos(T)",
    ),
    Claim(
        "times",
        "Those are the minimum times of those steps. At a natural motion flexibility costs nothing.",
        Holds(
            f"Tmin({_NATURAL}) == 4*pi*n == Trigid({_NATURAL}) and Tmin({_ANTI}) == 2*pi*(2*n + 1)", "n >= 0"
        ),
        miss="- 1/2 -> - 1/4",
        by=[
            "corollary-3/natural",
            "corollary-3/anti-resonance",
            "corollary-1/formula at T=4*pi*n",
            "corollary-1/formula at T=2*pi*(2*n + 1)",
            f"theorem-2/rigid at L={_NATURAL}",
        ],
    ),
    Claim(
        "interlacing",
        "The two families alternate, with gaps no smaller than printed.",
        Holds(
            f"{_ANTI} - {_NATURAL} >= pi**2*(4*n + 1) - pi**2/2 > 0"
            f" and (2*(n + 1)*pi)**2 - {_ANTI} >= pi**2*(4*n + 3) - pi**2/2 > 0",
            "n >= 0",
        ),
        miss="(4*n + 1) - pi**2/2 -> (4*n + 1)",
    ),
    labels="cor:natural_anti",
)

COROLLARY_4 = result(
    "corollary-4",
    "Corollary 4",
    "The minimum time lies between the rigid body's times for L and for L plus half of pi squared.",
    Claim(
        "envelope",
        "The envelope holds for every step.",
        Holds("2*sqrt(L) <= Tmin(L) <= 2*sqrt(L + pi**2/2)", "L > 0"),
        miss="pi**2/2 -> 4.9348",
        by=["theorem-1/minimum-time", "corollary-2/correction at T=Tmin(L)"],
        labels="eq:envelope",
    ),
    Claim(
        "sharp",
        "Its lower bound is attained at each natural motion, and its upper bound at each anti-resonance.",
        Holds(
            f"Tmin({_NATURAL}) == 2*sqrt({_NATURAL}) and Tmin({_ANTI}) == 2*sqrt({_ANTI} + pi**2/2)", "n >= 0"
        ),
        miss="+ pi**2/2 -> + pi**2/4",
        by=["corollary-3/times", f"so {_ANTI} + pi**2/2 > 0 and pi*(2*n + 1) > 0"],
    ),
    Claim(
        "strict",
        "Anywhere but at a natural motion, the flexible system needs strictly more time than the rigid body.",
        Holds("Tmin(L) > 2*sqrt(L)", "L > 0 and cos(Tmin(L)/2) != 1"),
        miss="!= 1 -> != -1",
        by=["theorem-1/minimum-time", "lemma-4/synchronizes at T=Tmin(L)", "so Tmin(L)**2 > 4*L"],
        place="Section 6",
    ),
    labels="cor:bounds",
)

SEVERAL_MODES = result(
    "several-modes",
    "Section 8",
    "For one mode, the laws derived for several modes are the paper's.",
    Claim(
        "laws",
        "The closure, the step and the Pythagorean identity.",
        Holds(
            "several_modes.closure_1(T=2*(alpha + gamma), s1=gamma) == closure.midpoint"
            " and several_modes.step(s1=T_s/2) == law.step"
            " and several_modes.pythagorean(s1=T_s/2) == law.pythagorean"
        ),
        miss="s1=T_s/2 -> s1=T_s",
    ),
    Claim(
        "dual",
        "With the multiplier g / sin g, the switching function vanishes at g, and gives the step and its"
        " slope.",
        Holds(
            "several_modes.switching(t=gamma, c1=gamma/sin(gamma)) == 0"
            " and several_modes.pairing == several_modes.step - 2*c1*several_modes.closure_1"
            " and several_modes.dL_dT(c1=gamma/sin(gamma)) == derivatives.dL_dT(T_s=2*gamma)",
            "0 < gamma <= pi/2",
        ),
        miss="- 2*c1 -> + 2*c1",
    ),
)
