"""Whether a point is on Italian land, to within about two kilometres."""

from functools import cache

import numpy as np

from ..ntc.base import Floats, Indices, Mask
from ..ntc.tables import shipped_folder
from .coordinates import Points

_STEPS_PER_DEGREE = 100
_STRIP = 360 * _STEPS_PER_DEGREE


@cache
def _shores() -> Indices:
    """Where land starts and ends, along the strips of latitude laid end to end."""
    text = (shipped_folder("tables") / "land.csv").read_text(encoding="utf-8")
    south, west, east = np.array(text.replace(",", " ").split()[3:], dtype=int).reshape(-1, 3).T
    return np.column_stack([south * _STRIP + west, south * _STRIP + east]).ravel()


def on_land(wgs84: Points) -> Mask:
    north, east = ((axis * _STEPS_PER_DEGREE).astype(int) for axis in wgs84)
    return np.asarray(np.searchsorted(_shores(), north * _STRIP + east, side="right") % 2 == 1)


def land_mask(lat: Floats, lon: Floats) -> Mask:
    """(latitudes, longitudes), for drawing."""
    return on_land(Points(*np.meshgrid(lat, lon, indexing="ij")))
