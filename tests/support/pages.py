"""Using a page in the browser, and finding fault with it."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

SCREENS = [(390, "dark"), (1440, "light")]  # the layout follows one, and the colours the other


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def leave_by(page, name):
    """Press a button, and wait for the page that it opens: until then, Back has nowhere to go."""
    with page.expect_navigation():
        press(page, name)


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def unfold(page, purpose):
    """Open one group of a landscape's downloads."""
    page.locator("#downloads summary").get_by_role("heading", name=purpose, exact=True).click()


def refuse_previews(page, recipe, times):
    """As a busy server does."""
    address = re.compile(re.escape(recipe.link_to("preview.webp")) + "$")
    page.route(address, lambda route: route.fulfill(status=503), times=times)


@pytest.fixture
def quiet_page(new_page):
    """Like `new_page`, but any error on the console, or any alert, fails the test."""
    faults = []

    def open_page(**options):
        page = new_page(**options)
        page.on(
            "console",
            lambda line: line.type == "error" and faults.append((line.text, line.location)),
        )
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        return page

    yield open_page
    assert not faults


def faults_of(page):
    # To preload styles, axe would inject them, which the Content Security Policy forbids.
    options = {"resultTypes": ["violations"], "preload": False}
    found = Axe().run(page, options=options).response["violations"]
    grave = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    faults = [f"{fault['id']}: {fault['nodes'][0]['html'][:120]}" for fault in grave]
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return faults + ["wider than the screen"] * too_wide
