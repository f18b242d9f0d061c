import re
import zipfile

import pytest
import trimesh
from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from tests.support.pages import leave_by, unfold
from tests.support.recipes import small


@pytest.mark.parametrize("scripts", [True, False])
def test_a_print_comes_at_the_width_that_was_typed(new_page, scripts):
    page = new_page(java_script_enabled=scripts)
    page.goto(small(seed=f"print {scripts}", shape="2x1").link)
    expect(page.locator("#progress")).to_have_count(0)
    unfold(page, "3D print")
    page.get_by_label("Print width").fill("82.5")
    with page.expect_download() as download:
        page.get_by_role("button", name="STL").click()
    assert download.value.suggested_filename == f"print-{scripts}-model.stl".lower()
    assert trimesh.load(download.value.path(), "stl").extents[:2].tolist() == [82.5, 41.25]
    expect(page.locator("progress")).to_have_count(0)  # the page that waited has not gone stale


def test_a_typed_width_lasts_through_a_reload_and_a_visit_to_the_studio(new_page):
    page = new_page()
    page.goto(small(method="earthlike", seed="typed", extent=4).link)
    expect(page.locator("#progress")).to_have_count(0)
    unfold(page, "3D print")
    page.get_by_label("Print width").fill("100")
    page.reload()
    expect(page.get_by_label("Print width")).to_have_value("100")
    page.get_by_role("link", name="Choose a part of the land").click()
    page.get_by_role("button", name="Done").click()
    page.get_by_role("button", name="Grow this landscape").click()
    expect(page.locator("#downloads").get_by_label("Print width")).to_have_value("100")


def test_an_engines_zip_comes_in_tiles_without_leaving_the_page(new_page):
    page, link = new_page(), small(seed="tiled").link
    page.goto(link)
    expect(page.locator("#progress")).to_have_count(0)
    unfold(page, "Game engine")
    page.get_by_label("Tiles").select_option("2")
    with page.expect_download() as download:
        page.get_by_role("button", name="Unity").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        assert "heightmap_1_1.raw" in archive.namelist()
    assert page.url.endswith(link)


def test_the_api_page_can_submit_a_recipe(new_page):
    page = new_page()
    page.goto("/api/v1/")
    page.get_by_text("Submit a recipe").click()
    page.get_by_role("button", name="Try it out").click()
    page.locator("textarea").fill('{"settings": {"size": 17}, "file": "heights.npy"}')
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("/api/v1/files/heights.npy")


@pytest.mark.parametrize("is_entry", [False, True])
def test_a_download_that_is_pressed_before_the_picture_is_ready_arrives(new_page, is_entry):
    page, recipe = new_page(), small(seed="early")
    is_stl = re.compile(r"model\.stl")
    page.route(is_stl, lambda route: route.fulfill(status=202))
    page.goto(studio_url(recipe) if is_entry else recipe.link)
    if is_entry:
        leave_by(page, "Grow this landscape")
    expect(page.locator("#picture")).to_be_visible()
    unfold(page, "3D print")
    page.get_by_role("button", name="STL").click()
    page.reload()  # as it does by itself when the picture is ready
    with page.expect_download() as download:
        page.unroute(is_stl)
    assert download.value.suggested_filename == "early-model.stl"
