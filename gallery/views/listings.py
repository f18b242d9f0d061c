"""Pages that list landscapes."""

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from gallery.models import Landscape, Like
from gallery.services import browsing, collections, heights
from gallery.services.descent import DESCENT
from gallery.services.hero import current_hero
from gallery.services.paging import Page, Row, page_of
from gallery.visitors import Visitor

FEATURED_AT_HOME, NEWEST_AT_HOME, COLLECTIONS_AT_HOME = 6, 8, 3
SELECTORS = ("order", *browsing.FILTERS, "q")


def selection_in(request: HttpRequest) -> dict[str, str]:
    return {name: value for name in SELECTORS if (value := request.GET.get(name, "").strip())}


def _cursors_in(request: HttpRequest) -> dict[str, str]:
    return {name: request.GET.get(name, "") for name in ("before", "after")}


def _requested_page(request: HttpRequest, rows: QuerySet[Row], field: str) -> Page[Row]:
    return page_of(rows, field, **_cursors_in(request))


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    hero = current_hero(or_newest=True)
    featured = [e for e in browsing.browse("featured").entries if e != hero][:FEATURED_AT_HOME]
    newest = [e for e in browsing.browse().entries if e != hero and e not in featured]
    context = {
        "hero": hero,
        "descent": DESCENT,
        "featured": featured,
        "newest": newest[:NEWEST_AT_HOME],
        "collection_cards": collections.cards()[:COLLECTIONS_AT_HOME],
    }
    return render(request, "home.html", context)


@require_safe
def gallery(request: HttpRequest) -> HttpResponse:
    selection = selection_in(request)
    context = {
        "page": browsing.browse(**selection, **_cursors_in(request)),
        "selection": selection,
        "orders": browsing.ORDERS,
        "filters": browsing.FILTERS,
        "is_filtered": bool(selection.keys() & browsing.FILTERS.keys()),
        "is_narrowed": bool(selection.keys() - {"order"}),
    }
    return render(request, "listings/gallery.html", context)


@require_safe
def profile(request: HttpRequest, username: str) -> HttpResponse:
    if not username.isprintable():
        raise Http404
    person = get_object_or_404(User, username=username, is_active=True)
    entries = Landscape.objects.published().for_cards().filter(owner=person)
    page = _requested_page(request, entries, "published_at")
    return render(request, "listings/profile.html", {"person": person, "page": page})


@never_cache
@require_safe
def mine(request: HttpRequest) -> HttpResponse:
    visitor = Visitor.of(request)
    page = _requested_page(request, visitor.landscapes(), "created_at")
    uploads = [(upload, heights.is_open(upload)) for upload in visitor.uploads()]
    if page.entries or uploads:
        visitor.remember()
    return render(request, "listings/mine.html", {"page": page, "uploads": uploads})


@never_cache
@require_safe
@login_required
def likes(request: HttpRequest) -> HttpResponse:
    is_public = Exists(Landscape.objects.published().filter(pk=OuterRef("landscape")))
    liked = Like.objects.filter(is_public, user=Visitor.of(request).user)
    page = _requested_page(
        request, liked.select_related("landscape__render", "landscape__owner"), "created_at"
    )
    entries = [like.landscape for like in page.entries]
    return render(request, "listings/likes.html", {"page": page, "entries": entries})
