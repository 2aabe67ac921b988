"""The Word document that a report is written into: a plain A4 one, or the user's letterhead."""

import copy
import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Length, Mm, Pt, RGBColor, Twips
from docx.text.paragraph import Paragraph

from ...errors import InputError
from ...files import MEGABYTE, read_bytes
from ...i18n import Message, current_language
from .columns import SIZE

CELL_STYLE = "geoseis Table"
STYLES = ("Title", "Heading 1", "Heading 2", "Caption", "List Bullet", "Table Grid", CELL_STYLE)
# Google Docs writes measures such as 1133.858, where the format has whole numbers.
_FRACTION = re.compile(
    rb'( w:(?:w|h|top|bottom|left|right|header|footer|gutter|space)=")(-?\d+\.\d+)"'
)
_MAX_TEMPLATE_BYTES = 100 * MEGABYTE
_A4 = {
    "page_width": 210,
    "page_height": 297,
    "top_margin": 20,
    "right_margin": 22,
    "bottom_margin": 20,
    "left_margin": 22,
    "header_distance": 10,
    "footer_distance": 10,
    "gutter": 0,
}
_INK = RGBColor(0x17, 0x36, 0x5D)


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> Any:
    """A number that Word keeps up to date, such as a caption's or a page's."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)
    return field


def _complete(document: Document) -> None:
    """What the format requires and the document lacks; its page is then A4."""
    document.element.body.get_or_add_sectPr()
    section = document.sections[-1]
    for name, size in _A4.items():
        if getattr(section, name) is None:
            setattr(section, name, Mm(size))
    for zoom in document.settings.element.xpath("w:zoom[not(@w:percent)]"):
        zoom.set(qn("w:percent"), "100")


def text_width(document: Document) -> Length:
    """Of the last section, or of its narrowest column."""
    page = document.sections[-1]
    margins = (page.left_margin, page.right_margin, page.gutter)
    width = (page.page_width or 0) - sum(margin or 0 for margin in margins)

    def numbers(path: str) -> list[int]:
        return [int(text) for text in page._sectPr.xpath(f"w:cols/{path}") if text.isdecimal()]

    count, gap = max([1, *numbers("@w:num")]), Twips([*numbers("@w:space"), 720][0])
    own = numbers("w:col/@w:w") if count > 1 else []
    return Twips(min(own)) if own else Emu((width - gap * (count - 1)) // count)


def _add_cell_style(document: Document) -> None:
    """The letterhead's font, without the indents and spacing that would leave a figure no room."""
    style = document.styles.add_style(CELL_STYLE, WD_STYLE_TYPE.PARAGRAPH)
    style.base_style = document.styles["Normal"]
    layout = style.paragraph_format
    layout.left_indent = layout.right_indent = layout.first_line_indent = Pt(0)
    layout.space_before = layout.space_after = Pt(1)
    layout.line_spacing, layout.alignment = 1.0, WD_ALIGN_PARAGRAPH.LEFT
    style.font.size = Pt(SIZE)
    style.element.rPr.sz.addprevious(OxmlElement("w:spacing", {qn("w:val"): "0"}))


def plain_document() -> Document:
    document = docx.Document()
    section = document.sections[0]
    for measures in section._sectPr.xpath("w:pgSz | w:pgMar"):
        section._sectPr.remove(measures)
    _complete(document)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(4), 1.0
    for name, size in (("Title", 20), ("Heading 1", 13.5), ("Heading 2", 11.5), ("Caption", 9)):
        font = document.styles[name].font
        font.size, font.color.rgb = Pt(size), _INK
    document.styles["Heading 1"].paragraph_format.space_before = Pt(12)
    document.styles["Caption"].paragraph_format.space_after = Pt(3)
    for name in ("Heading 1", "Heading 2"):
        document.styles[name].paragraph_format.space_after = Pt(4)
    _add_cell_style(document)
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
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, zlib.error):
        raise InputError(
            Message("--template {file} is not a Word document. Save it as .docx.", file=path)
        ) from None
    _complete(document)
    _add_missing_styles(document)
    return document


def style_ids(document: Document) -> dict[str, str]:
    """By name in lower case: programs differ in its capitals, and languages in the id."""
    styles = document.styles.element.xpath("w:style[w:name][@w:styleId]")
    return {style.name_val.lower(): style.styleId for style in reversed(styles)}


def _add_missing_styles(document: Document) -> None:
    ids, defaults, styles = style_ids(document), plain_document().styles, document.styles.element
    for name in STYLES:
        if name.lower() in ids:
            continue
        style = copy.deepcopy(defaults[name].element)
        # These point at lists and styles that the letterhead does not have.
        for link in style.xpath("w:pPr/w:numPr | w:link | w:next | w:basedOn"):
            link.getparent().remove(link)
        base = styles.default_for(style.type)
        style.basedOn_val = None if base is None else base.styleId
        while styles.get_by_id(style.styleId) is not None:
            style.styleId += "1"
        styles.append(style)


def is_numbered(document: Document, style_id: str) -> bool:
    """Whether Word itself puts a number or a bullet before a paragraph of this style."""
    style = document.styles.element.get_by_id(style_id)
    level = "".join(style.xpath("w:pPr/w:numPr/w:ilvl/@w:val")) or "0"
    for _ancestor in range(20):
        if style is None or (found := style.xpath("w:pPr/w:numPr/w:numId/@w:val")):
            break
        style = style.base_style
    if style is None or not found or not (found[0] + level).isdecimal() or found[0] == "0":
        return False
    try:
        lists = document.part.numbering_part.element
    except NotImplementedError:  # the document has no lists
        return False
    kind = "".join(lists.xpath(f'w:num[@w:numId="{found[0]}"]/w:abstractNumId/@w:val'))
    path = f'w:abstractNum[@w:abstractNumId="{kind}"]/w:lvl[@w:ilvl="{level}"]/w:numFmt/@w:val'
    return kind.isdecimal() and lists.xpath(path) not in ([], ["none"])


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
            elif name.endswith(".xml"):
                part = _FRACTION.sub(
                    lambda found: b'%s%d"' % (found[1], round(float(found[2]))), part
                )
            target.writestr(name, part)
    return converted
