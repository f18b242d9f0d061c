"""The system's Chromium, driven by Playwright, on the shared server."""

import base64
import io
from contextlib import suppress

import pytest
from PIL import Image
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.programs import require

PATIENCE_MS = 90_000
PRESET_THUMBNAILS = "*/preview.webp*width=280*"


def blank_pictures(page, pattern):
    """Answer some requests with a blank picture. `page.route` would switch off the whole cache."""
    blank, session = io.BytesIO(), page.context.new_cdp_session(page)
    Image.new("RGB", (2, 2)).save(blank, "PNG")
    answer = {"responseCode": 200, "body": base64.b64encode(blank.getvalue()).decode()}

    def fulfil(paused):
        with suppress(Error):  # the page has gone on to another
            session.send("Fetch.fulfillRequest", {"requestId": paused["requestId"], **answer})

    session.on("Fetch.requestPaused", fulfil)
    session.send("Fetch.enable", {"patterns": [{"urlPattern": pattern}]})


# Not for the whole session: Django refuses to query while Playwright's event loop runs.
@pytest.fixture(scope="module")
def chromium():
    # The headless shell, which has no windows to draw, takes less than half the processor time.
    program = require("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def new_page(chromium, server):
    """Opens pages, each as a new visitor. A script error or a blocked resource fails the test."""
    contexts, faults = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(blanked=PRESET_THUMBNAILS, **options):
        # Without a graphics card, the animations of a waiting page take much of a core.
        options = {"base_url": server.url, "reduced_motion": "reduce", **options}
        contexts.append(chromium.new_context(**options))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        page = contexts[-1].new_page()
        # The presets are large landscapes, and would take most of the tests' time.
        if blanked:
            blank_pictures(page, blanked)
        page.on("pageerror", faults.append)
        page.on("console", note)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
