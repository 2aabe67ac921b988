"""Every force on the slices of a surface, and its lever arm: all that a reviewer needs."""

import numpy as np

from ...engine import Row
from ...mechanics.slope import methods
from ...mechanics.slope.lines import SLIVER
from ...mechanics.slope.rigorous import equations_of
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome
from ...ntc.base import Floats

_NOTHING = 0.005  # kN/m


def _pole(outcome: Outcome) -> Floats:
    """A circle's centre. A broken line has none, so take a point well above its chord."""
    if outcome.surface.circle is not None:
        return outcome.surface.circle[:2]
    toe, head = outcome.edges[[0, -1]]
    run, rise = head - toe
    return np.asarray((toe + head) / 2 + np.array([-rise, run]) / 2)


def slice_rows(outcome: Outcome, case: Case) -> tuple[list[Row], list[float]]:
    """From the toe up; and the pole of the arms, in the section's own coordinates."""
    slices, factor, model = outcome.slices, outcome.value, outcome.surface.model
    if outcome.method == methods.JANBU_CORRECTED:
        factor /= methods.janbu_factor(slices).item()
    balance = equations_of(slices, case, outcome.method).balance(
        np.array([factor]), np.array([outcome.inclination])
    )
    out = slices.out + case.kh * slices.inertia
    normal = (slices.down + balance.shear) * slices.cos - (out + balance.thrust) * slices.sin
    strength = (
        slices.cohesion * slices.length
        + (normal - slices.pore_pressure * slices.length) * slices.friction
    )
    pole = _pole(outcome)
    across, below = slices.x - pole[0], pole[1] - slices.y
    # H acts where its parts do: inertia at the centre of gravity, water on the ground or a crack.
    moment = slices.moment + case.kh * slices.inertia_moment
    height = np.divide(moment, out, out=slices.height / 2, where=out != 0)
    columns = {
        "x": model.sign * slices.x + model.origin,
        "base_level": slices.y + model.section.base,
        "base_length": slices.length,
        "base_angle": np.degrees(np.arcsin(slices.sin)),
        "weight": slices.weight,
        "vertical": slices.down,
        "horizontal": out,
        "pore_pressure": slices.pore_pressure,
        "cohesion": slices.cohesion,
        "phi": np.degrees(np.arctan(slices.friction)),
        "side_thrust": balance.thrust.cumsum(axis=1),
        "side_shear": balance.shear.cumsum(axis=1),
        "normal": normal,
        "strength": strength,
        "shear": strength / factor,
        "vertical_arm": across,
        "horizontal_arm": below - height,
        "normal_arm": across * slices.cos - below * slices.sin,
        "shear_arm": across * slices.sin + below * slices.cos,
    }
    # The sliver at a vertical side carries nothing, unless water presses on it.
    shown = np.flatnonzero((slices.length > SLIVER) | (np.abs(out) > _NOTHING))
    rows: list[Row] = [
        {"slice": number, **{key: float(values[0, at]) for key, values in columns.items()}}
        for number, at in enumerate(shown, 1)
    ]
    return rows, model.actual(pole[None])[0].tolist()
