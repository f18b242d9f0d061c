import io
import re

import pytest
from django.utils.html import escape
from PIL import Image
from pytest_django.asserts import assertContains, assertNotContains

from gallery.models import Landscape, Render
from gallery.services.paging import PAGE_SIZE
from gallery.visitors import COOKIE
from generator import Recipe
from tests.support.entries import listed, public
from tests.support.jobs import act, submit, work
from tests.support.recipes import small

public_pages = pytest.mark.parametrize("path", ["/", "/gallery/"])


@pytest.mark.parametrize("path", ["/", "/gallery/", "/mine/"])
def test_an_empty_site_invites_a_first_landscape(client, path):
    assert 'href="/create/' in client.get(path).text.partition("<main")[2]


@public_pages
def test_a_landscape_is_listed_only_while_it_is_published(owner, stranger, published, path):
    assertContains(stranger.get(path), "Ultima Thule")
    act(owner, published, "unpublish")
    assertNotContains(stranger.get(path), published.slug)


@public_pages
def test_a_hidden_landscape_is_listed_for_nobody(owner, admin_client, published, path):
    Landscape.objects.update(is_hidden=True)
    for client in owner, admin_client:
        assertNotContains(client.get(path), published.slug)


def test_filters_narrow_each_order(client):
    clouds = public(recipe=small(view="clouds"), is_featured=True)
    midpoint, plain = public(recipe=small(method="midpoint")), public(is_featured=True)
    assert listed(client, view="map") == [plain, midpoint]
    assert listed(client, order="liked", method="midpoint", view="map") == [midpoint]
    assert listed(client, order="featured") == [plain, clouds]
    assert listed(client, order="featured", view="Clouds") == [clouds]


@pytest.mark.parametrize(
    ("name", "option"), [("order", "liked"), ("method", "midpoint"), ("view", "clouds")]
)
def test_an_unknown_choice_is_answered_with_the_known_ones(client, name, option):
    assertContains(client.get("/gallery/", {name: "nonsense"}), option, status_code=400)


def test_featuring_leaves_the_hero_in_place_and_none_is_shown_twice(client):
    older, latest, plain = public(is_featured=True), public(is_featured=True), public()
    shown = client.get("/").context
    assert (shown["hero"], shown["featured"], shown["newest"]) == (older, [latest], [plain])


@pytest.mark.parametrize("shape", [(640, 360), (1920, 3413)])
def test_a_small_or_tall_picture_never_becomes_the_hero_by_itself(client, shape):
    wide, unfit = public(), public(recipe=small(seed="unfit"), is_featured=True)
    unfit.render.facts = {**unfit.render.facts, "width": shape[0], "height": shape[1]}
    unfit.render.save()
    assert client.get("/").context["hero"] == wide


def test_an_entry_whose_files_are_lost_stays_everywhere(client):
    entry = public(is_featured=True)
    Render.objects.update(stored_claim="")
    assert listed(client) == [entry]
    assertContains(client.get("/gallery/"), "Open to draw it again")
    for path in "/", "/feed.atom", "/api/v1/landscapes", "/about/":
        assertContains(client.get(path), "/tiny/preview.webp")


@pytest.mark.parametrize(
    ("query", "seeds"),
    [
        ({"landform": "fjords"}, ["tall"]),
        ({"orientation": "portrait"}, ["tall"]),
        ({"orientation": "square"}, ["map", "dot"]),
        ({"orientation": "wide", "landform": "karst"}, ["strip", "scene"]),
    ],
)
def test_the_gallery_is_filtered_by_landform_and_orientation(client, query, seeds):
    for recipe in (
        Recipe("world", "scene", landform="karst"),
        Recipe("world", "strip", landform="karst", view="map", shape="2x1"),
        Recipe("world", "tall", landform="fjords", aspect="portrait"),
        Recipe("midpoint", "dot", aspect="square"),
        Recipe("world", "map", landform="karst", view="map"),
    ):
        public(recipe=recipe)
    assert [entry.recipe.seed for entry in listed(client, **query)] == seeds
    answer = client.get("/api/v1/landscapes", query).json()
    assert [each["recipe"]["seed"] for each in answer["landscapes"]] == seeds


@public_pages
def test_a_shared_listing_has_the_picture_of_its_first_entry(client, path):
    assertNotContains(client.get(path), "og:image")
    card = public().recipe.link_to("card.jpg")
    assertContains(client.get(path), f'"og:image" content="http://testserver{escape(card)}"')


def test_each_thumbnail_is_a_webp_of_the_width_that_the_page_promises(client, owner):
    entry = submit(owner, width=900)
    work()
    act(owner, entry, "publish", title="Wide")
    [tag] = re.findall(r'<img [^>]*loading="lazy"[^>]*>', client.get("/gallery/").text)
    offered = re.findall(r"(/media/\S+) (\d+)w", tag)
    assert [int(width) for _, width in offered] == [400, 800, 900]
    for address, width in offered:
        image = Image.open(io.BytesIO(client.get(address).getvalue()))
        assert (image.format, image.width) == ("WEBP", int(width))


def test_my_landscapes_are_mine_alone_for_over_a_year(owner, stranger, admin_client, waiting):
    page = owner.get("/mine/")
    assertContains(page, waiting.slug)
    assert page.cookies[COOKIE]["max-age"] > 366 * 24 * 3600 and page.cookies[COOKIE]["httponly"]
    for client in stranger, admin_client:
        assertNotContains(client.get("/mine/"), waiting.slug)


def test_what_the_database_holds_is_no_use_as_a_cookie(stranger, waiting):
    stranger.cookies[COOKIE] = waiting.keeper
    assertNotContains(stranger.get("/mine/"), waiting.slug)


def test_pages_show_every_entry_once_in_both_directions(
    client, published, django_assert_max_num_queries
):
    shared = ("link", "method", "view", "render", "published_at")
    twin = {name: getattr(published, name) for name in shared}
    Landscape.objects.bulk_create(
        Landscape(is_published=True, **twin) for _ in range(2 * PAGE_SIZE)
    )

    def page(**cursor):
        with django_assert_max_num_queries(2):
            return client.get("/gallery/", cursor).context["page"]

    pages = [page()]
    while pages[-1].after:
        pages.append(page(after=pages[-1].after))
    assert [e for p in pages for e in p.entries] == list(Landscape.objects.order_by("-pk"))
    assert [page(before=later.before) for later in pages[1:]] == pages[:-1]


@pytest.mark.parametrize(
    "cursor", ["x", "_1", "\x00_1", "2026-01-01T00:00:00Z_" + "9" * 30, "0001-01-01T00:00+23:00_1"]
)
def test_a_bad_page_address_is_a_400(client, cursor):
    assert client.get("/gallery/", {"after": cursor}).status_code == 400
