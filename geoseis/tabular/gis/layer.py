"""A layer of points with their attributes, whichever format it comes from."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ..cells import Cell

Position: TypeAlias = tuple[float, float]  # x and y, or longitude and latitude
Shape: TypeAlias = Sequence[Position | None]  # None for a line or a polygon; empty for no geometry
Feature: TypeAlias = tuple[Mapping[str, Cell], Shape]

WGS84 = "EPSG:4326"


@dataclass
class Layer:
    name: str  # after the folders that hold it, as in lotto1/punti
    titles: list[str] = field(default_factory=list)
    crs: str | None = None  # EPSG:n
    rows: list[list[Cell]] = field(default_factory=list)
    positions: list[Position | None] = field(default_factory=list)
    left_out: int = 0  # features that are lines or polygons
    is_shapefile: bool = False
    load: "Callable[[], Layer] | None" = None  # if it is only listed: it may be huge, and unwanted

    def loaded(self) -> "Layer":
        return replace(self.load(), name=self.name) if self.load else self

    def add(self, row: list[Cell], shape: Shape) -> None:
        """A row for each point. One with no geometry is kept: its attributes may place it."""
        self.left_out += None in shape
        for position in [part for part in shape if part] if shape else [None]:
            self.rows.append(row)
            self.positions.append(position)


def layer_of(name: str, features: Iterable[Feature], crs: str) -> Layer:
    """From features that each have their own attributes."""
    features = list(features)
    titles = [title for cells, shape in features if any(shape) or not shape for title in cells]
    layer = Layer(name, list(dict.fromkeys(titles)), crs)
    for cells, shape in features:
        layer.add([cells.get(title, "") for title in layer.titles], shape)
    return layer


def cell_of(value: object) -> Cell:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**12):
        return float(value)
    return str(value).encode(errors="replace").decode()  # JSON can hold half a character
