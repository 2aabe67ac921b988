"""Elastic and design response spectra of one site."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from ...engine import (
    ACTION_KEYS,
    EMPTY,
    Calculation,
    Form,
    Ledger,
    Option,
    Quantity,
    Request,
    Result,
    Row,
    Spot,
)
from ...engine.result import plain_value
from ...engine.site_options import INTERPOLATIONS
from ...errors import InputError
from ...i18n import Message, _
from ...ntc import spectra
from ...ntc.base import Floats
from ...ntc.spectra import Shape
from ...tabular.values import Choice, Number
from ..site.action import BY_HAND, seismic_action, soil_of
from ..site.ground_motion import SPECTRA_CLAUSE, add_ground_motion
from . import behaviour
from .behaviour import Q_SLD, factor_by_state, require_code_spectrum

PARAMETER_KEYS = ("s", "eta", "q", "fv", "tb", "tc", "td", "te", "plateau", "dg", "vg")
COMPONENTS = {
    "horizontal": Message("horizontal"),
    "vertical": Message("vertical"),
    "displacement": Message("displacement"),
}
_LAST_DISPLACEMENT_PERIOD = 12.0
_STEPS_PER_BRANCH = 21  # as the ministry's workbook prints them
_PLOT_STEP = 0.01


class Spectrum(Result):
    """The rows are ordinates. `curves` holds each limit state's (periods, values) for plots."""

    curves: dict[str, tuple[Floats, Floats]]
    parameters: list[Row]
    component: str

    @property
    def is_design(self) -> bool:
        return any(row["q"] is not None for row in self.parameters)

    @property
    def name(self) -> str:
        if self.component == "displacement":
            return _("elastic displacement spectrum")
        if self.is_design:
            return _("{component} design spectrum", component=COMPONENTS[self.component])
        return _("{component} elastic spectrum", component=COMPONENTS[self.component])

    @property
    def ordinate(self) -> Quantity:
        if self.component == "displacement":
            return Quantity("S_De", "m", 4)
        return Quantity("S_d" if self.is_design else "S_e", "g")


def spectrum(request: Request) -> Spectrum:
    require_code_spectrum(request)
    component = request.text("component")
    ledger = seismic_action(request)
    _add_parameters(ledger, component)
    last = _LAST_DISPLACEMENT_PERIOD if component == "displacement" else spectra.MAX_PERIOD
    states: list[str | None] = []
    periods, values, curves = [], [], {}
    for row, state in enumerate(ledger.states):
        spot = Spot(row, 0)
        ordinates, corners = _ordinates(ledger, component, spot), _corners(ledger, spot, last)
        periods.append(_periods(request, corners, component))
        values.append(ordinates(periods[-1]))
        states += [state] * len(periods[-1])
        dense = np.union1d(np.arange(0, last, _PLOT_STEP), corners)
        curves[state or f"T_R = {spot(ledger['tr']):.0f}"] = dense, ordinates(dense)
    lowest = np.array([[curve.min()] for _dense, curve in curves.values()])
    ledger.note(
        "design-floor",
        Message("At long periods the design spectrum is held at its floor of 0.2·ag."),
        where=~np.isnan(ledger["q"]) & (lowest == spectra.DESIGN_FLOOR * ledger["ag"]),
    )
    parameters = [
        {
            key: plain_value(Spot(row, 0)(ledger.figures.get(key, EMPTY)))
            for key in ACTION_KEYS + PARAMETER_KEYS
        }
        for row in range(len(ledger.states))
    ]
    if "interpolation" in ledger.figures:
        method = request.text("interpolation")
        ledger.note(
            f"interpolation-{method}",
            Message("Interpolation: {method}.", method=INTERPOLATIONS[method]),
        )
    columns = {
        "limit_state": np.array(states, dtype=object),
        "period": np.concatenate(periods),
        "value": np.concatenate(values),
    }
    result = Spectrum(ledger, {key: column[:, None] for key, column in columns.items()})
    result.curves, result.parameters, result.component = curves, parameters, component
    ledger.publish(parameters=parameters)
    return result


def _add_parameters(ledger: Ledger, component: str) -> None:
    fv = spectra.vertical_amplification(ledger["f0"], ledger["ag"])
    ledger.derive("fv", fv, "1.35·{f0}·√{ag}", SPECTRA_CLAUSE)
    if component == "vertical":
        ledger.derive("s", ledger["st"], "{st}", SPECTRA_CLAUSE, Message("S_S = 1 vertically."))
        for key, period in zip(("tb", "tc", "td"), spectra.VERTICAL_CORNERS, strict=True):
            ledger.derive(key, np.array([period]), "", SPECTRA_CLAUSE)
    else:
        ledger.derive("s", ledger["ss"] * ledger["st"], "{ss}·{st}", SPECTRA_CLAUSE)
        add_ground_motion(ledger)
    if component == "displacement":
        ledger.derive("te", spectra.displacement_corner(soil_of(ledger)), "", SPECTRA_CLAUSE)
    _add_eta(ledger, _behaviour_factor(ledger, component))
    rows = range(len(ledger.states))
    plateau = np.array([[_shape(ledger, component, Spot(row, 0)).plateau] for row in rows])
    formula = "{ag}·{s}·{eta}·" + ("{fv}" if component == "vertical" else "{f0}")
    ledger.derive("plateau", plateau, formula, SPECTRA_CLAUSE)


def _stated_factor(ledger: Ledger, component: str) -> Floats:
    request = ledger.request
    if request.has("q"):
        return request.numbers("q")
    if component == "vertical":
        for key in ("q0", "structure"):
            request.refuse_unused(key, Message("the vertical spectrum takes --design or --q"))
        if request.is_set("design"):
            is_bridge = request.is_set("bridge")
            return np.array([spectra.VERTICAL_Q_BRIDGES if is_bridge else spectra.VERTICAL_Q])
        return EMPTY
    request.refuse_unused("design", Message("a horizontal design spectrum takes --q or --q0"))
    if not (request.has("q0") or request.has("structure")):
        return EMPTY
    return behaviour.behaviour_factor(ledger, request.optional_number("storeys"))


def _behaviour_factor(ledger: Ledger, component: str) -> Floats:
    """q of each row; NaN where the spectrum is elastic."""
    request = ledger.request
    if component == "displacement":
        for key in ("q", "q0", "structure", "design", "q_sld"):
            request.refuse_unused(key, Message("the displacement spectrum is elastic"))
        return EMPTY
    return factor_by_state(ledger, _stated_factor(ledger, component))


def _add_eta(ledger: Ledger, q: Floats) -> None:
    ledger.figures["q"] = q
    is_design = ~np.isnan(q)
    elastic = EMPTY
    if is_design.all():
        ledger.request.refuse_unused("damping", Message("in a design spectrum η is 1/q"))
    else:
        elastic = np.where(is_design, np.nan, spectra.damping_factor(ledger.take("damping")))
        ledger.derive(
            "eta",
            elastic,
            "max(√(10 / (5 + {damping})); {least})",
            SPECTRA_CLAUSE,
            lambda spot: (
                Message("η is held at 0.55.") if spot(elastic) == spectra.MIN_ETA else None
            ),
            least=spectra.MIN_ETA,
        )
    ledger.derive("eta", 1 / q, "1 / {q}", SPECTRA_CLAUSE)
    ledger.figures["eta"] = np.where(is_design, 1 / q, elastic)


def _shape(ledger: Ledger, component: str, spot: Spot) -> Shape:
    keys = ("fv" if component == "vertical" else "f0", "f0", "eta", "tb", "tc", "td")
    return Shape(spot(ledger["ag"]) * spot(ledger["s"]), *(spot(ledger[key]) for key in keys))


def _ordinates(ledger: Ledger, component: str, spot: Spot) -> Callable[[Floats], Floats]:
    shape = _shape(ledger, component, spot)
    if component == "displacement":
        return partial(spectra.displacement, shape, spot(ledger["dg"]), spot(ledger["te"]))
    if np.isnan(spot(ledger["q"])):
        return partial(spectra.acceleration, shape)
    return partial(spectra.design_acceleration, shape, spot(ledger["ag"]))


def _corners(ledger: Ledger, spot: Spot, last: float) -> list[float]:
    corners = [spot(ledger[key]) for key in ("tb", "tc", "td", "te") if key in ledger.figures]
    return [0.0, *(corner for corner in (*corners, spectra.T_F) if corner < last), last]


def _periods(request: Request, corners: list[float], component: str) -> Floats:
    last = corners[-1]
    if request.has("period"):
        periods = np.array(request.value("period"))
        if component != "displacement" and periods.max() > last:
            raise InputError(
                Message(
                    "--period {value} is beyond 4 s, where the code's acceleration spectra end. "
                    "Give a shorter one.",
                    value=periods.max(),
                )
            )
        return periods
    if request.has("step"):
        step = request.numbers("step").item()
        return np.round(np.arange(int(last / step + 1e-9) + 1) * step, 9)
    # Up to T_C an acceleration spectrum is two straight lines, which their ends describe.
    straight = 0 if component == "displacement" else 2
    branches = [
        np.linspace(start, end, 1 if at < straight else _STEPS_PER_BRANCH, endpoint=False)
        for at, (start, end) in enumerate(pairwise(corners))
    ]
    return np.concatenate([*branches, [last]])


def _needs(request: Request) -> list[str]:
    is_by_hand = request.has("ag") or request.has("f0")
    return ["tc"] if is_by_hand and request.text("component") != "vertical" else []


CALCULATION = Calculation(
    name="spectrum",
    italian="spettro",
    rank=12,
    title=Message("Response spectrum"),
    example=f"{BY_HAND} --tc 0.383 --plot spettro.png",
    compute=spectrum,
    own_options={
        "component": Option(
            Choice(
                tuple(COMPONENTS),
                {
                    "orizzontale": "horizontal",
                    "verticale": "vertical",
                    "spostamento": "displacement",
                },
            ),
            Message("Component"),
            default="horizontal",
            shared=True,
            titles=COMPONENTS,
        ),
        "damping": Option(Number(0.5, 50, "%"), Message("Damping, ξ"), default=5),
        "q": Option(
            Number(1, 10), Message("Behaviour factor, q"), Message("For a design spectrum.")
        ),
        "q0": behaviour.Q0,
        "irregular": behaviour.IRREGULAR,
        "design": Option(
            Form.FLAG, Message("Vertical design spectrum"), Message("With the code's q of 1.5.")
        ),
        "bridge": Option(Form.FLAG, Message("Bridge"), Message("With --design: q is 1.")),
        "q_sld": Q_SLD,
        "period": Option(
            Number(0, 20, "s"),
            Message("Period, T"),
            Message("Left out, points that include the corner periods."),
            repeatable=True,
        ),
        "step": Option(Number(0.001, 1, "s"), Message("Fixed step of the period")),
        **behaviour.STRUCTURE_OPTIONS,
        "storeys": Option(Number(1, 200), Message("Number of storeys"), names=("piani",)),
    },
    symbols={
        "s": Quantity("S"),
        "eta": Quantity("η"),
        **behaviour.SYMBOLS,
        "fv": Quantity("F_v"),
        "te": Quantity("T_E", "s", 1),
        "plateau": Quantity("Plateau", "g"),
    },
    alternatives=((("q",), ("q0", "structure"), ("design",)), (("period",), ("step",))),
    needs=_needs,
    is_work=False,
    plot="plot:spectrum_plot",
    has_bare=True,
)
