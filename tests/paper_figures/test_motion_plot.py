import numpy as np
import pytest

import flexslew
from paper_figures import motion


@pytest.mark.parametrize("step", [4, -40, 0, 1e-300, 1e300])
def test_any_step_can_be_drawn(step, collisions):
    figure = flexslew.solve(step).plot()
    position = figure.axes[1].lines[0].get_ydata()
    assert (position[0], position[-1]) == (0, step)
    assert collisions(figure) == []


def test_the_input_drawn_is_the_control():
    move = flexslew.solve(-4)
    drawn = motion.data(move)
    assert list(drawn.inputs) == list(move.control(drawn.knots[:-1]))
    assert set(move.switch_times) <= set(drawn.time)


def test_a_certified_move_is_drawn_at_its_exact_step():
    drawn = motion.data(flexslew.solve("4*pi**2 + 1/3", digits=2))
    assert drawn.state[0, -1] == pytest.approx(4 * np.pi**2 + 1 / 3, rel=1e-14)


def test_a_long_move_shows_the_true_envelope_and_no_alias():
    # An even grid of this move would meet the mode at the same phase each time.
    drawn = motion.data(flexslew.solve(flexslew.max_step(2 * np.pi * (motion.MOST_SAMPLES - 1))))
    first = drawn.state[2, :1000]
    assert first.min() < 0.01 and first.max() > 1.99
