from types import SimpleNamespace

import flint
import mpmath
import pytest

from flexslew.cli import run


@pytest.fixture(autouse=True)
def precision_is_left_alone():
    """No call may change the caller's mpmath or Arb settings."""
    before = mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap
    yield
    after = mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap
    mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = before
    assert after == before


@pytest.fixture
def cli(capsys):
    """Run a command line in this process, and return its `status`, `out` and `err`."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return call
