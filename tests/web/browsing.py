"""What a user does on the page."""

from playwright.sync_api import expect

BY_HAND = "?work=wall&ag=0.2&f0=2.5&soil=C"  # k_h = 0.38 · 1.4 · 0.2
expect.set_options(timeout=30_000)


def expect_kh(page, figure):
    expect(page.locator("#result[aria-busy=false] .answer b").first).to_have_text(figure)


def saved(page, click, path):
    with page.expect_download() as waiting:
        click()
    waiting.value.save_as(path)
    return path


def paste(field, text):
    field.evaluate("(_, text) => navigator.clipboard.writeText(text)", text)
    field.press("ControlOrMeta+a")
    field.press("ControlOrMeta+v")


def choose(page, files, control="#file-load"):
    parts = [{"name": n, "mimeType": "", "buffer": c.encode()} for n, c in files.items()]
    opened(page).set_input_files(control, parts)


def wait_until_kept(page):
    """The browser writes a few milliseconds after a change, and a test is quicker than a user."""
    expect(page.locator("html")).not_to_have_attribute("data-kept", "false")


def opened(page):
    """Until then the page is hidden, though a test could still hand it a file."""
    expect(page.locator("html.has-script:not(.is-opening)")).to_be_attached()
    return page


def reload(page):
    wait_until_kept(page)
    page.reload()
    opened(page)


def clear(page):
    with page.expect_event("load"):
        page.get_by_role("button", name="Clear and start again").click()
    opened(page)


def come_back(page, address="/"):
    """A new tab, after this one is closed."""
    wait_until_kept(page)
    page.close()
    other = page.context.new_page()
    other.goto(address)
    return opened(other)


def search(page):
    """Once the drawing has caught up with the fields."""
    expect(page.locator("#sketch img")).to_be_attached()
    page.locator("#search").click()
