import io
from html.parser import HTMLParser

import numpy as np
import pytest
from django.test import Client
from PIL import Image, ImageOps

from gallery.models import Landscape, Render
from gallery.services import cards
from generator import draw, generate
from tests.support.jobs import act, nothing_is_stored, submit, work
from tests.support.recipes import small

SITE = "http://testserver"
AWKWARD_TITLES = ['"><script>alert(1)</script>', "جزيرة الضباب 🏝️"]


class Tags(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))

    def all(self, wanted):
        return [attributes for tag, attributes in self.found if tag == wanted]

    @property
    def meta(self):
        return {m.get("property") or m.get("name"): m.get("content") for m in self.all("meta")}


def oembed(client, path, **more):
    return client.get("/oembed/", {"url": SITE + path, **more})


@pytest.fixture(params=["owner", "stranger", "admin_client"])
def anyone(request):
    return request.getfixturevalue(request.param)


def test_a_link_never_rendered_has_a_card_of_its_own_land_at_once(client):
    recipe = small(seed="never seen", shape="16x9")
    card = Image.open(io.BytesIO(client.get(recipe.link_to("card.jpg")).content))
    assert nothing_is_stored()
    meta = Tags(client.get(recipe.link).text).meta
    assert meta["og:image"] == meta["twitter:image"] == SITE + recipe.link_to("card.jpg")
    assert (meta["og:title"], meta["og:url"]) == ("Never Seen", SITE + recipe.link)
    assert card.format == "JPEG"
    assert card.size == (int(meta["og:image:width"]), int(meta["og:image:height"]))
    expected = ImageOps.fit(draw(generate(recipe), recipe.replace(width=1200)), card.size)
    assert np.abs(np.asarray(card, float) - expected).mean() < 3


def test_a_card_shows_the_whole_of_a_square_map(client):
    card = Image.open(io.BytesIO(client.get(small().link_to("card.jpg")).content))
    whole = draw(generate(small()), small(width=1200)).resize((630, 630))
    assert np.abs(np.asarray(card, float)[:, 285:915] - whole).mean() < 3


def test_copy_link_gives_a_public_entrys_own_address(anyone, published):
    page = Tags(anyone.get(published.get_absolute_url()).text)
    fields = {field.get("id"): field.get("value") for field in page.all("input")}
    first, second, _ = (fields.get(b["data-copy"]) for b in page.all("button") if "data-copy" in b)
    assert (first, second) == (SITE + published.get_absolute_url(), SITE + published.link)


def test_a_card_is_cut_from_the_stored_picture_when_there_is_one(owner, monkeypatch):
    entry = submit(owner, width=1200)
    work()
    monkeypatch.delattr(cards, "_drawn_now")
    card = owner.get(entry.recipe.link_to("card.jpg"))
    assert Image.open(io.BytesIO(card.content)).size == cards.CARD_SHAPE


def test_a_public_entry_lends_its_words_to_cards_oembed_and_the_embed(anyone, published):
    path = published.get_absolute_url()
    page = Tags(anyone.get(path).text)
    assert (page.meta["og:title"], page.meta["og:description"]) == ("Ultima Thule", "Far north")
    [discovery] = [a for a in page.all("link") if a.get("type") == "application/json+oembed"]
    answer = anyone.get(discovery["href"]).json()
    assert (answer["version"], answer["type"], answer["title"]) == ("1.0", "rich", "Ultima Thule")
    [frame] = Tags(answer["html"]).all("iframe")
    assert frame["src"] == f"{SITE}/embed{path}"
    assert "Ultima Thule" in anyone.get(frame["src"]).text


@pytest.mark.parametrize("change", [{"is_published": False}, {"is_held": True}])
def test_an_entry_that_is_not_public_shares_only_its_land(anyone, published, change):
    Landscape.objects.update(**change)
    path = published.get_absolute_url()
    meta = Tags(anyone.get(path, follow=True).text).meta
    shared = [str(meta), oembed(anyone, path).text, anyone.get(f"/embed{path}", follow=True).text]
    assert meta["og:url"] == SITE + published.link
    for text in shared:
        assert "/l/1/diamond-square/tiny/" in text
        assert not any(secret in text for secret in ("Ultima", "Far north", published.slug))


def test_a_hidden_entry_cannot_be_embedded(anyone, published):
    Landscape.objects.update(is_hidden=True)
    path = published.get_absolute_url()
    for response in oembed(anyone, path), anyone.get(f"/embed{path}"):
        assert response.status_code == 404 and "Ultima" not in response.text


@pytest.mark.parametrize("title", AWKWARD_TITLES)
def test_a_title_stays_text(owner, stranger, finished, title):
    act(owner, finished, "publish", title=title, description=title)
    path = finished.get_absolute_url()
    answer = oembed(stranger, path).json()
    page, embed = (Tags(stranger.get(address).text) for address in (path, f"/embed{path}"))
    studio = Tags(stranger.get("/create/", {"parent": finished.slug}).text)
    assert answer["title"] == page.meta["og:title"] == page.meta["og:description"] == title
    assert [frame["title"] for frame in Tags(answer["html"]).all("iframe")] == [title]
    assert not page.all("iframe")  # the HTML to copy is text too
    for tags in page, embed, studio, Tags(answer["html"]):
        assert all("src" in s or s["type"] == "application/json" for s in tags.all("script"))


@pytest.mark.parametrize(
    ("limits", "shape", "has_thumbnail"),
    [
        ({}, (800, 450), True),
        ({"maxwidth": 320}, (320, 180), False),
        ({"maxwidth": 2000, "maxheight": 90}, (160, 90), False),
    ],
)
def test_oembed_keeps_within_the_limits_asked_for(client, limits, shape, has_thumbnail):
    answer = oembed(client, small().link, **limits).json()
    [frame] = Tags(answer["html"]).all("iframe")
    assert (
        (answer["width"], answer["height"]) == shape == (int(frame["width"]), int(frame["height"]))
    )
    assert ("thumbnail_url" in answer) == has_thumbnail
    assert nothing_is_stored()


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ({}, 400),
        ({"url": SITE + small().link, "maxwidth": "wide"}, 400),
        ({"url": SITE + small().link, "format": "xml"}, 501),
        ({"url": "http://elsewhere.example" + small().link}, 404),
        ({"url": SITE + "/gallery/"}, 404),
        ({"url": SITE + "/landscapes/none/"}, 404),
        ({"url": SITE + "/l/1/world/a/?size=1"}, 404),
        ({"url": "http://[/l/1/world/a/"}, 404),
    ],
)
def test_oembed_refuses_with_the_status_that_its_specification_names(client, query, status):
    assert client.get("/oembed/", query).status_code == status


def may_be_framed(response):
    barred = "X-Frame-Options" in response, "frame-ancestors" in response["Content-Security-Policy"]
    assert barred[0] == barred[1]
    return not any(barred)


def test_the_embed_alone_may_be_framed(anyone, published):
    path, link = published.get_absolute_url(), published.link
    embeds = [f"/embed{p}" for p in (path, link, "/landscapes/none/", "/l/1/world/a/?size=1")]
    others = ["/", "/create/", "/gallery/", "/how-it-works/", "/admin/", "/nowhere/", path, link]
    assert [p for p in embeds + others if may_be_framed(anyone.get(p))] == embeds


def test_an_embed_sets_no_cookie_and_shows_the_preview_until_its_picture_is_ready():
    friend, recipe = Client(), small()
    first = friend.get(f"/embed{recipe.link}")
    assert not first.cookies and "preview.webp" in first.text
    work()
    assert "preview.webp" not in friend.get(f"/embed{recipe.link}").text


def test_an_embed_shows_the_preview_when_the_queue_is_full(client, settings):
    settings.MAX_LINK_JOBS = 0
    page = client.get(f"/embed{small().link}")
    assert page.status_code == 200 and "preview.webp" in page.text
    assert not Render.objects.exists()
