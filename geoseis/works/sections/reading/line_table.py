"""A line of a section from a table, as a survey or a GIS exports it."""

from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....errors import InputError, placed, quoted
from ....files import MEGABYTE, read_bytes
from ....i18n import Message, listed
from ....ntc.base import Floats, Mask
from ....tabular.cells import Line, as_label, refuse_too_many_rows
from ....tabular.meaning import FileNote, Told
from ....tabular.names import words
from ....tabular.table import NoHeaderError, Table, parse_table
from .line_columns import FIELDS, SAME, LineColumns

MAX_ROWS, _MAX_PROFILES = 100_000, 4
MAX_BYTES = 50 * MEGABYTE
_WIDEST_GAP = 2.0  # m: one missing cell of a 1 m grid
_FAR_FROM_ZERO = 20.0  # m
_MOST_RELIEF = 10  # times the length


class Source(NamedTuple):
    """What a section says of a table: the columns by their titles, or by position from 1."""

    file: str
    distance: str | None = None
    elevation: str | None = None
    profile: str | None = None
    sheet: str | None = None


def read_line(source: Source, notes: list[FileNote], ground: Floats | None) -> Floats:
    """(points, 2), in the order of the rows. With no `ground`, this line is the ground."""
    table = _table(source)
    lines = _chosen_lines(table, source.profile)
    columns = LineColumns(table, lines)
    up = columns.elevation(source.elevation)
    distances = columns.distances(source.distance, up, sets_origin=ground is None)
    table.settle_units(spared=lambda column: column.position not in columns.read)
    _check_one_profile(table, lines, None if columns.is_measured else distances)
    points = np.column_stack([distances, columns.figures(up)])
    points[_stand_for_none(points, ground), 1] = np.nan
    line = _without_gaps(table, points, [number for number, _row in lines])
    length, relief = np.ptp(line, axis=0)
    if relief > _MOST_RELIEF * length > 0:
        raise InputError(
            Message(
                "{file} is {length} m long and {relief} m high: its distances are not metres. "
                "State their unit in a header, as distance (km), or export it in a metric system.",
                file=table.name,
                length=round(length, 5),
                relief=round(relief, 2),
            )
        )
    name = Path(source.file).name
    notes += [
        note._replace(text=placed(name, note.text))
        for note in table.notes
        if note.code not in ("near-column", "column-does-not-fit")
    ]
    return line


def water_column(file: str) -> str | None:
    """The title of the one column that names the water table, if there is such."""
    titles = [column.title for column in _table(Source(file)).columns]
    found = [title for title in titles if {"falda", "water", "piezometrica"} & set(words(title))]
    return found[0] if len(found) == 1 else None


def _table(source: Source) -> Table:
    content = read_bytes(source.file, MAX_BYTES)
    chosen = {key: title for key in ("distance", "elevation") if (title := getattr(source, key))}
    named = [f"{title}={key}" for key, title in chosen.items() if not title.isdecimal()]
    told = Told(source.sheet, named, offers=("sheet",))
    try:
        return parse_table(content, source.file, FIELDS, told)
    except NoHeaderError as error:
        if not error.first_rows:
            raise
        width = len(error.first_rows[0])
    order = {2: ("distance", "elevation"), 4: ("distance", "x", "y", "elevation")}.get(width)
    table = parse_table(content, source.file, FIELDS, told._replace(order=order or ("-",) * width))
    if order and len(chosen) < 2:
        text = Message(
            "There is no known header: the columns are read as {keys}.", keys=listed(order)
        )
        table.notes.append(FileNote("column-assumed", text))
    return table


def _labels(table: Table, lines: list[Line]) -> list[tuple[str, ...]]:
    """A GIS puts the profiles of all its layers, or of all its lines, in one table."""
    places = [column.position for column in table.columns if column.key == "profile"]
    return [tuple(filter(None, (as_label(row[at]) for at in places))) for _number, row in lines]


def _shown(labels: list[tuple[str, ...]]) -> str:
    return listed(" / ".join(map(quoted, names)) for names in list(dict.fromkeys(labels))[:20])


def _chosen_lines(table: Table, profile: str | None) -> list[Line]:
    lines = list(islice(table.whole_rows(), _MAX_PROFILES * MAX_ROWS + 1))
    refuse_too_many_rows(len(lines), table.name, _MAX_PROFILES * MAX_ROWS)
    if profile is not None:
        labels = _labels(table, lines)
        lines = [line for line, names in zip(lines, labels, strict=True) if profile in names]
        if not lines:
            raise InputError(
                Message(
                    "{file} has no profile {name}. Leave it out, or give one of: {names}.",
                    file=table.name,
                    name=quoted(profile),
                    names=_shown(labels) or "–",
                )
            )
    if len(lines) > MAX_ROWS + 1:  # both ends of that many steps
        _check_one_profile(table, lines, None)
        raise InputError(
            Message(
                "{file} has more than {limit} points. Export it with a wider step.",
                file=table.name,
                limit=MAX_ROWS,
            )
        )
    return lines


def _check_one_profile(table: Table, lines: list[Line], distances: Floats | None) -> None:
    """Labels may also name the stretches of one line, which then follow each other."""
    labels = _labels(table, lines)
    if not 1 < len(set(labels)) <= len(labels) / 2:
        return
    changes = sum(first != second for first, second in pairwise(labels))
    if distances is not None and changes < len(labels) / 2:
        steps = np.diff(distances)
        if not ((steps > 0).any() and (steps < 0).any()):
            text = Message("The rows of {names} are joined into one line.", names=_shown(labels))
            table.notes.append(FileNote("column-assumed", text))
            return
    raise InputError(
        Message(
            "{file} holds several profiles: {names}. Say which in the section: "
            '{{file = "{bare}", profile = "…"}}.',
            file=table.name,
            names=_shown(labels),
            bare=Path(str(table.name)).name,
        )
    )


def _stand_for_none(points: Floats, ground: Floats | None) -> Mask:
    """The elevations of 0 that were written for a missing reading."""
    x, y = points.T
    is_zero, others = y == 0, np.flatnonzero(np.nan_to_num(y))
    if ground is not None:
        is_far = ground[:, 1].min() > max(np.ptp(ground[:, 1]), _FAR_FROM_ZERO)
        return np.asarray(is_zero & is_far & bool(others.size))
    # The sea may lie under a cliff, but no ground has a sheer pit down to it.
    is_pit = np.zeros(len(y), dtype=bool)
    for left, right in pairwise(others if is_zero.any() else ()):
        if right > left + 1:
            runs = np.abs([x[left + 1] - x[left], x[right] - x[right - 1]])
            is_sheer = (runs > 0) & (y[[left, right]] > np.maximum(5 * runs, _FAR_FROM_ZERO))
            is_pit[left + 1 : right] = is_sheer.all()
    return is_pit


def _without_gaps(table: Table, points: Floats, numbers: list[int]) -> Floats:
    """Rows with no data are dropped at the ends, and bridged only where little is missing."""
    kept = np.flatnonzero(~np.isnan(points).any(axis=1))
    if len(kept) < 2:
        raise InputError(
            Message("{file} has fewer than two points with data. Check it.", file=table.name)
        )
    line, is_gap = points[kept], np.diff(kept) > 1
    for at in np.flatnonzero(is_gap & (np.abs(np.diff(line[:, 0])) > _WIDEST_GAP + SAME))[:1]:
        raise InputError(
            Message(
                "{place}: there is no data between {start} and {end} m. Fill it in, or remove "
                "those rows to join the two points with a straight line.",
                place=table.place(numbers[kept[at] + 1]),
                start=round(line[at, 0], 2),
                end=round(line[at + 1, 0], 2),
            )
        )
    if len(kept) < len(points):
        text = Message(
            "Rows with no data are left out: {count}. The line runs from {start} to {end} m.",
            count=len(points) - len(kept),
            start=round(line[0, 0], 2),
            end=round(line[-1, 0], 2),
        )
        table.notes.append(FileNote("no-data", text))
    return np.asarray(line)
