"""A search that is limited to slides with their toe, or their head, in a stretch."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from sections import PLAIN, codes, saved, solved

import geoseis

SOIL = {"gamma": 19, "phi": 26, "cohesion": 10}
# A low face, a wide bench, and the face that is less safe.
BENCH = {
    "ground": [[0, 10], [15, 10], [22, 14], [55, 14], [70, 24], [100, 24]],
    "base": 0,
    "layers": [SOIL],
}
LOW_FACE = BENCH | {"ground": [[0, 10], [15, 10], [22, 14], [100, 14]]}
MIRRORED = BENCH | {"ground": [[100 - x, y] for x, y in BENCH["ground"][::-1]]}


def ends_of(result):
    return np.array([[s["points"][0][0], s["points"][-1][0]] for s in result.details["surfaces"]])


def least_by_trial(toes, heads):
    """Bishop on a grid of circles in BENCH, each cut into 200 slices."""
    ground, least = np.transpose(BENCH["ground"]), np.inf
    half = np.radians(np.linspace(8, 60, 27))[:, None]
    for toe in toes:
        for head in heads:
            low, high = np.interp([toe, head], *ground)
            tilt = np.arctan2(high - low, head - toe)
            radius = np.hypot(head - toe, high - low) / (2 * np.sin(half))
            width = (head - toe) / 200
            x = toe + width * np.arange(0.5, 200)
            sin = (x - toe) / radius + np.sin(tilt - half)
            cos = np.sqrt(1 - sin**2)
            base = low + radius * (np.cos(tilt - half) - cos)
            weight, factor = 19 * width * (np.interp(x, *ground) - base), np.ones((27, 1))
            for _ in range(20):
                friction = np.tan(np.radians(26))
                strength = (10 * width + weight * friction) / (cos + sin * friction / factor)
                factor = (strength.sum(axis=1) / (weight * sin).sum(axis=1))[:, None]
            is_slide = (weight.min(axis=1) > 0) & (base.min(axis=1) > 0)
            least = min(least, factor[is_slide].min(initial=np.inf))
    return least


@pytest.mark.parametrize("method", ["bishop", pytest.param("spencer", marks=pytest.mark.long)])
def test_the_low_face_has_the_figure_that_it_has_alone(method):
    alone = solved(LOW_FACE, kh=0.05, method=method).rows[0]
    result = solved(BENCH, kh=0.05, method=method, toe="5:20", head=(20, 40))
    for key in ("fs_static", "fs", "kc"):
        assert result.rows[0][key] == approx(alone[key], rel=0.005)
    assert "search-limited" in codes(result)
    assert "minimum-at-limit" not in codes(result)


@pytest.mark.parametrize(
    ("limits", "toes", "heads"),
    [
        ({"head": "82:95"}, np.linspace(45, 56, 23), [82, 84]),
        ({"toe": "40:46"}, [44, 46], np.linspace(70, 82, 25)),
        ({"toe": "60:60", "head": "76:76"}, [60], [76]),
    ],
)
def test_limits_that_shut_out_the_minimum(limits, toes, heads):
    result = solved(BENCH, method="bishop", **limits)
    assert result.rows[0]["fs"] == approx(least_by_trial(toes, heads), rel=0.004)
    for end, key in enumerate(("toe", "head")):
        low, high = map(float, limits.get(key, "0:100").split(":"))
        assert ends_of(result)[:, end] == approx(ends_of(result)[:, end].clip(low, high), abs=0.01)
    assert ("minimum-at-limit" in codes(result)) == (len(limits) == 1)


@pytest.mark.long
def test_broken_lines_keep_the_limits_whichever_way_the_slope_faces():
    left, right = solved(BENCH, head="82:95"), solved(MIRRORED, head="5:18")
    assert left.rows[0]["fs"] == approx(right.rows[0]["fs"], rel=1e-3)
    assert 0.9 < left.rows[0]["fs"] / least_by_trial(np.linspace(45, 56, 23), [82]) < 1.005
    assert ends_of(left)[:, 1].min() > 81.99
    assert ends_of(right)[:, 0].max() < 18.01


def test_the_answer_the_verdict_and_the_chapter_say_so(run, write):
    options = "--ag 0.1 --f0 2.5 --soil B --cut --method bishop --toe 5,5:20"
    text = run(f"section {options}", saved(BENCH)).out
    assert "SLV, limited search:" in text
    assert "Checks of NTC 2018, on a limited search" in text
    write(
        "p.toml",
        'format_version = 1\n[site]\nag = 0.1\nf0 = 2.5\nsoil = "B"\n[[works]]\nname = "Muro"\n'
        'work = "section"\nsection = "section.toml"\nmethod = "bishop"\ntoe = "5.5:20"\n',
    )
    run("report p.toml -o p.html --lang en")
    chapter = Path("p.html").read_text(encoding="utf-8")
    assert "Muro (limited search)" in chapter
    assert "Surfaces come out between 5.5 and 20" in chapter


@pytest.mark.parametrize(
    ("section", "options", "words"),
    [
        (BENCH, {"toe": "20"}, "is not two distances"),
        (BENCH, {"toe": "a:b"}, "--toe"),
        (BENCH, {"head": "120:130"}, "from 0 to 100 m"),
        (BENCH, {"toe": "75:90", "head": "50:56"}, "--toe is a slide's lower end"),
        (PLAIN | {"surface": {"circle": [26, 29, 22]}}, {"toe": "0:20"}, "gives its own surface"),
    ],
)
def test_refusals(section, options, words):
    with pytest.raises(geoseis.InputError, match=words):
        solved(section, method="bishop", **options)
