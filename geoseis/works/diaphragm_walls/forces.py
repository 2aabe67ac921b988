"""A wall's moment, shear and anchor force; and its critical acceleration, which bounds them."""

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ...engine import Ledger, Row, Spot
from ...engine.site_options import MAX_AMAX
from ...i18n import Message
from ...mechanics.embedded_wall import Diagrams, Embedded, edge_of
from ...ntc import pseudostatic
from ...ntc.base import Floats, Mask
from ...ntc.partial_factors import A1
from .embedment import CLOSE, STATIC, Needs, all_hold, column
from .job import Job

CIRCOLARE = "Circolare C7.11.6.3"
FORCES = ("moment", "shear", "anchor_force")


class Solved(NamedTuple):
    """One case, on a wall that is just in equilibrium. `factor` multiplies its forces."""

    combination: str
    limit_state: str | None
    wall: Embedded
    diagrams: Diagrams
    factor: float = 1.0

    @property
    def depth(self) -> float:
        return float(self.diagrams.depth[-1])

    @property
    def moment(self) -> float:
        return self.factor * float(np.abs(self.diagrams.moment).max())

    @property
    def shear(self) -> float:
        return self.factor * float(np.abs(self.diagrams.shear).max())

    @property
    def anchor_force(self) -> float:
        return self.factor * self.diagrams.anchor_force


def _solve(
    name: str, state: str | None, walls: Sequence[Embedded], factor: float = 1
) -> list[Solved]:
    """Nothing, unless every case has an equilibrium."""
    found = [(wall, wall.diagrams()) for wall in walls]
    solved = [Solved(name, state, wall, diagrams, factor) for wall, diagrams in found if diagrams]
    return solved if len(solved) == len(walls) else []


def add_forces(ledger: Ledger, job: Job, static: Needs, seismic: list[Needs]) -> list[Solved]:
    weakened = _solve("A2+M2", None, static.walls)
    loaded = _solve("A1+M1", None, job.walls(A1.variable / A1.permanent), A1.permanent)
    shown, shaken, critical, carried, stands = [weakened, loaded], [], [], [], []
    for row, (state, one) in enumerate(zip(ledger.states, seismic, strict=True)):
        spot = Spot(row, 0)
        alpha, kh = spot(ledger.figures.get("alpha", 1.0)), spot(ledger["kh"])
        toe = job.excavation + spot(ledger["embedment"])
        critical.append(kc := _critical(job, toe, alpha))
        at_critical = job.walls(job.psi2, 1, alpha * kc, kc) if math.isfinite(kc) else []
        stands.append(all(wall.is_stable_to(toe) for wall in at_critical))
        # A wall that is longer than it need be does not yield, and so carries more.
        reached = float(np.minimum(critical[-1], spot(ledger.figures.get("amax", ledger["kh"]))))
        found = _solve("seismic", state, one.walls)
        shown.append(found)
        if reached > spot(ledger["kh_passive"]) + CLOSE and found:
            kh = max(kh, alpha * reached)
            shown.append(_solve("seismic", state, job.walls(job.psi2, 1, kh, reached)))
            found = shown[-1] and [*found, *shown[-1]]
        shaken.append(found)
        carried.append(kh)
    _add_critical(ledger, np.array(critical)[:, None], np.array(stands)[:, None])
    lesser = Message("At the lesser of a_max and k_c, and never below the code's.")
    ledger.derive("kh_forces", column(carried), "", CIRCOLARE, lesser)
    greater = Message("The greater of A2+M2 and A1+M1.")
    for key in FORCES:
        of_static, *of_rows = (
            max((getattr(one, key) for one in found), default=math.nan)
            for found in (weakened and [*weakened, *loaded], *shaken)
        )
        ledger.derive(f"{key}_static", np.array([of_static]), "", STATIC, greater)
        ledger.derive(
            key, column(of_rows), "", "§7.11.6.3", Message("At the depth of equilibrium.")
        )
    return [one for found in shown for one in governing(found, (*FORCES, "depth"))]


def governing(solved: Sequence[Solved], keys: Sequence[str]) -> list[Solved]:
    """Those that give the greatest of some figure."""
    known = [key for key in keys if solved and not math.isnan(getattr(solved[0], key))]
    best = [max(solved, key=attrgetter(key)) for key in known]
    return [one for one in solved if any(one is other for other in best)]


def _critical(job: Job, toe: float, alpha: float) -> float:
    """Of the ground, as a_max is: α reduces it on the active side. NaN if it fails at rest."""

    def holds(acceleration: float) -> bool:
        return all_hold(job.walls(job.psi2, 1, alpha * acceleration, acceleration), toe)

    if not holds(0):
        return math.nan
    return math.inf if holds(MAX_AMAX) else edge_of(holds, 0, MAX_AMAX)


def _add_critical(ledger: Ledger, critical: Floats, stands: Mask) -> None:
    found = Message("The acceleration at which this wall is just long enough.")
    kc = ledger.derive("kc", np.where(np.isinf(critical), np.nan, critical), "", CIRCOLARE, found)
    ledger.note(
        "fails-at-rest",
        Message("The wall fails with no earthquake, so it has no critical coefficient."),
        where=np.isnan(critical),
    )
    ledger.note(
        "soil-fails-first",
        Message("A soil loses its own equilibrium (θ > φ) before k_c is reached."),
        where=~stands,
    )
    if "amax" not in ledger.figures or ledger.request.text("code") == "2008":
        return
    beta = pseudostatic.critical_reduction(kc, ledger["amax"])
    beta = np.where(stands | (beta == 1), beta, np.nan)
    ledger.derive("beta_from_kc", beta, "min({kc} / {amax}; 1)", CIRCOLARE)
    ledger.note(
        "displacement-to-accept",
        Message(
            "The Circolare gives this β to a wall that yields at its k_c (C7.11.6.3). The "
            "displacement that goes with it is not computed, and is still yours to accept."
        ),
        Message("If you do, give k_c as --critical-acceleration."),
        where=beta < 1 - CLOSE,
        show=("β", beta.round(3)),
    )


def listed_case(number: int, solved: Solved) -> Row:
    case, diagrams = solved.wall.case, solved.diagrams
    return {
        "case": number,
        "combination": solved.combination,
        "limit_state": solved.limit_state,
        **{key: getattr(case, key) for key in ("kh", "kh_passive", "surcharge")},
        "is_pervious": case.is_pervious,
        "has_seepage": case.has_seepage,
        "aquifer": case.aquifer,
        "factor": solved.factor,
        "equilibrium_depth": solved.depth,
        "moment": solved.moment,
        "moment_depth": float(diagrams.depth[np.abs(diagrams.moment).argmax()]),
        "shear": solved.shear,
        "anchor_force": None if case.anchor is None else solved.anchor_force,
    }
