"""Proving a goal: try the enclosure, tidy the facts, test sample points, and then let the tactics race."""

from typing import Any

from proofs_check.engine.core import rules
from proofs_check.engine.core.goals import Goal
from proofs_check.engine.core.rules import MAX_BITS, Step
from proofs_check.engine.core.signs import ANY, NEGATIVE, POSITIVE, ZERO
from proofs_check.engine.core.terms import Inapplicable, Relation, Term, conditions
from proofs_check.engine.search import algebra, analysis, facts
from proofs_check.engine.search.attempts import Attempt, Tactic, size
from proofs_check.engine.search.points import BITS, Evaluator, Point, active, samples
from proofs_check.engine.search.scheduling import Found, Refuted, Runner, Search, Stuck, attempted, race
from proofs_check.engine.search.subdivision import subdividing

_DEEPEST, _SAMPLES, _CONSTANT_WORK = 24, 24, 20_000

# Each tactic with its delay and weight, for an inequality and for an identity. See `Runner`.
_TACTICS: dict[Tactic, tuple[tuple[int, int], tuple[int, int] | None]] = {
    facts.recalling: ((0, 1), (0, 1)),
    algebra.vanishing: ((0, 1), None),
    algebra.by_factors: ((0, 1), (0, 1)),
    algebra.normalising: ((100, 1), (0, 1)),
    facts.one_sign: ((0, 2), (2000, 2)),
    facts.contradicting: ((50, 2), (500, 2)),
    facts.shifting: ((50, 1), (2000, 4)),
    facts.dividing: ((200, 3), (300, 1)),
    analysis.by_period: ((50, 1), (3000, 3)),
    algebra.squaring: ((50, 2), (500, 1)),
    algebra.by_summands: ((50, 3), None),
    algebra.by_cases: ((600, 4), (600, 2)),
    algebra.by_the_other_factor: ((300, 3), None),
    algebra.completing_the_square: ((100, 2), None),
    algebra.exponentiating: ((300, 2), (500, 1)),
    analysis.at_contact: ((200, 2), None),
    analysis.by_slope: ((600, 4), (2000, 3)),
    algebra.isolating: ((800, 4), None),
    algebra.taking_logarithms: ((800, 4), (2000, 3)),
    algebra.taking_sines: ((4000, 8), (500, 1)),
    analysis.from_inside: (None, (3000, 4)),
    analysis.blowing_up: ((1500, 3), None),
    facts.naming: ((1500, 6), (3000, 6)),
    subdividing: ((0, 1), (5000, 8)),
}


def _key(goal: Goal) -> tuple[Any, ...]:
    return (goal.claim, goal.facts, *((x, goal.ranges[x]) for x in active(goal)))


class Prover:
    """One prover serves one statement, so its memory never changes what a later budget can reach."""

    def __init__(self) -> None:
        self.proofs: dict[tuple[Any, ...], list[Step]] = {}
        self.normal_terms: set[Term] = set()
        self.hardest: Goal | None = None  # The last box of the subdivision nearest to the statement.
        self._hardest_level = _DEEPEST

    def forget_hardest(self) -> None:
        self.hardest, self._hardest_level = None, _DEEPEST

    def note_depth(self, attempt: Attempt, box: Goal, depth: int) -> None:
        if len(attempt.above) <= self._hardest_level and depth >= 0:
            self.hardest, self._hardest_level = box, len(attempt.above)

    def prove(self, goal: Goal, above: tuple[Goal, ...] = (), subdivide: bool = True) -> Search[list[Step]]:
        """The steps that close a goal. `above` holds the goals that are waiting for it."""
        yield 3 + size(goal) // 2
        if _closes(goal, 64):
            return [(rules.ball, 64)]
        key = (*_key(goal), len(goal.ranges))
        if key not in self.proofs:
            if len(above) >= _DEEPEST or any(goal == each for each in above):
                raise Stuck
            attempt = Attempt(self, goal, (*above, goal), [])
            self.proofs[key] = yield from self.hinted(self._finish(attempt, subdivide), goal, attempt)
        return self.proofs[key]

    def _finish(self, attempt: Attempt, subdivide: bool) -> Search[list[Step]]:
        term, signs = attempt.goal.claim
        if not term.variables and Evaluator({}).signs(term) & signs:
            facts.forget(attempt, *(fact.term for fact in attempt.goal.facts[: None if signs else 0]))
        yield from facts.tidy(attempt)
        goal = attempt.goal
        if attempt.steps and _closes(goal, 64):
            return [*attempt.steps, (rules.ball, 64)]
        survey = yield from self._survey(goal)
        identity = goal.claim.signs == ZERO
        runners = [
            Runner(self._following(tactic, Attempt(self, goal, attempt.above, survey)), *share)
            for tactic, shares in _TACTICS.items()
            if (share := shares[identity]) and (subdivide or tactic is not subdividing)
        ]
        if not goal.claim.term.variables:
            runners.append(Runner(self._refining(goal, attempt.above), 300 if identity else 0))
        return attempt.steps + (yield from race(runners))

    def _following(self, tactic: Tactic, attempt: Attempt) -> Search[list[Step]]:
        def search() -> Search[list[Step]]:
            yield from tactic(attempt)
            yield from attempt.settle(len(attempt.open))
            return attempt.steps

        return self.hinted(search(), attempt.goal, attempt)

    def _refining(self, goal: Goal, above: tuple[Goal, ...]) -> Search[list[Step]]:
        """A constant: raise the precision, and on the way see whether it is exactly zero."""
        term, signs = goal.claim
        for bits in (256, 1024, 4096, MAX_BITS):
            yield len(term.nodes) * (1 + bits // 400 + (bits // 3000) ** 2)
            if _closes(goal, bits):
                return [(rules.ball, bits)]
            at = Evaluator(next(samples(goal)), bits)
            yield from self.test(goal, at, exactly=False)
            if bits == 1024 and not goal.facts and 0 not in signs and at.signs(term) == ANY:
                if (yield from attempted(self.prove(goal.asking(term, ZERO), above), _CONSTANT_WORK)):
                    raise Refuted(dict(at.point))
        raise Stuck

    def _survey(self, goal: Goal) -> Search[list[Evaluator]]:
        """Test the samples, and return those at which the facts seem to hold."""
        inside, exact, cost = [], 3, 2 + size(goal) // 8
        for count, point in enumerate(samples(goal)):
            at = Evaluator(point)
            yield cost
            if all(at.signs(term) & signs for term, signs in goal.facts):
                exact -= yield from self.test(goal, at, exactly=exact > 0 and bool(active(goal)))
                if all(at.signs(term) <= signs for term, signs in goal.facts):
                    inside.append(at)
            if len(inside) >= (4 if goal.claim.signs == ZERO and not _kinked(goal) else _SAMPLES):
                break
            if count >= 4 * _SAMPLES and (goal.claim.term.variables or count >= 16 * _SAMPLES):
                break
        return inside

    def test(self, goal: Goal, at: Evaluator, exactly: bool = True) -> Search[bool]:
        """Raise `Refuted` if the goal fails at a point of its ranges. Return whether that took exact work."""
        claim = goal.claim
        value = at(claim.term)
        if value.is_finite() and (
            at.signs(claim.term) <= claim.signs or (0 in claim.signs and value.contains(0))
        ):
            return False
        needed = [*goal.facts, *([] if value.is_finite() else conditions(claim.term)), claim.negated()]
        if not all(at.signs(term) & signs for term, signs in needed):
            return False
        doubtful = [each for each in needed if not at.signs(each.term) <= each.signs]
        if doubtful and not (exactly and (yield from self._hold(doubtful, dict(at.point)))):
            return exactly
        raise Refuted(dict(at.point))

    def _hold(self, relations: list[Relation], point: Point) -> Search[bool]:
        for relation in relations:
            goal = Goal({}, (), relation.substituted(point))
            if not (yield from attempted(self.prove(goal), _CONSTANT_WORK)):
                return False
        return True

    def hinted(self, search: Search[Found], goal: Goal, attempt: Attempt | None = None) -> Search[Found]:
        """Run a search for the goal. If one of its subgoals is refuted, see whether the goal is too."""
        try:
            return (yield from search)
        except Inapplicable:
            raise Stuck from None
        except Refuted as hint:
            point = attempt.lifted(hint.point) if attempt else hint.point
        point = {x: point[x] for x in goal.ranges}
        if not active(goal) and not goal.facts and Evaluator({}).signs(goal.claim.term) == ANY:
            raise Refuted(point) if attempt and not attempt.steps and not attempt.changes else Stuck
        inside = [bound for x in active(goal) for bound in goal.ranges[x].bounds(x)]
        if all(
            point[x].op == "number" and point[x].value.q == 1 for x in active(goal) if goal.ranges[x].integer
        ):
            for bits in (BITS, 32 * BITS):
                yield 3 + size(goal) * bits // 500
                at = Evaluator(point, bits)
                if at.signs(goal.claim.term) in (POSITIVE, NEGATIVE):
                    break
            yield from self.test(Goal(goal.ranges, (*inside, *goal.facts), goal.claim), at)
        raise Stuck


def _kinked(goal: Goal) -> bool:
    return any(part.op in ("abs", "sign", "root", "asin", "acos", "atan") for part in goal.claim.term.nodes)


def _closes(goal: Goal, bits: int) -> bool:
    try:
        rules.ball(goal, bits)
    except Inapplicable:
        return False
    return True
