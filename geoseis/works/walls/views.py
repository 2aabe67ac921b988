"""Walls in tables and in the chapter."""

from functools import partial

from ...engine import Note
from ...i18n import _, fixed
from ...writing.chapter.draft import Draft
from ...writing.document import Block
from ...writing.figures import filled
from ..pseudostatic.prose import reduction
from ..site.views import WorkView
from . import formulas

_LEVERS = ("static_height", "increment_height")
_THRUSTS = ("thrust_static", "thrust", "increment", *_LEVERS, "wood_increment")


class WallView(WorkView):
    is_embedded = False

    def rule(self, draft: Draft) -> str:
        text = reduction(draft, self.result, "wall")
        if filled(self.result.rows, ["kh_overturning"]):
            text += " " + _("For overturning, β is raised by half, to at most 1.")
        return text

    def pointer(self, figure: str) -> str:
        return _("{figure} sketches the forces.", figure=figure)

    def illustrate(self, draft: Draft, name: str) -> None:
        from .sketch import wall_sketch

        at = self.row.get("limit_state") or f"k_h = {fixed(self.row['kh'], 4)}"
        caption = _("{name}: forces at {state}, not to scale", name=name, state=at)
        draft.figure(partial(wall_sketch, self.result, self.row, self.is_embedded), caption)


class DiaphragmView(WallView):
    is_embedded = True

    def rule(self, draft: Draft) -> str:
        draft.formula(
            _("On a diaphragm wall the equivalent horizontal acceleration is"), formulas.DIAPHRAGM
        )
        if "anchor_length" in self.result.inputs:
            draft.formula(
                _("The sliding wedge grows in an earthquake, so anchors must reach farther"),
                formulas.ANCHOR,
            )
        return ""


class ThrustView(WallView):
    shown_apart = _LEVERS

    def tables(self) -> list[Block]:
        others = (key for key in self.calculation.keys if key not in _THRUSTS)
        thrusts = self.row_table(_("Thrusts, and their heights above the base"), _THRUSTS)
        return self.row_table(str(self.caption), others) + thrusts

    def rule(self, draft: Draft) -> str:
        text = reduction(draft, self.result, "wall")
        inputs = self.result.inputs
        lead = _("The weight of the fill and its inertia lean from the vertical by the angle")
        draft.formula(lead, formulas.SEISMIC_ANGLE)
        lead = _("For a dry, cohesionless fill the coefficient of active thrust is")
        draft.formula(lead, formulas.MONONOBE_OKABE)
        if any(note.code == "fill-without-equilibrium" for note in self.result.notes):
            draft.formula(_("Where the fill is steeper than φ − θ, it is"), formulas.STEEP_FILL)
        if "surcharge" in inputs:
            draft.formula(_("With a surcharge, the seismic thrust is"), formulas.LOADED_THRUST)
        elif "height" in inputs:
            draft.formula(_("The seismic thrust is"), formulas.THRUST)
        if filled(self.result.rows, ["wood_increment"]):
            draft.formula(_("On a rigid wall that cannot move, the increment is"), formulas.WOOD)
        return text + " " + _("Both signs of k_v are tried.")

    def reported_notes(self) -> list[Note]:
        return [note for note in self.result.notes if note.code != "thrust-limits"]


VIEWS = {"wall": WallView, "diaphragm": DiaphragmView, "thrust": ThrustView}
