"""The paper's functions, measured on the integrated dynamics. No derived formula is used here."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import mpmath

from proofs_check.logic.integrator import Integrator
from symbolic.dynamics import flexible_body, integrator_chain
from synthesis.solver import min_time

_LARGEST_CURVATURE = 4  # Of x3 in time: the oscillator stays within 3 of its centre.
_MAX_ITERATIONS = 200


class Simulation:
    """A method for each function of `paper.functions`, good to about `digits` digits."""

    def __init__(self, digits: int) -> None:
        self.mp = mp = mpmath.mp.clone()
        mp.dps = digits + 10
        self._digits = digits
        self._noise = mp.mpf(10) ** -digits
        self._flow = Integrator(flexible_body(), mp).flow
        self._rest = [mp.zero] * 4
        for name in ("_switch", "_state", "g", "v", "Ts", "h"):
            setattr(self, name, cache(getattr(self, name)))
        self.x1, self.x2, self.x3, self.x4 = (partial(self._component, index) for index in range(4))
        self.Tmin, self.finv = self.h, self.boost

    def r(self, alpha: Any) -> Any:
        _, _, x3, x4 = self._switch(alpha)
        return self.mp.hypot(x3 + 1, x4)

    def gamma1(self, alpha: Any) -> Any:
        _, _, x3, x4 = self._switch(alpha)
        return self.mp.atan2(x4, x3 + 1)

    def gamma2(self, alpha: Any) -> Any:
        return (self.g(alpha) + self.v(alpha)) / 2

    def g(self, alpha: Any) -> Any:
        return self._time_to_reach(0, self._switch(alpha), u=-1)

    def v(self, alpha: Any) -> Any:
        return self._time_to_reach(0, self._switch(alpha), u=-1, direction=-1)

    def s(self, alpha: Any, k: Any) -> Any:
        turns, even = divmod(int(k) - 1, 2)
        return 2 * self.mp.pi * (turns + even) + (-self.v(alpha) if even else self.g(alpha))

    def fk(self, alpha: Any, k: Any) -> Any:
        return 2 * (alpha + self.s(alpha, k))

    def wk(self, alpha: Any, k: Any) -> Any:
        return self._step(alpha, self.s(alpha, k))

    def f(self, alpha: Any) -> Any:
        return self.fk(alpha, 1)

    def w(self, alpha: Any) -> Any:
        return self.wk(alpha, 1)

    def Ts(self, T: Any) -> Any:
        """By superposition, the switch must undo at the midpoint what the first bang alone would do."""
        return 2 * self._time_to_reach(self._switch(T / 2)[2] / 2, self._rest, u=1)

    def boost(self, T: Any) -> Any:
        return (T - self.Ts(T)) / 2

    def L(self, T: Any) -> Any:
        return self._step(self.boost(T), self.Ts(T) / 2)

    def Tr(self, T: Any) -> Any:
        return self.Trigid(self.L(T))

    def nu(self, T: Any) -> Any:
        return self.Tr(T) / (4 * self.mp.pi)

    def R(self, T: Any) -> Any:
        return T / self.Tr(T)

    def h(self, L: Any) -> Any:
        if L < 0:
            raise ArithmeticError("no time has a negative step")
        if not L:
            return L
        # The solver only proposes where to start. The root is that of the measured step.
        half = self._digits // 2 + 10
        guess = self.mp.mpf(min_time(self.mp.nstr(L, half), digits=half))
        # A short move strays by sqrt L to get as far as L, and that many digits cancel.
        finer = simulation(self._digits + 10 * max(0, int(-self.mp.log10(L) / 20)))
        return self._secant(lambda T: self.mp.log(finer.L(finer.mp.mpf(T)) / L), guess)

    def winv(self, L: Any) -> Any:
        return self.boost(self.h(L))

    def Trigid(self, L: Any) -> Any:
        """Two bangs of half the time each, scaled from the step that they make in unit time."""
        half = self.mp.mpf(0.5)
        return self.mp.sqrt(L / self._flow(self._switch(half), -1, half)[0])

    def Tquadruple(self, L: Any) -> Any:
        return self.mp.root(L / _unit_step_of_quadruple(self.mp), 4)

    def u(self, tau: Any, alpha: Any, gamma: Any) -> int:
        return next(u for u, end in ((1, -gamma), (-1, 0), (1, gamma), (-1, self.mp.inf)) if tau <= end)

    def _component(self, index: int, tau: Any, alpha: Any, gamma: Any) -> Any:
        return self._state(tau, alpha, gamma)[index] - (self._step(alpha, gamma) if index == 0 else 0)

    def _step(self, alpha: Any, gamma: Any) -> Any:
        return self._state(alpha + gamma, alpha, gamma)[0]

    def _switch(self, alpha: Any) -> list[Any]:
        return self._flow(self._rest, 1, alpha)

    def _state(self, tau: Any, alpha: Any, gamma: Any) -> list[Any]:
        """From rest at the origin."""
        for begin, u in ((gamma, -1), (0, 1), (-gamma, -1)):
            if tau > begin:
                return self._flow(self._state(begin, alpha, gamma), u, tau - begin)
        return self._switch(tau + alpha + gamma)

    def _time_to_reach(self, level: Any, state: list[Any], u: int, direction: int = 1) -> Any:
        """When x3 first reaches the level. Each step is one that the largest curvature cannot overshoot."""
        mp, time = self.mp, self.mp.zero
        side = -u  # The input pulls x3 toward the level.
        if max(abs(state[2] - level), state[3] ** 2) < self._noise:
            return time  # It starts on the level and turns there, where a step would only amplify rounding.
        for _ in range(_MAX_ITERATIONS):
            gap, rate = max(0, side * (state[2] - level)), side * direction * state[3]
            root = mp.sqrt(rate**2 + 2 * _LARGEST_CURVATURE * gap)
            step = (rate + root) / _LARGEST_CURVATURE if rate >= 0 else 2 * gap / (root - rate)
            time += step
            if step**2 <= self._noise * time**2 * 1e-10:
                return time
            state = self._flow(state, u, direction * step)
        raise ArithmeticError("the level is never reached")

    def _secant(self, function: Callable[[Any], Any], guess: Any) -> Any:
        before, now = guess, guess * (1 + self.mp.sqrt(self._noise) / 10**5)
        value_before = function(before)
        for _ in range(_MAX_ITERATIONS):
            value = function(now)
            step = value * (now - before) / (value - value_before)
            if abs(step * (now - before)) <= self._noise * now**2 and abs(value) ** 2 < self._noise:
                return now - step
            before, value_before, now = now, value, now - step
        raise ArithmeticError("the secant method does not converge")


simulation = cache(Simulation)


@cache
def _unit_step_of_quadruple(mp: Any) -> Any:
    """Shoot for the switch that leaves x'''' = u at rest after unit time."""
    flow = Integrator(integrator_chain(4), mp).flow

    def end(first: Any) -> list[Any]:
        state = [mp.zero] * 4
        for u, duration in ((1, first), (-1, 0.5 - first), (1, 0.5 - first), (-1, first)):
            state = flow(state, u, duration)
        return state

    return end(mp.findroot(lambda first: end(first)[2], 0.1))[0]
