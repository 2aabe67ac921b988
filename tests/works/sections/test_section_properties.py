"""What must hold for any slope."""

import math
import tomllib

import numpy as np
import pytest
from marks import marked_long
from sections import PLAIN, codes, moved, published, random_section, saved, solved, static

import geoseis

SEARCHES = [("bishop", "circular"), ("spencer", "circular"), ("janbu", "circular")]
SEARCHES += [("spencer", "general")]
each_search = pytest.mark.parametrize(
    ("seed", "options"),
    [
        pytest.param(at, {"method": m, "search": s}, marks=[pytest.mark.long] * (m == "spencer"))
        for at, (m, s) in enumerate(SEARCHES)
    ],
)


def figures(section, **options):
    row = solved(section, 0.1, **options).rows[0]
    return [row["fs_static"], row["fs"], row["kc"]]


@each_search
def test_mirroring_shifting_and_splitting_change_nothing(seed, options):
    section = random_section(seed)
    expected = pytest.approx(figures(section, **options), rel=1e-6)
    assert figures(moved(section, -1, 350_000.25, 812.5), **options) == expected
    first, *others = section["layers"]
    split = section | {"layers": [first, first | {"depth": 0.4}, *others]}
    assert figures(split, **options) == expected


def test_a_boundary_between_nearly_equal_soils_changes_nearly_nothing():
    """Equal soils are merged, so this is what tries the slices at a boundary."""
    (soil,) = PLAIN["layers"]
    split = PLAIN | {"layers": [soil, soil | {"depth": 2, "gamma": soil["gamma"] + 1e-6}]}
    assert figures(split, method="bishop") == pytest.approx(
        figures(PLAIN, method="bishop"), rel=1e-3
    )


@each_search
def test_the_factor_is_1_at_the_critical_coefficient(seed, options):
    section = random_section(seed + 10)
    kc = solved(section, **options).rows[0]["kc"]
    assert solved(section, kc, **options).rows[0]["fs"] == pytest.approx(1, abs=2e-3)


@pytest.mark.parametrize("seed", [0, *marked_long(1, 2)])
def test_a_search_is_not_above_any_random_surface(seed):
    section, draw = random_section(seed + 20), np.random.default_rng(seed).uniform
    least = {search: static(section, search=search) for search in ("circular", "general")}
    assert least["general"] <= least["circular"]
    ground, tried = np.array(section["ground"]), 0
    for _ in range(25):
        x = np.linspace(draw(15, 32), draw(45, 62), 6)
        y = np.interp(x[[0, -1]], *ground.T)
        middle, sag = np.array([x.mean(), y.mean()]), draw(2, 7)
        half = math.hypot(np.ptp(x), np.ptp(y)) / 2
        radius = (half**2 + sag**2) / (2 * sag)
        centre = middle + (radius - sag) * np.array([-np.ptp(y), np.ptp(x)]) / (2 * half)
        broken = np.linspace(*y, 6) - sag * np.array([0, 0.6, 1, 1, 0.7, 0])
        for search, surface in (
            ("circular", {"circle": [*centre.tolist(), radius]}),
            ("general", {"points": np.column_stack([x, broken]).tolist()}),
        ):
            try:
                result = solved(section | {"surface": surface})
            except geoseis.InputError:
                continue
            if "method-without-solution" not in codes(result):
                tried += 1
                assert least[search] <= result.rows[0]["fs_static"]
    assert tried > 30


@pytest.mark.parametrize("method", ["janbu", *marked_long("spencer", "morgenstern-price")])
def test_a_long_uniform_slope_tends_to_the_infinite_one(method):
    rise, soil = 3000 * math.tan(math.radians(20)), {"gamma": 19, "phi": 30, "cohesion": 5}
    section = {"ground": [[0, 10], [3000, 10 + rise]], "base": 0}
    section["layers"] = [soil, {"depth": 3, "gamma": 22, "phi": 45, "cohesion": 5000}]
    found = solved(section, 0.1, 0.05, method=method)
    infinite = geoseis.stability(slope=20, depth=3, kh=0.1, kv=0.05, **soil)
    for key in ("fs_static", "fs", "kc"):
        assert found[key] == pytest.approx(infinite[key], rel=0.01)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        pytest.param("loukidis-2", "", marks=pytest.mark.long),
        ("acads-1b", "--search circular"),
        ("arai-tagyo-2", "--method bishop"),
    ],
)
def test_a_printed_surface_gives_the_same_factor(name, words, cases, run):
    section = published(cases, name)
    command = f"section {saved(section)} --kh 0.155 --kv 0 {words}"
    printed = run(command, "--digits", 6).out
    text = printed.split("takes it:")[1].strip().split("\n\n")[0]
    method = {"method": "bishop"} if "bishop" in words else {}
    again = solved(section | {"surface": tomllib.loads(text)}, 0.155, **method)
    first = float(printed.split("FS = ")[1].split()[0])
    assert again.rows[0]["fs"] == pytest.approx(first, abs=2e-5)


@pytest.mark.long
def test_the_same_input_gives_the_same_result(process):
    words = f"section {saved(random_section(1))} --kh 0.1 --kv 0.05 --search circular --format json"
    assert process(words).stdout == process(words).stdout != b""


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price", "bishop", "janbu"])
def test_each_slice_is_in_equilibrium(method):
    section = random_section(4) | {"surface": {"circle": [32, 48, 31]}}
    result = solved(section, 0.12, 0.06, method=method)
    slices, before = result.to_dict(explain=True)["slices"], (0, 0)
    factor = min(row["fs"] for row in result.rows)
    for row in slices:
        angle, sides = math.radians(row["base_angle"]), (row["side_thrust"], row["side_shear"])
        effective = row["normal"] - row["pore_pressure"] * row["base_length"]
        strength = row["cohesion"] * row["base_length"]
        strength += effective * math.tan(math.radians(row["phi"]))
        assert strength / row["shear"] == pytest.approx(factor)
        up = row["normal"] * math.cos(angle) + row["shear"] * math.sin(angle)
        back = row["shear"] * math.cos(angle) - row["normal"] * math.sin(angle)
        assert up == pytest.approx(row["vertical"] + sides[1] - before[1])
        assert back == pytest.approx(row["horizontal"] + sides[0] - before[0])
        before = sides
    if method != "bishop":
        assert before == pytest.approx((0, 0), abs=0.01)


@pytest.mark.parametrize(
    ("method", "surface"),
    [
        ("bishop", {"circle": [24, 34, 26]}),
        ("spencer", {"circle": [24, 34, 26]}),
        ("morgenstern-price", {"points": [[15, 10], [24, 7], [36, 11], [48, 20]]}),
    ],
)
def test_the_lever_arms_balance_the_moments(method, surface, run):
    section = PLAIN | {"surface": surface, "water": [[0, 13], [26, 13], [70, 16]]}
    section |= {"crack": {"depth": 2, "water": 1}, "loads": [{"from": 40, "to": 44, "q": 30}]}
    found = solved(section, 0.12, 0.06, method=method).to_dict(explain=True)
    across, up = found["pole"]

    def moment(*forces):
        return sum(row[force] * row[f"{force}_arm"] for row in found["slices"] for force in forces)

    assert moment("vertical", "horizontal") == pytest.approx(moment("normal", "shear"), rel=1e-5)
    for row in found["slices"]:
        assert row["vertical_arm"] == pytest.approx(row["x"] - across)
        distance = math.hypot(row["x"] - across, row["base_level"] - up)
        assert math.hypot(row["normal_arm"], row["shear_arm"]) == pytest.approx(distance)
        if 27 < row["x"] < 39:  # dry, bare ground: H acts halfway up
            middle = (row["base_level"] + row["x"] / 2) / 2
            assert row["horizontal_arm"] == pytest.approx(up - middle)
    shown = run("section section.toml --kh 0.12 --explain --method", method).out
    assert "Lever arms" in shown
    assert f"{moment('normal', 'shear'):.1f}" in shown


def test_a_submerged_slope_is_a_dry_one_of_buoyant_weight():
    wet = PLAIN | {"water": [[0, 31], [70, 31]]}
    buoyant = PLAIN | {"layers": [PLAIN["layers"][0] | {"gamma": 19 - 9.81}]}
    assert static(wet, method="bishop") == pytest.approx(static(buoyant, method="bishop"), rel=1e-3)


def test_an_embankment_fails_on_its_worse_side():
    both = PLAIN | {"ground": [[0, 10], [20, 10], [40, 20], [70, 20], [82, 10], [110, 10]]}
    steep = PLAIN | {"ground": [[0, 10], [28, 10], [40, 20], [70, 20]]}
    assert static(both, method="bishop") == pytest.approx(static(steep, method="bishop"), rel=2e-3)


@pytest.mark.long
def test_a_survey_of_many_points_gives_the_figure_of_its_corners():
    x = np.linspace(0, 70, 701)
    dense = np.column_stack([x, np.interp(x, *np.array(PLAIN["ground"]).T)]).tolist()
    assert static(PLAIN | {"ground": dense}) == pytest.approx(static(PLAIN), rel=2e-3)
