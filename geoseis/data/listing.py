"""What is installed, for the writers."""

import os

from ..engine import Note, Row
from ..engine.chunk import chunk_of
from ..errors import InputError
from ..hazard import store
from ..hazard.grid import OFFICIAL_NODES, Grid
from ..hazard.kinds import DataSet
from ..i18n import Message, _
from ..writing.document import Block, Facts, Heading, Paragraph, UserText
from ..writing.figures import note_blocks
from ..writing.printable import Printable

_KEYS = ("data", "installed", "count", "official", "ag_unit", "source", "sha256", "date", "rounded")
_NAMES = {
    "grid": Message("Hazard grid"),
    "zones": Message("Seismic zones"),
    "curves": Message("Curves of α and β"),
    "catalogue": Message("Earthquake catalogue, CPTI15"),
    "felt": Message("Felt intensities, DBMI15"),
}
_UNITS = {"g": Message("ag was in g."), "g/10": Message("ag was in tenths of g.")}


def _row(name: str, data: DataSet | None) -> Row:
    row: Row = dict.fromkeys(_KEYS) | {"data": name, "installed": data is not None}
    if data is None:
        return row
    row |= data.origin._asdict()
    if not isinstance(data, Grid):
        return row | {"count": len(data[0])}
    return row | {"count": len(data.ids), "official": data.is_official, "rounded": data.is_rounded}


def _verdict(row: Row) -> str:
    if not row["installed"] and row["data"] in ("curves", "felt"):
        return _('Not installed. "geoseis data import FILE" installs your own.')
    if not row["installed"]:
        return _('Not installed. Run "geoseis data download" or "geoseis data import FILE".')
    if row["data"] == "zones":
        return _("Zones of {count} comuni.", count=row["count"])
    if row["data"] == "curves":
        return _("Curves: {count}.", count=row["count"])
    terms = _("Its terms of use are INGV's: https://emidius.mi.ingv.it/CPTI15-DBMI15")
    if row["data"] == "catalogue":
        return _("Earthquakes: {count}.", count=row["count"]) + f" {terms}"
    if row["data"] == "felt":
        return _("Places: {count}.", count=row["count"]) + f" {terms}"
    if row["rounded"]:
        text = _("The complete official grid, rounded: {count} nodes.", count=row["count"])
    elif row["official"]:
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


def printable_status() -> Printable:
    rows, notes = [], []
    for name in store.KINDS:
        try:
            rows.append(_row(name, store.installed_by_name(name)))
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

    # Programs expect the grid and the zones; the other sets are listed once they are there.
    chunks = [chunk_of([*rows[:2], *(row for row in rows[2:] if row["installed"])], _KEYS)]
    return Printable(_KEYS, lambda: chunks, blocks, {"folder": folder}, lambda: notes)


def install(data: DataSet) -> str:
    """Returns what to tell the user."""
    store.install(data)
    name = store.name_of(type(data))
    verdict = _verdict(_row(name, data))
    return UserText(_("{name}: installed. {verdict}", name=_NAMES[name], verdict=verdict))


def removed_text(name: str, was_there: bool) -> str:
    if was_there:
        return _("{name}: removed.", name=_NAMES[name])
    return _("{name}: nothing was installed.", name=_NAMES[name])
