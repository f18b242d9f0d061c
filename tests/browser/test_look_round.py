"""Dropping a figure on the map, turning, stepping on and going back."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from generator import Recipe
from generator.pictures.scene.faces import LEVELS
from tests.support.map import DEVICES, Map
from tests.support.pages import faults_of, follow, press

PATH = {"tool": "path", "points": [[5, 6], [7, 6]]}
LAND = Recipe("earthlike", "quill", extent=12, size=129, width=200, edits=[PATH])
SPOT = LAND.replace(stand_east=6, stand_south=6, direction=90, tilt=0, lens=26)
FACE = re.compile(r"look-round/(\d+)-(\d+)\.webp")


def spot_of(page):
    return Recipe.from_link(page.url.replace("/look-round/", "/"))


def spot_after(page, act, *arguments):
    before = page.url
    act(*arguments)
    page.wait_for_url(lambda url: url != before)
    return spot_of(page)


def paint_faces(page):
    """In place of the server's: a face's red tells its direction, and its green its level."""
    asked = []

    def answer(route):
        level, number = map(int, FACE.search(route.request.url).groups())
        asked.append((level, number))
        colour, out = (int(LEVELS[level].faces[number][0] / 2), 60 * level, 0), io.BytesIO()
        Image.new("RGB", (4, 4), colour).save(out, "PNG")
        route.fulfill(body=out.getvalue())

    page.route(FACE, answer)
    return asked


def colour_ahead(page):
    page.locator("#look-round[aria-busy=false]").wait_for()
    picture = np.asarray(Image.open(io.BytesIO(page.screenshot())))
    return picture[len(picture) // 2, picture.shape[1] // 2, :2].tolist()


def test_from_the_map_along_a_path_and_back_and_into_a_picture(quiet_page):
    page = quiet_page(viewport={"width": 840, "height": 600})
    asked, map = paint_faces(page), Map(page, LAND)
    map.choose("Look", "Look round")
    map.wait_until_drawn()
    map.drag([[6, 6.1], [6.5, 6.1], [7, 6.1]])
    onward = page.get_by_role("link", name="Follow the road east")
    expect(onward).to_be_visible()
    first = spot_of(page)
    assert (first.stand_south, first.direction, first.sun) == (6, 90, "true")
    assert colour_ahead(page) == [45, 60] and asked[0] == (0, 1) and faults_of(page) == []
    assert {number for level, number in asked if level == 0} == set(range(6))
    assert (1, 6) not in asked  # what lies behind is left rough

    page.mouse.move(800, 300)
    page.mouse.down()
    page.mouse.move(300, 300, steps=3)
    turned = spot_after(page, page.mouse.up)
    assert turned.direction == pytest.approx(137, abs=2) and colour_ahead(page) == [67, 60]
    zoomed = spot_after(page, page.keyboard.press, "+")
    assert zoomed.lens > turned.lens and colour_ahead(page) == [67, 120]

    second = spot_after(page, onward.click)
    assert second == zoomed.replace(stand_east=first.stand_east + 0.12)
    page.reload()
    expect(onward).to_be_visible()
    assert spot_of(page) == second
    assert spot_after(page, page.go_back) == zoomed
    expect(onward).to_be_visible()
    assert spot_after(page, page.keyboard.press, "Enter") == second

    follow(page, "Back to the map")
    expect(page.locator("#map .standpoint")).to_be_attached()
    assert map.recipe == LAND and map.view.startswith(f"{second.stand_east},6,")
    page.go_back()
    expect(onward).to_be_visible()
    press(page, "Render this view")
    page.wait_for_url("**/landscapes/**")
    assert Recipe.from_link(page.locator("[name=link]").first.input_value()) == second


@pytest.mark.parametrize("way_in", ["the button", "the map"])
def test_a_view_of_someone_elses_land_is_a_remix_of_it(way_in, quiet_page, server):
    page, author = quiet_page(viewport={"width": 840, "height": 600}), server.visitor()
    entry = author.submit(method=LAND.method, seed=LAND.seed, extent=12, size=129, width=200)
    author.picture_on(entry)
    author.send_form(f"{entry}publish/", title="Quill")
    paint_faces(page)
    page.goto(entry)
    if way_in == "the button":
        follow(page, "Look round")
    else:
        follow(page, "Open the map")
        Map(page).wait_until_drawn()
        page.get_by_role("radio", name="Look round").click()
        page.locator("#map [data-sheet]").click()
    page.locator("#look-round[aria-busy=false]").wait_for()
    assert entry.split("/")[-2] not in page.url
    page.reload()
    page.locator("#look-round[aria-busy=false]").wait_for()
    press(page, "Render this view")
    expect(page.locator(".lineage .card a").first).to_have_attribute("href", entry)


def test_a_finger_turns_and_a_pinch_zooms_and_a_busy_server_is_asked_again(new_page):
    page = new_page(**DEVICES["phone"])
    paint_faces(page)
    page.route(FACE, lambda route: route.fulfill(status=503), times=2)
    page.goto(SPOT.link_to("look-round/"))
    expect(page.get_by_role("link", name="Follow the road east")).to_be_visible()
    assert faults_of(page) == []
    fingers = Map(page)

    def gesture(first, last):
        fingers.touch("touchStart", *first)
        fingers.touch("touchMove", *last)
        fingers.touch("touchEnd")

    assert spot_after(page, gesture, [(100, 300)], [(300, 300)]).direction == pytest.approx(
        70, abs=2
    )
    assert spot_after(page, gesture, [(150, 300), (250, 300)], [(120, 300), (280, 300)]).lens > 35


def test_without_webgl_the_still_picture_and_its_links_stand_in(quiet_page):
    page = quiet_page()
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto(SPOT.link_to("look-round/"))
    expect(page.get_by_role("img", name="The view to the east")).to_be_visible()
    assert spot_after(page, follow, page, "Turn right").direction == 135
