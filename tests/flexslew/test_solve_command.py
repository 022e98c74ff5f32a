import json
import subprocess
import sys

import pytest

from flexslew import solve


def test_json_holds_floats_or_decimal_strings(cli):
    plain = json.loads(cli("solve", "--step", "-4", "--json").out)
    assert (plain["time"], plain["first_control"], plain["certified"]) == (5.964964023359117, -1, False)
    precise = json.loads(cli("solve", "--step", 10, "--mode", "1:0.1", "--digits", 25, "--json").out)
    assert (precise["time"], precise["certified"]) == ("7.602079517871951397814199", True)
    assert precise["switch_times"][0] == "2.567523752851238341001698"
    assert list(plain) == list(precise)


def test_the_table_and_the_certificate(cli, tmp_path):
    result = cli("solve", "--step", "4*pi**2", "--digits", 20, "--certificate", tmp_path / "move.json")
    move = solve("4*pi**2", digits=20)
    assert (result.status, result.out, result.err) == (0, f"{move}\n", "")
    assert json.loads((tmp_path / "move.json").read_text()) == move.certificate


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--step nan", "step"),
        ("--step four", "four"),
        ("--step 4 --digits 1000000000", "digits"),
        ("--step 4 --digits x", "digits"),
        ("--step 4 --mode 0", "frequency"),
        ("--step 4 --mode 1:1", "damping"),
        ("--step 4 --certificate c.json", "--digits"),
        ("--step 4 --digits 5 --certificate no/such/folder.json", "cannot write"),
        ("", "--step"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, cause):
    result = cli("solve", *arguments.split())
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err


@pytest.mark.parametrize("arguments", [["solve", "--step", "4"], ["--help"]])
def test_start_up_loads_nothing_heavy(arguments):
    script = f"import sys, flexslew.cli; assert flexslew.cli.run({arguments}) == 0; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"sympy", "matplotlib", "pint", "scipy", "numpy"} & set(loaded.split())
