import io

import numpy as np
import pytest
import trimesh
from PIL import Image, ImageDraw, ImageFilter
from playwright.sync_api import expect

from generator import Recipe, generate
from tests.support.heightmaps import geotiff, land_m, picture
from tests.support.pages import faults_of, press, unfold
from tests.support.servers import Server

DEVICES = {
    "desktop": {"viewport": {"width": 1440, "height": 900}},
    "phone": {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True},
}
BOARD = "/create/?method=earthlike&seed=quill&extent=12&size=129&width=200#draw"
TURNS = np.linspace(0, 2 * np.pi, 24)
COAST = np.c_[np.cos(TURNS), np.sin(TURNS)] * (0.33 + 0.06 * np.sin(3 * TURNS))[:, None] + 0.5


def drag(page, places):
    page.locator("#board .sheet").scroll_into_view_if_needed()
    box = page.locator("#board .sheet").bounding_box()
    points = [
        (box["x"] + east * box["width"], box["y"] + south * box["height"]) for east, south in places
    ]
    if page.evaluate("navigator.maxTouchPoints"):
        touch = page.context.new_cdp_session(page)
        for number, (x, y) in enumerate(points):
            kind = "touchMove" if number else "touchStart"
            touch.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    else:
        page.mouse.move(*points[0])
        page.mouse.down()
        for point in points:
            page.mouse.move(*point)
        page.mouse.up()


def after(page, act):
    """The recipe that the board's map shows once an action has changed it."""
    map = page.locator("#board .paper .land img")
    before = map.get_attribute("data-shows")
    act()
    page.wait_for_function(
        "([map, before]) => (map.dataset.shows ?? null) !== before",
        arg=[map.element_handle(), before],
    )
    return Recipe.from_link(map.get_attribute("data-shows"))


def choose(page, tool):
    page.locator("#board .pens label").filter(has_text=tool).click()


@pytest.fixture(scope="module")
def empty_server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("empty"))
    try:
        yield server.start()
    finally:
        server.stop()


@pytest.mark.parametrize("device", DEVICES)
def test_a_drawn_island_is_published_and_is_the_same_on_an_empty_server(
    device, quiet_page, empty_server
):
    page = quiet_page(**DEVICES[device])
    page.goto(BOARD)
    island = after(page, lambda: drag(page, COAST))
    choose(page, "Range")
    ranged = after(page, lambda: drag(page, [(0.35, 0.4), (0.5, 0.38), (0.62, 0.45)]))
    assert [stroke["tool"] for stroke in ranged.sketch] == ["land", "range"]
    assert after(page, lambda: press(page, "Undo")) == island
    page.reload()
    expect(page.locator("#board [data-stroke]")).to_have_count(1)
    press(page, "Redo")
    expect(page.locator("#board [data-stroke]")).to_have_count(2)
    assert faults_of(page) == []
    press(page, "Grow this landscape")
    expect(page.locator("#picture")).to_be_visible()
    page.get_by_label("Title").fill("Quill")
    press(page, "Publish")
    expect(page.get_by_text("Published to the gallery.")).to_be_visible()
    recipe = Recipe.from_link(page.get_by_label("Permalink").input_value())
    assert recipe.sketch == ranged.sketch
    elsewhere = empty_server.visitor().download(recipe.link_to("heights.npy"))
    np.testing.assert_array_equal(np.load(io.BytesIO(elsewhere)), generate(recipe).heights_m)


def test_a_stroke_is_moved_and_deleted_and_back_brings_it_back(quiet_page):
    page = quiet_page(**DEVICES["desktop"])
    page.goto(BOARD)
    after(page, lambda: drag(page, COAST))
    choose(page, "Volcano")
    after(page, lambda: drag(page, [(0.4, 0.5)]))
    choose(page, "Select")
    moved = after(page, lambda: drag(page, [(0.4, 0.5), (0.5, 0.5), (0.6, 0.45)]))
    assert moved.sketch[1]["points"][0] == pytest.approx([0.6, 0.45], abs=0.005)
    assert len(after(page, lambda: page.keyboard.press("Delete")).sketch) == 1
    assert after(page, page.go_back) == moved


@pytest.mark.parametrize("kind", ["pencil", "colour"])
def test_a_pictures_coast_is_traced_and_the_picture_is_never_sent(kind, quiet_page):
    shore = (600 * COAST).ravel().tolist()
    sheet = Image.new("RGB", (600, 600), "#e8e0d0" if kind == "pencil" else "#6f9fd0")
    pen = ImageDraw.Draw(sheet)
    pen.line(shore[:-2], "#555", 3) if kind == "pencil" else pen.polygon(shore, "#b8c888")
    pen.text((260, 280), "Here be hills", "#333")
    lamp = np.linspace(0.65, 1, 600)[:, None, None]
    photo = picture(
        (
            np.array(sheet.filter(ImageFilter.BLUR if kind == "colour" else ImageFilter.SMOOTH))
            * lamp
        ).astype(np.uint8),
        "JPEG",
    )
    page, sent = quiet_page(**DEVICES["desktop"]), []
    page.on("request", lambda request: sent.append(request.post_data_buffer))
    page.goto(BOARD)
    file = {"name": "map.jpg", "mimeType": "image/jpeg", "buffer": photo}
    page.locator("#board [type=file]").set_input_files(file)
    press(page, "Trace its coast")
    [coast] = after(page, lambda: press(page, "Use this coast")).sketch
    assert coast["tool"] == "land"
    assert not any(b"JFIF" in (body or b"") for body in sent)


@pytest.mark.parametrize("device", DEVICES)
def test_a_survey_is_uploaded_and_its_print_downloaded(device, quiet_page):
    page = quiet_page(**DEVICES[device])
    page.goto("/upload/")
    file = {"name": "Ben Nevis.tif", "mimeType": "image/tiff", "buffer": geotiff(land_m(90, 60))}
    page.locator("[type=file]").set_input_files(file)
    expect(page.get_by_text("60 × 90")).to_be_visible()
    assert faults_of(page) == []
    press(page, "Grow this landscape")
    expect(page.locator("#picture")).to_be_visible()
    unfold(page, "3D print")
    with page.expect_download() as download:
        page.get_by_title("model.stl").click()
    model = trimesh.load(download.value.path(), "stl")
    assert model.is_watertight
    assert model.extents[:2] == pytest.approx([150 * 59 / 89, 150], abs=0.01)
