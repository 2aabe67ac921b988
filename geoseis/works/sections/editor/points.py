"""The points of a line as a field holds them: a pasted table, or pairs in brackets."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from ....errors import InputError
from ....files import reading_only
from ....i18n import Message, _, local_decimals
from ....ntc.base import Floats
from ....tabular.meaning import FileNote
from ..reading.line_columns import COORDINATE
from ..reading.line_table import Source, read_line
from ..reading.lines import MAX_POINTS, Lines

_NUMBER = r"([-+−]?[\d.,]*\d(?:e[-+]?\d+)?)"
_PAIR = re.compile(rf"{_NUMBER}[\s;]+{_NUMBER}")
_IN_BRACKETS = re.compile(rf"\(\s*{_PAIR.pattern}\s*\)")


def table_name() -> str:
    return _("The table")


def figure_text(value: Any) -> str:
    """Exact, and never one that could be read as thousands."""
    if not isinstance(value, int | float):
        return str(value)
    text = repr(value).removesuffix(".0")
    return local_decimals(text + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text)))


def _as_they_are(pairs: list[re.Match[str] | None]) -> Floats:
    if not (all(pairs) and 2 <= len(pairs) <= MAX_POINTS):
        raise InputError(
            Message(
                "Give from 2 to {limit} points, one on each line, as (0; 25).", limit=MAX_POINTS
            )
        )
    return np.array([[COORDINATE.one(text, "") for text in p.groups()] for p in pairs if p])


def _lines_of(ground: Floats | str, lowest: float) -> Lines:
    given = ground if isinstance(ground, str) else ground.tolist()
    return Lines({"ground": given, "base": lowest - 1}, "")


def read_points(
    text: str, key: str, ground: Floats | None, base: float | None, notes: list[FileNote]
) -> Floats:
    """Of the line that a file calls `key`, by the rules of a table that a file names."""
    rows = [row.strip() for row in text.splitlines() if row.strip()]
    if rows[0].startswith("("):
        return _as_they_are(list(map(_IN_BRACKETS.fullmatch, rows)))
    pairs = list(map(_PAIR.fullmatch, rows))
    if key == "outline":  # a wall's is too tall for a table, which would take it to be in km
        with suppress(InputError):
            return _as_they_are(pairs)
    if all(pair or "\t" in row for pair, row in zip(pairs, rows, strict=True)):
        # A tab cannot be typed in a field, so a point added to pasted ones has a space.
        typed = (
            _PAIR.fullmatch(row.strip()) if "\t" not in row else None for row in text.splitlines()
        )
        pasted = zip(typed, text.splitlines(), strict=True)
        text = "\n".join("\t".join(pair.groups()) if pair else row for pair, row in pasted)
    name = table_name()
    with reading_only({name: text.encode(errors="replace")}):
        points = read_line(Source(name), notes, ground)
        if len(points) > MAX_POINTS:
            lines = _lines_of(name if ground is None else ground, _lowest(points, ground))
            points = lines.ground if ground is None else lines.read({key: name}, key)
            notes += [note for note in lines.notes if note.code == "line-thinned"]
        if key in ("top", "water") and ground is not None and base is not None:
            _refuse_depths(points, key, ground, base)
    return points.round(6)


def _lowest(points: Floats, ground: Floats | None) -> float:
    return float((points if ground is None else ground)[:, 1].min())


def _refuse_depths(points: Floats, key: str, ground: Floats, base: float) -> None:
    """The reader does so only for a table, and the section that it gets lists its points."""
    if points[:, 1].max() < base <= ground[:, 1].min():
        lines, table = Lines({"ground": ground.tolist(), "base": base}, ""), {key: table_name()}
        lines.water(table, lines.ground) if key == "water" else lines.top(table, points)


def points_text(
    points: list[list[Any]], key: str, ground: Floats | None, base: float | None
) -> str:
    """Two columns; or pairs in brackets, if a table of them would be read as anything else."""
    texts = [(figure_text(x), figure_text(y)) for x, y in points]
    columns = "\n".join(f"{x}\t{y}" for x, y in texts)
    with suppress(InputError):
        if read_points(columns, key, ground, base, []).tolist() == points:
            return columns
    return "\n".join(f"({x}; {y})" for x, y in texts)
