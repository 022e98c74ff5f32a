import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lsim

from flexslew import Design, InputError, TwoMass

DRIVE = TwoMass(motor_mass=2, load_mass=5, stiffness=8000, force=100, distance=0.3)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "move.csv"


def test_a_file_of_version_1_is_still_what_is_written(path):
    Design(DRIVE).export(path, "50 Hz")
    kept = pd.read_csv(Path(__file__).parents[2] / "fixtures/command-v1.csv")
    assert set(kept["flexslew_command_version"]) == {1}
    pd.testing.assert_frame_equal(pd.read_csv(path), kept, atol=1e-10)
    assert np.loadtxt(path, delimiter=",", skiprows=1).shape == kept.shape


@pytest.mark.parametrize("rate", [23, 100, 1000])
def test_the_reported_residual_is_what_playing_the_file_leaves(path, rate):
    move = Design(DRIVE)
    report = move.export(path, f"{rate} Hz")
    table = pd.read_csv(path)
    assert len(table) == report.samples == math.ceil(move.time * rate) + 1
    assert table["force_N"].abs().max() == 100
    assert table["force_N"].iloc[-1] == 0
    assert table["load_position_m"].iloc[-1] == pytest.approx(0.3)

    A = [[0, 0, 1, 0], [0, 0, 0, 1], [-4000, 4000, 0, 0], [1600, -1600, 0, 0]]
    plant = np.array(A, float), [[0], [0], [1 / 2], [0]], np.eye(4), np.zeros((4, 1))
    x, y, v, w = lsim(plant, table["force_N"].to_numpy(), table["time_s"].to_numpy(), interp=False)[1][-1]
    assert 2 * v + 5 * w == pytest.approx(0, abs=1e-10)
    assert report.residual == pytest.approx(math.hypot(x - y, (v - w) / math.sqrt(5600)), rel=1e-6)
    assert report.position_error == pytest.approx((2 * x + 5 * y) / 7 - 0.3, abs=1e-12)
    assert bool(report.warnings) == (rate < 1000)


def test_every_sample_keeps_its_impulse_even_with_three_switches_in_it(path):
    move = Design(replace(DRIVE, stiffness=11_000))
    move.export(path, "40 Hz")
    table = pd.read_csv(path)
    assert len({math.floor(40 * time) for time in move.switch_times}) == 1
    momentum = 2 * table["motor_speed_m_per_s"] + 5 * table["load_speed_m_per_s"]
    np.testing.assert_allclose(table["force_N"][:-1] / 40, np.diff(momentum), atol=1e-12)


def test_nothing_is_overwritten_unasked(path):
    path.write_text("mine")
    with pytest.raises(InputError, match="exists"):
        Design(DRIVE).export(path, "1 kHz")
    assert path.read_text() == "mine"
    Design(DRIVE).export(path, "1 kHz", overwrite=True)
    assert path.read_text().startswith("time_s,force_N,")


def test_an_interrupted_export_leaves_the_old_file_and_nothing_else(path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    path.write_text("mine")
    monkeypatch.setattr(Design, "motion", interrupt)
    with pytest.raises(KeyboardInterrupt):
        Design(DRIVE).export(path, "1 kHz", overwrite=True)
    assert [file.read_text() for file in path.parent.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("name", "rate", "complaint"),
    [
        ("move.csv", 1000, "needs its unit"),
        ("move.csv", "1 GHz", "from 2 to 5,000,000"),
        ("move.csv", "1 Hz", "from 2 to 5,000,000"),
        ("move.toml", "1 kHz", "must end in .csv"),
        ("absent/move.csv", "1 kHz", "folder does not exist"),
        ("m" * 300 + ".csv", "1 kHz", "cannot write"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_write_nothing(tmp_path, name, rate, complaint):
    with pytest.raises(InputError, match=complaint):
        Design(DRIVE).export(tmp_path / name, rate)
    assert list(tmp_path.iterdir()) == []
