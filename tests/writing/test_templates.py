"""Letterheads as Google Docs, an Italian Word and LibreOffice save them."""

import io
import re
import zipfile

import docx
import pytest
from docx.oxml.ns import qn

pytestmark = pytest.mark.usefixtures("shared_chapters")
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


def fields(paragraphs, kind):
    for paragraph in paragraphs:
        for field in paragraph._p.xpath(f"w:fldSimple[starts-with(@w:instr, '{kind} ')]"):
            yield field, field.get(qn("w:instr")).split()[1], field.findtext(f".//{qn('w:t')}")


def test_a_template_that_holds_our_chapters(run, cases):
    project = cases / "projects" / "by-hand.toml"
    run("report -o 1.docx", project)
    first = docx.Document("1.docx")
    logo = next(part.blob for part in first.part.package.image_parts)
    header = first.sections[0].header.paragraphs[0]
    header.add_run().add_picture(io.BytesIO(logo), 100_000)._inline.docPr.set("id", "90")
    first.element.xpath("//wp:docPr")[-1].set("id", "89")
    first.save("1.docx")
    run("report -o 2.docx --template 1.docx", project)
    run("report -o 3.docx --template 2.docx", project)
    document = docx.Document("3.docx")
    body = document.element
    for path in ("//w:bookmarkStart/@w:name", "//w:bookmarkStart/@w:id"):
        assert len(set(body.xpath(path))) == len(body.xpath(path))
    assert len({"90", *body.xpath("//wp:docPr/@id")}) == 1 + 3 * 2
    captions = list(fields(document.paragraphs, "SEQ"))
    for label in ("Tabella", "Figura"):
        numbers = [int(shown) for _field, name, shown in captions if name == label]
        assert numbers == list(range(1, len(numbers) + 1))
    newest = document.paragraphs[len(docx.Document("2.docx").paragraphs) :]
    own = {field.getprevious().get(qn("w:name")): n for field, _name, n in fields(newest, "SEQ")}
    assert {(name, shown) for _field, name, shown in fields(newest, "REF")} == set(own.items())


def field_in_runs(*pieces, shown="1"):
    marks = [f'<w:fldChar w:fldCharType="{end}"/>' for end in ("begin", "separate", "end")]
    pieces = [f'<w:instrText xml:space="preserve">{piece}</w:instrText>' for piece in pieces]
    parts = [marks[0], *pieces, marks[1], f"<w:t>{shown}</w:t>", marks[2]]
    return "".join(f"<w:r>{part}</w:r>" for part in parts)


CAPTION = field_in_runs(" SEQ Tab", "ella \\* ARABIC ")


@pytest.mark.parametrize(
    ("markup", "first"),
    [
        (CAPTION + field_in_runs("SEQ tabella") + field_in_runs("SEQ Tabellina"), "3"),
        (CAPTION + field_in_runs("SEQ Tabella \\c"), "2"),
        (field_in_runs("SEQ Tabella \\r 7") + CAPTION, "9"),
        (CAPTION * 4 + field_in_runs("SEQ Tabella \\* ARABIC \\s 1", shown="1"), "2"),
        (
            f'<mc:AlternateContent><mc:Choice Requires="wps">{CAPTION}</mc:Choice>'
            f"<mc:Fallback>{CAPTION}</mc:Fallback></mc:AlternateContent>",
            "2",
        ),
    ],
    ids=["cut", "repeated", "restarted", "by chapter", "text box"],
)
def test_captions_go_on_from_those_that_word_wrote(chapter, markup, first):
    document = chapter(("document", b"<w:body>", lambda _: f"<w:body><w:p>{markup}</w:p>".encode()))
    shown = [n for _field, name, n in fields(document.paragraphs, "SEQ") if name == "Tabella"]
    assert shown[0] == first
