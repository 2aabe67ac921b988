"""No figure breaks across lines. DejaVu Sans, as wide as Verdana, stands for every usual font."""

import re
from collections import Counter
from functools import cache
from pathlib import Path

import docx
import lxml.html
import matplotlib
import pytest
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from fontTools.ttLib import TTFont
from marks import marked_long

import geoseis
from geoseis.project.file import read_project
from geoseis.project.study import study
from geoseis.report.chapter import chapter
from geoseis.writing.chapter.html import html
from geoseis.writing.chapter.spacing import bound_runs
from geoseis.writing.chapter.word import word
from geoseis.writing.document import Facts, Header, Table, UserText, verbatim


@cache
def advances(is_bold):
    name = f"fonts/ttf/DejaVuSans{'-Bold' * is_bold}.ttf"
    with TTFont(Path(matplotlib.get_data_path()) / name) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def too_wide(pieces, room):
    """The words, among (text, size, is bold), that do not fit a line."""
    words = [["", 0.0]]
    for text, size, is_bold in pieces:
        for letter in text:
            if letter == " ":
                words.append(["", 0.0])
            else:
                words[-1][0] += letter
                words[-1][1] += size * advances(is_bold)[letter]
    return [text for text, width in words if width > room and not re.match("[0-9a-f]{64}", text)]


@pytest.fixture(scope="module")
def tables(cases):
    """Of every kind of work, and one with loads so great that it must be split."""
    with geoseis.language("it"):
        names = ("barletta.toml", "versante.toml")
        chapters = [chapter(study(read_project(cases / "projects" / name)), []) for name in names]
    found = [block for blocks in chapters for block in blocks if isinstance(block, Table | Facts)]
    # The last slices are as wide as any.
    found = [b._replace(rows=b.rows[-16:]) if isinstance(b, Table) else b for b in found]
    headers = [Header(f"F{at}", "kN/m") for at in range(15)]
    rows = [[f"-{row}{at:02}345,67" for at in range(15)] for row in (1, 2)]
    return [chapters[0][0], *found, Table("wide", headers, rows, strong=[0], also_repeated=[3])]


def letterhead(page, margin, indent=0, gutter=0):
    document = docx.Document()
    normal, section = document.styles["Normal"], document.sections[0]
    normal.font.name, normal.font.size = "Verdana", Pt(12)
    normal.paragraph_format.first_line_indent = Mm(indent)
    section.page_width, section.gutter = Mm(page), Mm(gutter)
    section.left_margin = section.right_margin = Mm(margin)
    document.save("head.docx")
    return Path("head.docx")


@pytest.mark.parametrize(
    "page",
    [(210, 20), *marked_long((215.9, 31.75), (210, 35, 10, 10))],
    ids=["A4", "Letter", "narrow"],
)
def test_in_word(tables, write, page):
    with geoseis.language("it"):
        document = docx.Document(str(write("a.docx", word(tables, letterhead(*page), ""))))
    section, broken, figures = document.sections[0], [], Counter()
    room = section.page_width - section.left_margin - section.right_margin - section.gutter
    style = document.tables[0].cell(0, 0).paragraphs[0].style
    indent = style.paragraph_format.first_line_indent.pt
    for table in document.tables:
        widths = [column.width for column in table.columns]
        assert sum(widths) <= room + Pt(0.5)
        padding = sum(map(int, table._tbl.xpath("w:tblPr/w:tblCellMar/*/@w:w"))) / 20 or 10.8
        for row in table.rows:
            for cell, width in zip(row.cells, widths, strict=True):
                pieces = [
                    (run.text, run.font.size.pt * (2 / 3 if raised(run) else 1), bool(run.bold))
                    for run in cell.paragraphs[0].runs
                ]
                broken += too_wide(pieces, width.pt - padding - indent)
                figures.update(re.findall(r"\d+,\d+", " ".join(piece[0] for piece in pieces)))
    assert broken == []
    cells = [cell for block in tables[1:] for row in rows_of(block) for cell in row]
    assert Counter(re.findall(r"\d+,\d+", " ".join(cells))) - figures == {}
    # Each part of the wide table has the columns that name its rows.
    last = [[cell.text for cell in table.rows[0].cells] for table in document.tables[-2:]]
    assert all({"F0 [kN/m]", "F3 [kN/m]"} < set(titles) for titles in last)
    assert document.paragraphs[-2].text.endswith("(segue)")


def raised(run):
    return run._r.find(f".//{qn('w:vertAlign')}") is not None


def rows_of(block):
    return block.rows if isinstance(block, Table) else block.pairs


def test_in_the_printed_page(tables):
    with geoseis.language("it"):
        page = lxml.html.fromstring(html(tables))
    room, broken = Mm(166).pt - 1, []
    for table in page.iter("table"):
        size = float(re.search(r"[\d.]+", table.get("style"))[0])
        shares = [float(re.search(r"[\d.]+", text)[0]) for text in table.xpath(".//col/@style")]
        for row in table.iter("tr"):
            is_bold = row.get("class") == "strong" or row.getparent().tag == "thead"
            for cell, share in zip(row, shares, strict=True):
                pieces = [
                    (
                        text,
                        size * (0.7 if text.is_text and text.getparent() != cell else 1),
                        is_bold,
                    )
                    for text in cell.xpath(".//text()")
                ]
                broken += too_wide(pieces, room * share / 100 - 6.5)
    assert broken == []


def test_a_long_name_gives_way_to_the_figures(write):
    table = Table("a", [Header("a", numeric=False), Header("D")], [[UserText("x" * 300), "0,1107"]])
    (written,) = docx.Document(str(write("a.docx", word([table], None, "")))).tables
    name, figure = (column.width for column in written.columns)
    assert name + figure <= Mm(166.1)
    assert too_wide([("0,1107", 8.5, False)], figure.pt - 6) == []


@pytest.mark.parametrize(
    ("text", "bound"),
    [
        ("vale 0,209 g, per 50 anni e 30 metri", "vale 0,209~g, per 50~anni e 30 metri"),
        ("con k_v = -0,04 e FS ≥ 1,2", "con kv~=~−0,04 e FS~≥~1,2"),
        ("(1 + (-0,025))·cos 18° − 8,87", "(1 +~(−0,025))·cos~18° −~8,87"),
        ("41,3° N; il punto (-3,5; 12)", "41,3°~N; il punto (−3,5;~12)"),
        ("-0,0397", "-0,0397"),
        ("1560-05-11, 6-7", "1560-05-11, 6-7"),
        (f"{verbatim('H = -4 m')}: 4 m", "H = -4 m: 4~m"),
    ],
)
def test_a_figure_keeps_its_sign_symbol_and_unit(text, bound):
    assert "".join(run.text for run in bound_runs(text)).replace("\xa0", "~") == bound
