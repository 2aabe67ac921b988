"""Excel workbooks, in which results are real numbers."""

import io
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from itertools import accumulate
from typing import Any, BinaryIO

import xlsxwriter
from xlsxwriter.exceptions import XlsxFileError

from ..engine.chunk import as_list
from ..errors import InputError, quoted
from ..i18n import Message, _
from ..version import __version__
from .figures import decimals_of, input_facts
from .printable import Printable, tidy_columns

EXCEL_ROWS, EXCEL_COLUMNS, EXCEL_TEXT = 1_048_576, 16_384, 32_767


@contextmanager
def new_workbook(stream: BinaryIO) -> Iterator[Any]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        # Packed apart from the stream: a failed write there would leave XlsxWriter half closed.
        packed = io.BytesIO()
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
        try:
            try:
                yield book
            finally:
                book.close()
        except XlsxFileError as error:
            cause = error.args[0] if error.args else None
            if isinstance(cause, OSError):
                traceback.clear_frames(cause.__traceback__)  # closes the archive that it left open
            raise cause if isinstance(cause, OSError) else OSError(0, str(error)) from None
        stream.write(packed.getbuffer())


def new_sheet(book: Any, name: str, titles: list[str], formats: list[Any]) -> Any:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEEEEE"})
    for column, (title, style) in enumerate(zip(titles, formats, strict=True)):
        sheet.set_column(column, column, min(max(len(title) + 3, 10), 40), style)
        _write_text(sheet, 0, column, title, heading)
    sheet.freeze_panes(1, 0)
    return sheet


def write_pairs(book: Any, name: str, titles: list[str], pairs: list[tuple[str, str]]) -> None:
    sheet = new_sheet(book, name, titles, [None, None])
    sheet.set_column(0, 0, 42)
    sheet.set_column(1, 1, 110)
    for row, pair in enumerate(pairs, 1):
        for column, text in enumerate(pair):
            _write_text(sheet, row, column, text[:EXCEL_TEXT])


def _refuse_past_excel_limit(source: Printable) -> None:
    if len(source.keys) > EXCEL_COLUMNS:
        raise InputError(
            Message(
                "The result has {count} columns, and an Excel sheet holds {limit}. Write it as "
                "CSV instead: -o FILE.csv",
                count=len(source.keys),
                limit=EXCEL_COLUMNS,
            )
        )
    if source.most_rows < EXCEL_ROWS:
        return
    counts = accumulate(len(chunk.columns[0]) for chunk in source.chunks())
    if any(count >= EXCEL_ROWS for count in counts):
        raise InputError(
            Message(
                "The result has more rows than an Excel sheet holds ({limit}). Write it as "
                "CSV instead: -o FILE.csv",
                limit=EXCEL_ROWS,
            )
        )


def write_workbook(source: Printable, stream: BinaryIO, digits: int | None) -> None:
    _refuse_past_excel_limit(source)
    with new_workbook(stream) as book:
        titles, formats = [], []
        for key in source.keys:
            quantity = source.quantities.get(key)
            titles.append(f"{key} [{quantity.unit}]" if quantity and quantity.unit else key)
            pattern = f"{0:.{decimals_of(quantity, digits)}f}" if quantity else "General"
            formats.append(book.add_format({"num_format": pattern}))
        sheet, last = new_sheet(book, _("Results"), titles, formats), 0
        for chunk in source.chunks():
            columns = [as_list(values) for values in tidy_columns(source, chunk, None)]
            for values in zip(*columns, strict=True):
                last += 1
                for column, value in enumerate(values):
                    if isinstance(value, bool):
                        sheet.write_boolean(last, column, value)
                    elif isinstance(value, int | float):
                        sheet.write_number(last, column, value, formats[column])
                    elif value:
                        _write_text(sheet, last, column, value)
        sheet.autofilter(0, 0, last, len(titles) - 1)
        write_pairs(book, _("Inputs and notes"), [_("Item"), _("Value")], _about(source))


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if len(text) > EXCEL_TEXT:
        raise InputError(
            Message(
                "The text {text} is longer than an Excel cell holds ({limit} characters). Shorten "
                "it, or write CSV instead: -o FILE.csv",
                text=quoted(text),
                limit=EXCEL_TEXT,
            )
        )
    # XlsxWriter would pass a text of this shape through as its own rich-text markup.
    is_markup = text.startswith("<r>") and text.endswith("</r>")
    sheet.write_string(row, column, f"{text} " if is_markup else text, style)


def _about(source: Printable) -> list[tuple[str, str]]:
    pairs = input_facts(source.inputs, source.defaults, source.options)
    pairs += [
        (_("Column {title}", title=column["column"]), column["read_as"] or _("passed through"))
        for column in source.columns
    ]
    pairs += [(note.code, note.message) for note in source.notes()]
    pairs += [(_("Steps"), step) for step in source.steps()]
    pairs += [("geoseis", __version__), *((name, version(name)) for name in ("numpy", "pyproj"))]
    if grid := source.extras().get("grid"):
        pairs.append((_("Hazard grid"), f"{grid['source']}, SHA-256 {grid['sha256']}"))
    return pairs
