"""Every cell of the tables of β, which slopes, cuts and walls share."""

import numpy as np
import pytest
from by_hand import codes, compute
from pytest import approx

import geoseis

BETA_S = {"A": (0.20, 0.27, 0.30), "other": (0.20, 0.24, 0.28)}
BETA_M = {"A": (0.20, 0.29, 0.31), "other": (0.18, 0.24, 0.31)}


@pytest.mark.parametrize("soil", "ABCDE")
@pytest.mark.parametrize(
    ("work", "code", "table"),
    [
        (geoseis.slope, 2018, BETA_S),
        (geoseis.slope, 2008, BETA_S),
        (geoseis.cut, 2008, BETA_S),
        (geoseis.wall, 2008, BETA_M),
    ],
)
def test_tables_of_beta(work, code, table, soil):
    result = compute(work, [0.01, 0.1, 0.10001, 0.2, 0.20001, 0.4], soil, code=code)
    expected = [beta for beta in table.get(soil, table["other"]) for _side in range(2)]
    assert result.value("beta").tolist() == expected
    assert result.value("kh") == approx(expected * result.value("amax"))
    assert result.value("kv") == approx(result.value("kh") / 2)
    with pytest.raises(geoseis.NoAnswerError, match="--beta"):
        compute(work, 0.40001, soil, code=code)


def test_the_row_follows_ag_and_not_amax():
    row = compute(geoseis.slope, 0.09, "D", topo="T4").rows[0]
    assert (row["amax"], row["beta"]) == (approx(0.2268), 0.20)


@pytest.mark.parametrize(
    ("ag", "noted"),
    [(0.1, False), (0.1004, True), (0.1006, False), (0.2001, True), (0.1999, False)],
)
def test_an_ag_that_displays_as_a_row_limit(ag, noted):
    assert ("ag-just-above-row" in codes(compute(geoseis.slope, ag))) == noted


def test_only_the_limit_state_above_the_table_is_empty():
    result = geoseis.slope(island="Alicudi", soil="B", life=150)
    assert [row["beta"] is None for row in result.rows] == [False, False, False, True]
    assert [n.message[:3] for n in result.notes if n.code == "no-beta-above-table"] == ["SLC"]


@pytest.mark.parametrize("work", [geoseis.cut, geoseis.wall])
def test_2018_gives_beta_at_two_limit_states(work):
    result = work(island="Ustica", soil="A")
    assert [row["beta"] for row in result.rows] == [None, 0.47, 0.38, None]
    assert "no-beta-at-limit-state" in codes(result)
    assert compute(work, 0.5).value("kh") == approx(0.19)
    for options in ({"limit_state": "SLO"}, {"limit_state": "SLC"}, {"return_period": 475}):
        with pytest.raises(geoseis.NoAnswerError):
            compute(work, **options)


@pytest.mark.parametrize("code", [2018, 2008])
def test_a_restrained_wall_has_beta_one_everywhere(code):
    result = geoseis.wall(island="Alicudi", soil="A", life=150, restrained=True, code=code)
    assert result["kh"].tolist() == result["ag"].tolist()


@pytest.mark.parametrize(
    ("options", "kh"),
    [
        ({}, 0.114),
        ({"limit_state": "SLD"}, 0.141),
        ({"beta": 0.66}, 0.198),
        ({"beta": 0.67}, 0.2),
        ({"restrained": True}, 0.2),
    ],
)
def test_overturning(options, kh):
    row = compute(geoseis.wall, **options).rows[0]
    assert (row["kh_overturning"], row["kv_overturning"]) == approx((kh, kh / 2))


def test_2008_has_no_value_for_overturning():
    result = compute(geoseis.wall, code=2008)
    assert result.value("kh_overturning") is None
    assert "overturning-not-separate" in codes(result)


def test_a_users_beta_replaces_the_table():
    assert "beta-below-code" in codes(compute(geoseis.wall, beta=0.37))
    assert "beta-below-code" not in codes(compute(geoseis.wall, beta=0.38))
    assert compute(geoseis.slope, 0.5, beta=0.3).value("kh") == approx(0.15)


def noted(result, code):
    """The limit states that a note concerns."""
    masks = [note.where for note in result.notes if note.code == code]
    shape = (result.rows_per_site, 1)
    marks = np.broadcast_to(masks[0] if masks else False, shape).ravel()
    return [row["limit_state"] for row, mark in zip(result.rows, marks, strict=True) if mark]


def test_the_circolare_limits_beta_to_slv_and_to_soil():
    on_soil, on_rock = (geoseis.slope(island="Elba", soil=soil) for soil in "BA")
    assert noted(on_soil, "beta-not-fixed") == ["SLO", "SLD"]
    assert noted(on_soil, "beta-in-rock") == []
    assert noted(on_rock, "beta-in-rock") == ["SLO", "SLD", "SLV", "SLC"]
    assert on_rock.value("beta", "SLD") == 0.20
    cut = geoseis.cut(island="Elba", soil="A")
    assert (noted(cut, "beta-in-rock"), noted(cut, "beta-not-fixed")) == (["SLD", "SLV"], [])
    for result in (
        geoseis.wall(island="Elba", soil="A"),
        geoseis.slope(island="Elba", soil="A", beta=0.5),
        geoseis.slope(island="Elba", soil="A", code=2008),
    ):
        assert noted(result, "beta-in-rock") + noted(result, "beta-not-fixed") == []
