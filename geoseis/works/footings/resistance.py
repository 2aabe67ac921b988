"""A footing's resistance in one situation and one strength: under given loads, or with none."""

from typing import NamedTuple

import numpy as np

from ...mechanics.bearing import Capacity, Ground, Loads, capacity
from ...mechanics.roots import last_holding
from ...ntc.base import NOISE, Floats
from ..checks.verdict import ratio_of

_ZERO = np.zeros(1)
_SHARES = np.linspace(0, 1, 51)[1:]


class Base(NamedTuple):
    width: Floats
    length: Floats
    uplift: Floats  # of the water, on the whole base
    friction: Floats  # an angle


class Situation(NamedTuple):
    """With no `loads`, a centred one leans by `khi`."""

    loads: Loads | None
    khi: Floats
    soil_kh: Floats
    margin: Floats  # γ_R


class Bearing(NamedTuple):
    loads: Loads
    capacity: Capacity
    resistance: Floats  # R_d

    @property
    def ratio(self) -> Floats:
        return np.where(self.loads.vertical > 0, ratio_of(self.resistance, self.loads.vertical), 0)


def bearing_of(ground: Ground, base: Base, situation: Situation) -> Bearing:
    def under(loads: Loads) -> Bearing:
        found = capacity(ground, base.width, base.length, loads, situation.soil_kh)
        return Bearing(loads, found, found.force / situation.margin)

    def worse(loads: Loads) -> Bearing:
        """The user's V may or may not be net of the uplift, and either reading can be the worse."""
        given = under(loads)
        if not base.uplift.any():
            return given
        net = under(loads._replace(vertical=loads.vertical - base.uplift))
        is_worse = net.ratio < given.ratio if ground.is_drained else net.loads.vertical <= 0
        return under(
            loads._replace(vertical=np.where(is_worse, net.loads.vertical, loads.vertical))
        )

    def centred(vertical: Floats) -> Loads:
        return Loads(vertical, situation.khi * vertical, _ZERO)

    if situation.loads is not None:
        return worse(situation.loads)
    borne = under(centred(np.ones(1))).resistance
    if not situation.khi.any():
        return under(centred(borne))
    if ground.cohesion.any():
        # The inclination factors then depend on the load: find the one that is just borne.
        upright = under(Loads(np.ones(1), _ZERO, _ZERO)).resistance + 0 * borne
        borne = last_holding(lambda load: under(centred(load)).resistance >= load, upright)
    if not base.uplift.any():
        return under(centred(borne))._replace(resistance=borne)
    # Under water a light load leans more, so the loads that are borne need not start from 0.
    start = 0 * borne
    for share in _SHARES:
        start = np.where(worse(centred(share * borne)).ratio >= 1 - NOISE, share * borne, start)
    reach = np.where(start > 0, np.minimum(_SHARES[0] * borne, borne - start), 0)
    borne = start + last_holding(lambda more: worse(centred(start + more)).ratio >= 1, reach)
    return worse(centred(borne))._replace(resistance=borne)


def sliding_resistance(ground: Ground, base: Base, loads: Loads, found: Capacity) -> Floats:
    """Before γ_R. Neither c′ nor the soil at the sides resists."""
    if ground.is_drained:
        return np.asarray(np.maximum(loads.vertical - base.uplift, 0) * np.tan(base.friction))
    return ground.cohesion * found.contact.area
