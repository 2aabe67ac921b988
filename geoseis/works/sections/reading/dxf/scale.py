"""From a drawing's coordinates to the section's, and what must be asked before that is sure."""

import re
from typing import Any, NamedTuple

import numpy as np

from .....errors import InputError, quoted
from .....i18n import Message, listed
from .....ntc.base import Floats
from .....tabular.meaning import FileNote
from .entities import Entities
from .figures import rounded, written_scales
from .source import UNITS, Source

_STATED = {4: "mm", 5: "cm"}  # by $INSUNITS. Inches are only the default of many programs
_LONG, _SHORT = 1000.0, 5.0  # m: a section beyond these is more likely in other units
_ASIDE = 0.05  # of the length
_MISREAD = 0.1  # a scale is within this share of that which the figures give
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


def check_scale(
    line: Floats, scale: Scale, source: Source, shared: dict[str, Any], cad: Entities
) -> None:
    """`line` is the drawing's first, as it is drawn."""
    points = scale.of(line)
    across, up = (None, None) if shared.get("up") == "z" else written_scales(line, cad.figures)
    _check_figures(line, shared.get("units", across), up, source, shared)
    if "units" not in shared:
        written = across or (up and up * shared.get("exaggeration", 1))
        _check_units(points, written, source, cad)
    if "exaggeration" not in shared and (telling := _of_exaggeration(cad.scale_texts)):
        raise _which_exaggeration(telling, line, shared.get("units", across), source, cad)
    if "start_elevation" not in shared and points[:, 1].min() > _NORTHING:
        text = Message(
            "The line is at y = {y}, as on a map, and a plan is no section. If it is a section, "
            "give start_elevation, that of its left end.",
            y=round(points[:, 1].min()),
        )
        raise source.unclear(text, [source.choice(start_distance=0, start_elevation=0)])


def _check_units(points: Floats, written: float | None, source: Source, cad: Entities) -> None:
    """`written` is the metres in a unit, by the figures that are written along the line."""
    length, relief = np.ptp(points, axis=0).round(2)
    stated, scales = _STATED.get(cad.units_code), _scales(cad.scale_texts)
    likely = [written] if written and abs(written - 1) > _MISREAD else []
    if stated and length * UNITS[stated] >= _SHORT:
        likely.append(UNITS[stated])
    # Many programs say mm of any drawing, and none says cm unless it is told to.
    if stated == "cm" and scales and not written:
        likely.append(max(scales) / 100)
    if max(length, relief) > _LONG:
        likely.append(UNITS["mm" if length > 20 * _LONG else "m"])
    if likely:
        text = Message(
            "In metres, the line would be {length} m long and {relief} m high. Give the drawing's "
            "units: m, cm, mm, or the metres in one of them.",
            length=length,
            relief=relief,
        )
        units = dict.fromkeys(map(_unit, [*likely, *UNITS.values()]))
        raise source.unclear(text, [source.choice(units=unit) for unit in units])


def _check_figures(
    line: Floats, across: float | None, up: float | None, source: Source, shared: dict[str, Any]
) -> None:
    """`across` and `up` are the metres in a unit of x and of y, where they are known."""
    if not (across and up):
        return
    units, times = shared.get("units", 1.0), shared.get("exaggeration", 1.0)
    true_times = rounded(across / up)
    is_off = {"units": across / units, "exaggeration": true_times / times}
    if all(key in shared or abs(ratio - 1) < _MISREAD for key, ratio in is_off.items()):
        return
    length, relief = np.ptp(line[:, :2], axis=0)
    text = Message(
        "By the figures that are written along it, the line is {length} m long and {relief} m "
        "high, and not {drawn_length} and {drawn_relief} m. Give units, the metres in one unit of "
        "its distances, and exaggeration, how many times its heights are enlarged.",
        length=round(length * across, 1),
        relief=round(relief * across / true_times, 1),
        drawn_length=round(length * units, 1),
        drawn_relief=round(relief * units / times, 1),
    )
    pairs = ((across, true_times), (units, times))
    raise source.unclear(text, [_choice(source, *pair) for pair in pairs])


def _unit(metres: float) -> str:
    return next((name for name, size in UNITS.items() if size == metres), f"{metres:g}")


def _choice(source: Source, units: float, times: float) -> str:
    return source.choice(units=_unit(units), exaggeration=f"{times:g}")


def _scales(texts: list[str]) -> set[int]:
    return {
        int(found.replace(".", ""))
        for text in texts[:1000]
        if not re.search(r"pend|scarp|slope", text, re.IGNORECASE)
        for found in re.findall(r"\b1\s*:\s*([1-9]\d{0,2}\.000|[1-9]\d{0,4}[05])\b", text)
    }


def _of_exaggeration(texts: list[str]) -> str | None:
    are_several = len(_scales(texts)) > 1
    for text in texts:
        is_of_heights = are_several and (_OF_HEIGHTS.search(text) or len(_scales([text])) > 1)
        if is_of_heights or _EXAGGERATED.search(text):
            return text
    return None


def _which_exaggeration(
    telling: str, line: Floats, known: float | None, source: Source, cad: Entities
) -> InputError:
    scales = _scales(cad.scale_texts)
    factors = [max(scales) / min(scales)] if len(scales) > 1 else [2.0, 5.0, 10.0]
    pairs = [(known or 1.0, factor) for factor in factors]
    if len(scales) > 1 and not known:  # true elevations; mm on paper; cm on paper
        pairs += [(u, factors[0]) for u in (factors[0], max(scales) / 1000, max(scales) / 100)]
    pairs = list(dict.fromkeys([*pairs, (known or 1.0, 1.0)]))
    text = Message(
        "The drawing says {text}, so its heights may be exaggerated. Give exaggeration, how many "
        "times they are enlarged, or 1; and units, the metres in one unit of its distances. The "
        "line's length is {lengths}.",
        text=quoted(telling),
        lengths=listed(
            f"{np.ptp(line[:, 0]) * units:.0f} m (units={units:g})" for units in dict(pairs)
        ),
    )
    return source.unclear(text, [_choice(source, *pair) for pair in pairs])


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
