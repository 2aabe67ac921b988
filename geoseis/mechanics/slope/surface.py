"""One slip surface and its figure. A searched surface and a given one both end up here, so a
printed surface that is read back gives the same figure. An x and its elevation are (points,)."""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats
from .cutting import Circles, Shapes, edges_of, even_steps
from .figures import figures_of
from .lines import merged
from .methods import BISHOP, JANBU
from .model import Model
from .slices import Case, Slices, mass_of


class Surface(NamedTuple):
    """In its model's coordinates, from the toe up."""

    model: Model
    points: Floats  # (points, 2); an arc has only its ends
    circle: Floats | None = None  # (3,), as in a section's file: the centre's x and y, the radius

    @property
    def shape(self) -> Shapes:
        circle = None if self.circle is None else Circles._make(self.circle.reshape(3, 1, 1))
        return Shapes(x=self.points[None, :, 0], y=self.points[None, :, 1], circle=circle)

    def elevation(self, x: Floats) -> Floats:
        return np.asarray(self.shape.at(x[None])[0])

    def fine_x(self) -> Floats:
        """Close enough for the surface and every line to be straight in between."""
        own = self.shape.line(0).x
        x = np.append(self.model.x[(self.model.x >= own[0]) & (self.model.x <= own[-1])], own)
        steps = np.zeros(0) if self.circle is None else even_steps(self.shape, 4000)
        return merged(np.append(x, steps), 1e-9)


class Outcome(NamedTuple):
    surface: Surface
    value: float  # infinite if no method has a solution
    method: str  # the one that gave it
    inclination: float
    slices: Slices  # (1, slices)
    edges: Floats  # (slices + 1, 2)
    is_eased: bool  # the friction at its toe was lowered
    rank: float

    @property
    def depth(self) -> float:
        return float(self.slices.depth.max())


def evaluate(surface: Surface, case: Case, method: str) -> Outcome:
    with np.errstate(all="ignore"):
        edges = edges_of(surface.model, surface.shape)
        found = figures_of(mass_of(surface.model, edges, case), case, method)
    return Outcome(
        surface=surface,
        value=found.value.item(),
        method=method if not found.is_stand_in.item() else BISHOP if edges.circle else JANBU,
        inclination=found.inclination.item(),
        slices=found.slices,
        edges=np.column_stack(edges.line(0)),
        is_eased=found.is_eased.item(),
        rank=found.rank.item(),
    )
