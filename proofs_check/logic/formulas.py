"""Comparisons and facts as inert data. SymPy's own relations decide themselves, at times wrongly."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from sympy import Expr, I, MatrixBase, Pow, Rational, Rel, S, Symbol, acos, asin, postorder_traversal
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

NEGATION = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_LATEX = {"<": "<", "<=": r"\leq", ">": ">", ">=": r"\geq", "==": "=", "!=": r"\neq"}


class _Printer(LatexPrinter):
    """Tenths, hundredths and the like come out as the decimals that they were written as."""

    def _print_Rational(self, number: Rational) -> str:
        if _is_decimal(number):
            return f"{Decimal(number.p) / number.q:f}"
        return str(super()._print_Rational(number))

    def _print_Mul(self, product: Expr) -> str:
        coefficient, rest = product.as_coeff_Mul()
        if _is_decimal(coefficient) and abs(coefficient.p) > 1 and product.args[0] == coefficient:
            return rf"{self._print(coefficient)} \, {self.parenthesize(rest, PRECEDENCE['Mul'], strict=True)}"
        return str(super()._print_Mul(product))


def _is_decimal(number: Expr) -> bool:
    return bool(
        number.is_Rational and number.q % 5 == 0 and 10**12 % number.q == 0 and abs(number.p) < 10**15
    )


def typeset(expression: Any) -> str:
    return str(
        _Printer({"inv_trig_style": "full", "mat_str": "pmatrix", "mat_delim": ""}).doprint(expression)
    )


@dataclass(frozen=True)
class Comparison:
    """`left op right`. Both sides of an equation may be matrices, or complex."""

    left: Any
    op: str
    right: Any
    shown: str = field(default="", compare=False)  # LaTeX that stands for the left side.

    def __str__(self) -> str:
        return f"{self.left} {self.op} {self.right}"

    @property
    def symbols(self) -> set[Symbol]:
        return self.left.free_symbols | self.right.free_symbols

    @property
    def conditions(self) -> "Conjunction":
        """What must hold for both sides to exist."""
        return conditions_to_exist(self.left) + conditions_to_exist(self.right)

    def negated(self) -> "Comparison":
        return Comparison(self.left, NEGATION[self.op], self.right)

    def strict(self) -> "Comparison":
        return Comparison(self.left, {"<=": "<", ">=": ">"}.get(self.op, self.op), self.right)

    def map(self, change: Any) -> "Comparison":
        return Comparison(change(self.left), self.op, change(self.right))

    def scalars(self) -> Iterator["Comparison"]:
        """The same thing, as comparisons of real numbers."""
        if isinstance(self.left, MatrixBase) or self.left.has(I) or self.right.has(I):
            if self.op != "==" or getattr(self.left, "shape", ()) != getattr(self.right, "shape", ()):
                raise ValueError(f"matrices and complex numbers can only be equated, in one shape: {self}")
            left, right = (
                x if isinstance(x, MatrixBase) else x.as_real_imag() for x in (self.left, self.right)
            )
            for a, b in zip(left, right, strict=True):
                yield from Comparison(a, "==", b).scalars()
        else:
            yield self


Conjunction = tuple[Comparison, ...]


def scalars(comparisons: Sequence[Comparison]) -> Conjunction:
    return tuple(part for comparison in comparisons for part in comparison.scalars())


def as_sympy(comparisons: Sequence[Comparison]) -> list[Rel]:
    return [Rel(c.left, c.right, c.op, evaluate=False) for c in comparisons]


def chains(comparisons: Sequence[Comparison]) -> list[str]:
    """LaTeX, with a < b and b < c joined into a < b < c."""
    lines: list[str] = []
    for before, this in zip([None, *comparisons], comparisons, strict=False):
        if before is None or before.right != this.left or this.shown or this.left.is_number:
            lines.append(this.shown or typeset(this.left))
        lines[-1] += f" {_LATEX[this.op]} {typeset(this.right)}"
    return lines


def display(lines: Sequence[str], domain: Sequence[Comparison]) -> str:
    """A statement with its domain, as one LaTeX formula."""
    if domain:
        where = r"\text{where } " + r",\quad ".join(chains(domain))
        lines = (
            [rf"{lines[0]} \qquad {where}"]
            if len("".join(lines)) < 120 and len(lines) == 1
            else [*lines, where]
        )
    return lines[0] if len(lines) == 1 else r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"


@dataclass(frozen=True)
class Fact:
    """At every point where the domain holds, the conclusion is defined and true."""

    conclusion: Conjunction
    domain: Conjunction = ()

    @property
    def symbols(self) -> set[Symbol]:
        return {symbol for comparison in self.conclusion + self.domain for symbol in comparison.symbols}

    def map(self, change: Any) -> "Fact":
        return Fact(*(tuple(c.map(change) for c in part) for part in (self.conclusion, self.domain)))

    def at(self, values: Mapping[Symbol, Expr]) -> "Fact":
        for symbol, value in values.items():
            if symbol.is_integer and not value.is_integer:
                raise ValueError(f"{symbol} is an integer, and {value} need not be one")
        # x/y > 0 at x = y turns into 1 > 0, which must not lose the condition on y.
        exist = dict.fromkeys(condition for c in self.domain for condition in c.conditions)
        return Fact(self.conclusion, (*exist, *self.domain)).map(lambda side: side.xreplace(values))


def conditions_to_exist(expression: Expr) -> Conjunction:
    """What must hold for its powers, roots and arcs to be real, innermost first."""
    found = []
    for node in postorder_traversal(expression):
        if isinstance(node, Pow):
            if not node.exp.is_Rational:
                raise ValueError(f"an exponent must be a rational number: {node}")
            if not node.exp.is_Integer:
                found.append(Comparison(node.base, ">" if node.exp < 0 else ">=", S.Zero))
            elif node.exp < 0:
                found.append(Comparison(node.base, "!=", S.Zero))
        elif isinstance(node, asin | acos):
            found += [Comparison(-S.One, "<=", node.args[0]), Comparison(node.args[0], "<=", S.One)]
    return tuple(dict.fromkeys(found))
