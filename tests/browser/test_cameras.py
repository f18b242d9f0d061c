import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from generator import Recipe
from generator.explorer.viewpoints import placing_of
from generator.recipe.moods import MOODS, in_mood
from tests.support.map import Map

LAND = Recipe("earthlike", "lyse", landform="fjords", extent=12, size=65, width=96)


def recipe_once(page, pattern):
    expect(page).to_have_url(re.compile(pattern))
    return Recipe(**dict(parse_qsl(urlsplit(page.url).query)))


def test_a_mood_and_another_view_are_picked_and_the_camera_stays_through_an_edit(new_page):
    page = new_page()
    page.goto(studio_url(LAND))
    page.get_by_text("Moods", exact=True).click()
    page.get_by_role("link", name="Dawn mist").click()
    assert recipe_once(page, "mist=") == in_mood(LAND, MOODS["Dawn mist"])

    page.get_by_role("link", name="Variations").click()
    page.get_by_role("link", name="Other views of this land").click()
    expect(page.locator("[data-pick]")).to_have_count(6)
    page.locator("[data-pick][href*='shot=']").first.click()
    seen = recipe_once(page, "shot=")
    expect(page.locator(".preview img")).to_have_attribute("data-shows", seen.link)

    page.get_by_label("Age", exact=True).fill("0.9")
    assert recipe_once(page, "age=0.9&") == seen.replace(age=0.9, **placing_of(seen))


def test_a_click_on_the_map_stands_there_and_a_screen_sets_the_size(new_page):
    page = new_page(screen={"width": 400, "height": 850}, device_scale_factor=2)
    map = Map(page, LAND, "#map=camera")
    expect(page.locator("#map .cone")).to_be_visible()  # the automatic camera's
    map.after(map.tap, [3, 7.2])
    expect(page.get_by_alt_text("What the camera sees")).to_have_attribute(
        "data-shows", map.recipe.link
    )
    map.press("Done")
    standing = recipe_once(page, "stand_east")
    assert (standing.stand_east, standing.stand_south) == pytest.approx((3, 7.2), abs=0.1)

    page.get_by_label("Screen").select_option(label="Pixel 8")
    assert recipe_once(page, "height=") == standing.replace(width=1080, height=2400)
    page.get_by_label("Screen").select_option("mine")
    assert recipe_once(page, "width=800").height == 1700


def test_a_camera_from_the_air_is_set_on_the_ground_until_a_height_is_typed(new_page):
    map = Map(new_page(), LAND.replace(stand_east=5, stand_south=5, eye_height=140), "#map=camera")
    assert map.after(map.tap, [3, 7.2]).eye_height == 1.7
    assert map.after(map.set, "Metres above the ground", 30).eye_height == 30
    assert map.after(map.tap, [4, 7.2]).eye_height == 30


def test_a_phone_is_offered_its_own_screen_on_the_preview(new_page):
    size = {"width": 390, "height": 844}
    page = new_page(screen=size, viewport=size, has_touch=True, is_mobile=True)
    page.goto(studio_url(LAND))
    offer = page.get_by_role("button", name="Fit my screen")
    expect(offer).to_be_in_viewport()
    offer.tap()
    assert recipe_once(page, "height=844").width == 390
    expect(offer).to_be_hidden()
    expect(grow := page.get_by_role("button", name="Grow this landscape")).to_be_in_viewport()
    grow.tap()
    expect(page.get_by_role("link", name="Download", exact=True)).to_be_in_viewport(ratio=1)


def test_a_screen_with_a_fractional_ratio_gets_its_own_pixels(new_page):
    size = {"width": 412, "height": 915}
    page = new_page(screen=size, viewport=size, device_scale_factor=2.625, is_mobile=True)
    page.goto(studio_url(LAND))
    page.get_by_role("button", name="Fit my screen").click()
    assert recipe_once(page, "height=2400").width == 1080
