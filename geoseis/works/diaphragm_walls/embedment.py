"""The embedment that each combination needs, against that of the wall."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine import Ledger
from ...i18n import Message
from ...mechanics.embedded_wall import LENGTHENING, Embedded
from ...ntc.base import Floats
from ..checks.verdict import ratio_of
from .job import Job

STATIC = "§6.5.3.1.2"
CLOSE = 1e-6  # m: a wall of the very length that was found is long enough


class Needs(NamedTuple):
    """Of one combination."""

    walls: list[Embedded]
    embedment: float  # below the floor as designed; infinite if none is enough


def needs_of(job: Job, walls: list[Embedded]) -> Needs:
    return Needs(walls, max(wall.least_toe() for wall in walls) - job.excavation)


def all_hold(walls: Sequence[Embedded], toe: float) -> bool:
    return math.isfinite(toe) and all(wall.holds(toe + CLOSE) for wall in walls)


def column(values: Sequence[float]) -> Floats:
    """A figure for each row; none where it is infinite."""
    column = np.array(values, dtype=float)[:, None]
    return np.where(np.isfinite(column), column, np.nan)


def add_embedments(
    ledger: Ledger, job: Job, static: Needs, seismic: list[Needs], stated: float | None
) -> dict[str, Floats]:
    """Returns the embedment over that which is needed, or 0 where the wall does not hold."""
    how = Message("Moments about the anchor balance.")
    if job.anchor is None:
        how = Message("Δh, and {factor} times the depth d_0 of the pivot.", factor=LENGTHENING)
    ledger.derive("embedment_static", column([static.embedment])[0], "", STATIC, how)
    needed = [one.embedment for one in seismic]
    ledger.derive("embedment_seismic", column(needed), "", "§7.11.6.3", how)
    taken = [_least_for_both(job, static, one) if stated is None else stated for one in seismic]
    ledger.figures["embedment"] = column(taken)
    ledger.note(
        "verdict-no-equilibrium",
        Message("No embedment up to 60 m gives equilibrium."),
        where=np.isinf(np.maximum(needed, static.embedment))[:, None],
    )
    ratios = {}
    for key, of_rows in (
        ("embedment_static", [static] * len(seismic)),
        ("embedment_seismic", seismic),
    ):
        least = np.array([[one.embedment] for one in of_rows])
        given = np.array(taken)[:, None]
        with np.errstate(invalid="ignore"):
            ratio = np.where(np.isinf(least), 0, ratio_of(given, least))
        ratio = np.where((ratio < 1) & (given + CLOSE >= least) & np.isfinite(least), 1, ratio)
        toes = (job.excavation + embedment for embedment in taken)
        holds = np.array(
            [[all_hold(one.walls, toe)] for one, toe in zip(of_rows, toes, strict=True)]
        )
        is_undone = (ratio >= 1) & ~holds & np.isfinite(given)
        ledger.note(
            "verdict-weak-toe",
            Message(
                "A shorter wall would hold, but this one reaches soil that pushes its toe out."
            ),
            where=is_undone,
        )
        ratios[key] = np.where(is_undone, 0, ratio)
    return ratios


def _least_for_both(job: Job, static: Needs, seismic: Needs) -> float:
    """The greater of the two, unless a weak layer undoes the other's equilibrium there."""
    walls, toe = (
        [*static.walls, *seismic.walls],
        job.excavation + max(static.embedment, seismic.embedment),
    )
    while math.isfinite(toe) and not all_hold(walls, toe):
        toe = max(wall.least_toe(toe + CLOSE) for wall in walls)
    return toe - job.excavation
