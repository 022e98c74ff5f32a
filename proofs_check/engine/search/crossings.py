"""Witnesses that must solve an equation, and may have no closed form: find a change of sign."""

from itertools import pairwise

from flint import fmpq, fmpz_mat

from proofs_check.engine.core.goals import End, Goal, Range
from proofs_check.engine.core.problems import Crossing
from proofs_check.engine.core.signs import NEGATIVE, POSITIVE, ZERO
from proofs_check.engine.core.terms import Term, conditions, number, sqrt, substitute
from proofs_check.engine.search.algebra import factors
from proofs_check.engine.search.attempts import Attempt, size
from proofs_check.engine.search.facts import tidy
from proofs_check.engine.search.points import BITS, Evaluator, Point, candidates, closed_forms, middle, value
from proofs_check.engine.search.prover import Prover
from proofs_check.engine.search.scheduling import Refuted, Search, Stuck

_NARROW = fmpq(1, 10**20)


def crossing(prover: Prover, goal: Goal) -> Search[None]:
    """Raise `Refuted` with a zero of an equation among the facts, or of a claim that allows none."""
    attempt = Attempt(prover, goal, (goal,), [])
    yield from tidy(attempt)
    tidied = attempt.goal
    terms = [term for term, signs in tidied.facts if signs == ZERO]
    if not terms and 0 not in goal.claim.signs and tidied.claim.term.variables:
        field, form = yield from attempt.normal_form(tidied.claim.term)
        terms = [each for each in factors(field.factored(form)) if each.op not in ("mul", "pow")]
    choices = {x: candidates(values) for x, values in tidied.ranges.items()}
    for shift in range(6 if len(choices) > 1 else 1):
        point = {x: each[shift % len(each)] for x, each in choices.items()}
        for term in terms:
            for x in [x for x in choices if x in term.variables and not tidied.ranges[x].integer]:
                grid = sorted(
                    {value(at).mid().fmpq() if at.op != "number" else at.value for at in choices[x]}
                )
                for low, high in pairwise(grid):
                    yield 2 + size(goal) // 3
                    yield from _narrow(prover, attempt, goal, term, x, point, low, high)
    raise Stuck


def _narrow(
    prover: Prover, attempt: Attempt, goal: Goal, term: Term, x: Term, point: Point, low: fmpq, high: fmpq
) -> Search[None]:
    def sign(at: fmpq) -> frozenset[int]:
        return Evaluator(point | {x: number(at)}).signs(term)

    start = sign(low)
    if {start, sign(high)} != {POSITIVE, NEGATIVE}:
        return
    while True:
        between = Range(End(number(low), True), End(number(high), True))
        if high - low < _NARROW * max(abs(low), abs(high), _NARROW) or sign(cut := middle(between)) == ZERO:
            break
        low, high = (cut, high) if sign(cut) == start else (low, cut)
        yield 5 + len(term.nodes) // 3
    for exact in [*closed_forms(between, thorough=True), *_quadratic(low, high)]:
        yield from prover.test(goal, Evaluator(attempt.lifted(point | {x: exact}), 4 * BITS))

    near = Evaluator(attempt.lifted(point | {x: number(low)}))
    others = [each for each in (*goal.facts, *conditions(goal.claim.term)) if each.signs != ZERO]
    small = abs(near(goal.claim.term)) < 1e-10
    if all(near.signs(t) <= signs for t, signs in others) and (
        small or not near.signs(goal.claim.term) & goal.claim.signs
    ):
        if abs(Evaluator(point | {x: number(low)})(term)) < 1e-10:  # Not a pole.
            values = {y: at for y, at in near.point.items() if y is not x}
            rising = substitute(term, values) * (1 if start == NEGATIVE else -1)
            raise Refuted(values, Crossing(x, number(low), number(high), rising))


def _quadratic(low: fmpq, high: fmpq) -> list[Term]:
    """A root of a small quadratic that lies between two close numbers."""
    scale = 1 / (high - low)
    rows = [[1, 0, 0, (low**2 * scale).round()], [0, 1, 0, (low * scale).round()], [0, 0, 1, scale.round()]]
    a, b, c, _ = fmpz_mat(rows).lll().tolist()[0]
    if not a or max(abs(a), abs(b), abs(c)) > 10_000 or b * b <= 4 * a * c:
        return []
    return [(sqrt(number(b * b - 4 * a * c)) * (1 if 2 * a * low + b > 0 else -1) - b) / (2 * a)]
