"""The checks in a batch, in `check`, in a project and in a drawing."""

from pathlib import Path

import lxml.html
import openpyxl
import pytest
from pytest import approx

import geoseis

MIXED = (
    "id;opera;ag;F0;Tc*;sottosuolo;larghezza;embedment;phi;gamma;periodo;carico;carico sismico;"
    "stem_height;stem_top;stem_base\n"
    "F1;fondazione;0,2;2,4;0,33;B;2;1;30;19;0,9;300;100;;;\n"
    "F2;fondazione;0,2;2,4;0,33;B;1;1;30;19;0,9;300;100;;;\n"
    "M1;verifica-muro;0,2;2,4;0,33;B;;1;34;19;;;;3;0,8;2,4\n"
    "M2;verifica-muro;0,2;2,4;0,33;B;;1;34;19;;;;3;0,8;0,5\n"
    "P1;pendio;0,2;2,4;0,33;B;;;;;;;;;;\n"
)


def test_footings_and_walls_are_rows_of_a_batch(run, write):
    outcome = run("batch --format csv", write("jobs.csv", MIXED))
    rows = outcome.rows
    assert (outcome.status, [row["meets"] for row in rows]) == (
        1,
        ["true", "false", "true", "", ""],
    )
    assert "would overhang" in rows[3]["error"]
    site = {"ag": 0.2, "f0": 2.4, "soil": "B", "embedment": 1, "gamma": 19}
    wall = geoseis.wall_check(stem_height=3, stem_top=0.8, stem_base=2.4, phi=34, **site)
    assert float(rows[2]["sliding"]) == approx(wall.value("sliding"))
    assert "NOT met" in run("batch jobs.csv").out
    run("batch jobs.csv -o out.xlsx")
    header, *cells = openpyxl.load_workbook("out.xlsx").worksheets[0].values
    assert [row[header.index("meets")] for row in cells] == [True, False, True, None, None]


def test_a_batchs_own_output_runs_again_and_checks(run, write):
    jobs = MIXED.replace("F0;Tc*;sottosuolo;larghezza", "f0;tc_star;soil;width")
    write("jobs.csv", jobs.replace("0,8;0,5", "0,8;1") + "F3;fondazione;;;;;2;1;30;19;;300;;;;\n")
    first = run("batch jobs.csv --format csv")
    again = run("batch --format csv", write("out.csv", first.out))
    assert (first.status, again.status) == (0, 0)
    assert [(r["meets"], r["bearing"]) for r in again.rows] == [
        (r["meets"], r["bearing"]) for r in first.rows
    ]
    assert "verdict-columns-unread" not in again.out
    assert run("check out.csv").status == 0
    write("out.csv", first.out.replace(first.rows[2]["sliding"], "9.99"))
    assert [row["key"] for row in run("check out.csv --format csv").rows] == ["sliding"]


def test_in_a_list_of_slopes_the_checks_words_are_the_users_own(run, write):
    own = "width,length,q,load,bearing,falda,period,meets"
    write("sites.csv", f"work,ag,f0,soil,{own}\nslope,0.2,2.4,B,12,big,3,4,270,2,1990,x\n")
    outcome = run("batch sites.csv --format csv")
    assert outcome.status == 0
    assert ",".join(outcome.rows[0][key] for key in own.split(",")) == "12,big,3,4,270,2,1990,x"
    again = run("batch --format csv", write("out.csv", outcome.out))
    assert again.rows[0]["bearing"] == "270"
    assert run("check out.csv").status == 0


def test_the_printed_symbols_head_a_checks_columns(run, write):
    write("f.csv", "B;D;φ;c';cu;γ;z_w;V;V_E;M sismico;khi\n2;1;30;5;60;19;0,5;300;200;40;0,1\n")
    (found,) = run("batch f.csv --work footing --format json").json["rows"]
    job = {"width": 2, "embedment": 1, "phi": 30, "cohesion": 5, "su": 60, "gamma": 19, "khi": 0.1}
    job |= {"water_depth": 0.5, "load": 300, "seismic_load": 200, "seismic_moment": 40}
    assert found["bearing"] == approx(geoseis.footing(**job).value("bearing"))
    write("w.csv", "h_s;s_1;s_2;φ;γ;q (kPa);pendenza monte;kh\n3;0,8;2,4;34;19;50;10;0,1\n")
    (found,) = run("batch w.csv --work wall-check --format json").json["rows"]
    job = {"stem_height": 3, "stem_top": 0.8, "stem_base": 2.4, "phi": 34, "gamma": 19, "kh": 0.1}
    assert found["sliding"] == approx(
        geoseis.wall_check(surcharge=50, backfill=10, **job).value("sliding")
    )


def test_no_figure_beside_a_verdict_is_passed_over_in_silence(run, write):
    words = "batch f.csv --work footing --width 2 --embedment 1 --gamma 19 --khi 0.1 --format csv"
    words += " --load 99 --seismic-load 99"
    for title in ("quota falda", "q (kg/cm2)", "β (°)"):
        write("f.csv", f"id,phi,{title}\n1,30,\n2,30,3\n3,12,3\n")
        rows = run(words).rows
        assert [row["meets"] for row in rows] == ["", "", "false"], title
        assert "verdict-columns-unread" in rows[0]["notes"]
        assert run(words, "--ignore", title).rows[1]["meets"] == "true"
    write("f.csv", "phi,altezza falda\n30,1\n")
    assert "water would be ignored" in run(words).rows[0]["error"]


def test_the_fills_cohesion_is_not_that_under_the_base(run, write):
    write("w.csv", "h_s;s_1;φ';c';γ;kh\n3;2,4;34;20;19;0,1\n")
    found = run("batch w.csv --work wall-check --format json").json
    assert [column["column"] for column in found["columns"] if not column["read_as"]] == ["c'"]


def test_a_chapter_gives_each_verdict_first_and_one_table_of_footings(run, cases, monkeypatch):
    monkeypatch.setattr("geoseis.writing.chapter.draft.Draft.figure", lambda *_: None)
    assert run("report --lang en -o a.html", cases / "projects" / "opere.toml").status == 0
    page = lxml.html.fromstring(Path("a.html").read_text("utf-8"))
    tables = {c.text_content(): c.getparent() for c in page.iter("caption")}
    (sizes,) = (table for caption, table in tables.items() if "by width and depth" in caption)
    assert len(sizes.findall("tbody/tr")) == 8
    (summary,) = (table for caption, table in tables.items() if "Summary of the works" in caption)
    assert summary.text_content().count("governs") == 3
    leads = [h.getnext().text_content() for h in page.iter("h2", "h3") if h.getnext() is not None]
    outcomes = [lead for lead in leads if lead.startswith("Outcome: ")]
    assert (len(outcomes), all("Not checked: " in lead for lead in outcomes)) == (3, True)


WALL = "wall-check --kh 0.1 --stem-height 3 --stem-top 0.4 --phi 32 --gamma 19"
FOOTING = "footing --width 2 --embedment 1 --phi 30 --gamma 19"
DIAPHRAGM = "diaphragm-check --kh 0.1 --excavation 5 --gamma 19"


@pytest.mark.parametrize(
    ("words", "headline"),
    [
        (f"{FOOTING} --load 90 --moment 200 --water-depth 0", "NOT met; static bearing"),
        (f"{FOOTING} --width 1 --khi 0.1 --load 300 --seismic-load 99", "Met by 1 of 2"),
        (f"{WALL} --water-depth 0 --gamma-wall 5 --surcharge 9", "NOT met"),
        (f"{WALL} --heel-length 3 --slab 0.5 --restrained", "No verdict"),
        (f"{DIAPHRAGM} --phi 5", "NOT met"),
        (f"{DIAPHRAGM} --phi 30 --anchor-depth 4.5 --water-depth 9", "No verdict"),
    ],
)
def test_a_drawing_says_how_the_work_fares_even_at_the_edges(run, words, headline):
    outcome = run(f"{words} --explain --plot a.svg")
    assert (outcome.status, outcome.out.splitlines()[2].startswith(headline)) == (0, True)
    assert headline in Path("a.svg").read_text("utf-8")
