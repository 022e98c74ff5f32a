import tracemalloc

import mpmath
import numpy as np
import pytest
import sympy

from flexslew import InputError, max_step, min_time, solve
from symbolic.notation import L, T
from symbolic.series import short_moves
from synthesis.one_mode import floats

RANDOM = np.random.default_rng(2)
LARGEST = np.finfo(float).max


def beside(values, reach=2):
    return np.concatenate([np.array(values) + k * np.spacing(values) for k in range(-reach, reach + 1)])


STEPS = {
    "every exponent": np.ldexp(RANDOM.uniform(1, 2, 700), np.arange(-1074, 1024, 3)),
    "ends": np.array([5e-324, 1e-323, 2.2250738585072014e-308, LARGEST]),
    "short": RANDOM.uniform(0, 4, 400),
    "first turns": RANDOM.uniform(4, 200, 400),
    "seams": beside([floats.SHORT_STEP, 4 * (31 * np.pi) ** 2, 4 * (32 * np.pi) ** 2, 2.0**82]),
    "past the table": RANDOM.uniform(3.5e4, 6e4, 300),
    "natural": beside(4 * np.pi**2 * np.array([1.0, 2, 3, 100, 1e6]) ** 2),
    "antiresonant": beside(np.pi**2 * (np.array([1.0, 3, 5, 101]) ** 2 - 0.5)),
}


@pytest.mark.parametrize("region", STEPS)
def test_min_time_is_within_four_ulp_of_the_derived_law(region, derived_step):
    for step, time in zip(STEPS[region], min_time(STEPS[region]), strict=True):
        reach = 4 * np.spacing(time)
        assert derived_step(time - reach) < step < derived_step(time + reach)


def test_max_step_is_within_four_ulp_of_the_derived_law(derived_step):
    random = np.random.default_rng(3)
    times = [*10 ** random.uniform(-85, 154, 800), *random.uniform(0, 20, 800), *beside([floats.SHORT_TIME])]
    for time, step in zip(times, max_step(times), strict=True):
        assert abs(derived_step(time) - step) <= 4 * mpmath.mpf(np.spacing(step))


def test_the_polynomials_begin_as_the_derived_series():
    series = short_moves(3)
    lead, second = (float(series["T"].coeff(L ** sympy.Rational(power, 4))) for power in (1, 3))
    assert floats._time_polynomial()[:2] == pytest.approx([lead - 4, second], rel=1e-12)
    at_zero = np.polynomial.polynomial.polyval(-1, floats._step_polynomial())
    assert at_zero == pytest.approx(float(series["L"].coeff(T, 6) / series["L"].coeff(T, 4)), rel=1e-14)


def test_the_table_solves_the_derived_law(derived_step):
    penalties, _ = floats._penalty_table()
    for cell in range(floats._CELLS // 4, len(penalties), 97):
        target = (cell * np.pi / floats._CELLS) ** 2
        assert float(derived_step(4 * np.sqrt(target + penalties[cell]))) == pytest.approx(
            4 * target, rel=1e-13
        )


@pytest.mark.parametrize("frequency", [0.37, "sqrt(2)", 1e-200, 1e200])
def test_other_frequencies_neither_overflow_nor_vanish(frequency):
    steps = [5e-324, 1e-200, 0.3, 7, 1e4, 1e200, LARGEST / 2]
    times = min_time(steps, [frequency])
    assert times == pytest.approx([solve(step, [frequency]).time for step in steps], rel=1e-15, abs=0)
    assert max_step(times, [frequency]) == pytest.approx(steps, rel=5e-15, abs=0)


def test_zero_and_negative_steps():
    assert min_time([0, -0.0, -4]).tolist() == [0, 0, min_time(4)]
    assert max_step(0) == min_time(0, [3]) == max_step(0, [3]) == 0


@pytest.mark.parametrize("function", [min_time, max_step])
def test_shapes_are_kept_and_the_input_is_not_touched(function):
    grid = np.linspace(0, 50, 40_000).reshape(200, 200)
    before = grid.copy()
    assert np.array_equal(function(grid.T), function(grid).T)
    assert np.array_equal(function(grid[::-3, ::2]), function(grid)[::-3, ::2])
    assert np.array_equal(grid, before)
    assert function(np.empty((0, 3))).shape == (0, 3)
    assert type(function(3)) is float
    assert function(np.float32(3)) == function("6/2") == function([mpmath.mpf(3), 10**30])[0] == function(3)


def test_extra_memory_is_near_the_size_of_the_output():
    steps = np.geomspace(1e-6, 1e6, 10**6)
    min_time([1, 100])
    tracemalloc.start()
    times = min_time(steps)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.4 * times.nbytes


@pytest.mark.parametrize("function", [min_time, max_step])
@pytest.mark.parametrize(
    "bad", [np.nan, [1, np.inf], "four", None, 1j, [[1], [1, 2]], True, "1e400", np.ma.array([1], mask=[1])]
)
def test_bad_arrays_are_refused(function, bad):
    with pytest.raises(InputError):
        function(bad)


@pytest.mark.parametrize(("time", "cause"), [([1, -1], "negative"), (1e200, "range of float64")])
def test_times_without_a_step_are_refused(time, cause):
    with pytest.raises(InputError, match=cause):
        max_step(time)
