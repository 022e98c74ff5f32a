"""Taylor's theorem with Lagrange's remainder, in one variable, with the others held anywhere in a box."""

from flint import arb, arb_series, ctx

from proofs_check.engine.core.intervals import Box, Interval, add, between, clamp, enclosure, multiply
from proofs_check.engine.core.terms import Inapplicable, Term


class NotSmooth(Inapplicable):
    """The term could not be shown to be analytic on the whole ball."""


def _power(base: arb_series, exponent: int) -> arb_series:
    """By multiplication, since Arb's own power of a ball around zero is NaN."""
    if exponent <= 1:
        return base if exponent else base * 0 + 1
    half = _power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


def _function(part: Term, a: arb_series) -> arb_series:
    op, n, value = part.op, part.value, a[0]
    if op == "deflate":
        # If f(0) = 0, each Taylor coefficient of f(x)/x is an average of the next one of f between 0 and x.
        return arb_series(a.coeffs()[1:], prec=a.prec - 1)
    if op in ("exp", "sin", "cos", "atan") or (op in ("asin", "acos") and abs(value) < 1):
        return getattr(a, op)()
    if op == "pow" and (n >= 0 or value > 0 or value < 0):
        return _power(a if n >= 0 else a.inv(), abs(n))
    if op in ("log", "root") and value > 0:
        return a.log() if op == "log" else a.sqrt() if n == 2 else (a.log() * (1 / arb(n))).exp()
    if op in ("abs", "sign") and (value > 0 or value < 0):
        return (a if op == "abs" else _power(a, 0)) * value.sgn()
    raise NotSmooth(op)


def _coefficients(term: Term, x: Term, at: arb, box: Box, count: int) -> list[arb]:
    """Enclose the first Taylor coefficients in x at every point of a ball, where the term is analytic."""
    length = count + _deflations(term)
    series = {x: arb_series([_bounded(at), 1], prec=length)}
    fixed: dict[Term, Interval] = {}

    def of(part: Term) -> arb_series:
        if part not in series:
            series[part] = arb_series([_bounded(enclosure(part, box, fixed).ball)], prec=length)
        return series[part]

    cap, ctx.cap = ctx.cap, length
    try:
        for part in term.nodes:
            if x not in part.variables or part is x:
                continue
            if part.op == "add":
                series[part] = of(part.args[0]) + of(part.args[1])
            elif part.op == "mul":
                series[part] = of(part.args[0]) * of(part.args[1])
            else:
                series[part] = _function(part, of(part.args[0]))
    finally:
        ctx.cap = cap
    if of(term).prec < count:
        raise NotSmooth("a series is too short")  # Arb would read the missing coefficients as 0.
    return [_bounded(of(term)[k]) for k in range(count)]


def _bounded(ball: arb) -> arb:
    if not ball.is_finite():
        raise NotSmooth("a value is unbounded")
    return ball


def _deflations(term: Term) -> int:
    """Each deflation on the way from a leaf uses up one coefficient."""
    depth: dict[Term, int] = {}
    for part in term.nodes:
        depth[part] = max([depth[arg] for arg in part.args], default=0) + (part.op == "deflate")
    return depth[term]


def expansion(term: Term, x: Term, centre: arb, box: Box, order: int) -> tuple[Interval, Interval]:
    """Enclose the term at x = centre, and its change from there to any x in the box."""
    offset = add(box[x], between(-centre, -centre))
    anywhere = [between(c, c) for c in _coefficients(term, x, box[x].ball.union(centre), box, order + 1)]
    at_centre = [between(c, c) for c in _coefficients(term, x, centre, box, order)]
    tail = anywhere[order]
    for k in range(order - 1, 0, -1):
        # The remainder of each lower order is a bound as well.
        tail = clamp(add(at_centre[k], multiply(offset, tail)), anywhere[k].low, anywhere[k].high)
    return at_centre[0], multiply(offset, tail)


def centred_enclosure(term: Term, box: Box, order: int) -> Interval:
    """Enclose a term by walking to the middle of the box, one variable at a time."""
    box, change = dict(box), between(arb(0), arb(0))
    for x in [x for x in box if x in term.variables]:
        middle = box[x].ball.mid()
        change = add(change, expansion(term, x, middle, box, order)[1])
        box[x] = Interval(middle, middle)
    return add(enclosure(term, box), change)
