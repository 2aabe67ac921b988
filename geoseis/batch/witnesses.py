"""What a row states beside its options: a return period, a province, a code, a second position.

None of these is ever overruled in silence. Each agrees with what was used, or the row fails.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..engine import Ledger, Spot
from ..engine.states import split_period
from ..errors import InputError, quoted, refuse_where
from ..hazard import coordinates
from ..hazard.coordinates import Points
from ..hazard.interpolation import between
from ..hazard.islands import NO_ISLAND
from ..hazard.pairs import parse_pair
from ..hazard.provinces import find_province, province_of_code
from ..i18n import Message
from ..ntc import return_period
from ..ntc.base import Floats, Mask
from ..ntc.tables import LIMIT_STATES, lookup
from ..tabular.cells import as_label
from ..tabular.values import each_of
from ..works import parse_option
from .columns import WITNESSES

_SAME_POINT = 300.0  # m: the two datums are up to 140 m apart
_NEAR_A_TOWN, _WITHIN_A_COMUNE = 25_000.0, 40_000.0  # m
_POSITIONS = (("lat", "lon"), ("coord",), ("x", "y"))


class Witnesses:
    """Takes the witnesses out of the options of a group of rows, and then hears them."""

    def __init__(self, options: dict[str, Any], defaults: Mapping[str, Any]) -> None:
        self._stated = {key: options.pop(key) for key in WITNESSES if key in options}
        self._crs: str | None = None
        self._take_positions(options, defaults)
        self._take_comune(options)
        self.state_follows_period = self._take_period(options, defaults)

    def _take_positions(self, options: dict[str, Any], defaults: Mapping[str, Any]) -> None:
        for keys in [keys for keys in _POSITIONS if options.keys() >= set(keys)][1:]:
            self._stated |= {key: options.pop(key) for key in keys}
        named = options.get("crs", defaults.get("crs"))
        if "x" in self._stated and named and coordinates.is_projected(parse_option("crs", named)):
            self._crs, options["crs"] = parse_option("crs", named), coordinates.WGS84

    def _take_comune(self, options: dict[str, Any]) -> None:
        """A province or a code settles a double; with no name, a code names the comune."""
        is_placed = options.keys() & {"lat", "x", "coord", "ag", "island", "kh"}
        names = options.get("comune", self._stated.get("istat"))
        if is_placed or names is None or not self._stated.keys() & {"province", "istat"}:
            return
        from ..hazard.comuni import find_comune

        others = (self._stated.pop(key, np.array("")) for key in ("province", "istat"))
        rows = list(zip(*np.broadcast_arrays(*map(np.atleast_1d, (names, *others))), strict=True))
        options["comune"] = each_of(rows, lambda row: find_comune(*map(as_label, row)).code)

    def _take_period(self, options: dict[str, Any], defaults: Mapping[str, Any]) -> bool:
        self._periods = [self._stated["tr"]] if "tr" in self._stated else []
        if "limit_state" in options:
            options["limit_state"], period = split_period(options["limit_state"])
            self._periods += [period] if period else []
            self._periods += [options.pop("return_period")] if "return_period" in options else []
        given = {**defaults, **options}
        if not self._periods or given.keys() & {"limit_state", "return_period", "kh"}:
            return False
        # The rows of such a group share their T_R and their design life.
        cu = return_period.use_coefficient(parse_option("use_class", given.get("use_class", "II")))
        if "cu" in options or ("cu" in given and "use_class" not in options):
            cu = parse_option("cu", given["cu"])
        life = return_period.reference_life(parse_option("life", given.get("life", 50))[:1], cu[:1])
        exact = return_period.exact_return_period(
            life, lookup("exceedance_probability", LIMIT_STATES)
        )
        stated = float(np.ravel(self._periods[0])[0])
        if not (fits := _same_period(exact, stated)).any():
            raise InputError(
                Message(
                    "The row says T_R = {stated} years, but its limit states have {periods}. Give "
                    "its life and use class, or name that column return_period.",
                    stated=stated,
                    periods=", ".join(
                        f"{period:.0f}" for period in return_period.held_return_period(exact)
                    ),
                )
            )
        options["limit_state"] = LIMIT_STATES[fits.argmax()]
        return True

    def __bool__(self) -> bool:
        return bool(self._stated or self._periods)

    def hear(self, ledger: Ledger, sites: int) -> None:
        for stated in self._periods if "tr" in ledger.figures else ():
            _check_period(ledger, np.broadcast_to(stated, sites))
        if "vr" in self._stated and "vr" in ledger.figures:
            _check_reference_life(ledger, np.broadcast_to(self._stated["vr"], sites))
        if ledger.location is None or (used := ledger.location.wgs84) is None:
            return
        used = Points(*(np.broadcast_to(axis, sites) for axis in used))
        stated = self._stated
        if "lat2" in stated and "lon2" in stated:
            _check_position(
                used, [Points(stated["lat2"], stated["lon2"])], (stated["lat2"], stated["lon2"])
            )
        if "coord" in stated:
            lat, lon = each_of(np.ravel(stated["coord"]).tolist(), parse_pair).T[:2]
            _check_position(used, [Points(lat, lon)], (lat, lon))
        if "x" in stated:
            x, y = np.atleast_1d(stated["x"], stated["y"])
            _check_position(used, coordinates.usual_readings(x, y, self._crs), (x, y))
        for key in stated.keys() & {"province", "istat"}:
            texts = np.broadcast_to(np.array(stated[key], dtype=object), sites)
            _check_territory(used, texts, key, ledger.location.island != NO_ISLAND)


def _same_period(exact: Floats, stated: Floats | float) -> Mask:
    """To the year, rounded or not, and held within the tables or not."""
    held = return_period.held_return_period(exact)
    margin = np.maximum(1, 0.002 * exact)
    return np.asarray((abs(exact - stated) <= margin) | (abs(held - stated) <= margin))


def _check_period(ledger: Ledger, stated: Floats) -> None:
    refuse_where(
        np.asarray(~_same_period(ledger["exact_tr"], stated).any(axis=0)),
        lambda site: Message(
            "The row says T_R = {stated} years, but {state} has {used} years here. Give its life "
            "and use class, mend one of them, or --ignore that column.",
            stated=float(stated[site]),
            state=ledger.states[0] or "--return-period",
            used=Spot(0, site)(ledger["tr"]),
        ),
    )


def _check_reference_life(ledger: Ledger, stated: Floats) -> None:
    """With its minimum of 35 years, or without."""
    whole = (ledger["vr"], ledger["life"] * ledger["cu"])
    refuse_where(
        np.asarray(np.minimum(*(abs(years - stated) for years in whole)) > 0.51),
        lambda site: Message(
            "The row says V_R = {stated} years, but its life and use class give {used}. Give or "
            "mend them, or --ignore that column.",
            stated=float(stated[site]),
            used=Spot(0, site)(ledger["vr"]),
        ),
    )


def _apart(first: Points, second: Points) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(between(first, second), nan=np.inf)


def _rounding(points: Points) -> Floats:
    """The metres that two or three decimals of a degree leave open."""
    coarse = [
        np.isclose(np.round(points, d), points, rtol=0, atol=1e-9).all(axis=0) for d in (2, 3)
    ]
    return np.select(coarse, [800.0, 80.0], 0.0)


def _check_position(used: Points, readings: list[Points], stated: tuple[Floats, Floats]) -> None:
    slack = _SAME_POINT + _rounding(used) + _rounding(Points(*np.atleast_1d(*readings[0])))
    distance = np.min(
        [_apart(used, Points(*np.atleast_1d(*points))) for points in readings], axis=0
    )
    refuse_where(
        distance > slack,
        lambda site: Message(
            "The row has two positions that do not agree: {lat}° N {lon}° E, and {first}; "
            "{second}. Mend one, or --ignore its columns.",
            lat=round(used.lat[site], 5),
            lon=round(used.lon[site], 5),
            first=Spot(0, site)(stated[0]),
            second=Spot(0, site)(stated[1]),
        ),
    )


def _check_territory(used: Points, texts: Any, key: str, is_insular: Mask) -> None:
    """By town centres, so it finds a wrong province, but not the wrong side of a border."""
    from ..hazard.comuni import all_comuni, by_code

    is_far = np.zeros(len(texts), dtype=bool)
    groups: dict[str, list[int]] = {}
    for site, text in enumerate(texts):
        groups.setdefault(as_label(text), []).append(site)
    for text, sites in groups.items():
        comune = by_code(text) if key == "istat" else None
        province = (province_of_code if key == "istat" else find_province)(text) or ""
        towns = [comune] if comune else [town for town in all_comuni() if town.is_in(province)]
        centres = Points(*np.array([(town.lat, town.lon) for town in towns]).reshape(-1, 2).T)
        points = Points(used.lat[sites, None], used.lon[sites, None])
        nearest = _apart(points, centres).min(axis=1, initial=np.inf)
        reach = np.where(
            np.broadcast_to(is_insular, len(texts))[sites], 3, 1
        )  # an islet is far from its town
        is_far[sites] = nearest > reach * (_WITHIN_A_COMUNE if comune else _NEAR_A_TOWN)
    refuse_where(
        is_far,
        lambda site: Message(
            "The row says {stated}, but its position, {lat}° N {lon}° E, is not there. Mend one "
            "of them, or --ignore that column.",
            stated=quoted(texts[site]),
            lat=round(used.lat[site], 5),
            lon=round(used.lon[site], 5),
        ),
    )
