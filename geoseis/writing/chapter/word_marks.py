"""What a letterhead already numbers and names, which the chapter must follow and not repeat."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import Any

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import qn

_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_STORIES = re.compile(r"\.(main|header|footer|footnotes|endnotes|comments)\+xml$")


class Marks:
    """Bookmarks and drawings share their names and ids with headers, footers and notes."""

    def __init__(self, document: Document) -> None:
        stories = []
        for part in document.part.package.iter_parts():
            if _STORIES.search(part.content_type):
                with suppress(SyntaxError):  # a damaged part is passed on as it came
                    stories.append(parse_xml(part.blob))
        elements = [element for story in stories for element in story.iter("*")]
        used = {element.get(key) for element in elements for key in (qn("w:id"), "id")}
        self.ids = (number for number in map(str, count(1)) if number not in used)
        # A reference that has lost its target must not find one of ours.
        names = [mark.get(qn("w:name"), "") for mark in elements]
        names += [text for story in stories for text, _shown in _fields(story)]
        taken = " ".join(names).lower()
        prefixes = (f"_Ref{number or ''}_" for number in count())
        self._prefix = next(prefix for prefix in prefixes if prefix.lower() not in taken)

    def bookmark(self, kind: str, number: object) -> str:
        """That of the chapter's own nth "table" or "figure"."""
        return f"{self._prefix}{kind}_{number}"


def last_caption(document: Document, label: str) -> int:
    """The number that Word gives to the last caption with this label."""
    number = 0
    for instruction, shown in _fields(document.element.body):
        words = instruction.lower().replace('"', " ").replace("\\", " \\").split()
        if words[:2] != ["seq", label.lower()] or "\\c" in words:
            continue
        if restart := re.search(r"\\r\s*(\d{1,9})", instruction.lower()):
            number = int(restart[1])
        elif "\\s" in words and re.fullmatch(r"\d{1,9}", shown):  # it restarts at each chapter
            number = int(shown)
        else:
            number += 1
    return number


def _fields(story: Any) -> Iterator[tuple[str, str]]:
    """Each field's instruction, which Word cuts into runs anywhere, and what it shows."""
    unclosed: list[list[str]] = []
    for element in story.iter(*map(qn, ("w:fldSimple", "w:fldChar", "w:instrText", "w:t"))):
        if next(element.iterancestors(_FALLBACK), None) is not None:  # a text box's second copy
            continue
        end = element.get(qn("w:fldCharType"))
        if element.tag == qn("w:fldSimple"):
            shown = "".join(text.text or "" for text in element.iter(qn("w:t")))
            yield element.get(qn("w:instr"), ""), shown
        elif end == "begin":
            unclosed.append(["", ""])
        elif unclosed and end == "end":
            instruction, shown = unclosed.pop()
            yield instruction, shown
        elif unclosed and not end:
            unclosed[-1][element.tag == qn("w:t")] += element.text or ""
