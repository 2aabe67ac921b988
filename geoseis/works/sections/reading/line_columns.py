"""Which columns of a table are a line's distances and elevations, and their figures."""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from ....errors import InputError, located, quoted
from ....i18n import Message, listed
from ....ntc.base import Floats
from ....tabular.cells import Cell, Line, as_text
from ....tabular.meaning import Column, Field, FileNote
from ....tabular.names import words
from ....tabular.numbers import is_number
from ....tabular.table import Table
from ....tabular.values import Number
from .line_plan import projected

COORDINATE = Number(-1e7, 1e7, "m")
SAME = 0.011  # m: two columns may be rounded differently
_NO_DATA = re.compile(r"|none|null|[+-]?nan|no.?data|#?n[./]?[ad]\.?|[-–—]+|<null>", re.IGNORECASE)
_NO_DATA_VALUES = (-999, -9999, 9999, -99999, 99999, -32768, -32767, 32767, 65535)
_NO_DATA_BEYOND = 1e30  # the least or the greatest float


def _is_figure(cell: Cell) -> bool:
    text = as_text(cell).strip()
    return is_number(text) or COORDINATE.fits(cell) or bool(_NO_DATA.fullmatch(text))


def _lengths(names: tuple[str, ...], loose: tuple[str, ...], near: str) -> Field:
    return Field(names, loose, near, _is_figure, unit="m", many=True)


_PARTIAL = r"\b(?:parz|partial)"
_DEPTH = re.compile(r"\b(?:prof|profondita|depth|soggiacenza|bgl|dal? (?:p ?c|piano))\b")
_NOT_ALONG = r"^(?!.*(?:parz|partial|3 ?d|surf|inclin|slope|reale|sec dist)).*"
FIELDS = {
    "distance": _lengths(
        ("distanza", "dist", "progressiva", "progr", "ascissa", "station", "chainage", "cds2d"),
        ("prog", "km"),
        _NOT_ALONG + r"\b(?:dist|progr)\w*\b",
    ),
    "elevation": _lengths(
        ("quota", "z", "elevazione", "altitudine", "ordinata"),
        ("h", "q", "height", "altezza", "dtm", "dem"),
        r"^(?!.*\b(?:sec|diff\w*|delta)\b).*\b(?:(?:elev|quot|altit)\w*|z|sample \d|rvalue \d)\b",
    ),
    "partial": _lengths((), (), r"^(?!.*(?:3 ?d|inclin|quot|disliv)).*" + _PARTIAL),
    "x": _lengths((), ("x", "est", "east", "easting"), r"\b(?:x|xcoord)\b"),
    "y": _lengths((), ("y", "nord", "north", "northing"), r"\b(?:y|ycoord)\b"),
    "profile": Field(
        ("layer", "prof_label", "prof_id", "line_id", "profilo", "sezione"), many=True
    ),
}


class LineColumns:
    """Chooses the two columns among those that could be them."""

    def __init__(self, table: Table, lines: list[Line]) -> None:
        self._table, self.lines = table, lines
        self._figures: dict[int, Floats] = {}
        self.read: set[int] = set()
        self.is_measured = False

    def figures(self, column: Column) -> Floats:
        """NaN where there is no data."""
        if column.position not in self._figures:
            values = np.empty(len(self.lines))
            try:
                for at, (_number, row) in enumerate(self.lines):
                    values[at] = self._figure(column, row[column.position])
            except InputError:
                with located(self._table.place(self.lines[at][0])):
                    raise
            self._figures[column.position] = values
        return self._figures[column.position]

    def _figure(self, column: Column, cell: Cell) -> float:
        if isinstance(cell, str) and _NO_DATA.fullmatch(cell.strip()):
            return np.nan
        value = self._table.number(column, COORDINATE, cell)
        is_marker = column.key == "elevation" and round(value / column.scale, 6) in _NO_DATA_VALUES
        return np.nan if is_marker or abs(value) > _NO_DATA_BEYOND else value

    def _with_key(self, key: str) -> list[Column]:
        return [column for column in self._table.columns if column.key == key]

    def _candidates(self, key: str, told: str | None) -> list[Column]:
        if told and told.isdecimal():
            placed = [c for c in self._table.columns if str(c.position + 1) == told]
            return [self._table.assign(column, key) for column in placed]
        found = sorted(self._with_key(key), key=lambda column: column.rank)
        return found[:1] if told else found

    def elevation(self, told: str | None) -> Column:
        found, columns = self._candidates("elevation", told), self._table.columns
        if not (found or told):
            # qProf names a DEM's column after the DEM; a drawing has x and y alone.
            found = [c for c, after in pairwise(columns) if "cds3d" in after.title]
            found = found or self._drawn_heights()
            found = [self._table.assign(column, "elevation") for column in found]
        elif not told and (drawn := self._drawn_elevation(found)):
            found = [self._table.assign(drawn, "elevation")]
            text = Message("z is always 0: this is a drawing, and y is read as the elevation.")
            self._table.notes.append(FileNote("column-assumed", text))
        column = self._one_of(found, "elevation")
        if _DEPTH.search(" ".join(words(f"{column.title} {column.unit}"))):
            raise InputError(
                Message(
                    "{file}: the column {title} holds depths. Add one of elevations: that of the "
                    "ground at each point, less the depth.",
                    file=self._table.name,
                    title=quoted(column.label),
                )
            )
        return column

    def _drawn_elevation(self, found: list[Column]) -> Column | None:
        """CAD lists a z for the points of a plane drawing too."""
        heights = [column for column in self._drawn_heights() if np.ptp(self.figures(column))]
        is_plane = not any(self.figures(column).any() for column in found)
        return heights[0] if heights and is_plane else None

    def _drawn_heights(self) -> list[Column]:
        """The columns y that are not northings."""
        if self._with_key("distance") and self._with_key("x"):
            return []
        return [column for column in self._with_key("y") if not (self.figures(column) > 1e5).any()]

    def distances(self, told: str | None, up: Column, sets_origin: bool) -> Floats:
        """Only a line that `sets_origin` can have them measured along map coordinates."""
        found, east, north = self._candidates("distance", told), *map(self._with_key, "xy")
        if not told:
            found = [c for c in found if not any(self._are_steps(c, other) for other in found)]
        if not (found or told) and not any(np.ptp(self.figures(column)) for column in north):
            found = east
        along = self._along(east[0], north[0], up) if east and north and not told else None
        if not found and along is not None and sets_origin:
            return self._measured(east[0], north[0])
        if not (found or told):
            found = [self._table.assign(column, "distance") for column in self._with_key("partial")]
        column = self._one_of(found, "distance")
        distances = self.figures(column)
        if re.search(_PARTIAL, " ".join(words(column.title))):
            return self._summed(column)
        # With no header, a point's number could stand where its distance is expected.
        is_guessed = self._table.is_untitled and east and not told
        if is_guessed and not (along is not None and _agree(distances, along)):
            raise self._unknown("distance")
        return distances

    def _measured(self, east: Column, north: Column) -> Floats:
        self.read |= {east.position, north.position}
        self.is_measured = True
        if not (found := projected(np.column_stack([self.figures(east), self.figures(north)]))):
            raise InputError(
                Message(
                    "{file}: the points do not follow one line in plan. Keep those of the section, "
                    "in order, or add a column distance.",
                    file=self._table.name,
                )
            )
        text = Message(
            "The distances are measured along x and y, from the first point. The points are up to "
            "{aside} m off that line.",
            aside=round(found[1], 2),
        )
        self._table.notes.append(FileNote("column-assumed", text))
        return found[0]

    def _summed(self, column: Column) -> Floats:
        first, steps = self.figures(column)[0], self.figures(column)[1:]
        if np.nan_to_num(first) or np.isnan(steps).any():
            raise InputError(
                Message(
                    "{file}: the column {title} holds partial distances, which must start at 0 "
                    "and have no gap. Add a column of progressive ones.",
                    file=self._table.name,
                    title=quoted(column.label),
                )
            )
        text = Message("The distances are the sums of {title}.", title=quoted(column.label))
        self._table.notes.append(FileNote("column-assumed", text))
        return np.append(0, steps.cumsum())

    def _are_steps(self, column: Column, total: Column) -> bool:
        steps, changes = self.figures(column), np.diff(self.figures(total))
        is_sum = _are_same(steps[1:], changes, 2) or _are_same(steps[:-1], changes, 2)
        return is_sum and not _are_same(steps, self.figures(total))

    def _along(self, east: Column, north: Column, up: Column) -> Floats | None:
        """None for degrees, and for a drawing whose y is the elevation and whose z is flat."""
        x, y, z = map(self.figures, (east, north, up))
        are_degrees = np.all((x > 5) & (x < 20) & (y > 35) & (y < 48))
        if are_degrees or len(set(z[~np.isnan(z)])) < 2 or np.isnan(x + y).any():
            return None
        return np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())

    def _one_of(self, found: list[Column], key: str) -> Column:
        if not found:
            raise self._unknown(key)
        best, *others = [c for c in found if not np.isnan(self.figures(c)).all()] or found
        rivals = [c for c in others if not _are_same(self.figures(c), self.figures(best))]
        if rivals:
            titles = {"first": quoted(best.label), "second": quoted(rivals[0].label), "key": key}
            if rivals[0].rank == best.rank:
                raise InputError(
                    Message(
                        "{file}: the columns {first} and {second} could both be the {key}. {how}",
                        file=self._table.name,
                        how=_choose(self._table, key),
                        **titles,
                    )
                )
            text = Message("The {key} is read from {first}, not from {second}.", **titles)
            self._table.notes.append(FileNote("column-assumed", text, _choose(self._table, key)))
        self.read.add(best.position)
        return best

    def _unknown(self, key: str) -> InputError:
        return InputError(
            Message(
                "{file} needs the columns distance (along the section, from its start) and "
                "elevation, and none is known to be the {key}. {how}",
                file=self._table.name,
                key=key,
                how=_choose(self._table, key),
            )
        )


def _are_same(first: Floats, second: Floats, roundings: int = 1) -> bool:
    apart = np.abs(first - second)
    return not (apart > roundings * SAME).any() and not np.isnan(apart).all()


def _agree(distances: Floats, along: Floats) -> bool:
    return bool(np.allclose(distances - distances[0], along, rtol=0.01, atol=0.05))


def _choose(table: Table, key: str) -> Message:
    return Message(
        'Say which in the section, by title or number: {{file = "{file}", {key} = "…"}}. The '
        "columns are: {titles}.",
        file=Path(str(table.name)).name,
        key=key,
        titles=listed(f"{c.position + 1} {quoted(c.label)}" for c in table.columns[:40]),
    )
