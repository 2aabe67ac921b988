"""The behaviour factor, period and lateral forces of a building, by the static method."""

from collections.abc import Sequence

import numpy as np

from ...engine import Calculation, Form, Ledger, Option, Quantity, Request, Result, Row, Spot
from ...engine.parts import Blank, Part
from ...engine.result import plain_value
from ...errors import InputError, located
from ...i18n import Message
from ...ntc import building as rules
from ...ntc.base import Floats, Mask, exceeds
from ...tabular.values import Number
from ..site.action import BY_HAND, columns_of, seismic_action
from ..site.ground_motion import add_corner_periods
from . import behaviour
from .behaviour import Q_SLD, factor_by_state, require_code_spectrum
from .ordinate import PERIOD, add_ordinate

CLAUSE = "§7.3.3.2"
MAX_STOREYS = 200
_HEIGHT, _WEIGHT = Number(0, 500, "m", above_low=True), Number(0, 1e8, "kN", above_low=True)


class Building(Result):
    storeys: list[Row]  # at each limit state, from the lowest up


def building(request: Request) -> Building:
    require_code_spectrum(request)
    ledger = seismic_action(request)
    heights, weights = _storeys(request.value("storey") if request.has("storey") else ())
    q = factor_by_state(ledger, behaviour.behaviour_factor(ledger, len(heights) or None))
    ledger.figures["q"] = q
    add_corner_periods(ledger)
    if len(heights) or request.has("period") or request.has("top_displacement"):
        _add_period(ledger, heights)
        add_ordinate(ledger)
    forces: list[Floats] = []
    if len(heights):
        forces = _add_forces(ledger, heights, weights)
    else:
        ledger.note(
            "storeys-not-given",
            Message("The forces are left empty: they need the storeys' heights and weights."),
            Message("Give --storey for each."),
        )
    by_storey = {f"force_{number}": force for number, force in enumerate(forces, 1)}
    result = Building(ledger, columns_of(ledger, CALCULATION.keys) | by_storey)
    result.storeys = [
        {"limit_state": state, "z": z, "weight": weight, "force": plain_value(Spot(row, 0)(force))}
        for row, state in enumerate(ledger.states)
        for z, weight, force in zip(heights.tolist(), weights.tolist(), forces, strict=True)
    ]
    if forces:
        ledger.publish(storeys=result.storeys)
    return result


def _storeys(given: Sequence[str | Sequence[float]]) -> tuple[Floats, Floats]:
    """Heights and weights, from the lowest storey up."""
    storeys: dict[float, float] = {}
    for item in given:
        parts = item.split(":") if isinstance(item, str) else [float(part) for part in item]
        with located(f"--storey {':'.join(map(str, parts))}"):
            if len(parts) != 2 or len(given) > MAX_STOREYS:
                raise InputError(
                    Message("Write each of up to 200 storeys as HEIGHT:WEIGHT, such as 3:1200.")
                )
            if (height := _HEIGHT.one(parts[0], "Z")) in storeys:
                raise InputError(
                    Message(
                        "Another storey is at this height. Give each its height above the "
                        "foundations."
                    )
                )
            storeys[height] = _WEIGHT.one(parts[1], "W")
    heights, weights = np.array(sorted(storeys.items())).reshape(-1, 2).T
    return heights, weights


def _add_period(ledger: Ledger, heights: Floats) -> None:
    request = ledger.request
    if request.has("period"):
        ledger.derive("t1", request.numbers("period"), remark=Message("Given by the user."))
    elif (heights > rules.MAX_HEIGHT).any():
        raise InputError(
            Message(
                "The building is {height} m high, and the code estimates T1 only up to 40 m. Give "
                "--period.",
                height=float(heights[-1]),
            )
        )
    elif request.has("top_displacement"):
        period = rules.period_from_displacement(ledger.take("top_displacement"))
        ledger.derive("t1", period, "2·√{top_displacement}", f"{CLAUSE}, [7.3.6]")
    else:
        c1 = (
            rules.STRUCTURES[request.text("structure")].c1
            if request.has("structure")
            else rules.USUAL_C1
        )
        ledger.derive(
            "t1",
            rules.period_from_height(c1, heights[-1:]),
            "{c1}·{height}^0.75",
            CLAUSE if request.text("code") == "2008" else "Circolare C7.3.2",
            c1=c1,
            height=heights[-1:],
        )
        if not request.has("structure"):
            ledger.note(
                "period-assumed",
                Message("T1 takes C1 = 0.050, which is not that of a frame."),
                Message("Give --period or --top-displacement."),
            )


def _static_method_applies(ledger: Ledger) -> Mask:
    is_irregular = ledger.request.is_set("irregular")
    way_out = Message("A modal analysis is needed.")
    if is_irregular:
        ledger.note(
            "static-method-irregular",
            Message("The forces are left empty: the static method needs regularity in height."),
            way_out,
        )
    limit = np.minimum(rules.MAX_PERIOD_RATIO * ledger["tc"], ledger["td"])
    is_too_long = exceeds(ledger["t1"], limit)
    ledger.note(
        "static-method-period",
        Message("The forces are left empty: the static method needs T1 within 2.5·T_C and T_D."),
        way_out,
        where=is_too_long,
    )
    return ~is_too_long & (not is_irregular)


def _add_forces(ledger: Ledger, heights: Floats, weights: Floats) -> list[Floats]:
    ledger.derive("weight", weights.sum(keepdims=True), "", "[2.5.7]")
    share = rules.mass_factor(ledger["t1"], ledger["tc"], len(heights))
    ledger.derive("mass_factor", share, "", CLAUSE)
    shear = np.where(_static_method_applies(ledger), ledger["sd"] * weights.sum() * share, np.nan)
    ledger.derive("base_shear", shear, "{sd}·{weight}·{mass_factor}", CLAUSE)
    return [shear * part for part in rules.storey_shares(heights, weights)]


def _needs(request: Request) -> list[str]:
    needed = ["tc"] if request.has("ag") or request.has("f0") else []
    return needed if request.has("q0") else [*needed, "structure"]


CALCULATION = Calculation(
    name="building",
    italian="edificio",
    rank=13,
    title=Message("Behaviour factor and base shear of a building"),
    example=f"{BY_HAND} --tc 0.383 --structure steel-frame --storey 3:1200 --storey 6:900",
    compute=building,
    own_options={
        **behaviour.STRUCTURE_OPTIONS,
        "q0": behaviour.Q0,
        "irregular": behaviour.IRREGULAR,
        "q_sld": Q_SLD,
        "storey": Option(
            Form.PAIR,
            Message("Storey"),
            Message(
                "Z:WEIGHT, in m above the foundations and in kN; the weight is G1 + G2 + Σψ2·Q."
            ),
            ("piano",),
            repeatable=True,
            rows=Part(
                Message("Storeys"),
                (Blank("Z", Message("Height, Z"), "m"), Blank("W", Message("Weight, W"), "kN")),
                Message("Above the foundations; the weight is G1 + G2 + Σψ2·Q."),
                Message("Add a storey"),
            ),
        ),
        "period": PERIOD._replace(help=Message("Left out, it is estimated from the height.")),
        "top_displacement": Option(
            Number(0, 4, "m", above_low=True),
            Message("Displacement of the top, d"),
            Message("Under the weights applied sideways."),
        ),
    },
    keys={
        "q0": behaviour.SYMBOLS["q0"],
        "q": behaviour.SYMBOLS["q"],
        "t1": Quantity("T_1", "s"),
        "sd": Quantity("S_d", "g", 4),
        "base_shear": Quantity("F_h", "kN", 1),
    },
    symbols={
        **behaviour.SYMBOLS,
        "eta": Quantity("η"),
        "c1": Quantity("C_1"),
        "height": Quantity("H", "m", 2),
        "z": Quantity("z", "m", 2),
        "weight": Quantity("W", "kN", 1),
        "mass_factor": Quantity("λ", "", 2),
        "force": Quantity("F_i", "kN", 1),
    },
    answer=("q", "t1", "sd", "base_shear"),
    alternatives=((("period",), ("top_displacement",)),),
    needs=_needs,
    about=Message("No published worked example was available: it is checked against one by hand."),
    is_work=False,
)
