"""Continuity, derivatives, monotonicity and inverses."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from sympy import Abs, Expr, MatrixBase, Pow, Rational, S, Symbol, acos, asin, cos, sign

from proofs_check.logic.formulas import Comparison, Conjunction, Fact, conditions_to_exist, display, typeset
from proofs_check.logic.functions import CONTINUOUS, Named, has_jumps, unfold
from proofs_check.logic.language import Language, variable
from proofs_check.logic.proof import Gap, Proof
from proofs_check.logic.sampling import CARRIED, Failure, Sampler
from proofs_check.logic.statements import Statement, on

a, b, x, y = map(variable, "abxy")


@dataclass(frozen=True)
class Continuous(Statement):
    """The function is defined on the domain, and continuous there in `of`."""

    function: str
    of: str
    where: str = ""
    theorem = "composition of continuous functions"

    def __str__(self) -> str:
        return f"{self.function} is continuous in {self.of}{on(self.where)}"

    def prove(self, proof: Proof) -> None:
        function = proof.language.expression(self.function)
        if has_jumps(unfold(function)):
            raise Gap("its closed form holds a function that is not known to be continuous")
        calls = sorted(function.atoms(Named), key=str)
        conditions = [c for part in (*map(unfold, calls), function) for c in conditions_to_exist(part)]
        domain = proof.language.comparisons(self.where)
        proof.side_condition(Fact(tuple(dict.fromkeys(conditions)), domain))
        proof.as_written([self.function], domain)

    def sample(self, sampler: Sampler) -> str:
        function, of = sampler.language.expression(self.function), variable(self.of)
        domain = sampler.language.comparisons(self.where)
        points = sampler.points(Fact((Comparison(function, "==", of),), domain).symbols, domain)
        places = sampler.digits + 10
        shift = Rational(1, 10**places)
        for point in points:
            here = sampler.value(function, point)
            for beside in ({**point, of: point[of] + side} for side in (shift, -shift)):
                if sampler.inside(domain, beside) and (sampler.value(function, beside) - here) ** 2 > shift:
                    raise Failure("it jumps", point)
        return sampler.summary(points, [function], f"stepping 1e-{places} aside")

    def latex(self, language: Language) -> str:
        line = rf"{typeset(language.expression(self.function))} \text{{ is continuous}}"
        return display([line], language.comparisons(self.where))


@dataclass(frozen=True)
class Derivative(Statement):
    """At each point of the domain the function has a derivative in `of`, from both sides, of this value."""

    function: str
    of: str
    value: str
    where: str = ""
    theorem = "chain rule"

    def __str__(self) -> str:
        return f"d/d{self.of} of {self.function} == {self.value}{on(self.where)}"

    def prove(self, proof: Proof) -> None:
        domain = proof.language.comparisons(self.where)
        conditions: list[Comparison] = []
        equations = [
            Comparison(_differentiate(function, variable(self.of), proof, conditions), "==", value)
            for function, value in self.entries(proof.language)
        ]
        proof.side_condition(Fact(tuple(dict.fromkeys(conditions)), domain))
        proof.establish(Fact(tuple(equations), domain))
        proof.as_written([self.function, self.value], domain)

    def sample(self, sampler: Sampler) -> str:
        of, domain = variable(self.of), sampler.language.comparisons(self.where)
        entries = self.entries(sampler.language)
        symbols = Fact(
            tuple(Comparison(function, "==", value + of) for function, value in entries), domain
        ).symbols
        points = sampler.points(symbols | {of}, domain)[:12]
        shift = Rational(1, 10 ** ((sampler.digits + CARRIED) // 2))
        for point in points:
            for function, value in entries:
                after, before = (
                    sampler.value(function, {**point, of: point[of] + side}, finer=True)
                    for side in (shift, -shift)
                )
                if not sampler.compare((after - before) * shift.q / 2, "==", sampler.value(value, point)):
                    raise Failure("the difference quotient differs", point)
        return sampler.summary(points, [function for function, _ in entries], "differentiating numerically")

    def latex(self, language: Language) -> str:
        function, value = (typeset(language.expression(text)) for text in (self.function, self.value))
        line = rf"\frac{{d}}{{d{typeset(variable(self.of))}}} \left[{function}\right] = {value}"
        return display([line], language.comparisons(self.where))

    def entries(self, language: Language) -> list[tuple[Expr, Expr]]:
        function, value = language.expression(self.function), language.expression(self.value)
        return (
            list(zip(function, value, strict=True))
            if isinstance(function, MatrixBase)
            else [(function, value)]
        )


@dataclass(frozen=True)
class Increasing(Statement):
    """The function increases in `of` along the interval that `where` describes.

    Hypotheses: it is continuous on the interval, and inside it, but for isolated `kinks`, has a derivative
    of the right sign. Deductions get: F(a) < F(b) for a < b in the interval.
    """

    function: str
    of: str
    where: str
    kinks: str = ""  # Where the derivative is wanted, as `x != point` or `cos(c*x) != value`.
    order: str = "<"  # Or "<=" if it need not increase strictly.
    theorem = "mean value theorem"

    def __str__(self) -> str:
        return f"{self.function} increases{' strictly' * (self.order == '<')} in {self.of}{on(self.where)}"

    def facts(self, language: Language) -> list[Fact]:
        function, of = language.expression(self.function), variable(self.of)
        interval = Fact((Comparison(function, "==", function),), language.comparisons(self.where))
        if {a, b} & (interval.symbols - {of}):
            raise ValueError(f"a and b are the names of two points of the interval: {self}")
        first, second = interval.at({of: a}), interval.at({of: b})
        rises = Comparison(first.conclusion[0].left, self.order, second.conclusion[0].left)
        return [Fact((rises,), (*first.domain, *second.domain, Comparison(a, self.order, b)))]

    def prove(self, proof: Proof) -> None:
        read = proof.language
        function, of = read.expression(self.function), variable(self.of)
        interval, kinks = read.comparisons(self.where), read.comparisons(self.kinks)
        if not all(c.op != "!=" and _is_linear(c, of) for c in interval if of in c.symbols):
            raise Gap("the domain is not plainly an interval")
        if not all(_excludes_isolated_points(kink, of) for kink in kinks):
            raise Gap("the kinks are not plainly isolated")

        def same(other: Continuous | Derivative) -> bool:
            return other.of == self.of and read.expression(other.function) == function

        continuous = proof.hypothesis(Continuous, "continuity", same)
        derivative = proof.hypothesis(Derivative, "the derivative", same)
        proof.deduce(Fact(read.comparisons(continuous.where), interval))
        inside = (*(c.strict() if of in c.symbols and _has_slope(c, of) else c for c in interval), *kinks)
        slope = Comparison(S.Zero, self.order, read.expression(derivative.value))
        proof.deduce(Fact((*read.comparisons(derivative.where), slope), inside))

    def sample(self, sampler: Sampler) -> str:
        function, of = sampler.language.expression(self.function), variable(self.of)
        domain = sampler.language.comparisons(self.where)
        points = sampler.points(Fact((Comparison(function, "==", of),), domain).symbols, domain)
        for point in points:
            near = [{**point, of: point[of] + Rational(side, 10**7)} for side in (-1, 0, 1)]
            values = [sampler.value(function, p) for p in near if sampler.inside(domain, p)]
            if not all(sampler.compare(first, self.order, second) for first, second in pairwise(values)):
                raise Failure("it does not increase", point)
        return sampler.summary(points, [function], "stepping 1e-7 aside")

    def latex(self, language: Language) -> str:
        words = "increases strictly in" if self.order == "<" else "never decreases in"
        line = (
            rf"{typeset(language.expression(self.function))} \text{{ {words} }} {typeset(variable(self.of))}"
        )
        return display([line], language.comparisons(self.where))


@dataclass(frozen=True)
class Bijection(Statement):
    """The function maps x >= 0 onto itself one to one, with a continuous, strictly increasing inverse.

    Hypotheses: it is continuous and strictly increasing, F(0) = 0, and F(x) >= x - 10 makes it unbounded.
    """

    function: str  # Of x.
    inverse: str  # Of y.
    theorem = "intermediate value theorem"

    def __str__(self) -> str:
        return f"{self.function} is an increasing bijection of x >= 0, with the inverse {self.inverse}"

    def facts(self, language: Language) -> list[Fact]:
        F, G = self._maps(language)
        return [
            Fact(
                (Comparison(G(y), ">=", S.Zero), Comparison(F(G(y)), "==", y)), (Comparison(y, ">=", S.Zero),)
            ),
            Fact((Comparison(G(F(x)), "==", x),), (Comparison(x, ">=", S.Zero),)),
            Fact((Comparison(G(a), "<", G(b)),), language.comparisons("0 <= a < b")),
        ]

    def prove(self, proof: Proof) -> None:
        read = proof.language
        F, G = self._maps(read)
        if not (
            isinstance(G(y), Named) and G(y).inverse_of and F(x) == G(y).inverse_of(x) and G(y).args == (y,)
        ):
            raise Gap(f"{self.inverse} does not name the inverse of {self.function}")

        def same(other: Continuous) -> bool:
            return read.expression(other.function) == F(variable(other.of))

        continuous = proof.hypothesis(Continuous, "continuity", same)
        half_line = (Comparison(variable(continuous.of), ">=", S.Zero),)
        proof.deduce(Fact(read.comparisons(continuous.where), half_line))
        proof.deduce(Fact((Comparison(F(a), "<", F(b)),), read.comparisons("0 <= a < b")))
        ends = Comparison(F(S.Zero), "==", S.Zero), Comparison(F(x), ">=", x - 10)
        proof.deduce(Fact(ends, read.comparisons("x >= 0")))

    def sample(self, sampler: Sampler) -> str:
        onto, one_to_one, _ = self.facts(sampler.language)
        sampler.test(one_to_one)
        return sampler.test(onto)

    def latex(self, language: Language) -> str:
        F, G = self._maps(language)
        return (
            rf"x \mapsto {typeset(F(x))} \text{{ is an increasing bijection of }} [0, \infty),"
            rf" \text{{ with the inverse }} y \mapsto {typeset(G(y))}"
        )

    def _maps(self, language: Language) -> tuple[Any, Any]:
        function, inverse = language.expression(self.function), language.expression(self.inverse)
        return lambda value: function.xreplace({x: value}), lambda value: inverse.xreplace({y: value})


def _differentiate(e: Expr, of: Symbol, proof: Proof, conditions: list[Comparison]) -> Expr:
    """The derivative of e, with what must hold for it to exist added to `conditions`."""
    if not e.has(of):
        conditions += conditions_to_exist(e)
        return S.Zero
    if e == of:
        return S.One
    if isinstance(e, Named):
        if not any(z.has(of) for z in e.args[1:]) and (known := _cited_slope(e, proof)):
            conditions += known[1]
            return known[0] * _differentiate(e.args[0], of, proof, conditions)
        if (definition := e.unfolded()) is None:
            raise Gap(f"no cited claim gives the derivative of {e}")
        return _differentiate(definition, of, proof, conditions)

    inner = [_differentiate(argument, of, proof, conditions) for argument in e.args]
    if e.is_Add:
        return e.func(*inner)
    if e.is_Mul:
        return sum(e.func(*e.args[:i], slope, *e.args[i + 1 :]) for i, slope in enumerate(inner))
    z = e.args[0]
    if isinstance(e, Pow):
        conditions += (c.strict() for c in conditions_to_exist(e) if c.left == z)
        return e.exp * z ** (e.exp - 1) * inner[0]
    if isinstance(e, Abs | sign):
        conditions.append(Comparison(z, "!=", S.Zero))
        return sign(z) * inner[0] if isinstance(e, Abs) else S.Zero
    if isinstance(e, asin | acos):
        conditions += [Comparison(-S.One, "<", z), Comparison(z, "<", S.One)]
    elif not isinstance(e, CONTINUOUS):
        raise Gap(f"no rule gives the derivative of {e}")
    return e.fdiff() * inner[0]


def _cited_slope(call: Named, proof: Proof) -> tuple[Expr, Conjunction] | None:
    """The derivative of a named function in its first argument, and where it holds, from the cited claims."""
    read = proof.language
    if call.inverse_of:
        proof.hypothesis(
            Bijection, "the inverse", lambda claim: read.expression(claim.inverse) == call.func(y)
        )
        if not (known := _cited_slope(call.inverse_of(call), proof)):
            return None
        proof.methods.append("inverse function theorem")
        inside = Comparison(call.args[0], ">", S.Zero)
        return 1 / known[0], (inside, *known[1], Comparison(known[0], "!=", S.Zero))
    for claim in (claim for claim in proof.cited.values() if isinstance(claim, Derivative)):
        for function, value in claim.entries(read):
            general = all(z.is_Symbol for z in function.args) and len({*function.args}) == len(call.args)
            if function.func == call.func and general and function.args[0] == variable(claim.of):
                slope = Fact((Comparison(function, "==", value),), read.comparisons(claim.where))
                slope = slope.at(dict(zip(function.args, call.args, strict=True)))
                return slope.conclusion[0].right, slope.domain
    return None


def _is_linear(c: Comparison, of: Symbol) -> bool:
    """Side by side, since a pole on both would cancel in their difference and still cut the domain."""
    return all(side.is_polynomial(of) and not side.diff(of).has(of) for side in (c.left, c.right))


def _has_slope(bound: Comparison, of: Symbol) -> bool:
    slope = (bound.left - bound.right).diff(of)
    return bool(slope.is_Rational and slope != 0)


def _excludes_isolated_points(kink: Comparison, of: Symbol) -> bool:
    if kink.conditions:  # It would also exclude every point at which it has no value.
        return False
    if isinstance(kink.left, cos) and not kink.right.has(of):
        kink = Comparison(kink.left.args[0], kink.op, S.Zero)
    return kink.op == "!=" and _is_linear(kink, of) and _has_slope(kink, of)
