"""Sliding, overturning and bearing of a wall: static, seismic, and at its critical acceleration."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...engine import Ledger, Request, Row
from ...i18n import Message
from ...mechanics.retaining_wall import Shaking
from ...mechanics.roots import zero_of
from ...ntc import pseudostatic
from ...ntc.base import Floats, Indices, Mask, exceeds, falls_short
from ...ntc.partial_factors import WALL, WALL_SEISMIC, Margins
from ..checks import verdict
from ..checks.verdict import RATIOS, Check, Checked, Verdict
from ..pseudostatic.coefficients import WALL_CLAUSE, add_coefficients
from ..site.action import require_answer, seismic_action
from ..walls.wall import add_overturning
from . import working
from .combinations import (
    Combination,
    combinations,
    modes_of,
    seismic_factors,
    shakings,
    static_factors,
    worst_of,
)
from .job import Job, job_of

CIRCOLARE = "Circolare C7.11.6.2"
MAX_CRITICAL = 1.0
_MOST_VERTICAL_SHARE = 0.9
_MODES = ("sliding", "overturning", "bearing")
_ZERO = np.zeros(1)


class WallCheck(Checked):
    """For one wall, `cases` are the combinations that govern some check, with their `forces`."""

    job: Job
    cases: list[Row]
    forces: list[Row]
    at_critical: list[Row]  # the Circolare's checks


class Run(NamedTuple):
    """Some checks under one earthquake, or none."""

    suffix: str
    modes: tuple[str, ...]
    margins: Margins
    kh: Floats = _ZERO
    kv: Floats = _ZERO

    def combinations(self, job: Job) -> Iterator[Combination]:
        if self.suffix == "_static":
            return combinations(job, [Shaking()], list(static_factors()))
        return combinations(job, shakings(job, self.kh, self.kv), list(seismic_factors(job.psi2)))


def wall_check(request: Request) -> WallCheck:
    ledger = _coefficients(request)
    job = job_of(ledger)
    kh, kv, kh_overturning = ledger["kh"], ledger["kv"], ledger["kh_overturning"]
    runs = [
        Run("_static", _MODES, WALL),
        Run("", ("sliding", "bearing"), WALL_SEISMIC, kh, kv),
        Run("", ("overturning",), WALL_SEISMIC, kh_overturning, ledger["kv_overturning"]),
    ]
    made = [_make(ledger, job, run) for run in runs]
    runs.append(_critical_run(ledger, job))
    made.append(_make(ledger, job, runs[-1]))
    ratios = verdict.least_ratios(check for checks in made for check in checks)
    verdict.add_ratios(ledger, ratios)
    _judge(ledger, job, ratios, runs[2])
    result = WallCheck(ledger)
    require_answer(ledger, "kh", result)
    result.job, result.cases, result.forces, result.at_critical = job, [], [], []
    if request.sites == 1:
        for run, checks in zip(runs, made, strict=True):
            listed = verdict.listed_checks(ledger, checks)
            tried = list(run.combinations(job))
            working.list_cases(ledger, job, listed, tried, result.cases, result.forces)
            (result.at_critical if run is runs[-1] else result.checks).extend(listed)
        result.checks.sort(key=lambda check: list(RATIOS).index(check["check"]))
        listed = [*result.checks, *result.at_critical]
        ledger.publish(checks=listed, cases=result.cases, forces=result.forces)
    return result


def _coefficients(request: Request) -> Ledger:
    if not request.has("kh"):
        ledger = seismic_action(request, ("SLV",))
        add_coefficients(ledger, "wall")
        if request.text("code") == "2018":
            add_overturning(ledger)
        else:
            ledger.figures |= {f"{key}_overturning": ledger[key] for key in ("kh", "kv")}
        return ledger
    ledger = Ledger(request)
    kh = ledger.take("kh")
    if request.has("kv"):
        ledger.take("kv")
    else:
        ledger.derive("kv", pseudostatic.vertical_coefficient(kh), "±0.5·{kh}")
    factor = 1.0 if request.is_set("restrained") else pseudostatic.OVERTURNING_FACTOR
    ledger.derive("kh_overturning", factor * kh, "{factor}·{kh}", WALL_CLAUSE, factor=factor)
    free = factor * ledger["kv"]
    raised = np.minimum(free, _MOST_VERTICAL_SHARE)
    ledger.derive("kv_overturning", raised, "{factor}·{kv}", WALL_CLAUSE, free=free, factor=factor)
    ledger.note(
        "overturning-from-kh",
        Message("For overturning, the k_h and k_v that were given are raised by half."),
        where=(kh > 0) & (factor > 1),
    )
    return ledger


def _make(ledger: Ledger, job: Job, run: Run) -> list[Check]:
    modes, checks = modes_of(job, run.modes), []
    for mode, worst in zip(modes, worst_of(modes, run.combinations(job)), strict=True):
        key, margin = mode.name + run.suffix, getattr(run.margins, mode.name)
        unit = "kNm/m" if mode.name == "overturning" else "kN/m"
        checks.append(
            Check(key, mode.strength, worst.action, worst.ultimate, margin, unit, worst.case)
        )
        if run.suffix != "_at_kc":
            working.add_steps(ledger, job, checks[-1], worst.resultant, run.kh, run.margins.clause)
    return checks


def _critical(job: Job, share: Floats) -> Floats:
    def margin(kh: Floats, sites: Indices) -> Floats:
        some = job.of_sites(sites) if len(sites) < len(share) else job
        tried = Run("", (), WALL_SEISMIC, kh, share[sites] * kh).combinations(some)
        ratios = (worst.ratio for worst in worst_of(modes_of(some, ["sliding"]), tried))
        return np.asarray(1 - 2 / (1 + reduce(np.minimum, ratios)))  # (R − E)/(R + E)

    found, is_wet = np.zeros(len(share)), np.broadcast_to(job.retained.water > 0, len(share))
    for sites in map(np.flatnonzero, (is_wet, ~is_wet)):  # a dry wall has far fewer combinations
        found[sites] = zero_of(margin, sites, MAX_CRITICAL) if sites.size else []
    return found


def _critical_run(ledger: Ledger, job: Job) -> Run:
    """k_v keeps its share of k_h, so that sliding is 1 when k_c is given as k_h."""
    share = np.full(1, pseudostatic.VERTICAL_SHARE)
    if ledger.request.has("kv"):
        kh, kv = ledger["kh"], ledger["kv"]
        share = np.where(kh > 0, kv / np.where(kh > 0, kh, 1), share * (kv > 0))
        share = np.minimum(share, _MOST_VERTICAL_SHARE)
    found = _critical(job, np.broadcast_to(share, ledger.request.sites))
    ledger.note(
        "slides-at-rest",
        Message("The wall slides with no earthquake, so it has no critical coefficient."),
        where=found < 0,
    )
    ledger.note("never-slides", Message("The wall does not slide up to k_h = 1."), where=found > 1)
    starts = Message("The k_h at which the wall starts to slide.")
    ledger.derive("kc", np.where(np.isfinite(found), found, np.nan), "", CIRCOLARE, starts)
    ledger.note(
        "fill-fails-first",
        Message("The fill loses its own equilibrium (i > φ − θ) before k_c is reached."),
        where=_is_fill_unstable(job, Run("", (), WALL_SEISMIC, ledger["kc"], share * ledger["kc"])),
    )
    kh = np.minimum(found, ledger.figures.get("amax", np.inf))
    kh = np.where(np.isfinite(kh), kh, np.nan)
    return Run("_at_kc", ("overturning", "bearing"), WALL_SEISMIC, kh, share * kh)


def _is_fill_unstable(job: Job, run: Run) -> Mask:
    fill, shaken = job.retained.fill, shakings(job, run.kh, run.kv)
    angles = (job.retained.coefficients(shaking).theta_submerged for shaking in shaken)
    return exceeds(fill.slope, fill.phi - reduce(np.maximum, angles))


def _judge(ledger: Ledger, job: Job, ratios: dict[str, Floats], strongest: Run) -> None:
    request, judge, fill = ledger.request, Verdict(ledger, ("SLV",)), job.retained.fill
    if request.is_set("restrained"):
        judge.withhold(
            "verdict-restrained",
            Message(
                "No verdict: a wall that cannot move takes more than the active thrust, so these "
                "ratios are too high."
            ),
        )
    judge.doubt(
        "verdict-fill-unstable",
        Message(
            "The fill has no equilibrium in this earthquake (i > φ − θ), so the wall cannot be "
            "called safe. Its thrust drops the root, as in EN 1998-5 Annex E."
        ),
        where=_is_fill_unstable(job, strongest),
    )
    if request.has("permeability") and not request.has("water_depth"):
        judge.doubt(
            "verdict-fill-saturated",
            Message(
                "So tight a fill is saturated up to its surface, which rises above the wall. That "
                "water is not modelled, so the wall cannot be called safe."
            ),
            Message("If the fill has special drainage, give --water-depth."),
            where=(fill.water > 0) & (fill.slope > 0),
        )
    judge.doubt_slope(job.grounds.get("drained"), ledger["kh"])
    is_brittle = falls_short(np.fmin(ratios["bearing_at_kc"], ratios["overturning_at_kc"]), 1)
    unchecked = [Message("the earthquake, since k_h is 0")] * (not ledger["kh"].any())
    unchecked += [verdict.GLOBAL_STABILITY, Message("displacements"), verdict.WEAKER_LAYER]
    unchecked += [verdict.LIQUEFACTION, verdict.STRUCTURE]
    unchecked += [verdict.LONG_TERM] * ("drained" not in job.grounds)
    unchecked += [verdict.SHORT_TERM] * ("undrained" not in job.grounds)
    is_dry = not (request.has("water_depth") or job.retained.is_wet)
    unchecked += [Message("water, which drains must keep out of the fill")] * is_dry
    judge.give({key: ratios[key] for key in RATIOS}, unchecked)
    ledger.note(
        "verdict-before-sliding",
        Message(
            "The Circolare's checks at the lesser of a_max and k_c are not met: the wall could "
            "sink or overturn before it slides, and β < 1 supposes that it slides (C7.11.6.2). The "
            "verdict is the code's, and leaves this out."
        ),
        where=is_brittle & ~falls_short(ledger["least"], 1),
    )
