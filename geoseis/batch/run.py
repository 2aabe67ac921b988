"""A table of jobs in, a row for each limit state out, one block of rows at a time."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine import Note
from ..engine.chunk import Chunk, Values, as_list
from ..engine.option import flag
from ..errors import quoted
from ..hazard.store import load_grid
from ..i18n import Message, listed
from ..ntc.base import Floats, Indices
from ..tabular.cells import is_blank
from ..tabular.meaning import Column, Told
from ..works import WORK, WORK_OPTIONS, WORK_QUANTITIES, as_keys, parse_option
from ..works.checks.verdict import Checked
from ..works.site.placing import describe_grid
from . import rerun
from .columns import header_options, table_notes
from .jobs import Jobs, Solved
from .named_works import unread_figures
from .rerun import INPUT_SUFFIX
from .source import read_jobs

BLOCK_ROWS = 5000  # small enough for the processor's cache
_TEXT_KEYS: tuple[str, ...] = ("limit_state", "worse", "interpolation", "comune_found")
_TEXT_KEYS += tuple(key for key, quantity in WORK_QUANTITIES.items() if quantity.words)
_LOCATING_KEYS = ("lat", "coord", "x", "comune", "istat")
_KEPT_MESSAGES = 100
_NOTHING_TOLD = Told()
_WEIGHTY = ("topo", "life", "use_class")  # defaults that can leave k_h too low


class Batch:
    def __init__(self, path: str, defaults: Mapping[str, Any], told: Told = _NOTHING_TOLD) -> None:
        self.given = dict(defaults)
        for key in defaults.keys() - {"work"}:
            parse_option(key, defaults[key])
        work = WORK.word(defaults.get("work", "site"), "--work")
        if "grid" in defaults:
            load_grid(defaults["grid"])
        self.table, self._works = read_jobs(path, told, defaults)
        if next(iter(self.table), None) is None:
            raise self.table.no_rows()
        self._defaults = {**defaults, "work": work, **header_options(self.table, defaults)}
        self._unread = unread_figures(self.table, self._works, told)
        self.result_keys = self._result_keys()
        self.titles = self._input_titles()
        # New columns go last, after the error.
        names_comuni = any(self.table.column(key) or key in defaults for key in ("comune", "istat"))
        self._last_keys = ["notes", "error", *["comune_found"] * names_comuni]
        self.keys = list(dict.fromkeys([*self.titles, *self.result_keys, *self._last_keys]))
        self.block_rows = BLOCK_ROWS
        self.on_progress: Callable[[int], None] = lambda _line: None
        self.done = self.failed = 0
        self.first_errors: list[Message] = []
        self.grid: dict[str, Any] | None = None
        self._notes: dict[tuple[str, str], Note] = {}
        self._options_used: set[str] = {"work", "grid"}
        self._assumed: set[str] = set()

    @property
    def notes(self) -> list[Note]:
        """What the codes in the notes column mean, and remarks on the file. Read it last."""
        unused = [
            Note("unused-option", Message("{option} was used by no row.", option=flag(key)))
            for key in self.given
            if key not in self._options_used and self.done > self.failed
        ]
        return [*table_notes(self.table), *self._assumed_notes(), *unused, *self._notes.values()]

    def _assumed_notes(self) -> list[Note]:
        """A column that was not understood may be the one that holds them."""
        is_all_read = all(column.key for column in self.table.columns)
        if is_all_read or not self._assumed or rerun.is_own_output(self.table):
            return []
        values = (
            f"{key} = {WORK_OPTIONS[key].default}" for key in _WEIGHTY if key in self._assumed
        )
        text = Message("Where a row gave none, these are assumed: {values}.", values=listed(values))
        hint = Message("If a column that is passed through holds one, give --column.")
        return [Note("defaults-assumed", text, hint)]

    def chunks(self) -> Iterator[Chunk]:
        self.done = self.failed = 0
        self.first_errors = []
        lines = iter(self.table)
        while block := list(islice(lines, self.block_rows)):
            yield self._compute(Jobs(self.table, block, self._defaults))
            self.on_progress(block[-1][0])

    def _result_keys(self) -> list[str]:
        keys = rerun.keys_of(self._works)
        if any(self.table.column(key) or key in self._defaults for key in _LOCATING_KEYS):
            keys.append("interpolation")
        return list(dict.fromkeys(keys))

    def _input_titles(self) -> dict[str, Column]:
        """An input column named as a result shares it, unless the two mean different things."""
        differing = {"anchor_length", "tr"} | ({"nsd"} if self.table.column("nsd2") else set())
        reserved = {*self.result_keys, "notes", "error", "comune_found"}
        titles: dict[str, Column] = {}
        is_rerun = rerun.is_own_output(self.table)
        for column in self.table.columns:
            if is_rerun and rerun.is_result(column, self._works):
                continue
            title = column.label
            if title in reserved and (column.key != title or title in differing):
                title += INPUT_SUFFIX
            while title in titles:
                title += "_"
            titles[title] = column
        return titles

    def _compute(self, jobs: Jobs) -> Chunk:
        solved = jobs.solve()
        counts = np.ones(len(jobs.line_numbers), dtype=np.intp)
        for rows, result in solved:
            counts[rows] = result.rows_per_site
        starts, source = np.cumsum(counts) - counts, np.repeat(np.arange(len(counts)), counts)
        figures = {
            key: np.full(len(source), None if key in _TEXT_KEYS else np.nan)
            for key in (*self.result_keys, *self._last_keys[2:])
        }
        notes, points = np.full(len(source), "", dtype=object), np.full((len(source), 2), np.nan)
        for group in solved:
            if self._unread and isinstance(group.result, Checked):
                group.result.doubt(_unread_note(self._unread))
            places = starts[group.rows][:, None] + np.arange(group.result.rows_per_site)
            for key in group.result.keys:
                figures[key][places] = group.result[key]
            if (found := group.result.ledger.figures.get("comune_found")) is not None:
                figures["comune_found"][places] = found[:, None]
            notes[places] = self._note_codes(group)
            self._record(group, places, points)
        columns: dict[str, Values] = {
            key: values.tolist() if key in _TEXT_KEYS else values for key, values in figures.items()
        }
        for title, column in self.titles.items():
            columns[title] = _echo(jobs, column, source, figures.get(title))
        columns |= {"notes": notes.tolist(), "error": self._errors(jobs, starts, len(source))}
        return Chunk([columns[key] for key in self.keys], jobs.line_numbers[source], points)

    def _note_codes(self, group: Solved) -> NDArray[Any]:
        """(sites, rows) texts of the codes that concern each row."""
        notes = group.result.notes
        bits = np.zeros((group.result.rows_per_site, len(group.rows)), dtype=np.int64)
        for bit, note in enumerate(notes):
            bits |= np.int64(1 << bit) * (True if note.where is None else note.where)
            if len(self._notes) < _KEPT_MESSAGES:
                self._notes.setdefault((note.code, str(note.text)), note._replace(scope=()))
        distinct = np.unique(bits)
        which = np.searchsorted(distinct, bits)
        texts = [
            " ".join(note.code for bit, note in enumerate(notes) if pattern >> bit & 1)
            for pattern in distinct.tolist()
        ]
        return np.array(texts, dtype=object)[which.T]

    def _record(self, group: Solved, places: Indices, points: Floats) -> None:
        self._options_used |= group.result.ledger.request.used
        self._assumed.update(key for key in group.result.defaults if key in _WEIGHTY)
        location = group.result.ledger.location
        if location is not None and location.wgs84 is not None:
            points[places] = np.column_stack(location.wgs84[::-1])[:, None]
        if location is not None and location.grid is not None:
            self.grid = describe_grid(location.grid)

    def _errors(self, jobs: Jobs, starts: Indices, length: int) -> list[str]:
        texts = [""] * length
        for row in sorted(jobs.errors):
            line = jobs.line_numbers.item(row)
            error = Message("line {line}: {cause}", line=line, cause=jobs.errors[row])
            texts[starts[row]] = as_keys(error)
            if len(self.first_errors) < _KEPT_MESSAGES:
                self.first_errors.append(error)
        self.done += len(starts)
        self.failed += len(jobs.errors)
        return texts


def _unread_note(titles: list[str]) -> Note:
    text = Message(
        "No work is called safe while these columns of figures are not read: {titles}.",
        titles=listed(map(quoted, titles[:_KEPT_MESSAGES])),
    )
    hint = Message("If one is a load, a slope or the water, give --column; otherwise --ignore.")
    return Note("verdict-columns-unread", text, hint)


def _echo(jobs: Jobs, column: Column, source: Indices, computed: NDArray[Any] | None) -> Values:
    """An input column on the output's rows: the user's own as it is, an option as it was read."""
    cells = jobs.cells[column.position]
    read = jobs.values[column.key] if column.key else np.array(cells, dtype=object)
    values = read[source]
    if computed is not None:
        is_empty = (
            np.equal(computed, np.array(None)) if computed.dtype == object else np.isnan(computed)
        )
        values = np.where(is_empty, values, computed)
    if values.dtype == object:
        return list(values.tolist())
    unread = [row for row in jobs.errors if not np.isfinite(read[row]) and not is_blank(cells[row])]
    if not unread:
        return values
    mixed: list[Any] = as_list(values)
    for row, place in zip(unread, np.searchsorted(source, unread).tolist(), strict=True):
        mixed[place] = cells[row]
    return mixed
