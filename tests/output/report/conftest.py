"""A headless Chromium that opens pages from files, and fails a test whose page errs or reaches for the network."""

import shutil

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        pytest.skip("no chromium on PATH; on Debian, install the package chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    """A function that saves a page's bytes, and returns it open in the browser."""
    file, faults = tmp_path / "report.html", []
    page = browser.new_page(viewport={"width": 1200, "height": 1400}, offline=True)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url == file.as_uri() or faults.append(request.url))

    def open_page(content: bytes):
        file.write_bytes(content)
        page.goto(file.as_uri())
        return page

    yield open_page
    page.close()
    assert faults == []
