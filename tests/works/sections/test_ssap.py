"""Models in the layout of SSAP, as the public programs that write them have it."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from sections import saved

import geoseis
from geoseis.files import reading_only
from geoseis.works.sections.reading.content import content_of
from geoseis.works.sections.reading.file import read_section

GROUND = [[0, 20], [20, 20], [40, 30], [70, 30]]
WEAK, STRONG, HARD = "24 5 0 18 19", "32 20 0 20 21", "40 90 0 22 22"
BISHOP = "--kh 0 --method bishop --format json"


def points_text(points):
    return "".join(f"\t{x}\t\t{y}\n" for x, y in points)


def model(*lines, geo=(WEAK,), fld=None, svr=None, flags="0 0 0 0 0 0", more=()):
    blocks = (
        f"##{n}------- punti: ~9\n{points_text(p)}" for n, p in enumerate((GROUND, *lines), 1)
    )
    files = {"dat": "|| a\n|| b\n|\n" + "".join(blocks), "fld": fld, "geo": "\n".join(geo)}
    files = {f"m.{kind}": text for kind, text in (files | {"svr": svr}).items() if text}
    for name, text in files.items():
        Path(name).write_text(text, encoding="cp1252")
    first = f"{len(lines) + 1} {int(bool(fld))} {int(bool(svr))} {flags}"
    Path("m.mod").write_text("\n".join([first, *files, *more]), encoding="cp1252")
    return "m.mod"


def said(notes):
    return " ".join(str(note.text) for note in notes)


def refusal(path):
    with pytest.raises(geoseis.InputError) as error:
        read_section(path)
    return str(error.value)


def test_a_model_with_a_lens_and_its_saved_section_give_the_known_figure(run, inputs):
    fs = run(f"section {BISHOP}", inputs / "ssap.mod").json["rows"][0]["fs"]
    assert fs == pytest.approx(0.86, rel=0.03)
    assert "ssap-assumed" in run("section --template new.toml", inputs / "ssap.mod").err
    assert run(f"section new.toml {BISHOP}").json["rows"][0]["fs"] == fs


def test_every_figure_goes_to_its_key():
    top = [[0, 12], [70, 22]]
    geo = ("0 0 45 18 19", "30,5 8 60 20 21 0 0 0 0")
    path = model(top, geo=geo, fld="0 18\n70 25\n", svr="42 50 10 30 90.00\n52 60 15\n")
    content, notes = content_of(path)
    assert content == {
        "format_version": 1,
        "ground": GROUND,
        "base": 10,
        "water": [[0, 18], [70, 25]],
        "layers": [
            {"gamma": 18, "gamma_sat": 19, "su": 45},
            {"top": top, "gamma": 20, "gamma_sat": 21, "phi": 30.5, "cohesion": 8, "su": 60},
        ],
        "loads": [
            {"from": 42, "to": 50, "q": [10, 30], "kind": "G1"},
            {"from": 52, "to": 60, "q": 15, "kind": "G1"},
        ],
    }
    assert all(words in said(notes) for words in ("at 10 m", "(G1)", "strength to layer 2"))


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"flags": "1 0 0"}, "anchors"),
        ({"flags": "0 1 1 0 0 0"}, "geogrids or piles"),
        ({"flags": "0 0 0 1 0 0"}, "liquefaction"),
        ({"flags": "0 0 0 0 1 0"}, "rock joints"),
        ({"flags": "0 0 0 0 0 1 0"}, "wire mesh"),
        ({"more": ["M.TIR"]}, "anchors"),
        ({"more": ["m.xyz"]}, "m.xyz"),
        ({"flags": "0 0 0 0 0 0 0 1"}, "not understood"),
        ({"geo": ["0 0 0 24 25 30 45 10 0.5"]}, "Hoek-Brown"),
        ({"geo": ["0 0 0 24 25 30 45 10 0.5"]}, "equivalent c′ and φ′"),
        ({"geo": ["24 5 0 18 19 K 0.2"]}, "m.geo, line 1"),
        ({"geo": [WEAK, WEAK]}, "2 rows"),
        ({"fld": "0 18\n70 25\nACQUIFERO 1\n"}, "aquifers"),
        ({"fld": "0 18\n70 25\n2\n"}, "m.fld, line 3"),
        ({"svr": "42 50 10 10 75"}, "inclined loads (at 75°"),
        ({"svr": "42 50 10 10"}, "m.svr, line 1"),
    ],
)
def test_what_is_not_modelled_or_not_understood_is_refused_by_name(change, named):
    assert named in refusal(model(**change))


def test_the_place_on_a_map_is_not_needed():
    assert content_of(model(flags="0 0 0 0 0 0 1", more=["3003.utm"]))[0]["ground"] == GROUND


def test_files_are_found_in_any_case_and_without_the_folders_of_another_machine(write):
    model()
    Path("m.dat").rename("Pendio Città.DAT")
    write("M.MOD", '1 0 0 0 0 0\r\nC:\\SSAP\\i miei\\pendio città.dat\r\n"M.GEO"\r\n\x1a', "cp1252")
    content, notes = content_of("M.MOD")
    assert content["ground"] == GROUND
    assert "own folder" in said(notes)


def test_uploads_are_read_and_nothing_else():
    model()
    files = {name: Path(name).read_bytes() for name in ("m.mod", "m.dat", "m.geo")}
    with reading_only(files):
        assert read_section("m.mod")[0].ground.tolist() == GROUND
    del files["m.geo"]
    with reading_only(files):
        assert "m.geo has not been uploaded" in refusal("m.mod")


OUTCROP = [[30, 25], [50, 22], [70, 22]]
SMALL, LARGE = [[42, 16], [46, 16], [46, 18], [42, 16]], [[35, 15], [50, 15], [50, 24], [35, 15]]


def test_a_lens_may_lie_within_an_earlier_one():
    layers = content_of(model(LARGE, SMALL, geo=(HARD, STRONG, WEAK)))[0]["layers"]
    assert [layer.get("outline") for layer in layers] == [None, LARGE, SMALL]


@pytest.mark.parametrize(
    ("geo", "before", "taken"),
    [
        ((STRONG, WEAK), [[0, 20], [20, 20]], "weaker, 2"),
        ((WEAK, STRONG), [[0, 10], [30, 10]], "weaker, 1"),
    ],
)
def test_beyond_a_top_that_ends_on_the_ground_lies_the_weaker_soil(geo, before, taken):
    content, notes = content_of(model(OUTCROP, geo=geo))
    assert content["layers"][1]["top"] == before + OUTCROP
    assert taken in said(notes)
    assert "could still give a lower FS" in said(notes)


def test_ends_that_miss_by_centimetres_are_moved_with_a_note():
    lines = [[69.95, 12], [0.05, 11]], [*LARGE[:-1], [35.05, 15.05]]
    content, notes = content_of(model(*lines, geo=(WEAK, STRONG, HARD)))
    assert content["layers"][1]["top"] == [[0, 11], [70, 12]]
    assert content["layers"][2]["outline"] == LARGE
    assert "surface 3 is moved by 0.07 m" in said(notes)


def test_a_top_that_ends_on_a_lower_one_follows_it():
    lower = [[0, 19], [20, 14], [70, 14]]
    section, notes = read_section(model([[30, 14], [70, 25]], lower, geo=(STRONG, WEAK, HARD)))
    assert section.layers[1].top.tolist() == [[0, 19], [20, 14], [30, 14], [70, 25]]
    assert "thin out" in said(notes)
    assert {note.code for note in notes} == {"ssap-assumed"}


def test_a_weak_top_that_ends_on_an_upper_one_follows_it():
    upper = [[0, 19], [20, 16], [70, 16]]
    section, notes = read_section(model(upper, [[0, 12], [40, 16]], geo=(HARD, STRONG, WEAK)))
    assert np.interp([20, 55, 70], *section.layers[2].top.T).tolist() == [14, 16, 16]
    assert {note.code for note in notes} == {"ssap-assumed"}


@pytest.mark.parametrize(
    ("lines", "geo", "words"),
    [
        ([[[30, 15], [70, 20]]], (WEAK, STRONG), "ends at (30; 15)"),
        ([OUTCROP], ("35 0 0 19 19", "22 15 0 19 19"), "ends at (30; 25)"),
        ([OUTCROP], ("25 12 0 14 15", "26 12 0 20 21"), "ends at (30; 25)"),
        ([OUTCROP], ("0 0 59 15 16", "0 0 60 22 23"), "ends at (30; 25)"),
        ([OUTCROP], ("0 0 30 19 19", STRONG), "ends at (30; 25)"),
        ([[[0, 12], [70, 12]], [[0, 15], [70, 15]]], (WEAK,) * 3, "3 is above surface 2"),
        ([[[30, 15], [50, 20], [35, 19]]], (WEAK,) * 2, "## 2 turns back"),
        ([SMALL, LARGE], (WEAK,) * 3, "Lens 2 lies within lens 3"),
    ],
)
def test_layers_whose_place_is_unclear_are_refused(lines, geo, words):
    assert words in refusal(model(*lines, geo=geo))


def test_a_part_of_a_model_leads_to_its_mod(refused):
    model()
    for name in ("m.dat", "m.geo"):
        assert ".mod" in refused("section --kh 0", name)


def test_a_model_past_the_limits_is_refused(write, capped):
    model()
    write("m.dat", "|\n|\n|\n## 1\n" + "1 1\n" * 240_000)
    assert "5000 points" in capped("section m.mod --kh 0").err
    write("m.dat", "1 1\n" * 260_000)
    assert "1 MB" in refusal("m.mod")


def test_a_table_starts_a_section_that_cannot_be_computed_without_soils(run, refused, write):
    write("t.csv", "Progressiva;Quota;Quota falda\n0;20;18\n20;20;19\n40;30;24\n70;30;25\n")
    assert "--template" in refused("section t.csv --kh 0")
    assert "soils-missing" in run("section t.csv --template new.toml").err
    text = Path("new.toml").read_text(encoding="utf-8")
    content = tomllib.loads(text)
    assert (content["ground"], content["water"][2]) == (GROUND, [40, 24])
    assert "no strength" in refused("section new.toml --kh 0")
    for key, value in {"gamma": 19, "phi": 30, "cohesion": 5}.items():
        text = text.replace(f"# {key} =", f"{key} = {value}")
    assert read_section(str(write("new.toml", text)))[0].layers[0].phi == 30
    assert "already exists" in refused("section t.csv --template new.toml")
    assert "before it" in refused("section --template rilievo.dxf")


def test_a_section_that_notepad_named_txt_is_no_table():
    content = {"ground": GROUND, "base": 0, "layers": [{"gamma": 19, "phi": 30}]}
    assert read_section(saved(content, "pendio.toml.txt"))[0].base == 0
