from typing import Any

from django.db import transaction
from django.utils import timezone

from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.models import Landscape, Priority, SiteOptions
from gallery.models.landscape import WORDS
from gallery.services import curation, heights
from gallery.services.lineage import credited
from gallery.visitors import Visitor
from generator import Recipe
from generator.recipe.draft import Draft


def add(recipe: Recipe, priority: Priority, **fields: Any) -> Landscape:
    order = Order.of(recipe)
    with queue.locked(order):  # or a shared render could go between finding it and pointing to it
        render = queue.request(order, priority)
        return Landscape.objects.create(link=recipe.link, render=render, **fields)


def submit(draft: Draft, visitor: Visitor, parent: str = "") -> Landscape:
    """The visitor's entry for a recipe. Submitting twice, as a double click does, gives one.

    `parent` is the slug of the entry that it remixes. That may have gone while the form was open,
    which is no reason to refuse the work.
    """
    visitor.remember()
    fields: dict[str, Any] = {"draft_link": draft.link_to() if draft.kept else ""}
    if existing := visitor.landscapes().filter(link=draft.recipe.link).first():
        Landscape.objects.filter(pk=existing.pk).update(**fields)
        retry(existing)
        return existing
    if source := visitor.readable(parent):
        fields["parent"], fields["parent_link"] = credited(source)
    fields["title"] = draft.recipe.title  # only its owner sees that, until it is published
    return add(draft.recipe, Priority.SUBMITTED, **visitor.ownership, **fields)


@transaction.atomic
def retry(landscape: Landscape) -> None:
    Landscape.objects.filter(pk=landscape.pk).update(is_cancelled=False)
    landscape.is_cancelled = False
    landscape.render = queue.request(Order.of(landscape.recipe), Priority.SUBMITTED)


def cancel(landscape: Landscape) -> None:
    if landscape.render.is_unfinished:
        Landscape.objects.filter(pk=landscape.pk).update(is_cancelled=True)
        queue.cancel_if_unwanted(landscape.render)


def delete(landscape: Landscape, by_curator: bool = False) -> None:
    with transaction.atomic():
        heights.keep_open([landscape], only_for_others=by_curator)
        landscape.delete()
    queue.cancel_if_unwanted(landscape.render)


@transaction.atomic
def publish(
    landscape: Landscape,
    title: str,
    description: str,
    tags: str,
    credit: str = "",
) -> None:
    """New words are held if entries need approval, or a curator featured this or hid its like."""
    stored = Landscape.objects.select_for_update().get(pk=landscape.pk)
    if stored.is_hidden:  # or showing it again would publish words that no curator has read
        return
    is_reworded = (title, description, tags, credit) != tuple(
        getattr(landscape, name) for name in WORDS
    )
    is_unseen = is_reworded or not landscape.published_at
    landscape.title, landscape.description, landscape.tags = title, description, tags
    landscape.credit, landscape.is_published = credit, True
    if is_reworded:
        landscape.worded_at = timezone.now()
    landscape.is_held = (
        stored.is_held
        or (is_unseen and SiteOptions.current().needs_approval)
        or (is_reworded and curation.is_singled_out(stored))
        or ((is_unseen or not stored.is_public) and curation.resembles_hidden_entry(landscape))
    )
    if landscape.is_held:
        heights.keep_open([stored])
    else:
        landscape.published_at = landscape.published_at or timezone.now()
    # Only these fields, so that a like or a feature given meanwhile is not undone.
    landscape.save(update_fields=[*WORDS, "worded_at", "is_published", "is_held", "published_at"])
    curation.inherit_reports(landscape)
    if landscape.heightmap and landscape.is_public:
        heights.restore_entries(landscape.heightmap)


def likely_credit(landscape: Landscape) -> str:
    """An entry's own credit, or else the one that its heightmap was first published with."""
    if landscape.credit or not landscape.heightmap:
        return landscape.credit
    earlier = Landscape.objects.published().filter(heightmap=landscape.heightmap)
    return earlier.order_by("published_at").values_list("credit", flat=True).first() or ""


@transaction.atomic
def unpublish(landscape: Landscape) -> None:
    heights.keep_open([landscape])
    Landscape.objects.filter(pk=landscape.pk).update(is_published=False, awaits_heightmap=False)
