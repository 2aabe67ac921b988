"""What a table's cells and rows are, whichever file they come from, and how many are allowed."""

import re
from typing import TypeAlias

from ..errors import InputError
from ..files import MEGABYTE
from ..i18n import Message

Cell: TypeAlias = str | float  # only a workbook holds real numbers
Line: TypeAlias = tuple[int, list[Cell]]  # a row, with its number in the file

MAX_ROWS = 2_000_000
MAX_FILE_BYTES = 400 * MEGABYTE
HEADER_SEARCH_ROWS = 50


UNCALCULATED = "#FORMULA"
_ERROR = re.compile(r"#[A-Z/0_]{3,12}[!?]?|Err:\d{3}")


class Formatted(float):
    """A number that its format shows as another: 0.6 as 60%, or 411910.4 as 41°19'10.4."""

    shown: str

    def __new__(cls, value: float, shown: str) -> "Formatted":
        number = super().__new__(cls, value)
        number.shown = shown
        return number


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))


def refuse_error(cell: Cell, name: str) -> None:
    if cell == UNCALCULATED:
        raise InputError(
            Message(
                "{name} is a formula that was never calculated (#FORMULA). Open the file in a "
                "spreadsheet, recalculate it and save it.",
                name=name,
            )
        )
    if is_error(cell):
        raise InputError(
            Message("{name} is the error {text}. Mend that cell.", name=name, text=cell)
        )


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def as_label(cell: Cell) -> str:
    """A code or a category, without the ".0" that some exports add to whole numbers."""
    text = as_text(cell).strip()
    whole = re.fullmatch(r"(\d+)[.,]0", text)
    return whole[1] if whole else text


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def refuse_too_many_rows(count: int, name: object, limit: int | None = None) -> None:
    limit = limit or MAX_ROWS
    if count > limit:
        raise InputError(
            Message(
                "{file} has more than the limit of {limit} rows. Split it into smaller files.",
                file=name,
                limit=limit,
            )
        )
