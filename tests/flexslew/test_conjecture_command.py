import json
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "conjectures.py"


def test_with_no_name_it_lists(cli):
    assert "N modes need at most 2N + 1 switches" in cli("conjecture").out
    assert json.loads(cli("conjecture", "--json").out)["conjectures"][0]["id"] == "few-switches"


def test_the_exit_status_follows_the_verdict(cli, tmp_path):
    tie = tmp_path / "tie.py"
    tie.write_text(
        "from flexslew import Conjecture\n"
        "tie = Conjecture('tie', '[b]', holds=lambda m: m.time * 1 == m.time, steps=4, frequencies=[1])\n"
    )
    assert cli("conjecture", "slowest-single", "--cases", 3).status == 0
    assert cli("conjecture", "damping-helps").status == 1
    undecided = cli("conjecture", tie)
    assert (undecided.status, "tie: [b]" in undecided.out) == (3, True)


def test_a_users_file_and_the_certificates_in_its_json(cli, tmp_path):
    stiffer, shaping = json.loads(cli("conjecture", EXAMPLE, "--cases", 15, "--json").out)["conjectures"]
    assert (stiffer["verdict"], shaping["verdict"], shaping["cases"]) == ("refuted", "checked", 15)
    assert float(stiffer["compared"][0]["time"]) > float(stiffer["counterexample"]["time"])
    (tmp_path / "move.json").write_text(json.dumps(stiffer["counterexample"]))
    assert cli("replay", tmp_path / "move.json").status == 0


@pytest.mark.parametrize(
    "arguments", [["nonsense"], ["missing.py"], ["few-switches", "--cases", "0"]], ids=str
)
def test_bad_input_gets_one_line(cli, arguments):
    result = cli("conjecture", *arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
