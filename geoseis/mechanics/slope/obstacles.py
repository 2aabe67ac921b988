"""Broken lines that pass under a wall or a boulder.

The least safe of them grazes its corners, and any step across one costs dearly, so a search would
stall there. A line that starts under an obstacle is therefore pressed under it at every step.
An obstacle is its underside; `corners` are (surfaces, corners), with NaN for those that are free.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ...ntc.base import Floats
from .cutting import NARROWEST, Shapes
from .lines import Line, lower_hull
from .model import Model

_GRAZE = 0.15  # of a corner's depth: a coarse line may cut that much off it
_TOE_RUNS, _HEAD_RUNS = (1.0, 2.0, 3.5, 6.0), (0.6, 1.0, 1.8)  # for each metre of depth
_BULGES = (0.0, 0.3)  # of the toe's depth, under the front corner


def corners_above(model: Model, line: Line) -> Line:
    """(corners,): those of all obstacles; NaN for any obstacle that the line is not under."""
    parts = [Line(np.zeros(0), np.zeros(0))]
    for under in model.obstacles:
        is_within = (under.x > line.x[0]) & (under.x < line.x[-1])
        cut = line.at(under.x) - under.y - _GRAZE * (model.ground_at(under.x) - under.y).max()
        is_under = is_within.any() and (cut[is_within] <= 0).all()
        parts.append(under if is_under else Line(under.x, under.y + np.nan))
    return Line._make(np.hstack(parts))


def pressed_under(curves: Shapes, corners: Line) -> Shapes:
    """Concave curves stay so: each goes by its two tangents to a corner that it would cut."""
    x, y = curves.x, curves.y
    rows = np.arange(len(x))[:, None]
    for across, up in zip(corners.x.T[..., None], corners.y.T[..., None], strict=True):
        is_within = (across > x[:, :1] + NARROWEST) & (across < x[:, -1:] - NARROWEST)
        at = np.where(is_within, across, x[:, :1])
        if not (is_cut := is_within & (Shapes(x, y).at(at) > up)).any():
            continue
        run = x - across
        slopes = (y - up) / np.where(run == 0, 1e-300, run)
        before = np.where(run < 0, slopes, -np.inf).argmax(axis=1)[:, None]
        after = np.where(run > 0, slopes, np.inf).argmin(axis=1)[:, None]
        is_between = is_cut & (x > x[rows, before]) & (x < x[rows, after])
        tangent = up + run * np.where(run < 0, slopes[rows, before], slopes[rows, after])
        y = np.hstack([np.where(is_cut, up, y[:, :1]), np.where(is_between, tangent, y)])
        x = np.hstack([np.where(is_cut, across, x[:, :1]), x])
        order = rows, np.argsort(x, axis=1, kind="stable")
        x, y = x[order], y[order]
    return Shapes(x=x, y=y)


def lines_under(model: Model) -> Iterator[Line]:
    """The plainest slides that take each obstacle with them. The lattice's may have no root."""
    for under in model.obstacles:
        under = under.where((under.x > 0) & (under.x < model.width))
        if len(under.x) < 2:
            continue
        front, back = model.ground_at(under.x[[0, -1]] + [-0.1, 0.1]) - under.y.min()
        if not 0 < front < back * 2:
            continue
        toes = np.unique((under.x[0] - front * np.array(_TOE_RUNS)).clip(*_room(model, 0)))
        heads = np.unique((under.x[-1] + back * np.array(_HEAD_RUNS)).clip(*_room(model, 1)))
        for toe, head, bulge in product(toes, heads, _BULGES):
            if toe < under.x[0] and head > under.x[-1]:
                low = np.minimum(under.y[0], under.y.min() - bulge * front if bulge else np.inf)
                ends = model.ground_at(np.array([toe, head])) - [0, model.section.crack_depth]
                x, y = np.r_[toe, under.x, head], np.r_[ends[0], low, under.y[1:], ends[1]]
                yield lower_hull(Line(x, y))


def _room(model: Model, end: int) -> Floats:
    return np.asarray(model.reach[:, end].clip(0, model.width))
