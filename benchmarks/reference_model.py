"""A section as the reference sees it: cells in which no line bends or crosses another.

The soil between two lines of a cell is that of a point there, which is tested against each polygon.
A model always slides to the left; the other direction is a mirrored model.
"""

from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

# The columns of a model's lines that follow its guides.
WATER, CRACK, PERMANENT, VARIABLE, VARIABLE_SEISMIC = range(-5, 0)
# The columns of a band: its foot, and the level at which its soil starts on that vertical.
FOOT, FOOT_SLOPE, START, START_SLOPE = range(4)
GAMMA, GAMMA_SAT, STRENGTH, GRADIENT, FRICTION, RU, IS_OUTLINE = range(7)
AIR = -1
TINY = 1e-7  # m
CLEARANCE = 2e-3  # m: a surface this far under a wall is in the soil


class Model(NamedTuple):
    x: np.ndarray  # edges of the cells
    y: np.ndarray  # [cell, line], at the cell's left edge
    slope: np.ndarray
    guides: int  # the first lines: the ground, then what a surface may follow
    reaches: np.ndarray  # [guide]: from and to, for the last guides, which are the outlines'
    bands: np.ndarray  # [cell, band, column], from the ground down
    band_soils: np.ndarray  # [cell, band]
    band_counts: np.ndarray
    soils: np.ndarray  # [layer, column]; ru is negative if there is none
    gamma_water: float
    crack_depth: float
    crack_water: float
    base: float


def analyses(section):
    """The section with one strength in each layer, by the name of the analysis."""

    def has_both(layer):
        return "su" in layer and ("phi" in layer or "cohesion" in layer)

    def without(*keys):
        layers = [
            {key: layer[key] for key in layer if not (has_both(layer) and key in keys)}
            for layer in section["layers"]
        ]
        return {**section, "layers": layers}

    if not any(map(has_both, section["layers"])):
        return {None: section}
    return {"drained": without("su", "su_gradient"), "undrained": without("phi", "cohesion", "ru")}


def strata(section):
    return [layer for layer in section["layers"] if "outline" not in layer]


def polygons(section):
    return [layer["outline"] for layer in section["layers"] if "outline" in layer]


def sides(polygon):
    return pairwise([*polygon, polygon[0]])


def is_inside(polygon, x, y):
    """By the count of sides that a level ray crosses."""
    inside = np.zeros(np.shape(y), bool)
    for (x0, y0), (x1, y1) in sides(polygon):
        if y0 != y1:
            inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def at(points, x):
    return np.interp(x, *np.transpose(points))


def top_at(section, layer, x):
    if "top" in layer:
        return at(layer["top"], x)
    return at(section["ground"], x) - layer.get("depth", 0)


def soil_at(section, x, y):
    """The number of the layer at each point."""
    soil, is_below = np.full(np.shape(y), AIR), True
    for number, layer in enumerate(section["layers"]):
        if "outline" not in layer:
            is_below = is_below & (y < top_at(section, layer, x))
            soil[is_below] = number
    for number, layer in enumerate(section["layers"]):
        if "outline" in layer:
            soil[is_inside(layer["outline"], x, y)] = number
    return soil


def side_levels(polygon, x):
    """The level of each side that is not vertical; NaN beyond its ends."""
    sloping = [sorted(side) for side in sides(polygon) if side[0][0] != side[1][0]]
    return [np.interp(x, *np.transpose(side), np.nan, np.nan) for side in sloping]


def borders_at(section, x):
    """Wherever the soil may change: the tops, not yet clipped, and the sides of the polygons."""
    tops = [top_at(section, layer, x) for layer in strata(section)]
    return tops + [y for polygon in polygons(section) for y in side_levels(polygon, x)]


def water_at(section, x):
    return at(section["water"], x) if "water" in section else np.full(len(x), section["base"] - 1.0)


def lower_hull(polygon):
    hull = []
    for x, y in sorted(polygon):
        if hull and x == hull[-1][0]:
            continue
        while len(hull) > 1 and at([hull[-2], (x, y)], hull[-1][0]) <= hull[-1][1]:
            hull.pop()
        hull.append((x, y))
    return hull


def outline_guides(polygon, x):
    """A lens's floor, a boulder's roof, and a string drawn tight under a wall; NaN beyond them."""
    levels = side_levels(polygon, x)
    string = np.interp(x, *np.transpose(lower_hull(polygon)), np.nan, np.nan) - CLEARANCE
    return [np.fmin.reduce(levels), np.fmax.reduce(levels), string]


def lines_at(section, x):
    """The lines of a model."""
    tops = np.minimum.accumulate([top_at(section, layer, x) for layer in strata(section)])
    around = [y for polygon in polygons(section) for y in outline_guides(polygon, x)]
    ground, loads = np.fmax.reduce([tops[0], *around]), np.zeros((3, len(x)))
    # The natural ground is a boundary where something stands on it.
    guides = [*tops[1:], tops[0], *around] if around else tops[1:]
    for load in section.get("loads", []):
        q = np.interp(x, [load["from"], load["to"]], np.broadcast_to(load["q"], 2), 0, 0)
        shares = [0, 1, load.get("psi2", 1)] if load.get("kind") == "Q" else [1, 0, 0]
        loads += np.outer(shares, q)
    crack = ground - section.get("crack", {}).get("depth", 0)
    # No surface goes below the base, so none follows a guide beyond its ends.
    guides = np.nan_to_num(guides, nan=section["base"] - 1.0)
    return [ground, *guides, water_at(section, x), crack, *loads]


def in_cells(lines, x):
    """`lines` at each cell's left edge, and their slopes; sampled inside, clear of any step."""
    third = np.diff(x)[:, None] / 3
    near, far = (np.column_stack(lines(x[:-1] + k * third[:, 0])) for k in (1, 2))
    return 2 * near - far, (far - near) / third


def cell_edges(section):
    def distinct(x):
        x = np.unique(np.clip(x, section["ground"][0][0], section["ground"][-1][0]))
        return x[np.r_[True, np.diff(x) > 10 * TINY]].astype(float)

    lines = [section["ground"], section.get("water", []), *polygons(section)]
    lines += [layer.get("top", []) for layer in section["layers"]]
    ends = [load[end] for load in section.get("loads", []) for end in ("from", "to")]
    x = distinct([point[0] for line in lines for point in line] + ends)
    y, slope = in_cells(lambda x: [*borders_at(section, x), water_at(section, x)], x)
    a, b = np.transpose(list(combinations(range(y.shape[1]), 2)))
    closing = slope[:, b] - slope[:, a]
    run = (y[:, a] - y[:, b]) / np.where(abs(closing) > 1e-8, closing, np.inf)
    crossings = (x[:-1, None] + run)[(run > 0) & (run < np.diff(x)[:, None])]
    return distinct(np.r_[x, crossings])


def build_bands(section, x, sign):
    """Each cell's bands of one soil, their soils, and their count."""
    y, slope = in_cells(lambda x: borders_at(section, sign * x), x)
    half = np.diff(x)[:, None] / 2
    order = np.argsort(-(y + slope * half), axis=1)
    y, slope = (np.take_along_axis(table, order, 1) for table in (y, slope))
    upper = y + slope * half
    lower = np.column_stack([upper[:, 1:], np.full(len(y), np.nan)])
    lower = np.where(np.isnan(lower), upper - 1, lower)
    found = soil_at(section, sign * (x[:-1, None] + half), (upper + lower) / 2)
    bands, soils, counts = np.zeros((*y.shape, 4)), np.zeros(y.shape, int), np.zeros(len(y), int)
    for cell, is_thick in enumerate(upper - lower > TINY):
        starts, n = {}, 0
        for k in np.flatnonzero(is_thick):
            soil, top = found[cell, k], (y[cell, k], slope[cell, k])
            if soil == AIR and n:
                raise ValueError(f"An outline hangs in the air at {sign * x[cell]:g}")
            if soil != AIR and (n == 0 or soil != soils[cell, n - 1]):
                if n:
                    bands[cell, n - 1, :START] = top
                bands[cell, n] = -1e9, 0, *starts.setdefault(soil, top)
                soils[cell, n], n = soil, n + 1
        counts[cell] = n
    return bands[:, : counts.max()].copy(), soils[:, : counts.max()].copy(), counts


def soil_row(layer):
    if "su" in layer and "phi" in layer:
        raise ValueError(f"{layer['name']} has two strengths: choose one of the analyses")
    weights = layer["gamma"], layer.get("gamma_sat", layer["gamma"])
    strength = layer.get("su", layer.get("cohesion", 0)), layer.get("su_gradient", 0)
    friction = np.tan(np.radians(layer.get("phi", 0)))
    return *weights, *strength, friction, layer.get("ru", -1), "outline" in layer


def build_model(section, sign):
    """With `sign` -1, x is negated, so that the model slides to the section's right."""
    x = np.sort(sign * cell_edges(section))
    y, slope = in_cells(lambda x: lines_at(section, sign * x), x)
    spans = [np.sort(sign * np.array(polygon)[:, 0])[[0, -1]] for polygon in polygons(section)]
    reaches = np.repeat(np.reshape(spans, (-1, 2)), 3, axis=0).astype(float)
    soils = np.array([soil_row(layer) for layer in section["layers"]], float)
    crack = [section.get("crack", {}).get(key, 0) for key in ("depth", "water")]
    scalars = map(float, (section.get("gamma_water", 9.81), *crack, section["base"]))
    bands = build_bands(section, x, sign)
    return Model(x, y, slope, y.shape[1] + WATER, reaches, *bands, soils, *scalars)
