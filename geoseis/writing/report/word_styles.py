"""The Word document that a report is written into: a plain A4 one, or the user's letterhead."""

import copy
import io
import zipfile
from pathlib import Path

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from ...errors import InputError
from ...files import MEGABYTE, read_bytes
from ...i18n import Message, current_language

STYLES = ("Title", "Heading 1", "Heading 2", "Caption", "List Bullet", "Table Grid")
_MAX_TEMPLATE_BYTES = 100 * MEGABYTE
_INK = RGBColor(0x17, 0x36, 0x5D)


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """A number that Word keeps up to date, such as a caption's or a page's."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def plain_document() -> Document:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(22)
    section.top_margin = section.bottom_margin = Mm(20)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10.5)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(5), 1.05
    for name, size in (("Title", 20), ("Heading 1", 13.5), ("Heading 2", 11.5), ("Caption", 9)):
        font = document.styles[name].font
        font.size, font.color.rgb = Pt(size), _INK
    document.styles["Heading 1"].paragraph_format.space_before = Pt(16)
    for name in ("Heading 1", "Heading 2"):
        document.styles[name].paragraph_format.space_after = Pt(4)
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "it-IT" if current_language() == "it" else "en-GB")
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    add_field(footer, "PAGE", "1")
    document.core_properties.author = document.core_properties.comments = ""
    return document


def letterhead(path: Path) -> Document:
    """The user's .docx or .dotx, with any style that it lacks copied in."""
    content = read_bytes(path, _MAX_TEMPLATE_BYTES)
    try:
        document = docx.Document(_as_document(content))
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError):
        raise InputError(
            Message("--template {file} is not a Word document. Save it as .docx.", file=path)
        ) from None
    defaults = plain_document().styles
    for name in STYLES:
        if name not in document.styles:
            style = copy.deepcopy(defaults[name].element)
            # These point at lists and styles that the letterhead does not have.
            for link in style.xpath("w:pPr/w:numPr | w:link | w:next"):
                link.getparent().remove(link)
            document.styles.element.append(style)
    return document


def _as_document(content: bytes) -> io.BytesIO:
    """python-docx opens no .dotx, which differs from a .docx only in its declared type."""
    converted = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(converted, "w") as target:
        if sum(entry.file_size for entry in source.infolist()) > _MAX_TEMPLATE_BYTES:
            raise ValueError("unpacks beyond any letterhead")
        for name in source.namelist():
            part = source.read(name)
            if name == "[Content_Types].xml":
                part = part.replace(b".template.main+xml", b".document.main+xml")
            target.writestr(name, part)
    return converted
