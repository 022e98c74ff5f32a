"""Deduction by arithmetic: a goal follows from instances of proved facts.

Whatever is not a sum, a product or a quotient is an unknown real number, so g(alpha) and sin(x) mean nothing
here but what the facts say of them. Built in are only: equal arguments give equal values, the definitions
of named functions, and what pi, roots, absolute values and signs are.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import reduce
from math import isqrt, prod
from typing import Any

from flint import fmpq
from sympy import Abs, Expr, Function, Pow, Rational, S, cos, pi, sign, sin

from proofs_check.logic.formulas import Comparison, Fact, conditions_to_exist
from proofs_check.logic.functions import Named
from proofs_check.logic.ledger import ONE, Ledger

Quotient = tuple[Any, Any]  # Two polynomials, the second of which is not zero.
_root = Function("root", real=True)  # The square root, safe from SymPy's rewriting.


class Context:
    """What is known in one case of a proof."""

    def __init__(self, degree: int = 2) -> None:
        self.degree = degree
        self._ledger = Ledger()
        self._atoms: dict[Expr, Any] = {sin(0, evaluate=False): 0 * ONE, cos(0, evaluate=False): ONE}
        self._waiting: list[tuple[Fact, int]] = []  # With the degree at which to try each one's domain.
        self._merged = (0, 0)  # How many atoms and equations there were when atoms were last compared.

    def branch(self, *assumptions: Comparison) -> "Context":
        other = copy(self)
        other._ledger, other._atoms, other._waiting = self._ledger.branch(), {**self._atoms}, [*self._waiting]
        other.assume(assumptions)
        return other

    def assume(self, comparisons: Sequence[Comparison]) -> None:
        """Take these as defined and true."""
        for comparison in comparisons:
            for part in (*comparison.conditions, comparison):
                self._ledger.add(*self._polynomial(part))

    def learn(self, fact: Fact) -> None:
        """Keep a true fact, whose conclusion is assumed as soon as its domain is shown."""
        self._waiting.append((fact, 2))

    def shows(self, goal: Comparison, effort: int | None = None) -> bool:
        """Whether the goal is defined and true, by products of at most `effort` inequalities."""
        for side in (goal.left, goal.right):
            self._quotient(side)
        for degree in range(1, (effort or self.degree) + 1):
            self._saturate(degree)
            if self._follows([goal], degree):
                return True
        if effort or not self._follows(goal.conditions, self.degree):
            return False
        self._ledger.cancel_factors()
        p, op = self._polynomial(goal.negated())
        return any(self._ledger.excludes(q, op, self.degree) for q in (self._ledger.cancelled(p), p))

    def without_kinks(self, expression: Expr) -> Expr:
        """Resolve each absolute value and sign whose argument has a known sign."""

        def resolve(node: Expr) -> Expr:
            (x,) = node.args
            if x.is_polynomial():
                for fact in _meaning(node, x):
                    if fact.domain and self._follows(fact.domain, 1):
                        return fact.conclusion[0].right
            return node

        return expression.replace(lambda node: isinstance(node, Abs | sign), resolve)

    def _follows(self, goals: Sequence[Comparison], degree: int) -> bool:
        # A part is turned into a polynomial only after the conditions for it to exist are shown.
        parts = (part for goal in goals for part in (*goal.conditions, goal))
        return all(self._is_shown(part, degree) for part in parts)

    def _is_shown(self, goal: Comparison, degree: int) -> bool:
        p, op = self._polynomial(goal.negated())
        self._merge_equal_atoms()
        return (op == "==" and self._never_vanishes(p, degree)) or self._ledger.excludes(p, op, degree)

    def _saturate(self, effort: int) -> None:
        """Assume each waiting fact whose domain can be shown, until a whole round adds none."""
        failures = 0
        while failures < len(self._waiting):
            fact, most = self._waiting.pop(0)
            if self._follows(fact.domain, min(effort, most)):
                self.assume(fact.conclusion)
                failures = 0
            else:
                self._waiting.append((fact, most))
                failures += 1

    def _polynomial(self, comparison: Comparison) -> tuple[Any, str]:
        """An equivalent `p op 0`, with op one of >, >=, == and !=."""
        left, op, right = comparison.left, comparison.op, comparison.right
        if op in ("<", "<="):
            left, op, right = right, op.replace("<", ">"), left
        p, denominator = _sum(self._quotient(left), self._quotient(-right))
        if op == ">" and left.is_integer and right.is_integer:
            p, op = p - denominator, ">="
        if op in (">", ">="):
            scale, factors = denominator.factor()
            p *= scale * prod(self._ledger.sign(factor, ">") for factor, power in factors if power % 2)
        return p, op

    def _quotient(self, x: Expr) -> Quotient:
        if x.is_Rational:
            return ONE * fmpq(x.p, x.q), ONE
        if x.is_Add:
            return reduce(_sum, map(self._quotient, x.args))
        if x.is_Mul:
            tops, bottoms = zip(*map(self._quotient, x.args), strict=True)
            return _lowest(prod(tops), prod(bottoms))
        if isinstance(x, Pow):
            base, exponent = x.args
            while exponent.q % 2 == 0:
                base, exponent = _root(base), 2 * exponent
            if exponent.q != 1:
                raise ValueError(f"only square roots, and roots of roots, are known: {x}")
            top, bottom = self._quotient(base)[:: 1 if exponent > 0 else -1]
            return top ** abs(exponent.p), (bottom or ONE) ** abs(exponent.p)
        if x not in self._atoms:
            self._introduce(x)
        return self._atoms[x], ONE

    def _introduce(self, atom: Expr) -> None:
        if not (atom.is_Symbol or atom is pi or isinstance(atom, Function)):
            raise ValueError(f"not a real number: {atom}")
        for argument in atom.args:
            self._quotient(argument)
        constant = atom is pi or (isinstance(atom, _root) and atom.args[0].is_Rational and atom.args[0].p > 0)
        self._atoms[atom] = self._ledger.unknown(positive_constant=constant)
        if constant:
            thousandths = 3141 if atom is pi else isqrt(int(atom.args[0] * 10**6))
            below, above = Rational(thousandths, 1000), Rational(thousandths + 1, 1000)
            self.assume([Comparison(below, "<=", atom), Comparison(atom, "<=", above)])
        # A goal's atoms come here before it is known to be defined, and a fact would assume that it is.
        exist = conditions_to_exist(atom)
        self._waiting += [(Fact(f.conclusion, exist + f.domain), 1) for f in _meaning(atom, *atom.args)]

    def _merge_equal_atoms(self) -> None:
        while self._merged != (now := (len(self._atoms), self._ledger.equations)):
            self._merged = now
            calls = [
                (atom, x, [*map(self._quotient, atom.args)]) for atom, x in self._atoms.items() if atom.args
            ]
            for index, (a, x, first) in enumerate(calls):
                for b, y, second in calls[:index]:
                    if a.func != b.func:
                        continue
                    for flip, parity in [(1, 1), *{sin: [(-1, -1)], cos: [(-1, 1)]}.get(a.func, [])]:
                        gaps = (p * s - flip * r * q for (p, q), (r, s) in zip(first, second, strict=True))
                        if self._is_new(x - parity * y, gaps, first + second):
                            self._ledger.add(x - parity * y, "==")

    def _is_new(self, difference: Any, gaps: Iterable[Any], arguments: list[Quotient]) -> bool:
        """Whether two calls have equal arguments, and are not yet known to be equal."""
        is_zero = self._ledger.is_plainly_zero
        if not all(map(is_zero, gaps)) or is_zero(difference):
            return False
        return all(self._never_vanishes(q) for _, q in arguments)  # 0/0 would equal anything.

    def _never_vanishes(self, p: Any, degree: int = 1) -> bool:
        return p != 0 and all(self._ledger.excludes(factor, "==", degree) for factor, _ in p.factor()[1])


def _meaning(atom: Expr, x: Expr = S.Zero, *_: Expr) -> list[Fact]:
    def fact(op: str | None, *conclusions: tuple[Any, str, Any]) -> Fact:
        domain = (Comparison(x, op, S.Zero),) if op else ()
        return Fact(tuple(Comparison(S(a), relation, S(b)) for a, relation, b in conclusions), domain)

    if isinstance(atom, _root):
        return [fact(">=", (atom, ">=", 0), (atom**2, "==", x)), fact(">", (atom, ">", 0))]
    if isinstance(atom, Abs):
        bounds = fact(None, (atom, ">=", x), (atom, ">=", -x))
        return [bounds, fact(">=", (atom, "==", x)), fact("<=", (atom, "==", -x))]
    if isinstance(atom, sign):
        return [fact(">", (atom, "==", 1)), fact("<", (atom, "==", -1))]
    if isinstance(atom, Named) and not atom.elementary and (value := atom.unfolded()) is not None:
        return [Fact((Comparison(atom, "==", value),), conditions_to_exist(value))]
    return []


def _sum(a: Quotient, b: Quotient) -> Quotient:
    return _lowest(a[0] * b[1] + b[0] * a[1], a[1] * b[1])


def _lowest(top: Any, bottom: Any) -> Quotient:
    common = top.gcd(bottom)
    return top / common, bottom / common
