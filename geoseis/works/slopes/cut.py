"""k_h and k_v of a cut or an embankment."""

from ...engine.calculation import Calculation
from ...engine.request import Request
from ...engine.result import Result
from ...i18n import Message
from ..pseudostatic.coefficients import COEFFICIENTS, add_coefficients
from ..pseudostatic.options import BETA
from ..site.action import BY_HAND, result_of, seismic_action


def cut(request: Request) -> Result:
    ledger = seismic_action(request)
    add_coefficients(ledger, "cut")
    return result_of(ledger, "kh")


CALCULATION = Calculation(
    name="cut",
    italian="scavo",
    rank=3,
    title=Message("Cut or embankment"),
    example=BY_HAND,
    compute=cut,
    own_options={
        "beta": BETA,
    },
    keys=COEFFICIENTS,
    answer=("kh", "kv", "amax"),
)
