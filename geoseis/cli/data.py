"""`data status`, `data download` and `data import`."""

import os
from pathlib import Path

from ..engine.chunk import chunk_of
from ..engine.details import Row
from ..engine.ledger import Note
from ..errors import InputError
from ..hazard import store
from ..hazard.grid import OFFICIAL_NODES, Grid
from ..hazard.store import Zones
from ..i18n import Message, _
from ..writing.document import Block, Facts, Heading, Paragraph, UserText
from ..writing.figures import note_blocks
from ..writing.printable import Printable
from . import streams
from .command import OWN, Arguments, Spec, switch_of
from .output import deliver, output_switches, take_output

_KEYS = ("data", "installed", "count", "official", "ag_unit", "source", "sha256", "date")
_NAMES = {"grid": Message("Hazard grid"), "zones": Message("Seismic zones")}
_UNITS = {"g": Message("ag was in g."), "g/10": Message("ag was in tenths of g.")}


def _row(name: str, data: Grid | Zones | None) -> Row:
    row: Row = dict.fromkeys(_KEYS) | {"data": name, "installed": data is not None}
    if isinstance(data, Grid):
        return row | data.origin._asdict() | {"count": len(data.ids), "official": data.is_official}
    return row | data.origin._asdict() | {"count": len(data.by_istat)} if data else row


def _verdict(row: Row) -> str:
    if not row["installed"]:
        return _('Not installed. Run "geoseis data download" or "geoseis data import FILE".')
    if row["data"] == "zones":
        return _("Zones of {count} comuni.", count=row["count"])
    if row["official"]:
        text = _("The complete official grid: {count} nodes.", count=row["count"])
    elif row["count"] == OFFICIAL_NODES:
        text = _("All {count} nodes, but NOT the official grid's numbers.", count=row["count"])
    else:
        text = _(
            "NOT the complete official grid: {count} of {total} nodes.",
            count=row["count"],
            total=OFFICIAL_NODES,
        )
    return f"{text} {_UNITS[row['ag_unit']]}"


def _status(arguments: Arguments) -> int:
    output = take_output(arguments)
    rows, notes = [], []
    for name, load in (("grid", store.installed_grid), ("zones", store.installed_zones)):
        try:
            rows.append(_row(name, load()))
        except InputError as error:
            rows.append(_row(name, None))
            notes.append(Note("data-damaged", error.message))
    if override := os.environ.get("GEOSEIS_GRID"):
        text = Message("GEOSEIS_GRID is set, so calculations use {file} instead.", file=override)
        notes.append(Note("grid-overridden", text))
    folder = str(store.data_folder())

    def blocks(_digits: int | None) -> list[Block]:
        found: list[Block] = [Facts([(_("Data folder"), UserText(folder))])]
        for row in rows:
            found += [Heading(str(_NAMES[row["data"]])), Paragraph(_verdict(row))]
            if row["installed"]:
                labels = {"source": _("Source"), "sha256": "SHA-256", "date": _("Installed")}
                found.append(Facts([(label, UserText(row[key])) for key, label in labels.items()]))
        return found + note_blocks(notes)

    chunks = [chunk_of(rows, _KEYS)]
    deliver(Printable(_KEYS, lambda: chunks, blocks, {"folder": folder}, lambda: notes), output)
    return 0


def _install(data: Grid | Zones) -> str:
    store.install(data)
    name = "grid" if isinstance(data, Grid) else "zones"
    return _("{name}: installed. {verdict}", name=_NAMES[name], verdict=_verdict(_row(name, data)))


def download_and_install(name: str) -> str:
    from ..hazard.download import download

    return _install(download(name))


def _download(_arguments: Arguments) -> int:
    for name in _NAMES:
        streams.say(download_and_install(name))
    return 0


def _import(arguments: Arguments) -> int:
    from ..hazard.data_sets import read_data_set

    streams.say(_install(read_data_set(Path(arguments["file"]), arguments.get("sheet"))))
    return 0


DATA = {
    "status": Spec(Message("Say what is installed"), "data status", _status, output_switches()),
    "download": Spec(
        Message("Fetch the national grid and the seismic zones"), "data download", _download
    ),
    "import": Spec(
        Message("Install your own copy of the grid or of the zones"),
        "data import spettri2008.xls",
        _import,
        [switch_of("sheet")._replace(group=OWN)],
        "FILE",
    ),
}
