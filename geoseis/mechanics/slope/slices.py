"""The forces on the slices of many surfaces.

Arrays are (surfaces, slices). An x or a gap is at their edges, (surfaces, slices + 1).
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Mask
from .cutting import Circles, Shapes
from .lines import SLIVER, STEP_WIDTH, Line
from .model import GROUND, WATER, Model
from .section import Layer, Load


class Case(NamedTuple):
    """What acts, and what is sought: the factor of safety, or the k_h that makes it 1."""

    kh: float = 0.0
    kv: float = 0.0  # a negative one lightens the soil
    is_seismic: bool = False  # a Q load then counts for its ψ2
    seeks_critical: bool = False
    drained_factor: float = 1.0  # these divide the strengths
    undrained_factor: float = 1.0
    load_factors: tuple[tuple[str, float, float], ...] = ()  # kind, if it resists, if it drives

    def cohesion_of(self, soil: Layer) -> float:
        return soil.cohesion / (self.undrained_factor if soil.is_undrained else self.drained_factor)

    def shifted(self, value: Floats | float, share: Floats | float) -> Floats:
        """Figures of any shape, made safer by a share of FS; a k_c is made about as much safer."""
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

    def loaded(self, where: Mask, case: Case) -> "Slices":
        load = self.variable * where
        return self._replace(
            down=self.down + (1 + case.kv) * load,
            inertia=self.inertia + load,
            inertia_moment=self.inertia_moment + load * self.height,
        )


def _share_below(left: Floats, right: Floats) -> Floats:
    """Of each slice's base under a line, from the gaps at its two ends."""
    high, low = np.maximum(left, right), np.minimum(left, right)
    return np.asarray(high / (high - low + 1e-300)).clip(0, 1)


def _ends(values: Floats) -> tuple[Floats, Floats]:
    return values[..., :-1], values[..., 1:]


def _inside(edges: Shapes) -> Line:
    """(surfaces, 2·slices): just inside the left end of each base, then the right.

    At a vertical side, an edge may fall a hair short of where the base crosses it. The gap there
    would lend the whole slice a share of the soil beyond.
    """
    share = np.minimum(2 * STEP_WIDTH / (np.diff(edges.x) + 1e-300), 0.5)
    pairs = (_ends(values) for values in (edges.x, edges.y))
    return Line._make(np.hstack([a + share * (b - a), b - share * (b - a)]) for a, b in pairs)


def _halves(values: Floats) -> tuple[Floats, Floats]:
    count = values.shape[-1] // 2
    return values[..., :count], values[..., count:]


def _middle(at_edges: Floats) -> Floats:
    return (at_edges[:, 1:] + at_edges[:, :-1]) / 2


def _depth_in(is_own: Sequence[bool], heights: Floats) -> Floats:
    """Below the top of the soil of some layers, from the heights (layers, …) of all tops.

    An outline in it counts for no more than the soil over it: a fill under a skin adds nothing.
    """
    own, other = np.zeros((2, *heights.shape[1:]))
    for is_soil, thickness in zip(is_own, -np.diff(heights, axis=0, append=0), strict=True):
        if is_soil:
            own += thickness
        else:
            other += np.minimum(thickness, own)
    return np.asarray(own + other)


def slices_of(model: Model, edges: Shapes, case: Case) -> Slices:
    """A slice's weight is exact, however many points of the ground it spans. One of no width is
    level, and carries nothing."""
    x, y = edges.x, edges.y
    width, rise = np.diff(x), np.diff(y)
    length, middle = np.sqrt(width * width + rise * rise), _middle(y)
    # Within a leaning step a base meets soils that are not there, and their φ could fail its m_α.
    is_void, has_base = width == 0, length > SLIVER
    cell = model.cell_of(x)
    levels, areas = model.lines_at(x, cell)
    heights = np.diff(areas) / (width + is_void) - middle  # (lines, surfaces, slices)
    probe, ends, probed = Line(x, y), _ends, levels
    if model.has_steps:
        probe, ends = _inside(edges), _halves
        probed = model.levels_at(probe.x, model.cell_of(probe.x))
    for line in range(1, len(levels)):
        if model.steps[line] or (model.water is not None and line == len(levels) - 1):
            left, right = ends(probed[line] - probe.y + 1e-9)
            under = (np.minimum(left, 0) + np.minimum(right, 0)) / 2
            heights[line] = _share_below(left, right) * (heights[line] - under)
    np.maximum(heights, 0, out=heights)
    stress = np.einsum("l,lsn->sn", model.steps, heights)
    inertia = weight = stress * width
    inertia_moment = np.einsum("l,lsn,lsn->sn", model.steps / 2, heights, heights) * width
    layers, is_arc = model.layers, edges.circle is not None
    shares = [_share_below(*ends(line.at(probe.x) - probe.y)) for line in model.boundaries[is_arc]]

    def on_base(values: Sequence[float]) -> Floats:
        """Of a value for each layer: the mean over those that a base passes through."""
        mean = np.full(width.shape, values[0], dtype=float)
        for share, (upper, lower) in zip(shares, pairwise(values), strict=True):
            if lower != upper:
                mean += (lower - upper) * share
        return mean

    cohesion = on_base([case.cohesion_of(layer) for layer in layers])
    for soil in {id(layer): layer for layer in layers if layer.su_gradient}.values():
        is_own = [layer is soil for layer in layers]
        above = _depth_in(is_own, heights[: len(layers)])
        cohesion += soil.su_gradient / case.undrained_factor * above * on_base(is_own)
    pore_pressure = on_base([layer.ru or 0 for layer in layers]) * stress
    if model.water is not None:
        water = heights[WATER] * model.section.gamma_water
        pore_pressure += on_base([layer.ru is None for layer in layers]) * water
        if model.is_ponded:  # or the pond's weight would count as effective stress
            is_under = heights[WATER] > heights[GROUND] + 1e-6
            pore_pressure = np.maximum(pore_pressure, is_under * water)
    out, moment, variable = np.zeros((3, *width.shape))
    for load in model.loads:
        force, (least, most) = _force(load, x), _factors(load, case)
        inertia = inertia + least * force
        inertia_moment += least * force * heights[GROUND]
        variable += (most - least) * force
    down = (1 + case.kv) * inertia
    if model.is_ponded:
        pond = model.pond_between(x, cell)
        down, out, moment = down + pond.down, -pond.right, pond.right * middle - pond.moment
    return Slices(
        x=_middle(x),
        y=middle,
        width=width,
        sin=rise / (length + is_void),
        cos=(width + is_void) / (length + is_void),
        length=length,
        cohesion=cohesion * has_base,
        friction=on_base([layer.friction / case.drained_factor for layer in layers]) * has_base,
        pore_pressure=pore_pressure,
        weight=weight,
        down=down,
        out=out,
        moment=moment,
        inertia=inertia,
        inertia_moment=inertia_moment,
        variable=variable,
        height=heights[GROUND],
        depth=levels[GROUND] - y,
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


def _force(load: Load, x: Floats) -> Floats:
    at_start, at_end = load.q
    run = np.clip(x, load.start, load.end) - load.start
    gradient = (at_end - at_start) / (load.end - load.start)
    return np.diff(run * (at_start + gradient * run / 2))


def _factors(load: Load, case: Case) -> tuple[float, float]:
    """Where the load resists the slide, and where it drives it."""
    for kind, resisting, driving in case.load_factors:
        if kind == load.kind:
            return resisting, driving
    if load.kind == "Q":
        return 0.0, load.psi2 if case.is_seismic else 1.0
    return 1.0, 1.0
