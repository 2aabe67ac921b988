"""The earthquakes near a site (CPTI15), or those felt at the nearest place (DBMI15)."""

from typing import Any

import numpy as np

from ...engine import Calculation, Form, Ledger, Option, Position, Quantity, Request, Result, Row
from ...engine.result import columns_of_rows
from ...errors import InputError
from ...hazard import store
from ...hazard.interpolation import between
from ...hazard.kinds import Catalogue, Felt
from ...i18n import Message, joined
from ...ntc.base import Floats
from ...tabular.values import Number

_EVENT_KEYS = ("date", "area", "lat", "lon", "mw", "io")
_TEXTS = ("event_id", "date", "area", "io", "intensity")
_FAR_PLACE = 5.0  # km


class History(Result):
    place: Row | None  # where they were felt, if that was asked


def history(request: Request) -> History:
    from ..site.placing import position

    if request.sites > 1:
        raise InputError(Message("A history is for one place. Give single values, not arrays."))
    ledger = Ledger(request)
    wgs84 = position(ledger)[0]
    ledger.details["wgs84"] = {"lat": wgs84.lat.item(), "lon": wgs84.lon.item()}
    catalogue = store.installed(Catalogue)
    if catalogue is None:
        raise InputError(
            Message(
                'The earthquake catalogue CPTI15 is not installed. Run "geoseis data download", or '
                '"geoseis data import FILE" with the workbook from https://emidius.mi.ingv.it/CPTI15-DBMI15'
            )
        )
    origin, credit = catalogue.origin, "INGV, doi:10.13127/CPTI/CPTI15.4"
    ledger.publish(catalogue=origin._asdict())
    ledger.sources[origin.sha256] = Message("Earthquake catalogue, CPTI15"), credit, origin.source
    is_felt = request.is_set("felt")
    rows, place = _felt(ledger, catalogue) if is_felt else (_near(ledger, catalogue), None)
    rows.sort(key=lambda row: row["event_id"])
    keys = [key for key in CALCULATION.keys if is_felt or key != "intensity"]
    result = History(ledger, columns_of_rows(rows, keys, _TEXTS))
    result.place = place
    return result


def _kilometres(site: Position, points: list[Any]) -> Floats:
    others = np.array(points, dtype=float).reshape(-1, 2).T
    return between(others, (site["lat"], site["lon"])) / 1000


def _rows(ledger: Ledger, events: dict[str, list[Any]]) -> list[Row]:
    distances = _kilometres(ledger.details["wgs84"], [event[2:4] for event in events.values()])
    return [
        {"event_id": key, **dict(zip(_EVENT_KEYS, event, strict=True)), "distance": distance}
        for (key, event), distance in zip(events.items(), distances.tolist(), strict=True)
    ]


def _near(ledger: Ledger, catalogue: Catalogue) -> list[Row]:
    radius, least = (ledger.request.numbers(key).item() for key in ("radius", "min_magnitude"))
    near = [row for row in _rows(ledger, catalogue.events) if row["distance"] <= radius]
    rows = [row for row in near if (row["mw"] or 0) >= least]
    ledger.note(
        "epicentres-not-effects",
        Message("These are the epicentres near the site, not the effects that were felt at it."),
    )
    if least and (unknown := sum(row["mw"] is None for row in near)):
        text = Message(
            "Earthquakes nearby with no magnitude, which are left out: {count}.", count=unknown
        )
        ledger.note("magnitude-unknown", text, Message("Give --min-magnitude 0 to list them."))
    if not rows:
        ledger.note("no-earthquakes", Message("The catalogue has no such earthquake."))
    return rows


def _felt(ledger: Ledger, catalogue: Catalogue) -> tuple[list[Row], Row]:
    felt = store.installed(Felt)
    if felt is None:
        raise InputError(
            Message(
                "--felt needs DBMI15. Accept its terms and fetch it at "
                'https://emidius.mi.ingv.it/CPTI15-DBMI15, then run "geoseis data import FILE".'
            )
        )
    distances = _kilometres(ledger.details["wgs84"], [place[1:3] for place in felt.places.values()])
    key, distance = list(felt.places)[distances.argmin()], float(distances.min())
    name, lat, lon, intensities = felt.places[key]
    place = {"id": key, "name": name, "lat": lat, "lon": lon, "distance": distance}
    ledger.publish(place=place)
    ledger.note(
        "felt-at-place",
        Message(
            "These are the intensities observed at {name}, {distance} km from the site. An "
            "earthquake with no observation there is missing, however near.",
            name=name,
            distance=round(distance, 1),
        ),
    )
    if distance > _FAR_PLACE:
        ledger.note(
            "place-far", Message("That place is over 5 km away, and may not stand for the site.")
        )
    events = {
        # An EqID starts with its date.
        event: catalogue.events.get(event) or [event[:4], None, None, None, None, None]
        for event in intensities
    }
    rows = [row | {"intensity": intensities[row["event_id"]]} for row in _rows(ledger, events)]
    least = ledger.request.optional_number("min_magnitude") or 0
    rows = [row for row in rows if (row["mw"] or 0) >= least]
    _explain_codes(ledger, rows)
    return rows, place


def _explain_codes(ledger: Ledger, rows: list[Row]) -> None:
    from ...hazard.catalogue import INTENSITY_CODES, codes_among

    if codes := codes_among(row["intensity"] for row in rows):
        other = Message("see the description of DBMI15")
        meanings = (
            Message("{code} = {meaning}.", code=code, meaning=INTENSITY_CODES.get(code, other))
            for code in codes
            if code
        )
        lead = Message("Some observations have no degree of intensity.")
        ledger.note("intensity-codes", joined([lead, *meanings]))


CALCULATION = Calculation(
    name="history",
    italian="storia",
    rank=14,
    title=Message("Earthquakes near the site"),
    example="--comune Norcia --radius 30",
    compute=history,
    site_keys=("lat", "lon", "coord", "x", "y", "crs", "comune"),
    own_options={
        "radius": Option(Number(1, 500, "km"), Message("Radius"), names=("raggio",), default=50),
        "min_magnitude": Option(
            Number(0, 9), Message("Least magnitude"), names=("magnitudo minima",), default=5
        ),
        "felt": Option(
            Form.FLAG,
            Message("Felt intensities"),
            Message("At the nearest place of DBMI15."),
            ("risentimenti",),
        ),
    },
    keys={
        "event_id": Quantity("EqID"),
        "date": Quantity(Message("Date")),
        "area": Quantity(Message("Epicentral area")),
        "lat": Quantity(Message("Latitude"), "°"),
        "lon": Quantity(Message("Longitude"), "°"),
        "distance": Quantity(Message("Distance"), "km", 1),
        "mw": Quantity("M_w", "", 2),
        "io": Quantity("I_o"),
        "intensity": Quantity(Message("Intensity")),
    },
    alternatives=((("radius",), ("felt",)),),
    is_work=False,
    plot="plot:history_plot",
)
