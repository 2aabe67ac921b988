"""The closed outlines of a section: whether each is sound, and what it does to the ground."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ....errors import InputError
from ....i18n import Message
from ....mechanics.slope.lines import Line, merged, thinned, zeros_of
from ....mechanics.slope.outlines import pieces_of
from ....ntc.base import Floats, Mask
from ....tabular.meaning import FileNote
from .water import ROUNDING

MAX_CORNERS, MAX_PIECES = 1000, 6
_HOLLOW = 0.5  # m: a fill of few points bridges the hollows of a surveyed ground
_MUCH, _NEXT_TO_NOTHING = 0.1, 0.1  # shares of an outline
_SLOT = 0.3  # m
_NARROW = 1e-6  # m


def closes(points: Floats) -> bool:
    return len(points) > 3 and bool(np.hypot(*(points[0] - points[-1])) <= ROUNDING)


def ring_of(points: Floats, others: list[Floats]) -> Floats:
    """Without repeats, and against any vertical side of the `others` that it all but touches."""
    points = points[:-1].copy() if closes(points) else points.copy()
    for line in others:
        for x in line[line[:, 0] == np.roll(line[:, 0], 1), 0]:
            points[np.abs(points[:, 0] - x) <= ROUNDING, 0] = x
    ring = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    if len(ring) > MAX_CORNERS:
        raise InputError(
            Message("An outline takes up to {limit} points. Simplify it.", limit=MAX_CORNERS)
        )
    _refuse_crossing(ring)
    x, y = (ring - points[0]).T
    if abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) < 1e-4:
        raise InputError(
            Message("The outline encloses nothing. Give three points or more, all the way round.")
        )
    if len(pieces_of(ring)) > MAX_PIECES:
        raise InputError(
            Message(
                "The outline has more than {limit} fingers or overhangs. Simplify it.",
                limit=MAX_PIECES - 1,
            )
        )
    return np.asarray(ring)


def _refuse_crossing(ring: Floats) -> None:
    start = ring[:, 0] + 1j * ring[:, 1]
    span = np.roll(start, -1) - start
    # How far to the left of each side are the two ends of every other.
    first = ((start - start[:, None]) * (span / np.abs(span)).conj()[:, None]).imag
    second = np.roll(first, -1, axis=1)
    straddles = (first * second < 0) & (np.minimum(np.abs(first), np.abs(second)) > _NARROW)
    for side, other in np.argwhere(straddles & straddles.T)[:1]:
        share = first[side, other] / (first[side, other] - second[side, other])
        place = start[other] + share * span[other]
        raise InputError(
            Message(
                "The outline crosses itself at ({x}; {y}). List its points in order, all the way "
                "round.",
                x=round(place.real, 2),
                y=round(place.imag, 2),
            )
        )


class Ring(NamedTuple):
    points: Floats
    name: str
    is_clipped: bool | None  # None if the file does not say


def sides_of(line: Line, x: Floats) -> Floats:
    """(strips, 2): its elevation at both sides of each strip; NaN beyond its ends."""
    middle = (x[1:] + x[:-1]) / 2
    at = line.x.searchsorted(middle, side="right").clip(1, len(line.x) - 1)[:, None]
    run = np.maximum(line.x[at] - line.x[at - 1], 1e-300)
    share = ((np.column_stack([x[:-1], x[1:]]) - line.x[at - 1]).clip(0, run)) / run
    is_within = (middle > line.x[0]) & (middle < line.x[-1])
    return np.where(is_within[:, None], line.y[at - 1] * (1 - share) + line.y[at] * share, np.nan)


class Standing:
    """The outlines against the ground, in strips where no two lines cross.

    The ground is (strips, 2), and the uppers and lowers of the pieces are (pieces, strips, 2).
    """

    def __init__(self, ground: Floats, rings: Mapping[int, Ring]) -> None:
        self._rings, self._drawn = rings, ground
        owned = [(key, piece) for key, ring in rings.items() for piece in pieces_of(ring.points)]
        self._owners = np.array([key for key, _piece in owned])
        lines = [Line(*ground.T), *(line for _key, piece in owned for line in piece)]
        x = merged(np.concatenate([line.x for line in lines]).clip(*ground[[0, -1], 0]), _NARROW)
        sides, ends = np.array([sides_of(line, x) for line in lines]), np.array([x[:-1], x[1:]]).T
        pairs = ((one, other) for at, one in enumerate(sides) for other in sides[:at])
        met = [zeros_of(ends, one - other)[1] for one, other in pairs]
        self._x = x = merged(np.concatenate([x, *met]), _NARROW)
        sides = np.array([sides_of(line, x) for line in lines])
        self._ground, self._uppers, self._lowers = sides[0], sides[1::2], sides[2::2]
        self.notes: list[FileNote] = []

    def _area(self, heights: Floats) -> float:
        return float(np.nansum(heights.clip(min=0).mean(axis=-1) * np.diff(self._x)))

    def _air(self, own: Mask) -> Floats:
        """(strips,): the most that is left open beneath these pieces."""
        air = np.zeros(len(self._ground))
        for at in np.flatnonzero(own):
            is_under = self._lowers.sum(axis=2) <= self._lowers[at].sum(axis=1)
            is_under[at] = False
            held = np.where(is_under[..., None], self._uppers, self._ground).max(axis=0)
            air = np.fmax(air, (self._lowers[at] - np.maximum(held, self._ground)).max(axis=1))
        return air

    def _stretch(self, where: Mask) -> dict[str, float]:
        first, last = np.flatnonzero(where)[[0, -1]]
        return {"start": round(self._x[first], 2), "end": round(self._x[last + 1], 2)}

    def check_what_is_left(self, key: int) -> None:
        """A seam that is listed before the body around it would vanish, and raise FS."""
        uppers, lowers = (np.nan_to_num(v.mean(axis=2)) for v in (self._uppers, self._lowers))
        own, later = self._owners == key, np.flatnonzero(self._owners > key)
        levels = np.sort([*uppers[self._owners >= key], *lowers[self._owners >= key]], axis=0)
        middles, areas = (levels[1:] + levels[:-1]) / 2, np.diff(levels, axis=0) * np.diff(self._x)
        is_own, takers = np.zeros(areas.shape, dtype=bool), np.full(areas.shape, key)
        for at in (*np.flatnonzero(own), *later):
            is_inside = (middles < uppers[at]) & (middles > lowers[at])
            is_own |= is_inside & own[at]
            takers[is_inside] = self._owners[at]
        shares = np.bincount(takers[is_own], areas[is_own], key + 1) / areas[is_own].sum()
        left, shares[key] = shares[key], 0
        if left > 1 - _MUCH:
            return
        told = {"layer": self._rings[key].name, "other": self._rings[int(shares.argmax())].name}
        if left < _NEXT_TO_NOTHING:
            raise InputError(
                Message(
                    "Layer {other} replaces next to all of layer {layer}, since it is listed "
                    "later. List the inner one after the one around it.",
                    **told,
                )
            )
        text = Message(
            "Later outlines, chiefly layer {other}, replace {share}% of layer {layer}.",
            share=round(100 * (1 - left)),
            **told,
        )
        hint = Message("Of two outlines that overlap, list last the one that is really there.")
        self.notes.append(FileNote("outlines-overlap", text, hint))

    def rises(self, key: int, base: float) -> bool:
        """Whether that outline adds to the ground. A note says what became of any part above."""
        ring, own = self._rings[key], self._owners == key
        uppers, lowers = self._uppers[own], self._lowers[own]
        whole = self._area(uppers - np.maximum(lowers, base))
        buried = self._area(np.minimum(uppers, self._ground) - np.maximum(lowers, base))
        if not (buried if ring.is_clipped else whole):
            raise InputError(
                Message(
                    "The outline is not in the section, which is from {low} to {high} m, between "
                    "the ground and base. Give it in the ground's distances and elevations.",
                    low=round(self._x[0], 2),
                    high=round(self._x[-1], 2),
                )
            )
        run = np.diff(self._x)
        near = ROUNDING * np.hypot(run, np.diff(self._ground).ravel()) / run
        excess = np.fmax.reduce(uppers - self._ground, axis=(0, 2))
        if ring.is_clipped or not (excess > near).any():
            return False
        told = {"layer": ring.name, "height": round(np.nanmax(excess), 2)}
        told |= self._stretch(excess > near)
        air = self._air(own)
        if ring.is_clipped is None and (air > near).any() and buried > whole / 2:
            text = Message(
                "Between {start} and {end} m, layer {layer} is drawn in the air, up to {height} m "
                "above the ground. It is taken to end at the ground.",
                **told,
            )
            hint = Message("If it is a fill or a wall, draw it down to the ground.")
            self.notes.append(FileNote("outline-clipped", text, hint))
            return False
        if (air > _HOLLOW).any():
            raise InputError(
                Message(
                    "Between {start} and {end} m the outline hangs in the air, by up to {height} "
                    "m. Draw it down to the ground, or draw what is under it; to end it at the "
                    "ground, add clip = true.",
                    height=round(air.max(), 2),
                    **self._stretch(air > ROUNDING),
                )
            )
        text = Message(
            "Between {start} and {end} m, layer {layer} stands up to {height} m above the ground "
            "as drawn. The ground is raised to its top.",
            **told,
        )
        hint = Message("If it ends at the ground, as a lens does, add clip = true.")
        self.notes.append(FileNote("ground-raised", text, hint))
        return True

    def _note_slot(self, ground: Line) -> None:
        """A wall that stands a hand's width from its fill holds nothing."""
        x, y = ground
        for at in np.flatnonzero(np.diff(y) < -_HOLLOW) + 1:
            beyond = y[(x > x[at]) & (x < x[at] + _SLOT)]
            if (depth := min(y[at - 1], beyond.max(initial=-np.inf)) - y[at]) > _HOLLOW:
                text = Message(
                    "At {x} m the ground has an open slot, {depth} m deep.",
                    x=round(x[at], 2),
                    depth=round(depth, 2),
                )
                hint = Message("If two outlines touch there, draw them along each other.")
                self.notes.append(FileNote("outlines-apart", text, hint))
                return

    def raised_by(self, keys: list[int]) -> Floats:
        if not keys:
            return self._drawn
        levels = np.fmax.reduce([self._ground, *self._uppers[np.isin(self._owners, keys)]])
        points = np.column_stack([self._x.repeat(2)[1:-1], levels.ravel()]).round(7)
        is_new = np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > _NARROW / 2)
        line = Line(*points[is_new].T)
        self._note_slot(line)
        return np.column_stack(thinned(line, 10 * _NARROW, len(line.x)) or line)
