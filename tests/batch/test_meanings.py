"""Columns are settled from their headers and values, and what a row says is never overruled."""

import csv

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

CSV = "batch --format csv"
SITE = f"{CSV} --work site --soil B --limit-state SLV"
WALL = f"{CSV} --work wall --soil B"


def figures(outcome, key):
    return [float(row[key]) for row in outcome.rows]


def test_limit_states_under_no_header_or_in_words(run, inputs):
    # S_S is 1.2 at ag 0.099, and 1.4 - 0.4·2.368·0.25 at ag 0.25.
    sld, slv = 0.47 * 1.2 * 0.099, 0.38 * 1.1632 * 0.25
    unnamed = run(WALL, inputs / "state-unnamed.csv")
    assert (figures(unnamed, "kh"), figures(unnamed, "tr")) == (approx([sld, slv]), [50, 475])
    assert figures(run(WALL, inputs / "state-in-words.csv"), "kh") == approx([slv, sld])


@pytest.mark.parametrize(
    ("header", "cell", "states"),
    [
        ("verifica", "S.L.D.", ["SLD"]),
        ("caso", "Stato limite di danno", ["SLD"]),
        ("stato limite", "SLV (475 anni)", ["SLV"]),
        ("stato limite", "SLD e SLV", ["SLD", "SLV"]),
        ("Tr [anni]", "50", ["SLD"]),
        ("stato limite", "SLV (950 anni)", [""]),
        ("Tr", "600", [""]),
    ],
)
def test_what_a_row_says_of_its_limit_state(run, write, header, cell, states):
    rows = run(WALL, write("a.csv", f"island,{header}\nElba,{cell}\n")).rows
    assert [row["limit_state"] for row in rows] == states
    assert states != [""] or "475" in rows[0]["error"]


def test_a_return_period_must_agree(run, write):
    path = write("a.csv", "sl,tr,ag,f0\nSLV,475,0.2,2.5\nSLV,712,0.2,2.5\n")
    first, second = run(WALL, path).rows
    assert (first["error"], second["kh"]) == ("", "")
    assert "712" in second["error"] and "475" in second["error"]
    assert run(f"{WALL} --ignore tr", path).status == 0
    assert run(f"{WALL} --use-class III", path).rows[1]["tr"] == "712"


@pytest.mark.parametrize(
    ("name", "ag"),
    [
        ("comuni-with-province.csv", [0.097, 0.12, 0.068]),
        ("header-prefixed.csv", [0.255, 0.259, 0.250]),
        ("two-positions.csv", [0.162]),
        ("column-norma.csv", [0.255]),
        ("points.geojson", [0.250]),
    ],
)
def test_ordinary_files_on_the_national_grid(run, inputs, national_grid, name, ag):
    outcome = run(f"{SITE} --grid", national_grid, inputs / name)
    # The first file's figures are known to two digits only.
    assert figures(outcome, "ag") == approx(ag, abs=0.005 if "comuni" in name else 0.0005)


def test_comuni_as_people_write_them(run, inputs, national_grid):
    outcome = run(f"{SITE} --grid", national_grid, inputs / "comuni-everyday.csv")
    assert [row["comune_found"] for row in outcome.rows] == [
        *("Reggio nell'Emilia (RE)", "San Giovanni Rotondo (FG)", "Corigliano Calabro (CS)"),
        *("Porretta Terme (BO)", "Castegnero Nanto (VI)", "Calliano Monferrato (AT)"),
        *("Olbia (SS)", "", "Olbia (SS)"),
    ]
    assert "Corigliano-Rossano" in outcome.err and "Alto Reno Terme" in outcome.err


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("comune,provincia", "Olbia,Gallura Nord-Est Sardegna", "Olbia,Milano"),
        ("comune,codice istat", "Olbia,113017", "Olbia,092009"),
        ("lat,lon,sigla provincia", "39.2238,9.1217,CA", "39.2238,9.1217,RM"),
        ("lat,lon,pro_com", "39.2238,9.1217,92009", "39.2238,9.1217,90047"),
        ("lat,lon,X,Y", "39.2238,9.1217,510505,4341620", "39.2238,9.1217,512505,4341620"),
        ("lat,lon,lat_gps,lon_gps", "39.2238,9.1217,39.22,9.12", "39.2238,9.1217,39.3,9.1217"),
    ],
)
def test_a_second_statement_of_the_place_must_agree(run, write, header, good, bad):
    first, second = run(SITE, write("a.csv", f"{header}\n{good}\n{bad}\n")).rows
    assert (first["ag"], first["error"], second["ag"]) == ("0.05", "", "")
    assert bad.split(",")[-1] in second["error"]


def test_degrees_called_x_and_y(run, write):
    assert figures(run(SITE, write("a.csv", "X,Y\n9.1217,39.2238\n")), "ag") == [0.05]


def test_what_was_settled_is_said_and_can_be_overruled(run, refused, write):
    path = write("a.csv", "NORMA,A,B,categoria topografca\nart. 5,39.2,9.1,T4\n")
    words = f"{SITE} --column A=lat --column b=longitudine"
    outcome = run(words, path)
    assert (outcome.rows[0]["NORMA"], outcome.rows[0]["st"]) == ("art. 5", "1.4")
    assert "A = lat" in outcome.err and "column-does-not-fit" in outcome.err
    assert run(words, path, "--ignore", "categoria topografca").rows[0]["st"] == "1"
    words = words.replace("--format csv", "")
    columns = run(words, path, "--format", "json").json["columns"]
    assert [column["read_as"] for column in columns] == [None, "lat", "lon", "topo"]
    run(words, path, "-o", "a.xlsx")
    assert ("Column B", "lon") in openpyxl.load_workbook("a.xlsx").worksheets[1].values
    assert '"NORMA"' in refused(SITE, path, "--column", "C=lat")
    assert "Did you mean lat" in refused(SITE, path, "--column", "A=latt")


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.geojson", "out.gpkg", "out.kml"])
def test_the_output_reads_back(run, write, name):
    path = write("a.csv", "id,lat,lon,soil,beta,sl\n7,39.2,9.1,B,,SLV\n8,40.1,9.2,C,0.5,SLD\n")
    assert run("batch --work wall -o", name, path).status == 0
    again = run(f"{CSV} --work wall", name)
    assert figures(again, "kh") == approx([0.38 * 1.2 * 0.05, 0.5 * 1.5 * 0.0235], rel=0.01)
    assert [row["Name" if "kml" in name else "id"] for row in again.rows] == ["7", "8"]


GOOD = [
    ["id", "opera", "punto_lat", "punto_lon", "isola", "suolo", "", "Tr", "datum", "prov", "beta"],
    ["a", "muro", "39.2", "9.1", "", "B", "SLV", "475", "wgs84", "CA", ""],
    ["b", "pendio", "40.7", "8.6", "", "C", "SLD", "50", "ed50", "SS", "0.3"],
    ["c", "muro", "", "", "Elba", "A", "SLV", "", "", "", ""],
    ["d", "scavo", "39.9", "8.7", "", "D", "SLD", "50", "", "OR", ""],
    ["e", "muro", "", "", "Ustica", "E", "SLV", "475", "", "", "0.6"],
]
# All that UTF-8 holds. Given the codec, Hypothesis would spend seconds on trying each character.
TEXTS = st.text(st.characters(exclude_categories=["Cs"])) | st.sampled_from(
    ["#N/A", "1e999", "nan", "-", "9" * 5000, "SLD e SLV", "\0", '"', "a\nb", "EPSG:1", "5%", "0"]
)


@pytest.mark.long
def test_no_cell_can_stop_a_batch(run, sample_grid):
    def results(table):
        with open("a.csv", "w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(table)
        outcome = run("batch a.csv --format json --grid", sample_grid)
        keys = ("id", "limit_state", "ag", "amax", "kh", "error")
        return [[r[key] for key in keys] for r in outcome.json["rows"]]

    good = results(GOOD)
    assert [cells[-1] for cells in good] == [None] * 5

    @given(st.integers(1, len(GOOD) - 1), st.integers(1, len(GOOD[0]) - 1), TEXTS)
    def the_other_rows_stay(row, column, text):
        def others(rows):
            return [cells for cells in rows if cells[0] != GOOD[row][0]]

        changed = [list(cells) for cells in GOOD]
        changed[row][column] = text
        assert others(results(changed)) == others(good)

    the_other_rows_stay()


BY_HAND = "batch --ag 0.2 --f0 2.5 --soil A --work wall --format json"


@pytest.mark.parametrize(
    ("title", "cell", "key", "value"),
    [
        ("muro_vincolato", "SI", "beta", 1),
        ("spostamenti_impediti", "SI", "beta", 1),
        ("muro non vincolato", "SI", "beta", 0.38),
        ("CL_USO", "IV", "tr", 949),
        ("USO", "IV", "tr", 949),
        ("USO", "abitazione", "tr", 475),
        ("vita_utile", "100", "tr", 949),
        ("opere_vita", "100", "tr", 949),
    ],
)
def test_the_fields_of_a_gis(run, write, title, cell, key, value):
    assert (
        run(BY_HAND, write("a.csv", f"id,topo,{title}\nA,T1,{cell}\n")).json["rows"][0][key]
        == value
    )


def test_a_reference_life_must_agree(run, write):
    text = "vita,classe d'uso,VR\n50,III,75\n10,II,10\n10,II,35\n,,75\n"
    errors = [row["error"] for row in run(BY_HAND, write("a.csv", text)).json["rows"]]
    assert not any(errors[:3])
    assert "V_R = 75 years, but its life and use class give 50" in errors[3]


def test_defaults_are_named_beside_columns_that_were_not_read(run, write):
    def notes(text):
        return {n["code"]: n["message"] for n in run(BY_HAND, write("a.csv", text)).json["notes"]}

    assert "topo = T1, use_class = II." in notes("vita,note\n50,T4\n")["defaults-assumed"]
    assert "defaults-assumed" not in notes("vita,topo\n50,T4\n")


def test_nested_properties(run, write):
    point = '"geometry": {"type": "Point", "coordinates": [9.1, 39.2]}'
    text = f'{{"type": "Feature", {point}, "properties": {{"sismica": {{"topografia": "T4"}}}}}}'
    outcome = run("batch --soil A --limit-state SLV --format json", write("a.geojson", text))
    assert outcome.json["rows"][0]["st"] == 1.4
