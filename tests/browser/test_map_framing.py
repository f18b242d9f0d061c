import pytest
from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from generator import Recipe
from generator.explorer.levels import level_of
from tests.support.map import DEVICES, Map
from tests.support.pages import faults_of, follow, leave_by

LAND = Recipe("earthlike", "closer", extent=20, size=129, view="map", width=96)


def window(recipe):
    return recipe.closeup_east, recipe.closeup_south, recipe.closeup


def offered(page, engine):
    return Recipe.from_link(page.get_by_role("link", name=f"or {engine}").get_attribute("href"))


def test_a_dragged_box_becomes_a_window_from_which_one_steps_on_and_back_out(quiet_page):
    map = Map(page := quiet_page(**DEVICES["desktop"]), LAND)
    map.choose("Frame")
    near = map.after(map.drag, [[5, 8], [6, 8.5], [7, 9]])
    assert window(near) == pytest.approx((5, 8, 2), abs=0.04) and near.closeup == 2
    expect(page.locator("#map")).to_contain_text("2 km across, with points 15.6 m apart.")
    expect(page.locator("#map")).to_contain_text("of the dry ground is gentler than 10°")
    assert map.after(map.press, "East") == near.replace(closeup_east=near.closeup_east + 2)
    assert map.after(map.press, "Whole land") == LAND
    map.after(page.go_back)
    expect(page.locator("#map")).to_contain_text("2 km across")


def test_a_level_keeps_its_place_through_other_sizes_and_shows_what_it_offers(quiet_page):
    page = quiet_page(**DEVICES["desktop"])
    page.goto(studio_url(LAND))
    follow(page, "Ground for a game")
    (map := Map(page)).wait_until_open()
    engine, size = page.get_by_label("Engine"), page.get_by_label("Level size")
    first = map.after(map.tap, [7, 11])
    assert window(first) == (6.144, 10.24, 2.048) and offered(page, "Godot") == first
    assert window(map.after(size.select_option, "8000")) == (0, 8.192, 8.192)
    map.reload()
    assert map.after(size.select_option, "2000") == first
    assert window(map.after(engine.select_option, "unreal")) == (6.048, 10.08, 2.016)
    map.after(size.select_option, "500")
    map.after(page.go_back)
    map.after(page.go_back)
    expect(engine).to_have_value("unity")
    expect(size).to_have_value("2000")
    expect(page.get_by_role("link", name="For Unreal")).to_have_count(0)
    assert offered(page, "Unity") == first and faults_of(page) == []
    assert window(map.after(map.press, "South")) == (6.144, 12.288, 2.048)
    site = map.after(follow, page, "Find gentle ground")
    assert site.size == 2049 and round(1000 * site.closeup_east) % 2048 == 0


def test_a_level_shows_its_neighbours_under_edit_and_is_still_a_level_in_frame(quiet_page):
    level = level_of(LAND, "unity", "2000", (7000, 11000))
    map = Map(page := quiet_page(**DEVICES["desktop"]), level, "#map=edit")
    expect(page.locator(".lattice").first).to_be_attached()
    map.choose("Frame")
    assert offered(page, "Unity") == level


def test_a_level_may_be_the_whole_land(quiet_page):
    map = Map(page := quiet_page(**DEVICES["desktop"]), LAND.replace(extent=4), "#map=frame/level")
    whole = map.after(page.get_by_label("Level size").select_option, "whole")
    assert offered(page, "Unity") == whole == LAND.replace(extent=4, size=2049)


def test_without_scripts_back_shows_the_level_that_it_offers(new_page):
    page = new_page(java_script_enabled=False)
    page.goto(studio_url(LAND.replace(closeup=1, closeup_east=6.5, closeup_south=10.5)))
    follow(page, "Ground for a game")
    first = offered(page, "Unity")
    for choice in "8 km", "2 km":
        leave_by(page, choice)
    assert offered(page, "Unity") == first
    leave_by(page, "Unreal")
    page.go_back()
    expect(page.locator("#level [aria-current]")).to_have_text(["Unity", "2 km"])
    assert offered(page, "Unity") == first


def test_the_studio_offers_each_method_only_what_it_takes(new_page):
    page = new_page()
    page.goto(studio_url(LAND))
    dunes = page.locator("#id_landform option[value=dunes]")
    expect(dunes).to_have_js_property("hidden", False)
    page.get_by_label("Method", exact=True).select_option("world")
    expect(dunes).to_have_js_property("hidden", True)
    expect(page.get_by_label("Extent slider")).to_have_attribute("max", "100")
    follow(page, "The map")
    expect(page.get_by_role("radio", name="Name")).to_be_visible()
    expect(page.get_by_role("radio", name="Frame")).to_have_count(0)
