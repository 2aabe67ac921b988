"""The files of an SSAP model, as rows of figures. Whatever else they hold is refused."""

import os
import re
from contextlib import suppress
from functools import reduce
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ....errors import InputError, quoted
from ....files import MEGABYTE, is_file, read_bytes, reads_uploads
from ....i18n import Message, joined, listed
from ....tabular.meaning import FileNote
from ....tabular.text import decode

_MAX_BYTES = MEGABYTE
_NUMBER = re.compile(r"[+-]?(?:\d{1,20}(?:[.,]\d{0,20})?|\.\d{1,20})(?:[eE][+-]?\d{1,4})?")
_HEADING = re.compile(r"##\s*(\d{1,4})(?!\d)")
# The flags after the count of layers. The last only places the section on a map.
_FLAGS = ("fld", "svr", "tir", "grd", "pil", "liq", "jrc", "wrm", "utm")
_FILES = ("dat", "fld", "geo", "svr", "utm")
_NOT_MODELLED = {
    "tir": Message("anchors"),
    "grd": Message("geogrids"),
    "pil": Message("piles"),
    "liq": Message("liquefaction"),
    "jrc": Message("rock joints"),
    "wrm": Message("wire mesh"),
}


class Row(NamedTuple):
    place: Message
    text: str

    def figures(self, *counts: int) -> list[float]:
        cells = self.text.split()
        if len(cells) not in counts or not all(map(_NUMBER.fullmatch, cells)):
            raise self.unknown(
                Message("Rows there hold {count} numbers, between spaces.", count=counts[0])
            )
        return [float(cell.replace(",", ".")) for cell in cells]

    def unknown(self, expected: Message) -> InputError:
        text = Message(
            "{place}: {text} is not understood, and the model is not computed without it.",
            place=self.place,
            text=quoted(self.text),
        )
        return InputError(joined([text, expected]))


def not_modelled(place: object, what: Message) -> InputError:
    return InputError(
        Message(
            "{place}: geoseis does not model {what}, and computes no model with a part left out. "
            "Check this one in SSAP, or save a copy without that part.",
            place=place,
            what=what,
        )
    )


def rows_of(path: str | Path) -> list[Row]:
    lines = decode(read_bytes(path, _MAX_BYTES), path).rstrip("\x1a\n").split("\n")
    name = Path(path).name
    return [
        Row(Message("{file}, line {line}", file=name, line=number), line.strip())
        for number, line in enumerate(lines, 1)
        if line.strip()
    ]


def parts_of(path: str, notes: list[FileNote]) -> tuple[int, dict[str, list[Row]]]:
    """The count of layers, and the rows of each file that the .mod names, by its kind."""
    first, *names = rows_of(path) or [Row(Message("{file}, line {line}", file=path, line=1), "")]
    if not re.fullmatch(r"\d{1,4}(?:\s+\d{1,4}){2,40}", first.text):
        raise first.unknown(Message("An SSAP model starts with its count of layers, and flags."))
    count, *flags = map(int, first.text.split())
    kinds = [kind for kind, flag in zip(_FLAGS, flags, strict=False) if flag]
    named = [PureWindowsPath(row.text.strip('"')) for row in names]
    suffixes = [name.suffix.lower()[1:] for name in named]
    if works := [what for kind, what in _NOT_MODELLED.items() if kind in kinds + suffixes]:
        raise not_modelled(path, reduce(lambda a, b: Message("{a} or {b}", a=a, b=b), works))
    if max(flags) > 1 or any(flags[len(_FLAGS) :]):
        raise first.unknown(Message("Nine flags are known, and each is 0 or 1."))
    wanted = [kind for kind in _FILES if kind in ("dat", "geo", *kinds)]
    if suffixes != wanted:
        raise InputError(
            Message(
                "{file}: its flags call for the files {wanted}, in that order, but it names "
                "{names}. Assemble the model again in SSAP.",
                file=path,
                wanted=listed(f".{kind}" for kind in wanted),
                names=listed(quoted(name.name) for name in named[:12]) or "–",
            )
        )
    folder = Path(path).parent
    found = zip(wanted, named, strict=True)
    return count, {k: rows_of(_beside(folder, name, notes)) for k, name in found if k != "utm"}


def _beside(folder: Path, name: PureWindowsPath, notes: list[FileNote]) -> Path:
    """A full path is that of the machine where the model was made, and is not followed."""
    if reads_uploads():  # every file that is looked for would be kept as a part of the work
        found = folder / name.name
    elif not name.anchor and is_file(found := _in_any_case(folder, name.parts)):
        return found
    else:
        found = _in_any_case(folder, (name.name,))
    if len(name.parts) > 1:
        text = Message("{name} is taken from the model's own folder.", name=str(name))
        notes.append(FileNote("ssap-assumed", text))
    return found


def _in_any_case(folder: Path, parts: tuple[str, ...]) -> Path:
    for part in parts:
        alike = []
        with suppress(OSError, ValueError):
            alike = [name for name in os.listdir(folder) if name.casefold() == part.casefold()]
        folder /= alike[0] if len(alike) == 1 else part
    return folder


def blocks_of(rows: list[Row]) -> list[list[list[float]]]:
    """The points of each surface of a .dat, whose first three lines are free text."""
    start = next((at for at, row in enumerate(rows) if _HEADING.match(row.text)), 0)
    for at, row in enumerate(rows[:start]):
        if not row.text.startswith("|") and (at > 2 or _NUMBER.fullmatch(row.text.split()[0])):
            raise row.unknown(Message("The surfaces are headed ## 1, ## 2 and so on, in order."))
    blocks: list[list[list[float]]] = []
    for row in rows[start:]:
        heading = _HEADING.match(row.text)
        if heading and int(heading[1]) == len(blocks) + 1:
            blocks.append([])
        elif heading or not blocks:
            raise row.unknown(Message("The surfaces are headed ## 1, ## 2 and so on, in order."))
        else:
            blocks[-1].append(row.figures(2))
    return blocks
