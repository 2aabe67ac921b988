"""A section for each work: the rule that holds for it, its data, its table and its notes."""

from collections.abc import Callable
from functools import partial

from ..engine.result import Result
from ..engine.site_options import SITE_OPTIONS
from ..i18n import Message, _, fixed
from ..project.file import Work
from ..works.sections.section import SectionResult
from ..writing import presentation, slopes
from ..writing.chapter import formulas
from ..writing.chapter.data_tables import data_table
from ..writing.chapter.draft import Draft
from ..writing.document import Heading, Table, UserText, verbatim
from ..writing.figures import filled, table_of
from ..writing.plots import PLOTS
from ..writing.plots.walls import wall_sketch
from . import site_sections
from .section_tables import section_tables

_SKETCHED = ("wall", "thrust", "diaphragm")
_DRAWINGS = {
    "section": Message("the section, to scale, with its critical surfaces"),
    "newmark": Message("displacement of the block"),
}
_SHOWN_APART = ("static_height", "increment_height", "fs_design", "meets_static", "meets_seismic")
_LISTED_APART = ("storey", "record")


def name_of(work: Work, result: Result) -> str:
    """To stand within a caption or a sentence."""
    return verbatim(work.name) if work.name else str(result.calculation.title)


def _reduction(draft: Draft, result: Result, kind: str) -> str:
    """Where β comes from, for a "slope", "cut" or "wall"."""
    inputs = result.inputs
    if "kh" in inputs:
        return _("The seismic coefficients are given by the author.")
    lead = _(
        "In the pseudo-static method the earthquake becomes two forces, each a share of the weight"
    )
    draft.formula(lead, formulas.COEFFICIENTS)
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


def _slope(draft: Draft, result: Result) -> str:
    return _reduction(draft, result, result.command)


def _wall(draft: Draft, result: Result) -> str:
    text = _reduction(draft, result, "wall")
    if filled(result.rows, ["kh_overturning"]):
        text += " " + _("For overturning, β is raised by half, to at most 1.")
    return text


def _diaphragm(draft: Draft, result: Result) -> str:
    draft.formula(
        _("On a diaphragm wall the equivalent horizontal acceleration is"), formulas.DIAPHRAGM
    )
    if "anchor_length" in result.inputs:
        draft.formula(
            _("The sliding wedge grows in an earthquake, so anchors must reach farther"),
            formulas.ANCHOR,
        )
    return ""


def _tie_beam(draft: Draft, result: Result) -> str:
    lead = _(
        "Beams that link foundations must bear, in tension and in compression, the axial force"
    )
    draft.formula(lead, formulas.TIE_BEAM)
    return (
        _("NTC 2018 takes the force in tie beams at SLC.")
        if result.inputs["code"] == "2018"
        else ""
    )


def _thrust(draft: Draft, result: Result) -> str:
    text = _reduction(draft, result, "wall")
    inputs = result.inputs
    lead = _("The weight of the fill and its inertia lean from the vertical by the angle")
    draft.formula(lead, formulas.SEISMIC_ANGLE)
    lead = _("For a dry, cohesionless fill the coefficient of active thrust is")
    draft.formula(lead, formulas.MONONOBE_OKABE)
    if any(note.code == "fill-without-equilibrium" for note in result.notes):
        draft.formula(_("Where the fill is steeper than φ − θ, it is"), formulas.STEEP_FILL)
    if "surcharge" in inputs:
        draft.formula(_("With a surcharge, the seismic thrust is"), formulas.LOADED_THRUST)
    elif "height" in inputs:
        draft.formula(_("The seismic thrust is"), formulas.THRUST)
    if filled(result.rows, ["wood_increment"]):
        draft.formula(_("On a rigid wall that cannot move, the increment is"), formulas.WOOD)
    return text + " " + _("Both signs of k_v are tried.")


def _stability(draft: Draft, result: Result) -> str:
    text = _reduction(draft, result, "cut" if result.inputs.get("cut") else "slope")
    lead = _("A cover that slides on a plane parallel to the slope has the factor of safety")
    draft.formula(lead, formulas.INFINITE_SLOPE)
    return text + " " + _("Both signs of k_v are tried.")


def _building(draft: Draft, result: Result) -> str:
    lead = _(
        "For a building that is regular in height, the static method gives the base shear and the "
        "storeys' forces"
    )
    draft.formula(lead, formulas.BASE_SHEAR)
    if result.inputs.get("ductility") == "ND":
        return _("The structure is designed as non-dissipative (§7.3.1).")
    return _(
        "The behaviour factor q is q0, reduced by a fifth if the building is irregular in height "
        "(§7.3.1)."
    )


def _section(draft: Draft, result: Result) -> str:
    text = _reduction(draft, result, "cut" if result.inputs.get("cut") else "slope")
    lead = _("In limit equilibrium the mass is cut into slices, and its factor of safety is")
    methods = {surface["method"] for surface in result.details["surfaces"]}
    draft.formula(
        lead, formulas.CORRECTED_SLICES if "janbu-corrected" in methods else formulas.SLICES
    )
    assert isinstance(result, SectionResult)
    surfaces = (
        _("The slip surface is given by the author.")
        if result.surfaces.is_given
        else _("Each figure is the least over the surfaces searched.")
    )
    meaning = _("The critical coefficient k_c is the k_h that gives FS = 1, with k_v = 0.")
    return " ".join((text, _("Both signs of k_v are tried."), meaning, surfaces))


def _newmark(_draft: Draft, result: Result) -> str:
    text = _(
        "The mass is taken as a rigid block, which slides downhill while the acceleration "
        "exceeds k_c (§7.11.3.5.2)."
    )
    if "record" in result.keys:
        text += " " + _("Each record is tried in both polarities, and the mean is of the worse.")
    (answer,) = presentation.answer_blocks(result)
    figures = "; ".join(f"{symbol} = {value}" for symbol, value in answer.figures)
    if result.ledger.section:
        text += " " + _("The section gives k_c, as the k_h at which FS = 1 with k_v = 0.")
    return text + " " + _("For this work {figures}.", figures=figures)


# Each writes the formulas that are new, and returns what holds for this work.
_RULES: dict[str, Callable[[Draft, Result], str]] = {
    "slope": _slope,
    "cut": _slope,
    "wall": _wall,
    "diaphragm": _diaphragm,
    "tie-beam": _tie_beam,
    "thrust": _thrust,
    "stability": _stability,
    "building": _building,
    "section": _section,
    "newmark": _newmark,
}


def work_section(draft: Draft, work: Work, result: Result, site: Result) -> None:
    calculation, name = result.calculation, name_of(work, result)
    draft.add(Heading(UserText(work.name) or str(calculation.title), 2))
    if "layers" in result.details and result.details["layers"] != site.details.get("layers"):
        site_sections.profile(draft, result, name=name)
    rule = _RULES[work.kind](draft, result) if work.kind in _RULES else ""
    _data(draft, work, result, site, rule)
    tables = [_table(result, site, name), *presentation.storey_tables(result)]
    if work.kind == "section":
        tables += [*slopes.verdict_tables(result), slopes.surface_table(result)]
    tables[1:] = [named(table, name) for table in tables[1:]]
    where = draft.in_next_tables(len(tables))
    is_sketched = work.kind in _SKETCHED
    draft.say(
        _("The results are {where}.", where=where),
        is_sketched and _("{figure} sketches the forces.", figure=draft.next_figure()),
        calculation.has_plot and _("See {figure}.", figure=draft.next_figure()),
    )
    draft.add(*tables)
    draft.remarks(result.notes)
    if is_sketched:
        row = presentation.governing_row(result)
        at = row.get("limit_state") or f"k_h = {fixed(row['kh'], 4)}"
        draft.figure(
            partial(wall_sketch, result),
            _("{name}: forces at {state}, not to scale", name=name, state=at),
        )
    elif calculation.has_plot:
        draft.figure(partial(PLOTS[work.kind], result), f"{name}: {_DRAWINGS[work.kind]}")


def _data(draft: Draft, work: Work, result: Result, site: Result, rule: str) -> None:
    """The rule that holds for the work, and all that it was computed from."""
    name, section = name_of(work, result), result.ledger.section
    own = set(result.calculation.own_options) - set(_LISTED_APART)
    changed = work.options.keys() | (set(result.defaults) - site.inputs.keys())
    of_site = (changed & SITE_OPTIONS.keys()) - {"limit_state"}
    data = data_table(_("{name}: data", name=name), result, own, of_site)
    if rule or data:
        draft.say(rule, data and _("The data are {where}.", where=draft.in_next_tables(1)))
    draft.add(*data)
    if section is None:
        return
    tables = [named(table, name) for table in section_tables(section)]
    if where := draft.in_earlier_tables(tables):
        draft.say(_("The section is that described {where}.", where=where))
        return
    draft.say(
        _(
            "The section is described {where}. A layer runs from its top down to the next, and "
            "never rises above the ground or the tops before it; γ_sat holds below the water "
            "table.",
            where=draft.in_next_tables(len(tables)),
        ),
        any(load.kind == "Q" for load in section.loads)
        and _("A variable load counts only where it does harm, and in an earthquake for ψ_2·q."),
    )
    draft.add(*tables)


def named(table: Table, name: str) -> Table:
    return table._replace(caption=f"{name}: {table.caption[0].lower()}{table.caption[1:]}")


def _table(result: Result, site: Result, name: str) -> Table:
    """The rows that have an answer, with the action as far as it differs from the site's."""
    calculation = result.calculation
    if result.command == "newmark":
        return named(slopes.displacement_table(result), name)
    # A building has forces, and no q, where its spectrum stays elastic.
    answers = (calculation.answer[0], "sd")
    rows = [row for row in result.rows if filled([row], answers)] or result.rows
    of_site = {row["limit_state"]: row for row in site.rows}
    action = [
        key
        for key in ("tr", "ag", "f0", "ss", "st")
        if any(
            key in row and row[key] != of_site.get(row["limit_state"], {}).get(key) for row in rows
        )
    ]
    own = [key for key in calculation.keys if key not in _SHOWN_APART]
    keys = filled(rows, ["limit_state", *action, "amax", *own])
    caption = _("{name}: results", name=name)
    table = table_of(caption, rows, keys, None, calculation.quantities)
    return table._replace(also_repeated=[keys.index("kv")] if "worse" in keys else [])
