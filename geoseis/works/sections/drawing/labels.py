"""Labels on a drawing to true scale, which keep clear of each other and of its lines."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.text import Text

from ....ntc.base import Floats, Mask

_MARGIN = 2  # points
_LEADERS = (7, 14, 24, 36, 50, 70)  # points
_DIRECTIONS = np.radians([90, 135, 45, 270, 225, 315])
# Points of leader that are worth a place in the sky, and an anchor that is clear of every line.
_ON_SOIL, _UNCLEAR = 40, 50


def sampled(line: Floats, step: float) -> Floats:
    along = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    at = np.linspace(0, along[-1], min(int(along[-1] / step) + 2, 3000))
    return np.column_stack([np.interp(at, along, values) for values in line.T])


class Labels:
    def __init__(self, axes: Axes, point: float, ground: Floats) -> None:
        """`point` is how many metres a typographic point stands for."""
        self._axes, self._point, self._ground = axes, point, ground
        self._low, self._high = np.transpose([axes.get_xlim(), axes.get_ylim()])
        self._lines = np.empty((0, 2))
        self._boxes = np.empty((0, 2, 2))  # centre and half size

    def avoid(self, line: Floats) -> None:
        points = sampled(line, 3 * self._point)
        self._lines = np.vstack([self._lines, points[self._is_shown(points, np.zeros(2))]])

    def within(self, words: str, x: Floats, top: Floats, bottom: Floats) -> bool:
        """Between two lines at evenly spaced x, if there is room."""
        text, half = self._text(words)
        span = 2 * int(half[0] / (x[1] - x[0])) + 3
        if span < len(x):
            windows = np.lib.stride_tricks.sliding_window_view
            high, low = windows(top, span).min(axis=1), windows(bottom, span).max(axis=1)
            across, room = windows(x, span).mean(axis=1), high - low - 2 * half[1]
            off_centre = np.abs(across - x.mean()) / np.ptp(x)
            order = np.argsort(off_centre * half[1] - np.minimum(room, 4 * half[1]))
            order = order[room[order] > 0]
            for share in (0.5, 0.15, 0.85):
                centres = np.column_stack([across, low + half[1] + share * room])[order]
                for centre in centres[self._is_free(centres, half)]:
                    return self._put(text, centre, half)
        text.remove()
        return False

    def beside(self, words: str, anchors: Floats) -> bool:
        """With a leader to one of the anchors, of which the first are preferred."""
        text, half = self._text(words)
        which, length, angle = (
            grid.ravel() for grid in np.meshgrid(range(len(anchors)), _LEADERS, _DIRECTIONS)
        )
        direction = np.column_stack([np.cos(angle), np.sin(angle)])
        ends = anchors[which] + direction * length[:, None] * self._point
        centres = ends + np.sign(direction.round(3)) * half * [0.9, 1]
        corners = centres[:, :1] + half[0] * np.linspace(-1, 1, 7)
        is_on_soil = np.interp(corners, *self._ground.T).max(axis=1) > centres[:, 1] - half[1]
        # On another soil, only a leader that is plain to see tells that the name is not its own.
        length = np.where(is_on_soil & (length == _LEADERS[0]), _LEADERS[-1], length)
        is_unclear = ~self._is_free(anchors, np.full(2, _MARGIN * self._point))
        anchor_cost = _UNCLEAR * is_unclear + np.linspace(0, 10, len(anchors))
        order = np.argsort(length + _ON_SOIL * is_on_soil + anchor_cost[which])
        for at in order[self._is_free(centres[order], half)]:
            leader = np.array([anchors[which[at]], ends[at]])
            if not self._is_covered(sampled(leader, 2 * self._point), np.zeros(2)).any():
                (line,) = self._axes.plot(*leader.T, "o-", color="0.15", linewidth=0.4, zorder=8)
                line.set(markersize=1.6, markevery=[0])
                for place in sampled(leader, 3 * self._point):
                    self._take(place, np.full(2, 3 * self._point))
                return self._put(text, centres[at], half)
        text.remove()
        return False

    def _text(self, words: str) -> tuple[Text, Floats]:
        text = self._axes.text(0, 0, words, fontsize=7, ha="center", va="center", zorder=9)
        text.set_path_effects([withStroke(linewidth=1.5, foreground="white", alpha=0.75)])
        size = np.array(text.get_window_extent().size) * 72 / self._axes.figure.dpi
        return text, (size / 2 + _MARGIN) * self._point

    def _put(self, text: Text, centre: Floats, half: Floats) -> bool:
        text.set_position((centre[0], centre[1]))
        self._take(centre, half)
        return True

    def _take(self, centre: Floats, half: Floats) -> None:
        self._boxes = np.append(self._boxes, [[centre, half]], axis=0)

    def _is_shown(self, centres: Floats, half: Floats) -> Mask:
        return np.asarray(((centres - half >= self._low) & (centres + half <= self._high)).all(1))

    def _is_covered(self, centres: Floats, half: Floats) -> Mask:
        return _overlap(centres, self._boxes[:, 0], half + self._boxes[:, 1])

    def _is_free(self, centres: Floats, half: Floats) -> Mask:
        is_free = self._is_shown(centres, half) & ~self._is_covered(centres, half)
        is_free[is_free] = ~_overlap(centres[is_free], self._lines, half[None])
        return is_free


def _overlap(centres: Floats, others: Floats, reach: Floats) -> Mask:
    across, up = (np.abs(centres[:, at, None] - others[:, at]) < reach[:, at] for at in (0, 1))
    return np.asarray((across & up).any(axis=1))
