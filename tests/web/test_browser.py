"""The page in real Chromium."""

import re
from functools import partial

import docx
import openpyxl
import pytest
from browsing import BY_HAND, choose, clear, expect_kh, opened, paste, reload, saved, search
from playwright.sync_api import expect
from serving import ENDLESS, wait_for
from wedges import FS, GENTLE, STEEP, TO_SEARCH, TO_SEARCH_IN_A_PROJECT, figures_in, wedge


def kh_of(run, *words):
    return re.search(r"k_h = (\S+)", run(*words).out)[1]


def test_from_a_place_to_kh(page, run):
    page.goto("/")
    page.get_by_role("combobox", name="Comune").press_sequentially("Barlett")
    expect(page.locator("#comuni option")).to_have_text(["Barletta"])
    page.keyboard.type("a")
    page.get_by_label("Subsoil category").select_option("C")
    expect_kh(page, kh_of(run, "slope --comune Barletta --soil C"))
    expect(page.locator("#site polygon")).to_be_visible()
    expect(page.locator("#towns")).to_contain_text("Barletta")
    expect(page.get_by_role("img", name="Horizontal elastic spectrum")).to_be_visible()
    page.get_by_label("Work or calculation").select_option("wall")
    page.get_by_text("Steps", exact=True).click()
    page.locator("#field-restrained").check()
    expect_kh(page, kh_of(run, "wall --comune Barletta --soil C --restrained"))
    expect(page.locator("#steps")).to_have_attribute("open", "")
    page.get_by_role("link", name="Italiano").click()
    italian = kh_of(run, "wall --comune Barletta --soil C --restrained --lang it")
    expect_kh(page, italian)
    reload(page)
    expect(page.locator(".answer b").first).to_have_text(italian)


@pytest.mark.long
def test_a_click_on_the_map(page, run):
    page.goto("/?comune=Barletta&soil=C")
    size = page.locator("#map").bounding_box()
    page.locator("#map").click(position={"x": size["width"] / 2 - 12, "y": size["height"] / 2 - 6})
    coordinates = page.locator("#field-coord").input_value()
    assert [float(part) for part in coordinates.split(",")] == pytest.approx(
        [41.33, 16.26], abs=0.015
    )
    expect_kh(page, kh_of(run, "slope --soil C --coord", coordinates))


@pytest.mark.long
@pytest.mark.parametrize("work", ["slope", "building&structure=concrete-frame&storey=3:900"])
def test_the_work_the_place_and_the_answer_fit_a_laptop(page, work):
    page.goto(f"/?comune=Barletta&soil=C&lang=it&work={work}")
    for part in (
        "#field-work",
        "#field-comune",
        "#field-soil",
        "#map",
        ".answer",
        ".adding button",
    ):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


@pytest.mark.long
def test_rows_are_pasted_moved_and_removed(page):
    page.goto("/?work=soil")
    paste(page.get_by_label("h [m]"), "inf\t400\r\n5\t9\r\n10,0\t200\r\n")
    expect(page.get_by_label("h [m]").nth(1)).to_have_accessible_description(re.compile("vs 9"))
    page.get_by_label("Remove the row").nth(1).click()
    expect(page.locator("#result")).to_contain_text("only the last layer")
    page.get_by_label("Move up").last.click()
    expect(page.locator(".answer")).to_contain_text("= 300")  # 30 / (10/200 + 20/400)


def test_a_refusal_replaces_the_answer(page):
    page.goto(BY_HAND)
    page.locator("#field-ag").fill("2")
    expect(page.locator("#field-ag")).to_have_accessible_description(re.compile("use 0.2"))
    expect(page.locator("#result .answer")).to_have_count(0)
    page.locator("#field-ag").fill("0,2")
    expect_kh(page, "0.1064")
    expect(page.locator("#refusal-ag")).to_be_hidden()


@pytest.mark.long
def test_no_old_answer_stays_if_the_server_is_gone(page):
    page.goto(BY_HAND)
    page.route("**/do/**", lambda route: route.abort())
    page.locator("#field-ag").fill("0.3")
    expect(page.locator("#result")).to_have_text(re.compile("^geoseis does not answer"))


@pytest.mark.long
def test_copy_gives_a_table(page):
    page.goto(BY_HAND)
    page.get_by_role("button", name="Copy").first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    read = """async kind => {
      const [item] = await navigator.clipboard.read({ unsanitized: ["text/html"] });
      return (await item.getType(kind)).text();
    }"""
    assert "mso-number-format" in page.evaluate(read, "text/html")
    assert "SLV\t0.380\t0.1064\t0.0532" in page.evaluate(read, "text/plain")
    assert re.search(r"<table.*<td[^>]*>0\.1064</td>", page.evaluate(read, "text/html"))


@pytest.mark.long
def test_uploads(page, write, run, tmp_path):
    page.goto(BY_HAND)
    jobs = write("jobs.csv", "work;comune;soil\nmuro;Barletta;C\n")
    ours = saved(page, lambda: page.set_input_files("#file-batch", jobs), tmp_path / "page.xlsx")
    run("batch -o command.xlsx", jobs)
    first, second = (list(openpyxl.load_workbook(p).active.values) for p in (ours, "command.xlsx"))
    assert (first, len(first)) == (second, 5)
    dragged = page.evaluate_handle(
        """() => {
          const carried = new DataTransfer();
          carried.items.add(new File(["thickness,vs\\n15,300\\n,900\\n"], "vs.csv"));
          return carried;
        }"""
    )
    page.locator(".drop", has_text="profile").dispatch_event("drop", {"dataTransfer": dragged})
    expect(page.locator("#dropped .answer b").first).to_have_text("E")


@pytest.mark.long
def test_the_chapter_and_its_project(page, run, cases, tmp_path):
    page.goto(BY_HAND)
    page.get_by_label("Name in the chapter").fill("Muro di valle")
    page.keyboard.press("Enter")
    expect(page.locator(".works")).to_contain_text("0.1064")
    reload(page)
    page.get_by_label("Work or calculation").select_option("section")
    section = cases / "sections" / "fredlund-krahn-dry.toml"
    page.set_input_files("#file-load", section)
    search(page)
    expect(page.locator("#result .plot")).to_be_visible()
    page.get_by_role("button", name="Add to the chapter").click()
    expect(page.locator(".works li")).to_have_count(2)
    chapter = saved(page, page.get_by_text("Word chapter").click, tmp_path / "page.docx")
    project = saved(page, page.locator("[data-action=pack]").click, tmp_path / "progetto.zip")
    assert run("report --lang en -o command.docx", project).status == 0
    first, second = (
        [
            cell.text
            for table in docx.Document(path).tables
            for row in table.rows
            for cell in row.cells
        ]
        for path in (str(chapter), "command.docx")
    )
    assert first == second
    assert {"Muro di valle", "0.1064"} <= set(first)
    page.goto("/?work=slope")
    opened(page).set_input_files("#file-open", project)
    expect(page.locator(".works")).to_contain_text("0.1064")
    expect(page.locator("#field-ag")).to_have_value("0.2")


@pytest.mark.long
def test_works_keep_their_own_files(page, tmp_path):
    page.goto("/?work=section&ag=0.05&f0=2.5&soil=A")
    for count, ground in enumerate((GENTLE, STEEP), 1):
        choose(page, {"pendio.toml": wedge(), "terreno.csv": ground})
        expect(page.locator("#result .answer")).to_have_count(0)
        search(page)
        expect(page.locator("#result[aria-busy=false]")).to_contain_text(FS[ground])
        page.get_by_role("button", name="Add to the chapter").click()
        expect(page.locator(".works li")).to_have_count(count)
    choose(page, {"altro.toml": wedge()})
    expect(page.locator("#loaded")).to_contain_text("terreno.csv has not been uploaded")
    project = saved(page, page.locator("[data-action=pack]").click, tmp_path / "progetto.zip")
    clear(page)
    expect(page.locator("#field-comune")).to_be_visible()
    page.set_input_files("#file-open", project)
    expect(page.locator(".works .figures")).to_have_count(2)
    chapter = saved(page, page.get_by_text("Word chapter").click, tmp_path / "page.docx")
    assert figures_in(chapter) == [FS[GENTLE], FS[STEEP]]


@pytest.mark.long
def test_a_figure_of_the_list_does_not_outlast_its_site(page):
    page.goto(BY_HAND)
    page.get_by_role("button", name="Add to the chapter").click()
    expect(page.locator(".works")).to_contain_text("0.1064")
    page.route("**/do/**", lambda route: route.abort())
    page.locator("#field-ag").fill("0.3")
    expect(page.locator(".works")).not_to_contain_text("0.1064")


@pytest.mark.long
def test_what_is_typed_while_the_page_is_drawn_stays(page):
    page.goto(BY_HAND)
    held = []
    page.route("**/do/page*", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/do/page*"):
        page.get_by_role("link", name="Italiano").click()
    page.get_by_label("Client").fill("Rossi")
    page.get_by_label("Subsoil category").select_option("A")
    expect_kh(page, "0,0760")
    held[0].continue_()
    expect(page.get_by_label("Committente")).to_have_value("Rossi")
    expect_kh(page, "0,0760")


endless = pytest.mark.parametrize("address", [[ENDLESS]], indirect=True, ids=["endless"])


def started(page, address, act, action="answer", place="#result"):
    """The job that `act` starts, once both the server and the page have it under way."""
    with page.expect_request(f"**/do/{action}?*") as sent:
        act()
    wait_for(address, job := sent.value.url.partition("job=")[2], is_running=True)
    expect(page.locator(f"{place} .share")).to_contain_text("%")
    return job


@endless
@pytest.mark.long
def test_a_search_is_stopped_and_leaves_no_old_figure(page, address):
    start, soil = partial(started, page, address), page.locator("#field-soil")
    page.goto(BY_HAND)
    page.get_by_role("button", name="Add to the chapter").click()
    expect(page.locator(".works")).to_contain_text("0.1064")
    page.get_by_label("Work or calculation").select_option("section")
    choose(page, {"pendio.toml": wedge(), "terreno.csv": GENTLE})
    search(page)
    expect(page.locator("#result[aria-busy=false]")).to_contain_text(FS[GENTLE])
    page.locator("[name='_surface.way']").select_option("search")
    assert "FS" not in page.locator("#outlook").text_content()
    expect(page.locator("#result[aria-busy=false]")).to_be_attached()
    first = start(partial(search, page))
    soil.select_option("A")
    wait_for(address, first, is_running=False)
    expect(page.locator("#result[aria-busy=false]")).to_be_attached()
    second = start(partial(search, page))
    expect(page.locator("#works[aria-busy=false]")).to_contain_text("0.0760")
    page.get_by_role("button", name="Remove:").click()
    expect(page.locator(".works li")).to_have_count(0)
    page.get_by_role("button", name="Stop").click()
    wait_for(address, second, is_running=False)
    expect(page.locator("#result[aria-busy=false]")).to_contain_text("was stopped")
    third = start(page.get_by_role("button", name="Compute again").click)
    page.get_by_role("link", name="Italiano").click()
    expect(page.locator("#search")).to_contain_text("Calcola")
    fourth = start(partial(search, page))
    expect(page.get_by_role("button", name="Interrompi")).to_be_visible()
    wait_for(address, third, is_running=False)
    reload(page)
    wait_for(address, fourth, is_running=False)


@endless
@pytest.mark.long
def test_a_search_is_stopped_by_its_own_tab_and_kind_alone(page, address):
    other, listed = page.context.new_page(), {"p.toml": TO_SEARCH_IN_A_PROJECT} | TO_SEARCH
    other.goto("/?work=section&ag=0.2&f0=2.5&soil=C")
    choose(other, TO_SEARCH)
    elsewhere = started(other, address, partial(search, other))
    page.goto("/")
    choose(page, listed, "#file-open")
    expect(page.locator(".works li")).to_have_count(1)
    write = partial(
        started, page, address, page.get_by_text("Word chapter").click, "chapter", "#written"
    )
    first, second = write(), write()
    wait_for(address, first, is_running=False)
    dropped = started(
        page, address, lambda: choose(page, TO_SEARCH, "#file-section"), "section", "#dropped"
    )
    page.get_by_label("Work or calculation").select_option("wall")
    expect_kh(page, "0.1064")
    wait_for(address, second, is_running=True)
    page.locator("#written").get_by_role("button", name="Stop").click()
    wait_for(address, second, is_running=False)
    wait_for(address, dropped, is_running=True)
    page.close()
    wait_for(address, dropped, is_running=False)
    wait_for(address, elsewhere, is_running=True)


@pytest.mark.long
def test_it_fits_a_phone_and_works_with_no_script(browser, address):
    phone = {"viewport": {"width": 360, "height": 700}}
    with browser.new_context(java_script_enabled=False, **phone) as context:
        page = context.new_page()
        page.goto(address + BY_HAND)
        page.get_by_label("Subsoil category").select_option("A")
        page.get_by_role("button", name="Compute").click()
        expect(page.locator(".answer b").first).to_have_text("0.0760")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
