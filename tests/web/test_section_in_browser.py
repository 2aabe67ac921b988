"""From an empty page to the chapter of a section, with the figures of the command line."""

import re
import tomllib

import docx
import pytest
from browsing import come_back, paste, saved, search
from playwright.sync_api import expect

pytestmark = pytest.mark.long

FROM_EXCEL = "Progressiva\tQuota\r\n0,00\t225,00\r\n25,00\t225,00\r\n55,50\t237,25\r\n90\t239\r\n"
BY_HAND = """format_version = 1
ground = [[0, 225], [25, 225], [55.5, 237.25], [90, 239]]
base = 211  # the lowest point, less the relief
water = [[0, 223], [25, 223.5], [90, 232]]
[[layers]]
name = "Coltre"
gamma = 19
phi = 28
cohesion = 8
[[layers]]
name = "Argilla"
depth = 4.5
gamma = 20.5
su = 60
"""
PROJECT = """format_version = 1
[site]
comune = "Barletta"
soil = "C"
[[spectra]]
component = "horizontal"
[[works]]
name = "Sezione A"
work = "section"
section = "pendio.toml"
"""


def cells_of(path):
    tables = docx.Document(str(path)).tables
    return [cell.text for table in tables for row in table.rows for cell in row.cells]


def test_a_section_is_made_kept_and_reported(page, run, write, tmp_path):
    page.goto("/")
    page.get_by_role("combobox", name="Comune").fill("Barletta")
    page.get_by_label("Subsoil category").select_option("C")
    page.get_by_label("Work or calculation").select_option("section")
    paste(page.get_by_label("Points of the ground"), FROM_EXCEL)
    expect(page.locator("#sketch img")).to_be_in_viewport(ratio=0.99)
    page.get_by_role("button", name="Add a soil").click()
    cover, clay = page.get_by_role("group", name="Layer", exact=True).all()
    clay.get_by_label("It lies").select_option("depth")
    for soil, figures in (
        (cover, {"Name": "Coltre", "γ [": "19", "φ′": "82", "c′": "8"}),
        (clay, {"Name": "Argilla", "Depth of": "4,5", "γ [": "20,5", "cu [kPa]": "60"}),
    ):
        for label, text in figures.items():
            soil.get_by_label(label).fill(text)
    expect(cover.get_by_label("φ′")).to_have_accessible_description(re.compile("82 is out of"))
    cover.get_by_label("φ′").fill("28")
    page.get_by_label("Its level").select_option("line")
    page.get_by_label("Points of the water table").fill("0 223\n25 223,5\n90 232")
    search(page)

    section = write("pendio.toml", BY_HAND)
    printed = run("section --comune Barletta --soil C", section).out
    figures = re.findall(r"= (\S+)", re.search(r"SLV: .*", printed)[0])
    expect(page.locator(".answer b")).to_have_text(figures, timeout=120_000)
    expect(page.locator(".answer")).to_be_in_viewport()
    page.get_by_label("Name in the chapter").fill("Sezione A")
    page.get_by_role("button", name="Add to the chapter").click()
    expect(page.locator(".works")).to_contain_text("Sezione A")
    clay.get_by_label("cu [kPa]").fill("70")
    assert page.locator(".answer").count() == 0

    page = come_back(page)
    page.set_default_timeout(120_000)
    expect(page.get_by_label("cu [kPa]").last).to_have_value("70")
    chapter = saved(page, page.get_by_text("Word chapter").click, tmp_path / "page.docx")
    assert run("report --lang en -o command.docx", write("progetto.toml", PROJECT)).status == 0
    assert cells_of(chapter) == cells_of("command.docx")
    assert figures[0] in cells_of(chapter)

    page.get_by_role("button", name="Edit: Sezione A").click()
    expect(page.get_by_label("cu [kPa]").last).to_have_value("60")
    ours = saved(page, page.get_by_text("Download the file").click, tmp_path / "ours.toml")
    assert tomllib.loads(ours.read_text("utf-8")) == tomllib.loads(BY_HAND)


def test_a_drawing_is_dropped_and_read_again_at_another_scale(page, inputs):
    page.goto("/?work=section")
    dragged = page.evaluate_handle(
        """text => {
          const carried = new DataTransfer();
          carried.items.add(new File([text], "rilievo.dxf"));
          return carried;
        }""",
        (inputs / "ground-cad.dxf").read_text("utf-8"),
    )
    page.locator(".invitation").dispatch_event("drop", {"dataTransfer": dragged})
    expect(page.locator("#loaded")).to_contain_text("150 m long and 22 m high")
    page.get_by_role("button", name="heights × 2").click()
    expect(page.locator("#loaded")).to_contain_text("150 m long and 11 m high")
    expect(page.locator("#sketch img")).to_be_visible()
