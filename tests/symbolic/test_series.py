import mpmath
import pytest
from sympy import Rational, lambdify, sqrt

from symbolic.law import law
from symbolic.notation import L, T, epsilon, eta, n
from symbolic.series import kinks, near_natural, short_moves


def step_of(time):
    return lambdify(T, law()["L"], "mpmath")(time)


def at(series, **values):
    symbols = sorted(series.free_symbols, key=str)
    return series.evalf(300, subs={symbol: values[symbol.name] for symbol in symbols})


def test_the_leading_terms():
    assert short_moves(3)["L"] == T**4 / 384 + T**6 / 46080
    assert short_moves(1)["T"] ** 4 == 384 * L
    assert kinks(1)["g_after"] == (1 + sqrt(2)) * epsilon
    assert kinks(1)["g_before"] == (1 - sqrt(2)) * epsilon
    assert near_natural(1)["overhead"] == eta**2 / 2
    assert near_natural(3)["overhead"].has(n)


@pytest.mark.parametrize("terms", [1, 4, 12])
def test_short_moves_to_any_order(terms):
    with mpmath.workdps(300):
        time = mpmath.mpf(10) ** -5
        error = abs(at(short_moves(terms)["T"], L=step_of(time)) / time - 1)
        assert 0 < error < time ** (2 * terms)


@pytest.mark.parametrize("terms", [2, 7])
@pytest.mark.parametrize("index", [1, 3])
def test_the_cost_of_a_miss_to_any_order(terms, index):
    with mpmath.workdps(300):
        time = 4 * mpmath.pi * index * (1 + mpmath.mpf(10) ** -12)
        rigid = 2 * mpmath.sqrt(step_of(time))
        miss = rigid / (4 * mpmath.pi * index) - 1
        error = abs(at(near_natural(terms)["overhead"], eta=miss, n=index) - (time / rigid - 1))
        assert error < miss ** (terms + 1.5)


@pytest.mark.parametrize(("side", "sign"), [("after", 1), ("before", -1)])
def test_the_kinks_to_any_order(side, sign):
    with mpmath.workdps(300):
        offset = sign * mpmath.mpf(10) ** -10
        g = mpmath.mpf(at(kinks(6)[f"g_{side}"], varepsilon=Rational(sign, 10**10)))
        assert g > 0
        assert abs(mpmath.cos(offset + g) - 2 * mpmath.cos(g) + 1) < abs(offset) ** 13
