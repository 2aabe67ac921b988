"""What a reviewer needs to redo a wall's sums: the steps, and the forces of each case."""

import math
from collections.abc import Sequence

import numpy as np

from ...engine import Ledger, Row, Spot
from ...i18n import Message
from ...mechanics import bearing
from ...mechanics.bearing import STRIP
from ...mechanics.retaining_wall import Resultant
from ...ntc.base import Floats
from ..checks.bearing_steps import Steps, add_capacity, add_ratio, listed_capacity
from ..checks.verdict import CHECKS, STRENGTHS, Check
from .combinations import Combination
from .job import Job

_NEGLIGIBLE = 1e-9


def add_steps(
    ledger: Ledger, job: Job, check: Check, resultant: Resultant, kh: Floats, clause: str
) -> None:
    steps, width = Steps(ledger, check.key.endswith("_static")), job.retained.width
    title = Message("For {check}.", check=CHECKS[check.key])
    if check.strength and len(job.grounds) > 1:
        strength = STRENGTHS[check.strength]
        title = Message("For {check}, {strength}.", check=CHECKS[check.key], strength=strength)
    loads, resistance = resultant.on_base(width), check.ultimate / check.margin
    steps.known |= {"gamma_r": check.margin, "base_width": width, "horizontal": resultant.shear}
    steps.known |= {"stabilising": resultant.stabilising, "toppling": resultant.overturning}
    if check.key.startswith("overturning"):
        steps.add("toppling", resultant.overturning, remark=title)
        steps.add("resisting_moment", resistance, "{stabilising} / {gamma_r}", clause)
        return add_ratio(steps, check.action, resistance, check.ratio)
    steps.add("vertical", resultant.normal, remark=title)
    if check.key.startswith("bearing") or check.strength == "undrained":
        formula = "{vertical}·{base_width} / 2 − {stabilising} + {toppling}"
        steps.add("base_moment", loads.moment, formula)
    if check.key.startswith("bearing"):
        ground = job.grounds[str(check.strength)]
        found = bearing.capacity(ground, width, STRIP, loads, kh)
        add_capacity(steps, ground, (width, STRIP), loads, kh, found)
        formula = "{limit_pressure}·{effective_width}"
        ledger.note(
            "eccentric-load",
            Message("The load is over B/3 from the centre of the base."),
            where=found.contact.eccentricity > width / 3,
        )
    elif check.strength == "undrained":
        cohesion = job.grounds["undrained"].cohesion
        steps.known["undrained_cohesion"] = cohesion
        steps.add("effective_width", check.ultimate / cohesion, remark=Message("B − 2·|M|/V."))
        formula = "{undrained_cohesion}·{effective_width}"
    else:
        steps.known["sliding_angle"] = np.degrees(job.friction if job.friction is not None else 0)
        formula = "{vertical}·tan {sliding_angle}"
    steps.add("design_resistance", resistance, formula + " / {gamma_r}", clause)
    return add_ratio(steps, check.action, resistance, check.ratio)


def list_cases(
    ledger: Ledger,
    job: Job,
    checks: Sequence[Row],
    tried: Sequence[Combination],
    cases: list[Row],
    forces: list[Row],
) -> None:
    """Adds the combinations that govern `checks` of one wall, and gives each check its number."""
    numbers: dict[tuple[str | None, int], int] = {}
    for check in checks:
        state, combination = check["limit_state"], tried[check["case"]]
        spot = Spot(ledger.states.index(state) if state else 0, 0)
        if (state, check["case"]) not in numbers:
            number = numbers[state, check["case"]] = len(cases) + 1
            is_static = check["check"].endswith("_static")
            cases.append({"case": number, "limit_state": state, "is_static": is_static})
            cases[-1] |= _case(spot, job, combination)
            forces += ({"case": number} | force for force in _forces(spot, job, combination))
        check["case"] = numbers[state, check["case"]]
        if check["check"].startswith("bearing"):
            ground, width = job.grounds[check["strength"]], job.retained.width
            loads = combination.resultant.on_base(width)
            found = bearing.capacity(ground, width, STRIP, loads, combination.shaking.kh)
            check |= listed_capacity(spot, ground, loads, found)


def _case(spot: Spot, job: Job, combination: Combination) -> Row:
    shaking, retained = combination.shaking, job.retained
    found, is_wet = retained.coefficients(shaking), retained.is_wet
    normal, moment = (
        spot(combination.resultant.normal),
        combination.resultant.on_base(retained.width)[2],
    )
    return {
        "kh": spot(shaking.kh),
        "kv": spot(shaking.kv) + 0.0,
        "height": spot(retained.height),
        "delta": math.degrees(spot(retained.fill.delta)),
        "theta": math.degrees(spot(found.theta)),
        "k": spot(found.dry),
        "theta_submerged": math.degrees(spot(found.theta_submerged)) if is_wet else None,
        "k_submerged": spot(found.submerged) if is_wet else None,
        "submerged_weight": spot(retained.submerged_weight) if is_wet else None,
        **{key: spot(value) for key, value in combination.resultant._asdict().items()},
        "eccentricity": spot(moment) / normal if normal > 0 else None,
    }


def _forces(spot: Spot, job: Job, combination: Combination) -> list[Row]:
    """With their factors applied."""
    rows = []
    for force in job.retained.forces(combination.shaking):
        factor = float(spot(combination.factors[force.group]))
        vertical, horizontal = factor * spot(force.vertical), factor * spot(force.horizontal)
        if abs(vertical) + abs(horizontal) > _NEGLIGIBLE:
            rows.append(
                {
                    "force": force.name,
                    "factor": factor,
                    "vertical": vertical,
                    "x": spot(force.x),
                    "horizontal": horizontal,
                    "y": spot(force.y),
                }
            )
    return rows
