"""Section 4.2, first part: the closure, the bound on the synchronization time, and the chord inequality."""

from proofs_check.claims import Claim, result
from proofs_check.logic.asymptotics import Expansion
from proofs_check.logic.calculus import Continuous, Derivative, Increasing
from proofs_check.logic.statements import Holds

CLOSURE = result(
    "closure",
    "Section 4.2",
    "The midpoint condition in its compact forms.",
    Claim(
        "derived",
        "The derived forms of the closure are the printed ones.",
        Holds(
            "closure.midpoint == geometry.x3 and closure.compact == 2*cos(gamma) - 1"
            " and closure.cosine == cos(T/4)**2 and closure.sine == sin(T/4)**2/2"
        ),
        miss="sin(T/4)**2/2 -> sin(T/4)**2",
    ),
    Claim(
        "compact",
        "Along the family, the closure holds in one angle.",
        Holds("cos(alpha + g(alpha)) == closure.compact(gamma=g(alpha))"),
        miss="alpha + g -> alpha - g",
        labels="eq:closure_compact",
    ),
    Claim(
        "cosine",
        "It holds in the times too.",
        Holds("cos(g(alpha)) == closure.cosine(T=f(alpha))", "alpha >= 0"),
        miss="T=f(alpha) -> T=2*alpha",
        by=["closure/compact", "elementary/double-angle at x=f(alpha)/4"],
        labels="eq:closure-cos",
    ),
    Claim(
        "solved",
        "The closed form of the synchronization time solves it, in cosines and in sines.",
        Holds("cos(Ts(T)/2) == closure.cosine and sin(Ts(T)/4)**2 == closure.sine"),
        miss="Ts(T)/2 -> Ts(T)",
    ),
    Claim(
        "periodic",
        "That solution repeats with every second period of the oscillator.",
        Holds("Ts(4*pi*n + D) == Ts(D)", "n >= 0"),
        miss="4*pi*n -> 2*pi",
    ),
    Claim(
        "tangent",
        "On each side of a natural motion, g has a closed form without a kink.",
        Holds(
            "g(alpha) == closure.g_after and g(alpha) == closure.g_before(alpha=alpha - 2*pi)",
            "0 <= alpha <= 2*pi",
        ),
        miss="<= 2*pi -> <= 7",
    ),
)


def _kink(side: str, sign: str, first: int) -> list[Claim]:
    limit, opposite = f"epsilon to 0{sign}", "+-".replace(sign, "")
    return [
        Claim(
            f"slope-{side}",
            f"Just {side} a natural motion, g has the slope 1 {sign} sqrt 2.",
            Expansion(
                "g(2*pi*n + epsilon)", f"(1 {sign} sqrt(2))*epsilon", "2", limit, "2", where=f"n >= {first}"
            ),
            miss=f"1 {sign} sqrt -> 1 {opposite} sqrt",
            labels="eq:g_expansion",
        ),
        Claim(
            f"series-{side}",
            f"The derived series of g {side} a natural motion is right in its next term too.",
            Expansion(
                "g(2*pi*n + epsilon)",
                f"kinks.g_{side}(varepsilon=epsilon)",
                "5",
                limit,
                "4",
                where=f"n >= {first}",
            ),
            miss="=epsilon) -> =epsilon) + epsilon**3/1000",
        ),
        Claim(
            f"time-series-{side}",
            "The derived series of f is the one that goes with it.",
            Holds(f"kinks.f_{side} == family.time(alpha=varepsilon, gamma=kinks.g_{side})"),
            miss="alpha=varepsilon -> alpha=0",
        ),
    ]


LEMMA_2 = result(
    "lemma-2",
    "Lemma 2",
    "The synchronization time lies between 0 and pi, has a closed form, and has a kink wherever it vanishes.",
    Claim(
        "range",
        "The synchronization angle is at most a quarter turn.",
        Holds("0 <= g(alpha) <= pi/2", "alpha >= 0"),
        miss="pi/2 -> 1.5707963",
    ),
    Claim(
        "zeros",
        "It vanishes after whole turns of the first bang.",
        Holds("g(2*pi*n) == 0", "n >= 0"),
        miss="2*pi*n -> 2*pi*n + pi",
    ),
    Claim(
        "positive",
        "It vanishes nowhere else.",
        Holds("g(alpha) > 0", "alpha >= 0 and cos(alpha) != 1"),
        miss="!= 1 -> != -1",
        by=["geometry/not-negative", "closure/compact", "split g(alpha) == 0"],
    ),
    Claim(
        "closed-form",
        "The printed branch solves the closure within [0, pi].",
        Holds("Ts(T) == 4*asin(abs(sin(T/4))/sqrt(2)) and 0 <= Ts(T) <= pi"),
        miss="<= pi -> < pi",
    ),
    Claim(
        "branch",
        "Along the family, the synchronization time is that branch.",
        Holds("2*g(alpha) == Ts(f(alpha))", "alpha >= 0"),
        miss="2*g -> 2*v",
        by=[
            "lemma-2/range",
            "lemma-2/closed-form at T=f(alpha)",
            "closure/cosine",
            "closure/solved at T=f(alpha)",
            "elementary/cosine-injective at x=g(alpha), y=Ts(f(alpha))/2",
        ],
        labels="eq:Ts_branch",
    ),
    Claim(
        "reduced-closure",
        "Beside a natural motion the closure is a quadratic, up to the fourth order.",
        Expansion("(epsilon + g(2*pi + epsilon))**2", "2*g(2*pi + epsilon)**2", "4", "epsilon to 0", "6"),
        miss="2*g( -> 2.001*g(",
    ),
    *_kink("after", "+", first=0),
    *_kink("before", "-", first=1),
    labels="lem:sync_bound",
)

LEMMA_3 = result(
    "lemma-3",
    "Lemma 3",
    "The shorter arc is the straighter one.",
    Claim(
        "sinc-continuous",
        "The ratio of chord to arc is continuous.",
        Continuous("-sin(x)/x", "x", "x > 0"),
        miss="x > 0 -> x >= 0",
    ),
    Claim(
        "sinc-slope",
        "Its derivative has the sign of x cos x - sin x.",
        Derivative("-sin(x)/x", "x", "(sin(x) - x*cos(x))/x**2", "x > 0"),
        miss="- x*cos -> + x*cos",
    ),
    Claim(
        "tangent",
        "That is negative over a quarter turn.",
        Holds("x*cos(x) - sin(x) < 0", "0 < x <= pi/2"),
        miss="0 < x -> 0 <= x",
    ),
    Claim(
        "sinc-falls",
        "So the ratio falls there.",
        Increasing("-sin(x)/x", "x", "0 < x <= pi/2"),
        miss="pi/2 -> 5",
        by=["lemma-3/sinc-continuous", "lemma-3/sinc-slope", "lemma-3/tangent"],
        at="x=4.5",
    ),
    Claim(
        "gap",
        "The chord and arc inequality, in both of its forms.",
        Holds(
            "T*sin(T_s/2) - T_s*sin(T/2) > 0 and 2*sin(T_s/2)/T_s > 2*sin(T/2)/T",
            "0 < T_s <= pi and T > T_s",
        ),
        miss="T > T_s -> T >= T_s",
        by=[
            "split T <= pi",
            "lemma-3/sinc-falls at a=T_s/2, b=T/2",
            "elementary/jordan at x=T_s/2",
            "elementary/sine-positive at x=T_s/2",
            "elementary/bounded at x=T/2",
        ],
        at="T=pi, T_s=pi",
        labels="eq:sinc_gap",
    ),
    labels="lem:sinc_gap",
)
