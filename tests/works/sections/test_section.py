import math
import re
import shutil

import numpy as np
import pytest
from sections import PLAIN, SAND, codes, published, saved, solved, static

import geoseis
from geoseis.works.sections.reading.file import read_section

BISHOP = {"method": "bishop"}
# A plane at 30° from the toe, under a face of 45° and 10 m: the wedge's figures follow by hand.
WEDGE = PLAIN | {"ground": [[0, 10], [20, 10], [30, 20], [70, 20]]}
WEDGE["surface"] = {"points": [[20, 10], [20 + 10 * math.sqrt(3), 20]]}
WEIGHT, SIN, COS, TAN = (
    19 * 50 * (math.sqrt(3) - 1),
    0.5,
    math.sqrt(3) / 2,
    math.tan(math.pi / 5.625),
)


def wedge(down, out=0.0, length=20.0, uplift=0.0, divisor=1.0):
    strength = 6 * length + (down * COS - out * SIN - uplift) * TAN
    return pytest.approx(strength / divisor / (down * SIN + out * COS), rel=1e-5)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("bishop", [1.6508, 1.6958]), ("spencer", [1.6506, 1.6957])],  # by xslope 1.1.1
)
def test_both_signs_of_kv(method, expected, cases):
    result = solved(published(cases, "fredlund-krahn-dry"), 0.1, 0.05, method=method)
    assert result["fs"] == pytest.approx(expected, rel=5e-4)
    assert [row["worse"] for row in result.rows] == [True, False]


@pytest.mark.long
def test_general_surfaces_find_a_weak_band(cases):
    assert 1.20 <= static(published(cases, "acads-3a")) <= 1.27


def test_loads_take_their_factors_and_have_inertia():
    loads = [
        {"from": 30, "to": 32, "q": 10},
        {"from": 32, "to": 34, "q": [0, 20], "kind": "G2"},
        {"from": 34, "to": 36, "q": 10, "kind": "Q", "psi2": 0.3},
    ]
    row = solved(WEDGE | {"loads": loads}, 0.1, 0.05, method="janbu", cut=True).rows[0]
    assert row["fs_static"] == wedge(WEIGHT + 60)
    assert row["fs_design"] == wedge(WEIGHT + 20 + 1.3 * 40, divisor=1.25)
    assert row["fs"] == wedge(1.05 * (WEIGHT + 46), 0.1 * (WEIGHT + 46))


def test_a_crack_ends_the_surface_and_its_water_pushes():
    section = WEDGE | {"crack": {"depth": 2, "water": 1.5}}
    expected = wedge(WEIGHT - 19 * 2 * math.sqrt(3), 9.81 * 1.5**2 / 2, length=16)
    assert static(section, method="janbu") == expected


def test_pore_pressure_by_ratio_and_saturated_weight():
    by_ratio = WEDGE | {"layers": [SAND | {"ru": 0.2}]}
    assert static(by_ratio, method="janbu") == wedge(WEIGHT, uplift=0.2 * WEIGHT / COS)
    soaked = WEDGE | {"layers": [SAND | {"gamma_sat": 21}], "water": WEDGE["ground"]}
    expected = wedge(WEIGHT * 21 / 19, uplift=WEIGHT * 9.81 / 19 / COS)
    assert static(soaked, method="janbu") == expected


def test_the_search_reports_the_small_slide_at_the_edge_of_a_long_load():
    section = {
        "ground": [[0, 50], [400, 60], [800, 160]],
        "base": 0,
        "layers": [SAND | {"cohesion": 0}],
    }
    for q in (2, 150):
        section["loads"] = [{"from": 100, "to": 300, "q": q}]
        small = static(section | {"surface": {"circle": [99.95, 52.6, 0.15]}}, **BISHOP)
        surfaces = solved(section, **BISHOP).details["surfaces"]
        found = next(row["fs"] for row in surfaces if row["case"] == "small-slide")
        assert found <= small < TAN / 0.25  # the skin slide's


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_a_thin_crust_of_sand_does_not_hide_a_deep_slide(method):
    clay = {"gamma": 19, "su": 35}
    alone = {"ground": [[0, 18], [35, 18], [65, 32], [107, 32]], "base": 0, "layers": [clay]}
    crusted = alone | {"layers": [SAND | {"phi": 38}, clay | {"depth": 0.2}]}
    options = {"method": method, "search": "circular"}
    assert "toe-friction-lowered" in codes(solved(crusted, **options))
    assert static(crusted, **options) == pytest.approx(static(alone, **options), rel=0.02)


def test_a_vertical_cut_in_clay():
    section = {"ground": [[0, 10], [20, 10], [20, 15], [50, 15]], "base": 0}
    section["layers"] = [{"gamma": 20, "su": 40}]
    row = solved(section, cut=True, **BISHOP).rows[0]
    assert row["fs_static"] == pytest.approx(3.83 * 40 / 100, rel=0.005)  # Taylor's number
    assert row["fs_design"] == pytest.approx(row["fs_static"] / 1.4, rel=1e-3)


def test_only_a_cut_under_ntc_2018_gets_a_verdict(run):
    # By hand: FS 1.427 at rest, so 1.142 with M2; and 1.161 with k_h = 0.1.
    words = f"section {saved(WEDGE)} --kh 0.1 --kv 0 --method janbu"
    row = run(words, "--cut", "--format", "json").json["rows"][0]
    assert (row["meets_static"], row["meets_seismic"]) == (True, False)
    assert "NOT met" in run(words, "--cut").out
    assert " met" not in run(words).out
    old = solved(WEDGE, 0.1, method="janbu", cut=True, code=2008)
    assert "verdict-not-given" in codes(old)
    assert (old.rows[0]["fs_design"], old.rows[0]["meets_seismic"]) == (None, None)


def test_a_site_gives_the_coefficients_of_a_slope_or_a_cut():
    site = {"ag": 0.25, "f0": 2.4, "soil": "B"}
    for is_cut, work in ((False, geoseis.slope), (True, geoseis.cut)):
        row = geoseis.section(saved(WEDGE), cut=is_cut, method="janbu", **site).rows[0]
        kh = work(**site).value("kh")
        assert row["fs"] == wedge(WEIGHT * (1 + kh / 2), WEIGHT * kh)
    wet = saved(WEDGE | {"layers": [SAND | {"ru": 0.1}]})
    assert "post-seismic-analysis" in codes(geoseis.section(wet, **site))


@pytest.mark.parametrize(
    ("change", "options", "code"),
    [
        ({"layers": [{"gamma": 19, "phi": 35}]}, {}, "skin-slide"),
        ({"layers": [{"gamma": 19, "phi": 35}]}, {"min_depth": 2}, "minimum-at-least-depth"),
        ({"ground": [[0, 10], [20, 20]]}, {}, "minimum-on-edge"),
        ({"layers": [{"gamma": 19, "su": 40}]}, {}, "minimum-on-base"),
        ({"layers": [{"gamma": 19, "phi": 15, "cohesion": 1}]}, {}, "unstable-at-rest"),
        ({"water": [[10, 8], [50, 12]]}, {}, "line-continued"),
    ],
)
def test_what_may_mislead_is_said(change, options, code):
    assert code in codes(solved(PLAIN | change, **BISHOP, **options))
    assert code not in codes(solved(PLAIN, **BISHOP))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ground": [[0, 10], [20, 10], [19, 20], [70, 20]]}, "point 3, (19; 20)"),
        ({"layers": [SAND, {"depth": 3, "gamma": 20}]}, "[[layers]] 2: The layer has no strength"),
        ({"layers": [SAND | {"su": 0}]}, "su is 0"),
        ({"layers": [SAND | {"su_gradient": 2}]}, "su_gradient needs su"),
        ({"layers": [{"gamma": 19, "su": 40, "ru": 0.2}]}, "su and ru contradict"),
        ({"layers": [SAND, SAND]}, "a top, a depth or an outline"),
        ({"layers": [SAND | {"gamma": 1.9}]}, "1.9"),
        ({"layers": [SAND] * 21}, "more than 20"),
        ({"surface": {"circle": [30, 60, 10]}}, "[30.0, 60.0, 10.0] misses the ground"),
        ({"surface": {"points": [[20, 10], [30, 8], [45, 15]]}}, "misses the ground"),
        ({"surface": {"points": [[5, 10], [30, -1], [60, 20]]}}, "below base, at (30; -1)"),
        ({"surface": {"circle": [10, 12, 4]}}, "nothing drives it"),
        ({"base": 12}, "(0; 10)"),
        ({"ground": [[0, 10], [70_000, 20]]}, "20 km"),
        ({"ground": [[x, 10] for x in range(5001)]}, "5000"),
        ({"loads": [{"from": 60, "to": 80, "q": 10}]}, "from 60 to 80"),
        ({"crack": {"depth": 1, "water": 2}}, "water 2"),
        ({"anchors": []}, "anchors"),
        ({"format_version": 2}, "2"),
    ],
)
def test_refusals_name_the_point(change, cause, refused):
    assert cause in " ".join(refused("section --kh 0 --kv 0", saved(PLAIN | change)).split())


def test_bishop_is_for_circles(refused):
    assert "circles only" in refused("section --kh 0 --kv 0 --method bishop", saved(WEDGE))


@pytest.mark.parametrize(
    "table",
    [
        "distance,elevation\n0,10\n20,10\n30,20\n70,20\n",
        "Punto;Quota (m);Progressiva (m)\r\n1;10,0;0\r\n2;10,0;20,0\r\n3;20,0;30\r\n4;20;70\r\n",
        "X,Y,dist,Z\n5e5,4e6,0,10\n5e5,4e6,20,10\n5e5,4e6,30,20\n5e5,4e6,70,20\n",
        "70\t20\n30\t20\n20\t10\n0\t10\n",
    ],
)
def test_the_ground_as_a_table(table, write):
    write("ground.csv", table)
    assert static(WEDGE | {"ground": "ground.csv"}, method="janbu") == wedge(WEIGHT)


def test_map_coordinates_are_not_taken_for_distance(write):
    write("ground.csv", "X,Y,Z\n0,0,10\n12,16,10\n18,24,20\n42,56,20\n")
    section = read_section(saved(WEDGE | {"ground": "ground.csv"}))[0]
    assert section.ground[:, 0] == pytest.approx([0, 20, 30, 70])


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_template_runs_and_is_not_overwritten(language, run, refused, tmp_path):
    assert run("section --template new.toml --lang", language).status == 0
    outcome = run("section new.toml --kh 0.1 --kv 0.05 --method bishop --explain --plot new.png")
    assert outcome.status == 0
    assert "ΣR / ΣS" in outcome.out
    assert (tmp_path / "new.png").read_bytes().startswith(b"\x89PNG")
    assert "new.toml" in refused("section --template new.toml")


def test_a_section_of_format_1_still_opens(inputs):
    rows = geoseis.section(
        inputs.parent / "stored/v1/section.toml", kh=0, kv=0, method="janbu"
    ).rows
    # The wedge with its crack and load; the water and the second layer lie below it.
    down = WEIGHT - 19 * 2 * math.sqrt(3) + 20
    assert rows[0]["fs_static"] == wedge(down, 10 * 1.5**2 / 2, length=16)


def test_a_project_holds_a_section_and_its_displacement(run, tmp_path):
    (tmp_path / "job").mkdir()
    shutil.move(saved(WEDGE), "job/pendio.toml")
    (tmp_path / "job/pulse.txt").write_text("0.3\n" * 101 + "0\n" * 400)
    works = [
        {"name": "Scavo", "work": "section", "section": "pendio.toml", "cut": True},
        {"work": "newmark", "section": "pendio.toml", "record": ["pulse.txt"], "units": "g"},
        {"work": "newmark", "kc": 0.1},
    ]
    works[1]["dt"] = 0.01
    saved({"site": {"ag": 0.25, "f0": 2.4, "soil": "B"}, "works": works}, "job/job.toml")
    assert run("report job/job.toml -o job.html --lang en").status == 0
    page = (tmp_path / "job.html").read_text(encoding="utf-8")
    for text in ("1.427", "1.142", "NOT met", "Scavo: slices", "pulse.txt", "Ambraseys"):
        assert text in page
    assert page.count("<img") == 3


@pytest.mark.parametrize("lift", [0, 0.01, -0.33])
def test_a_surface_along_a_weak_band_is_not_met_by_the_soil_beside_it(lift):
    """On the band's top, just over it, or just under its bottom. The wedge rises at 1 in 3."""

    def line(shift):
        return [[x, 10 + (x - 20) / 3 + shift] for x in (0, 70)]

    strong = {"gamma": 19, "phi": 35}
    band = strong | {"phi": 15, "top": line(-lift)}
    layers = [strong, band, strong | {"top": line(-lift - 0.3)}]
    section = PLAIN | {"layers": layers, "surface": {"points": [[20, 10], [50, 20]]}}
    drawn, inside = 3 * np.tan(np.radians([35, 15]))
    result = solved(section, method="janbu")
    (note,) = (note.message for note in result.notes if note.code == "weaker-soil-beside")
    assert result.rows[0]["fs"] == pytest.approx(drawn, rel=1e-3)
    assert float(re.search(r"FS = (\S+),", note)[1]) == pytest.approx(inside, rel=0.01)
    checked = solved(section, method="janbu", cut=True).rows[0]
    assert (checked["meets_static"], checked["meets_seismic"]) == (False, False)
    assert "weaker-soil-beside" not in codes(solved(section | {"layers": [strong]}))
