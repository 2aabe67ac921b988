"""A day's work outlives its tab, and nothing else writes over it."""

import pytest
from browsing import BY_HAND, choose, clear, come_back, expect_kh, reload, wait_until_kept
from playwright.sync_api import expect

pytestmark = pytest.mark.long

ROCK = {"vs.csv": "thickness,vs\n,900\n"}  # k_h = 0.38 · 0.2
STORED = """store => new Promise(resolve => {
  indexedDB.open("geoseis").onsuccess = ({ target }) => {
    const all = target.result.transaction(store).objectStore(store).getAll();
    all.onsuccess = () => resolve(all.result.map(record => record.format ?? record.size));
  };
})"""


def start_work(page):
    page.goto("/?work=wall&ag=0.2&f0=2.5")
    page.get_by_label("Client").fill("Rossi")
    choose(page, ROCK, "[data-fills=field-profile]")
    expect_kh(page, "0.0760")
    page.get_by_role("button", name="Add to the chapter").click()
    expect_work(page)


def expect_work(page):
    expect(page.locator(".works")).to_contain_text("0.0760")
    expect(page.get_by_label("Client")).to_have_value("Rossi")
    expect(page.locator(".answer b").first).to_have_text("0.0760")


def test_it_survives_a_reload_and_its_tab_until_it_is_cleared(page):
    start_work(page)
    reload(page)
    expect_work(page)
    expect_work(page := come_back(page))
    assert page.evaluate(STORED, "files") == [len(ROCK["vs.csv"])]
    clear(page)
    expect(page.locator("#result")).to_contain_text("No result yet")
    assert page.evaluate(STORED, "desks") == page.evaluate(STORED, "files") == []


def test_a_second_tab_and_a_bookmark_leave_it_alone(page):
    start_work(page)
    second = page.context.new_page()
    second.goto("/")
    expect(second.locator(".desks li")).to_contain_text("Rossi")
    expect(second.get_by_text("Open in another tab")).to_be_visible()
    second.get_by_label("Subsoil category").select_option("D")
    expect(second.locator(".works li")).to_have_count(0)
    marked = come_back(page, BY_HAND)
    expect(marked.get_by_role("link", name="Other saved work")).to_be_visible()
    expect(marked.locator(".answer b").first).to_have_text("0.1064")
    marked.get_by_label("Subsoil category").select_option("B")
    marked.get_by_role("button", name="Open it").click()
    expect_work(marked)
    second.close()
    expect_work(come_back(marked))


def test_work_that_fails_to_open_is_not_written_over(page):
    start_work(page)
    page.route("**/do/page*", lambda route: route.abort(), times=1)
    reload(page)
    expect(page.get_by_text("could not be opened")).to_be_visible()
    page.get_by_label("Client").fill("Bianchi")
    page.get_by_role("button", name="Open it").click()
    expect_work(page)


def test_a_later_format_is_left_as_it_is(page):
    start_work(page)
    wait_until_kept(page)
    page.evaluate(
        """() => new Promise(resolve => {
          indexedDB.open("geoseis").onsuccess = ({ target }) => {
            const desks = target.result.transaction("desks", "readwrite").objectStore("desks");
            desks.put({ format: 2 }, history.state.desk).onsuccess = resolve;
          };
        })"""
    )
    reload(page)
    page.get_by_label("Client").fill("Bianchi")
    expect(page.locator("html")).to_have_attribute("data-kept", "true")
    assert sorted(page.evaluate(STORED, "desks")) == [1, 2]


@pytest.mark.parametrize(
    "fault",
    [
        "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }",
        "IDBObjectStore.prototype.put = function () { this.transaction.abort(); }",
    ],
    ids=["forbidden", "full"],
)
def test_a_browser_that_keeps_nothing_says_so_and_computes(page, fault):
    page.add_init_script(fault)
    start_work(page)
    expect(page.get_by_text("is not keeping your work")).to_be_visible()
