"""The files of one request. They come with no folders, so a name must not stand for two."""

import hashlib
from collections.abc import Iterable
from functools import cached_property

from ..errors import InputError
from ..files import MEGABYTE, bare_name
from ..i18n import Message
from ..project.archive import tidy

MAX_UPLOAD = 50 * MEGABYTE


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def named_twice(name: str) -> InputError:
    return InputError(
        Message(
            "{file} is the name of two different files. Rename one of them, and choose it again.",
            file=name,
        )
    )


class Uploads:
    def __init__(self, named: Iterable[tuple[str, bytes]] = (), kept: Iterable[bytes] = ()) -> None:
        self.replace(named, kept)

    def replace(self, named: Iterable[tuple[str, bytes]], kept: Iterable[bytes]) -> None:
        """`kept` are the contents of the chapter's works, which no name finds."""
        self.named = [(bare_name(name), content) for name, content in named]
        self._kept = list(kept)
        self._asked_as: dict[str, str] = {}
        self.confusion: InputError | None = None  # it outlasts a refusal of one row of a table
        vars(self).pop("by_digest", None)

    def keep(self, content: bytes) -> None:
        self._kept.append(content)
        vars(self).pop("by_digest", None)

    @cached_property
    def by_digest(self) -> dict[str, bytes]:
        return {digest_of(c): c for c in (*self._kept, *(content for _name, content in self.named))}

    def contents_named(self, name: str) -> set[bytes]:
        """Failing its own spelling, in any case: Windows programs name their files so."""
        exact = {content for other, content in self.named if other == name}
        return exact or {c for other, c in self.named if other.casefold() == name.casefold()}

    def find(self, path: str) -> bytes | None:
        name = bare_name(path)
        if not (contents := self.contents_named(name)):
            return None
        if len(contents) > 1:
            self.confusion = named_twice(name)
            raise self.confusion
        if (first := self._asked_as.setdefault(name, tidy(path))) != tidy(path):
            self.confusion = InputError(
                Message(
                    "{first} and {second} have the same name, and the page gets files without "
                    "their folders. Rename one of them, or use the command line.",
                    first=first,
                    second=tidy(path),
                )
            )
            raise self.confusion
        return contents.pop()
