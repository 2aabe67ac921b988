"""Static and seismic earth thrust on a wall."""

import numpy as np

from ...engine import Calculation, Ledger, Option, Quantity, Request, Result, Spot
from ...errors import refuse_where
from ...i18n import Message
from ...mechanics import earth_pressure
from ...ntc.base import Floats, exceeds
from ...tabular.values import Number
from ..pseudostatic.both_signs import (
    GAMMA,
    KH,
    KV,
    PHI,
    SIGNED_KEYS,
    WORSE,
    instead_of_site,
    mark_worse,
    signed_coefficients,
)
from ..pseudostatic.coefficients import BETA, COEFFICIENTS, WALL_CLAUSE
from ..site.action import BY_HAND, result_of
from .wall import RESTRAINED, WALL_HEIGHT

DELTA = Option(Number(0, 60, "°"), Message("Wall friction, δ"), default=0)
BACKFILL = Option(
    Number(-60, 60, "°", is_gradient=True),
    Message("Slope of the fill, i"),
    names=("inclinazione terrapieno",),
    default=0,
)
PSI = Option(
    Number(10, 170, "°"),
    Message("Angle of the back face, ψ"),
    Message("From the horizontal; below 90 when the fill rests on it."),
    ("inclinazione paramento",),
    90,
)
SURCHARGE = Option(
    Number(0, 999, "kPa"),
    Message("Surcharge, q"),
    Message("Uniform, on the fill."),
    ("sovraccarico",),
)
_METHOD = "Mononobe-Okabe"
_STILL = np.zeros(1)
_ACTIVE = (
    "sin²({psi} + {phi} − {theta}) / (cos {theta}·sin²{psi}·sin({psi} − {theta} − {delta})·"
    "[1 + √(sin({phi} + {delta})·sin({phi} − {backfill} − {theta}) / "
    "(sin({psi} − {theta} − {delta})·sin({psi} + {backfill})))]²)"
)
_ROOTLESS = "sin²({psi} + {phi} − {theta}) / (cos {theta}·sin²{psi}·sin({psi} − {theta} − {delta}))"
_PASSIVE = (
    "cos²({phi} − {theta}) / (cos²{theta}·"
    "[1 − √(sin {phi}·sin({phi} + {backfill} − {theta}) / (cos {theta}·cos {backfill}))]²)"
)


def thrust(request: Request) -> Result:
    ledger = signed_coefficients(request, "wall")
    ledger.note("thrust-limits", Message("The method holds for a dry, cohesionless fill."))
    angles = [np.radians(ledger.take(key)) for key in ("phi", "delta", "backfill", "psi")]
    phi, delta, backfill, psi = angles
    theta = earth_pressure.seismic_angle(ledger["kh"], ledger["kv"])
    ledger.derive("theta", np.degrees(theta), "atan({kh} / (1 + {kv}))", _METHOD)
    _refuse_unsolvable(ledger)
    ka = earth_pressure.active_coefficient(phi, delta, backfill, psi, _STILL)
    ledger.derive("ka", ka, "", "Coulomb", Message("K_ae with θ = 0."))
    is_too_steep = exceeds(backfill, phi - theta)
    too_steep = Message(
        "The fill has no equilibrium (i > φ − θ): the root is dropped, as in EN 1998-5 Annex E."
    )
    kae = earth_pressure.active_coefficient(phi, delta, backfill, psi, theta)
    ledger.derive("kae", np.where(is_too_steep, np.nan, kae), _ACTIVE, _METHOD)
    ledger.derive("kae", np.where(is_too_steep, kae, np.nan), _ROOTLESS, _METHOD, too_steep)
    ledger.figures["kae"] = kae
    ledger.note("fill-without-equilibrium", too_steep, where=is_too_steep)
    _add_passive(ledger, earth_pressure.passive_coefficient(phi, backfill, theta))
    if request.has("gamma") or request.has("height"):
        _add_thrusts(ledger)
    else:
        ledger.note(
            "thrust-not-given",
            Message("The thrusts are left empty: they need the unit weight and the height."),
            Message("Give --gamma and --height."),
        )
    mark_worse(ledger, (1 + ledger["kv"]) * kae)
    return result_of(ledger, "kae")


def refuse_friction(phi: Floats, delta: Floats) -> None:
    refuse_where(
        (phi == 0) | (delta > phi),
        lambda site: Message(
            "--phi {phi} with --delta {delta}: the fill needs friction, and the wall cannot have "
            "more than the fill. Check both.",
            phi=Spot(0, site)(phi),
            delta=Spot(0, site)(delta),
        ),
    )


def _refuse_unsolvable(ledger: Ledger) -> None:
    phi, delta, backfill, psi = (ledger[key] for key in ("phi", "delta", "backfill", "psi"))
    refuse_friction(phi, delta)
    is_open = (psi + backfill > 0) & (psi + backfill < 180) & (psi + phi < 180)
    refuse_where(
        ~is_open | (psi <= delta) | (psi - delta <= ledger["theta"]),
        lambda site: Message(
            "--psi {psi} leaves no active wedge: it needs ψ > θ + δ, ψ + φ < 180° and "
            "0 < ψ + i < 180°. Check the angles; a vertical face has ψ = 90°.",
            psi=Spot(0, site)(psi),
        ),
    )


def _add_passive(ledger: Ledger, kpe: Floats) -> None:
    applies = (ledger["psi"] == 90) & (ledger["delta"] == 0)
    ledger.derive("kpe", np.where(applies, kpe, np.nan), _PASSIVE, _METHOD)
    ledger.note(
        "passive-not-given",
        Message("K_pe is given only for a vertical face with δ = 0."),
        where=~applies,
    )
    ledger.note(
        "passive-without-solution",
        Message("K_pe is left empty: no passive wedge is in equilibrium with this slope."),
        where=applies & np.isnan(kpe) & ~np.isnan(ledger["theta"]),
    )


def _add_thrusts(ledger: Ledger) -> None:
    gamma, height = ledger.take("gamma"), ledger.take("height")
    static = earth_pressure.thrust(gamma, height, ledger["ka"], _STILL)
    total = earth_pressure.thrust(gamma, height, ledger["kae"], ledger["kv"])
    above_base = Message("Above the base.")
    if ledger.request.has("surcharge"):
        static, total, lever = _with_surcharge(ledger, static, total)
    else:
        ledger.derive("thrust_static", static, "½·{gamma}·{ka}·{height}²", "Coulomb")
        ledger.derive("thrust", total, "½·{gamma}·(1 + {kv})·{kae}·{height}²", _METHOD)
        lever = height / 3, "{height} / 3"
    ledger.derive("increment", total - static, "{thrust} − {thrust_static}", _METHOD)
    ledger.derive("static_height", lever[0], lever[1], "Coulomb", above_base)
    is_restrained = ledger.request.is_set("restrained")
    lever = (height / 2, "{height} / 2") if is_restrained else lever
    ledger.derive("increment_height", lever[0], lever[1], WALL_CLAUSE, above_base)
    if not is_restrained:
        return
    if "amax" not in ledger.figures:
        ledger.derive("amax", ledger["kh"], "{kh}", WALL_CLAUSE, Message("The wall cannot move."))
        ledger.note("amax-from-kh", Message("Wood's increment takes a_max = k_h, since β = 1."))
    wood = earth_pressure.wood_increment(ledger["amax"], gamma, height)
    ledger.derive("wood_increment", wood, "{amax}·{gamma}·{height}²", "Wood")
    ledger.note(
        "restrained-wall",
        Message(
            "A rigid wall that cannot move may never reach the active state: Wood's increment "
            "is for that case, and the thrust at rest is not computed here."
        ),
    )


def _with_surcharge(
    ledger: Ledger, static: Floats, total: Floats
) -> tuple[Floats, Floats, tuple[Floats, str]]:
    """The two thrusts, and the height of the static one with its formula."""
    gamma, height = ledger["gamma"], ledger["height"]
    angles = (np.radians(ledger[key]) for key in ("backfill", "psi"))
    load = ledger.derive(
        "surcharge_load",
        earth_pressure.surcharge_load(ledger.take("surcharge"), height, *angles),
        "{surcharge}·{height}·sin {psi}·cos {backfill} / sin({psi} + {backfill})",
        "Coulomb",
    )
    growth, whole = 1 + load / (gamma * height**2 / 2), "(½·{gamma}·{height}² + {surcharge_load})"
    ledger.derive("thrust_static", static * growth, "{ka}·" + whole, "Coulomb")
    ledger.derive("thrust", total * growth, "(1 + {kv})·{kae}·" + whole, _METHOD)
    text = Message(
        "The surcharge covers the whole wedge, and has inertia; Wood's increment leaves it out."
    )
    ledger.note("surcharge-inertia", text)
    lever = "({gamma}·{height}³ / 6 + {surcharge_load}·{height} / 2) / " + whole
    return static * growth, total * growth, (height * (1 / 3 + (growth - 1) / 2) / growth, lever)


def _needs(request: Request) -> list[str]:
    wants_thrusts = any(map(request.has, ("gamma", "height", "surcharge")))
    return ["phi", *(("gamma", "height") if wants_thrusts else ())]


CALCULATION = Calculation(
    name="thrust",
    italian="spinta",
    rank=7,
    title=Message("Earth thrust on a wall"),
    example=f"{BY_HAND} --phi 32 --gamma 19 --height 4",
    compute=thrust,
    own_options={
        "beta": BETA,
        "restrained": RESTRAINED,
        "height": WALL_HEIGHT,
        "kh": KH,
        "kv": KV,
        "phi": PHI,
        "delta": DELTA,
        "backfill": BACKFILL,
        "psi": PSI,
        "gamma": GAMMA,
        "surcharge": SURCHARGE,
    },
    keys={
        **COEFFICIENTS,
        "theta": Quantity("θ", "°", 2),
        "ka": Quantity("K_a"),
        "kae": Quantity("K_ae"),
        "kpe": Quantity("K_pe"),
        "thrust_static": Quantity("P_a", "kN/m", 1),
        "thrust": Quantity("P_ae", "kN/m", 1),
        "increment": Quantity("ΔP", "kN/m", 1),
        "static_height": Quantity("h(P_a)", "m", 2),
        "increment_height": Quantity("h(ΔP)", "m", 2),
        "wood_increment": Quantity("ΔP Wood", "kN/m", 1),
        "worse": WORSE,
    },
    answer=("kh", "kae", "thrust"),
    symbols={"surcharge_load": Quantity("Q", "kN/m", 1)},
    alternatives=(instead_of_site("beta"), (("beta",), ("restrained",))),
    without_site=SIGNED_KEYS,
    needs=_needs,
    about=Message(
        "Mononobe-Okabe, for a dry, cohesionless fill. The passive coefficient is only for a "
        "vertical face with δ = 0."
    ),
)
