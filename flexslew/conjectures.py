"""The public face of conjectures."""

from flexslew.maneuver import solve
from proofs_check.conjectures import conjecture


class Conjecture(conjecture.Conjecture):
    """A predicate on the optimal move, claimed over a region. `search` looks for a counterexample.

    The steps, each frequency and the damping are a number, a range `(low, high)` or a set of numbers.
    `holds` is given a move with `step`, `time`, `rigid_time`, `penalty`, `switch_times`, `durations`,
    `frequencies`, `damping`, `cycle_counts` and `with_modes(modes)`. Its numbers are enclosures: use
    operators and NumPy.

    >>> cheap = Conjecture(
    ...     "cheap",
    ...     "A second mode costs under a tenth",
    ...     holds=lambda move: move.time < 1.1 * move.with_modes([1]).time,
    ...     steps=(1, 10),
    ...     frequencies=[1, (1.5, 4)],
    ... )
    >>> finding = cheap.search()
    >>> finding.verdict == "refuted", finding.counterexample.modes, finding.counterexample.certified
    (True, (1, 2), True)
    """

    _solve = staticmethod(solve)
