"""What a report states: a job's options, and the figures that it printed for one limit state."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from ..batch.columns import COMUNE_AS_LABEL, corner_period_column, header_options, kind_of
from ..batch.columns import FIELDS as JOB_FIELDS
from ..batch.rerun import INPUT_SUFFIX, keys_of
from ..batch.witnesses import Witnesses
from ..engine import Ledger
from ..engine.option import beside
from ..errors import InputError
from ..i18n import Message
from ..tabular.cells import Cell, as_text, is_blank, refuse_error, refuse_too_many_rows
from ..tabular.meaning import Column, Field
from ..tabular.numbers import MarkJudge, is_number
from ..tabular.table import Table
from ..tabular.units import scaled
from ..tabular.values import Number
from ..works import WORK, WORK_OPTIONS, WORK_QUANTITIES, WORKS, parse_option

MAX_CLAIMS = 10_000
CORNER_KEYS = ("tb", "tc", "td")  # here tc is T_C; the option of that name is tc_star
_NO_FIGURES = ("limit_state", "worse", "width", "embedment")
RESULT_KEYS = (
    *(key for key in keys_of(WORKS) if key not in _NO_FIGURES and not WORK_QUANTITIES[key].words),
    *CORNER_KEYS,
)
_STATED_AS_INPUT = ("amax", "beta", "nsd", "anchor_length")
FIELDS = {
    **{key: Field() for key in (*RESULT_KEYS, "notes")},
    **{key + INPUT_SUFFIX: Field() for key in _STATED_AS_INPUT},
    **{key: field for key, field in JOB_FIELDS.items() if key not in ("tc", "tr", "vr")},
    "tc": Field(loose=("tc",), fits=lambda _cell: False),  # settled by `corner_period_column`
    "tc_star": Field(("tc*", "t*c", "tc_star s"), ("tc",)),
    "amax_ms2": Field(("amax m/s²", "amax m/s^2")),
    "beta": Field(("beta_s", "beta_m")),
    "kh_overturning": Field(("kh ribaltamento",)),
    "kv_overturning": Field(("kv ribaltamento",)),
}
FIELDS |= {
    key: FIELDS[key]._replace(unit=WORK_QUANTITIES[key].unit)
    for key in RESULT_KEYS
    if key != "amax_ms2"
}
_LOCATING = {"lat", "lon", "coord", "x", "y", "comune", "island"}
_NO_VALUE = re.compile(r"[-–—]*|n\.?[ad]\.?", re.IGNORECASE)


class Printed(NamedTuple):
    value: float
    decimals: int
    line: int

    @property
    def half_digit(self) -> float:
        return 0.5 * 10.0**-self.decimals


class Claim(NamedTuple):
    line: int
    work: str
    options: dict[str, Any]
    printed: dict[str, Printed]
    inherited: Mapping[str, Any]
    error: Message | None = None
    witnesses: Witnesses | None = None
    site: Ledger | None = None  # once it has been placed

    @property
    def given(self) -> dict[str, Any]:
        """Its own options over those that it inherits."""
        return {**self.inherited, **self.options}

    def setting(self, key: str, default: object) -> Any:
        return parse_option(key, self.given.get(key, default))

    @property
    def is_located(self) -> bool:
        return bool(self.options.keys() & _LOCATING)


def printed_figure(
    key: str, cell: Cell, line: int, judge: MarkJudge | None = None, scale: float = 1.0
) -> Printed | None:
    """A figure with the digits that it shows; None for a dash or an empty cell."""
    refuse_error(cell, key)
    text = as_text(cell).strip().removeprefix("±")
    if _NO_VALUE.fullmatch(text):
        return None
    quantity = WORK_QUANTITIES[key]
    is_large = quantity.unit in ("years", "kN", "kN/m")
    # Only forces and periods can have a thousands mark.
    judge = judge if is_large else lambda _mark: True
    value = Number(-1e12, 1e12, quantity.unit).one(
        text if isinstance(cell, str) else cell, key, judge
    )
    shown = re.search(r"[.,](\d+)\D*$", text)
    decimals = -int(Decimal(repr(value)).normalize().as_tuple().exponent)
    if shown and math.isclose(abs(value) % 1, float(f"0.{shown[1]}"), abs_tol=1e-7):
        decimals = len(shown[1])
    if is_number(text):  # and has no unit of its own
        value, decimals = scaled(value, scale), decimals - round(math.log10(scale))
    # A spreadsheet drops trailing zeros: 0.2 for 0.20 must not pass for 0.24.
    is_small = quantity.unit == "g" or key.startswith(
        ("k", "beta", "alpha", "tb", "tc", "dg", "vg")
    )
    fewest = 0 if is_large else 2 if is_small else 1
    return Printed(value, min(max(decimals, fewest), 9), line)


def claims_from_table(table: Table, defaults: Mapping[str, Any]) -> list[Claim]:
    if corner := corner_period_column(table, "tc_star"):
        table.assign(corner, "tc")
        table.notes = [note for note in table.notes if corner.title not in str(note.text)]
    defaults = {**defaults, **header_options(table, defaults)}
    claims: list[Claim] = []
    for line, row in table:
        refuse_too_many_rows(len(claims) + 1, table.name, MAX_CLAIMS)
        try:
            if len(row) > table.width:
                raise InputError(table.overflow(row))
            claims.append(_claim(table, line, row, defaults))
        except InputError as error:
            claims.append(Claim(line, "site", {}, {}, {}, error.message))
    return claims


def _claim(table: Table, line: int, row: list[Cell], defaults: Mapping[str, Any]) -> Claim:
    cells = {
        column.key: (column, row[column.position])
        for column in table.columns
        if column.key and not is_blank(row[column.position])
    }
    work = WORK.word(
        cells.pop("work")[1] if "work" in cells else defaults.get("work", "site"), "work"
    )
    notes = as_text(cells.pop("notes")[1]) if "notes" in cells else ""
    if cells.keys() & {"lat", "coord", "x"} or COMUNE_AS_LABEL.code in notes:
        cells.pop("comune", None)
    inputs = _stated_inputs(work, set(cells) | set(defaults), notes)
    options, printed = {}, {}
    for key, (column, cell) in cells.items():
        if key in RESULT_KEYS and key not in inputs:
            if figure := printed_figure(key, cell, line, table.judge(column), column.scale):
                printed[key] = figure
        else:
            option = key.removesuffix(INPUT_SUFFIX)
            options[option] = _option(table, column, option, cell)
    inherited = {key: value for key, value in defaults.items() if key != "work"}
    witnesses = Witnesses(options, inherited)
    if not options.keys() & _LOCATING:
        options |= {key: value for key, value in inherited.items() if key in _LOCATING}
    return Claim(line, work, options, printed, inherited, None, witnesses)


def _stated_inputs(work: str, present: set[str], notes: str) -> set[str]:
    """Which of the keys that name both an option and a result are options in this row."""
    inputs = {key for key in ("nsd", "anchor_length") if key + INPUT_SUFFIX not in present}
    if work == "diaphragm" and "curves" not in present:
        inputs |= {"alpha"} if "critical_acceleration" in present else {"alpha", "beta"}
    if "kh" in WORKS[work].options and not present & {*_LOCATING, "ag"}:
        inputs |= {"kh"}
    if not present & {"period", "seismic_shear"}:
        inputs |= {"khi"}
    # The notes of a batch's own output say where the user gave a value.
    codes = {"amax": "amax-from-study", "beta": "beta-given"}
    return inputs | {key for key, code in codes.items() if code in notes.split()}


def _option(table: Table, column: Column, key: str, cell: Cell) -> Any:
    kind = kind_of(key)
    if isinstance(kind, Number):
        return table.number(column, kind, cell)
    return beside(table.name, WORK_OPTIONS.get(key), as_text(cell).strip())
