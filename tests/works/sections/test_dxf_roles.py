"""What the lines of a drawing stand for: each is taken rightly, or asked about."""

from itertools import pairwise
from pathlib import Path

import pytest
from drawings import DEEP, GROUND, LENS, TOP, WATER, Cad, said, unclear
from sections import SAND, saved

import geoseis
from geoseis.works.sections.reading.content import content_of
from geoseis.works.sections.reading.file import read_section, section_of

BOWL = [[30, 200], [45, 200], [60, 218]]


def slope():
    return Cad().line("Terreno", GROUND)


def answered(cad):
    """With the first choice."""
    return content_of("r.dxf:" + unclear(cad.saved()).choices[0])[0]


@pytest.mark.parametrize(
    "mark",
    [
        [[75, 202], [76, 203], [74, 203], [75, 202]],
        [[2, 230], [14, 230]],
        [[75, 202], [75, 228]],
    ],
)
@pytest.mark.parametrize("name", ["FALDA", "QUOTA_FALDA"])
def test_the_water_is_told_from_its_symbol_its_legend_and_its_leader(name, mark):
    cad, water = slope().line(name, mark), [[0, 196], [75, 202], [150, 210]]
    for ends in pairwise(water):
        cad.line(name, ends)
    content, notes = content_of(cad.saved())
    assert content["water"] == water
    assert "left out" not in said(notes)


@pytest.mark.parametrize("name", ["FALDA_MAX", "LIVELLO MAX", "FALDA"])
def test_of_two_water_levels_the_higher_is_offered_first(name):
    content = answered(slope().line("FALDA", DEEP).line(name, WATER))
    assert (content["water"], len(content["layers"])) == (WATER, 1)


def test_a_part_of_the_water_does_not_replace_the_whole():
    slope().line("Falda", WATER).line("Lago", [[0, 206], [40, 206]]).saved()
    error = unclear("r.dxf")
    assert error.choices == ["Terreno:skip=Lago"]
    assert "join them" in str(error)
    assert '"Falda"' in str(unclear("r.dxf:Terreno:water=Lago"))


def test_scree_is_no_water():
    cad = slope().line("Detrito di falda", TOP).line("Piezometrica", WATER)
    assert "Terreno:top=Detrito di falda" in unclear(cad.saved()).choices
    assert answered(cad)["water"] == read_section(with_water())[0].water.tolist() == WATER


def with_water(ground="r.dxf"):
    return saved({"ground": ground, "water": "r.dxf", "base": 150, "layers": [SAND]})


def test_a_bottom_names_the_soil_above_it(run):
    slope().line("BASE DETRITO", TOP).line("Letto_delle_argille", DEEP).saved()
    assert content_of("r.dxf")[0]["layers"] == [
        {"name": "DETRITO"},
        {"name": "argille", "top": TOP},
        {"name": "Layer 3", "top": DEEP},
    ]
    run("section r.dxf --template new.toml")
    assert Path("new.toml").read_text(encoding="utf-8").count("BELOW the line") == 2


@pytest.mark.parametrize("name", ["Riporto", "Argilla"])
def test_a_bowl_holds_its_soil(name):
    (_around, bowl) = answered(slope().line(name, BOWL))["layers"]
    assert (bowl["name"], bowl["outline"]) == (name, [*BOWL, BOWL[0]])


def test_a_cut_is_dug_and_stays_dug():
    cover = [*GROUND, *TOP[::-1], GROUND[0]]
    slope().line("Sbancamento", BOWL).line("Coltre", cover).saved()
    content, _notes = content_of("r.dxf:" + unclear("r.dxf:Terreno").choices[0])
    content["layers"] = [layer | SAND for layer in content["layers"]]
    assert section_of(content, "")[0].ground.tolist() == [GROUND[0], *BOWL, *GROUND[3:]]


def test_a_fill_raises_the_ground():
    fill = [[75, 219], [85, 226], [115, 226], [125, 221]]
    content = answered(slope().line("Rilevato", fill))
    content["layers"] = [layer | SAND for layer in content["layers"]]
    assert section_of(content, "")[0].ground.tolist() == [*GROUND[:3], *fill, GROUND[-1]]


def test_a_hatch_is_asked_about_unless_lines_bound_it():
    cad = slope().line("Argilla", TOP)
    for ring in (GROUND + TOP[::-1], [*TOP, [150, 170], [0, 170]], LENS):
        assert len(content_of(cad.saved())[0]["layers"]) == 2
        cad.space.add_hatch(dxfattribs={"layer": "Retini"}).paths.add_polyline_path(ring)
    assert answered(cad)["layers"][2]["outline"] == LENS


def test_a_lens_with_an_open_tip_is_closed():
    cad = slope().line("Lente", LENS[:3]).line("Lente", [[62.05, 208.03], *LENS[3:]])
    content, notes = content_of(cad.saved())
    assert len(content["layers"][1]["outline"]) == len(LENS)
    assert "gaps of up to 0.06 m" in said(notes)


@pytest.mark.parametrize("kind", ["MLINE", "XREF", "load", "dashes"])
def test_what_cannot_be_read_must_be_skipped_by_name(kind):
    cad, on = slope(), {"layer": "X"}
    if kind == "MLINE":
        cad.space.add_mline(WATER, dxfattribs=on)
    elif kind == "XREF":
        cad.document.add_xref_def("falda.dwg", "F")
        cad.space.add_blockref("F", (0, 0), dxfattribs=on)
    elif kind == "load":
        cad.line("Sovraccarico", [[80, 219], [95, 219], [95, 223], [80, 223], [80, 219]])
    else:
        cad.line("Argilla", [[40, 199], [43, 200]]).line("Argilla", [[90, 205], [93, 206]])
    (choice,) = unclear(cad.saved()).choices
    content, notes = content_of(f"r.dxf:{choice}")
    assert len(content["layers"]) == 1
    assert f'skipped: "{choice.removeprefix("Terreno:skip=")}"' in said(notes)


def test_hidden_water_is_asked_about():
    cad = slope().line("Falda", WATER)
    cad.document.layers.add("Falda").off()
    assert answered(cad)["water"] == WATER


def test_lines_on_one_layer_are_told_one_by_one_and_each_choice_keeps_the_earlier():
    Cad().line("0", GROUND).line("0", [[0, 198], [150, 216]]).line("0", TOP).line("0", LENS).saved()
    name = "r.dxf"
    for answer in ("line=1", "water=0/1", "top=0/2", "skip=0/3"):
        name = "r.dxf:" + next(c for c in unclear(name).choices if c.endswith(answer))
    content, _notes = content_of(name)
    assert (content["water"][0], content["layers"][1:]) == ([0, 198], [{"name": "0", "top": TOP}])


def test_a_key_that_would_have_no_effect_is_refused():
    slope().line("Falda", WATER).line("Scavo", BOWL).saved()
    with pytest.raises(geoseis.InputError, match='no layer "scavi"'):
        content_of("r.dxf:Terreno:cut=Scavi")
    with pytest.raises(geoseis.InputError, match="only with section --template"):
        read_section(with_water("r.dxf:Terreno:cut=Scavo"))
