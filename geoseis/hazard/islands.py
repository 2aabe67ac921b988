"""The islands with uniform hazard. Allegato B, Tabella 2."""

import csv
from functools import cache
from typing import NamedTuple

import numpy as np

from ..errors import InputError, quoted, suggestion
from ..i18n import Message, listed
from ..ntc.base import Floats, Indices
from ..ntc.return_period import TABULATED_PERIODS
from ..ntc.tables import shipped_folder
from ..tabular.names import plain

NO_ISLAND = -1
_OTHER_NAMES = {"sardinia": "sardegna"} | dict.fromkeys(
    ("favignana", "levanzo", "marettimo"), "egadi"
)


class Island(NamedTuple):
    name: str
    group: int
    lat_min: float
    lat_max: float
    lon_min: float
    lon_max: float


def _rows(name: str) -> list[list[str]]:
    text = (shipped_folder("tables") / name).read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()))[1:]


@cache
def islands() -> tuple[Island, ...]:
    return tuple(
        Island(name, int(group), *map(float, box))
        for name, group, *box in _rows("islands-bounds.csv")
    )


@cache
def island_values() -> Floats:
    """(island, return period, [ag in g, F0, Tc* in s])."""
    table = np.array(_rows("islands-hazard.csv"), dtype=float)[:, 2:]
    table[:, 0] = np.round(table[:, 0] / 10, 10)
    by_group = table.reshape(-1, len(TABULATED_PERIODS), 3)
    return by_group[[island.group - 1 for island in islands()]]


def island_at(lat: Floats, lon: Floats) -> Indices:
    """The island that holds each WGS84 point, or NO_ISLAND."""
    found = np.full(lat.shape, NO_ISLAND, dtype=np.int8)
    south, north = lat.min(), lat.max()
    for position, island in enumerate(islands()):
        if south > island.lat_max or north < island.lat_min:
            continue
        band = np.flatnonzero((lat >= island.lat_min) & (lat <= island.lat_max))
        found[band[(lon[band] >= island.lon_min) & (lon[band] <= island.lon_max)]] = position
    return found


@cache
def _names() -> dict[str, int]:
    names: dict[str, int] = {}
    for position, island in enumerate(islands()):
        words = island.name.split(" (")[0].replace("Santo Stefano", "SantoStefano").split()
        names |= {plain(word): position for word in (island.name, *words)}
    return names | {other: names[name] for other, name in _OTHER_NAMES.items()}


def find_island(name: str) -> int:
    """An island's position in `islands()`."""
    key = plain(name)
    for prefix in ("", "isola", "isole", "isolad", "isoladi", "isoladel"):
        if key.startswith(prefix) and key[len(prefix) :] in _names():
            return _names()[key[len(prefix) :]]
    raise InputError(
        Message(
            "--island {name} is not an island with uniform hazard. {suggestion}Those are: "
            "{islands}. Sicily, Ischia, Procida and Capri are on the grid: give coordinates or "
            "--comune.",
            name=quoted(name),
            suggestion=suggestion(key, _names()),
            islands=listed(island.name for island in islands()),
        )
    )
