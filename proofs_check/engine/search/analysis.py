"""Tactics from calculus: the mean value theorem, periods, and the places where two sides touch."""

from functools import reduce
from itertools import combinations, permutations

from flint import fmpq

from proofs_check.engine.core import rules
from proofs_check.engine.core.goals import End, Goal
from proofs_check.engine.core.signs import NONNEGATIVE, NONZERO, ZERO
from proofs_check.engine.core.terms import NIL, ONE, PI, Relation, Term, derivative, number, substitute
from proofs_check.engine.search.attempts import Attempt
from proofs_check.engine.search.facts import forget
from proofs_check.engine.search.points import (
    Evaluator,
    active,
    candidates,
    closed_forms,
    generic,
    landmarks,
    limits,
    linear,
    seems_zero,
    strictly_inside,
    value,
)
from proofs_check.engine.search.scheduling import Runner, Search, Stuck, race

_LARGEST_DIFFERENTIATED = 400


def by_slope(attempt: Attempt) -> Search[None]:
    """From the sign at an end, and that of the derivative. An end at which the sides touch comes first."""
    goal = attempt.goal
    term, signs = goal.claim
    if signs == NONZERO or len(term.nodes) > _LARGEST_DIFFERENTIATED:
        raise Stuck

    def following(*arguments: object) -> Search[None]:
        branch = Attempt(attempt.prover, goal, attempt.above, attempt.survey)
        yield from branch.settle(branch.apply(rules.slope, *arguments))
        attempt.steps += branch.steps
        attempt.open.pop()

    runners = []
    for x in [x for x in goal.ranges if x in term.variables]:
        slope = derivative(term, x)
        yield len(slope.nodes) * (2 + len(attempt.survey) // 6)
        for side in (-1, 1):
            end = goal.ranges[x].end(side)
            if not end or not attempt.seen(slope * -side) <= signs | ZERO:
                continue
            at_end = generic(goal) | {x: end.at}
            touches = seems_zero(term, at_end)
            if touches or Evaluator(at_end).signs(term) <= signs:
                weak = signs | ZERO
                search = following(x, side, *((weak, signs) if touches and not end.closed else (signs, weak)))
                runners.append(
                    Runner(attempt.prover.hinted(search, goal), *((0, 1) if touches else (300, 3)))
                )
    yield from race(runners)


def from_inside(attempt: Attempt) -> Search[None]:
    """An identity on a range whose ends are of no use: start from a simple point inside it."""
    goal = attempt.goal
    term, signs = goal.claim
    if signs != ZERO or not any(part.op in ("asin", "acos", "atan", "log") for part in term.nodes):
        raise Stuck
    for x in [x for x in goal.ranges if x in term.variables]:
        values = goal.ranges[x]
        ends = [end.at for end in (values.low, values.high) if end]
        if not any(Evaluator(generic(goal) | {x: at})(term).is_finite() for at in ends):
            yield from attempt.step(rules.split, x, candidates(values)[0])
            return
    raise Stuck


def at_contact(attempt: Attempt) -> Search[None]:
    """Cut along a line on which the sides touch: a value of one variable, or a diagonal."""
    goal = attempt.goal
    term, signs = goal.claim
    variables = [x for x in goal.ranges if x in term.variables]
    if signs == ZERO or len(variables) < 2:
        raise Stuck
    anywhere = generic(goal)
    for x in variables:
        values = goal.ranges[x]
        for at in dict.fromkeys([NIL, ONE, *landmarks(goal, x), *closed_forms(values, thorough=False)]):
            yield 5 + len(term.nodes) // 3
            if strictly_inside(values, value(at)) and seems_zero(term, anywhere | {x: at}):
                yield from attempt.step(rules.split, x, at)
                return
    for x, y in combinations(variables, 2):
        yield 5 + len(term.nodes) // 3
        if attempt.seen(x - y) >= NONZERO and seems_zero(term, anywhere | {x: anywhere[y]}):
            yield from attempt.step(rules.cases, Relation(x - y, NONNEGATIVE))
            return
    raise Stuck


def blowing_up(attempt: Attempt) -> Search[None]:
    """Where the sides touch in the corner x = y = 0, write the smaller variable as a fraction of the larger."""
    goal = attempt.goal
    term = goal.claim.term
    corner = {}
    for x in [x for x in goal.ranges if x in term.variables]:
        values = goal.ranges[x]
        if strictly_inside(values, fmpq(0)) or End(NIL, True) in (values.low, values.high):
            corner[x] = 0
        elif End(NIL, False) in (values.low, values.high):
            corner[x] = 1 if values.low == End(NIL, False) else -1
    if len(corner) != 2 or goal.claim.signs == ZERO or goal.facts:
        raise Stuck
    if not seems_zero(term, generic(goal) | dict.fromkeys(corner, NIL)):
        raise Stuck
    for x in [x for x, side in corner.items() if not side][:1]:
        yield from attempt.step(rules.split, x, NIL)
        return
    x, y = corner
    attempt.apply(rules.cases, Relation(x * corner[x] - y * corner[y], NONNEGATIVE))
    for small, large in permutations(corner):
        u, size = attempt.fresh(), large * (corner[small] * corner[large])
        yield from attempt.step(rules.let, u, small / size)
        yield from attempt.step(rules.bound, u, -1, NIL, False)
        yield from attempt.step(rules.bound, u, 1, ONE, True)
        yield from attempt.step(rules.replace, small, size * u)
        forget(attempt, *(fact.term for fact in attempt.goal.facts))
        attempt.changes[:] = [(small, size * u)]
        yield from attempt.settle(1)


def by_period(attempt: Attempt) -> Search[None]:
    """Write a variable that runs over many periods as a whole number of them and a rest."""
    goal = attempt.goal
    for x in active(goal):
        waves = _waves(goal, x)
        length = (yield from _period(attempt, x, waves)) if waves else None
        if length is None:
            continue
        turns = [end and (end / value(length)).mid().fmpq() for end in limits(goal.ranges[x])]
        low, high = turns
        if low is None or high is None or high - low > 4 or (goal.ranges[x].integer and high - low > 1):
            yield from _reduce(attempt, x, length, list(waves), low, high)
            return
    raise Stuck


def _waves(goal: Goal, x: Term) -> dict[Term, Term]:
    """Each sine and cosine whose angle is linear in x, with its frequency."""
    parts = [part for relation in (goal.claim, *goal.facts) for part in relation.term.nodes]
    waves = [part for part in parts if part.op in ("sin", "cos") and x in part.variables]
    return {wave: line[0] for wave in waves if (line := linear(wave.args[0], x))}


def _period(attempt: Attempt, x: Term, waves: dict[Term, Term]) -> Search[Term | None]:
    first, ratios = next(iter(waves.values())), []
    for frequency in waves.values():
        field, form = yield from attempt.normal_form(frequency / first)
        ratios.append(field.term(form))
    if any(ratio.op != "number" for ratio in ratios):
        return None
    lowest = reduce(fmpq.gcd, (ratio.value for ratio in ratios), fmpq(0))
    field, form = yield from attempt.normal_form(PI * (2 if value(first) > 0 else -2) / first / lowest)
    length = field.term(form)
    return number(length.value.p) if length.op == "number" and attempt.goal.ranges[x].integer else length


def _reduce(
    attempt: Attempt, x: Term, length: Term, waves: list[Term], low: fmpq | None, high: fmpq | None
) -> Search[None]:
    n = attempt.fresh()
    shift = {x: length * n + x}
    bounds = [substitute(each.term, shift) for each in attempt.goal.ranges[x].bounds(x)]
    yield from attempt.step(rules.period, x, length, n)
    for wave in waves:
        yield from attempt.step(rules.replace, substitute(wave, shift), wave)
    goal, slack = attempt.goal, fmpq(1, 1000)
    if not any(n in each.term.variables for each in (goal.claim, *goal.facts) if each.term not in bounds):
        forget(attempt, *bounds)
        whole = (
            (low + slack).ceil() if low is not None else (high - slack).floor() - 1 if high is not None else 0
        )
        attempt.changes.append((x, length * whole + x))
        return
    attempt.changes.append((x, shift[x]))
    # The periods that an end cuts into are taken singly, so that the ends leave no facts behind for the rest.
    if low is not None:
        for k in range(int((low - slack).floor()), int((low + slack).floor()) + 1):
            yield from attempt.step(rules.split, n, number(k))
    if high is not None:
        for k in range(int((high - slack).floor()), int((high + slack).floor()) + 1):
            yield from attempt.step(rules.split, n, number(k))
