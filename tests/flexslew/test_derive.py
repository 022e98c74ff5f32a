import pytest
from latex2mathml.converter import convert

import flexslew
from symbolic.catalogue import DERIVATIONS


@pytest.mark.parametrize("name", DERIVATIONS)
def test_each_derivation_shows_its_steps(name):
    derivation = flexslew.derive(name.replace("_", "-"))
    assert len(derivation.steps) >= 2
    assert (
        derivation.latex().count(r"\[")
        == derivation._repr_markdown_().count("$$") / 2
        == len(derivation.steps)
    )
    for step in derivation.steps:
        assert step.reason in repr(derivation)
        assert "<mo>&#x0003D;</mo>" in convert(step.latex())


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("kepler", {}, "there are: arcs"),
        ("law", {"terms": 3}, "takes no terms"),
        ("short-moves", {"terms": 0}, "from 1 to"),
        ("short-moves", {"terms": 10**9}, "from 1 to"),
        ("several-modes", {"modes": ["__import__('os')"]}, "cannot derive"),
        ("several-modes", {"modes": [0]}, "positive"),
        ("several-modes", {"modes": [float("nan")]}, "positive"),
        ("several-modes", {"switches": -1}, "from 0 to"),
        ("several-modes", {"switches": 10**6}, "from 0 to"),
    ],
)
def test_bad_requests_name_their_cause(name, options, cause):
    with pytest.raises(flexslew.InputError, match=cause):
        flexslew.derive(name, **options)


def test_changing_a_derivation_does_not_change_what_is_verified():
    flexslew.derive("law").steps.clear()
    assert flexslew.derive("law").steps
