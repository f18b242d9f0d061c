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
from gallery.services.addresses import studio_url
from gallery.services.views_of_land import first_drawn, permalink_tabs
from gallery.views.display import landscape_page
from gallery.visitors import Visitor
from generator import Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.links import read_link


def query_of(request: HttpRequest) -> str:
    """WSGI gives the bytes that a client left unescaped as Latin-1."""
    query = request.META.get("QUERY_STRING", "")
    return quote(query, safe=string.punctuation, encoding="latin-1", errors="replace")


def link_in(request: HttpRequest, version: str, method: str, seed: str, end: str = "/") -> str:
    path = "/".join(quote(part, safe=".)") for part in ("l", version, method, seed))
    return f"/{path}{end}?{query_of(request)}".removesuffix("?")


def recipe_in(
    request: HttpRequest, version: str, method: str, seed: str, end: str = "/"
) -> tuple[Recipe, list[str]]:
    """The recipe in a request's address, and the unknown settings that were passed over."""
    recipe, unknown = Recipe.from_link_leniently(link_in(request, version, method, seed, end))
    return require_heightmap(recipe, request), unknown


@require_safe
def permalink(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponse:
    recipe, unknown = recipe_in(request, version, method, seed)
    render = queue.request(Order.of(recipe), Priority.LINK)
    own = Visitor.of(request).landscapes().filter(render=render, link=recipe.link).first()
    given = read_link(link_in(request, version, method, seed), SETTINGS).settings
    tabs = permalink_tabs(recipe, given)
    return landscape_page(request, recipe, render, tabs, unknown=unknown, own=own)


@require_POST
def cancel(request: HttpRequest) -> HttpResponse:
    """Stop a picture that this visitor started by a link, and go back to a view that is drawn."""
    link = request.POST.get("link", "")
    recipe, requester = require_heightmap(Recipe.from_link(link), request), Requester.of(request)
    render = queue.find(Order.of(recipe))
    if render and render.priority == Priority.LINK and render.visitor == requester.visitor:
        queue.cancel_if_unwanted(render)
    if entry := Visitor.of(request).readable(request.POST.get("entry", "")):
        return redirect(entry)
    drawn = first_drawn(permalink_tabs(recipe, read_link(link, SETTINGS).settings))
    return redirect(drawn.address if drawn else studio_url(recipe))


@require_safe
def mangled(
    request: HttpRequest, version: str, method: str, seed: str, end: str = ""
) -> HttpResponse:
    """A permalink that lost its last slash, or gained the punctuation of a sentence."""
    recipe, _ = recipe_in(request, version, method, seed, "/" if end else "")
    query = request.META.get("QUERY_STRING", "")
    return redirect(recipe.link.partition("?")[0] + (f"?{query}" if query else ""))
