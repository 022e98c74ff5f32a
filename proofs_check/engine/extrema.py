"""Proved bounds on a constant, or on the largest or least value of an expression.

A climb proposes the digits. The bound that is attained is then shown by a witness, and the other by a proof.
"""

from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from itertools import product
from typing import Any

import sympy
from flint import arb, ctx, fmpq

from proofs_check.engine.core.goals import Goal
from proofs_check.engine.core.problems import FALSE, Problem, Witness
from proofs_check.engine.core.signs import ANY, ZERO
from proofs_check.engine.core.terms import Term, number, substitute
from proofs_check.engine.decisions import DEFAULT_BUDGET, Investigation, Undecided, checked_budget, concluded
from proofs_check.engine.display import shown
from proofs_check.engine.outcomes import Enclosure, Outcome
from proofs_check.engine.search.attempts import Attempt
from proofs_check.engine.search.facts import tidy
from proofs_check.engine.search.points import Evaluator, Point, active, decimal_near, samples, value
from proofs_check.engine.search.prover import Prover
from proofs_check.engine.search.scheduling import Budget, Search, Stuck
from proofs_check.engine.writing import Writer
from proofs_check.verdict import Verdict
from synthesis.errors import InputError, SolverError
from synthesis.precision import ARB_LOCK

MAX_DIGITS, MAX_EXTREMUM_DIGITS = 5000, 200
_ROUNDS, _HUGE = 40, 10**1000


def enclose(
    expression: Any,
    where: Any = sympy.true,
    *,
    extremum: str | None = None,
    digits: int = 15,
    budget: int = DEFAULT_BUDGET,
) -> Enclosure:
    """Bounds on a constant, or on the supremum ("max") or infimum ("min") of an expression on a domain."""
    writer = Writer()
    subject, domain = writer.expression(expression), writer.domain(where)
    return bounds(lambda statement: Problem(statement, domain, {}), subject, extremum, digits, budget)


def bounds(
    pose: Callable[[str], Problem], subject: str, extremum: str | None, digits: int, budget: int
) -> Enclosure:
    """`pose` makes the problem of a statement on the domain."""
    if extremum not in (None, "max", "min"):
        raise InputError('the extremum must be "max" or "min"')
    most = MAX_EXTREMUM_DIGITS if extremum else MAX_DIGITS
    if type(digits) is not int or not 1 <= digits <= most:
        raise InputError(f"the digits must be a whole number from 1 to {most:,}")
    problem = pose(f"defined({subject})")
    term, work = problem.claims[0].term, checked_budget(budget)
    if term.variables and not extremum and all(fact.signs != ZERO for fact in problem.facts):
        raise InputError(f"{subject[:60]} is not a constant: ask for its maximum or its minimum")
    try:
        with ARB_LOCK:
            lower, upper, at = _Bounding(pose, subject, problem, digits, work).bounds(extremum)
    except (Undecided, Stuck) as reason:
        raise SolverError(
            f"could not enclose {subject[:60]}: {reason if reason.args else 'the budget ran out'}"
        ) from None
    title = f"{extremum} of {subject}" if extremum else subject
    return Enclosure(title + (f" where {problem.where}" if problem.where else ""), lower, upper, at)


class _Bounding:
    def __init__(
        self, pose: Callable[[str], Problem], subject: str, problem: Problem, digits: int, budget: Budget
    ) -> None:
        self.pose, self.subject, self.problem, self.digits, self.budget = (
            pose,
            subject,
            problem,
            digits,
            budget,
        )
        self.term, self.bits, self.prover = problem.claims[0].term, 4 * digits + 128, Prover()

    def bounds(self, extremum: str | None) -> tuple[Decimal, Decimal, dict[str, Any]]:
        side = -1 if extremum == "min" else 1
        outcome, start = self._settle(self.problem)
        if not outcome:
            place = "".join(f" at {x} = {shown(at)}" for x, at in (outcome.counterexample or {}).items())
            raise InputError(f"cannot enclose {self.subject[:60]}{place}: {outcome.detail}")
        for count in range(_ROUNDS):
            start = self._narrowed(start)
            if extremum and not start.crossing:
                start = Witness(self.budget.run(self._climb(dict(start.values), side)))
            lower, upper = self._rounded(start)
            wanted = [f"{self.subject} >= {lower:e}"] * (extremum != "max")
            wanted += [f"{self.subject} <= {upper:e}"] * (extremum != "min")
            try:
                outcome, beyond = self._settle(self.pose(" and ".join(wanted)))
            except Undecided:
                if count < 2:
                    raise
                break
            if outcome:
                return lower, upper, self._attained(start, f"< {lower:e}" if side > 0 else f"> {upper:e}")
            if not extremum:
                raise InputError(f"{self.subject[:60]} is not constant: ask for its maximum or its minimum")
            start = beyond
        raise Undecided("it passes every bound tried, and may be unbounded")

    def _attained(self, witness: Witness, short_of: str) -> dict[str, Any]:
        """Have the core confirm that the expression does not fall short of its inner bound at a point."""
        problem = self.pose(f"{self.subject} {short_of}")
        steps = Investigation(problem, self.budget, self.prover).steps(Verdict.REFUTED, witness)
        point = concluded(problem, Verdict.REFUTED, witness, steps).counterexample or {}
        return {x: at.start if isinstance(at, sympy.Interval) else at for x, at in point.items()}

    def _settle(self, problem: Problem) -> tuple[Outcome, Witness]:
        verdict, witness, steps = Investigation(problem, self.budget, self.prover).conclusion()
        return concluded(problem, verdict, witness, steps), witness

    def _narrowed(self, witness: Witness) -> Witness:
        """A root is narrowed until it fixes the digits asked for."""
        if not (root := witness.crossing):
            return witness
        low, high = root.low.value, root.high.value
        for _ in range(self.bits - 64):
            half = (low + high) / 2
            low, high = (
                (half, high)
                if Evaluator({root.x: number(half)}, 2 * self.bits)(root.term) < 0
                else (low, half)
            )
        return Witness(witness.values, replace(root, low=number(low), high=number(high)))

    def _rounded(self, witness: Witness) -> tuple[Decimal, Decimal]:
        """Round the value at a point outward, with a margin: a bound that is touched is hard to prove."""
        root = witness.crossing
        point = dict(witness.values) | ({root.x: root.low} if root else {})
        if self.term.op == "number":
            low = high = self.term.value
        else:
            for bits in (self.bits, 2 * self.bits + 1024, 30_000):
                if (ball := Evaluator(point, bits)(self.term)).rel_accuracy_bits() > 3.4 * self.digits + 30:
                    break
            if not abs(ball) < _HUGE:
                raise Undecided("it is larger than 1e1000, and may be unbounded")
            tiny = ball.contains(0) or abs(ball) < fmpq(
                1, 10 ** (1000 if not self.term.variables else 3 * self.digits + 30)
            )
            if tiny:
                return Decimal(f"-1e-{self.digits}"), Decimal(f"1e-{self.digits}")
            centre = ball.mid().fmpq()
            margin = abs(centre) / 10 ** (self.digits + 4)
            low, high = centre - margin, centre + margin
        lower, upper = (
            Context(self.digits, rounding).divide(int(q.p), int(q.q))
            for q, rounding in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
        )
        return lower, upper

    def _climb(self, start: Point, side: int) -> Search[Point]:
        """A compass search from the best sample, among points that are surely in the domain."""
        attempt = Attempt(self.prover, self.problem.goal(FALSE), (), [])
        yield from tidy(attempt)
        term = self.term
        for x, replacement in attempt.changes:
            term = substitute(term, {x: replacement})
        goal = attempt.goal.asking(term, ANY)
        cost = 2 + len(term.nodes) * (1 + self.bits // 1000) // 3

        def height(point: Point) -> arb | None:
            at = Evaluator(point, self.bits)
            limits = [bound for x in active(goal) for bound in goal.ranges[x].bounds(point[x])]
            if (
                all(at.signs(each) <= signs for each, signs in (*goal.facts, *limits))
                and at(term).is_finite()
            ):
                return at(term)
            return None

        def better(new: arb | None, old: arb) -> bool:
            return new is not None and bool(new > old if side > 0 else new < old)

        best, top = start, Evaluator(start, self.bits)(term)
        for point, _ in zip(samples(goal), range(60), strict=False):
            yield cost
            if better(new := height(point), top):
                best, top = point, new
        free = [x for x in active(goal) if x in term.variables]
        moves = [move for move in product((0, 1, -1), repeat=len(free)) if 0 < sum(map(abs, move)) <= 2]
        step, finest = fmpq(1, 4), fmpq(1, 10 ** (self.digits + 8))
        while step > finest and abs(top) < _HUGE:
            for move in moves:
                yield cost
                point = best | {
                    x: self._moved(goal, x, best[x], step * way)
                    for x, way in zip(free, move, strict=True)
                    if way
                }
                if better(new := height(point), top):
                    with ctx.workprec(self.bits):
                        settled = step > 1 and abs(new - top) < finest * max(abs(top).mid(), arb(finest) ** 3)
                    best, top, step = point, new, finest if settled else 2 * step
                    break
            else:
                step /= 3
        return attempt.lifted(best)

    def _moved(self, goal: Goal, x: Term, at: Term, step: fmpq) -> Term:
        here = at.value if at.op == "number" else value(at, self.bits).mid().fmpq()
        step *= abs(here) if step and here and (abs(here) > 1 or abs(step) >= 1 / fmpq(4)) else 1
        there = decimal_near(here + step, abs(step) / 8)
        return number(there.round() if goal.ranges[x].integer else there)
