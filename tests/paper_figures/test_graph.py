import random
from itertools import combinations

import pytest

from paper_figures.report.graph import HEIGHT, lay_out


def links(layout):
    return {(arrow.source, arrow.target) for arrow in layout.arrows}


def closure(pairs):
    pairs = set(pairs)
    while more := {(a, d) for a, b in pairs for c, d in pairs if b == c} - pairs:
        pairs |= more
    return pairs


def test_an_implied_arrow_is_left_out():
    layout = lay_out({"b": ["a"], "c": ["a", "b"]}, {name: name for name in "abc"})
    assert links(layout) == {("a", "b"), ("b", "c")}


@pytest.mark.parametrize("seed", range(40))
def test_a_layout_keeps_every_dependence_and_no_box_hides_another(seed):
    rng, cyclic = random.Random(seed), seed % 2
    names = [f"{'x' * rng.randrange(20)}{index}" for index in range(rng.randrange(1, 25))]
    uses = {
        name: [
            other for other in (names if cyclic else names[:index]) if other != name and rng.random() < 0.12
        ]
        for index, name in enumerate(names)
    }
    layout = lay_out(uses, {name: name for name in names})
    assert closure(links(layout)) == closure((used, name) for name in names for used in uses[name])
    rows = {box.id: box.row for box in layout.boxes}
    assert cyclic or all(rows[source] < rows[target] for source, target in links(layout))
    for a, b in combinations(layout.boxes, 2):
        assert a.row != b.row or abs(a.x - b.x) > (a.width + b.width) / 2
    for box in layout.boxes:
        assert box.width / 2 < box.x < layout.width - box.width / 2
        assert HEIGHT / 2 < box.y < layout.height - HEIGHT / 2
