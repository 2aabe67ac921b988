"""The critical surfaces of a request's section, with what the user must know of each."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...engine import Ledger, Row, progress
from ...errors import InputError
from ...i18n import Message
from ...mechanics.slope import methods
from ...mechanics.slope.analysis import AT_LIMIT, CRITICAL, STATIC, Analysis, Critical, worst_of
from ...mechanics.slope.section import Section
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome
from ...mechanics.slope.task import length_of
from .limits import ENDS, limited, limits_text
from .options import METHODS
from .reading.file import read_section

_EDGE = 0.002  # of the section's width
_WORTH_A_NOTE, _STEEP_LAMBDA = 0.98, 2.0
_STEEP = 0.4  # the sine of a base's inclination


class Surfaces:
    def __init__(self, ledger: Ledger) -> None:
        request, self._ledger = ledger.request, ledger
        self.section, notes = read_section(request.text("section"))
        ledger.note_file(notes)
        self._min_depth = request.optional_number("min_depth") or 0.0
        self.method = request.text("method")
        self.is_given = self.section.has_surface
        if self.is_given:
            for key in ("search", "min_depth", *ENDS):
                request.refuse_unused(key, Message("the section gives its own surface"))
            is_general = self.section.points is not None
        else:
            search = request.value("search", "circular" if self.method == methods.BISHOP else None)
            is_general = search == "general"
            self.section = limited(self.section, request)
            if self.section.is_limited:
                ledger.note("search-limited", limits_text(self.section))
        self._require_circles(is_general)
        self._is_general = is_general
        self._analysis = self.analysis_of(self.section)
        if self.is_given:
            self._check_given()
        ledger.note(
            "not-modelled",
            Message("Anchors, piles, seepage and mechanisms in rock are not modelled."),
        )
        self.by_strength = dict[str | None, dict[Case, Critical]]()

    def analysis_of(self, section: Section) -> Analysis:
        return Analysis(section, self.method, self._is_general, self._min_depth)

    def find(self, cases: Mapping[Case, float], ranked: Sequence[Case] = ()) -> None:
        """At rest, for k_c, and in the other `cases`, with the FS that a check asks, or 0. The
        worst of those `ranked` gets a full list of the least safe surfaces."""
        parts = self.section.by_strength()
        for at, part in enumerate(parts):
            with progress.part(at / len(parts), (at + 1) / len(parts)):
                analysis = self.analysis_of(part)
                found = analysis.critical([STATIC, CRITICAL, *cases], progress.report, ranked)
            checked = {case: found[case].against(least) for case, least in cases.items()}
            self.by_strength[part.strength] = found | checked
        each = {case: [own[case] for own in self.by_strength.values()] for case in found}
        self.found = {case: worst_of(criticals) for case, criticals in each.items()}
        if len(parts) > 1:
            self._ledger.note(
                "both-strengths",
                Message(
                    "The layers that have both strengths are analysed all drained, and then all "
                    "undrained. Each figure is the lower of the two."
                ),
            )
        at_rest = self.found[STATIC].outcome
        self._fails_at_rest = at_rest is not None and at_rest.value < 1
        for case, critical in self.found.items():
            if not (case.seeks_critical and self._fails_at_rest):
                self._note(critical, case)
                for own in each[case]:  # the higher figure may be so only for want of room
                    self._note_bounds(own)

    def _require_circles(self, is_general: bool) -> None:
        if is_general and self.method == methods.BISHOP:
            raise InputError(
                Message("Bishop's method holds for circles only. Give another --method.")
            )

    def _check_given(self) -> None:
        section = self.section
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

    def rivals(self, case: Case) -> list[Outcome]:
        return self.found[case].rivals()

    def _once(self, code: str, text: Message, hint: Message | None = None) -> None:
        if code not in {note.code for note in self._ledger.notes}:
            self._ledger.note(code, text, hint)

    def _note(self, critical: Critical, case: Case) -> None:
        outcome, name = critical.outcome, METHODS[self.method]
        if critical.small and case == STATIC:
            self._note_small(critical.small)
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
        unsolved = None if case.seeks_critical else critical.unsolved
        if unsolved and unsolved.value < _WORTH_A_NOTE * outcome.value:
            self._once(
                "surfaces-without-solution",
                Message(
                    "{name} has no true solution on a surface where Janbu gives FS = {fs}, with "
                    "k_h = {kh}. It does not govern, since Janbu leaves out the shear between "
                    "slices.",
                    name=name,
                    fs=round(unsolved.value, 2),
                    kh=round(case.kh, 4),
                ),
                Message("Compare with --method janbu-corrected."),
            )
        slices = outcome.slices
        if self.method == methods.JANBU_CORRECTED and not (
            slices.cohesion.any() and slices.friction.any()
        ):
            self._once(
                "janbu-not-corrected",
                Message(
                    "The soil lacks c' or φ', so Janbu's correction is left out, on the safe side."
                ),
            )
        if outcome.inclination > _STEEP_LAMBDA:
            self._once(
                "steep-side-forces",
                Message(
                    "On a critical surface {name} needs λ = {ratio}. With so much shear between "
                    "the slices its figure can be too high.",
                    name=name,
                    ratio=round(outcome.inclination, 1),
                ),
                Message("Compare with --method janbu-corrected."),
            )
        if outcome.method in methods.RIGOROUS and _is_wedged_in_clay(outcome):
            self._once(
                "sharp-surface",
                Message(
                    "A critical surface is V-shaped in undrained soil, where {name} can be too "
                    "low.",
                    name=name,
                ),
                Message("Compare with a circle: --search circular."),
            )
        if critical.is_superficial:
            self._note_superficial(outcome)

    def _note_bounds(self, critical: Critical) -> None:
        outcome = critical.outcome
        if self.is_given or outcome is None:
            return
        if critical.is_superficial and _is_skin(outcome) and not self._min_depth:
            return  # it runs as far as the face does
        slices, model = outcome.slices, outcome.surface.model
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
        ends, is_free = outcome.edges[[0, -1], 0], np.diff(model.reach, axis=0) > 2 * AT_LIMIT
        if ((np.abs(ends - model.reach) < AT_LIMIT + _EDGE * np.ptp(ends)) & is_free).any():
            self._once(
                "minimum-at-limit",
                Message(
                    "A critical surface ends at a limit of the search: those just beyond it are "
                    "likely to be less safe."
                ),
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

    def _note_small(self, small: Outcome) -> None:
        self._once(
            "small-slide",
            Message(
                "A slide {length} m long, at {x} m, has FS = {fs} at rest. Under {limit} m it is "
                "set apart: it counts neither in the result nor in a verdict.",
                length=round(length_of(small.slices).item(), 2),
                x=round(float(small.surface.model.actual(small.edges)[:, 0].mean()), 1),
                fs=round(small.value, 2),
                limit=round(self._analysis.size.shortest, 2),
            ),
        )

    def _note_superficial(self, outcome: Outcome) -> None:
        if _is_skin(outcome):
            text = Message("With no cohesion, the minimum is a slide in the skin of the slope.")
        else:
            text = Message("The minimum is a shallow slide.")
        hint = Message(
            "Beside it stands the least safe slide {depth} m deep or more; --min-depth sets "
            "another depth, and leaves thinner slides out.",
            depth=round(self._analysis.deep_size.least_depth, 2),
        )
        self._once("skin-slide", text, hint)

    def critical_coefficient(self) -> float:
        """NaN if the slope fails at rest."""
        if self._fails_at_rest:
            self._once(
                "unstable-at-rest",
                Message("The slope fails with no earthquake, so it has no critical coefficient."),
            )
        outcome = self.found[CRITICAL].outcome
        return np.nan if self._fails_at_rest or outcome is None else max(outcome.value, 0.0)


def _is_skin(outcome: Outcome) -> bool:
    return bool(outcome.slices.cohesion.max() < 1e-6)


def _is_wedged_in_clay(outcome: Outcome) -> bool:
    """From well down to well up, with no friction, within half its depth."""
    slices = outcome.slices
    falls, rises = (slices.x[sign * slices.sin > _STEEP] for sign in (-1, 1))
    if outcome.surface.circle is not None or not (falls.size and rises.size):
        return False
    is_between = (slices.x >= falls.max()) & (slices.x <= rises.min())
    return bool(
        0 < rises.min() - falls.max() < outcome.depth / 2 and not slices.friction[is_between].any()
    )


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
        "strength": model.section.strength,
    }
