"""A layer with both strengths, and an undrained strength that grows with depth."""

import numpy as np
import pytest
from pytest import approx
from sections import PLAIN, codes, saved, solved, static

DRAINED, UNDRAINED = {"gamma": 19, "phi": 25, "cohesion": 8}, {"gamma": 19, "su": 48}
CIRCLE = {"surface": {"circle": [26, 29, 22]}}


def of(*layers):
    return PLAIN | {"layers": list(layers)} | CIRCLE


def by_moments(su_at):
    """With φ = 0, FS is the moment of the strength over that of the weight."""
    angle, step = np.linspace(-np.pi / 2, np.pi / 2, 200_001, retstep=True)
    x, y = 26 + 22 * np.sin(angle), 29 - 22 * np.cos(angle)
    depth = np.maximum(np.interp(x, *np.transpose(PLAIN["ground"])) - y, 0)
    strength = (su_at(x, y, depth) * (depth > 0)).sum() * 22 * step * 22
    return strength / (19 * depth * 22 * np.cos(angle) * step * (x - 26)).sum()


@pytest.mark.parametrize("method", ["bishop", "spencer"])
@pytest.mark.parametrize("su", [0, 15])
def test_su_grows_below_the_ground(su, method):
    expected = by_moments(lambda _x, _y, depth: su + 6 * depth)
    found = static(of({"gamma": 19, "su": su, "su_gradient": 6}), method=method)
    assert found == approx(expected, rel=0.003)


def test_a_second_layer_grows_from_its_own_top():
    clay = {"gamma": 19, "su": 20, "su_gradient": 5}
    expected = by_moments(lambda _x, _y, depth: 20 + 5 * np.where(depth > 3, depth - 3, depth))
    assert static(of(clay, clay | {"depth": 3})) == approx(expected, rel=0.003)


def test_a_fill_that_is_part_of_the_ground_adds_no_strength_to_the_clay():
    fill = {"gamma": 19, "su": 30, "outline": [[20, 10], [70, 10], [70, 19.9], [40.2, 19.9]]}
    found = static(of({"gamma": 19, "su": 20, "su_gradient": 5}, fill))
    expected = by_moments(lambda _x, y, _depth: np.where(y > 10, 30, 20 + 5 * (10 - y)))
    assert found == approx(expected, rel=0.025)  # a skin of clay, 10 cm thick, lies on it


def test_su_goes_on_growing_through_a_lens():
    lens = {"gamma": 19, "su": 5, "outline": [[24, 9], [32, 9], [32, 10], [24, 10]]}
    found = static(of({"gamma": 19, "su": 15, "su_gradient": 6}, lens))
    assert found == approx(by_moments(lambda _x, _y, depth: 15 + 6 * depth), rel=0.003)


def test_the_design_check_lowers_the_gradient_too():
    row = solved(of({"gamma": 19, "su": 15, "su_gradient": 6}), cut=True).rows[0]
    assert row["fs_design"] == approx(row["fs_static"] / 1.4, rel=1e-4)


def test_each_case_takes_the_lower_of_the_two_strengths():
    results = [
        solved(of(soil), kh=0.2, cut=True)
        for soil in (DRAINED | UNDRAINED | {"su": 60}, DRAINED, UNDRAINED | {"su": 60})
    ]
    both, drained, undrained = (result.rows[0] for result in results)
    for key in ("fs_static", "fs", "fs_design", "kc"):
        assert both[key] == approx(min(drained[key], undrained[key]))
    first = results[0].details["strengths"][0]
    assert (first["drained"], first["undrained"]) == approx(
        (drained["fs_static"], undrained["fs_static"])
    )
    assert "both-strengths" in codes(results[0]) - codes(results[1])
    assert "strengths" not in results[1].details


@pytest.mark.parametrize(("su", "strength"), [(25, "undrained"), (150, "drained")])
def test_a_search_that_fails_with_either_strength_is_not_met(su, strength):
    soil = {"gamma": 19, "phi": 20 if su > 100 else 35, "cohesion": 4, "su": su}
    result = solved(PLAIN | {"layers": [soil]}, kh=0.05, cut=True, method="bishop")
    assert not any(row["meets_static"] or row["meets_seismic"] for row in result.rows)
    assert result.details["surfaces"][0]["strength"] == strength


def test_a_friction_of_zero_beside_su_is_no_second_strength():
    result = solved(of(UNDRAINED | {"phi": 0, "cohesion": 0}))
    assert result.rows[0]["fs"] == approx(by_moments(lambda *_place: 48), rel=0.003)
    assert "both-strengths" not in codes(result)


def test_the_table_gives_both(run):
    text = run("section --kh 0.1", saved(of(DRAINED | UNDRAINED))).out
    assert "Drained and undrained" in text
    assert f"{static(of(DRAINED)):.3f}" in text and f"{static(of(UNDRAINED)):.3f}" in text
