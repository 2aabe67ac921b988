"""Slopes and cuts in the chapter."""

from ...i18n import Message, _
from ...writing.chapter.draft import Draft, Formula
from ..pseudostatic.prose import reduction
from ..site.views import WorkView

INFINITE_SLOPE = Formula(
    r"\text{FS} = \frac{c + \left[W \left((1 + k_v) \cos i - k_h \sin i\right) - u\right] "
    r"\tan\varphi}{W \left((1 + k_v) \sin i + k_h \cos i\right)}",
    "",
    Message(
        "where i is the inclination, W the weight on a unit of the slip surface, u the pore "
        "pressure on it, and c and φ its strength (undrained, c_u and 0). The critical "
        "coefficient k_c is the k_h that gives FS = 1, with k_v = 0."
    ),
    ("fs", "fs_static"),
)


class SlopeView(WorkView):
    def rule(self, draft: Draft) -> str:
        return reduction(draft, self.result, self.result.command)


class StabilityView(WorkView):
    def rule(self, draft: Draft) -> str:
        text = reduction(draft, self.result, "cut" if self.result.inputs.get("cut") else "slope")
        lead = _("A cover that slides on a plane parallel to the slope has the factor of safety")
        draft.formula(lead, INFINITE_SLOPE)
        return text + " " + _("Both signs of k_v are tried.")


VIEWS = {"slope": SlopeView, "cut": SlopeView, "stability": StabilityView}
