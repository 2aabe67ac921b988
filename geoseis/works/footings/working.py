"""One situation of a footing in one strength: its steps, its checks and its notes."""

from collections.abc import Iterator

import numpy as np

from ...engine import Ledger, Row, Spot
from ...i18n import Message
from ...mechanics.bearing import STRIP, Ground, Loads
from ...ntc.base import exceeds
from ...ntc.partial_factors import FOOTING, FOOTING_SEISMIC
from ..checks.bearing_steps import Steps, add_capacity, add_ratio, listed_capacity
from ..checks.verdict import CHECKS, STRENGTHS, Check
from .resistance import Base, Bearing, Situation, bearing_of, sliding_resistance

_ZERO = np.zeros(1)


def work_out(
    ledger: Ledger,
    suffix: str,
    strength: str,
    ground: Ground,
    base: Base,
    situation: Situation,
    found: Bearing,
) -> Iterator[Check]:
    """Enters the steps, and gives the checks if there are loads."""
    steps, margins = Steps(ledger, bool(suffix)), FOOTING if suffix else FOOTING_SEISMIC

    def title(mode: str) -> Message:
        return Message(
            "For {check}, {strength}.", check=CHECKS[mode + suffix], strength=STRENGTHS[strength]
        )

    steps.add("base_width", base.width, remark=title("bearing"))
    if situation.loads is not None and base.uplift.any():
        given, net = situation.loads.vertical, found.loads.vertical
        steps.add("uplift", base.uplift, remark=Message("Of the water, on the whole base."))
        steps.known["vertical"] = given
        steps.add("vertical", np.where(net < given, net, np.nan), "{vertical} − {uplift}")
    add_capacity(steps, ground, base[:2], found.loads, situation.soil_kh, found.capacity)
    steps.known["gamma_r"] = situation.margin
    resistance = found.capacity.force / situation.margin
    formula = "{limit_pressure}·{effective_area} / {gamma_r}"
    steps.add("design_resistance", resistance, formula, margins.clause)
    if situation.loads is None:
        for differs, why in (
            (
                found.resistance < resistance * (1 - 1e-6),
                Message("Under a greater load the base slides."),
            ),
            (
                found.resistance > resistance * (1 + 1e-6),
                Message("With the uplift, which was taken off V."),
            ),
        ):
            steps.add("design_resistance", np.where(differs, found.resistance, np.nan), remark=why)
        return
    unit, loads = "kN/m" if base.length is STRIP else "kN", situation.loads
    # A footing that floats has no resistance, whatever is left of its load.
    action = np.where(found.loads.vertical > 0, found.loads.vertical, loads.vertical)
    force = found.capacity.force * (found.loads.vertical > 0)
    check = Check(f"bearing{suffix}", strength, action, force, situation.margin, unit)
    add_ratio(steps, action, force / situation.margin, check.ratio)
    yield check
    force = sliding_resistance(ground, base, loads, found.capacity)
    check = Check(f"sliding{suffix}", strength, loads.horizontal, force, margins.sliding, unit)
    if loads.horizontal.any():
        steps.add("design_action", loads.horizontal, remark=title("sliding"))
        steps.known |= {"vertical": loads.vertical, "uplift": base.uplift, "gamma_r": check.margin}
        steps.known["sliding_angle"] = np.degrees(base.friction)
        normal = "max({vertical} − {uplift}; 0)" if base.uplift.any() else "{vertical}"
        formula = f"{normal}·tan {{sliding_angle}}"
        formula = formula if ground.is_drained else "{undrained_cohesion}·{effective_area}"
        steps.add(
            "design_resistance", force / check.margin, formula + " / {gamma_r}", margins.clause
        )
        add_ratio(steps, loads.horizontal, force / check.margin, check.ratio)
    yield check


def remark(
    ledger: Ledger, ground: Ground, base: Base, situation: Situation, found: Bearing
) -> None:
    if situation.soil_kh.any():
        usual = situation._replace(soil_kh=_ZERO, margin=FOOTING_SEISMIC.bearing + _ZERO)
        plain = bearing_of(ground, base, usual).resistance
        ledger.note(
            "inertia-raises-resistance",
            Message(
                "Leaving the soil's inertia out, with γ_R = 2.3, gives less drained resistance "
                "than counting it with 1.8."
            ),
            where=exceeds(found.resistance, plain),
            show=None if ledger.stride > 1 else ("R_d", plain.round(1)),
        )
    if situation.loads is not None:
        ledger.note(
            "eccentric-load",
            Message("The load is over B/3 from the centre of the base."),
            where=exceeds(found.capacity.contact.eccentricity, base.width / 3),
        )
        ledger.note(
            "uplift-counted",
            Message(
                "The base is under water. Its uplift is taken off V for drained sliding, and for "
                "drained bearing where that is worse."
            ),
            where=(base.uplift > 0) & ground.is_drained,
        )
    elif situation.khi.any():
        loads = Loads(found.resistance, situation.khi * found.resistance, _ZERO)
        holding = sliding_resistance(ground, base, loads, found.capacity) / FOOTING_SEISMIC.sliding
        ledger.note(
            "slides-first",
            Message(
                "Under its seismic resistance the footing would slide: that figure is for bearing "
                "alone."
            ),
            where=exceeds(loads.horizontal, holding) | (found.resistance == 0),
        )


def list_capacity(
    ledger: Ledger, suffix: str, strength: str, ground: Ground, situation: Situation, found: Bearing
) -> Iterator[Row]:
    for row, state in enumerate([None] if suffix else ledger.states):
        spot = Spot(row, 0)
        if not np.isnan(resistance := spot(found.resistance)):
            yield {
                "check": f"bearing{suffix}",
                "limit_state": state,
                "strength": strength,
                **listed_capacity(spot, ground, found.loads, found.capacity),
                "gamma_r": spot(situation.margin),
                "resistance": resistance,
            }
