"""What every kind of statement can do, and the plainest kind: comparisons that hold on a domain."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import ClassVar, Self

from proofs_check.logic.formulas import Fact, chains, display, scalars
from proofs_check.logic.language import Language
from proofs_check.logic.proof import Proof
from proofs_check.logic.sampling import Sampler


@dataclass(frozen=True)
class Statement(ABC):
    """A statement is text. Its kind says which hypotheses prove it, and how mpmath puts it to the test."""

    theorem: ClassVar[str] = ""  # The classical theorem that leads from the hypotheses to the statement.

    @abstractmethod
    def prove(self, proof: Proof) -> None:
        """Return if it is proved, and raise `Gap` if not."""

    @abstractmethod
    def sample(self, sampler: Sampler) -> str:
        """Say what held, or raise `Failure`."""

    @abstractmethod
    def latex(self, language: Language) -> str: ...

    def facts(self, language: Language) -> list[Fact]:
        """What a deduction may take from it."""
        return []

    def texts(self) -> dict[str, str]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, str)}

    def altered(self, change: str) -> Self:
        """The statement after the change "old -> new"."""
        old, new = change.split(" -> ")
        altered = replace(self, **{name: text.replace(old, new) for name, text in self.texts().items()})
        if altered == self:
            raise ValueError(f"{change!r} changes nothing in {self}")
        return altered


def on(where: str) -> str:
    return f"  where {where}" if where else ""


@dataclass(frozen=True)
class Holds(Statement):
    """The comparisons are defined and true at every point of the domain."""

    comparisons: str
    where: str = ""

    def __str__(self) -> str:
        return self.comparisons + on(self.where)

    def facts(self, language: Language) -> list[Fact]:
        return [Fact(language.comparisons(self.comparisons), language.comparisons(self.where))]

    def prove(self, proof: Proof) -> None:
        (fact,) = self.facts(proof.language)
        proof.establish(fact)
        proof.as_written([self.comparisons], fact.domain)

    def sample(self, sampler: Sampler) -> str:
        (fact,) = self.facts(sampler.language)
        return sampler.test(Fact(scalars(fact.conclusion), fact.domain))

    def latex(self, language: Language) -> str:
        (fact,) = self.facts(language)
        return display(chains(fact.conclusion), fact.domain)
