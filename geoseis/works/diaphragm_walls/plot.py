"""A diaphragm wall to scale, beside its net pressure, shear and moment."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...i18n import _, fixed, general
from ...writing.plots.canvas import RED, WIDTH, finish, literal, typeset
from ..checks import drawing
from ..checks.drawing import BACKED, SOILS
from .check import DiaphragmCheck
from .forces import FORCES, Solved, governing
from .views import DiaphragmCheckView

_HEIGHT = 5.2  # inches
_ACROSS = (-0.27, 0.33)  # the section's ends, as shares of the depth shown


def diaphragm_plot(result: DiaphragmCheck) -> Figure:
    view, job = DiaphragmCheckView(result), result.job
    embedment = (
        view.rounded_up(view.row["embedment"]) if view.is_sized_here else view.row["embedment"]
    )
    toe = job.excavation + (embedment if embedment is not None else job.excavation)
    shown = _governing(view)
    deepest = max([toe, job.floor, *(one.depth for one in shown)])
    top, bottom = -0.12 * deepest, 1.08 * deepest
    figure = Figure((WIDTH, _HEIGHT))
    # Placed by hand, so that the section is to scale and shares its depths with the diagrams.
    left, low, tall = 0.09, 0.19, 0.72
    wide = (_ACROSS[1] - _ACROSS[0]) * tall * _HEIGHT / WIDTH
    section = figure.add_axes((left, low, wide, tall))
    section.set(xlim=np.multiply(_ACROSS, bottom - top), ylim=(bottom, top))
    _section(section, view, toe, embedment is not None)
    finish(section, "", _("Depth") + " [m]")
    section.grid(visible=False)
    section.set_xticks([])
    needed = [view.rounded_up(view.row[key]) for key in ("embedment_static", "embedment_seismic")]
    static, seismic = ("–" if length is None else fixed(length, 2) for length in needed)
    below = _(
        "Embedment needed: {static} m static, {seismic} m seismic. The diagrams are those of a "
        "wall in equilibrium.",
        static=static,
        seismic=seismic,
    )
    drawing.headline(figure, view.headline(), below * bool(result.checks))
    labels = [_("Net pressure") + " [kPa]", _("Shear") + " [kN/m]", _("Moment") + " [kNm/m]"]
    each = (0.995 - left - wide) / len(labels)
    for at, (key, label) in enumerate(zip(("pressure", "shear", "moment"), labels, strict=True)):
        axes = figure.add_axes((left + wide + at * each + 0.012, low, each - 0.012, tall))
        _diagram(axes, view, shown, key)
        finish(axes, "", "")
        axes.set_xlabel(label, fontsize=8)
        axes.set(ylim=(bottom, top))
        axes.tick_params(labelleft=False, labelsize=7)
        axes.locator_params(axis="x", nbins=3)
    if shown:
        handles, names = axes.get_legend_handles_labels()
        figure.legend(handles, names, loc="lower center", ncols=2, fontsize=8, frameon=False)
    return figure


def _governing(view: DiaphragmCheckView) -> list[Solved]:
    """The static cases that give the greatest forces, then the seismic ones."""
    state = view.row.get("limit_state")
    own = [one for one in view.result.solved if one.limit_state in (None, state)]
    kinds = (
        [one for one in own if (one.combination == "seismic") == kind] for kind in (False, True)
    )
    return [one for found in kinds for one in governing(found, FORCES)]


def _section(axes: Axes, view: DiaphragmCheckView, toe: float, has_length: bool) -> None:
    job, (left, right), (bottom, top) = view.result.job, axes.get_xlim(), axes.get_ylim()
    size, upper = bottom - top, 0.0
    half = 0.012 * size  # its thickness is not known
    for number, (stratum, layer, colour) in enumerate(zip(job.strata, job.layers, cycle(SOILS)), 1):
        lower = min(stratum.base, bottom)
        if lower <= upper:
            break
        drawing.area(axes, [(0, upper), (right, upper), (right, lower), (0, lower)], colour)
        if lower > (start := max(upper, job.excavation)):
            drawing.area(axes, [(left, start), (0, start), (0, lower), (left, lower)], colour)
        lines = [
            literal(layer.name[:22]) or _("Layer") + f" {number}" * bool(job.strata[1:]),
            f"φ' = {general(layer.phi)}°;  c' = {general(layer.cohesion)} kPa",
            f"γ = {general(layer.gamma)} kN/m³",
        ]
        if room := int((lower - upper) / (0.034 * size)):
            at = (right - 0.01 * size, (upper + lower) / 2)
            text = "\n".join(lines[not layer.place :][:room])
            axes.text(*at, text, fontsize=6.5, ha="right", va="center", zorder=7, bbox=BACKED)
        upper = lower
    drawing.line(axes, [(0, 0), (right, 0)])
    drawing.line(axes, [(left, job.excavation), (0, job.excavation)])
    drawing.line(axes, [(left, job.floor), (0, job.floor)], linewidth=0.6, dashes=(3, 2))
    drawing.concrete(axes, [(-half, 0), (half, 0), (half, toe), (-half, toe)])
    drawing.dimension(axes, (-0.06 * size, 0), (-0.06 * size, job.excavation), "h")
    if has_length:
        drawing.dimension(axes, (-0.06 * size, job.excavation), (-0.06 * size, toe), "d")
    lowered = f"Δh = {fixed(job.floor - job.excavation, 2)}"
    drawing.write(axes, (left, job.excavation), lowered, (2, 2), drawing.GREY, fontsize=7)
    if job.water < bottom:
        drawing.water_table(axes, 0, right, job.water, 0.05 * size)
        drawing.water_table(axes, left, 0, max(job.water, job.floor), left + 0.03 * size)
    if job.anchor is not None:
        drawing.arrow(axes, (half, job.anchor), (0.065 * size, job.anchor), "black", 1.5)
        force = max(view.row[key] or 0 for key in ("anchor_force_static", "anchor_force"))
        text = f"T = {fixed(force, 1)} kN/m" if force else "T"
        drawing.write(
            axes, (-0.06 * size, job.anchor), text.replace(" kN", "\nkN"), (-11, 0), fontsize=7
        )
    if job.surcharge:
        rise = 0.04 * size
        for x in np.linspace(0.03 * size, right - 0.02 * size, 7).tolist():
            drawing.arrow(axes, (x, -rise), (x, 0), drawing.GREY, 0.6)
        drawing.write(axes, (right / 2, -rise), f"q = {general(job.surcharge)} kPa", (0, 2))


def _diagram(axes: Axes, view: DiaphragmCheckView, shown: list[Solved], key: str) -> None:
    axes.axvline(0, color="0.3", linewidth=0.6)
    axes.axhline(view.result.job.floor, color="0.3", linewidth=0.6, dashes=(3, 2))
    for order, (colour, dashes) in enumerate(
        (("black", ("-", "-.", ":")), (RED, ("--", ":", "-.")))
    ):
        own = [one for one in shown if (one.combination == "seismic") == bool(order)]
        for one, style in zip(own, dashes, strict=False):
            pairs = zip(view.result.cases, view.result.solved, strict=True)
            case = next(case for case, other in pairs if other is one)
            name = view.case_name(case) + f", k_h = {fixed(case['kh'], 4)}" * order
            values, depth = one.factor * getattr(one.diagrams, key), one.diagrams.depth
            axes.plot(values, depth, color=colour, lw=1.1, ls=style, label=typeset(name))
            axes.fill_betweenx(depth, values, color=colour, alpha=0.05, linewidth=0)
        if own and key != "pressure":
            text = f"max {fixed(max(getattr(one, key) for one in own), 1)}"
            at = (0.5, 1 - 0.04 * order)
            drawing.write(axes, at, text, (0, -3), colour, xycoords="axes fraction", bbox=BACKED)
    axes.margins(x=0.12)
