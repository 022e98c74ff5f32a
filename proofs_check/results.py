"""What a run found out about each claim, as plain data for tables, reports and JSON."""

from dataclasses import dataclass

from proofs_check.verdict import Verdict


@dataclass(frozen=True)
class Result:
    """The verdict on one claim, with its evidence."""

    id: str
    place: str  # Where the paper states it, such as "Lemma 2" or "Section 7.4".
    labels: tuple[str, ...]  # The LaTeX labels of the paper that it covers.
    statement: str  # In words, as plain text.
    formula: str  # In LaTeX, with its domain. Empty for a claim that only gathers its parts.
    verdict: Verdict
    expected: Verdict
    method: str  # Such as "ball arithmetic" or "mean value theorem".
    evidence: tuple[str, ...]  # Lines of plain text.
    uses: tuple[str, ...]  # The ids of the claims that it rests on directly.
    remark: str = ""  # For a note on the paper's text: "slip", "rounding" or "missing condition".

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected
