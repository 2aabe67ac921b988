"""The seismic chapter of a relazione, as blocks. Every figure comes from the study's results."""

from collections.abc import Sequence
from functools import partial

from ..audit.verify import Case
from ..engine import Quantity, Result
from ..i18n import Message, _
from ..project.study import Study
from ..works import view_of
from ..works.site import prose
from ..works.site.maps import hazard_map
from ..writing.chapter.draft import Draft
from ..writing.document import BlankSpace, Block, Facts, Heading, Table, UserText, verbatim
from ..writing.figures import filled, table_of
from . import appendices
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
    prose.hazard(draft, site, map_reference)
    _own_section(draft, study.histories)
    prose.ground(draft, site)
    prose.amplification(draft, site)
    _own_section(draft, study.spectra)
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


def _own_section(draft: Draft, results: list[Result]) -> None:
    if results:
        view_of(results[0]).write_section(draft, results)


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
    draft.add(Facts(prose.summary_facts(site)))
    if study.works:
        draft.add(_works_table(study))
    if has_map:
        caption = _("The site on the map of Italy's seismic hazard (grey: no data)")
        if "nodes" in site.details:
            caption += _(", and in its cell of the grid, with its distance from each node")
        draft.figure(partial(hazard_map, site), caption)
    return map_reference


def _works_table(study: Study) -> Table:
    rows = []
    for work, result in study.works:
        view = view_of(result)
        row, name = view.row, name_of(work, result)
        name += f" ({view.caveat})" * bool(view.caveat)
        rows.append(
            {key: row.get(key) for key in _SUMMARY_KEYS}
            | {"kv": row.get("kv") and abs(row["kv"]), "work": name}
            | {"others": view.summary(_SUMMARY_KEYS) or None}
        )
    quantities = study.site.calculation.quantities | {
        "work": Quantity(_("Work")),
        "kh": Quantity("k_h", "", 4),
        "kv": Quantity("±k_v", "", 4),
        "others": Quantity(_("Other results")),
    }
    keys = ["work", *_SUMMARY_KEYS, *filled(rows, ["others"])]
    return table_of(_("Summary of the works"), rows, keys, None, quantities)._replace(strong=())
