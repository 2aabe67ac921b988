"""The seismic chapter of a relazione, as blocks. Every figure comes from the study's results."""

from collections.abc import Sequence
from functools import partial

from ..audit.verify import Case
from ..engine.quantities import Quantity
from ..engine.result import Result
from ..i18n import Message, _, general
from ..project.study import Study
from ..writing import presentation
from ..writing.chapter.data_tables import data_phrase
from ..writing.chapter.draft import Draft
from ..writing.document import BlankSpace, Block, Facts, Heading, Table, UserText, verbatim
from ..writing.figures import degrees_text, figure_text, filled, input_text, table_of
from ..writing.plots.maps import hazard_map
from . import appendices, site_sections, words
from .work_sections import name_of, work_section

_STANDARDS = {
    "2018": Message(
        "the Technical Standards for Construction of D.M. 17 January 2018 (NTC 2018), with "
        "Circolare 7/2019"
    ),
    "2008": Message("the Technical Standards for Construction of D.M. 14 January 2008 (NTC 2008)"),
}
_SUMMARY_KEYS = ("limit_state", "amax", "kh", "kv")


def chapter(study: Study, cases: Sequence[Case]) -> list[Block]:
    draft, site = Draft(), study.site
    _title(draft, study)
    map_reference = _summary(draft, study)
    site_sections.hazard(draft, site, map_reference)
    if study.histories:
        draft.add(Heading(_("Seismic history")))
    for result in study.histories:
        site_sections.history(draft, result)
    site_sections.ground(draft, site)
    site_sections.amplification(draft, site)
    if study.spectra:
        site_sections.spectra(draft, study.spectra)
    if study.works:
        draft.add(Heading(_("Works")))
    for work, result in study.works:
        work_section(draft, work, result, site)
    draft.add(Heading(_("The professional's judgement on the results")))
    draft.add(BlankSpace(_("To be written by the professional who signs.")))
    draft.say(_("Place and date: ____________________      Signature: ____________________"))
    appendices.arithmetic(draft, study)
    appendices.software(draft, study, cases)
    return draft.blocks


def _title(draft: Draft, study: Study) -> None:
    project = study.project
    draft.add(Heading(UserText(project.title) or _("Seismic characterisation"), 0))
    for label, name in ((_("Client"), project.client), (_("Author"), project.author)):
        if name:
            draft.say(f"{label}: {verbatim(name)}")
    for note in study.site.notes:
        if note.code == "placeholders":
            draft.say(_("DRAFT. {note}", note=note.message))


def _summary(draft: Draft, study: Study) -> str:
    """The first page. Returns the reference to its map, if it has one."""
    site, editions = study.site, {result.inputs.get("code") for result in study.results}
    has_map = bool(site.details.keys() & {"wgs84", "island"})
    map_reference = draft.next_figure() if has_map else ""
    draft.add(Heading(_("Summary")))
    draft.say(
        _(
            "This chapter gives the seismic action at the site according to {standards}. The base "
            "hazard is that of Allegati A and B to D.M. 14 January 2008.",
            standards="; ".join(str(text) for code, text in _STANDARDS.items() if code in editions),
        ),
        study.works
        and _(
            "{table} sums up the works, each at its governing limit state.",
            table=draft.next_table(),
        ),
        has_map and _("{figure} shows where the site is.", figure=map_reference),
    )
    draft.add(Facts(_site_facts(site)))
    if study.works:
        draft.add(_works_table(study))
    if has_map:
        caption = _("The site on the map of Italy's seismic hazard (grey: no data)")
        if "nodes" in site.details:
            caption += _(", and in its cell of the grid, with its distance from each node")
        draft.figure(partial(hazard_map, site), caption)
    return map_reference


def _site_facts(site: Result) -> list[tuple[str, str]]:
    inputs, row = site.inputs, presentation.governing_row(site)
    facts = [
        fact
        for fact in presentation.location_facts(site, False)
        if fact[0] not in ("WGS84", "ED50")
    ]
    if "island" in inputs:
        facts.append((_("Island"), site.details["island"]))
    if "wgs84" in site.details:
        facts.append((_("Coordinates") + " WGS84", degrees_text(site.details["wgs84"])))
    if "x" in inputs:
        system = input_text(site.calculation.options["crs"], inputs["crs"])
        facts.append(
            (
                f"{_('Coordinates')} {system}",
                f"E = {general(inputs['x'])} m; N = {general(inputs['y'])} m",
            )
        )
    if "life" in inputs:
        use = f"C_U = {general(site.ledger['cu'].item())}"
        life = _(
            "V_N = {life} years; {use}; V_R = {period} years",
            life=inputs["life"],
            use=_("use class {name}", name=inputs["use_class"]) if "use_class" in inputs else use,
            period=site.ledger["vr"].item(),
        )
        facts.append((_("Design life"), life))
    facts.append((_("Subsoil category"), words.soil_of(site)))
    if topography := words.topography_of(site):
        facts.append((_("Topographic category"), topography))
    label = _("Action at {state}", state=row["limit_state"] or f"T_R = {row['tr']}")
    facts.append((label, _figures(site, row, filled([row], ("tr", "ag", "f0", "tc_star", "amax")))))
    silent = set(site.defaults) - {"code", "crs", "interpolation", "limit_state"}
    if assumed := data_phrase(site, silent):
        facts.append((_("Assumed, where the project is silent"), assumed))
    return facts


def _figures(result: Result, row: dict[str, object], keys: Sequence[str]) -> str:
    quantities = result.calculation.quantities
    texts = (f"{quantities[key].symbol} = {figure_text(row[key], quantities[key])}" for key in keys)
    return "; ".join(text.replace(" ", "\xa0") for text in texts)


def _works_table(study: Study) -> Table:
    rows = []
    for work, result in study.works:
        row = presentation.governing_row(result)
        others = filled(
            [row], (key for key in result.calculation.answer if key not in _SUMMARY_KEYS)
        )
        rows.append(
            {key: row.get(key) for key in _SUMMARY_KEYS}
            | {"kv": row.get("kv") and abs(row["kv"]), "work": name_of(work, result)}
            | {"others": _figures(result, row, others) or None}
        )
    quantities = study.site.calculation.quantities | {
        "work": Quantity(_("Work")),
        "kh": Quantity("k_h", "", 4),
        "kv": Quantity("±k_v", "", 4),
        "others": Quantity(_("Other results")),
    }
    keys = ["work", *_SUMMARY_KEYS, *filled(rows, ["others"])]
    return table_of(_("Summary of the works"), rows, keys, None, quantities)._replace(strong=())
