"""The text in which the project's own claims are written: Python's syntax, walked and never run.

g(alpha)                      a named function; a bare name is a real variable, but n and j are integers
closure.compact               the step "compact" of the derivation "closure"
closure.compact(gamma=0)      the same, with a value in place of a symbol
[[0, 1], [0, 0]]              a matrix
0 <= x < 1 and y != 0         comparisons
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import sympy
from sympy import ImmutableMatrix, Rational, Symbol

from proofs_check.logic.formulas import Comparison, Conjunction, conditions_to_exist, typeset
from symbolic.catalogue import DERIVATIONS

INTEGERS = ("n", "j")
_CONSTANTS = {"pi": sympy.pi, "I": sympy.I, "oo": sympy.oo}
_ELEMENTARY = {
    **{name: getattr(sympy, name) for name in ("sqrt", "exp", "sin", "cos", "asin", "acos", "atan", "sign")},
    "abs": sympy.Abs,
    "det": lambda matrix: matrix.det(method="laplace"),
    "max": lambda a, b: (a + b + abs(a - b)) / 2,
}
_ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}


def variable(name: str) -> Symbol:
    return Symbol(name, integer=True) if name in INTEGERS else Symbol(name, real=True)


@dataclass(frozen=True, eq=False)
class Language:
    """Reads text over the elementary functions, the derivations, and these named functions."""

    functions: Mapping[str, Callable[..., Any]]

    def expression(self, text: str) -> Any:
        return self._value(_parse(text))

    def comparisons(self, text: str) -> Conjunction:
        return self._comparisons(_parse(text)) if text else ()

    def values(self, text: str) -> dict[Symbol, Any]:
        """Read "x=1, y=2*pi"."""
        call = _parse(f"at({text})")
        assert isinstance(call, ast.Call)
        return {variable(str(item.arg)): self._value(item.value) for item in call.keywords}

    def conditions(self, text: str) -> tuple[Conjunction, Conjunction]:
        """What a text needs in order to exist: as SymPy holds it, and besides that as it is written."""
        tree, written = _parse(text), []
        for part in reversed(list(ast.walk(tree))):
            match part:
                case ast.BinOp(_, ast.Div(), divisor):
                    written.append(Comparison(self._value(divisor), "!=", sympy.S.Zero))
                case ast.BinOp(_, ast.Pow(), _) | ast.Call(ast.Name("sqrt" | "asin" | "acos")):
                    written += conditions_to_exist(self._unevaluated(part))
        if isinstance(tree, ast.BoolOp | ast.Compare):
            kept = tuple(condition for c in self._comparisons(tree) for condition in c.conditions)
        else:
            kept = conditions_to_exist(self._value(tree))
        return kept, tuple(c for c in dict.fromkeys(written) if c not in kept and not _is_plain(c))

    def _unevaluated(self, node: ast.BinOp | ast.Call) -> Any:
        if isinstance(node, ast.BinOp):
            return sympy.Pow(self._value(node.left), self._value(node.right), evaluate=False)
        return _ELEMENTARY[ast.unparse(node.func)](*map(self._value, node.args), evaluate=False)

    def _comparisons(self, node: ast.expr) -> Conjunction:
        match node:
            case ast.BoolOp(ast.And(), parts):
                return tuple(comparison for part in parts for comparison in self._comparisons(part))
            case ast.Compare(first, ops, others):
                return tuple(
                    Comparison(self._value(left), _RELATIONS[type(op)], self._value(right), _label(left))
                    for op, (left, right) in zip(ops, pairwise([first, *others]), strict=True)
                )
        raise ValueError(f"not a comparison: {ast.unparse(node)}")

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(int(number) | str(number)):
                return Rational(number)
            case ast.Name(name):
                return _CONSTANTS.get(name) or variable(name)
            case ast.UnaryOp(ast.USub(), operand):
                return -self._value(operand)
            case ast.BinOp(left, op, right):
                return _ARITHMETIC[type(op)](self._value(left), self._value(right))
            case ast.List(rows):
                entries = [self._value(row) for row in rows]
                return ImmutableMatrix([list(row) if row.is_Matrix else [row] for row in entries])
            case ast.Subscript(matrix, ast.Constant(int(index))):
                return self._value(matrix)[index]
            case ast.Call(ast.Name(name), arguments, []):
                return {**_ELEMENTARY, **self.functions}[name](*map(self._value, arguments))
            case ast.Attribute():
                return _derived(node, {})
            case ast.Call(ast.Attribute() as step, [], items):
                return _derived(step, {str(item.arg): self._value(item.value) for item in items})
        raise ValueError(f"cannot read {ast.unparse(node)}")


def names_in(text: str) -> list[str]:
    """The functions and the derivations that a text names."""
    return re.findall(r"([A-Za-z]\w*)[.(]", text)


@cache
def _parse(text: str) -> ast.expr:
    source = f"({text})"
    tree = ast.parse(source, mode="eval").body
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, float):
            node.value = ast.get_source_segment(source, node)  # The digits as written, not the nearest float.
    return tree


def _derived(node: ast.Attribute, values: Mapping[str, Any]) -> Any:
    """A derived value, its symbols stripped of assumptions: only a claim's domain may restrict them."""
    derivation, step = ast.unparse(node.value), node.attr
    value = DERIVATIONS[derivation]()[step].replace(sympy.Integral, sympy.integrate)
    if unknown := values.keys() - {symbol.name for symbol in value.free_symbols}:
        raise ValueError(f"{derivation}.{step} does not depend on {', '.join(sorted(unknown))}")
    return value.xreplace({s: values.get(s.name, variable(s.name)) for s in value.free_symbols})


def _is_plain(c: Comparison) -> bool:
    """True, and about fractions alone."""
    return bool(c.left.is_Rational and c.right.is_Rational and sympy.Rel(c.left, c.right, c.op))


def _label(node: ast.expr) -> str:
    """A derived step is shown by the left side of its equation."""
    if not isinstance(node, ast.Attribute):
        return ""
    derivation, name = ast.unparse(node.value), node.attr
    left = DERIVATIONS[derivation]().step(name).left
    return left if isinstance(left, str) else typeset(left)
