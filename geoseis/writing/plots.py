"""Plots for a report. Curves differ in their dashes, so they survive a greyscale printer."""

import io
import math
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from ..calculations import WORK_QUANTITIES
from ..calculations.spectrum import Spectrum
from ..engine.quantities import Quantity, unit_name
from ..engine.result import Result
from ..errors import InputError
from ..i18n import Message, _, fixed, general
from ..ntc.subsoil import AVERAGING_DEPTH
from .document import runs
from .presentation import ordinate_quantity, spectrum_name

_WIDTH = 6.5  # inches: the text of an A4 page
_STYLES: dict[str, dict[str, Any]] = {
    "SLO": {"color": "#1b7837", "linestyle": ":"},
    "SLD": {"color": "#2166ac", "linestyle": "-."},
    "SLV": {"color": "#000000", "linestyle": "-"},
    "SLC": {"color": "#b2182b", "linestyle": "--"},
}


def _typeset(text: str) -> str:
    return "".join(
        rf"$_\mathregular{{{run.text.replace(',', '{,}')}}}$" if run.position else run.text
        for run in runs(text)
    )


def _label(quantity: Quantity) -> str:
    unit = f" [{unit_name(quantity.unit)}]" if quantity.unit else ""
    return _typeset(f"{quantity.symbol}{unit}")


def _finish(axes: Axes, across: str, up: str) -> None:
    axes.set_xlabel(across, fontsize=9)
    axes.set_ylabel(up, fontsize=9)
    axes.tick_params(labelsize=8)
    axes.grid(color="0.88", linewidth=0.6)
    axes.set_axisbelow(True)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _place: general(round(value, 6))))


def spectrum_plot(result: Result) -> Figure:
    assert isinstance(result, Spectrum)
    figure = Figure((_WIDTH, 3.5), layout="constrained")
    axes = figure.subplots()
    for (name, curve), row in zip(result.curves.items(), result.details["parameters"], strict=True):
        label = name if row["q"] is None else f"{name}, q = {general(row['q'], 3)}"
        axes.plot(*curve, label=_typeset(label), linewidth=1.5, **_STYLES.get(name, _STYLES["SLV"]))
    axes.margins(x=0)
    axes.set_ylim(bottom=0)
    axes.set_title(spectrum_name(result).capitalize(), fontsize=10)
    axes.legend(fontsize=8, handlelength=3.5)
    _finish(axes, _("Period, T") + " [s]", _label(ordinate_quantity(result)))
    return figure


def profile_plot(result: Result) -> Figure:
    layers = [layer for layer in result.details["layers"] if layer["vs"] is not None]
    if not layers:
        raise InputError(Message("--plot draws V_s, and the profile has none. Leave it out."))
    subsoil = result.details["subsoil"]
    bottom = max(1.1 * AVERAGING_DEPTH, layers[-1]["base"] or 1.15 * layers[-1]["top"])
    figure = Figure((_WIDTH, 3.8), layout="constrained")
    axes = figure.subplots()
    steps = [
        (layer["vs"] or math.nan, depth)
        for layer in result.details["layers"]
        for depth in (layer["top"], layer["base"] or bottom)
    ]
    axes.plot(*np.array(steps).T, color="black", linewidth=1.8, label=_typeset("V_s"))
    if mean := subsoil["vs_eq"]:
        symbol = WORK_QUANTITIES["vs30" if "vs30" in subsoil else "vs_eq"].symbol
        label = _typeset(f"{symbol} = {fixed(mean, 1)} m/s")
        axes.plot([mean, mean], [0, subsoil["h"]], label=label, **_STYLES["SLC"])
        axes.axhline(subsoil["h"], label=f"H = {general(subsoil['h'], 4)} m", **_STYLES["SLO"])
    axes.set_xlim(left=0)
    axes.set_ylim(bottom, 0)
    axes.set_title(_("Subsoil category") + f": {subsoil['category'] or '–'}", fontsize=10)
    axes.legend(fontsize=8, handlelength=3.5)
    _finish(axes, _label(WORK_QUANTITIES["vs"]), _("Depth below the reference plane [m]"))
    return figure


def site_plot(result: Result) -> Figure:
    """The cell with its nodes, beside ag, F0 and Tc* against T_R. An island has no cell."""
    if "return_periods" not in result.details:
        raise InputError(
            Message("--plot needs a site on the grid or an island, not ag by hand. Leave it out.")
        )
    keys, has_cell = ("ag", "f0", "tc_star"), "nodes" in result.details
    figure = Figure((_WIDTH, 3.7), layout="constrained")
    layout: Any = [["cell"] * has_cell + [key] for key in keys]
    panels = figure.subplot_mosaic(layout, width_ratios=[1.15] * has_cell + [1])
    if has_cell:
        _draw_cell(panels["cell"], result)
    curve = result.details["return_periods"]
    for key in keys:
        axes = panels[key]
        axes.semilogx([row["tr"] for row in curve], [row[key] for row in curve], "k.-", linewidth=1)
        for row, marker in zip(result.rows, cycle("osD^")):
            style: dict[str, Any] = {
                "marker": marker,
                "fillstyle": "none",
                "linestyle": "",
                "color": "#b2182b",
            }
            axes.plot(row["tr"], row[key], label=row["limit_state"] or _("Site"), **style)
        _finish(
            axes,
            _label(WORK_QUANTITIES["tr"]) if key == keys[-1] else "",
            _label(WORK_QUANTITIES[key]),
        )
        axes.set_xticks([30, 101, 475, 2475])
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.tick_params(labelbottom=key == keys[-1])
        axes.margins(y=0.15)
    panels["ag"].legend(fontsize=7, ncols=2, columnspacing=0.4, handletextpad=0, loc="upper left")
    return figure


def _draw_cell(axes: Axes, result: Result) -> None:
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
    axes.plot(site["lon"], site["lat"], "*", color="#b2182b", markersize=12, label=_("Site"))
    axes.set_aspect(1 / math.cos(math.radians(site["lat"])))
    axes.margins(0.2, 0.35)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.legend(fontsize=8, loc="upper center", handletextpad=0)
    _finish(axes, _("Longitude") + " ED50 [°]", _("Latitude") + " ED50 [°]")


PLOTS = {"site": site_plot, "soil": profile_plot, "spectrum": spectrum_plot}


def image(figure: Figure, kind: str = "png") -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=200)
    return buffer.getvalue()
