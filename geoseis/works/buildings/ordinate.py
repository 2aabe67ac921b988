"""The design spectrum at a building's period."""

import numpy as np

from ...engine import Ledger, Option
from ...i18n import Message
from ...ntc import spectra
from ...ntc.base import Floats
from ...tabular.values import Number
from ..site.ground_motion import SPECTRA_CLAUSE

PERIOD = Option(
    Number(0, spectra.MAX_PERIOD, "s", above_low=True),
    Message("Fundamental period, T1"),
    names=("periodo",),
    symbol="T_1",
)
_PLATEAU = "{ag}·{ss}·{st}·{eta}·{f0}"
_BRANCHES = (
    _PLATEAU + "·({t1} / {tb} + (1 − {t1} / {tb}) / ({eta}·{f0}))",
    _PLATEAU,
    _PLATEAU + "·{tc} / {t1}",
    _PLATEAU + "·{tc}·{td} / {t1}²",
)


def add_ordinate(ledger: Ledger) -> Floats:
    """S_d, from the ledger's T1, q and corner periods. Where q is NaN the spectrum is elastic."""
    period, q = ledger["t1"], ledger["q"]
    ledger.derive("eta", 1 / q, "1 / {q}", SPECTRA_CLAUSE)
    ledger.figures["eta"] = np.where(np.isnan(q), 1.0, 1 / q)
    shape = spectra.Shape(*(ledger[key] for key in ("amax", "f0", "f0", "eta", "tb", "tc", "td")))
    free = spectra.acceleration(shape, period)
    is_floored = ~np.isnan(q) & (free < spectra.DESIGN_FLOOR * ledger["ag"])
    ordinate = np.where(is_floored, spectra.DESIGN_FLOOR * ledger["ag"], free)
    branch = sum(period >= ledger[key] for key in ("tb", "tc", "td"))
    for number, formula in enumerate(_BRANCHES):
        ledger.derive(
            "sd", np.where(branch == number, ordinate, np.nan), formula, SPECTRA_CLAUSE, free=free
        )
    ledger.figures["sd"] = ordinate
    ledger.note("design-floor", Message("S_d is held at its floor of 0.2·ag."), where=is_floored)
    return ordinate
