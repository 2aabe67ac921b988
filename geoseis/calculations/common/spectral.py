"""What spectra and buildings share: the corner periods, and which limit states take q."""

import numpy as np

from ...engine.ledger import Ledger
from ...engine.option import Option
from ...engine.request import Request
from ...errors import InputError
from ...i18n import Message
from ...ntc import spectra
from ...ntc.base import Floats
from ...tabular.values import Number

SPECTRA_CLAUSE = "§3.2.3.2–3.2.3.5"
Q_SLD = Option(
    Number(1, spectra.MAX_Q_SLD), Message("Behaviour factor at SLD"), Message("NTC 2018 only.")
)


def require_code_spectrum(request: Request) -> None:
    if request.sites > 1:
        raise InputError(Message("A spectrum is for one site. Give single values, not arrays."))
    if request.has("amax"):
        raise InputError(
            Message("--amax comes from a study, which gives its own spectrum. Leave one out.")
        )


def add_corner_periods(ledger: Ledger) -> None:
    tb, tc, td = spectra.corner_periods(ledger["cc"], ledger["tc_star"], ledger["ag"])
    ledger.derive("tc", tc, "{cc}·{tc_star}", SPECTRA_CLAUSE)
    ledger.derive("tb", tb, "{tc} / 3", SPECTRA_CLAUSE)
    ledger.derive("td", td, "4·{ag} + 1.6", SPECTRA_CLAUSE)


def add_ground_motion(ledger: Ledger) -> None:
    """The corner periods of the horizontal spectrum, d_g and v_g."""
    add_corner_periods(ledger)
    amax, tc, td = ledger["amax"], ledger["tc"], ledger["td"]
    dg, vg = spectra.ground_displacement(amax, tc, td), spectra.ground_velocity(amax, tc)
    ledger.derive("dg", dg, "0.025·9.81·{amax}·{tc}·{td}", SPECTRA_CLAUSE)
    ledger.derive("vg", vg, "0.16·9.81·{amax}·{tc}", SPECTRA_CLAUSE)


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
