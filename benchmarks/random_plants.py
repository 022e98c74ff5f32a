"""Hold the several-mode solver to a linear program on a grid, over random plants.

    python -m benchmarks.random_plants [COUNT]

The program shares nothing with the solver: it samples the state equations by matrix exponentials, and HiGHS
finds the largest step that inputs held on an even grid can make in our time.
"""

import sys
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import expm
from scipy.optimize import linprog

import flexslew

Modes = list[tuple[float, float]]


@dataclass(frozen=True)
class Comparison:
    shortfall: float  # Of the grid's step against ours, as a share. Below zero, the grid has beaten us.
    miss: float  # Of the end state under our control, as a share of the largest that each row gets.
    error: float  # Of the float64 instants against certified ones, as a share of the time.
    switches: int

    @property
    def agrees(self) -> bool:
        return -1e-7 < self.shortfall < 1e-3 and self.miss < 1e-7 and self.error < 1e-12


def draw(seed: int) -> tuple[float, Modes]:
    """Up to 12 modes over a ratio of up to 100. Half are damped; a fifth repeat or crowd a mode."""
    random = np.random.default_rng(seed)
    count = random.choice([1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, 12])
    ratio = random.uniform(count + 1, 100 if count > 4 or random.random() < 0.3 else 10)
    frequencies = np.append(1, ratio ** random.random(count - 1))
    damped = count == 1 or random.random() < 0.5
    damping = damped * 0.95 * 10 ** random.uniform(-3, 0, count)
    if count > 1 and (chance := random.random()) < 0.2:
        frequencies[1], damping[1] = 1 + (chance < 0.1) * 10 ** random.uniform(-3, -1), damping[0]
    step = 10 ** random.uniform(-2 if count <= 4 else 1, 3)
    return step, list(zip(frequencies.tolist(), damping.tolist(), strict=True))


def compare(step: float, modes: Modes) -> Comparison:
    move, system = flexslew.solve(step, modes), _system(modes)
    states = [np.zeros(len(system))]
    for arc, (begin, end) in enumerate(pairwise([0, *move.switch_times, move.time])):
        state = np.append(states[-1][:-1], move.first_control * (-1) ** arc)
        states.append(expm(system * (end - begin)) @ state)
    left = states[-1][:-1] - step * (np.arange(len(system) - 1) == 0)
    miss = abs(left / np.abs(states).max(axis=0)[:-1]).max()
    cells = int(max(800, 3 * move.time * max(w for w, _ in modes)))
    certified = flexslew.solve(step, modes, digits=20)
    ours, true = (np.array([*each.switch_times, each.time], float) for each in (move, certified))
    error = abs(ours - true).max() / move.time if len(ours) == len(true) else np.inf
    return Comparison(1 - _grid_step(system, move.time, cells) / step, miss, error, len(move.switch_times))


def _system(modes: Modes) -> NDArray:
    """The state matrix, with the input as a last, constant state. A repeat is driven by its last copy."""
    matrix, driver = np.zeros((2 * len(modes) + 3,) * 2), {}
    matrix[0, 1] = matrix[1, -1] = 1
    for i, (w, z) in enumerate(modes, 1):
        matrix[2 * i, 2 * i + 1], matrix[2 * i + 1, 2 * i], matrix[2 * i + 1, 2 * i + 1] = w, -w, -2 * z * w
        matrix[2 * i + 1, driver.get((w, z), -1)], driver[w, z] = w, 2 * i
    return matrix


def _grid_step(system: NDArray, time: float, cells: int) -> float:
    hold = expm(system * (time / cells))
    effects = [hold[:-1, -1]]
    for _ in range(cells - 1):
        effects.append(hold[:-1, :-1] @ effects[-1])
    # Orthonormal rows keep the program well scaled. The last is what the others leave of the position.
    rows, scales = np.linalg.qr(np.roll(effects, -1, axis=1))
    rest, gain = rows[:, :-1].T * cells**0.5, rows[:, -1] * cells**0.5
    program = linprog(-gain, A_eq=rest, b_eq=np.zeros(len(rest)), bounds=(-1, 1), options={"presolve": False})
    return abs(program.fun * scales[-1, -1]) / cells**0.5


def main(count: int) -> None:
    comparisons, failures = [], 0
    for seed in range(count):
        try:
            comparisons.append(outcome := compare(*draw(seed)))
            complaint = None if outcome.agrees else outcome
        except flexslew.SolverError as error:
            complaint = error
        if complaint:
            failures += 1
            print(f"seed {seed}: {draw(seed)}: {complaint}", flush=True)
    low, median, high = np.percentile([each.shortfall for each in comparisons], [0, 50, 100])
    print(f"{count} plants, {failures} failures; up to {max(each.switches for each in comparisons)} switches")
    print(f"the grid falls short of our step by {low:.0e} to {high:.0e}, median {median:.0e}")
    print(f"our end state misses by at most {max(each.miss for each in comparisons):.0e}")
    median, high = np.percentile([each.error for each in comparisons], [50, 100])
    print(f"float64 is off the certified instants by at most {high:.0e} of the time, median {median:.0e}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2_000)
