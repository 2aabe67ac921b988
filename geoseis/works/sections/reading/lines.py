"""The lines of a section's file: listed there, or in a file that it names."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ....errors import InputError, about, quoted
from ....i18n import Message, joined
from ....mechanics.slope.lines import Line, thinned
from ....ntc.base import Floats
from ....tabular.meaning import FileNote
from ....tabular.toml_file import refuse_unknown
from .dxf.drawing import Drawing
from .dxf.source import Source as DrawingSource
from .dxf.source import source_of
from .figures import figure, one_figure, required
from .line_columns import COORDINATE
from .line_table import Source, read_line
from .water import REACH, standing_water

MAX_POINTS, MAX_SIZE = 5000, 20_000.0
_TOLERANCES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5)  # m
LINE_KEYS = ("ground", "water", "top", "outline", "points")
_LEAST_DEPTH = 10.0  # m


def listed_points(given: object, key: str) -> Floats:
    points = given if isinstance(given, list) and len(given) <= MAX_POINTS else []
    if len(points) < 2 or not all(isinstance(point, list) and len(point) == 2 for point in points):
        raise InputError(
            Message(
                "{key} takes from 2 to {limit} points, as [[0, 25], [30, 25.5]], or the name of a "
                "table or a DXF. Numbers take a decimal point.",
                key=key,
                limit=MAX_POINTS,
            )
        )
    if {type(value) for point in points for value in point} <= {float, int}:
        with suppress(InputError, OverflowError):  # the slow way names the figure at fault
            return COORDINATE.parse(np.array(points, dtype=float), key).reshape(-1, 2)
    return np.array([[one_figure(COORDINATE, value, key) for value in point] for point in points])


def _thinned(line: Floats, key: str, notes: list[FileNote]) -> Floats:
    for tolerance in _TOLERANCES:
        if kept := thinned(Line(*line.T), tolerance, MAX_POINTS):
            text = Message(
                "{key} has {count} points, and is thinned to {kept}: none is further than "
                "{tolerance} cm from the line used.",
                key=key,
                count=len(line),
                kept=len(kept.x),
                tolerance=round(100 * tolerance),
            )
            notes.append(FileNote("line-thinned", text))
            return np.column_stack(kept)
    raise InputError(
        Message(
            "{key} is too rough to be held by {limit} points within {tolerance} m. Export the "
            "bare ground (DTM), without trees and buildings, or a shorter section.",
            key=key,
            limit=MAX_POINTS,
            tolerance=_TOLERANCES[-1],
        )
    )


def left_to_right(line: Floats, key: str) -> Floats:
    direction = 1 if line[-1, 0] >= line[0, 0] else -1
    turns = np.flatnonzero(direction * np.diff(line[:, 0]) < 0)
    if turns.size or line[-1, 0] == line[0, 0]:
        at = int(turns[0]) + 1 if turns.size else 1
        raise InputError(
            Message(
                "{key} turns back at its point {number}, ({x}; {y}): an overhang cannot be cut "
                "into slices. Put the points in order.",
                key=key,
                number=at + 1,
                x=line[at, 0],
                y=line[at, 1],
            )
        )
    return line[::direction]


def assumed_base(ground: Floats, others: list[Floats]) -> float:
    """As far under the ground as that is high, and under every other line."""
    under_ground = ground[:, 1].min() - max(np.ptp(ground[:, 1]), _LEAST_DEPTH)
    return float(np.floor(min([under_ground, *(line[:, 1].min() - 1 for line in others)])))


def lines_in(content: Mapping[str, Any]) -> Iterator[tuple[Any, str]]:
    """The table and the key of each line, from the ground on."""
    layers = content.get("layers")
    for table in (content, *(layers if isinstance(layers, list) else ()), content.get("surface")):
        if isinstance(table, Mapping):
            yield from ((table, key) for key in LINE_KEYS if key in table)


class Lines:
    """Reads the lines of a section: first the ground, against which the others are checked."""

    def __init__(self, content: Mapping[str, Any], path: str, has_base: bool = True) -> None:
        self._content, self._folder = content, Path(path).parent
        self._is_section = has_base
        self.drawings: dict[str, Drawing] = {}
        self.notes: list[FileNote] = []
        self.ground = self.read(content, "ground")
        self.base = figure(content, "base") if has_base else assumed_base(self.ground, [])
        _check_extent(self.ground, self.base)

    def points(self, table: Mapping[str, Any], key: str) -> Floats:
        """(points, 2), in the order in which they were drawn."""
        given = required(table, key)
        with about(key):
            if source := source_of(given):
                return self._drawn_points(source, key)
            is_table = isinstance(given, str | dict)
            return self._table_points(given, key) if is_table else listed_points(given, key)

    def _as_line(self, points: Floats, key: str) -> Floats:
        with about(key):
            line = left_to_right(points, key)
            return _thinned(line, key, self.notes) if len(line) > MAX_POINTS else line

    def read(self, table: Mapping[str, Any], key: str) -> Floats:
        """(points, 2) from left to right."""
        return self._as_line(self.points(table, key), key)

    def _drawn_points(self, source: DrawingSource, key: str) -> Floats:
        if self._is_section and source.roles():
            raise InputError(
                Message(
                    "In a section, {key} names one line. What the drawing's other layers stand for "
                    "is told only with section --template: leave those keys out.",
                    key=key,
                )
            )
        if source.file not in self.drawings:
            alike = [
                (name, other)
                for table, name in lines_in(self._content)
                if (other := source_of(table[name])) and self._is_same(other.file, source.file)
            ]
            path = str(self._folder / source.file)
            self.drawings[source.file] = Drawing(path, alike or [(key, source)])
        line = self.drawings[source.file].line(key, source, self.notes)
        if key != "ground" and not np.ptp(line[:, 0].clip(*self.ground[[0, -1], 0])):
            raise InputError(
                Message(
                    "{key} is drawn from {start} to {end} m, away from the ground. Choose the line "
                    "of this section, or give its units and start_distance.",
                    key=key,
                    start=round(line[:, 0].min(), 2),
                    end=round(line[:, 0].max(), 2),
                )
            )
        return COORDINATE.parse(line, Path(source.file).name).reshape(-1, 2)

    def _is_same(self, *names: str) -> bool:
        """In any case, as on Windows."""
        return len({os.path.abspath(self._folder / name).casefold() for name in names}) == 1

    def _table_points(self, given: str | dict[str, Any], key: str) -> Floats:
        keys = {"file": given} if isinstance(given, str) else given
        refuse_unknown(keys, Source._fields)
        source = Source(str(self._folder / str(required(keys, "file"))))
        told = {name: str(value) for name, value in keys.items() if name != "file"}
        ground = None if key == "ground" else self.ground
        line = read_line(source._replace(**told), self.notes, ground)
        return COORDINATE.parse(line, Path(source.file).name).reshape(-1, 2)

    def _buried(self, table: Mapping[str, Any], key: str, points: Floats) -> Floats:
        """Depths that are taken for elevations would lose the water or the layer, and raise FS."""
        line = self._as_line(points, key)
        if (highest := line[:, 1].max()) < self.base:
            text = Message(
                "{key} reaches only {highest} m, below base, and so has no effect.",
                key=key,
                highest=round(highest, 2),
            )
            hint = Message("If its figures are depths, give elevations; otherwise leave it out.")
            if not isinstance(table[key], list) and abs(highest) < self.base - highest:
                raise InputError(joined([text, hint]), keys=(key,))
            self.notes.append(FileNote("line-below-base", text, hint))
        return line

    def _note_if_short(self, line: Floats, text: Message) -> None:
        if line[0, 0] > self.ground[0, 0] + REACH or line[-1, 0] < self.ground[-1, 0] - REACH:
            self.notes.append(FileNote("line-continued", text))

    def top(self, table: Mapping[str, Any], points: Floats) -> Floats:
        top = self._buried(table, "top", points)
        text = Message(
            "The top{name} that is drawn from {start} to {end} m is shorter than the ground, and "
            "is continued level.",
            name=" " + quoted(str(table["name"])) if table.get("name") else "",
            start=round(top[0, 0], 2),
            end=round(top[-1, 0], 2),
        )
        self._note_if_short(top, text)
        return top

    def water(self, content: Mapping[str, Any], ground: Floats) -> Floats:
        """`ground` is as the outlines have raised it."""
        drawn = self._buried(content, "water", self.points(content, "water"))
        text = Message(
            "water is shorter than the ground. It is continued level, and along the ground where "
            "that is lower."
        )
        self._note_if_short(drawn, text)
        water, remarks = standing_water(drawn, ground)
        self.notes += remarks
        return water


def _check_extent(ground: Floats, base: float) -> None:
    x, y = ground[ground[:, 1].argmin()]
    if base > y or base == ground[:, 1].max():
        raise InputError(
            Message(
                "base {base} is not below the ground at ({x}; {y}). Lower it.", base=base, x=x, y=y
            ),
            keys=("base",),
        )
    if not 0.1 <= np.ptp(ground[:, 0]) <= MAX_SIZE or ground[:, 1].max() - base > MAX_SIZE:
        raise InputError(
            Message("A section is from 0.1 m to 20 km across, and as high. Give it in metres."),
            keys=("ground",),
        )
