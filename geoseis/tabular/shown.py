"""What a sheet shows and its stored values do not say: errors, formats, merged cells, extent.

An empty cell takes its option's default, so an error must never pass for one. Positions are
(row, column) from 0.
"""

import re
from dataclasses import dataclass, field

from ..errors import InputError
from ..i18n import Message
from .cells import Cell, Formatted

MAX_CELLS = 30_000_000
# A sheet is read as a full rectangle, so past this size it may not be nearly empty.
MAX_SPARSE_CELLS, _SPARSENESS = 500_000, 50

_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|_.')


@dataclass
class Overlay:
    name: object
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # top, bottom, column
    height: int = 0
    width: int = 0
    written: int = 0

    def reach(self, row: int, column: int) -> None:
        """Count a filled cell."""
        self.written += 1
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            self._refuse_above(MAX_CELLS)

    def check_extent(self) -> None:
        self._refuse_above(max(MAX_SPARSE_CELLS, _SPARSENESS * self.written))

    def _refuse_above(self, limit: int) -> None:
        if self.height * self.width > limit:
            from xlsxwriter.utility import xl_rowcol_to_cell

            raise InputError(
                Message(
                    "{file} spans more than the limit of {limit} cells (it reaches {cell}). "
                    "Delete stray cells, or save the sheet as CSV.",
                    file=self.name,
                    limit=limit,
                    cell=xl_rowcol_to_cell(self.height - 1, self.width - 1),
                )
            )


def changes_meaning(pattern: str) -> bool:
    return "%" in pattern or bool(re.search(r"[0#]\W*[°º]\W*[0#]", pattern))


def as_shown(value: float, pattern: str) -> float:
    """A number under a format that `changes_meaning`."""
    pattern = pattern.split(";")[0]
    if "%" in pattern:
        scale = 100 if "%" in _LITERAL.sub("", pattern) else 1
        return Formatted(value, f"{value * scale:.12g}%")
    parts: list[str] = []
    rest = abs(value)
    for _group in re.findall(r"[0#]+(?:\.[0#]+)?", pattern)[1:]:
        rest, part = divmod(rest, 100)
        parts.insert(0, f"{round(part, 8):.10g}")
    return Formatted(value, ":".join([f"{rest:.0f}", *parts])) if value >= 0 else value


def hours_text(seconds: float) -> str:
    """A duration as [h]:mm:ss, which is how a spreadsheet holds degrees, minutes and seconds."""
    minutes, seconds = divmod(round(abs(seconds), 6), 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".rstrip("0").rstrip(".")
