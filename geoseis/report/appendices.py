"""What a reviewer looks up: the arithmetic, and the software with its validation."""

import re
from collections.abc import Sequence

from ..audit.case_listing import STATUS_WORDS, case_summary
from ..audit.verify import Case
from ..engine import Quantity, Result
from ..engine.ledger import Step
from ..i18n import Message, _
from ..project.study import Study
from ..version import __version__
from ..works import view_of
from ..works.site.tables import node_table
from ..writing.chapter.draft import Draft
from ..writing.document import Facts, Header, Heading, Table, UserText, text_headers
from ..writing.figures import step_value
from .work_sections import name_of

_IN_A_SOURCE = (
    Message("An engineer's Excel workbook"),
    Message("calculation dated"),
    Message("example at p."),
    Message("as rebuilt in the"),
)


def _steps(result: Result, is_whole: bool) -> list[Step]:
    """Those of the governing limit state, and of its worse sign of k_v."""
    if is_whole:
        return result.steps()
    row = view_of(result).row
    steps = [step for step in result.steps() if step.limit_state in (None, row.get("limit_state"))]
    repeated = {step.key for step in steps if sum(other.key == step.key for other in steps) > 1}
    return [
        step
        for step in steps
        if step.key not in repeated or row.get(step.key, step.value) == step.value
    ]


def _row(step: Step, quantity: Quantity, is_typeset: bool, is_whole: bool) -> tuple[str, ...]:
    worked = " = ".join(filter(None, ("" if is_typeset else step.formula, step.numbers)))
    symbol = (
        f"{quantity.symbol} {step.limit_state or ''}".strip() if is_whole else str(quantity.symbol)
    )
    return symbol, worked or step.remark, step_value(step, quantity), step.clause


def arithmetic(draft: Draft, study: Study) -> None:
    is_whole = study.project.shows_all_steps
    draft.add(Heading(_("Arithmetic"), label=_("Appendix A")))
    parts = [(_("Site"), study.site)]
    parts += [(view_of(result).title, result) for result in study.spectra]
    parts += [(name_of(work, result), result) for work, result in study.works]
    typeset = {key for formula in draft.formulas for key in formula.keys}
    of_site, tables = _steps(study.site, is_whole), []
    for name, result in parts:
        known = {step._replace(limit_state=None) for step in of_site if result is not study.site}
        steps = [
            step
            for step in _steps(result, is_whole)
            if step._replace(limit_state=None) not in known
        ]
        quantities = view_of(result).quantities
        rows = [_row(step, quantities[step.key], step.key in typeset, is_whole) for step in steps]
        states = ", ".join(dict.fromkeys(step.limit_state for step in steps if step.limit_state))
        headers = [
            *text_headers(_("Quantity"), _("Working")),
            Header(_("Value")),
            *text_headers(_("Clause")),
        ]
        if rows:
            tables.append(
                Table(f"{name} ({states})" if states else name, headers, list(dict.fromkeys(rows)))
            )
    if "nodes" in study.site.details:
        tables.insert(0, node_table(study.site))
    draft.say(
        _("The working is given for every limit state.")
        if is_whole
        else _("The working is given for the governing limit state."),
        _(
            "A step of the site is not repeated for the works, and nothing is rounded between "
            "steps."
        ),
        _("The steps are {where}.", where=draft.in_next_tables(len(tables))),
    )
    draft.add(*tables)
    for work, result in study.works:
        view_of(result).append_workings(draft, name_of(work, result))


def _source_name(source: str) -> str:
    """Without the address of a captured copy, which `geoseis verify` gives."""
    name = re.sub(r",( as captured in)? https?://\S+", "", source)
    for phrase in _IN_A_SOURCE:
        name = name.replace(phrase.template, str(phrase))
    return name


def software(draft: Draft, study: Study, cases: Sequence[Case]) -> None:
    draft.add(Heading(_("Software and validation"), label=_("Appendix B")))
    draft.say(_("The following is stated as §10.2 of the NTC requires."))
    draft.add(Facts(_provenance(study)))
    draft.say(
        _(
            "When this document was made, the program recomputed figures published by other "
            "programs and in public design reports. {summary}",
            summary=case_summary(cases),
        ),
        _(
            "{table} lists them by source; geoseis verify prints each figure.",
            table=draft.next_table(),
        ),
    )
    by_source: dict[str, list[Case]] = {}
    for case in cases:
        by_source.setdefault(_source_name(case.source), []).append(case)
    statuses = [status for status in STATUS_WORDS if any(case.status == status for case in cases)]
    headers = [
        *text_headers(_("Source")),
        *(Header(str(STATUS_WORDS[s]).capitalize()) for s in statuses),
    ]
    rows = [
        (
            UserText(source),
            *(str(sum(case.status == status for case in group)) for status in statuses),
        )
        for source, group in by_source.items()
    ]
    draft.add(Table(_("Published cases, by source"), headers, rows))


def _provenance(study: Study) -> list[tuple[str, str]]:
    facts = [(_("Program"), f"geoseis {__version__}"), (_("Licence"), "MIT")]
    facts.append((_("Project file"), UserText(study.project.path.name)))
    data: dict[str, tuple[object, object, str]] = {}
    for result in study.results:
        details = result.details
        if grid := details.get("grid"):
            name = _("Allegato B (INGV, Ministero delle Infrastrutture e dei Trasporti)")
            name = name if grid["official"] else _("Not the complete official grid")
            name = _("{name}; nodes: {count}", name=name, count=grid["nodes"])
            data[grid["sha256"]] = _("Hazard grid"), name, grid["source"]
        if (comune := details.get("comune")) and (zones := comune["zones_origin"]):
            credit = "Dipartimento della Protezione Civile (CC BY 4.0)"
            data[zones["sha256"]] = _("Seismic zones"), credit, zones["source"]
        data |= result.ledger.sources
    for checksum, (label, whose, source) in data.items():
        facts += [
            (str(label), str(whose)),
            (_("Source"), UserText(source)),
            ("SHA-256", UserText(checksum)),
        ]
    return facts
