"""The seismic action at a site, up to a_max: what every work starts from."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...engine import ACTION_KEYS, EMPTY, Ledger, Note, Request, Result, Spot
from ...engine.site_options import amax_too_high
from ...errors import InputError, NoAnswerError, refuse_where
from ...i18n import Message
from ...ntc import amplification, subsoil
from ...ntc.base import GRAVITY, Floats, Indices
from ...ntc.tables import LIMIT_STATES, SOILS, TOPOGRAPHIES, clause
from .base_hazard import add_base_hazard, add_return_period

BY_HAND = "--ag 0.141 --f0 2.571 --soil C"  # the site of the examples
# The code's own factors reach 2.5; a value in m/s² is about ten times too large.
_MAX_STUDY_AMPLIFICATION = 6.0
_FLAT = TOPOGRAPHIES.index("T1")


def seismic_action(
    request: Request, usual_states: tuple[str, ...] = LIMIT_STATES, rows_per_state: int = 1
) -> Ledger:
    request.text("code")  # every result names its edition
    states = _limit_states(request, usual_states)
    ledger = Ledger(request, tuple(state for state in states for _ in range(rows_per_state)))
    ledger.figures["limit_state"] = np.array(ledger.states, dtype=object)[:, None]
    soil = ledger.figures["soil"] = _soil(ledger)
    add_return_period(ledger)
    add_base_hazard(ledger)
    if request.has("amax"):
        _from_site_study(ledger)
    else:
        amax = amplification.peak_acceleration(
            _stratigraphic(ledger, soil), _topographic(ledger), ledger["ag"]
        )
        ledger.derive("amax", amax, "{ss}·{st}·{ag}", clause("stratigraphy"))
    ledger.figures["amax_ms2"] = ledger["amax"] * GRAVITY
    return ledger


def columns_of(ledger: Ledger, own: Iterable[str]) -> dict[str, NDArray[Any]]:
    """A work's `own`, between those of the action and the interpolation."""
    action = ACTION_KEYS if "limit_state" in ledger.figures else ()
    keys = (*action, *own, *ledger.figures.keys() & {"interpolation"})
    return {key: ledger.figures.get(key, EMPTY) for key in keys}


def result_of(ledger: Ledger, answer: str | None = None) -> Result:
    """The rows of a work. A site at which no row has its `answer` figure is refused."""
    result = Result(ledger, columns_of(ledger, ledger.request.calculation.keys))
    if answer is not None:
        require_answer(ledger, answer, result)
    return result


def require_answer(ledger: Ledger, answer: str, result: Result | None = None) -> None:
    """The refusal carries the `result`, for those who want its other figures."""

    def describe(site: int) -> Message:
        cause: Note = next(
            note
            for note in ledger.notes
            if note.code.startswith("no-") and (note.where is None or Spot(0, site)(note.where))
        )
        return Message(
            "No limit state asked for has an answer. {cause} {hint}",
            cause=cause.text,
            hint=cause.hint,
        )

    unanswered = np.isnan(np.atleast_2d(ledger[answer])).all(axis=0)
    try:
        refuse_where(np.asarray(unanswered), describe, NoAnswerError)
    except NoAnswerError as error:
        error.result = result
        raise


def _limit_states(request: Request, usual: tuple[str, ...]) -> tuple[str | None, ...]:
    if request.has("return_period"):
        return (None,)
    single = next((key for key in ("ag", "amax") if request.has(key)), None)
    if single and len(usual) > 1:
        usual = ("SLV",)
    states: tuple[str, ...] = request.value("limit_state", usual)
    if single and len(states) > 1:
        raise InputError(
            Message(
                "--{option} holds for one limit state, but --limit-state names {count}. Give one "
                "at a time.",
                option=single,
                count=len(states),
            )
        )
    return states


def _soil(ledger: Ledger) -> Indices:
    if ledger.request.has("profile"):
        from ..subsoil.classification import category_from_profile

        return np.array([SOILS.index(category_from_profile(ledger))])
    return ledger.request.choices("soil")


def soil_of(ledger: Ledger) -> Indices:
    return ledger.figures["soil"]


def _from_site_study(ledger: Ledger) -> None:
    request = ledger.request
    if request.has("topo"):
        request.refuse_unused(
            "topo",
            Message("a_max from a site-response study already includes the topography"),
            request.choices("topo") != _FLAT,
        )
    amax = request.numbers("amax")
    refuse_where(
        amax > _MAX_STUDY_AMPLIFICATION * ledger["ag"],
        lambda site: amax_too_high(Spot(0, site)(amax)),
    )
    ledger.derive("amax", amax, remark=Message("From a site-response study."))
    ledger.figures |= {"ss": EMPTY, "cc": EMPTY, "st": EMPTY}
    ledger.note(
        "amax-from-study",
        Message("a_max comes from a site-response study, so S_S, C_C and S_T are not used."),
    )


def _stratigraphic(ledger: Ledger, soil: Indices) -> Floats:
    unbounded = amplification.unbounded_ss(soil, ledger["ag"], ledger["f0"])
    ss = amplification.bounded_ss(soil, unbounded)

    def remark(spot: Spot) -> Message:
        letter = SOILS[spot(soil)]
        if spot(ss) == spot(unbounded):
            return Message("Soil {soil}.", soil=letter)
        return Message(
            "Soil {soil}: the formula gives {value}, so S_S is held at its limit.",
            soil=letter,
            value=spot.shown(unbounded),
        )

    def term(name: str) -> Callable[[Spot], Floats]:
        return lambda spot: amplification.soil_term(name, spot(soil))

    table = clause("stratigraphy")
    ledger.derive(
        "ss",
        ss,
        "{a} − {b}·{f0}·{ag}",
        table,
        remark,
        free=unbounded,
        a=term("intercept"),
        b=term("slope"),
    )
    if ledger["tc_star"] is EMPTY:
        ledger.figures["cc"] = EMPTY
    else:
        cc = amplification.period_coefficient(soil, ledger["tc_star"])
        ledger.derive("cc", cc, "{a}·({tc_star})^{b}", table, a=term("factor"), b=term("exponent"))
    return ss


def _topographic(ledger: Ledger) -> Floats:
    request = ledger.request
    is_derived = any(map(request.has, ("inclination", "relief_height", "ridge")))
    category = _derived_topography(ledger) if is_derived else request.choices("topo")
    ledger.figures["topo"] = category
    height: Floats = np.ones(1)
    if request.has("relative_height") or (category != _FLAT).any():
        height = request.numbers("relative_height")
    if not (is_derived or request.has("topo")):
        request.refuse_unused(
            "relative_height", Message("without --topo the ground is flat"), height != 1
        )
    crest = amplification.crest_coefficient(category)
    return ledger.derive(
        "st",
        amplification.topographic_coefficient(crest, height),
        "1 + ({crest} − 1)·{relative_height}",
        clause("topography"),
        lambda spot: Message("Category {category}.", category=TOPOGRAPHIES[spot(category)]),
        crest=crest,
        relative_height=height,
    )


def _derived_topography(ledger: Ledger) -> Indices:
    request = ledger.request
    category = subsoil.topographic_category(request.numbers("inclination"), request.is_set("ridge"))
    if request.has("relief_height"):
        is_low = request.numbers("relief_height") <= subsoil.LOW_RELIEF
        ledger.note(
            "low-relief",
            Message("The relief is not over 30 m high, so T1 is taken (§3.2.2)."),
            Message("To count it all the same, give --topo."),
            where=is_low & (category != _FLAT),
        )
        category = np.where(is_low, _FLAT, category)
    else:
        ledger.note(
            "relief-assumed-high",
            Message("The relief is taken to be over 30 m high."),
            Message("Give --relief-height."),
            where=category != _FLAT,
        )
    if request.sites == 1:
        ledger.details["topo"] = TOPOGRAPHIES[category.item()]
    return category
