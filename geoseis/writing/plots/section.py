"""The drawing of a section, to true scale."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...calculations.common.section_options import METHODS
from ...calculations.section import SectionResult
from ...engine.result import Result
from ...i18n import _, fixed, general
from ...mechanics.slope.section import Layer, Model
from ...mechanics.slope.surface import Outcome
from ...ntc.base import Floats
from ..document import printable
from .canvas import WIDTH, finish, typeset

_SOILS = ("#f1e3c3", "#cdbb9a", "#dfe5cf", "#c5c0bc", "#e8cdbb", "#b9c4b0")
_WATER, _CRITICAL = "#2166ac", "#b2182b"
_OTHER_CASES = {
    "static": ("--", "black"),
    "critical": ("-.", "#1b7837"),
    "design": (":", "#762a83"),
}


def literal(text: str) -> str:
    """The user's words, which matplotlib must not take for mathematics."""
    return printable(text[:40]).replace("$", r"\$")


def _parameters(layer: Layer, number: int) -> str:
    parts = [
        f"γ = {general(layer.gamma)}"
        + f"/{general(layer.gamma_sat)}" * (layer.gamma_sat != layer.gamma)
        + " kN/m³"
    ]
    if layer.is_undrained:
        parts.append(f"c_u = {general(layer.cohesion)} kPa")
    else:
        parts += [f"φ' = {general(layer.phi)}°", f"c' = {general(layer.cohesion)} kPa"]
    parts += [f"r_u = {general(layer.ru)}"] if layer.ru else []
    name = literal(layer.name) or f"{_('Layer')} {number}"
    return (
        f"\u200b{name}: {typeset('; '.join(parts))}"  # a label that starts with _ would be dropped
    )


def section_plot(result: Result) -> Figure:
    assert isinstance(result, SectionResult)
    section = result.surfaces.section
    model = Model(section)
    x, levels = model.x + model.origin, np.maximum(model.tops, 0) + section.base
    highest = max(levels.max(), section.water[:, 1].max() if section.water is not None else -np.inf)
    top = highest + 0.07 * model.width * (0.9 if section.loads else 0.4)
    height = float(np.clip(5.8 * (top - section.base) / model.width, 0.8, 4.5))
    figure = Figure((WIDTH, height + 1.25 + 0.08 * len(model.layers)), layout="constrained")
    axes = figure.subplots()
    for number, (layer, level, colour) in enumerate(zip(model.layers, levels, cycle(_SOILS)), 1):
        axes.fill_between(
            x,
            section.base,
            level,
            facecolor=colour,
            edgecolor="0.45",
            linewidth=0.4,
            label=_parameters(layer, number),
        )
    if model.water is not None:
        water = model.water + section.base
        axes.fill_between(
            x, levels[0], np.maximum(water, levels[0]), color=_WATER, alpha=0.15, linewidth=0
        )
        axes.plot(x, water, color=_WATER, linewidth=1, dashes=(6, 1.5), label=_("Water"))
    axes.plot(x, levels[0], "k", linewidth=1.1)
    _draw_loads(axes, model)
    _draw_surfaces(axes, result, model)
    axes.set(xlim=(x[0], x[-1]), ylim=(section.base, top), aspect=1)
    finish(axes, _("Distance") + " [m]", _("Elevation") + " [m]")
    axes.grid(False)
    figure.legend(loc="outside lower center", ncols=2, fontsize=7, frameon=False, columnspacing=1.2)
    return figure


def _draw_loads(axes: Axes, model: Model) -> None:
    greatest = max((max(load.q) for load in model.loads), default=0) or 1
    for load in model.loads:
        x = np.linspace(load.start, load.end, 40)
        ground = model.ground_at(x) + model.section.base
        crown = ground + np.linspace(*load.q, len(x)) / greatest * 0.022 * model.width
        axes.fill_between(
            x + model.origin,
            ground,
            crown,
            facecolor="white",
            edgecolor="0.2",
            hatch="||||",
            linewidth=0.5,
        )
        text = "–".join(map(general, dict.fromkeys(load.q))) + f" kPa ({load.kind})"
        axes.annotate(
            text,
            (x.mean() + model.origin, crown.max()),
            (0, 2),
            textcoords="offset points",
            ha="center",
            fontsize=7,
        )


def _to_ground(points: Floats, model: Model) -> Floats:
    """With the crack, if the surface ends in one."""
    ends = points[[0, -1], 0]
    ground = model.ground_at(ends - model.origin) + model.section.base
    return np.vstack([[ends[0], ground[0]], points, [ends[1], ground[1]]])


def _path(outcome: Outcome, model: Model) -> Floats:
    return _to_ground(outcome.surface.model.actual(outcome.edges), model)


def _draw_surfaces(axes: Axes, result: SectionResult, model: Model) -> None:
    case, outcome = result.governing, result.critical.outcome
    assert outcome is not None
    label = _("{method}: FS = {fs}", method=METHODS[outcome.method], fs=fixed(outcome.value, 3))
    label += f" (k_h = {fixed(case.kh, 4)}; k_v = {fixed(case.kv, 4)})"
    axes.plot(
        *_path(outcome, model).T, color=_CRITICAL, linewidth=1.8, label=typeset(label), zorder=5
    )
    names = {"static": _("FS static"), "critical": "k_c", "design": "FS A2+M2"}
    for row in result.details["surfaces"]:
        if row["case"] in names:
            value = fixed(row["kh"], 4) if row["case"] == "critical" else fixed(row["fs"], 3)
            style, colour = _OTHER_CASES[row["case"]]
            path = _to_ground(np.array(row["points"]), model).T
            axes.plot(
                *path,
                style,
                color=colour,
                linewidth=0.9,
                label=typeset(f"{names[row['case']]} = {value}"),
                zorder=6,
            )
    rivals = result.surfaces.rivals(case)
    for number, rival in enumerate(rivals):
        span = "–".join(dict.fromkeys(fixed(other.value, 2) for other in (rivals[0], rivals[-1])))
        label = "" if number else _("Other surfaces: FS = {span}", span=span)
        axes.plot(*_path(rival, model).T, color="0.5", linewidth=0.5, label=label)
