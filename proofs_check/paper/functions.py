"""The paper's functions. Each definition is a derived formula; `simulation` measures the same functions."""

from collections.abc import Callable
from typing import Any

from sympy import Expr

from proofs_check.logic.duality import SYSTEMS
from proofs_check.logic.functions import named
from proofs_check.logic.language import Language
from symbolic import notation as symbols
from symbolic.closure import closure, geometry
from symbolic.family import family, motion
from symbolic.law import law
from symbolic.notation import T, alpha, gamma, k, tau
from symbolic.quantities import cycle_count


def _of(formula: Callable[[], Expr], *parameters: Expr) -> Callable[..., Expr]:
    return lambda *values: formula().xreplace(dict(zip(parameters, values, strict=True)))


def _angle(name: str, symbol: str) -> Any:
    return named(name, symbol, _of(lambda: geometry()[name], alpha), elementary=True)


def _state(index: int) -> Any:
    formula = _of(lambda: motion()["state"][index - 1], tau, alpha, gamma)
    return named(f"x{index}", f"x_{index}", formula, elementary=True)


def _half_sync(boost: Expr, index: Expr) -> Expr:
    if index.is_odd is None:
        raise ValueError(f"the mode index must be plainly odd or even: {index}")
    formula = family()["s_odd" if index.is_odd else "s_even"]
    return formula.subs({geometry()["g"]: g(alpha), geometry()["v"]: v(alpha)}).xreplace(
        {alpha: boost, k: index}
    )


def _bangs(step: str, boost: Expr, sync: Expr) -> Expr:
    return family()[step].xreplace({alpha: boost, gamma: sync})


# Of the first bang's duration, and of the mode index.
r, g, v = _angle("r", "r"), _angle("g", "g"), _angle("v", "v")
gamma1, gamma2 = _angle("gamma1", r"\gamma_1"), _angle("gamma2", r"\gamma_2")
f = named("f", "f", lambda a: _bangs("time", a, g(a)))
w = named("w", "w", lambda a: _bangs("step", a, g(a)))
s = named("s", r"\tilde{s}", _half_sync)
fk = named("fk", r"\tilde{f}", lambda a, index: _bangs("time", a, s(a, index)))
wk = named("wk", r"\tilde{w}", lambda a, index: _bangs("step", a, s(a, index)))

# Of the maneuver time.
Ts = named("Ts", "T_s", _of(lambda: closure()["Ts"], T), elementary=True)
boost = named("boost", r"\alpha", lambda t: law()["alpha"].xreplace({T: t, symbols.Ts: Ts(t)}))
L = named("L", "L", lambda t: law()["step"].xreplace({T: t, symbols.Ts: Ts(t)}))
Tr = named("Tr", "T_r", lambda t: law()["Tr"].xreplace({symbols.L: L(t)}))
nu = named("nu", r"\nu", lambda t: cycle_count(L(t)))
R = named("R", "R", lambda t: t / Tr(t))

# Of centred time, and of the durations of the outer and the inner bangs.
u = named("u", "u", _of(lambda: motion()["input"], tau, alpha, gamma), elementary=True)
STATE = [_state(index) for index in (1, 2, 3, 4)]

INVERSES = [
    named("finv", "f^{-1}", inverse_of=f),
    named("winv", "w^{-1}", inverse_of=w),
    named("h", "h", inverse_of=L),
]
LEAST_TIMES = [time for _, time in SYSTEMS.values()]

_HOMES = {
    "geometry": [r, g, v, gamma1, gamma2],
    "family": [f, w, s, fk, wk],
    "closure": [Ts],
    "law": [boost, L, Tr, nu, R],
    "motion": [u, *STATE],
    "": INVERSES + LEAST_TIMES,
}
DERIVED_IN = {function.__name__: home for home, functions in _HOMES.items() for function in functions}
LANGUAGE = Language({function.__name__: function for functions in _HOMES.values() for function in functions})
