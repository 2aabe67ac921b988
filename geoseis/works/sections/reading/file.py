"""The file of a slope's section. Every format version stays readable."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ....errors import InputError, contradiction, located
from ....i18n import Message, joined
from ....mechanics.slope.lines import Line, thinned
from ....mechanics.slope.section import Layer, Load, Section
from ....ntc.base import GRAVITY, Floats
from ....tabular.meaning import FileNote
from ....tabular.toml_file import check_version, read_toml, refuse_unknown, sections, text_of
from ....tabular.values import Choice, Number
from .line_columns import COORDINATE
from .line_table import Source, read_line
from .tops import crossed_tops
from .water import REACH, standing_water

FORMAT_VERSION = 1
MAX_POINTS, MAX_LAYERS, MAX_LOADS, MAX_SIZE = 5000, 20, 50, 20_000.0

_TOLERANCES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5)  # m
_WEIGHT, _STRENGTH = Number(5, 35, "kN/m³"), Number(0, 50_000, "kPa")
_NUMBERS = {
    **dict.fromkeys(("base", "from", "to"), COORDINATE),
    **dict.fromkeys(("gamma", "gamma_sat"), _WEIGHT),
    **dict.fromkeys(("cohesion", "su", "q"), _STRENGTH),
    **dict.fromkeys(("depth", "water"), Number(0, 999, "m")),
    **dict.fromkeys(("ru", "psi2"), Number(0, 1)),
    "phi": Number(0, 60, "°"),
    "gamma_water": Number(9, 12, "kN/m³"),
}
_TOP_KEYS = (
    "format_version",
    "ground",
    "base",
    "water",
    "gamma_water",
    "layers",
    "loads",
    "crack",
    "surface",
)
_LAYER_KEYS = ("name", "top", "depth", "gamma", "gamma_sat", "phi", "cohesion", "su", "ru")
_KIND = Choice(("G1", "G2", "Q"))


def read_section(path: str) -> tuple[Section, list[FileNote]]:
    content = read_toml(path)
    with located(path):
        check_version(content.get("format_version"), FORMAT_VERSION)
        refuse_unknown(content, _TOP_KEYS)
        lines = _Lines(content, path)
        ground, base = lines.ground, lines.base
        water = lines.water(content) if "water" in content else None
        layers = []
        for number, table in enumerate(_at_most(content, "layers", MAX_LAYERS), 1):
            with located(f"[[layers]] {number}"):
                layers.append(_layer(table, number, lines))
        if not layers:
            raise InputError(Message("The section has no soil. Add a [[layers]] section."))
        loads = []
        for number, table in enumerate(_at_most(content, "loads", MAX_LOADS), 1):
            with located(f"[[loads]] {number}"):
                loads.append(_load(table, ground))
        section = Section(
            ground, base, layers, water, _number(content, "gamma_water", GRAVITY), loads
        )
        lines.notes += crossed_tops(section)
        with located("[crack]"):
            section = _with_crack(section, sections(content, "crack", many=False)[0])
        with located("[surface]"):
            section = _with_surface(section, sections(content, "surface", many=False)[0], lines)
        return section, lines.notes


def _at_most(content: dict[str, Any], key: str, limit: int) -> list[dict[str, Any]]:
    found = sections(content, key, many=True)
    if len(found) > limit:
        raise InputError(
            Message(
                "There are more than {limit} {key}. Simplify the section.", limit=limit, key=key
            )
        )
    return found


def _value(table: Mapping[str, Any], key: str) -> Any:
    if key not in table:
        raise InputError(Message("{key} is missing. Add it.", key=key))
    return table[key]


def _one(kind: Number, value: object, key: str) -> float:
    if not isinstance(value, str | int | float):
        raise InputError(Message("{key} takes a single number or text. Give one.", key=key))
    return float(kind.parse(value, key)[0])


def _number(table: Mapping[str, Any], key: str, default: float | None = None) -> float:
    return (
        default
        if default is not None and key not in table
        else _one(_NUMBERS[key], _value(table, key), key)
    )


def _listed_points(given: object, key: str) -> Floats:
    points = given if isinstance(given, list) and len(given) <= MAX_POINTS else []
    if len(points) < 2 or not all(isinstance(point, list) and len(point) == 2 for point in points):
        raise InputError(
            Message(
                "{key} takes from 2 to {limit} points, as [[0, 25], [30, 25.5]], or the name of a "
                "table. Numbers take a decimal point.",
                key=key,
                limit=MAX_POINTS,
            )
        )
    return np.array([[_one(COORDINATE, value, key) for value in point] for point in points])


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


def _left_to_right(line: Floats, key: str) -> Floats:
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


class _Lines:
    """Reads the lines of a section: first the ground, against which the others are checked."""

    def __init__(self, content: Mapping[str, Any], path: str) -> None:
        self._folder = Path(path).parent
        self.notes: list[FileNote] = []
        self.ground = self.read(content, "ground")
        self.base = _number(content, "base")
        _check_extent(self.ground, self.base)

    def read(self, table: Mapping[str, Any], key: str) -> Floats:
        """(points, 2) from left to right."""
        given = _value(table, key)
        is_table = isinstance(given, str | dict)
        points = self._table_points(given, key) if is_table else _listed_points(given, key)
        line = _left_to_right(points, key)
        return _thinned(line, key, self.notes) if len(line) > MAX_POINTS else line

    def _table_points(self, given: str | dict[str, Any], key: str) -> Floats:
        keys = {"file": given} if isinstance(given, str) else given
        refuse_unknown(keys, Source._fields)
        source = Source(str(self._folder / str(_value(keys, "file"))))
        told = {name: str(value) for name, value in keys.items() if name != "file"}
        ground = None if key == "ground" else self.ground
        line = read_line(source._replace(**told), self.notes, ground)
        return COORDINATE.parse(line, Path(source.file).name).reshape(-1, 2)

    def _buried(self, table: Mapping[str, Any], key: str) -> Floats:
        """Depths that are taken for elevations would lose the water or the layer, and raise FS."""
        line = self.read(table, key)
        if (highest := line[:, 1].max()) < self.base:
            text = Message(
                "{key} reaches only {highest} m, below base, and so has no effect.",
                key=key,
                highest=round(highest, 2),
            )
            hint = Message("If its figures are depths, give elevations; otherwise leave it out.")
            if not isinstance(table[key], list) and abs(highest) < self.base - highest:
                raise InputError(joined([text, hint]))
            self.notes.append(FileNote("line-below-base", text, hint))
        return line

    def _note_if_short(self, line: Floats, text: Message) -> None:
        if line[0, 0] > self.ground[0, 0] + REACH or line[-1, 0] < self.ground[-1, 0] - REACH:
            self.notes.append(FileNote("line-continued", text))

    def top(self, table: Mapping[str, Any]) -> Floats:
        top = self._buried(table, "top")
        text = Message("{key} is shorter than the ground, and is continued level.", key="top")
        self._note_if_short(top, text)
        return top

    def water(self, content: Mapping[str, Any]) -> Floats:
        drawn = self._buried(content, "water")
        text = Message(
            "water is shorter than the ground. It is continued level, and along the ground where "
            "that is lower."
        )
        self._note_if_short(drawn, text)
        water, remarks = standing_water(drawn, self.ground)
        self.notes += remarks
        return water


def _check_extent(ground: Floats, base: float) -> None:
    x, y = ground[ground[:, 1].argmin()]
    if base > y or base == ground[:, 1].max():
        raise InputError(
            Message(
                "base {base} is not below the ground at ({x}; {y}). Lower it.", base=base, x=x, y=y
            )
        )
    if not 0.1 <= np.ptp(ground[:, 0]) <= MAX_SIZE or ground[:, 1].max() - base > MAX_SIZE:
        raise InputError(
            Message("A section is from 0.1 m to 20 km across, and as high. Give it in metres.")
        )


def _layer(table: dict[str, Any], number: int, lines: _Lines) -> Layer:
    refuse_unknown(table, _LAYER_KEYS)
    for first, second in (("top", "depth"), ("su", "phi"), ("su", "cohesion"), ("su", "ru")):
        if first in table and second in table:
            raise contradiction(first, second)
    if bool(table.keys() & {"top", "depth"}) != (number > 1):
        raise InputError(
            Message(
                "The first layer starts at the ground. Give each of the others, and only those, a "
                "top or a depth."
            )
        )
    top = lines.top(table) if "top" in table else None
    top = lines.ground - [0, _number(table, "depth")] if "depth" in table else top
    cohesion, phi = (
        _number(table, "su" if "su" in table else "cohesion", 0),
        _number(table, "phi", 0),
    )
    if not (cohesion or phi):
        raise InputError(Message("The layer has no strength. Give phi and cohesion, or su."))
    gamma, ru = _number(table, "gamma"), _number(table, "ru") if "ru" in table else None
    return Layer(
        text_of(table, "name"),
        top,
        gamma,
        _number(table, "gamma_sat", gamma),
        cohesion,
        phi,
        "su" in table,
        ru,
    )


def _load(table: dict[str, Any], ground: Floats) -> Load:
    refuse_unknown(table, ("from", "to", "q", "kind", "psi2"))
    start, end, q = _number(table, "from"), _number(table, "to"), _value(table, "q")
    first, last = (
        _one(_STRENGTH, v, "q") for v in (q if isinstance(q, list) and len(q) == 2 else (q, q))
    )
    if not ground[0, 0] <= start < end <= ground[-1, 0]:
        raise InputError(
            Message(
                "A load from {start} to {end} must run left to right within the ground, which is "
                "from {low} to {high}.",
                start=start,
                end=end,
                low=ground[0, 0],
                high=ground[-1, 0],
            )
        )
    kind = _KIND.word(table.get("kind", "G1"), "kind")
    if "psi2" in table and kind != "Q":
        raise InputError(Message('psi2 is for a variable load. Add kind = "Q", or leave it out.'))
    return Load(start, end, (first, last), kind, _number(table, "psi2", 1))


def _with_crack(section: Section, table: dict[str, Any]) -> Section:
    refuse_unknown(table, ("depth", "water"))
    depth, water = _number(table, "depth", None if table else 0), _number(table, "water", 0)
    if water > depth:
        raise InputError(
            Message(
                "water {water} m is more than the crack's depth. Give its height in the crack.",
                water=water,
            )
        )
    return section._replace(crack_depth=depth, crack_water=water)


def _with_surface(section: Section, table: dict[str, Any], lines: _Lines) -> Section:
    refuse_unknown(table, ("circle", "points"))
    if len(table) > 1:
        raise contradiction("circle", "points")
    if "points" in table:
        return section._replace(points=lines.read(table, "points"))
    if "circle" not in table:
        return section
    circle = (
        [_one(COORDINATE, value, "circle") for value in table["circle"]]
        if isinstance(table["circle"], list)
        else []
    )
    if len(circle) != 3 or circle[2] <= 0:
        raise InputError(
            Message(
                "circle takes the centre's x and elevation, and a radius above 0. Give those three."
            )
        )
    return section._replace(circle=circle)
