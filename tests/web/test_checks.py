"""Footings, retaining walls and diaphragm walls on the page."""

import html
import re
import tomllib
from functools import partial
from urllib.parse import unquote

import pytest
from asking import answer_of, ask, downloaded, fields_of
from playwright.sync_api import expect

from geoseis.web.app import create_app

SITE = {"ag": "0.141", "f0": "2.571", "soil": "C"}
SAND = {"phi": "30", "gamma": "19"}
FOOTINGS = SITE | SAND | {"work": "footing", "width": "1;1,5;2", "embedment": "1"}
WALL = SITE | SAND | {"work": "wall-check", "stem_height": "4", "stem_top": "0,4"}
CANTILEVER = WALL | {"toe_length": "1", "heel_length": "3", "slab": "0,5", "embedment": "1"}
DIAPHRAGM = SITE | {"work": "diaphragm-check", "excavation": "4", "strata": "strati.csv"}
STRATA = {"strati.csv": "spessore;gamma;phi\n2,5;18;28\n20;20;35\n"}


@pytest.fixture
def do():
    app = create_app("en")
    app.testing = True
    return partial(ask, app.test_client())


def test_widths_in_one_field_give_a_table(do):
    cells = re.findall(r'<td class="number">([^<]*)', do("answer", FOOTINGS)["result"])
    # q_lim = 19·1·18.401 + ½·19·B·20.093, with N_q and N_γ of Annex D at 30°
    rows = [cells[at : at + 3] for at in (0, 5, 10)]
    assert rows == [["1.00", "1.00", "540.5"], ["1.50", "1.00", "635.9"], ["2.00", "1.00", "731.4"]]


@pytest.mark.parametrize(
    ("fields", "field", "cause"),
    [
        (FOOTINGS | {"width": "1;x"}, "width", '"x"'),
        (FOOTINGS | {"shear": "30"}, "load", "missing"),
        (CANTILEVER | {"slab": ""}, "slab", "“Thickness of the slab, t”"),
        (DIAPHRAGM | {"anchor_depth": "1;3"}, "anchor_depth", "one depth"),
        (DIAPHRAGM | {"phi": "30"}, "strata", "contradict"),
    ],
)
def test_a_refusal_stands_at_its_field(do, fields, field, cause):
    reply = do("answer", fields, STRATA)
    assert cause in reply["refusals"][field]
    assert answer_of(reply["result"]) is None


def test_advice_beside_a_verdict_names_fields(do):
    shown = do("answer", FOOTINGS | {"load": "100"})["text"].partition("from the command line")[0]
    assert "Give “Seismic vertical load" in shown
    assert "--" not in shown


@pytest.mark.parametrize(
    ("fields", "fails"),
    [(WALL, True), (CANTILEVER, False), (FOOTINGS | {"load": "300"}, True), (FOOTINGS, False)],
)
def test_a_work_that_fails_stands_out(do, fields, fails):
    result = do("answer", fields)["result"]
    assert ("NOT met" in answer_of(result)) is fails
    assert ('class="answer fails"' in result) is fails


def test_a_wall_downloads_as_a_section(do):
    link = re.search(r'id="export".*? href="data:[^,]*,(.*?)"', do("answer", CANTILEVER)["result"])
    layers = tomllib.loads(unquote(html.unescape(link[1])))["layers"]
    (outline,) = (layer["outline"] for layer in layers if layer["gamma"] == 25)
    extent = [max(values) - min(values) for values in zip(*outline, strict=True)]
    assert extent == pytest.approx([1 + 0.4 + 3, 4 + 0.5])


@pytest.mark.long
def test_a_wall_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(
        "/?lang=it&" + "&".join(map("=".join, (WALL | {"surcharge": "9", "psi2": "1"}).items()))
    )
    expect(page.locator(".answer .state")).to_contain_text("NON soddisfatta")
    expect(page.locator(".answer .state")).to_be_in_viewport(ratio=1)
    assert page.locator("#result dd").first.bounding_box()["width"] > 100
    page.locator("#field-_name").fill("Muro di valle")
    page.get_by_role("button", name="Aggiungi al capitolo").click()
    expect(page.locator("#works")).to_contain_text("Muro di valle")
    page.locator("#field-work").select_option("footing")
    expect(page.locator("#field-width")).to_be_visible()
    expect(page.locator("#field-_name")).to_have_value("")


def test_the_list_gives_whole_numbers_their_units(do):
    shown = do("add", CANTILEVER)["text"]
    assert "Height of the stem, hs: 4 m; Stem at the top, s1: 0.4 m" in shown
    assert "φ: 30°" in shown


def test_a_check_of_a_reopened_project_is_edited_with_its_strata(do):
    added = do("add", DIAPHRAGM, STRATA, _name="Nord")
    packed = do("pack", SITE | fields_of(added["works"]), kept=[STRATA["strati.csv"]])
    listed = fields_of(do("open", {}, {"progetto.zip": downloaded(packed)})["body"])
    namesake = {"strati.csv": "spessore;gamma;phi\n20;20;40\n"}
    in_view = DIAPHRAGM | {"_project": listed["_project"], "excavation": "6", "delta": "10"}
    edited = do("edit", in_view, namesake, kept=[STRATA["strati.csv"]], _subject="0")
    assert answer_of(edited["body"]) == answer_of(do("answer", DIAPHRAGM, STRATA)["result"])
    assert [file[:2] for file in edited["files"]] == [["strata", "strati.csv"]]
    fields = fields_of(edited["body"])
    assert (fields["excavation"], fields["delta"], fields["_name"]) == ("4", "", "Nord")
    replaced = do("replace", fields | {"excavation": "5", "_name": ""}, STRATA)
    (work,) = tomllib.loads(fields_of(replaced["works"])["_project"])["works"]
    assert (work["name"], work["excavation"]) == ("Nord", 5)


def test_only_a_work_of_its_kind_replaces_a_check(do):
    added = do("add", FOOTINGS)
    listed = fields_of(added["works"] + added["replacing"])
    assert "Replace no. 1" in added["replacing"]
    assert "Replace no." not in do("page", CANTILEVER | listed)["body"]
    assert "no longer in the chapter" in do("replace", CANTILEVER | listed)["text"]


def test_an_edited_check_says_that_it_has_its_own_site(do):
    listed = fields_of(do("add", FOOTINGS)["works"])["_project"] + '\ntopo = "T4"'
    edited = do("edit", SITE, _project=listed, _subject="0")
    assert "keeps its own Topographic category: T4" in edited["text"]
    assert fields_of(edited["body"])["width"] == "1; 1.5; 2"
