"""Motion under a constant input: parabolas for the rigid body, circles for the oscillator."""

from functools import cache

from sympy import I, Symbol, exp, expand, expand_complex, factor, solve

from symbolic.derivation import Derivation
from symbolic.dynamics import flexible_body
from symbolic.notation import start, t, u

x2 = Symbol("x2", real=True)


@cache
def arcs() -> Derivation:
    """The arcs of the canonical model, from any state."""
    d = Derivation("The arcs")
    system = flexible_body()
    d.add("A", "The canonical model is x' = Ax + bu, with", "A", system.A)
    d.add("b", "and", "b", system.b)
    reason = "It is controllable, since"
    d.add("determinant", reason, r"\det [b, Ab, A^2 b, A^3 b]", system.controllability().det())
    d.add("transition", "Its transition matrix is", "e^{At}", system.transition(t))
    x = d.add("state", "A constant input therefore gives", "x(t)", system.arc(start, u, t))

    (elapsed,) = solve(x[1] - x2, t)
    d.add("height", "In the plane of the rigid body, time is a height:", t, elapsed)
    d.add("parabola", "Eliminating it leaves a parabola:", "x_1", expand(x[0].subs(t, elapsed)))

    (centre,) = solve((system.A * x + system.b * u)[3].subs(t, 0), start[2])
    d.add("centre", "The oscillator has its equilibrium at", "x_3", centre)
    arm = factor(expand_complex(expand((x[2] + I * x[3] - centre) * exp(I * t), complex=True)))
    arm = expand(arm.rewrite(exp)).powsimp()
    d.add(
        "circle",
        "About it the state turns clockwise at unit speed:",
        "x_3 + i x_4",
        centre + arm * exp(-I * t),
    )
    return d
