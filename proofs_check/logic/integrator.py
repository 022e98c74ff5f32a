"""x' = Ax + bu integrated by Taylor's method, from A and b alone. It calls no sine and no closed form."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any

from symbolic.dynamics import System

TICK_BITS = 24  # Whole ticks of time are taken from a table, the rest from a series that converges fast.


class Integrator:
    """Works in the precision of the mpmath context `mp`. The entries of A and b are whole numbers."""

    def __init__(self, system: System, mp: Any) -> None:
        self._mp = mp
        # The input joins the state, as a component that does not change.
        rows = system.A.row_join(system.b).tolist()
        self._rates = [[(j, int(entry)) for j, entry in enumerate(row) if entry] for row in rows] + [[]]
        self._table: dict[int, list[list[Any]]] = {}

    def flow(self, state: Sequence[Any], u: int, duration: Any) -> list[Any]:
        """Where the state goes when the input u is held for this duration, of either sign."""
        mp = self._mp
        ticks = int(mp.ldexp(duration, TICK_BITS))
        z = self._series([*state, mp.mpf(u)], duration - mp.ldexp(ticks, -TICK_BITS))
        side, ticks = (1 if ticks > 0 else -1), abs(ticks)
        for place in range(0, ticks.bit_length(), 4):
            if digit := ticks & (15 << place):
                z = self._advance(z, side * digit)
        return z[:-1]

    def _series(self, z: list[Any], duration: Any) -> list[Any]:
        """Taylor's series, to the working precision even in what begins at the fourth order."""
        mp = self._mp
        weights, derivatives = [mp.one], [z]
        while duration and mp.mag(weights[-1]) > 4 * mp.mag(duration) - mp.prec:
            weights.append(weights[-1] * duration / len(weights))
            z = [
                reduce(add, [z[j] if c == 1 else c * z[j] for j, c in row]) if row else 0
                for row in self._rates
            ]
            derivatives.append(z)
        return [
            mp.fdot(pair for pair in zip(weights, row, strict=True) if pair[1])
            for row in zip(*derivatives, strict=True)
        ]

    def _advance(self, z: list[Any], ticks: int) -> list[Any]:
        return [self._mp.fdot((entry, z[j]) for j, entry in row) for row in self._propagator(ticks)]

    def _propagator(self, ticks: int) -> list[list[Any]]:
        """The entries that are not zero, row by row."""
        if ticks not in self._table:
            mp, size = self._mp, len(self._rates)
            half = int(ticks / abs(ticks)) * (abs(ticks) // 2)
            columns = [
                self._advance(self._advance(unit, half), ticks - half)
                if half
                else self._series(unit, mp.ldexp(ticks, -TICK_BITS))
                for unit in ([mp.mpf(i == j) for i in range(size)] for j in range(size))
            ]
            self._table[ticks] = [
                [(j, x) for j, x in enumerate(row) if x] for row in zip(*columns, strict=True)
            ]
        return self._table[ticks]
