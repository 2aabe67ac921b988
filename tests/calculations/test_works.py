"""Every cell of the tables of β and c. On soil A and flat ground a_max is ag."""

import numpy as np
import pytest
from pytest import approx

import geoseis


def compute(work, ag=0.2, soil="A", **options):
    return work(ag=ag, f0=2.5, soil=soil, **options)


def codes(result):
    return {note.code for note in result.notes}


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


@pytest.mark.parametrize(
    ("alpha", "beta", "share", "passive"),
    [(0.9, 0.6, 0.54, 0.6), (0.5, 0.41, 0.205, 0.41), (0.5, 0.39, 0.2, 0.39), (1, 0.1, 0.2, 0.2)],
)
def test_diaphragm(alpha, beta, share, passive):
    result = compute(geoseis.diaphragm, alpha=alpha, beta=beta, anchor_length=10)
    row = result.rows[0]
    assert (row["alpha_beta"], row["kh"], row["kv"]) == approx((share, 0.2 * share, 0))
    assert (row["kh_passive"], row["anchor_length"]) == approx((0.2 * passive, 13))
    assert ("alpha-beta-floor" in codes(result)) == (share == 0.2)
    assert "ductility-required" in codes(result)


def test_diaphragm_defaults_are_the_safe_side():
    result = compute(geoseis.diaphragm, height=10, displacement=0.05)
    assert result.value("kh") == approx(0.2)
    assert codes(result) == {"alpha-assumed", "beta-assumed"}
    assert codes(compute(geoseis.diaphragm, displacement=0, alpha=0.8)) == set()
    assert codes(compute(geoseis.diaphragm, alpha=1, beta=0.5, code=2008)) == set()


def test_critical_acceleration():
    assert compute(geoseis.diaphragm, critical_acceleration=[0.1, 0.3]).value("beta") == approx(
        [0.5, 1]
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"height": 10, "displacement": 0.0501}, "0.005·H = 0.05"),
        ({"displacement": 0.01}, "--height"),
        ({"displacement": 0, "beta": 0.5}, "means β = 1"),
        ({"alpha": 0}, "above 0"),
        ({"beta": 1.1}, "up to 1"),
        ({"critical_acceleration": 0.1, "code": 2008}, "Circolare"),
        ({"critical_acceleration": 0.1, "beta": 0.5}, "contradict"),
    ],
)
def test_diaphragm_refusals(options, cause):
    with pytest.raises(geoseis.InputError, match=cause):
        compute(geoseis.diaphragm, **options)


@pytest.fixture
def curves(write):
    """Made-up points: they are not a digitisation of the code's figures."""
    return write(
        "c.csv",
        "curve,x,value\nC,30,0.5\nC,10,0.9\nD,10,0.6\nD,30,0.4\nbeta,0.01,0.8\nbeta,0.05,0.4\n",
    )


def test_curves_in_centimetres_are_converted_with_a_note(run, write):
    path = write("c.csv", "curve,x (cm),value\nbeta,1,0.8\nbeta,5,0.4\n")
    result = compute(geoseis.diaphragm, soil="C", curves=path, height=20, displacement=0.02)
    assert result.value("beta") == approx(0.7)
    assert [note.code for note in result.notes].count("unit-converted") == 1
    assert "converted to m" in run("data import", path).err


def test_a_users_curves_are_interpolated(curves, write):
    options = {"curves": curves, "height": 20, "displacement": 0.02}
    row = compute(geoseis.diaphragm, soil="C", **options).rows[0]
    assert (row["alpha"], row["beta"]) == approx((0.7, 0.7))
    assert compute(geoseis.diaphragm, soil="E", e_as="D", **options).value("alpha") == approx(0.5)
    profile = write("p.csv", "thickness,vs\n15,300\ninf,900\n")
    assert compute(geoseis.diaphragm, soil=None, profile=profile, **options).value(
        "alpha"
    ) == approx(0.7)
    assert compute(geoseis.diaphragm, soil="C", **options | {"displacement": 0}).value("beta") == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"height": 31}, "not extrapolated"),
        ({"displacement": 0.005}, "not extrapolated"),
        ({"soil": "B"}, "none for soil B"),
        ({"soil": "E"}, "--e-as"),
        ({"soil": "E", "code": 2008}, "--alpha"),
        ({"alpha": 0.5, "beta": 0.5}, "--curves would be ignored"),
    ],
)
def test_curves_are_never_stretched(curves, options, cause):
    usual = {"soil": "C", "curves": curves, "height": 20, "displacement": 0.02}
    with pytest.raises(geoseis.InputError, match=cause):
        compute(geoseis.diaphragm, **usual | options)


@pytest.mark.parametrize(
    ("code", "state", "coefficients"),
    [(2018, "SLC", [0.2, 0.3, 0.4, 0.6, 0.6]), (2008, "SLV", [None, 0.3, 0.4, 0.6, 0.6])],
)
def test_tie_beam_coefficients(code, state, coefficients):
    result = geoseis.tie_beam(island="Ustica", soil=list("ABCDE"), nsd=100, code=code)
    assert [row["coefficient"] for row in result.rows] == coefficients
    assert {row["limit_state"] for row in result.rows} == {state}
    assert "soil-e-as-d" in codes(result)
    assert ({"tie-not-required", "tie-zone-4"} <= codes(result)) == (code == 2008)


def test_soil_e_keeps_its_own_ss():
    row = compute(geoseis.tie_beam, soil="E", e_as="C", nsd=100, nsd2=300).rows[0]
    assert (row["ss"], row["nsd"], row["axial_force"]) == approx((1.45, 200, 0.4 * 200 * 0.29))


def test_2018_has_no_tie_force_at_slv():
    with pytest.raises(geoseis.NoAnswerError, match="SLC"):
        compute(geoseis.tie_beam, nsd=100, limit_state="SLV")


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


def test_installed_curves_serve_until_they_are_removed(run, curves):
    site = {"ag": 0.2, "f0": 2.5, "soil": "C"}
    wall = site | {"height": 20, "displacement": 0.02}
    named = geoseis.diaphragm(curves=curves, **wall)
    assert "Curves" in run("data import", curves).out
    status = run("data status --format json").json["rows"][2]
    assert (status["data"], status["source"]) == ("curves", curves.name)
    installed = geoseis.diaphragm(**wall)
    assert installed.rows == named.rows
    for result in (named, installed):
        assert curves.name in next(n.message for n in result.notes if n.code == "users-curves")
    for unread in (site, site | {"height": 20}, wall | {"alpha": 1, "beta": 1}):
        result = geoseis.diaphragm(**unread)
        assert (result.value("alpha_beta"), "curves" in result.details) == (1, False)
    assert "removed" in run("data remove curves").out
    assert geoseis.diaphragm(**wall).value("alpha_beta") == 1
    assert "nothing was installed" in run("data remove curves").out
