"""The documents, read back."""

import re
import zipfile
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import docx
import lxml.html
import pytest
from docx.shared import Mm
from docx.table import Table

COLUMNS = {
    "TR [anni]": "tr",
    "ag [g]": "ag",
    "F0": "f0",
    "Tc* [s]": "tc_star",
    "SS": "ss",
    "CC": "cc",
    "ST": "st",
    "amax [g]": "amax",
    "amax [m/s²]": "amax_ms2",
    "dg [m]": "dg",
    "vg [m/s]": "vg",
    "β": "beta",
    "α": "alpha",
    "α·β": "alpha_beta",
    "kh": "kh",
    "kv": "kv",
    "c": "coefficient",
    "kh ribaltamento": "kh_overturning",
    "kv ribaltamento": "kv_overturning",
    "kh passivo": "kh_passive",
    "Le [m]": "anchor_length",
    "Nsd [kN]": "nsd",
    "±N [kN]": "axial_force",
    "θ [°]": "theta",
    "Ka": "ka",
    "Kae": "kae",
    "Kpe": "kpe",
    "Pa [kN/m]": "thrust_static",
    "Pae [kN/m]": "thrust",
    "ΔP [kN/m]": "increment",
    "FS statico": "fs_static",
    "FS": "fs",
    "kc": "kc",
    "kc/amax": "kc_over_amax",
    "S": "s",
    "η": "eta",
    "q": "q",
    "Fv": "fv",
    "TB [s]": "tb",
    "TC [s]": "tc",
    "TD [s]": "td",
    "Distanza [m]": "distance",
    "Peso": "weight",
    "Nodo": "id",
}


def word_tables(path):
    """Each table's rows, with the heading above it."""
    heading = ""
    for item in docx.Document(path).iter_inner_content():
        if isinstance(item, Table):
            yield heading, [[cell.text for cell in row.cells] for row in item.rows]
        elif item.style.name.startswith("Heading"):
            heading = item.text.split(" ", 1)[1]


def html_tables(path):
    heading = ""
    for item in lxml.html.fromstring(Path(path).read_bytes()).iter("h2", "h3", "table"):
        if item.tag == "table":
            yield heading, [[cell.text_content() for cell in row] for row in item.iter("tr")]
        else:
            heading = item.text_content()


def is_printed_as(value, text):
    if value is None or text == "–":
        return value is None and text == "–"
    printed = Decimal(text.replace(",", "."))
    return "." not in text and Decimal(f"{value:.11g}").quantize(printed, ROUND_HALF_UP) == printed


@pytest.mark.parametrize(("name", "read"), [("a.docx", word_tables), ("a.html", html_tables)])
@pytest.mark.parametrize(("project", "least"), [("barletta.toml", 280), ("by-hand.toml", 35)])
def test_the_documents_print_the_numbers_of_the_json(run, cases, project, least, name, read):
    path = cases / "projects" / project
    output = run("report --format json", path).json
    assert run("report -o", name, path).status == 0
    sections = {work["name"]: work["rows"] for work in output["works"]}
    names = ("Spettro elastico orizzontale", "Spettro di progetto verticale")
    sections |= {n: s["parameters"] for n, s in zip(names, output["spectra"], strict=False)}
    sections["Ubicazione del sito"] = output["site"].get("nodes")
    compared, seen = 0, set()
    for heading, (titles, *rows) in read(name):
        expected = sections.get(heading, output["site"]["rows"])
        for column, title in enumerate(titles if rows else ()):
            for row, figures in zip(rows, expected, strict=False) if title in COLUMNS else ():
                assert is_printed_as(figures[COLUMNS[title]], row[column]), (heading, title, row)
                compared += 1
                seen.add(heading)
    assert compared >= least
    assert seen >= {work["name"] for work in output["works"]}


def headings(path):
    return [p.text for p in docx.Document(path).paragraphs if p.style.name == "Heading 1"]


def test_the_word_file_uses_real_styles(run, cases):
    run("report -o a.docx", cases / "projects" / "barletta.toml")
    document = docx.Document("a.docx")
    assert len(headings("a.docx")) == 10
    assert {table.style.name for table in document.tables} == {"Table Grid"}
    assert "max" in [r.text for p in document.paragraphs for r in p.runs if r.font.subscript]
    text = " ".join(paragraph.text for paragraph in document.paragraphs)
    assert re.findall(r"\w_\w|--[a-z]", text.replace("__", "")) == []
    paragraphs = document.paragraphs
    pictures = [at for at, p in enumerate(paragraphs) if p._p.xpath(".//w:drawing")]
    assert [paragraphs[at + 1].style.name for at in pictures] == ["Caption"] * 4
    assert all(paragraphs[at].paragraph_format.keep_with_next for at in pictures)
    page = document.sections[0]
    widest = max(sum(column.width for column in table.columns) for table in document.tables)
    assert widest <= page.page_width - page.left_margin - page.right_margin + Mm(0.5)


def test_sections_that_do_not_apply_are_left_out(run, write):
    path = write("a.toml", 'format_version = 1\n[site]\nag = 0.2\nf0 = 2.5\nsoil = "A"\n')
    run("report -o a.docx --lang en", path)
    found = " ".join(headings("a.docx"))
    assert "7. Software and validation" in found
    assert re.findall("Location|spectra|Works", found) == []
    text = [paragraph.text for paragraph in docx.Document("a.docx").paragraphs]
    assert {"Use class: II.", "Limit state: SLV."} <= set(text)


def test_users_text_stays_text(run, write, tmp_path):
    text = "<script>{{ 7*7 }}</script> k_h & F0"
    path = write(
        "a.toml",
        f'format_version = 1\ntitle = "{text}"\nclient = "{text}\\u0007"\n'
        f'[site]\nisland = "Elba"\nsoil = "A"\n[[works]]\nwork = "wall"\nname = "{text}"\n',
    )
    for name in ("a.docx", "a.html"):
        assert run("report -o", name, path).status == 0
    page = lxml.html.fromstring((tmp_path / "a.html").read_bytes())
    assert (page.xpath("//script | //link"), page.findtext(".//h1")) == ([], text)
    assert text in [heading.text for heading in page.iter("h3")]
    assert [run.text for run in docx.Document("a.docx").paragraphs[0].runs] == [text]


def test_the_page_is_self_contained(run, cases, tmp_path):
    run("report -o a.html", cases / "projects" / "by-hand.toml")
    sources = lxml.html.fromstring((tmp_path / "a.html").read_bytes()).xpath("//@src | //@href")
    assert [source[:14] for source in sources] == ["data:image/png"]


@pytest.mark.parametrize("name", ["head.docx", "head.dotx"])
def test_a_letterhead_that_lacks_our_styles(run, refused, cases, write, name):
    letterhead = docx.Document()
    letterhead.sections[0].header.paragraphs[0].text = "Studio geologico"
    for style in ("Heading 1", "Caption", "Table Grid", "List Bullet"):
        letterhead.styles[style].delete()
    letterhead.save("saved.docx")
    with zipfile.ZipFile("saved.docx") as source, zipfile.ZipFile(name, "w") as target:
        for part in source.namelist():
            kind = b"template.main" if name.endswith("dotx") else b"document.main"
            target.writestr(part, source.read(part).replace(b"document.main", kind))
    project = cases / "projects" / "by-hand.toml"
    assert run("report -o a.docx --template", name, project).status == 0
    assert docx.Document("a.docx").sections[0].header.paragraphs[0].text == "Studio geologico"
    assert len(headings("a.docx")) == 9
    assert "never overwritten" in refused("report -o saved.docx --template saved.docx", project)
    assert "not a Word" in refused("report -o b.docx --template", write("x.docx", "x"), project)
