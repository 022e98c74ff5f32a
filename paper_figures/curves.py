"""The derived expressions of `symbolic`, evaluated on arrays. Each figure's curves start here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from sympy import Expr, lambdify, sqrt

from symbolic import notation
from symbolic.arcs import arcs
from symbolic.closure import closure, geometry
from symbolic.family import family, four_bangs
from symbolic.law import law
from symbolic.notation import L, T, Tr, Ts
from symbolic.quantities import in_time

Array = NDArray[np.float64]
SAMPLES = 241  # On each arc.


@dataclass(frozen=True)
class Arc:
    """The motion under one bang. The rows of `state` are x1 to x4."""

    u: int
    time: Array
    state: Array

    @property
    def rigid(self) -> Array:
        return self.state[:2]

    @property
    def oscillator(self) -> Array:
        return self.state[2:]

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0])

    @property
    def centre(self) -> Array:
        """The point about which the oscillator turns."""
        return np.array([arcs()["centre"].subs(notation.u, self.u), 0], dtype=float)


@cache
def numeric(expression: Expr, *symbols: Expr) -> Callable[..., Any]:
    """The expression as a function of arrays."""
    return lambdify(symbols, expression, "numpy")


def follow(bangs: Iterable[tuple[int, float]], start: Sequence[float] = (0, 0, 0, 0)) -> list[Arc]:
    """The arcs of the canonical model under a sequence of bangs, each an input and a duration."""
    flow = numeric(arcs()["state"], notation.t, notation.u, *notation.start)
    path, clock = [], 0.0
    for u, duration in bangs:
        time = np.linspace(0, duration, SAMPLES)
        path.append(Arc(u, clock + time, flow(time, u, *start)[:, 0]))
        start, clock = path[-1].state[:, -1].tolist(), clock + duration
    return path


def of_boost(name: str, alpha: float) -> Any:
    """A step of the derivation `geometry`, such as "g" or "P", at this duration of the first bang."""
    return np.squeeze(numeric(geometry()[name], notation.alpha)(alpha))[()]


def optimal(alpha: float) -> list[Arc]:
    """The four arcs of the optimal move from x1 = -L to the origin, given its first bang."""
    step = numeric(family()["w"], notation.alpha)(alpha)
    return follow(four_bangs(alpha, of_boost("g", alpha)), (-step, 0, 0, 0))


def of_time(name: str, time: Any) -> Any:
    """A quantity along the optimal family, such as "L" or "R", at these maneuver times."""
    return numeric(in_time()[name], T)(time)


def time_at(step: float) -> float:
    """The maneuver time of a step, by inverting the derived law, which cancels below a step of 1e-8."""
    return brentq(lambda time: of_time("L", time) - step, 0, 2 * longest_time(step), xtol=1e-14)


def natural_time() -> Expr:
    """The maneuver time of the first natural motion. Anti-resonances lie halfway between its multiples."""
    return law()["Tr"].subs(L, law()["first_natural"])


def natural_motions(count: int) -> Array:
    """The maneuver times of the first natural motions."""
    return float(natural_time()) * np.arange(1, count + 1, dtype=np.float64)


def anti_resonances(count: int) -> Array:
    """The maneuver times of the first anti-resonances."""
    return natural_motions(count) - float(natural_time()) / 2


def longest_time(step: Any) -> Any:
    """The upper envelope: the time that a step would take with the longest synchronization."""
    longest_sync = closure()["Ts"].subs(T, natural_time() / 2)
    return numeric(sqrt(law()["pythagorean"].subs({Tr: law()["Tr"], Ts: longest_sync})), L)(step)
