"""The site in its cell, and its hazard against the return period."""

import math
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from ...engine import Result
from ...engine.quantities import SITE_QUANTITIES
from ...errors import InputError
from ...i18n import Message, _, fixed
from ...writing.plots.canvas import RED, WIDTH, axis_label, finish


def site_plot(result: Result) -> Figure:
    """The cell with its nodes, beside ag, F0 and Tc* against T_R. An island has no cell."""
    if "return_periods" not in result.details:
        raise InputError(
            Message("--plot needs a site on the grid or an island, not ag by hand. Leave it out.")
        )
    keys, has_cell = ("ag", "f0", "tc_star"), "nodes" in result.details
    figure = Figure((WIDTH, 3.7), layout="constrained")
    layout: Any = [["cell"] * has_cell + [key] for key in keys]
    panels = figure.subplot_mosaic(layout, width_ratios=[1.15] * has_cell + [1])
    if has_cell:
        draw_cell(panels["cell"], result)
    curve = result.details["return_periods"]
    for key in keys:
        axes = panels[key]
        axes.semilogx([row["tr"] for row in curve], [row[key] for row in curve], "k.-", linewidth=1)
        for row, marker in zip(result.rows, cycle("osD^")):
            label = row["limit_state"] or _("Site")
            axes.plot(row["tr"], row[key], marker, color=RED, fillstyle="none", label=label)
        is_lowest = key == keys[-1]
        across = axis_label(SITE_QUANTITIES["tr"]) if is_lowest else ""
        finish(axes, across, axis_label(SITE_QUANTITIES[key]))
        axes.set_xticks([30, 101, 475, 2475])
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.tick_params(labelbottom=is_lowest)
        axes.margins(y=0.15)
    panels["ag"].legend(fontsize=7, ncols=2, columnspacing=0.4, handletextpad=0, loc="upper left")
    return figure


def draw_cell(axes: Axes, result: Result) -> None:
    nodes, site = result.details["nodes"], result.details["ed50"]
    ring = [*nodes, nodes[0]]
    axes.plot([node["lon"] for node in ring], [node["lat"] for node in ring], "ks-", markersize=4)
    middle = np.mean([node["lat"] for node in nodes])
    for node in nodes:
        axes.plot([node["lon"], site["lon"]], [node["lat"], site["lat"]], ":", color="0.4")
        is_north = node["lat"] > middle
        axes.annotate(
            f"{node['id']}\n{fixed(node['distance'], 0)} m",
            (node["lon"], node["lat"]),
            xytext=(0, 6 if is_north else -6),
            textcoords="offset points",
            ha="center",
            va="bottom" if is_north else "top",
            fontsize=8,
        )
    axes.plot(site["lon"], site["lat"], "*", color=RED, markersize=12, label=_("Site"))
    axes.set_aspect(1 / math.cos(math.radians(site["lat"])))
    axes.margins(0.2, 0.35)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.legend(fontsize=8, loc="upper center", handletextpad=0)
    finish(axes, _("Longitude") + " ED50 [°]", _("Latitude") + " ED50 [°]")
