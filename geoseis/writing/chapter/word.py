"""Blocks as a Word document, in real styles so that it merges into the user's own."""

import io
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import zip_longest
from pathlib import Path

from docx.document import Document
from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Length, Mm, Pt
from docx.table import Table as WordTable
from docx.text.paragraph import Paragraph as WordParagraph

from ...i18n import _
from ..document import (
    BlankSpace,
    Block,
    Equation,
    Facts,
    Figure,
    Heading,
    Items,
    Paragraph,
    Remark,
    Table,
    printable,
    reference,
    text_headers,
)
from .columns import PADDING, SIZE, Part, facts_part, parts_of
from .equations import word_equation
from .spacing import bound_runs
from .word_marks import Marks, last_caption
from .word_styles import (
    CELL_STYLE,
    add_field,
    is_numbered,
    letterhead,
    plain_document,
    style_ids,
    text_width,
)

_SHORT_TABLE = 10  # rows that are kept on one page
_PICTURE_GAPS = Mm(7)  # LibreOffice leaves a gap on each side of a picture


def word(blocks: Sequence[Block], template: Path | None, author: str) -> bytes:
    document = letterhead(template) if template else plain_document()
    properties = document.core_properties
    properties.author = printable(author)[:255] or properties.author
    properties.created = properties.modified = datetime.now(UTC)
    writer = _Writer(document)
    for block, following in zip_longest(blocks, blocks[1:]):
        writer.add(block, leads_on=isinstance(following, Table))
    document.add_paragraph()  # Word ends no document with a table
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._styles = style_ids(document)
        self._counts: Counter[str | int] = Counter()
        self._labels = {"table": _("Table"), "figure": _("Figure")}
        # The letterhead's own captions come before ours.
        self._before = {kind: last_caption(document, name) for kind, name in self._labels.items()}
        self._marks = Marks(document)
        self._follows_table = self._follows_heading = False
        self._width = text_width(document)

    def add(self, block: Block, leads_on: bool) -> None:
        match block:
            case Heading():
                self._heading(block)
            case Paragraph():
                leads_on |= self._follows_heading or block.text.endswith(":")
                self._write(self._paragraph(keep=leads_on), block.text)
            case Remark():
                paragraph = self._paragraph()
                paragraph.paragraph_format.left_indent = Mm(4)
                self._write(paragraph, _("Note.") + " ", bold=True, size=SIZE)
                self._write(paragraph, block.text, size=SIZE)
            case Equation():
                self._equation(block)
            case Items():
                self._items(block)
            case Facts():
                self._grid(facts_part(block, self._width.pt))
            case Table():
                self._table(block)
            case Figure():
                self._figure(block)
            case BlankSpace():
                blank = Table("", text_headers(""), [[block.label]])
                table = self._grid(Part(blank, [self._width.pt], SIZE))
                table.rows[0].height = Mm(35)
                table.cell(0, 0).paragraphs[0].runs[0].italic = True
        self._follows_heading = isinstance(block, Heading)

    def _write(
        self, paragraph: WordParagraph, text: str, bold: bool = False, size: float = 0
    ) -> None:
        for part in bound_runs(text):
            if part.position in self._labels:
                shown = str(self._before[part.position] + int(part.text))
                target = self._marks.bookmark(part.position, part.text)
                add_field(paragraph, f"REF {target} \\h \\* MERGEFORMAT", shown)
            elif part.text:
                run = paragraph.add_run(part.text)
                run.bold = bold or None
                if size:
                    run.font.size = Pt(size)
                if part.position:
                    setattr(
                        run.font, "subscript" if part.position == "sub" else "superscript", True
                    )

    def _paragraph(self, style: str = "", keep: bool = False) -> WordParagraph:
        paragraph = self._document.add_paragraph()
        paragraph._p.style = self._styles.get(style.lower())
        paragraph.paragraph_format.keep_with_next = keep or None
        if self._follows_table and not style.startswith("Heading"):
            paragraph.paragraph_format.space_before = Pt(6)
        self._follows_table = False
        return paragraph

    def _centred(self) -> WordParagraph:
        paragraph = self._paragraph(keep=True)
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        paragraph.paragraph_format.first_line_indent = Pt(0)
        return paragraph

    def _is_numbered(self, style: str) -> bool:
        return is_numbered(self._document, self._styles[style.lower()])

    def _heading(self, block: Heading) -> None:
        style = f"Heading {block.level}" if block.level else "Title"
        paragraph = self._paragraph(style, keep=True)
        self._counts[block.level] += 1
        self._counts[block.level + 1] = 0
        if block.label:
            paragraph.paragraph_format.page_break_before = not self._counts["appendix"] or None
            self._counts["appendix"] += 1
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = 0
            paragraph.add_run(f"{block.label} – ")
        elif block.level and not self._is_numbered(style):
            section, part = self._counts[1], self._counts[2]
            paragraph.add_run(f"{section}. " if block.level == 1 else f"{section}.{part} ")
        self._write(paragraph, block.text)

    def _equation(self, block: Equation) -> None:
        """Alone in its paragraph, or Word would set it small."""
        paragraph = self._centred()
        display = OxmlElement("m:oMathPara")
        display.append(word_equation(block.latex))
        paragraph._p.append(display)

    def _items(self, block: Items) -> None:
        if block.title:
            title = self._paragraph(keep=True)
            title.paragraph_format.space_after = Pt(1)
            self._write(title, block.title)
        for item in block.items:
            paragraph = self._paragraph("List Bullet")
            if not self._is_numbered("List Bullet"):
                paragraph.add_run("– ")
            self._write(paragraph, item)

    def _figure(self, block: Figure) -> None:
        holder = self._centred()
        width = Emu(min(self._width - _PICTURE_GAPS, Mm(160)))
        picture = holder.add_run().add_picture(io.BytesIO(block.png), width)
        # python-docx would repeat the id of a logo in the header.
        picture._inline.docPr.set("id", next(self._marks.ids))
        self._caption("figure", block.caption, keep=False)

    def _caption(self, kind: str, text: str, keep: bool) -> None:
        paragraph, label = self._paragraph("Caption", keep), self._labels[kind]
        self._counts[kind] += 1
        paragraph.add_run(f"{label} ")
        shown = str(self._before[kind] + self._counts[kind])
        field = add_field(paragraph, f"SEQ {label} \\* ARABIC", shown)
        mark = {qn("w:id"): next(self._marks.ids)}
        name = {qn("w:name"): self._marks.bookmark(kind, self._counts[kind])}
        field.addprevious(OxmlElement("w:bookmarkStart", mark | name))
        field.addnext(OxmlElement("w:bookmarkEnd", mark))
        self._write(paragraph, " – ")
        self._write(paragraph, text)

    def _table(self, block: Table) -> None:
        self._caption("table", block.caption, keep=True)
        name = f"{self._labels['table']} {reference('table', self._counts['table'])}"
        for position, part in enumerate(parts_of(block, self._width.pt)):
            if position:
                self._write(self._paragraph("Caption", True), _("{table} (continued)", table=name))
            table = self._grid(part, has_titles=True)
            table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))

    def _grid(self, part: Part, has_titles: bool = False) -> WordTable:
        if self._follows_table:
            self._paragraph()  # Word would join two tables that touch
        headers, widths = part.table.headers, [Pt(width) for width in part.widths]
        rows = [*[[header.text() for header in headers]] * has_titles, *part.table.rows]
        bold_rows = {0, *(row + 1 for row in part.table.strong)} if has_titles else ()
        table = self._empty_table(len(rows), widths)
        for position, (row, texts) in enumerate(zip(table.rows, rows, strict=True)):
            row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
            keep = position < len(rows) - 1 and (len(rows) <= _SHORT_TABLE or position == 0)
            for cell, text, width, header in zip(row.cells, texts, widths, headers, strict=True):
                cell.width = width
                paragraph = cell.paragraphs[0]
                paragraph._p.style = self._styles[CELL_STYLE.lower()]
                paragraph.paragraph_format.keep_with_next = keep or None
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if header.numeric else None
                self._write(paragraph, text, position in bold_rows, part.size)
        self._follows_table = True
        return table

    def _empty_table(self, rows: int, widths: Sequence[Length]) -> WordTable:
        """With its own widths and padding, whatever the letterhead's style has."""
        table: WordTable = self._document.add_table(rows, len(widths))
        table._tbl.tblStyle_val = self._styles["table grid"]
        table.autofit, table.alignment = False, WD_TABLE_ALIGNMENT.CENTER
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width

        def twips(length: int) -> dict[str, str]:
            return {qn("w:w"): str(Emu(length).twips), qn("w:type"): "dxa"}

        properties, padding = table._tbl.tblPr, OxmlElement("w:tblCellMar")
        properties.find(qn("w:tblW")).attrib.update(twips(sum(widths)))
        padding.extend(OxmlElement(side, twips(Pt(PADDING))) for side in ("w:left", "w:right"))
        properties.find(qn("w:tblLayout")).addnext(padding)
        return table
