"""Exact slices for the reference: within one, every line is straight and the base has one soil.

A model always slides to the left; the other direction is a mirrored model.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numba import njit

compiled = njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract", "arcp"})

# The columns of a model's lines that follow the layers' tops.
WATER, CRACK, PERMANENT, VARIABLE, VARIABLE_SEISMIC = range(-5, 0)
# The rows of a table of slices. Forces are along the base; those ending in _K are per unit k_h.
X, Y, SIN, COS, TAN_PHI, COHESION, RESIST, RESIST_K, DRIVE, DRIVE_K = range(10)
MOMENT, MOMENT_K, WEIGHT, BOND, DEPTH, LOADED = range(10, 16)
MAX_SLICES = 8000
TINY = 1e-7  # m


class Model(NamedTuple):
    x: np.ndarray  # edges of the cells, in which no line bends or crosses another
    y: np.ndarray  # [cell, line], at the cell's left edge
    slope: np.ndarray
    soils: np.ndarray  # [layer]: gamma, gamma_sat, c, tan phi, ru (negative if none)
    gamma_water: float
    crack_depth: float
    crack_water: float
    base: float


class Case(NamedTuple):
    kh: float = 0.0
    kv: float = 0.0
    is_seismic: bool = False
    seeks_kc: bool = False
    is_strict: bool = False  # about m_alpha: see is_true_root


def lines_at(section, x):
    """Every line of the section at `x`, with the tops not yet clipped."""

    def at(points):
        return np.interp(x, *np.transpose(points))

    ground, loads = at(section["ground"]), np.zeros((3, len(x)))
    tops = [at(s["top"]) if "top" in s else ground - s.get("depth", 0) for s in section["layers"]]
    water = at(section["water"]) if "water" in section else np.full(len(x), section["base"] - 1.0)
    for load in section.get("loads", []):
        q = np.interp(x, [load["from"], load["to"]], np.broadcast_to(load["q"], 2), 0, 0)
        shares = [0, 1, load.get("psi2", 1)] if load.get("kind") == "Q" else [1, 0, 0]
        loads += np.outer(shares, q)
    crack = ground - section.get("crack", {}).get("depth", 0)
    return np.column_stack([*tops, water, crack, *loads])


def cells(section, x):
    """The lines at each cell's left edge, and their slopes; sampled inside, clear of any step."""
    third = np.diff(x)[:, None] / 3
    near, far = (lines_at(section, x[:-1] + k * third[:, 0]) for k in (1, 2))
    return 2 * near - far, (far - near) / third


def cell_edges(section):
    def distinct(x):
        x = np.unique(np.clip(x, section["ground"][0][0], section["ground"][-1][0]))
        return x[np.r_[True, np.diff(x) > 10 * TINY]].astype(float)

    lines = [section["ground"], section.get("water", [])]
    lines += [layer.get("top", []) for layer in section["layers"]]
    ends = [load[end] for load in section.get("loads", []) for end in ("from", "to")]
    x = distinct([point[0] for line in lines for point in line] + ends)
    (y, slope), edges = cells(section, x), [x]
    for a, b in combinations(range(len(section["layers"]) + 1), 2):
        closing = slope[:, b] - slope[:, a]
        run = (y[:, a] - y[:, b]) / np.where(abs(closing) > 1e-8, closing, np.inf)
        edges.append((x[:-1] + run)[(run > 0) & (run < np.diff(x))])
    return distinct(np.concatenate(edges))


def soil_row(layer):
    cohesion = layer.get("su", layer.get("cohesion", 0))
    weights = layer["gamma"], layer.get("gamma_sat", layer["gamma"])
    return *weights, cohesion, np.tan(np.radians(layer.get("phi", 0))), layer.get("ru", -1)


def build_model(section, sign):
    """With `sign` -1, x is negated, so that the model slides to the section's right."""
    x = cell_edges(section)
    (y, slope), width = cells(section, x), np.diff(x)[:, None]
    middle = y + slope * width / 2
    for k in range(1, len(section["layers"])):
        is_clipped = middle[:, k] > middle[:, k - 1]
        for table in (y, slope, middle):
            table[is_clipped, k] = table[is_clipped, k - 1]
    if sign < 0:
        x, y, slope = -x[::-1], (y + slope * width)[::-1].copy(), -slope[::-1]
    soils = np.array([soil_row(layer) for layer in section["layers"]], float)
    crack = [section.get("crack", {}).get(key, 0) for key in ("depth", "water")]
    scalars = section.get("gamma_water", 9.81), *crack, section["base"]
    return Model(x, y, slope, soils, *map(float, scalars))


def empty_slices():
    return np.empty((LOADED + 1, MAX_SLICES))


@compiled
def cell_of(edges, x):
    return min(max(np.searchsorted(edges, x, side="right") - 1, 0), len(edges) - 2)


@compiled
def level(model, line, x):
    cell = cell_of(model.x, x)
    return model.y[cell, line] + model.slope[cell, line] * (x - model.x[cell])


@compiled
def cut(model, path, case, has_variable, count, margin, s):
    """Fills `s` with at least `count` slices. Returns how many, and the length in the air.

    A segment that runs along a boundary, within `margin`, takes the layer above.
    """
    edges, lines, slopes, soils = model.x, model.y, model.slope, model.soils
    layers, widest = len(soils), (path[-1, 0] - path[0, 0]) / count
    variable = VARIABLE_SEISMIC if case.is_seismic else VARIABLE
    n, in_air, left, cell = 0, 0.0, path[0, 0], cell_of(edges, path[0, 0])
    for i in range(len(path) - 1):
        x0, y0, x1 = path[i, 0], path[i, 1], path[i + 1, 0]
        rise = (path[i + 1, 1] - y0) / (x1 - x0)
        cos = 1 / np.sqrt(1 + rise * rise)
        sin = rise * cos
        # A steep segment is narrow, yet its forces change fast.
        step = (x1 - x0) / np.ceil((x1 - x0) / (widest * cos))
        while left < x1 - TINY and n < MAX_SLICES - 1:
            while cell < len(lines) - 1 and edges[cell + 1] <= left + TINY:
                cell += 1
            right = min(x1, left + step)
            if cell < len(lines) - 1:
                right = min(right, edges[cell + 1])
            for k in range(layers + 2):
                gap = lines[cell, k] + slopes[cell, k] * (left - edges[cell])
                gap -= y0 + rise * (left - x0)
                closing = rise - slopes[cell, k]
                if gap * (gap - closing * (right - left)) < 0 and gap / closing > TINY:
                    right = left + gap / closing
            # Two Gauss points make a wide slice's moments exact; a narrow one needs only one.
            parts = 2 if right - left > widest / 5 else 1
            width, middle, left = (right - left) / parts, (left + right) / 2, right
            for part in range(parts):
                x = middle + (2 * part + 1 - parts) * width / np.sqrt(3)
                y, run = y0 + rise * (x - x0), x - edges[cell]
                ground = lines[cell, 0] + slopes[cell, 0] * run
                if ground - y < TINY:
                    in_air += width / cos
                    continue
                water = lines[cell, WATER] + slopes[cell, WATER] * run
                weight, lever, bond, top, k = 0.0, 0.0, 0.0, ground, 0
                for k in range(layers):
                    foot = (
                        lines[cell, k + 1] + slopes[cell, k + 1] * run
                        if k < layers - 1
                        else -np.inf
                    )
                    low = max(foot, y)
                    wet = min(max(water, low), top)
                    dry_part, wet_part = soils[k, 0] * (top - wet), soils[k, 1] * (wet - low)
                    weight += dry_part + wet_part
                    lever += dry_part * ((top + wet) / 2 - y) + wet_part * ((wet + low) / 2 - y)
                    bond += soils[k, 2] * (top - low)
                    runs_along = abs(rise - slopes[cell, k + 1]) * (x1 - x0) < 2 * margin
                    if foot - margin * runs_along <= y and top - foot > TINY:
                        break
                    top = low
                cohesion, tan_phi, ru = soils[k, 2], soils[k, 3], soils[k, 4]
                pore = ru * weight if ru >= 0 else model.gamma_water * max(water - y, 0.0)
                live = lines[cell, variable] + slopes[cell, variable] * run if has_variable else 0.0
                load = lines[cell, PERMANENT] + slopes[cell, PERMANENT] * run + live
                pond = model.gamma_water * max(water - ground, 0.0) * width
                mass = (weight + load) * width
                down, out = mass * (1 + case.kv) + pond, -pond * slopes[cell, 0]
                s[X, n], s[Y, n], s[SIN, n], s[COS, n] = x - path[0, 0], y - path[0, 1], sin, cos
                s[TAN_PHI, n], s[COHESION, n] = tan_phi, cohesion
                s[RESIST, n] = (cohesion - pore * tan_phi) * width / cos
                s[RESIST, n] += (down * cos - out * sin) * tan_phi
                s[DRIVE, n] = down * sin + out * cos
                s[RESIST_K, n], s[DRIVE_K, n] = -mass * sin * tan_phi, mass * cos
                s[MOMENT, n], s[MOMENT_K, n] = (
                    out * (ground - y),
                    (lever + load * (ground - y)) * width,
                )
                s[WEIGHT, n], s[BOND, n], s[DEPTH, n], s[LOADED, n] = mass, bond, ground - y, live
                n += 1
    if model.crack_depth > 0:
        n = end_at_crack(model, path, s, n)
    return n, in_air


@compiled
def end_at_crack(model, path, s, n):
    """Drops the slices behind the crack, and pushes on the last one with the crack's water."""
    last = n - 1
    while last >= 0 and s[DEPTH, last] < model.crack_depth:
        last -= 1
    if last < 0:
        return n
    x, y = s[X, last] + path[0, 0], s[Y, last] + path[0, 1]
    sin, cos, cell = s[SIN, last], s[COS, last], cell_of(model.x, x)
    run = (s[DEPTH, last] - model.crack_depth) / max(sin / cos - model.slope[cell, 0], 1e-3)
    foot = y + run * sin / cos
    height = min(max(model.crack_water, level(model, WATER, x + run) - foot), model.crack_depth)
    push = model.gamma_water * height**2 / 2
    s[RESIST, last] -= push * sin * s[TAN_PHI, last]
    s[DRIVE, last] += push * cos
    s[MOMENT, last] += push * (foot + height / 3 - y)
    return last + 1
