"""Free water is level, and a line that is continued makes no lake."""

import numpy as np
import pytest
from pytest import approx
from sections import PLAIN, SAND, codes, saved, solved, static

import geoseis
from geoseis.works.sections.reading.file import read_section

NOTE, CONTINUED = "water-above-ground", "line-continued"
BANK = PLAIN["ground"]  # 10 up to x = 20, then 1 in 2 to 20 at x = 40
QUAY = [[0, 10], [20, 10], [20, 15], [20, 20], [70, 20]]
LEVEE = [[0, 10], [20, 10], [30, 20], [40, 10], [70, 10]]
DENSE = [[x / 10, round(12 + x / 200, 2)] for x in range(701)]


def facing(line, sign):
    return [[sign * x, y] for x, y in line]


def taken(ground, water, sign=1):
    lines = {"ground": facing(ground, sign), "water": facing(water, sign)}
    section, notes = read_section(saved(PLAIN | lines))
    return lambda x: np.interp(sign * np.array(x), *section.water.T), {n.code for n in notes}


@pytest.mark.parametrize(
    ("name", "method", "fs", "notes"),
    [("water-short", "bishop", 0.980, {CONTINUED}), (NOTE, "spencer", 1.079, {NOTE})],
)
def test_figures_of_a_separate_program(inputs, name, method, fs, notes):
    result = geoseis.section(inputs / f"{name}.toml", kh=0, method=method)
    assert result.rows[0]["fs_static"] == approx(fs, rel=0.01)
    assert codes(result) & {NOTE, CONTINUED} == notes


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("ground", "water", "levels", "notes"),
    [
        # Ponds.
        (BANK, [[0, 13], [70, 13]], {5: 13, 25: 13, 60: 13}, ()),
        (BANK, [[-9, 30], [99, 30]], {5: 30, 60: 30}, ()),
        (BANK, [[0, 13], [25.98, 13.01], [70, 17]], {5: 13, 25: 13, 70: 17}, ()),
        (BANK, [[0, 13], [26, 13]], {5: 13, 60: 13}, (CONTINUED,)),
        (LEVEE, [[0, 16], [26, 16], [38, 12], [70, 12]], {5: 16, 32: 14, 60: 12}, ()),
        (QUAY, [[0, 13], [20, 13], [20, 18], [70, 18]], {19.99: 13, 20.01: 18}, ()),
        (QUAY, [[0, 13], [20, 13], [20, 5], [70, 5]], {19.99: 13, 20.01: 5}, ()),
        # From a pond's level, a line that rises above the bank.
        (BANK, [[0, 13], [15, 13], [30, 18], [70, 18]], {20: 13, 25: 13, 30: 15, 50: 18}, (NOTE,)),
        (QUAY, [[0, 13], [10, 13], [30, 19], [70, 19]], {19.99: 13, 25: 17.5}, (NOTE,)),
        # No pond.
        (BANK, [[0, 12], [70, 19]], {5: 10, 22: 11, 50: 17}, (NOTE,)),
        (BANK, DENSE, {1: 10, 22: 11, 50: 14.5}, (NOTE,)),
        (BANK, [[10, 13], [70, 13]], {5: 10, 15: 10, 24: 12, 50: 13}, (NOTE, CONTINUED)),
        (BANK, [[0, 13], [22, 13]], {5: 10, 24: 12, 50: 13}, (NOTE, CONTINUED)),
        (BANK, [[0, 13], [10, 13], [20, 8], [70, 8]], {5: 10, 18: 9}, (NOTE,)),
        (BANK, [[30, 13], [70, 13]], {5: 10, 24: 12, 28: 13}, (CONTINUED,)),
        (QUAY, [[20, 17], [70, 17]], {19.99: 10, 20.01: 17}, (CONTINUED,)),
        (LEVEE, [[0, 16], [30, 16]], {5: 16, 36: 14, 60: 10}, (CONTINUED,)),
        # Along the ground, but for rounding.
        (BANK, [[0, 10], [20, 10], [30, 15.02], [70, 17]], {25: 12.5, 30: 15}, ()),
        (QUAY, [[0, 10], [20, 10], [20, 18], [70, 18]], {19.99: 10, 20.01: 18}, ()),
    ],
)
def test_the_line_that_is_taken(ground, water, levels, notes, sign):
    water_at, found = taken(ground, water, sign)
    assert water_at(list(levels)) == approx(list(levels.values()), abs=0.006)
    assert found == set(notes)


@pytest.mark.parametrize("seed", range(4))
def test_on_rough_ground_only_a_level_line_fills_the_hollows(seed):
    x, sign = np.linspace(0, 70, 600), (-1) ** seed
    y = np.interp(x, *np.transpose(BANK)) + np.random.default_rng(seed).normal(0, 0.3, len(x))
    ground, between = np.column_stack([x, y]).tolist(), np.linspace(0, 70, 9001)
    floor = np.interp(between, x, y)
    for water, expected in (
        ([[0, 13], [70, 13]], 13),
        ([[0, 12], [70, 19]], np.minimum(floor, 12 + between / 10)),
        ([[45, 15], [70, 15]], np.minimum(floor, 15)),
    ):
        assert taken(ground, water, sign)[0](between) == approx(expected, abs=1e-6)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("water", "depth"),
    [
        ([[0, 14], [70, 14]], 4),
        ([[0, 14], [20, 14], [20, 19], [70, 19]], 4),
        ([[0, 14], [10, 14], [30, 19], [70, 19]], 4),
        ([[0, 14], [70, 19]], 0),
        ([[20, 17], [70, 17]], 0),
    ],
)
def test_only_a_pond_pushes_on_a_vertical_face(water, depth, sign):
    section = {
        "ground": facing(QUAY, sign),
        "base": 0,
        "water": facing(water, sign),
        "layers": [{"gamma": SAND["gamma"], "su": 50}],
        "surface": {"points": facing([[20, 10], [30, 20]], sign)},
    }
    # A wedge at 45°: FS = c·L / ((W − P)·sin 45°), with P = γ_w·h²/2.
    expected = 50 * 20 / (SAND["gamma"] * 50 - 9.81 * depth**2 / 2)
    assert static(section, method="janbu") == approx(expected, rel=1e-3)


def test_the_note_says_where_and_what_to_draw():
    # The line meets the bank where 12 + x/10 = x/2, and is 4 m above its foot.
    _section, (note,) = read_section(saved(PLAIN | {"water": [[0, 12], [70, 19]]}))
    assert "Between 0 and 30 m" in str(note.text)
    assert "up to 4 m" in str(note.text)
    assert "to the section's end" in str(note.hint)


def test_ru_does_not_turn_a_lake_into_effective_stress():
    """Wholly under water, a slope is a dry one of buoyant weight."""
    circle = {"surface": {"circle": [26, 29, 22]}}
    lake = PLAIN | circle | {"water": [[0, 30], [70, 30]], "layers": [SAND | {"ru": 0.3}]}
    buoyant = PLAIN | circle | {"layers": [SAND | {"gamma": SAND["gamma"] - 9.81}]}
    result = solved(lake, method="bishop")
    assert result.rows[0]["fs"] == approx(solved(buoyant, method="bishop").rows[0]["fs"], rel=0.003)
    assert "ru-and-water" in codes(result)
