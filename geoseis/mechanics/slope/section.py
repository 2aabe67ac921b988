"""A section as the user describes it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...ntc.base import GRAVITY, Floats

DRAINED, UNDRAINED = "drained", "undrained"


class Layer(NamedTuple):
    name: str
    top: Floats | None  # points; the first layer that is no outline starts at the ground
    gamma: float
    gamma_sat: float
    cohesion: float  # or the undrained strength
    phi: float  # degrees
    is_undrained: bool = False
    ru: float | None = None
    outline: Floats | None = None  # a ring of points, which replaces what it overlaps
    su: float | None = None  # beside a drained strength; a model for the solver has only one
    su_gradient: float = 0.0  # kPa for each metre below the layer's top

    def drained(self) -> "Layer":
        return self if self.su is None else self._replace(su=None, su_gradient=0.0)

    def undrained(self) -> "Layer":
        if self.su is None:
            return self
        return self._replace(cohesion=self.su, phi=0.0, is_undrained=True, ru=None, su=None)

    @property
    def friction(self) -> float:
        return float(np.tan(np.radians(self.phi)))


class Load(NamedTuple):
    start: float
    end: float
    q: tuple[float, float]  # at each end
    kind: str = "G1"
    psi2: float = 1.0


class Section(NamedTuple):
    ground: Floats  # points, with x never falling, as are the water's
    base: float
    layers: Sequence[Layer]
    water: Floats | None = None
    gamma_water: float = GRAVITY
    loads: Sequence[Load] = ()
    crack_depth: float = 0.0
    crack_water: float = 0.0
    circle: Sequence[float] | None = None  # a given surface: centre and radius, or points
    points: Floats | None = None
    toe: tuple[float, float] | None = None  # the x within which a searched surface comes out
    head: tuple[float, float] | None = None  # and starts
    strength: str | None = None  # which is taken, of the layers that had both

    def with_strength(self, strength: str) -> "Section":
        if all(layer.su is None for layer in self.layers):
            return self
        taken = Layer.drained if strength == DRAINED else Layer.undrained
        return self._replace(layers=list(map(taken, self.layers)), strength=strength)

    def by_strength(self) -> list["Section"]:
        """Itself; or, if a layer has both strengths, all such layers drained and all undrained."""
        drained = self.with_strength(DRAINED)
        return [self] if drained is self else [drained, self.with_strength(UNDRAINED)]

    @property
    def is_limited(self) -> bool:
        return bool(self.toe or self.head)

    @property
    def has_surface(self) -> bool:
        return self.circle is not None or self.points is not None
