"""Italy's hazard as a picture: ag at 475 years over the land."""

from functools import lru_cache

import numpy as np

from ..errors import MissingGridError
from ..ntc.base import Floats
from ..ntc.return_period import TABULATED_PERIODS
from ..ntc.thresholds import ZONE_RETURN_PERIOD
from .grid import Grid
from .islands import NO_ISLAND, island_at, island_values
from .land import land_mask
from .lattice import MISSING
from .store import load_grid

SOUTH, NORTH, WEST, EAST = 35.3, 47.3, 6.4, 18.8
STEP = 0.02  # degrees
UNKNOWN = 0.0  # land that the grid in use does not cover; the sea is NaN


def grid_if_any(path: str | None = None) -> Grid | None:
    try:
        return load_grid(path)
    except MissingGridError:
        return None


@lru_cache(maxsize=2)
def hazard_raster(grid: Grid | None) -> Floats:
    """Of all Italy."""
    lat, lon = (
        np.arange(low + STEP / 2, high, STEP) for low, high in ((SOUTH, NORTH), (WEST, EAST))
    )
    return hazard_at(grid, lat, lon)


def hazard_at(grid: Grid | None, lat: Floats, lon: Floats) -> Floats:
    """(latitudes, longitudes). For drawing only: it ignores the 100 m between the datums."""
    is_land = land_mask(lat, lon)
    north, east = (axis[is_land] for axis in np.meshgrid(lat, lon, indexing="ij"))
    at = TABULATED_PERIODS.index(ZONE_RETURN_PERIOD)
    ag = np.full(north.shape, UNKNOWN)
    if grid is not None:
        corners = grid.lattice.corners(north, east)
        distance = np.hypot(grid.lat[corners] - north, grid.lon[corners] - east) + 1e-6
        weights = (corners != MISSING) / distance
        ag = (weights * grid.values[corners, at, 0]).sum(axis=0) / np.maximum(
            weights.sum(axis=0), 1e-9
        )
    island = island_at(north, east)
    raster = np.full(is_land.shape, np.nan)
    raster[is_land] = np.where(island == NO_ISLAND, ag, island_values()[island, at, 0])
    return raster
