import re

import pytest
import shapely
from playwright.sync_api import expect

from generator import Recipe
from generator.places.gazetteer import places_in
from generator.places.realms import claims_in
from tests.support.map import DEVICES, Map, ring
from tests.support.pages import faults_of

MAP = Recipe("world", "vale", size=129, width=400, view="map", towns=4, extent=20)


@pytest.fixture
def map(quiet_page):
    return Map(quiet_page(**DEVICES["desktop"]), MAP, "#map=name")


def test_places_are_renamed_moved_added_and_removed_on_the_map(map):
    page, keys = map.page, map.page.keyboard
    map.label("town-1").click()
    map.after(keys.type, "<b>Ash</b> & Oak!")
    expect(map.label("town-1")).to_have_text("<b>Ash</b> & Oak!")
    map.label("town-2").click()
    map.after(map.press, "Remove the place")
    expect(map.label("town-2")).to_have_count(0)
    map.choose("Name", "Village")
    map.tap([0.5, 10])
    map.after(keys.type, "Atlantis")
    expect(page.locator("[data-news=marks]")).to_contain_text("No road reaches Atlantis")
    assert faults_of(page) == []

    renamed, removed, added = map.after(map.drag, [[0.5, 10], [5, 5], [10, 2]]).places
    assert renamed == {"id": "town-1", "name": "<b>Ash</b> & Oak!"} and removed["remove"]
    assert added["name"] == "Atlantis" and added["position"] == pytest.approx([10, 2], abs=0.05)


def test_a_name_needs_no_button_and_is_one_step(map):
    map.label("town-1").click()
    map.page.keyboard.type("Ashford", delay=30)
    map.reload()
    expect(map.label("town-1")).to_have_text("Ashford")
    map.page.wait_for_url(lambda _: map.recipe.places == [{"id": "town-1", "name": "Ashford"}])
    map.label("town-2").click()
    map.after(lambda: map.page.keyboard.type("Oakley", delay=30))
    assert len(map.after(map.press, "Undo").places) == 1


def test_places_can_still_be_changed_after_back(map):
    map.label("town-1").click()
    map.after(map.page.keyboard.type, "Ashford")
    assert map.after(map.page.go_back) == MAP
    expect(map.label("town-1")).not_to_have_text("Ashford")
    for id in "town-1", "town-3":
        map.label(id).click()
        named = map.after(map.page.keyboard.type, "Ashford")
    assert named.places == [{"id": id, "name": "Ashford"} for id in ("town-1", "town-3")]


def test_realms_are_asked_for_renamed_and_given_ground(map):
    page = map.page
    assert map.after(map.set, "How many realms", 3).realms == 3
    expect(page.locator("path.way.frontier").first).to_be_attached()
    page.get_by_label("Chosen place").select_option("realm-2")
    expect(page.locator("path.chosen-realm")).to_be_visible()
    map.after(page.get_by_label("Name of the place").fill, "Westmark")
    expect(map.label("realm-2")).to_have_text("Westmark")
    map.choose("Name", "Border")
    page.get_by_label("Give it to").select_option("realm-2")
    renamed, grant = map.after(map.drag, ring(10, 10, 3)).places
    assert renamed == {"id": "realm-2", "name": "Westmark"} and grant["id"] == "realm-2"
    assert claims_in(map.recipe)[2].contains(shapely.Point(10_000, 10_000).buffer(2000))
    assert faults_of(page) == []
    assert map.after(map.press, "Undo").places == [renamed]


def test_a_place_offers_see_it_and_a_close_zoom_shows_its_houses(quiet_page):
    map = Map(page := quiet_page(**DEVICES["desktop"]), MAP, "#map=look")
    town = next(place for place in places_in(MAP).places if place.id == "town-1")
    map.label("town-1").click()
    map.look_at(*town.line[0] / 1000, 0.8)
    expect(page.locator("#map .plan-house")).to_be_visible(timeout=60_000)
    assert faults_of(page) == []
    page.get_by_role("link", name="See it").click()
    page.wait_for_url(lambda url: "/l/1/world/vale/" in url and "stand_east=" in url)


def test_a_map_that_letters_only_its_makers_names_shows_a_visitor_no_others(new_page):
    own = [{"id": "peak-1", "name": "Aneto"}]
    recipe = Recipe("earthlike", "own", size=65, view="map", width=96, places=own, labels="own")
    page = new_page()
    page.goto(f"{recipe.link}#map")
    expect(page.locator("[data-place]")).to_have_text([re.compile("^Aneto")])
