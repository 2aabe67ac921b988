"""The behaviour factor q, from the type of structure or from q0, and the states that take it."""

import numpy as np

from ...engine import Form, Ledger, Option, Quantity, Request
from ...errors import InputError
from ...i18n import Message
from ...ntc import building, spectra
from ...ntc.base import Floats
from ...ntc.building import STRUCTURES, Structure
from ...ntc.tables import clause
from ...tabular.values import Choice, Number

CLAUSE = clause("structure")
_ITALIAN = {
    "telaioca": "concrete-frame",
    "telaioacciaio": "steel-frame",
    "muratura": "masonry-plain",
}
_TITLES = {
    "concrete-frame": Message("reinforced concrete frames"),
    "concrete-dual-frame": Message("reinforced concrete dual system, equivalent to frames"),
    "concrete-dual-wall": Message("reinforced concrete dual system, equivalent to walls"),
    "concrete-coupled-walls": Message("reinforced concrete coupled walls"),
    "concrete-walls": Message("reinforced concrete uncoupled walls, two each way"),
    "concrete-many-walls": Message("reinforced concrete uncoupled walls, more than two each way"),
    "concrete-torsional": Message("reinforced concrete, torsionally flexible"),
    "concrete-pendulum": Message("reinforced concrete inverted pendulum"),
    "concrete-framed-pendulum": Message("reinforced concrete framed inverted pendulum"),
    "precast-panels": Message("precast panels"),
    "precast-cells": Message("precast monolithic cells"),
    "precast-pinned": Message("precast, with fixed columns and pinned floors"),
    "steel-frame": Message("steel frames"),
    "steel-eccentric": Message("steel, with eccentric bracing"),
    "steel-diagonal": Message("steel, with concentric diagonal bracing"),
    "steel-v-bracing": Message("steel, with concentric V bracing"),
    "steel-cantilever": Message("steel cantilever or inverted pendulum"),
    "steel-braced-frame": Message("steel frames with concentric bracing"),
    "steel-infilled-frame": Message("steel frames with masonry infills"),
    "masonry-plain": Message("plain masonry"),
    "masonry-reinforced": Message("reinforced masonry"),
    "masonry-reinforced-capacity": Message("reinforced masonry, with capacity design"),
    "masonry-confined": Message("confined masonry"),
    "masonry-confined-capacity": Message("confined masonry, with capacity design"),
}
_DUCTILITIES = {
    "A": Message("A (high)"),
    "B": Message("B (medium)"),
    "ND": Message("non-dissipative"),
}
Q0 = Option(
    Number(1, 10), Message("Basic behaviour factor, q0"), Message("In place of the structure's.")
)
IRREGULAR = Option(Form.FLAG, Message("Irregular in height"), names=("irregolare",))
STRUCTURE_OPTIONS = {
    "structure": Option(
        Choice(tuple(STRUCTURES), _ITALIAN),
        Message("Structure"),
        names=("struttura",),
        shared=True,
        titles=_TITLES,
    ),
    "ductility": Option(
        Choice(("A", "B", "ND"), {"cda": "A", "cdb": "B"}),
        Message("Ductility class"),
        Message("ND is non-dissipative."),
        ("duttilita",),
        "B",
        shared=True,
        titles=_DUCTILITIES,
    ),
    "bays": Option(Number(1, 99), Message("Bays of the frame"), names=("campate",)),
    "irregular_plan": Option(Form.FLAG, Message("Irregular in plan"), names=("irregolare pianta",)),
    "overstrength": Option(
        Number(1, 2.5), Message("Overstrength, α_u/α_1"), Message("In place of the code's value.")
    ),
    "wall_aspect": Option(
        Number(0, 50, above_low=True), Message("Walls' height over their length, α_0")
    ),
}
SYMBOLS = {
    "q": Quantity("q", "", 2),
    "q0": Quantity("q0", "", 2),
    "kr": Quantity("K_R", "", 1),
    "kw": Quantity("k_w", "", 2),
}
_ONE = np.ones(1)
_DESCRIPTIVE = ("bays", "irregular_plan", "storeys")  # true of a building even where q ignores them


def behaviour_factor(ledger: Ledger, storeys: float | None) -> Floats:
    """q of the ultimate limit states, for a request that has a structure or q0."""
    request = ledger.request
    is_2008 = request.text("code") == "2008"
    structure = STRUCTURES[request.text("structure")] if request.has("structure") else None
    if request.has("ductility") and request.text("ductility") == "ND":
        return _non_dissipative(ledger, structure, is_2008)
    if request.has("q0"):
        request.refuse_unused("ductility", Message("--q0 is already that of its class"))
        if not is_2008:  # under NTC 2008 the structure still gives the period
            request.refuse_unused("structure", Message("--q0 replaces its value"))
        q0 = ledger.take("q0")
    elif is_2008 or structure is None:
        raise InputError(Message("Tab. 7.3.II is of NTC 2018. Under NTC 2008, give --q0."))
    else:
        q0 = _tabulated(ledger, structure, storeys)
    regularity = spectra.IRREGULARITY_FACTOR if request.is_set("irregular") else 1.0
    if request.has("q0") and q0.item() * regularity < 1:
        raise InputError(
            Message(
                "--q0 {value} with --irregular gives q below 1. Give a higher one.", value=q0.item()
            )
        )
    free = q0 * regularity
    return ledger.derive("q", np.maximum(free, 1), "{q0}·{kr}", "§7.3.1", free=free, kr=regularity)


def _non_dissipative(ledger: Ledger, structure: Structure | None, is_2008: bool) -> Floats:
    request = ledger.request
    request.used.update(filter(request.has, ("irregular", *_DESCRIPTIVE)))
    remark = Message("Non-dissipative behaviour.")
    if is_2008:
        return ledger.derive("q", _ONE, "", "§7.3.1", remark)
    least = np.array([structure.b]) if structure else request.numbers("q0")
    ledger.derive("q0", least, "", CLAUSE, Message("The value of class B, with α_u/α_1 = 1."))
    free = 2 / 3 * least
    held = np.clip(free, *building.NON_DISSIPATIVE_RANGE)
    return ledger.derive("q", held, "2·{q0} / 3", "§7.3.1, [7.3.2]", remark, free=free)


def _tabulated(ledger: Ledger, structure: Structure, storeys: float | None) -> Floats:
    request = ledger.request
    if structure.a is None:
        request.refuse_unused("ductility", Message("masonry has no ductility classes"))
    column = "b" if structure.a is None else request.text("ductility").lower()
    value = structure.a if column == "a" and structure.a else structure.b
    q0, formula = np.array([value]), "{base_value}"
    if column in structure.with_r:
        q0, formula = q0 * _overstrength(ledger, structure, storeys), formula + "·{overstrength}"
    else:
        request.used.update(filter(request.has, _DESCRIPTIVE))
    if structure.walls:
        q0, formula = q0 * _wall_factor(ledger), formula + "·{kw}"
    return ledger.derive(
        "q0", q0, "" if formula == "{base_value}" else formula, CLAUSE, base_value=value
    )


def _overstrength(ledger: Ledger, structure: Structure, storeys: float | None) -> Floats:
    request = ledger.request
    if request.has("overstrength"):
        ratio = request.numbers("overstrength").item()
    elif structure.frame:
        bays = request.optional_number("bays")
        ratio = building.frame_overstrength(storeys or 1, bays or 1)
        if storeys is None or (storeys > 1 and bays is None):
            ledger.note(
                "frame-assumed",
                Message("α_u/α_1 is that of one storey or one bay, on the safe side."),
                Message("Give the storeys and --bays."),
            )
    elif tabulated := structure.r or ((storeys or 1) > 1 and structure.r_if_several):
        ratio = tabulated
    else:
        ratio = 1.0
        ledger.note(
            "overstrength-assumed",
            Message("The code gives no α_u/α_1 for this structure: 1 is taken."),
            Message("Give --overstrength."),
        )
    source = "§7.8.1.3" if structure.a is None else clause("frame_overstrength")
    if not request.is_set("irregular_plan"):
        return ledger.derive("overstrength", ratio * _ONE, "", source)
    return ledger.derive(
        "overstrength", (1 + ratio) / 2 * _ONE, "(1 + {ratio}) / 2", source, ratio=ratio
    )


def _wall_factor(ledger: Ledger) -> Floats:
    if not ledger.request.has("wall_aspect"):
        ledger.note(
            "wall-factor-assumed",
            Message("k_w = 0.5 is taken, on the safe side."),
            Message("Give --wall-aspect."),
        )
        return ledger.derive("kw", building.WALL_FACTOR_RANGE[0] * _ONE, "", CLAUSE)
    free = (1 + ledger.take("wall_aspect")) / 3
    held = np.clip(free, *building.WALL_FACTOR_RANGE)
    return ledger.derive("kw", held, "(1 + {wall_aspect}) / 3", CLAUSE, free=free)


Q_SLD = Option(
    Number(1, spectra.MAX_Q_SLD), Message("Behaviour factor at SLD"), Message("NTC 2018 only.")
)


def require_code_spectrum(request: Request) -> None:
    if request.sites > 1:
        raise InputError(Message("A spectrum is for one site. Give single values, not arrays."))
    refuse_site_study(request)


def refuse_site_study(request: Request) -> None:
    if request.has("amax"):
        raise InputError(
            Message("--amax comes from a study, which gives its own spectrum. Leave one out.")
        )


def factor_by_state(ledger: Ledger, stated: Floats) -> Floats:
    """q of each row; NaN where the spectrum is elastic."""
    request = ledger.request
    q = np.where(ledger.at_states("SLO", "SLD"), np.nan, stated)
    is_2018 = request.text("code") == "2018"
    if request.has("q_sld") and is_2018 and "SLD" in ledger.states:
        q = np.where(ledger.at_states("SLD"), request.numbers("q_sld"), q)
    ledger.note(
        "stays-elastic",
        Message("The spectrum stays elastic: q does not apply at this limit state."),
        Message("SLD may take its own, with --q-sld.") if is_2018 else None,
        where=np.isnan(q) & ~np.isnan(stated),
    )
    return q
