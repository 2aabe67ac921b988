"""Known slips, each as a way of recomputing a claim."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..hazard.coordinates import ED50, WGS84
from ..hazard.location import RULED, WEIGHTED
from ..i18n import Message
from ..ntc import amplification, pseudostatic
from ..ntc.base import GRAVITY
from ..ntc.return_period import TABULATED_PERIODS
from ..ntc.tables import LIMIT_STATES, TABLES
from ..works.pseudostatic.coefficients import reduction_table
from .claims import Claim
from .recompute import Figures, Scenario, recompute

_PROPORTIONAL_TO_AMAX = (
    *("amax", "amax_ms2", "kh", "kv", "kh_overturning", "kv_overturning", "kh_passive"),
    *("axial_force", "dg", "vg"),
)


class Slip(NamedTuple):
    code: str
    explanation: Message
    variants: Callable[[Claim, Figures], Iterator[Figures]]  # from the correct figures
    spared: tuple[str, ...] = ()  # figures that may be printed right although the slip was made
    of_the_site: bool = False  # made once for a site, so it must fit all its rows


def _scaled(figures: Figures, factor: float, keys: tuple[str, ...]) -> Figures:
    return figures | {key: figures[key] * factor for key in keys if key in figures}


def _reduced_as(claim: Claim) -> str | None:
    """The work whose table of β the claim uses, if it uses one."""
    if claim.given.keys() & {"beta", "kh"} or claim.setting("restrained", 0):
        return None
    if claim.work == "stability":
        return "cut" if claim.setting("cut", 0) else "slope"
    return {"slope": "slope", "cut": "cut", "wall": "wall", "thrust": "wall"}.get(claim.work)


def _with_table(claim: Claim, correct: Figures, table: str, by: str) -> Iterator[Figures]:
    soil, acceleration = correct["soil"].astype(int), correct[by][0]
    # Past the table's end, whoever made the slip took its last row.
    row = np.array([min(acceleration, pseudostatic.row_limits(table)[-1])])
    beta = pseudostatic.tabulated_reduction(table, soil, row)
    yield recompute(Scenario(claim, {"beta": beta.item()}), correct)


def _datum(stated: str, taken: str) -> Callable[[Claim, Figures], Iterator[Figures]]:
    def variants(claim: Claim, correct: Figures) -> Iterator[Figures]:
        if claim.options.keys() & {"lat", "coord"} and claim.setting("crs", WGS84) == stated:
            yield recompute(Scenario(claim, {"crs": taken}), correct)

    return variants


def _other_interpolation(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if claim.is_located:
        other = RULED if claim.setting("interpolation", WEIGHTED) == WEIGHTED else WEIGHTED
        yield recompute(Scenario(claim, {"interpolation": other}), correct)


def _nearest_nodes(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if claim.is_located:
        yield recompute(Scenario(claim, nearest=True), correct)


def _linear_in_period(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if claim.is_located and correct["tr"][0] not in TABULATED_PERIODS:
        yield recompute(Scenario(claim, linear=True), correct)


def in_g(claim: Claim) -> Claim:
    """The claim with its printed ag read as tenths of g."""
    ag = claim.printed["ag"]
    mended = ag._replace(value=ag.value / 10, decimals=ag.decimals + 1)
    return claim._replace(printed=claim.printed | {"ag": mended})


def _ag_in_tenths(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if "ag" not in correct:
        return
    if (
        not claim.is_located
        and "ag" in claim.printed
        and correct["ag"][0] == claim.printed["ag"].value
    ):
        # Only a figure ten times too small is evidence; a row of β alone is not.
        if claim.printed.keys() & set(_PROPORTIONAL_TO_AMAX):
            yield _scaled(recompute(Scenario(in_g(claim))), 10, ("ag",))
        return
    yield (printed_only := _scaled(correct, 10, ("ag",)))
    # Used as it stood. The product refuses such an ag, so S_S is worked out here.
    soil = correct["soil"].astype(int)
    unbounded = amplification.unbounded_ss(soil, printed_only["ag"][:1], correct["f0"][:1])
    ss = amplification.bounded_ss(soil, unbounded)
    yield _scaled(printed_only, 10 * ss.item() / correct["ss"][0], _PROPORTIONAL_TO_AMAX) | {
        "ss": ss
    }


def _amax_in_ms2(_claim: Claim, correct: Figures) -> Iterator[Figures]:
    if "amax_ms2" in correct:
        yield correct | {"amax": correct["amax_ms2"]}
        yield _scaled(correct, GRAVITY, _PROPORTIONAL_TO_AMAX)


def _beta_2008(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if _reduced_as(claim) == "wall" and claim.setting("code", "2018") == "2018":
        yield from _with_table(claim, correct, reduction_table("wall", "2008"), "ag")


def _slope_beta(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if _reduced_as(claim) == "cut":
        yield from _with_table(claim, correct, reduction_table("slope", "2018"), "ag")


def _row_by_amax(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if work := _reduced_as(claim):
        table = reduction_table(work, claim.setting("code", "2018"))
        if "ag_up_to" in TABLES[table]:
            yield from _with_table(claim, correct, table, "amax")


def _st_left_out(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if "st" in correct and correct["st"][0] > 1:
        yield recompute(Scenario(claim, {"relative_height": 0}), correct)


def _other_limit_state(claim: Claim, correct: Figures) -> Iterator[Figures]:
    own = claim.options.get("limit_state")
    for other in LIMIT_STATES if own else ():
        if other == own:
            continue
        relabelled = {"limit_state": other}
        yield recompute(Scenario(claim, relabelled, hazard_state=own), correct)
        if claim.is_located:
            yield recompute(Scenario(claim, hazard_state=other), correct)
            yield recompute(Scenario(claim, relabelled), correct)


def _floor_missed(claim: Claim, correct: Figures) -> Iterator[Figures]:
    if claim.work == "diaphragm":
        alpha, beta = correct["alpha"][0], correct["beta"][0]
        active = _scaled(correct, alpha * beta / correct["alpha_beta"][0], ("alpha_beta", "kh"))
        passive_share = max(beta, pseudostatic.MIN_DIAPHRAGM_REDUCTION)
        yield _scaled(active, beta / passive_share, ("kh_passive",))
        yield active


SLIPS = (
    Slip(
        "wgs84-as-ed50",
        Message("WGS84 coordinates were taken as ED50."),
        _datum(WGS84, ED50),
        of_the_site=True,
    ),
    Slip(
        "other-interpolation",
        Message("The other interpolation (weighted or ruled) was used."),
        _other_interpolation,
        of_the_site=True,
    ),
    Slip(
        "nearest-nodes",
        Message("The four nearest nodes were used, not the corners of the site's cell."),
        _nearest_nodes,
        of_the_site=True,
    ),
    Slip(
        "ed50-as-wgs84",
        Message("ED50 coordinates were taken as WGS84."),
        _datum(ED50, WGS84),
        of_the_site=True,
    ),
    Slip(
        "linear-in-tr",
        Message("The hazard was interpolated linearly in T_R, not in the logarithms."),
        _linear_in_period,
    ),
    Slip("ag-in-tenths", Message("ag is in tenths of g, as in the grid."), _ag_in_tenths, ("ag",)),
    Slip(
        "amax-in-ms2",
        Message("a_max in m/s² was taken as g."),
        _amax_in_ms2,
        ("amax", "amax_ms2"),
    ),
    Slip(
        "beta-2008", Message("The β_m of NTC 2008 was used under NTC 2018."), _beta_2008, ("beta",)
    ),
    Slip(
        "slope-beta-for-cut",
        Message("The β of a natural slope was used for a cut."),
        _slope_beta,
        ("beta",),
    ),
    Slip(
        "beta-row-by-amax",
        Message("The row of β was chosen by a_max, not by ag."),
        _row_by_amax,
        ("beta",),
    ),
    Slip("st-left-out", Message("S_T was left out."), _st_left_out, ("st", "amax", "amax_ms2")),
    Slip(
        "other-limit-state",
        Message("Another limit state's values were used (NTC 2018 takes tie beams at SLC)."),
        _other_limit_state,
        ("tr", "ag", "f0", "tc_star", "ss", "cc", "amax", "amax_ms2"),
    ),
    Slip(
        "floor-missed",
        Message("The floor of 0.2 on α·β was missed."),
        _floor_missed,
        ("alpha_beta",),
    ),
)
