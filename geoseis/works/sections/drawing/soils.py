"""The soils of a section's drawing: a colour, a name in place and a legend for each."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ....i18n import _, general
from ....mechanics.slope.model import ON_BOUNDARY, Model
from ....mechanics.slope.section import Layer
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
    members: list[Layer]  # those of the section that are made of it
    colour: str = ""

    def has(self, layer: Layer) -> bool:
        return any(layer is member for member in self.members)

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
        if not layer.is_undrained:
            parts += [f"φ' = {general(layer.phi)}°", f"c' = {general(layer.cohesion)} kPa"]
        if (undrained := layer.undrained()).is_undrained:
            growth = f" + {general(layer.su_gradient)} kPa/m" * bool(layer.su_gradient)
            parts.append(f"c_u = {general(undrained.cohesion)} kPa{growth}")
        parts += [f"r_u = {general(layer.ru)}"] if layer.ru else []
        return f"{self.numbered}: {typeset('; '.join(parts))}"


class _Bands:
    """A model's layers, each between two `levels`, in the section's own coordinates."""

    def __init__(self, model: Model) -> None:
        self.layers, self.x = model.layers, model.x + model.origin
        floors = np.vstack([np.maximum(model.tops, 0), np.zeros(len(model.x))])
        self.levels = floors + model.section.base
        x = np.linspace(self.x[0], self.x[-1], 10 * _SAMPLES)
        self.thickness = [
            float(np.median(present)) if len(present := values[values > ON_BOUNDARY]) else 0.0
            for values in -np.diff(self.at(x), axis=0)
        ]

    def at(self, x: Floats) -> Floats:
        return np.array([np.interp(x, self.x, level) for level in self.levels])

    def places(self, soil: Soil) -> list[int]:
        return [at for at, layer in enumerate(self.layers) if soil.has(layer)]


class Strata:
    """The layers are drawn whole, and the outlines over them."""

    def __init__(self, model: Model, closest: Frame) -> None:
        layers = model.section.layers
        self._closed = [layer for layer in layers if layer.outline is not None]
        self._shown = self._whole = _Bands(model)
        if self._closed:
            open_ = [layer for layer in layers if layer.outline is None]
            self._whole = _Bands(Model(model.section._replace(layers=open_)))
        colours = list(_COLOURS)
        self.soils = []
        for soil in _distinct_soils(layers, self._whole.layers + self._closed):
            bands = self._whole if self._whole.places(soil) else self._shown
            sizes = [bands.thickness[at] for at in bands.places(soil)]
            is_seam = max(sizes, default=0) < _SEAM * closest.point
            colour = colours.pop(-1 if is_seam and not soil.has(self._whole.layers[0]) else 0)
            self.soils.append(soil._replace(colour=colour))

    def _colour(self, layer: Layer) -> str:
        return next(soil.colour for soil in self.soils if soil.has(layer))

    def widened(self, frame: Frame, least_width: float) -> list[int]:
        """The layers under the first that are thinner than `least_width` points."""
        limit = least_width * frame.point
        return [at for at, size in enumerate(self._whole.thickness) if at and 0 < size < limit]

    def draw(self, axes: Axes, frame: Frame, least_width: float) -> None:
        x, levels = self._whole.x, self._whole.levels
        (outline,) = axes.fill([*x, x[-1], x[0]], [*levels[0], *levels[-1, :2]], visible=False)
        colours = list(map(self._colour, self._whole.layers))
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
        for layer in self._closed:
            assert layer.outline is not None
            (ring,) = axes.fill(*layer.outline.T, facecolor=self._colour(layer), edgecolor="0.3")
            ring.set(linewidth=0.45, zorder=2.6, clip_path=outline)

    def name(self, labels: Labels, frame: Frame) -> None:
        """Inside each soil, or else with a leader; in a crowd, by its number in the legend."""
        x = np.linspace(frame.left, frame.right, _SAMPLES)
        levels = self._shown.at(x).clip(frame.bottom, frame.top)
        thickness = -np.diff(levels, axis=0)
        names, outside = [soil.name for soil in self.soils], []
        for soil in self.soils:
            name = soil.numbered if names.count(soil.name) > 1 else soil.name
            places = sorted(self._shown.places(soil), key=lambda at: -thickness[at].sum())
            if places and not any(labels.within(name, x, *levels[at : at + 2]) for at in places):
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


def _distinct_soils(layers: Sequence[Layer], drawn: list[Layer]) -> list[Soil]:
    """Layers are one soil if their figures agree, and they do not have different names."""
    soils: list[Soil] = []
    for number, layer in enumerate(layers, 1):
        if not any(layer is other for other in drawn):
            continue
        bare = layer._replace(top=None, outline=None)
        for soil in soils:
            if bare._replace(name=layer.name or soil.layer.name) == soil.layer:
                soil.members.append(layer)
                break
        else:
            soils.append(Soil(number, bare, [layer]))
    return soils
