"""Curated collections. They show only what is public, whatever has been put in them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Count, F, Max, QuerySet, Window
from django.db.models.functions import RowNumber

from gallery.models import Collection, Landscape, Placing
from gallery.models.collection import LARGEST_COLLECTION

IN_ORDER = ("placings__position", "placings__id")
COVERS = 3


class Shelf(NamedTuple):
    collection: Collection
    covers: list[Landscape]
    size: int


def entries_in(*collections: Collection) -> QuerySet[Landscape]:
    public = Landscape.objects.published().for_cards()
    return public.filter(placings__collection__in=collections).order_by(*IN_ORDER)


def shelves() -> list[Shelf]:
    """Each published collection that has something to show, with its first few pictures."""
    collections = list(Collection.objects.filter(is_published=True))
    shelf = F("placings__collection")
    placed = entries_in(*collections).annotate(
        shelf=shelf,
        place=Window(RowNumber(), partition_by=shelf, order_by=IN_ORDER),
        size=Window(Count("pk"), partition_by=shelf),
    )
    covers: dict[int, list[Landscape]] = defaultdict(list)
    sizes = {}
    for entry in placed.filter(place__lte=COVERS):
        covers[entry.shelf].append(entry)
        sizes[entry.shelf] = entry.size
    return [
        Shelf(each, covers[each.pk], sizes[each.pk]) for each in collections if each.pk in sizes
    ]


@transaction.atomic
def append(collection: Collection, entries: Iterable[Landscape]) -> list[Landscape]:
    """Put entries at the end, and give those that were not there already."""
    present = set(collection.placings.values_list("landscape", flat=True))
    new = [entry for entry in entries if entry.pk not in present]
    if len(present) + len(new) > LARGEST_COLLECTION:
        raise ValidationError(f"A collection can hold at most {LARGEST_COLLECTION} landscapes.")
    last = collection.placings.aggregate(last=Max("position", default=0))["last"]
    Placing.objects.bulk_create(
        # In tens, which leaves room to move one between two others.
        Placing(collection=collection, landscape=entry, position=last + 10 * step)
        for step, entry in enumerate(new, 1)
    )
    return new


def place(entry: Landscape, chosen: Iterable[Collection]) -> None:
    """Have an entry in these collections and no others. Where it is already, it keeps its place."""
    entry.placings.exclude(collection__in=chosen).delete()
    for collection in chosen:
        append(collection, [entry])
