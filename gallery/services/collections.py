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


class CollectionCard(NamedTuple):
    collection: Collection
    covers: list[Landscape]
    size: int


def entries_in(*collections: Collection) -> QuerySet[Landscape]:
    public = Landscape.objects.published().for_cards()
    return public.filter(placings__collection__in=collections).order_by(*IN_ORDER)


def cards() -> list[CollectionCard]:
    """Each published collection that has something to show, with its first few pictures."""
    collections = list(Collection.objects.filter(is_published=True))
    collection_id = F("placings__collection")
    placed = entries_in(*collections).annotate(
        collection_id=collection_id,
        place=Window(RowNumber(), partition_by=collection_id, order_by=IN_ORDER),
        size=Window(Count("pk"), partition_by=collection_id),
    )
    covers: dict[int, list[Landscape]] = defaultdict(list)
    sizes = {}
    for entry in placed.filter(place__lte=COVERS):
        covers[entry.collection_id].append(entry)
        sizes[entry.collection_id] = entry.size
    return [
        CollectionCard(each, covers[each.pk], sizes[each.pk])
        for each in collections
        if each.pk in sizes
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
