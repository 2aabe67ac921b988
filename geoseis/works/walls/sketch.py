"""A sketch of the forces on a wall, with their values at the governing limit state."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...engine import Result, Row
from ...i18n import _, fixed, general
from ...writing.figures import figure_text
from ...writing.plots.canvas import RED, WIDTH, typeset

_SOIL, _CONCRETE, _SEISMIC = "#ece3d0", "#c9c9c9", RED
_LEFT, _RIGHT, _BOTTOM = -2.6, 3.9, -0.12

_Point = tuple[float, float]


def _arrow(axes: Axes, tail: _Point, tip: _Point, colour: str, style: str = "-|>") -> None:
    axes.annotate(
        "", tip, tail, arrowprops={"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    )


def _write(
    axes: Axes, x: float, y: float, text: str, colour: str = "black", align: str = "left"
) -> None:
    axes.text(x, y, typeset(text), color=colour, fontsize=8, ha=align, va="center")


def wall_sketch(result: Result, row: Row, is_embedded: bool) -> Figure:
    """The wall is 1 high, with its back face at x = 0 and the ground that it holds to the right."""
    figure = Figure((WIDTH, 1.3), layout="constrained")
    axes = figure.subplots()
    if is_embedded:
        _diaphragm(axes, result, row)
    else:
        _gravity_wall(axes, result)
        (_thrusts if row.get("thrust") else _inertia)(axes, result, row)
    if height := result.inputs.get("height"):
        _arrow(axes, (-0.95, 0), (-0.95, 1), "0.3", "<->")
        _write(axes, -1.02, 0.62, f"H = {general(height)} m", align="right")
    axes.set(xlim=(_LEFT, _RIGHT), ylim=(_BOTTOM, 1.2), aspect=1)
    axes.axis("off")
    return figure


def _wall(axes: Axes, outline: list[_Point], ground: list[_Point]) -> None:
    axes.fill(*zip(*ground, (_RIGHT, _BOTTOM), (_LEFT, _BOTTOM), strict=True), color=_SOIL)
    axes.fill(*zip(*outline, strict=True), facecolor=_CONCRETE, edgecolor="black", linewidth=0.8)


def _gravity_wall(axes: Axes, result: Result) -> None:
    rise = min(max(math.tan(math.radians(result.inputs.get("backfill", 0))), -0.3), 0.3)
    ground = [(_LEFT, 0.1), (-0.3, 0.1), (0, 1), (0.6, 1 + 0.6 * rise), (_RIGHT, 1 + 0.6 * rise)]
    _wall(axes, [(-0.7, 0), (0, 0), (0, 1), (-0.2, 1), (-0.42, 0.16), (-0.7, 0.16)], ground)


def _inertia(axes: Axes, result: Result, row: Row) -> None:
    axes.plot([0, 0.85], [0, 1], "k--", linewidth=0.6)
    _write(axes, 1.0, 0.82, _("W is the weight of the wall, or of the wedge of soil."))
    _write(
        axes,
        1.0,
        0.55,
        f"k_h = {fixed(row['kh'], 4)};  k_v = ±{fixed(abs(row['kv']), 4)}",
        _SEISMIC,
    )
    if row.get("kh_overturning"):
        values = {key: fixed(row[f"{key}_overturning"], 4) for key in ("kh", "kv")}
        _write(axes, 1.0, 0.3, _("Overturning: k_h = {kh};  k_v = ±{kv}", **values), _SEISMIC)
    _arrow(axes, (-0.16, 0.55), (-0.16, 0.08), "black")
    _write(axes, -0.24, 0.1, "W", align="right")
    _arrow(axes, (-0.16, 0.55), (-0.72, 0.55), _SEISMIC)
    _write(axes, -0.5, 0.68, "k_h·W", _SEISMIC, "center")
    _arrow(axes, (0.3, 0.5), (0.3, 0.95), _SEISMIC, "<|-|>")
    _write(axes, 0.3, 1.1, "±k_v·W", _SEISMIC, "center")


def _thrusts(axes: Axes, result: Result, row: Row) -> None:
    quantities, height = result.calculation.quantities, result.inputs["height"]
    tilt = math.tan(math.radians(min(result.inputs["delta"], 20)))
    forces = [
        ("thrust_static", "static_height", "black"),
        ("increment", "increment_height", _SEISMIC),
    ]
    is_apart = abs(row["increment_height"] - row["static_height"]) > 0.1 * height
    for order, (key, at, colour) in enumerate(forces):
        start, level = (0 if is_apart else 0.55 * order), row[at] / height
        _arrow(
            axes, (start + 0.5, level + (start + 0.5) * tilt), (start, level + start * tilt), colour
        )
        text = _(
            "{symbol} = {force}, at {height} above the base",
            symbol=quantities[key].symbol,
            force=figure_text(row[key], quantities[key]),
            height=figure_text(row[at], quantities[at]),
        )
        _write(axes, 1.2, 0.2 + 0.25 * order, text, colour)
    _write(axes, 1.2, 0.75, f"P_ae = P_a + ΔP = {figure_text(row['thrust'], quantities['thrust'])}")


def _diaphragm(axes: Axes, result: Result, row: Row) -> None:
    ground = [(_LEFT, 0.45), (0, 0.45), (0, 1), (_RIGHT, 1)]
    _wall(axes, [(-0.07, 0), (0, 0), (0, 1), (-0.07, 1)], ground)
    for edge in ([0, 0.75], [0, 1]), ([-0.07, -0.8], [0, 0.45]):
        axes.plot(*edge, "k--", linewidth=0.6)
    _arrow(axes, (0.42, 0.58), (0.02, 0.58), _SEISMIC)
    _write(axes, 0.6, 0.36, _("Active side: k_h = {kh}", kh=fixed(row["kh"], 4)), _SEISMIC)
    _arrow(axes, (-0.14, 0.32), (-0.52, 0.32), _SEISMIC)
    passive = _("Passive side: k_h = {kh}", kh=fixed(row["kh_passive"], 4))
    _write(axes, -1.02, 0.2, passive, _SEISMIC, "right")
    if row["anchor_length"]:
        axes.plot([0, 1.1], [0.88, 0.68], "k", linewidth=0.8)
        axes.plot([1.1, 1.5], [0.68, 0.607], "k", linewidth=3)
        _write(
            axes,
            1.6,
            0.78,
            _("Free length: L_e = {length} m", length=fixed(row["anchor_length"], 2)),
        )
