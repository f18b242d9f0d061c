"""Tracing, on a page that holds nothing but its dialog."""

import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from django.template.loader import render_to_string
from PIL import Image, ImageDraw, ImageOps
from playwright.sync_api import expect

from generator import Recipe
from tests.support.drawings import ring, stroke
from tests.support.pages import faults_of, press
from tests.support.paper_maps import PHOTO, PaperMap

ROOT = Path(__file__).parents[2]
PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Tracing</title>
<meta name="viewport" content="width=device-width">
<link rel="stylesheet" href="/static/css/base.css">"""
START = """async ([options]) => {
    const { trace } = await import("/static/js/tracing/main.js");
    window.traced = trace(await (await fetch("/picture")).blob(), options);
}"""
DEVICES = {
    "desktop": {"viewport": {"width": 1440, "height": 900}},
    "phone": {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True},
}
RANGE = stroke("range", 40, 40, 60, 40, height=2000, width=0.12)
IN_PLACE = {"aspect": PHOTO[0] / PHOTO[1], "strokes": [RANGE]}  # so the picture covers the land
WOOD = {"table": "#7a5230", "grain": 0.12}
COLOURED = {"land": "#b8c888", "sea": "#6f9fd0"}
TOOLS = {
    "island": ["land"],
    "mainland": ["land"],
    "islands": ["land"] * 4,
    "lake": ["land", "lake"],
    "island in a lake": ["land", "lake", "land"],
}
MAPS = {
    "pencil": PaperMap(),
    "faint pencil": PaperMap(pencil="#b4b4b4"),
    "a gap in the coast": PaperMap(gap=50),
    "a frame": PaperMap(is_framed=True, **WOOD),
    "islands": PaperMap("islands"),
    "an island in a lake": PaperMap("island in a lake"),
    "lined paper": PaperMap("lake", ruling="lined"),
    "lined paper and a blue pen": PaperMap(ruling="lined", pencil="#3048a8", **WOOD),
    "squared paper": PaperMap("island in a lake", ruling="squared"),
    "grey squares as dark as the pencil": PaperMap(
        ruling="squared", ruled_in="#999", pencil="#999"
    ),
    "graph paper, askew": PaperMap(ruling="graph", ruled_in="#70b090", turned_deg=14, **WOOD),
    "dotted paper": PaperMap(ruling="dotted", ruled_in="#888"),
    "hexagons": PaperMap(ruling="hexagons", ruled_in="#bbb", pencil="#444"),
    "a wooden table": PaperMap("lake", **WOOD),
    "a white table": PaperMap(table="#fbfbfb"),
    "a pine table": PaperMap(table="#e4d4b0", grain=0.04),
    "a grey table": PaperMap("islands", table="#c8c8c4"),
    "a blue table": PaperMap("lake", table="#4878b8"),
    "a pale blue table": PaperMap(table="#bcd4ec"),
    "a black table": PaperMap(table="#181818", grain=0.2),
    "a mainland on a blue table": PaperMap("mainland", table="#4878b8"),
    "a mainland on squares": PaperMap("mainland", ruling="squared", **WOOD),
    "deepening shade": PaperMap("lake", shade="gradient"),
    "dark corners": PaperMap(shade="corners"),
    "a straight shadow": PaperMap("islands", shade="edge", **WOOD),
    "a hand's shadow": PaperMap(shade="hand"),
    "all in shade": PaperMap(shade="all", **WOOD),
    "squares, shade and a blue table": PaperMap(
        "island in a lake", ruling="squared", shade="hand", table="#5080c0"
    ),
    "colours": PaperMap("island in a lake", pencil="", **COLOURED),
    "colours on a blue table": PaperMap("lake", table="#305090", **COLOURED),
    "colours in shade": PaperMap("islands", shade="edge", **COLOURED),
    "a pale sea on squares": PaperMap("mainland", sea="#cfe2f3", ruling="squared"),
    "only the lake is blue": PaperMap("island in a lake", lake="#80b0e0"),
    "only the land is green": PaperMap("lake", land="#90b870", pencil=""),
    "crayon": PaperMap(is_hatched=True),
    "a black shape": PaperMap("lake", land="#222", pencil=""),
}


@pytest.fixture
def tracing(chromium):
    """Opens the dialog on a file. Nothing answers but the page, its static files and that file."""
    contexts, faults = [], []

    def open_dialog(file, options=IN_PLACE, device="desktop"):
        def answer(route):
            path = route.request.url.removeprefix("http://localhost/")
            if route.request.method != "GET":
                faults.append(route.request)
            if path.startswith("static/"):
                route.fulfill(path=ROOT / path)
            elif path == "picture":
                route.fulfill(body=file)
            else:
                html = PAGE + render_to_string("studio/tracing.html")
                route.fulfill(body=html, content_type="text/html")

        contexts.append(chromium.new_context(**DEVICES[device]))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.route("http://localhost/**", answer)
        page.goto("http://localhost/")
        page.evaluate(START, [options])
        expect(page.get_by_role("status")).not_to_contain_text("Looking")
        return page

    yield open_dialog
    for context in contexts:
        context.close()
    assert not faults


def applied(page):
    assert page.get_by_role("button", name="Use this coast").is_enabled()
    press(page, "Use this coast")
    return page.evaluate("traced")


def tools_of(strokes):
    return [each["tool"] for each in strokes]


def land_of(strokes):
    land = Image.new("1", PHOTO)
    for each in strokes:
        if each["tool"] in ("land", "lake", "sea"):
            points = np.multiply(each["points"], PHOTO).ravel().tolist()
            ImageDraw.Draw(land).polygon(points, each["tool"] == "land")
    return np.array(land)


def overlap(one, other):
    return (one & other).sum() / (one | other).sum()


def tap(page, east, south):
    found = page.get_by_role("img", name="The land and water that were found")
    box = found.bounding_box()
    act = found.tap if page.evaluate("navigator.maxTouchPoints") else found.click
    act(position={"x": east * box["width"], "y": south * box["height"]})


@pytest.mark.parametrize("name", MAPS)
def test_the_coast_is_found_with_no_help(name, tracing):
    paper = replace(MAPS[name], seed=list(MAPS).index(name))
    file, is_land, is_sheet = paper.photograph()
    *shores, _ = applied(tracing(file))
    assert tools_of(shores) == TOOLS[paper.shores]
    assert overlap(land_of(shores) & is_sheet, is_land) > 0.95


@pytest.mark.parametrize("device", DEVICES)
def test_one_tap_says_which_side_of_a_coast_is_land(device, tracing):
    file, is_land, is_sheet = PaperMap("mainland", **WOOD).photograph()
    page = tracing(file, device=device)
    assert faults_of(page) == []
    tap(page, 0.8, 0.5)
    assert overlap(land_of(applied(page)) & is_sheet, is_sheet & ~is_land) > 0.95


def test_a_ring_that_is_no_lake_is_made_land_by_a_tap_or_by_keys(tracing):
    file, _, _ = PaperMap("lake").photograph()
    page = tracing(file)
    lake = page.get_by_role("button", name="Region", pressed=False).last.get_attribute("aria-label")
    tap(page, 0.53, 0.52)
    expect(page.get_by_role("status")).to_have_text("Found 1 piece of land and 0 lakes.")
    for words in "1 lake", "0 lakes":
        page.get_by_role("button", name=lake).press("Enter")
        expect(page.get_by_role("status")).to_contain_text(words)
    assert tools_of(applied(page)) == ["land", "range"]


def test_only_the_old_coast_is_replaced(tracing):
    coast = [ring("land", 50, 50, 45), ring("sea", 90, 50, 10)]
    kept = [
        ring("lake", 35, 50, 6),
        ring("land", 35, 50, 2),
        RANGE,
        stroke("river", 40, 40, 50, 80),
    ]
    file, _, _ = PaperMap("island in a lake").photograph()
    once = applied(tracing(file, IN_PLACE | {"strokes": coast + kept}))
    assert tools_of(once[:3]) == ["land", "lake", "land"] and once[3:] == kept
    assert applied(tracing(file, IN_PLACE | {"strokes": once})) == once


@pytest.mark.parametrize("aspect", [0.75, 1, 2])
def test_on_a_blank_land_an_island_fills_the_map_and_keeps_its_shape(aspect, tracing):
    file, is_land, _ = PaperMap(**WOOD).photograph()
    strokes = applied(tracing(file, {"aspect": aspect, "strokes": []}))
    [coast] = Recipe("earthlike", sketch=strokes).sketch
    width, depth = np.ptp(coast["points"], axis=0)
    rows, columns = np.ptp(np.argwhere(is_land), axis=0)
    assert max(width, depth) == pytest.approx(0.8, abs=0.02)
    assert aspect * width / depth == pytest.approx(columns / rows, rel=0.03)


def test_a_coast_that_leaves_the_sheet_runs_on_to_the_border(tracing):
    file, _, _ = PaperMap("mainland", **WOOD).photograph()
    land = land_of(applied(tracing(file, {"aspect": 1, "strokes": []})))
    assert land[:, 0].all() and not land[:, -1].any()


@pytest.mark.parametrize("form", ["turned by its EXIF", "transparent", "grey", "CMYK", "small"])
def test_a_picture_is_traced_alike_however_it_was_saved(form, tracing):
    file, is_land, _ = PaperMap().photograph()
    photo, saved, exif = Image.open(io.BytesIO(file)), io.BytesIO(), Image.Exif()
    if form == "turned by its EXIF":
        exif[0x0112] = 6
        photo.rotate(90, expand=True).save(saved, "JPEG", exif=exif)
    elif form == "transparent":
        lines = Image.new("RGBA", PHOTO)
        lines.putalpha(ImageOps.invert(photo.convert("L")))
        lines.save(saved, "PNG")
    elif form == "small":
        photo.resize((320, 240)).save(saved, "WEBP", quality=90)
    else:
        photo.convert("L" if form == "grey" else form).save(saved, "JPEG")
    assert overlap(land_of(applied(tracing(saved.getvalue()))), is_land) > 0.95


def test_cancel_and_escape_give_nothing_even_after_a_tracing_was_used(tracing):
    page = tracing(PaperMap().photograph()[0])
    assert applied(page)
    for leave in (lambda: page.keyboard.press("Escape"), lambda: press(page, "Cancel")):
        page.evaluate(START, [IN_PLACE])
        expect(page.get_by_role("status")).to_contain_text("Found")
        leave()
        assert page.evaluate("traced") is None


@pytest.mark.parametrize(
    ("size", "words"),
    [(None, "cannot show that file"), ((800, 600), "No coast"), ((1, 900), "No coast")],
)
def test_a_file_with_no_coast_is_explained_and_cannot_be_applied(size, words, tracing):
    file = io.BytesIO(b"no picture")
    if size:
        Image.new("RGB", size, "white").save(file, "PNG")
    page = tracing(file.getvalue())
    expect(page.get_by_role("status")).to_contain_text(words)
    expect(page.get_by_role("button", name="Use this coast")).to_be_disabled()
    press(page, "Cancel")
    assert page.evaluate("traced") is None
