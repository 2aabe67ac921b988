import math
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from soil_by_hand import WATER, drained, tand, wedge_thrust

import geoseis

CANTILEVER = {"stem_height": 4, "stem_top": 0.4, "toe_length": 0.8, "heel_length": 2, "slab": 0.5}
WALL = CANTILEVER | {"phi": 32, "gamma": 19, "base_phi": 32, "base_gamma": 19, "embedment": 0.5}
GRAVITY = {"stem_height": 3, "stem_top": 0.6, "stem_base": 2.2, "phi": 34, "gamma": 19}
SITE = {"ag": 0.25, "f0": 2.4, "soil": "A"}
WORDS = "wall-check " + " ".join(f"--{k.replace('_', '-')} {v}" for k, v in WALL.items())
SEISMIC = ("sliding", "overturning", "bearing")
CHECKS = (*SEISMIC, *(f"{key}_static" for key in SEISMIC))
# The cantilever's stem, slab and fill: weight, x and y.
MASSES = [(40, 1.0, 2.5), (40, 1.6, 0.25), (152, 2.2, 2.5)]


def row(**options):
    (only,) = geoseis.wall_check(**options).rows
    return only


def codes(**options):
    return [note.code for note in geoseis.wall_check(**options).notes]


def forces(check, **options):
    """Of the case that governs that check, by name."""
    details = geoseis.wall_check(**options).details
    case = next(found["case"] for found in details["checks"] if found["check"] == check)
    return {force["force"]: force for force in details["forces"] if force["case"] == case}


def size(*parts):
    return sum(math.hypot(part["vertical"], part["horizontal"]) for part in parts)


def by_hand(kh=0.0, kv=0.0, weights=1.0, thrusts=1.0):
    """Sliding, overturning and bearing of WALL, before γ_R."""
    thrust = thrusts * wedge_thrust(32, 0, 0, 4.5, 19, kh=kh, kv=kv)
    normal, shear = weights * (1 + kv) * 232, thrust + kh * 232
    holding = weights * (1 + kv) * sum(w * x for w, x, _y in MASSES)
    toppling = thrust * 1.5 + kh * sum(w * y for w, _x, y in MASSES)
    moment = normal * 1.6 - holding + toppling
    pressure, area = drained(32, 0, 9.5, 19, 3.2, None, normal, shear, moment, kh)
    return np.array([normal * tand(32) / shear, holding / toppling, pressure * area / normal])


walls = st.fixed_dictionaries(
    {
        "stem_height": st.floats(2, 7),
        "stem_top": st.floats(0.25, 0.5),
        "stem_base": st.floats(0.5, 1.5),
        "toe_length": st.floats(0, 1.5),
        "heel_length": st.sampled_from([0, 1.5, 3, 5]),
        "slab": st.floats(0.3, 0.9),
        "embedment": st.floats(0, 1.5),
        "phi": st.floats(28, 40),
        "gamma": st.floats(17, 20),
        "base_phi": st.floats(24, 38),
    },
    optional={
        "backfill": st.floats(0, 12),
        "surcharge": st.floats(0, 30),
        "water_depth": st.floats(1, 9),
        "base_su": st.floats(60, 200),
    },
)


def test_a_cantilever_by_hand():
    found = row(**SITE, **WALL)
    static = np.min([by_hand(weights=w, thrusts=t) for w, t in product((1, 1.3), repeat=2)], axis=0)
    assert [found[f"{key}_static"] for key in SEISMIC] == approx(static / [1.1, 1.15, 1.4], 1e-6)
    usual, raised = (np.minimum(by_hand(k, k / 2), by_hand(k, -k / 2)) for k in (0.095, 0.1425))
    assert [found[key] for key in SEISMIC] == approx([usual[0], raised[1], usual[2] / 1.2], 1e-6)
    kc = found["kc"]
    assert by_hand(kc, -kc / 2)[0] == approx(1, 1e-6)
    critical = np.minimum(by_hand(kc, kc / 2), by_hand(kc, -kc / 2))
    assert [found["overturning_at_kc"], found["bearing_at_kc"] * 1.2] == approx(critical[1:], 1e-5)


def test_a_workbook_that_puts_the_weights_at_1_3_is_unsafe():
    """Davidemen/PortaleStrutture, muro_sostegno_oracle.json: it prints N 118.0686 and 2.1309."""
    sizes = {"stem_height": 2.4, "stem_top": 0.25, "stem_base": 0.49, "slab": 0.3}
    sizes |= {"toe_length": 0.26, "heel_length": 1.15}
    result = geoseis.wall_check(kh=0, gamma=19.7, phi=30.69, surcharge=2, **sizes)
    assert result.details["cases"][0]["shear"] == approx(32.8854100054827, 1e-6)
    assert result.details["cases"][0]["normal"] * 1.3 == approx(118.0686, 1e-6)
    assert result.value("sliding_static") * 1.1 * 1.3 == approx(2.13091871690789, 1e-6)


def test_the_circolares_checks_stand_beside_the_verdict():
    found = row(**SITE, **WALL)
    assert (found["meets"], found["bearing_at_kc"] < 1) == (True, True)
    assert "verdict-before-sliding" in codes(**SITE, **WALL)
    mild = row(**SITE | {"ag": 0.1}, **WALL)  # a_max is below k_c
    assert mild["bearing_at_kc"] == approx(row(kh=0.1, **WALL)["bearing"])


@pytest.mark.parametrize(
    ("psi", "delta", "slope"), [(90, 20, 0), (75, 22, 12), (100, 17, -10), (82, 0, 20)]
)
def test_with_no_heel_the_thrust_is_a_trial_wedge_on_the_back(psi, delta, slope):
    job = GRAVITY | {"psi": psi, "delta": delta, "backfill": slope, "surcharge": 12, "kh": 0.1}
    found = forces("sliding", kv=0, **job)
    expected = wedge_thrust(34, delta, slope, 3, 19, 12, 0.1, psi=psi)
    soil = found["soil_thrust"]
    assert size(soil, found["surcharge_thrust"]) == approx(expected, 1e-6)
    assert soil["vertical"] / soil["horizontal"] == approx(tand(delta + 90 - psi), abs=1e-9)
    assert (soil["x"], soil["y"]) == approx((2.2 - 1 / tand(psi), 1))


def test_behind_a_heel_the_thrust_leans_as_the_fill_and_takes_the_full_height():
    job = WALL | {"backfill": 15, "delta": 21, "kh": 0.1, "kv": 0}
    found, height = forces("sliding", **job), 4.5 + 2 * tand(15)
    assert size(found["soil_thrust"]) == approx(wedge_thrust(32, 15, 15, height, 19, kh=0.1), 1e-6)
    assert found["fill"]["vertical"] == approx(19 * (8 + 2 * tand(15)))
    assert "delta-not-used" in codes(**job)
    steeper = job | {"thrust_angle": 30}
    assert row(**steeper)["sliding"] > row(**job)["sliding"]
    assert "verdict-thrust-angle" in codes(**steeper)


def test_the_weights_and_arms_of_a_battered_wall_with_a_heel():
    job = WALL | {"stem_base": 1.4, "psi": math.degrees(math.atan(4 / 0.4)), "kh": 0}
    found = forces("sliding", **job)
    # Triangles of 0.6 and 0.4 m on each side of a rectangle of 0.4 m.
    stem = [(1.2, 0.8 + 0.4), (1.6, 1.6), (0.8, 1.8 + 0.4 / 3)]
    fill = [(0.8, 2.2 - 0.4 / 3), (8, 3.2)]
    for name, gamma, parts in (("stem", 25, stem), ("fill", 19, fill)):
        area = sum(part for part, _x in parts)
        assert found[name]["vertical"] == approx(gamma * area)
        assert found[name]["x"] == approx(sum(part * x for part, x in parts) / area)


def test_a_variable_load_over_the_heel_never_stabilises():
    found = row(kh=0.1, kv=0, surcharge=10, psi2=0.3, **WALL)
    at_rest, loaded = (wedge_thrust(32, 0, 0, 4.5, 19, q) for q in (0, 10))
    static = 1.3 * at_rest + 1.5 * (loaded - at_rest)
    assert found["sliding_static"] == approx(232 * tand(32) / static / 1.1, 1e-6)
    seismic = wedge_thrust(32, 0, 0, 4.5, 19, 3, 0.1) + 0.1 * (232 + 3 * 2)
    assert found["sliding"] == approx(232 * tand(32) / seismic, 1e-6)


def test_nor_does_its_thrust_on_a_back_that_leans():
    job = {"kh": 0.04, "stem_height": 2.3, "stem_top": 0.7, "stem_base": 2.8, "psi": 55}
    job |= {"gamma_wall": 17, "embedment": 1.1, "phi": 37, "delta": 25, "gamma": 19}
    job |= {"gamma_sat": 21, "water_depth": 0.3}
    bare, loaded = row(**job), row(surcharge=20, **job)
    assert (bare["meets"], loaded["meets"]) == (False, False)
    assert all(loaded[key] <= bare[key] + 1e-12 for key in CHECKS)


def test_nor_does_the_earthquakes_thrust_there():
    job = {"stem_height": 2.7, "stem_top": 1.2, "stem_base": 3.1, "psi": 61, "gamma_wall": 17}
    job |= {"phi": 31, "delta": 28, "gamma": 19, "gamma_sat": 21, "water_depth": 1.4}
    ratios = geoseis.wall_check(kh=np.linspace(0, 0.2, 21), **job).value("overturning")
    assert (np.diff(ratios) < 0).all()


@pytest.mark.parametrize(("permeability", "mass"), [(1e-5, 21), (1e-3, 19)])
def test_under_water_the_fill_has_its_own_theta(permeability, mass):
    job = WALL | {"kh": 0.1, "kv": 0, "water_depth": 0, "gamma_sat": 21, "embedment": 0}
    found, light = forces("sliding", permeability=permeability, **job), 21 - WATER
    expected = wedge_thrust(32, 0, 0, 4.5, light, kh=0.1 * mass / light)
    assert size(found["soil_thrust"]) == approx(expected, 1e-6)
    assert (size(found["water"]), found["water"]["y"]) == approx((WATER * 4.5**2 / 2, 1.5))
    uplift = found["uplift"]
    assert (uplift["vertical"], uplift["x"]) == approx((-WATER * 4.5 * 3.2 / 2, 3.2 * 2 / 3))
    assert found["fill"]["vertical"] == approx(21 * 8)
    if mass == 19:
        shaken = found["hydrodynamic"]
        assert (size(shaken), shaken["y"]) == approx((7 / 12 * 0.1 * WATER * 4.5**2, 0.4 * 4.5))
    else:
        assert "hydrodynamic" not in found
    each = [row(permeability=k, **job)["sliding"] for k in (1e-5, 1e-3)]
    assert row(**job)["sliding"] == min(each)


@pytest.mark.parametrize(("slope", "depth"), list(product((0, 10, 25), (0, 1.5))))
def test_a_level_table_is_never_below_the_trial_wedge(slope, depth):
    job = GRAVITY | {"backfill": slope, "water_depth": depth, "gamma_sat": 20, "kh": 0}
    found = size(forces("sliding", **job)["soil_thrust"])
    wedge = wedge_thrust(34, 0, slope, 3, 19, water=3 - depth, submerged=20 - WATER)
    assert wedge * (1 - 1e-6) <= found <= wedge * (1.25 if slope else 1 + 1e-6)


def test_a_fill_that_holds_water_is_saturated_unless_it_is_drained():
    tight = WALL | {"kh": 0.05, "permeability": 1e-8}
    assert row(**tight) == row(water_depth=0, **tight)
    assert "fill-saturated" in codes(**tight)
    assert "drainage-needed" in codes(water_depth=9, **tight)


def test_the_overburden_is_that_in_front():
    checks = geoseis.wall_check(kh=0.1, **WALL | {"base_gamma": 17}).details["checks"]
    assert {check["overburden"] for check in checks if "bearing" in check["check"]} == {8.5}


def test_undrained_sliding_takes_the_reduced_width():
    found = row(kh=0, **WALL | {"base_phi": None, "base_su": 50})
    thrust = wedge_thrust(32, 0, 0, 4.5, 19)
    width = 2 * (sum(w * x for w, x, _y in MASSES) - 1.5 * thrust) / 232
    assert found["sliding"] == approx(50 * width / thrust, 1e-6)


def test_the_soil_in_front_and_cohesion_do_not_resist_sliding():
    held = row(kh=0.1, **WALL | {"embedment": 2, "base_cohesion": 30})
    assert held["sliding"] == approx(row(kh=0.1, **WALL)["sliding"])


@pytest.mark.long
@settings(max_examples=20)
@given(walls, st.floats(0, 0.2), st.floats(0.01, 0.1))
def test_more_kh_or_a_weaker_soil_never_improves_a_check(wall, kh, more):
    found = row(kh=kh, **wall)
    weaker = [{key: wall[key] * (1 - more)} for key in wall.keys() & {"base_phi", "base_su"}]
    for change in ({"kh": kh + more}, *weaker):
        changed = row(**wall | {"kh": kh} | change)
        assert all(changed[key] <= found[key] + 1e-9 for key in CHECKS), change
    # A greater thrust can centre the load on a long toe, and so raise a large bearing ratio.
    looser = row(kh=kh, **wall | {"phi": wall["phi"] * (1 - more)})
    assert all(looser[key] <= found[key] + 1e-9 for key in CHECKS if found[key] < 1.5)


def test_kh_0_gives_the_unfactored_static_figures():
    found = row(kh=0, **WALL)
    assert [found[key] for key in SEISMIC] == approx(by_hand() / [1, 1, 1.2], 1e-6)
    assert "the earthquake, since k_h is 0" in str(geoseis.wall_check(kh=0, **WALL).notes)


@settings(max_examples=30)
@given(walls, st.booleans())
def test_sliding_is_1_at_kc(wall, has_kv):
    own = {} if has_kv else {"kv": 0}
    kc = row(kh=0.1, **own, **wall)["kc"]
    if kc is None:
        assert row(kh=0, **wall)["sliding"] < 1
    else:
        assert row(kh=kc, **own, **wall)["sliding"] == approx(1, 1e-7)


def test_arrays_give_what_each_wall_gives_alone():
    columns = {"heel_length": [0, 2, 0, 3], "psi": [80, 90, 90, 88], "water_depth": [3, 99, 1, 4]}
    columns |= {
        "surcharge": [0, 10, 5, 0],
        "embedment": [0, 1, 2, 0.5],
        "ag": [0.1, 0.2, 0.3, 0.05],
    }
    job = SITE | WALL | {"stem_base": 1.6, "base_su": 90, "delta": 15}
    alone = [row(**job | {key: values[at] for key, values in columns.items()}) for at in range(4)]
    assert geoseis.wall_check(**job | columns).rows == [approx(one) for one in alone]


LONG = {"heel_length": 6, "toe_length": 2, "phi": 38, "embedment": 2}


@pytest.mark.parametrize(
    ("changes", "meets", "code"),
    [
        ({}, True, "not-checked"),
        ({"heel_length": 0.3}, False, "slides-at-rest"),
        ({"restrained": True, "ag": 0.05}, None, "verdict-restrained"),
        ({"code": 2008}, None, "verdict-2008"),
        ({"limit_state": "SLD"}, None, "verdict-limit-state"),
        (LONG | {"backfill": 33}, None, "verdict-fill-unstable"),
        ({"backfill": 30, "heel_length": 0.5}, False, "verdict-fill-unstable"),
        (LONG | {"backfill": 26, "ag": 0.1, "base_phi": 40}, True, "fill-fails-first"),
        (
            LONG | {"ag": 0.05, "backfill": 5, "permeability": 1e-8, "embedment": 1},
            None,
            "verdict-fill-saturated",
        ),
        (LONG | {"front_slope": 30, "ag": 0.14}, None, "verdict-slope-unstable"),
        ({"base_phi": None}, True, "verdict-base-as-fill"),
    ],
)
def test_verdicts(changes, meets, code):
    job = SITE | WALL | changes
    assert (row(**job)["meets"], code in codes(**job)) == (meets, True)


def test_each_check_can_be_redone_from_its_forces(run):
    words = f"{WORDS} --kh 0.12 --surcharge 10 --water-depth 3 --backfill 8 --format json"
    found = run(words).json
    for check in found["checks"]:
        own = [force for force in found["forces"] if force["case"] == check["case"]]
        moments = [force["vertical"] * force["x"] for force in own]
        action = {
            "sliding": sum(force["horizontal"] for force in own),
            "bearing": sum(force["vertical"] for force in own),
            "overturning": sum(f["horizontal"] * f["y"] for f in own) - min(moments),
        }[check["check"].partition("_")[0]]
        assert check["ratio"] == approx(check["resistance"] / action)
        assert found["rows"][0][check["check"]] == approx(check["ratio"])


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"stem_base": 0.3}, "would overhang its face"),
        ({"psi": 80}, "--stem-base must be at least 1.11 m"),
        ({"psi": 40}, "leans too far"),
        ({"psi": 105, "heel_length": 0.5}, "leans out beyond a heel"),
        ({"slab": 0}, "needs a slab"),
        ({"embedment": 4.5}, "buries the wall"),
        ({"backfill": -31, "heel_length": 7}, "falls to the slab"),
        ({"backfill": 33}, "cannot stand"),
        ({"heel_length": 0, "delta": 33}, "cannot have more than the fill"),
        ({"heel_length": 0, "thrust_angle": 10}, "would be ignored"),
        ({"base_phi": 0}, "give --base-su"),
        ({"base_gamma": 10, "water_depth": 4}, "would all but float"),
    ],
)
def test_impossible_walls_are_refused_by_name(changes, said):
    with pytest.raises(geoseis.InputError, match=said):
        geoseis.wall_check(kh=0.1, **WALL | changes)


@pytest.mark.parametrize(
    "more",
    [
        "--surcharge 10 --water-depth 2 --base-su 80",
        "--stem-base 1.5 --psi 82 --backfill 12 --front-slope 10 --water-depth 6",
        "--psi 97 --backfill -10 --water-depth 0",
    ],
)
def test_the_wall_as_a_section_weighs_the_same(run, more):
    from geoseis.works.sections.reading.content import content_of

    found = run(f"{WORDS} --kh 0 {more} --as-section wall.toml --format json").json
    content = content_of("wall.toml")[0]
    x, y = np.array(content["layers"][-1]["outline"]).T
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    weights = [
        f["vertical"] for f in found["forces"] if f["case"] == 1 and f["force"] in ("stem", "slab")
    ]
    assert 25 * area == approx(sum(weights), 1e-4)
    # Under the wall, and out on both sides of it.
    text = Path("wall.toml").read_text("utf-8") + "\n[surface]\ncircle = [1, 9, 11]\n"
    Path("wall.toml").write_text(text, "utf-8")
    section = run("section wall.toml --kh 0.05 --method bishop --format json").json
    assert section["rows"][0]["fs"] > 0.5
    assert "water-above-ground" not in [note["code"] for note in section["notes"]]


def test_a_section_never_replaces_a_file(refused, write):
    write("wall.toml", "mine")
    assert "wall.toml" in refused(f"{WORDS} --kh 0.1 --as-section wall.toml")
    assert Path("wall.toml").read_text() == "mine"
    assert "such as muro.toml" in refused(f"{WORDS} --kh 0.1 --as-section wall.png")
