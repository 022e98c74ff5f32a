"""The time overhead against the cycle count."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import brentq, minimize_scalar

from paper_figures.curves import Array, anti_resonances, longest_time, natural_motions, of_time
from paper_figures.marks import ANTI_RESONANCE, ENVELOPE, NATURAL, arrow, dot, label
from paper_figures.style import BLUE, GREY, PAGE, sheet

TITLE = "The cost of flexibility"
CAPTION = (
    "The overhead R − 1 against the cycle count ν, on two scales. Below ν = 1 it grows without bound. "
    "Above, it is small and not monotone: it vanishes at each natural motion, and has one peak between any "
    "two, near the anti-resonance."
)
CLAIMS = (
    "factorisation",
    "proposition-1/expensive",
    "landscape/thresholds",
    "landscape/one-reversal",
    "design-rule/peak",
    "design-rule/peak-attained",
)


@dataclass(frozen=True)
class Data:
    """Each field has two rows: the cycle count, and the overhead in per cent."""

    curve: Array
    envelope: Array
    natural: Array
    anti: Array
    peak: Array  # The largest overhead beyond the first natural motion.
    overshoot: Array  # Where the body begins to pass its target.


def data() -> Data:
    natural, anti = natural_motions(5), anti_resonances(5)
    times = np.linspace(0.5, 1.03 * natural[-1], 2000)
    peak = minimize_scalar(lambda time: -of_time("R", time), bounds=natural[:2]).x
    overshoot = brentq(lambda time: of_time("alpha", time) ** 2 - of_time("L", time), times[0], anti[0])
    bound = longest_time(of_time("L", times)) / of_time("Tr", times)
    envelope = np.array([of_time("nu", times), 100 * (bound - 1)])
    return Data(_overhead(times), envelope, *map(_overhead, (natural, anti, peak, overshoot)))


def _overhead(time: Array) -> Array:
    return np.array([of_time("nu", time), 100 * (of_time("R", time) - 1)])


def draw(data: Data) -> Figure:
    figure = sheet(PAGE, 2.6)
    soft, stiff = figure.subplots(1, 2, width_ratios=(1, 2.3))
    for axes, limits in (
        (soft, {"xlim": (0, 1.08), "ylim": (0, 300)}),
        (stiff, {"xlim": (0.7, 5.15), "ylim": (0, 6.5)}),
    ):
        axes.fill_between(*data.curve, color=BLUE, alpha=0.1, linewidth=0)
        axes.plot(*data.curve, color=BLUE, label="overhead")
        axes.plot(*data.envelope, **ENVELOPE, label="envelope")
        for points, marker, name in (
            (data.natural, NATURAL, "natural motion"),
            (data.anti, ANTI_RESONANCE, "anti-resonance"),
        ):
            seen = (limits["xlim"][0] < points[0]) & (points[0] < limits["xlim"][1])
            axes.plot(*points[:, seen], **marker, clip_on=False, zorder=4, label=name)
        axes.set(xlabel=r"cycle count $\nu$", **limits)
    soft.set_ylabel("overhead $R - 1$  (%)")
    stiff.set_xticks(data.natural[0].round())
    stiff.legend(loc="upper right")

    note = {"fontsize": 8, "multialignment": "left"}
    for axes, point, place, text in (
        (
            soft,
            data.overshoot,
            (0.3, 235),
            rf"below $\nu = 1/{1 / data.overshoot[0]:.0f}$ the body" "\npasses its target",
        ),
        (soft, data.anti[:, 0], (0.5, 105), rf"below $\nu = {data.anti[0, 0]:.3f}$" "\nit backs up"),
        (stiff, data.peak, (1.75, 4.3), rf"peak: {data.peak[1]:.4f} % at $\nu = {data.peak[0]:.4f}$"),
    ):
        arrow(axes, place, point, color=GREY, shrinkB=3)
        label(axes, place, text, (2, 0), **note)
    dot(soft, data.overshoot)
    dot(stiff, data.peak)
    return figure
