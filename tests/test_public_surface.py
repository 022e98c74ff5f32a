"""What a release offers stays on offer: `fixtures/public-surface.txt` gains lines, and never loses one."""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import pytest

import flexslew
from flexslew.cli import COMMANDS
from proofs_check.results import Result, Verification
from symbolic.derivation import Derivation

HERE = Path(__file__).parent
JSON_COMMANDS = [
    ["verify", "eq:r-def"],
    ["check", "x**2 > 0"],
    ["enclose", "pi"],
    ["solve", "--step", "4"],
    ["replay", HERE / "fixtures" / "maneuver-1.json"],
    ["design", "file", HERE / "fixtures" / "plant-v1.toml"],
    ["conjecture"],
]


def arguments(name, function):
    """A line for each, so that adding one changes no other line."""
    for index, p in enumerate(p for p in inspect.signature(function).parameters.values() if p.name != "self"):
        place = "keyword" if p.kind == p.KEYWORD_ONLY else f"{p.kind.name.lower()} {index}"
        yield f"{name}({p.name}): {place}{', optional' * (p.default is not p.empty)}"


def python_surface():
    returned = {cls.__name__: cls for cls in (Result, Verification, Derivation)}
    for name, thing in ({name: getattr(flexslew, name) for name in flexslew.__all__} | returned).items():
        yield name
        if inspect.isclass(thing) and issubclass(thing, Exception):
            continue
        if name not in {*returned, "Maneuver", "Outcome", "Enclosure", "Linear"}:
            yield from arguments(name, thing)
        if inspect.isclass(thing) and name != "Claim":
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            for member in sorted({*dir(thing), *(field.name for field in fields)}):
                if not member.startswith("_"):
                    yield f"{name}.{member}"
                    if callable(value := getattr(thing, member, None)):
                        yield from arguments(f"{name}.{member}", value)


def flags(cli, *command):
    text = cli(*command, "--help").out
    yield from (f"flexslew {' '.join(command)} {flag}" for flag in re.findall(r"^  (--[\w-]+)", text, re.M))
    for inner in re.findall(r"^  ([\w-]+)", text.partition("Commands:")[2], re.M):
        yield from flags(cli, *command, inner)


def keys(value, path):
    if isinstance(value, list):
        yield from keys(value[0], f"{path}[]") if value else ()
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")


def surface(cli):
    yield from python_surface()
    for command in COMMANDS:
        yield from flags(cli, command)
    for command in JSON_COMMANDS:
        yield from keys(json.loads(cli(*command, "--json").out), f"{command[0]} --json ")


def test_the_public_surface_is_the_pinned_one(cli):
    assert sorted(surface(cli)) == sorted((HERE / "fixtures" / "public-surface.txt").read_text().splitlines())


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'slove'"):
        _ = flexslew.slove
