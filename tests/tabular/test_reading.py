"""The shared table reader, through `batch`: files as people save them give the clean result."""

import codecs
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from geoseis.tabular import cells, delimited, workbook

ROWS = [
    ["id", "località", "ag", "f0", "soil", "topo", "nsd"],
    ["007", "Forlì", 0.141, 2.571, "C", "T2", 1250.5],
    ["008", "Cefalù", 0.2, 2.4, "B", "T1", 1.125],
]
BATCH = "batch --work tie-beam --format csv"


def text(delimiter=",", mark=".", end="\n"):
    spelt = [[c if isinstance(c, str) else str(c).replace(".", mark) for c in row] for row in ROWS]
    return "".join(delimiter.join(row) + end for row in spelt)


@pytest.fixture
def clean(run, write):
    outcome = run(BATCH, write("clean.csv", text()))
    assert [row["nsd"] for row in outcome.rows] == ["1250.5", "1.125"]
    return outcome.out


SAVED = {
    "semicolons and decimal commas": text(";", ",").encode(),
    "tabs": text("\t").encode(),
    "bom": text().encode("utf-8-sig"),
    "utf-16": text("\t", ",", "\r\n").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + text().encode("utf-16-be"),
    "utf-16 with no mark": text().encode("utf-16-le"),
    "cp1252": text(";", ",", "\r\n").encode("cp1252"),
    "old mac line ends": text(end="\r").encode(),
    "sep line": ("sep=;\n" + text(";", ",")).encode(),
    "title": ("Elenco dei siti, 2026;;\nComune;Roma\n\n" + text(";", ",")).encode(),
    "empty rows": text(";", end="\n;;;;;;\n\n").encode(),
    "trailing delimiters": text(end=",,\n").encode(),
    "spaces after commas": text(", ").encode(),
    "thousands marks": text(";", ",").replace("1250,5", "1.250,5").encode(),
    "header repeated": text().replace("008", text().split("\n")[0] + "\n008").encode(),
    "units below the header": text().replace("nsd\n", "nsd\n,,[g],,,,[kN]\n").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_text_files(run, write, clean, form):
    assert run(BATCH, write("saved.csv", SAVED[form])).out == clean


def write_ods(path, table=ROWS):
    def cell(value):
        if str(value).startswith("<"):
            return value
        if isinstance(value, str):
            content = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{content}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in table)
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    spaces += ' xmlns:calc="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="s">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def test_workbooks(run, refused, clean):
    book = openpyxl.Workbook()
    book.active.append(["Copertina"])
    for name in ("Siti", "Altri"):
        sheet = book.create_sheet(name)
        for row in (["Titolo"], [], *ROWS):
            sheet.append([None, *row])
    book["Altri"]["F4"] = "D"
    book.save("a.xlsx")
    old = xlwt.Workbook()
    sheet = old.add_sheet("s")
    for down, row in enumerate(ROWS):
        for across, value in enumerate(row):
            sheet.write(down, across, value)
    old.save("a.xls")
    write_ods("a.ods")
    assert [run(BATCH, name).out for name in ("a.xlsx", "a.xls", "a.ods")] == [clean] * 3
    assert "Altri" in run(BATCH, "a.xlsx").err
    assert run(BATCH, "a.xlsx", "--sheet", "altri").rows[0]["soil"] == "D"
    assert "Siti, Altri" in refused(BATCH, "a.xlsx", "--sheet", "Dati")


def test_merged_and_error_cells_never_take_the_default(run):
    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet = book.add_worksheet()
        for down, row in enumerate([ROWS[0], *[ROWS[1]] * 3]):
            sheet.write_row(down, 0, row)
        sheet.merge_range("F2:F3", "T4")
        sheet.write_formula("F4", "=NA()", None, "#N/A")
    old = xlwt.Workbook()
    sheet = old.add_sheet("s", cell_overwrite_ok=True)
    for down, row in enumerate([ROWS[0], *[ROWS[1]] * 3]):
        for across, value in enumerate(row):
            sheet.write(down, across, value)
    sheet.write_merge(1, 2, 5, 5, "T4")
    sheet.row(3).set_cell_error(5, "#N/A!")
    old.save("a.xls")
    text_cell = (
        '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
    )
    topo = [
        text_cell.format('table:number-rows-spanned="2"', "T4"),
        "<table:covered-table-cell/>",
        text_cell.format('office:string-value="" calc:value-type="error"', "#N/A"),
    ]
    write_ods("a.ods", [ROWS[0], *([*ROWS[1][:5], cell, 100] for cell in topo)])
    for name in ("a.xlsx", "a.xls", "a.ods"):
        rows = run(BATCH, name).rows
        assert [row["st"] for row in rows] == ["1.4", "1.4", ""]
        assert "#N/A" in rows[2]["error"]


def test_a_formula_never_calculated_is_not_an_empty_cell(run):
    book = openpyxl.Workbook()
    for row in (ROWS[0], [*ROWS[1][:5], '="T"&2', 1]):
        book.active.append(row)
    book.save("a.xlsx")
    assert "#FORMULA" in run(BATCH, "a.xlsx").rows[0]["error"]


@pytest.mark.parametrize(
    ("ag", "other", "read"),
    [
        ("0,2", "980,5", "1250"),
        ("0,2", "1.250.000", "1250"),
        ("0,2", "980.5", "1.25"),
        ("0.2", "980", "1.25"),
        ("0,2", "980", None),
    ],
)
def test_1_250_is_settled_by_its_column_or_refused(run, write, ag, other, read):
    path = write("a.csv", f"ag;f0;soil;Nsd\n{ag};2.571;A;1.250\n{ag};2.571;A;{other}\n")
    first, second = run(BATCH, path).rows
    assert (first["nsd"] or None, second["f0"]) == (read, "2.571")
    assert read or "Nsd 1.250 could be 1250" in first["error"]


def test_decimal_commas_between_commas_are_not_shifted(run, write):
    row = run(BATCH, write("a.csv", "soil,ag,f0,nsd\nA,0.2,2.5,100,5\n")).rows[0]
    assert (row["axial_force"], "5 cells" in row["error"]) == ("", True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no header"),
        (b"a,b\n1,2\n", "no header"),
        (b"ag,f0\n", "no rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0" * 9, "not text"),
        (b"PK\x03\x04 cut short", "not a readable workbook"),
        ("id,ag\nForlì,1\n".encode() + b"\xe8,2\n", "not text"),
        (b"soil,sottosuolo\nA,B\n", "both mean soil"),
        (b"%PDF-1.7\n1 0 obj\n", "binary format (PDF)"),
        (bytes(range(32)) * 9, "binary format (unknown)"),
        ("ag (m/s²),f0\n0.5,2.5\n".encode(), "m/s²"),
        (b"ag,displacement [yd]\n0.1,2\n", '"yd"'),
        (b'id,ag,f0\n"a,0.1,2.5\nb,0.1,2.5\n', "line 2: a quotation mark"),
    ],
)
def test_unreadable_files(refused, write, content, cause):
    assert cause in refused(BATCH, write("a.csv", content))


def test_missing_files_and_folders(refused, tmp_path):
    assert "does not exist" in refused(BATCH, "a.csv")
    assert "cannot be read" in refused(BATCH, tmp_path)


def test_the_row_limit(run, refused, write, monkeypatch):
    assert "2000000 rows" in refused(BATCH, write("big.csv", "ag\n" + "1\n" * 2_000_001))
    for module in (cells, delimited):
        monkeypatch.setattr(module, "MAX_ROWS", 2)
    assert run(BATCH, write("a.csv", text(end="\n\n"))).status == 0


def test_the_limits_of_workbooks(refused, monkeypatch):
    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        sheet.write("XFD1048576", 1)
    assert "XFD1048576" in refused(BATCH, "a.xlsx")
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to more" in refused(BATCH, "a.xlsx")
