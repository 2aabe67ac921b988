"""From coordinates or a name to a location, with what a report says about it."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ...engine import Ledger, Note
from ...engine.details import ComuneFacts
from ...errors import refuse_where
from ...hazard import coordinates, store
from ...hazard.coordinates import Points
from ...hazard.grid import Grid
from ...hazard.islands import NO_ISLAND, find_island, islands
from ...hazard.kinds import Zones
from ...hazard.land import on_land
from ...hazard.lattice import MISSING
from ...hazard.location import WEIGHTED, Location, locate, on_islands
from ...i18n import Message, joined, listed
from ...ntc.base import Indices
from ...tabular.values import each_of

if TYPE_CHECKING:
    from ...hazard.comuni import Comune

_MOST_NAMED = 20
TOWN_CENTRE = Note(
    "town-centre",
    Message("The town centre only stands in for the site: hazard varies within a comune."),
    Message("For a report, give the site's own coordinates."),
)


def place(ledger: Ledger) -> Location:
    request = ledger.request
    if request.has("island"):
        location = on_islands(each_of(request.value("island").tolist(), find_island))
    else:
        location = _locate(ledger)
    insular = location.island != NO_ISLAND
    ledger.note(
        "island",
        Message("The site is on an island with uniform hazard (Allegato B, Tabella 2)."),
        where=insular,
    )
    if location.grid is not None:
        method = np.array(request.text("interpolation"), dtype=object)
        ledger.figures["interpolation"] = (
            np.where(insular, np.array(None), method) if insular.any() else method.reshape(1)
        )
        ledger.note(
            "three-node-cell",
            Message("The cell has three nodes, so the site is at sea or abroad; those are used."),
            Message("Check the coordinates."),
            where=location.in_triangle,
        )
        assert location.wgs84 is not None
        ledger.note(
            "not-on-italian-land",
            Message("The site is at sea or abroad, although the grid reaches it."),
            Message("Check the coordinates."),
            where=~(on_land(location.wgs84) | insular),
        )
        install = Message('"geoseis data download" installs it.')
        if location.grid.is_rounded:
            text = Message(
                "The grid is a rounded copy of the official one: last digits may differ."
            )
            ledger.note("grid-rounded", text, install, where=~insular)
        elif not location.grid.is_official:
            text = Message("The grid in use is not the complete official one.")
            ledger.note("grid-not-official", text, install, where=~insular)
    if request.sites == 1:
        _describe(ledger, location)
    return location


def position(ledger: Ledger) -> tuple[Points, Points]:
    """In WGS84 and in ED50."""
    return _town_centres(ledger) if ledger.request.has("comune") else _points(ledger)


def _locate(ledger: Ledger) -> Location:
    request = ledger.request
    wgs84, ed50 = position(ledger)
    # A site may turn out to be on an island, so these two are never refused as unused.
    grid = request.optional_text("grid")
    method = request.optional_text("interpolation") or WEIGHTED
    return locate(wgs84, ed50, method, lambda: store.load_grid(grid))


def _pairs(ledger: Ledger) -> tuple[Points, Points]:
    from ...hazard.pairs import parse_pair

    crs = ledger.request.text("crs")
    lat, lon, is_link, is_centre = each_of(
        ledger.request.value("coord").tolist(), parse_pair
    ).T.copy()
    refuse_where(
        (is_link > 0) & (crs != coordinates.WGS84),
        lambda _site: Message("A map's link is in WGS84, not in {crs}. Leave --crs out.", crs=crs),
    )
    ledger.note(
        "map-view-centre",
        Message("The link marks no point, so the centre of its view is taken."),
        Message("Check the coordinates."),
        where=is_centre > 0,
    )
    return coordinates.from_geographic(lat, lon, crs)


def _points(ledger: Ledger) -> tuple[Points, Points]:
    request = ledger.request
    if request.has("coord"):
        return _pairs(ledger)
    if request.has("lat") or request.has("lon"):
        lat, lon = np.broadcast_arrays(request.numbers("lat"), request.numbers("lon"))
        return coordinates.from_geographic(lat, lon, request.text("crs"))
    x, y = np.broadcast_arrays(request.numbers("x"), request.numbers("y"))
    return coordinates.from_projected(x, y, request.text("crs"))


def _town_centres(ledger: Ledger) -> tuple[Points, Points]:
    from ...hazard.comuni import Comune, find_comune

    found: dict[str, Comune] = {}

    def find(name: str) -> int:
        found[name] = find_comune(name)
        return len(found) - 1

    positions = each_of(ledger.request.value("comune").tolist(), find)
    comuni = list(found.values())
    ledger.notes.append(TOWN_CENTRE)
    _note_history(ledger, found, positions)
    ledger.figures["comune_found"] = np.array(list(map(str, comuni)), dtype=object)[positions]
    if ledger.request.sites == 1:
        ledger.details["comune"] = describe_comune(comuni[0].code)
    centres = np.array([(comune.lat, comune.lon) for comune in comuni])[positions]
    return coordinates.in_both_datums(Points(*centres.T.copy()), coordinates.WGS84)


def _note_history(ledger: Ledger, found: dict[str, "Comune"], positions: Indices) -> None:
    from ...hazard.comuni import by_code, former_namesakes

    mergers, namesakes = {}, {}
    for at, (text, comune) in enumerate(found.items()):
        heir = by_code(comune.successor)
        if heir and heir.name != comune.name:
            values = {"name": comune, "year": comune.merged, "heir": heir}
            mergers[at] = Message(
                "{name} became part of {heir} in {year}; its own town is taken.", **values
            )
            if comune.centre == "successor":
                mergers[at] = Message(
                    "{name} became part of {heir} in {year}, whose centre is taken.", **values
                )
        if others := former_namesakes(text, comune):
            namesakes[at] = Message(
                "{name} is taken, not the former comune {others}.",
                name=comune,
                others=listed(others),
            )
    if mergers:
        where = np.isin(positions, list(mergers))
        ledger.note("comune-merged", joined(list(mergers.values())[:_MOST_NAMED]), where=where)
    if namesakes:
        ledger.note(
            "former-namesake",
            joined(list(namesakes.values())[:_MOST_NAMED]),
            Message("For the other, add its province."),
            where=np.isin(positions, list(namesakes)),
        )


def describe_comune(name: str) -> ComuneFacts:
    """A comune, with its legal zone if the list of zones is installed."""
    from ...hazard.comuni import by_code, find_comune

    comune, zones = find_comune(name), store.installed(Zones)
    present, by_istat = by_code(comune.successor) or comune, zones.by_istat if zones else {}
    return {
        "name": comune.name,
        "province": comune.province,
        "istat": comune.istat,
        "legal_zone": by_istat.get(comune.istat) or by_istat.get(present.istat),
        "zones_origin": zones.origin._asdict() if zones else None,
    }


def describe_grid(grid: Grid) -> dict[str, Any]:
    return {
        "nodes": len(grid.ids),
        "official": grid.is_official,
        **grid.origin._asdict(),
        "rounded": grid.is_rounded,
    }


def _describe(ledger: Ledger, location: Location) -> None:
    if location.wgs84 is not None and location.ed50 is not None:
        ledger.details["wgs84"] = {
            "lat": location.wgs84.lat.item(),
            "lon": location.wgs84.lon.item(),
        }
        ledger.details["ed50"] = {"lat": location.ed50.lat.item(), "lon": location.ed50.lon.item()}
    grid = location.grid
    if grid is None:
        ledger.details["island"] = islands()[location.island.item()].name
        return
    distances = location.distances()
    ledger.details["grid"] = describe_grid(grid)
    ledger.details["nodes"] = [
        {
            "id": grid.ids.item(node),
            "lat": grid.lat.item(node),
            "lon": grid.lon.item(node),
            "distance": distances.item(corner),
            "weight": location.weights.item(corner),
        }
        for corner, node in enumerate(location.nodes[:, 0].tolist())
        if node != MISSING
    ]
