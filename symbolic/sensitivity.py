"""How the physical maneuver time answers to a change of the natural frequency."""

from functools import cache

from sympy import Function, Symbol, factor, solve

from symbolic.derivation import Derivation
from symbolic.law import law
from symbolic.notation import L, T, Tr, Ts, omega

slope = Symbol("Tprime_s", real=True)  # dTs/dL.


@cache
def sensitivity() -> Derivation:
    """The derivative of t* = T / omega in omega, for a fixed machine and distance."""
    d = Derivation("Sensitivity to the frequency")
    rigid_time = Symbol("t_r", real=True)
    step = law()["rigid_step"].subs(Tr, omega * rigid_time)
    d.add("step", "The physical time of the rigid body does not depend on the frequency, so", L, step)
    growth = d.add("dL", "and", r"\frac{\partial L}{\partial \omega}", step.diff(omega) * L / step)

    time, sync = Function("T")(L), Function("T_s")(L)
    identity = (law()["step"].subs({T: time, Ts: sync}) - L).diff(L).subs(sync.diff(L), slope)
    (rate,) = solve(identity, time.diff(L))
    rate = rate.subs({time: T, sync: Ts})
    d.add("dT_dL", "The Pythagorean identity, differentiated in the step, gives", r"\frac{dT}{dL}", rate)

    physical = T / omega
    total = physical.diff(omega) + physical.diff(T) * rate * growth
    (square,) = solve(law()["step"] - L, T**2)
    reason = "The chain rule, and the identity once more, leave"
    d.add(
        "sensitivity",
        reason,
        r"\frac{\partial t^*}{\partial \omega}",
        factor(factor(total).subs(T**2, square)),
    )
    return d
