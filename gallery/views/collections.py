from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from gallery.models import Collection
from gallery.services import collections
from gallery.services.browsing import ORDERS


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    context = {"collection_cards": collections.cards(), "orders": ORDERS, "selection": {}}
    return render(request, "listings/collections.html", context)


@require_safe
def show(request: HttpRequest, slug: str) -> HttpResponse:
    if not slug.isprintable():
        raise Http404
    collection = get_object_or_404(Collection, slug=slug, is_published=True)
    context = {"collection": collection, "entries": list(collections.entries_in(collection))}
    return render(request, "listings/collection.html", context)
