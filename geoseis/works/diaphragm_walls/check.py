"""The embedment that a diaphragm wall needs, its forces, and its critical acceleration."""

import math

import numpy as np

from ...engine import Ledger, Request, Row, Spot
from ...errors import InputError
from ...i18n import Message
from ...mechanics.embedded_wall import Embedded
from ...ntc.base import Floats, Mask
from ...ntc.partial_factors import A2, M2_DRAINED
from ..checks import verdict
from ..checks.verdict import Checked, Verdict
from ..site.action import seismic_action
from ..walls import diaphragm
from .embedment import CLOSE, Needs, add_embedments, all_hold, needs_of
from .forces import Solved, add_forces, listed_case
from .job import Job, job_of, stated_embedment

_LONGER = (0.25, 0.5, 1.0, 1.5, 2.0, 3.0)  # m


class DiaphragmCheck(Checked):
    job: Job
    solved: list[Solved]  # of each combination, the cases that govern some figure
    cases: list[Row]
    pressures: list[Row]


def diaphragm_check(request: Request) -> DiaphragmCheck:
    if request.sites > 1:
        raise InputError(Message("This check is of one wall. Give single values, not arrays."))
    stated = stated_embedment(request)
    ledger = _coefficients(request, stated)
    job, rows = job_of(ledger), range(len(ledger.states))
    shaken = [[Spot(row, 0)(ledger[key]) for key in ("kh", "kh_passive")] for row in rows]
    static = needs_of(job, job.walls(A2.variable, M2_DRAINED))
    seismic = [needs_of(job, job.walls(job.psi2, 1, *pair)) for pair in shaken]
    is_too_low = any(wall.is_anchor_too_low() for one in (static, *seismic) for wall in one.walls)
    judge = Verdict(ledger, ("SLV",))
    ratios: dict[str, Floats] = {}
    solved: list[Solved] = []
    if is_too_low:
        judge.withhold(
            "verdict-anchor-low",
            Message(
                "No verdict: the thrust is centred above the anchor, so the wall would turn the "
                "other way, which free earth support does not model."
            ),
            Message("Raise the anchor."),
        )
    else:
        ratios = add_embedments(ledger, job, static, seismic, stated)
        solved = add_forces(ledger, job, static, seismic)
        _remark(ledger, job, judge, static, seismic)
    judge.give(ratios, _unchecked(job))
    result = DiaphragmCheck(ledger)
    result.job, result.solved = job, solved
    result.cases = [listed_case(number, one) for number, one in enumerate(solved, 1)]
    result.pressures = [
        {"case": number, **level._asdict(), "net": level.net}
        for number, one in enumerate(solved, 1)
        for level in dict.fromkeys(one.diagrams.levels)
    ]
    result.checks = [
        {
            "check": key,
            "limit_state": None if key == "embedment_static" else ledger.states[row],
            "strength": None,
            "needed": None if math.isnan(needed := Spot(row, 0)(ledger[key])) else needed,
            "ratio": None if math.isinf(value := Spot(row, 0)(ratio)) else value,
        }
        for key, ratio in ratios.items()
        for row in (rows[:1] if key == "embedment_static" else rows)
    ]
    ledger.publish(checks=result.checks, cases=result.cases, pressures=result.pressures)
    return result


def _coefficients(request: Request, embedment: float | None) -> Ledger:
    if request.has("kh"):
        ledger = Ledger(request)
        ledger.figures["kh_passive"] = ledger.take("kh")
        ledger.note(
            "forces-at-kh",
            Message(
                "With no site, k_h is taken as a_max. If β has reduced it, a wall that is longer "
                "than it need be carries more than these forces."
            ),
            where=ledger["kh"] > 0,
        )
        return ledger
    ledger = seismic_action(request, ("SLV",))
    height = None if embedment is None else request.numbers("excavation") + embedment
    diaphragm.add_coefficients(ledger, height)
    return ledger


def _remark(ledger: Ledger, job: Job, judge: Verdict, static: Needs, seismic: list[Needs]) -> None:
    toes = job.excavation + np.nan_to_num(
        ledger["embedment"], nan=job.floor - job.excavation + CLOSE
    )
    is_unstable: Mask = np.array(
        [
            [not all(wall.is_stable_to(toe) for wall in one.walls)]
            for one, toe in zip(seismic, toes.ravel().tolist(), strict=True)
        ]
    )
    judge.doubt(
        "verdict-soil-unstable",
        Message(
            "A soil has no equilibrium in this earthquake (θ > φ), so the wall cannot be called "
            "safe. It is given no passive resistance."
        ),
        where=is_unstable,
    )
    judge.doubt(
        "verdict-floor-lifts",
        Message(
            "Unless it is pumped, the water in a pervious layer lifts the soil over it, so the "
            "wall cannot be called safe."
        ),
        where=np.array([any(wall.lifts() for wall in static.walls)]),
    )
    ledger.note(
        "verdict-strata-end",
        Message(
            "The strata end at {depth} m, above the toe: the last is taken to go on.",
            depth=round(job.layers[-1].base, 3),
        ),
        where=toes > job.layers[-1].base + CLOSE,
    )
    ledger.note(
        "relies-on-cohesion",
        Message("Cohesion holds up part of the face. No crack, and no water in one, is counted."),
        where=np.array(
            [any(level.cohesion for level in seismic[0].walls[0].levels(job.floor, job.floor))]
        ),
    )
    ledger.note(
        "water-levels",
        Message(
            "In front, the water is kept at the floor. The worse is taken of still water, and of "
            "seepage along the wall, around its toe."
        ),
        where=np.array([job.water < job.floor]),
    )
    tops = (0.0, *(stratum.base for stratum in job.strata))
    crossed = {
        stratum[1:]
        for stratum, top in zip(job.strata, tops, strict=False)
        if stratum.base > job.water and top < 2 * toes.max()
    }
    ledger.note(
        "verdict-seepage-layers",
        Message(
            "The seepage takes all layers as equally pervious. A tighter one at or below the floor "
            "can need a wall a third deeper."
        ),
        Message("Add a column permeability, in m/s."),
        where=np.array(
            [job.water < job.floor and len(crossed) > 1 and not job.layers[0].permeability]
        ),
    )
    if not (ledger.request.has("embedment") or ledger.request.has("height")):
        _remark_on_longer(ledger, job, [[*static.walls, *one.walls] for one in seismic], toes)


def _remark_on_longer(ledger: Ledger, job: Job, walls: list[list[Embedded]], toes: Floats) -> None:
    """The wall that is built is longer than the least."""
    is_found = ~np.isnan(ledger["embedment"])
    is_undone = [
        [not all(all_hold(of_row, toe + more) for more in _LONGER)]
        for of_row, toe in zip(walls, toes.ravel().tolist(), strict=True)
    ]
    again = Message("Check the length that you adopt, with --embedment.")
    ledger.note(
        "verdict-longer-fails",
        Message("A somewhat longer wall would fail: it reaches soil that pushes its toe out."),
        again,
        where=is_found & np.array(is_undone),
    )
    ledger.note(
        "longer-carries-more",
        Message("These forces are of the least wall. A longer one carries more in the earthquake."),
        again,
        where=ledger["kc"] < ledger.figures.get("amax", 0) - 1e-4,
    )


def _unchecked(job: Job) -> list[Message]:
    unchecked = [Message("displacements"), Message("piping and heave")]
    unchecked += [Message("the anchor's pull-out and free length")] * (job.anchor is not None)
    unchecked += [Message("vertical capacity"), verdict.GLOBAL_STABILITY, verdict.LIQUEFACTION]
    unchecked += [verdict.STRUCTURE, verdict.SHORT_TERM, Message("ground that is not level")]
    return unchecked + [Message("a water table")] * math.isinf(job.water)
