"""A claim is plain data: a statement, the lines of its proof, and a near miss that must be rejected."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from proofs_check.logic.proof import cited_ids
from proofs_check.logic.statements import Statement
from proofs_check.verdict import Verdict


@dataclass(frozen=True)
class Claim:
    id: str
    says: str
    statement: Statement | None = None  # A claim without one only gathers the claims that it uses.
    miss: str = ""  # "old -> new": a small change to the statement that gives it the opposite verdict.
    by: Sequence[str] = ()  # The lines of a deduction. Without any, or with splits alone, the engine decides.
    degree: int = 2  # How many inequalities the deduction may multiply together.
    at: str = ""  # A point for mpmath beside the awkward ones, such as where the near miss fails.
    rests_on: Sequence[str] = ()  # Claims that give it its meaning, though its proof does not cite them.
    labels: str = ""  # The paper's LaTeX labels, between spaces.
    place: str = ""
    expected: Verdict = Verdict.PROVED
    remark: str = ""  # What kind of note on the paper's text it is.

    @property
    def uses(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*cited_ids(self.by), *self.rests_on]))


def result(id: str, place: str, says: str, *parts: Claim, labels: str = "") -> list[Claim]:
    """A result of the paper: its parts, named `id/part`, then a claim that gathers them."""
    named = [replace(part, id=f"{id}/{part.id}", place=part.place or place) for part in parts]
    return [*named, Claim(id, says, rests_on=[part.id for part in named], labels=labels, place=place)]
