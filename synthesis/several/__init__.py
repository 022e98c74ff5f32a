"""The minimum-time move for any list of modes: undamped or damped, close together or repeated."""

from synthesis.several.certificate import replay
from synthesis.several.solver import max_step, solve, switching_function

__all__ = ["max_step", "replay", "solve", "switching_function"]
