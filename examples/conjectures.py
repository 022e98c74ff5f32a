"""Two conjectures of one's own. Search them with `flexslew conjecture examples/conjectures.py`."""

import numpy as np

from flexslew import Conjecture

stiffer = Conjecture(
    "stiffer-is-faster",
    "Doubling the second frequency never lengthens a move",
    holds=lambda move: move.with_modes([1, 2 * move.frequencies[1]]).time <= move.time,
    steps=(1, 100),
    frequencies=[1, (1.5, 4)],
)

shaping = Conjecture(
    "beats-shaping",
    "The optimal move is faster than the rigid one passed through a two-impulse shaper for each mode",
    holds=lambda move: move.time < move.rigid_time + sum(np.pi / w for w in move.frequencies),
    steps=(0.01, 1000),
    frequencies=[1, (1.1, 10)],
)
