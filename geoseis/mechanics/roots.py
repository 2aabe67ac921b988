"""Where a condition stops holding, for every element of an array at once."""

from collections.abc import Callable

import numpy as np

from ..ntc.base import Floats, Indices, Mask

_HALVINGS = 52
_MOST_STEPS = 60
_CLOSE = 1e-10


def last_holding(holds: Callable[[Floats], Mask], high: Floats) -> Floats:
    """The greatest value from 0 to `high` that holds, by bisection: a margin may jump."""
    low = np.zeros_like(high)
    for _step in range(_HALVINGS):
        middle = (low + high) / 2
        is_held = holds(middle)
        low, high = np.where(is_held, middle, low), np.where(is_held, high, middle)
    return low


def zero_of(margin: Callable[[Floats, Indices], Floats], elements: Indices, high: float) -> Floats:
    """Of a continuous margin that falls, by Anderson and Björck's false position. `margin` is asked
    only about the elements that are still open. The zero is −inf where it is negative from the
    start, and +inf where it is still positive at `high`."""
    kept, last = np.zeros(len(elements)), np.full(len(elements), high)
    at_kept, at_last = margin(kept, elements), margin(last, elements)
    outside = np.where(at_kept < 0, -np.inf, np.where(at_last > 0, np.inf, 0.0))
    at = np.flatnonzero(outside == 0)
    for _step in range(_MOST_STEPS):
        if not (at := at[np.abs(at_last[at]) > _CLOSE]).size:
            break
        tried = last[at] - at_last[at] * (last[at] - kept[at]) / (at_last[at] - at_kept[at])
        found = margin(tried, elements[at])
        shrink, is_crossed = 1 - found / at_last[at], found * at_last[at] < 0
        shrunk = at_kept[at] * np.where(shrink > 0, shrink, 0.5)
        at_kept[at] = np.where(is_crossed, at_last[at], shrunk)
        kept[at] = np.where(is_crossed, last[at], kept[at])
        last[at], at_last[at] = tried, found
    return np.asarray(last + outside)
