"""CSV and TSV, written by runs of columns: the csv module is too slow for millions of floats."""

import re
from itertools import groupby
from typing import Any, BinaryIO

import numpy as np
import orjson

from ..tabular.numbers import is_number
from .document import printable
from .printable import Printable, tidy_columns

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_ANY_FORMULA = re.compile("\0 *[=+\\-@\t\r]")


class _Dialect:
    def __init__(self, delimiter: str, decimal_comma: bool, for_terminal: bool) -> None:
        self.delimiter = delimiter
        self._decimal_comma = decimal_comma
        self._for_terminal = for_terminal
        self._needs_quotes = re.compile(f'[{delimiter}"\r\n]')

    def texts(self, values: list[Any]) -> list[str]:
        distinct = set(values)
        if set(map(type, distinct)) == {str} and not self._for_terminal:
            together = "\0" + "\0".join(distinct)
            if not (self._needs_quotes.search(together) or _ANY_FORMULA.search(together)):
                return values
        texts = {value: self.cell(value) for value in distinct}
        return list(map(texts.__getitem__, values))

    def figures(self, columns: list[Any]) -> list[str]:
        """Adjacent columns of numbers as one text for each row: no cell becomes an object."""
        # An empty last column ends every figure with a comma, and every row with ",]".
        table = np.column_stack([*columns, np.full(len(columns[0]), np.nan)])
        text = orjson.dumps(table, option=orjson.OPT_SERIALIZE_NUMPY).replace(b".0,", b",")
        marks = bytes.maketrans(b",.", (self.delimiter + ".,"[self._decimal_comma]).encode())
        rows = text.translate(marks, b"nul[").decode().split(f"{self.delimiter}]{self.delimiter}")
        rows[-1] = rows[-1][: -len(",]]")]
        return rows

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
        if not len(chunk.columns[0]):
            continue
        parts: list[list[str]] = []
        for kind, run in groupby(tidy_columns(source, chunk, digits), type):
            columns: list[Any] = list(run)
            parts += map(dialect.texts, columns) if kind is list else [dialect.figures(columns)]
        stream.write("\n".join(map(join, zip(*parts, strict=True))).encode(errors="replace"))
        stream.write(b"\n")
