"""The quadruple integrator, whose law short flexible moves approach."""

from functools import cache

from sympy import Dummy, Rational, expand, solve

from symbolic.derivation import Derivation
from symbolic.dynamics import integrator_chain
from symbolic.family import four_bangs
from symbolic.notation import L, T, alpha


@cache
def quadruple() -> Derivation:
    """The rest-to-rest move of x'''' = u with three switches."""
    d = Derivation("The quadruple integrator")
    end = expand(integrator_chain(4).follow(four_bangs(alpha, T / 2 - alpha)))
    d.add("end", "Four bangs, the first of duration alpha, end in", "x(T)", end)
    share = Dummy()
    first = T * min(root for (root,) in solve(end[1:, 0].subs({alpha: share, T: 1}), [share]))
    d.add("switch", "This is a state of rest, with the switch in the first half, when", alpha, first)
    step = d.add("step", "The step is then", L, expand(end[0].subs(alpha, first)))
    d.add("time", "and the time", "T_4", (T**4 / step) ** Rational(1, 4) * L ** Rational(1, 4))
    return d
