"""k_h and k_v of a natural slope."""

from ...engine.calculation import Calculation
from ...engine.request import Request
from ...engine.result import Result
from ...i18n import Message
from ..pseudostatic.coefficients import COEFFICIENTS, add_coefficients
from ..pseudostatic.options import BETA
from ..site.action import BY_HAND, result_of, seismic_action


def slope(request: Request) -> Result:
    ledger = seismic_action(request)
    add_coefficients(ledger, "slope")
    return result_of(ledger, "kh")


CALCULATION = Calculation(
    name="slope",
    italian="pendio",
    rank=2,
    title=Message("Natural slope"),
    example=f"{BY_HAND} --topo T2",
    compute=slope,
    own_options={
        "beta": BETA,
    },
    keys=COEFFICIENTS,
    answer=("kh", "kv", "amax"),
)
