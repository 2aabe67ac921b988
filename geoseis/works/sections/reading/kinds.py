"""What kind of file is given for a section."""

import re
from pathlib import Path

from ....errors import InputError
from ....files import read_bytes
from ....i18n import Message
from .line_table import MAX_BYTES

_TABLES = (".csv", ".tsv", ".txt", ".dat", ".xy", ".xyz", ".prn", ".xlsx", ".xlsm", ".xls", ".ods")
_OF_A_SECTION = re.compile(rb"format_version|ground\s{0,9}=")


def is_table(path: str) -> bool:
    """A section's own file may have any name: Notepad adds .txt to it."""
    suffix = Path(path).suffix.lower()
    if suffix == ".dwg":
        raise InputError(
            Message("{file} is a DWG, which is not read. In CAD, save it as DXF.", file=path)
        )
    if suffix not in (*_TABLES, ".geo", ".fld", ".svr"):
        return False
    start = read_bytes(path, MAX_BYTES)[:100_000].replace(b"\0", b"")
    if _OF_A_SECTION.search(start):
        return False
    if suffix not in _TABLES or (suffix == ".dat" and re.search(rb"(?m)^## *1\b", start)):
        raise InputError(
            Message(
                "{file} is a part of an SSAP model. Give the .mod, with its other files beside it.",
                file=path,
            )
        )
    return True


def without_soils(path: str) -> InputError:
    return InputError(
        Message(
            "{file} holds lines, and no soils. Start a section from it, and fill them in: "
            'geoseis section "{file}" --template pendio.toml',
            file=path,
        )
    )
