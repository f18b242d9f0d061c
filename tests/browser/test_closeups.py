import re

from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from generator import Recipe

LAND = Recipe("earthlike", "closer", extent=8, size=129, view="map", width=96)


def test_a_dragged_box_becomes_a_window_from_which_one_steps_on_and_back_out(new_page):
    page = new_page()
    page.goto(studio_url(LAND))
    page.get_by_text("Go closer", exact=True).click()
    chart = page.locator("#closeups .chart")
    expect(chart).to_have_attribute("aria-busy", "false")
    chart.scroll_into_view_if_needed()
    box = chart.bounding_box()
    page.mouse.move(box["x"] + 0.25 * box["width"], box["y"] + 0.5 * box["width"])
    page.mouse.down()
    page.mouse.move(box["x"] + 0.5 * box["width"], box["y"] + 0.6 * box["width"], steps=3)
    page.mouse.up()
    expect(page).to_have_url(
        re.compile(r"closeup=2&closeup_east=(2|1\.9|2\.0)\d*&closeup_south=[34]")
    )
    expect(page.locator("#closeups")).to_contain_text("2 km across, with points 15.6 m apart.")
    expect(page.locator("#closeups")).to_contain_text("of the dry ground is gentler than 10°")
    expect(page.get_by_role("link", name="Make a level")).to_be_visible()

    page.get_by_role("link", name="East", exact=True).click()
    expect(page).to_have_url(re.compile(r"closeup_east=(4|3\.9)"))
    page.get_by_role("link", name="Whole land").click()
    expect(page).to_have_url(re.compile(re.escape(studio_url(LAND)) + "$"))
    page.go_back()
    expect(page.locator("#closeups")).to_contain_text("2 km across")


def test_the_studio_offers_each_method_only_what_it_takes(new_page):
    page = new_page()
    page.goto(studio_url(LAND))
    dunes = page.locator("#id_landform option[value=dunes]")
    expect(dunes).to_have_js_property("hidden", False)
    page.get_by_label("Method", exact=True).select_option("world")
    expect(dunes).to_have_js_property("hidden", True)
    expect(page.get_by_label("Extent slider")).to_have_attribute("max", "100")
    expect(page.locator("#closeups")).to_be_hidden()
