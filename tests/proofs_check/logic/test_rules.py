"""Each classical theorem insists on each of its hypotheses."""

from dataclasses import replace

import pytest

from proofs_check.logic.asymptotics import Expansion, Limit
from proofs_check.logic.calculus import Bijection, Continuous, Derivative, Increasing
from proofs_check.logic.proof import Gap, Proof, cited_ids
from proofs_check.logic.statements import Holds
from proofs_check.paper.catalogue import CLAIMS
from proofs_check.paper.functions import LANGUAGE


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
