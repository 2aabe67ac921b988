"""The drawing of a section, to true scale: the whole of it, and details of the slide."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ....i18n import _, general
from ....mechanics.slope.model import Model
from ....ntc.base import Floats
from ....writing.plots.canvas import DPI, WIDTH, finish
from ..section import SectionResult
from . import curve
from .frames import FULL, HALF, Frame, details, overview
from .labels import Labels
from .soils import Strata
from .traces import Trace, traces_of

_WATER = "#2166ac"
_WATER_LINE: dict[str, Any] = {"color": _WATER, "linewidth": 0.8, "dashes": (8, 2), "zorder": 3}
_MOST_HEIGHT = 8.8  # inches: an A4 page, less a caption
_LEFT, _ABOVE, _BELOW = 0.62, 0.26, 0.42  # inches around a panel
_LOAD_HEIGHT = 9  # points
# A seam's least width, in points. It shows on both sides of a slip surface.
_SEAM_FAR, _SEAM_CLOSE = 2.2, 3.6


def section_plot(result: SectionResult) -> Figure:
    model = Model(result.surfaces.section)
    found = result.back_analysis
    if not found or len(pairs := [row for row in found.rows if "phi" in row]) < 2:
        return drawing(model, traces_of(result, model))
    figure = drawing(model, traces_of(result, model), spare=curve.HEIGHT)
    curve.draw(figure, found._replace(rows=pairs))
    return figure


def drawing(model: Model, traces: list[Trace], spare: float = 0) -> Figure:
    """With no traces, the section alone. `spare` inches are left free at the bottom."""
    skyline = model.ground if model.water is None else np.maximum(model.ground, model.water)
    whole = overview(_line(model, skyline), model.section.base)
    ground = _line(model, model.ground)
    closer = details(whole, ground, traces) if traces else []
    strata = Strata(model, closer[0] if closer else whole)
    figure = Figure((WIDTH, _MOST_HEIGHT), DPI)
    is_widened = bool(strata.widened(whole, _SEAM_FAR if closer else _SEAM_CLOSE))
    legends = _legends(figure, model, strata, traces, is_widened)
    for number, (axes, frame) in enumerate(_lay_out(figure, [[whole], closer], legends, spare)):
        labels = Labels(axes, frame.point, ground)
        is_far = bool(closer) and not number
        strata.draw(axes, frame, _SEAM_FAR if is_far else _SEAM_CLOSE)
        _draw_ground(axes, model, ground, labels)
        for trace in traces:
            (line,) = axes.plot(*trace.points.T, **trace.style)
            line.set_linewidth(min(line.get_linewidth(), 0.9 if is_far else np.inf))
            if trace.kind != "rival":
                labels.avoid(trace.points)
        if number:
            title = _("Detail {letter}", letter="AB"[number - 1])
            axes.set_title(title + f": {frame.title}" * bool(frame.title), fontsize=8, pad=3)
        else:
            _mark_frames(axes, frame, closer, labels)
        _draw_limits(axes, model, ground)
        _draw_loads(axes, model, frame, labels)
        strata.name(labels, frame)
    return figure


def _line(model: Model, level: Floats) -> Floats:
    return model.actual(np.column_stack([model.x, level]))


def _legends(
    figure: Figure, model: Model, strata: Strata, traces: list[Trace], is_widened: bool
) -> list[Legend]:
    soils = [
        Patch(facecolor=soil.colour, edgecolor="0.45", linewidth=0.4, label=soil.legend)
        for soil in strata.soils
    ]
    if is_widened:
        soils.append(
            Patch(visible=False, label=_("The thinnest layers are drawn wider than true."))
        )
    lines = [Line2D([], [], label=trace.label, **trace.style) for trace in traces if trace.label]
    if model.water is not None:
        lines.append(Line2D([], [], label=_("Water"), **_WATER_LINE))
    lines += [Line2D([], [], label=text, **style) for text, _ends, style in _limits(model)]
    return [_legend(figure, handles) for handles in (soils, lines) if handles]


def _legend(figure: Figure, handles: Sequence[Artist]) -> Legend:
    """In two columns, if they fit."""
    for columns in (2, 1):
        legend = figure.legend(
            handles=handles,
            loc="upper left",
            ncols=columns,
            fontsize=7,
            frameon=False,
            handlelength=2.6,
            columnspacing=1.2,
            labelspacing=0.3,
            borderaxespad=0,
        )
        if columns == 1 or legend.get_window_extent().width < 0.99 * figure.bbox.width:
            break
        legend.remove()
    return legend


def _lay_out(
    figure: Figure, rows: list[list[Frame]], legends: list[Legend], spare: float
) -> list[tuple[Axes, Frame]]:
    """From the top down, in inches. The panels shrink if the page would not hold them."""
    rows = [row for row in rows if row]
    sizes = np.array([legend.get_window_extent().size for legend in legends]) / figure.dpi
    heights = np.array([max(frame.size[1] for frame in row) for row in rows])
    rest = sizes[:, 1].sum() + len(rows) * (_ABOVE + _BELOW) + spare
    shrink = min((_MOST_HEIGHT - rest) / heights.sum(), 1)
    top = page = rest + shrink * heights.sum()
    figure.set_figheight(page)
    panels = []
    for row, height in zip(rows, heights * shrink, strict=True):
        top -= _ABOVE + height + _BELOW
        for column, full_size in enumerate(row):
            frame = full_size._replace(scale=full_size.scale * shrink)
            frame = frame._replace(top=frame.bottom + height / frame.scale)
            width, room = frame.size[0], FULL if len(row) == 1 else HALF
            left = _LEFT + column * (FULL - HALF) + (room - width) / 2
            axes = figure.add_axes(
                (left / WIDTH, (top + _BELOW) / page, width / WIDTH, height / page),
                xlim=(frame.left, frame.right),
                ylim=(frame.bottom, frame.top),
            )
            finish(axes, _("Distance") + " [m]", "" if column else _("Elevation") + " [m]")
            axes.grid(False)
            for axis, ticks in ((axes.xaxis, 1.6 * width), (axes.yaxis, 3 * height)):
                locator = MaxNLocator(max(int(ticks), 2), steps=[1, 2, 5, 10], integer=True)
                axis.set_major_locator(locator)
            panels.append((axes, frame))
    left = min(_LEFT, (WIDTH - sizes[:, 0].max()) / 2)
    for legend, height in zip(legends, sizes[:, 1], strict=True):
        legend.set_bbox_to_anchor((left / WIDTH, top / page))
        top -= height
    return panels


def _draw_ground(axes: Axes, model: Model, ground: Floats, labels: Labels) -> None:
    axes.plot(*ground.T, "k", linewidth=0.8, zorder=3.5)
    labels.avoid(ground)
    if model.water is not None:
        x, water = _line(model, model.water).T
        pond = np.maximum(water, ground[:, 1])
        axes.fill_between(x, ground[:, 1], pond, color=_WATER, alpha=0.15, linewidth=0)
        axes.plot(x, water, **_WATER_LINE)
        labels.avoid(np.column_stack([x, water]))


def _mark_frames(axes: Axes, whole: Frame, closer: list[Frame], labels: Labels) -> None:
    for letter, frame in zip("AB", closer, strict=False):
        across, up = (frame.left, frame.right), (frame.bottom, min(frame.top, whole.top))
        corners = np.column_stack([np.take(across, [0, 1, 1, 0, 0]), np.take(up, [1, 1, 0, 0, 1])])
        axes.plot(*corners.T, color="0.1", linewidth=0.6, zorder=7)
        labels.avoid(corners)
        labels.beside(letter, corners[:4])


def _limits(model: Model) -> list[tuple[str, tuple[float, float], dict[str, Any]]]:
    section = model.section
    ends = (
        (_("Search limited: toes"), section.toe, "#e08214"),
        (_("Search limited: heads"), section.head, "#542788"),
    )
    style = {"linewidth": 4, "alpha": 0.55, "solid_capstyle": "round", "zorder": 3.2}
    return [(text, stretch, style | {"color": colour}) for text, stretch, colour in ends if stretch]


def _draw_limits(axes: Axes, model: Model, ground: Floats) -> None:
    for _text, (start, end), style in _limits(model):
        within = ground[(ground[:, 0] > start) & (ground[:, 0] < end)]
        first, last = ([x, np.interp(x, *ground.T)] for x in (start, end + 1e-4))
        axes.plot(*np.vstack([first, within, last]).T, **style)


def _draw_loads(axes: Axes, model: Model, frame: Frame, labels: Labels) -> None:
    greatest = max((max(load.q) for load in model.loads), default=0) or 1
    crowns = []
    for load in model.loads:
        x = np.linspace(load.start, load.end, 41)
        x, ground = model.actual(np.column_stack([x, model.ground_at(x)])).T
        crown = ground + np.linspace(*load.q, len(x)) / greatest * _LOAD_HEIGHT * frame.point
        axes.fill_between(
            x, ground, crown, facecolor="white", edgecolor="0.2", hatch="||||||", linewidth=0.5
        )
        crowns.append(np.column_stack([x, crown])[(x > frame.left) & (x < frame.right)])
    shown = [(load, crown) for load, crown in zip(model.loads, crowns, strict=True) if len(crown)]
    for _load, crown in shown:
        labels.avoid(crown)
    for load, crown in shown:
        text = "–".join(map(general, dict.fromkeys(load.q))) + f" kPa ({load.kind})"
        labels.beside(text, crown[[len(crown) // 2, 0, -1]])
