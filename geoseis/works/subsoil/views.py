"""A profile's layers and category, in tables and in the chapter."""

from functools import partial

from ...engine import Result, Row
from ...i18n import Message, _, fixed
from ...writing.chapter.draft import Draft, Formula
from ...writing.document import Block, Paragraph
from ...writing.figures import filled, table_of
from ...writing.view import View

SUBSOILS = {
    "A": Message("rock or very stiff ground, under at most 3 m of weaker cover"),
    "B": Message("soft rock, or very dense or very stiff soil, with a mean V_s of 360 to 800 m/s"),
    "C": Message(
        "medium dense or medium stiff soil, over 30 m deep, with a mean V_s of 180 to 360 m/s"
    ),
    "D": Message("loose or soft soil, over 30 m deep, with a mean V_s below 180 m/s"),
    "E": Message("soil like that of C or D, lying on shallow bedrock"),
}
VELOCITY = Formula(
    r"V_\text{s,eq} = \frac{H}{\Sigma \, h_i / V_{s,i}}",
    "§3.2.2",
    Message(
        "where h_i and V_s are each layer's thickness and velocity, and H is the depth of bedrock "
        "(V_s of 800 m/s or more), or 30 m if that is deeper."
    ),
    ("vs_eq",),
)
VELOCITY_2008 = Formula(
    r"V_\text{s,30} = \frac{30}{\Sigma \, h_i / V_{s,i}}",
    "§3.2.2",
    Message("where h_i and V_s are the thickness and velocity of each layer in the first 30 m."),
    ("vs30",),
)
BLOW_COUNT = Formula(
    r"N_\text{SPT,30} = \frac{\Sigma \, h_i}{\Sigma \, h_i / N_\text{SPT,i}}",
    "§3.2.2",
    Message("where the sums are over the layers of the first 30 m that have a blow count N_SPT."),
    ("nspt30",),
)
UNDRAINED_STRENGTH = Formula(
    r"c_\text{u,30} = \frac{\Sigma \, h_i}{\Sigma \, h_i / c_{u,i}}",
    "§3.2.2",
    Message("where the sums are over the layers of the first 30 m that have a strength c_u."),
    ("cu30",),
)


class SoilView(View):
    in_tables = ("layer",)

    def grounds(self) -> list[Block]:
        return [*profile_blocks(self.result, self.digits, self.result.rows[0]), *super().grounds()]


VIEWS = {"soil": SoilView}


def profile_blocks(result: Result, digits: int | None, more: Row) -> list[Block]:
    if "layers" not in result.details:
        return []
    layers, subsoil = result.details["layers"], result.details["subsoil"]
    summary = subsoil | more
    hidden = ("reason", "vs_eq") if "vs30" in summary else ("reason",)
    keys = [key for key in filled([summary], summary) if key not in hidden]
    return [
        table_of(_("Layers below the reference plane"), layers, filled(layers, layers[0]), digits),
        table_of(_("Subsoil category"), [summary], dict.fromkeys(["category", *keys]), digits),
        Paragraph(f"{subsoil['reason']} (§3.2.2)"),
    ]


def write_profile(draft: Draft, result: Result, lead: str = "", name: str = "") -> None:
    layers, subsoil = result.details["layers"], result.details["subsoil"]
    soil = subsoil["category"]
    formula = VELOCITY_2008 if "vs30" in subsoil else VELOCITY
    draft.formula(lead or _("The subsoil is classed by its mean velocity"), formula)
    if subsoil.get("nspt30") is not None:
        draft.formula(_("For coarse soils the mean blow count is"), BLOW_COUNT)
    if subsoil.get("cu30") is not None:
        draft.formula(_("For fine soils the mean strength is"), UNDRAINED_STRENGTH)
    quantities = result.calculation.quantities
    means = [
        f"{quantities[key].symbol} = {fixed(subsoil[key], 1)} {quantities[key].unit}".strip()
        for key in (("vs30", "nspt30", "cu30") if "vs30" in subsoil else ("vs_eq",))
        if subsoil[key] is not None
    ]
    has_plot = not name and any(layer["vs"] for layer in layers)
    where = draft.next_table() + (f", {draft.next_figure()}" if has_plot else "")
    draft.say(
        _("The profile ({where}) gives {means}.", where=where, means="; ".join(means))
        if means
        else _("The profile is in {where}.", where=where),
        subsoil["reason"],
        _("The category is therefore {name}: {meaning}.", name=soil, meaning=SUBSOILS[soil]),
    )
    keys = filled(layers, ("layer", "top", "base", "vs", "nspt", "undrained_strength", "counted"))
    table = table_of(_("Layers below the reference plane"), layers, keys)
    draft.add(table.of(name) if name else table)
    if has_plot:
        from .plot import profile_plot

        draft.figure(partial(profile_plot, result, 2.0), _("Shear-wave velocity profile"))
