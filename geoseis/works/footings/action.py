"""The earthquake on a footing: k_hi for what it carries, and k_hk for the soil under it."""

import numpy as np

from ...engine import Ledger, Request
from ...engine.site_options import HAZARD_SOURCES
from ...errors import InputError
from ...i18n import Message
from ...ntc import pseudostatic
from ...ntc.base import Floats
from ..buildings.behaviour import factor_by_state, refuse_site_study
from ..buildings.ordinate import add_ordinate
from ..pseudostatic.coefficients import add_reduction
from ..site.action import seismic_action
from ..site.ground_motion import add_corner_periods

CLAUSE = "§7.11.5.3.1"


def footing_ledger(request: Request, footings: int) -> Ledger:
    """With a row for each footing at each limit state, and k_hk if there is a site."""
    if not any(request.has(key) for keys in (*HAZARD_SOURCES, ("period",)) for key in keys):
        if request.is_set("soil_inertia"):
            raise InputError(
                Message("--soil-inertia takes k_hk from a site. Give one, or leave it out.")
            )
        ledger = Ledger(request, (None,) * footings)
    else:
        request.refuse_missing((), with_site=True)
        ledger = seismic_action(request, ("SLV",), footings)
        beta = add_reduction(ledger, "slope_reduction")
        khk = pseudostatic.horizontal_coefficient(beta, ledger["amax"])
        ledger.derive("khk", khk, "{beta}·{amax}", "Circolare 2009")
    ledger.stride = footings
    single = next((key for key in ("seismic_load", "khi") if request.has(key)), None)
    if single and len(ledger.states) > footings:
        raise InputError(
            Message(
                "--{option} holds for one limit state, but --limit-state names {count}. Give one "
                "at a time.",
                option=single.replace("_", "-"),
                count=len(ledger.states) // footings,
            )
        )
    return ledger


def add_inclination(ledger: Ledger) -> Floats | None:
    """k_hi: from the loads, or as given, or from the spectrum."""
    request = ledger.request
    stated = request.numbers("khi") if request.has("khi") else _ordinate(ledger)
    if request.has("seismic_shear"):
        vertical, horizontal = (
            request.numbers("seismic_load"),
            abs(request.numbers("seismic_shear")),
        )
        if stated is not None:
            ledger.note(
                "khi-from-loads",
                Message("This k_hi is not used: the seismic loads give their own, H/V."),
                where=~np.isclose(stated, horizontal / vertical, rtol=0.01),
                show=("k_hi", stated),
            )
        return ledger.derive(
            "khi",
            horizontal / vertical,
            "{seismic_shear} / {seismic_load}",
            CLAUSE,
            seismic_shear=horizontal,
            seismic_load=vertical,
        )
    if stated is None:
        ledger.note(
            "khi-not-given",
            Message("The seismic resistance is left empty: it needs the load's inclination, k_hi."),
            Message("Give --period and --q, or --khi, or the seismic loads."),
        )
        return None
    if request.has("khi"):
        return ledger.derive("khi", stated, remark=Message("Given by the user."))
    return ledger.derive("khi", stated, "{sd}", CLAUSE)


def _ordinate(ledger: Ledger) -> Floats | None:
    request = ledger.request
    if not request.has("period"):
        return None
    refuse_site_study(request)
    ledger.figures["t1"] = request.numbers("period")
    ledger.figures["q"] = factor_by_state(ledger, request.numbers("q"))
    add_corner_periods(ledger)
    return add_ordinate(ledger)
