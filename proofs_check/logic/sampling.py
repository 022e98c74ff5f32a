"""The second route: mpmath evaluates a statement at awkward points, with each named function measured."""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any, Protocol

from sympy import Expr, Function, Max, Min, Symbol, acos, asin, pi

from proofs_check.logic.formulas import Comparison, Conjunction, Fact
from proofs_check.logic.functions import Named
from proofs_check.logic.language import Language

# Digits past those asked for. A point 1e-6 from a contact of order six has sides that differ by 1e-36, and
# the test must see that; such points cost up to 24 digits more in cancellation.
COMPARED, CARRIED = 45, 80
MAX_POINTS, MAX_DRAWS = 32, 600

Point = dict[Symbol, Expr]
_MPMATH_NAMES = {"Abs": "fabs"}


class Instruments(Protocol):
    """Measures each named function, by a method of the same name, in the mpmath context `mp`."""

    mp: Any


class Failure(Exception):
    """The statement is false or undefined at a point, as far as mpmath can tell."""

    def __init__(self, reason: str, point: Point) -> None:
        where = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
        super().__init__(f"{reason} at {where}" if where else reason)


class NoPoint(Exception):
    """None of the points tried lies in the domain."""


class TooLarge(Exception):
    """A number on the way is too large to take a function of."""


@dataclass
class Sampler:
    language: Language
    digits: int
    instruments: Callable[[int], Instruments]  # For a working precision in digits.
    awkward: Mapping[str, Sequence[str]]  # Values for each variable, or for "". They may use earlier ones.
    extra: str = ""  # One more point, or part of one.

    @property
    def mp(self) -> Any:
        return self.instruments(self.digits + CARRIED).mp

    @property
    def tolerance(self) -> Any:
        return self.mp.mpf(10) ** -(self.digits + COMPARED)

    def test(self, fact: Fact) -> str:
        points = self.points(fact.symbols, fact.domain)
        for point in points:
            self.require(fact.conclusion, point)
        return self.summary(points, [side for c in fact.conclusion for side in (c.left, c.right)])

    def summary(self, points: Sequence[Point], expressions: Iterable[Any], how: str = "") -> str:
        measured = any(expression.has(Named) for expression in expressions)
        route = (
            ", ".join(filter(None, [how, "integrating the dynamics" * measured])) or "evaluating both sides"
        )
        count = f"{len(points)} point{'s' * (len(points) != 1)}"
        return f"held at {count} to 1e-{self.digits + COMPARED}, by {route}"

    def points(self, symbols: set[Symbol], domain: Conjunction) -> list[Point]:
        """Exact points of the domain, the same on every run."""
        order = [*self.awkward]
        ordered = sorted(symbols, key=lambda s: (order.index(s.name) if s.name in order else -1, s.name))
        found: list[Point] = []
        for point in self._candidates(ordered):
            if point not in found and self.inside(domain, point):
                found.append(point)
                if len(found) == MAX_POINTS:
                    break
        if not found:
            raise NoPoint("none of the points tried lies in the domain")
        return found

    def inside(self, domain: Conjunction, point: Point) -> bool:
        try:
            return all(self._is_true(comparison, point) for comparison in domain)
        except (Failure, TooLarge):
            return False

    def require(self, comparisons: Iterable[Comparison], point: Point) -> None:
        for comparison in comparisons:
            if not self._is_true(comparison, point):
                sides = (
                    self.mp.nstr(self.value(side, point), 12) for side in (comparison.left, comparison.right)
                )
                raise Failure(f"{f' {comparison.op} '.join(sides)} fails", point)

    def compare(self, a: Any, op: str, b: Any) -> bool:
        """Numbers within the tolerance count as equal, so a strict inequality needs a real gap."""
        gap = a - b
        sign = 0 if abs(gap) <= self.tolerance * max(1, abs(a), abs(b)) else 1 if gap > 0 else -1
        return sign in {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}[op]

    def value(self, expression: Expr, point: Point, *, finer: bool = False) -> Any:
        """With `finer`, at one and a half times the working precision."""
        carried = (self.digits + CARRIED) * (3 if finer else 2) // 2
        instruments = self.instruments(carried)
        mp = instruments.mp
        noise = mp.ldexp(
            1, -int(carried * 3.33)
        )  # Dropped, since a root would blow it up to half the digits.

        def walk(x: Expr) -> Any:
            if x.is_Symbol:
                return walk(point[x])
            if x.is_Rational:
                return mp.mpf(x.p) / x.q
            if x.is_NumberSymbol:
                return +mp.pi if x is pi else mp.mpf(x.evalf(mp.dps))
            arguments = [walk(argument) for argument in x.args]
            if not (x.is_Add or x.is_Mul) and any(mp.mag(argument) > 10_000 for argument in arguments):
                raise TooLarge
            if isinstance(x, asin | acos) and abs(abs(arguments[0]) - 1) < noise:
                arguments = [mp.sign(arguments[0])]
            if isinstance(x, Function):
                name = type(x).__name__
                owner = instruments if isinstance(x, Named) else mp
                result = getattr(owner, _MPMATH_NAMES.get(name, name))(*arguments)
            elif x.is_Pow:
                if arguments[1] < 0 and not arguments[0]:
                    raise ZeroDivisionError
                result = mp.power(*arguments)
            elif isinstance(x, Max | Min):
                return max(arguments) if isinstance(x, Max) else min(arguments)
            elif x.is_Add:
                return mp.chop(mp.fsum(arguments), noise * max(map(abs, arguments)))
            else:
                return mp.fprod(arguments)
            if mp.im(result) ** 2 > self.tolerance or not mp.isfinite(result):
                raise ArithmeticError
            return mp.re(result)

        try:
            return walk(expression)
        except ArithmeticError:
            raise Failure("it has no real value", point) from None

    def _is_true(self, comparison: Comparison, point: Point) -> bool:
        left, right = self.value(comparison.left, point), self.value(comparison.right, point)
        return self.compare(left, comparison.op, right)

    def _candidates(self, symbols: list[Symbol]) -> Iterator[Point]:
        choices = []
        for index, symbol in enumerate(symbols):
            values = map(self.language.expression, self.awkward.get(symbol.name) or self.awkward[""])
            choices.append([value for value in values if value.free_symbols <= {*symbols[:index]}])
        generator = random.Random(0)
        if prod(map(len, choices)) <= MAX_DRAWS:
            draws = list(product(*choices))
            generator.shuffle(draws)
        else:
            draws = [tuple(map(generator.choice, choices)) for _ in range(MAX_DRAWS)]
        points = [dict(zip(symbols, draw, strict=True)) for draw in draws]
        if extra := {s: value for s, value in self.language.values(self.extra).items() if s in symbols}:
            yield from ({**point, **extra} for point in points[:3])
        yield from points
