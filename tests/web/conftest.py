"""Real Chromium on the page."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright
from serving import served

LAPTOP = {"width": 1366, "height": 650}  # what a browser leaves of 768
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("GEOSEIS_TEST_BROWSER") or shutil.which("chromium")
    if not program:
        pytest.skip("the browser tests need chromium on the PATH, or GEOSEIS_TEST_BROWSER")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=[*OFFLINE, "--disable-quic"])


@pytest.fixture
def address(browser, run, sample_grid, request):
    run("data import", sample_grid)
    with served(*getattr(request, "param", ())) as (_server, address):
        yield address


@pytest.fixture
def page(browser, address):
    """It fails a test on an error of the script, or a request to another host."""
    permissions, faults = ["clipboard-read", "clipboard-write"], []
    with browser.new_context(base_url=address, permissions=permissions, viewport=LAPTOP) as context:
        context.on("weberror", lambda fault: faults.append(fault.error))
        context.on("console", lambda line: "Content Security" in line.text and faults.append(line))
        context.on("request", lambda sent: address in sent.url or faults.append(sent.url))
        context.on("dialog", lambda question: question.accept())
        yield context.new_page()
    assert faults == []
