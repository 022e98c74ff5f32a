"""Expansions, each with an explicit remainder, and the limits that follow from them."""

from dataclasses import dataclass
from typing import Any

from sympy import Abs, Expr, Rational, S, Symbol, oo

from proofs_check.logic.formulas import Comparison, Conjunction, Fact, chains, display, typeset
from proofs_check.logic.language import Language, variable
from proofs_check.logic.proof import Gap, Proof
from proofs_check.logic.sampling import Failure, Point, Sampler
from proofs_check.logic.statements import Statement, on

_LATEX = {"0+": "0^+", "0-": "0^-", "0": "0", "oo": r"\infty"}


@dataclass(frozen=True)
class Expansion(Statement):
    """function = leading + O(x^order) as x tends to 0+, 0-, 0 or oo.

    What is proved is sharper: the remainder is at most `bound` |x|^order, from the limit out to `reach`.
    """

    function: str
    leading: str
    order: str
    limit: str  # Such as "x to 0+".
    bound: str = "1"
    reach: str = "1"
    where: str = ""  # The domain of the other variables.

    def __str__(self) -> str:
        name = self.limit.split()[0]
        return (
            f"{self.function} == {self.leading} + O({name}**({self.order})) as {self.limit}{on(self.where)}"
        )

    def facts(self, language: Language) -> list[Fact]:
        function, leading, order, bound, reach = self._parts(language)
        x, toward = _approach(self.limit)
        size = {"0": Abs(x), "0-": -x}.get(toward, x)
        near = {
            "0+": [(S.Zero, "<", x), (x, "<=", reach)],
            "0-": [(-reach, "<=", x), (x, "<", S.Zero)],
            "0": [(-reach, "<=", x), (x, "<=", reach)],
            "oo": [(x, ">=", reach)],
        }[toward]
        remainder, most = function - leading, bound * size**order
        conclusion = Comparison(-most, "<=", remainder), Comparison(remainder, "<=", most)
        return [Fact(conclusion, (*language.comparisons(self.where), *(Comparison(*c) for c in near)))]

    def prove(self, proof: Proof) -> None:
        *_, order, bound, reach = self._parts(proof.language)
        x, where = _approach(self.limit)[0], proof.language.comparisons(self.where)
        if not order.is_Rational or bound.has(x) or reach.has(x) or x in Fact((), where).symbols:
            raise Gap(f"the order, the bound and the reach must not depend on {x}")
        proof.side_condition(Fact((Comparison(reach, ">", S.Zero),), where))
        (fact,) = self.facts(proof.language)
        proof.establish(fact)
        proof.as_written([self.function, self.leading], fact.domain)

    def sample(self, sampler: Sampler) -> str:
        function, leading, order, _, _ = self._parts(sampler.language)
        (fact,) = self.facts(sampler.language)
        orders = []
        for near, nearer in _approaches(sampler, self.limit, fact.symbols, self.where):
            sampler.require(fact.conclusion, nearer)
            first, second = (abs(sampler.value(function - leading, point)) for point in (near, nearer))
            orders.append(float(sampler.mp.log10(first / second)) * (-1 if self.limit.endswith("oo") else 1))
        worst = max(orders) if self.limit.endswith("oo") else min(orders)
        # A remainder that oscillates on the way out shows its order only through the bound.
        if not self.limit.endswith("oo") and worst < order - 0.01:
            raise Failure(f"the remainder has the order {worst:.3f}", {})
        return f"{sampler.test(fact)}; the remainder's measured order is {worst:.3f}"

    def latex(self, language: Language) -> str:
        function, leading, order, _, _ = self._parts(language)
        x, toward = _approach(self.limit)
        (fact,) = self.facts(language)
        expansion = rf"{typeset(function)} = {typeset(leading)} + O\left({typeset(x**order)}\right)"
        remainder = rf"|\text{{remainder}}| \leq {typeset(fact.conclusion[1].right)}"
        domain = r",\quad ".join(chains(fact.domain))
        lines = [rf"{expansion} \quad \text{{as }} {typeset(x)} \to {_LATEX[toward]}"]
        return display([*lines, rf"{remainder} \qquad \text{{where }} {domain}"], ())

    def _parts(self, language: Language) -> list[Any]:
        return [
            language.expression(t) for t in (self.function, self.leading, self.order, self.bound, self.reach)
        ]


@dataclass(frozen=True)
class Limit(Statement):
    """The function tends to a number, or to oo. Hypothesis: an expansion of it with one leading power."""

    function: str
    value: str
    limit: str
    theorem = "squeeze theorem"

    def __str__(self) -> str:
        return f"{self.function} tends to {self.value} as {self.limit}"

    def prove(self, proof: Proof) -> None:
        read = proof.language
        function, value = read.expression(self.function), read.expression(self.value)
        x, toward = _approach(self.limit)

        def same(claim: Expansion) -> bool:
            return (read.expression(claim.function), claim.limit, claim.where) == (function, self.limit, "")

        expansion = proof.hypothesis(Expansion, "the expansion", same)
        coefficient, power = read.expression(expansion.leading).as_coeff_exponent(x)
        decay = {"0+": 1, "oo": -1}[toward]
        if coefficient.has(x) or decay * (read.expression(expansion.order) - power) <= 0 or decay * power > 0:
            raise Gap("the expansion has no leading power that outweighs its remainder")
        if (power == 0) == (value is oo):
            raise Gap(f"the leading term is {expansion.leading}")
        needed = Comparison(coefficient, ">", S.Zero) if value is oo else Comparison(coefficient, "==", value)
        proof.side_condition(Fact((needed,)))

    def sample(self, sampler: Sampler) -> str:
        function, value = (sampler.language.expression(text) for text in (self.function, self.value))
        ((_, point),) = _approaches(sampler, self.limit, function.free_symbols, "")
        reached, scale = sampler.value(function, point), 10 ** (_depth(sampler) / 8)
        if not (reached > scale if value is oo else abs(reached - sampler.value(value, {})) < 1 / scale**2):
            raise Failure(f"it is {sampler.mp.nstr(reached, 6)}", point)
        ((x, place),) = point.items()
        return f"is {sampler.mp.nstr(reached, 15)} at {x} = {place.n(1)}, by integrating the dynamics"

    def latex(self, language: Language) -> str:
        x, toward = _approach(self.limit)
        function, value = (typeset(language.expression(text)) for text in (self.function, self.value))
        return rf"\lim_{{{typeset(x)} \to {_LATEX[toward]}}} {function} = {value}"


def _approach(limit: str) -> tuple[Symbol, str]:
    name, _, toward = limit.split()
    return variable(name), toward


def _depth(sampler: Sampler) -> int:
    """How many decades to go toward a limit. It follows the precision."""
    return 6 + sampler.digits // 8


def _approaches(sampler: Sampler, limit: str, symbols: set[Symbol], where: str) -> list[tuple[Point, Point]]:
    """Pairs of points, the second ten times nearer to the limit."""
    x, toward = _approach(limit)
    domain: Conjunction = sampler.language.comparisons(where)
    factor: Expr = S(10) if toward == "oo" else Rational(1, 10)
    sides = {"0": (1, -1), "0-": (-1,)}.get(toward, (1,))
    return [
        ({**point, x: side * factor ** _depth(sampler)}, {**point, x: side * factor ** (_depth(sampler) + 1)})
        for point in sampler.points(symbols - {x}, domain)
        for side in sides
    ]
