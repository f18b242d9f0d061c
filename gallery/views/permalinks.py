"""A recipe's own address, which needs nothing stored."""

import string
from urllib.parse import quote

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST, require_safe

from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.limits.heightmap_use import require_heightmap
from gallery.limits.requesters import Requester
from gallery.models import Priority
from gallery.responses.redirects import redirect_to
from gallery.services.addresses import draft_at, studio_url
from gallery.services.views_of_land import first_drawn, permalink_tabs
from gallery.views.display import landscape_page
from gallery.visitors import Visitor
from generator import Recipe
from generator.recipe.draft import Draft


def query_of(request: HttpRequest) -> str:
    """WSGI gives the bytes that a client left unescaped as Latin-1."""
    query = request.META.get("QUERY_STRING", "")
    return quote(query, safe=string.punctuation, encoding="latin-1", errors="replace")


def link_in(request: HttpRequest, version: str, method: str, seed: str, end: str = "/") -> str:
    path = "/".join(quote(part, safe=".)") for part in ("l", version, method, seed))
    return f"/{path}{end}?{query_of(request)}".removesuffix("?")


def draft_in(request: HttpRequest, version: str, method: str, seed: str, end: str = "/") -> Draft:
    draft = Draft.from_link(link_in(request, version, method, seed, end))
    require_heightmap(draft.recipe, request)
    return draft


def recipe_in(request: HttpRequest, version: str, method: str, seed: str) -> Recipe:
    return require_heightmap(Recipe.from_link(link_in(request, version, method, seed)), request)


@require_safe
def permalink(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponse:
    draft = draft_in(request, version, method, seed)
    render = queue.request(Order.of(draft.recipe), Priority.LINK)
    own = Visitor.of(request).landscapes().filter(render=render, link=draft.recipe.link).first()
    return landscape_page(request, draft, render, permalink_tabs(draft), own=own)


@require_POST
def cancel(request: HttpRequest) -> HttpResponse:
    """Stop a picture that this visitor started by a link, and go back to a view that is drawn."""
    draft, requester = draft_at(request.POST.get("link", "")), Requester.of(request)
    render = queue.find(Order.of(require_heightmap(draft.recipe, request)))
    if render and render.priority == Priority.LINK and render.visitor == requester.visitor:
        queue.cancel_if_unwanted(render)
    if entry := Visitor.of(request).readable(request.POST.get("entry", "")):
        return redirect(entry)
    drawn = first_drawn(permalink_tabs(draft))
    return redirect_to(drawn.address if drawn else studio_url(draft))


@require_safe
def mangled(request: HttpRequest, end: str = "", **link: str) -> HttpResponse:
    """A permalink that lost its last slash, or gained the punctuation of a sentence."""
    recipe = draft_in(request, **link, end="/" if end else "").recipe
    query = request.META.get("QUERY_STRING", "")
    return redirect_to(recipe.link.partition("?")[0] + (f"?{query}" if query else ""))
