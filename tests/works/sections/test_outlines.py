"""Lenses, fills and walls as closed outlines."""

import numpy as np
import pytest
from matplotlib.path import Path
from pytest import approx
from sections import PLAIN, SAND, codes, saved, solved, static

import geoseis
from geoseis.mechanics.slope.cutting import Shapes, edges_of
from geoseis.mechanics.slope.model import Model
from geoseis.mechanics.slope.slices import Case, slices_of
from geoseis.works.sections.reading.file import read_section

SOFT = {"gamma": 17, "phi": 16, "cohesion": 3}
CONCRETE = {"gamma": 25, "phi": 40, "cohesion": 500}
ROCK = {"gamma": 23, "phi": 38, "cohesion": 40, "top": [[0, 4], [70, 14]]}
LENS = [[22, 8], [34, 8.5], [46, 14], [33, 12]]
L_WALL = [[18, 9], [22, 9], [22, 9.5], [19.4, 9.5], [19.4, 14], [19, 14], [19, 9.5], [18, 9.5]]
BAR = [(-20, 0), (20, 0), (20, 0.02), (-20, 0.02)]
CIRCLE = {"surface": {"circle": [26, 29, 22]}}


def with_outlines(*layers, section=PLAIN):
    return section | {"layers": [*section["layers"], *layers]}


def read(section):
    found, notes = read_section(saved(section))
    return found, {note.code: str(note.text) for note in notes}


def soil_at(section, x, y):
    """The number of the layer at each point, or -1 in the air, from the polygons themselves."""
    ground = np.interp(x, *np.transpose(section["ground"]))
    soil, level = np.where(y < ground, 0, -1), ground
    for at, layer in enumerate(section["layers"]):
        if "top" in layer:
            level = np.minimum(level, np.interp(x, *np.transpose(layer["top"])))
            soil[y < level] = at
    for at, layer in enumerate(section["layers"]):
        if "outline" in layer:
            points = np.column_stack([x.ravel(), y.ravel()])
            inside = Path(layer["outline"]).contains_points(points).reshape(x.shape)
            soil[inside & ((y < ground) | (not layer.get("clip")))] = at
    return soil


def bishop_by_cells(section):
    """Bishop's equation on 1,500 columns of 600 cells, in dry soil."""
    (across, up, radius), layers = section["surface"]["circle"], section["layers"]
    width = 2 * radius / 1500
    x = across - radius + width * (np.arange(1500) + 0.5)
    base = up - np.sqrt(radius**2 - (x - across) ** 2)
    height = np.maximum(21 - base, 0) / 600
    soils = soil_at(section, x + np.zeros((600, 1)), base + height * np.arange(0.01, 600)[:, None])
    gamma, phi, cohesion = (np.array([*(s[key] for s in layers), 0]) for key in SOFT)
    weight, sin = gamma[soils].sum(axis=0) * height * width, (x - across) / radius
    friction, factor = np.tan(np.radians(phi[soils[0]])), 1.0
    for _ in range(50):
        m_alpha = np.sqrt(1 - sin**2) + sin * friction / factor
        strength = (cohesion[soils[0]] * width + weight * friction) / m_alpha
        factor = strength.sum() / (weight * sin).sum()
    return factor


def test_a_top_that_closes_on_itself_is_a_lens(inputs):
    result = geoseis.section(inputs / "lens.toml", kh=0, method="bishop")
    assert result.rows[0]["fs"] == approx(0.86, rel=0.03)  # by a separate program


@pytest.mark.parametrize(
    "layers",
    [
        [SOFT | {"outline": LENS}],
        [ROCK, SOFT | {"outline": LENS[::-1]}],
        [
            CONCRETE | {"outline": [[28, 6], [32, 6], [32, 12], [28, 12]]},
            SOFT | {"outline": LENS},
        ],
        [SOFT | {"outline": [[25, 6], [40, 6], [40, 8], [29, 8], [29, 11], [44, 11], [25, 12]]}],
        [SOFT | {"outline": [[24, 12], [40, 20], [34, 20]]}],
        [SOFT | {"outline": [[10, 12], [50, 12], [50, 15], [10, 15]], "clip": True}],
    ],
    ids=["lens", "across a top", "one over another", "a C", "a fill", "clipped"],
)
def test_a_given_circle_has_the_figure_of_its_polygons(layers):
    section = with_outlines(*layers) | CIRCLE
    assert static(section, method="bishop") == approx(bishop_by_cells(section), rel=0.004)
    assert bishop_by_cells(section) != approx(bishop_by_cells(PLAIN | CIRCLE), rel=0.01)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("is_mirrored", [False, True])
def test_every_point_has_the_soil_of_the_last_outline_around_it(seed, is_mirrored):
    draw = np.random.default_rng(seed).uniform
    layers = [ROCK]
    for number in range(4):
        turns = 2 * np.pi * (np.arange(9) + draw(0, 0.9, 9)) / 9
        star = draw(0.3, 1, (9, 1)) * np.column_stack([14 * np.cos(turns), 6 * np.sin(turns)])
        ring = (star + np.array([draw(0, 70), draw(2, 10)])).round(seed % 3 + 1).tolist()
        layers.append(SOFT | {"gamma": 10 + number, "outline": ring, "clip": True})
    section = with_outlines(*layers)
    model = Model(read(section)[0], is_mirrored)
    x, y = draw(0, 70, 4000), draw(0, 21, 4000)
    tops = np.array([np.interp(70 - x if is_mirrored else x, model.x, top) for top in model.tops])
    ours = np.array([0, *(layer.gamma for layer in model.layers)])[(y < tops).sum(axis=0)]
    theirs = np.array([*(layer["gamma"] for layer in section["layers"]), 0])[soil_at(section, x, y)]
    assert (ours != theirs).sum() <= 4  # within 2.5 cm of the ground, an outline lies along it
    assert len(set(theirs)) >= 5


@pytest.mark.parametrize("seed", range(6))
def test_a_base_that_passes_by_an_outline_takes_none_of_its_strength_or_weight(seed):
    """Every vertical side is a step of several tops, whose crossings all but coincide."""
    draw = np.random.default_rng(seed).uniform
    fill = SAND | {"gamma": 21, "outline": [[19.4, 9.5], [22, 9.5], [28, 14], [19.4, 14]]}
    section, _notes = read(with_outlines(ROCK, fill, CONCRETE | {"outline": L_WALL}))
    x = np.tile([5.0, 17, 23, 50], (300, 1))
    y = np.column_stack([np.full(300, 10), draw(5.5, 9, (300, 2)), np.full(300, 20)])
    model = Model(section)
    slices = slices_of(model, edges_of(model, Shapes(x, y), count=12), Case())
    assert (slices.cohesion * (slices.width > 1e-4)).max() <= ROCK["cohesion"]
    plain = Model(read(with_outlines(ROCK))[0])
    soil = slices_of(plain, edges_of(plain, Shapes(x, y)), Case()).weight.sum(axis=1)
    # The wall is 3.8 m², and the fill 25.2 m². Of them, 20 m² stand above the ground.
    added = 25 * 3.8 + 21 * 25.2 - 19 * (3.8 + 25.2 - (4 + 16))
    assert slices.weight.sum(axis=1) - soil == approx(added, abs=0.05)


def test_the_slices_under_a_wall_are_all_of_soil_and_a_note_says_what_is_left():
    fill = SAND | {"outline": [[19.4, 9.5], [22, 9.5], [28, 14], [19.4, 14]]}
    section = with_outlines(fill, CONCRETE | {"outline": L_WALL})
    result = solved(section | {"surface": {"circle": [21, 19, 12]}}, kh=0.1)
    assert {row["cohesion"] for row in result.slices} == {SAND["cohesion"]}
    assert min(row["base_length"] for row in result.slices) > 1e-4
    assert "wall-not-checked" in codes(result) - codes(solved(with_outlines(fill) | CIRCLE))


def test_an_outline_may_be_listed_first():
    lens = SOFT | {"outline": LENS}
    first = static(PLAIN | {"layers": [lens, SAND]} | CIRCLE)
    assert first == approx(static(with_outlines(lens) | CIRCLE), rel=1e-9)


def test_a_wall_and_its_fill_raise_the_ground_and_a_depth_follows_the_old_one():
    fill = SAND | {"outline": [[19.41, 9.5], [22, 9.5], [28, 14], [19.41, 14]]}
    layers = (SOFT | {"depth": 3}, CONCRETE | {"outline": L_WALL}, fill)
    section, notes = read(with_outlines(*layers))
    expected = [[0, 10], [19, 10], [19, 14], [28, 14], [40, 20], [70, 20]]
    assert section.ground == approx(np.array(expected))
    assert section.layers[1].top.tolist() == [[0, 7], [20, 7], [40, 17], [70, 17]]
    assert "Between 19.4 and 28 m, layer 4 stands up to 4 m" in notes["ground-raised"]


def test_a_fill_bridges_the_hollows_of_a_survey():
    ground = [[0, 10], [20, 10], [25, 9.8], [30, 10.1], [40, 10], [70, 10]]
    fill = SAND | {"outline": [[20, 10], [40, 10], [34, 14], [26, 14]]}
    section, _notes = read(with_outlines(fill) | {"ground": ground})
    assert np.interp([23, 30], *section.ground.T) == approx([12, 14])


def test_a_lens_that_pokes_out_of_the_slope_ends_at_the_ground():
    lens = SOFT | {"outline": [[22, 13], [50, 13], [50, 15], [22, 15]]}
    section, notes = read(with_outlines(lens))
    assert section.ground.tolist() == PLAIN["ground"]
    assert "Between 22 and 30 m, layer 2 is drawn in the air" in notes["outline-clipped"]
    assert read(with_outlines(lens | {"clip": True}))[1] == {}


def test_rounding_leaves_no_film_of_soil_on_a_wall():
    ground = [[0, 10], [20, 10], [21, 14], [70, 14]]
    wall = CONCRETE | {"outline": [[20.01, 9], [23, 9], [22, 14], [21.01, 14], [20.01, 10]]}
    loose = PLAIN | {"ground": ground, "layers": [SAND | {"cohesion": 0}, wall]}
    result = solved(loose, method="bishop")
    assert result.rows[0]["fs"] > 1.3
    assert not codes(result) & {"small-slide", "skin-slide", "ground-raised"}


@pytest.mark.parametrize(
    ("outline", "words"),
    [
        ([[20, 5], [30, 8], [30, 5], [20, 8]], "crosses itself at (25; 6.5)"),
        ([[20, 5], [30, 5], [25, 5]], "encloses nothing"),
        ([[20, 5], [30, 6]], "encloses nothing"),
        ([[120, 5], [130, 5], [125, 8]], "not in the section, which is from 0 to 70 m"),
        ([[20, -5], [30, -5], [25, -2]], "not in the section"),
        (
            [[2, 12], [12, 12], [7, 15]],
            "Between 2 and 12 m the outline hangs in the air, by up to 2",
        ),
    ],
)
def test_an_impossible_outline_is_refused(outline, words):
    with pytest.raises(geoseis.InputError, match=r"\[\[layers\]\] 2") as refusal:
        read(with_outlines(SOFT | {"outline": outline}))
    assert words in str(refusal.value)
    assert refusal.value.keys == ("layers", 1, "outline")


def test_a_seam_is_not_lost_inside_a_later_outline():
    seam = SOFT | {"name": "Banda", "outline": [[24, 8], [44, 8], [44, 8.5], [24, 8.5]]}

    def body(start):
        return SAND | {"outline": [[start, 6], [50, 6], [50, 10], [start, 10]]}

    with pytest.raises(geoseis.InputError, match='Layer 3 replaces next to all of layer 2 "Banda"'):
        read(with_outlines(seam, body(20)))
    assert (
        "layer 3, replace 40% of layer 2"
        in read(with_outlines(seam, body(36)))[1]["outlines-overlap"]
    )
    assert read(with_outlines(body(20), seam))[1] == {}


@pytest.mark.parametrize(("gap", "is_open"), [(0.01, False), (0.05, True)])
def test_a_slot_between_a_wall_and_its_fill_gets_a_note(gap, is_open):
    fill = SAND | {"outline": [[19.4 + gap, 9.5], [22, 9.5], [28, 14], [19.4 + gap, 14]]}
    notes = read(with_outlines(CONCRETE | {"outline": L_WALL}, fill))[1]
    assert (
        "At 19.4 m the ground has an open slot, 4 m" in notes.get("outlines-apart", "")
    ) == is_open


def test_outlines_that_cut_the_soils_into_too_many_parts_are_refused():
    """Each bar crosses all those before it."""
    turns = np.radians(np.linspace(-12, 12, 19))
    bars = [[[35 + run, 5 + run * np.tan(turn) + up] for run, up in BAR] for turn in turns]
    layers = (SOFT | {"phi": 10 + at, "outline": bar} for at, bar in enumerate(bars))
    with pytest.raises(geoseis.InputError, match="the limit is 60"):
        read(with_outlines(*layers))


@pytest.mark.long
def test_many_layers_and_outlines_are_searched_under_a_cap_on_memory(capped):
    strata = [SAND | {"phi": 20 + at, "depth": at / 2} for at in range(1, 10)]
    piles = [[[x, 1], [x + 1, 1], [x + 1, 19.8], [x, 19.8]] for x in range(42, 62, 2)]
    section = with_outlines(*strata, *(CONCRETE | {"outline": ring} for ring in piles))
    assert capped("section --kh 0 --method bishop --toe 20:20", saved(section)).status == 0


def test_outlines_need_a_soil_around_them():
    with pytest.raises(geoseis.InputError, match="Leave out its depth"):
        read(PLAIN | {"layers": [SOFT | {"outline": LENS}, SAND | {"depth": 2}]})
    with pytest.raises(geoseis.InputError, match="Every layer is an outline"):
        read(PLAIN | {"layers": [SOFT | {"outline": LENS}]})


@pytest.mark.long
def test_the_search_finds_in_an_outline_what_it_finds_between_tops():
    upper = [[0, 8], [22, 8], [33, 12], [46, 14], [70, 14]]
    lower = [[0, 8], [22, 8], [34, 8.5], [46, 14], [70, 14]]
    by_tops = solved(with_outlines(SOFT | {"top": upper}, SAND | {"top": lower}), kh=0.1)
    by_outline = solved(with_outlines(SOFT | {"outline": LENS}), kh=0.1)
    for key in ("fs_static", "fs"):
        assert by_outline.rows[0][key] == approx(by_tops.rows[0][key], rel=0.01)
