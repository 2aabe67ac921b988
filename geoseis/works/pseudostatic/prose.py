"""What the chapter says of β."""

from ...engine import Result
from ...i18n import Message, _
from ...writing.chapter.draft import AMAX, GAP, Draft, Formula

SEISMIC_COEFFICIENTS = Formula(
    rf"k_h = \beta \cdot {AMAX} {GAP} k_v = \pm 0.5 \cdot k_h",
    "§7.11.3.5.2, §7.11.4, §7.11.6.2.1",
    Message(
        "where k_h and k_v are the horizontal and vertical seismic coefficients, a_max is in g, "
        "and β is the reduction allowed to a work that can bear some permanent displacement."
    ),
    ("kh", "kv"),
)


def reduction(draft: Draft, result: Result, kind: str) -> str:
    """Where β comes from, for a "slope", "cut" or "wall"."""
    inputs = result.inputs
    if "kh" in inputs:
        return _("The seismic coefficients are given by the author.")
    lead = _(
        "In the pseudo-static method the earthquake becomes two forces, each a share of the weight"
    )
    draft.formula(lead, SEISMIC_COEFFICIENTS)
    if inputs.get("restrained"):
        return _("This wall cannot move, so β = 1 at every limit state (§7.11.6.2.1).")
    if "beta" in inputs:
        return _("β is given by the user, not taken from the code.")
    is_2018 = inputs["code"] == "2018"
    if kind == "wall":
        return (
            (
                _("For a retaining wall β is 0.38 at SLV and 0.47 at SLD (§7.11.6.2.1).")
                if is_2018
                else _("For a retaining wall β follows from ag and the subsoil (Tab. 7.11.II).")
            )
            + " "
            + _(
                "This supposes that the wall is free to slide, and that what it carries can bear "
                "that."
            )
        )
    if kind == "cut" and is_2018:
        return _("For a cut or an embankment β is 0.38 at SLV and 0.47 at SLD (§7.11.4).")
    return _("Here β is the β_s of Tab. 7.11.I, which follows from ag and the subsoil category.")
