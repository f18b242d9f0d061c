import html
import io
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.test import Client
from PIL import Image

from gallery.keywords import keywords_of
from gallery.models import Charge, Landscape, Render
from gallery.services import previews
from gallery.services.addresses import draft_at, studio_url
from generator import Recipe
from generator.pictures.scene.faces import LEVELS
from tests.support.programs import PATIENCE_SECONDS, wait_for
from tests.support.recipes import small

LAND = Recipe("earthlike", "quill", extent=12, size=129, towns=6)
SPOT = LAND.replace(stand_east=6, stand_south=6, direction=90, clearing="off")


def recipe_at(address):
    return Recipe.from_link(address.replace("/look-round/", "/"))


def test_a_figure_dropped_on_a_map_stands_there_under_a_true_sun_with_the_edits_and_the_hour(
    client,
):
    edited = LAND.replace(edits=[{"tool": "raise", "points": [[6, 6]]}])
    on_map = draft_at(studio_url(edited) + "&view=map&hour=9&altitude=900")
    page = client.get(on_map.link_to("look-round/6000,6500,45/"), follow=True)
    wanted = SPOT.replace(edits=edited.edits, stand_south=6.5, direction=45, hour=9, sun=True)
    assert page.status_code == 200 and recipe_at(page.redirect_chain[-1][0]) == wanted
    assert not Render.objects.exists() and not Charge.objects.exists()


def test_a_link_with_no_standpoint_is_given_one_and_a_direction(client):
    spot = recipe_at(client.get(LAND.link_to("look-round/")).url)
    assert {"stand_east", "stand_south", "direction"} <= set(spot.changed)


def test_without_scripts_there_is_a_picture_with_links_that_turn_and_step(client):
    page = html.unescape(client.get(SPOT.link_to("look-round/")).text)
    links = {words: at for at, words in re.findall(r'class="button" href="(.*?)">(.*?)<', page)}
    assert f'<img src="{SPOT.link_to("preview.webp")}"' in page
    assert recipe_at(links["Turn left"]) == SPOT.replace(direction=45)
    assert recipe_at(links["Step forward"]) == SPOT.replace(stand_east=6.12)
    client.post("/regenerate/", {"link": re.search('name="link" value="(.*?)"', page)[1]})
    assert Landscape.objects.get().recipe == SPOT


def test_a_face_is_kept_like_a_preview_and_is_the_same_for_every_gaze(client):
    face = client.get(SPOT.link_to("look-round/0-1.webp"))
    assert Image.open(io.BytesIO(face.content)).size == (LEVELS[0].side,) * 2
    assert face["Cache-Control"] == client.get(small().link_to("preview.webp"))["Cache-Control"]
    known = {"If-None-Match": face["ETag"]}
    for changes, status in ({"direction": 3, "lens": 50, "width": 900}, 304), ({"hour": 9}, 200):
        address = SPOT.replace(**changes).link_to("look-round/0-1.webp")
        assert client.get(address, headers=known).status_code == status


@pytest.mark.parametrize(
    ("recipe", "name", "status"),
    [
        *((SPOT, name, 404) for name in ("0-6.webp", "9-0.webp", "12001,5/")),
        *((LAND, name, 404) for name in ("0-0.webp", "spot.json")),
        (LAND, "5,5,360/", 400),
    ],
)
def test_what_is_not_there_is_refused(client, recipe, name, status):
    assert client.get(recipe.link_to(f"look-round/{name}")).status_code == status


@pytest.mark.parametrize("method", ["world", "diamond-square"])
def test_other_kinds_of_land_have_faces_steps_and_an_inset(client, method):
    spot = small(method=method, view="scene", stand_east=2, stand_south=2)
    found = client.get(spot.link_to("look-round/spot.json")).json()
    onward = Recipe.from_link(found["steps"][0]["spot"]["faces_link"])
    assert client.get(onward.link_to("look-round/0-0.webp")).status_code == 200
    assert {client.get(tile["address"]).status_code for tile in found["inset"]["tiles"]} == {200}


def test_sharpening_takes_one_place_at_most_and_never_waits_for_it(monkeypatch, client):
    begun, may_end = [], threading.Event()

    def slowly(*face):
        begun.append(face)
        may_end.wait(PATIENCE_SECONDS)
        return Image.new("RGB", (8, 8))

    monkeypatch.setattr(previews, "face_of", slowly)
    first, second = (SPOT.replace(seed="held").link_to(f"look-round/2-{n}.webp") for n in (0, 1))
    with ThreadPoolExecutor() as visitors:
        held = visitors.submit(Client().get, first)
        try:
            wait_for(lambda: begun, "a face")
            refused = client.get(second)
            preview = client.get(small(seed="beside-faces").link_to("preview.webp"))
        finally:
            may_end.set()
    assert (held.result().status_code, refused.status_code, preview.status_code) == (200, 503, 200)
    assert client.get(second).status_code == 200


def test_a_bookmark_of_the_studio_keeps_its_sun_and_a_new_address_spells_out_its_own(client):
    bookmark = "/create/?method=earthlike&seed=1&stand_east=5&stand_south=6"
    assert client.get(bookmark).context["recipe"].sun == "auto"
    page = client.get(studio_url(SPOT))
    assert page.context["recipe"].sun == "true" and "the sun rises at 4:07" in page.text


def test_a_search_finds_a_true_sun_by_its_light_and_not_by_its_hour():
    assert "sunset" not in keywords_of(SPOT.replace(hour=18))
    assert "sunset" in keywords_of(SPOT.replace(hour=19.8))
    assert "night" not in keywords_of(SPOT.replace(hour=0, climate="arctic"))
