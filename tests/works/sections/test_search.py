"""What the search guarantees, on seeded sections with strong contrasts, seams and rough ground."""

import math
import tomllib

import numpy as np
import pytest
from jobs import KINDS, job
from sections import PLAIN, SAND, codes, published, saved, solved

import geoseis
from geoseis.engine.progress import reporting_to
from geoseis.mechanics.slope.analysis import STATIC, Critical
from geoseis.mechanics.slope.given import given_surfaces
from geoseis.mechanics.slope.model import Model
from geoseis.mechanics.slope.surface import evaluate
from geoseis.mechanics.slope.task import Size, Task
from geoseis.works.sections.reading.file import read_section

MAIN = ("static", "critical", "seismic", "design")
_results = {}


def kinds(*names, quick=None):
    marked = [pytest.param(name, marks=[] if name == quick else pytest.mark.long) for name in names]
    return pytest.mark.parametrize("kind", marked)


def section_of(kind):
    return job(list(KINDS).index(kind))[1]


def searched(kind):
    if kind not in _results:
        _results[kind] = solved(section_of(kind), 0.1, 0.05, cut=True)
    return _results[kind]


def given(section, row):
    shape = {"circle": row["circle"]} if row["circle"] else {"points": row["points"]}
    return section | {"surface": shape}


def figures(result):
    first = result.rows[0]
    return np.array([first["fs_static"], first["fs_design"], *result["fs"]])


def rows_of(result, *names):
    return [row for row in result.details["surfaces"] if row["case"] in names]


def length(row):
    return math.dist(row["points"][0], row["points"][-1])


@pytest.mark.parametrize("kind", ["cover-by-depth", "bent-seam", "lens", "wall", "flysch"])
def test_a_surface_has_one_figure_however_few_the_slices(kind):
    """Random lines and circles, many of which clip the rock or cross a seam."""
    section, draw = read_section(saved(section_of(kind)))[0], np.random.default_rng(1).uniform
    (left, right), tried = section.ground[[0, -1], 0], 0
    for number in range(60):
        start = draw(left, (left + right) / 2)
        x = np.linspace(start, start + draw(0.1, 0.5) * (right - left), 5)
        ends = np.interp(x[[0, -1]], *section.ground.T)
        sag = draw(0.03, 0.12) * np.ptp(x)
        points = np.column_stack([x, np.linspace(*ends, 5) - sag * np.array([0, 0.8, 1, 0.8, 0])])
        trial = section._replace(points=points)
        if number % 2:
            a, b, c = points[::2]
            centre = np.linalg.solve([b - a, c - a], [(b @ b - a @ a) / 2, (c @ c - a @ a) / 2])
            trial = section._replace(circle=[*centre, math.dist(centre, a)])
        for model in (Model(trial), Model(trial, is_mirrored=True)):
            for surface in given_surfaces(model):
                reported = evaluate(surface, STATIC, "spencer")
                with np.errstate(all="ignore"):
                    task = Task(model, STATIC, "spencer", Size())
                    (sought,) = task.ranks(surface.shape, np.zeros(1), 12)
                if reported.value == reported.rank < 20 and np.isfinite(sought):
                    tried += 1
                    assert sought == pytest.approx(reported.value, rel=0.01)
    assert tried > 25


@kinds("cover-by-boreholes", "cover-by-depth", "bent-seam", "seam-by-depth", "road-cut")
def test_stronger_rock_that_no_surface_cuts_changes_nothing(kind):
    section = section_of(kind)
    *soils, rock = section["layers"]
    stronger = section | {"layers": [*soils, rock | {"cohesion": 10 * rock["cohesion"]}]}
    found = solved(stronger, 0.1, 0.05, cut=True)
    assert figures(found) == pytest.approx(figures(searched(kind)), rel=0.01)


@kinds(
    "outcrop",
    "cover-by-boreholes",
    "wall",
    "embankment",
    "two-lenses",
    "benches",
    "crack",
    quick="outcrop",
)
def test_each_case_tries_the_surfaces_of_all_the_others(kind):
    result, section = searched(kind), section_of(kind)
    again = [
        solved(given(section, row), 0.1, 0.05, cut=True) for row in rows_of(result, *MAIN, "deep")
    ]
    assert np.min([figures(other) for other in again], axis=0) == pytest.approx(
        figures(result), rel=1e-4
    )
    least = result.critical.outcome.value
    assert all(rival.value >= least for rival in result.surfaces.rivals(result.governing))


@kinds("outcrop", "cover-by-boreholes", "vertical-face", "wavy-seam", "benches", "embankment")
def test_the_factor_is_1_at_the_critical_coefficient(kind):
    result = searched(kind)
    assert result.rows[0]["fs_static"] > 1
    assert "unstable-at-rest" not in codes(result)
    at_critical = solved(section_of(kind), result.rows[0]["kc"])
    assert at_critical.rows[0]["fs"] == pytest.approx(1, abs=0.01)


def test_no_earthquake_gives_the_static_factor_whatever_the_loads():
    section = PLAIN | {"loads": [{"from": 40, "to": 50, "q": 30, "kind": "Q", "psi2": 0.2}]}
    result = solved(section, search="circular")
    assert result["fs"].tolist() == result["fs_static"].tolist()


@pytest.mark.long
def test_a_plane_out_of_a_vertical_face_keeps_its_figure_with_no_root(cases):
    section, friction = published(cases, "vertical-face-1"), math.radians(21)
    slope = math.tan(math.radians(20))
    foot = -5.1191 + 30 * slope  # of the seam, on the face

    def wedge(run):
        """k_c of the wedge above a plane in the seam: c' 10 kPa, and γ 24 kN/m³ throughout."""
        dip, weight = math.atan2(20 - foot, run), 24 * (20 - foot) * run / 2
        cohesion = 10 * math.hypot(20 - foot, run) * math.cos(friction)
        return math.tan(friction - dip) + cohesion / weight / math.cos(friction - dip)

    along, across = (20 - foot) / slope, (19.8 - foot) / slope  # to the seam's bottom, and its top
    result = solved(section, 0.1, 0.05, cut=True)
    assert result.rows[0]["kc"] == pytest.approx(wedge(across), abs=0.002)
    assert "method-without-solution" in codes(result)
    assert not any(row["meets_seismic"] for row in result.rows)
    for inside in (0, 3e-6, 0.01):
        points = [[30 + inside, foot + inside * slope], [30 + along, 20]]
        found = solved(section | {"surface": {"points": points}}).rows[0]["kc"]
        assert found == pytest.approx(wedge(along), abs=2e-4)


def test_no_check_is_met_over_a_surface_with_no_root():
    outcome = solved(PLAIN, method="bishop").critical.outcome
    rooted, rootless = outcome._replace(value=1.22), outcome._replace(value=1.17, method="janbu")
    critical = Critical(rooted, unsolved=rootless)
    assert [critical.against(least).outcome.value for least in (1.1, 1.2, 1.3)] == [
        1.22,
        1.17,
        1.22,
    ]


CUT = {"ground": [[0, 0], [15, 0], [16.5, 3.2], [24, 4.4], [50, 9]], "base": -8}
CUT["layers"] = [{"gamma": 19, "phi": 27, "cohesion": 10.2}]
MARL = {"gamma": 22, "phi": 35, "cohesion": 46}
DIPS_BACK = {
    "ground": [[0, 0], [30, 0], [48, 20], [100, 22]],
    "base": -20,
    "water": [[0, -1], [30, 0], [55, 12], [100, 16]],
    "layers": [
        MARL,
        {"gamma": 19, "phi": 14, "cohesion": 3, "top": [[0, 11], [100, -9]]},
        MARL | {"top": [[0, 10.7], [100, -9.3]]},
    ],
}


@pytest.mark.parametrize(
    ("section", "kh", "known"),
    # A separate program's least figures, by Spencer's low root and by Janbu.
    [(CUT, 0.12, 1.163), (DIPS_BACK, 0.15, 1.021)],
)
@pytest.mark.long
def test_the_high_root_of_a_face_in_tension_does_not_pass_it(section, kh, known):
    result = solved(section, kh, kh / 2, cut=True)
    assert min(result["fs"]) <= 1.002 * known
    assert not any(row["meets_seismic"] for row in result.rows if row["worse"])
    kc = result.rows[0]["kc"]
    at_critical = solved(section, kc).rows[0]
    assert (at_critical["fs"], at_critical["kc"]) == pytest.approx((1, kc), abs=0.005)


def test_on_a_given_surface_in_tension_the_factor_falls_as_kh_rises():
    section = CUT | {
        "surface": {
            "points": [
                [15.0, 0.0],
                [15.2757, -0.0651],
                [15.5933, 0.0141],
                [15.8274, 0.1516],
                [15.9503, 0.2419],
                [16.0613, 0.3353],
                [17.3625, 1.8459],
                [18.4345, 3.3717],
                [18.4857, 3.5177],
            ]
        }
    }
    rows = [solved(section, kh).rows[0] for kh in np.arange(0, 0.31, 0.03).tolist()]
    factors = [row["fs"] for row in rows]
    assert factors == sorted(factors, reverse=True)
    assert solved(section, rows[0]["kc"]).rows[0]["fs"] == pytest.approx(1, abs=1e-4)


def test_a_root_with_steep_side_forces_gets_a_note():
    section = {"ground": [[0, 0], [15, 0], [18, 7], [45, 8]], "base": -8}
    section |= {"layers": [{"gamma": 20, "phi": 28, "cohesion": 32}]}
    assert "steep-side-forces" in codes(solved(section | {"crack": {"depth": 2.5, "water": 2}}))


@pytest.mark.long
def test_janbu_does_not_take_over_where_spencer_has_roots():
    """His figure is a tenth lower round a wall, on surfaces whose toe is too steep for a root."""
    result = searched("wall")
    assert {row["method"] for row in rows_of(result, *MAIN)} == {"spencer"}


def test_a_surface_steps_from_one_seam_up_to_the_next():
    def band(start, end, level):
        """Its top and its bottom, which meet beyond its ends."""
        top = [[0, level], [120, level]]
        return top, [
            top[0],
            [start, level],
            [start + 1, level - 0.3],
            [end - 1, level - 0.3],
            [end, level],
            top[1],
        ]

    marl, clay = {"gamma": 21, "phi": 32, "cohesion": 60}, {"gamma": 19, "phi": 8}
    layers = [marl]
    for top, bottom in (band(46, 75, 5.3), band(10, 44, 0.5)):
        layers += [clay | {"top": top}, marl | {"top": bottom}]
    section = {"ground": [[0, 0], [20, 0], [70, 30], [120, 30]], "base": -20, "layers": layers}
    steps = [[20.34, 0.2], [43, 0.2], [48, 5], [74, 5], [92, 30]]
    known = solved(section | {"surface": {"points": steps}}, method="janbu").rows[0]["fs"]
    result = solved(section, method="janbu")
    assert result.rows[0]["fs"] <= known
    x, y = np.array(rows_of(result, "static")[0]["points"]).T
    assert np.interp([30, 60], x, y) == pytest.approx([0.35, 5.15], abs=0.16)


@pytest.mark.long
def test_a_slide_of_centimetres_neither_governs_nor_hides_the_real_one(cases, run):
    path = cases / "sections" / "outcrop-1.toml"
    found = run("section --kh 0.1 --cut --format json", path).json
    row = found["rows"][0]
    # A separate program's block on the seam has 0.89 and 0.90 by Spencer. The slide of centimetres
    # has 0.3, and Janbu may be up to a tenth below Spencer.
    assert 0.8 < row["fs_design"] <= 0.89
    assert 0.81 < row["fs"] <= 0.90
    assert (row["meets_static"], row["meets_seismic"]) == (False, False)
    assert "small-slide" in {note["code"] for note in found["notes"]}
    small = next(surface for surface in found["surfaces"] if surface["case"] == "small-slide")
    assert length(small) < 2
    assert small["fs"] == pytest.approx(math.tan(math.radians(12)) * 23 / 16, rel=0.03)


@pytest.mark.long
def test_the_slide_at_a_loads_edge_is_set_apart(inputs):
    section = tomllib.loads((inputs / "load-edge.toml").read_text(encoding="utf-8"))
    result = solved(section)
    (static,), (small,), (deep,) = (rows_of(result, n) for n in ("static", "small-slide", "deep"))
    assert "small-slide" in codes(result)
    assert small["fs"] == pytest.approx(1.124, rel=0.01)
    assert length(small) < 2 <= length(static)
    assert small["fs"] < static["fs"] < deep["fs"] < 1.534  # those 3 m deep


def test_in_a_low_bank_a_slide_under_two_metres_counts():
    bank = {"ground": [[0, 0], [3, 0], [3, 1], [8, 1]], "base": -2}
    result = solved(bank | {"layers": [{"gamma": 20, "su": 6}]}, method="bishop")
    assert result.rows[0]["fs"] == pytest.approx(3.83 * 6 / 20, rel=0.005)  # Taylor's number
    assert "small-slide" not in codes(result)


@pytest.mark.long
def test_beside_a_skin_slide_stands_the_least_safe_deep_one(run):
    sand = PLAIN | {"layers": [{"gamma": 19, "phi": 35}]}
    result = solved(sand)
    (deep,) = rows_of(result, "deep")
    assert result.rows[0]["fs"] == pytest.approx(2 * math.tan(math.radians(35)), rel=0.002)
    assert deep["depth"] >= 2
    assert deep["fs"] == pytest.approx(solved(sand, min_depth=2).rows[0]["fs"], rel=0.005)
    shown = run("section --kh 0.1 --method bishop --plot sand.png", saved(sand))
    assert (shown.status, shown.out.count("\ndeep ")) == (0, 2)


def test_a_wedge_in_clay_is_said_to_be_low():
    section = {"ground": [[0, 10], [60, 10]], "base": 0, "layers": [{"gamma": 18, "su": 20}]}
    section["loads"] = [{"from": 25, "to": 35, "q": 60}]
    wedge = solved(section | {"surface": {"points": [[15, 10], [25, 0.5], [35, 10]]}}, 0.01)
    assert wedge.rows[0]["fs_static"] < 5.14 * 20 / 60  # Prandtl
    assert "sharp-surface" in codes(wedge)
    assert "sharp-surface" not in codes(solved(section, search="circular"))


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price", "bishop", "janbu"])
def test_a_variable_load_never_helps(method):
    draw, lowered = np.random.default_rng(5).uniform, 0
    section = PLAIN | {"surface": {"circle": [24, 34, 26]}, "layers": [SAND | {"ru": 0.2}]}

    def every_figure(loads):
        result = solved(section | {"loads": loads}, 0.1, 0.05, method=method, cut=True)
        return np.append(figures(result), result.rows[0]["kc"])

    bare = every_figure([])
    for start in np.linspace(14, 42, 8).tolist():
        load = {"from": start, "to": start + draw(2, 8), "q": draw(20, 80), "kind": "Q"}
        loaded = every_figure([load | {"psi2": draw(0.2, 1)}])
        assert (loaded <= bare + 1e-5).all()  # a load's edges move those of the slices
        lowered += (loaded < bare - 0.005).all()
    assert 2 <= lowered < 8


def test_a_lorry_on_the_toe_does_not_hold_the_slope_up():
    lorry = {"from": 10, "to": 24, "q": 50}
    bare, parked, built = (
        solved(PLAIN | {"loads": loads}, 0.1, method="bishop").rows[0]
        for loads in ([], [lorry | {"kind": "Q"}], [lorry])
    )
    for key in ("fs_static", "fs", "kc"):
        assert parked[key] < 1.001 * bare[key]
    assert built["fs"] != pytest.approx(bare["fs"], rel=0.01)


def test_the_search_tells_how_far_it_has_come():
    shares = []
    with reporting_to(shares.append):
        geoseis.section(saved(PLAIN), kh=0.1, method="bishop")
    assert (shares[0] > 0, shares[-1]) == (True, 1)
    assert 0 <= np.diff(shares).min() <= np.diff(shares).max() < 0.15
    assert len(set(shares)) > 80
