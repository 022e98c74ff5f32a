"""The package works away from the checkout, from a wheel and from a git URL."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = [name.rstrip("*") for name in PROJECT["tool"]["setuptools"]["packages"]["find"]["include"]]


def run(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    for package in PACKAGES:
        shutil.copytree(ROOT / package, copy / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    return copy


def install(requirement, folder):
    """Into a folder of its own, beside the dependencies that are already here. Return a way to run it."""
    site = folder / "site"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        requirement,
    )
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(site)}}
    for package in PACKAGES:
        assert run(sys.executable, "-c", f"import {package} as p; print(p.__file__)", **options).startswith(
            str(site)
        )
    return lambda *arguments: run(site / "bin" / "flexslew", *arguments, **options)


def test_reproduce_runs_from_a_wheel(source, tmp_path):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, source)
    flexslew = install(*tmp_path.glob("*.whl"), tmp_path)
    assert "All as expected" in flexslew("reproduce", "--digits", 20)
    assert len(list((tmp_path / "out").glob("figure-*"))) == 30
    assert "theorem-3" in (tmp_path / "out" / "report.html").read_text()


def test_a_git_url_installs_every_file(source, tmp_path):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Test"]):
        run("git", *command, cwd=source)
    flexslew = install(f"git+{source.as_uri()}", tmp_path)
    files = [path for package in PACKAGES for path in (source / package).rglob("*") if path.is_file()]
    assert [path for path in files if not (tmp_path / "site" / path.relative_to(source)).exists()] == []
    assert "5.96496402335" in flexslew("solve", "--step", 4)
