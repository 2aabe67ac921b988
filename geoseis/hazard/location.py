"""Sites placed on the grid or on an island, and their hazard at any return period."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..errors import refuse_where
from ..i18n import Message
from ..ntc.base import Floats, Indices, Mask
from . import interpolation
from .coordinates import Points
from .grid import Grid
from .islands import NO_ISLAND, island_at, island_values
from .lattice import MISSING

WEIGHTED, RULED = "weighted", "ruled"
_BLOCK = 8192  # sites at a time, so that the working arrays stay in the processor's cache


def _blocks(count: int) -> Iterator[slice]:
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))


class Location(NamedTuple):
    """Each site as a weighted mean of four rows of `values`: grid nodes, or an island alone."""

    values: Floats
    nodes: Indices  # (4, sites); MISSING has no weight
    weights: Floats
    island: Indices
    grid: Grid | None = None
    wgs84: Points | None = None
    ed50: Points | None = None

    @property
    def in_triangle(self) -> Mask:
        return np.asarray((self.nodes == MISSING).sum(axis=0, dtype=np.int8) == 1)

    def distances(self) -> Floats:
        """(4, sites) metres from each site on the grid to its nodes."""
        assert self.grid is not None and self.ed50 is not None
        return self.grid.distances(self.nodes, *self.ed50)

    def node_hazard(self, site: int, period: float) -> Floats:
        """(4, 3) ag, F0 and Tc* at the nodes of one site."""
        return interpolation.at_return_period(self.values, self.nodes[:, site], np.full(4, period))

    def hazard(self, period: Floats) -> Floats:
        """(3, rows, sites) ag, F0 and Tc*, at return periods of shape (rows, 1 or sites)."""
        sites = max(self.nodes.shape[1], period.shape[1])
        nodes = np.broadcast_to(self.nodes, (4, sites))
        weights = np.broadcast_to(self.weights, (4, sites))
        periods = np.broadcast_to(period, (len(period), sites)).T
        table = None
        if period.shape[1] == 1 and 4 * sites > len(self.values):
            every_node = np.arange(len(self.values))[:, None]
            table = interpolation.at_return_period(self.values, every_node, period.T)
        hazard = np.empty((3, len(period), sites))
        for block in _blocks(sites):
            if table is None:
                at_nodes = interpolation.at_return_period(
                    self.values, nodes[:, block, None], periods[block]
                )
            else:
                at_nodes = table.take(nodes[:, block], axis=0)
            hazard[:, :, block] = np.einsum("ns,nsrp->srp", weights[:, block], at_nodes).T
        return hazard


def on_islands(island: Indices) -> Location:
    nodes = np.full((4, len(island)), MISSING, dtype=np.int32)
    nodes[0] = island
    return Location(island_values(), nodes, (nodes != MISSING).astype(float), island)


def locate(wgs84: Points, ed50: Points, method: str, load_grid: Callable[[], Grid]) -> Location:
    """Place sites by their coordinates. The grid is loaded only if one is not on an island."""
    island = island_at(*wgs84)
    insular = island != NO_ISLAND
    if insular.all():
        return on_islands(island)._replace(wgs84=wgs84, ed50=ed50)
    grid = load_grid()
    nodes = np.empty((4, len(island)), dtype=np.int32)
    for block in _blocks(len(island)):
        nodes[:, block] = grid.lattice.corners(ed50.lat[block], ed50.lon[block])
    nodes[:, insular] = MISSING
    refuse_where(
        (nodes == MISSING).all(axis=0) & ~insular,
        lambda site: _outside(grid, wgs84.lat[site], wgs84.lon[site]),
    )
    weights = _weigh(grid, nodes, ed50, method)
    nodes[0, insular] = island[insular].astype(np.int32) + len(grid.ids)
    weights[:, insular] = np.array([1.0, 0, 0, 0])[:, None]
    values = np.concatenate([grid.values, island_values()]) if insular.any() else grid.values
    return Location(values, nodes, weights, island, grid, wgs84, ed50)


def nearest_nodes(location: Location) -> Location:
    """One site on the four nearest nodes instead of its cell: a fault that an audit looks for."""
    grid, site = location.grid, location.ed50
    if grid is None or site is None:
        return location
    around = np.flatnonzero((abs(grid.lat - site.lat) < 0.2) & (abs(grid.lon - site.lon) < 0.2))
    distance = grid.distances(around, *site)
    nearest = np.resize(np.argsort(distance), (4, 1))
    nodes, weights = around[nearest], interpolation.inverse_distance_weights(distance[nearest])
    return location._replace(nodes=nodes, weights=weights)


def _weigh(grid: Grid, nodes: Indices, ed50: Points, method: str) -> Floats:
    weights = np.empty(nodes.shape)
    for block in _blocks(nodes.shape[1]):
        corners, lat, lon = nodes[:, block], ed50.lat[block], ed50.lon[block]
        distance = grid.distances(corners, lat, lon)
        distance[corners == MISSING] = np.inf
        # Islands have no nodes to weigh: their NaN is replaced by the caller.
        with np.errstate(invalid="ignore", divide="ignore"):
            if method == WEIGHTED:
                weights[:, block] = interpolation.inverse_distance_weights(distance)
            else:
                bilinear = interpolation.ruled_weights(
                    grid.lon[corners] - lon, grid.lat[corners] - lat, corners != MISSING
                )
                weights[:, block] = interpolation.snapped_to_nodes(bilinear, distance)
    return weights


def _outside(grid: Grid, lat: float, lon: float) -> Message:
    if grid.is_official:
        return Message(
            "The site at {lat}° N, {lon}° E is outside the national grid and its islands: it is "
            "at sea or abroad. Check the coordinates, or give --ag and --f0.",
            lat=round(lat, 5),
            lon=round(lon, 5),
        )
    return Message(
        "The site at {lat}° N, {lon}° E is outside the grid in use, which has {count} nodes and "
        "is not the official one. Check the coordinates, or run: geoseis data download",
        lat=round(lat, 5),
        lon=round(lon, 5),
        count=len(grid.ids),
    )
