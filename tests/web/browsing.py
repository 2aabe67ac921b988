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
    page.set_input_files(control, parts)


def come_back(page, address="/"):
    """A new tab, after this one is closed."""
    expect(page.locator("html")).not_to_have_attribute("data-kept", "false")
    page.close()
    other = page.context.new_page()
    other.goto(address)
    return other


def search(page):
    """Once the drawing has caught up with the fields."""
    expect(page.locator("#sketch img")).to_be_attached()
    page.locator("#search").click()
