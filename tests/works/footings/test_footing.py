import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from soil_by_hand import WATER, drained, tand

import geoseis

SAND = {"width": 1.5, "embedment": 1, "phi": 30, "gamma": 19}
PAD = SAND | {"width": 2, "length": 2}
SITE = {"ag": 0.25, "f0": 2.4, "tc": 0.33, "soil": "A"}
LOADS = {"load": 300, "seismic_load": 200, "seismic_shear": 20}
WORDS = "footing --width 1.5 --embedment 1 --phi 30 --gamma 19"


def row(**options):
    (only,) = geoseis.footing(**options).rows
    return only


def codes(**options):
    return [note.code for note in geoseis.footing(**options).notes]


footings = st.fixed_dictionaries(
    {
        "width": st.floats(0.5, 4),
        "embedment": st.floats(0, 3),
        "phi": st.floats(18, 40),
        "cohesion": st.sampled_from([0, 5, 20]),
        "gamma": st.floats(16, 21),
    },
    optional={"length": st.floats(4, 9), "water_depth": st.floats(0, 6), "su": st.floats(20, 200)},
)


@given(
    st.floats(15, 42),
    st.floats(0, 30),
    st.sampled_from([None, 1.2, 2.0, 6.0]),
    st.floats(0, 0.9),
    st.floats(0, 1.1),
)
def test_loaded_footings_against_annex_d_by_hand(phi, c, length, lean, eccentricity):
    loads = {"load": 500, "shear": 500 * lean, "moment": 500 * eccentricity}
    found = row(width=2, length=length, embedment=1.2, phi=phi, cohesion=c, gamma=18, **loads)
    pressure, area = drained(phi, c, 21.6, 18, 2, length, *loads.values())
    assert found["q_lim_static"] == approx(pressure, abs=1e-9)
    assert found["bearing_static"] == approx(pressure * area / 2.3 / 500, abs=1e-9)
    if lean > 1e-9:
        assert found["sliding_static"] == approx(tand(phi) / 1.1 / lean)


def test_undrained_by_hand():
    loads = {"load": 400, "shear": 60, "moment": 80}
    found = row(width=2, length=3, embedment=1.5, su=60, gamma=18, water_depth=2, **loads)
    pressure = (math.pi + 2) * 60 * (1 + 0.2 * 1.6 / 3) * (1 + math.sqrt(1 - 60 / 288)) / 2 + 27
    assert found["resistance_static"] == approx(pressure * 4.8 / 2.3)
    assert found["sliding_static"] == approx(288 / 1.1 / 60)


def test_flooding_halves_a_pad_and_deep_water_does_nothing():
    depths = [0, 1, 2.5, 4, 9]
    pressures = geoseis.footing(khi=0, gamma_sat=20, water_depth=depths, **PAD).value("q_lim")
    weights = [
        (20 - WATER, 20 - WATER),
        (19, 20 - WATER),
        (19, (39 - WATER) / 2),
        (19, 19),
        (19, 19),
    ]
    assert pressures == approx([drained(30, 0, q, gamma, 2, 2)[0] for q, gamma in weights])
    assert pressures[[0, -1]].round().tolist() == [425, 792]


@pytest.mark.parametrize(
    ("period", "state", "khi"),
    [(0.3, "SLV", 0.2), (0.66, "SLV", 0.1), (3, "SLV", 0.05), (0.3, "SLD", 0.6)],
)
def test_khi_is_the_design_spectrum_with_its_floor_and_is_elastic_at_sld(period, state, khi):
    assert row(period=period, q=3, limit_state=state, **SITE, **SAND)["khi"] == approx(khi)


def test_khk_takes_the_beta_of_natural_slopes():
    assert row(khi=0.1, **SITE, **SAND)["khk"] == approx(0.30 * 0.25)
    assert row(khi=0.1, **SITE | {"ag": 0.45}, **SAND)["khk"] is None


def test_with_no_khi_the_seismic_figures_are_empty():
    found = row(**SITE, **SAND)
    assert (found["resistance"], found["meets"], found["resistance_static"] > 0) == (
        None,
        None,
        True,
    )
    assert "khi-not-given" in codes(**SITE, **SAND)


@given(footings, st.floats(0.01, 0.5))
def test_the_resistance_given_as_the_load_is_just_borne(footing, khi):
    resistance = row(khi=khi, **footing)["resistance"]
    if resistance > 0:
        assert row(khi=khi, seismic_load=resistance * 0.99999, **footing)["bearing"] >= 1
        assert row(khi=khi, seismic_load=resistance * 1.001, **footing)["bearing"] < 1


def test_under_water_a_load_leans_by_its_net_weight():
    wet = SAND | {"embedment": 2, "gamma_sat": 20, "water_depth": 0}
    load, uplift = row(khi=0.35, **wet)["resistance"], WATER * 2 * 1.5
    pressure, area = drained(30, 0, 2 * 10.19, 10.19, 1.5, None, load - uplift, 0.35 * load)
    assert pressure * area / 2.3 == approx(load - uplift)
    assert row(khi=0.4, **wet)["resistance"] == 0


@pytest.mark.long
@given(footings, st.floats(0, 0.5), st.floats(0.01, 0.2))
def test_more_khi_or_a_weaker_soil_never_helps(footing, khi, more):
    resistance = row(khi=khi, **footing)["resistance"] * (1 + 1e-9)
    assert row(khi=khi + more, **footing)["resistance"] <= resistance
    for key in footing.keys() & {"phi", "cohesion", "su"}:
        assert (
            row(khi=khi, **footing | {key: footing[key] * (1 - more)})["resistance"] <= resistance
        )


@given(footings)
def test_khi_0_is_the_static_figure(footing):
    found = row(khi=0, **footing)
    assert found["resistance"] == approx(found["resistance_static"])


def test_with_no_loads_it_does_not_matter_which_side_is_the_width():
    one, other = (row(khi=0.25, **SAND | {"width": b, "length": 4.5 - b}) for b in (1.5, 3))
    assert one["resistance"] == approx(other["resistance"])


def test_the_soils_inertia_is_only_on_request_and_says_that_it_raises_the_resistance():
    job = {"khi": 0, "ag": 0.25, "f0": 2.4, "soil": "A", "beta": 0.28} | SAND
    plain, asked = row(**job), row(soil_inertia=True, **job)
    assert plain["resistance"] == approx(plain["resistance_static"])
    assert asked["resistance"] / plain["resistance"] == approx(1.22, abs=0.005)
    assert "inertia-raises-resistance" in codes(soil_inertia=True, **job)
    for other in ({"phi": None, "su": 50}, {"limit_state": "SLD"}):
        assert (
            row(soil_inertia=True, **job | other)["resistance"] == row(**job | other)["resistance"]
        )


def test_the_worse_strength_governs():
    for su in (20, 400):
        both, alone = row(khi=0.1, su=su, **SAND), row(khi=0.1, **SAND | {"phi": None, "su": su})
        assert both["resistance"] == min(alone["resistance"], row(khi=0.1, **SAND)["resistance"])


def test_ground_that_falls_away():
    level, sloping = (row(khi=0, front_slope=slope, **SAND)["q_lim"] for slope in (0, 20))
    assert sloping / level == approx((1 - tand(20)) ** 2)


@pytest.mark.parametrize(
    ("changes", "meets", "governs", "code"),
    [
        ({}, True, "bearing_static", "not-checked"),
        ({"load": 500}, False, "bearing_static", "not-checked"),
        ({"seismic_moment": 160}, False, "bearing", "eccentric-load"),
        ({"seismic_shear": 15, "base_friction": 3}, False, "sliding", "not-checked"),
        ({"phi": None, "su": 10, "load": 10}, False, "bearing", "not-checked"),
        ({"load": None}, None, "bearing", "verdict-loads-missing"),
        ({"seismic_load": None, "seismic_shear": None}, None, "bearing_static", "khi-not-given"),
        ({"seismic_load": None, "seismic_shear": None, "load": 500}, False, "bearing_static", None),
        ({"moment": 10}, None, "bearing_static", "verdict-loads-missing"),
        (SITE | {"code": 2008}, None, "bearing_static", "verdict-2008"),
        (SITE | {"limit_state": "SLC"}, None, "bearing_static", "verdict-limit-state"),
        (SITE | {"limit_state": "SLD"}, True, "bearing_static", None),
        (SITE | {"front_slope": 28, "width": 9}, None, "sliding", "verdict-slope-unstable"),
        ({"phi": None, "su": 300, "seismic_shear": 210}, None, "sliding", "verdict-light-load"),
        # It floats: the uplift is 353 kN/m.
        ({"phi": None, "su": 99, "width": 12, "embedment": 3, "water_depth": 0}, False, None, None),
    ],
)
def test_verdicts(changes, meets, governs, code):
    job = SAND | LOADS | changes
    found = row(**job)
    assert found["meets"] is meets
    assert governs in (None, found["governs"])
    assert code is None or code in codes(**job)


def test_uplift_is_taken_off_for_sliding():
    found = row(water_depth=0, **SAND, **LOADS)
    assert found["sliding"] == approx((200 - WATER * 1.5) * tand(30) / 1.1 / 20)


def test_loads_prevail_over_the_spectrum_and_a_note_says_so():
    job = SITE | SAND | LOADS | {"period": 0.3, "q": 3}
    assert row(**job)["khi"] == approx(0.1)
    assert "khi-from-loads" in codes(**job)


def test_arrays_give_what_each_footing_gives_alone():
    widths, water = [[1.0], [2.0]], [0.2, 1.5, 30]
    job = SITE | SAND | LOADS | {"cohesion": 4, "su": 90, "seismic_moment": 20}
    rows = geoseis.footing(**job | {"width": widths, "water_depth": water}).rows
    alone = [row(**job | {"width": b, "water_depth": z}) for b in (1, 2) for z in water]
    assert rows == [approx(one) for one in alone]


def test_a_table_over_widths_and_depths(run):
    rest = "--phi 30 --gamma 19 --khi 0.2 --format json"
    table = run(f"footing --width 1,0:2:0,5 --embedment 1.5 --embedment 1 {rest}").json
    sizes = [(found["width"], found["embedment"]) for found in table["rows"]]
    assert sizes == [(b, d) for b in (1, 1.5, 2) for d in (1, 1.5)]
    for (width, depth), found in zip(sizes, table["rows"], strict=True):
        pressure = drained(30, 0, 19 * depth, 19, width, None, 1, 0.2)[0]
        assert found["resistance"] == approx(pressure * width / 2.3)
    assert run(f"footing --width 2;1,5;1 --embedment 1;1.5 {rest}").json == table


def test_a_table_at_two_limit_states(run):
    site = "--island Elba --soil B --period 0.3 --q 3 --limit-state SLD --limit-state SLV"
    rows = run(f"{WORDS} --width 2 --square {site} --format json").json["rows"]
    assert [(r["limit_state"], r["width"]) for r in rows] == [
        (state, width) for state in ("SLD", "SLV") for width in (1.5, 2)
    ]
    job = SAND | {"width": 2, "length": 2, "island": "Elba", "soil": "B", "period": 0.3, "q": 3}
    assert rows[1] == approx(row(limit_state="SLD", **job))


def test_a_failing_footing_is_a_result_and_its_ratio_is_never_printed_as_1(run):
    outcome = run(f"{WORDS} --load 414.9 --seismic-load 100 --khi 0.1")
    assert outcome.status == 0
    assert outcome.out.splitlines()[2].startswith(
        "NOT met; static bearing governs:  R_d/E_d = 0.999"
    )
    assert outcome.out.splitlines()[4].startswith("Not checked: settlement;")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("", "The site is missing"),
        ("--khi 0.1 --width 1:2", "is not a range"),
        ("--khi 0.1 --width 1:99:0.1", "over 30 values"),
        ("--khi 0.1 --width 1,1.5,2", "with a semicolon"),
        ("--khi 0.1 --width 0", "--width 0 is out of range"),
        ("--khi 0.1 --length 2 --square", "contradict"),
        ("--khi 0.1 --moment 5", "--load is missing"),
        ("--seismic-load 100", "--seismic-shear is missing"),
        ("--khi 0.1 --gamma-sat 11 --water-depth 0", "not the submerged one"),
        ("--khi 0.1 --base-friction 35 --load 9", "would slide first"),
        ("--khi 0.1 --soil-inertia", "takes k_hk from a site"),
        ("--khi 0.1 --comune Norcia", "subsoil category is missing"),
        ("--ag 0.2 --f0 2.5 --soil B --period 0.3", "--tc is missing"),
        ("--island Elba --soil B --khi 0.1 --limit-state SLD --limit-state SLV", "one limit state"),
    ],
)
def test_refusals(refused, words, said):
    assert said in " ".join(refused(f"{WORDS} {words}").split())


def test_an_array_names_the_footing_at_fault():
    with pytest.raises(geoseis.InputError, match="give --su") as caught:
        geoseis.footing(khi=0.1, **SAND | {"phi": np.array([30, 0, 28])})
    assert caught.value.sites.tolist() == [1]
