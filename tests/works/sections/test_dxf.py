"""Lines from CAD drawings."""

import shutil
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from drawings import DEEP, GROUND, LENS, TOP, WATER, Cad, said, unclear
from sections import SAND, saved, static

import geoseis
from geoseis.files import reading_only
from geoseis.works.sections.reading.content import content_of
from geoseis.works.sections.reading.dxf.source import source_of
from geoseis.works.sections.reading.file import read_section, section_of


def read(ground, **keys):
    return read_section(saved({"ground": ground, "base": -50, "layers": [SAND]} | keys))


def ground_of(name):
    return np.array(content_of(name)[0]["ground"])


def refusal(ground, **keys):
    with pytest.raises(geoseis.InputError) as error:
        read(ground, **keys)
    return str(error.value)


def test_a_bare_drawing_gives_the_known_figure_and_its_size(inputs):
    shutil.copy(inputs / "ground-cad.dxf", "r.dxf")
    section = {"ground": "r.dxf", "base": 180, "layers": [{"gamma": 19, "phi": 28, "cohesion": 10}]}
    assert static(section, method="bishop") == pytest.approx(1.354, rel=0.01)
    assert '"terreno" of r.dxf is read as 150 m long and 22 m high' in said(read("r.dxf")[1])


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_every_version_and_form_with_accents_in_a_layer(version, form):
    Cad(version).line("Località φ", GROUND).line("Marne", TOP).saved(fmt=form)
    with reading_only({"r.dxf": Path("r.dxf").read_bytes()}):
        Path("r.dxf").unlink()
        assert ground_of("r.dxf:LOCALITÀ φ").tolist() == GROUND


def test_padded_lines_are_read(write):
    text = Path(Cad().line("T", GROUND).saved()).read_text(encoding="utf-8")
    write("r.dxf", text.replace("\n", "  \r\n"), "utf-8-sig")
    assert ground_of("r.dxf:T").tolist() == GROUND


def test_a_windows_path_keeps_its_drive():
    assert source_of(r"C:\a.dxf files\R.DXF") == (r"C:\a.dxf files\R.DXF", {})
    assert source_of(r"C:\r.dxf:A b:units=mm") == (r"C:\r.dxf", {"layer": "A b", "units": "mm"})
    assert source_of(r"C:\r.dxf.csv") is None


def test_loose_pieces_are_chained_in_any_order_across_small_gaps():
    cad, steps = Cad(), list(pairwise(GROUND))
    for start, end in (steps[2], steps[0][::-1], steps[0], ([75.004, 219], GROUND[4])):
        cad.space.add_line(start, end)
    cad.space.add_polyline3d([(*point, 0) for point in steps[1]])
    assert ground_of(cad.saved()) == pytest.approx(np.array(GROUND), abs=0.005)


@pytest.mark.parametrize("kind", ["arc", "bulge", "ellipse", "spline", "mirrored", "block"])
def test_a_curve_is_followed(kind):
    """A quarter of the circle of radius 10 about (10; 20), from (10; 10) to (20; 20)."""
    cad, bulge = Cad(), np.tan(np.pi / 8)
    cad.line("0", [[-10, 10], [10, 10]]).line("0", [[20, 20], [40, 20]])
    if kind == "arc":
        cad.space.add_arc((10, 20), 10, 270, 0)
    elif kind == "bulge":
        cad.space.add_lwpolyline([(20, 20, -bulge), (10, 10, 0)], "xyb")
    elif kind == "ellipse":
        cad.space.add_ellipse((10, 20), (0, -10), 1, 0, np.pi / 2)
    elif kind == "spline":
        cad.space.add_rational_spline([(10, 10), (20, 10), (20, 20)], [1, 0.5**0.5, 1], degree=2)
    elif kind == "mirrored":
        cad.space.add_arc((-10, 20), 10, 180, 270, dxfattribs={"extrusion": (0, 0, -1)})
    else:
        cad.document.blocks.new("inner", base_point=(3, 4)).add_arc((3, 4), 2, 0, 90)
        outer = cad.document.blocks.new("outer")
        outer.add_blockref("inner", (1, 0), dxfattribs={"rotation": 180})
        cad.space.add_blockref("outer", (15, 20), dxfattribs={"xscale": -5, "yscale": 5})
    ground = ground_of(cad.saved())
    assert ground[[0, 1, -2, -1]].tolist() == [[-10, 10], [10, 10], [20, 20], [40, 20]]
    middles = (ground[1:-2] + ground[2:-1]) / 2
    assert np.hypot(*(middles - [10, 20]).T) == pytest.approx(10, abs=0.015)
    assert (middles[:, 1] < 20).all()


def sheet():
    cad = Cad().line("Terreno", GROUND).line("Marne", DEEP).line("Argilla", TOP[::-1])
    cad.line("FALDA", WATER).line("Lente", LENS).line("Vecchio rilievo", TOP)
    cad.line("0", [[-9, 150], [170, 150], [170, 240], [-9, 240], [-9, 150]])
    for level in (190, 200, 210):
        cad.line("L7", [[0, level], [150, level]])
    cad.document.layers.add("Vecchio rilievo").freeze()
    cad.space.add_text("Scala 1:200", dxfattribs={"layer": "Terreno"})
    cad.space.add_hatch(dxfattribs={"layer": "Lente"}).paths.add_polyline_path(LENS)
    cad.document.layout().add_line((0, 0), (297, 0), dxfattribs={"layer": "Terreno"})
    return cad


def test_a_whole_sheet_starts_a_section_with_no_figures():
    content, notes = content_of(sheet().saved())
    assert (content["ground"], content["water"], content["base"]) == (GROUND, WATER, 178)
    assert content["layers"] == [
        {"name": "Layer 1"},
        {"name": "Argilla", "top": TOP},
        {"name": "Marne", "top": DEEP},
        {"name": "Lente", "outline": LENS},
    ]
    assert 'left out: "0", "Vecchio rilievo", "L7"' in said(notes)
    with pytest.raises(geoseis.InputError, match="no strength"):
        section_of(content, "")


def test_a_closed_top_is_an_outline():
    sheet().saved()
    section, _notes = read("r.dxf", water="r.dxf", layers=[SAND, SAND | {"top": "r.dxf:lente"}])
    assert section.layers[1].outline.tolist() == LENS[:-1]
    assert section.water.tolist() == WATER


def test_a_top_that_crops_out_goes_on_along_the_ground():
    Cad().line("ground", GROUND).line("rock", [[0, 190], [60, 218]]).saved()
    assert content_of("r.dxf")[0]["layers"][1]["top"] == [[0, 190], *GROUND[2:]]


def test_an_unclear_layer_is_asked_for_with_what_each_holds(refused):
    sheet().line("Profilo di progetto", TOP).saved()
    error = unclear("r.dxf")
    assert {"Terreno", "Profilo di progetto", "Marne"} <= set(error.choices)
    assert '"Terreno": lines 1, other objects 1.' in str(error)
    assert '"Vecchio rilievo" (hidden)' in str(error)
    assert unclear("r.dxf:Tereno").choices == error.choices
    assert "unclear" in refusal("r.dxf:Terreno", layers=[SAND, SAND | {"top": "r.dxf"}])
    assert "--template" in refused("section r.dxf --kh 0")


@pytest.mark.parametrize("shift", [(200, 0), (0, -80)])
def test_of_several_sections_each_keeps_its_own_lines(shift):
    cad = Cad().line("terreno", GROUND).line("terreno", GROUND, shift=shift)
    cad.line("marne", DEEP).line("marne", TOP, shift=shift).saved()
    assert unclear("r.dxf").choices == ["terreno:line=1", "terreno:line=2"]
    second = "r.dxf:terreno:line=2:start_distance=0:start_elevation=200"
    assert content_of(second)[0]["layers"][1:] == [{"name": "marne", "top": TOP}]
    section, _notes = read(second, layers=[SAND, SAND | {"top": "r.dxf:marne"}])
    assert section.layers[1].top.tolist() == TOP


def test_a_top_with_a_wide_gap_is_not_taken_in_part_and_the_longer_is_offered_first():
    cad = Cad().line("terreno", GROUND).line("a", [[0, 190], [50, 195]])
    cad.line("a", [[70, 195], [150, 205]]).saved()
    text = refusal("r.dxf", layers=[SAND, SAND | {"top": "r.dxf:a"}])
    assert "2 separate lines" in text
    assert "r.dxf:a:line=2" in text


@pytest.mark.parametrize("gap", [0.06, 6])
def test_a_small_gap_is_bridged_with_a_note(gap):
    water = [[0, 196], [50, 196], [50 + gap, 196], [150, 208]]
    Cad().line("terreno", GROUND).line("falda", water[:2]).line("falda", water[:1:-1]).saved()
    section, notes = read("r.dxf", water="r.dxf")
    assert section.water.tolist() == content_of("r.dxf")[0]["water"] == water
    assert f"gaps of up to {gap} m" in said(notes)


def test_a_ground_is_told_from_its_ordinates_and_keeps_its_faces():
    cad, ground = Cad(), [[0, 200], [30, 200], [30, 204], [60, 218], [150, 222]]
    for ends in (*pairwise(ground), ([0, 180], [150, 180])):
        cad.space.add_line(*ends)
    for x, y in ground[:2] + ground[3:]:
        cad.space.add_line((x, 180), (x, y))
    first = unclear(cad.saved()).choices[0]
    assert read(f"r.dxf:{first}")[0].ground.tolist() == ground


@pytest.mark.parametrize("step", [1, -1])
def test_of_a_closed_ground_the_upper_side_is_taken(step):
    ring = [*GROUND, [150, 170], [0, 170], GROUND[0]]
    assert ground_of(Cad().line("01_Profilo terreno", ring[::step]).saved()).tolist() == GROUND


@pytest.mark.parametrize(("other", "first"), [("Terreno", "Progetto"), ("Terreno 2", "Sezione")])
def test_the_likeliest_ground_is_offered_first(other, first):
    assert unclear(Cad().line(other, TOP).line(first, GROUND).saved()).choices[0] == first


def test_all_lines_of_a_drawing_get_one_scale_and_origin():
    cad = Cad()
    for layer, points in {"terreno": GROUND, "a": TOP, "falda": WATER}.items():
        cad.line(layer, points, (1000, 2500), (7000, -31000))
    cad.saved()
    ground = {"file": "r.dxf", "units": "mm", "start_distance": 0, "start_elevation": 200}
    keys = {"water": "./r.dxf::exaggeration=2,5", "layers": [SAND, SAND | {"top": "r.dxf:a"}]}
    section, _notes = read(ground, **keys)
    found = [line.tolist() for line in (section.ground, section.layers[1].top, section.water)]
    assert found == [GROUND, TOP, WATER]
    assert content_of("section.toml")[0]["layers"][1]["top"] == TOP
    assert "two values of exaggeration" in refusal(ground | {"exaggeration": 2}, **keys)


@pytest.mark.parametrize(("by", "code", "unit"), [(1000, 6, "mm"), (100, 0, "cm"), (100, 5, "cm")])
def test_a_drawing_that_may_not_be_in_metres_is_asked_about(by, code, unit):
    Cad(units=code).line("T", GROUND, by).saved()
    assert f"T:units={unit}" in unclear("r.dxf").choices
    assert ground_of(f"r.dxf:T:units={unit}").tolist() == GROUND


def test_millimetres_in_the_header_of_a_drawing_in_metres_are_passed_over():
    assert ground_of(Cad(units=4).line("T", GROUND).saved()).tolist() == GROUND


@pytest.mark.parametrize(
    "text", ["Scala lunghezze 1:1.000\nScala altezze 1:200", "Scala 1:1000/1:200"]
)
@pytest.mark.parametrize("across", [1, 0.2, 0.1])  # true distances, true elevations, cm on paper
def test_two_scales_in_its_texts_are_asked_about_with_the_units(text, across):
    cad = Cad().line("T", GROUND, (across, 5 * across))
    cad.space.add_mtext(text)
    choices = unclear(cad.saved()).choices
    assert GROUND in [ground_of(f"r.dxf:{choice}").tolist() for choice in choices]


@pytest.mark.parametrize(
    ("by", "rows"),
    [
        *((by, (0, 1)) for by in [(0.5, 0.5), (0.5, 2), (0.4, 1), (1, 2), (8, 8)]),
        ((0.5, 0.5), (0,)),
        ((0.5, 0.5), (1,)),
    ],
)
def test_the_figures_under_a_profile_check_its_scale(by, rows):
    """Row 0 has the distances, row 1 the elevations, and row 2 the stakes' numbers."""
    cad = Cad().line("T", GROUND, by)
    for number, point in enumerate(GROUND, 1):
        for row in (*rows, 2):
            text = f"{(*point, number)[row]:.2f}".replace(".", ",")
            place = (point[0] * by[0], (170 + 5 * row) * by[1])
            cad.space.add_text(text, dxfattribs={"insert": place})
    assert ground_of("r.dxf:" + unclear(cad.saved()).choices[0]).tolist() == GROUND


def test_centimetres_on_paper_are_asked_about():
    cad = Cad(units=5).line("T", GROUND, 0.5)
    cad.space.add_text("Scala 1:200")
    assert ground_of("r.dxf:" + unclear(cad.saved()).choices[0]).tolist() == GROUND


def test_a_plan_is_no_section_but_a_line_in_space_is_measured_along_itself():
    Cad().line("T", GROUND, shift=(6e5, 4.6e6)).saved()
    assert "a plan is no section" in str(unclear("r.dxf"))
    cad = Cad()
    for layer, points in {"terreno": GROUND, "falda": WATER}.items():
        spatial = [(6e5 + 0.6 * d, 4.6e6 - 0.8 * d, z) for d, z in points]
        cad.space.add_polyline3d(spatial, dxfattribs={"layer": layer})
    assert unclear(cad.saved()).choices == ["terreno:up=z", "terreno:up=y"]
    content, _notes = content_of("r.dxf:terreno:up=z")
    assert (content["ground"], content["water"]) == (GROUND, WATER)


@pytest.mark.parametrize(
    "change", [(b"\n218\n", b"\n218,5\n"), (b"\n218\n", b"\nnan\n"), (b"EOF", b""), (b"0", b"\0")]
)
def test_a_damaged_drawing_is_refused(inputs, write, change):
    write("r.dxf", (inputs / "ground-cad.dxf").read_bytes().replace(*change))
    assert "r.dxf" in refusal("r.dxf")


def bare(entities, blocks=""):
    text = f"0 SECTION 2 BLOCKS {blocks}0 ENDSEC 0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF "
    return text.replace(" ", "\n")


LINE, INSERT = "0 LINE 10 0 20 0 11 9 21 1 ", "0 INSERT 2 B 10 0 20 0 "
PAST = {
    "ring of blocks": (lambda: bare(INSERT, f"0 BLOCK 2 B {INSERT}0 ENDBLK "), "nested"),
    "array": (lambda: bare(f"{INSERT}70 30000 71 30000 44 1 45 1 "), "100000 objects"),
    "arcs": (lambda: bare("0 LWPOLYLINE " + "10 0 20 0 42 99 10 1 20 0 " * 400), "100000 points"),
    "bytes": (lambda: " " * 20_000_001, "20 MB"),
    "objects": (lambda: bare(LINE * 100_001), "100000 objects"),
    "points": (lambda: bare("0 LWPOLYLINE " + "10 1 20 1 " * 1_900_000), "100000 points"),
    "vertices": (lambda: bare("0 POLYLINE " + "0 VERTEX 10 1 20 1 " * 900_000), "points"),
}


@pytest.mark.parametrize("kind", list(PAST)[:4])
def test_a_drawing_past_a_limit_is_refused(write, kind):
    write("r.dxf", PAST[kind][0]())
    assert PAST[kind][1] in refusal("r.dxf")


@pytest.mark.long
@pytest.mark.parametrize("kind", PAST)
def test_it_is_refused_in_little_memory(write, capped, kind):
    write("r.dxf", PAST[kind][0]())
    outcome = capped("section r.dxf --template new.toml")
    assert outcome.status == 2
    assert PAST[kind][1] in outcome.err


@pytest.mark.long
def test_a_drawing_at_the_limits_is_read_in_little_memory(write, capped):
    points = [(at / 100, round(at / 500 + np.sin(at / 900), 4)) for at in range(99_900)]
    lines = (f"0 LINE 10 {a} 20 {b} 11 {c} 21 {d} " for (a, b), (c, d) in pairwise(points))
    write("r.dxf", bare("".join(lines)))
    assert "line-thinned" in capped("section r.dxf --template new.toml").err


def test_the_librarys_own_settings_cannot_end_the_program(inputs, write, process):
    write("ezdxf.ini", "[core]\n", "utf-16")
    done = process("section --template new.toml", inputs / "ground-cad.dxf")
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"ezdxf.ini" in done.stderr
