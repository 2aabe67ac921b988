"""The strengths at which a slope just fails."""

from math import atan, cos, degrees, hypot, radians, sin, tan
from pathlib import Path

import pytest
from pytest import approx
from sections import PLAIN, SAND, codes, published, saved, solved, static

import geoseis

WEDGE = PLAIN | {"surface": {"points": [[20, 10], [50, 20]]}}
DIP, LENGTH, WEIGHT = atan(10 / 30), hypot(10, 30), 19 * 10 * 10 / 2
ROCK = {"name": "Roccia", "gamma": 22, "phi": 40, "cohesion": 200, "top": [[0, 6], [70, 6]]}


def back(section, layer=1, **options):
    return solved(section, back_analysis=layer, **options).details["back_analysis"]


@pytest.mark.parametrize("method", ["spencer", "janbu"])
def test_a_plane_wedge_has_a_straight_line_in_c_and_tan_phi(method):
    pairs = back(WEDGE, method=method)
    assert len(pairs) >= 6
    assert (pairs[0]["cohesion"], pairs[0]["phi"]) == approx((0, degrees(DIP)), abs=0.01)
    assert (pairs[-1]["cohesion"], pairs[-1]["phi"]) == approx((9.5, 0), abs=0.01)
    for pair in pairs:
        strength = pair["cohesion"] * LENGTH + WEIGHT * cos(DIP) * tan(radians(pair["phi"]))
        assert strength == approx(WEIGHT * sin(DIP), rel=1e-3)


def test_an_earthquake_has_no_part_in_it():
    assert back(WEDGE, kh=0.2, kv=0.1) == back(WEDGE)


def test_a_layer_with_both_strengths_gets_its_pairs_and_its_su():
    *pairs, undrained = back(WEDGE | {"layers": [SAND | {"su": 70}]})
    assert undrained["su"] == approx(WEIGHT * sin(DIP) / LENGTH, rel=1e-3)
    assert pairs[0]["phi"] == approx(degrees(DIP), abs=0.01)


def test_a_searched_su_is_taylors(cases):
    section = published(cases, "taylor-phi0-beta-60")
    height = section["ground"][-1][1] - section["ground"][0][1]
    (found,) = back(section, method="bishop")
    assert found["su"] / (section["layers"][0]["gamma"] * abs(height)) == approx(0.191, rel=0.01)


@pytest.mark.parametrize("method", ["bishop", pytest.param("spencer", marks=pytest.mark.long)])
def test_each_searched_pair_just_fails_when_it_is_typed_in(method):
    section = PLAIN | {"layers": [SAND | {"name": "Coltre"}, ROCK]}
    pairs = back(section, "coltre", method=method)
    assert pairs[0]["phi"] == approx(degrees(atan(0.5)), abs=0.1)  # the face, as an infinite slope
    assert [pair["phi"] for pair in pairs] == sorted((pair["phi"] for pair in pairs), reverse=True)
    for pair in pairs[2::3]:
        soil = SAND | {"cohesion": pair["cohesion"], "phi": pair["phi"]}
        assert static(section | {"layers": [soil, ROCK]}, method=method) == approx(1, abs=0.005)


@pytest.mark.parametrize(
    ("soil", "layer", "words"),
    [
        (SAND, "Argilla", 'one of: 1, 2 "Roccia"'),
        (SAND, "Roccia", "however weak it is, the other layers hold the slide from 20 to 50 m"),
        (SAND | {"phi": 10, "cohesion": 0}, 2, "however strong it is, .* FS = 0.53"),
    ],
)
def test_a_layer_that_cannot_explain_the_slide_is_refused(soil, layer, words):
    with pytest.raises(geoseis.InputError, match=words):
        back(WEDGE | {"layers": [soil, ROCK]}, layer)


def test_it_needs_no_site_and_is_drawn(run):
    text = run("section --back-analysis 1 --plot back.svg", saved(WEDGE)).out
    assert "Back-analysis: the strengths of layer 1 that give FS = 1" in text
    assert "Back-analysis of layer 1" in Path("back.svg").read_text(encoding="utf-8")
    assert "back-analysis" in codes(geoseis.section("section.toml", back_analysis=1))
