"""Interpolation between nodes and between return periods. Allegato A."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..ntc.base import Floats, Indices, Mask
from ..ntc.return_period import TABULATED_PERIODS

EARTH_RADIUS = 6_371_000.0  # m
_ON_NODE = 1e-4  # m
_NEWTON_STEPS = 4
_PERIODS = np.array(TABULATED_PERIODS, dtype=float)


def unit_vectors(lat: Floats, lon: Floats) -> Floats:
    """(3, …) points on the unit sphere."""
    lat, lon = np.radians(lat), np.radians(lon)
    parallel = np.cos(lat)
    return np.array([parallel * np.cos(lon), parallel * np.sin(lon), np.sin(lat)])


def great_circle(nodes: Floats, sites: Floats) -> Floats:
    """Distances in m between unit vectors, from their chord."""
    x, y, z = (node - site for node, site in zip(nodes, sites, strict=True))
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(0.5 * np.sqrt(x * x + y * y + z * z)))


def between(first: Iterable[Any], second: Iterable[Any]) -> Floats:
    """Distances in m. Each is a latitude and a longitude, or arrays of them."""
    return great_circle(unit_vectors(*first), unit_vectors(*second))


def inverse_distance_weights(distance: Floats) -> Floats:
    """Weights 1/d over the first axis (eq. 3). A site on a node takes that node alone."""
    with np.errstate(divide="ignore"):
        return snapped_to_nodes(1 / distance, distance)


def snapped_to_nodes(weights: Floats, distance: Floats) -> Floats:
    on_node = distance < _ON_NODE
    if on_node.any():
        weights = np.where(on_node.any(axis=0), on_node, weights)
    return np.asarray(weights / weights.sum(axis=0))


def ruled_weights(east: Floats, north: Floats, present: Mask) -> Floats:
    """Bilinear weights of four clockwise corners, given as offsets from the site.

    A triangle is completed to a parallelogram, over which the bilinear surface is its plane.
    """
    corners = east + 1j * north
    before, after, opposite = (np.roll(corners, shift, axis=0) for shift in (1, -1, 2))
    nw, ne, se, sw = np.where(present, corners, before + after - opposite)
    along, down, twist = ne - nw, sw - nw, nw - ne + se - sw
    u = v = np.full(nw.shape, 0.5)
    for _ in range(_NEWTON_STEPS):
        miss = nw + u * along + v * down + u * v * twist
        by_u, by_v = along + v * twist, down + u * twist
        area = (by_u.conj() * by_v).imag
        u, v = u - (miss.conj() * by_v).imag / area, v - (by_u.conj() * miss).imag / area
    weights = np.array([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v])
    spare = np.where(present, 0.0, weights)
    shared = np.roll(spare, 1, axis=0) + np.roll(spare, -1, axis=0) - np.roll(spare, 2, axis=0)
    return np.asarray(weights - spare + shared)


def at_return_period(values: Floats, node: Indices, period: Floats) -> Floats:
    """(…, 3) values of nodes at return periods: log p is linear in log T_R."""
    lower = np.searchsorted(_PERIODS, period, side="right") - 1
    upper = np.minimum(lower + 1, len(_PERIODS) - 1)
    span = np.where(upper > lower, np.log(_PERIODS[upper] / _PERIODS[lower]), 1.0)
    share = np.log(period / _PERIODS[lower]) / span
    start = values[node, lower]
    return np.asarray(start * (values[node, upper] / start) ** share[..., None])
