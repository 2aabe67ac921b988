"""What comes of pressing a button."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..writing.document import Block


class Outcome(NamedTuple):
    blocks: Sequence[Block] = ()
    download: tuple[str, bytes] | None = None
    refusal: str = ""
    is_whole_page: bool = False
    files: Sequence[tuple[str, str, bytes]] = ()  # for the browser: any field, name and content
    choices: Mapping[str, str] = {}  # to ask again with, and their buttons
    place: str = ""  # where it shows, if not where its action does
