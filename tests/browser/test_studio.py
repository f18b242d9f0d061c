import base64
import io
import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from gallery.services.addresses import studio_url
from generator import PRESETS, Recipe
from generator.explorer.outlook import outlook
from generator.preview import preview
from generator.recipe.draft import Draft
from tests.support.pages import SCREENS, faults_of, follow, press, refuse_previews
from tests.support.recipes import small

# In one step, since a sharper picture may replace this one at any moment.
SHOWN_PIXELS = """(image) => {
  if (!image.complete || !image.naturalWidth) return null;
  const canvas = Object.assign(document.createElement("canvas"), { width: image.naturalWidth, height: image.naturalHeight });
  canvas.getContext("2d").drawImage(image, 0, 0);
  return canvas.toDataURL().split(",")[1];
}"""  # noqa: E501
COUNT_BLANK_FRAMES = """(image) => {
  window.blankFrames = 0;
  const look = () => { blankFrames += !image.naturalWidth; requestAnimationFrame(look); };
  look();
}"""


@pytest.fixture
def studio(quiet_page):
    def open_studio(recipe=None, **options):
        page = quiet_page(**options)
        page.goto(studio_url(recipe or small()))
        return page

    return open_studio


def in_address(page):
    return Recipe(**dict(parse_qsl(urlsplit(page.url).query)))


def expect_recipe(page, recipe):
    expect(page).to_have_url(re.compile(re.escape(studio_url(recipe)) + "$"))
    expect(page.locator(".preview img")).to_have_attribute("data-shows", recipe.link)


def distance_from(page, recipe):
    """The mean difference between what the preview shows and the engine's picture of a recipe."""
    image = page.locator(".preview img").element_handle()
    shown = base64.b64decode(page.wait_for_function(SHOWN_PIXELS, arg=image).json_value())
    pixels = np.asarray(Image.open(io.BytesIO(shown)).convert("RGB"), float)
    return np.abs(pixels - preview(recipe)).mean()


def tab_to(page, target):
    element = target.element_handle()
    for _ in range(80):
        page.keyboard.press("Tab")
        if element.evaluate("target => target === document.activeElement"):
            return
    pytest.fail(f"The Tab key never reaches {target}")


def drag(page, across, down):
    """By shares of the preview's width."""
    box = page.locator(".preview").bounding_box()
    x, y = box["x"] + 0.3 * box["width"], box["y"] + 0.3 * box["height"]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + across * box["width"], y + down * box["width"], steps=4)
    page.mouse.up()


def test_moving_a_slider_changes_the_preview_and_the_address(studio):
    page, flooded = studio(), small(water=0.95)
    assert distance_from(page, small()) < 6 < distance_from(page, flooded) / 3
    page.get_by_label("Sea slider", exact=True).press("End")
    expect_recipe(page, flooded)
    assert distance_from(page, flooded) < 6 < distance_from(page, small()) / 3
    page.reload()
    expect(page.locator("#recipe").get_by_label("Sea", exact=True)).to_have_value("0.95")
    page.go_back()
    expect_recipe(page, small())
    expect(page.locator("#recipe").get_by_label("Sea", exact=True)).to_have_value("0.35")


def test_stale_previews_are_never_asked_for_and_the_picture_never_blanks(studio):
    page, held = studio(), []
    assert distance_from(page, small()) < 6
    page.locator(".preview img").evaluate(COUNT_BLANK_FRAMES)
    page.route(re.compile(r"/preview\.webp.*water="), lambda route: held.append(route))
    for water in 0.4, 0.5, 0.6, 0.7:
        page.get_by_label("Sea slider", exact=True).fill(str(water))
        page.wait_for_url(re.compile(f"water={water}"))
    with page.expect_request(re.compile(r"/preview\.webp")) as following:
        [first] = held
        first.continue_()
    assert "water=0.7" in following.value.url
    page.unroute(re.compile(r"/preview\.webp.*water="))
    expect_recipe(page, small(water=0.7))
    assert page.evaluate("blankFrames") == 0


def test_a_first_preview_that_a_busy_server_refused_is_asked_for_again(new_page):
    page = new_page()
    refuse_previews(page, small(), times=2)
    page.goto(studio_url(small()))
    assert distance_from(page, small()) < 6


def test_the_preview_sharpens_in_a_pause(studio):
    page = studio(small(width=1000), device_scale_factor=2)
    expect(page.locator(".preview img")).to_have_js_property("naturalWidth", 1000)


def test_the_first_preset_gets_its_thumbnail(quiet_page):
    page = quiet_page(blanked=None)
    page.goto(studio_url(small()))
    page.wait_for_function("() => [...document.images].some(i => i.naturalWidth === 280)")


def test_variations_can_be_picked_again_and_again(studio):
    page, picked = studio(), [small()]
    follow(page, "Variations")
    for link in "Nudge the land", "Show others":
        earlier = page.locator("#variations").element_handle()
        follow(page, link)
        earlier.wait_for_element_state("hidden")
    expect(page.locator("#variations img")).to_have_count(9)
    for _ in range(2):
        choice = page.locator("[data-pick]").first
        address = choice.get_attribute("href")
        choice.click()
        expect(page.locator("[data-keep]")).to_have_attribute("href", address)
        picked.append(in_address(page))
    follow(page, "Keep this one")
    expect_recipe(page, picked[2])
    assert picked[0] != picked[1] != picked[2]
    assert {recipe.seed for recipe in picked} == {small().seed}
    page.go_back()
    expect_recipe(page, picked[1])


def test_a_preset_and_a_surprise_replace_the_land_and_keep_the_width(studio):
    page = studio(small(steepness=2))
    follow(page, "Midpoint wireframe")
    expect_recipe(page, PRESETS["midpoint-wireframe"].replace(width=small().width))
    with page.expect_response(re.compile(r"/create/\?")) as surprise:
        follow(page, "Surprise me")
    page.wait_for_url(surprise.value.url)
    expect(page.get_by_label("Seed", exact=True)).to_have_value(in_address(page).seed)
    assert in_address(page).width == small().width


@pytest.mark.parametrize("name", ["picture.png", "picture.jpg"])
def test_a_downloaded_file_fills_in_the_form(studio, server, name):
    recipe = small(method="midpoint", seed="Île 7", hurst=0.55)
    content = server.visitor().download(recipe.link_to(name))
    page = studio()
    if name == "picture.png":
        script = """bytes => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([new Uint8Array(bytes)], "saved"));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }"""
        page.evaluate(script, list(content))
    else:
        page.get_by_role("link", name="Reopen", exact=True).click()
        page.locator("#open-file").set_input_files(
            {"name": name, "mimeType": "", "buffer": content}
        )
    expect_recipe(page, recipe)
    expect(page.get_by_label("Smoothness", exact=True)).to_have_value("0.55")


@pytest.mark.parametrize("look", [{}, {"framing": "block"}, {"view": "wireframe"}], ids=str)
def test_dragging_turns_the_camera_from_where_it_stood_in_one_step_of_history(studio, look):
    recipe = small(**{"view": "scene", **look})
    page, before = studio(recipe), outlook(Draft.of(recipe))["camera"]
    drag(page, 0.2, 0)
    turned = recipe.replace(direction=(before["direction"] + 30) % 360)
    expect_recipe(page, turned)
    drag(page, 0, 0.1)
    page.wait_for_url(re.compile("tilt="))
    level, climbed = (
        outlook(Draft.of(turned))["camera"],
        outlook(Draft.of(in_address(page)))["camera"],
    )
    assert climbed["tilt"] == pytest.approx(level["tilt"] + 10, abs=0.2)
    assert (climbed["altitude"] > level["altitude"]) == bool(look), "outdoors, it only tilts"
    page.go_back()
    page.go_back()
    expect_recipe(page, recipe)


def test_the_studio_can_be_worked_by_keyboard_alone(studio):
    page = studio()
    keys, named = page.keyboard, lambda label: page.get_by_label(label, exact=True)
    tab_to(page, page.get_by_role("link", name="Variations"))
    keys.press("Enter")
    expect(page.get_by_role("link", name="New seeds")).to_be_focused()
    tab_to(page, page.locator("[data-pick]").first)
    keys.press("Enter")
    expect(page.locator("[data-keep]")).to_be_focused()
    keys.press("Enter")
    tab_to(page, page.get_by_role("link", name="Reopen", exact=True))
    assert in_address(page).seed != small().seed
    keys.press("Enter")
    keys.insert_text(small(seed="by-keys", water=0.6).link)
    keys.press("Enter")
    expect_recipe(page, small(seed="by-keys", water=0.6))
    tab_to(page, named("Smoothness slider"))
    keys.press("ArrowLeft")
    tab_to(page, named("Reset sea"))
    keys.press("Enter")
    expect_recipe(page, small(seed="by-keys", hurst=0.79))
    tab_to(page, page.get_by_text("Sea and shaping"))
    keys.press("Enter")
    tab_to(page, named("Steepness"))
    keys.type("1,5\n")
    wanted = small(seed="by-keys", hurst=0.79, steepness=1.5)
    expect_recipe(page, wanted)
    tab_to(page, page.get_by_role("button", name="Grow this landscape"))
    keys.press("Enter")
    expect(named("Permalink")).to_have_value(re.compile(re.escape(wanted.link) + "$"))


def test_a_slider_over_many_scales_moves_by_ratios(studio):
    page = studio(small(view="scene", altitude=2000))
    page.locator("summary").get_by_text("Camera", exact=True).click()
    page.get_by_label("Height slider", exact=True).press("ArrowRight")
    page.wait_for_url(lambda address: "altitude=2000" not in address)
    assert 2030 < in_address(page).altitude < 2200


@pytest.mark.parametrize(("width", "scheme"), SCREENS)
def test_each_state_of_the_studio_fits_the_screen_and_passes_axe(studio, width, scheme):
    page = studio(viewport={"width": width, "height": 844}, color_scheme=scheme)
    page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    page.get_by_label("Smoothness", exact=True).fill("7")
    expect(page.locator("#hurst-error")).to_contain_text("from 0.01 to 0.99")
    faults = {"an error": faults_of(page)}
    follow(page, "Variations")
    expect(page.locator("[data-keep]")).to_be_visible()
    faults["variations"] = faults_of(page)
    page.get_by_role("link", name="Reopen", exact=True).click()
    press(page, "Fill in the form")
    expect(page.locator("#open-error")).to_have_text("Paste a link, or choose a file.")
    faults["open"] = faults_of(page)
    variations = studio_url(small()).replace("?", "variations/?")
    for path in variations, "/create/open/", "/how-it-works/", "/how-it-works/subdivision/":
        page.goto(path)
        faults[path] = faults_of(page)
    assert {state: found for state, found in faults.items() if found} == {}
