"""What the page's buttons do."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from ..calculations import ANY_OPTION
from ..engine.site_options import PLACE_KEYS, SITE_OPTIONS
from ..errors import InputError
from ..files import reading_only
from ..hazard import store
from ..hazard.data_sets import read_data_set
from ..hazard.download import download
from ..i18n import Message, _
from ..project.file import Project
from ..project.study import study
from ..writing.document import Block, Items, Paragraph, UserText
from ..writing.figures import note_blocks
from ..writing.listings.data import installed_text
from ..writing.listings.study import printable_study
from ..writing.project_file import whole_text
from ..writing.report import document
from . import chapter, tools
from .answer import in_words
from .form import Entry, as_text, stored
from .page import Page


class Outcome(NamedTuple):
    blocks: Sequence[Block] = ()
    download: tuple[str, bytes] | None = None
    refusal: str = ""
    is_whole_page: bool = False


def _keep(page: Page, project: Project) -> None:
    page.values["_project"] = whole_text(project._replace(site={}))


def _add(page: Page) -> Outcome:
    if page.answer.result is None:
        raise InputError(Message("The calculation has no result yet. Complete it first."))
    _keep(page, chapter.with_entry(page.project, page.entry, page.text("_name")))
    return Outcome([Paragraph(_("Added to the chapter, below."))])


def _remove(page: Page) -> Outcome:
    at = page.values.get("_subject", -1, type=int)
    _keep(page, chapter.without(page.project, at))
    return Outcome()


def _open(page: Page) -> Outcome:
    project = chapter.opened(page.values.getlist("_chosen") or [page.text("_subject")])
    site = dict(project.site)
    label = site.pop("comune", "") if site.keys() & set(PLACE_KEYS) else ""
    fields = {key: as_text(value) for key, value in site.items()}
    fields |= {"_title": project.title, "_client": project.client, "_author": project.author}
    page.values = MultiDict(fields | {"work": "site", "_comune": str(label)})
    page.entry = Entry(page.values)
    _keep(page, project)
    return Outcome(is_whole_page=True)


def _whole_project(page: Page) -> Project:
    """Read back as the command line would read it, so that both give the same chapter."""
    project = page.project
    return chapter.from_text(whole_text(project._replace(site=stored(project.site, SITE_OPTIONS))))


def _save(page: Page) -> Outcome:
    advice = Paragraph(_("Keep any file that the project names in the same folder."))
    return Outcome([advice], (chapter.FILE_NAME.name, whole_text(_whole_project(page)).encode()))


def _write_chapter(page: Page) -> Outcome:
    computed, letterhead = study(_whole_project(page)), page.text("_template")
    content = document(computed, "docx", Path(letterhead) if letterhead else None)
    return Outcome(note_blocks(printable_study(computed).notes()), ("relazione.docx", content))


def _installed(data: store.DataSet) -> Paragraph:
    store.install(data)
    return Paragraph(UserText(installed_text(data)))


def _download(_page: Page) -> Outcome:
    with reading_only(None):
        blocks = [_installed(download("grid"))]
        for name in ("zones", "catalogue"):
            try:
                blocks.append(_installed(download(name)))
            except InputError as error:
                blocks.append(Paragraph(UserText(error)))
    return Outcome(blocks, is_whole_page=True)


def _import(page: Page) -> Outcome:
    return Outcome([_installed(read_data_set(Path(page.text("_subject"))))], is_whole_page=True)


def _batch(page: Page) -> Outcome:
    return Outcome(*tools.batch(page.text("_subject"), page.values))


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
        except InputError as error:
            return Outcome(refusal=in_words(error, options))
        return outcome._replace(blocks=list(map(worded, outcome.blocks)))


ACTIONS = {
    "answer": Action(lambda _page: Outcome(), parts=("result", "site", "works")),
    "page": Action(lambda _page: Outcome(is_whole_page=True)),
    "add": Action(_add, "added", ("works",)),
    "remove": Action(_remove, "written", ("works",)),
    "open": Action(_open, "written"),
    "save": Action(_save, "written"),
    "chapter": Action(_write_chapter, "written"),
    "download": Action(_download, "installed"),
    "import": Action(_import, "installed"),
    "blank-workbook": Action(lambda _page: Outcome(download=tools.blank_workbook()), "dropped"),
    "blank-section": Action(lambda _page: Outcome(download=tools.blank_section()), "dropped"),
    "batch": Action(_batch, "dropped"),
    "check": Action(lambda p: Outcome(tools.checked(p.text("_subject"), p.values)), "dropped"),
    "profile": Action(lambda p: Outcome(tools.profile(p.text("_subject"), p.values)), "dropped"),
    "section": Action(
        lambda p: Outcome(tools.section(p.text("_subject"), p.entry.site)), "dropped"
    ),
}
