"""The critical surfaces of a request's section, with what the user must know of each."""

import numpy as np

from ...engine import progress
from ...engine.details import Row
from ...engine.ledger import Ledger, Note
from ...errors import InputError
from ...hazard.section_file import read_section
from ...i18n import Message
from ...mechanics.slope import methods
from ...mechanics.slope.analysis import STEPS_PER_CASE, Analysis, Critical
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome, Surface
from .section_options import METHODS

STATIC, CRITICAL = Case(), Case(is_seismic=True, seeks_critical=True)
_SKIN = 0.5  # m
_EDGE = 0.002  # of the section's width
_UNSOLVED_MARGIN = 0.9


class Surfaces:
    def __init__(self, ledger: Ledger, cases: int) -> None:
        """`cases` is how many will be asked for."""
        request, self._ledger = ledger.request, ledger
        self._steps, self._total = 0, cases * STEPS_PER_CASE
        self.section, notes = read_section(request.text("section"))
        ledger.notes += [Note(*note) for note in {str(n.text): n for n in notes}.values()]
        self._min_depth = request.numbers("min_depth").item() if request.has("min_depth") else 0.0
        self.method, self.found = request.text("method"), dict[Case, Critical]()
        self.is_given = self.section.has_surface
        if self.is_given:
            for key in ("search", "min_depth"):
                request.refuse_unused(key, Message("the section gives its own surface"))
            self._analysis = Analysis(self.section, self.method)
            self._check_given()
        else:
            search = request.value("search", "circular" if self.method == methods.BISHOP else None)
            self._require_circles(search == "general")
            self._analysis = Analysis(
                self.section, self.method, search == "general", self._min_depth, self._advance
            )
        ledger.note(
            "not-modelled",
            Message("Anchors, piles, seepage and mechanisms in rock are not modelled."),
        )

    def _require_circles(self, is_general: bool) -> None:
        if is_general and self.method == methods.BISHOP:
            raise InputError(
                Message("Bishop's method holds for circles only. Give another --method.")
            )

    def _advance(self) -> None:
        self._steps += 1
        progress.report(min(self._steps / self._total, 1))

    def _check_given(self) -> None:
        section = self.section
        self._require_circles(section.points is not None)
        if not self._analysis.given:
            if section.points is None:
                text = f"circle = {list(section.circle or ())}"
            else:
                text = f"points = [{section.points[0].tolist()}, …, {section.points[-1].tolist()}]"
            raise InputError(
                Message(
                    "[surface] {text} misses the ground. Within the section it must leave the "
                    "ground at both ends, with no overhang, and have soil above it.",
                    text=text,
                )
            )
        for surface in self._analysis.given:
            x = surface.fine_x()
            y = surface.elevation(x)
            if y.min() < -1e-3:
                ((across, up),) = surface.model.actual(np.array([[x[y.argmin()], y.min()]]))
                raise InputError(
                    Message(
                        "[surface] goes below base, at ({x}; {y}). Lower base, or raise the "
                        "surface.",
                        x=round(across, 2),
                        y=round(up, 2),
                    )
                )

    def critical(self, case: Case, *tried: Case) -> Outcome | None:
        """The critical surfaces of the cases already `tried` are candidates too."""
        if case not in self.found:
            others: list[Surface] = [o.surface for c in tried if (o := self.found[c].outcome)]
            self.found[case] = self._analysis.critical(case, others)
            self._note(self.found[case], case)
        return self.found[case].outcome

    def rivals(self, case: Case) -> list[Outcome]:
        return self._analysis.rivals(self.found[case], case)

    def _once(self, code: str, text: Message, hint: Message | None = None) -> None:
        if code not in {note.code for note in self._ledger.notes}:
            self._ledger.note(code, text, hint)

    def _note(self, critical: Critical, case: Case) -> None:
        outcome, name = critical.outcome, METHODS[self.method]
        if outcome is None:
            self._once(
                "no-surface",
                Message(
                    "In some case no surface has a solution, as where nothing drives a slide: its "
                    "figure is left empty."
                ),
                Message("Check the section and --min-depth."),
            )
            return
        if outcome.method != self.method:
            self._once(
                "method-without-solution",
                Message(
                    "{name} has no true solution on a critical surface: its figure is by {other}.",
                    name=name,
                    other=METHODS[outcome.method],
                ),
            )
        if outcome.is_eased:
            self._once(
                "toe-friction-lowered",
                Message(
                    "Where a critical surface rises steeply to its toe, φ' is lowered to keep m_α "
                    "above 0.2, on the safe side."
                ),
            )
        if critical.least_unsolved < _UNSOLVED_MARGIN * outcome.value and not case.seeks_critical:
            self._once(
                "surfaces-without-solution",
                Message(
                    "{name} has no true solution on some surfaces that Janbu finds less safe.",
                    name=name,
                ),
                Message("Compare with --method janbu-corrected."),
            )
        slices, model = outcome.slices, outcome.surface.model
        if self.method == methods.JANBU_CORRECTED and not (
            slices.cohesion.any() and slices.friction.any()
        ):
            self._once(
                "janbu-not-corrected",
                Message(
                    "The soil lacks c' or φ', so Janbu's correction is left out, on the safe side."
                ),
            )
        if self.is_given:
            return
        if slices.depth.max() < _SKIN and slices.cohesion.max() < 1e-6 and not self._min_depth:
            self._once(
                "skin-slide",
                Message("With no cohesion, the minimum is a slide in the skin of the slope."),
                Message("Give --min-depth for deeper ones."),
            )
            return
        toe, head = outcome.edges[[0, -1], 0] / model.width
        if toe < _EDGE or head > 1 - _EDGE:
            self._once(
                "minimum-on-edge",
                Message(
                    "A critical surface reaches the end of the section: the minimum may lie "
                    "beyond it."
                ),
                Message("Extend the ground."),
            )
        if outcome.edges[:, 1].min() < 0.01 * slices.depth.max():
            self._once(
                "minimum-on-base",
                Message(
                    "A critical surface touches the base: unless that is rock, the minimum may "
                    "lie below it."
                ),
                Message("Lower base."),
            )
        if slices.depth.max() < 1.02 * self._min_depth:
            self._once(
                "minimum-at-least-depth",
                Message(
                    "A critical surface is at the least depth asked for: thinner slides are less "
                    "safe."
                ),
            )

    def critical_coefficient(self) -> float:
        """NaN if the slope fails at rest."""
        self.critical(STATIC)
        outcome = self.critical(CRITICAL, STATIC)
        if outcome is not None and outcome.value < 0:
            self._once(
                "unstable-at-rest",
                Message("The slope fails with no earthquake, so it has no critical coefficient."),
            )
        return outcome.value if outcome is not None and outcome.value >= 0 else np.nan


def describe(outcome: Outcome) -> Row:
    """In the section's own coordinates, from left to right."""
    model, circle = outcome.surface.model, outcome.surface.circle
    points = outcome.surface.points if circle is None else outcome.edges
    return {
        "method": outcome.method,
        "lambda": outcome.inclination if outcome.method in methods.RIGOROUS else None,
        "depth": float(outcome.slices.depth.max()),
        "circle": None
        if circle is None
        else [*model.actual(circle[None, :2])[0].tolist(), float(circle[2])],
        "points": model.actual(points).tolist(),
    }


def slice_rows(outcome: Outcome, case: Case) -> list[Row]:
    """From the toe up, with every force that a reviewer needs to redo the sum."""
    slices, factor = outcome.slices, outcome.value
    if outcome.method == methods.JANBU_CORRECTED:
        factor /= methods.janbu_factor(slices).item()
    shape = methods.side_function(slices, outcome.method)
    balance = methods.balance_of(slices, case, shape)(
        np.array([factor]), np.array([outcome.inclination])
    )
    out = slices.out + case.kh * slices.inertia
    normal = (slices.down + balance.shear) * slices.cos - (out + balance.thrust) * slices.sin
    strength = (
        slices.cohesion * slices.length
        + (normal - slices.pore_pressure * slices.length) * slices.friction
    )
    columns = {
        "x": outcome.surface.model.sign * slices.x + outcome.surface.model.origin,
        "base_level": slices.y + outcome.surface.model.section.base,
        "base_length": slices.length,
        "base_angle": np.degrees(np.arcsin(slices.sin)),
        "weight": slices.weight,
        "vertical": slices.down,
        "horizontal": out,
        "pore_pressure": slices.pore_pressure,
        "cohesion": slices.cohesion,
        "phi": np.degrees(np.arctan(slices.friction)),
        "side_thrust": balance.thrust.cumsum(axis=1),
        "side_shear": balance.shear.cumsum(axis=1),
        "normal": normal,
        "strength": strength,
        "shear": strength / factor,
    }
    return [
        {"slice": at + 1, **{key: float(values[0, at]) for key, values in columns.items()}}
        for at in range(slices.x.shape[1])
    ]
