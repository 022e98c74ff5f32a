import math
import sys

import control
import numpy as np
import pytest
import scipy.sparse
from scipy.linalg import block_diag, eigh

from flexslew import Crane, Design, Hub, InputError, Linear, Modal, Orbit

MOVE = {"force": 1, "distance": 1}
SPRING = np.array([[1, -1], [-1, 1]])
RIGID = [[0, 1], [0, 0]]


def chain(count):
    links = np.diff(np.eye(count), axis=0)
    return links.T @ links


def system(*blocks, b=None, c=None):
    A = block_diag(*blocks)
    return control.ss(A, np.reshape(b or [0, 1] * (len(A) // 2), (-1, 1)), c or np.eye(len(A))[0], 0)


def test_the_two_mass_benchmark():
    move = Design(Linear.from_matrices(np.eye(2), SPRING, actuator=[1, 0], **MOVE))
    assert move.time == pytest.approx(4.21786651045102316, rel=1e-13)


def test_three_masses_in_a_chain():
    move = Design(Linear.from_matrices(np.eye(3), chain(3), actuator=[1, 0, 0], **MOVE))
    assert move.time == pytest.approx(6.51077680015111250, rel=1e-11)


def test_the_crane_from_its_matrices_in_metres_and_radians():
    m, length = 40e3, 5.85
    mass, stiffness = [[2 * m, m * length], [m * length, m * length**2]], np.diag([0, m * 9.81 * length])
    plant = Linear.from_matrices(mass, stiffness, actuator=[1, 0], force="80 kN", distance="25 m")
    assert Design(plant).time == pytest.approx(10.2900696, abs=5e-8)


def test_of_equal_modes_one_is_reached():
    """A hub with three equal arms: two of its modes swing the arms against each other."""
    arms = np.c_[-np.ones(3), np.eye(3)]
    at_hub, at_arm = (
        Linear.from_matrices(np.eye(4), arms.T @ arms, actuator=np.eye(4)[i], **MOVE)._reduce()
        for i in (0, 1)
    )
    np.testing.assert_allclose(at_hub.modes, [(2, 0)])
    np.testing.assert_allclose(at_arm.modes, [(1, 0), (2, 0)])
    assert "does not reach the mode at 0.159155 Hz" in at_hub.notes[0]
    assert "occurs 2 times" in at_arm.notes[0]


@pytest.mark.parametrize("robust", [False, True])
def test_without_a_mode_in_reach_the_move_is_the_rigid_one(robust):
    move = Design(
        Linear.from_matrices(np.eye(2), SPRING, actuator=[1, 1], force=1, distance=-4), robust=robust
    )
    assert (move.time, *move.switch_times, *move.levels) == pytest.approx((4, 2, -1, 1))
    assert move.peak_deflection == move.residual(0.1) == 0
    assert "does not reach" in repr(move)


def test_a_mode_that_drowns_in_the_rounding_of_a_stiff_one_is_not_dropped_in_silence():
    links = np.diff(np.eye(3), axis=0)
    stiffness = links.T @ np.diag([1, 1e13]) @ links
    plant = Linear.from_matrices(np.eye(3), stiffness, actuator=[0, 0, 1], **MOVE)
    assert "All 4 poles below" in plant._reduce().notes[-1]


def test_a_long_chain_keeps_its_lowest_modes():
    mass, stiffness = np.diag(np.linspace(1, 3, 60)), 1e7 * chain(60)
    arguments = {"actuator": np.eye(60)[0], **MOVE}
    with pytest.raises(InputError, match="as in keep=4"):
        Linear.from_matrices(mass, stiffness, **arguments)
    reduction = Linear.from_matrices(mass, stiffness, keep=3, **arguments)._reduce()
    np.testing.assert_allclose(
        reduction.modes, [(math.sqrt(s), 0) for s in eigh(stiffness, mass)[0][1:4]], rtol=1e-10
    )
    assert reduction.acceleration == pytest.approx(1 / 120, rel=1e-10)
    assert "left out as asked" in reduction.notes[-1]


@pytest.mark.parametrize(
    ("plant", "force", "distance"),
    [
        (Crane(trolley_mass=4e4, payload_mass=3e4, length=9, force=8e4, distance=25), "80 kN", 25),
        (Hub(hub_inertia=0.002, tip_inertia=0.005, stiffness=4e4, torque=3, angle=0.01), "3 N m", 0.01),
        (Orbit(mean_motion="1 rev/day", acceleration=1e-5, distance=9e4), "1e-5 m/s^2", 9e4),
        (Modal(inertia=2, force=3, distance=1, modes=["0.4 Hz:2%", "1.3 Hz"]), 3, 1),
    ],
)
def test_to_a_state_space_and_back_in_other_coordinates(plant, force, distance):
    move, model = Design(plant), plant.to_state_space()
    assert model.output_labels == list(move.motion(0))
    times = np.linspace(0, move.switch_times[0], 50)
    response = control.forced_response(model, times, move.levels[0] * np.ones(50))
    for simulated, (name, reference) in zip(response.outputs, move.motion(times).items(), strict=True):
        assert abs(simulated - reference).max() < 1e-9 * move.peaks[name]

    scales = np.diag([1, 1 / move.modes[0][0]] * (model.nstates // 2))
    mixed = control.similarity_transform(model, np.random.default_rng(0).normal(size=model.A.shape) @ scales)
    for twin in (model, mixed):
        back = Design(Linear.from_state_space(twin, force=force, distance=distance))
        assert back.time == pytest.approx(move.time, rel=1e-9)
        assert back.levels == move.levels
        assert back.peak_speed == pytest.approx(move.peak_speed, rel=1e-8)


def test_from_a_transfer_function():
    plant = Linear.from_state_space(control.ss(control.tf([1], [1, 0, 2, 0, 0])), **MOVE)
    assert Design(plant).time == pytest.approx(4.21786651045102316, rel=1e-13)


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (system([[0, 1], [-1, 0]]), "tied to the ground"),
        (system([[0, 1], [0, -0.1]]), "friction on the body"),
        (system([[0, 1], [0, -1e-7]], [[0, 1], [-1, 0]]), "not free"),
        (system(RIGID, [[0, 1], [-1, -3]]), "overdamped"),
        (system(RIGID, [[0, 1], [-1, -2]]), "real pole at -1"),
        (system(RIGID, [[0, 1], [-1, 0.1]]), "unstable"),
        (system(RIGID, [[0, 1], [1, 0]]), "unstable"),
        (system(RIGID, [[0, 1], [-1, 0]], b=[0, 0, 0, 1]), "no free body"),
        (system(RIGID, [[0, 1], [-1, 0]], c=[0, 0, 1, 0]), "does not move with the rigid body"),
        (system(RIGID, c=[0, 1]), "no position"),
        (control.ss(control.tf([1], [1, 0, 0, 0])), "third integrator"),
        (control.ss(control.tf([1], [1, 0, 2, 0, 1, 0, 0])), "copy of itself"),
        (control.ss(RIGID, [[0], [1]], [1, 0], 1), "through D"),
        (control.ss(RIGID, np.eye(2), [1, 0], 0), "one input"),
        (system(RIGID).sample(0.1), "discrete time"),
        (control.tf([1], [1, 0, 0]), "must be a python-control StateSpace"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_system_outside_the_model_is_refused_with_the_reason(model, reason):
    with pytest.raises(InputError, match=reason):
        Linear.from_state_space(model, **MOVE)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"mass": [1, 1]}, "square"),
        ({"mass": np.eye(301)}, "at most 300 rows"),
        ({"mass": np.diag([1, 0])}, "positive definite"),
        ({"mass": "heavy"}, "real numbers"),
        ({"stiffness": np.eye(3)}, "shape"),
        ({"stiffness": [[1, -1], [-2, 1]]}, "symmetric"),
        ({"stiffness": SPRING * math.nan}, "finite"),
        ({"stiffness": SPRING * 1j}, "real numbers"),
        ({"stiffness": -SPRING}, "unstable"),
        ({"stiffness": SPRING + np.eye(2)}, "tied to the ground"),
        ({"damping": 0.1 * np.eye(2)}, "friction"),
        ({"actuator": [1, -1]}, "the forces cancel"),
        ({"actuator": [0, 0]}, "reaches nothing"),
        ({"keep": 1.5}, "whole number"),
    ],
)
def test_matrices_outside_the_model_are_refused_with_the_reason(change, reason):
    with pytest.raises(InputError, match=reason):
        Linear.from_matrices(**{"mass": np.eye(2), "stiffness": SPRING, "actuator": [1, 0]} | change, **MOVE)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "control", None)
    with pytest.raises(InputError, match=r"flexslew\[control\]"):
        Crane(length=1, acceleration=1, distance=1).to_state_space()


def test_sparse_matrices_and_row_vectors():
    mass, stiffness = scipy.sparse.eye(2), scipy.sparse.csr_array([[1, -1], [-1, 1]])
    plant = Linear.from_matrices(mass, stiffness, actuator=[[1], [0]], output=[[0, 1]], force=1, distance=1)
    assert Design(plant).time == pytest.approx(4.2178665104510232)
    with pytest.raises(InputError, match="limit of 300"):
        Linear.from_matrices(scipy.sparse.eye(10**5), stiffness, actuator=[1], force=1, distance=1)
