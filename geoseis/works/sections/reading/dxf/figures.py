"""The scales that the rows of distances and elevations under a profile imply."""

import numpy as np

from .....ntc.base import Floats

_LEAST, _MOST_ROWS = 4, 200
_ROW = 0.005  # of the line's length: figures this near in y are in one row
_SCATTER = 0.015  # of a row's range


def written_scales(
    line: Floats, figures: list[tuple[float, float, float]]
) -> tuple[float | None, float | None]:
    """The metres in one unit of x and of y, where a row of figures grows in step with it."""
    x, y = line[line[:, 0].argsort(kind="stable"), :2].T
    length, near = x[-1] - x[0], np.reshape(figures, (-1, 3))
    near = near[np.abs(near[:, 0] - (x[0] + x[-1]) / 2) <= 0.52 * length]
    near = near[(near[:, 1] < y.min()) & (near[:, 1] > y.min() - 3 * length)]
    near = near[(-near[:, 1]).argsort()]
    across = up = None
    for row in np.split(near, np.flatnonzero(-np.diff(near[:, 1]) > _ROW * length) + 1)[
        :_MOST_ROWS
    ]:
        at, _y, values = row[row[:, 0].argsort()].T
        if len(row) < _LEAST or np.ptp(at) < length / 2 or (np.abs(np.diff(values)) == 1).all():
            continue  # the last are the numbers of the stakes
        by_x, by_y = _rate(at, values), _rate(np.interp(at, x, y), values)
        if not (by_x and by_y):  # on an even slope, distances cannot be told from elevations
            across, up = across or by_x, up or by_y
    return across, up


def _rate(drawn: Floats, written: Floats) -> float | None:
    drawn, written = drawn - drawn.mean(), written - written.mean()
    if min(np.ptp(drawn), np.ptp(written)) < 1e-6:
        return None
    rate = drawn @ written / (drawn @ drawn)
    is_in_step = np.abs(written - rate * drawn).max() <= _SCATTER * np.ptp(written)
    return rounded(abs(rate)) if is_in_step else None


def rounded(scale: float) -> float:
    """To the fewest digits that are within 2% of it."""
    tried = (float(f"{scale:.{digits}g}") for digits in (1, 2, 3))
    return next(short for short in tried if abs(short - scale) <= 0.02 * scale)
