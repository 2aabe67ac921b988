"""The one reader behind every command that takes a table."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, zip_longest

from ..errors import InputError, placed, quoted
from ..i18n import Message, listed
from .cells import HEADER_SEARCH_ROWS, Cell, Line, as_text, is_blank
from .delimited import DelimitedText
from .meaning import Column, Fields, FileNote, Reader, Told
from .numbers import MarkJudge, decimal_mark, is_number
from .text import is_workbook
from .units import BRACKETS, factor, scaled, unit_named, units_in
from .values import Number

_SAMPLE_ROWS, _SAMPLE_CELLS = 1000, 40


class NoHeaderError(InputError):
    """No row looks like a header. `first_rows` are the cells of the first few."""

    first_rows: Sequence[list[Cell]] = ()


def _texts(row: Sequence[Cell]) -> list[str]:
    return [as_text(cell).strip() for cell in row]


def _numbers_in(row: Sequence[Cell]) -> int:
    return sum(is_number(text) for text in _texts(row))


def _best_header(lines: Sequence[Line], reader: Reader) -> tuple[int, int]:
    """How many fields the likeliest header names, and its position among `lines`."""
    scores = []
    for _number, row in lines:
        score, numbers = reader.score(_texts(row)), _numbers_in(row)
        # A row of data may hold a known word, but it holds figures too.
        scores.append(score if score > min(numbers, 2) else 0)
    best = max(scores, default=0)
    return best, scores.index(best) if scores else 0


def _first_figures(lines: Sequence[Line]) -> tuple[int, int]:
    """As `_best_header`, for the first row that holds two figures or more."""
    counts = [_numbers_in(row) for _number, row in lines]
    return next(((count, at) for at, count in enumerate(counts) if count > 1), (0, 0))


class Table:
    """Columns with their meanings, and the rows below them, which can be read more than once."""

    def __init__(
        self,
        lines: Callable[[], Iterator[Line]],
        header_position: int,
        reader: Reader,
        order: Sequence[str] = (),
        delimiter: str | None = None,
        continued: Mapping[int, set[int]] = {},
    ) -> None:
        """With `order`, `header_position` is that of the first row of data."""
        self.name = reader.name
        self.continued = continued  # by line, the columns that only go on with a merged cell
        self.approximate_length = 0
        self.repeated_headers: set[int] = set()  # their lines, as far as the rows were read
        self.is_untitled = bool(order)
        self._lines, self._reader = lines, reader
        self._delimiter = delimiter
        self._marks: dict[int, set[str]] = {}
        head = list(islice(lines(), header_position + 2))
        self._header = head[header_position][1]
        self._skipped = header_position + (not order)
        self._above = [_texts(row) for _number, row in head[:header_position]]
        if order:
            self._header = [*order, *[""] * (len(self._header) - len(order))]
            keys = [
                reader.key_named(word) if word.strip("- ") else None
                for word in _texts(self._header)
            ]
            # The order overrules the names of a header, but not its units.
            is_titled = self._above and len(self._above[-1]) == len(keys)
            titles = self._above[-1] if is_titled else [""] * len(keys)
            self.columns = [
                reader.measured(Column(at, titles[at], None, ""), key)._replace(title=key or "")
                for at, key in enumerate(keys)
            ]
        else:
            self.columns = self._titled(head, header_position)
            samples = self._samples()
            filled = [c for c in self.columns if c.title or samples[c.position]]
            self.columns = reader.settle(filled, samples)
        self.notes = list(reader.notes)

    def _titled(self, head: list[Line], at: int) -> list[Column]:
        """From the header, with its second row if that holds units or is merged with it."""
        titles, units = _texts(self._header), []
        above, below = head[max(at - 1, 0) : at], head[at + 1 :]
        if above and head[at][0] in self.continued:
            titles = _stacked(_texts(above[0][1]), titles, self._reader)
        elif below and all(map(_is_unit_cell, _texts(below[0][1]))):
            units = [text.strip("()[]- ") for text in _texts(below[0][1])]
            self._skipped += 1
        elif below and below[0][0] in self.continued:
            titles = _stacked(titles, _texts(below[0][1]), self._reader)
            self._skipped += 1
        return [
            Column(position, title, None, unit or "".join(BRACKETS.findall(title)[-1:]).strip())
            for position, (title, unit) in enumerate(zip_longest(titles, units[: len(titles)]))
        ]

    def _samples(self) -> dict[int, list[Cell]]:
        """The first filled cells of each column, however far down they are."""
        samples: dict[int, list[Cell]] = {column.position: [] for column in self.columns}
        wanting = set(samples)
        for count, (_number, row) in enumerate(self):
            for position in wanting:
                if not is_blank(row[position]):
                    samples[position].append(row[position])
            if count < _SAMPLE_ROWS or count % _SAMPLE_ROWS == 0:
                enough = _SAMPLE_CELLS if count < _SAMPLE_ROWS else 1
                wanting = {position for position in wanting if len(samples[position]) < enough}
            if not wanting:
                break
        return {position: cells[:_SAMPLE_CELLS] for position, cells in samples.items()}

    def group_of(self, column: Column) -> str:
        """What stands over its title, in a cell that may reach across from the left. One in the
        first column is the title of the whole table."""
        rows = (_texts(self._header), *self._above[-1:])
        reaching = ([text for text in row[1 : column.position + 1] if text][-1:] for row in rows)
        return " ".join(text for texts in reaching for text in texts)

    def assign(self, column: Column, key: str | None) -> Column:
        """Give a column the meaning that the columns around it call for."""
        at = self.columns.index(column)
        self.columns[at] = self._reader.measured(column, key)
        return self.columns[at]

    @property
    def meanings(self) -> list[dict[str, str | None]]:
        """What was settled, for the user to see."""
        return [{"column": column.label, "read_as": column.key} for column in self.columns]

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
            else:
                self.repeated_headers.add(line[0])

    def whole_rows(self) -> Iterator[Line]:
        """The rows, refusing the file at one that does not fit the header."""
        for number, row in self:
            if len(row) > self.width:
                raise InputError(placed(self.place(number), self.overflow(row)))
            yield number, row

    def overflow(self, row: list[Cell]) -> Message:
        return Message(
            "The row has {cells} cells, but the header has {width}. If its numbers have decimal "
            'commas, separate the columns with ";".',
            cells=len(row),
            width=self.width,
        )

    def no_rows(self) -> InputError:
        return InputError(Message("{file} has a header but no rows. Fill it in.", file=self.name))

    def place(self, line: int) -> Message:
        return Message("{file}, line {line}", file=self.name, line=line)

    def column(self, key: str) -> Column | None:
        return next((column for column in self.columns if column.key == key), None)

    def settle_units(self, spared: Callable[[Column], bool] = lambda _column: False) -> None:
        """Say which columns are converted, and refuse one whose unit cannot be."""
        for at, column in enumerate(self.columns):
            if not (unit := self._reader.unit_of(column.key)) or spared(column):
                continue
            if not column.unit:
                self._refuse_unit_above(column, unit)
            elif factor(column.unit, unit) is None:
                raise self.wrong_unit(column, unit)
            elif column.scale != 1:
                if column.unit not in column.title:  # a copy of the table has one row of titles
                    self.columns[at] = column._replace(title=f"{column.title} [{column.unit}]")
                self.notes.append(converted(column, unit))

    def wrong_unit(self, column: Column, unit: str) -> InputError:
        return InputError(
            Message(
                "{file}: the column {title} states the unit {found}, but is read in {unit}. "
                "Convert its values and mend the header.",
                file=self.name,
                title=quoted(column.label),
                found=quoted(column.unit),
                unit=unit,
            )
        )

    def _refuse_unit_above(self, column: Column, unit: str) -> None:
        """A title such as "Depths in cm" does not say which columns it is about."""
        for text in (" ".join(row).strip()[:200] for row in self._above):
            for found in units_in(text):
                is_stated = re.search(
                    r"(?:\bin |[(\[]|\bunit\w*\W+)$", text[: found.start()].lower()
                )
                is_figure = re.match(r"[\s)\]:=]*\d", text[found.end() :])
                if is_stated and not is_figure and factor(found[0], unit) not in (None, 1):
                    raise InputError(
                        Message(
                            "{file}: {text} names a unit, but the column {title} does not. Put "
                            "each column's own in its header, as in ({found}) or ({unit}).",
                            file=self.name,
                            text=quoted(text),
                            title=quoted(column.label),
                            found=found[0],
                            unit=unit,
                        )
                    )

    def number(self, column: Column, kind: Number, cell: Cell) -> float:
        """A cell's figure in its field's unit, not yet checked against the range."""
        # A cell such as "30 cm" has its own unit.
        if column.scale == 1 or (isinstance(cell, str) and not is_number(cell)):
            return kind.from_cell(cell, column.label, self.judge(column))
        stated = kind._replace(high=kind.high / column.scale)
        return scaled(stated.from_cell(cell, column.label, self.judge(column)), column.scale)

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
        self._marks = {column.position: set() for column in self.columns if column.key}
        for _number, row in self:
            for position, marks in self._marks.items():
                cell = row[position]
                is_new = isinstance(cell, str) and any(m in cell for m in ".," if m not in marks)
                if is_new and (mark := decimal_mark(str(cell))):
                    marks.add(mark)


def converted(column: Column, unit: str) -> FileNote:
    text = Message(
        "The column {title} is in {found}, and is converted to {unit}.",
        title=quoted(column.label),
        found=column.unit,
        unit=unit,
    )
    return FileNote("unit-converted", text)


def _is_unit_cell(text: str) -> bool:
    return bool(BRACKETS.fullmatch(text) or unit_named(text)) or text in ("", "-")


def _stacked(upper: list[str], lower: list[str], reader: Reader) -> list[str]:
    """One title from two rows: the lower word alone where it is known, as in Depth over From."""
    titles, units = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        if top:  # a cell merged across columns is written in the first
            units = "".join(f" [{unit[0]}]" for unit in units_in(top) if len(unit[0]) > 1)
        if bottom and _is_unit_cell(bottom):
            titles.append(f"{top} [{bottom.strip('()[]')}]")
        elif top != bottom and reader.score([bottom]):
            titles.append(bottom + units)
        else:
            titles.append(bottom if top == bottom else f"{top} {bottom}".strip())
    return titles


def parse_table(content: bytes, name: object, fields: Fields, told: Told) -> Table:
    """The header is the early row that names the most fields and holds the fewest figures."""
    reader = Reader(fields, told, name)
    find = _first_figures if told.order else partial(_best_header, reader=reader)
    if is_workbook(content):
        return _from_workbook(content, reader, find)
    if told.sheet is not None:
        raise InputError(
            Message(
                "{option} has no effect: {file} is not a workbook. Leave it out.",
                option=told.sheet_option,
                file=name,
            )
        )
    text = DelimitedText(content, name)
    heads = {delimiter: text.first_lines(delimiter) for delimiter in text.delimiters()}
    found = {delimiter: find(lines) for delimiter, lines in heads.items()}
    delimiter = max(found, key=lambda candidate: found[candidate][0])
    score, position = found[delimiter]
    if not score:
        raise _no_header(reader, max(heads.values(), key=_first_figures))
    text.check_size(position + 1)
    table = Table(partial(text.lines, delimiter), position, reader, told.order, delimiter)
    table.approximate_length = text.line_count
    return table


def _from_workbook(
    content: bytes, reader: Reader, find: Callable[[Sequence[Line]], tuple[int, int]]
) -> Table:
    from .workbook import Workbook

    workbook, told = Workbook(content, reader.name), reader.told
    sheets = {title: workbook.sheet(title) for title in workbook.sheet_names(told)}
    found = {title: find(sheet.lines[:HEADER_SEARCH_ROWS]) for title, sheet in sheets.items()}
    # A cover sheet or a guide may hold a known word or two; a table has more of them.
    most = max((score for score, _position in found.values()), default=0)
    least = 1 if most < 2 else 2 if most < 8 else 3
    tables = [title for title, (score, _position) in found.items() if score >= least]
    if not tables:
        raise _no_header(reader, [line for s in sheets.values() for line in s.lines[:5]])
    lines, continued = sheets[tables[0]]
    table = Table(lines.__iter__, found[tables[0]][1], reader, told.order, None, continued)
    table.approximate_length = len(lines)
    if tables[1:]:
        table.notes.append(other_sheets(tables[1:], told.sheet_option))
    return table


def other_sheets(names: Sequence[str], option: str | None = "--sheet") -> FileNote:
    return FileNote(
        "other-sheets",
        Message("Only the first table is read, not: {sheets}.", sheets=listed(names)),
        Message("Give {option} for another.", option=option) if option else None,
    )


def _no_header(reader: Reader, lines: Sequence[Line]) -> NoHeaderError:
    error = NoHeaderError(
        Message(
            "{file} has no header with known column names in its first {rows} rows. Name the "
            "columns, for example: {names}.",
            file=reader.name,
            rows=HEADER_SEARCH_ROWS,
            names=listed(list(reader.fields)[:6]),
        )
    )
    error.first_rows = [row for _number, row in lines[_first_figures(lines)[1] :][:3]]
    return error
