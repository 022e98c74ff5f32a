"""One claim on trial: its proof, the mpmath check, and the same two for its near miss."""

from collections.abc import Mapping
from dataclasses import dataclass

from proofs_check.claims import Claim
from proofs_check.logic.proof import Gap, Proof, cited_ids
from proofs_check.logic.sampling import Failure, NoPoint, Sampler
from proofs_check.logic.statements import Statement
from proofs_check.paper.functions import LANGUAGE
from proofs_check.paper.points import AWKWARD
from proofs_check.paper.simulation import simulation
from proofs_check.results import Result
from proofs_check.verdict import Verdict


@dataclass(frozen=True)
class Finding:
    """What the two routes make of one statement."""

    verdict: Verdict
    method: str
    proof: str
    check: str
    failed: bool  # Whether mpmath saw it fail.


def judge(claim: Claim, claims: Mapping[str, Claim], digits: int) -> Result:
    """The verdict on a claim, granted the claims that it uses."""
    verdict, method, evidence, formula = Verdict.PROVED, "all of its parts", [], ""
    if claim.statement is not None:
        found = _examine(claim.statement, claim, claims, digits)
        verdict, method, formula = found.verdict, found.method, claim.statement.latex(LANGUAGE)
        evidence = [f"Proof: {found.proof}", f"mpmath: {found.check}"]
        if claim.miss and verdict in (Verdict.PROVED, Verdict.CHECKED, Verdict.REFUTED):
            miss = _examine(claim.statement.altered(claim.miss), claim, claims, digits)
            if verdict == Verdict.REFUTED:
                evidence.append(f"Near miss ({claim.miss}): {miss.verdict}")
            elif miss.verdict == Verdict.REFUTED or (miss.failed and miss.method == "none"):
                evidence.append(f"Near miss ({claim.miss}): rejected; mpmath: {miss.check}")
            else:
                verdict = Verdict.UNDECIDED
                evidence.append(f"Near miss ({claim.miss}): NOT rejected; {miss.proof}; {miss.check}")
    return Result(
        id=claim.id,
        place=claim.place,
        labels=tuple(claim.labels.split()),
        statement=claim.says,
        formula=formula,
        verdict=verdict,
        expected=claim.expected,
        method=method,
        evidence=tuple(evidence),
        uses=claim.uses,
        remark=claim.remark,
        text=str(claim.statement or ""),
    )


def _examine(statement: Statement, claim: Claim, claims: Mapping[str, Claim], digits: int) -> Finding:
    cited = {name: claims[name].statement for name in cited_ids(claim.by)}
    proof = Proof(LANGUAGE, claim.by, {name: s for name, s in cited.items() if s is not None}, claim.degree)
    try:
        statement.prove(proof)
        methods = dict.fromkeys(filter(None, [statement.theorem, *proof.methods]))
        verdict, method = Verdict.PROVED, ", ".join(methods)
        said = "; ".join(dict.fromkeys(proof.evidence)) or method
    except ValueError as error:
        verdict, method, said = Verdict.UNDECIDED, "none", str(error)
    except Gap as gap:
        # A false hypothesis of a theorem does not make its conclusion false.
        verdict = Verdict.UNDECIDED if statement.theorem else gap.verdict
        method, said = "none" if verdict == Verdict.UNDECIDED else "certified witness", str(gap)

    try:
        check = statement.sample(Sampler(LANGUAGE, digits, simulation, AWKWARD, claim.at))
    except NoPoint as nothing:
        # The engine shows that a domain has a point. A deduction holds on an empty one too.
        verdict = Verdict.UNDECIDED if "deduction" in method else verdict
        return Finding(verdict, method, said, str(nothing), failed=False)
    except Failure as failure:
        if verdict == Verdict.PROVED:
            verdict, said = Verdict.UNDECIDED, f"{said}; but the two routes disagree"
        return Finding(verdict, method, said, str(failure), failed=True)
    if verdict == Verdict.UNDECIDED:
        verdict, method = Verdict.CHECKED, "mpmath"
    return Finding(verdict, method, said, check, failed=False)
