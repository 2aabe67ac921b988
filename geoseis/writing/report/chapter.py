"""The seismic chapter of a relazione, as blocks. Every figure comes from the study's results."""

from collections.abc import Iterator, Sequence

from ...audit.verify import Case
from ...calculations import WORKS
from ...engine.ledger import Step
from ...engine.result import Result
from ...engine.site_options import DESIGN_OPTIONS, GROUND_OPTIONS, SITE_OPTIONS
from ...i18n import Message, _, listed
from ...project.file import Work
from ...project.study import Study
from ...version import __version__
from .. import plots, presentation
from ..document import BlankSpace, Block, Facts, Figure, Heading, Items, Paragraph, UserText
from ..figures import WORDS, filled, input_facts, step_blocks, step_text, table_of
from ..listings.cases import STATUS_WORDS, case_summary

_STANDARDS = {
    "2018": (
        Message(
            "D.M. 17 January 2018, update of the Technical Standards for Construction (NTC 2018)."
        ),
        Message("Circolare no. 7 of 2019, instructions for applying NTC 2018."),
    ),
    "2008": (Message("D.M. 14 January 2008, Technical Standards for Construction (NTC 2008)."),),
}
_DESIGN_STEPS = ("cu", "vr", "tr")
_AMPLIFICATION_STEPS = ("ss", "cc", "st", "amax")
_SITE_STEPS = (*_DESIGN_STEPS, *_AMPLIFICATION_STEPS, "ag", "f0", "tc_star")
_PROFILE_STEPS = ("vs_eq", "vs30", "nspt30", "cu30")


def chapter(study: Study, cases: Sequence[Case]) -> list[Block]:
    project, site = study.project, study.site
    blocks: list[Block] = [Heading(UserText(project.title) or _("Seismic characterisation"), 0)]
    people = ((_("Client"), project.client), (_("Author"), project.author))
    if named := [(label, UserText(name)) for label, name in people if name]:
        blocks.append(Facts(named))
    blocks += [
        Paragraph(_("DRAFT. {note}", note=note.message))
        for note in site.notes
        if note.code == "placeholders"
    ]
    sections = (
        (_("Standards applied"), _standards(study)),
        (_("Location"), _location(site)),
        (_("Design life, limit states and return periods"), _design_life(site)),
        (_("Base seismic hazard"), _base_hazard(site)),
        (_("Subsoil and topographic category"), _ground(site)),
        (_("Amplification and peak acceleration"), _amplification(site)),
        (_("Response spectra"), _spectra(study)),
        (_("Works"), (block for work in study.works for block in _work(*work))),
        (_("Thresholds, assumptions and notes"), _remarks(study)),
        (_("Software and validation"), _software(study, cases)),
    )
    for title, content in sections:
        if section := list(content):
            blocks += [Heading(title), *section]
    return blocks


def _results(study: Study) -> list[Result]:
    return [study.site, *study.spectra, *(result for _work, result in study.works)]


def _facts(result: Result, keys: Sequence[str]) -> list[tuple[str, str]]:
    inputs = {key: value for key, value in result.inputs.items() if key in keys}
    return input_facts(inputs, result.defaults, result.calculation.options, file_name_only=True)


def _steps(result: Result, keys: Sequence[str]) -> list[Step]:
    return [step for step in result.steps() if step.key in keys]


def _standards(study: Study) -> Iterator[Block]:
    editions = {result.inputs.get("code") for result in _results(study)}
    texts = [str(text) for code, texts in _STANDARDS.items() if code in editions for text in texts]
    texts.append(_("Allegati A and B to D.M. 14 January 2008, for the base seismic hazard."))
    yield Paragraph(_("The seismic action is determined in accordance with the following."))
    yield Items("", texts)


def _location(site: Result) -> Iterator[Block]:
    facts = _facts(site, ("island", "x", "y", *(("crs",) if "x" in site.inputs else ())))
    if facts := facts + presentation.location_facts(site, with_topography=False):
        yield Facts(facts)
    if "nodes" in site.details:
        yield Paragraph(
            _(
                "The national reference grid is defined in the ED50 datum. The site lies in the "
                "cell whose nodes are listed below."
            )
        )
        yield presentation.node_table(site)
        caption = _("The site within its cell, and its hazard against the return period")
        yield Figure(plots.plot_of(site), caption)


def _design_life(site: Result) -> Iterator[Block]:
    if "return_period" in site.inputs:
        yield Facts(_facts(site, ("return_period",)))
        yield from step_blocks(_steps(site, _DESIGN_STEPS))
        return
    yield Paragraph(
        _(
            "The reference period V_R follows from the nominal life and the use class (§2.4). "
            "Each limit state has a probability of exceedance P_VR in that period, whence the "
            "return period T_R = −V_R / ln(1 − P_VR) (§3.2.1)."
        )
    )
    yield Facts(_facts(site, ("life", "use_class", "cu")))
    yield Items(
        "", [step_text(step, site.calculation.quantities) for step in _steps(site, ("cu", "vr"))]
    )
    probabilities = site.ledger["pvr"].ravel().tolist()
    rows = [row | {"pvr": pvr} for row, pvr in zip(site.rows, probabilities, strict=True)]
    yield table_of(_("Limit states and return periods"), rows, ("limit_state", "pvr", "tr"))


def _base_hazard(site: Result) -> Iterator[Block]:
    yield Paragraph(
        _(
            "The hazard on level rock is described by the peak acceleration ag, the greatest "
            "spectral amplification F0, and the period Tc* at which the constant-velocity branch "
            "of the spectrum begins."
        )
    )
    if "nodes" in site.details:
        yield Paragraph(
            _(
                "The values are interpolated between the nodes of the cell by the {method} "
                "(Allegato A), and logarithmically between the tabulated return periods.",
                method=WORDS[site.inputs["interpolation"]],
            )
        )
    elif "island" in site.details:
        yield Paragraph(_("The site is on an island with uniform hazard (Allegato B, Tabella 2)."))
    else:
        yield Paragraph(_("The values were supplied by the author, not read from the grid."))
    keys = filled(site.rows, ("limit_state", "tr", "ag", "f0", "tc_star"))
    yield table_of(_("Base hazard at the site"), site.rows, keys)


def _ground(site: Result) -> Iterator[Block]:
    facts = _facts(site, [key for key in GROUND_OPTIONS if key != "amax"])
    if "topo" in site.details:
        facts.append((_("Topographic category"), site.details["topo"]))
    yield Paragraph(_("The site is classified as follows (§3.2.2)."))
    yield Facts(facts)
    if "layers" in site.details:
        yield from presentation.profile_blocks(site)
        yield from step_blocks(_steps(site, _PROFILE_STEPS))
        if any(layer["vs"] for layer in site.details["layers"]):
            yield Figure(
                plots.image(lambda: plots.PLOTS["soil"](site)), _("Shear-wave velocity profile")
            )


def _amplification(site: Result) -> Iterator[Block]:
    if "amax" in site.inputs:
        yield Paragraph(_("The peak acceleration a_max comes from a site-response study."))
    else:
        yield Paragraph(
            _(
                "The peak acceleration at the site is a_max = S_S·S_T·ag, where S_S is the "
                "stratigraphic and S_T the topographic amplification (§3.2.3.2.1)."
            )
        )
        yield from step_blocks(_steps(site, _AMPLIFICATION_STEPS))
    keys = filled(site.rows, ("limit_state", "ss", "cc", "st", "amax", "amax_ms2", "dg", "vg"))
    yield table_of(_("Amplification and ground motion"), site.rows, keys)


def _spectra(study: Study) -> Iterator[Block]:
    if study.spectra:
        yield Paragraph(_("The spectra follow §3.2.3.2 to §3.2.3.5, with the parameters below."))
    for result in study.spectra:
        name = presentation.spectrum_name(result).capitalize()
        yield Heading(name, 2)
        if facts := _facts(result, ("damping", "q", "q0", "irregular", "bridge", "q_sld")):
            yield Facts(facts)
        yield presentation.spectrum_parameter_table(result)
        yield Figure(plots.plot_of(result), name)
        if result.inputs.keys() & {"period", "step"}:
            yield presentation.ordinate_table(result, None)


def _work(work: Work, result: Result) -> Iterator[Block]:
    calculation = WORKS[work.kind]
    overridden = [key for key in SITE_OPTIONS if key in work.options]
    is_own_site = bool(set(overridden) - {"limit_state", "code"})
    yield Heading(UserText(work.name) or str(calculation.title), 2)
    facts = [(_("Kind of work"), str(calculation.title))]
    facts += _facts(result, [*overridden, *calculation.own_options])
    if set(overridden) - {*GROUND_OPTIONS, *DESIGN_OPTIONS}:
        facts += presentation.location_facts(result)
    yield Facts(facts)
    if is_own_site:
        yield Paragraph(_("The values above replace those of the site for this work."))
    if {"profile", "reference_depth", "code"} & set(overridden):
        yield from presentation.profile_blocks(result)
    if overridden or work.kind == "tie-beam":
        yield from presentation.action_tables(result.rows)
    known = {*_SITE_STEPS, *_PROFILE_STEPS} - set(_AMPLIFICATION_STEPS if is_own_site else ())
    yield from step_blocks(
        [step for step in result.steps() if step.key not in known], calculation.quantities
    )
    yield from presentation.work_tables(result)


def _remarks(study: Study) -> Iterator[Block]:
    site = study.site
    if thresholds := presentation.threshold_texts(site):
        yield Items(_("Thresholds"), thresholds)
    assumed = dict.fromkeys(
        f"{label}: {value}."
        for result in _results(study)
        for label, value in input_facts(
            {
                key: result.inputs[key]
                for key in result.defaults
                if key != "limit_state" or result is site
            },
            options=result.calculation.options,
        )
    )
    if assumed:
        yield Items(_("Values assumed where the project gives none"), list(assumed))
    general = [note.statement for note in site.notes]
    of_spectra = [
        note.statement
        for result in study.spectra
        for note in result.notes
        if not note.code.startswith("interpolation-")
    ]
    if notes := list(dict.fromkeys(general + of_spectra)):
        yield Items(_("Notes"), notes)
    for work, result in study.works:
        if notes := [note.statement for note in result.notes if note.statement not in general]:
            yield Items(UserText(work.name) or str(WORKS[work.kind].title), notes)


def _software(study: Study, cases: Sequence[Case]) -> Iterator[Block]:
    yield Paragraph(_("The following is stated as §10.2 of the NTC requires."))
    facts = [(_("Program"), f"geoseis {__version__}"), (_("Licence"), "MIT")]
    facts.append((_("Project file"), UserText(study.project.path.name)))
    grids = {
        grid["sha256"]: grid for result in _results(study) if (grid := result.details.get("grid"))
    }
    for grid in grids.values():
        name = _("Allegato B (INGV, Ministero delle Infrastrutture e dei Trasporti)")
        if not grid["official"]:
            name = _("Not the complete official grid")
        facts.append(
            (_("Hazard grid"), _("{name}; nodes: {count}", name=name, count=grid["nodes"]))
        )
        facts += [(_("Source"), UserText(grid["source"])), ("SHA-256", grid["sha256"])]
    if (comune := study.site.details.get("comune")) and (zones := comune["zones_origin"]):
        facts.append((_("Seismic zones"), "Dipartimento della Protezione Civile (CC BY 4.0)"))
        facts += [(_("Source"), UserText(zones["source"])), ("SHA-256", zones["sha256"])]
    yield Facts(facts)
    yield Paragraph(
        _(
            "When this document was made, the program recomputed figures published by other "
            "programs and in public design reports. {summary}",
            summary=case_summary(cases),
        )
    )
    by_status = {status: [c.id for c in cases if c.status == status] for status in STATUS_WORDS}
    yield Facts(
        [
            (str(STATUS_WORDS[s]).capitalize(), UserText(listed(ids)))
            for s, ids in by_status.items()
            if ids
        ]
    )
    yield Heading(_("The professional's judgement on the results"), 2)
    yield BlankSpace(_("To be written by the professional who signs."))
    yield Paragraph(_("Place and date: ____________________      Signature: ____________________"))
