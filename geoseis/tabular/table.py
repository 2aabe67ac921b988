"""The one reader behind every command that takes a table."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, quoted
from ..files import read_bytes
from ..i18n import Message, listed
from .cells import HEADER_SEARCH_ROWS, MAX_FILE_BYTES, Cell, Line, as_text, is_blank
from .delimited import DelimitedText
from .names import plain
from .numbers import MarkJudge, decimal_mark, is_unit

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

Vocabulary = Mapping[str, str]  # a plain header name → the key that it stands for


class Column(NamedTuple):
    position: int
    title: str
    key: str | None  # None for a column of the user's own
    unit: str  # what the header has in brackets


def _column(position: int, cell: Cell, vocabulary: Vocabulary) -> Column:
    title = as_text(cell).strip()
    units = _BRACKETS.findall(title)
    key = vocabulary.get(plain(title)) or vocabulary.get(plain(_BRACKETS.sub("", title)))
    return Column(position, title, key, units[-1].strip() if units else "")


def _best_header(lines: list[Line], vocabulary: Vocabulary) -> tuple[int, int]:
    """How many known names the likeliest header has, and its position among `lines`."""
    scores = [len({_column(0, cell, vocabulary).key for cell in row} - {None}) for _, row in lines]
    best = max(scores, default=0)
    return best, scores.index(best) if scores else 0


class Table:
    """A header and the rows below it. The rows can be read more than once."""

    def __init__(
        self,
        name: object,
        lines: Callable[[], Iterator[Line]],
        header_position: int,
        vocabulary: Vocabulary,
        delimiter: str | None,
    ) -> None:
        self.name = name
        self.other_sheets: list[str] = []
        self.approximate_length = 0
        self._lines = lines
        self._delimiter = delimiter
        self._marks: dict[int, set[str]] = {}
        (self.header_line, self._header), *below = islice(
            lines(), header_position, header_position + 2
        )
        self._skipped = header_position + 1
        self.columns = [_column(at, cell, vocabulary) for at, cell in enumerate(self._header)]
        if below:
            self._take_units(below[0][1])
        self._drop_empty_columns()
        self._by_key = self._index_keys()

    def _take_units(self, row: list[Cell]) -> None:
        texts = [as_text(cell).strip() for cell in row]
        if all(_BRACKETS.fullmatch(text) or text in ("", "-", "m", "m/s") for text in texts):
            for column, text in zip(self.columns, texts, strict=False):
                unit = text.strip("()[]- ") or column.unit
                self.columns[column.position] = column._replace(unit=unit)
            self._skipped += 1

    def _drop_empty_columns(self) -> None:
        empty = {column.position for column in self.columns if not column.title}
        if empty:
            for _number, row in self:
                empty = {position for position in empty if is_blank(row[position])}
        self.columns = [column for column in self.columns if column.position not in empty]

    def _index_keys(self) -> dict[str, Column]:
        by_key: dict[str, Column] = {}
        for column in self.columns:
            if column.key in by_key:
                raise InputError(
                    Message(
                        "{file}: the columns {first} and {second} both mean {key}. Rename or "
                        "remove one.",
                        file=self.name,
                        first=quoted(by_key[column.key].title),
                        second=quoted(column.title),
                        key=column.key,
                    )
                )
            if column.key:
                by_key[column.key] = column
        return by_key

    @property
    def width(self) -> int:
        return len(self._header)

    def __iter__(self) -> Iterator[Line]:
        """The rows, padded to the header's width. A longer one has cells with no column."""
        header, width = self._header, self.width
        for line in islice(self._lines(), self._skipped, None):
            row = line[1]
            if len(row) != width:
                row += [""] * (width - len(row))
                while len(row) > width and is_blank(row[-1]):
                    row.pop()
            if row != header:
                yield line

    def whole_rows(self) -> Iterator[Line]:
        """The rows, refusing the file at one that does not fit the header."""
        for number, row in self:
            if len(row) > self.width:
                raise InputError(
                    Message("{place}: {cause}", place=self.place(number), cause=self.overflow(row))
                )
            yield number, row

    def overflow(self, row: list[Cell]) -> Message:
        return Message(
            "The row has {cells} cells, but the header has {width}. If its numbers have decimal "
            'commas, separate the columns with ";".',
            cells=len(row),
            width=self.width,
        )

    def place(self, line: int) -> Message:
        return Message("{file}, line {line}", file=self.name, line=line)

    def column(self, key: str) -> Column | None:
        return self._by_key.get(key)

    def require_unit(self, column: Column, unit: str) -> None:
        """Refuse a column whose header states another unit than the one it is read in."""
        if column.unit.strip("- ") and not is_unit(column.unit, unit):
            raise InputError(
                Message(
                    "{file}: the column {title} states the unit {found}, but is read in {unit}. "
                    "Convert its values and mend the header.",
                    file=self.name,
                    title=quoted(column.title),
                    found=quoted(column.unit),
                    unit=unit,
                )
            )

    def judge(self, column: Column) -> MarkJudge:
        """What tells 1.250 from 1250 in a column."""
        return partial(self._is_decimal_mark, column.position)

    def _is_decimal_mark(self, position: int, mark: str) -> bool | None:
        if not self._marks:
            self._find_marks()
        if own := self._marks[position]:
            return mark in own if len(own) == 1 else None
        in_file = set().union(*self._marks.values())
        if not in_file and self._delimiter == ",":
            in_file = {"."}
        return True if in_file == {mark} else None

    def _find_marks(self) -> None:
        self._marks = {column.position: set() for column in self._by_key.values()}
        for _number, row in self:
            for position, marks in self._marks.items():
                cell = row[position]
                is_new = isinstance(cell, str) and any(m in cell for m in ".," if m not in marks)
                if is_new and (mark := decimal_mark(str(cell))):
                    marks.add(mark)


def is_workbook(content: bytes) -> bool:
    return content.startswith(_WORKBOOK_SIGNATURES)


def read_table(path: str | Path, vocabulary: Vocabulary, sheet: str | None = None) -> Table:
    """A CSV, TSV, xlsx, xls or ods file, or standard input for "-"."""
    return parse_table(read_bytes(path, MAX_FILE_BYTES), path, vocabulary, sheet)


def parse_table(
    content: bytes, name: object, vocabulary: Vocabulary, sheet: str | None = None
) -> Table:
    """The header is the early row with the most names from `vocabulary`."""
    if is_workbook(content):
        return _from_workbook(content, name, vocabulary, sheet)
    if sheet is not None:
        raise InputError(
            Message("--sheet has no effect: {file} is not a workbook. Leave it out.", file=name)
        )
    text = DelimitedText(content, name)
    headers = {
        delimiter: _best_header(text.first_lines(delimiter), vocabulary)
        for delimiter in text.delimiters()
    }
    delimiter = max(headers, key=lambda candidate: headers[candidate][0])
    score, position = headers[delimiter]
    if not score:
        raise _no_header(name, vocabulary)
    text.check_size(position + 1)
    table = Table(name, partial(text.lines, delimiter), position, vocabulary, delimiter)
    table.approximate_length = text.line_count
    return table


def _from_workbook(
    content: bytes, name: object, vocabulary: Vocabulary, sheet: str | None
) -> Table:
    from .workbook import Workbook

    workbook = Workbook(content, name)
    sheets = {title: workbook.sheet(title).lines for title in workbook.sheet_names(sheet)}
    headers = {
        title: _best_header(lines[:HEADER_SEARCH_ROWS], vocabulary)
        for title, lines in sheets.items()
    }
    # One known word may be a cover sheet's; a table has at least two.
    tables = [title for title, (score, _position) in headers.items() if score > 1]
    tables = tables or [title for title, (score, _position) in headers.items() if score]
    if not tables:
        raise _no_header(name, vocabulary)
    table = Table(name, sheets[tables[0]].__iter__, headers[tables[0]][1], vocabulary, None)
    table.other_sheets, table.approximate_length = tables[1:], len(sheets[tables[0]])
    return table


def _no_header(name: object, vocabulary: Vocabulary) -> InputError:
    return InputError(
        Message(
            "{file} has no header with known column names in its first {rows} rows. Name the "
            "columns, for example: {names}.",
            file=name,
            rows=HEADER_SEARCH_ROWS,
            names=listed(list(dict.fromkeys(vocabulary.values()))[:6]),
        )
    )


def vocabulary_of(names: Mapping[str, tuple[str, ...]]) -> Vocabulary:
    """From each key's other names. The key itself is always one."""
    return {plain(name): key for key, others in names.items() for name in (key, *others)}
