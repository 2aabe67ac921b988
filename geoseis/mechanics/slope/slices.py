"""The forces on the slices of many surfaces. Arrays are (surfaces, slices)."""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats
from .section import ON_BOUNDARY, Load, Model


class Case(NamedTuple):
    """What acts, and what is sought: the factor of safety, or the k_h that makes it 1."""

    kh: float = 0.0
    kv: float = 0.0  # a negative one lightens the soil
    is_seismic: bool = False  # a Q load then counts for its ψ2
    seeks_critical: bool = False
    drained_factor: float = 1.0  # these divide the strengths
    undrained_factor: float = 1.0
    load_factors: tuple[tuple[str, float, float], ...] = ()  # kind, if it resists, if it drives


class Slices(NamedTuple):
    x: Floats  # of the middle of the base
    y: Floats
    width: Floats
    sin: Floats  # of the base's inclination, which is positive where it drives
    cos: Floats
    length: Floats
    cohesion: Floats
    friction: Floats  # tan φ
    pore_pressure: Floats
    weight: Floats  # of the soil
    down: Floats  # all vertical forces
    out: Floats  # horizontal forces out of the slope, but for k_h
    moment: Floats  # theirs, about the middle of the base
    inertia: Floats  # what k_h multiplies
    inertia_moment: Floats
    depth: Floats  # (surfaces, slices + 1), below the ground

    def of(self, surfaces: object) -> "Slices":
        return Slices(*(values[surfaces] for values in self))  # type: ignore[call-overload]


def _share_below(gap: Floats) -> tuple[Floats, Floats]:
    """Of each slice's base under a line, and its mean depth there, from the gaps at its ends."""
    high, low = np.maximum(gap[:, 1:], gap[:, :-1]), np.minimum(gap[:, 1:], gap[:, :-1])
    share = np.clip(high / (high - low + 1e-300), 0, 1)
    return share, (high + np.maximum(low, 0)) / 2


def slices_of(model: Model, x: Floats, y: Floats, case: Case, is_arc: bool = False) -> Slices:
    """Between the points (surfaces, slices + 1). A slice's weight is exact, however many points
    of the ground it spans, so the time does not grow with them."""
    width, rise = np.diff(x), np.diff(y)
    length, middle = np.sqrt(width * width + rise * rise), (y[:, 1:] + y[:, :-1]) / 2
    cell = model.cell_of(x)
    levels, areas = model.lines_at(x, cell)
    heights = np.diff(areas) / width - middle
    for line in range(1, len(levels)):
        if model.steps[line] or (model.water is not None and line == len(levels) - 1):
            gap = levels[line] - y
            share, mean = _share_below(gap + 1e-9)
            heights[line] = share * (mean + heights[line] - (gap[:, 1:] + gap[:, :-1]) / 2)
    np.maximum(heights, 0, out=heights)
    stress = np.einsum("l,lsn->sn", model.steps, heights)
    inertia = weight = stress * width
    inertia_moment = np.einsum("l,lsn,lsn->sn", model.steps / 2, heights, heights) * width
    water = heights[-1] * model.section.gamma_water if model.water is not None else 0 * stress
    cohesion, friction, pore_pressure = _strength(
        model, strength_lines(model, levels, is_arc) - y, case, stress, water
    )
    if model.loads:
        load = sum(_factor(load, case, rise) * _force(load, x) for load in model.loads)
        inertia, inertia_moment = inertia + load, inertia_moment + load * heights[0]
    down, out, moment = (1 + case.kv) * inertia, np.zeros(width.shape), np.zeros(width.shape)
    if model.is_ponded:
        pressing, pushing, levered = np.diff(model.pond_at(x, cell))
        down, out, moment = down + pressing, -pushing, pushing * middle - levered
    depth = levels[0] - y
    if model.section.crack_depth:
        level = y[:, -1] + np.minimum(model.section.crack_water, depth[:, -1])
        level = level if model.water is None else np.maximum(level, levels[-1][:, -1])
        force, lever = _crack_water(level - y[:, -1], depth[:, -1], model.section.gamma_water)
        out[:, -1] += force
        moment[:, -1] += lever + force * rise[:, -1] / 2
    return Slices(
        *((x[:, 1:] + x[:, :-1]) / 2, middle, width, rise / length, width / length, length),
        *(cohesion, friction, pore_pressure, weight, down, out, moment, inertia, inertia_moment),
        depth,
    )


def strength_lines(model: Model, levels: Floats, is_arc: bool) -> Floats:
    """Under each of these a base has the next layer's strength: a little below its top, if buried.

    An arc that grazes a boundary needs the whole margin. A broken line has had its corners put on
    the boundary, and with more it would gain strength wherever it crosses at a low angle.
    """
    tops, margin = levels[1 : len(model.layers)], ON_BOUNDARY if is_arc else ON_BOUNDARY / 5
    return np.asarray(tops - np.minimum(margin, levels[0] - tops - 1e-9))


def _strength(
    model: Model, gaps: Floats, case: Case, stress: Floats, water: Floats
) -> tuple[Floats, Floats, Floats]:
    """c, tan φ and u, each a mean over the layers that a base passes through."""
    soils = np.array(
        [
            (
                layer.cohesion
                / (case.undrained_factor if layer.is_undrained else case.drained_factor),
                np.tan(np.radians(layer.phi)) / case.drained_factor,
                layer.ru or 0,
                layer.ru is None,
            )
            for layer in model.layers
        ]
    )
    means = [np.full(stress.shape, value) for value in soils[0]]
    for gap, change in zip(gaps, np.diff(soils, axis=0), strict=True):
        share = _share_below(gap)[0]
        for mean, step in zip(means, change, strict=True):
            if step:
                mean += step * share
    return means[0], means[1], means[2] * stress + means[3] * water


def _force(load: Load, x: Floats) -> Floats:
    run = np.clip(x, load.start, load.end) - load.start
    gradient = (load.q[1] - load.q[0]) / (load.end - load.start)
    return np.diff(run * (load.q[0] + gradient * run / 2))


def _factor(load: Load, case: Case, rise: Floats) -> Floats | float:
    for kind, resisting, driving in case.load_factors:
        if kind == load.kind:
            return np.where(rise > 0, driving, resisting)
    return load.psi2 if case.is_seismic and load.kind == "Q" else 1.0


def _crack_water(head: Floats, depth: Floats, unit_weight: float) -> tuple[Floats, Floats]:
    """The push on a crack's wall, and its moment about the crack's foot."""
    wet = np.clip(depth, 0, np.maximum(head, 0))
    return unit_weight * wet * (head - wet / 2), unit_weight * wet**2 * (head / 2 - wet / 3)
