"""Someone's landscape: its page, and what its owner can do with it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from gallery.forms.publishing import ImportedPublishForm, PublishForm
from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.limits.heightmap_use import require_heightmap
from gallery.models import Landscape, Priority, Status
from gallery.models.landscape import WORDS
from gallery.responses.redirects import redirect_to
from gallery.services import landscapes
from gallery.services.addresses import draft_at
from gallery.services.editing import edited
from gallery.services.views_of_land import entry_tabs
from gallery.views.display import landscape_page
from gallery.views.submitting import redisplay_if_refused
from gallery.visitors import Visitor
from generator import RecipeError
from generator.explorer.outlook import VIEWER_FIELDS, reframing
from generator.recipe.draft import Draft

REGENERATED = ("seed", "view", "size", "width", *VIEWER_FIELDS)
UNSENT = "unsent_words"  # in the session, while their author signs in again
LONGEST_UNSENT = 4000
DELETED = "Deleted. Its permalink will still grow the same land."


@require_safe
def show(request: HttpRequest, slug: str) -> HttpResponse:
    entry = get_object_or_404(Landscape.objects.for_cards(), slug=slug)
    visitor = Visitor.of(request)
    if not (visitor.owns(entry) or visitor.may_follow(entry)):
        raise Http404
    draft = visitor.draft_of(entry).replace(view=request.GET.get("view") or entry.view)
    if not (visitor.owns(entry) or entry.is_public):
        # The land is anyone's to see. Unpublished words are not.
        return redirect_to(draft.recipe.link)
    require_heightmap(draft.recipe, request)
    if entry.status == Status.DONE:  # its files may be lost, or from an older renderer
        urgency = Priority.BACKGROUND if entry.render.stored_claim else Priority.SUBMITTED
        entry.render = queue.request(Order.of(entry.recipe), urgency)
    if not visitor.owns(entry):
        return _page(request, entry, draft)
    visitor.remember()
    words = {"title": str(entry), "description": entry.description, "tags": entry.tags}
    words["credit"] = landscapes.likely_credit(entry)
    if request.session.get(UNSENT, {}).get("slug") == slug:
        words |= request.session.pop(UNSENT)["words"]
        messages.info(request, "Your text is back in the form below, and has yet to be sent.")
    form = _form_for(entry)(initial=words)
    return _page(request, entry, draft, is_owner=True, publish_form=form)


def _form_for(entry: Landscape) -> type[PublishForm]:
    return ImportedPublishForm if entry.heightmap else PublishForm


def _page(request: HttpRequest, entry: Landscape, draft: Draft, **more: Any) -> HttpResponse:
    recipe = draft.recipe
    is_its_own = recipe == entry.recipe
    render = entry.render if is_its_own else queue.request(Order.of(recipe), Priority.LINK)
    return landscape_page(request, draft, render, entry_tabs(entry, recipe), entry, **more)


@require_POST
def regenerate(request: HttpRequest) -> HttpResponse:
    """Keep a recipe among one's landscapes, as it is or with a new seed, view, camera or screen."""
    basis = draft_at(request.POST.get("link", ""))
    asked = {name: request.POST[name] for name in REGENERATED if name in request.POST}
    changes = reframing(basis.replace(view="scene").recipe, asked)
    if screen := request.POST.get("screen"):
        changes["width"], _, changes["height"] = screen.partition("x")
        changes["aspect"] = None
    draft, notices, errors = edited(basis, {n: v or None for n, v in changes.items()})
    for name, message in errors.items():
        raise RecipeError(name, message)
    for notice in notices:
        messages.info(request, notice)
    return redirect(landscapes.submit(draft, Visitor.of(request), request.POST.get("parent", "")))


def _for_its_owner(
    view: Callable[[HttpRequest, Landscape], HttpResponse],
) -> Callable[[HttpRequest, str], HttpResponse]:
    """Someone who has signed out in the meantime is asked to sign in, and loses nothing."""

    @require_POST
    def checked(request: HttpRequest, slug: str) -> HttpResponse:
        entry = get_object_or_404(Landscape.objects.for_cards(), slug=slug)
        if Visitor.of(request).owns(entry):
            return view(request, entry)
        if request.user.is_authenticated or not entry.owner_id:
            raise Http404
        if words := {n: request.POST[n][:LONGEST_UNSENT] for n in WORDS if n in request.POST}:
            request.session[UNSENT] = {"slug": slug, "words": words}
        kept = " What you wrote is kept." if words else ""
        messages.info(request, f"That landscape belongs to an account, so please sign in.{kept}")
        return redirect_to_login(entry.get_absolute_url())

    return checked


@_for_its_owner
def publish(request: HttpRequest, entry: Landscape) -> HttpResponse:
    require_heightmap(entry.recipe, request)  # or publishing would make another's file public
    form = _form_for(entry)(request.POST)
    page = partial(_page, request, entry, entry.draft, is_owner=True, publish_form=form)
    if again := redisplay_if_refused(request, form, "publish", page):
        return again
    was_public = entry.is_public
    landscapes.publish(entry, **form.cleaned_data)
    if entry.is_hidden:
        messages.error(request, "A hidden entry cannot be changed.")
    elif entry.is_held:
        messages.success(request, "Sent. It will be in the gallery once a curator approves it.")
    else:
        is_newly_public = entry.is_public and not was_public
        messages.success(request, "Published to the gallery." if is_newly_public else "Saved.")
    return redirect(entry)


@_for_its_owner
def unpublish(request: HttpRequest, entry: Landscape) -> HttpResponse:
    landscapes.unpublish(entry)
    messages.success(request, "Taken out of the gallery. It is still among your landscapes.")
    _say_if_heights_stay_public(request, entry)
    return redirect(entry)


@_for_its_owner
def cancel(request: HttpRequest, entry: Landscape) -> HttpResponse:
    landscapes.cancel(entry)
    return redirect(entry)


@_for_its_owner
def retry(request: HttpRequest, entry: Landscape) -> HttpResponse:
    landscapes.retry(entry)
    return redirect(entry)


@require_POST
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    if Landscape.objects.filter(slug=slug).exists():
        return _delete(request, slug)
    messages.success(request, DELETED)  # as after a double click
    return redirect("mine")


@_for_its_owner
def _delete(request: HttpRequest, entry: Landscape) -> HttpResponse:
    landscapes.delete(entry)
    messages.success(request, DELETED)
    _say_if_heights_stay_public(request, entry)
    return redirect("mine")


def _say_if_heights_stay_public(request: HttpRequest, entry: Landscape) -> None:
    if Visitor.of(request).uploads().filter(heightmap=entry.heightmap, is_shared=True).exists():
        messages.info(request, "Its heightmap stays public, until you make that private.")
