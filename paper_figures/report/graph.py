"""Lay out a graph of claims in rows, each claim below all that it rests on. Lengths are in CSS pixels."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from statistics import fmean

import numpy as np
from scipy.optimize import isotonic_regression

LETTER, PADDING, HEIGHT = 6.7, 16, 22  # A box holds one line of a monospaced font of 11 pixels.
GAP, ROW, MARGIN = 10, 54, 4
ROW_WIDTH = 700  # Boxes that do not fit move down a row.


@dataclass(eq=False, repr=False)
class Box:
    """A claim or, without an id, the place at which an arrow passes through a row."""

    id: str
    text: str
    row: int
    x: float = 0
    above: list["Box"] = field(default_factory=list)
    below: list["Box"] = field(default_factory=list)

    @property
    def width(self) -> float:
        return LETTER * len(self.text) + PADDING if self.id else 0

    @property
    def y(self) -> float:
        return MARGIN + HEIGHT / 2 + ROW * self.row


@dataclass(frozen=True)
class Arrow:
    source: str
    target: str
    path: str  # In SVG's notation.


@dataclass(frozen=True)
class Layout:
    boxes: list[Box]
    arrows: list[Arrow]
    width: float
    height: float


def lay_out(uses: Mapping[str, Collection[str]], texts: Mapping[str, str]) -> Layout:
    """Place the claims that are the keys of `texts`. An arrow that a longer path implies is left out."""
    forward, backward = _without_cycles({claim: list(uses.get(claim, ())) for claim in texts})
    order = list(TopologicalSorter(forward).static_order())
    ancestors: dict[str, set[str]] = {}
    for claim in order:
        implied = set().union(*(ancestors[used] for used in forward[claim]))
        ancestors[claim] = implied | set(forward[claim])
        forward[claim] = [used for used in forward[claim] if used not in implied]

    links = [(used, claim) for claim in order for used in forward[claim]] + backward
    for link in backward:  # Its ends need different rows too.
        upper, lower = sorted(link, key=order.index)
        forward[lower].append(upper)
    boxes = _into_rows(order, forward, texts)
    passes: dict[tuple[str, int], Box] = {}
    chains = [_chain(boxes[source], boxes[target], passes) for source, target in links]
    everything = [*boxes.values(), *passes.values()]
    _spread(
        [[box for box in everything if box.row == row] for row in sorted({box.row for box in everything})]
    )

    left = min(box.x - box.width / 2 for box in everything)
    for box in everything:
        box.x += MARGIN - left
    return Layout(
        list(boxes.values()),
        [Arrow(*link, _path(chain)) for link, chain in zip(links, chains, strict=True)],
        max(box.x + box.width / 2 for box in everything) + MARGIN,
        max(box.y for box in everything) + HEIGHT / 2 + MARGIN,
    )


def _without_cycles(uses: dict[str, list[str]]) -> tuple[dict[str, list[str]], list[tuple[str, str]]]:
    """Claims form no cycle, but two results may each use a part of the other. One arrow then points up."""
    position = {claim: index for index, claim in enumerate(uses)}
    backward = []
    while True:
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            used, claim = max(pairwise(error.args[1]), key=lambda link: position[link[0]] - position[link[1]])
            uses[claim].remove(used)
            backward.append((used, claim))
        else:
            return uses, backward


def _into_rows(order: list[str], uses: dict[str, list[str]], texts: Mapping[str, str]) -> dict[str, Box]:
    boxes: dict[str, Box] = {}

    def fits(box: Box, row: int) -> bool:
        others = [other.width + GAP for other in boxes.values() if other.row == row and other is not box]
        return not others or sum(others) + box.width <= ROW_WIDTH

    for claim in order:
        box = Box(claim, texts[claim], max((boxes[used].row + 1 for used in uses[claim]), default=0))
        while not fits(box, box.row):
            box.row += 1
        boxes[claim] = box
    # A claim that rests on nothing shown sinks to just above its first use, which keeps the arrows short.
    for claim in (claim for claim in order if not uses[claim]):
        box, first_use = (
            boxes[claim],
            min((boxes[user].row for user in uses if claim in uses[user]), default=0),
        )
        box.row = max((row for row in range(box.row, first_use) if fits(box, row)), default=box.row)
    return boxes


def _chain(source: Box, target: Box, passes: dict[tuple[str, int], Box]) -> list[Box]:
    """The two boxes, and between them a place in each row, which all arrows from that source share."""
    way = 1 if target.row > source.row else -1
    rows = range(source.row + way, target.row, way)
    chain = [source, *(passes.setdefault((source.id, row), Box("", "", row)) for row in rows), target]
    for upper, lower in pairwise(chain[::way]):
        if lower not in upper.below:
            upper.below.append(lower)
            lower.above.append(upper)
    return chain


def _spread(rows: list[list[Box]]) -> None:
    """Sweep down and up, moving each box as near to the mean of its neighbours as its row allows."""
    room = max(ROW_WIDTH, *(sum(box.width + GAP for box in row) for row in rows))
    for sweep in range(41):
        for row in rows[:: -1 if sweep % 2 else 1]:
            wish = {}
            for box in row:
                neighbours = box.above + box.below if sweep > 8 else box.below if sweep % 2 else box.above
                wish[box] = fmean(other.x for other in neighbours or [box])
            row.sort(key=wish.__getitem__)
            packed = np.cumsum([0, *((a.width + b.width) / 2 + GAP for a, b in pairwise(row))])
            weights = [1 if box.id else 3 for box in row]  # Boxes give way, so that long arrows run straight.
            slack = isotonic_regression([wish[box] for box in row] - packed, weights=weights).x
            slack = slack.clip((row[0].width - room) / 2, (room - row[-1].width) / 2 - packed[-1])
            for box, x in zip(row, packed + slack, strict=True):
                box.x = float(x)


def _path(chain: list[Box]) -> str:
    half = HEIGHT / 2 if chain[-1].row > chain[0].row else -HEIGHT / 2
    pieces = []
    for a, b in pairwise(chain):
        start, end = _port(a, b), _port(b, a)
        middle = (a.y + b.y) / 2
        pieces.append(
            f"{start:.0f},{a.y + half:.0f} C{start:.0f},{middle:.0f} {end:.0f},{middle:.0f} "
            f"{end:.0f},{b.y - 1.4 * half:.0f} v{0.4 * half:.0f}"
        )
    return "M" + " L".join(pieces)


def _port(box: Box, other: Box) -> float:
    """Arrows meet a box side by side, in the order of their other ends."""
    peers = sorted(box.below if other.row > box.row else box.above, key=lambda peer: peer.x)
    return box.x + box.width * 0.8 * ((peers.index(other) + 0.5) / len(peers) - 0.5)
