"""What the drawings of footings and walls are made of. Their axes are in metres, to scale."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...i18n import fixed
from ...writing.plots.canvas import typeset

Point: TypeAlias = tuple[float, float]
SOILS = ("#ece3d0", "#d9cdb4", "#e3e6cf", "#e8d5c4", "#d5dbd0")
CONCRETE, BLUE, GREY = "#c9c9c9", "#2166ac", "0.3"
BACKED: dict[str, Any] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.8}


def headline(figure: Figure, verdict: str, below: str = "") -> None:
    """A drawing may be handed in alone, so it says how the work fares."""
    figure.suptitle(typeset(verdict), fontsize=9, fontweight="bold")
    if below:
        figure.text(0.5, 0.935, below, fontsize=7.5, ha="center")


def area(axes: Axes, corners: Sequence[Point], colour: str, **style: Any) -> None:
    style.setdefault("linewidth", 0)
    axes.fill(*zip(*corners, strict=True), facecolor=colour, **style)


def concrete(axes: Axes, corners: Sequence[Point]) -> None:
    area(axes, corners, CONCRETE, edgecolor="black", linewidth=0.9, zorder=3)


def line(axes: Axes, points: Sequence[Point], colour: str = "black", **style: Any) -> None:
    style.setdefault("linewidth", 0.8)
    axes.plot(*zip(*points, strict=True), color=colour, **style)


def write(
    axes: Axes, at: Point, text: str, offset: Point = (0, 0), colour: str = "black", **style: Any
) -> None:
    """`offset` is in points, and the text grows away from `at` in its direction."""
    across = "center" if not offset[0] else "left" if offset[0] > 0 else "right"
    up = "center" if not offset[1] else "bottom" if offset[1] > 0 else "top"
    style = {"fontsize": 7.5, "ha": across, "va": up, "zorder": 8, "color": colour, **style}
    axes.annotate(
        typeset(text), at, offset, textcoords="offset points", annotation_clip=False, **style
    )


def arrow(axes: Axes, tail: Point, tip: Point, colour: str, width: float = 1.2) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": width}
    style["mutation_scale"] = 7 * width + 1
    axes.annotate("", tip, tail, arrowprops=style, zorder=6, annotation_clip=False)


def dimension(axes: Axes, start: Point, end: Point, name: str = "", side: int = -1) -> None:
    """Level or upright, with its length on the `side` that is below or to the left for −1."""
    is_level = start[1] == end[1]
    length = abs(end[0] - start[0]) + abs(end[1] - start[1])
    if length < 1e-9:
        return
    line(axes, [start, end], GREY, linewidth=0.5, marker="|" if is_level else "_", ms=4, zorder=5)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    text = f"{name} = {fixed(length, 2)}" if name else fixed(length, 2)
    offset = (0, 2 * side) if is_level else (2 * side, 0)
    write(axes, middle, text, offset, GREY, fontsize=7, rotation=0 if is_level else 90)


def water_table(axes: Axes, left: float, right: float, level: float, mark: float) -> None:
    line(axes, [(left, level), (right, level)], BLUE, dashes=(8, 2), zorder=2)
    axes.plot([mark], [level], marker=7, color=BLUE, markersize=5, zorder=4)


def surcharge(axes: Axes, start: Point, end: Point, height: float, text: str) -> None:
    count = max(round(abs(end[0] - start[0]) / height / 1.2), 2)
    for step in range(count + 1):
        x, y = (a + (b - a) * step / count for a, b in zip(start, end, strict=True))
        arrow(axes, (x, y + height), (x, y), GREY, 0.6)
    line(axes, [(x, y + height) for x, y in (start, end)], GREY, linewidth=0.6)
    write(axes, ((start[0] + end[0]) / 2, max(start[1], end[1]) + height), text, (0, 2))
