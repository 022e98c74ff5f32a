"""Branch and bound: cut the ranges until each box yields to an enclosure, or a point refutes the claim.

Where the sides touch or a pole lies, the cut is made exactly there, and a germ closes the box beside it.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from flint import arb, ctx, fmpq

from proofs_check.engine.core import rules
from proofs_check.engine.core.germs import Expansion, Ramified, from_end
from proofs_check.engine.core.goals import Goal
from proofs_check.engine.core.intervals import Interval, enclosure
from proofs_check.engine.core.rules import MAX_BITS, MAX_ORDER, Step
from proofs_check.engine.core.signs import ANY, NEGATIVE, POSITIVE, ZERO
from proofs_check.engine.core.terms import NIL, Inapplicable, Term, apply, number
from proofs_check.engine.search.attempts import Attempt, size
from proofs_check.engine.search.points import (
    BITS,
    Evaluator,
    Point,
    active,
    candidates,
    closed_forms,
    generic,
    height,
    landmarks,
    limits,
    log2,
    middle,
    seems_zero,
    strictly_inside,
    value,
)
from proofs_check.engine.search.scheduling import Refuted, Search, Stuck, limited

_ENORMOUS = [apply("exp", number(10**k)) for k in (2, 3, 5, 10, 30)]


@dataclass
class _Box:
    goal: Goal
    depth: int = 0
    bits: int = 64
    steps: list[Step] = field(default_factory=list)
    pieces: list["_Box"] = field(default_factory=list)


@dataclass(frozen=True)
class _Contact:
    """The exact part of a germ, which does not depend on the size of the box."""

    power: int
    zeros: tuple[Term, ...]
    first: Term


def subdividing(attempt: Attempt) -> Search[None]:
    if not active(attempt.goal):
        raise Stuck
    root = _Box(attempt.goal)
    sweep = _Sweep(attempt)
    queue = deque([root])
    while queue:
        box = queue.popleft()
        attempt.prover.note_depth(attempt, box.goal, box.depth)
        yield from sweep.work_on(box)
        queue.extend(box.pieces)
    stack = [root]
    while stack:
        box = stack.pop()
        attempt.steps += box.steps
        stack += box.pieces[::-1]
    attempt.open.pop()


class _Sweep:
    def __init__(self, attempt: Attempt) -> None:
        goal = attempt.goal
        self.prover, self.above, self.variables = attempt.prover, attempt.above, active(goal)
        self.size, self.boxes, self.credit = size(goal), 0, 3000
        self.anywhere = generic(goal)
        self.terms = [goal.claim.term, *(fact.term for fact in goal.facts)]
        self.landmarks = {
            x: [(at, value(at, BITS + 2 * height(at))) for at in landmarks(goal, x)] for x in self.variables
        }
        self.special: dict[tuple[Term, Term, Term], bool] = {}
        self.contacts: dict[tuple[Term, Term, int, Term | None], _Contact | None] = {}

    def work_on(self, box: _Box) -> Search[None]:
        goal = box.goal
        self.boxes += 1
        self.credit += 4 * self.size
        ranges = [goal.ranges[x] for x in self.variables]
        if box.depth < 0 or any(each.low and each.high and each.low.at is each.high.at for each in ranges):
            box.steps += yield from self.prover.prove(goal, self.above)
            return
        yield self._cost(box, 6)
        if self._closes(box, (rules.ball, box.bits)):
            return
        centre = self.anywhere | {x: number(middle(goal.ranges[x])) for x in self.variables}
        at = yield from self._probe(box, centre)
        # If a fact fails at the centre, it may well fail on the whole box.
        failing = [i for i, (term, signs) in enumerate(goal.facts) if not at.signs(term) & signs]
        targets: list[list[Step]] = [[(rules.contradict, i)] for i in failing[:1]]
        targets += [[]] if at.signs(goal.claim.term) & goal.claim.signs and goal.claim.signs != ZERO else []
        bounded = all(each.low and each.high for each in ranges)
        for first in targets * bounded:
            order = self._order()
            yield self._cost(box, len(ranges) * (12 + order))
            if self._closes(box, *first, (rules.taylor, box.bits, order)):
                return
        for first in targets:
            if (yield from self._close_by_germ(box, first)):
                return
        if (yield from self._cut_at_contact(box)) or (yield from self._hand_over(box, bounded)):
            return
        x = yield from self._most_influential(box, centre)
        if box.bits + centre[x].value.height_bits() > MAX_BITS or not (
            goal.ranges[x].integer or strictly_inside(goal.ranges[x], centre[x].value)
        ):
            raise Stuck
        self._cut(box, (rules.split if goal.ranges[x].integer else rules.halve, x, centre[x]))

    def _cost(self, box: _Box, tenths: int) -> int:
        return (3 + (self.size + 8) * tenths // 10) * (1 + box.bits // 600 + (box.bits // 2000) ** 2)

    def _order(self) -> int:
        return min(6 + self.boxes // 12, 30) if len(self.variables) == 1 else 3

    @staticmethod
    def _closes(box: _Box, *steps: Step) -> bool:
        try:
            rules.verify([box.goal], steps)
        except Inapplicable:
            return False
        box.steps += steps
        return True

    def _cut(self, box: _Box, step: Step) -> None:
        box.steps.append(step)
        box.pieces = [_Box(goal, box.depth + 1, box.bits) for goal in step[0](box.goal, *step[1:])]
        for piece in box.pieces:
            if piece.goal.claim != box.goal.claim or piece.goal.ranges is box.goal.ranges:
                piece.depth = -1  # A side goal, or a single value: the prover takes it whole.

    def _probe(self, box: _Box, centre: Point) -> Search[Evaluator]:
        """Test the centre, and set the precision that the box needs."""
        goal = box.goal
        for x in self.variables:
            low, high = limits(goal.ranges[x])
            if low is not None and high is not None and high > low:
                box.bits = max(box.bits, 64 + 2 * (log2(max(abs(low), abs(high))) - log2(high - low)))
        for bits in (box.bits, 2 * box.bits, 8 * box.bits, 64 * box.bits):
            at = Evaluator(centre, bits := min(bits, MAX_BITS))
            yield self._cost(box, 2)
            if at(goal.claim.term).rel_accuracy_bits() >= 24:
                box.bits = bits
                break
        yield from self.prover.test(goal, at)
        return at

    def _is_special(self, term: Term, x: Term, at: Term) -> Search[bool]:
        """Whether a term vanishes or has a pole at x = at, whatever the other variables are."""
        if (term, x, at) not in self.special:
            self.special[term, x, at] = x in term.variables and seems_zero(term, self.anywhere | {x: at})
            yield 3 + len(term.nodes) * (1 + 5 * self.special[term, x, at]) // 4
        return self.special[term, x, at]

    def _cut_at_contact(self, box: _Box) -> Search[bool]:
        goal = box.goal
        for x in self.variables:
            values = goal.ranges[x]
            places = [end.at for end in (values.low, values.high) if end and end.closed]
            if not values.integer:
                places += [at for at, ball in self.landmarks[x] if strictly_inside(values, ball)]
                places += closed_forms(values, thorough=box.depth % 8 == 7) if box.depth < 80 else []
                yield 10
            for at in places:
                for term in self.terms:
                    if (yield from self._is_special(term, x, at)):
                        self._cut(box, (rules.split, x, at))
                        return True
        if len(self.variables) > 1 and box.depth % 4 == 0:
            forms = {
                x: closed_forms(goal.ranges[x], False) or [candidates(goal.ranges[x])[-1]]
                for x in self.variables
            }
            for choice in (0, -1):
                point = self.anywhere | {x: each[choice] for x, each in forms.items()}
                yield from self.prover.test(goal, Evaluator(point))
        return False

    def _open_ends(self, goal: Goal) -> Iterator[tuple[Term, int]]:
        for x in self.variables:
            for side in (-1, 1):
                end = goal.ranges[x].end(side)
                if not (end and end.closed) and goal.ranges[x].end(-side):
                    yield x, side

    def _close_by_germ(self, box: _Box, first: list[Step]) -> Search[bool]:
        goal = rules.contradict(box.goal, first[0][1])[0] if first else box.goal
        term = goal.claim.term
        for x, side in self._open_ends(goal):
            end = goal.ranges[x].end(side)
            if x not in term.variables or (end and not (yield from self._is_special(term, x, end.at))):
                continue
            key = (term, x, side, end and end.at)
            if key not in self.contacts:
                self.contacts[key] = yield from self._contact(goal, x, side)
                yield from self._approach(box.goal, x, side, self.contacts[key])
            if not (contact := self.contacts[key]):
                continue
            order = min(self._order() + 2, MAX_ORDER)
            step = (rules.germ, x, side, contact.power, contact.zeros, box.bits + 32, order)
            yield self._cost(box, 60 + 2 * order) + sum(len(zero.nodes) for zero in contact.zeros)
            try:
                zeros = rules.germ(goal, *step[1:])
            except Inapplicable:
                continue
            box.steps += [*first, step]
            for zero in zeros:
                box.steps += yield from self.prover.prove(zero, self.above)
            return True
        return False

    def _contact(self, goal: Goal, x: Term, side: int) -> Search[_Contact | None]:
        def is_zero(coefficient: Term) -> bool:
            if len(series.coefficients) > 20_000 or not Evaluator(self.anywhere)(coefficient).is_finite():
                raise Inapplicable("the expansion is out of reach")
            return seems_zero(coefficient, self.anywhere)

        power = 1
        while power <= 24:
            with ctx.workprec(BITS):
                series = Expansion(x, goal.box(), is_zero)
                try:
                    factor = series.leading(from_end(goal.claim.term, x, goal.ranges[x], side, power)).factor
                    found = _Contact(power, tuple(series.vanishing), series.coefficient(factor, 0))
                except Ramified as root:
                    order = root.args[0]
                    found, power = None, power * next(p for p in range(2, order + 1) if order % p == 0)
                except (Inapplicable, RecursionError):
                    found, power = None, MAX_ORDER
            yield 20 + 3 * len(series.coefficients) + 3 * sum(len(zero.nodes) for zero in series.vanishing)
            if found:
                return found
        return None

    def _approach(self, goal: Goal, x: Term, side: int, contact: _Contact | None) -> Search[None]:
        """Unless the limit has the right sign, try points very near an end, or very far out."""
        if contact and Evaluator(self.anywhere).signs(contact.first) <= goal.claim.signs:
            return
        end = goal.ranges[x].end(side)
        far = [number(10**2**k) for k in range(9)] + ([] if goal.ranges[x].integer else _ENORMOUS)
        for distance in far:
            at = end.at - distance**-1 * side if end else distance * side
            bits = BITS + 8 * height(distance)
            if strictly_inside(goal.ranges[x], value(at, bits)):
                yield self.size // 4
                yield from self.prover.test(goal, Evaluator(self.anywhere | {x: at}, bits), exactly=False)

    def _hand_over(self, box: _Box, bounded: bool) -> Search[bool]:
        """Now and then, let the other tactics try a box at a troublesome end."""
        goal = box.goal
        if box.depth not in (1, 3, 5, 7, 9, 11, 13, 16, 32, 64) or self.credit < 0:
            return False
        ends = [(x, end.at) for x, side in self._open_ends(goal) if (end := goal.ranges[x].end(side))]
        troubled = any(
            self.special.get((goal.claim.term, x, at))
            and not self.contacts.get((goal.claim.term, x, side, at))
            for x, at in ends
            for side in (-1, 1)
            if (goal.claim.term, x, side, at) in self.contacts
        )
        if bounded and not troubled and not (len(self.variables) > 1 and ends and box.depth > 6):
            return False
        search = limited(self.prover.prove(goal, self.above, subdivide=False), 1000 + 200 * box.depth)
        try:
            while True:
                self.credit -= (work := next(search))
                yield work
        except StopIteration as success:
            box.steps += success.value
            return True
        except Refuted:
            raise
        except Stuck:
            return False

    def _most_influential(self, box: _Box, centre: Point) -> Search[Term]:
        """The variable whose fixing narrows the enclosure most; each gets its turn as well."""
        goal, count = box.goal, len(self.variables)
        for x in self.variables:
            low, high = limits(goal.ranges[x])
            if goal.ranges[x].integer and low is not None and high is not None and high - low < 4:
                return x
        turn = box.depth // 3 % count if box.depth % 3 == 2 else box.depth % count
        if count == 1 or box.depth % 3 == 2 or goal.facts:
            return self.variables[turn if count == 1 or not goal.facts else box.depth % count]
        yield self._cost(box, 5 * count)
        with ctx.workprec(box.bits):
            ranges = goal.box()

            def width(x: Term) -> arb:
                low, high, _ = enclosure(goal.claim.term, ranges | {x: enclosure(centre[x], {})})
                return (high - low).mid() if (high - low).is_finite() else arb.pos_inf()

            return min(self.variables[turn:] + self.variables[:turn], key=width)
