import csv

import openpyxl
import pytest
from made_up_grid import haversine
from pytest import approx

import geoseis

VALLO = {"lat": 42.754, "lon": 12.865}


@pytest.fixture
def printed(inputs):
    """What a public report prints for Vallo di Nera."""
    with open(inputs / "vallo-di-nera-felt.csv", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_near_events_in_order(run, made_up_catalogue):
    run("data import", made_up_catalogue)
    result = geoseis.history(lat=41.3, lon=16.3)
    assert [(row["date"], row["mw"], row["io"]) for row in result.rows] == [
        ("1400", 5.5, "7-8"),
        ("1700-03-20", 6.3, None),
    ]
    assert result.rows[0]["distance"] == approx(haversine((41.3, 16.3), (41.4, 16.1)) / 1000)
    assert "magnitude-unknown" in [note.code for note in result.notes]
    assert len(geoseis.history(lat=41.3, lon=16.3, radius=200, min_magnitude=0).rows) == 5


@pytest.mark.parametrize("form", ["table", "csv", "json", "markdown"])
def test_no_event_is_an_answer(run, made_up_catalogue, form):
    run("data import", made_up_catalogue)
    outcome = run(f"storia --comune Cagliari --explain --format {form}")
    assert (outcome.status, "no such earthquake" in outcome.out + outcome.err) == (0, True)


def test_without_the_data_it_says_how_to_get_them(run, refused, made_up_catalogue):
    assert "data download" in refused("history --comune Barletta")
    run("data import", made_up_catalogue)
    assert "DBMI15" in refused("history --comune Barletta --felt")
    assert "--comune" in refused("history")


def test_the_catalogue_as_a_workbook(run, made_up_catalogue, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["EqID", "the identifier of the earthquake"])
    sheet = book.create_sheet("catalogue")
    for row in csv.reader(made_up_catalogue.read_text().splitlines()):
        sheet.append([float(c) if c.replace(".", "").isdecimal() else c or None for c in row])
    book.save("a.xlsx")
    assert "Earthquakes: 6" in run("data import a.xlsx").out
    assert run("history --comune Barletta --plot a.png --format csv").rows[0]["io"] == "7-8"
    assert (tmp_path / "a.png").stat().st_size > 10_000


def test_what_was_felt_is_another_list(run, write, public_data, printed):
    run("data import", public_data / "CPTI15_v4.0.csv")
    lines = ["EqID,MDPplaceID,MDPplaceName,MDPlat,MDPlon,MDPistat2015,MDPint"]
    lines += [
        f"{r['event_id']},IT_49873,Vallo di Nera,42.754,12.865,,{r['intensity']}" for r in printed
    ]
    lines.append(f"{printed[0]['event_id']},IT_1,Altrove,43.5,12.0,,3")
    run("data import", write("dbmi.csv", "\n".join(lines)))
    felt = geoseis.history(felt=True, **VALLO).rows
    keys = ("event_id", "date", "area", "intensity")
    assert [[row[key] for key in keys] for row in felt] == [
        [r[key] for key in keys] for r in printed
    ]
    assert [(row["mw"], row["io"] or "") for row in felt] == [
        (float(r["mw"]), r["io"]) for r in printed
    ]
    strongest = max(geoseis.history(**VALLO).rows, key=lambda row: row["mw"])
    assert (strongest["date"][:4], strongest["mw"], round(strongest["distance"])) == (
        "1703",
        6.92,
        18,
    )
    assert strongest["event_id"] not in [row["event_id"] for row in felt]


def test_advice_names_only_options_that_exist(run, refused, write, made_up_catalogue):
    doubled = write("a.csv", "ID,LON,LAT,latitudine\n1,16,41,41\n")
    for words in ("data import", "site --lat 41 --lon 16 --soil A --grid"):
        assert refused(words, doubled).endswith("both mean LAT. Rename or remove one.\n")
    assert "--ag" not in refused("history --lat 41.3 --lon 16.3")
    run("data import", made_up_catalogue)
    assert run("history --lat 41.3 --lon 16.3 --plot a.png").status == 0  # with no grid


@pytest.mark.parametrize("degrees", [["6-7", "4"], []])
def test_every_code_is_explained_and_drawn(run, write, made_up_catalogue, degrees):
    from geoseis.works.history.plot import history_plot

    codes = ["HD", "D", "SD", "G", "HF", "F", "SF", "NF", "NC", "E1"]
    lines = ["EqID,MDPplaceID,MDPplaceName,MDPlat,MDPlon,MDPint"]
    lines += [f"{1500 + at}0101,IT_1,Qui,41.3,16.3,{i}" for at, i in enumerate(codes + degrees)]
    run("data import", made_up_catalogue), run("data import", write("a.csv", "\n".join(lines)))
    result = geoseis.history(lat=41.3, lon=16.3, felt=True)
    (text,) = (str(note.text) for note in result.notes if note.code == "intensity-codes")
    assert all(f" {code} = " in text for code in codes) and "HD = heavy damage" in text
    _map, timeline, strip = history_plot(result).axes
    assert list(timeline.lines[0].get_ydata()) == [6.5, 4][: len(degrees)]
    labels = [label.get_text() for label in strip.get_yticklabels()]
    drawn = {year: labels[int(row)] for year, row in strip.lines[0].get_xydata()}
    assert drawn == dict(enumerate(codes, 1500))
