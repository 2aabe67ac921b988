import pytest
from by_hand import codes, compute
from pytest import approx

import geoseis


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
