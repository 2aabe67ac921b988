"""The encoding of a text file as Notepad, Excel or another program saved it."""

import codecs
import re

from ..errors import InputError
from ..i18n import Message

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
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
_CONTROL = re.compile("[\0-\x08\x0e-\x19]")
_BINARY_FORMATS = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"II*\0": "TIFF",
    b"\x1f\x8b": "gzip",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7-Zip",
    b"\x55\x3a": "SEG-2",
    b"MATLAB": "MATLAB",
    b"\x89HDF": "HDF5",
    b"AC10": "DWG",
    b"SQLite format": "SQLite",
    b"{\\rtf": "RTF",
}
_PACKED = ("gzip", "RAR", "7-Zip")


def is_workbook(content: bytes) -> bool:
    return content.startswith(_WORKBOOK_SIGNATURES)


def encoding_of(content: bytes, name: object) -> str:
    """An encoding that reads all of `content`: the marked one, else UTF-8, else cp1252."""
    if is_workbook(content):
        if content[0] == 0xD0 or re.search(rb"\[Content_Types\]\.xml|content\.xml", content):
            raise InputError(
                Message(
                    "{file} is a workbook or a document, and plain text is needed here. Check "
                    "that it is the right file.",
                    file=name,
                )
            )
        raise archive_error(name)
    candidates = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not candidates and content[:200].count(0) > len(content[:200]) / 4:
        candidates = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in candidates or ["utf-8", "cp1252"]:
        is_mixed = encoding == "cp1252" and _UTF8_ACCENT.search(content)
        if not is_mixed and _reads(content, encoding) and not _is_binary(content, encoding):
            return encoding
    if not candidates or _is_binary(content, candidates[0]):
        _refuse_binary(content, name)
    raise InputError(
        Message(
            "{file} is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.",
            file=name,
        )
    )


def archive_error(name: object, kind: str = "zip") -> InputError:
    return InputError(
        Message(
            "{file} is packed ({kind}). Unpack it, and give the file inside.", file=name, kind=kind
        )
    )


def _is_binary(content: bytes, encoding: str) -> bool:
    """A stray control character is a fault of its cell, not of the file."""
    start = content[:4096].decode(encoding, errors="replace")
    return start.startswith(("%PDF-", "{\\rtf")) or len(_CONTROL.findall(start)) > len(start) / 10


def _refuse_binary(content: bytes, name: object) -> None:
    kinds = [kind for start, kind in _BINARY_FORMATS.items() if content.startswith(start)]
    if kinds and kinds[0] in _PACKED:
        raise archive_error(name, kinds[0])
    if kinds or _is_binary(content, "latin-1"):
        raise InputError(
            Message(
                "{file} is not text: it is in a binary format ({kind}) that geoseis does not "
                "read. Export it from its program as text, CSV or xlsx.",
                file=name,
                kind=kinds[0] if kinds else Message("unknown"),
            )
        )


def _reads(content: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(content), _PIECE):
            decoder.decode(content[start : start + _PIECE])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def decode(content: bytes, name: object) -> str:
    """The text, with every kind of line end as a line feed."""
    return content.decode(encoding_of(content, name)).replace("\r\n", "\n").replace("\r", "\n")
