"""The water of a section as it can stand: level in a pond, and elsewhere not above the ground."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....i18n import Message
from ....mechanics.slope.lines import crossings
from ....ntc.base import Floats
from ....tabular.meaning import FileNote

ROUNDING = 0.025  # m: lines this near in elevation were meant to coincide
REACH = 0.01  # m: and so were points this near in distance
_LEVEL = 0.015  # m
_LEVEL_SHARE = 0.1  # of a pond's width: a sloping line of many points has level steps too
_BESIDE = 1e-3  # m


class _Pond(NamedTuple):
    start: float
    end: float
    level: float


def standing_water(drawn: Floats, ground: Floats) -> tuple[Floats, list[FileNote]]:
    """Both lines are (points, 2), from left to right."""
    line = _without_steps(drawn)
    first, last = line[0, 0] - REACH, line[-1, 0] + REACH
    around_ends = line[[0, -1], :1] + [-2 * REACH, 2 * REACH]
    x, floor = _with_points(ground[:, 0], ground[:, 1], np.append(line[:, 0], around_ends))
    x, floor = _with_points(x, floor, crossings(x, np.interp(x, *line.T) - floor))
    ponds = [
        _Pond(max(start, first), min(end, last), level)
        for start, end, level in _ponds(line, x, floor)
    ]
    shores = np.array([pond[:2] for pond in ponds]).reshape(-1, 2)
    x, floor = _with_points(x, floor, np.append(shores, shores + np.array([-_BESIDE, _BESIDE])))
    given = np.interp(x, *line.T)
    water = np.minimum(given, floor)
    for start, end, level in ponds:
        water[(x >= start) & (x <= end)] = level
    if np.abs(water - given).max() < 1e-9:
        return drawn, []
    excess = np.min([_drawn_at(x + shift, line) for shift in (-REACH, 0, REACH)], axis=0) - water
    notes = [_lowered(np.clip(x, *drawn[[0, -1], 0]), excess)] if excess.max() > ROUNDING else []
    return np.column_stack([x, water]), notes


def _drawn_at(x: Floats, line: Floats) -> Floats:
    return np.asarray(np.interp(x, line[:, 0], line[:, 1], left=-np.inf, right=-np.inf))


def _without_steps(line: Floats) -> Floats:
    """A step leans, so that the line has one elevation at a vertical face."""
    is_step = np.diff(line[:, 0]) == 0
    lean = _BESIDE * (np.append(0, is_step) - np.append(is_step, 0))
    return np.column_stack([np.maximum.accumulate(line[:, 0] + lean), line[:, 1]])


def _with_points(x: Floats, floor: Floats, more: Floats) -> tuple[Floats, Floats]:
    """The same ground, which keeps every point of a vertical face."""
    new = np.setdiff1d(np.clip(more, x[0], x[-1]), x)
    at = np.searchsorted(x, new)
    return np.insert(x, at, new), np.insert(floor, at, np.interp(new, x, floor))


def _ponds(line: Floats, x: Floats, floor: Floats) -> Iterator[_Pond]:
    """Each hollow under a level stretch of the line, if the line fills it from side to side."""
    is_taken = np.zeros(len(x), dtype=bool)
    for at in np.flatnonzero(np.abs(np.diff(line[:, 1])) <= _LEVEL):
        (start, end), level = line[at : at + 2, 0], float(line[at : at + 2, 1].mean())
        is_under = (x >= start) & (x <= end) & (floor < level) & ~is_taken
        if not is_under.any():
            continue
        banks = np.concatenate([[-1], np.flatnonzero(floor >= level), [len(x)]])
        for after in np.unique(np.searchsorted(banks, np.flatnonzero(is_under))):
            left, right = banks[after - 1 : after + 1]
            shores = (
                float(np.interp(level, floor[pair], x[pair]))
                for pair in np.clip([[left + 1, left], [right - 1, right]], 0, len(x) - 1)
            )
            pond = _Pond(next(shores), next(shores), level)
            if _is_filled(pond, line, x, floor):
                is_taken[left + 1 : right] = True
                yield pond


def _is_filled(pond: _Pond, line: Floats, x: Floats, floor: Floats) -> bool:
    margin = min(REACH, (pond.end - pond.start) / 4)
    start, end = pond.start + margin, pond.end - margin
    within = np.concatenate([[start], x[(x > start) & (x < end)], [end]])
    water = _drawn_at(within, line)
    is_held = np.maximum(water, np.interp(within, x, floor)).min() >= pond.level - ROUNDING
    is_level = np.abs(water - pond.level) <= _LEVEL
    level_width = np.diff(within)[is_level[:-1] & is_level[1:]].sum()
    return bool(is_held and level_width >= _LEVEL_SHARE * (end - start))


def _lowered(x: Floats, excess: Floats) -> FileNote:
    first, last = np.flatnonzero(excess > ROUNDING)[[0, -1]]
    text = Message(
        "Between {start} and {end} m, water is drawn above the ground where no level pond holds "
        "it, by up to {height} m. It is taken at the ground, or at a pond's level if that is "
        "higher.",
        start=round(x[max(first - 1, 0)], 1),
        end=round(x[min(last + 1, len(x) - 1)], 1),
        height=round(excess.max(), 2),
    )
    hint = Message(
        "If a lake or a river was meant, draw it level from bank to bank, or to the section's end."
    )
    return FileNote("water-above-ground", text, hint)
