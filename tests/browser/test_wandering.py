"""Random moves through the studio and a landscape's page, with Back and reload among them."""

import random
import re
from collections import Counter
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from generator import Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.look_settings import PLACING

MOVES = 500
START = "/create/?method=earthlike&seed=walk&size=33&width=96"
VALUES = {
    "method": ["earthlike", "earthlike", "diamond-square", "world"],
    "seed": ["walk", "stroll", "42"],
    "view": ["scene", "scene", "map", "surface", "contour"],
    "landform": ["alpine", "karst", "lowlands"],
    "extent": ["3", "12", "40"],
    "closeup": ["1", "2", "10"],
    "closeup_east": ["0", "1", "9", "30"],
    "hour": ["7", "17:27", "12"],
    "season": ["winter", "autumn"],
    "height": ["64", "120"],
    "tilt": ["4", "20", "95"],
    "direction": ["10", "200"],
    "altitude": ["900", "2500"],
    "hurst": ["0.3", "0.7", "much"],
    "palette": ["antique", "copper"],
    "towns": ["0", "3"],
    "title": ["A walk.", "Mr_X & co"],
}
CAMERA = {*PLACING, "sun"}
VISIBLE_FIELDS = """() => Object.fromEntries(
  [...document.querySelectorAll("#recipe .control:not([hidden]) [name]:not([aria-invalid=true])")]
    .map((input) => [input.name, input.value]))"""


def fields_of(address):
    return dict(parse_qsl(urlsplit(address).query))


def recipe_of(fields):
    """Through a link, which leaves out what does not apply."""
    given = {"place_rules": "land"} | {n: text for n, text in fields.items() if n in SETTINGS}
    query = "&".join(f"{n}={t}" for n, t in given.items() if n != "title")
    recipe = Recipe.from_link(f"/l/1/{fields['method']}/{fields['seed']}/?{query}")
    return recipe.replace(title=given.get("title"))


def choices_in(fields):
    """A scene and a plot each have angles of their own, under whichever name the view needs."""
    shown = "plot" if fields.get("view") in ("surface", "wireframe") else "scene"
    held = {f"{shown}_{n}" if n in ("tilt", "direction") else n: v for n, v in fields.items()}
    held.setdefault("plot_direction", held.get("scene_direction") if shown == "scene" else None)
    return {name: value for name, value in held.items() if value not in (None, "auto")}


class Walk:
    """Each move gives the settings that it may change, or None if it cannot be made just now."""

    def __init__(self, page):
        self.page, self.chance, self.trail, self.notices = page, random.Random(21), {}, ""
        self.last_changed = None
        page.goto(START)
        self.look()

    @property
    def in_studio(self):
        return "/create/" in self.page.url

    def look(self):
        """Note where the walk is, after checking that the page agrees with itself."""
        page = self.page
        if self.in_studio:
            expect(page.locator("#recipe")).not_to_have_attribute("aria-busy", "true")
            self.fields = fields_of(page.url)
            recipe = recipe_of(self.fields)
            expect(page.locator(".preview img")).to_have_attribute("data-shows", recipe.link)
            values = {"method": recipe.method, "seed": recipe.seed, **recipe.settings}
            for name, text in page.evaluate(VISIBLE_FIELDS).items():
                assert (SETTINGS[name].clean(text) if name in SETTINGS else text) == values[name]
            self.notices = page.locator("#mended").inner_text()
        else:
            self.notices = " ".join(page.locator("main > .notice").all_inner_texts())
            expect(page.locator("#picture")).to_be_visible()
            self.fields = fields_of(self.link("Edit settings").get_attribute("href"))
            link = recipe_of(self.fields).link
            assert page.locator("#permalink").input_value().endswith(link)
        self.trail[page.evaluate("navigation.currentEntry.key")] = self.fields

    def link(self, name):
        return self.page.get_by_role("link", name=name, exact=True).first

    def leave_by(self, control):
        with self.page.expect_navigation():
            control.click()

    def control(self, names):
        offered = [name for name in self.page.evaluate(VISIBLE_FIELDS) if name in names]
        if not offered:
            return None, None
        field = self.page.locator(f"#id_{(name := self.chance.choice(offered))}")
        field.evaluate("(input) => input.closest('details')?.setAttribute('open', '')")
        return name, field

    def change(self):
        # Two quick changes of one field are a single action, which counts from before both.
        name, field = self.control(VALUES.keys() - {self.last_changed})
        self.last_changed = name
        value = self.chance.choice(VALUES[name])
        if field.evaluate("(input) => Boolean(input.options)"):
            if not field.locator(f"[value='{value}']:not([hidden])").count():
                return None
            field.select_option(value)
            return {name}
        before = field.input_value()
        field.fill(value)
        field.press("Enter")
        expect(self.page.locator("#recipe")).to_have_attribute("aria-busy", "false")
        if field.get_attribute("aria-invalid") == "true":
            expect(self.page.locator("#refused")).not_to_be_empty()
            assert fields_of(self.page.url) == self.fields
            field.fill(before)
            field.press("Enter")
        return {name}

    def reset(self):
        name, _ = self.control(self.fields.keys() - {"method", "seed", "size", "width"})
        if name:
            self.page.locator(f"[data-setting={name}] .reset").click()
        return name and {name}

    def grow(self):
        self.leave_by(self.page.get_by_role("button", name="Grow this landscape"))
        return set()

    def tab(self):
        tabs = self.page.locator(".tabs a:not([aria-current])").all()
        self.leave_by(self.chance.choice(tabs[:3]))
        return {"view"}

    def edit(self):
        self.leave_by(self.link("Edit settings"))
        return set()

    def regenerate(self):
        self.leave_by(self.page.get_by_role("button", name="Regenerate with a new seed"))
        return {"seed"}

    def reload(self):
        self.page.reload()
        return set()

    def back(self):
        key = self.page.evaluate("navigation.entries()[navigation.currentEntry.index - 1]?.key")
        if not key:
            return None
        self.page.go_back()
        self.fields = self.trail[key]
        return set()

    def step(self):
        own = [self.change] * 9 + [self.reset, self.grow]
        if not self.in_studio:
            own = [self.tab, self.edit, self.edit, self.edit, self.regenerate]
        move = self.chance.choice([*own, self.reload, self.back, self.back])
        if (allowed := move()) is None:
            return None
        before = choices_in(self.fields)
        self.look()
        after = choices_in(self.fields)
        for held in before.keys() | after.keys():
            name = re.sub("^(scene|plot)_", "", held)
            if before.get(held) != after.get(held) and name not in allowed:
                word = "camera" if name in CAMERA else SETTINGS[name].label.lower()
                is_told = word in self.notices.lower() or (
                    name.startswith("closeup_") and "closeup" not in after and self.notices
                )
                assert is_told, f"{move.__name__} changed {held}: {before} to {after}"
        return move.__name__


def test_no_setting_changes_unless_a_move_or_a_notice_changed_it(new_page):
    page, made = new_page(blanked="*/preview.webp*"), Counter()
    walk = Walk(page)
    while made.total() < MOVES:
        made.update(filter(None, [walk.step()]))
    assert len(made) == 8 and min(made.values()) >= 5, made
