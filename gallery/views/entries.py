"""Someone's landscape: its page, and what its owner can do with it."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from gallery.forms.publishing import ImportedPublishForm, PublishForm
from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.limits.heightmap_use import require_heightmap
from gallery.models import Landscape, Priority, Status
from gallery.services import landscapes
from gallery.services.previews import drawing_turn
from gallery.services.views_of_land import entry_tabs, in_view
from gallery.views.display import landscape_page
from gallery.views.submitting import redisplay_if_refused
from gallery.visitors import Visitor
from generator import Recipe
from generator.explorer.outlook import CAMERA_SETTINGS, reframed
from generator.explorer.viewpoints import camera_after_edit

REGENERATED = ("seed", "size", "width", "aspect", "sun", *CAMERA_SETTINGS)


@require_safe
def show(request: HttpRequest, slug: str) -> HttpResponse:
    entry = get_object_or_404(Landscape.objects.for_cards(), slug=slug)
    visitor = Visitor.of(request)
    recipe = in_view(entry.recipe, request.GET.get("view") or entry.view)
    if not (visitor.owns(entry) or entry.is_public):
        if entry.is_hidden:
            raise Http404
        return redirect(recipe.link)  # the land is anyone's to see; unpublished words are not
    require_heightmap(recipe, request)
    if entry.status == Status.DONE:  # its files may be lost, or from an older renderer
        urgency = Priority.BACKGROUND if entry.render.stored_claim else Priority.SUBMITTED
        entry.render = queue.request(Order.of(entry.recipe), urgency)
    if not visitor.owns(entry):
        return _page(request, entry, recipe)
    visitor.remember()
    words = {"title": str(entry), "description": entry.description, "tags": entry.tags}
    form = _form_for(entry)(initial={**words, "credit": landscapes.likely_credit(entry)})
    return _page(request, entry, recipe, is_owner=True, publish_form=form)


def _form_for(entry: Landscape) -> type[PublishForm]:
    return ImportedPublishForm if entry.heightmap else PublishForm


def _page(request: HttpRequest, entry: Landscape, recipe: Recipe, **more: Any) -> HttpResponse:
    is_its_own = recipe == entry.recipe
    render = entry.render if is_its_own else queue.request(Order.of(recipe), Priority.LINK)
    return landscape_page(request, recipe, render, entry_tabs(entry, recipe), entry, **more)


@require_POST
def regenerate(request: HttpRequest) -> HttpResponse:
    """Keep a recipe among one's landscapes, as it is or with a new seed, view, camera or screen."""
    recipe = Recipe.from_link(request.POST.get("link", ""))
    if "view" in request.POST:
        recipe = in_view(recipe, request.POST["view"])
    recipe = reframed(recipe, {n: request.POST[n] for n in REGENERATED if n in request.POST})
    if screen := request.POST.get("screen"):
        width, _, height = screen.partition("x")
        fitted = recipe.replace(width=width, height=height, aspect=None)
        recipe = camera_after_edit(recipe, fitted, drawing_turn)
    return redirect(landscapes.submit(recipe, Visitor.of(request), request.POST.get("parent", "")))


@require_POST
def publish(request: HttpRequest, slug: str) -> HttpResponse:
    entry = Visitor.of(request).own_or_404(slug)
    require_heightmap(entry.recipe, request)  # or publishing would make another's file public
    form = _form_for(entry)(request.POST)
    page = partial(_page, request, entry, entry.recipe, is_owner=True, publish_form=form)
    if again := redisplay_if_refused(request, form, "publish", page):
        return again
    was_public = entry.is_public
    landscapes.publish(entry, **form.cleaned_data, keeper=Visitor.of(request).keeper)
    if entry.is_hidden:
        messages.error(request, "A hidden entry cannot be changed.")
    elif entry.is_held:
        messages.success(request, "Sent. It will be in the gallery once a curator approves it.")
    else:
        is_newly_public = entry.is_public and not was_public
        messages.success(request, "Published to the gallery." if is_newly_public else "Saved.")
    return redirect(entry)


@require_POST
def unpublish(request: HttpRequest, slug: str) -> HttpResponse:
    entry = Visitor.of(request).own_or_404(slug)
    landscapes.unpublish(entry)
    messages.success(request, "Taken out of the gallery. It is still among your landscapes.")
    return redirect(entry)


@require_POST
def cancel(request: HttpRequest, slug: str) -> HttpResponse:
    entry = Visitor.of(request).own_or_404(slug)
    landscapes.cancel(entry)
    return redirect(entry)


@require_POST
def retry(request: HttpRequest, slug: str) -> HttpResponse:
    entry = Visitor.of(request).own_or_404(slug)
    landscapes.retry(entry)
    return redirect(entry)


@require_POST
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    landscapes.delete(Visitor.of(request).own_or_404(slug))
    messages.success(request, "Deleted. Its permalink will still grow the same land.")
    return redirect("mine")
