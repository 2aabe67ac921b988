"""A section drawn for CAD."""

import ezdxf
import numpy as np
import pytest
from sections import SAND, saved, solved, static

from geoseis.works import view_of
from geoseis.works.sections.reading.content import content_of

CLAY = {"name": 'Argilla <è>/"φ": 5%%d\n^J', "gamma": 20, "phi": 22, "cohesion": 14}
WALL = [[38, 9], [41, 9], [41, 15], [40, 15], [40, 10], [38, 10]]
SECTION = {
    "ground": [[20, 10], [40, 10], [40, 14], [60, 22], [90, 22]],
    "base": -2,
    "water": [[20, 8], [90, 17]],
    "layers": [
        SAND,
        CLAY | {"top": [[20, 13], [90, 13]]},
        CLAY | {"name": "", "depth": 11},
        {"name": "Muro", "outline": WALL, "gamma": 25, "phi": 40, "cohesion": 500},
    ],
    "loads": [{"from": 62, "to": 70, "q": [10, 30]}],
    "surface": {"circle": [42, 34, 27]},
}


@pytest.fixture
def drawn(run):
    assert run("section --kh 0.1 --kv 0.05 --plot p.DXF", saved(SECTION)).status == 0
    return ezdxf.readfile("p.DXF")


def test_it_is_sound_in_metres_and_on_named_layers(drawn):
    auditor = drawn.audit()
    assert (auditor.errors, auditor.fixes, drawn.units) == ([], [], 6)
    assert {entity.dxf.layer for entity in drawn.modelspace()} == {
        *("GROUND", "BASE", "WATER", "TOP_2_Argilla è φ 5 d J", "TOP_3", "OUTLINE_4_Muro"),
        *("LOADS", "TEXTS", "AXES", "SURFACE_STATIC", "SURFACE_CRITICAL"),
        *("SURFACE_SEISMIC_KV_PLUS", "SURFACE_SEISMIC_KV_MINUS"),
    }
    texts = [entity.dxf.text for entity in drawn.modelspace().query("TEXT")]
    assert any(text.startswith('2. Argilla <è>/"φ": 5%%%%%%d ^ J: γ = 20') for text in texts)


def test_its_extents_hold_the_section_and_no_earthquake_draws_no_seismic_surface(run):
    assert run("section --kh 0 --plot p.dxf", saved(SECTION)).status == 0
    drawn = ezdxf.readfile("p.dxf")
    low, high = (np.array(drawn.header[name][:2]) for name in ("$EXTMIN", "$EXTMAX"))
    assert ((low > [0, -30]) & (low < [20, -2]) & (high > [90, 22]) & (high < [100, 30])).all()
    assert not any("SEISMIC" in layer.dxf.name for layer in drawn.layers)


def test_a_circle_is_an_arc_from_ground_to_ground(drawn):
    (arc,) = drawn.modelspace().query('ARC[layer=="SURFACE_STATIC"]')
    assert (*arc.dxf.center.vec2, arc.dxf.radius) == pytest.approx((42, 34, 27))
    ends = [*arc.start_point.vec2, *arc.end_point.vec2]
    assert ends == pytest.approx([42 - np.sqrt(27**2 - 24**2), 10, 42 + np.sqrt(27**2 - 12**2), 22])


def test_it_reads_back_to_the_same_figure(drawn):
    content, _notes = content_of("p.DXF")
    for layer, given in zip(content["layers"], SECTION["layers"], strict=True):
        layer.update({key: given[key] for key in SAND})
    assert content["base"] == SECTION["base"]
    assert static(SECTION | content) == pytest.approx(static(SECTION), rel=1e-5)


def test_a_broken_surface_reads_back_too(write):
    section = SECTION | {"surface": {"points": [[30, 10], [38, 6], [52, 9], [68, 22]]}}
    write("p.dxf", view_of(solved(section)).picture("dxf"))
    again = section | {"surface": {"points": "p.dxf:SURFACE_STATIC"}}
    assert static(again) == pytest.approx(static(section), rel=1e-5)


def test_other_commands_draw_no_dxf(refused):
    assert ".svg or .pdf." in refused("spectrum --ag 0.1 --f0 2.5 --tc 0.3 --soil B --plot p.dxf")
