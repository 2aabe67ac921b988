"""The design resistance of a strip or a pad; and with loads, its bearing and sliding."""

from itertools import product

import numpy as np

from ...engine import Ledger, Request, Row
from ...engine.option import Series
from ...i18n import Message
from ...mechanics import bearing
from ...mechanics.bearing import STRIP, Ground, Loads
from ...mechanics.earth_pressure import WATER
from ...ntc import partial_factors
from ...ntc.base import Floats
from ...ntc.partial_factors import FOOTING, FOOTING_SEISMIC
from ..checks import options, verdict
from ..checks.verdict import Check, Checked, Verdict
from .action import add_inclination, footing_ledger
from .resistance import Base, Bearing, Situation, bearing_of
from .working import list_capacity, remark, work_out

_ZERO = np.zeros(1)


class Footing(Checked):
    capacities: list[Row]  # of one footing: each situation in each strength


def footing(request: Request) -> Footing:
    ledger = _sized(request)
    grounds, as_given = _grounds(ledger), _base(ledger)
    khi = add_inclination(ledger)
    checks: list[Check] = []
    capacities: list[Row] = []
    for suffix in ("_static", "") if khi is not None else ("_static",):
        loads, found = _loads(request, suffix, khi), []
        for strength, ground in grounds.items():
            situation = _situation(ledger, ground, loads, None if suffix else khi)
            base = as_given if loads else _turned(as_given)
            found.append(bearing_of(ground, base, situation))
            checks += work_out(ledger, suffix, strength, ground, base, situation, found[-1])
            remark(ledger, ground, base, situation, found[-1])
            if request.sites == ledger.stride == 1:
                capacities += list_capacity(ledger, suffix, strength, ground, situation, found[-1])
        _add_governing(ledger, suffix, found)
    _judge(ledger, checks, grounds, as_given)
    result = Footing(ledger)
    result.capacities = capacities
    if capacities:
        result.checks = verdict.listed_checks(ledger, checks)
        ledger.publish(checks=result.checks, capacities=capacities)
    return result


def _sized(request: Request) -> Ledger:
    """Widths or depths that were listed become the rows of each limit state."""
    given = {key: request.value(key) for key in ("width", "embedment")}
    listed = {key: values for key, values in given.items() if isinstance(values, Series)}
    sizes = np.array(list(product(*listed.values())))
    ledger = footing_ledger(request, len(sizes))
    rows = np.tile(sizes, (len(ledger.states) // len(sizes), 1))
    ledger.figures |= given | {key: rows[:, [at]] for at, key in enumerate(listed)}
    return ledger


def _grounds(ledger: Ledger) -> dict[str, Ground]:
    request, width, depth = ledger.request, ledger["width"], ledger["embedment"]
    gamma, water = request.numbers("gamma"), options.optional(request, "water_depth", np.inf)
    gamma_sat = options.saturated_weight(ledger, gamma, water < depth + bearing.WATER_REACH * width)
    fall, grounds = np.radians(options.optional(request, "front_slope", 0.0)), {}
    if request.has("phi"):
        options.refuse_frictionless(request.numbers("phi"), "phi", "su")
        grounds["drained"] = Ground(
            True,
            np.radians(request.numbers("phi")),
            request.numbers("cohesion"),
            bearing.overburden(depth, water, gamma, gamma_sat - WATER),
            bearing.unit_weight(water - depth, width, gamma, gamma_sat),
            fall,
        )
    if request.has("su"):
        total = bearing.overburden(depth, water, gamma, gamma_sat)
        grounds["undrained"] = Ground(False, _ZERO, request.numbers("su"), total, _ZERO, fall)
    return grounds


def _base(ledger: Ledger) -> Base:
    request, width = ledger.request, ledger["width"]
    length = width if request.is_set("square") else STRIP
    length = request.numbers("length") if request.has("length") else length
    head = np.maximum(ledger["embedment"] - options.optional(request, "water_depth", np.inf), 0)
    uplift = WATER * head * (width if length is STRIP else width * length)
    friction = options.base_friction(request, request.numbers("phi")) if request.has("phi") else 0
    return Base(width, length, uplift, np.radians(friction + _ZERO))


def _turned(base: Base) -> Base:
    """An earthquake acts both ways, and across the shorter side it is the worse."""
    if base.length is STRIP:
        return base
    return base._replace(width=np.minimum(*base[:2]), length=np.maximum(*base[:2]))


def _loads(request: Request, suffix: str, khi: Floats | None) -> Loads | None:
    prefix = "" if suffix else "seismic_"
    if not request.has(f"{prefix}load"):
        return None
    vertical = request.numbers(f"{prefix}load")
    horizontal = abs(request.numbers("shear")) if suffix or khi is None else khi * vertical
    return Loads(vertical, horizontal, abs(request.numbers(f"{prefix}moment")))


def _situation(
    ledger: Ledger, ground: Ground, loads: Loads | None, khi: Floats | None
) -> Situation:
    if khi is None:
        return Situation(loads, _ZERO, _ZERO, FOOTING.bearing + _ZERO)
    plain = Situation(loads, khi, _ZERO, FOOTING_SEISMIC.bearing + _ZERO)
    if not ledger.request.is_set("soil_inertia"):
        return plain
    is_counted = ~ledger.at_states("SLO", "SLD") & ground.is_drained
    ledger.note(
        "inertia-not-counted",
        Message("Undrained, and at SLO and SLD, γ_R stays 2.3 and the soil's inertia is left out."),
        where=~is_counted,
    )
    return plain._replace(
        soil_kh=np.where(is_counted, ledger["khk"], 0),
        margin=np.where(is_counted, partial_factors.FOOTING_WITH_INERTIA, plain.margin),
    )


def _add_governing(ledger: Ledger, suffix: str, found: list[Bearing]) -> None:
    """The figures of the strength that is the worse."""

    def figures(one: Bearing) -> list[Floats]:
        area = one.capacity.contact.area
        design = one.resistance / np.where(area > 0, area, 1)
        return [one.capacity.pressure, design, one.resistance]

    has_loads = ledger.request.has("load" if suffix else "seismic_load")
    first, last = (one.ratio if has_loads else one.resistance for one in (found[0], found[-1]))
    takes_last = (last < first) | np.isnan(last)
    pairs = zip(figures(found[0]), figures(found[-1]), strict=True)
    for key, (one, other) in zip(("q_lim", "q_design", "resistance"), pairs, strict=True):
        ledger.figures[key + suffix] = np.where(takes_last, other, one)


def _judge(ledger: Ledger, checks: list[Check], grounds: dict[str, Ground], base: Base) -> None:
    request, ratios = ledger.request, verdict.least_ratios(checks)
    verdict.add_ratios(ledger, ratios)
    judge = Verdict(ledger, ("SLV", "SLD"))
    missing = [key for key in ("load", "seismic_load") if not request.has(key)]
    if missing == ["seismic_load"]:
        judge.doubt(
            "verdict-loads-missing",
            Message("Only the static checks are made: the seismic loads are not given."),
            Message("Give --seismic-load, with its shear and moment."),
        )
    elif missing == ["load"]:
        judge.doubt(
            "verdict-loads-missing",
            Message("Only the seismic checks are made: the static loads are not given."),
            Message("Give --load."),
        )
    elif request.has("moment") and not request.has("seismic_moment"):
        judge.doubt(
            "verdict-loads-missing",
            Message("There is a static moment, but none is given for the earthquake."),
            Message("Give --seismic-moment, even if it is 0."),
            where=request.numbers("moment") != 0,
        )
    judge.doubt_slope(grounds.get("drained"), ledger.figures.get("khk", _ZERO))
    if list(grounds) == ["undrained"]:
        for suffix, khi in (("_static", None), ("", ledger.figures.get("khi"))):
            if loads := _loads(request, suffix, khi):
                judge.doubt(
                    "verdict-light-load",
                    Message("H is above V: so light a base may lose the contact that c_u needs."),
                    Message("Give --phi too."),
                    where=loads.horizontal > loads.vertical,
                )
    unchecked = [Message("settlement"), verdict.WEAKER_LAYER, verdict.LIQUEFACTION]
    unchecked += [Message("SLD, whose k_hi can be higher")] * ("SLD" not in ledger.states)
    unchecked += [Message("flotation")] * bool(base.uplift.any())
    unchecked += [Message("global stability, on or near a slope"), verdict.STRUCTURE]
    unchecked += [Message("loads along the length")] * bool(ratios)
    unchecked += [Message("sliding")] * (not ratios)
    unchecked += [verdict.LONG_TERM] * (not request.has("phi"))
    unchecked += [verdict.SHORT_TERM] * (not request.has("su"))
    unchecked += [Message("a water table")] * (not request.has("water_depth"))
    judge.give(ratios, unchecked)
