"""A footing to scale, with its loads; or, for several, the design pressure against the size."""

import math
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...engine import Row
from ...i18n import _, fixed, general
from ...writing.figures import figure_text, filled
from ...writing.plots.canvas import RED, WIDTH, axis_label, finish, typeset
from ..checks import drawing
from ..checks.verdict import STRENGTHS
from .footing import Footing
from .views import FootingView

_DASHES = ("-", "--", "-.", ":")
_MARKS = ("o", "s", "^", "D", "v")


def footing_plot(result: Footing) -> Figure:
    view = FootingView(result)
    figure = _curves(view) if view.is_table else _sections(view)
    if view.has_loads:
        drawing.headline(figure, view.headline())
    return figure


def _curves(view: FootingView) -> Figure:
    state = view.row.get("limit_state")
    rows = [row for row in view.result.rows if row.get("limit_state") == state]
    has_widths = len({row["width"] for row in rows}) > 1
    across, each = ("width", "embedment") if has_widths else ("embedment", "width")
    titles = {"q_design_static": _("Static"), "q_design": _("Seismic") + f" {state or ''}"}
    keys, quantities = filled(rows, titles), view.quantities
    figure = Figure((WIDTH, 2.9), layout="constrained")
    panels = figure.subplots(1, len(keys), sharey=True, squeeze=False)[0]
    for axes, key in zip(panels, keys, strict=True):
        values = sorted({row[each] for row in rows})
        for value, dashes, mark in zip(values, cycle(_DASHES), cycle(_MARKS), strict=False):
            points = [(row[across], row[key]) for row in rows if row[each] == value]
            label = f"{quantities[each].symbol} = {general(value)} m"
            axes.plot(*zip(*points, strict=True), ls=dashes, marker=mark, ms=3, lw=1.1, label=label)
        if failing := [(row[across], row[key]) for row in rows if row["meets"] is False]:
            axes.plot(*zip(*failing, strict=True), "x", color=RED, ms=8, label=_("NOT met"))
        axes.set_title(titles[key].strip(), fontsize=9)
        finish(
            axes, axis_label(quantities[across]), typeset("q_d = R_d / A' [kPa]") * (key == keys[0])
        )
    panels[0].set_ylim(0, 1.08 * max(row[key] or 1 for row in rows for key in keys))
    handles, labels = panels[0].get_legend_handles_labels()
    columns = math.ceil(len(labels) / 15)
    figure.legend(
        handles, labels, loc="outside right center", fontsize=8, frameon=False, ncols=columns
    )
    return figure


def _sections(view: FootingView) -> Figure:
    """The worse strength of each situation."""
    state, governing = view.row.get("limit_state"), {}
    for found in view.result.capacities:
        key = "resistance_static" if found["check"].endswith("_static") else "resistance"
        if found["limit_state"] in (None, state) and found["resistance"] == view.row[key]:
            governing[key] = found
    figure = Figure((WIDTH, 3.3), layout="constrained")
    panels = figure.subplots(1, len(governing), squeeze=False, gridspec_kw={"wspace": 0.08})[0]
    for axes, (key, found) in zip(panels, governing.items(), strict=True):
        is_static = key == "resistance_static"
        size = max(view.row["width"], view.row["embedment"])
        _ground(axes, view, size)
        _load(axes, view, found, size, is_static)
        name = _("Static") if is_static else f"{_('Seismic')} {state or ''}".strip()
        axes.set_title(f"{name}, {STRENGTHS[found['strength']]}", fontsize=9)
    return figure


def _ground(axes: Axes, view: FootingView, size: float) -> None:
    """The base is centred on x = 0, and the ground is at y = 0."""
    inputs, half, depth = view.result.inputs, view.row["width"] / 2, view.row["embedment"]
    reach, bottom = half + 0.75 * size, -depth - 0.85 * size
    fall = 0.75 * size * math.tan(math.radians(inputs.get("front_slope", 0)))
    surface = [(-reach, 0), (half, 0), (reach, -fall)]
    drawing.area(axes, [*surface, (reach, bottom), (-reach, bottom)], drawing.SOILS[0])
    drawing.line(axes, surface)
    # Only the base is given: what stands on it is a symbol.
    top, post, head = -depth + min(0.2 * size, half), min(0.1 * size, half / 2), 0.25 * size
    right = [(half, -depth), (half, top), (post, top), (post, head)]
    drawing.concrete(axes, [*right, *((-x, y) for x, y in reversed(right))])
    drawing.dimension(axes, (-half - 0.15 * size, 0), (-half - 0.15 * size, -depth), "D")
    drawing.dimension(axes, (-half, -depth - 0.36 * size), (half, -depth - 0.36 * size), "B")
    if -inputs.get("water_depth", math.inf) > bottom:
        drawing.water_table(axes, -reach, reach, -inputs["water_depth"], -reach + 0.15 * size)
    quantities = view.quantities
    keys = ("length", "gamma", "gamma_sat", "phi", "cohesion", "su", "water_depth")
    facts = [
        f"{quantities[key].symbol} = {figure_text(general(inputs[key]), quantities[key])}"
        for key in keys
        if key in inputs and key not in view.result.defaults
    ]
    facts += ["L = B"] * ("square" in inputs)
    text = "\n".join(";  ".join(facts[at : at + 3]) for at in range(0, len(facts), 3))
    drawing.write(axes, (0, bottom), text, (0, 3), fontsize=7)
    axes.set(xlim=(-reach, reach), ylim=(bottom, 0.85 * size), aspect=1)
    axes.axis("off")


def _load(axes: Axes, view: FootingView, found: Row, size: float, is_static: bool) -> None:
    depth, quantities = view.row["embedment"], view.quantities
    colour, half = "black" if is_static else RED, view.row["width"] / 2

    def stated(symbol: str, value: float, like: str) -> str:
        return f"{symbol} = {figure_text(value, quantities[like])}"

    if ("load" if is_static else "seismic_load") in view.result.inputs:
        keys = {"vertical": "vertical", "horizontal": "horizontal", "moment": "base_moment"}
        lines = [
            stated(str(quantities[like].symbol), found[key], like) for key, like in keys.items()
        ]
        ratios = {key: view.row[key + "_static" * is_static] for key in ("bearing", "sliding")}
        names = {"bearing": _("Bearing"), "sliding": _("Sliding")}
        outcome = [
            f"{names[key]}: {fixed(shown, 3)}"
            for key, ratio in ratios.items()
            if (shown := view.shown_ratio(ratio)) is not None
        ]
        lean = math.atan2(found["horizontal"], max(found["vertical"], 0))
    else:
        lines = [] if is_static else [f"H/V = k_hi = {fixed(view.row['khi'], 3)}"]
        outcome, lean = [], 0 if is_static else math.atan(view.row["khi"])
    outcome.insert(0, stated("R_d", found["resistance"], "design_resistance"))
    at, length = min(found["eccentricity"] or 0, half + 0.5 * size), depth + 0.5 * size
    tail = (at - length * math.sin(lean), -depth + length * math.cos(lean))
    drawing.arrow(axes, tail, (at, -depth), colour, 1.5)
    left, right = axes.get_xlim()
    drawing.write(axes, (left, 0.85 * size), "\n".join(lines), (1, -1), colour)
    drawing.write(axes, (right, 0.85 * size), "\n".join(outcome), (-1, -1), colour)
    if width := found["effective_width"]:
        low = -depth - 0.12 * size
        block = [(half - width, -depth), (half, -depth), (half, low), (half - width, low)]
        drawing.area(axes, block, "white", edgecolor=colour, linewidth=0.6, hatch="||||", zorder=2)
        text = f"B' = {fixed(width, 2)};  " * (width < 2 * half)
        text += stated("q_lim", found["q_lim"], "limit_pressure")
        drawing.write(axes, (0, low), text, (0, -2), colour, bbox=drawing.BACKED)
