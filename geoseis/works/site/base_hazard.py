"""Return periods, and ag, F0 and Tc* by hand or from where the site is."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...engine import EMPTY, Ledger, Spot
from ...engine.ledger import WORKING_DIGITS
from ...engine.site_options import HAZARD_SOURCES
from ...i18n import Message, general
from ...ntc import return_period
from ...ntc.amplification import MIN_F0
from ...ntc.base import Floats, falls_short
from ...ntc.tables import clause, lookup

if TYPE_CHECKING:
    from ...hazard.location import Location

HAZARD_KEYS = ("ag", "f0", "tc_star")


def add_return_period(ledger: Ledger) -> None:
    request = ledger.request
    if request.has("return_period"):
        exact, formula = request.numbers("return_period")[None], ""
    else:
        if request.has("cu"):
            cu = ledger.take("cu")
        else:
            by_class = return_period.use_coefficient(request.choices("use_class"))
            cu = ledger.derive("cu", by_class, clause=clause("use_coefficient"))
        life = ledger.take("life")
        minimum = return_period.MIN_REFERENCE_LIFE
        is_raised = falls_short(life * cu, minimum)
        raised = Message("V_R is raised to its minimum of 35 years.")
        vr = ledger.derive(
            "vr",
            return_period.reference_life(life, cu),
            "max({life}·{cu}; {minimum})",
            "§2.4.3" if request.text("code") == "2008" else "§2.4; Circolare Tab. C2.4.I",
            lambda spot: raised if spot(is_raised) else None,
            minimum=minimum,
        )
        ledger.note("vr-minimum", raised, where=is_raised)
        ledger.figures["pvr"] = lookup("exceedance_probability", ledger.states)[:, None]
        exact = return_period.exact_return_period(vr, ledger["pvr"])
        formula = "−{vr} / ln(1 − {pvr})"
    ledger.figures["exact_tr"] = exact
    whole = return_period.whole_years(exact)
    held = return_period.held_return_period(whole)

    def remark(spot: Spot) -> Message:
        if spot(held) != spot(whole):
            return Message("{value} is held within 30 to 2475 years.", value=spot.shown(exact))
        return Message("In whole years.")

    ledger.derive("tr", held, formula, clause("exceedance_probability"), remark, free=whole)
    ledger.note(
        "tr-held",
        Message("T_R is held within 30 to 2475 years, the range of the hazard tables."),
        where=held != whole,
        show=("T_R", whole),
    )


def add_base_hazard(ledger: Ledger) -> None:
    request = ledger.request
    if any(map(request.has, HAZARD_SOURCES[0])):
        _by_hand(ledger)
    else:
        from .placing import place

        _from_location(ledger, place(ledger))


def _by_hand(ledger: Ledger) -> None:
    request = ledger.request
    for key in ("crs", "interpolation", "grid"):
        request.refuse_unused(key, Message("the hazard is given by hand"))
    ledger.take("ag")
    f0 = ledger.take("f0")
    ledger.figures["tc_star"] = request.numbers("tc") if request.has("tc") else EMPTY
    ledger.note(
        "f0-below-minimum",
        Message("F0 is below 2.2, the least that the code provides for."),
        Message("Check the value."),
        where=f0 < MIN_F0,
    )


def _from_location(ledger: Ledger, location: "Location") -> None:
    ledger.location = location
    period = ledger["tr"]
    for position, (key, values) in enumerate(
        zip(HAZARD_KEYS, location.hazard(period), strict=True)
    ):
        ledger.derive(
            key,
            values,
            "" if location.grid is None else "Σ w_i·p_i",
            "Allegato B, Tabella 2" if location.grid is None else "Allegato A",
            _how_interpolated(location) if position == 0 else None,
            None if location.grid is None else partial(_weighted_sum, location, period, position),
        )


def _how_interpolated(location: "Location") -> Callable[[Spot], Message]:
    def remark(spot: Spot) -> Message:
        if spot(location.island) >= 0:
            return Message("The island's value, with log p linear in log T_R.")
        return Message("Weights w_i of the nodes; at each, log p is linear in log T_R.")

    return remark


def _weighted_sum(location: "Location", period: Floats, parameter: int, spot: Spot) -> str:
    site = min(spot.site, location.nodes.shape[1] - 1)
    at_nodes = location.node_hazard(site, spot(period))[:, parameter]
    return " + ".join(
        f"{general(weight, WORKING_DIGITS)}·{general(value, WORKING_DIGITS)}"
        for weight, value in np.column_stack([location.weights[:, site], at_nodes])
        if weight
    )
