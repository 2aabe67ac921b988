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

import geoseis

pytestmark = pytest.mark.usefixtures("shared_chapters")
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
@pytest.mark.parametrize(("project", "least"), [("barletta.toml", 190), ("by-hand.toml", 30)])
def test_the_documents_print_the_numbers_of_the_json(run, cases, project, least, name, read):
    path = cases / "projects" / project
    output = run("report --format json", path).json
    assert run("report -o", name, path).status == 0
    sections = {work["name"]: work["rows"] for work in output["works"]}
    sections["Spettri di risposta"] = [s["parameters"] for s in output["spectra"]]
    compared, seen = 0, set()
    for heading, (titles, *rows) in read(name):
        if heading.startswith(("Sintesi", "A –", "B –", "Appendice", "Categoria", "Giudizio")):
            continue
        expected = sections.get(heading, output["site"]["rows"])
        expected = expected.pop(0) if heading == "Spettri di risposta" else expected
        expected = [row for row in expected if row["limit_state"] in {cells[0] for cells in rows}]
        for column, title in enumerate(titles):
            for row, figures in zip(rows, expected, strict=True) if title in COLUMNS else ():
                assert is_printed_as(figures[COLUMNS[title]], row[column]), (heading, title, row)
                compared += 1
                seen.add(heading)
    assert compared >= least
    assert seen >= {work["name"] for work in output["works"]}


def test_the_first_page_sums_up_each_work(run, cases):
    path = cases / "projects" / "barletta.toml"
    works = run("report --format json", path).json["works"]
    run("report -o a.docx", path)
    (_titles, *rows) = [rows for heading, rows in word_tables("a.docx") if heading == "Sintesi"][1]
    for (name, state, *figures, _others), work in zip(rows, works, strict=True):
        row = next(row for row in work["rows"] if row["limit_state"] == state)
        assert (name, state) == (work["name"], "SLC" if "axial_force" in row else "SLV")
        assert all(map(is_printed_as, map(row.get, ("amax", "kh", "kv")), figures))


def test_each_formula_stands_once_and_the_text_refers_to_each_exhibit(
    run, cases, made_up_catalogue
):
    run("data import", made_up_catalogue)
    for name in ("a.docx", "a.html"):
        run("report -o", name, cases / "projects" / "barletta.toml")
    page = lxml.html.fromstring(Path("a.html").read_bytes())
    formulas = [formula.text_content() for formula in page.iter("math")]
    assert len(set(formulas)) == len(formulas) == 13
    assert set(page.xpath("//p/a/@href")) == {f"#{name}" for name in page.xpath("//@id")}
    captions = [item.text_content() for item in page.iter("caption", "figcaption")]
    captions = [text.split(" – ")[1] for text in captions if not text.endswith("(segue)")]
    assert len(set(captions)) == len(captions)
    assert "Il più forte è quello del 1700" in page.text_content()
    assert "cslp" not in page.text_content()
    body = docx.Document("a.docx").element
    assert len(body.xpath("//m:oMath")) == 13
    targets = {text.split()[1] for text in body.xpath("//@w:instr") if text.startswith("REF")}
    assert targets == set(body.xpath("//w:bookmarkStart/@w:name"))


def test_the_arithmetic_is_for_the_governing_state_unless_all_is_asked(run, write):
    site = '[site]\nisland = "Elba"\nsoil = "C"\n[[works]]\nwork = "wall"\n'
    for line, is_there in (("", False), ('arithmetic = "all"\n', True)):
        run("report -o a.html", write("a.toml", f"format_version = 1\n{line}{site}"))
        text = lxml.html.fromstring(Path("a.html").read_bytes()).text_content()
        assert ("0,38·0,075" in text, "0,47·0,035" in text) == (True, is_there)


def test_a_building_and_works_with_their_own_ground(run, write, cases):
    path = write(
        "a.toml",
        f"""format_version = 1
        history = {{ radius = 30 }}
        site = {{ island = "Elba", soil = "C", return_period = 600 }}
        [[works]]
        work = "edificio"
        structure = "masonry-plain"
        storey = [[3, 900], "6:700"]
        [[works]]
        work = "thrust"
        kh = 0.1
        phi = 30
        [[works]]
        work = "wall"
        code = 2008
        profile = '{cases / "projects" / "profile.csv"}'
        """,
    )
    outcome = run("report -o a.docx", path)
    assert (outcome.status, "history-left-out" in outcome.err) == (0, True)
    cells = [cell for _heading, rows in word_tables("a.docx") for row in rows for cell in row]
    assert "2,98" in cells  # q = 1.75·1.7


def test_works_share_the_grid(sample_grid):
    first, second = (geoseis.wall(comune="Barletta", soil=s, grid=sample_grid) for s in "AB")
    assert first.ledger.location.values is second.ledger.location.values


def headings(path):
    return [p.text for p in docx.Document(path).paragraphs if p.style.name == "Heading 1"]


def test_the_word_file_uses_real_styles(run, cases):
    run("report -o a.docx", cases / "projects" / "barletta.toml")
    document = docx.Document("a.docx")
    assert len(headings("a.docx")) == 9
    assert {table.style.name for table in document.tables} == {"Table Grid"}
    assert "max" in [r.text for p in document.paragraphs for r in p.runs if r.font.subscript]
    text = " ".join(paragraph.text for paragraph in document.paragraphs)
    assert re.findall(r"\w_\w|--[a-z]", text.replace("__", "")) == []
    paragraphs = document.paragraphs
    pictures = [at for at, p in enumerate(paragraphs) if p._p.xpath(".//w:drawing")]
    assert [paragraphs[at + 1].style.name for at in pictures] == ["Caption"] * 6
    assert all(paragraphs[at].paragraph_format.keep_with_next for at in pictures)
    page = document.sections[0]
    widest = max(sum(column.width for column in table.columns) for table in document.tables)
    assert widest <= page.page_width - page.left_margin - page.right_margin + Mm(0.5)


def test_sections_that_do_not_apply_are_left_out(run, write):
    path = write("a.toml", 'format_version = 1\n[site]\nag = 0.2\nf0 = 2.5\nsoil = "A"\n')
    run("report -o a.docx --lang en", path)
    found = " ".join(headings("a.docx"))
    assert "Appendix B – Software and validation" in found
    assert re.findall("history|spectra|Works", found) == []
    assumed = dict(next(word_tables("a.docx"))[1])["Assumed, where the project is silent"]
    assert "use class II" in assumed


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
    sources = lxml.html.fromstring((tmp_path / "a.html").read_bytes()).xpath(
        "//@src | //@href[not(starts-with(., '#'))]"
    )
    assert [source[:14] for source in sources] == ["data:image/png"] * 2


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


def test_a_second_site_among_the_works(run, write):
    site = "format_version = 1\n[site]\nisland = 'Elba'\nsoil = 'A'\n"
    path = write("a.toml", site + "[[works]]\nname = 'Valle'\nwork = 'site'\nsoil = 'D'")
    assert run("report -o a.html", path).status == 0
    assert "Valle: risultati" in Path("a.html").read_text(encoding="utf-8")
