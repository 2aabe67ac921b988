"""Walls in tables and in the chapter."""

from functools import partial

from ...engine import Note
from ...i18n import Message, _, fixed
from ...writing.chapter.draft import AMAX, Draft, Formula
from ...writing.document import Block
from ...writing.figures import filled
from ..pseudostatic.prose import reduction
from ..site.views import WorkView

DIAPHRAGM = Formula(
    rf"k_h = \max(\alpha \cdot \beta; 0.2) \cdot {AMAX}",
    "§7.11.6.3.1",
    Message(
        "where α accounts for the deformability of the ground (Fig. 7.11.2 of the code) and β for "
        "the displacement that the wall can bear (Fig. 7.11.3). For passive resistance α is 1, "
        "and k_v may be taken as 0."
    ),
    ("alpha_beta", "kh"),
)
ANCHOR = Formula(
    rf"L_e = L_s \cdot (1 + 1.5 \cdot {AMAX})",
    "§7.11.6.4",
    Message("where L_s and L_e are an anchor's free length in static and in seismic conditions."),
    ("anchor_length",),
)
MONONOBE_OKABE = Formula(
    r"K_\text{ae} = \frac{\sin^2(\psi + \varphi - \theta)}{\cos\theta \, \sin^2\psi \, "
    r"\sin(\psi - \theta - \delta) {\left[1 + \sqrt{\frac{\sin(\varphi + \delta) "
    r"\sin(\varphi - i - \theta)}{\sin(\psi - \theta - \delta) \sin(\psi + i)}}\right]}^2}",
    "Mononobe-Okabe",
    Message(
        "where φ is the friction angle, δ the wall friction, i the slope of the fill and ψ that "
        "of the back face. With θ = 0 it gives the static K_a; K_pe is its passive counterpart."
    ),
    ("kae", "ka"),
)
SEISMIC_ANGLE = Formula(
    r"\theta = \arctan\left(\frac{k_h}{1 + k_v}\right)",
    "",
    Message("where k_v is negative when it lightens the soil."),
    ("theta",),
)
STEEP_FILL = Formula(
    r"K_\text{ae} = \frac{\sin^2(\psi + \varphi - \theta)}{\cos\theta \, \sin^2\psi \, "
    r"\sin(\psi - \theta - \delta)}",
    "EN 1998-5",
    Message("which is the same formula without its root."),
    ("kae", "ka"),
)
THRUST = Formula(
    r"P_\text{ae} = \frac{1}{2} \gamma (1 + k_v) K_\text{ae} H^2",
    "",
    Message(
        "where γ is the fill's unit weight and H the wall's height. With K_a and k_v = 0 it gives "
        "the static P_a; ΔP is the difference."
    ),
    ("thrust", "thrust_static"),
)
LOADED_THRUST = Formula(
    r"P_\text{ae} = (1 + k_v) K_\text{ae} \left(\frac{1}{2} \gamma H^2 + "
    r"q H \frac{\sin\psi \, \cos i}{\sin(\psi + i)}\right)",
    "",
    Message(
        "where γ is the fill's unit weight, H the wall's height and q the surcharge, if any. With "
        "K_a and k_v = 0 it gives the static P_a; ΔP is the difference."
    ),
    (),  # the arithmetic has its own form, by way of Q
    THRUST,
)
WOOD = Formula(
    rf"\Delta P_\text{{Wood}} = {AMAX} \cdot \gamma \cdot H^2",
    "Wood",
    Message("where a_max is in g."),
    ("wood_increment",),
)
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
        draft.formula(_("On a diaphragm wall the equivalent horizontal acceleration is"), DIAPHRAGM)
        if "anchor_length" in self.result.inputs:
            draft.formula(
                _("The sliding wedge grows in an earthquake, so anchors must reach farther"),
                ANCHOR,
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
        draft.formula(lead, SEISMIC_ANGLE)
        lead = _("For a dry, cohesionless fill the coefficient of active thrust is")
        draft.formula(lead, MONONOBE_OKABE)
        if any(note.code == "fill-without-equilibrium" for note in self.result.notes):
            draft.formula(_("Where the fill is steeper than φ − θ, it is"), STEEP_FILL)
        if "surcharge" in inputs:
            draft.formula(_("With a surcharge, the seismic thrust is"), LOADED_THRUST)
        elif "height" in inputs:
            draft.formula(_("The seismic thrust is"), THRUST)
        if filled(self.result.rows, ["wood_increment"]):
            draft.formula(_("On a rigid wall that cannot move, the increment is"), WOOD)
        return text + " " + _("Both signs of k_v are tried.")

    def reported_notes(self) -> list[Note]:
        return [note for note in self.result.notes if note.code != "thrust-limits"]


VIEWS = {"wall": WallView, "diaphragm": DiaphragmView, "thrust": ThrustView}
