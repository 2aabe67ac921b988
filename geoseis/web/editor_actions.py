"""What an editor's buttons do."""

from pathlib import PurePath

from werkzeug.datastructures import MultiDict

from ..errors import InputError
from ..files import bare_name
from ..i18n import Message
from ..project.archive import tidy
from ..project.file import Work, files_among
from ..works import CALCULATIONS, editor_of
from ..writing.document import Block, Items, UserText
from . import chapter
from .editing import Editing, fields_of, is_of_rows
from .form import as_text
from .kept import NEVER_CHOSEN, content_of, reading_for
from .outcome import Outcome
from .page import Page


def _editing(page: Page) -> Editing:
    if page.editing is None:
        raise InputError(Message("This work has no file to edit. Choose another."))
    return page.editing


def _without_rows(page: Page) -> MultiDict[str, str]:
    return MultiDict([pair for pair in page.values.items(multi=True) if not is_of_rows(pair[0])])


def load(page: Page) -> Outcome:
    editing = _editing(page)
    editor, names = editing.editor, page.values.getlist("_chosen") or [page.text("_subject")]
    loaded = editor.load(names, page.text("_choice"), editing.filled)
    if loaded.filled is not None:
        values = _without_rows(page)
        values.update(fields_of(editor, loaded.filled, loaded.name))
        values.pop("_listed", None)
        page.fill(values)
    is_read = loaded.filled is not None
    return Outcome(_listed(loaded.notes), is_whole_page=is_read, choices=loaded.choices)


def _listed(notes: list[str]) -> list[Block]:
    return [Items("", list(map(UserText, notes)))] if notes else []


def _form_with(page: Page, work: Work) -> MultiDict[str, str]:
    """The work's fields in place of those in view, with no rows."""
    values = _without_rows(page)
    for key in (*page.entry.calculation.own_options, "work", "_name", "_listed"):
        values.pop(key, None)
    keys = CALCULATIONS[work.kind].own_options
    own = {key: as_text(value) for key, value in work.options.items() if key in keys}
    values.update(own | {"work": work.kind, "_name": work.name, "_listed": chapter.mark_of(work)})
    return values


def _edit_check(page: Page, work: Work) -> Outcome:
    """Its files go back into their fields, and an editor's content is carried along."""
    values, files = _form_with(page, work), []
    known = CALCULATIONS[work.kind].own_options
    for key, path in files_among({k: v for k, v in work.options.items() if k in known}, known):
        content = content_of(path, (work.digests or {}).get(tidy(path), NEVER_CHOSEN), page.uploads)
        values[key] = bare_name(path)
        files.append((key, bare_name(path), content))
    named = dict(page.uploads.named) | {name: content for _key, name, content in files}
    page.uploads.replace(named.items(), page.uploads.by_digest.values())
    values.update(MultiDict(page.edited))
    page.fill(values)
    return Outcome(is_whole_page=True, files=files)


def edit(page: Page) -> Outcome:
    """A work of the list goes back into the form, and stays in the list."""
    project = page.project
    work = chapter.work_at(project, page.values.get("_subject", -1, type=int))
    if work and CALCULATIONS[work.kind].gives_verdict:
        return _edit_check(page, work)
    if work is None or (editor := editor_of(work.kind)) is None:
        raise InputError(Message("This work has no file to edit. Choose another."))
    calculation = CALCULATIONS[work.kind]
    with reading_for(work, project.site, page.uploads):
        loaded = editor.load([work.options[calculation.argument]], "", editor.start)
    values = _form_with(page, work)
    if loaded.filled is None:
        raise InputError(Message("This work has no file to edit. Choose another."))
    values.update(fields_of(editor, loaded.filled, loaded.name))
    page.fill(values)
    said = [*loaded.notes, *filter(None, [page.listed_site])]
    return Outcome(_listed(said), is_whole_page=True, place="loaded")


def save_file(page: Page) -> Outcome:
    editing = _editing(page)
    return Outcome(download=(editing.name, editing.file))


def export(page: Page) -> Outcome:
    """The server keeps no result, so it computes it again."""
    editing, kind = _editing(page), page.text("_subject")
    page.is_wanted = True
    if kind not in editing.editor.exports or page.answer.result is None:
        raise InputError(Message("The calculation has no result yet. Complete it first."))
    return Outcome(download=(f"{PurePath(editing.name).stem}.{kind}", page.shown.picture(kind)))
