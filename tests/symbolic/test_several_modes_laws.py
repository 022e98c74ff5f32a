import numpy as np
import pytest
from scipy.integrate import quad
from sympy import Rational, lambdify

import flexslew
from symbolic.notation import T, Tr, t
from symbolic.several_modes import multiplier_symbols, several_modes, switch_symbols


@pytest.mark.parametrize(
    ("step", "modes"), [(4, [1]), (4, [1, Rational(5, 2)]), (40, [1, Rational(5, 2)]), (9, [1, 2, 4])]
)
def test_the_solver_obeys_the_derived_laws(step, modes):
    frequencies = [float(w) for w in modes]
    move = flexslew.solve(step, modes=frequencies)
    switches = [s for s in move.centred_switch_times if s > 1e-9]
    laws = several_modes(modes, len(switches))
    values = {T: move.time, Tr: move.rigid_time} | dict(
        zip(switch_symbols(len(switches)), switches, strict=True)
    )

    for index in range(1, len(modes) + 1):
        assert float(laws[f"closure_{index}"].subs(values)) == pytest.approx(0, abs=1e-11)
    assert float(laws["step"].subs(values)) == pytest.approx(step, rel=1e-12)
    assert float(laws["pythagorean"].doit().subs(values)) == pytest.approx(move.time**2, rel=1e-12)

    multipliers = np.linalg.lstsq(np.sin(np.outer(switches, frequencies)), switches)[0]
    values |= dict(zip(multiplier_symbols(len(modes)), multipliers, strict=True))
    weight, integral = laws["dual"].as_two_terms()
    integrand = lambdify(t, integral.function.subs(values))
    assert weight * quad(integrand, 0, move.time / 2, points=switches)[0] == pytest.approx(step, rel=1e-10)
    after, before = (flexslew.max_step(move.time + d, modes=frequencies) for d in (1e-5, -1e-5))
    assert float(laws["dL_dT"].subs(values)) == pytest.approx((after - before) / 2e-5, rel=1e-6)


@pytest.mark.parametrize("modes", [[1, 1], [(1, Rational(1, 10))]])
def test_modes_without_the_symmetry_are_refused(modes):
    with pytest.raises(ValueError, match="distinct, undamped"):
        several_modes(modes)
