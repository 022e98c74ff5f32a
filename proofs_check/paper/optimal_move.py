"""Shorthand for claims about the state along the optimal move, and for the lines of their proofs."""


def x(index: int, time: str = "tau") -> str:
    """A component of the state along the optimal move."""
    return f"x{index}({time}, alpha, g(alpha))"


def arc(which: str, time: str = "tau") -> str:
    return f"canonical-control/{which}-arc at gamma=g(alpha), tau={time}"


START, END = "-alpha - g(alpha)", "alpha + g(alpha)"
FIRST_HALF = f"alpha > 0 and {START} <= tau <= 0"
WHOLE_MOVE = f"alpha > 0 and {START} <= tau <= {END}"
BOTH_ARCS = ["lemma-2/range", "split tau <= -g(alpha)", arc("first"), arc("second")]


def by_symmetry(first_half: str) -> list[str]:
    return ["symmetry/p1", "split tau <= 0", first_half, f"{first_half} at tau=-tau"]
