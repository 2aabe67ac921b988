"""k_h and k_v of a natural slope, and of a cut or an embankment."""

from dataclasses import replace

from ...engine import Calculation, Request, Result
from ...i18n import Message
from ..pseudostatic.coefficients import BETA, COEFFICIENTS, add_coefficients
from ..site.action import BY_HAND, result_of, seismic_action


def coefficients(request: Request) -> Result:
    ledger = seismic_action(request)
    add_coefficients(ledger, request.command)
    return result_of(ledger, "kh")


SLOPE = Calculation(
    name="slope",
    italian="pendio",
    rank=2,
    title=Message("Natural slope"),
    example=f"{BY_HAND} --topo T2",
    compute=coefficients,
    own_options={"beta": BETA},
    keys=COEFFICIENTS,
    answer=("kh", "kv", "amax"),
)
CUT = replace(
    SLOPE, name="cut", italian="scavo", rank=3, title=Message("Cut or embankment"), example=BY_HAND
)
