"""The data sets that can be installed, beside the grid."""

from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from .grid import Grid, Origin


class Zones(NamedTuple):
    """The legal seismic zone of each comune, by six-digit ISTAT code."""

    by_istat: dict[str, str]
    origin: Origin


class Curves(NamedTuple):
    """The user's digitisation: (x, value) with x rising, by a soil's letter or "beta"."""

    points: dict[str, list[tuple[float, float]]]
    origin: Origin


class Catalogue(NamedTuple):
    """By EqID: date, area, latitude, longitude, Mw and Io. None is no value."""

    events: dict[str, list[Any]]
    origin: Origin


class Felt(NamedTuple):
    """By a place's ID: its name, latitude, longitude, and intensities by EqID."""

    places: dict[str, list[Any]]
    origin: Origin


DataSet: TypeAlias = Grid | Zones | Curves | Catalogue | Felt


def origin_of(path: str | Path, content: bytes) -> Origin:
    import hashlib
    from datetime import date

    return Origin(Path(path).name, hashlib.sha256(content).hexdigest(), date.today().isoformat())
