from pathlib import Path

import numpy as np
import pytest

from flexslew import Design

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(("name", "robust"), [("crane", True), ("orbit", False), ("spacecraft", False)])
def test_the_plot_shows_the_command_the_motion_and_the_residual(collisions, name, robust):
    move = Design(EXAMPLES / f"{name}.toml", robust=robust)
    figure = move.plot()
    command, position, *_, residual = (axes.lines[0].get_data() for axes in figure.axes)
    assert np.array_equal(command[1], move.command(command[0]))
    assert position[1][-1] == pytest.approx({"crane": 25, "orbit": 10e3, "spacecraft": 20}[name])
    in_degrees = name != "orbit"
    np.testing.assert_allclose(
        np.radians(residual[1]) if in_degrees else residual[1], move.residual(residual[0] / 100), atol=1e-9
    )
    assert collisions(figure) == []
