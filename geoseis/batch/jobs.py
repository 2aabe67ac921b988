"""A block of a table's rows, computed in groups of rows that differ only in their values."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine import Note, Result
from ..engine.option import beside
from ..engine.site_options import PLACE_KEYS
from ..errors import InputError, MissingGridError
from ..i18n import Message, listed
from ..ntc.base import Indices
from ..tabular.cells import Cell, Line
from ..tabular.table import Table
from ..tabular.values import Number
from ..works import WORK, WORK_OPTIONS, WORKS, calculate
from . import rerun
from .columns import COMUNE_AS_LABEL, WITNESSES, kind_of, read_numbers, read_texts
from .witnesses import Witnesses

# Filled down a whole column, these say nothing wrong of a row that does not need them.
_HARMLESS = ("crs", "interpolation")
# A sheet may well list these for every site, although only some works use them.
_DESCRIPTIVE = {"height", "depth", "slope", "phi", "cohesion", "su", "gamma", "water"}


class Solved(NamedTuple):
    rows: Indices  # positions in the block
    result: Result


# With a T_R and no limit state, these decide which one the row means.
_DECIDING_THE_STATE = ("tr", "life", "use_class", "cu")
_STATE_FROM_PERIOD = Note(
    "state-from-tr", Message("The limit state is the one that has the row's T_R.")
)


def _is_shared(key: str) -> bool:
    return key in ("work", "reference_depth") or not (
        key in WITNESSES or WORK_OPTIONS[key].per_site
    )


class Jobs:
    def __init__(self, table: Table, lines: list[Line], defaults: Mapping[str, object]) -> None:
        self._table = table
        self._defaults = {key: value for key, value in defaults.items() if key != "work"}
        self._default_work = defaults["work"]
        numbers, rows = zip(*lines, strict=True)
        self.line_numbers = np.array(numbers)
        self.cells: list[tuple[Cell, ...]] = list(zip(*rows, strict=False))
        too_long = np.flatnonzero(np.array(list(map(len, rows))) > table.width).tolist()
        self.errors: dict[int, Message] = {at: table.overflow(rows[at]) for at in too_long}
        self.values: dict[str, NDArray[Any]] = {}  # in the units of their headers
        self._converted: dict[str, NDArray[Any]] = {}
        for column in table.columns:
            if column.key is None:
                continue
            kind = kind_of(column.key)
            cells = self.cells[column.position]
            if isinstance(kind, Number):
                self.values[column.key], faults = read_numbers(table, column, kind, cells)
                self.errors = faults | self.errors
                if column.scale != 1:
                    self._converted[column.key] = self.values[column.key]
                    self.values[column.key] = self.values[column.key] / column.scale
            else:
                self.values[column.key] = np.array(read_texts(cells), dtype=object)

        if rerun.is_own_output(table):
            notes = next(column for column in reversed(table.columns) if column.title == "notes")
            rerun.forget_results(self.values, read_texts(self.cells[notes.position]))

    def solve(self) -> list[Solved]:
        """The results of the rows that have one. The others end up in `errors`."""
        return [solved for rows in self._groups() if (solved := self._solve_group(rows))]

    def _is_filled(self, key: str, rows: Any) -> Any:
        values = self.values[key][rows]
        return values != "" if self.values[key].dtype == object else ~np.isnan(values)

    def _groups(self) -> Iterator[Indices]:
        rows = np.delete(np.arange(len(self.line_numbers)), list(self.errors))
        group = np.zeros(len(rows), dtype=np.intp)
        for key, values in self.values.items():
            trait = self._is_filled(key, rows)
            if _is_shared(key) or ("tr" in self.values and key in _DECIDING_THE_STATE):
                texts = list(map(str, values[rows].tolist()))
                codes = {text: code for code, text in enumerate(dict.fromkeys(texts))}
                trait = np.array(list(map(codes.__getitem__, texts)))
            if trait.size and trait.min() != trait.max():
                group = np.unique(group * (len(rows) + 1) + trait, return_inverse=True)[1]
        order = np.argsort(group, kind="stable")
        if rows.size:
            yield from np.split(rows[order], np.flatnonzero(np.diff(group[order])) + 1)

    def _solve_group(self, rows: Indices) -> Solved | None:
        """Compute the rows, setting aside those that each refusal names, until none is left."""
        while rows.size:
            try:
                return Solved(rows, self._calculate(rows))
            except MissingGridError:
                raise
            except InputError as error:
                refused = np.arange(len(rows)) if error.sites is None else error.sites
                for site in refused.tolist():
                    self.errors[int(rows[site])] = error.message_for(site)
                rows = np.delete(rows, refused)
        return None

    def _calculate(self, rows: Indices) -> Result:
        options = {
            key: beside(self._table.name, WORK_OPTIONS.get(key), values[rows[0]])
            if _is_shared(key)
            else values[rows]
            for key, values in (self.values | self._converted).items()
            if self._is_filled(key, rows[0])
        }
        work = WORK.word(options.pop("work", self._default_work), "work")
        witnesses = Witnesses(options, self._defaults)
        inherited = self._defaults | {key: options.pop(key) for key in _HARMLESS if key in options}
        is_label = "comune" in options and any(key in options for key in PLACE_KEYS)
        if is_label:
            del options["comune"]
        # Beside a verdict, a water or a slope that is passed over could turn it.
        spare = set() if WORKS[work].gives_verdict else _DESCRIPTIVE - set(WORKS[work].options)
        unused = sorted(spare.intersection(options))
        for key in unused:
            del options[key]
        result = calculate(work, options, inherited)
        witnesses.hear(result.ledger, len(rows))
        if witnesses.state_follows_period:
            result.notes.append(_STATE_FROM_PERIOD)
        if unused:
            text = Message("{work} does not use: {keys}.", work=work, keys=listed(unused))
            result.notes.append(Note("cell-not-used", text))
        if is_label:
            result.notes.append(COMUNE_AS_LABEL)
        return result
