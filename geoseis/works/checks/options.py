"""The options that several checks take."""

import numpy as np

from ...engine import Ledger, Option, Request, Spot
from ...engine.option import flag
from ...errors import refuse_where
from ...i18n import Message
from ...mechanics.earth_pressure import PERVIOUS, WATER
from ...ntc.base import Floats, Mask
from ...tabular.values import Number

EMBEDMENT = Option(
    Number(0, 60, "m"),
    Message("Embedment, D"),
    Message("Of the base, below the ground in front."),
    ("profondita di posa", "incasso", "infissione"),
)
GAMMA_SAT = Option(
    Number(10, 35, "kN/m³", above_low=True),
    Message("Saturated unit weight, γ_sat"),
    Message("Left out, γ."),
    ("peso di volume saturo", "peso saturo"),
)
WATER_DEPTH = Option(
    Number(0, 999, "m"),
    Message("Depth of the water table, z_w"),
    Message("Below the top of the wall. Left out, there is no water."),
    ("profondita falda", "profondita della falda", "falda", "soggiacenza"),
)
PERMEABILITY = Option(
    Number(0, 1, "m/s", above_low=True),
    Message("Permeability, k"),
    Message("For the earthquake under water. Left out, the worse case is taken."),
    ("permeabilita",),
)
PSI2 = Option(
    Number(0, 1),
    Message("Share of the surcharge in an earthquake, ψ_2"),
    default=1,
)
BASE_FRICTION = Option(
    Number(0, 60, "°", above_low=True),
    Message("Friction under the base, δ_b"),
    Message("Left out, the soil's φ'."),
    ("attrito di base", "attrito fondazione"),
)
FRONT_SLOPE = Option(
    Number(0, 45, "°", is_gradient=True),
    Message("Fall of the ground in front, i_f"),
    Message("Left out, it is level."),
    ("inclinazione a valle",),
)
NO_WATER: Floats = np.full(1, np.inf)


def optional(request: Request, key: str, otherwise: Floats | float) -> Floats:
    return request.numbers(key) if request.has(key) else np.atleast_1d(otherwise)


def saturated_weight(ledger: Ledger, gamma: Floats, is_needed: Mask) -> Floats:
    request = ledger.request
    if not request.has("gamma_sat"):
        ledger.note(
            "gamma-sat-assumed",
            Message("Under water the soil is taken to weigh γ."),
            Message("Give --gamma-sat."),
            where=is_needed,
        )
        refuse_floating(gamma, is_needed, "gamma")
        return gamma
    gamma_sat = request.numbers("gamma_sat")
    refuse_where(
        gamma_sat < gamma,
        lambda site: Message(
            "--gamma-sat {saturated} is below --gamma {natural}. Give the whole saturated weight, "
            "not the submerged one.",
            saturated=Spot(0, site)(gamma_sat),
            natural=Spot(0, site)(gamma),
        ),
    )
    return gamma_sat


def refuse_floating(gamma: Floats, is_wet: Mask, key: str) -> None:
    refuse_where(
        is_wet & (gamma <= WATER + 1),
        lambda site: Message(
            "{option} {value} would all but float. Give the soil's whole weight: that of the water "
            "is taken off here.",
            option=flag(key),
            value=Spot(0, site)(gamma),
        ),
    )


def refuse_frictionless(phi: Floats, key: str, undrained_key: str) -> None:
    refuse_where(
        phi == 0,
        lambda _site: Message(
            "{option} 0 is not a drained strength. For an undrained soil give {other} instead.",
            option=flag(key),
            other=flag(undrained_key),
        ),
    )


def base_friction(request: Request, phi: Floats) -> Floats:
    """In degrees, as `phi` is."""
    friction = optional(request, "base_friction", phi)
    refuse_where(
        friction > phi,
        lambda site: Message(
            "--base-friction {value} is above the φ' of the soil under the base, {phi}°, which "
            "would slide first. Give at most that.",
            value=Spot(0, site)(friction),
            phi=Spot(0, site)(phi),
        ),
    )
    return friction


def is_pervious(request: Request) -> Mask | None:
    return request.numbers("permeability") >= PERVIOUS if request.has("permeability") else None
