"""The public gallery, as its pages, its feed and the API all list it."""

from typing import NamedTuple

from django.core.exceptions import BadRequest

from gallery.keywords import ORIENTATION
from gallery.models import Landscape
from gallery.services.paging import Page, page_of
from gallery.services.search import matching
from generator import RecipeError
from generator.recipe.catalogue import SETTINGS
from generator.recipe.errors import quoted
from generator.recipe.land_settings import METHOD


class Ordering(NamedTuple):
    label: str
    field: str


ORDERS = {
    "newest": Ordering("Newest", "published_at"),
    "featured": Ordering("Featured", "featured_at"),
    "liked": Ordering("Most liked", "like_count"),
}
FILTERS = {
    setting.name: setting
    for setting in (SETTINGS["landform"], METHOD, SETTINGS["view"], ORIENTATION)
}


def browse(
    order: str = "", q: str = "", before: str = "", after: str = "", **chosen: str
) -> Page[Landscape]:
    """One page of the gallery. An empty argument means no choice; a bad one raises BadRequest."""
    if not (ordering := ORDERS.get(order or "newest")):
        raise BadRequest(f"The order must be one of {', '.join(ORDERS)}, not {quoted(order)}.")
    try:
        filters = {name: FILTERS[name].clean(value) for name, value in chosen.items() if value}
    except RecipeError as error:
        raise BadRequest(error.message) from error
    entries = Landscape.objects.published().for_cards().filter(**filters)
    if order == "featured":
        entries = entries.filter(featured_at__isnull=False)
    found = matching(entries, q) if q.strip() else entries
    return page_of(found, ordering.field, before, after)
