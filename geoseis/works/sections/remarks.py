"""What the user must know of a critical surface."""

import numpy as np

from ...engine import Ledger
from ...i18n import Message
from ...mechanics.slope import methods
from ...mechanics.slope.analysis import AT_LIMIT, STATIC, Analysis, Critical
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome
from ...mechanics.slope.task import length_of
from .options import METHODS

_EDGE = 0.002  # of the section's width
_WORTH_A_NOTE, _STEEP_LAMBDA = 0.98, 2.0
_STEEP = 0.4  # the sine of a base's inclination


class Remarks:
    def __init__(self, ledger: Ledger, analysis: Analysis) -> None:
        self._ledger, self._analysis = ledger, analysis

    def once(self, code: str, text: Message, hint: Message | None = None) -> None:
        if code not in {note.code for note in self._ledger.notes}:
            self._ledger.note(code, text, hint)

    def on_outcome(self, critical: Critical, case: Case) -> None:
        outcome, name = critical.outcome, METHODS[self._analysis.method]
        if critical.small and case == STATIC:
            self._note_small(critical.small)
        if outcome is None:
            self.once(
                "no-surface",
                Message(
                    "In some case no surface has a solution, as where nothing drives a slide: its "
                    "figure is left empty."
                ),
                Message("Check the section and --min-depth."),
            )
            return
        if critical.moved:
            self.once(
                "weaker-soil-beside",
                Message(
                    "The given surface runs within 5 cm of a weaker soil. Moved into it, it has "
                    "FS = {fs}, with k_h = {kh}; where that fails a check, it is the figure given.",
                    fs=round(critical.moved.value, 3),
                    kh=round(case.kh, 4),
                ),
                Message("If the slide is in that soil, draw the surface inside it."),
            )
        if outcome.method != self._analysis.method:
            self.once(
                "method-without-solution",
                Message(
                    "{name} has no true solution on a critical surface: its figure is by {other}.",
                    name=name,
                    other=METHODS[outcome.method],
                ),
            )
        if outcome.is_eased:
            self.once(
                "toe-friction-lowered",
                Message(
                    "Where a critical surface rises steeply to its toe, φ' is lowered to keep m_α "
                    "above 0.2, on the safe side."
                ),
            )
        unsolved = None if case.seeks_critical else critical.unsolved
        if unsolved and unsolved.value < _WORTH_A_NOTE * outcome.value:
            self.once(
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
        if self._analysis.method == methods.JANBU_CORRECTED and not (
            slices.cohesion.any() and slices.friction.any()
        ):
            self.once(
                "janbu-not-corrected",
                Message(
                    "The soil lacks c' or φ', so Janbu's correction is left out, on the safe side."
                ),
            )
        if outcome.inclination > _STEEP_LAMBDA:
            self.once(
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
            self.once(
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

    def on_bounds(self, critical: Critical) -> None:
        """Of a search."""
        if (outcome := critical.outcome) is None:
            return
        if critical.is_superficial and _is_skin(outcome) and not self._analysis.size.least_depth:
            return  # it runs as far as the face does
        slices, model = outcome.slices, outcome.surface.model
        toe, head = outcome.edges[[0, -1], 0] / model.width
        if toe < _EDGE or head > 1 - _EDGE:
            self.once(
                "minimum-on-edge",
                Message(
                    "A critical surface reaches the end of the section: the minimum may lie "
                    "beyond it."
                ),
                Message("Extend the ground."),
            )
        ends, is_free = outcome.edges[[0, -1], 0], np.diff(model.reach, axis=0) > 2 * AT_LIMIT
        if ((np.abs(ends - model.reach) < AT_LIMIT + _EDGE * np.ptp(ends)) & is_free).any():
            self.once(
                "minimum-at-limit",
                Message(
                    "A critical surface ends at a limit of the search: those just beyond it are "
                    "likely to be less safe."
                ),
            )
        if outcome.edges[:, 1].min() < 0.01 * slices.depth.max():
            self.once(
                "minimum-on-base",
                Message(
                    "A critical surface touches the base: unless that is rock, the minimum may "
                    "lie below it."
                ),
                Message("Lower base."),
            )
        if slices.depth.max() < 1.02 * self._analysis.size.least_depth:
            self.once(
                "minimum-at-least-depth",
                Message(
                    "A critical surface is at the least depth asked for: thinner slides are less "
                    "safe."
                ),
            )

    def _note_small(self, small: Outcome) -> None:
        self.once(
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
        self.once("skin-slide", text, hint)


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
