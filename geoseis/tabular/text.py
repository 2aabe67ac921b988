"""The encoding of a text file as Notepad, Excel or another program saved it."""

import codecs
import re

from ..errors import InputError
from ..i18n import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Beside bytes that are not UTF-8, this means a damaged file: cp1252 would garble its accents.
_UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbc]")
_PIECE = 1 << 20


def encoding_of(content: bytes, name: object) -> str:
    """An encoding that reads all of `content`: the marked one, else UTF-8, else cp1252."""
    candidates = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not candidates and content[:200].count(0) > len(content[:200]) / 4:
        candidates = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in candidates or ["utf-8", "cp1252"]:
        is_mixed = encoding == "cp1252" and _UTF8_ACCENT.search(content)
        if not is_mixed and _reads(content, encoding):
            return encoding
    raise InputError(
        Message(
            "{file} is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.",
            file=name,
        )
    )


def _reads(content: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(content), _PIECE):
            if "\0" in decoder.decode(content[start : start + _PIECE]):
                return False
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def decode(content: bytes, name: object) -> str:
    """The text, with every kind of line end as a line feed."""
    return content.decode(encoding_of(content, name)).replace("\r\n", "\n").replace("\r", "\n")
