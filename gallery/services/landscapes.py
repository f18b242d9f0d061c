from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.models import Landscape, Priority, Render, SiteOptions, Upload
from gallery.models.landscape import WORDS
from gallery.models.render import UNFINISHED
from gallery.services import curation, uploads
from gallery.visitors import Visitor
from generator import Recipe


def add(recipe: Recipe, priority: Priority, **fields: Any) -> Landscape:
    order = Order.of(recipe)
    with queue.locked(order):  # or a shared render could go between finding it and pointing to it
        render = queue.request(order, priority)
        return Landscape.objects.create(link=recipe.link, render=render, **fields)


def submit(recipe: Recipe, visitor: Visitor, parent: str = "") -> Landscape:
    """The visitor's entry for a recipe. Submitting twice, as a double click does, gives one.

    `parent` is the slug of the entry that it remixes. That may have gone while the form was open,
    which is no reason to refuse the work.
    """
    visitor.remember()
    if existing := visitor.landscapes().filter(link=recipe.link).first():
        retry(existing)
        return existing
    source = visitor.readable(parent)
    lineage = {"parent": source, "parent_link": source.link} if source else {}
    return add(recipe, Priority.SUBMITTED, **visitor.ownership, **lineage)


@transaction.atomic
def retry(landscape: Landscape) -> None:
    Landscape.objects.filter(pk=landscape.pk).update(is_cancelled=False)
    landscape.is_cancelled = False
    landscape.render = queue.request(Order.of(landscape.recipe), Priority.SUBMITTED)


def cancel(landscape: Landscape) -> None:
    if landscape.render.is_unfinished:
        Landscape.objects.filter(pk=landscape.pk).update(is_cancelled=True)
        queue.cancel_if_unwanted(landscape.render)


def delete(landscape: Landscape) -> None:
    landscape.delete()
    queue.cancel_if_unwanted(landscape.render)


@transaction.atomic
def delete_owner(user: User) -> None:
    """Delete an account and all that is its own, and stop the jobs that only it waited for."""
    waiting = list(Render.objects.filter(landscapes__owner=user, status__in=UNFINISHED))
    for upload in Upload.objects.filter(owner=user):
        uploads.delete(upload)
    user.delete()
    for render in waiting:
        queue.cancel_if_unwanted(render)


@transaction.atomic
def publish(
    landscape: Landscape,
    title: str,
    description: str,
    tags: str,
    keeper: str = "",
    credit: str = "",
) -> None:
    """New words are held where entries need approval, and wherever a similar entry was hidden."""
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
    landscape.is_held = stored.is_held or (
        is_unseen
        and (
            SiteOptions.current().needs_approval
            or curation.resembles_hidden_entry(landscape, keeper)
        )
    )
    if not landscape.is_held:
        landscape.published_at = landscape.published_at or timezone.now()
    # Only these fields, so that a like or a feature given meanwhile is not undone.
    landscape.save(update_fields=[*WORDS, "worded_at", "is_published", "is_held", "published_at"])
    curation.inherit_reports(landscape, keeper)


def likely_credit(landscape: Landscape) -> str:
    """Its own, or else the one that its heightmap was first published with."""
    if landscape.credit or not landscape.heightmap:
        return landscape.credit
    earlier = Landscape.objects.published().filter(heightmap=landscape.heightmap)
    return earlier.order_by("published_at").values_list("credit", flat=True).first() or ""


def unpublish(landscape: Landscape) -> None:
    Landscape.objects.filter(pk=landscape.pk).update(is_published=False)
