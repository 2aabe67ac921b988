"""What a reader can see in the drawing of a section."""

import io
import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from marks import marked_long
from matplotlib.colors import to_hex
from matplotlib.image import imread
from pytest import approx

import geoseis
from geoseis.works import view_of
from geoseis.works.sections.drawing.plot import section_plot

COVER, SEAM, MARL = (
    {"name": name, "gamma": 20, "phi": phi, "cohesion": cohesion}
    for name, phi, cohesion in (("Cover", 28, 10), ("Seam", 16, 0), ("Marl", 30, 60))
)
# 500 m at 1 in 5, with a seam of 3 cm at a depth of 5 m.
HILLSIDE = [[0, 0], [500, 100]]
LAYERS = [COVER, SEAM | {"depth": 5}, MARL | {"depth": 5.03}]
BANK = [[0, 0], [20, 0], [40, 10], [60, 10]]


def on_seam(start, end):
    """A slide of the hillside's cover."""
    return [
        [x, x / 5 - depth] for x, depth in ((start, 0), (start + 12, 5), (end - 4, 5), (end, 0))
    ]


def solved(ground, layers, points=None, **options):
    lines = ["format_version = 1", f"ground = {ground}", "base = -20"]
    for layer in layers:
        lines += ["[[layers]]", *(f"{key} = {json.dumps(value)}" for key, value in layer.items())]
    lines += ["[surface]", f"points = {points}"] if points else []
    Path("section.toml").write_text("\n".join(lines), encoding="utf-8")
    return geoseis.section("section.toml", **{"kh": 0.1, "method": "janbu"} | options)


def shows(axes, points):
    low, high = np.transpose([axes.get_xlim(), axes.get_ylim()])
    return bool(((points >= low) & (points <= high)).all())


def millimetres_to_a_metre(axes):
    return np.diff(axes.transData.transform([[0, 0], [1, 1]]), axis=0)[0] / axes.figure.dpi * 25.4


def legend_of(figure, number):
    legend = figure.legends[number]
    return dict(zip((text.get_text() for text in legend.texts), legend.legend_handles, strict=True))


def colours_of(figure):
    soils = legend_of(figure, 0).items()
    return {text.split(":")[0]: to_hex(p.get_facecolor()) for text, p in soils if "γ" in text}


def test_a_slide_that_the_overview_shows_well_has_no_detail():
    assert len(section_plot(solved(BANK, [COVER], [[20, 0], [34, 1], [46, 10]])).axes) == 1


def test_a_detail_holds_a_short_slide_and_its_frame_is_marked():
    whole, detail = section_plot(solved(HILLSIDE, LAYERS, on_seam(200, 250))).axes
    assert shows(detail, on_seam(200, 250))
    across, up = millimetres_to_a_metre(detail)
    assert across == approx(up)
    assert 5 * up > 7
    spans = [(line.get_xdata().min(), line.get_xdata().max()) for line in whole.lines]
    assert detail.get_xlim() in spans


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_slide_has_details_of_its_toe_and_head(sign):
    ground, points = ([[sign * x, y] for x, y in line] for line in (HILLSIDE, on_seam(30, 470)))
    _whole, *ends = section_plot(solved(ground, LAYERS, points)).axes
    toe, head = ends[::sign]
    assert (toe.get_title()[-3:], head.get_title()[-4:]) == ("toe", "head")
    assert shows(toe, points[:2])
    assert shows(head, points[2:])
    for axes in ends:
        across, up = millimetres_to_a_metre(axes)
        assert across == approx(up)
        assert 5 * up > 6
        assert {text.get_text() for text in axes.texts} == {"Cover", "Seam", "Marl"}


def test_a_seam_of_centimetres_shows_beside_the_surface_that_follows_it():
    result = solved(HILLSIDE, LAYERS, on_seam(30, 470))
    figure, pixels = section_plot(result), imread(io.BytesIO(view_of(result).picture()))
    for axes, x in zip(figure.axes, (495, 60, 445), strict=True):
        column, row = axes.transData.transform([x, x / 5 - 5]).astype(int)
        seen = [to_hex(pixel) for pixel in pixels[::-1][row - 9 : row + 9, column]]
        assert seen.count(colours_of(figure)["2. Seam"]) >= 3


def test_one_soil_round_a_seam_has_one_colour_and_one_entry():
    layers = [MARL, SEAM | {"depth": 3}, MARL | {"depth": 4}, MARL | {"depth": 9, "phi": 35}]
    result = solved(BANK, layers, [[20, 0], [34, 1], [46, 10]])
    figure, pixels = section_plot(result), imread(io.BytesIO(view_of(result).picture()))
    colours = colours_of(figure)
    assert list(colours) == ["1. Marl", "2. Seam", "4. Marl"]
    places = figure.axes[0].transData.transform([[59.8, 9], [59.8, 3], [59.8, -9]]).astype(int)
    seen = [to_hex(pixels[-row, column]) for column, row in places]
    assert seen == [colours["1. Marl"], colours["1. Marl"], colours["4. Marl"]]


@pytest.mark.parametrize("language", [*marked_long("en"), "it"])
def test_twenty_soils_differ_are_named_apart_and_fit_a_page(language):
    layers = [
        COVER
        | {"name": f"_$Argille limose con ghiaia, unità^{n}$", "phi": 20 + n, "depth": n * 0.6}
        for n in range(20)
    ]
    del layers[0]["depth"]
    with geoseis.language(language):
        figure = section_plot(solved(HILLSIDE, layers, on_seam(200, 250)))
    figure.draw_without_rendering()
    assert len(set(colours_of(figure).values())) == 20
    assert figure.get_figheight() * 25.4 < 230
    for part in (*figure.legends, *figure.axes):
        assert all(
            figure.bbox.padded(1).contains(*corner) for corner in part.get_tightbbox().corners()
        )
    assert len(figure.axes[0].texts) == 21  # with the detail's letter
    for axes in figure.axes:
        boxes = [text.get_window_extent() for text in axes.texts]
        assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_rivals_are_unlike_boundaries():
    figure = section_plot(solved(BANK, [COVER, MARL | {"depth": 8}], method="bishop"))
    (rival,) = (line for text, line in legend_of(figure, 1).items() if text.startswith("Other"))
    red, green, _blue = bytes.fromhex(to_hex(rival.get_color())[1:])
    assert rival.is_dashed()
    assert red > 2 * green


def with_rows(result, case, points, depth):
    for kh, fs in ((0, 1.234), (0.1, 0.987)):
        row = {"case": case, "kh": kh, "kv": -kh / 2, "fs": fs, "points": points, "depth": depth}
        result.details["surfaces"].append(result.details["surfaces"][0] | row)
    return section_plot(result)


@pytest.mark.parametrize(("start", "end"), [(210, 240), (20, 480), (470, 480)])
def test_a_deep_surface_is_drawn_and_framed_beside_a_skin_slide(start, end):
    points = [[start, start / 5], [start + 5, start / 5 + 0.95], [end, end / 5]]
    skin = solved(HILLSIDE, LAYERS, points)
    figure = with_rows(skin, "deep", on_seam(200, 250), 5)
    at_rest, seismic = (text for text in legend_of(figure, 1) if text.startswith("Deep"))
    assert at_rest.endswith("FS = 1.234")
    assert "FS = 0.987 (k" in seismic
    assert shows(figure.axes[1], on_seam(200, 250))
    assert any([212, 37.4] in line.get_xydata().tolist() for line in figure.axes[1].lines)


def test_a_short_slide_keeps_its_detail_beside_one_of_the_whole_hillside():
    points = [[210, 42], [211.5, 41.7], [212.5, 42.5]]
    figure = with_rows(solved(HILLSIDE, LAYERS, points), "deep", [[10, 2], [250, 0], [490, 98]], 50)
    assert shows(figure.axes[1], points)
    left, right = figure.axes[1].get_xlim()
    assert right - left < 20


def test_a_small_slide_is_marked_at_its_place():
    result = solved(HILLSIDE, LAYERS, on_seam(200, 250))
    figure = with_rows(result, "small-slide", [[400, 80], [400.5, 80.05], [401, 80.2]], 0.05)
    assert "Small slide, set apart: FS = 1.234" in legend_of(figure, 1)
    marks = [line.get_xydata() for line in figure.axes[0].lines if len(line.get_xdata()) == 1]
    assert np.vstack(marks) == approx(np.array([[400.5, 80.1]] * 2), abs=0.1)
