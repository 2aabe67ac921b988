"""A claim's figures computed again, as the range that honest rounding could have printed."""

from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..engine import SITE_OPTIONS, Ledger, Result
from ..engine.site_options import DESIGN_OPTIONS, HAZARD_OPTIONS, MAX_AMAX
from ..errors import InputError, NoAnswerError
from ..hazard.location import nearest_nodes
from ..i18n import Message
from ..ntc import spectra
from ..ntc.base import Floats
from ..ntc.return_period import (
    TABULATED_PERIODS,
    exact_return_period,
    held_return_period,
    whole_years,
)
from ..ntc.tables import lookup
from ..tabular.values import Number
from ..works import WORK_OPTIONS, WORKS, calculate, parse_option
from ..works.site.base_hazard import HAZARD_KEYS
from .claims import CORNER_KEYS, RESULT_KEYS, Claim, Printed

# For each key, the exact value first, then what each allowed rounding makes of it.
Figures: TypeAlias = dict[str, Floats]

_STANDARD_GRAVITY = 9.80665  # some programs print a_max in m/s² with it
_TOPOGRAPHY = ("topo", "inclination", "relief_height", "ridge", "relative_height")
_NOISE = 1e-9
_ROUNDING_REACH = 4  # a figure moves by at most this many times the rounding of a_max
_PLACING = (*HAZARD_OPTIONS, *DESIGN_OPTIONS)


class Scenario(NamedTuple):
    """A claim's inputs, maybe with a slip put in."""

    claim: Claim
    changes: Mapping[str, Any] = {}  # to the options
    hazard_state: str | None = None  # take the hazard of this limit state instead
    nearest: bool = False
    linear: bool = False  # in T_R, not in its logarithm

    @property
    def options(self) -> dict[str, Any]:
        return {**self.claim.options, **self.changes}

    @property
    def inherited(self) -> dict[str, Any]:
        return {k: v for k, v in self.claim.inherited.items() if k not in self.changes}


def _has_no_site(claim: Claim) -> bool:
    """Its coefficients or its loads stand for one."""
    is_placed = claim.is_located or "ag" in claim.printed
    standing = claim.options.keys() & set(WORKS[claim.work].without_site)
    return "kh" in claim.options or (bool(standing) and not is_placed)


def with_limit_state(claim: Claim) -> Claim:
    """A row is about one limit state: if it names none, its return period or the usual one."""
    given = claim.given
    if "limit_state" in given:
        states = parse_option("limit_state", given["limit_state"])
        if len(states) > 1:
            raise InputError(Message("A row holds one limit state. Give each its own row."))
        return claim._replace(options=claim.options | {"limit_state": states[0]})
    if "return_period" in given or "kh" in given or _has_no_site(claim):
        return claim
    is_2018_tie = claim.work == "tie-beam" and claim.setting("code", 2018) == "2018"
    return claim._replace(options=claim.options | {"limit_state": "SLC" if is_2018_tie else "SLV"})


def with_any_soil(claim: Claim) -> Claim:
    """The hazard on rock can be checked with no soil, and no work."""
    if claim.given.keys() & {"soil", "profile", "kh"} or _has_no_site(claim):
        return claim
    if claim.printed.keys() - {"tr", "td", *HAZARD_KEYS}:
        return claim
    options = {key: value for key, value in claim.options.items() if key in SITE_OPTIONS}
    return claim._replace(work="site", options=options | {"soil": "A"})


def agrees(key: str, printed: Printed, figures: Figures) -> bool:
    values = figures.get(key, np.full(1, np.nan))
    known, margin = values[~np.isnan(values)], printed.half_digit + _NOISE
    if printed.value == 0 and len(known) < len(values):
        return True  # a zero is how some programs print "no value"
    if key == "beta":  # a table's entries, with nothing between them
        return bool((np.abs(known - printed.value) <= margin).any())
    return bool(known.size and known.min() - margin <= printed.value <= known.max() + margin)


def recompute(scenario: Scenario, correct: Figures | None = None) -> Figures:
    """With the `correct` figures, a slip that plainly fails is not worked out to the end."""
    claim = scenario.claim
    if _has_no_site(claim):
        return _from_coefficients(scenario)
    hazard = _located_hazard(scenario) if claim.is_located else _printed_hazard(scenario)
    options = {k: v for k, v in scenario.options.items() if k not in HAZARD_OPTIONS} | hazard
    work = claim.work
    result = _calculate(work, options, scenario.inherited)
    figures = _figures(result, claim)
    figures["soil"] = result.ledger["soil"]
    figures["tr"] = np.append(figures["tr"], held_return_period(result.ledger["exact_tr"]))
    if claim.printed.keys() & set(CORNER_KEYS):
        corners = spectra.corner_periods(figures["cc"], figures["tc_star"], figures["ag"])
        figures |= dict(zip(CORNER_KEYS, corners, strict=True))
    if "amax" not in result.inputs and (correct is None or _may_explain(claim, figures, correct)):
        _allow_for_rounding(figures, work, options, scenario)
    figures["amax_ms2"] = np.append(figures["amax_ms2"], figures["amax"] * _STANDARD_GRAVITY)
    return figures


def _may_explain(claim: Claim, figures: Figures, correct: Figures) -> bool:
    """Whether rounding could still bring a figure that differs to its printed value."""
    amax = claim.printed.get("amax")
    reach = _ROUNDING_REACH * (0.006 + (amax.half_digit / figures["amax"][0] if amax else 0))
    differing = {k: p for k, p in claim.printed.items() if not agrees(k, p, correct)}
    for key, printed in differing.items():
        slack = 0 if key in ("tr", *HAZARD_KEYS) else reach * abs(printed.value)
        values = figures.get(key, np.zeros(0))
        if (
            agrees(key, printed, figures)
            or (abs(values - printed.value) < slack + printed.half_digit).any()
        ):
            return True
    return not differing


def _calculate(work: str, options: dict[str, Any], inherited: dict[str, Any]) -> Result:
    try:
        return calculate(work, options, inherited)
    except NoAnswerError as error:
        partial: Result = error.result
        return partial


def _figures(result: Result, claim: Claim) -> Figures:
    kv = claim.printed.get("kv")
    sign = -1 if kv and kv.value < 0 else 1
    # Of the two signs' rows, the one that the printed k_v names; with no k_v, either.
    rows = slice(None) if kv is None or result.rows_per_site == 1 else [0 if sign > 0 else 1]
    figures = {key: result[key][..., rows].T.ravel() for key in result.keys if key in RESULT_KEYS}
    if "kv" in figures:
        figures["kv"] = sign * np.abs(figures["kv"])
    return figures


def _from_coefficients(scenario: Scenario) -> Figures:
    claim = scenario.claim
    options = scenario.options
    if kv := claim.printed.get("kv"):
        options["kv"] = abs(kv.value)
    return _figures(calculate(claim.work, options, scenario.inherited), claim)


def site_of(scenario: Scenario) -> Ledger:
    """The claim's site on rock, at its limit state."""
    options = {k: v for k, v in scenario.options.items() if k in _PLACING}
    soft = {key: options.pop(key) for key in ("interpolation", "crs") if key in options}
    inherited = {k: v for k, v in scenario.inherited.items() if k in _PLACING} | soft
    if not scenario.claim.is_located:
        options |= {"ag": 0.1, "f0": 2.5}  # only the return period is wanted
    return calculate("site", options | {"soil": "A"}, inherited).ledger


def _located_hazard(scenario: Scenario) -> dict[str, Floats]:
    # Only another datum or interpolation moves the site; any other slip starts from the same one.
    moved = {key: value for key, value in scenario.changes.items() if key in HAZARD_OPTIONS}
    claim = scenario.claim
    ledger = site_of(Scenario(claim, moved)) if moved or claim.site is None else claim.site
    assert ledger.location is not None
    location = nearest_nodes(ledger.location) if scenario.nearest else ledger.location
    exact = ledger["exact_tr"].ravel()
    if state := scenario.hazard_state or scenario.changes.get("limit_state"):
        exact = exact_return_period(ledger["vr"], lookup("exceedance_probability", (state,)))
    # The ministry's workbook does not round T_R.
    periods = held_return_period(np.array([whole_years(exact), exact]))
    found = location.hazard(periods)[:, :, 0]
    if scenario.linear:
        curves = location.hazard(np.array(TABULATED_PERIODS, dtype=float)[:, None])[:, :, 0]
        found = np.array([np.interp(periods[:, 0], TABULATED_PERIODS, curve) for curve in curves])
    hazard = {}
    for key, values in zip(HAZARD_KEYS, found, strict=True):
        printed = scenario.claim.printed.get(key)
        rounded = np.round(values[0], printed.decimals if printed else 3)
        hazard["tc" if key == "tc_star" else key] = np.append(values, rounded or values[0])
    return hazard


def _printed_hazard(scenario: Scenario) -> dict[str, Floats]:
    """The printed ag, F0 and Tc*, and the corners of what could have been rounded to them."""
    printed = scenario.claim.printed
    keys = [key for key in HAZARD_KEYS if key in printed]
    offsets = np.array([(0,) * len(keys), *product((-1, 1), repeat=len(keys))]).T
    hazard = {}
    for key, offset in zip(keys, offsets, strict=True):
        option, figure = "tc" if key == "tc_star" else key, printed[key]
        parse_option(option, figure.value)
        kind = WORK_OPTIONS[option].kind
        assert isinstance(kind, Number)
        hazard[option] = np.clip(figure.value + offset * figure.half_digit, kind.low, kind.high)
    return hazard


def _allow_for_rounding(
    figures: Figures, work: str, options: dict[str, Any], scenario: Scenario
) -> None:
    """Add what follows from S_S and C_C at two decimals, and from a_max as it was printed."""
    rounded = {key: np.round(figures[key], 2) for key in ("ss", "cc")}
    by_ss, by_cc = (rounded[key] / figures[key] for key in ("ss", "cc"))
    candidates = [figures["amax"] * by_ss]
    if printed := scenario.claim.printed.get("amax"):
        candidates += [
            np.round(amax, printed.decimals) for amax in (figures["amax"], candidates[0])
        ]
    more = [rounded]
    for key in figures.keys() & {"dg", "vg"}:
        more.append({key: figures[key] * by_ss * by_cc})
    for key in figures.keys() & {"tb", "tc"}:
        more.append({key: figures[key] * by_cc})
    sites = len(options["ag"])  # below, a_max is given, which a spectrum cannot start from
    for amax in () if "period" in {*options, *scenario.inherited} else candidates:
        study = (
            options | dict.fromkeys(_TOPOGRAPHY) | {"amax": np.clip(amax[:sites], 1e-4, MAX_AMAX)}
        )
        again = _figures(_calculate(work, study, scenario.inherited), scenario.claim)
        follows = {"amax", "amax_ms2", *WORKS[work].keys} - {"dg", "vg"}
        more.append({key: values for key, values in again.items() if key in follows})
    for extra in more:
        for key, values in extra.items():
            figures[key] = np.append(figures.get(key, []), values)
