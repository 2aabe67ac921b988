import json
import re
import sys

import openpyxl
import pytest
from pytest import approx

from geoseis.batch import run as batch
from geoseis.writing import workbook

CSV = "batch --format csv"
MIXED = [
    "slope --ag 0.141 --f0 2.571 --soil C --topo T2",
    "wall --island Elba --soil B --code 2008",
    "wall --lat 41.31956 --lon 16.28376 --soil D --restrained --life 100",
    "diaphragm --comune Barletta --soil C --alpha 0.4 --beta 0.4 --interpolation ruled",
    "tie-beam --lat 41.32 --lon 16.25 --crs ed50 --soil E --nsd 500",
    "thrust --kh 0.1 --phi 30 --gamma 19 --height 4",
    "stability --island Ustica --soil A --slope 20 --phi 30 --limit-state SLV",
    "slope --ag 0.3 --f0 2.4 --soil A --topo T4",
    "site --island Elba --soil A --return-period 100",
]


def as_row(call):
    work, *options = call.split(" --")
    pairs = (f"{option} yes".split()[:2] for option in options)
    return {"work": work} | {key.replace("-", "_"): value for key, value in pairs}


@pytest.mark.parametrize("block_rows", [2, 20_000])
def test_a_mixed_batch_equals_its_single_commands(run, write, sample_grid, monkeypatch, block_rows):
    monkeypatch.setattr(batch, "BLOCK_ROWS", block_rows)
    run("data import", sample_grid)
    jobs = [{"job": str(at)} | as_row(call) for at, call in enumerate(MIXED)]
    keys = list({key: None for job in jobs for key in job})
    lines = [keys, *([job.get(key, "") for key in keys] for job in jobs)]
    outcome = run("batch --format json", write("a.csv", "\n".join(map(",".join, lines))))
    assert outcome.status == 0
    rows = iter(outcome.json["rows"])
    for at, call in enumerate(MIXED):
        single, codes = run(f"{call} --format json").json, set()
        for expected in single["rows"]:
            row = next(rows)
            assert {key: row[key] for key in expected} == expected
            assert row["job"] == str(at)
            codes |= set((row["notes"] or "").split())
        assert codes == {note["code"] for note in single["notes"]}
    assert next(rows, None) is None


def test_bad_rows_keep_their_place(run, write):
    path = write(
        "a.csv",
        "id,ag,f0,soil\na,0.1,2.5,A\nb,1.5,2.5,A\n\nc,x,2.5,A\nd,0.1,2.5,Z\ne,0.5,2.5,A\n"
        "f,0.2,2.5,A\n",
    )
    outcome = run(f"{CSV} --work pendio", path)
    assert outcome.status == 1
    assert [(row["id"], row["kh"], row["error"][:6]) for row in outcome.rows] == [
        *[("a", "0.02", ""), ("b", "", "line 3"), ("c", "", "line 5")],
        *[("d", "", "line 6"), ("e", "", "line 7"), ("f", "0.054", "")],
    ]
    assert [row["ag"] for row in outcome.rows[1:3]] == ["1.5", "x"]
    assert "4 of 6" in outcome.err
    assert "line 7" in run("batch --work slope", path).out


def test_italian_headers_and_the_users_own_columns(run, write):
    header = "Codice;OPERA;ag [g];Fo;Tc* (s);Categoria di sottosuolo;"
    header += "Vita nominale (anni);Classe d’uso;notes;notes"
    outcome = run(CSV, write("a.csv", f"{header}\n007;Muro;0,2;2,5;0,3;a;100;3;0,50;x\n"))
    row = outcome.rows[0]
    assert list(row)[:8] == header.split(";")[:8]
    assert (row["Codice"], row["notes_input"], row["notes_input_"]) == ("007", "0,50", "x")
    assert (row["tr"], row["kh"], row["tc_star"]) == ("1424", "0.076", "0.3")
    assert "Fo = f0" in outcome.err
    assert "Passed through: Codice; notes; notes.\n" in outcome.err


@pytest.mark.parametrize(("title", "key"), [("inclinazione", "inclination"), ("ST", "topo")])
def test_a_header_that_is_nearly_known(run, write, title, key):
    assert (
        f"If it means {key}" in run(CSV, write("a.csv", f"ag,f0,soil,{title}\n0.1,2.5,A,2\n")).err
    )


def test_options_are_defaults_that_give_way(run, write):
    path = write("a.csv", "work,soil,cu,island\n,E,,\nslope,A,2,Elba\n")
    options = (
        "--work tie-beam --ag 0.1 --f0 2.5 --soil B --use-class I --nsd 100 --e-as C --height 3"
    )
    outcome = run(f"{CSV} {options}", path)
    assert [row["coefficient"] for row in outcome.rows] == ["0.4", "", "", "", ""]
    assert [row["tr"] for row in outcome.rows] == ["682", "60", "101", "949", "1950"]
    assert "--height was used by no row" in outcome.err


def test_a_bad_default_or_no_grid_refuses_the_run(refused, write):
    path = write("a.csv", "lat,lon,soil\n41.3,16.3,A\n")
    assert "--topo" in refused(f"{CSV} --topo T9", path)
    assert "data download" in refused(CSV, path)


def test_a_datum_in_the_header(run, refused, write, sample_grid):
    run("data import", sample_grid)
    path = write("a.csv", "lat (ED50),lon (ED50),soil\n41.30233,16.21921,A\n")
    assert run(CSV, path).rows[2]["ag"] == "0.15"
    assert "datum" in refused(f"{CSV} --crs wgs84", path)


def test_files_named_in_a_row_lie_beside_the_table(run, write, tmp_path):
    (tmp_path / "in").mkdir()
    write("in/p.csv", "thickness,vs\n10,150\ninf,400\n")
    path = write("in/a.csv", "island,profile,reference_depth\nElba,p.csv,0\nElba,p.csv,10\n")
    assert [row["ss"] for row in run(f"{CSV} --limit-state SLV", path).rows] == ["1.5", "1.2"]


def test_the_anchors_two_lengths_stay_apart(run, write):
    row = run(
        f"{CSV} --work paratia", write("a.csv", "ag,f0,soil,anchor_length\n0.2,2.5,A,10\n")
    ).rows[0]
    assert (row["anchor_length_input"], row["anchor_length"]) == ("10", "13")


def test_standard_input(process):
    done = process(
        "batch - --format json", input="sito;island;soil\nCittà;Elba;A\n".encode("cp1252")
    )
    assert json.loads(done.stdout)["rows"][0]["sito"] == "Città"


def test_a_file_on_standard_input_is_an_input_too(process, write):
    path = write("a.csv", "island,soil\nElba,A\n")
    with open(path, "rb") as stream:
        assert process("batch - -o a.csv", stdin=stream).returncode == 2
    assert path.read_text() == "island,soil\nElba,A\n"


def test_a_cell_that_only_describes_the_site_is_noted_and_any_other_refused(run, write):
    path = write("a.csv", "ag,f0,soil,altezza,alpha\n0.1,2.5,A,4,\n0.1,2.5,A,,0.5\n")
    described, mistaken = run(f"{CSV} --work wall", path).rows
    assert (described["kh"], described["notes"]) == ("0.038", "cell-not-used")
    assert "alpha would be ignored" in mistaken["error"]


TEXTS = ["=1+1", "+A1", "-x", "@sum", "-5.5", "[red]a[/red]", r"\input{x}_$", "\x1b[2J", "<r>x</r>"]


@pytest.fixture
def texts(write):
    return write("a.csv", "=n,ag,f0,soil\n" + "".join(f"{t},0.1,2.5,A\n" for t in TEXTS))


def test_users_text_is_never_a_formula(run, texts):
    assert [row["'=n"] for row in run(CSV, texts).rows][:5] == [
        "'=1+1",
        "'+A1",
        "'-x",
        "'@sum",
        "-5.5",
    ]
    run("batch -o b.xlsx", texts)
    column = [row[0] for row in openpyxl.load_workbook("b.xlsx").worksheets[0]]
    assert {cell.data_type for cell in column} == {"s"}
    assert [cell.value for cell in column[:8]] == ["=n", *TEXTS[:7]]


def test_users_text_is_never_markup(run, texts):
    table = run("batch", texts).out
    assert ("[red]a[/red]" in table, "\x1b" in table) == (True, False)
    assert r"\textbackslash{}input\{x\}\_\$" in run("batch --format latex", texts).out
    assert r"\<r\>x\</r\>" in run("batch --format markdown", texts).out


def test_csv_for_an_italian_excel(run, write, tmp_path):
    run(
        "batch --decimal-comma -o b.csv",
        write("a.csv", "nome,ag,f0,soil\nForlì; centro,0.1,2.5,A\n"),
    )
    lines = (tmp_path / "b.csv").read_text(encoding="utf-8").splitlines()
    assert lines[0].startswith("\ufeffnome;ag;")
    assert lines[1].startswith('"Forlì; centro";0,1;2,5;A;SLV;475;')


def test_geojson_is_in_wgs84(run, write, sample_grid, tmp_path):
    path = write("a.csv", "lat,lon,crs,ag,f0\n41.32053,16.28459,ed50,,\n,,,0.1,2.5\n")
    run("batch --soil A --limit-state SLV -o b.geojson --grid", sample_grid, path)
    placed, by_hand = json.loads((tmp_path / "b.geojson").read_text())["features"]
    assert placed["geometry"]["coordinates"] == approx([16.28376, 41.31956], abs=1e-5)
    assert (by_hand["geometry"], by_hand["properties"]["amax"]) == (None, 0.1)


def test_no_input_is_overwritten(refused, write, tmp_path):
    profile = write("p.csv", "thickness,vs\ninf,200\n")
    path = write("a.csv", "island,profile\nElba,p.csv\n")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    for words in (
        ("batch", path, "-o", "./a.csv"),
        ("batch a.csv -o", profile),
        ("soil p.csv -o p.csv",),
    ):
        assert "never overwritten" in refused(*words)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_past_excels_limit_csv_is_suggested(refused, write, monkeypatch, tmp_path):
    monkeypatch.setattr(workbook, "EXCEL_ROWS", 8)
    assert "CSV" in refused("batch -o b.xlsx", write("a.csv", "island,soil\nElba,A\nElba,B\n"))
    assert not (tmp_path / "b.xlsx").exists()


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_template_can_be_filled_in(run, refused, language):
    run(f"batch --template t.xlsx --lang {language}")
    assert "already exists" in refused("batch --template t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    sheet = book.worksheets[0]
    assert '"A,B,C,D,E"' in [rule.formula1 for rule in sheet.data_validations.dataValidation]
    for column, value in {"A": "01", "B": "pendio", "G": 0.1, "H": 2.5, "J": "A"}.items():
        sheet[f"{column}2"] = value
    book.save("t.xlsx")
    outcome = run(CSV, "t.xlsx")
    assert outcome.rows[0]["kh"] == "0.02"
    assert re.findall(r"Not[ea] \[(.*?)\]", outcome.err) == ["defaults-assumed", "beta-in-rock"]
    assert [c.title for c in batch.Batch("t.xlsx", {}).table.columns if not c.key] == ["id"]


def test_a_long_run_shows_progress_on_a_terminal(run, write, monkeypatch):
    path = write("a.csv", "ag,f0,soil\n" + "0.1,2.5,A\n" * 20_001)
    assert run("batch -o b.csv", path).err.count("\n") == 2
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("geoseis.cli.streams.is_terminal", lambda stream: stream is sys.stderr)
    assert "Computing" in run("batch -o b.csv", path).err
