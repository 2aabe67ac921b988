"""A section made in the page's fields, with no browser."""

import ast
import base64
import io
import re
import tomllib
from functools import partial
from html.parser import HTMLParser
from pathlib import Path

import ezdxf
import pytest
from asking import answer_of, ask, downloaded, words_of
from marks import marked_long
from wedges import FS, GENTLE, wedge

from geoseis.i18n import language
from geoseis.web.app import create_app
from geoseis.web.editing import fields_of
from geoseis.works import editor_of
from geoseis.works.sections.editor.wording import in_other_words
from geoseis.works.sections.reading.content import content_of

ROOT = Path(__file__).parents[2]
EDITOR = editor_of("section")
SITE = {"work": "section", "ag": "0.05", "f0": "2.5", "soil": "A"}
GROUND = "0\t0\n10,0\t0\n20\t10\n40\t10\n"  # the gentle wedge's
CLAY = {"way": "ground", "gamma": "20", "su": "39"}
PLANE = {"way": "points", "points": "10 0\n30;10"}


class Controls(HTMLParser):
    """What a browser would send."""

    def __init__(self, markup):
        super().__init__()
        self.fields, self._open = {}, None
        self.feed(re.sub(r"<template.*?</template>", "", markup, flags=re.DOTALL))

    def handle_starttag(self, tag, pairs):
        given = dict(pairs)
        is_ticked = "checked" in given or given.get("type") not in ("radio", "checkbox")
        if tag in ("input", "select", "textarea") and "name" in given and is_ticked:
            self._open = self.fields.setdefault(given["name"], [])
            self._open.append(given.get("value", ""))
        elif "selected" in given:
            self._open[-1] = given["value"]

    def handle_data(self, text):
        if self.get_starttag_text() and self.lasttag == "textarea" and not self._open[-1]:
            self._open[-1] = text.strip()


@pytest.fixture
def do():
    app = create_app("en")
    app.testing = True
    return partial(ask, app.test_client())


def filled(ground=GROUND, base="", **parts):
    rows = {"ground": {"points": ground, "base": base}, "layers": [CLAY]} | parts
    listed = {key: own if isinstance(own, list) else [own] for key, own in rows.items()}
    return EDITOR.start | {
        key: [EDITOR.parts[key].row(**row) for row in own] for key, own in listed.items()
    }


def form(**parts):
    fields = {}
    for name, value in fields_of(EDITOR, filled(**parts), ""):
        fields.setdefault(name, []).append(value)
    return SITE | fields


def refusals(**parts):
    found = EDITOR.sketch(filled(**parts))
    assert (found.file is None) == bool(found.refusals)
    return {at[:3]: text for at, text in found.refusals.items()}


def saved(**parts):
    return tomllib.loads(EDITOR.sketch(filled(**parts)).file.decode())


def legend_of(svg):
    return re.findall(r"<!-- (.*?) -->", svg.decode())


def test_it_is_drawn_at_each_key_and_computed_only_when_asked(do, monkeypatch):
    assert FS[GENTLE] in answer_of(do("answer", form(surface=PLANE), _search="1")["result"])
    monkeypatch.setattr(
        "geoseis.mechanics.slope.analysis.search",
        lambda task, *_rest: (task.on_step(), pytest.fail("it went on searching")),
    )
    for fields in (form(), form(surface=PLANE)):
        reply = do("answer", fields)
        assert (reply["refusals"], answer_of(reply["result"])) == ({}, None)
        assert "image/svg+xml" in reply["sketch"]
    assert reply["address"] == "/?work=section&ag=0.05&f0=2.5&soil=A"


def test_the_ground_alone_is_drawn_and_no_figure_is_made_up(do):
    found = EDITOR.sketch(filled(layers=[{"way": "ground"}, {"way": "depth", "depth": "2"}]))
    texts = legend_of(found.svg())
    assert {"Layer 1: to be completed", "Layer 2: to be completed"} <= set(texts)
    assert not any("kPa" in text for text in texts)
    for action in ("save-file", "add"):
        reply = do(action, form(layers=[{"way": "ground"}]), _answered="true")
        assert ("Mend them first" in reply["text"], "download" in reply) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        GROUND,
        "Progressiva\tQuota\r\n0,00\t0\r\n10\t0\r\n20\t10,0\r\n40 10",
        "n\tdistanza (km)\tquota\n1\t0\t0\n2\t0,01\t0\n3\t0,02\t10\n4\t0,04\t10",
        "distance,elevation\n0,0\n10,0\n20,10\n40,10",
        "0 0\n10;0\n\n 20  10,0 \n40; 10",
        "(0; 0)\n(10; 0)\n(20; 10)\n(40; 10)",
    ],
    ids=range(6),
)
def test_the_ground_is_pasted_or_typed(text):
    content = saved(ground=text)
    assert (content["ground"], content["base"]) == ([[0, 0], [10, 0], [20, 10], [40, 10]], -10)
    remark = next(iter(EDITOR.sketch(filled(text)).remarks.values()))
    assert remark.startswith("4 points: distances from 0 to 40 m, elevations from 0 to 10 m.")
    assert ("converted" in remark) == ("km" in text)


def test_a_long_survey_is_thinned():
    found = EDITOR.sketch(filled("".join(f"{n / 100:.2f}\t{n // 200}\n" for n in range(5100))))
    assert len(tomllib.loads(found.file.decode())["ground"]) < 100
    assert "The ground has 5100 points" in " ".join(found.remarks.values())


def test_water_by_its_depth_and_a_wall_taller_than_a_table_may_be():
    wall = CLAY | {"way": "outline", "points": "5 -1\n5,3 -1\n5,3 4\n5 4"}
    content = saved(layers=[CLAY, wall], water={"way": "depth", "depth": "1,5"})
    assert content["water"] == [[0, -1.5], [10, -1.5], [20, 8.5], [40, 8.5]]
    assert content["layers"][1]["outline"] == [[5, -1], [5.3, -1], [5.3, 4], [5, 4]]


def test_depths_are_not_taken_for_elevations():
    found = refusals(ground="0 400\n50 420", water={"way": "line", "points": "0 2\n50 3"})
    assert "If its figures are depths" in found["water", 0, "points"]


def test_independent_refusals_stand_each_at_its_field_in_the_pages_words():
    parts = {
        "base": "3",
        "layers": [
            CLAY | {"gamma": "200", "ru": "0,2"},
            CLAY | {"way": "top", "points": "0 -2\n30 1\n20 0"},
            CLAY,
            CLAY | {"way": "outline", "points": "2 1\n8 1\n8 3\n2 3"},
            {"way": "depth", "gamma": "19", "su_gradient": "1"},
        ],
        "water": {"way": "line", "points": "a\tb", "gamma_water": "1"},
        "loads": [
            {"from": "1", "to": "x"},
            {"from": "30", "to": "50", "q": "10"},
            {"from": "30", "to": "35", "q": "10", "psi2": "0,3"},
        ],
        "crack": {"depth": "1", "water": "2"},
        "surface": {"way": "circle", "x": "1", "y": "2", "radius": "0"},
    }
    expected = {
        ("ground", 0, "base"): "not below the ground",
        ("layers", 0, "gamma"): "“γ” 200 is out of range",
        ("layers", 0, "ru"): "is for φ′ and c′",
        ("layers", 1, "points"): "turns back at its point 3",
        ("layers", 2, "way"): "Only the first soil",
        ("layers", 3, "points"): "hangs in the air",
        ("layers", 4, "su"): "needs c_u",
        ("layers", 4, "depth"): "Give “Depth of its top”",
        ("water", 0, "points"): "The table has no header",
        ("water", 0, "gamma_water"): "from 9 to 12",
        ("loads", 0, "to"): '"x"',
        ("loads", 0, "q"): "Give “q”",
        ("loads", 1, "from"): "within the ground",
        ("loads", 2, "psi2"): "Choose Q",
        ("crack", 0, "water"): "higher than the crack",
        ("surface", 0, "radius"): "radius above 0",
    }
    found = refusals(**parts)
    assert found.keys() == expected.keys()
    assert [at for at, cause in expected.items() if cause not in found[at]] == []
    with language("it"):
        texts = [*found.values(), *refusals(**parts).values()]
    assert [t for t in texts if re.search(r"\[|clip| = |gamma|\bphi\b|psi2|_gradient", t)] == []
    assert EDITOR.sketch(filled(**parts)).svg()


@pytest.mark.parametrize(
    ("parts", "at"),
    [
        ({"layers": []}, ("layers", None, "")),
        ({"layers": [CLAY | {"way": "top"}]}, ("layers", 0, "way")),
        ({"layers": [CLAY | {"way": "depth", "depth": "1"}]}, ("layers", 0, "way")),
        (
            {"layers": [CLAY | {"way": "outline", "points": "1 -1\n5 -1\n3 -3"}]},
            ("layers", None, ""),
        ),
        ({"loads": [{"from": "1", "to": "2", "q": "3"}] * 51}, ("loads", None, "")),
        ({"ground": "0 0\n10 5\n5 7"}, ("ground", 0, "points")),
        ({"ground": "0 0"}, ("ground", 0, "points")),
        ({"ground": "(0; 0)\n3"}, ("ground", 0, "points")),
        ({"ground": "\x00\ud800"}, ("ground", 0, "points")),
        ({"base": "-30000"}, ("ground", 0, "points")),
    ],
    ids=range(10),
)
def test_one_fault_gives_one_refusal(parts, at):
    assert list(refusals(**parts)) == [at]


def test_what_the_calculation_refuses_comes_before_the_button(do):
    fields = form(surface={"way": "circle", "x": "15", "y": "50", "radius": "2"})
    assert "must leave the ground" in do("answer", fields)["refusals"]["_surface.way#0"]
    assert "outside the ground" in do("answer", form(), toe="50:60")["refusals"]["toe"]
    both = do("answer", form(ground=""), soil="")["refusals"]
    assert both.keys() == {"_ground.points#0", "soil"}


def test_every_message_that_is_reworded_exists():
    sources = [*(ROOT / "geoseis/works/sections").rglob("*.py"), ROOT / "geoseis/errors.py"]
    trees = [ast.parse(p.read_text(encoding="utf-8")) for p in sources if "editor" not in p.parts]
    texts = [str(n.value) for t in trees for n in ast.walk(t) if isinstance(n, ast.Constant)]
    for start, other in in_other_words({}).items():
        originals = [text for text in texts if text.startswith(start)]
        assert originals, start
        for text in originals:
            assert set(re.findall(r"{\w+}", other.template)) <= set(re.findall(r"{\w+}", text))


ODD = """format_version = 1
ground = [[0, 100], [12.345, 100], [13, 0], [14, 100], [1234.567, 130.125]]
base = -5
gamma_water = 10
water = [[0, -50], [50, -40]]
[[layers]]
name = 'a "b" <i>'
gamma = 19.125
gamma_sat = 21
phi = 30
ru = 0.125
su = 1.125
su_gradient = 2
[[layers]]
depth = 2.5
gamma = 20
cohesion = 5
[[layers]]
outline = [[50, 90], [50.2, 90], [50.2, 110], [50, 110]]
clip = true
gamma = 25
su = 500
[surface]
points = [[100, 103], [150, 90], [200, 105]]
"""
REALISTIC = sorted(path.name for path in (ROOT / "tests/works/sections/realistic").glob("*.toml"))


def opened_and_saved(do, path, **more):
    reply = do("load", form(), {path.name: path.read_bytes(), **more}, _chosen=[path.name, *more])
    return tomllib.loads(downloaded(do("save-file", Controls(reply["body"]).fields)).decode())


def whole(content):
    return content | {"loads": [{"kind": "G1"} | load for load in content.get("loads", [])]}


def test_a_file_is_opened_and_downloaded_whole(do, write, cases):
    for path in (write("odd.toml", ODD), cases / "projects/pendio.toml"):
        assert whole(opened_and_saved(do, path)) == whole(tomllib.loads(path.read_text("utf-8")))


@pytest.mark.parametrize("name", [*REALISTIC[::15], *marked_long(*REALISTIC[1::2])])
@pytest.mark.parametrize("code", ["en", "it"])
def test_the_fields_hold_a_realistic_section(name, code):
    path = str(ROOT / "tests/works/sections/realistic" / name)
    with language(code):
        file = EDITOR.sketch(EDITOR.load([path], "", EDITOR.start).filled).file
    assert whole(tomllib.loads(file.decode())) == whole(content_of(path)[0])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("phi =", "fi ="), '"fi" is not a key'),
        (("depth = 2.5", "depth = 2.5\ntop = [[0, 1], [5, 1]]"), "contradict"),
        (("depth = 2.5", "depth = 2.5\nclip = true"), "clip is for an outline"),
        (("gamma_water", "gamma_w"), "is not a key"),
    ],
)
def test_what_has_no_field_is_not_dropped_in_silence(change, cause, do):
    reply = do("load", form(), {"a.toml": ODD.replace(*change)})
    assert (cause in words_of(reply["loaded"]), "body" in reply) == (True, False)


def test_a_table_replaces_the_ground_alone(do):
    reply = do("load", form(ground="0 5\n9 9", surface=PLANE), {"rilievo.csv": GENTLE})
    fields = Controls(reply["body"]).fields
    assert FS[GENTLE] in answer_of(do("answer", fields, _search="1")["result"])
    assert do("save-file", fields)["download"][0] == "rilievo.toml"


def test_an_ssap_model_is_opened_with_its_files(do, inputs):
    others = {f"ssap.{end}": (inputs / f"ssap.{end}").read_bytes() for end in ("mod", "geo")}
    content = opened_and_saved(do, inputs / "ssap.dat", **others)
    assert content == content_of(str(inputs / "ssap.mod"))[0]
    shouted = {name.upper(): content for name, content in others.items()}
    assert opened_and_saved(do, inputs / "ssap.dat", **shouted) == content
    assert "ssap.dat has not been uploaded" in do("load", form(), others)["text"]


def test_a_drawing_asks_for_its_layer_and_offers_other_scales(do):
    drawing = ezdxf.new()
    for layer, top in (("Nord", 100), ("Sud", 200)):
        points = [(0, 0), (100, 0), (200, top), (400, top)]
        drawing.modelspace().add_lwpolyline(points, dxfattribs={"layer": layer})
    drawing.write(text := io.StringIO())
    load = partial(do, "load", form(), {"a.dxf": text.getvalue()})
    asked = load()
    assert "body" not in asked
    assert re.findall(r'data-choice="(.*?)"', asked["loaded"]) == ["Nord", "Sud"]
    other = dict(re.findall(r'data-choice="(.*?)">(.*?)<', load(_choice="Sud")["loaded"]))
    assert other["Sud:water=Nord"] == "the water table"
    assert other["Sud:skip=Nord"] == "leave out Nord"
    read = load(_choice="Sud:skip=Nord")["loaded"]
    assert "400 m long and 200 m high" in read
    (doubled,) = re.findall(r'data-choice="([^"]*)">heights × 2<', read)
    assert "400 m long and 100 m high" in load(_choice=doubled)["loaded"]


def test_the_drawing_downloads_as_dxf(do):
    reply = do("export", form(surface=PLANE), _subject="dxf")
    drawing = ezdxf.read(io.StringIO(downloaded(reply).decode(errors="replace"), newline=None))
    lines = [line.get_points("xy") for line in drawing.modelspace().query("LWPOLYLINE")]
    assert reply["download"][0] == "pendio.dxf"
    assert [(0, 0), (10, 0), (20, 10), (40, 10)] in lines


def test_sections_are_told_apart_edited_and_replaced(do, run, write):
    state, kept = {}, []

    def change(action, fields):
        reply = do(action, fields | state, kept=kept)
        state.update(Controls(reply["works"] + reply["replacing"]).fields)
        kept.extend(base64.b64decode(file[2]) for file in reply["files"])
        return words_of(reply["works"])

    change("add", form(surface=PLANE, layers=[CLAY | {"su": "10"}]) | {"cut": "true"})
    listed = change("add", form(surface=PLANE))
    assert re.search(r"version 1.*cu = 10\).*version 2.*cu = 39\)", listed)
    reply = do("edit", SITE | state | {"work": "wall", "beta": "1"}, kept=kept, _subject="0")
    fields = Controls(reply["body"]).fields
    assert (fields["_layers.su"], fields["cut"], fields["beta"]) == (["10"], ["true"], [""])
    state["_listed"] = fields["_listed"]
    change("replace", fields | {"_layers.su": "23"})
    project = write("p.zip", downloaded(do("pack", SITE | state, kept=kept)))
    rows = run("report --format json", project).json["rows"]
    assert [f"{row['fs_static']:.3f}" for row in rows[::2]] == [FS["weak"], FS[GENTLE]]


def test_a_work_keeps_its_own_site_when_it_is_edited(do):
    project = "format_version = 1\n[site]\nag = 0.05\nf0 = 2.5\nsoil = 'A'\n"
    project += "[[works]]\nwork = 'section'\nsection = 'a.toml'\ntopo = 'T4'\n"
    files = {"p.toml": project, "a.toml": wedge(), "terreno.csv": GENTLE}
    fields = Controls(do("open", {}, files)["body"]).fields
    reply = do("edit", fields, kept=files.values(), _subject="0")
    assert "keeps its own Topographic category: T4" in reply["loaded"].replace("  ", " ")
    replaced = do("replace", Controls(reply["body"]).fields, _answered="true")
    assert 'topo = "T4"' in Controls(replaced["works"]).fields["_project"][0]


def test_the_fields_wait_while_another_work_is_in_view(do):
    away = Controls(do("page", form(surface=PLANE), work="wall")["body"]).fields
    back = do("answer", away, work="section", _search="1")
    assert FS[GENTLE] in answer_of(back["result"])


@pytest.mark.parametrize(
    ("typed", "name"), [("../a:b", "__a_b.toml"), (" A.toml", "A.toml"), ("a.mod", "a.mod.toml")]
)
def test_the_files_name(typed, name, do):
    assert do("save-file", form() | {"_edited.name": typed})["download"][0] == name
