"""Bearing capacity of a shallow base: EN 1997-1 Annex D, with no depth factors.

Angles are in radians. A strip has an infinite length, and its forces are per metre. The shear and
the moment act across the width.
"""

from typing import NamedTuple

import numpy as np

from ..ntc.base import Floats
from .earth_pressure import WATER

UNDRAINED_NC = np.pi + 2
WATER_REACH = 1.5  # widths below the base, from where a water table has no effect
INERTIA_EXPONENT, INERTIA_ON_COHESION = 0.35, 0.32  # Paolucci and Pecker
STRIP: Floats = np.full(1, np.inf)
_TINY = 1e-30
_ONE, _ZERO = np.ones(1), np.zeros(1)


class Loads(NamedTuple):
    vertical: Floats
    horizontal: Floats
    moment: Floats  # about the centre of the base


class Ground(NamedTuple):
    """Drained, in effective stresses; or undrained, in total stresses, with `cohesion` as c_u."""

    is_drained: bool
    phi: Floats
    cohesion: Floats
    overburden: Floats
    unit_weight: Floats
    fall: Floats  # of the ground in front, as an angle


class Contact(NamedTuple):
    """The part of a base that is centred under its load."""

    eccentricity: Floats
    width: Floats
    area: Floats
    shorter: Floats  # of its two sides
    ratio: Floats  # of the shorter to the longer
    exponent: Floats  # m, of the inclination factors


class Term(NamedTuple):
    """One of the three parts of q_lim: a stress, and its factors."""

    stress: Floats
    capacity: Floats
    shape: Floats
    inclination: Floats
    inertia: Floats

    @property
    def value(self) -> Floats:
        return self.stress * self.capacity * self.shape * self.inclination * self.inertia


class Capacity(NamedTuple):
    contact: Contact
    uprightness: Floats  # 1 under a vertical load; below 0 the base slides
    cohesion: Term
    overburden: Term
    weight: Term
    fall: Floats  # the factor for ground that falls away
    pressure: Floats  # q_lim

    @property
    def force(self) -> Floats:
        return self.pressure * self.contact.area


def overburden(depth: Floats, water: Floats, gamma: Floats, gamma_below: Floats) -> Floats:
    """At a depth, under a soil that weighs `gamma_below` beneath the water's depth."""
    submerged = np.maximum(depth - water, 0)
    return np.asarray(gamma * (depth - submerged) + gamma_below * submerged)


def unit_weight(clearance: Floats, width: Floats, gamma: Floats, gamma_sat: Floats) -> Floats:
    """Effective, under a base that has the water table `clearance` below it."""
    dry_share = np.clip(clearance / (WATER_REACH * width), 0, 1)
    return np.asarray(dry_share * gamma + (1 - dry_share) * (gamma_sat - WATER))


def contact_of(width: Floats, length: Floats, loads: Loads) -> Contact:
    eccentricity = np.abs(loads.moment) / np.maximum(loads.vertical, _TINY)
    reduced = np.maximum(width - 2 * eccentricity, 0)
    if length is STRIP:
        return Contact(eccentricity, reduced, reduced, reduced, _ZERO, 2 * _ONE)
    shorter, along = np.minimum(reduced, length), reduced / length
    ratio = shorter / np.maximum(reduced, length)
    return Contact(
        eccentricity, reduced, reduced * length, shorter, ratio, (2 + along) / (1 + along)
    )


def capacity(ground: Ground, width: Floats, length: Floats, loads: Loads, kh: Floats) -> Capacity:
    """`kh` acts on the soil. Where the base fails outright, q_lim is 0."""
    contact = contact_of(width, length, loads)
    uprightness, *terms = (_drained if ground.is_drained else _undrained)(
        ground, contact, loads, kh
    )
    # Vesic has it on two terms. On cohesion too, it errs on the safe side.
    fall = np.maximum(1 - np.tan(ground.fall), 0) ** 2
    pressure = np.maximum(fall * (terms[0].value + terms[1].value + terms[2].value), 0)
    is_lost = (contact.width <= 0) | (uprightness < 0) | (loads.vertical < 0)
    if ground.is_drained:
        is_lost = is_lost | (kh >= np.tan(ground.phi))
    return Capacity(contact, uprightness, terms[0], terms[1], terms[2], fall, pressure * ~is_lost)


def _drained(
    ground: Ground, contact: Contact, loads: Loads, kh: Floats
) -> tuple[Floats, Term, Term, Term]:
    friction, sine = np.tan(ground.phi), np.sin(ground.phi)
    nq = np.exp(np.pi * friction) * (1 + sine) / (1 - sine)
    sq = 1 + contact.ratio * sine
    holding = loads.vertical + contact.area * ground.cohesion / friction
    uprightness = 1 - np.abs(loads.horizontal) / np.maximum(holding, _TINY)
    upright = np.maximum(uprightness, 0)
    iq = upright**contact.exponent
    inertia = np.maximum(1 - kh / friction, 0) ** INERTIA_EXPONENT
    return (
        uprightness,
        Term(
            ground.cohesion,
            (nq - 1) / friction,
            (sq * nq - 1) / (nq - 1),
            iq - (1 - iq) / (nq - 1),
            1 - INERTIA_ON_COHESION * kh,
        ),
        Term(ground.overburden, nq, sq, iq, inertia),
        Term(
            ground.unit_weight * contact.shorter / 2,
            2 * (nq - 1) * friction,
            1 - 0.3 * contact.ratio,
            iq * upright,
            inertia,
        ),
    )


def _undrained(
    ground: Ground, contact: Contact, loads: Loads, kh: Floats
) -> tuple[Floats, Term, Term, Term]:
    uprightness = 1 - np.abs(loads.horizontal) / np.maximum(contact.area * ground.cohesion, _TINY)
    return (
        uprightness,
        Term(
            ground.cohesion,
            UNDRAINED_NC * _ONE,
            1 + 0.2 * contact.ratio,
            (1 + np.sqrt(np.maximum(uprightness, 0))) / 2,
            1 - INERTIA_ON_COHESION * kh,
        ),
        Term(ground.overburden, _ONE, _ONE, _ONE, _ONE),
        Term(_ZERO, _ZERO, _ONE, _ONE, _ONE),
    )
