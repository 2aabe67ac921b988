"""Every force on the slices of a surface, which is all that a reviewer needs."""

import numpy as np

from ...engine.details import Row
from ...mechanics.slope import methods
from ...mechanics.slope.rigorous import equations_of
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome


def slice_rows(outcome: Outcome, case: Case) -> list[Row]:
    """From the toe up."""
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
    }
    rows: list[Row] = [
        {"slice": at + 1, **{key: float(values[0, at]) for key, values in columns.items()}}
        for at in range(slices.x.shape[1])
    ]
    return rows
