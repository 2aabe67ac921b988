"""Exact slices for the reference: within one, every line is straight and the base has one soil."""

from typing import NamedTuple

import numpy as np
from numba import njit
from reference_model import (
    CLEARANCE,
    CRACK,
    FOOT,
    FOOT_SLOPE,
    FRICTION,
    GAMMA,
    GAMMA_SAT,
    GRADIENT,
    IS_OUTLINE,
    PERMANENT,
    RU,
    START,
    START_SLOPE,
    STRENGTH,
    TINY,
    VARIABLE,
    VARIABLE_SEISMIC,
    WATER,
)

compiled = njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract", "arcp"})

# The rows of a table of slices. Forces are along the base; those ending in _K are per unit k_h.
X, Y, SIN, COS, TAN_PHI, COHESION, RESIST, RESIST_K, DRIVE, DRIVE_K = range(10)
MOMENT, MOMENT_K, WEIGHT, BOND, DEPTH, LOADED = range(10, 16)
MAX_SLICES = 8000
BOUNDARY_MARGIN = 1e-3  # m


class Case(NamedTuple):
    kh: float = 0.0
    kv: float = 0.0
    is_seismic: bool = False
    seeks_kc: bool = False
    is_strict: bool = False  # about m_alpha: see is_true_root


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
    """Fills `s` with at least `count` slices. Returns how many, a length, and the head's x.

    A segment that runs along a boundary, within `margin`, takes the layer above. The length is
    that in the air, or so close under an outline that the margin decides its strength.
    """
    edges, lines, slopes, soils, bands = model.x, model.y, model.slope, model.soils, model.bands
    widest, doubt = (path[-1, 0] - path[0, 0]) / count, (BOUNDARY_MARGIN + CLEARANCE) / 2
    variable = VARIABLE_SEISMIC if case.is_seismic else VARIABLE
    n, unfit, left, cell = 0, 0.0, path[0, 0], cell_of(edges, path[0, 0])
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
            feet = model.band_counts[cell] - 1
            for k in range(feet + 3):
                if k < feet:
                    start, slope = bands[cell, k, FOOT], bands[cell, k, FOOT_SLOPE]
                else:
                    line = (0, WATER, CRACK)[k - feet]
                    start, slope = lines[cell, line], slopes[cell, line]
                gap = start + slope * (left - edges[cell]) - (y0 + rise * (left - x0))
                closing = rise - slope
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
                    unfit += width / cos
                    continue
                water = lines[cell, WATER] + slopes[cell, WATER] * run
                weight, lever, bond, top, soil, cohesion = 0.0, 0.0, 0.0, ground, 0, 0.0
                for k in range(feet + 1):
                    soil = model.band_soils[cell, k]
                    foot = bands[cell, k, FOOT] + bands[cell, k, FOOT_SLOPE] * run
                    low = max(foot, y)
                    wet = min(max(water, low), top)
                    dry_part = soils[soil, GAMMA] * (top - wet)
                    wet_part = soils[soil, GAMMA_SAT] * (wet - low)
                    weight += dry_part + wet_part
                    lever += dry_part * ((top + wet) / 2 - y) + wet_part * ((wet + low) / 2 - y)
                    depth = bands[cell, k, START] + bands[cell, k, START_SLOPE] * run - low
                    cohesion = soils[soil, STRENGTH] + soils[soil, GRADIENT] * depth
                    bond += (cohesion - soils[soil, GRADIENT] * (top - low) / 2) * (top - low)
                    parting = abs(rise - bands[cell, k, FOOT_SLOPE]) * (x1 - x0)
                    if foot - margin * (parting < 2 * margin) <= y and top - foot > TINY:
                        break
                    if soils[soil, IS_OUTLINE] and foot - y < doubt and parting < 2 * doubt:
                        unfit += width / cos
                    top = low
                tan_phi, ru = soils[soil, FRICTION], soils[soil, RU]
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
        n, head = end_at_crack(model, path, s, n)
        return n, unfit, head
    return n, unfit, path[-1, 0]


@compiled
def end_at_crack(model, path, s, n):
    """Drops the slices behind the crack, and pushes on the last one with the crack's water.

    Returns how many are left, and where they end.
    """
    last = n - 1
    while last >= 0 and s[DEPTH, last] < model.crack_depth:
        last -= 1
    if last < 0:
        return n, path[-1, 0]
    x, y = s[X, last] + path[0, 0], s[Y, last] + path[0, 1]
    sin, cos, cell = s[SIN, last], s[COS, last], cell_of(model.x, x)
    run = (s[DEPTH, last] - model.crack_depth) / max(sin / cos - model.slope[cell, 0], 1e-3)
    foot = y + run * sin / cos
    height = min(max(model.crack_water, level(model, WATER, x + run) - foot), model.crack_depth)
    push = model.gamma_water * height**2 / 2
    s[RESIST, last] -= push * sin * s[TAN_PHI, last]
    s[DRIVE, last] += push * cos
    s[MOMENT, last] += push * (foot + height / 3 - y)
    return last + 1, x + run
