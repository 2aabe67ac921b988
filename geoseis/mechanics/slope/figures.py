"""The one figure of a cut surface, for search and result alike. Arrays are (surfaces,)."""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Mask
from . import methods, rigorous
from .methods import BISHOP, JANBU_CORRECTED, RIGOROUS
from .rows import rows_of, with_rows
from .slices import Case, Slices

# Janbu leaves out the shear between slices. Were his figure taken on every broken line with no
# root, a search would seek out those on which that shear matters most. Such a line ranks by its
# figure with the shear, and this share of FS more.
HANDICAP = 0.05
_NEAR_JANBU, _NO_MATTER = 0.03, 0.005  # as shares of FS
_MOST_EASED = 0.02  # of the weight: a thin crust, and not a whole passive wedge
# The values of λ for which a toe is eased, in turn.
_EASED_FOR_ARCS = np.array([0, 0.2, 0.5])
_EASED_FOR_LINES = np.tan(np.radians(np.arange(0, 76, 2.5)))


class Figures(NamedTuple):
    value: Floats  # infinite if no method has a solution
    inclination: Floats  # λ
    is_stand_in: Mask  # the value is Bishop's on a circle, or Janbu's on a broken line
    is_eased: Mask  # the friction at the toe was lowered
    rank: Floats  # the value; or a higher figure, where the value is known to be too low
    slices: Slices  # as loaded and eased


def _simple(slices: Slices, case: Case, method: str) -> Floats:
    if slices.circle and method in (BISHOP, *RIGOROUS):
        return methods.bishop(slices, case, slices.circle)
    return methods.janbu(slices, case, method == JANBU_CORRECTED)


def _solved(slices: Slices, case: Case, method: str) -> Figures:
    simple = _simple(slices, case, method)
    nowhere = np.zeros(len(simple), dtype=bool)
    plain = Figures(
        value=simple,
        inclination=np.zeros(len(simple)),
        is_stand_in=nowhere,
        is_eased=nowhere,
        rank=simple,
        slices=slices,
    )
    if method not in RIGOROUS:
        return plain
    found = rigorous.solve(slices, case, method, simple)
    is_stand_in, is_too_low = np.isinf(found.value), nowhere.copy()
    rows = np.flatnonzero(np.isfinite(simple) & (found.value > case.shifted(simple, _NEAR_JANBU)))
    if slices.circle is None and rows.size:
        calls = rigorous.call_for_shear(rows_of(slices, rows), case, method, simple[rows]) > 0
        # A far root of a mass that calls for no shear is a false one, near a pole of m_α.
        is_stand_in[rows] |= ~calls
        is_too_low[rows] = is_stand_in[rows] & calls
    value = np.where(is_stand_in, simple, found.value)
    rank = value.copy()
    if is_too_low.any():
        low = simple[is_too_low]
        fair = rigorous.with_side_shear(rows_of(slices, is_too_low), case, method, low)
        rank[is_too_low] = np.where(
            fair <= case.shifted(low, _NO_MATTER), low, case.shifted(fair, HANDICAP)
        )
    inclination = np.where(is_stand_in, 0.0, found.inclination)
    return plain._replace(value=value, inclination=inclination, is_stand_in=is_stand_in, rank=rank)


def _eased_factor(slices: Slices, case: Case, method: str) -> Floats:
    """From a toe with no friction, up to the factor of safety that its own easing gives."""
    factor: Floats = np.zeros(len(slices.x))
    for _ in range(3):
        factor = _simple(methods.with_eased_toe(slices, factor), case, method)
    return factor


def _eased(slices: Slices, case: Case, method: str, is_search: bool) -> Figures:
    """Solved with no more friction at a steep toe than keeps m_α sound, where that is needed.

    A thin crust of sand must not cost a circle its rank. A broken line can flatten its toe instead.
    """
    found, is_arc = _solved(slices, case, method), slices.circle is not None
    is_wanting = np.isinf(found.rank) | (found.rank > found.value)
    if (is_search and not is_arc) or not is_wanting.any():
        return found
    rows = np.flatnonzero(is_wanting & (slices.sin * slices.friction < 0).any(axis=1))
    factor = np.ones(len(rows)) if case.seeks_critical else found.value[rows]
    if (unknown := rows[np.isinf(factor)]).size:
        factor[np.isinf(factor)] = _eased_factor(rows_of(slices, unknown), case, method)
    ladder = _EASED_FOR_ARCS if is_arc else _EASED_FOR_LINES
    rows, factor = rows.repeat(len(ladder)), factor.repeat(len(ladder))
    eased = methods.with_eased_toe(rows_of(slices, rows), factor, np.resize(ladder, (len(rows), 1)))
    weight = (eased.weight * (eased.friction < slices.friction[rows])).sum(axis=1)
    is_crust = (weight <= _MOST_EASED * eased.weight.sum(axis=1)) & is_arc
    is_due = np.isfinite(factor) & (weight > 0) & (is_crust | (not is_search))
    if not (rows := rows[is_due]).size:
        return found
    other = _solved(rows_of(eased, is_due), case, method)
    rank = np.where(is_crust[is_due], other.rank, found.rank[rows])
    other = other._replace(is_eased=np.ones(len(rows), dtype=bool), rank=rank)
    solved = np.flatnonzero(np.isfinite(other.value) & (is_arc | ~other.is_stand_in))
    rows, least_eased = np.unique(rows[solved], return_index=True)
    return with_rows(found, rows, rows_of(other, solved[least_eased]))


def figures_of(slices: Slices, case: Case, method: str, is_search: bool = False) -> Figures:
    """A search is spared the figures that have no rank."""
    found = _eased(slices, case, method, is_search)
    if not (rows := np.flatnonzero(slices.variable.any(axis=1))).size:
        return found
    # A variable load stands where it does harm, or is absent.
    bare, estimate = rows_of(slices, rows), found.value[rows]
    loaded = bare.loaded(methods.drives(bare, case, estimate), case)
    estimate = np.minimum(estimate, _simple(loaded, case, method))
    loaded = bare.loaded(methods.drives(bare, case, estimate), case)
    other = _eased(loaded, case, method, is_search)
    is_worse = other.value < found.value[rows]
    return with_rows(found, rows[is_worse], rows_of(other, is_worse))
