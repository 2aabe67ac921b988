"""A calculation's FILE, made in fields on the page. Its subject reads, judges and draws them."""

import re
from contextlib import nullcontext

from werkzeug.datastructures import MultiDict

from ..engine import Note, progress
from ..engine.editor import At, Editor, Filled, Sketch
from ..errors import InputError
from ..files import Finder, reading_only
from ..i18n import Message
from .answer import ELSEWHERE, Answer, answer_to, place_only
from .form import Entry
from .rows import Rows, rows_in

NAME, STATE = "_edited.name", "_edited.state"  # the script marks the state "unsaved"
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:;"/\\|?*]|^[-. ]+')
_LONGEST_NAME = 100


class _BegunError(Exception):
    """All that is refused beforehand has passed."""


def _begun(_share: object) -> None:
    raise _BegunError


def is_of_rows(name: str) -> bool:
    return name.startswith("_") and "." in name


def fields_of(editor: Editor, filled: Filled, name: str) -> list[tuple[str, str]]:
    rows = (Rows(key, part, filled[key]) for key, part in editor.parts.items())
    return [(NAME, name), (STATE, "saved"), *(pair for own in rows for pair in own.fields())]


def filled_in(editor: Editor, values: MultiDict[str, str]) -> Filled:
    if NAME not in values:
        return editor.start
    found = {key: rows_in(values, key, part).texts for key, part in editor.parts.items()}
    return {
        key: rows if editor.parts[key].adding else rows[:1] or editor.start[key]
        for key, rows in found.items()
    }


class Editing:
    def __init__(self, editor: Editor, entry: Entry, values: MultiDict[str, str]) -> None:
        self.editor, self._entry, self._key = editor, entry, entry.calculation.argument
        self.filled = filled_in(editor, values)
        self.rows = {key: Rows(key, part, self.filled[key]) for key, part in editor.parts.items()}
        self.typed_name = values.get(NAME, entry.texts.get(self._key, ""))
        self._sketch: Sketch | None = None
        entry.texts[self._key] = self.name

    @property
    def name(self) -> str:
        """One that any system takes."""
        usual, dot, ending = self.editor.name.rpartition(".")
        stem = _NOT_IN_A_NAME.sub("_", self.typed_name.strip().removesuffix(dot + ending))
        return (stem[:_LONGEST_NAME] or usual) + dot + ending

    @property
    def sketch(self) -> Sketch:
        if self._sketch is None:
            self._sketch = self.editor.sketch(self.filled)
        return self._sketch

    @property
    def file(self) -> bytes:
        if self.sketch.file is None:
            raise InputError(Message("Some fields are missing or refused. Mend them first."))
        return self.sketch.file

    def finder(self, others: Finder) -> Finder:
        return lambda path: self.file if path == self.name else others(path)

    def _spot(self, at: At) -> str:
        return at.part if at.row is None else self.rows[at.part].spot(at.row, at.blank)

    def _by_spot(self, texts: dict[At, str]) -> dict[str, str]:
        """In the page's order. A field's own text has no subscripts."""
        order = list(self.rows)
        places = sorted(texts, key=lambda at: (order.index(at.part), at.row or 0))
        return {self._spot(at): re.sub(r"(?<=[γcrψ])_", "", texts[at]) for at in places}

    @property
    def remarks(self) -> dict[str, str]:
        return self._by_spot(self.sketch.remarks)

    def title_of(self, spot: str) -> str:
        """Of the row that a refusal stands in, for a list of them."""
        key, row = spot.lstrip("_").partition(".")[0], spot.partition("#")[2]
        if key not in self.rows:
            return ""
        part = self.rows[key].part
        return f"{part.each} {int(row) + 1}" if part.each and row else str(part.title)

    def reworded(self, note: Note) -> Note:
        hint = note.hint and self.editor.reworded(note.hint)
        return note._replace(text=self.editor.reworded(note.text), hint=hint)

    def answer(self, uploads: Finder, is_wanted: bool) -> Answer:
        """Unless it `is_wanted`, the calculation goes only as far as its first slow step."""
        own = self._by_spot(self.sketch.refusals)

        def find(path: str) -> bytes | None:
            if own and path == self.name:
                raise _BegunError
            return self.finder(uploads)(path)

        pace = nullcontext() if is_wanted else progress.reporting_to(_begun)
        with reading_only(find):
            try:
                with pace:
                    found = answer_to(self._entry)
            except _BegunError:
                found = place_only(self._entry)
        refusals = {ELSEWHERE if k == self._key else k: v for k, v in found.refusals.items()}
        if found.error and (at := self.editor.place_of(found.error.message)):
            refusals = self._by_spot({at: str(self.editor.reworded(found.error.message))})
        return Answer(found.result if is_wanted else None, own | refusals, found.located)
