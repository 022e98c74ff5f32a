"""One undamped mode, by the paper's time-displacement law: `balls` at any precision, `floats` on arrays.

Both work in the quarter time theta = w T / 4, in which the law for the scaled step l = w^2 L / 4 reads

    l = theta^2 - 2 phi^2,    sin phi = sin theta / sqrt 2,

and the control switches at (2 theta - 2 |phi|) / w, at 2 theta / w and at (2 theta + 2 |phi|) / w.
The right side is analytic, increasing and convex for theta > 0.
"""
