import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import geoseis


@given(st.integers(20, 45), st.integers(1, 19))
def test_a_dry_cohesionless_slope(phi, slope):
    row = geoseis.stability(kh=0.1, phi=phi, slope=slope).rows[0]
    assert row["kc"] == approx(math.tan(math.radians(phi - slope)))
    assert row["fs_static"] == approx(math.tan(math.radians(phi)) / math.tan(math.radians(slope)))


@given(st.integers(5, 15), st.integers(0, 20), st.floats(0, 2))
def test_fs_is_one_at_the_critical_coefficient(slope, cohesion, water):
    soil = {
        "slope": slope,
        "phi": 32,
        "cohesion": cohesion,
        "water": water,
        "gamma": 19,
        "depth": 2,
    }
    critical = geoseis.stability(kh=0, **soil).rows[0]["kc"]
    assert geoseis.stability(kh=critical, kv=0, **soil)["fs"] == approx([1, 1])


def test_a_flooded_slope_keeps_its_buoyant_weight():
    row = geoseis.stability(kh=0, slope=10, phi=45, gamma=19.62, depth=2, water=2).rows[0]
    assert row["fs_static"] == approx(0.5 / math.tan(math.radians(10)))


def test_an_undrained_slope():
    down, up = geoseis.stability(kh=0.2, slope=45, su=30, gamma=20, depth=2).rows
    assert (down["fs_static"], down["fs"], up["fs"], up["kc"]) == approx(
        (1.5, 1.5 / 1.3, 1.5 / 1.1, 0.5)
    )
    assert (down["worse"], up["worse"]) == (True, False)


def test_kh_is_that_of_a_slope_or_of_a_cut():
    options = {"ag": 0.2, "f0": 2.5, "soil": "A", "slope": 20, "phi": 30}
    natural, cut = geoseis.stability(**options), geoseis.stability(**options, cut=True)
    assert (natural.rows[0]["kh"], cut.rows[0]["kh"]) == approx((0.054, 0.076))
    assert natural.rows[0]["kc_over_amax"] == approx(math.tan(math.radians(10)) / 0.2)
    assert [row["worse"] for row in natural.rows] == [False, True]
    assert {"screening-only", "cut-margin"} <= {note.code for note in cut.notes}


def test_a_slope_that_fails_at_rest_has_no_critical_coefficient():
    result = geoseis.stability(kh=0.1, slope=35, phi=30)
    assert result.rows[0]["kc"] is None
    assert "unstable-at-rest" in [note.code for note in result.notes]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--phi 30 --gamma 19 --depth 2 --water 3", "above the ground"),
        ("--phi 30 --cohesion 5", "--gamma"),
        ("--phi 0", "no strength"),
        ("--su 30 --phi 30", "contradict"),
        ("--phi 30 --cut", "contradict"),
    ],
)
def test_slopes_that_are_refused(refused, words, cause):
    assert cause in refused(f"stability --kh 0.1 --slope 20 {words}")
