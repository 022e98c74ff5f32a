import mpmath
import pytest
import sympy

from symbolic.law import law
from symbolic.notation import T


@pytest.fixture(scope="session")
def derived_step():
    """The law as SymPy derived it, in mpmath, with enough digits to outlast its cancellation."""
    formula = sympy.lambdify(T, law()["L"], "mpmath")

    def step(time, digits=40):
        with mpmath.workdps(digits + 20 + abs(mpmath.mag(time))):
            return formula(mpmath.mpf(time))

    return step
