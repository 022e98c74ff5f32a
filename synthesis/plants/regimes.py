"""What the cycle count says about a move with one undamped mode: sections 7.3 and 7.4 of the paper."""

import math

MEANINGS = {
    "natural": "a whole number of cycles fits each half of the move, so flexibility costs next to nothing",
    "nearly-free": "flexibility costs at most 3.02 % of the time",
    "stiffness-limited": "the mode sets the pace; stiffen until the cycle count reaches 1",
    "reversing": "the mode sets the pace, and the body runs backwards for part of the move",
    "detour": "the mode sets the pace, and the body travels past its target and back",
}
_NATURAL = 1e-3  # So near to a whole count, the time is within a millionth of the rigid minimum.


def regime(cycle_count: float) -> str:
    if round(cycle_count) >= 1 and abs(cycle_count - round(cycle_count)) <= _NATURAL:
        return "natural"
    thresholds = {"nearly-free": 1, "stiffness-limited": 1 / math.sqrt(8), "reversing": 1 / 12, "detour": 0}
    return next(name for name, threshold in thresholds.items() if cycle_count >= threshold)
