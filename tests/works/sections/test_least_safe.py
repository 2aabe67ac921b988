"""The table of the ten least safe distinct surfaces."""

from itertools import combinations

import pytest
from pytest import approx
from sections import PLAIN, SAND, saved, solved

# Two faces that are nearly as safe, far apart.
TWO_FACES = PLAIN | {"ground": [[0, 5], [15, 5], [27, 11], [70, 11], [83, 17.5], [100, 17.5]]}
SEAM = [{"gamma": 18, "phi": 15, "top": [[0, 8], [70, 15]]}, SAND | {"top": [[0, 7.7], [70, 14.7]]}]


def given(surface):
    ends = [point[0] for point in surface["points"]]
    kind = "circle" if surface["circle"] else "points"
    return {"surface": {kind: surface[kind]}}, ends[0], ends[-1]


@pytest.mark.parametrize(
    ("section", "method"),
    [
        (PLAIN, "bishop"),
        pytest.param(PLAIN | {"layers": [SAND, *SEAM]}, "spencer", marks=pytest.mark.long),
    ],
)
def test_ten_surfaces_that_differ_and_each_give_their_figure(section, method):
    result = solved(section, kh=0.1, kv=0.05, method=method)
    (worse,), listed = [row for row in result.rows if row["worse"]], result.details["least_safe"]
    figures = [surface["fs"] for surface in listed]
    assert len(listed) == 10
    assert figures == sorted(figures)
    assert figures[0] == worse["fs"]
    assert figures[-1] < 1.3 * figures[0]
    for first, second in combinations(listed, 2):
        (_, start, end), (_, other_start, other_end) = given(first), given(second)
        shift = (abs(start - other_start) + abs(end - other_end)) / (end - start)
        assert shift > 0.2 or abs(second["depth"] / first["depth"] - 1) > 0.3
    for surface in listed[1::4]:
        again = solved(section | given(surface)[0], kh=0.1, kv=0.05, method=method)
        (row,) = (row for row in again.rows if row["kv"] == worse["kv"])
        assert row["fs"] == approx(surface["fs"], rel=1e-3)


def test_another_face_is_listed_with_nearly_its_own_minimum():
    low_face = TWO_FACES | {"ground": [*TWO_FACES["ground"][:3], [100, 11]]}
    listed = solved(TWO_FACES, method="bishop").details["least_safe"]
    assert listed[0]["points"][0][0] > 60
    lower = next(surface for surface in listed if surface["points"][-1][0] < 45)
    assert lower["fs"] == approx(solved(low_face, method="bishop").rows[0]["fs"], rel=0.01)


def test_a_given_surface_has_no_such_table(run):
    title = "The least safe distinct surfaces"
    assert title in run("section --kh 0 --method bishop", saved(PLAIN)).out
    circle = saved(PLAIN | {"surface": {"circle": [26, 29, 22]}})
    assert title not in run("section --kh 0", circle).out


def test_one_skin_slide_stands_for_all():
    sand = PLAIN | {"layers": [SAND | {"cohesion": 0}]}
    first, *others = solved(sand, method="bishop").details["least_safe"]
    assert first["fs"] == approx(2 * 0.6249, rel=0.005)  # tan 32° over the face's 1 in 2
    assert len(others) == 9
    assert min(surface["depth"] for surface in others) >= 2
