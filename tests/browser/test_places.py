import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from generator import Recipe
from tests.support.pages import faults_of

MAP = Recipe("world", "vale", size=129, width=400, view="map", towns=4)


def test_places_are_renamed_moved_added_and_removed_on_the_map(new_page):
    page = new_page()
    page.goto(studio_url(MAP))
    page.get_by_role("button", name="Edit places").click()
    pins, name = page.locator(".pins"), page.get_by_label("Name of the place")

    def pin(place):
        return pins.locator(f"[data-id={place}]")

    pin("town-1").click()
    name.fill("Ash & Oak!")
    name.press("Enter")
    expect(pin("town-1")).to_have_attribute("aria-label", "Ash & Oak!, city")
    pin("town-2").click()
    page.get_by_role("button", name="Remove").click()
    expect(pin("town-2")).to_have_count(0)
    side = pins.bounding_box()["width"]
    pins.click(position={"x": 0.04 * side, "y": 0.5 * side})
    name.fill("Atlantis")
    name.press("Enter")
    expect(page.locator("#places .notice")).to_contain_text("No road reaches Atlantis")
    assert faults_of(page) == []
    address = page.url
    pin("added-1").drag_to(pins, target_position={"x": 0.5 * side, "y": 0.03 * side})
    page.wait_for_url(lambda now: now != address)

    renamed, removed, added = Recipe(**dict(parse_qsl(urlsplit(page.url).query))).places
    assert renamed == {"id": "town-1", "name": "Ash & Oak!"} and removed["remove"]
    assert added["name"] == "Atlantis" and added["at"] == pytest.approx([0.5, 0.03], abs=0.01)


def test_a_level_is_made_from_the_studio_and_then_the_next(new_page):
    page = new_page()
    page.goto(studio_url(Recipe("earthlike", "level", extent=8, size=65, view="map", width=96)))
    page.get_by_role("link", name="Make a level").click()
    page.get_by_label("Engine").select_option("godot")
    download = page.get_by_role("link", name="Download for Godot")
    first = Recipe.from_link(download.get_attribute("href"))
    assert (first.closeup, first.size) == (2.048, 2049) and faults_of(page) == []
    page.get_by_role("link", name="East" if first.closeup_east < 3 else "West").click()
    expect(download).not_to_have_attribute("href", re.compile(f"east={first.closeup_east}&"))
    second = Recipe.from_link(download.get_attribute("href"))
    assert abs(second.closeup_east - first.closeup_east) == pytest.approx(2.048)
