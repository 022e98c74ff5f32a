"""Each classical theorem insists on each of its hypotheses."""

from dataclasses import replace

import pytest

from proofs_check.logic.asymptotics import Expansion, Limit
from proofs_check.logic.calculus import Bijection, Continuous, Derivative, Increasing
from proofs_check.logic.duality import Optimal
from proofs_check.logic.proof import Gap, Proof, cited_ids
from proofs_check.logic.statements import Holds
from proofs_check.paper.catalogue import CLAIMS
from proofs_check.paper.functions import LANGUAGE
from symbolic.dynamics import System


def prove(statement, *granted):
    cited = {f"c{index}": claim for index, claim in enumerate(granted)}
    statement.prove(Proof(LANGUAGE, list(cited), cited))


def prove_claim(claim):
    cited = {name: CLAIMS[name].statement for name in cited_ids(claim.by)}
    claim.statement.prove(Proof(LANGUAGE, claim.by, cited, claim.degree))


@pytest.mark.parametrize(
    "id",
    [
        "lemma-3/sinc-falls",
        "lemma-4/f-increases",
        "lemma-4/f-bijection",
        "lemma-7/slope",
        "theorem-1/optimal",
        "proposition-1/free",
    ],
)
def test_no_hypothesis_can_be_left_out(id):
    claim = CLAIMS[id]
    prove_claim(claim)
    for line in claim.by:
        with pytest.raises(Gap):
            prove_claim(replace(claim, by=[other for other in claim.by if other != line]))


POLE = Continuous("-1/x", "x", "x != 0"), Derivative("-1/x", "x", "1/x**2", "x != 0")
CUBE = Continuous("x**3", "x"), Derivative("x**3", "x", "3*x**2")


def test_the_mean_value_theorem_applies_on_an_interval():
    prove(Increasing("-1/x", "x", "x > 0"), *POLE)
    prove(Increasing("x**3", "x", "", kinks="x != 0"), *CUBE)


@pytest.mark.parametrize(
    ("statement", "granted", "gap"),
    [
        (Increasing("-1/x", "x", "x != 0"), POLE, "interval"),
        (Increasing("-1/x", "x", "x**2 > 1"), POLE, "interval"),
        (Increasing("-1/x", "x", "x > -1", kinks="x != 0"), POLE, "does not follow"),
        (Increasing("-1/x", "x", "1/x > 1/x - 1"), POLE, "interval"),
        (Increasing("x**3", "x", "", kinks="x != 1/y"), CUBE, "isolated"),
        (Increasing("x**3", "x", ""), CUBE, "does not follow"),
        (Increasing("x**3", "x", "", kinks="x > 0"), CUBE, "isolated"),
        (Increasing("x**3", "x", "", kinks="abs(x) + x != 0"), CUBE, "isolated"),
        (Increasing("x**3", "x", "", kinks="y*x != 0"), CUBE, "isolated"),
        (Increasing("-x**3", "x", "x > 0"), CUBE, "continuity"),
        (Continuous("sign(x)", "x"), (), "not known"),
        (Continuous("h(x)", "x", "x > 0"), (), "not known"),
        (Continuous("sqrt(x)", "x"), (), "refuted"),
        (Derivative("abs(x)", "x", "sign(x)"), (), "refuted"),
        (Derivative("abs(x)", "x", "1", "x >= 0"), (), "refuted"),
        (Derivative("x**(3/2)", "x", "3*sqrt(x)/2", "x >= 0"), (), "refuted"),
        (Derivative("g(x)", "x", "1 + sqrt(2)", "x == 0"), (), "refuted"),
        (Derivative("Tmin(x)", "x", "1", "x > 0"), (), "derivative"),
        (Bijection("f(x)", "Tmin(y)"), (), "inverse"),
        (Expansion("x", "0", "5", "x to 0+", bound="1/x**4"), (), "must not depend"),
        (Expansion("x", "0", "5", "x to 0+", where="x > 2"), (), "must not depend"),
        (Expansion("x", "0", "5", "x to 0+", reach="0"), (), "refuted"),
        (Limit("g(x)", "oo", "x to 0+"), [Expansion("g(x)", "1/x", "-1", "x to 0+")], "outweighs"),
        (Limit("g(x)", "oo", "x to 0+"), [Expansion("g(x)", "-1/x", "0", "x to 0+")], "refuted"),
        (Limit("g(x)", "1", "x to oo"), [Expansion("g(x)", "1", "1", "x to 0+")], "expansion"),
        (Holds("g(x) > 0"), [Holds("g(x) > 0", "x > 0")], "does not follow"),
    ],
    ids=str,
)
def test_a_theorem_is_not_applied_where_it_fails(statement, granted, gap):
    with pytest.raises(Gap, match=gap):
        prove(statement, *granted)


def test_an_integer_stands_for_integers_only():
    cited = {"zeros": CLAIMS["lemma-2/zeros"].statement}
    with pytest.raises(ValueError, match="integer"):
        Holds("g(pi) == 0").prove(Proof(LANGUAGE, ["zeros at n=1/2"], cited))


def test_an_instance_must_exist():
    cited = {"any": Holds("g(x*y) == x*y")}
    with pytest.raises(Gap):
        Holds("g(1) == 1").prove(Proof(LANGUAGE, ["any at x=z, y=1/z"], cited))


@pytest.mark.parametrize(
    ("statement", "line"),
    [
        (Holds("x != 0"), "so abs(1/x + 1) >= 0"),
        (Holds("x >= 0"), "so abs(sqrt(x) - 1) >= 0"),
        (Holds("cos(z) == 1", "x == 0 and y == 0"), "so cos(x/y) > 2"),
        (Holds("y != 0"), "quotient at x=y"),
    ],
    ids=str,
)
def test_naming_a_quantity_does_not_make_it_exist(statement, line):
    with pytest.raises(Gap, match="does not follow"):
        statement.prove(Proof(LANGUAGE, [line], {"quotient": Holds("y != 0", "x/y > 0")}))


@pytest.mark.parametrize(
    "lines",
    [["split x < asin(2)", "so 1 > 0"], ["split 1/x < 1/x + y", "so 1 > 0"], ["split R(x) < 2"]],
    ids=str,
)
def test_cases_leave_out_no_point(lines):
    with pytest.raises(ValueError, match="everywhere"):
        Holds("x != 0").prove(Proof(LANGUAGE, lines, {}))


@pytest.mark.parametrize(
    "statement",
    [
        Holds("x/x == 1"),
        Holds("sqrt(x)**2 == x"),
        Holds("sin(asin(x)) == x"),
        Continuous("x**2/x", "x"),
        Derivative("x**2/x", "x", "1"),
        Expansion("x**2/x", "x", "2", "x to 0"),
    ],
    ids=str,
)
def test_what_sympy_cancels_must_still_exist(statement):
    with pytest.raises(Gap, match="it needs") as gap:
        prove(statement)
    assert gap.value.verdict == "undecided"
    prove(
        replace(statement, limit="x to 0+")
        if isinstance(statement, Expansion)
        else replace(statement, where="0 < x < 1")
    )


def test_duality_checks_the_motion_that_it_is_handed(monkeypatch):
    arc = System.arc
    monkeypatch.setattr(System, "arc", lambda self, state, u, duration: arc(self, state, 2 * u, duration))
    with pytest.raises(Gap, match="equations of motion"):
        prove(Optimal("rigid", "[x, x]", "2*x**2", "[1, 0]", "x > 0"))
