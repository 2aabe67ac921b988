"""Rows of fields, as the page shows a list of pairs or a part of a file."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from ..i18n import Message

Texts: TypeAlias = dict[str, str]  # what one row holds, by the keys of its blanks


class Blank(NamedTuple):
    """One field of a row."""

    key: str
    label: str | Message
    unit: str = ""
    hint: Message | None = None
    kind: Literal["figure", "text", "points", "select"] = "figure"
    choices: Mapping[str, str | Message] = {}  # a new row has the first
    shown_with: tuple[str, ...] = ()  # a select of its row, and then the words that show it
    prefix: str = ""  # what stands before its figure in a pair, as in 5:nspt=20

    def is_shown(self, row: Texts) -> bool:
        return not self.shown_with or row.get(self.shown_with[0]) in self.shown_with[1:]


class Part(NamedTuple):
    title: Message
    blanks: tuple[Blank, ...]
    hint: Message | None = None
    adding: Message | None = None  # the button for another row; without it there is just one
    each: Message | None = None  # what a row is called, before its number

    def row(self, **texts: str) -> Texts:
        """A new one, but for `texts`."""
        return {blank.key: next(iter(blank.choices), "") for blank in self.blanks} | texts
