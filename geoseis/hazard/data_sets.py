"""Copies of the national grid and of the list of seismic zones, validated before any use."""

import re
from pathlib import Path

import numpy as np

from ..errors import InputError, located, quoted
from ..files import MEGABYTE, read_bytes
from ..i18n import Message
from ..ntc.base import Floats, Mask
from ..ntc.return_period import TABULATED_PERIODS
from ..tabular.cells import Line, as_label, as_text
from ..tabular.meaning import Column, Field, Told
from ..tabular.names import plain
from ..tabular.table import NoHeaderError, Table, parse_table
from ..tabular.values import Number
from . import catalogue
from .coordinates import in_italy
from .grid import Grid, Origin
from .kinds import DataSet, Zones, origin_of

_MAX_BYTES = 50 * MEGABYTE
_PARAMETERS = ("ag", "F0", "Tc")
_VALUE_KEYS = [f"T{period}{name}" for period in TABULATED_PERIODS for name in _PARAMETERS]
_FIELDS = {
    "ID": Field(),
    "LON": Field(("longitudine", "longitude", "long")),
    "LAT": Field(("latitudine", "latitude")),
    **{
        key: Field(
            tuple(name for form in (key, key[1:]) for name in (form, form.replace("F0", "Fo")))
        )
        for key in _VALUE_KEYS
    },
    "OBJECTID": Field(),
    "COD_ISTAT_COMUNE": Field(("istat", "codice istat", "cod istat", "codice istat comune")),
    "ZONA_SISMICA": Field(("zona", "zone", "classificazione")),
    "curve": Field(("curva",)),
    **catalogue.FIELDS,
}
_DECREE_ORDER = ("ID", "LON", "LAT", *_VALUE_KEYS)
_ANY_NUMBER = Number(-999, 999)
_MAX_ID = 100_000
_MAX_MISFIT = 0.25  # cells
# At 475 years the national grid runs from 0.036 to 0.278 g, so the two units cannot overlap.
_AG_475_RANGES = {"g": (0.03, 0.30), "g/10": (0.35, 3.0)}
_F0_RANGE, _TC_RANGE, _MAX_AG = (2.0, 3.5), (0.05, 0.7), 0.7
_ZONE = re.compile(r"[1-4][ABS]?(-[1-4][ABS]?)*")


def table_in(path: Path, told: Told, **more: Field) -> tuple[Table, Origin]:
    """Of a data set here, or of another that has `more` fields."""
    content = read_bytes(path, _MAX_BYTES)
    try:
        table = parse_table(content, path, {**_FIELDS, **more}, told)
    except NoHeaderError as error:
        # Every value is checked against its range, so a grid in another order is refused.
        extra = len(error.first_rows[0]) - len(_DECREE_ORDER) if error.first_rows else -1
        if extra not in (0, 1):
            raise
        table = parse_table(
            content, path, _FIELDS, told._replace(order=("-",) * extra + _DECREE_ORDER)
        )
    return table, origin_of(path, content)


def data_set_from(table: Table, origin: Origin) -> DataSet:
    """Each is told from the others by its columns."""
    if table.column("MDPint"):
        return catalogue.felt_from(table, origin)
    if table.column("EqID"):
        return catalogue.catalogue_from(table, origin)
    istat, zone = table.column("COD_ISTAT_COMUNE"), table.column("ZONA_SISMICA")
    if istat and zone:
        return Zones(_zones(table, istat, zone), origin)
    return _grid(table, origin)


def read_grid(path: Path) -> Grid:
    table, origin = table_in(path, Told(offers=()))  # --sheet is not about the file of --grid
    data = None if table.column("curve") else data_set_from(table, origin)
    if not isinstance(data, Grid):
        raise InputError(
            Message(
                '{file} holds other data, not the grid. Install it with "geoseis data import".',
                file=path,
            )
        )
    return data


def _zones(table: Table, istat: Column, zone: Column) -> dict[str, str]:
    zones: dict[str, str] = {}
    for line, row in table.whole_rows():
        code = as_label(row[istat.position])
        value = "".join(as_label(row[zone.position]).upper().split())
        is_valid = re.fullmatch(r"[0-9]{4,6}", code) and _ZONE.fullmatch(value)
        if not is_valid or zones.setdefault(code.zfill(6), value) != value:
            raise InputError(
                Message(
                    "{place}: {code} and {zone} are not a new ISTAT code and a zone such as 2, "
                    "3S or 2A-2B. Use an unedited copy of the list.",
                    place=table.place(line),
                    code=quoted(code),
                    zone=quoted(value),
                )
            )
    if not zones:
        raise _no_rows(table)
    return zones


def _no_rows(table: Table) -> InputError:
    return InputError(
        Message("{file} has too few rows below its header. Use a whole copy.", file=table.name)
    )


def _grid_columns(table: Table, lines: list[Line]) -> list[int]:
    """Where ID, LAT, LON and the 27 values stand: by name, or in the decree's order."""
    named = [table.column(key) for key in ("ID", "LAT", "LON", *_VALUE_KEYS)]
    unnamed = [column for column in table.columns if column.key is None]
    if not any(named[3:]) and len(unnamed) >= len(_VALUE_KEYS):
        named[3:], unnamed = unnamed[-len(_VALUE_KEYS) :], unnamed[: -len(_VALUE_KEYS)]
    named[0] = named[0] or next(reversed(unnamed), table.column("OBJECTID"))
    positions = [column.position for column in named if column]
    if len(positions) != len(named):
        raise InputError(
            Message(
                "{file} is neither the grid (ID, LON, LAT, then ag, F0 and Tc* for nine return "
                "periods), the list of zones (COD_ISTAT_COMUNE, ZONA_SISMICA), curves (curve, x, "
                "value), CPTI15 nor DBMI15. Check the file.",
                file=table.name,
            )
        )
    while lines and plain(as_text(lines[0][1][positions[3]])).startswith(("ag", "g", "t")):
        del lines[0]  # a second header row
    return positions


def _numbers(table: Table, lines: list[Line], positions: list[int]) -> Floats:
    cells = [[row[position] for position in positions] for _line, row in lines]
    try:
        return np.array(cells, dtype=float)
    except ValueError:
        pass
    numbers = np.empty((len(cells), len(positions)))
    names = ("ID", "LAT", "LON", *_VALUE_KEYS)
    for at, (line, _row) in enumerate(lines):
        with located(table.place(line)):
            numbers[at] = list(map(_ANY_NUMBER.from_cell, cells[at], names))
    return numbers


def _grid(table: Table, origin: Origin) -> Grid:
    lines = list(table.whole_rows())
    positions = _grid_columns(table, lines)
    if len(lines) < 3:
        raise _no_rows(table)
    numbers = _numbers(table, lines, positions)
    order = np.argsort(numbers[:, 0], kind="stable")
    ids, lat, lon = numbers[order, :3].T.copy()
    values = numbers[order, 3:].reshape(len(ids), len(TABULATED_PERIODS), len(_PARAMETERS))

    def require(holds: Mask, fault: Message) -> None:
        bad = np.flatnonzero(~holds.reshape(len(ids), -1).all(axis=1))
        if bad.size:
            raise InputError(
                Message(
                    "{place}: {fault}. Use an unedited copy of the grid.",
                    place=table.place(lines[order[bad[0]]][0]),
                    fault=fault,
                )
            )

    require(np.isfinite(numbers[order]), Message("a value is not a finite number"))
    is_new = np.diff(ids, prepend=0) > 0
    require(is_new & (ids < _MAX_ID) & (ids % 1 == 0), Message("the ID is invalid or repeated"))
    require(in_italy(lat, lon), Message("the node is outside Italy, or LAT and LON are swapped"))
    ag, f0, tc_star = values.transpose(2, 0, 1)
    ag_475 = ag[:, TABULATED_PERIODS.index(475)]
    unit = "g" if np.median(ag_475) <= _AG_475_RANGES["g"][1] else "g/10"
    require(
        _within(ag_475, _AG_475_RANGES[unit]),
        Message("ag at 475 years does not fit one unit, g or tenths of g, with the other rows"),
    )
    if unit == "g/10":
        ag[:] = np.round(ag / 10, 10)
    require(
        (ag > 0) & (ag <= _MAX_AG) & (np.diff(ag, prepend=0) >= 0),
        Message("ag is out of range or does not grow with the return period"),
    )
    require(
        _within(f0, _F0_RANGE) & _within(tc_star, _TC_RANGE),
        Message("F0 or Tc* is out of range, or the columns are out of order"),
    )
    grid = Grid(ids.astype(np.int32), lat, lon, values, origin._replace(ag_unit=unit))
    misfit = grid.lattice.misfit
    require(
        (misfit < _MAX_MISFIT) | (misfit < misfit.max()),
        Message("the node is not where its ID puts it"),
    )
    return grid


def _within(values: Floats, bounds: tuple[float, float]) -> Mask:
    return np.asarray((values >= bounds[0]) & (values <= bounds[1]))
