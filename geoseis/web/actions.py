"""What the page's buttons do."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from ..batch.template import blank_workbook
from ..data.download import download
from ..data.importing import import_data_set
from ..data.listing import install
from ..engine import SITE_OPTIONS, Calculation, Sample, progress
from ..engine.site_options import PLACE_KEYS
from ..errors import InputError
from ..files import reading_only
from ..i18n import Message, _
from ..project.archive import tidy
from ..project.file import Project, Work, files_among
from ..project.listing import printable_study
from ..report import document
from ..tabular.meaning import Told
from ..works import ANY_OPTION, SITE
from ..writing.document import Block, Items, Paragraph, UserText
from ..writing.figures import note_blocks
from . import chapter, editor_actions, project_files, tools
from .answer import in_words
from .form import as_text, stored
from .outcome import Outcome
from .page import Page

_COMPUTED = 0.9  # of the chapter's progress; the rest is to write it


def _keep(page: Page, project: Project) -> None:
    page.values["_project"] = chapter.to_text(project._replace(site={}))


def _work_in_view(page: Page) -> tuple[Work, list[tuple[str, str, bytes]]]:
    """With any file made for it, which the browser must hold from now on."""
    page.is_wanted = True
    if not page.text("_answered") and page.answer.result is None:
        raise InputError(Message("The calculation has no result yet. Complete it first."))
    if not page.editing:
        return chapter.work_of(page.entry, page.text("_name"), page.uploads.find), []
    page.uploads.keep(page.editing.file)
    work = chapter.work_of(page.entry, page.text("_name"), page.editing.finder(page.uploads.find))
    return work, [("", "", page.editing.file)]


def _listed(page: Page, project: Project, at: int, files: Sequence[tuple[str, str, bytes]]) -> None:
    _keep(page, project)
    is_editable = files or page.entry.calculation.gives_verdict
    if is_editable and (work := chapter.work_at(page.project, at)):
        page.values["_listed"] = chapter.mark_of(work)


def _add(page: Page) -> Outcome:
    work, files = _work_in_view(page)
    project = page.project.with_added(work)
    _listed(page, project, len(project.spectra) + len(project.works) - 1, files)
    return Outcome([Paragraph(_("Added to the chapter, below."))], files=files)


def _replace(page: Page) -> Outcome:
    project, at = page.project, page.listed_at
    if at is None or (old := chapter.work_at(project, at)) is None:
        raise InputError(Message("That work is no longer in the chapter. Add this one."))
    work, files = _work_in_view(page)
    site = chapter.own_site(old)
    paths = {tidy(path) for _key, path in files_among(site, SITE_OPTIONS)}
    digests = {path: digest for path, digest in (old.digests or {}).items() if path in paths}
    work = work._replace(name=work.name or old.name)
    work = work._replace(options=site | work.options, digests=digests | dict(work.digests or {}))
    _listed(page, chapter.with_replaced(project, at, work), at, files)
    return Outcome([Paragraph(_("Replaced in the chapter, below."))], files=files)


def _remove(page: Page) -> Outcome:
    at = page.values.get("_subject", -1, type=int)
    _keep(page, chapter.without(page.project, at))
    return Outcome()


def _open(page: Page) -> Outcome:
    names = page.values.getlist("_chosen") or [page.text("_subject")]
    project, site_files, kept = project_files.opened(names, page.uploads)
    page.uploads.replace(site_files.values(), kept)
    site = dict(project.site)
    label = site.pop("comune", "") if site.keys() & set(PLACE_KEYS) else ""
    fields = {key: as_text(value) for key, value in site.items()}
    fields |= {"_title": project.title, "_client": project.client, "_author": project.author}
    fields |= {"work": SITE.name, "_comune": str(label)}
    page.fill(MultiDict([*fields.items(), *page.edited]))
    _keep(page, project)
    files = [(key, *file) for key, file in site_files.items()] + [("", "", c) for c in kept]
    return Outcome(is_whole_page=True, files=files)


def _whole_project(page: Page) -> Project:
    """Read back as the command line would read it, so that both give the same chapter."""
    project = page.project._replace(site=stored(page.project.site, SITE_OPTIONS))
    return chapter.from_text(chapter.to_text(project))


def _save(page: Page, packs: bool = False) -> Outcome:
    name, content, advice = project_files.saved(_whole_project(page), page.uploads, packs)
    return Outcome([Paragraph(UserText(advice))] if advice else [], (name, content))


def _write_chapter(page: Page) -> Outcome:
    with progress.part(0, _COMPUTED):
        computed = chapter.computed(_whole_project(page), page.uploads)
    letterhead = page.text("_template")
    with progress.part(_COMPUTED, _COMPUTED):  # its self-test may report, and so be stopped
        progress.may_stop()
        content = document(computed, "docx", Path(letterhead) if letterhead else None)
    return Outcome(note_blocks(printable_study(computed).notes()), ("relazione.docx", content))


def _download(_page: Page) -> Outcome:
    with reading_only(None):
        blocks = [Paragraph(install(download("grid")))]
        for name in ("zones", "catalogue"):
            try:
                blocks.append(Paragraph(install(download(name))))
            except InputError as error:
                blocks.append(Paragraph(UserText(error)))
    return Outcome(blocks, is_whole_page=True)


def _import(page: Page) -> Outcome:
    data, notes = import_data_set(Path(page.text("_subject")), Told(offers=()))
    said = [Paragraph(UserText(note.text)) for note in notes]
    return Outcome([Paragraph(install(data)), *said], is_whole_page=True)


def _dropped(calculation: Calculation, page: Page) -> Outcome:
    return Outcome(tools.dropped(calculation, page.text("_subject"), page.values, page.entry.site))


def _blank(sample: Sample, _page: Page) -> Outcome:
    return Outcome(download=(sample.name, sample.text().encode()))


class Action(NamedTuple):
    run: Callable[[Page], Outcome]
    place: str = ""  # the id of the element that shows its outcome
    parts: tuple[str, ...] = ()  # others that it changes, each with a template of that name

    def outcome(self, page: Page) -> Outcome:
        """In which options are called as their fields are."""
        options = ANY_OPTION | (tools.OPTIONS if self.place == "dropped" else {})

        def worded(block: Block) -> Block:
            if not isinstance(block, Items):
                return block
            items = [i if isinstance(i, UserText) else in_words(i, options) for i in block.items]
            return block._replace(items=items)

        try:
            outcome = self.run(page)
            if page.uploads.confusion:
                raise page.uploads.confusion
        except InputError as error:
            return Outcome(refusal=in_words(error, options))
        return outcome._replace(blocks=list(map(worded, outcome.blocks)))


ACTIONS = {
    "answer": Action(lambda _page: Outcome(), parts=("result", "site", "works")),
    "list": Action(lambda _page: Outcome(), parts=("works",)),
    "page": Action(lambda _page: Outcome(is_whole_page=True)),
    "add": Action(_add, "added", ("works", "replacing")),
    "replace": Action(_replace, "added", ("works", "replacing")),
    "remove": Action(_remove, "written", ("works", "replacing")),
    "edit": Action(editor_actions.edit, "written"),
    "load": Action(editor_actions.load, "loaded"),
    "save-file": Action(editor_actions.save_file, "loaded"),
    "export": Action(editor_actions.export, "exported"),
    "open": Action(_open, "written"),
    "save": Action(_save, "written"),  # for programs, which expect the project file alone
    "pack": Action(partial(_save, packs=True), "written"),
    "chapter": Action(_write_chapter, "written"),
    "download": Action(_download, "installed"),
    "import": Action(_import, "installed"),
    "blank-workbook": Action(
        lambda _page: Outcome(download=("siti.xlsx", blank_workbook())), "dropped"
    ),
    "batch": Action(lambda p: Outcome(*tools.batch(p.text("_subject"), p.values)), "dropped"),
    "check": Action(lambda p: Outcome(tools.checked(p.text("_subject"), p.values)), "dropped"),
}
for _calculation in tools.DROPS:
    ACTIONS[_calculation.argument] = Action(partial(_dropped, _calculation), "dropped")
    if _sample := _calculation.sample:
        ACTIONS[f"blank-{_calculation.argument}"] = Action(partial(_blank, _sample), "dropped")
