import numpy as np
import pytest
import trimesh
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from generator import Recipe
from tests.support.drawings import drawn_land
from tests.support.heightmaps import geotiff, land_m, picture
from tests.support.map import DEVICES, Map, ring
from tests.support.pages import faults_of, follow, press

LAND = Recipe("earthlike", "quill", extent=12, size=129, width=200)
ISLAND = LAND.replace(sketch=[{"tool": "land", "points": ring(0.5, 0.5, 0.35)}])
SHORE = (600 * np.array(ring(0.5, 0.5, 0.33, 40))).ravel().tolist()


def pencil_map():
    sheet = Image.new("RGB", (600, 600), "#e8e0d0")
    ImageDraw.Draw(sheet).line(SHORE, "#555", 3)
    return {"name": "map.jpg", "mimeType": "image/jpeg", "buffer": picture(sheet, "JPEG")}


def upload(page):
    page.goto("/upload/")
    file = {"name": "Ben Nevis.tif", "mimeType": "image/tiff", "buffer": geotiff(land_m(90, 60))}
    page.locator("[type=file]").set_input_files(file)
    expect(page.get_by_text("60 × 90")).to_be_visible()


def test_a_stroke_is_moved_and_deleted_and_back_brings_it_back(quiet_page):
    map = Map(quiet_page(**DEVICES["desktop"]), ISLAND)
    map.choose("Draw", "Volcano")
    map.after(map.tap, [4.8, 6])
    map.choose("Draw", "Select")
    map.tap([4.8, 6])
    moved = map.after(map.drag, [[4.8, 6], [6, 6], [7.2, 5.4]])
    assert moved.sketch[1]["points"][0] == pytest.approx([0.6, 0.45], abs=0.005)
    assert len(map.after(map.page.keyboard.press, "Delete").sketch) == 1
    assert map.after(map.page.go_back) == moved


def test_strokes_drawn_offline_are_sent_again_even_after_a_reload(new_page):
    map = Map(page := new_page(**DEVICES["desktop"]), ISLAND)
    map.choose("Draw", "Range")
    page.context.set_offline(True)
    map.drag([[4, 5], [6, 4.5], [7.5, 5.5]])
    expect(page.locator("[data-news=refused]")).to_contain_text("Your changes are kept")
    expect(page.locator(".figure.line.tint-range:not(.sample)").first).to_be_attached()
    page.context.set_offline(False)
    page.wait_for_function("() => !document.querySelector('[data-news=refused]').textContent")
    assert [stroke["tool"] for stroke in map.recipe.sketch] == ["land", "range"]

    page.route("**/create/state/**", lambda route: route.abort())
    map.choose("Draw", "Volcano")
    map.tap([5, 7], [7, 7])
    expect(page.locator("[data-news=refused]")).to_contain_text("Your changes are kept")
    page.route("**/create/?*", lambda route: (page.unroute("**/create/state/**"), route.fallback()))
    map.reload()
    page.wait_for_url(lambda _: len(map.recipe.sketch) == 4)


def test_start_again_clears_the_places_too_and_can_be_undone(quiet_page):
    settled = ISLAND.replace(towns=3, places=[{"id": "town-1", "name": "Ash"}])
    settled = settled.replace(edits=[{"tool": "forest", "points": [[6, 6]]}])
    map = Map(quiet_page(**DEVICES["desktop"]), settled)
    map.choose("Draw", "Volcano")
    worked = map.after(map.tap, [5, 6])
    assert worked.settled_on == ISLAND.sketch
    assert map.after(map.press, "Start again") == LAND.replace(towns=3)
    assert map.after(map.press, "Undo") == worked


def test_a_pictures_coast_is_traced_and_the_picture_is_never_sent(quiet_page):
    page, sent, land = quiet_page(**DEVICES["desktop"]), [], Image.new("1", (600, 600))
    page.on("request", lambda request: sent.append(request.post_data_buffer))
    ImageDraw.Draw(land).polygon(SHORE, 1)
    map = Map(page, LAND.replace(sketch=[{"tool": "volcano", "points": [[0.5, 0.5]]}]), "#draw")
    page.locator("[data-picture]").set_input_files(pencil_map())
    press(page, "Trace its coast")
    traced = drawn_land(map.after(press, page, "Use this coast").replace(size=600))
    assert (traced & land).sum() / (traced | land).sum() > 0.93
    assert not any(b"JFIF" in (body or b"") for body in sent)
    press(page, "Done")
    expect(page.get_by_role("link", name="Surprise me")).to_be_hidden()


def test_a_tracing_picture_stays_with_its_own_drawing(quiet_page):
    map = Map(page := quiet_page(**DEVICES["desktop"]), LAND, "#draw")
    page.locator("[data-picture]").set_input_files(pencil_map())
    expect(underlay := page.locator(".underlay")).to_be_visible()
    map.after(map.drag, ring(6, 6, 3))
    map.reload()
    expect(underlay).to_be_visible()

    press(page, "Done")
    page.get_by_role("link", name="Reopen", exact=True).click()
    page.locator("#open [name=link]").fill(ISLAND.link)
    map.after(page.keyboard.press, "Enter")
    follow(page, "Draw")
    map.wait_until_drawn()
    expect(underlay).to_have_count(0)
    map.after(map.press, "Undo")
    expect(underlay).to_be_visible()

    Map(page, ISLAND.replace(seed="other"), "#draw").wait_until_drawn()
    expect(underlay).to_have_count(0)


def test_draw_on_an_upload_keeps_it_and_offers_edits(quiet_page):
    upload(page := quiet_page(**DEVICES["desktop"]))
    page.locator("[name=studio]").click()
    follow(page, "Draw")
    (map := Map(page)).wait_until_open()
    uploaded = map.recipe
    expect(page.get_by_role("radio", name="Draw")).to_have_count(0)
    edited = map.after(map.tap, [uploaded.width_km / 2] * 2)
    assert edited.edits[0]["tool"] == "raise" and edited.replace(edits=None) == uploaded
    assert uploaded.method == "imported"
    map.wait_until_drawn()


def test_draw_on_a_classic_method_changes_it_only_when_asked(quiet_page):
    page, classic = quiet_page(), Recipe("midpoint", "quill", size=65, width=200)
    page.goto(studio_url(classic))
    follow(page, "Draw")
    (map := Map(page)).wait_until_drawn()
    assert map.recipe == classic
    assert map.after(map.press, "Switch to Earthlike").method == "earthlike"
    expect(page.get_by_role("radio", name="Draw")).to_be_checked()


@pytest.mark.parametrize("device", DEVICES)
def test_a_survey_is_uploaded_and_its_print_downloaded(device, quiet_page):
    upload(page := quiet_page(**DEVICES[device]))
    assert faults_of(page) == []
    press(page, "Grow this landscape")
    expect(page.locator("#picture")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="A 3D print").click()
    model = trimesh.load(download.value.path(), "stl")
    assert model.is_watertight
    assert model.extents[:2] == pytest.approx([150 * 59 / 89, 150], abs=0.01)
