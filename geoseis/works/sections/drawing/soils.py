"""The soils of a section's drawing: a colour, a name in place and a legend for each."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ....i18n import _, general
from ....mechanics.slope.section import ON_BOUNDARY, Layer, Model
from ....ntc.base import Floats, Mask
from ....writing.plots.canvas import literal, typeset
from .frames import Frame
from .labels import Labels

# From pale to strong, with none of the water's blue or the surfaces' red. Seams take the last.
_COLOURS = (
    *("#f3e6c4", "#c9b79c", "#d5e3c0", "#cfcfd4", "#f2cdb6", "#a9c4b5", "#e2d0e6", "#faf3a0"),
    *("#b5b58a", "#f6d9df", "#d9a982", "#9d9d9d", "#c7ebe0", "#a3835f", "#6f9468", "#e58fc0"),
    *("#a184d1", "#3fb8a8", "#8cc63f", "#f5b800"),
)
_SEAM = 9  # points: a layer thinner than this, in the closest view, needs a strong colour
_SAMPLES, _ANCHORS = 300, 25


class Soil(NamedTuple):
    number: int  # of its first layer in the file
    layer: Layer
    places: list[int]  # among the model's layers
    colour: str = ""

    @property
    def name(self) -> str:
        return literal(self.layer.name) or f"{_('Layer')} {self.number}"

    @property
    def numbered(self) -> str:
        return f"{self.number}. {self.name}" if self.layer.name else self.name

    @property
    def legend(self) -> str:
        layer = self.layer
        wet = f"/{general(layer.gamma_sat)}" * (layer.gamma_sat != layer.gamma)
        parts = [f"γ = {general(layer.gamma)}{wet} kN/m³"]
        if layer.is_undrained:
            parts.append(f"c_u = {general(layer.cohesion)} kPa")
        else:
            parts += [f"φ' = {general(layer.phi)}°", f"c' = {general(layer.cohesion)} kPa"]
        parts += [f"r_u = {general(layer.ru)}"] if layer.ru else []
        return f"{self.numbered}: {typeset('; '.join(parts))}"


class Strata:
    def __init__(self, model: Model, closest: Frame) -> None:
        self._x = model.x + model.origin
        floors = np.vstack([np.maximum(model.tops, 0), np.zeros(len(model.x))])
        self._levels = floors + model.section.base
        x = np.linspace(self._x[0], self._x[-1], 10 * _SAMPLES)
        self._thickness = [
            np.median(present) if len(present := values[values > ON_BOUNDARY]) else 0.0
            for values in -np.diff(self._levels_at(x), axis=0)
        ]
        colours = list(_COLOURS)
        self.soils = []
        for soil in _distinct_soils(model):
            is_seam = max(self._thickness[at] for at in soil.places) < _SEAM * closest.point
            colour = colours.pop(-1 if is_seam and 0 not in soil.places else 0)
            self.soils.append(soil._replace(colour=colour))

    def _levels_at(self, x: Floats) -> Floats:
        return np.array([np.interp(x, self._x, level) for level in self._levels])

    def widened(self, frame: Frame, least_width: float) -> list[int]:
        """The layers under the first that are thinner than `least_width` points."""
        limit = least_width * frame.point
        return [at for at, thickness in enumerate(self._thickness) if at and 0 < thickness < limit]

    def draw(self, axes: Axes, frame: Frame, least_width: float) -> None:
        x, levels = self._x, self._levels
        (outline,) = axes.fill([*x, x[-1], x[0]], [*levels[0], *levels[-1, :2]], visible=False)
        colours = {at: soil.colour for soil in self.soils for at in soil.places}
        above = np.full(len(x) - 1, "")
        for at, (top, bottom) in enumerate(pairwise(levels)):
            is_there = np.convolve(top - bottom, [1, 1], "valid") > ON_BOUNDARY
            axes.fill_between(x, levels[-1], top, _ends(is_there), color=colours[at], linewidth=0)
            # Round a lens, a top also runs between two parts of one soil.
            boundary = np.where(_ends(is_there & (above != colours[at])), top, np.nan)
            axes.plot(x, boundary, color="0.45", linewidth=0.35)
            above = np.where(is_there, colours[at], above)
            if at in self.widened(frame, least_width):
                (seam,) = axes.plot(x, np.where(_ends(is_there), (top + bottom) / 2, np.nan))
                seam.set(color=colours[at], linewidth=least_width, solid_capstyle="butt")
                seam.set(zorder=2.5, clip_path=outline)

    def name(self, labels: Labels, frame: Frame) -> None:
        """Inside each soil, or else with a leader; in a crowd, by its number in the legend."""
        x = np.linspace(frame.left, frame.right, _SAMPLES)
        levels = self._levels_at(x).clip(frame.bottom, frame.top)
        thickness = -np.diff(levels, axis=0)
        names, outside = [soil.name for soil in self.soils], []
        for soil in self.soils:
            name = soil.numbered if names.count(soil.name) > 1 else soil.name
            places = sorted(soil.places, key=lambda at: -thickness[at].sum())
            if not any(labels.within(name, x, *levels[at : at + 2]) for at in places):
                outside.append((soil, name, places[0]))
        for soil, name, at in outside:
            there = np.flatnonzero(thickness[at] > max(thickness[at].max() / 3, ON_BOUNDARY))
            there = there[:: len(there) // _ANCHORS + 1]
            there = there[np.argsort(np.abs(there - there.mean()))] if len(there) else there
            anchors = np.column_stack([x, levels[at : at + 2].mean(axis=0)])[there]
            if len(anchors) and not labels.beside(name, anchors):
                labels.beside(str(soil.number), anchors)


def _ends(cells: Mask) -> Mask:
    """The points that bound these cells."""
    return np.asarray(np.append(cells, False) | np.append(False, cells))


def _distinct_soils(model: Model) -> list[Soil]:
    """Layers are one soil if their figures agree, and they do not have different names."""
    numbers = {id(layer): number for number, layer in enumerate(model.section.layers, 1)}
    soils: list[Soil] = []
    for at, layer in enumerate(model.layers):
        for soil in soils:
            if layer._replace(top=None, name=layer.name or soil.layer.name) == soil.layer:
                soil.places.append(at)
                break
        else:
            soils.append(Soil(numbers.get(id(layer), at + 1), layer._replace(top=None), [at]))
    return soils
