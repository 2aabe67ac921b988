"""From a drawing's coordinates to the section's, and what must be asked before that is sure."""

import re
from typing import Any, NamedTuple

import numpy as np

from .....errors import InputError, quoted
from .....i18n import Message
from .....ntc.base import Floats
from .....tabular.meaning import FileNote
from .entities import Entities
from .source import UNITS, Source

_STATED = {4: "mm", 5: "cm"}  # by $INSUNITS. Inches are only the default of many programs
_LONG, _SHORT = 1000.0, 5.0  # m: a section beyond these is more likely in other units
_ASIDE = 0.05  # of the length
_NORTHING = 1e6  # m: those of Italy are above it
_EXAGGERATED = re.compile(r"esager|exagger", re.IGNORECASE)
_OF_HEIGHTS = re.compile(r"altezz|vertic|quote|ordinat|height|\b[yhv]\b", re.IGNORECASE)


class Scale(NamedTuple):
    matrix: Floats  # (3, 2)
    shift: Floats
    across: Floats | None  # with z up: normal to the section's plane, and the least and most of it

    def of(self, points: Floats) -> Floats:
        return np.asarray((points @ self.matrix + self.shift).round(6) + 0.0)

    def is_in_plane(self, points: Floats) -> bool:
        if self.across is None:
            return True
        aside = points[:, :2] @ self.across[0]
        return bool(self.across[1, 0] <= aside.min() and aside.max() <= self.across[1, 1])


def scale_of(line: Floats, shared: dict[str, Any]) -> Scale:
    """`line` is (points, 3): the one whose left end the `start` keys place."""
    matrix, across = np.eye(3, 2), None
    if shared.get("up") == "z":
        span = line[np.hypot(*(line - line[0])[:, :2].T).argmax(), :2] - line[0, :2]
        length = float(np.hypot(*span)) or 1.0
        east, north = span / length * (1 if tuple(span) > (0, 0) else -1)
        matrix = np.array([[east, 0], [north, 0], [0, 1]])
        middle = line[0, :2] @ [north, -east]
        across = np.array([[north, -east], middle + _ASIDE * length * np.array([-1, 1])])
    matrix *= shared.get("units", 1.0) / np.array([1, shared.get("exaggeration", 1.0)])
    points = line @ matrix
    left = min(points[[0, -1]] if (line[0] != line[-1]).any() else points, key=lambda p: p[0])
    is_oblique = across is not None and across[0, 0] != 0  # its distances then have no origin
    distance = shared.get("start_distance", 0 if is_oblique else left[0])
    return Scale(matrix, [distance, shared.get("start_elevation", left[1])] - left, across)


def check_axes(line: Floats, source: Source, shared: dict[str, Any]) -> None:
    if "up" not in shared and np.ptp(line[:, 2]) > 1e-3 * np.ptp(line[:, :2], axis=0).max():
        text = Message(
            "The line has a z, from {low} to {high}. If it is drawn in plan, with z as its "
            "elevation, give up=z; if y is the elevation, up=y.",
            low=round(line[:, 2].min(), 2),
            high=round(line[:, 2].max(), 2),
        )
        raise source.unclear(text, [source.choice(up=axis) for axis in "zy"])


def check_scale(points: Floats, source: Source, shared: dict[str, Any], cad: Entities) -> None:
    """`points` are the drawing's first line, as it would be taken."""
    length, relief = np.ptp(points, axis=0).round(2)
    stated = _STATED.get(cad.units_code)
    could_be_stated = stated and length * UNITS[stated] >= _SHORT
    if "units" not in shared and (max(length, relief) > _LONG or could_be_stated):
        text = Message(
            "In metres, the line would be {length} m long and {relief} m high. Give the drawing's "
            "units: m, cm, mm, or the metres in one of them.",
            length=length,
            relief=relief,
        )
        likely = stated if could_be_stated else "mm" if length > 20 * _LONG else "m"
        units = sorted(UNITS, key=lambda unit: unit != likely)
        raise source.unclear(text, [source.choice(units=unit) for unit in units])
    if "exaggeration" not in shared and (found := _exaggeration(cad.scale_texts)):
        text = Message(
            "The drawing says {text}, so its heights may be exaggerated. Give exaggeration: how "
            "many times they are enlarged, or 1.",
            text=quoted(found[0]),
        )
        raise source.unclear(text, [source.choice(exaggeration=f"{n:g}") for n in found[1]])
    if "start_elevation" not in shared and points[:, 1].min() > _NORTHING:
        text = Message(
            "The line is at y = {y}, as on a map, and a plan is no section. If it is a section, "
            "give start_elevation, that of its left end.",
            y=round(points[:, 1].min()),
        )
        raise source.unclear(text, [source.choice(start_distance=0, start_elevation=0)])


def _exaggeration(texts: list[str]) -> tuple[str, list[float]] | None:
    """A text that tells of it, and the factors that the drawing's texts allow."""
    scales = {
        int(found.replace(".", ""))
        for text in texts[:1000]
        if not re.search(r"pend|scarp|slope", text, re.IGNORECASE)
        for found in re.findall(r"\b1\s*:\s*([1-9]\d{0,2}\.000|[1-9]\d{0,4}[05])\b", text)
    }
    for text in texts:
        if _EXAGGERATED.search(text) or (len(scales) > 1 and _OF_HEIGHTS.search(text)):
            factors = [max(scales) / min(scales)] if len(scales) > 1 else [2.0, 5.0, 10.0]
            return text, [*factors, 1.0]
    return None


def out_of_plane() -> InputError:
    return InputError(
        Message(
            "The line does not follow the section's straight line in plan. Draw it as a section, "
            "or export its points as a table."
        )
    )


def echo(place: Message, points: Floats, is_first: bool) -> FileNote:
    (length, relief), (start, low) = np.ptp(points, axis=0), points.min(axis=0)
    figures = {"length": length, "relief": relief, "start": start, "end": start + length}
    figures |= {"low": low, "high": low + relief}
    text = Message(
        "{place} is read as {length} m long and {relief} m high: distances from {start} to {end} "
        "m, elevations from {low} to {high} m.",
        place=place,
        **{name: round(float(value), 2) for name, value in figures.items()},
    )
    hint = Message(
        "Check these: a drawing is taken in metres and to true scale, unless units and "
        "exaggeration are given."
    )
    return FileNote("drawing-read", text, hint if is_first else None)
