"""The forces on the slices of many surfaces. Arrays are (surfaces, slices)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Mask
from .cutting import Circles, Shapes
from .lines import Line
from .section import Load, Model


class Case(NamedTuple):
    """What acts, and what is sought: the factor of safety, or the k_h that makes it 1."""

    kh: float = 0.0
    kv: float = 0.0  # a negative one lightens the soil
    is_seismic: bool = False  # a Q load then counts for its ψ2
    seeks_critical: bool = False
    drained_factor: float = 1.0  # these divide the strengths
    undrained_factor: float = 1.0
    load_factors: tuple[tuple[str, float, float], ...] = ()  # kind, if it resists, if it drives

    def shifted(self, value: Floats | float, share: Floats | float) -> Floats:
        """A figure that is safer by a share of FS, or the k_c that is about as much safer."""
        size = np.minimum(np.abs(value), 1e9) + 0.3 * self.seeks_critical
        return np.asarray(value + share * size)


class Slices(NamedTuple):
    x: Floats  # of the middle of the base
    y: Floats
    width: Floats  # b
    sin: Floats  # of α, the base's inclination, which is positive where it drives
    cos: Floats
    length: Floats  # l
    cohesion: Floats  # c
    friction: Floats  # tan φ
    pore_pressure: Floats  # u
    weight: Floats  # W, of the soil
    down: Floats  # V: all vertical forces
    out: Floats  # H = out + k_h·inertia: all horizontal forces, out of the slope
    inertia: Floats
    moment: Floats  # M = moment + k_h·inertia_moment: that of H, about the middle of the base
    inertia_moment: Floats
    variable: Floats  # the further load that counts only where it drives
    height: Floats  # of the ground above the middle of the base
    depth: Floats  # (surfaces, slices + 1), below the ground
    circle: Circles | None  # that the bases are chords of

    def loaded(self, where: Mask | bool, case: Case) -> "Slices":
        load = self.variable * where
        return self._replace(
            down=self.down + (1 + case.kv) * load,
            inertia=self.inertia + load,
            inertia_moment=self.inertia_moment + load * self.height,
        )


def _share_below(gap: Floats) -> tuple[Floats, Floats]:
    """Of each slice's base under a line, and its mean depth there, from the gaps at its ends."""
    high, low = np.maximum(gap[:, 1:], gap[:, :-1]), np.minimum(gap[:, 1:], gap[:, :-1])
    share = np.clip(high / (high - low + 1e-300), 0, 1)
    return share, (high + np.maximum(low, 0)) / 2


def slices_of(model: Model, edges: Shapes, case: Case) -> Slices:
    """Between the `edges` (surfaces, slices + 1). A slice's weight is exact, however many points
    of the ground it spans. One of no width is level, and carries nothing."""
    x, y = edges.x, edges.y
    width, rise = np.diff(x), np.diff(y)
    length, middle = np.sqrt(width * width + rise * rise), (y[:, 1:] + y[:, :-1]) / 2
    is_void = width == 0
    cell = model.cell_of(x)
    levels, areas = model.lines_at(x, cell)
    heights = np.diff(areas) / (width + is_void) - middle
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
    gaps = [line.at(x) - y for line in model.boundaries(is_arc=edges.circle is not None)]
    cohesion, friction, pore_pressure = _strength(model, gaps, case, stress, water)
    variable = np.zeros(width.shape)
    for load in model.loads:
        force, (least, most) = _force(load, x), _factors(load, case)
        inertia = inertia + least * force
        inertia_moment += least * force * heights[0]
        variable += (most - least) * force
    down, out, moment = (1 + case.kv) * inertia, np.zeros(width.shape), np.zeros(width.shape)
    if model.is_ponded:
        pressing, pushing, levered = np.diff(model.pond_at(x, cell))
        down, out, moment = down + pressing, -pushing, pushing * middle - levered
    return Slices(
        x=(x[:, 1:] + x[:, :-1]) / 2,
        y=middle,
        width=width,
        sin=rise / (length + is_void),
        cos=(width + is_void) / (length + is_void),
        length=length,
        cohesion=cohesion * ~is_void,
        friction=friction * ~is_void,
        pore_pressure=pore_pressure,
        weight=weight,
        down=down,
        out=out,
        moment=moment,
        inertia=inertia,
        inertia_moment=inertia_moment,
        variable=variable,
        height=heights[0],
        depth=levels[0] - y,
        circle=edges.circle,
    )


def crack_water(model: Model, foot: Line) -> tuple[Floats, Floats]:
    """The push on the wall of a crack, and its moment about the `foot`, whose shape they have."""
    section, depth = model.section, model.ground_at(foot.x) - foot.y
    head = np.minimum(section.crack_water, depth)
    if model.water is not None:
        head = np.maximum(head, np.interp(foot.x, model.x, model.water) - foot.y)
    wet, unit_weight = np.clip(depth, 0, np.maximum(head, 0)), section.gamma_water
    return unit_weight * wet * (head - wet / 2), unit_weight * wet**2 * (head / 2 - wet / 3)


def mass_of(model: Model, edges: Shapes, case: Case) -> Slices:
    """The slices of whole surfaces, of which the last takes the push of the water in a crack."""
    slices = slices_of(model, edges, case)
    if model.section.crack_depth:
        force, moment = crack_water(model, edges.head)
        slices.out[:, -1:] += force
        slices.moment[:, -1:] += moment + force * (edges.head.y - slices.y[:, -1:])
    return slices


def _strength(
    model: Model, gaps: Sequence[Floats], case: Case, stress: Floats, water: Floats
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


def _factors(load: Load, case: Case) -> tuple[float, float]:
    """Where the load resists the slide, and where it drives it."""
    for kind, resisting, driving in case.load_factors:
        if kind == load.kind:
            return resisting, driving
    if load.kind == "Q":
        return 0.0, load.psi2 if case.is_seismic else 1.0
    return 1.0, 1.0
