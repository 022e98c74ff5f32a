"""What a release offers stays on offer: `fixtures/public-surface.txt` gains lines, and never loses one."""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import pytest

import flexslew
from flexslew.cli import COMMANDS

HERE = Path(__file__).parent
ONLY_RETURNED = {"Maneuver", "Outcome", "Enclosure", "Linear"}  # Users do not call their constructors.
JSON_COMMANDS = [
    ["verify", "eq:r-def"],
    ["check", "x**2 > 0"],
    ["enclose", "pi"],
    ["solve", "--step", "4"],
    ["replay", HERE / "fixtures" / "maneuver-1.json"],
    ["design", "file", HERE / "fixtures" / "plant-v1.toml"],
    ["conjecture"],
    ["conjecture", "few-switches", "--cases", "20"],
]


def arguments(name, function):
    """A line for each, so that adding one changes no other line."""
    for index, p in enumerate(p for p in inspect.signature(function).parameters.values() if p.name != "self"):
        place = "keyword" if p.kind == p.KEYWORD_ONLY else f"{p.kind.name.lower()} {index}"
        yield f"{name}({p.name}): {place}{', optional' * (p.default is not p.empty)}"


def members(name, thing):
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    for member in {*dir(thing), *(field.name for field in fields)}:
        if not member.startswith("_"):
            yield f"{name}.{member}"
            if callable(value := getattr(thing, member, None)):
                yield from arguments(f"{name}.{member}", value)


def python_surface(folder):
    run = flexslew.verify("eq:r-def")
    conjecture = flexslew.Conjecture("c", "", holds=lambda move: move.time > 0, steps=1, frequencies=[1])
    objects = {
        "Maneuver": flexslew.solve(4),
        "Design": flexslew.design(HERE / "fixtures" / "plant-v1.toml"),
        "Outcome": flexslew.check("x**2 > 0"),
        "Enclosure": flexslew.enclose("pi"),
        "Conjecture": conjecture,
        "Conjecture.search()": conjecture.search(cases=1),
        "derive()": flexslew.derive("law"),
        "sweep()": flexslew.sweep(1, out=folder / "sweep.csv", workers=1, progress=False),
        "verify()": run,
        "verify()[id]": run["geometry/radius"],
    }
    for name in flexslew.__all__:
        thing = getattr(flexslew, name)
        yield name
        if name in ONLY_RETURNED or (inspect.isclass(thing) and issubclass(thing, Exception)):
            continue
        yield from arguments(name, thing)
        if inspect.isclass(thing) and name != "Claim":
            objects.setdefault(name, thing)
    for name, thing in (objects | {"Linear": flexslew.Linear}).items():
        yield from members(name, thing)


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


def surface(cli, folder):
    yield from python_surface(folder)
    for command in COMMANDS:
        yield from flags(cli, command)
    for command in JSON_COMMANDS:
        yield from keys(json.loads(cli(*command, "--json").out), f"{command[0]} --json ")


def test_the_public_surface_is_the_pinned_one(cli, tmp_path):
    pinned = (HERE / "fixtures" / "public-surface.txt").read_text().splitlines()
    assert set(surface(cli, tmp_path)) == set(pinned)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'slove'"):
        _ = flexslew.slove
