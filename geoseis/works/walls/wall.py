"""k_h and k_v of a retaining wall, and those for overturning."""

from ...engine import Calculation, Form, Ledger, Option, Quantity, Request, Result
from ...i18n import Message
from ...ntc import pseudostatic
from ...tabular.values import Number
from ..pseudostatic.coefficients import BETA, COEFFICIENTS, WALL_CLAUSE, add_coefficients
from ..site.action import BY_HAND, result_of, seismic_action

RESTRAINED = Option(
    Form.FLAG,
    Message("Wall that cannot move"),
    names=("vincolato", "muro rigido", "muro vincolato"),
)
WALL_HEIGHT = Option(
    Number(0, 200, "m", above_low=True), Message("Total height, H"), names=("altezza",)
)


def wall(request: Request) -> Result:
    ledger = seismic_action(request)
    add_coefficients(ledger, "wall")
    if request.text("code") == "2018":
        add_overturning(ledger)
    else:
        ledger.note(
            "overturning-not-separate",
            Message("NTC 2008 has no separate coefficients for overturning: k_h and k_v apply."),
        )
    return result_of(ledger, "kh")


def add_overturning(ledger: Ledger) -> None:
    beta = ledger["beta"]
    raised = pseudostatic.overturning_reduction(beta)
    is_held = raised < pseudostatic.OVERTURNING_FACTOR * beta
    kh = ledger.derive(
        "kh_overturning",
        pseudostatic.horizontal_coefficient(raised, ledger["amax"]),
        "min({factor}·{beta}; 1)·{amax}",
        WALL_CLAUSE,
        lambda spot: Message("The raised β is held at 1.") if spot(is_held) else None,
        factor=pseudostatic.OVERTURNING_FACTOR,
    )
    kv = pseudostatic.vertical_coefficient(kh)
    ledger.derive("kv_overturning", kv, "±0.5·{kh_overturning}", WALL_CLAUSE)


CALCULATION = Calculation(
    name="wall",
    italian="muro",
    rank=4,
    title=Message("Retaining wall"),
    example=f"{BY_HAND} --restrained",
    compute=wall,
    own_options={
        "beta": BETA,
        "restrained": RESTRAINED,
    },
    keys={
        **COEFFICIENTS,
        "kh_overturning": Quantity(Message("k_h overturning"), "", 4),
        "kv_overturning": Quantity(Message("k_v overturning"), "", 4),
    },
    answer=("kh", "kv", "amax"),
    alternatives=((("beta",), ("restrained",)),),
)
