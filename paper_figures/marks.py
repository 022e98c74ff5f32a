"""Labels, arrows, dimensions and angles. Places are in data units, and offsets in points."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from paper_figures.style import BLUE, FAINT, GREY, INK, RED

Point = Any  # A pair of coordinates, as a tuple or an array.
Offset = tuple[float, float]

BANG: dict[int, dict[str, Any]] = {1: {"color": BLUE}, -1: {"color": RED, "dashes": (4, 1.2)}}
NATURAL: dict[str, Any] = {"marker": "o", "linestyle": "", "color": INK, "markerfacecolor": "white"}
ANTI_RESONANCE: dict[str, Any] = {"marker": "D", "linestyle": "", "color": RED, "markersize": 3.2}
ENVELOPE: dict[str, Any] = {"color": GREY, "linewidth": 0.8, "dashes": (4, 2)}


def label(axes: Axes, place: Point, text: str, offset: Offset = (0, 0), **style: Any) -> None:
    """Write beside a place, aligned so that the text grows away from it."""
    across, up = (int(np.sign(shift)) for shift in offset)
    alignment = {"ha": ("center", "left", "right")[across], "va": ("center", "bottom", "top")[up]}
    style = alignment | {"linespacing": 1.15} | style
    axes.annotate(text, place, offset, textcoords="offset points", annotation_clip=False, **style)


def dot(axes: Axes, place: Point, text: str = "", offset: Offset = (0, 0), hollow: bool = False) -> None:
    """Mark a point, and name it."""
    face = "white" if hollow else INK
    axes.plot(*place, "o", color=INK, markerfacecolor=face, markersize=3.2, zorder=5, clip_on=False)
    if text:
        label(axes, place, text, offset)


def guide(axes: Axes, *places: Point, color: str = GREY) -> None:
    """A thin construction line through the places."""
    axes.plot(*np.transpose(places), color=color, linewidth=0.5, zorder=1.5, clip_on=False)


def arrow(axes: Axes, tail: Point, tip: Point, heads: str = "-|>", color: str = INK, **style: Any) -> None:
    shape = {"arrowstyle": f"{heads},head_length=0.45,head_width=0.16", "mutation_scale": 10}
    line = {"color": color, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tip, tail, arrowprops=shape | line | style, annotation_clip=False)


def dimension(axes: Axes, start: Point, end: Point, text: str, offset: Offset) -> None:
    """A double arrow between two places, named at its middle."""
    arrow(axes, start, end, "<|-|>")
    label(axes, np.add(start, end) / 2, text, offset)


def polar(centre: Point, radius: float, direction: Any) -> Any:
    """The point at this distance and direction from the centre, or one row for each of several directions."""
    return centre + radius * np.transpose([np.cos(direction), np.sin(direction)])


def angle(
    axes: Axes,
    centre: Point,
    start: Point,
    sweep: float,
    radius: float,
    text: str,
    color: str,
    at: float = 0.5,
) -> None:
    """Shade an angle, clockwise from the ray through `start`, and name it the fraction `at` along."""
    first = np.arctan2(*np.subtract(start, centre)[::-1])
    rim = polar(centre, radius, first - np.linspace(0, sweep, 60))
    axes.fill(*np.vstack([centre, rim]).T, color=color, alpha=0.16, linewidth=0)
    axes.plot(*rim.T, color=color, linewidth=0.6)
    middle = first - at * sweep
    label(axes, polar(centre, radius, middle), text, polar(0, 7, middle), ha="center", va="center")


def path(axes: Axes, points: Any, at: float = 0.55, **style: Any) -> None:
    """A curve through the columns of `points`, with an arrowhead the fraction `at` along."""
    (line,) = axes.plot(*points, **style)
    index = int(at * (points.shape[1] - 2))
    tail, tip = points[:, index], points[:, index + 1]
    if np.any(tail != tip):
        arrow(axes, tail, tip, color=str(line.get_color()), mutation_scale=12)


def plane(axes: Axes, horizontal: str, vertical: str) -> None:
    """Axes through the origin, named at their tips and without ticks. Set the limits first."""
    axes.set_axis_off()
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    for tail, tip, name, offset in (
        ((left, 0), (right, 0), horizontal, (2, 0)),
        ((0, bottom), (0, top), vertical, (0, 2)),
    ):
        guide(axes, tail, np.multiply(tip, 0.99))
        arrow(axes, np.multiply(tip, 0.99), tip, color=GREY)
        label(axes, tip, name, offset)


def zero_lines(axes: Axes) -> None:
    axes.axhline(0, color=FAINT, linewidth=0.5, zorder=0)
    axes.axvline(0, color=FAINT, linewidth=0.5, zorder=0)


def bang_keys() -> Sequence[Line2D]:
    """The entries of a legend for the two kinds of arc."""
    return [Line2D([], [], label=f"$u = {u:+d}$", **style) for u, style in BANG.items()]
