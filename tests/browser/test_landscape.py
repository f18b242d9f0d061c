import io
import math
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from generator import Recipe, generate
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.tripod import eye_of
from tests.support.pages import SCREENS, faults_of, follow, press, refuse_previews
from tests.support.recipes import small

# Red rock in a blue sea at noon, so that land can be told from water by its colour alone.
ISLAND = Recipe(
    "gradient-noise", "lopsided", outline="archipelago", water=0.7, climate="arid", shape="4x3",
    size=65, width=320, hour=12, haze=0, cloudiness=0, direction=40, tilt=35, altitude=9000,
    distance=12, aim_east=0.5, aim_south=0.5, lens=35,
)  # fmt: skip
SCREEN = {"width": 700, "height": 600}
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"


def land_in(content):
    picture = Image.open(io.BytesIO(content)).convert("RGB")
    red, _, blue = np.moveaxis(np.asarray(picture.resize((96, 96), Image.Resampling.BOX)), 2, 0)
    return red > blue


def overlap(one, other):
    return (one & other).sum() / (one | other).sum()


def land_on_canvas(page):
    page.evaluate("new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
    return land_in(page.locator("canvas").screenshot())


def explore(page, path=ISLAND.link):
    page.goto(path)
    press(page, "Explore in 3D")
    expect(page.locator("canvas")).to_be_visible()
    return page


def eye_at(link):
    """Where a link's camera is, and how it is turned."""
    terrain = generate(recipe := Recipe.from_link(link))
    camera = camera_for(terrain, recipe)
    return *eye_of(terrain, camera), camera.direction, camera.tilt, camera.lens


def camera_of(page):
    fields = page.evaluate("Object.fromEntries(new FormData(document.forms.reframe))")
    assert "aim_east" not in fields
    middle_km = ISLAND.extent / 2, ISLAND.extent * ISLAND.depth_share / 2
    away_km = math.dist(middle_km, [float(fields[name]) for name in ("stand_east", "stand_south")])
    return {"direction": float(fields["direction"]), "distance": round(away_km, 2)}


@pytest.mark.parametrize("aspect", ["16:9", "portrait"])
def test_the_viewer_draws_the_land_and_render_this_view_matches_it(quiet_page, server, aspect):
    page, visitor = explore(quiet_page(viewport=SCREEN)), server.visitor()
    page.mouse.click(350, 200)  # which puts the hint away
    first = land_on_canvas(page)
    assert 0.1 < first.mean() < 0.6
    assert overlap(first, land_in(visitor.picture_on(ISLAND.link))) > 0.85

    for button, end in ("left", (480, 230)), ("right", (390, 180)):
        page.mouse.move(350, 200)
        page.mouse.down(button=button)
        page.mouse.move(*end)
        page.mouse.up(button=button)
    page.mouse.wheel(0, -200)
    page.get_by_label("Lens").fill("28")
    page.get_by_label("Format").select_option(aspect)
    moved = land_on_canvas(page)
    press(page, "Render this view")
    page.wait_for_url(re.compile("/landscapes/"))
    link = page.locator("#permalink").input_value()
    rendered = land_in(visitor.picture_on(link))
    assert overlap(moved, rendered) > 0.85
    assert overlap(first, rendered) < 0.5
    assert (Recipe.from_link(link).aspect, Recipe.from_link(link).lens) == (aspect, 28)
    expect(page.locator("#picture")).to_be_visible()  # the page reloads to show it
    follow(page, "My landscapes")
    expect(page.locator(".card")).to_have_count(1)


def test_round_a_closeup_the_viewer_shows_the_land_that_the_picture_does(quiet_page, server):
    look = {name: ISLAND.settings[name] for name in ("climate", "hour", "haze", "cloudiness")}
    camera = {"direction": 40, "tilt": 50, "altitude": 12000, "distance": 10, "lens": 35}
    window = Recipe(
        "earthlike", "lopsided", extent=12, closeup=1, closeup_east=4, closeup_south=6, size=65,
        width=320, aim_east=0.5, aim_south=0.5, **camera, **look,
    )  # fmt: skip
    page = explore(quiet_page(viewport=SCREEN), window.link)
    page.mouse.click(350, 200)
    assert overlap(land_on_canvas(page), land_in(server.visitor().picture_on(window.link))) > 0.8


@pytest.mark.parametrize("opener", ["Explore in 3D", "Full size"])
def test_back_closes_what_covers_the_picture_and_then_leaves(quiet_page, opener):
    page = quiet_page(viewport=SCREEN)
    page.goto("/about/")
    page.goto(ISLAND.link)
    cover = page.locator("canvas:visible, #zoom[open]")
    for close in page.go_back, lambda: page.keyboard.press("Escape"):
        page.get_by_text(opener, exact=True).click()
        expect(cover).to_be_visible()
        close()
        expect(cover).to_have_count(0)
        page.wait_for_function("() => !history.state")
        assert page.url.endswith(ISLAND.link)
    page.go_back()
    assert page.url.endswith("/about/")


def test_on_a_phone_download_is_on_the_first_screen(quiet_page):
    page = quiet_page(viewport={"width": 390, "height": 844})
    page.goto(small().link)
    expect(page.locator("#picture")).to_be_visible()
    download = page.get_by_role("link", name="Download", exact=True)
    assert download.bounding_box()["y"] < 800
    download.click()
    expect(page.get_by_role("link", name="picture.png")).to_be_in_viewport()


def test_three_js_is_fetched_only_on_demand(quiet_page):
    page, asked = quiet_page(viewport=SCREEN), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(ISLAND.link)
    expect(page.locator("#picture")).to_be_visible()
    assert not any("three" in address or "explorer." in address for address in asked)
    explore(page)
    assert any("three.js" in address for address in asked)


def test_the_viewer_answers_to_fingers_and_keys(quiet_page):
    page = explore(quiet_page(viewport=SCREEN, has_touch=True))
    screen = page.context.new_cdp_session(page)

    def touch(start, end):
        for kind, places in ("touchStart", start), ("touchMove", end), ("touchEnd", []):
            points = [{"x": x, "y": 220, "id": finger} for finger, x in enumerate(places)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return camera_of(page)

    assert touch([300], [400])["direction"] > 60
    assert touch([300, 400], [250, 450])["distance"] == pytest.approx(6, abs=0.1)
    press(page, "Back to the first camera")
    for key in "ArrowLeft", "+":
        page.locator("canvas").press(key)
    assert camera_of(page) == {"direction": 45, "distance": 10.56}
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Explore in 3D")).to_be_focused()


def test_without_webgl_the_page_says_so_and_still_works(quiet_page):
    page = quiet_page()
    page.add_init_script(NO_WEBGL)
    page.goto(small().link)
    press(page, "Explore in 3D")
    expect(page.get_by_text("has no WebGL")).to_be_visible()
    follow(page, "Wireframe")
    expect(page.locator("#picture")).to_have_attribute("alt", re.compile("wireframe view"))


def test_zoom_shows_full_size_at_the_place_that_was_clicked(quiet_page):
    page = quiet_page(viewport=SCREEN)
    page.goto(small(width=2000).link)
    side = page.locator("#picture").bounding_box()["width"]
    page.locator("#picture").click(position={"x": 0.75 * side, "y": 0.25 * side})
    large = page.locator("#zoom img")
    expect(large).to_have_js_property("naturalWidth", 2000)
    box = large.bounding_box()
    assert box["width"] == 2000
    assert (box["x"] + 1500, box["y"] + 500) == pytest.approx((350, 300), abs=10)
    page.keyboard.press("Escape")
    expect(large).to_be_hidden()


@pytest.fixture
def other_site(server):
    """Someone's blog on another port, which frames whichever of our paths it is asked for."""

    class Blog(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            frame = f'<iframe src="{server.url}{self.path}" width="600" height="340"></iframe>'
            if self.path.startswith("/wordpress"):
                frame = frame.replace("/wordpress", "").replace('" w', '#?secret=s3cret" w')
                frame = frame.replace("<iframe", '<iframe sandbox="allow-scripts"')
                frame += "<script>onmessage = (event) => (window.asked = event.data)</script>"
            self.wfile.write(frame.encode())

    with HTTPServer(("127.0.0.1", 0), Blog) as blog:
        threading.Thread(target=blog.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{blog.server_port}"
        blog.shutdown()


def test_another_site_can_embed_the_viewer(quiet_page, other_site):
    page = quiet_page()
    page.goto(f"{other_site}/embed{ISLAND.link}")
    frame = page.frame_locator("iframe")
    press(frame, "Explore in 3D")
    with page.expect_popup() as opened:
        press(frame, "Render this view")
    assert eye_at(opened.value.url) == pytest.approx(eye_at(ISLAND.link), abs=1)


def test_an_embed_asks_again_for_a_preview_that_a_busy_server_refused(new_page, other_site):
    page, recipe = new_page(), small(seed="refused")
    refuse_previews(page, recipe, times=3)
    page.goto(f"{other_site}/wordpress/embed{recipe.link}")
    picture = page.frame_locator("iframe").get_by_role("img", name="A preview of")
    expect(picture).to_have_js_property("naturalWidth", recipe.width)


def test_the_embed_works_in_a_sandbox_and_asks_its_host_to_follow_links(new_page, other_site):
    page = new_page()
    page.goto(f"{other_site}/wordpress/embed{ISLAND.link}")
    frame = page.frame_locator("iframe")
    press(frame, "Explore in 3D")
    expect(frame.locator("canvas")).to_be_visible()
    press(frame, "Render this view")
    asked = page.wait_for_function("window.asked").json_value()
    assert (asked["message"], asked["secret"]) == ("link", "s3cret")
    expect(frame.get_by_label("Copy the address")).to_have_value(asked["value"])
    page.goto(asked["value"])
    assert eye_at(page.url) == pytest.approx(eye_at(ISLAND.link), abs=1)


@pytest.mark.parametrize(("width", "scheme"), SCREENS)
def test_each_state_of_the_page_fits_the_screen_and_passes_axe(quiet_page, width, scheme):
    page = explore(quiet_page(viewport={"width": width, "height": 600}, color_scheme=scheme))
    faults = {"exploring": faults_of(page)}
    press(page, "Close the 3D view")
    page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    faults["finished"] = faults_of(page)
    page.locator("#picture").click()
    faults["zoomed"] = faults_of(page)
    page.goto(f"/embed{ISLAND.link}")
    faults["embedded"] = faults_of(page)
    # Its polling is answered with "no news", so the page stays as it is while the job finishes.
    waiting = small(seed=f"waiting {width}").link
    page.route(
        re.compile(re.escape(waiting)),
        lambda route: (
            route.fulfill(status=204) if route.request.resource_type == "xhr" else route.continue_()
        ),
    )
    page.goto(waiting)
    expect(page.locator("#progress")).to_be_visible()
    faults["waiting"] = faults_of(page)
    assert {state: found for state, found in faults.items() if found} == {}
