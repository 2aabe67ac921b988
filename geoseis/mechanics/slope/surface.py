"""One slip surface and its figure. A searched surface and a given one both end up here, so a
printed surface that is read back gives the same figure."""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats
from .cutting import Shapes, edges_of, even_steps
from .figures import figures_of
from .lines import merged
from .methods import BISHOP, JANBU
from .section import Model
from .slices import Case, Slices, mass_of


class Surface(NamedTuple):
    """In its model's coordinates, from the toe up."""

    model: Model
    points: Floats
    circle: Floats | None = None

    @property
    def shape(self) -> Shapes:
        circle = None if self.circle is None else self.circle[None]
        return Shapes(self.points[None, :, 0], self.points[None, :, 1], circle)

    def elevation(self, x: Floats) -> Floats:
        return np.asarray(self.shape.at(x[None])[0])

    def fine_x(self) -> Floats:
        """Close enough for the surface and every line to be straight in between."""
        x = np.concatenate([self.model.x, self.points[:, 0]])
        x = x[(x >= self.points[0, 0]) & (x <= self.points[-1, 0])]
        return merged(
            x if self.circle is None else np.append(x, even_steps(self.shape, 4000)), 1e-9
        )


class Outcome(NamedTuple):
    surface: Surface
    value: float  # infinite if no method has a solution
    method: str  # the one that gave it
    inclination: float
    slices: Slices
    edges: Floats  # (slices + 1, 2)
    is_eased: bool  # the friction at its toe was lowered
    rank: float

    @property
    def depth(self) -> float:
        return float(self.slices.depth.max())


def evaluate(surface: Surface, case: Case, method: str) -> Outcome:
    centre = None if surface.circle is None else surface.circle[None, :2]
    with np.errstate(all="ignore"):
        x, y = edges_of(surface.model, surface.shape)
        slices = mass_of(surface.model, x, y, case, centre is not None)
        found = figures_of(slices, case, method, centre)
    return Outcome(
        surface=surface,
        value=found.value.item(),
        method=method if not found.is_stand_in[0] else JANBU if centre is None else BISHOP,
        inclination=found.inclination.item(),
        slices=found.slices,
        edges=np.column_stack([x[0], y[0]]),
        is_eased=found.is_eased.item(),
        rank=found.rank.item(),
    )
