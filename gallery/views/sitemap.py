"""What crawlers read.

The sitemap's sections are ranges of ids: Django's own would count and skip rows for each.
"""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, tostring

from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from gallery.models import Landscape
from gallery.models.landscape import PUBLIC
from gallery.services import collections
from gallery.services.addresses import absolute
from generator.exports.formats import FORMATS
from generator.recipe.methods import GROWN

IDS_IN_SECTION = 1000
PAGES = ("home", "create", "gallery", "collections", "lessons", "about")
NOT_FOR_CRAWLERS = (
    *("/account/", "/admin/", "/api/", "/create/*?", "/making/", "/reframe/", "/uploads/"),
    *("/gallery/?*q=", "/landscapes/*?view=", "/s/", "/create/surprise/"),
)
# What scripts ask for below a permalink, at the cost of a drawing turn or a job.
FOR_SCRIPTS = (
    *("tiles/", "marks/", "plans/", "heights/", "sights/", "look-round/", "level-"),
    *("camera.json", "ground.json", "places.json", "explorer.bin", "sharp-preview.webp"),
)


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    """Permalinks and their cards stay open, for link previews. Each download would cost a job."""
    context = {
        "closed": [*NOT_FOR_CRAWLERS, *(f"/l/*/*/*/{name}" for name in (*FOR_SCRIPTS, *FORMATS))],
        "sitemap": absolute(request, reverse("sitemap")),
    }
    return render(request, "robots.txt", context, content_type="text/plain; charset=utf-8")


def _listing(request: HttpRequest, kind: str, item: str, paths: Iterable[str]) -> HttpResponse:
    root = absolute(request, "/")[:-1]
    document = Element(kind, xmlns="http://www.sitemaps.org/schemas/sitemap/0.9")
    for path in paths:
        SubElement(SubElement(document, item), "loc").text = root + path
    return HttpResponse(tostring(document, "utf-8", xml_declaration=True), "application/xml")


def _last_section() -> int:
    return -(-Landscape.objects.aggregate(last=Max("pk", default=0))["last"] // IDS_IN_SECTION)


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    paths = (f"/sitemap-{number}.xml" for number in range(_last_section() + 1))
    return _listing(request, "sitemapindex", "sitemap", paths)


@require_safe
def section(request: HttpRequest, number: int) -> HttpResponse:
    """Section 0 has the site's own pages, and the others its public landscapes."""
    if number > _last_section():
        raise Http404
    return _listing(request, "urlset", "url", _entries_in(number) if number else _own_pages())


def _own_pages() -> list[str]:
    return [
        *map(reverse, PAGES),
        *(reverse("lesson", args=[method]) for method in GROWN),
        *(card.collection.get_absolute_url() for card in collections.cards()),
    ]


def _entries_in(number: int) -> list[str]:
    last = number * IDS_IN_SECTION
    # Not published(), whose join to the pictures has PostgreSQL read them all. These need none.
    entries = Landscape.objects.filter(PUBLIC, pk__range=(last - IDS_IN_SECTION + 1, last))
    slugs = entries.order_by("pk").values_list("slug", flat=True)
    # The format allows no empty list.
    return [reverse("landscape", args=[slug]) for slug in slugs] or [reverse("gallery")]
