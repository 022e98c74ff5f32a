import numpy as np
import pytest
from scipy.linalg import expm
from sympy import Rational

from symbolic.dynamics import flexible_body, integrator_chain

BANGS = [(1, Rational(7, 10)), (-1, Rational(13, 10)), (1, Rational(2, 5))]


@pytest.mark.parametrize(
    "system",
    [
        flexible_body(),
        flexible_body([1, Rational(5, 2)]),
        flexible_body([(2, Rational(1, 10))]),
        flexible_body([1, 1]),
        integrator_chain(4),
    ],
    ids=["paper", "two modes", "damped", "repeated", "quadruple"],
)
def test_the_flow_is_the_matrix_exponential(system):
    size = system.A.rows
    joined = np.zeros((size + 1, size + 1))
    joined[:size] = np.array(system.A.row_join(system.b), float)
    state = np.zeros(size)
    for u, duration in BANGS:
        state = (expm(joined * float(duration)) @ [*state, u])[:size]
    assert np.array(system.follow(BANGS), float).ravel() == pytest.approx(state, abs=1e-13)


def test_a_mode_given_as_text_is_not_evaluated():
    with pytest.raises(ValueError):
        flexible_body(["1 + 1"])
