"""Sections 2 and 3: the model, its arcs, and the synchronization angle."""

from proofs_check.claims import Claim, result
from proofs_check.logic.calculus import Continuous, Derivative
from proofs_check.logic.statements import Holds

_C, _C_BAR = "(-u + xbar3 - I*xbar4)/2", "(-u + xbar3 + I*xbar4)/2"

ARCS = result(
    "arcs",
    "Sections 2 and 3.1",
    "Under a constant input the rigid body follows a parabola, and the oscillator a circle.",
    Claim(
        "model",
        "The canonical model is a double integrator and an oscillator with one input.",
        Holds(
            "arcs.A == [[0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, -1, 0]] and arcs.b == [0, 1, 0, 1]"
        ),
        miss="-1, 0]] -> 1, 0]]",
        labels="eq:x_dyn",
    ),
    Claim(
        "controllable",
        "It is controllable, and so, having one input, normal.",
        Holds("arcs.determinant != 0"),
        miss="!= -> ==",
    ),
    Claim(
        "flow",
        "The derived arc solves the equations of motion.",
        Derivative("arcs.state", "t", "arcs.A*arcs.state + arcs.b*u"),
        miss="+ arcs.b -> - arcs.b",
    ),
    Claim(
        "start",
        "It starts where it should, and the transition matrix carries that start along.",
        Holds(
            "arcs.state(t=0) == [xbar1, xbar2, xbar3, xbar4]"
            " and arcs.transition*[xbar1, xbar2, xbar3, xbar4] == arcs.state(u=0)"
        ),
        miss="t=0 -> t=2*pi",
    ),
    Claim(
        "solution",
        "The arc is the one printed: a polynomial, and a pair of complex exponentials.",
        Holds(
            "arcs.state == [u*t**2/2 + xbar2*t + xbar1, u*t + xbar2,"
            f" {_C}*exp(I*t) + {_C_BAR}*exp(-I*t) + u, I*{_C}*exp(I*t) - I*{_C_BAR}*exp(-I*t)]"
        ),
        miss="u*t**2/2 -> u*t**2",
        labels="eq:rb-sol eq:ho-sol",
    ),
    Claim(
        "parabola",
        "The rigid body moves on a parabola, and the time that it takes is a height.",
        Holds(
            "arcs.parabola == u*x2**2/2 - u*xbar2**2/2 + xbar1"
            " and arcs.parabola(x2=arcs.state[1]) == arcs.state[0] and arcs.height(x2=arcs.state[1]) == t",
            "u**2 == 1",
        ),
        miss="- u*xbar2 -> + u*xbar2",
    ),
    Claim(
        "circle",
        "The oscillator turns clockwise about (u, 0) at unit speed, so the time that it takes is an angle.",
        Holds(
            f"arcs.circle == 2*{_C_BAR}*exp(-I*t) + u and arcs.circle == arcs.state[2] + I*arcs.state[3]"
            " and arcs.centre == u"
        ),
        miss="exp(-I*t) -> exp(I*t)",
        labels="eq:ho-circle",
    ),
)

GEOMETRY = result(
    "geometry",
    "Section 3.2",
    "The second arc meets the x4 axis after g, or one turn less v, and again at every further turn.",
    Claim(
        "midpoint",
        "The first bang ends at P. From there the second leads to the printed midpoint condition.",
        Holds(
            "geometry.P == [1 - cos(alpha), sin(alpha)]"
            " and geometry.x3 == (2 - cos(alpha))*cos(gamma) + sin(alpha)*sin(gamma) - 1"
        ),
        miss="(2 - cos -> (2 + cos",
        labels="eq:midpoint",
    ),
    Claim(
        "radius",
        "The second arc has a radius between 1 and 3.",
        Holds("r(alpha) == sqrt(5 - 4*cos(alpha)) and 1 <= r(alpha) <= 3"),
        miss="<= 3 -> < 3",
        labels="eq:r-def",
    ),
    Claim(
        "extreme-radii",
        "It is 1 after whole turns, and 3 half a turn later.",
        Holds("r(2*pi*n) == 1 and r((2*n + 1)*pi) == 3", "n >= 0"),
        miss="2*n + 1 -> 2*n + 2",
    ),
    Claim(
        "angles",
        "The arc from P to Q is the sum of two angles of right triangles, and that from S to P their"
        " difference.",
        Holds(
            "gamma1(alpha) == asin(sin(alpha)/r(alpha)) and gamma2(alpha) == acos(1/r(alpha))"
            " and g(alpha) == gamma1(alpha) + gamma2(alpha) and v(alpha) == gamma2(alpha) - gamma1(alpha)"
        ),
        miss=") - gamma1 -> ) + gamma1",
        labels="eq:gamma_def eq:g_def eq:v-def",
    ),
    Claim(
        "half-chord",
        "The two arcs together make at most half a turn.",
        Holds("0 <= gamma2(alpha) <= pi/2 and g(alpha) + v(alpha) == 2*gamma2(alpha)"),
        miss="0 <= -> 0 <",
    ),
    Claim(
        "chord",
        "Unless the first bang lasts whole turns, Q and S are apart.",
        Holds("gamma2(alpha) > 0", "cos(alpha) != 1"),
        miss="!= 1 -> != -1",
    ),
    Claim(
        "not-negative",
        "Neither arc is negative.",
        Holds("g(alpha) >= 0 and v(alpha) >= 0", "alpha >= 0"),
        miss="v(alpha) >= -> v(alpha) >",
    ),
    Claim(
        "periodic",
        "Both repeat with each turn of the first bang.",
        Holds("g(alpha + 2*pi*n) == g(alpha) and v(alpha + 2*pi*n) == v(alpha)", "n >= 0"),
        miss="g(alpha + 2*pi*n) -> g(alpha + pi)",
    ),
    Claim(
        "g-continuous",
        "The arc to Q is continuous.",
        Continuous("g(alpha)", "alpha"),
        miss="g(alpha) -> g(alpha) + sign(alpha - 1)",
    ),
    Claim(
        "v-continuous",
        "So is the arc from S.",
        Continuous("v(alpha)", "alpha"),
        miss="v(alpha) -> 1/v(alpha)",
    ),
    Claim(
        "crossings",
        "After g the second arc is at Q, and v before its start it is at S.",
        Holds(
            "[geometry.x3(gamma=g(alpha)), sin(alpha + g(alpha)) - 2*sin(g(alpha))] == geometry.Q"
            " and [geometry.x3(gamma=-v(alpha)), sin(alpha - v(alpha)) + 2*sin(v(alpha))] == geometry.S"
            " and geometry.Q == [0, -sqrt(r(alpha)**2 - 1)] and geometry.S == [0, sqrt(r(alpha)**2 - 1)]"
        ),
        miss="[0, -sqrt -> [0, sqrt",
    ),
    Claim(
        "closes",
        "In particular, g meets the midpoint condition.",
        Holds("geometry.x3(gamma=g(alpha)) == 0"),
        miss="g(alpha) -> v(alpha)",
    ),
    Claim(
        "polar",
        "Along the second arc, x3 is a cosine of amplitude r about -1.",
        Holds("geometry.x3 == r(alpha)*cos(gamma - gamma1(alpha)) - 1 and r(alpha)*cos(gamma2(alpha)) == 1"),
        miss="gamma - gamma1 -> gamma + gamma1",
    ),
    Claim(
        "all-roots",
        "It factors, so it vanishes where gamma is g or -v up to whole turns, and nowhere else.",
        Holds("geometry.x3 == -2*r(alpha)*sin((gamma - g(alpha))/2)*sin((gamma + v(alpha))/2)"),
        miss="gamma + v -> gamma - v",
        by=[
            "geometry/polar",
            "geometry/angles",
            "elementary/difference at x=gamma - gamma1(alpha), y=gamma2(alpha)",
        ],
    ),
    Claim(
        "mode-index",
        "Those roots are the printed half-durations, for odd and for even k.",
        Holds(
            "s(alpha, 2*j + 1) == 2*j*pi + g(alpha) and s(alpha, 2*j + 2) == (2*j + 2)*pi - v(alpha)",
            "j >= 0",
        ),
        miss="- v(alpha) -> + v(alpha)",
        labels="eq:s_tilde",
    ),
    Claim(
        "ordered",
        "Away from whole turns they increase strictly with k.",
        Holds(
            "s(alpha, 2*j + 1) < s(alpha, 2*j + 2) < s(alpha, 2*j + 3)",
            "j >= 0 and cos(alpha) != 1",
        ),
        miss="!= 1 -> != -1",
        by=["geometry/half-chord", "geometry/chord"],
    ),
)
