"""Section 7: the time ratio R against the cycle count nu, the design rule, and the crane.

R(T) and nu(T) are taken along the optimal family. Each printed number is enclosed, rounded outward.
"""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion
from proofs_check.logic.calculus import Continuous, Derivative, Increasing
from proofs_check.logic.statements import Holds
from proofs_check.paper.excursions import GROWTH
from proofs_check.paper.monotonicity import NO_KINK, SMOOTH
from proofs_check.paper.stiffness import rise

_ENVELOPE = "sqrt(1 + 1/(8*{}**2))"
_ANTI = "2*pi*(2*n + 1)"


def at_cycles(count: str) -> str:
    """The point of the family with this cycle count."""
    return f"T=h((2*pi*{count})**2)"


FACTORISATION = result(
    "factorisation",
    "Sections 7 and 7.1",
    "The physical time is the rigid body's times a factor R of the cycle count, within a sharp envelope.",
    Claim(
        "rigid-time",
        "The rigid body's physical time does not depend on the frequency.",
        Holds(
            "law.Tr(L=M*omega**2*delta/b_1)/omega == 2*sqrt(M*delta/b_1)"
            " and sensitivity.step(t_r=2*sqrt(M*delta/b_1)) == M*omega**2*delta/b_1",
            "M > 0 and omega > 0 and delta > 0 and b_1 > 0",
        ),
        miss="/omega == 2* -> /omega == 4*",
    ),
    Claim(
        "cycle-count",
        "The cycle count is the number of periods in one rigid bang, and fixes the step.",
        Holds(
            "L(T) > 0 and nu(T) > 0 and nu(T) == Tr(T)/(4*pi) and L(T) == 4*pi**2*nu(T)**2"
            " and T == Tr(T)*R(T) and T/(2*pi) == 2*nu(T)*R(T)",
            "T > 0",
        ),
        miss="/(4*pi) -> /(2*pi)",
        by=["lemma-4/step-increases at a=0, b=T", "corollary-3/natural at n=0"],
        rests_on=["theorem-1/minimum-time"],
    ),
    Claim(
        "square",
        "The Pythagorean identity, in R and nu.",
        Holds("R(T) > 0 and R(T)**2 - 1 == 2*Ts(T)**2/Tr(T)**2 == Ts(T)**2/(8*pi**2*nu(T)**2)", "T > 0"),
        miss="(8*pi -> (16*pi",
        by=["factorisation/cycle-count"],
    ),
    Claim(
        "envelope",
        "R lies between 1 and its envelope.",
        Holds(f"1 <= R(T) <= {_ENVELOPE.format('nu(T)')}", "T > 0"),
        miss="(8* -> (8.001*",
        by=[
            "factorisation/cycle-count",
            "factorisation/square",
            "corollary-2/correction",
            "so 1 <= R(T)**2 <= 1 + 1/(8*nu(T)**2)",
        ],
        degree=3,
        labels="eq:envelope_R",
    ),
    Claim(
        "natural",
        "At the n-th natural motion the cycle count is n, and R is 1.",
        Holds("nu(4*pi*n) == n and R(4*pi*n) == 1", "n >= 1"),
        miss="== n -> == 2*n",
    ),
    Claim(
        "anti-resonance",
        "At each anti-resonance the cycle count is the printed one, and R touches its envelope.",
        Holds(
            f"nu({_ANTI}) == sqrt((2*n + 1)**2 - 1/2)/2 and R({_ANTI}) == {_ENVELOPE.format(f'nu({_ANTI})')}",
            "n >= 0",
        ),
        miss="- 1/2 -> - 1/4",
    ),
)

_BEND = "T*sin(Ts(T)/4)/(8*cos(Ts(T)/4)**3)"

_SLOPE = [
    Claim(
        "slope",
        "The slope of R has the sign of T dTs/dT - Ts.",
        Derivative("R(T)", "T", f"2*Ts(T)*{rise('T')}/Tr(T)**3", SMOOTH),
        miss="2*Ts(T)*( -> Ts(T)*(",
        by=[
            "lemma-4/sync-slope",
            "lemma-4/no-kink",
            "lemma-4/synchronizes",
            "lemma-4/numerator",
            "factorisation/cycle-count",
        ],
    ),
    Claim(
        "sign-continuous",
        "That is continuous inside each basin.",
        Continuous(f"-{rise('T')}", "T", SMOOTH),
        miss="!= 1 -> != -1",
        by=["lemma-4/synchronizes"],
    ),
    Claim(
        "sign-slope",
        "Its derivative is T times the second derivative of Ts.",
        Derivative(f"-{rise('T')}", "T", _BEND, NO_KINK),
        miss="(8* -> (4*",
    ),
    Claim(
        "concave",
        "Which is negative.",
        Holds(f"{_BEND} > 0", SMOOTH),
        miss="!= 1 -> != -1",
        by=[
            "lemma-4/numerator",
            "lemma-4/synchronizes",
            "lemma-2/closed-form",
            "elementary/sine-positive at x=Ts(T)/4",
            "elementary/sine-positive at x=Ts(T)/4 + pi/2",
        ],
    ),
    Claim(
        "one-reversal",
        "So it falls through each basin. From the second basin on it is positive a quarter of the way in,"
        " and negative at the anti-resonance: the slope of R reverses once, near that point but before it.",
        Increasing(f"-{rise('T')}", "T", "n >= 0 and 4*pi*n < T < 4*pi*(n + 1)"),
        miss="- Ts(T)) -> + Ts(T))",
        by=[
            "landscape/sign-continuous",
            "landscape/sign-slope",
            "landscape/concave",
            "lemma-4/no-kink",
            "theorem-3/basin at D=T - 4*pi*n",
        ],
        rests_on=["landscape/slope", "theorem-3/rises", "theorem-3/falls"],
    ),
    Claim(
        "first-basin",
        "Below the first natural motion, R only falls.",
        Holds("T*sin(T/2) < 2*Ts(T)*sin(Ts(T)/2)", "0 < T < 4*pi"),
        miss="< 4*pi -> < 5*pi",
        rests_on=["landscape/slope"],
    ),
]

LANDSCAPE = result(
    "landscape",
    "Section 7.3",
    "The overhead is unbounded below one cycle, and small above.",
    *_SLOPE,
    Claim(
        "ratio-growth",
        "For small cycle counts R grows as 1 / sqrt nu.",
        Holds("-2*nu(T) <= R(T)*sqrt(8*pi*nu(T)) - 384**(1/4) <= 2*nu(T)", "0 < T <= 1"),
        miss="384 -> 385",
    ),
    Claim(
        "excursion-growth",
        "The excursion over the step grows as 1 / nu.",
        Holds(f"-1 <= boost(T)**2/L(T) - {GROWTH}/(2*pi*nu(T)) <= 1", "0 < T <= 1"),
        miss="2*pi*nu -> pi*nu",
        by=["proposition-2/rigid-in-time", "factorisation/cycle-count"],
    ),
    Claim(
        "thresholds",
        "The velocity reverses below nu = 1 / (2 sqrt 2), and the body strays below nu = 1/12.",
        Holds("f(pi/2) == 2*pi and nu(2*pi) == 1/(2*sqrt(2)) and f(pi/6) == pi and nu(pi) == 1/12"),
        miss="1/12 -> 1/11",
        rests_on=["proposition-2/reverses", "proposition-2/strays"],
    ),
    Claim(
        "envelope-tail",
        "The envelope exceeds 1 by about 1 / (16 nu^2).",
        Expansion(f"{_ENVELOPE.format('x')} - 1", "1/(16*x**2)", "-4", "x to oo", "1/512"),
        miss="16* -> 15*",
    ),
    Claim(
        "envelope-below",
        "It never exceeds 1 by more.",
        Holds(f"{_ENVELOPE.format('x')} - 1 <= 1/(16*x**2)", "x > 0"),
        miss="16* -> 17*",
    ),
    Claim(
        "enough-cycles",
        "So the overhead is at most epsilon from nu = 1 / (4 sqrt epsilon) on.",
        Holds("R(T) - 1 <= epsilon", "T > 0 and epsilon > 0 and nu(T) >= 1/(4*sqrt(epsilon))"),
        miss="(4*sqrt -> (8*sqrt",
        by=[
            "factorisation/cycle-count",
            "factorisation/envelope",
            "landscape/envelope-below at x=nu(T)",
            "so R(T) - 1 <= 1/(16*nu(T)**2) <= epsilon",
        ],
        at="T=6*pi, epsilon=0.01",
    ),
    Claim(
        "one-percent",
        "One percent is assured from nu = 2.49020165 on, and so from 2.5.",
        Holds("R(T) < 1.01", "T > 0 and nu(T) >= 2.49020165"),
        miss="165 -> 163",
        at=at_cycles("2.490201635"),
    ),
    Claim(
        "one-percent-sharp",
        "Just below, it is not.",
        Holds("R(T) > 1.01", "T > 0 and 2.4 <= nu(T) <= 2.49020163"),
        miss="163 -> 165",
        at=at_cycles("2.49020165"),
    ),
)

_WITHIN = "n >= 1 and T > 0 and 0.9*n <= nu(T) <= 1.1*n"

DESIGN_RULE = result(
    "design-rule",
    "Section 7.4",
    "From one cycle on, flexibility costs about three percent at most, and much less near a natural motion.",
    Claim(
        "one-cycle",
        "One cycle means that the period fits into the rigid body's bang.",
        Holds("2*pi <= Tr(T)/2", "T > 0 and nu(T) >= 1"),
        miss="nu(T) >= 1 -> nu(T) >= 0.99",
        by=["factorisation/cycle-count"],
    ),
    Claim(
        "peak",
        "From there on the overhead is below 3.0125066 percent.",
        Holds("R(T) < 1.030125066", "T > 0 and nu(T) >= 1"),
        miss="066 -> 065",
        at=at_cycles("1.40264032"),
    ),
    Claim(
        "peak-attained",
        "Near nu = 1.40264032 it is above 3.0125065 percent.",
        Holds("R(T) > 1.030125065", "T > 0 and 1.40264031 <= nu(T) <= 1.40264033"),
        miss="065 -> 066",
        at=at_cycles("1.40264032"),
    ),
    Claim(
        "before-peak",
        "R still rises at nu = 1.40264031.",
        Holds(f"{rise('T')} > 0", "T > 0 and 1.4 <= nu(T) <= 1.40264031"),
        miss="031 -> 033",
        at=at_cycles("1.40264033"),
        rests_on=["landscape/one-reversal"],
    ),
    Claim(
        "after-peak",
        "It falls at nu = 1.40264033.",
        Holds(f"{rise('T')} < 0", "T > 0 and 1.40264033 <= nu(T) <= 1.5"),
        miss="033 -> 031",
        at=at_cycles("1.40264031"),
        rests_on=["landscape/one-reversal"],
    ),
    *(
        Claim(
            f"near-{name}",
            f"The overhead is below 0.54804 percent {words}.",
            Holds("R(T) < 1.0054804", f"T > 0 and {where}"),
            miss="1.0054804 -> 1.002",
            at=at_cycles(point),
        )
        for name, words, where, point in (
            ("first", "within a tenth of the first natural motion", "0.9 <= nu(T) <= 1.1", "0.9"),
            ("second", "within a tenth of the second", "1.8 <= nu(T) <= 2.2", "1.8"),
            ("third", "within a tenth of the third", "2.7 <= nu(T) <= 3.3", "2.7"),
            ("later", "from a tenth below the fourth on", "nu(T) >= 3.6", "3.6"),
        )
    ),
    Claim(
        "forgiving",
        "So it is below 0.55 percent within a tenth of any natural motion.",
        Holds("R(T) - 1 < 0.0055", _WITHIN),
        miss="0.0055 -> 0.00547",
        by=[
            *(f"design-rule/near-{name}" for name in ("first", "second", "third", "later")),
            *(f"split n <= {count}" for count in (1, 2, 3)),
        ],
        at="n=1, " + at_cycles("0.9"),
    ),
    Claim(
        "authority",
        "A tenth more authority shortens the rigid body's time by 4.654 percent.",
        Holds("0.046537 < 1 - law.Tr(L=L/1.1)/law.Tr < 0.046538", "L > 0"),
        miss="0.046538 -> 0.0465",
    ),
    Claim(
        "authority-flexible",
        "For one to three cycles, it shortens the minimum time by between 4.06 and 5.29 percent.",
        Holds("L(0.9471*T) < L(T)/1.1 < L(0.9594*T)", "T > 0 and 1 <= nu(T) <= 3"),
        miss="0.9594 -> 0.9593",
        at=at_cycles("1.677"),
        rests_on=["corollary-1"],
    ),
    Claim(
        "below-one-cycle",
        "From a little below one cycle on, the overhead is less than the gain from that authority.",
        Holds("T**2 < 1.1*4*L(T)", "T > 0 and 1.1*L(T) >= 4*pi**2"),
        miss="1.1*4 -> 1.06*4",
        at=at_cycles("1.40264032"),
    ),
    Claim(
        "authority-wins",
        "So from one cycle on, a tenth more authority is faster than a perfect match of the frequency.",
        Holds("Tmin(L/1.1) < 2*sqrt(L)", "L >= 4*pi**2"),
        miss="L/1.1 -> L/1.05",
        by=[
            "theorem-1/minimum-time at L=L/1.1",
            "corollary-4/envelope at L=L/1.1",
            "design-rule/below-one-cycle at T=Tmin(L/1.1)",
        ],
        at="L=17*pi**2/2",
    ),
)

_CRANE = "m_t=40000, m_p=40000, g=9.81"


def _step(cable: str) -> str:
    return f"crane.step({_CRANE}, b_1=80000, delta=25, ell={cable})"


def _timed(name: str, cable: str, low: str, high: str) -> list[Claim]:
    omega, step = f"crane.omega({_CRANE}, ell={cable})", _step(cable)
    return [
        Claim(
            f"{name}-steps",
            f"On a cable of {cable} m, {low} s are too few for the step, and {high} s are enough.",
            Holds(f"L({low}*{omega}) < {step} < L({high}*{omega})"),
            miss=f"L({high} -> L({low}",
        ),
        Claim(
            name,
            "So the minimum time lies between the two.",
            Holds(f"{low}*{omega} < Tmin({step}) <= {high}*{omega}"),
            miss=f"<= {high} -> <= {low}",
            by=[
                f"crane/{name}-steps",
                f"corollary-1/beyond at T={low}*{omega}, L={step}",
                f"corollary-1/within at T={high}*{omega}, L={step}",
            ],
        ),
    ]


CRANE = result(
    "crane",
    "Section 7.5",
    "The shorter, stiffer cable makes the paper's crane slower. Gravity is taken as 9.81 m/s^2.",
    Claim(
        "rigid",
        "As one mass, the crane needs 10 s.",
        Holds(f"law.Tr(L={_step('ell')})/crane.omega({_CRANE}) == 10", "ell > 0"),
        miss="== 10 -> == 10.001",
        rests_on=["reductions/crane"],
    ),
    Claim(
        "cables",
        "The first natural motion needs a cable of 12.42 m, and the anti-resonance after it one of 5.85 m.",
        Holds(
            f"{_step('12.4246')} < 4*pi**2 < {_step('12.4245')}"
            f" and {_step('5.8469')} < L(6*pi) < {_step('5.8468')}"
        ),
        miss="12.4246 -> 12.42",
        rests_on=["reductions/crane"],
    ),
    Claim(
        "stiffer",
        "That more than doubles the stiffness.",
        Holds("crane.stiffness(ell=5.85) > 2*crane.stiffness(ell=12.42)", "m_p > 0 and g > 0"),
        miss="> 2* -> > 2.13*",
    ),
    Claim(
        "anti-resonance",
        "There the cycle count and the time ratio are the printed ones.",
        Holds("nu(6*pi) == sqrt(8.5)/2 and R(6*pi) == sqrt(18/17) and 10.2899 < 10*R(6*pi) < 10.29"),
        miss="18/17 -> 17/16",
    ),
    *_timed("tuned", "12.42", "10.0000001", "10.0000002"),
    *_timed("shortened", "5.85", "10.2900696", "10.2900697"),
)
