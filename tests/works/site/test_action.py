"""Return periods, amplification and thresholds. Expected values are worked from the code's text."""

import numpy as np
import pytest
from pytest import approx

import geoseis

HAND = {"ag": 0.2, "f0": 2.5, "soil": "A"}


def codes(result):
    return [note.code for note in result.notes]


@pytest.mark.parametrize(
    ("options", "periods"),
    [
        ({}, [30, 50, 475, 975]),
        ({"use_class": "I"}, [30, 35, 332, 682]),
        ({"use_class": "III"}, [45, 75, 712, 1462]),
        ({"use_class": "IV"}, [60, 101, 949, 1950]),
        ({"life": 10}, [30, 35, 332, 682]),
        ({"life": 36}, [30, 36, 342, 702]),
        ({"life": 100, "cu": 2.5}, [151, 251, 2373, 2475]),
    ],
)
def test_return_periods(options, periods):
    assert geoseis.site(island="Elba", soil="A", **options)["tr"].tolist() == periods


def test_limits_on_the_periods_are_noted_only_when_they_act():
    assert codes(geoseis.site(island="Elba", soil="A")) == ["island"]
    assert codes(geoseis.site(island="Elba", soil="A", life=34))[:2] == ["vr-minimum", "tr-held"]
    assert "vr-minimum" not in codes(geoseis.site(island="Elba", soil="A", life=35))
    held = geoseis.site(island="Elba", soil="A", return_period=5000)
    assert (held.value("tr"), held.value("limit_state")) == (2475, None)
    assert "tr-held" in codes(held)


@pytest.mark.parametrize(
    ("soil", "product", "ss"),
    [
        *(("A", product, 1.0) for product in (0.1, 1.5)),
        *[("B", 0.49, 1.2), ("B", 0.51, 1.196), ("B", 0.99, 1.004), ("B", 1.01, 1.0)],
        *[("C", 0.33, 1.5), ("C", 0.34, 1.496), ("C", 1.16, 1.004), ("C", 1.17, 1.0)],
        *[("D", 0.39, 1.8), ("D", 0.41, 1.785), ("D", 0.99, 0.915), ("D", 1.01, 0.9)],
        *[("E", 0.36, 1.6), ("E", 0.37, 1.593), ("E", 0.90, 1.01), ("E", 0.91, 1.0)],
    ],
)
def test_ss_on_both_sides_of_each_limit(soil, product, ss):
    assert geoseis.site(ag=product / 2.5, f0=2.5, soil=soil).value("ss") == approx(ss)


@pytest.mark.parametrize(
    ("soil", "cc"),
    [("A", 1), ("B", 1.1 * 4**0.2), ("C", 1.05 * 4**0.33), ("D", 2.5), ("E", 1.15 * 4**0.4)],
)
def test_cc(soil, cc):
    assert geoseis.site(ag=0.2, f0=2.5, tc=0.25, soil=soil).value("cc") == approx(cc)


@pytest.mark.parametrize(("topo", "crest"), [("T1", 1), ("T2", 1.2), ("T3", 1.2), ("T4", 1.4)])
def test_st_falls_to_one_at_the_foot(topo, crest):
    result = geoseis.site(**HAND, topo=topo, relative_height=[1, 0.5, 0])
    assert result.value("st") == approx([crest, (crest + 1) / 2, 1])
    assert result.value("amax") == approx(0.2 * result.value("st"))
    assert result.value("amax_ms2") == approx(1.962 * result.value("st"))


@pytest.mark.parametrize(
    ("inclination", "ridge", "height", "category"),
    [
        *[(15, False, 50, "T1"), (15.1, False, 50, "T2"), (45, False, 50, "T2")],
        *[(14.9, True, 50, "T1"), (15, True, 50, "T3"), (30, True, 50, "T3")],
        *[(30.1, True, 50, "T4"), (40, True, 30, "T1"), (40, True, 30.1, "T4")],
    ],
)
def test_derived_topography(inclination, ridge, height, category):
    result = geoseis.site(**HAND, inclination=inclination, ridge=ridge, relief_height=height)
    assert result.details["topo"] == category
    assert result.value("st") == geoseis.site(**HAND, topo=category).value("st")


def test_a_site_study_replaces_the_amplification_but_not_the_row_of_beta():
    row = geoseis.slope(ag=0.09, f0=2.5, soil="C", amax=0.25).rows[0]
    assert (row["ss"], row["st"], row["amax"], row["beta"]) == (None, None, 0.25, 0.20)
    assert geoseis.slope(island="Ustica", soil="C", amax=0.25)["limit_state"].tolist() == ["SLV"]


def test_the_extremes_of_real_sites_pass_unaltered():
    row = geoseis.site(ag=0.625, f0=3.27, tc=0.095, soil="A").rows[0]
    assert (row["ag"], row["f0"], row["tc_star"]) == (0.625, 3.27, 0.095)
    assert "f0-below-minimum" in codes(geoseis.site(**HAND | {"f0": 2.19}))
    assert "f0-below-minimum" not in codes(geoseis.site(**HAND | {"f0": 2.2}))


def test_ground_motion():
    row = geoseis.site(**HAND, tc=0.3).rows[0]
    assert row["dg"] == approx(0.025 * 1.962 * 0.3 * 2.4)
    assert row["vg"] == approx(0.16 * 1.962 * 0.3)


@pytest.mark.parametrize(
    ("code", "ag", "soil", "expected"),
    [
        ("liquefaction_check_waived", 0.0999, "A", True),
        ("liquefaction_check_waived", 0.1, "A", False),
        ("simplified_design", 0.05, "C", True),  # exactly 0.075
        ("simplified_design", 0.0501, "C", False),
        ("vertical_component", 0.15, "A", True),
        ("vertical_component", 0.1499, "A", False),
        *(("hazard_zone", ag, "A", zone) for ag, zone in ((0.05, 4), (0.051, 3), (0.15, 3))),
        *(("hazard_zone", ag, "A", zone) for ag, zone in ((0.151, 2), (0.25, 2), (0.251, 1))),
    ],
)
def test_thresholds(code, ag, soil, expected):
    found = geoseis.site(ag=ag, f0=2.5, soil=soil).details["thresholds"]
    assert [row["result"] for row in found if row["code"] == code] == [expected]


def test_thresholds_are_quoted_only_where_they_hold():
    old = geoseis.site(**HAND, code=2008, use_class="IV").details["thresholds"]
    assert [row["code"] for row in old] == ["liquefaction_check_waived"]
    assert geoseis.site(**HAND, limit_state="SLO").details["thresholds"] == []


def test_steps_show_formula_numbers_clause_and_clamp():
    steps = {step.key: step for step in geoseis.slope(ag=0.05, f0=2.5, soil="C").steps()}
    assert steps["ss"].formula == "min(1.7 − 0.6·F0·ag; 1.5)"
    assert steps["ss"].numbers == "min(1.7 − 0.6·2.5·0.05; 1.5)"
    assert "1.625" in steps["ss"].remark
    assert "Tab. 7.11.I" in steps["beta"].clause
    assert np.isclose(steps["kh"].value, 0.015)
