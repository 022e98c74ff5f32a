"""Section 7.2: how the maneuver time answers to the natural frequency."""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion
from proofs_check.logic.calculus import Derivative
from proofs_check.logic.statements import Holds
from proofs_check.paper.monotonicity import SMOOTH


def sync_slope(T: str) -> str:
    """dTs/dL at the maneuver time T."""
    return f"sin(({T})/2)/(({T})*sin(Ts({T})/2) - Ts({T})*sin(({T})/2))"


def rise(T: str) -> str:
    """T dTs/dT - Ts, which has the sign of the slope of R."""
    return f"(({T})*sin(({T})/2)/(2*sin(Ts({T})/2)) - Ts({T}))"


def _bracket(T: str) -> str:
    """The factor of the sensitivity that can change its sign."""
    return f"(2*L({T})*{sync_slope(T)} - Ts({T}))"


def _differentiable_at(step: str) -> list[str]:
    time = f"h({step})"
    return [
        f"lemma-4/h-bijection at y={step}",
        f"lemma-4/numerator at T={time}",
        f"lemma-4/synchronizes at T={time}",
        "lemma-4/step-slope",
    ]


LEMMA_7 = result(
    "lemma-7",
    "Lemma 7",
    "Away from the natural motions, the synchronization time is differentiable in the step.",
    Claim(
        "derived",
        "The derived quotient of two derivatives is the printed one.",
        Holds(
            "derivatives.dTs_dL == sin(T/2)/(T*sin(T_s/2) - T_s*sin(T/2))", "T*sin(T_s/2) - T_s*sin(T/2) > 0"
        ),
        miss="== sin -> == -sin",
    ),
    Claim(
        "domain",
        "A step between two natural motions has its time between theirs, where cos(T/2) is not 1.",
        Holds(
            "4*pi*n < h(L) < 4*pi*(n + 1) and cos(h(L)/2) != 1",
            "n >= 0 and (2*n*pi)**2 < L < (2*(n + 1)*pi)**2",
        ),
        miss="**2 < L -> **2 <= L",
        by=[
            "corollary-3/natural",
            "corollary-3/natural at n=n + 1",
            "lemma-4/h-bijection at x=4*pi*n",
            "lemma-4/h-bijection at x=4*pi*(n + 1)",
            "lemma-4/h-bijection at a=L(4*pi*n), b=L",
            "lemma-4/h-bijection at a=L, b=L(4*pi*(n + 1))",
            "theorem-3/basin at D=h(L) - 4*pi*n",
        ],
    ),
    Claim(
        "slope",
        "There that quotient is the derivative of the optimal synchronization time.",
        Derivative("Ts(h(L))", "L", sync_slope("h(L)"), "L > 0 and cos(h(L)/2) != 1"),
        miss="- Ts(h(L))* -> + Ts(h(L))*",
        by=[*_differentiable_at("L"), "lemma-4/sync-slope", "lemma-4/no-kink at T=h(L)"],
        rests_on=["theorem-1/minimum-time"],
        labels="eq:Ts-prime",
    ),
    labels="lem:closure-derivative",
)

_STEP = "c*omega**2"  # c = M delta / b1 does not depend on the frequency.
_TIME = f"h({_STEP})"
_AFTER, _BEFORE = "4*pi*n + D", "4*pi*n + 4*pi - D"

_SIGN = [
    Claim(
        "derived",
        "The derived sensitivity is the printed one.",
        Holds(
            "sensitivity.dL == 2*L/omega and sensitivity.dT_dL == 2*(1 + T_s*Tprime_s)/T"
            " and sensitivity.sensitivity == 2*T_s/T*(2*L*Tprime_s - T_s)/omega**2",
            "T > 0 and omega > 0",
        ),
        miss="- T_s) -> + T_s)",
    ),
    Claim(
        "sensitivity",
        "It is the derivative of the physical time, with the step c omega^2, away from the natural motions.",
        Derivative(
            f"{_TIME}/omega",
            "omega",
            f"sensitivity.sensitivity(T={_TIME}, T_s=Ts({_TIME}), L={_STEP}, Tprime_s={sync_slope(_TIME)})",
            f"c > 0 and omega > 0 and cos({_TIME}/2) != 1",
        ),
        miss="L=c* -> L=2*c*",
        by=[f"so {_STEP} > 0", *_differentiable_at(_STEP)],
        degree=3,
        rests_on=["theorem-1/minimum-time", "lemma-7/slope"],
        labels="eq:sens_omega",
    ),
    Claim(
        "bracket",
        "Its sign is that of T dTs/dT - Ts.",
        Holds(
            f"{_bracket('T')}*(T*sin(Ts(T)/2) - Ts(T)*sin(T/2)) == T*sin(Ts(T)/2)*{rise('T')}",
            SMOOTH,
        ),
        miss="== T*sin -> == -T*sin",
        by=["lemma-4/numerator", "lemma-4/synchronizes"],
    ),
    Claim(
        "basin",
        "Between two natural motions there is no third.",
        Holds("cos(D/2) != 1", "0 < D < 4*pi"),
        miss="< 4*pi -> <= 4*pi",
    ),
    Claim(
        "quarter",
        "In the first quarter of a basin, two periods already outweigh the synchronization time.",
        Holds("4*pi*sin(D/2) > 2*Ts(D)*sin(Ts(D)/2) and sin(D/2) > 0", "0 < D <= pi"),
        miss="<= pi -> <= 2*pi",
    ),
    Claim(
        "rises",
        "So that sign is positive in the first quarter of every basin after the first.",
        Holds(f"{rise(_AFTER)} > 0", "n >= 1 and 0 < D <= pi"),
        miss="n >= 1 -> n >= 0",
        by=[
            "theorem-3/basin",
            "closure/periodic",
            "theorem-3/quarter",
            "lemma-4/synchronizes at T=D",
            f"so {_AFTER} >= 4*pi",
        ],
    ),
    Claim(
        "falls",
        "It is negative in the second half of every basin.",
        Holds(f"{rise(_BEFORE)} < 0", "n >= 0 and 0 < D <= 2*pi"),
        miss="<= 2*pi -> <= 3*pi",
        by=[
            "theorem-3/basin",
            f"lemma-4/synchronizes at T={_BEFORE}",
            "elementary/sine-sign at x=D/2",
            f"so {_BEFORE} >= 0",
        ],
        at="n=1, D=9",
    ),
]


def _reversal(lemma: str, says: str, time: str, sign: str, where: str) -> list[Claim]:
    opposite = "<>".replace(sign, "")
    return [
        Claim(
            f"where-it-{lemma}",
            f"Where T dTs/dT - Ts {sign} 0, the sensitivity's bracket has that sign too.",
            Holds(f"{_bracket('T')} {sign} 0", f"{SMOOTH} and {rise('T')} {sign} 0"),
            miss=f"{_bracket('T')} {sign} -> {_bracket('T')} {opposite}",
            by=["theorem-3/bracket", "lemma-4/numerator", "lemma-4/synchronizes"],
        ),
        Claim(
            f"time-{lemma}",
            says,
            Holds(f"{_bracket(time)} {sign} 0", where),
            miss=f"{_bracket(time)} {sign} -> {_bracket(time)} {opposite}",
            by=["theorem-3/basin", f"theorem-3/{lemma}", f"theorem-3/where-it-{lemma} at T={time}"],
            rests_on=["theorem-3/sensitivity"],
        ),
    ]


_NEAR = "(2*pi*n*(1 + eta))**2"  # The step at nu = n (1 + eta).
_RATIO = f"Tmin({_NEAR})/(4*pi*n*(1 + eta))"
_BOUND = "1 + (4*pi*n)**2"
_OFFSET = "4*pi*(1 + y)"
_AT_A_MISS = [
    f"so pi*n > 0 and pi*n*(1 + eta) > 0 and {_NEAR} > 0",
    f"theorem-1/minimum-time at L={_NEAR}",
    f"corollary-4/envelope at L={_NEAR}",
    f"closure/periodic at D=Tmin({_NEAR}) - 4*pi*n",
    f"theorem-3/square at D=Tmin({_NEAR}) - 4*pi*n",
]

_MISS = [
    Claim(
        "square",
        "At a distance D from a natural motion, the square of the synchronization time is close to D^2 / 2.",
        Holds("D**2/2 - D**4/100 <= Ts(D)**2 <= D**2/2"),
        miss="/100 -> /200",
    ),
    Claim(
        "kink",
        "So it vanishes linearly, with a kink.",
        Expansion("Ts(4*pi*n + D)", "abs(D)/sqrt(2)", "3", "D to 0", where="n >= 1"),
        miss="sqrt(2) -> 1.414",
    ),
    Claim(
        "squared-away",
        "The maneuver time depends on it through its square alone.",
        Holds("0 <= Tr(T) + Ts(T)**2/Tr(T) - T <= Ts(T)**4/(2*Tr(T)**3)", "T > 0"),
        miss="(2*Tr -> (3*Tr",
        by=[
            "factorisation/cycle-count",
            "so Tr(T) > 0 and R(T) > 0 and Ts(T)**2 >= 0 and R(T)**2 >= 1 and R(T) >= 1",
        ],
        degree=3,
    ),
    Claim(
        "distance",
        "To first order, the distance from the natural motion is 4 pi (nu - n).",
        Expansion(f"Tmin({_NEAR}) - 4*pi*n", "4*pi*n*eta", "2", "eta to 0", "2*pi*n", "1/2", "n >= 1"),
        miss="4*pi*n*eta -> 4*pi*eta",
        by=_AT_A_MISS,
    ),
    Claim(
        "algebra",
        "With T = P (1 + y) and q = 2 (Ts / P)^2, that bounds the time ratio, whatever P is.",
        Holds(
            "-(1 + P**2)*abs(eta)**3 <= (1 + y)/(1 + eta) - 1 - eta**2/2 <= (1 + P**2)*abs(eta)**3",
            "-1/2 <= eta <= 1/2 and y >= eta and y**2 - P**2*y**4/50 <= q <= y**2"
            " and (1 + y)**2 == (1 + eta)**2 + q",
        ),
        miss="eta**2/2 -> eta**2",
        by=[
            "split eta >= 0",
            "so y <= eta + eta**2/2",
            "so eta**2 <= abs(eta)/2",
            "so 0 <= y**2 <= 4*eta**2 and P**2 >= 0",
            "so y**4 <= 16*eta**4",
            "so P**2*y**4 <= 16*P**2*eta**4",
            "so abs(eta)**3 >= 0 and P**2*abs(eta)**3 >= 0",
        ],
        at="P=1, eta=1/10, y=21/200, q=(21/200)**2",
    ),
    Claim(
        "miss",
        "Missing any natural motion by the share eta costs half of eta squared.",
        Expansion(f"{_RATIO} - 1", "eta**2/2", "3", "eta to 0", _BOUND, "1/2", "n >= 1"),
        miss="eta**2/2 -> eta**2/1.9",
        by=[
            *_AT_A_MISS,
            f"theorem-3/algebra at P=4*pi*n, y=Tmin({_NEAR})/(4*pi*n) - 1,"
            f" q=2*(Ts(Tmin({_NEAR}))/(4*pi*n))**2",
        ],
    ),
    Claim(
        "flat",
        "So at a natural motion the physical time is differentiable in the frequency, with the derivative 0.",
        Expansion(_RATIO, "1", "2", "eta to 0", _BOUND, "1/2", "n >= 1"),
        miss="(4*pi*n*(1 + eta)) -> (4*pi*n)",
        by=[
            "theorem-3/miss",
            "split eta >= 0",
            "so pi*n > 0 and pi*n*(1 + eta) > 0 and eta**2 >= 0 and (pi*n*eta)**2 >= 0",
            f"so ({_BOUND})*abs(eta)**3 + eta**2/2 <= ({_BOUND})*eta**2",
        ],
    ),
    Claim(
        "derived-miss",
        "At the first natural motion, the derived series of the miss is right through its fourth power.",
        Expansion(f"nu({_OFFSET}) - 1", "near_natural.eta(n=1)", "5", "y to 0", "10", "1/10"),
        miss="n=1 -> n=2",
    ),
    Claim(
        "derived-stretch",
        "So is its inverse.",
        Expansion(f"near_natural.y(n=1, eta=nu({_OFFSET}) - 1)", "y", "5", "y to 0", "10", "1/10"),
        miss="n=1 -> n=2",
    ),
    Claim(
        "derived-overhead",
        "So is that of the overhead.",
        Expansion(
            f"R({_OFFSET}) - 1",
            f"near_natural.overhead(n=1, eta=nu({_OFFSET}) - 1)",
            "5",
            "y to 0",
            "10",
            "1/10",
        ),
        miss="n=1 -> n=2",
    ),
]

THEOREM_3 = result(
    "theorem-3",
    "Theorem 3",
    "The sensitivity to the frequency has a closed form, vanishes at each natural motion, and reverses"
    " there.",
    *_SIGN,
    *_reversal(
        "rises", "Just above a natural motion, stiffer is slower.", _AFTER, ">", "n >= 1 and 0 < D <= pi"
    ),
    *_reversal("falls", "Just below one, stiffer is faster.", _BEFORE, "<", "n >= 0 and 0 < D <= 2*pi"),
    *_MISS,
    labels="thm:sign_reversal",
)
