"""The paper's quantities along the optimal family, as closed forms in the maneuver time."""

from sympy import Expr, sqrt

from symbolic.closure import closure
from symbolic.law import law
from symbolic.notation import L, T, Ts


def cycle_count(step: Expr) -> Expr:
    """How many cycles the oscillator makes in one bang of the rigid body's move."""
    return sqrt(step) / sqrt(law()["first_natural"])


def in_time() -> dict[str, Expr]:
    """L, T, Tr, Ts, alpha, g, nu and R, each as an expression in `symbolic.notation.T`."""
    sync, step = closure()["Ts"], law()["L"]
    rigid = law()["Tr"].subs(L, step)
    return {
        "L": step,
        "T": T,
        "Tr": rigid,
        "Ts": sync,
        "alpha": law()["alpha"].subs(Ts, sync),
        "g": sync / 2,
        "nu": cycle_count(step),
        "R": T / rigid,
    }
