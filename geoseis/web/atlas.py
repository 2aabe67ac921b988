"""The map, from our own data. Its x runs east and its y south, from the corner of Italy's box."""

import io
import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.image import imsave

from ..engine import Result
from ..errors import InputError
from ..hazard import overview
from ..hazard.comuni import Comune, all_comuni
from ..hazard.coordinates import ED50, Points, in_both_datums
from ..hazard.provinces import names_a_province
from ..i18n import general
from ..ntc.base import Floats
from ..works.site.maps import LEVELS, hazard_colours

PER_LAT = 1000.0
PER_LON = PER_LAT * math.cos(math.radians(42))
NORTH, WEST = overview.NORTH, overview.WEST
_PIXELS, _SHAPE = 480, 0.75  # across the map, and its height for that
_WIDEST, _NARROWEST = (NORTH - overview.SOUTH) * PER_LAT / _SHAPE, 120.0
_AROUND_A_SITE, _TOWNS_FROM, _VILLAGES_FROM = 500.0, 9000.0, 1600.0
_LETTER = 1 / 30  # of the width


def point_of(lat: float, lon: float) -> tuple[float, float]:
    return round((lon - WEST) * PER_LON, 2), round((NORTH - lat) * PER_LAT, 2)


class View(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, x: float, y: float, width: float) -> "View":
        return cls(x - width / 2, y - width * _SHAPE / 2, width, width * _SHAPE)

    @classmethod
    def parse(cls, text: str | None) -> "View":
        """All Italy, unless the text is a view."""
        try:
            view = cls(*map(float, (text or "").split()))
        except (TypeError, ValueError):
            return ITALY
        is_sized = all(_NARROWEST / 2 <= side <= 2 * _WIDEST for side in view[2:])
        return view if is_sized and abs(view.x) + abs(view.y) < 10 * _WIDEST else ITALY

    def __str__(self) -> str:
        return " ".join(f"{value:.2f}" for value in self)

    @property
    def letter(self) -> float:
        return self.width * _LETTER

    def towns(self) -> Iterator[tuple[str, float, float]]:
        """As many as have room for their names, the provinces' first."""
        taken: list[tuple[float, float, float]] = []
        for comune, is_chief, x, y in _towns() if self.width < _TOWNS_FROM else ():
            if not is_chief and self.width > _VILLAGES_FROM:
                return
            if 0 < x - self.x < self.width and 0 < y - self.y < self.height:
                half = 0.32 * self.letter * (len(comune.name) + 2)
                if not half < x - self.x < self.width - half or y - self.y < 1.5 * self.letter:
                    continue
                if all(
                    abs(x - u) > half + w or abs(y - v) > 2.4 * self.letter for u, v, w in taken
                ):
                    taken.append((x, y, half))
                    yield comune.name, x, y


ITALY = View.around(*point_of((NORTH + overview.SOUTH) / 2, (WEST + overview.EAST) / 2), _WIDEST)
SETTINGS = {"north": NORTH, "west": WEST, "perLat": PER_LAT, "perLon": PER_LON}
SETTINGS |= {"widest": _WIDEST, "narrowest": _NARROWEST}


@cache
def _towns() -> list[tuple[Comune, bool, float, float]]:
    present = (c for c in all_comuni() if not c.merged and not math.isnan(c.lat))
    towns = [(c, names_a_province(c.name, c.province), *point_of(c.lat, c.lon)) for c in present]
    return sorted(towns, key=lambda town: (not town[1], len(town[0].name)))


def picture(view: View) -> bytes:
    across, down = ((np.arange(count) + 0.5) / count for count in (_PIXELS, int(_PIXELS * _SHAPE)))
    lat = np.clip(NORTH - (view.y + down * view.height) / PER_LAT, 30, 50)
    lon = np.clip(WEST + (view.x + across * view.width) / PER_LON, 1, 25)
    try:
        grid = overview.grid_if_any()
    except InputError:  # the page says what is wrong with it
        grid = None
    imsave(buffer := io.BytesIO(), _colours(overview.hazard_at(grid, lat, lon)), format="png")
    return buffer.getvalue()


def _colours(hazard: Floats) -> Floats:
    """The chapter's, but paler, so that names can be read on them."""
    colours, norm = hazard_colours()
    found = np.asarray(colours(norm(np.ma.masked_invalid(hazard))))
    found[..., :3] = 0.68 * found[..., :3] + 0.3
    return found


def legend() -> list[tuple[str, str]]:
    """Each band's colour, and every other one's lower bound."""
    colours = _colours(np.array(LEVELS[:-1]) + 1e-6)
    return [(to_hex(c), general(LEVELS[at]) if at % 2 else "") for at, c in enumerate(colours)]


class Site(NamedTuple):
    point: tuple[float, float]
    cell: list[tuple[float, float]]
    view: View


def site_of(result: Result | None) -> Site | None:
    if result is None or "wgs84" not in result.details:
        return None
    point, cell = point_of(**result.details["wgs84"]), []
    if nodes := result.details.get("nodes"):
        ed50 = Points(np.array([n["lat"] for n in nodes]), np.array([n["lon"] for n in nodes]))
        cell = list(map(point_of, *(axis.tolist() for axis in in_both_datums(ed50, ED50)[0])))
    return Site(point, cell, View.around(*point, _AROUND_A_SITE))
