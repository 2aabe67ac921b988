"""Diaphragm walls. The code gives α and β only as pictures, so the user supplies them."""

import numpy as np

from ...engine import Calculation, Form, Ledger, Option, Quantity, Request, Result, Spot
from ...engine.site_options import MAX_AMAX
from ...errors import InputError, refuse_where
from ...hazard import store
from ...hazard.grid import Origin
from ...hazard.kinds import Curves
from ...i18n import Message
from ...ntc import pseudostatic, subsoil
from ...ntc.base import Floats, Indices, Mask, exceeds, falls_short
from ...ntc.tables import SOIL_C, SOIL_D, SOIL_E, SOILS
from ...tabular.values import Number
from ..pseudostatic.coefficients import BETA, COEFFICIENTS, E_AS, SHARE, stand_in_for_soil_e
from ..site.action import BY_HAND, result_of, seismic_action, soil_of
from .wall import WALL_HEIGHT

CLAUSE = "§7.11.6.3.1"
_ONE = np.ones(1)
_GIVEN = Message("Given by the user.")
_SAFE_SIDE = Message("Not given: the safe side is taken.")


def diaphragm(request: Request) -> Result:
    ledger = seismic_action(request)
    # The height is recorded even when the user reads Fig. 7.11.2 by eye.
    add_coefficients(ledger, request.numbers("height") if request.has("height") else None)
    if request.has("anchor_length"):
        static = request.numbers("anchor_length")
        ledger.derive(
            "anchor_length",
            pseudostatic.anchor_free_length(static, ledger["amax"]),
            "{static_length}·(1 + {factor}·{amax})",
            "§7.11.6.4",
            static_length=static,
            factor=pseudostatic.ANCHOR_FACTOR,
        )
    return result_of(ledger)


def add_coefficients(ledger: Ledger, height: Floats | None) -> None:
    """α, β and each side's k_h, for a wall of that total height, if it is known."""
    request = ledger.request
    _check_displacement(request, height)
    alpha, beta, amax = _alpha(ledger, height), _beta(ledger, height), ledger["amax"]
    floor = pseudostatic.MIN_DIAPHRAGM_REDUCTION
    is_floored = falls_short(alpha * beta, floor)
    floored = Message("α·β is below 0.2, so k_h = 0.2·a_max.")
    reduction = ledger.derive(
        "alpha_beta",
        pseudostatic.diaphragm_reduction(alpha, beta),
        "max({alpha}·{beta}; {floor})",
        CLAUSE,
        lambda spot: floored if spot(is_floored) else None,
        floor=floor,
    )
    ledger.note("alpha-beta-floor", floored, where=is_floored, show=("α·β", alpha * beta))
    kh = pseudostatic.horizontal_coefficient(reduction, amax)
    ledger.derive("kh", kh, "{alpha_beta}·{amax}", CLAUSE)
    ledger.derive(
        "kh_passive",
        pseudostatic.horizontal_coefficient(pseudostatic.diaphragm_reduction(_ONE, beta), amax),
        "max({beta}; {floor})·{amax}",
        CLAUSE,
        Message("For passive resistance α = 1."),
        floor=floor,
    )
    ledger.derive("kv", np.zeros(1), "", CLAUSE, Message("The code allows k_v = 0."))
    if request.text("code") == "2018":
        ledger.note(
            "ductility-required",
            Message("β < 1 requires that the wall's ductile mechanisms were verified."),
            where=beta < 1,
        )


def _check_displacement(request: Request, height: Floats | None) -> None:
    if not request.has("displacement") or not request.numbers("displacement").any():
        return
    displacement = request.numbers("displacement")
    if height is None:
        limited = Message("--displacement is limited by the wall's height. Give --height.")
        return refuse_where(displacement > 0, lambda _site: limited)
    limit = pseudostatic.MAX_DISPLACEMENT_RATIO * height
    refuse_where(
        exceeds(displacement, limit),
        lambda site: Message(
            "--displacement {value} m is above 0.005·H = {limit} m (§7.11.6.3.1). Give a smaller "
            "one, in metres.",
            value=Spot(0, site)(displacement),
            limit=Spot(0, site)(limit),
        ),
    )


def _curves(ledger: Ledger, height: Floats | None) -> Curves:
    """The file named; else the installed curves, if there is something to read them with."""

    request = ledger.request
    if request.has("curves"):
        from .curves import read_curves

        curves, notes = read_curves(request.text("curves"))
        ledger.note_file(notes)
        return curves
    can_read = height is not None and request.has("displacement")
    installed = store.installed(Curves) if can_read else None
    return installed or Curves({}, Origin("", ""))


def _credit(ledger: Ledger, origin: Origin) -> None:
    if origin.sha256 in ledger.sources:
        return
    ledger.publish(curves={"source": origin.source, "sha256": origin.sha256})
    whose = Message("The author's own")
    ledger.sources[origin.sha256] = Message("Curves of α and β"), whose, origin.source
    text = Message("The curves are the user's own, from {file}.", file=origin.source)
    if not ledger.request.has("curves"):
        text = Message(
            "The curves are the user's own, installed from {file} on {date}.",
            file=origin.source,
            date=origin.date,
        )
    ledger.note("users-curves", text)


def _read_curve(ledger: Ledger, curves: Curves, name: str, x: Floats, needed: Mask) -> Floats:
    _credit(ledger, curves.origin)
    along, values = np.array(curves.points[name]).T
    refuse_where(
        needed & (falls_short(x, along[0]) | exceeds(x, along[-1])),
        lambda site: Message(
            "The curve {name} runs from {low} to {high} m, and is not extrapolated to {value} m. "
            "Extend it, or give --alpha and --beta.",
            name=name,
            low=float(along[0]),
            high=float(along[-1]),
            value=Spot(0, site)(x),
        ),
    )
    return np.asarray(np.interp(x, along, values))


def _alpha(ledger: Ledger, height: Floats | None) -> Floats:
    request = ledger.request
    if request.has("alpha"):
        return ledger.derive("alpha", request.numbers("alpha"), "", "Fig. 7.11.2", _GIVEN)
    curves = _curves(ledger, height)
    if not curves.points.keys() & set(SOILS):
        ledger.note(
            "alpha-assumed",
            Message("α = 1 is taken, on the safe side."),
            Message("Read α from Fig. 7.11.2 for the wall's height and soil, and give --alpha."),
        )
        return ledger.derive("alpha", _ONE, "", CLAUSE, _SAFE_SIDE)
    soil, alpha = _curve_soil(ledger), np.full(1, np.nan)
    height = request.numbers("height") if height is None else height  # which refuses
    for position, letter in enumerate(SOILS):
        if letter in curves.points:
            read = _read_curve(ledger, curves, letter, height, soil == position)
            alpha = np.where(soil == position, read, alpha)
    refuse_where(
        np.isnan(alpha),
        lambda site: Message(
            "Your curves have none for soil {soil}. Add it, or give --alpha.",
            soil=SOILS[Spot(0, site)(soil)],
        ),
    )

    def remark(spot: Spot) -> Message:
        return Message("From the user's curve {name}.", name=SOILS[spot(soil)])

    return ledger.derive("alpha", alpha, "", "Fig. 7.11.2", remark)


def _curve_soil(ledger: Ledger) -> Indices:
    """The figure has no curve for soil E: NTC 2018 sends it to C or D by its V_s,eq."""
    request, soil = ledger.request, soil_of(ledger)
    if request.text("code") == "2008":
        missing = Message("Fig. 7.11.2 of NTC 2008 has no curve for soil E. Give --alpha.")
    elif request.has("e_as"):
        return stand_in_for_soil_e(ledger)
    elif "vs_eq" in ledger.figures:
        by_velocity = np.where(ledger["vs_eq"] > subsoil.VS_C, SOIL_C, SOIL_D)
        return np.where(soil == SOIL_E, by_velocity, soil)
    else:
        missing = Message("Soil E uses the curve of C or D, by its V_s,eq. Give --e-as C or D.")
    refuse_where(soil == SOIL_E, lambda _site: missing)
    return soil


def _beta(ledger: Ledger, height: Floats | None) -> Floats:
    request = ledger.request
    is_rigid = np.zeros(1, dtype=bool)
    if request.has("displacement"):
        is_rigid = request.numbers("displacement") == 0
    if request.has("beta") or request.has("critical_acceleration"):
        beta = _stated_beta(ledger)
        refuse_where(
            is_rigid & (beta < 1),
            lambda _site: Message(
                "--displacement 0 means β = 1, but a lower β follows from the other options. "
                "Give only one of them."
            ),
        )
        return beta
    if not is_rigid.all() and "beta" in (curves := _curves(ledger, height)).points:
        read = _read_curve(ledger, curves, "beta", request.numbers("displacement"), ~is_rigid)
        beta, otherwise = np.where(is_rigid, 1.0, read), Message("From the user's curve of β.")
    else:
        beta, otherwise = _ONE, _SAFE_SIDE
        ledger.note(
            "beta-assumed",
            Message("β = 1 is taken, on the safe side."),
            Message("Read β from Fig. 7.11.3 for the tolerable displacement, and give --beta."),
            where=~is_rigid,
        )
    rigid = Message("The wall cannot move.")
    return ledger.derive(
        "beta", beta, "", "Fig. 7.11.3", lambda spot: rigid if spot(is_rigid) else otherwise
    )


def _stated_beta(ledger: Ledger) -> Floats:
    request = ledger.request
    if request.has("beta"):
        return ledger.derive("beta", request.numbers("beta"), "", "Fig. 7.11.3", _GIVEN)
    if request.text("code") == "2008":
        raise InputError(
            Message(
                "--critical-acceleration comes from the Circolare of NTC 2018. Under NTC 2008, "
                "give --beta."
            )
        )
    critical = ledger.take("critical_acceleration")
    is_held = critical > ledger["amax"]
    return ledger.derive(
        "beta",
        pseudostatic.critical_reduction(critical, ledger["amax"]),
        "min({critical_acceleration} / {amax}; 1)",
        "Circolare C7.11.6.3",
        lambda spot: Message("β is held at 1.") if spot(is_held) else None,
    )


CALCULATION = Calculation(
    name="diaphragm",
    italian="paratia",
    rank=5,
    title=Message("Diaphragm wall"),
    example=f"{BY_HAND} --alpha 0.9 --beta 0.6",
    compute=diaphragm,
    own_options={
        "beta": BETA,
        "height": WALL_HEIGHT,
        "displacement": Option(
            Number(0, 999, "m"), Message("Tolerable displacement, u_s"), names=("spostamento", "us")
        ),
        "alpha": Option(SHARE, Message("Deformability α"), Message("From Fig. 7.11.2."), ("alfa",)),
        "critical_acceleration": Option(
            Number(0, MAX_AMAX, "g", above_low=True),
            Message("Critical acceleration, a_c"),
            Message("Gives β = a_c / a_max."),
            ("accelerazione critica",),
        ),
        "curves": Option(
            Form.FILE,
            Message("Curves of α and β"),
            Message("Your own digitisation, with the columns curve, x and value."),
            ("curve",),
        ),
        "e_as": E_AS,
        "anchor_length": Option(
            Number(0, 200, "m", above_low=True),
            Message("Static free length of an anchor, L_s"),
            names=("lunghezza libera", "lunghezza tirante"),
        ),
    },
    keys={
        "alpha": Quantity("α"),
        "beta": COEFFICIENTS["beta"],
        "alpha_beta": Quantity("α·β"),
        "kh": COEFFICIENTS["kh"],
        "kh_passive": Quantity(Message("k_h passive"), "", 4),
        "kv": COEFFICIENTS["kv"],
        "anchor_length": Quantity("L_e", "m", 2),
    },
    answer=("kh", "kh_passive", "amax"),
    symbols={"static_length": Quantity("L_s", "m", 2)},
    alternatives=((("beta",), ("critical_acceleration",)),),
    about=Message(
        "The code gives α and β only as figures (7.11.2 and 7.11.3): read them and give them, or "
        'install your own curves with "geoseis data import". Left out, each is 1, the safe side.'
    ),
)
