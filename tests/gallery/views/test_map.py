import io
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from django.test import Client
from PIL import Image

from gallery.models import Charge, Render
from gallery.services import previews
from gallery.services.addresses import draft_at, studio_url
from generator import Recipe, generate
from generator.places.gazetteer import gazetteer_of
from tests.support.edits import crowded
from tests.support.programs import PATIENCE_SECONDS, wait_for
from tests.support.recipes import small

LAND = Recipe("earthlike", "tiles", landform="highlands", extent=16, size=129, towns=4)
PAD = {"tool": "flatten", "points": [[1, 1], [1.3, 1], [1.3, 1.3]], "height": 85}
EDITED = LAND.replace(edits=[PAD])


def changed(client, recipe, **change):
    fields = {"basis": studio_url(recipe), "change": json.dumps(change)}
    state = client.get("/create/state/", fields).json()
    return draft_at(state["address"]).recipe, state["errors"]


def test_a_tile_answers_at_once_is_kept_like_a_preview_and_costs_no_allowance(client):
    tile = client.get(LAND.link_to("tiles/1/1/0.webp"))
    picture = Image.open(io.BytesIO(tile.content))
    assert (picture.format, picture.size) == ("WEBP", (512, 512))
    assert tile["Cache-Control"] == client.get(small().link_to("preview.webp"))["Cache-Control"]
    assert not Charge.objects.exists() and not Render.objects.exists()


@pytest.mark.parametrize("name", ["0/1/0", "1/0/2", "1/-1/0", "40/0/0", "999999999/0/0", "٣/0/0"])
def test_there_is_no_tile_outside_the_land(client, name):
    assert client.get(LAND.link_to(f"tiles/{name}.webp")).status_code == 404


def test_a_tile_that_an_edit_does_not_touch_keeps_its_tag_and_its_address(client):
    def tag(recipe, name):
        return client.get(recipe.link_to(f"tiles/{name}.webp"))["ETag"]

    other = EDITED.replace(towns=9, hour=7, closeup=2, size=65)
    assert tag(other, "3/7/7") == tag(LAND, "3/7/7") != tag(LAND, "3/7/6")
    assert tag(other, "3/0/0") != tag(LAND, "3/0/0")
    before, after = (client.get(r.link_to("tiles/3-7-7,3-0-0.json")).json() for r in (LAND, other))
    assert before["3-7-7"] == after["3-7-7"] and before["3-0-0"] != after["3-0-0"]
    again = client.get(after["3-0-0"], headers={"If-None-Match": tag(other, "3/0/0")})
    assert again.status_code == 304


def test_a_flood_of_tiles_delays_a_preview_by_one_turn_and_leaves_threads_for_pages(monkeypatch):
    drawn, may_end = [], threading.Event()

    def slowly(recipe, tile=None):
        drawn.append(tile)
        may_end.wait(PATIENCE_SECONDS)
        return Image.new("RGB", (8, 8))

    def status(link):
        return Client().get(link).status_code

    for name in "map_tile", "preview":
        monkeypatch.setattr(previews, name, slowly)
    monkeypatch.setattr(previews, "_turns", previews.Turns(1, previews.MOST_WAITING))
    monkeypatch.setattr(previews, "WAIT_SECONDS", PATIENCE_SECONDS)
    flooded = LAND.replace(seed="flood")
    with ThreadPoolExecutor(16) as browser:
        tiles = [browser.submit(status, flooded.link_to(f"tiles/4/{x}/0.webp")) for x in range(15)]
        try:
            wait_for(lambda: sum(tile.done() for tile in tiles) == 6, "some to be turned away")
            own = browser.submit(status, small(seed="flood").link_to("preview.webp"))
            wait_for(lambda: sum(tile.done() for tile in tiles) == 7, "one more to make room")
        finally:
            may_end.set()
    assert own.result() == 200 and drawn.index(None) <= 2
    assert sorted(tile.result() for tile in tiles) == [200] * 8 + [503] * 7


def test_a_closer_box_has_the_same_towns_and_what_was_built(client):
    whole = client.get(EDITED.link_to("marks/all.json")).json()
    town = next(place for place in whole["places"] if place["id"] == "town-1")
    corner_m = np.clip(1000 * np.array(town["line"][0]) - 2000, 0, 12_000).astype(int)
    box = ",".join(map(str, [*corner_m, *corner_m + 4000]))
    assert town in client.get(EDITED.link_to(f"marks/{box}.json")).json()["places"]
    assert {"road", "pad"} <= {way["kind"] for way in whole["ways"]}
    assert client.get(EDITED.link_to("marks/0,0,17000,100.json")).status_code == 404
    assert client.get(EDITED.link_to("marks/900,900,100,100.json")).status_code == 400


def test_a_released_close_up_shows_and_changes_its_own_places(client):
    released = Recipe.from_link(
        "/l/1/earthlike/tiles/?closeup=8&closeup_east=6&closeup_south=6&towns=3"
    )
    town = next(place for place in gazetteer_of(released).places if place.id == "town-1")
    marks = client.get(released.link_to("marks/all.json")).json()["places"]
    shown = next(place for place in marks if place["id"] == "town-1")
    assert shown["name"] == town.name and shown["line"] == pytest.approx(
        6 + 8 * town.line, abs=1e-3
    )
    renamed, _ = changed(client, released, of="places", id="town-1", to={"name": "Ash"})
    after = next(place for place in gazetteer_of(renamed).places if place.id == "town-1")
    assert after.name == "Ash" and (after.line == town.line).all()


def test_the_height_under_the_pointer_is_the_grounds(client):
    near = generate(EDITED.replace(closeup=0.128, closeup_east=9, closeup_south=5))
    assert client.get(EDITED.link_to("heights/1250,1100.json")).json()["height_m"] == 85
    found = client.get(EDITED.link_to("heights/9064,5032.json")).json()
    assert found["height_m"] == pytest.approx(near.heights_m[32, 64], abs=0.01)


def test_an_edit_leaves_the_camera_automatic_and_the_rest_as_it_was(client):
    assert changed(client, LAND, of="edits", to=PAD) == (EDITED, [])
    assert changed(client, EDITED, of="edits", number=0, to=None) == (LAND, [])


def test_a_change_past_the_limit_is_refused_and_nothing_else_is_lost(client):
    full = crowded(LAND)
    recipe, [error] = changed(client, full, of="edits", to=full.edits[0])
    assert recipe == full and "do not fit in a link" in error


@pytest.mark.parametrize(
    "text",
    [
        *("{", "[]", "7", '{"of": "nothing"}', '{"of": "edits"}', '{"of": "edits", "to": 3}'),
        *('{"of": "edits", "to": null, "number": -1}', '{"of": "edits", "to": null, "number": 1}'),
        *('{"of": "places", "id": "added-0", "to": {}}', '{"of": "places", "id": 4, "to": {}}'),
        *('{"of": "window", "corner": [1, 1], "width": NaN}', '{"of": "camera", "at": [1e99, 0]}'),
        '{"of": "level", "engine": "unity", "width": "3", "at": [1, 1]}',
    ],
)
def test_a_change_that_makes_no_sense_is_refused(client, text):
    state = client.get("/create/state/", {"basis": studio_url(EDITED), "change": text}).json()
    assert state["link"] == EDITED.link and state["errors"]


def test_without_scripts_edits_and_places_are_typed_and_what_is_kept_up_stays(client):
    settled = LAND.replace(sketch=[{"tool": "volcano", "points": [[0.5, 0.5]]}], settled_on=[])
    page = client.get(studio_url(settled)).text
    assert 'name="edits"' in page and 'name="places"' in page
    assert 'name="settled_on"' not in page and 'name="place_rules"' not in page
    places = [{"id": "town-1", "name": "Ash"}]
    typed = {"edits": json.dumps([PAD]), "places": json.dumps(places), "refresh": ""}
    address = client.post("/create/", {"basis": studio_url(settled), **typed}).url
    assert draft_at(address).recipe == settled.replace(edits=[PAD], places=places)


SETTLED = Recipe("world", "31", size=129, towns=3, view="map")


def test_see_it_leads_to_a_scene_that_stands_near_the_place(client):
    town = client.get(SETTLED.link_to("marks/all.json")).json()["places"][-1]
    scene = Recipe.from_link(client.get(SETTLED.link_to(f"sights/{town['id']}/")).url)
    away_km = np.hypot(*np.subtract(town["line"][0], (scene.stand_east, scene.stand_south)))
    assert scene.view == "scene" and scene.towns == 3 and away_km < 2
    for name in "sights/town-9/", "sights/town-1/999999,5/":
        assert client.get(SETTLED.link_to(name)).status_code == 404


def test_a_plan_has_a_towns_houses_and_is_refused_for_a_wide_box(client):
    places = client.get(SETTLED.link_to("marks/all.json")).json()["places"]
    east_m, south_m = (
        round(1000 * km) for p in places if p["id"] == "town-2" for km in p["line"][0]
    )
    box = f"{east_m - 300},{south_m - 300},{east_m + 300},{south_m + 300}"
    plan = client.get(SETTLED.link_to(f"plans/{box}.json")).json()
    (houses,) = (each["rings"] for each in plan["buildings"] if each["kind"] == "house")
    assert len(houses) > 50 and np.abs(1000 * np.array(houses) - (east_m, south_m)).max() < 320
    for box in "0,0,4000,500", "500,500,0,0":
        assert client.get(SETTLED.link_to(f"plans/{box}.json")).status_code == 400
