"""The axial force in foundation tie beams."""

import numpy as np

from ...engine import Calculation, Ledger, Option, Quantity, Request, Result
from ...i18n import Message
from ...ntc import pseudostatic
from ...ntc.base import Floats, Indices
from ...ntc.tables import SOIL_D, SOIL_E, SOILS, clause
from ...tabular.values import Number
from ..pseudostatic.coefficients import E_AS, stand_in_for_soil_e
from ..site.action import result_of, seismic_action


def tie_beam(request: Request) -> Result:
    code = request.text("code")
    table = f"tie_coefficient_{code}"
    ledger = seismic_action(request, ("SLC",) if code == "2018" else ("SLV",))
    soil = _soil(ledger)
    coefficient = pseudostatic.tie_coefficient(table, soil)
    if code == "2018":
        elsewhere = ~ledger.at_states("SLC")
        coefficient = np.where(elsewhere, np.nan, coefficient)
        ledger.note(
            "no-tie-force-at-limit-state",
            Message("NTC 2018 takes the force in tie beams at SLC."),
            Message("Give --limit-state SLC, with the hazard of that limit state."),
            where=elsewhere,
        )
    else:
        _note_2008(ledger, coefficient)
    ledger.derive(
        "coefficient",
        coefficient,
        "",
        clause(table),
        lambda spot: Message("Soil {soil}.", soil=SOILS[spot(soil)]),
    )
    force = pseudostatic.tie_force(coefficient, _mean_load(ledger, clause(table)), ledger["amax"])
    ledger.derive("axial_force", force, "{coefficient}·{nsd}·{amax}", clause(table))
    # "No tie is required", the only empty cell of 2008, is an answer.
    return result_of(ledger, "axial_force" if code == "2018" else None)


def _soil(ledger: Ledger) -> Indices:
    soil = stand_in_for_soil_e(ledger)
    is_e = soil == SOIL_E
    ledger.note(
        "soil-e-as-d",
        Message("For c, soil E is taken as D (loose or soft); S_S stays that of E."),
        Message("Give --e-as C if it is medium dense or medium stiff."),
        where=is_e,
    )
    return np.where(is_e, SOIL_D, soil)


def _mean_load(ledger: Ledger, source: str) -> Floats:
    if not ledger.request.has("nsd2"):
        return ledger.take("nsd")
    first, second = ledger.request.numbers("nsd"), ledger.request.numbers("nsd2")
    mean = (first + second) / 2
    return ledger.derive(
        "nsd", mean, "({first} + {second}) / 2", source, first=first, second=second
    )


def _note_2008(ledger: Ledger, coefficient: Floats) -> None:
    ledger.note(
        "tie-not-required",
        Message("NTC 2008 requires no tie beams on soil A."),
        where=np.isnan(coefficient),
    )
    ledger.note("tie-zone-4", Message("NTC 2008 requires no tie beams in seismic zone 4."))
    if not (ledger.request.has("limit_state") or ledger.request.has("return_period")):
        ledger.note(
            "tie-limit-state-assumed",
            Message("NTC 2008 names no limit state for tie beams: SLV is taken."),
            Message("Give --limit-state for another."),
        )


_LOAD = Number(0, 1e7, "kN")
CALCULATION = Calculation(
    name="tie-beam",
    italian="collegamenti",
    rank=6,
    title=Message("Foundation tie beams"),
    example="--ag 0.195 --f0 2.483 --soil C --nsd 2000 --nsd 2500",
    compute=tie_beam,
    own_options={
        "e_as": E_AS,
        "nsd": Option(
            _LOAD,
            Message("Vertical load"),
            Message("Twice for the mean of two."),
            ("carico", "nsd1"),
            symbol="N_1",
            twice=Message("A tie beam links two elements. Give --nsd once or twice."),
        ),
        "nsd2": Option(_LOAD, Message("Second vertical load"), names=("carico 2",), symbol="N_2"),
    },
    keys={
        "coefficient": Quantity("c", "", 1),
        "nsd": Quantity("N_sd", "kN", 2),
        "axial_force": Quantity("±N", "kN", 2),
    },
    answer=("axial_force", "amax"),
    needs=lambda _request: ["nsd"],
    has_own_state=True,
)
