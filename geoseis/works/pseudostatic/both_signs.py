"""What the checks share: their options, and a row for each sign of k_v, the worse one marked."""

import numpy as np

from ...engine import SITE_OPTIONS, Ledger, Option, Quantity, Request
from ...engine.site_options import MAX_AMAX
from ...i18n import Message
from ...ntc import pseudostatic
from ...ntc.base import Floats
from ...ntc.tables import LIMIT_STATES
from ...tabular.values import Number
from ..site.action import seismic_action
from .coefficients import add_coefficients

SIGNED_KEYS = ("kh", "kv")
KH = Option(
    Number(0, MAX_AMAX), Message("Horizontal coefficient, k_h"), Message("In place of a site.")
)
KV = Option(
    Number(0, 0.9),
    Message("Vertical coefficient, k_v"),
    Message("Its magnitude; left out, half of k_h."),
)
PHI = Option(Number(0, 60, "°"), Message("Friction angle, φ"), names=("fi", "angolo di attrito"))
GAMMA = Option(Number(5, 35, "kN/m³"), Message("Unit weight, γ"), names=("peso di volume",))
COHESION = Option(Number(0, 5000, "kPa"), Message("Cohesion, c'"), names=("coesione",), default=0)
SU = Option(
    Number(0, 5000, "kPa", above_low=True),
    Message("Undrained strength"),
    names=("coesione non drenata", "resistenza non drenata"),
    symbol="c_u",
)
WORSE = Quantity(Message("Worse"))


def instead_of_site(*others: str) -> tuple[tuple[str, ...], ...]:
    """k_h and k_v contradict a site, and the `others` that would lead to them."""
    return SIGNED_KEYS, (*SITE_OPTIONS, *others)


def signed_coefficients(
    request: Request, work: str, states: tuple[str, ...] = LIMIT_STATES
) -> Ledger:
    """k_h, and k_v with each sign: as given, or from the site as for `work`."""
    if request.has("kh") or request.has("kv") or "kh" in request.defaults:
        ledger = Ledger(request, (None, None))
        kh = ledger.take("kh")
        if request.has("kv"):
            ledger.take("kv")
        else:
            ledger.derive("kv", pseudostatic.vertical_coefficient(kh), "±0.5·{kh}")
    else:
        ledger = seismic_action(request, states, rows_per_state=2)
        add_coefficients(ledger, work)
    signs = np.resize([1.0, -1.0], (len(ledger.states), 1))
    ledger.figures["kv"] = signs * ledger["kv"] + 0.0  # adding zero turns -0 into 0
    ledger.signed = True
    return ledger


def mark_worse(ledger: Ledger, demand: Floats) -> None:
    """Of each pair of rows, mark the one with the greater demand; the first, on a tie."""
    heavier, lighter = demand[0::2], demand[1::2]
    worse = np.empty(demand.shape, dtype=bool)
    worse[0::2], worse[1::2] = heavier >= lighter, lighter > heavier
    ledger.figures["worse"] = worse
