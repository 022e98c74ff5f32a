"""Two kinds of number behind one face, so that each algorithm is written once.

Arrays hold either float64 or Arb balls. NumPy's operators and functions serve both; what they do not cover
is here. A comparison of balls is true only if it holds for all their members.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx
from numpy.typing import NDArray


class Imprecise(ArithmeticError):
    """Rounding hides what a step needs to know. More bits may show it."""


class Floats:
    bits = 53
    eps: Any = 2.0**-52
    most_slack: Any = (
        1e-3  # The rounding to put up with in a rough control, which balls can then take further.
    )

    def number(self, value: Any) -> Any:
        return np.float64(float(value))

    def array(self, values: Any) -> NDArray:
        return np.asarray(values, float)

    def middle(self, values: NDArray) -> NDArray:
        return values

    def product(self, left: NDArray, right: NDArray) -> NDArray:
        return left @ right

    def rough_map(self, matrix: NDArray) -> Callable[[NDArray], NDArray]:
        return matrix.dot

    def inverse(self, matrix: NDArray) -> NDArray:
        try:
            return np.linalg.inv(matrix)
        except np.linalg.LinAlgError:
            raise Imprecise from None

    rough_inverse = inverse


class Balls:
    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.eps = arb((1, 1 - bits))
        self.most_slack = arb(
            (1, -2 * bits // 3)
        )  # Newton's method, which follows, loses over twice the bits.

    def number(self, value: Any) -> Any:
        return arb(value)

    def array(self, values: Any) -> NDArray:
        return _to_ball(np.asarray(values, object))

    def middle(self, values: NDArray) -> NDArray:
        """Forget the radii, as a search must: they grow at every step, while its errors shrink."""
        return _to_middle(values)

    def product(self, left: NDArray, right: NDArray) -> NDArray:
        return _unpack(_pack(left) * _pack(right))

    def rough_map(self, matrix: NDArray) -> Callable[[NDArray], NDArray]:
        """Multiplication by a matrix that will meet many vectors, and so is handed to Arb once."""
        packed = _pack(matrix)
        return lambda vector: _unpack((packed * _pack(vector[:, None]).mid()).mid())[:, 0]

    def inverse(self, matrix: NDArray) -> NDArray:
        """Encloses the inverse of every member of the matrix."""
        return self._invert(matrix, "precond")

    def rough_inverse(self, matrix: NDArray) -> NDArray:
        return self._invert(matrix, "approx")

    def _invert(self, matrix: NDArray, algorithm: str) -> NDArray:
        identity = arb_mat(np.eye(len(matrix), dtype=int).tolist())
        try:
            return _unpack(_pack(matrix).solve(identity, algorithm=algorithm))
        except ZeroDivisionError:
            raise Imprecise from None


Arithmetic = Floats | Balls
_to_ball, _to_middle = np.frompyfunc(arb, 1, 1), np.frompyfunc(arb.mid, 1, 1)


@contextmanager
def working(arithmetic: Arithmetic) -> Iterator[None]:
    """Set Arb's precision for the while. An overflow needs no warning: it fails the next comparison."""
    with ctx.workprec(max(arithmetic.bits, 64)), np.errstate(all="ignore"):
        yield


def _pack(matrix: NDArray) -> arb_mat:
    return arb_mat(*matrix.shape, matrix.ravel().tolist())


def _unpack(matrix: arb_mat) -> NDArray:
    return np.fromiter(matrix.entries(), object).reshape(matrix.nrows(), matrix.ncols())
