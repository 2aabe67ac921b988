"""The critical surfaces of a request's section."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...engine import Ledger, progress
from ...errors import InputError
from ...i18n import Message, listed
from ...mechanics.slope import methods
from ...mechanics.slope.analysis import CRITICAL, STATIC, Analysis, Critical, worst_of
from ...mechanics.slope.section import Section
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome
from .limits import ENDS, limited, limits_text
from .reading.file import read_section
from .remarks import Remarks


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
        self._remarks = Remarks(ledger, self._analysis)
        if self.is_given:
            self._check_given()
        ledger.note(
            "not-modelled",
            Message("Anchors, piles, seepage and mechanisms in rock are not modelled."),
        )
        with_ru = [at + 1 for at, layer in enumerate(self.section.layers) if layer.ru is not None]
        if with_ru and self.section.water is not None:
            text = Message(
                "In layer {layers}, the pore pressure is that of r_u, and not of the water table; "
                "under free water, the greater of the two.",
                layers=listed(with_ru),
            )
            ledger.note("ru-and-water", text)
        if self._analysis.has_obstacles:
            ledger.note(
                "wall-not-checked",
                Message(
                    "Of a wall, this is the global stability alone: its sliding, overturning, "
                    "bearing and structure are not checked."
                ),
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
                self._remarks.on_outcome(critical, case)
                # The higher of two strengths' figures may be so only for want of room.
                for own in each[case] * (not self.is_given):
                    self._remarks.on_bounds(own)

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

    def critical_coefficient(self) -> float:
        """NaN if the slope fails at rest."""
        if self._fails_at_rest:
            self._remarks.once(
                "unstable-at-rest",
                Message("The slope fails with no earthquake, so it has no critical coefficient."),
            )
        outcome = self.found[CRITICAL].outcome
        return np.nan if self._fails_at_rest or outcome is None else max(outcome.value, 0.0)
