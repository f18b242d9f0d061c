"""A campaign map and a level are built with every tool, with Back and a reload at every step."""

import io
import json
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect

from generator import Recipe, generate
from generator.recipe.edits.tools import TOOLS as EDIT_TOOLS
from generator.recipe.sketch.strokes import TOOLS as SKETCH_TOOLS
from tests.support.map import DEVICES, Map, ring
from tests.support.pages import faults_of, press

LAND = Recipe("earthlike", "campaign", extent=12, size=129, view="map", width=400)
STROKES = {
    "land": ring(6, 6, 4.4), "sea": ring(10, 7, 1), "lake": ring(4.5, 7.5, 0.7),
    "range": [[4, 4], [5.5, 3.4], [7, 3.8]], "hills": [[7.5, 5], [8, 5.5], [8, 6.2]],
    "plain": ring(6.3, 7, 1.3), "plateau": ring(3.4, 5.5, 0.7), "volcano": [[8, 3.8]],
    "river": [[5.5, 4.6], [5.6, 7], [6.5, 10]], "forest": ring(7, 8.5, 0.8),
    "desert": ring(4, 9, 0.7),
}  # fmt: skip
EDITS = {
    "raise": [[7.4, 7.6]], "lower": [[4, 6.4], [4.4, 6.3], [4.9, 6.4]], "smooth": ring(6, 4, 0.6),
    "lake": ring(7.2, 5, 0.5), "sea": ring(3.4, 9.2, 0.8), "land": ring(10.4, 11, 0.7),
    "river": [[7.6, 8], [8.2, 8.8], [9.2, 10]], "forest": ring(5, 5.4, 0.5),
    "clearing": ring(7, 8.6, 0.5), "sand": ring(5.5, 9, 0.5), "rock": ring(8, 6, 0.5),
    "snow": ring(5, 3.6, 0.5), "trail": [[4, 5], [5, 6], [6, 6.2]],
}  # fmt: skip
PAD = [[6.25, 6.75], [6.35, 6.75], [6.35, 6.85], [6.25, 6.85]]
PATH = [[6.35, 6.8], [6.45, 6.86], [6.55, 6.84]]
NAMES = "(all) => all.map((each) => [each.dataset.place, each.lastChild.firstChild.data])"


def step(map, act, *arguments):
    """An action is one step of Back, and can be redone after a reload, in the same view."""
    before = map.recipe
    after, view = map.after(act, *arguments), map.view
    assert map.after(map.page.go_back) == before
    map.reload()
    assert map.after(map.press, "Redo") == after
    assert np.array(map.view.split(","), float) == pytest.approx(
        np.array(view.split(","), float), abs=0.05
    )
    return after


def make(map, mode, tool, points):
    map.choose(mode, tool.capitalize())
    return step(map, *((map.drag, points) if len(points) > 1 else (map.tap, *points)))


def build_campaign(map):
    page = map.page
    for tool, points in STROKES.items():
        make(map, "Draw", tool, points)
    map.choose("Name")
    step(map, map.set, "How many towns", 5)
    map.use(map.label("town-1"))
    step(map, page.get_by_label("Name of the place").fill, "Ashford")
    map.choose("Name", "Landmark")
    step(map, map.tap, [6, 5.5])
    page.get_by_label("Chosen place").select_option("added-1")
    step(map, page.get_by_label("Name of the place").fill, "The Old Tower")
    page.get_by_label("Chosen place").select_option("added-1")
    step(map, map.drag, [[6, 5.5], [6.4, 5.5], [6.8, 5.8]])
    page.get_by_label("Chosen place").select_option("town-5")
    step(map, map.press, "Remove the place")
    map.look_at(6, 6, 12)
    for tool, points in EDITS.items():
        make(map, "Edit", tool, points)
    map.choose("Look", "Measure")
    map.tap([4, 6], [8, 9])
    expect(page.locator("[data-length]")).to_contain_text("km long")
    assert faults_of(page) == []
    return map.recipe


def build_level(map):
    map.choose("Frame", "Close-up")
    step(map, map.drag, [[5, 5], [6, 6], [8, 8]])
    map.choose("Frame", "Game level")
    step(map, map.tap, [6.4, 6.8])
    step(map, map.page.get_by_label("Level size").select_option, "500")
    map.look_at(6.4, 6.9, 0.6)
    map.choose("Edit", "Flatten")
    map.tap(*PAD)
    step(map, map.press, "Finish")
    map.choose("Edit", "Select")
    map.tap([6.3, 6.8])
    step(map, map.set, "Height", 60)
    map.choose("Edit", "Path")
    map.set("Grade", 8)
    map.tap(*PATH)
    step(map, map.press, "Finish")
    map.choose("Camera")
    return step(map, map.drag, [[6.3, 6.8], [6.4, 6.8], [6.5, 6.8]])


@pytest.mark.parametrize("device", DEVICES)
def test_a_campaign_map_and_a_level_are_the_same_on_an_empty_server(
    device, quiet_page, server, new_server
):
    page = quiet_page(blanked="*/preview.webp*", **DEVICES[device])  # they are behind the map
    map = Map(page, LAND, "#draw")
    campaign, level = build_campaign(map), build_level(map)
    assert {stroke["tool"] for stroke in level.sketch} == set(SKETCH_TOOLS)
    assert {edit["tool"] for edit in level.edits} == set(EDIT_TOOLS)
    assert (level.closeup_east, level.closeup_south, level.closeup) == (6.144, 6.656, 0.512)
    assert level.direction == 90 and level.edits[-1]["grade"] == 0.08
    map.look_at(6, 6, 12)
    map.wait_until_drawn()
    lettered = page.locator("[data-place]").evaluate_all(NAMES)
    map.choose("Frame", "Game level")
    with page.expect_download() as download:
        map.use(page.get_by_role("link", name="For Godot"))
    assert "heightmap.exr" in zipfile.ZipFile(download.value.path()).namelist()
    press(page, "Done")
    press(page, "Grow this landscape")
    assert Recipe.from_link(page.locator("#permalink").input_value()) == level

    elsewhere = new_server().start().visitor()
    for recipe in campaign, level:
        heights_m = np.load(io.BytesIO(elsewhere.download(recipe.link_to("heights.npy"))))
        np.testing.assert_array_equal(heights_m, generate(recipe).heights_m)
    assert np.abs(heights_m[200:380, 220:335] - 60).max() < 0.01  # clear of the path's blend
    whole = level.whole_land.link_to("places.geojson")
    places = json.loads(elsewhere.download(whole))["features"]
    names = {each["properties"]["id"]: each["properties"]["name"] for each in places}
    assert dict(lettered).items() <= names.items() and "town-5" not in names
    assert (dict(lettered)["town-1"], dict(lettered)["added-1"]) == ("Ashford", "The Old Tower")
    assert places == json.loads(server.visitor().download(whole))["features"]
