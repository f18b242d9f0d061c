"""Links near the limit of their length, and the short addresses that stand for them."""

import io
from functools import cache

import pytest

from gallery.models import Landscape, ShortLink
from gallery.services.addresses import studio_url
from generator import Recipe
from generator.exports.formats import FORMATS
from generator.exports.reading import read_recipe
from generator.exports.source import Source
from tests.support.edits import crowded
from tests.support.jobs import act, work
from tests.support.recipes import small


@cache
def longest():
    places = [{"kind": "site", "name": f"{n:030}", "position": [1, n / 10]} for n in range(72)]
    recipe = crowded(
        Recipe("earthlike", "long", extent=10, size=33, width=64, view="map", places=places)
    )
    assert len(recipe.link) > 17_000  # Django's own redirects stop at 16,384
    return recipe


def shorten(client, recipe):
    return client.post("/s/", {"link": recipe.link}, HTTP_ACCEPT="application/json")


def test_a_long_link_has_one_short_address_which_leads_anyone_to_it(owner, stranger):
    recipe = longest()
    assert "data-shorten" in owner.get(recipe.link).text
    short = shorten(owner, recipe).json()["address"]
    assert short in stranger.post("/s/", {"link": recipe.link}).text and len(short) < 40
    assert (
        stranger.get(short).url
        == stranger.get(f"{short}).", follow=True).redirect_chain[-1][0]
        == recipe.link
    )
    assert stranger.post("/create/open/", {"link": short}).url == studio_url(recipe)
    assert ShortLink.objects.count() == 1


def test_a_link_that_fits_in_a_message_is_given_as_it_is(client):
    assert "data-shorten" not in client.get(small().link).text
    assert shorten(client, small()).json()["address"].endswith(small().link)
    assert client.post("/s/", {"link": "https://example.org/" + "a" * 3000}).status_code == 400
    assert not ShortLink.objects.exists()


def test_short_addresses_are_limited_by_the_hour(client, settings):
    settings.HOURLY_LIMITS = {**settings.HOURLY_LIMITS, "short-link": 1}
    asked = [longest(), longest().replace(seed="next"), longest()]
    assert [shorten(client, recipe).status_code for recipe in asked] == [200, 429, 200]


def test_a_long_link_is_grown_published_and_reached_by_every_redirect(owner, stranger):
    recipe = longest()
    studio = studio_url(recipe)
    assert owner.post("/create/", {"basis": studio, "refresh": ""}).url == studio
    owner.post("/create/", {"basis": studio})
    work()
    entry = Landscape.objects.get(link=recipe.link)
    assert stranger.get(entry.get_absolute_url()).url == recipe.link
    path, _, query = recipe.link.partition("?")
    leading = [f"{path[:-1]}?{query}", f"/embed{entry.get_absolute_url()}"]
    leading += [studio.replace("/create/", "/create/level-site/")]
    for address in leading:
        assert stranger.get(address, follow=True).status_code == 200
    assert stranger.get("/reframe/", {"link": recipe.link, "direction": 90}).status_code == 302
    assert owner.post(recipe.link_to("heights.npy")).url == recipe.link_to("heights.npy")
    act(owner, entry, "publish", title="Long")
    for address in entry.get_absolute_url(), "/feed.atom", f"/api/v1/landscapes/{entry.slug}":
        assert (
            stranger.get(address, headers={"Referer": f"http://testserver{studio}"}).status_code
            == 200
        )
    assert stranger.get("/oembed/", {"url": f"http://testserver{recipe.link}"}).status_code == 200


@pytest.mark.parametrize("name", ["picture.png", "picture.jpg", "picture.webp", "recipe.json"])
def test_a_file_holds_the_whole_of_a_long_link(name):
    FORMATS[name].write(Source(longest()), file := io.BytesIO())
    assert read_recipe(file.getvalue()) == longest()
