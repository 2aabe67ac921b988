"""Tie beams in a table and in the chapter."""

from ...i18n import Message, _
from ...writing.chapter.draft import AMAX, Draft, Formula
from ..site.views import WorkView

TIE_BEAM = Formula(
    rf"N = \pm c \cdot N_\text{{sd}} \cdot {AMAX}",
    "§7.2.5",
    Message(
        "where N_sd is the mean of the vertical loads on the linked elements, and c depends on "
        "the subsoil category."
    ),
    ("axial_force",),
)


class TieBeamView(WorkView):
    caption = Message("Axial force")
    always_shown = ("coefficient", "axial_force")

    def rule(self, draft: Draft) -> str:
        lead = _(
            "Beams that link foundations must bear, in tension and in compression, the axial force"
        )
        draft.formula(lead, TIE_BEAM)
        return (
            _("NTC 2018 takes the force in tie beams at SLC.")
            if self.result.inputs["code"] == "2018"
            else ""
        )


VIEWS = {"tie-beam": TieBeamView}
