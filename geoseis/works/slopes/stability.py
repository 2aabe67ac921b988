"""Factors of safety of an infinite slope."""

import numpy as np

from ...engine import Calculation, Ledger, Option, Quantity, Request, Result, Spot
from ...errors import refuse_where
from ...i18n import Message
from ...mechanics import infinite_slope
from ...mechanics.infinite_slope import Slide
from ...ntc.base import Floats, falls_short
from ...ntc.slope_checks import SEISMIC_MARGIN
from ...tabular.values import Number
from ..pseudostatic.both_signs import (
    COHESION,
    GAMMA,
    KH,
    KV,
    PHI,
    SIGNED_KEYS,
    SU,
    WORSE,
    instead_of_site,
    mark_worse,
    signed_coefficients,
)
from ..pseudostatic.coefficients import BETA, COEFFICIENTS, CUT
from ..site.action import BY_HAND, result_of

_SCREENING = Message(
    "This is a screening for shallow planar slides, not a full stability analysis."
)
_ZERO = np.zeros(1)
_STATIC_STRENGTH = "{cohesion} + ({weight}·cos {slope} − {pore_pressure})·tan {phi}"
_STATIC = f"({_STATIC_STRENGTH}) / ({{weight}}·sin {{slope}})"
_CRITICAL = (
    f"({_STATIC_STRENGTH} − {{weight}}·sin {{slope}}) / "
    "({weight}·(cos {slope} + sin {slope}·tan {phi}))"
)
_SEISMIC = (
    "({cohesion} + [{weight}·((1 + {kv})·cos {slope} − {kh}·sin {slope}) − {pore_pressure}]·"
    "tan {phi}) / ({weight}·((1 + {kv})·sin {slope} + {kh}·cos {slope}))"
)


def stability(request: Request) -> Result:
    is_cut = request.is_set("cut")
    ledger = signed_coefficients(request, "cut" if is_cut else "slope")
    ledger.note("screening-only", _SCREENING)
    slide, kh, kv = _slide(ledger), ledger["kh"], ledger["kv"]
    ledger.derive("fs_static", infinite_slope.factor_of_safety(slide, _ZERO, _ZERO), _STATIC)
    fs = ledger.derive("fs", infinite_slope.factor_of_safety(slide, kh, kv), _SEISMIC)
    mark_worse(ledger, -fs)
    _add_critical(ledger, infinite_slope.critical_coefficient(slide))
    ledger.note(
        "negative-effective-stress",
        Message("The effective stress on the slip surface is negative: the soil lifts off."),
        where=(infinite_slope.effective_stress(slide, kh, kv) < 0) & (slide.phi > 0),
    )
    ledger.note("fs-below-1", Message("FS is below 1."), where=falls_short(fs, 1))
    if is_cut and request.text("code") == "2018":
        ledger.note("cut-margin", Message("For cuts and embankments NTC 2018 asks for γ_R = 1.2."))
        ledger.note(
            "fs-below-margin",
            Message("FS is below γ_R."),
            where=falls_short(fs, SEISMIC_MARGIN) & ledger.at_states("SLV"),
        )
    else:
        ledger.note("designer-margin", Message("The designer sets the margin of safety."))
    return result_of(ledger, "fs")


def _slide(ledger: Ledger) -> Slide:
    request = ledger.request
    inclination = np.radians(ledger.take("slope"))
    if request.has("su"):
        ledger.figures |= {"cohesion": request.numbers("su"), "phi": _ZERO, "water": _ZERO}
    else:
        for key in ("phi", "cohesion", "water"):
            ledger.take(key)
    cohesion, phi, water = ledger["cohesion"], ledger["phi"], ledger["water"]
    refuse_where(
        (cohesion == 0) & (phi == 0),
        lambda _site: Message("With --phi 0 the soil has no strength. Give --cohesion or --su."),
    )
    if request.has("gamma") and request.has("depth"):
        _add_loads(ledger, inclination)
    else:
        refuse_where(
            (cohesion > 0) | (water > 0),
            lambda _site: Message("The weight of the slide is missing. Give --gamma and --depth."),
        )
        # With no cohesion and no water, the weight cancels out.
        ledger.figures |= {"weight": np.ones(1), "pore_pressure": _ZERO}
    return Slide(inclination, ledger["weight"], ledger["pore_pressure"], cohesion, np.radians(phi))


def _add_loads(ledger: Ledger, inclination: Floats) -> None:
    gamma, depth, water = ledger.take("gamma"), ledger.take("depth"), ledger["water"]
    refuse_where(
        water > depth,
        lambda site: Message(
            "--water {water} m is above the ground, which is {depth} m over the slip surface. "
            "Give the water's height above that surface.",
            water=Spot(0, site)(water),
            depth=Spot(0, site)(depth),
        ),
    )
    weight = infinite_slope.weight(gamma, depth, inclination)
    ledger.derive("weight", weight, "{gamma}·{depth}·cos {slope}")
    ledger.derive(
        "pore_pressure",
        infinite_slope.pore_pressure(water, inclination),
        "{unit_weight}·{water}·cos²{slope}",
        unit_weight=infinite_slope.WATER_UNIT_WEIGHT,
    )


def _add_critical(ledger: Ledger, critical: Floats) -> None:
    fails_at_rest = falls_short(critical, 0)
    ledger.note(
        "unstable-at-rest",
        Message("The slope fails with no earthquake, so it has no critical coefficient."),
        where=fails_at_rest,
    )
    kc = ledger.derive(
        "kc", np.where(fails_at_rest, np.nan, np.maximum(critical, 0)), _CRITICAL, free=critical
    )
    if "amax" in ledger.figures:
        ledger.derive("kc_over_amax", kc / ledger["amax"], "{kc} / {amax}")


def _needs(request: Request) -> list[str]:
    if request.has("su"):
        return ["slope", "gamma", "depth"]
    has_weight = request.has("gamma") or request.has("depth")
    return ["slope", "phi", *(("gamma", "depth") if has_weight else ())]


CALCULATION = Calculation(
    name="stability",
    italian="stabilita",
    rank=8,
    title=Message("Stability of an infinite slope"),
    example=f"{BY_HAND} --slope 20 --phi 30",
    compute=stability,
    own_options={
        "beta": BETA,
        "kh": KH,
        "kv": KV,
        "phi": PHI,
        "gamma": GAMMA,
        "slope": Option(
            Number(0.1, 89, "°", is_gradient=True),
            Message("Inclination of the slope, i"),
            names=("inclinazione pendio",),
        ),
        "depth": Option(
            Number(0.01, 200, "m"),
            Message("Vertical depth of the slip surface, z"),
            names=("profondita scorrimento",),
        ),
        "cohesion": COHESION,
        "su": SU._replace(help=Message("In place of --phi, --cohesion and --water.")),
        "water": Option(
            Number(0, 200, "m"),
            Message("Water above the slip surface, h_w"),
            names=("altezza falda", "hw"),
            default=0,
        ),
        "cut": CUT,
    },
    keys={
        **COEFFICIENTS,
        "fs_static": Quantity(Message("FS static")),
        "fs": Quantity("FS"),
        "kc": Quantity("k_c", "", 4),
        "kc_over_amax": Quantity("k_c/a_max"),
        "worse": WORSE,
    },
    answer=("fs", "kh", "kc"),
    symbols={
        "cohesion": Quantity("c", "kPa"),
        "weight": Quantity("W", "kPa"),
        "pore_pressure": Quantity("u", "kPa"),
    },
    alternatives=(instead_of_site("beta", "cut"), (("su",), ("phi", "cohesion", "water"))),
    without_site=SIGNED_KEYS,
    needs=_needs,
    about=_SCREENING,
)
