"""A wall to scale: its sizes and soils, and the forces of its static and its seismic case."""

import math
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...engine import Row
from ...i18n import _, fixed, general
from ...writing.figures import figure_text
from ...writing.plots.canvas import RED, WIDTH, typeset
from ..checks import drawing
from ..checks.drawing import BACKED, BLUE, SOILS
from ..checks.verdict import CHECKS
from ..checks.views import capital
from .check import WallCheck
from .shape import Shape, shape_of
from .views import WallCheckView

# Forces that are drawn as one, by their symbols.
_DRAWN = {
    "W_m": ("stem", "slab"),
    "W_t": ("fill", "surcharge", "surcharge_inertia"),
    "S": ("soil_thrust", "surcharge_thrust"),
    "S_w": ("water", "hydrodynamic"),
    "U": ("uplift",),
}
_LONGEST = 0.42  # arrow, of the wall's size


def wall_plot(result: WallCheck) -> Figure:
    view, wall = WallCheckView(result), result.job.retained.wall
    size = max(wall.height.item(), wall.width.item())
    state, shown = view.row.get("limit_state"), []
    for of_state in (True, False):
        own = [c for c in result.checks if c["check"].endswith("_static") == of_state]
        if own := [check for check in own if check["limit_state"] in (None, state)]:
            shown.append(min(own, key=lambda c: math.inf if c["ratio"] is None else c["ratio"]))
    figure = Figure((WIDTH, 6.4), layout="constrained")
    drawing.headline(figure, view.headline())
    grid = figure.add_gridspec(2, len(shown), height_ratios=(1, 1.05))
    _sizes(figure.add_subplot(grid[0, :]), view, size)
    cases = [result.cases[check["case"] - 1] for check in shown]
    scale = _LONGEST * size / max(math.hypot(case["normal"], case["shear"]) for case in cases)
    for at, (check, case) in enumerate(zip(shown, cases, strict=True)):
        axes = figure.add_subplot(grid[1, at])
        _scene(axes, shape_of(result.job, 0.3 * size, 0.62 * size), -0.5 * size, size)
        _forces(axes, result, case, scale, size)
        found = view.shown_ratio(check["ratio"])
        ratio = "" if found is None else f": R_d/E_d = {fixed(found, 3)}"
        title = capital(CHECKS[check["check"]]) + ratio + "\n"
        title += _("Case {number}, in kN/m", number=case["case"])
        if not case["is_static"]:
            title += f";  k_h = {fixed(case['kh'], 4)};  k_v = {fixed(case['kv'], 4)}"
        axes.set_title(typeset(title), fontsize=8)
    return figure


def _scene(axes: Axes, shape: Shape, bottom: float, size: float) -> None:
    (left, far), (right, high) = shape.front[0], shape.behind[-1]
    bottom = min(bottom, far - 0.1 * size)
    back = shape.outline[1 : shape.outline.index(shape.behind[0])]
    drawing.area(axes, [*back, *shape.behind, (right, min(0, high))], SOILS[0])
    under = [*shape.front, (shape.front[-1][0], 0), (right, 0), (right, bottom), (left, bottom)]
    drawing.area(axes, under, SOILS[1])
    drawing.concrete(axes, shape.outline)
    for line in (shape.front, shape.behind):
        drawing.line(axes, line, zorder=3)
    if shape.water and shape.water[-1][1] > bottom:
        drawing.line(axes, shape.water, BLUE, dashes=(8, 2), zorder=2)
        axes.plot([right - 0.06 * size], [shape.water[-1][1]], marker=7, color=BLUE, markersize=5)
    top = max(high, shape.behind[0][1]) + 0.17 * size
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect=1)
    axes.axis("off")


def _sizes(axes: Axes, view: WallCheckView, size: float) -> None:
    result, inputs = view.result, view.result.inputs
    wall, shape = result.job.retained.wall, shape_of(result.job, 0.9 * size, 1.1 * size)
    _scene(axes, shape, -0.34 * size, size)
    face, foot, top, crest = ((x.item(), y.item()) for x, y in wall.stem)
    width, gap = wall.width.item(), 0.07 * size
    stops = sorted({0.0, face[0], foot[0], width})
    for start, end in pairwise(stops if stops[2:] else []):
        # The stem's is narrow, so its figure goes above the line.
        drawing.dimension(
            axes, (start, -1.3 * gap), (end, -1.3 * gap), side=1 if start == face[0] else -1
        )
    drawing.dimension(axes, (0, -2.8 * gap), (width, -2.8 * gap), "B")
    drawing.dimension(axes, (crest[0], top[1] + gap / 2), (top[0], top[1] + gap / 2), side=1)
    for low, high in pairwise((0, face[1], top[1])):
        drawing.dimension(axes, (-gap, low), (-gap, high))
    drawing.dimension(
        axes, (-3 * gap, 0), (-3 * gap, inputs["embedment"]), "D" * (inputs["embedment"] > 3 * gap)
    )
    (x0, y0), (x1, y1) = shape.behind
    if inputs.get("surcharge"):
        first = (x0 + gap, y0 + gap * (y1 - y0) / (x1 - x0))
        drawing.surcharge(axes, first, (x1, y1), gap, f"q = {general(inputs['surcharge'])} kPa")

    def facts(*keys: str) -> list[str]:
        given = ((view.quantities[key], inputs[key]) for key in keys if inputs.get(key))
        return [f"{q.symbol} = {figure_text(general(value), q)}" for q, value in given]

    fill = [_("Fill"), *facts("gamma", "gamma_sat", "phi", "backfill", "water_depth")]
    drawing.write(
        axes, (max(width, x0) + 0.3 * size, top[1] * 0.72), "\n".join(fill), (1, 0), bbox=BACKED
    )
    under = facts("base_gamma", "base_phi", "base_cohesion", "base_su") or [_("as the fill")]
    text = (
        _("Foundation soil")
        + "\n"
        + "\n".join(";  ".join(under[at : at + 2]) for at in range(0, len(under), 2))
    )
    drawing.write(axes, (width + 0.2 * size, -0.15 * size), text, (1, 0), bbox=BACKED)
    drawing.write(axes, (axes.get_xlim()[0], axes.get_ylim()[1]), _("Lengths in m"), (1, -1))


def _forces(axes: Axes, result: WallCheck, case: Row, scale: float, size: float) -> None:
    retained, colour = result.job.retained, "black" if case["is_static"] else RED
    width = retained.width.item()
    if retained.run.item():
        drawing.line(axes, [(width, 0), (width, case["height"])], linewidth=0.5, dashes=(3, 2))
    forces = [force for force in result.forces if force["case"] == case["case"]]
    for symbol, names in _DRAWN.items():
        if not (parts := [force for force in forces if force["force"] in names]):
            continue
        down, forward = (sum(part[key] for part in parts) for key in ("vertical", "horizontal"))
        shares = [math.hypot(part["vertical"], part["horizontal"]) for part in parts]
        x, y = (
            sum(s * p[key] for s, p in zip(shares, parts, strict=True)) / sum(shares)
            for key in "xy"
        )
        magnitude = math.hypot(down, forward)
        stretch = max(scale, 0.09 * size / magnitude)  # a small force stays visible
        text, dx, dy = f"{symbol} = {fixed(magnitude, 1)}", -forward * stretch, -down * stretch
        if symbol.startswith("W"):
            drawing.arrow(axes, (x, y), (x + dx, y + dy), colour)
            axes.plot([x], [y], "o", color=colour, markersize=2.5, zorder=6)
            drawing.write(
                axes, (x, y), text, (-5, 2) if symbol == "W_m" else (0, 4), colour, bbox=BACKED
            )
        else:
            own = colour if symbol == "S" else BLUE
            drawing.arrow(axes, (x - dx, y - dy), (x, y), own)
            drawing.write(
                axes, (x - dx, y - dy), text, (3, -1 if symbol == "U" else 0), own, bbox=BACKED
            )
    if case["eccentricity"] is not None:
        at = max(width / 2 - case["eccentricity"], -0.25 * size)
        tail = (at - case["shear"] * scale, -case["normal"] * scale)
        drawing.arrow(axes, tail, (at, 0), colour, 1.6)
    text = f"V = {fixed(case['normal'], 1)};  H = {fixed(case['shear'], 1)}"
    text += "" if case["eccentricity"] is None else f";  e = {fixed(case['eccentricity'], 2)} m"
    drawing.write(axes, (sum(axes.get_xlim()) / 2, axes.get_ylim()[0]), text, (0, -2), colour)
