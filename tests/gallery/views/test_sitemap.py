from xml.etree import ElementTree

from gallery.models import Collection
from gallery.services import collections
from tests.support.entries import public
from tests.support.recipes import small
from tests.support.routes import is_disallowed


def locations(client, address):
    document = ElementTree.fromstring(client.get(address).content)
    found = document.iter("{http://www.sitemaps.org/schemas/sitemap/0.9}loc")
    return [location.text.removeprefix("http://testserver") for location in found]


def test_the_sitemap_leads_once_to_each_public_page_and_each_one_answers(client, monkeypatch):
    monkeypatch.setattr("gallery.views.sitemap.IDS_IN_SECTION", 2)
    entries = [public(pk=pk) for pk in (1, 2, 3, 9)]
    public(pk=10, is_published=False)
    collections.append(Collection.objects.create(title="Ice", slug="ís"), entries)
    pages = [page for part in locations(client, "/sitemap.xml") for page in locations(client, part)]
    assert [p for p in pages if "/landscapes/" in p] == [e.get_absolute_url() for e in entries]
    assert {"/", "/about/", "/collections/%C3%ADs/"} < set(pages)
    assert {client.get(page).status_code for page in set(pages)} == {200}


def test_a_section_past_the_last_is_not_found(client):
    for number in 1, 10**30:
        assert client.get(f"/sitemap-{number}.xml").status_code == 404


def test_crawlers_are_kept_from_downloads_but_not_from_pages_or_cards(client):
    rules = client.get("/robots.txt").text
    recipe = small(hurst=0.7)
    is_closed = {
        recipe.link_to("heights.npy"): True,
        "/create/?seed=1": True,
        "/create/": False,
        "/gallery/?order=liked": False,
        recipe.link: False,
        recipe.replace(seed="heights").link: False,
        recipe.link_to("card.jpg"): False,
    }
    assert {path: is_disallowed(path, rules) for path in is_closed} == is_closed
    assert "Sitemap: http://testserver/sitemap.xml" in rules
