"""What is known about some real unknowns, as polynomials with known signs."""

from collections.abc import Sequence
from copy import copy
from functools import lru_cache, partial, reduce
from itertools import combinations_with_replacement
from math import prod
from operator import mod
from typing import Any, NamedTuple

from flint import fmpq_mpoly_ctx

from proofs_check.logic.farkas import Signed, contradictory

RING = fmpq_mpoly_ctx.get(("x", 64), "degrevlex")
ONE, _UNKNOWNS = RING.constant(1), RING.gens()


class Ledger:
    """Every test answers True only with a proof, and False when it finds none.

    `degree` is how many known inequalities a proof may multiply together.
    """

    def __init__(self) -> None:
        self._values = _UNKNOWNS  # Each unknown, after solving the equations that can be solved.
        self._count = 0
        self.equations = 0  # How many have been added.
        self._constants: tuple[Any, ...] = ()
        self._signed: tuple[Signed, ...] = ()
        self._zero: tuple[Any, ...] = ()

    def branch(self) -> "Ledger":
        return copy(self)

    def unknown(self, *, positive_constant: bool = False) -> Any:
        x = RING.gen(self._count)
        self._count += 1
        if positive_constant:
            self._constants += (x,)
            self.add(x, ">")
        return x

    def add(self, p: Any, op: str) -> None:
        """Record that `p op 0`, with op one of >, >=, == and !=."""
        p = self._reduced(p)
        if op == "==":
            self.equations += 1
            self._add_equation(p)
        else:
            self._signed = _distinct((*self._signed, (p * p, True) if op == "!=" else (p, op == ">")))

    def cancel_factors(self) -> None:
        """Add to each inequality its form without the factors that are known to be positive or negative."""
        self._signed = _distinct(
            (*self._signed, *((self.cancelled(p), strict) for p, strict in self._signed))
        )

    def cancelled(self, p: Any) -> Any:
        scale, factors = self._reduced(p).factor()
        if sum(power for _, power in factors) < 2:
            return p
        return scale * prod(self.sign(factor, ">=") ** power for factor, power in factors)

    def sign(self, p: Any, excluded: str) -> Any:
        """1 if `-p excluded 0` is impossible, -1 if `p excluded 0` is, and otherwise p."""
        return next((s * ONE for s in (1, -1) if self.excludes(-s * p, excluded, 1)), p)

    def is_plainly_zero(self, p: Any) -> bool:
        p = self._reduced(p)
        return any(p % q == 0 for q in self._zero) or reduce(mod, self._zero, p) == 0

    def excludes(self, p: Any, op: str, degree: int) -> bool:
        """Whether `p op 0` is impossible."""
        if op == "!=":
            return self.is_plainly_zero(p) or all(self.excludes(q, ">", degree) for q in (p, -p))
        if op == "==" and self.excludes(-p * p, ">=", 1):
            return True
        trial = self.branch()
        trial.add(p, op)
        return any(trial._is_absurd(level) for level in range(1, degree + 1))

    def _is_absurd(self, degree: int) -> bool:
        if any(p.is_constant() for p, _ in self._signed):  # Those that are true were never kept.
            return True
        unknowns = [x for x in self._values[: self._count] if not x.is_constant()]
        constants = [self._reduced(x) for x in self._constants]
        return _is_absurd(_Question(self._signed, self._zero, unknowns, constants, degree))

    def _reduced(self, p: Any) -> Any:
        return p.compose(*self._values)

    def _add_equation(self, p: Any) -> None:
        """Eliminate the newest unknown that p is linear in, or else keep the equation."""
        if p == 0:
            return
        for index in reversed(range(self._count)):
            slope = p.derivative(index)
            if slope.is_constant() and slope != 0:
                solved = partial(_substituted, index=index, value=RING.gen(index) - p / slope)
                self._values = (*map(solved, self._values[: self._count]), *self._values[self._count :])
                self._signed = _distinct(tuple((solved(q), strict) for q, strict in self._signed))
                equations, self._zero = self._zero, ()
                for q in equations:
                    self._add_equation(self._reduced(q))
                return
        if p.is_constant():
            self._signed += ((-ONE, True),)
        elif not self.is_plainly_zero(p):
            self._zero += (p,)


class _Question(NamedTuple):
    """Hashed by its text, since FLINT's polynomials have no hash."""

    signed: Sequence[Signed]
    zero: Sequence[Any]
    unknowns: Sequence[Any]
    constants: Sequence[Any]
    degree: int

    def __hash__(self) -> int:
        return hash(str(self))


@lru_cache(maxsize=2000)  # A near miss asks most of the questions that its claim did.
def _is_absurd(question: _Question) -> bool:
    known, zero, unknowns, constants, degree = question
    groups = combinations_with_replacement([(ONE, True), *known], degree)
    signed = [(prod(p for p, _ in group), all(strict for _, strict in group)) for group in groups]
    if degree == 1:
        factors = [ONE, *constants]
        signed = [(factor * p, strict) for factor in factors for p, strict in signed]
    else:
        free = [x for x in unknowns if len(x) == 1]
        factors = [*unknowns, *map(prod, combinations_with_replacement([ONE, *free], degree - 1))]
        squares = {m for p, _ in known for m in p.monoms() if not any(power % 2 for power in m)}
        signed += [(x * x, False) for x in unknowns] + [(RING.term(1, m), False) for m in sorted(squares)]
    return contradictory(signed, [factor * p for p in zero for factor in factors])


def _substituted(p: Any, index: int, value: Any) -> Any:
    if p.derivative(index) == 0:
        return p
    return p.compose(*_UNKNOWNS[:index], value, *_UNKNOWNS[index + 1 :])


def _distinct(signed: tuple[Signed, ...]) -> tuple[Signed, ...]:
    """The same knowledge, without repeats and without what is true of itself."""
    kept: dict[str, Signed] = {}
    for p, strict in signed:
        lead = p.leading_coefficient() if p != 0 else 0
        if not (p.is_constant() and (lead > 0 or (lead == 0 and not strict))):
            p = p / abs(lead or 1)
            kept[str(p)] = p, strict or kept.get(str(p), (p, False))[1]
    return tuple(kept.values())
