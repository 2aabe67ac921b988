"""The rows of a CSV, TSV or space-separated file."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from ..errors import InputError
from ..i18n import Message
from .cells import HEADER_SEARCH_ROWS, MAX_ROWS, Line, refuse_too_many_rows
from .text import encoding_of
from .units import unit_named

SPACES = " "
_DELIMITERS = (";", "\t", ",", "|", SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\s*', re.IGNORECASE)
# A unit in brackets belongs to the name before it.
_BETWEEN_WORDS = re.compile(r"\s+(?![\s(\[])")

csv.field_size_limit(max(csv.field_size_limit(), 10_000_000))  # a GIS exports whole geometries


def cut_at_spaces(line: str) -> list[str]:
    """A unit stays with its name, as in "Spessore cm", unless the row holds nothing else."""
    words = _BETWEEN_WORDS.split(line.strip())
    if all(map(unit_named, words)):
        return words
    cells: list[str] = []
    for word in words:
        if cells and (word == "in" or (word.islower() and unit_named(word))):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


class DelimitedText:
    def __init__(self, content: bytes, name: object) -> None:
        self._content = content
        self._name = name
        self._encoding = encoding_of(content, name)
        self.line_count = max(content.count(b"\n"), content.count(b"\r"))
        self._well_quoted: set[str] = set()

    def _stream(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self._content), self._encoding, newline=None)

    def delimiters(self) -> tuple[str, ...]:
        """The one that Excel's `sep=` line declares, or all that are worth trying."""
        declared = _DECLARED.fullmatch(self._stream().readline(100))
        return (declared[1],) if declared else _DELIMITERS

    def check_size(self, header_line: int) -> None:
        if self.line_count >= MAX_ROWS:
            filled = (line for line in self._stream() if line.strip(" \t;,\n"))
            count = sum(1 for _line in islice(filled, header_line + MAX_ROWS + 1))
            refuse_too_many_rows(count - header_line, self._name)

    def first_lines(self, delimiter: str) -> list[Line]:
        """The rows that may hold the header, as far as this delimiter can read them."""
        found: list[Line] = []
        with suppress(InputError):
            found.extend(islice(self.lines(delimiter), HEADER_SEARCH_ROWS))
        return found

    def lines(self, delimiter: str) -> Iterator[Line]:
        """The rows that are not empty."""
        if delimiter == SPACES:
            for number, text in enumerate(self._stream(), 1):
                if text.strip():
                    cut = cut_at_spaces if number <= HEADER_SEARCH_ROWS else _BETWEEN_WORDS.split
                    yield number, [*cut(text.strip())]
            return
        reader = csv.reader(self._stream(), delimiter=delimiter, skipinitialspace=True)
        number, is_wrapped = 1, False
        try:
            for row in reader:
                if reader.line_num > number:
                    self._refuse_open_quote(delimiter)
                # A CSV that was opened in one column and saved again has its rows in quotes.
                if len(row) == 1 and (is_wrapped or (number == 1 and row[0].count(delimiter) > 1)):
                    row, is_wrapped = next(csv.reader(row, delimiter=delimiter), []), True
                if "".join(row).strip(" \t\n\xa0\x1a"):
                    yield cast(Line, (number, row))
                number = reader.line_num + 1
        except csv.Error:
            raise self._open_quote(number) from None

    def _refuse_open_quote(self, delimiter: str) -> None:
        """A cell may span lines, but a stray quote would silently swallow the rows after it."""
        if delimiter in self._well_quoted:
            return
        strict = csv.reader(self._stream(), delimiter=delimiter, skipinitialspace=True, strict=True)
        start = 1
        while True:
            try:
                if next(strict, None) is None:
                    break
            except csv.Error:
                if strict.line_num > start:
                    raise self._open_quote(start) from None
            start = strict.line_num + 1
        self._well_quoted.add(delimiter)

    def _open_quote(self, number: int) -> InputError:
        return InputError(
            Message(
                "{file}, line {line}: a quotation mark is never closed, or a cell is too long. "
                "Mend that line.",
                file=self._name,
                line=number,
            )
        )
