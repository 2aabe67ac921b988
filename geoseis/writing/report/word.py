"""Blocks as a Word document, in real styles so that it merges into the user's own."""

import io
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from docx.document import Document
from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.shared import Emu, Mm, Pt
from docx.table import Table as WordTable
from docx.text.paragraph import Paragraph as WordParagraph

from ...i18n import _
from ..document import (
    BlankSpace,
    Block,
    Facts,
    Figure,
    Heading,
    Items,
    Paragraph,
    Table,
    printable,
    runs,
)
from .word_styles import add_field, letterhead, plain_document

_SHORT_TABLE = 20  # rows that are kept on one page
_FACT_LABEL_SHARE = 0.38
_PICTURE_GAPS = Mm(7)  # LibreOffice leaves a gap on each side of a picture


def word(blocks: Sequence[Block], template: Path | None, author: str) -> bytes:
    document = letterhead(template) if template else plain_document()
    properties = document.core_properties
    properties.author = printable(author)[:255] or properties.author
    properties.created = properties.modified = datetime.now(UTC)
    writer = _Writer(document)
    for block in blocks:
        writer.add(block)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _write(paragraph: WordParagraph, text: str, bold: bool = False, small: bool = False) -> None:
    for part in runs(text):
        run = paragraph.add_run(part.text)
        run.bold = bold or None
        if small:
            run.font.size = Pt(9)
        if part.position == "sub":
            run.font.subscript = True
        elif part.position == "sup":
            run.font.superscript = True


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._counts: Counter[str | int] = Counter()
        self._follows_table = self._follows_heading = False
        page = document.sections[-1]
        margins = (page.left_margin or 0) + (page.right_margin or 0)
        self._width = (page.page_width or Mm(160)) - margins

    def add(self, block: Block) -> None:
        match block:
            case Heading():
                self._heading(block)
            case Paragraph():
                _write(self._paragraph(keep=self._follows_heading), block.text)
            case Items():
                self._items(block)
            case Facts():
                self._grid(block.pairs, [False, False], [_FACT_LABEL_SHARE, 1 - _FACT_LABEL_SHARE])
            case Table():
                self._table(block)
            case Figure():
                holder = self._paragraph(keep=True)
                holder.add_run().add_picture(
                    io.BytesIO(block.png), Emu(min(self._width - _PICTURE_GAPS, Mm(160)))
                )
                self._caption(_("Figure"), block.caption, keep=False)
            case BlankSpace():
                table = self._grid([[block.label]], [False], [1])
                table.rows[0].height = Mm(45)
                table.cell(0, 0).paragraphs[0].runs[0].italic = True
        self._follows_heading = isinstance(block, Heading)

    def _paragraph(self, style: str | None = None, keep: bool = False) -> WordParagraph:
        paragraph = self._document.add_paragraph(style=style)
        paragraph.paragraph_format.keep_with_next = keep or None
        if self._follows_table and not (style or "").startswith("Heading"):
            paragraph.paragraph_format.space_before = Pt(9)
        self._follows_table = False
        return paragraph

    def _is_numbered(self, style: str) -> bool:
        return bool(self._document.styles[style].element.xpath("w:pPr/w:numPr"))

    def _heading(self, block: Heading) -> None:
        style = f"Heading {block.level}" if block.level else "Title"
        paragraph = self._paragraph(style, keep=True)
        self._counts[block.level] += 1
        self._counts[block.level + 1] = 0
        if block.level and not self._is_numbered(style):
            section, part = self._counts[1], self._counts[2]
            paragraph.add_run(f"{section}. " if block.level == 1 else f"{section}.{part} ")
        _write(paragraph, block.text)

    def _items(self, block: Items) -> None:
        if block.title:
            title = self._paragraph(keep=True)
            title.paragraph_format.space_after = Pt(1)
            _write(title, block.title, bold=True)
        for item in block.items:
            paragraph = self._paragraph("List Bullet")
            if not self._is_numbered("List Bullet"):
                paragraph.add_run("– ")
            _write(paragraph, item)

    def _caption(self, label: str, text: str, keep: bool) -> None:
        paragraph = self._paragraph("Caption", keep)
        self._counts[label] += 1
        paragraph.add_run(f"{label} ")
        add_field(paragraph, f"SEQ {label} \\* ARABIC", str(self._counts[label]))
        _write(paragraph, f" – {text}")

    def _table(self, block: Table) -> None:
        self._caption(_("Table"), block.caption, keep=True)
        titles = [header.text() for header in block.headers]
        needs = [
            2 + max(len(text) for text in (*title.split(), *(row[at] for row in block.rows)))
            for at, title in enumerate(titles)
        ]
        numeric = [header.numeric for header in block.headers]
        shares = [need / sum(needs) for need in needs]
        table = self._grid([titles, *block.rows], numeric, shares, has_header=True)
        table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))

    def _grid(
        self,
        rows: Sequence[Sequence[str]],
        numeric: Sequence[bool],
        shares: Sequence[float],
        has_header: bool = False,
    ) -> WordTable:
        if self._follows_table:
            self._paragraph()  # Word would join two tables that touch
        table: WordTable = self._document.add_table(len(rows), len(shares), "Table Grid")
        table.autofit, table.alignment = False, WD_TABLE_ALIGNMENT.CENTER
        widths = [Emu(int(self._width * share)) for share in shares]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        for position, (row, texts) in enumerate(zip(table.rows, rows, strict=True)):
            row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
            keep = position < len(rows) - 1 and (len(rows) <= _SHORT_TABLE or position == 0)
            for cell, text, width, is_number in zip(row.cells, texts, widths, numeric, strict=True):
                cell.width = width
                paragraph = cell.paragraphs[0]
                layout = paragraph.paragraph_format
                layout.space_before = layout.space_after = Pt(1.5)
                layout.keep_with_next = keep or None
                layout.alignment = (
                    WD_ALIGN_PARAGRAPH.RIGHT if is_number else WD_ALIGN_PARAGRAPH.LEFT
                )
                _write(paragraph, text, bold=has_header and position == 0, small=True)
        self._follows_table = True
        return table
