"""Moving about the map, and editing land on it."""

import re
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

from generator import Recipe
from tests.support.edits import crowded
from tests.support.map import DEVICES, Map, ring
from tests.support.pages import faults_of, follow, press

LAND = Recipe("earthlike", "quill", extent=12, size=129, width=200, towns=6)
PAD = {"tool": "flatten", "points": [[6, 6], [6.2, 6], [6.2, 6.2], [6, 6.2]], "height": 85}
TILE = re.compile(r"/tiles/(\d+/\d+/\d+)\.webp")
PICTURES = (
    "() => [...document.querySelectorAll('canvas.leaflet-tile')].map((each) => each.toDataURL())"
)


def view_of(map):
    return np.array(map.view.split(","), float)


def view_after(map, act, *arguments):
    before = map.view
    act(*arguments)
    map.page.wait_for_url(lambda _: map.view != before)
    return view_of(map) - np.array(before.split(","), float)


def test_the_view_moves_by_mouse_and_keys_and_makes_no_step_of_back(quiet_page):
    map = Map(page := quiet_page(**DEVICES["desktop"]), LAND)
    steps = page.evaluate("history.length")
    assert view_after(map, map.drag, [[6, 6], [5, 6], [4, 6]])[0] == pytest.approx(2, abs=0.05)
    assert view_after(map, page.mouse.wheel, 0, -200)[2] > 0
    assert view_after(map, page.keyboard.press, "+")[2] == pytest.approx(1, abs=0.011)
    assert view_after(map, page.keyboard.press, "ArrowDown")[1] > 0
    assert page.evaluate("history.length") == steps

    map.choose("Edit", "Raise")
    [hill] = map.after(page.locator("[data-sheet]").press, "Enter").edits
    assert hill["points"][0] == pytest.approx(view_of(map)[:2], abs=0.002)
    map.look_at(6, 6, 0.03)
    expect(page.locator("[data-scale]")).to_have_text(re.compile(r"^[1-9]0? m$"))
    view = view_of(map)
    assert map.after(page.keyboard.press, "Control+z") == LAND
    assert view_of(map) == pytest.approx(view, abs=0.001)
    map.reload()
    assert view_of(map) == pytest.approx(view, abs=0.001)
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    assert map.after(map.press, "Redo").edits == [hill]
    expect(page.get_by_role("button", name="Redo")).to_be_disabled()


def test_two_fingers_zoom_and_draw_nothing(quiet_page):
    map = Map(quiet_page(**DEVICES["phone"]), LAND, "#map=edit/raise")

    def pinch():
        map.touch("touchStart", (170, 300))
        map.touch("touchStart", (170, 300), (220, 300))
        for spread in range(10, 80, 10):
            map.touch("touchMove", (170 - spread, 300), (220 + spread, 300))
        map.touch("touchEnd")

    assert view_after(map, pinch)[2] > 1.5
    map.wait_until_drawn()
    assert map.recipe == LAND


def test_an_edit_fetches_only_its_own_tiles_and_the_old_ones_stay_till_then(quiet_page):
    map, held = Map(page := quiet_page(**DEVICES["desktop"]), LAND, "#map=edit/raise"), []
    map.look_at(6, 6, 4)
    map.wait_until_drawn()
    before, fetched = page.evaluate(PICTURES), []
    page.on("request", lambda request: fetched.extend(TILE.findall(request.url)))
    page.route(TILE, lambda route: held.append(route), times=1)
    with page.expect_request(TILE):
        map.tap([6.75, 6.75])
    assert page.evaluate(PICTURES) == before
    held[0].continue_()
    map.wait_until_drawn()
    assert fetched == ["3/4/4"] and len(before) > 9
    assert sum(a != b for a, b in zip(before, page.evaluate(PICTURES), strict=True)) == 1


def test_tiles_that_scroll_away_are_never_asked_for(quiet_page):
    map, held, fetched = Map(page := quiet_page(**DEVICES["desktop"]), LAND), [], []
    map.wait_until_drawn()
    page.on("request", lambda request: fetched.extend(TILE.findall(request.url)))
    page.route(TILE, lambda route: held.append(route), times=1)
    with page.expect_request(TILE):
        map.look_at(3, 3, 1)
    map.look_at(5, 5, 1)
    map.look_at(9, 9, 1)
    held[0].continue_()
    map.wait_until_drawn()
    easts_km = [12 * int(x) / 2 ** int(z) for z, x, _ in (name.split("/") for name in fetched)]
    assert sum(km < 7 for km in easts_km) <= 2 < len(easts_km)


def test_an_edit_shows_its_sizes_and_is_then_changed_moved_and_deleted(quiet_page):
    map = Map(
        page := quiet_page(**DEVICES["desktop"]), LAND.replace(edits=[PAD]), "#map=edit/raise"
    )
    map.look_at(6, 6, 1)
    map.set("Width", 200)
    map.set("Blend", 50)
    (west, _), (east, _) = map.pixels([[5.85, 6], [6.15, 6]])
    assert page.locator(".figure.blend").bounding_box()["width"] == pytest.approx(
        east - west, abs=8
    )
    map.choose("Edit", "Select")
    view_after(map, map.drag, [[6.1, 6.1], [6.08, 6.1], [6.05, 6.1]])  # it is not chosen yet
    map.tap([6.1, 6.1])
    assert map.after(map.set, "Height", 92.5).edits[0]["height"] == 92.5
    [moved] = map.after(map.drag, [[6.1, 6.1], [6, 6.1], [5.9, 6.1]]).edits
    assert np.subtract(moved["points"], PAD["points"]) == pytest.approx(
        np.tile([-0.2, 0], (4, 1)), abs=0.003
    )
    [pulled] = map.after(map.drag, [moved["points"][0], [5.75, 5.95], [5.7, 5.9]]).edits
    assert pulled["points"][0] == pytest.approx([5.7, 5.9], abs=0.003)
    assert pulled["points"][1:] == moved["points"][1:] and faults_of(page) == []
    assert map.after(map.press, "Delete it") == LAND


def test_past_a_links_limit_the_newest_edit_is_refused_with_the_reason(quiet_page):
    full = crowded(LAND)
    map = Map(page := quiet_page(**DEVICES["desktop"]), full, "#map=edit/forest")
    map.drag(ring(6, 6, 4, 60))
    expect(page.locator("[data-news=refused]")).to_contain_text("do not fit in a link")
    assert map.recipe == full
    expect(page.locator(".figure.line.active")).to_have_count(1)  # the tool's own, at the pointer


@pytest.mark.parametrize("device", DEVICES)
def test_no_name_touches_another_at_any_zoom(device, quiet_page):
    map = Map(page := quiet_page(**DEVICES[device]), LAND.replace(towns=30))
    for across in 30, 12, 5:
        map.look_at(6, 6, across)
        map.wait_until_drawn()
        names = page.locator(".place:is(.city, .town, .village, .hamlet, .peak) span:visible").all()
        boxes = [name.bounding_box() for name in names]
        assert boxes and min(box["height"] for box in boxes) >= 13
        for a, b in combinations(boxes, 2):
            assert any(
                a[at] + a[side] <= b[at] or b[at] + b[side] <= a[at]
                for at, side in (("x", "width"), ("y", "height"))
            )


def test_a_landscapes_page_opens_the_map_to_look_at_and_measure(quiet_page):
    page, padded = quiet_page(**DEVICES["desktop"]), LAND.replace(edits=[PAD])
    page.goto(padded.link)
    follow(page, "Open the map")
    expect(page.locator("[data-place=town-1]")).to_be_attached()
    expect(page.get_by_role("radio")).to_have_count(3)
    page.get_by_role("radio", name="Measure").click()
    box = page.locator("[data-sheet]").bounding_box()
    km = (box["height"] - 28) / 12
    for east, south in (6.1, 6.1), (9.1, 10.1):
        page.mouse.click(box["width"] / 2 + (east - 6) * km, box["height"] / 2 + (south - 6) * km)
    expect(page.locator("[data-length]")).to_have_text(re.compile(r"is (5|5\.0\d|4\.9\d) km long"))
    expect(page.locator(".tag-on-map").first).to_have_text("85 m high")
    expect(page.locator("[data-position]")).to_contain_text(re.compile(r"10\.1 km south · .* m"))
    assert faults_of(page) == []
    page.go_back()
    expect(page.locator("#picture")).to_be_visible()


def test_copy_link_gives_a_short_address_for_a_long_permalink(quiet_page):
    page, full = quiet_page(permissions=["clipboard-read", "clipboard-write"]), crowded(LAND)
    page.goto(full.link)
    expect(page.locator("#picture")).to_be_visible()
    page.wait_for_load_state()
    press(page, "Copy link")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    short = page.evaluate("navigator.clipboard.readText()")
    assert len(short) < 50
    (stranger := quiet_page()).goto(short)
    assert Recipe.from_link(stranger.url) == full
