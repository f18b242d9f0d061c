import io
from urllib.parse import urlsplit

import numpy as np
import pytest
from django.utils.html import escape
from PIL import Image

from gallery.jobs.products import Order
from gallery.models import Landscape
from gallery.services.addresses import studio_url
from generator import Recipe
from tests.support.jobs import act, work
from tests.support.words import HOSTILE

PLAIN = Recipe("world", "words", size=65, width=240, view="map", towns=3)
WORDY = PLAIN.replace(title="Unmoderated", places=[{"id": "town-1", "name": "Unmoderated"}])


def card(client, recipe):
    return np.asarray(Image.open(io.BytesIO(client.get(recipe.link_to("card.jpg")).content)))


def test_words_from_a_link_reach_no_card_title_or_embed_until_it_is_published(owner, stranger):
    head = stranger.get(WORDY.link).text.partition("</head>")[0]
    assert escape(PLAIN.link_to("card.jpg")) in head
    assert "Unmoderated" not in head.replace("title=Unmoderated", "").replace("%3DUnmoderated", "")
    assert (card(stranger, WORDY) == card(stranger, PLAIN)).all()
    assert stranger.get(f"/embed{WORDY.link}").context["recipe"] == PLAIN

    owner.post("/create/", {"method": "world", "seed": "words", **WORDY.changed})
    work()
    entry = Landscape.objects.get(link=WORDY.link)
    assert "Unmoderated" not in stranger.get("/feed.atom").text
    act(owner, entry, "publish", title="Checked")
    assert (card(stranger, WORDY) != card(stranger, PLAIN)).any()
    Landscape.objects.update(is_hidden=True)
    assert (card(stranger, WORDY) == card(stranger, PLAIN)).all()


@pytest.mark.parametrize("words", HOSTILE)
def test_a_title_survives_the_studios_address_and_stays_text_on_the_page(client, words):
    recipe = PLAIN.replace(title=words)
    page = client.get(studio_url(recipe))
    assert page.context["recipe"] == recipe and f'value="{escape(words)}"' in page.text
    assert (
        client.get(f"/create/state/?{urlsplit(studio_url(recipe)).query}").json()["link"]
        == recipe.link
    )
    assert escape(words) in client.get(recipe.link).text


def test_missing_letters_are_noticed_in_the_studio_and_on_the_page(client):
    recipe = PLAIN.replace(title="雲")
    assert "fonts lack 雲" in client.get(recipe.link_to("places.json")).json()["notes"][0]
    client.get(recipe.link)
    work()
    assert "fonts lack 雲" in client.get(recipe.link).text


def test_a_scene_is_drawn_again_for_its_towns_but_not_for_its_title():
    scene = WORDY.replace(view="scene")
    assert Order.of(scene).recipe == scene.replace(title=None) != scene.replace(title=None, towns=0)
    assert Order.of(scene, "map.pdf").recipe.title == Order.of(WORDY).recipe.title == "Unmoderated"


@pytest.mark.parametrize("method", ["earthlike", "world"])
def test_the_level_page_shows_masks_and_facts_and_offers_the_file(client, method):
    page = client.get(
        f"/create/level/?method={method}&seed=1&size=65&extent=8&engine=unreal&across=1000"
    )
    assert (
        "1,008 m across, on 1009 points that are 1 m apart" in page.text and "walkable" in page.text
    )
    assert ("resampled" in page.text) == (method == "world") != bool(page.context["moves"])
    assert {"slope", "flow", "wetness", "sediment", "occlusion", "forest"} < set(
        page.context["pictures"]
    )
    assert client.get(page.context["pictures"]["flow"])["Content-Type"] == "image/webp"
    assert client.get(page.context["file"]).status_code == 202


def test_with_no_land_named_a_level_has_neighbours_and_offers_other_land(client):
    address = client.get("/create/level/").url
    page = client.get(address).context
    assert client.get(address).context["file"] == page["file"]
    other = client.get(page["other_land"]).context
    assert page["moves"] and other["kept"]["seed"] != page["kept"]["seed"]


def test_a_level_starts_where_there_is_room_for_the_next_on_every_side(client):
    page = client.get("/create/level/?method=earthlike&landform=highlands&seed=pale-holm-8846")
    assert set(page.context["moves"]) == {"north", "east", "south", "west"}


def test_a_level_of_4_km_on_a_land_of_4_km_is_the_whole_land(client):
    page = client.get("/create/level/?method=earthlike&seed=1&extent=4&engine=unity&across=4000")
    assert page.context["file"] == Recipe("earthlike", "1", extent=4, size=2049).link_to(
        "unity.zip"
    )
    assert page.context["width"] == "whole" and "too small" not in page.text
