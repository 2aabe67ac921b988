"""k_h and k_v of natural slopes, cuts and retaining walls."""

import numpy as np

from ...engine import Form, Ledger, Option, Quantity, Spot
from ...i18n import Message
from ...ntc import pseudostatic
from ...ntc.base import NOISE, Floats, Indices, Mask, falls_short
from ...ntc.tables import SOIL_A, SOIL_C, SOIL_E, SOILS, TABLES, clause, lookup
from ...tabular.values import Choice, Number
from ..site.action import soil_of

WALL_CLAUSE = clause("wall_reduction_2018")
_CLAUSES = {"slope": "§7.11.3.5.2", "cut": clause("cut_reduction_2018"), "wall": WALL_CLAUSE}
_REDUCTION_TABLES = {
    ("slope", "2018"): "slope_reduction",
    ("slope", "2008"): "slope_reduction",
    ("cut", "2018"): "cut_reduction_2018",
    ("cut", "2008"): "slope_reduction",
    ("wall", "2018"): "wall_reduction_2018",
    ("wall", "2008"): "wall_reduction_2008",
}
COEFFICIENTS = {
    "beta": Quantity("β"),
    "kh": Quantity("k_h", "", 4),
    "kv": Quantity("k_v", "", 4),
}
SHARE = Number(0, 1, above_low=True)
BETA = Option(SHARE, Message("Reduction β"), Message("In place of the code's value."))
CUT = Option(
    Form.FLAG,
    Message("Cut or embankment"),
    Message("Take β as for a cut, not a natural slope."),
    ("fronte di scavo",),
)
E_AS = Option(Choice(("C", "D")), Message("Soil E counts as"), names=("e come",))
_HALF_A_PRINTED_DIGIT = 0.0005
_GIVE_BETA = Message("Give --beta to supply a value of your own.")


def reduction_table(work: str, code: str) -> str:
    return _REDUCTION_TABLES[work, code]


def add_coefficients(ledger: Ledger, work: str) -> None:
    """β, k_h and the magnitude of k_v for a "slope", "cut" or "wall"."""
    request = ledger.request
    if request.is_set("restrained"):
        beta: Floats = np.ones(1)
        ledger.derive("beta", beta, "", WALL_CLAUSE, Message("The wall cannot move."))
    else:
        beta = add_reduction(ledger, reduction_table(work, request.text("code")))
        if work != "wall" and request.text("code") == "2018" and not request.has("beta"):
            _note_circolare(ledger, work, ~np.isnan(beta))
    kh = pseudostatic.horizontal_coefficient(beta, ledger["amax"])
    ledger.derive("kh", kh, "{beta}·{amax}", _CLAUSES[work])
    ledger.derive("kv", pseudostatic.vertical_coefficient(kh), "±0.5·{kh}", _CLAUSES[work])


def _note_circolare(ledger: Ledger, work: str, has_beta: Mask) -> None:
    ledger.note(
        "beta-not-fixed",
        Message(
            "Tab. 7.11.I is meant for SLV. Here the code fixes no β_s: it lies between that value "
            "and 1, by the displacement accepted (Circolare C7.11.3.5)."
        ),
        _GIVE_BETA,
        where=has_beta & ledger.at_states("SLO", "SLD") & (work == "slope"),
    )
    ledger.note(
        "beta-in-rock",
        Message(
            "The code's β_s is for soil that slides. In rock, above all for falls and toppling, "
            "it is higher, up to 1 (Circolare C7.11.3.5, C7.11.4)."
        ),
        _GIVE_BETA,
        where=has_beta & (soil_of(ledger) == SOIL_A),
    )


def add_reduction(ledger: Ledger, table: str) -> Floats:
    by_ag = "ag_up_to" in TABLES[table]
    soil, ag = soil_of(ledger), ledger["ag"]
    if by_ag:
        tabulated = pseudostatic.tabulated_reduction(table, soil, ag)
    else:
        tabulated = lookup(table, ledger.states)[:, None]
    if ledger.request.has("beta"):
        beta = ledger.request.numbers("beta")
        ledger.note("beta-given", Message("β is given by the user, not taken from the code."))
        ledger.note(
            "beta-below-code",
            Message("The β given is below the code's value."),
            where=falls_short(beta, tabulated),
            show=("β NTC", tabulated),
        )
        return ledger.derive("beta", beta, remark=Message("Given by the user."))
    if not by_ag:
        ledger.note(
            "no-beta-at-limit-state",
            Message("NTC 2018 gives β for this work only at SLV and SLD."),
            _GIVE_BETA,
            where=np.isnan(tabulated),
        )
        return ledger.derive("beta", tabulated, "", clause(table))
    limits = pseudostatic.row_limits(table)
    _note_table_edges(ledger, tabulated, limits)

    def remark(spot: Spot) -> Message:
        row = sum(spot(ag) > limit + NOISE for limit in limits)
        return Message(
            "Soil {soil}, row {low} < ag ≤ {high}.",
            soil=SOILS[spot(soil)],
            low=[0.0, *limits][row],
            high=limits[row],
        )

    return ledger.derive("beta", tabulated, "", clause(table), remark)


def _note_table_edges(ledger: Ledger, tabulated: Floats, limits: list[float]) -> None:
    ag = ledger["ag"]
    ledger.note(
        "no-beta-above-table",
        Message("The table of β ends at ag = 0.4 g and is not extrapolated."),
        _GIVE_BETA,
        where=np.isnan(tabulated),
        show=("ag", ag),
    )
    just_above = np.zeros(ag.shape, dtype=bool)
    for limit in limits[:-1]:
        just_above |= (ag > limit + NOISE) & (ag < limit + _HALF_A_PRINTED_DIGIT)
    ledger.note(
        "ag-just-above-row",
        Message("ag rounds to the limit of a row of β but lies above it: the next row applies."),
        where=just_above,
        show=("ag", ag),
    )


def stand_in_for_soil_e(ledger: Ledger) -> Indices:
    """The soils, with E replaced by C or D if the user says which. S_S stays that of E."""
    request, soil = ledger.request, soil_of(ledger)
    is_e = soil == SOIL_E
    request.refuse_unused("e_as", Message("the soil is not E"), ~is_e)
    if request.has("e_as") and is_e.any():
        return np.where(is_e, SOIL_C + request.choices("e_as"), soil)
    return soil
