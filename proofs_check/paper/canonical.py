"""Section 4.1: the canonical controls, and the motion that they cause.

x1(tau, alpha, gamma) and its kin are the state at the centred time tau under the bangs alpha, gamma, gamma,
alpha. As in the paper's proofs, the move starts at -L and ends at the origin.
"""

from proofs_check.claims import Claim, result
from proofs_check.logic.calculus import Derivative
from proofs_check.logic.statements import Holds


def state(time: str = "tau", sync: str = "gamma") -> str:
    return "[" + ", ".join(f"x{index}({time}, alpha, {sync})" for index in (1, 2, 3, 4)) + "]"


_DURATIONS = "alpha >= 0 and gamma >= 0"
_OFF_SWITCHES = "gamma >= 0 and tau != 0 and tau != gamma and tau != -gamma"
_EACH_BANG = ["split tau == 0", "split tau == gamma", "split tau == -gamma"]
_EACH_ARC = ["split tau <= 0", "split tau <= -gamma", "split tau <= gamma"]
_MIRROR = "[[-1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1]]"
_PARITIES = {"odd": "2*j + 1", "even": "2*j + 2"}

CONTROL = result(
    "canonical-control",
    "Definition 1",
    "The four bangs, and the state along them.",
    Claim(
        "input",
        "The input is +1, -1, +1, -1 on the four intervals.",
        Holds("u(tau, alpha, gamma) == -sign(tau)*sign(abs(tau) - gamma)", _OFF_SWITCHES),
        miss="-sign(tau) -> sign(tau)",
        by=_EACH_BANG,
        labels="eq:canonical_control",
    ),
    Claim(
        "motion",
        "Between the switches, the derived motion obeys the equations of motion.",
        Derivative(state(), "tau", f"arcs.A*{state()} + arcs.b*u(tau, alpha, gamma)", _OFF_SWITCHES),
        miss="+ arcs.b -> - arcs.b",
        by=_EACH_BANG,
    ),
    Claim(
        "first-arc",
        "The first arc leaves from rest.",
        Holds(
            f"{state()} == [(tau + alpha + gamma)**2/2 - family.step, tau + alpha + gamma,"
            " 1 - cos(tau + alpha + gamma), sin(tau + alpha + gamma)]",
            "gamma >= 0 and -alpha - gamma <= tau <= -gamma",
        ),
        miss="1 - cos -> 1 + cos",
        rests_on=["canonical-control/motion"],
    ),
    Claim(
        "second-arc",
        "The second arc leads to the midpoint.",
        Holds(
            f"{state()} == [alpha**2 - (alpha - tau - gamma)**2/2 - family.step, alpha - tau - gamma,"
            " geometry.x3(gamma=tau + gamma), sin(alpha + tau + gamma) - 2*sin(tau + gamma)]",
            "alpha >= 0 and -gamma <= tau <= 0",
        ),
        miss="- 2*sin -> + 2*sin",
        rests_on=["canonical-control/motion"],
    ),
    Claim(
        "mirror",
        "The second half mirrors the first, but for a vibration as large as twice the midpoint's x3.",
        Holds(
            f"{state('-tau')} == {_MIRROR}*{state()}"
            " + [-family.step, 0, 2*geometry.x3*cos(tau), 2*geometry.x3*sin(tau)]",
            f"{_DURATIONS} and -alpha - gamma <= tau <= alpha + gamma",
        ),
        miss="2*geometry.x3*cos -> geometry.x3*cos",
        by=_EACH_ARC,
        rests_on=["canonical-control/motion"],
    ),
    Claim(
        "end",
        "So the four bangs end at rest exactly when the midpoint condition holds.",
        Holds(
            "family.end == [family.step, 0, 2*geometry.x3*cos(alpha + gamma), -2*geometry.x3*sin(alpha +"
            " gamma)]"
        ),
        miss="-2*geometry -> 2*geometry",
    ),
    Claim(
        "time",
        "The control of type k takes twice the sum of its two durations.",
        Holds(
            " and ".join(f"fk(alpha, {k}) == 2*(alpha + s(alpha, {k}))" for k in _PARITIES.values()),
            "alpha >= 0 and j >= 0",
        ),
        miss="alpha + s -> alpha - s",
        labels="eq:f_tilde",
    ),
    labels="def:canonical",
)

SYMMETRY = result(
    "symmetry",
    "Section 2, P1 to P3",
    "The three properties that the paper cites hold, since the one optimal control has them.",
    Claim(
        "p1",
        "P1: the optimal path is symmetric about x1 = -L/2 and about the x4 axis.",
        Holds(
            f"{state('-tau', 'g(alpha)')} == {_MIRROR}*{state('tau', 'g(alpha)')} - [w(alpha), 0, 0, 0]",
            "alpha >= 0 and -f(alpha)/2 <= tau <= f(alpha)/2",
        ),
        miss="- [w -> + [w",
        by=["canonical-control/mirror at gamma=g(alpha)", "geometry/closes", "geometry/not-negative"],
        rests_on=["theorem-1"],
    ),
    Claim(
        "p2",
        "P2: the optimal control is odd.",
        Holds("u(-tau, alpha, gamma) == -u(tau, alpha, gamma)", _OFF_SWITCHES),
        miss="== -u -> == u",
        by=_EACH_BANG,
        rests_on=["theorem-1"],
    ),
    Claim(
        "p3",
        "P3: it has the sign of a cubic, and so at most three switches.",
        Holds("u(tau, alpha, gamma) == -sign(tau + gamma)*sign(tau)*sign(tau - gamma)", _OFF_SWITCHES),
        miss="*sign(tau)* -> *",
        by=_EACH_BANG,
        rests_on=["theorem-1"],
    ),
)


def _for_every(parity: str) -> list[Claim]:
    k = _PARITIES[parity]
    return [
        Claim(
            f"closes-{parity}",
            f"For every {parity} k the oscillator is undeflected at the midpoint.",
            Holds(f"geometry.x3(gamma=s(alpha, {k})) == 0", "alpha >= 0 and j >= 0"),
            miss="gamma=s -> gamma=pi + s",
        ),
        Claim(
            f"reach-{parity}",
            f"For every {parity} k the control ends at rest, having made the printed step.",
            Holds(
                f"family.end(gamma=s(alpha, {k})) == [wk(alpha, {k}), 0, 0, 0]"
                f" and wk(alpha, {k}) == 2*alpha**2 - (alpha - s(alpha, {k}))**2"
                f" == fk(alpha, {k})**2/4 - 2*s(alpha, {k})**2",
                "alpha >= 0 and j >= 0",
            ),
            miss="(alpha - s -> (alpha + s",
            by=[f"canonical-control/end at gamma=s(alpha, {k})", f"lemma-1/closes-{parity}"],
            labels="eq:w_tilde",
        ),
    ]


LEMMA_1 = result(
    "lemma-1",
    "Lemma 1",
    "The time-optimal control is a canonical control, of one mode index, and its reach is the step.",
    *_for_every("odd"),
    *_for_every("even"),
    Claim(
        "canonical",
        "The least time for any step is that of the canonical control of type 1 with this reach.",
        Holds("wk(winv(L), 1) == L and Tmin(L) == fk(winv(L), 1)", "L > 0"),
        miss="fk(winv(L), 1) -> fk(winv(L), 2)",
        by=["theorem-1/synthesis"],
        labels="eq:opt_control_law_canonical",
    ),
    Claim(
        "unique-index",
        "No other index gives the same control, not even at a natural motion.",
        Holds(
            "s(alpha, 1) < s(alpha, 2*j) and s(alpha, 1) < s(alpha, 2*j + 1)",
            "alpha >= 0 and j >= 1",
        ),
        miss="j >= 1 -> j >= 0",
        by=["geometry/half-chord"],
    ),
    labels="lem:canonical_structure",
)
