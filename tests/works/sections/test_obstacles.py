"""Slides that pass under a wall."""

import numpy as np
import pytest
from pytest import approx

import geoseis
from geoseis.mechanics.slope.cutting import Shapes
from geoseis.mechanics.slope.lines import Line
from geoseis.mechanics.slope.obstacles import pressed_under


def test_a_pressed_curve_is_the_highest_concave_one_under_its_points_and_the_corners():
    draw = np.random.default_rng(1).uniform
    x = np.sort(draw(0, 10, (40, 7)))
    y = draw(0.05, 0.3, (40, 1)) * (x - draw(2, 8, (40, 1))) ** 2
    corners = Line(draw(0, 10, (40, 3)), draw(-2, 2, (40, 3)))
    corners.y[::4, 1] = np.nan
    pressed = pressed_under(Shapes(x, y), corners)
    for row in range(40):
        is_kept = (corners.x[row] > x[row, 0]) & (corners.x[row] < x[row, -1])
        is_kept &= np.isfinite(corners.y[row])
        across, up = np.hstack([[x[row], y[row]], corners.where((row, is_kept))])
        for at in np.linspace(x[row, 0], x[row, -1], 12)[1:-1]:
            (x0, y0), (x1, y1) = ((across[side], up[side]) for side in (across < at, across > at))
            chords = y0[:, None] + (y1 - y0[:, None]) * (at - x0[:, None]) / (x1 - x0[:, None])
            assert pressed.line(row).at(at) == approx(chords.min())


@pytest.mark.long
def test_a_toe_just_in_front_of_a_wall_with_a_key(inputs):
    """The figures are those of the benchmarks' slow search, on its job 233."""
    path = inputs / "wall-with-key.toml"
    row = geoseis.section(path, kh=0.1, kv=0.05, toe="2766:2768", head="2771:2809").rows[1]
    assert (row["fs_static"], row["fs"]) == approx((1.786, 1.711), rel=0.01)
    assert row["kc"] == approx(0.345, abs=0.005)
