import mpmath
import pytest
import sympy
from mpmath import mpf

from flexslew import SolverError, max_step, min_time, solve
from symbolic.closure import closure
from symbolic.notation import T

# Found apart from this project, by bisection at high precision.
REFERENCE = [
    ("1e-40", "0.00000000044267276788012863696333538897541069"),
    ("1e-12", "0.0044267274980809188481266901458030045"),
    ("0.001", "0.78618552328058846500173142880950427"),
    ("1", "4.2819121595087098379840792384769238"),
    ("4", "5.964964023359116800902336364743369"),
    ("39.47", "12.565030911016694044593365855858022"),
    ("50", "14.237623911582944804157869309211357"),
    ("1000", "63.246912690599447082091608635452356"),
    ("1e12", "2000000.0000001271680957595359151639"),
]


@pytest.mark.parametrize(("step", "time"), REFERENCE)
def test_reference_times(step, time):
    with mpmath.workdps(50):
        assert abs(solve(step, digits=40).time / mpf(time) - 1) < 1e-33
        assert abs(max_step(time, digits=40) / mpf(step) - 1) < 1e-32
    assert solve(step).time == float(time)
    assert min_time(step) == pytest.approx(float(time), rel=9e-16, abs=0)


def test_the_bridge_crane_of_the_propt_manual():
    move = solve(15, ["sqrt(0.98)"], digits=30)
    assert move.as_dict()["time"] == "8.58010263709329774346634302189"
    assert move.as_dict()["switch_times"][0] == "2.98534056214049419960653340509"
    assert float(move.time) - 8.5789 == pytest.approx(1.2e-3, abs=5e-5)


def test_the_two_unit_mass_benchmark():
    move = solve(2, ["sqrt(2)"])
    assert move.time == pytest.approx(4.2178665, abs=5e-8)
    assert move.switch_times == (1.00267843037816367896, 2.10893325522551157989, 3.21518808007285948083)


@pytest.mark.parametrize("digits", [1, 17, 50, 1000])
@pytest.mark.parametrize(
    "step", ["1e-1000", "1e-300", "1e-24", "0.3", "4.93", "39.478", "1e9", "1e300", "1e1000"]
)
def test_every_digit_solves_the_derived_law(step, digits, derived_step):
    time = solve(step, digits=digits).time
    with mpmath.workdps(digits + 20):
        reach = time * mpf(10) ** -(digits + 4)
        assert derived_step(time - reach, digits) < mpf(step) < derived_step(time + reach, digits)
        assert abs(max_step(time, digits=digits) / derived_step(time, digits) - 1) < mpf(10) ** -(digits + 4)


def test_ten_thousand_digits(derived_step):
    time = min_time(4, digits=10_000)
    with mpmath.workdps(10_010):
        assert abs(derived_step(time, 10_000) - 4) < mpf(10) ** -10_002


@pytest.mark.parametrize(
    "step",
    ["1e-300", "4", "1e300", "4*pi**2 + 1e-200", "36*pi**2 - 1e-30", 39.47841760435743, 39.478417604357446],
)
def test_the_gap_between_the_switches_is_right_even_when_tiny(step):
    sync_time = sympy.lambdify(T, closure()["Ts"], "mpmath")
    with mpmath.workdps(400):
        gap = sync_time(solve(step, digits=400).time) / 2
        before, middle, after = solve(step, digits=30).centred_switch_times
        assert abs(after / gap - 1) < 1e-33 and abs(before / gap + 1) < 1e-33 and middle == 0
    assert solve(step).centred_switch_times == (-float(gap), 0, float(gap))


@pytest.mark.parametrize("digits", [None, 60])
@pytest.mark.parametrize(
    ("step", "frequency", "half"),
    [("4*pi**2", 1, 2), ("(6*pi)^2", 1, 6), ("pi**2 + 3*pi*pi", 1, 2), ("-2*pi**2", "sqrt(8)", 2**0.5)],
)
def test_a_natural_motion_has_one_switch(step, frequency, half, digits):
    move = solve(step, [frequency], digits)
    assert [float(time) for time in move.switch_times] == pytest.approx([half * float(mpmath.pi)], rel=1e-15)
    assert float(move.time) == float(move.rigid_time)


@pytest.mark.parametrize("step", ["pi**2", "8*pi**2", "9*pi**2", "4*pi", "4*pi**2/9"])
def test_other_multiples_of_pi_have_three(step):
    assert len(solve(step).switch_times) == 3


def test_a_natural_motion_rounded_to_many_digits_is_not_one():
    assert len(solve(max_step("4*pi", digits=6000)).switch_times) == 3


def test_a_natural_motion_in_disguise_is_not_guessed_at():
    with pytest.raises(SolverError, match="natural motion"):
        solve("4*(pi + 1)**2 - 8*pi - 4")
