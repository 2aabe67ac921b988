"""CSV and TSV, written a column at a time: the csv module is too slow for millions of floats."""

import re
from typing import Any, BinaryIO

import orjson

from ..engine.chunk import Values
from ..tabular.numbers import is_number
from .document import printable
from .printable import Printable, tidy_columns

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


class _Dialect:
    def __init__(self, delimiter: str, decimal_comma: bool, for_terminal: bool) -> None:
        self.delimiter = delimiter
        self._decimal_comma = decimal_comma
        self._for_terminal = for_terminal
        self._needs_quotes = re.compile(f'[{delimiter}"\r\n]')

    def column(self, values: Values) -> list[str]:
        if isinstance(values, list):
            texts = {value: self.cell(value) for value in set(values)}
            return list(map(texts.__getitem__, values))
        if not len(values):
            return []
        text = orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY).decode()[1:-1] + ","
        text = text.replace(".0,", ",").replace("null", "")[:-1]
        if self._decimal_comma:
            return text.replace(",", " ").replace(".", ",").split(" ")
        return text.split(",")

    def cell(self, value: Any) -> str:
        if value is None:
            return ""
        if isinstance(value, bool):
            return "true" if value else "false"
        if not isinstance(value, str):
            number = repr(value).removesuffix(".0")
            return number.replace(".", ",") if self._decimal_comma else number
        text = printable(value) if self._for_terminal else value
        if text.lstrip(" ").startswith(_FORMULA_START) and not is_number(text.strip()):
            text = f"'{text}"  # or a spreadsheet would run it
        return '"' + text.replace('"', '""') + '"' if self._needs_quotes.search(text) else text


def write_delimited(
    source: Printable,
    stream: BinaryIO,
    *,
    tabs: bool,
    decimal_comma: bool,
    digits: int | None,
    for_terminal: bool = False,
) -> None:
    dialect = _Dialect("\t" if tabs else ";" if decimal_comma else ",", decimal_comma, for_terminal)
    join = dialect.delimiter.join
    stream.write(f"{join(map(dialect.cell, source.keys))}\n".encode())
    for chunk in source.chunks():
        columns = [dialect.column(values) for values in tidy_columns(source, chunk, digits)]
        if columns[0]:
            stream.write("\n".join(map(join, zip(*columns, strict=True))).encode(errors="replace"))
            stream.write(b"\n")
