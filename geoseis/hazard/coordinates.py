"""Datums and map projections."""

from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..errors import InputError, quoted, refuse_where, refusing
from ..i18n import Message
from ..ntc.base import Floats, Mask
from ..tabular.names import plain

if TYPE_CHECKING:
    from pyproj import Transformer

WGS84, ED50, GAUSS_BOAGA = "wgs84", "ed50", "gauss-boaga"
# Left to itself PROJ picks another shift in Sicily; the grid's users apply this one everywhere.
ED50_TO_WGS84 = "EPSG:1133"
ITALY_LAT, ITALY_LON = (35.0, 47.5), (6.0, 19.0)

_GAUSS_BOAGA_WEST, _GAUSS_BOAGA_EAST = "EPSG:3003", "EPSG:3004"
_GAUSS_BOAGA_EAST_FROM = 2_000_000.0  # the false eastings are 1,500 and 2,520 km
_UTM_ZONE_32 = {"": 32632, "wgs84": 32632, "ed50": 23032, "etrs89": 25832, "rdn2008": 7791}
_NAMES = {
    **dict.fromkeys(("wgs84", "gps", "epsg4326", "4326"), WGS84),
    **dict.fromkeys(("ed50", "epsg4230", "4230"), ED50),
    "gaussboaga": GAUSS_BOAGA,
    # Withdrawn codes that count longitude from Rome: PROJ would put their points 12° east.
    **dict.fromkeys(("epsg26591", "26591"), _GAUSS_BOAGA_WEST),
    **dict.fromkeys(("epsg26592", "26592"), _GAUSS_BOAGA_EAST),
    "rdn2008": "EPSG:6706",
    "etrs89": "EPSG:4258",
    **{f"gaussboaga{zone}": _GAUSS_BOAGA_WEST for zone in ("ovest", "west", "fusoovest")},
    **{f"gaussboaga{zone}": _GAUSS_BOAGA_EAST for zone in ("est", "east", "fusoest")},
    **{
        name: f"EPSG:{first + zone - 32}"
        for datum, first in _UTM_ZONE_32.items()
        for zone in (32, 33, 34)
        for utm in (f"utm{zone}", f"utm{zone}n", f"utmzone{zone}n")
        for name in (datum + utm, utm + datum)
    },
}


class Points(NamedTuple):
    """Degrees north and east."""

    lat: Floats
    lon: Floats


def crs_name(text: str) -> str:
    """wgs84, ed50, gauss-boaga or EPSG:n, from any of the names that users give them."""
    key = plain(text)
    if key in _NAMES:
        return _NAMES[key]
    if (code := key.removeprefix("epsg")).isdecimal() and len(code) < 10:
        return f"EPSG:{int(code)}"
    raise InputError(
        Message(
            "--crs {name} is not a known reference system. Use wgs84, ed50, utm32n, utm33n, "
            "ed50-utm33n, rdn2008-utm33n, gauss-boaga, or a code such as EPSG:3004.",
            name=quoted(text),
        )
    )


@cache
def _datum_shift() -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_pipeline(ED50_TO_WGS84)


def _transform(
    transformer: "Transformer", first: Floats, second: Floats, direction: str = "FORWARD"
) -> tuple[Floats, Floats]:
    # pyproj reads an array of one as a scalar, which some versions of numpy warn about.
    given: tuple[Any, Any] = (first.item(), second.item()) if first.size == 1 else (first, second)
    one, two = transformer.transform(*given, direction=direction)
    return np.atleast_1d(one), np.atleast_1d(two)


def in_both_datums(points: Points, datum: str) -> tuple[Points, Points]:
    """The points in WGS84 and in ED50."""
    if datum == ED50:
        return Points(*_transform(_datum_shift(), *points)), points
    return points, Points(*_transform(_datum_shift(), *points, "INVERSE"))


def in_italy(lat: Floats, lon: Floats) -> Mask:
    """Within the box around Italy; the grid and the islands settle the rest."""
    (south, north), (west, east) = ITALY_LAT, ITALY_LON
    return np.asarray((lat >= south) & (lat <= north) & (lon >= west) & (lon <= east))


@cache
def _conversion(crs: str) -> tuple["Transformer", str, bool]:
    """A transformer to degrees, the datum that it ends in, and whether `crs` is projected."""
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    unknown = Message(
        "--crs {crs} is unknown or cannot be converted. Check the code on your map.", crs=crs
    )
    with refusing((ProjError,), unknown):
        source = CRS(crs)
        # ED50 maps go straight to the grid's datum: a round trip would mix two shifts.
        is_ed50 = source.geodetic_crs is not None and source.geodetic_crs.to_epsg() == 4230
        target = "EPSG:4230" if is_ed50 else "EPSG:4326"
        transformer = Transformer.from_crs(source, target, always_xy=True, allow_ballpark=False)
    return transformer, ED50 if is_ed50 else WGS84, source.is_projected


def _to_degrees(east: Floats, north: Floats, crs: str) -> tuple[Points, str]:
    if crs == GAUSS_BOAGA:
        west_zone = _to_degrees(east, north, _GAUSS_BOAGA_WEST)[0]
        east_zone = _to_degrees(east, north, _GAUSS_BOAGA_EAST)[0]
        return Points(*np.where(east < _GAUSS_BOAGA_EAST_FROM, west_zone, east_zone)), WGS84
    if crs in (WGS84, ED50):
        return Points(north, east), crs
    transformer, datum, _projected = _conversion(crs)
    lon, lat = _transform(transformer, east, north)
    return Points(lat, lon), datum


def from_geographic(lat: Floats, lon: Floats, crs: str) -> tuple[Points, Points]:
    """Latitudes and longitudes as points in WGS84 and in ED50."""
    if is_projected(crs):
        raise InputError(
            Message("--crs {crs} is in metres: give --x and --y, not --lat and --lon.", crs=crs)
        )
    points, datum = _to_degrees(lon, lat, crs)

    def describe(site: int) -> Message:
        if in_italy(lon[site], lat[site]):
            return Message(
                "--lat {lat} and --lon {lon} look swapped: use --lat {lon} --lon {lat}.",
                lat=lat[site],
                lon=lon[site],
            )
        return Message(
            "--lat {lat} --lon {lon} is outside Italy (35 to 47.5° N, 6 to 19° E). Check the "
            "digits; for metres on a map, use --x, --y and --crs.",
            lat=lat[site],
            lon=lon[site],
        )

    refuse_where(~in_italy(*points), describe)
    return in_both_datums(points, datum)


def from_projected(x: Floats, y: Floats, crs: str) -> tuple[Points, Points]:
    """Eastings and northings as points in WGS84 and in ED50."""
    if not is_projected(crs):
        raise InputError(
            Message(
                "--crs {crs} is in degrees: give --lat and --lon, or name the projection of "
                "--x and --y (such as utm33n or gauss-boaga).",
                crs=crs,
            )
        )
    points, datum = _to_degrees(x, y, crs)
    refuse_where(
        ~in_italy(*points),
        lambda site: Message(
            "--x {x} --y {y} in {crs} is outside Italy. Check the zone, and that x is the "
            "easting and y the northing, in metres.",
            x=x[site],
            y=y[site],
            crs=crs,
        ),
    )
    return in_both_datums(points, datum)


def is_projected(crs: str) -> bool:
    return crs == GAUSS_BOAGA or (crs not in (WGS84, ED50) and _conversion(crs)[2])


def usual_readings(x: Floats, y: Floats, crs: str | None) -> list[Points]:
    """Where eastings and northings lie in `crs`, or else in each system usual in Italy."""
    zones = [f"EPSG:{first + step}" for first in (32632, 23032) for step in range(3)]
    return [_to_degrees(x, y, name)[0] for name in ([crs] if crs else [*zones, GAUSS_BOAGA])]
