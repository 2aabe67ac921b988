"""Letterheads as Google Docs, an Italian Word and LibreOffice save them."""

import re
import zipfile

import docx
import pytest

HEADING = b'<w:name w:val="heading 1"/>'


@pytest.fixture
def chapter(run, cases):
    """The report on python-docx's own template, after some edits to its markup."""

    def make(*edits, without=()):
        template = docx.Document()
        for name in without:
            template.styles[name].delete()
        template.save("saved.docx")
        with zipfile.ZipFile("saved.docx") as source, zipfile.ZipFile("t.docx", "w") as target:
            parts = {name: source.read(name) for name in source.namelist()}
            for part, pattern, new in edits:
                parts[f"word/{part}.xml"], count = re.subn(
                    pattern, new, parts[f"word/{part}.xml"], flags=re.S
                )
                assert count
            for name, content in parts.items():
                target.writestr(name, content)
        outcome = run("report -o a.docx --template t.docx", cases / "projects" / "by-hand.toml")
        assert outcome.status == 0
        return docx.Document("a.docx")

    return make


def first_heading(document):
    return next(paragraph for paragraph in document.paragraphs if "Sintesi" in paragraph.text)


def test_margins_with_decimals(chapter):
    document = chapter(("document", rb'w:left="1800"', b'w:left="1133.858"'))
    assert document.sections[0].left_margin.twips == 1134


def test_no_page_set_up(chapter):
    document = chapter(("document", rb"<w:sectPr.*</w:sectPr>", b""))
    assert round(document.sections[0].page_width.mm) == 210


def test_italian_ids_leave_no_style_dangling(chapter):
    document = chapter(
        ("styles", rb'(styleId|basedOn w:val|next w:val)="Normal"', rb'\1="Normale"'),
        ("styles", rb'="TableNormal"', b'="Tabellanormale"'),
        ("styles", rb'="Heading1"', b'="Titolo1"'),
        without=("Caption", "Table Grid"),
    )
    styles = document.styles.element
    used = {
        *styles.xpath("//w:basedOn/@w:val"),
        *document.element.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val"),
    }
    assert used <= set(styles.xpath("//@w:styleId"))
    assert first_heading(document)._p.style == "Titolo1"


def test_capitals_in_a_styles_name(chapter):
    document = chapter(("styles", HEADING, b'<w:name w:val="Heading 1"/>'))
    names = [name.lower() for name in document.styles.element.xpath("w:style/w:name/@w:val")]
    assert (names.count("heading 1"), first_heading(document)._p.style) == (1, "Heading1")


@pytest.mark.parametrize(
    ("list_number", "text"), [(0, "1. Sintesi"), (99, "1. Sintesi"), (5, "Sintesi")]
)
def test_headings_are_numbered_once(chapter, list_number, text):
    numbered = rb'\1<w:numPr><w:numId w:val="%d"/></w:numPr>' % list_number
    document = chapter(("styles", rb"(%s.*?<w:pPr>)" % HEADING, numbered))
    assert first_heading(document).text == text
