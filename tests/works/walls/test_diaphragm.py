import pytest
from by_hand import codes, compute
from pytest import approx

import geoseis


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
