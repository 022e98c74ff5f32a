"""The canonical controls: four bangs, of which the inner two end on the x4 axis."""

from functools import cache
from typing import Any

from sympy import expand, pi, sign

from symbolic.closure import geometry
from symbolic.derivation import Derivation
from symbolic.dynamics import Bang, flexible_body
from symbolic.notation import alpha, gamma, k, tau


def four_bangs(boost: Any, sync: Any) -> list[Bang]:
    """The odd control that moves the body forwards, with outer bangs `boost` and inner bangs `sync`."""
    return [(1, boost), (-1, sync), (1, sync), (-1, boost)]


@cache
def family() -> Derivation:
    """Time and step of the control of type k, and of type 1."""
    d = Derivation("The canonical family")
    g, v = geometry()["g"], geometry()["v"]
    turn = 2 * pi / abs(flexible_body().A[2:, 2:].eigenvals(multiple=True)[0])
    reason = "The second arc meets the axis twice a turn. For odd k the k-th meeting is at Q, after"
    d.add("s_odd", reason, r"\tilde s(\alpha; k)", g + turn * (k - 1) / 2)
    d.add("s_even", "and for even k at S, after", r"\tilde s(\alpha; k)", turn * k / 2 - v)

    bangs = four_bangs(alpha, gamma)
    time = d.add("time", "The four bangs take", "T", sum(duration for _, duration in bangs))
    end = d.add("end", "and lead from rest at the origin to", "x", expand(flexible_body().follow(bangs)))
    step = d.add("step", "so they move the body by", "L", end[0])
    d.add("f", "Type 1 has the time", r"f(\alpha)", time.subs(gamma, g))
    d.add("w", "and the step", r"w(\alpha)", step.subs(gamma, g))
    return d


@cache
def motion() -> Derivation:
    """Input and state at any moment of the four bangs, in centred time, on the way to the origin."""
    d = Derivation("The motion")
    system = flexible_body()
    (u, duration), *later = four_bangs(alpha, gamma)
    moment = -family()["time"] / 2
    control, state = u, system.arc([-family()["step"], 0, 0, 0], u, tau - moment)
    for next_u, next_duration in later:
        moment += duration
        since = tau - moment
        control += (next_u - u) * (1 + sign(since)) / 2
        state += system.arc(system.rest, next_u - u, (since + abs(since)) / 2)
        u, duration = next_u, next_duration
    d.add("input", "Between its switches the input is", r"u(\tau)", control)
    d.add("state", "Each jump adds its response from the moment it happens:", r"x(\tau)", state)
    return d
