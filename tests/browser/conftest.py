import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import Lab, NoChromium, launch_chromium, serve


@pytest.fixture(scope="package")
def browser():
    # Playwright holds an event loop while it is open, so it must not outlive these tests.
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except NoChromium as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture
def lab(browser, server):
    """A new tab. Afterwards its kernels are stopped and their ACTULIB_HOME is emptied."""
    tab = Lab(browser, server)
    yield tab
    tab.close()
