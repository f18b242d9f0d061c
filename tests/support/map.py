"""Working on the map in the browser, by mouse or by touch. Positions are km east and south."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np

from gallery.services.addresses import studio_url
from generator.recipe.draft import Draft

DEVICES = {
    "desktop": {"viewport": {"width": 1440, "height": 900}},
    "phone": {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True},
}
SHEET = "(await import('/static/js/map/editor.js')).viewer.sheet"
SETTLED = "() => document.querySelector('#recipe')?.ariaBusy !== 'true'"
ANSWERED = """(before) => location.search.slice(1) !== before
    || document.querySelector("[data-news=refused]").textContent"""
DRAWN = "#map:not([hidden], .is-lettering) [data-sheet][aria-busy=false]"


def ring(east, south, radius, count=14):
    turns = np.linspace(0, 2 * np.pi, count)
    radii = radius * (1 + 0.15 * np.sin(3 * turns))
    return (np.c_[np.cos(turns), np.sin(turns)] * radii[:, None] + (east, south)).tolist()


class Map:
    def __init__(self, page, recipe=None, hash="#map"):
        self.page = page
        if recipe:
            page.goto(studio_url(recipe) + hash)
            self.wait_until_open()
        self.has_touch = bool(page.evaluate("navigator.maxTouchPoints"))
        self._touch = page.context.new_cdp_session(page) if self.has_touch else None

    @property
    def recipe(self):
        return Draft.from_fields(dict(parse_qsl(urlsplit(self.page.url).query))).recipe

    @property
    def view(self):
        return dict(parse_qsl(urlsplit(self.page.url).fragment))["view"]

    def wait_until_open(self):
        self.page.locator("#map [data-sheet][aria-busy]").wait_for()

    def wait_until_drawn(self):
        self.page.wait_for_function(SETTLED)
        self.page.locator(DRAWN).wait_for()

    def reload(self):
        self.page.reload()
        self.wait_until_open()

    def after(self, act, *arguments):
        """The recipe in the address, once an action has changed it."""
        before = urlsplit(self.page.url).query
        act(*arguments)
        self.page.wait_for_function(ANSWERED, arg=before)
        self.page.wait_for_function(SETTLED)
        assert not self.page.locator("[data-news=refused]").text_content()
        return self.recipe

    def use(self, element):
        element.tap() if self.has_touch else element.click()

    def press(self, name):
        self.use(self.page.locator("#map").get_by_role("button", name=name, exact=True))

    def choose(self, mode, tool=None):
        self.use(self.page.locator("[data-modes]").get_by_role("radio", name=mode))
        if tool:
            self.use(self.page.locator("[data-tools]").get_by_role("radio", name=tool, exact=True))

    def set(self, label, value):
        field = self.page.locator("#map").get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")

    def look_at(self, east, south, across):
        corners = [[east + way * across / 2, south + way * across / 2] for way in (-1, 1)]
        self.page.evaluate(f"async (corners) => {SHEET}.fit(corners)", corners)

    def pixels(self, positions):
        box = self.page.locator("[data-sheet]").bounding_box()
        found = self.page.evaluate(f"async (all) => all.map({SHEET}.pixelOf)", positions)
        return [(box["x"] + each["x"], box["y"] + each["y"]) for each in found]

    def tap(self, *positions):
        for pixel in self.pixels(positions):
            (self.page.touchscreen.tap if self.has_touch else self.page.mouse.click)(*pixel)

    def touch(self, kind, *pixels):
        points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(pixels)]
        self._touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def drag(self, positions):
        first, *rest = self.pixels(positions)
        if self.has_touch:
            self.touch("touchStart", first)
            for pixel in rest:
                self.touch("touchMove", pixel)
            self.touch("touchEnd")
        else:
            self.page.mouse.move(*first)
            self.page.mouse.down()
            for pixel in rest:
                self.page.mouse.move(*pixel)
            self.page.mouse.up()

    def label(self, id):
        return self.page.locator(f"[data-place={id}] span")
