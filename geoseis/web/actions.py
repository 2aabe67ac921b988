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
from ..project.file import Project
from ..project.listing import printable_study
from ..report import document
from ..tabular.meaning import Told
from ..works import ANY_OPTION, SITE
from ..writing.document import Block, Items, Paragraph, UserText
from ..writing.figures import note_blocks
from . import chapter, project_files, tools
from .answer import in_words
from .form import Entry, as_text, stored
from .page import Page

_COMPUTED = 0.9  # of the chapter's progress; the rest is to write it


class Outcome(NamedTuple):
    blocks: Sequence[Block] = ()
    download: tuple[str, bytes] | None = None
    refusal: str = ""
    is_whole_page: bool = False
    files: Sequence[tuple[str, str, bytes]] = ()  # for the browser: any field, name and content


def _keep(page: Page, project: Project) -> None:
    page.values["_project"] = chapter.to_text(project._replace(site={}))


def _add(page: Page) -> Outcome:
    if not page.text("_answered") and page.answer.result is None:
        raise InputError(Message("The calculation has no result yet. Complete it first."))
    _keep(page, chapter.with_entry(page.project, page.entry, page.text("_name"), page.uploads))
    return Outcome([Paragraph(_("Added to the chapter, below."))])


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
    page.values = MultiDict(fields | {"work": SITE.name, "_comune": str(label)})
    page.entry = Entry(page.values)
    _keep(page, project)
    files = [(key, *file) for key, file in site_files.items()] + [("", "", c) for c in kept]
    return Outcome(is_whole_page=True, files=files)


def _whole_project(page: Page) -> Project:
    """Read back as the command line would read it, so that both give the same chapter."""
    project = page.project._replace(site=stored(page.project.site, SITE_OPTIONS))
    return chapter.from_text(chapter.to_text(project))


def _save(page: Page) -> Outcome:
    name, content, advice = project_files.saved(_whole_project(page), page.uploads)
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
    "add": Action(_add, "added", ("works",)),
    "remove": Action(_remove, "written", ("works",)),
    "open": Action(_open, "written"),
    "save": Action(_save, "written"),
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
