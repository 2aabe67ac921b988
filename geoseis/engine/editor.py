"""What a subject gives the page, so that a calculation's FILE is made there and not uploaded."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from ..i18n import Message
from .parts import Part, Texts

Filled: TypeAlias = dict[str, list[Texts]]  # the rows of each part


class At(NamedTuple):
    """A field; with no row, a whole part."""

    part: str
    row: int | None = None
    blank: str = ""


class Sketch(NamedTuple):
    """What the fields come to. Only with no refusal is there a `file`."""

    file: bytes | None
    refusals: dict[At, str]
    remarks: dict[At, str]
    notes: list[str]
    svg: Callable[[], bytes] | None  # of as much as can be drawn


class Loaded(NamedTuple):
    filled: Filled | None  # None until one of `choices` is made
    name: str  # of the file that it came from
    notes: list[str]
    choices: Mapping[str, str] = {}  # other ways to read it, with their buttons


class Editor(NamedTuple):
    parts: Mapping[str, Part]
    start: Filled
    name: str  # of a new file, whose ending every other has too
    invitation: Message  # in place of a drawing, at first
    button: Message  # that starts the calculation
    sketch: Callable[[Filled], Sketch]
    # From the names of files chosen together, any of the last `choices`, and the fields now.
    load: Callable[[list[str], str, Filled], Loaded]
    summary: Callable[[str], str]  # a line that tells one file from another
    reworded: Callable[[Message], Message]  # with no advice on how to write the file
    place_of: Callable[[Message], At | None]  # of a refusal by the calculation
    exports: Mapping[str, Message] = {}  # kinds of `View.picture`, with their buttons
