"""Cards, oEmbed, and the one page that other sites may frame."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import cast
from urllib.parse import urlsplit

from csp.decorators import csp_replace
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404
from django.shortcuts import render as render_page
from django.views.decorators.cache import never_cache
from django.views.decorators.clickjacking import xframe_options_exempt
from django.views.decorators.http import require_safe

from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.limits.heightmap_use import require_heightmap
from gallery.models import Landscape, Priority
from gallery.refusals import Refusal
from gallery.responses.caching import FOR_A_DAY, cached_content
from gallery.responses.redirects import redirect_to
from gallery.services.addresses import absolute, route_of
from gallery.services.cards import CARD_SHAPE, card_jpeg
from gallery.services.sharing import EMBED_SHAPE, Share
from gallery.views.permalinks import recipe_in
from gallery.visitors import Visitor
from generator import Recipe, RecipeError
from generator.heightmaps.library import MissingHeightmap
from generator.recipe.draft import Draft


@require_safe
def card(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    """A card is kept for a day only, since one from the preview gives way to the picture's."""
    recipe = recipe_in(request, version, method, seed)
    plain = recipe.without_own_words
    if plain != recipe and not Landscape.objects.published().filter(link=recipe.link).exists():
        recipe = plain
    return cached_content(request, card_jpeg(recipe), "image/jpeg", FOR_A_DAY)


def _frameable(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Let other sites frame a view and its errors, which browsers would otherwise hide."""

    @require_safe
    @never_cache
    @xframe_options_exempt
    @csp_replace({"frame-ancestors": None})
    @wraps(view)
    def framed(request: HttpRequest, **parts: str) -> HttpResponse:
        try:
            return view(request, **parts)
        except MissingHeightmap:
            status, problem = 404, "This landscape's heightmap is not shared on this server."
        except RecipeError as error:
            status, problem = 400, error.message
        except Http404:
            status, problem = 404, "This landscape is not in the gallery any more."
        return render_page(request, "landscape/embed.html", {"problem": problem}, status=status)

    return cast(Callable[..., HttpResponse], framed)


def _embedded(request: HttpRequest, share: Share) -> HttpResponse:
    render = None
    with suppress(Refusal):  # the preview will do
        render = queue.request(Order.of(share.pictured), Priority.LINK)
    context = {"share": share, "recipe": share.pictured, "render": render, "heading": share.title}
    context["draft"] = Draft.of(share.pictured)
    return render_page(request, "landscape/embed.html", context)


def _visible_entry(request: HttpRequest, slug: str) -> Landscape:
    entry = get_object_or_404(Landscape.objects.for_cards(), slug=slug)
    if not Visitor.of(request).may_follow(entry):
        raise Http404
    return entry


@_frameable
def embed(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponse:
    return _embedded(request, Share.of(request, recipe_in(request, version, method, seed)))


@_frameable
def embed_entry(request: HttpRequest, slug: str) -> HttpResponse:
    entry = _visible_entry(request, slug)
    if not entry.is_public:
        return redirect_to(f"/embed{entry.link}")
    return _embedded(request, Share.of(request, entry.recipe, entry))


def _shared_at(request: HttpRequest, address: str) -> Share:
    """The address is only read, and never fetched."""
    route = route_of(address)
    if not route or urlsplit(address).hostname != urlsplit(absolute(request, "/")).hostname:
        raise Http404
    is_entry = route.url_name in ("landscape", "embed-entry")
    entry = _visible_entry(request, route.kwargs["slug"]) if is_entry else None
    try:
        recipe = entry.recipe if entry else Recipe.from_link(address)
        return Share.of(request, require_heightmap(recipe, request), entry)
    except RecipeError as error:
        raise Http404 from error


def _limit(request: HttpRequest, name: str) -> float:
    text = request.GET.get(name, "").strip()
    if text and not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise BadRequest(f"{name} must be a whole number of pixels.")
    return int(text or 0) or float("inf")


@require_safe
@never_cache
def oembed(request: HttpRequest) -> HttpResponse:
    if request.GET.get("format", "json").lower() != "json":
        return JsonResponse({"error": "Only format=json is offered."}, status=501)
    if not (address := request.GET.get("url", "").strip()):
        raise BadRequest("Give the landscape's address as url.")
    share = _shared_at(request, address)
    most_width, most_height = _limit(request, "maxwidth"), _limit(request, "maxheight")
    scale = min(1, most_width / EMBED_SHAPE[0], most_height / EMBED_SHAPE[1])
    width, height = (max(1, round(side * scale)) for side in EMBED_SHAPE)
    answer = {
        "version": "1.0",
        "type": "rich",
        "provider_name": "Skerry",
        "provider_url": f"{share.origin}/",
        "title": share.title,
        "html": share.frame((width, height)),
        "width": width,
        "height": height,
    }
    if share.credit:
        answer["credit"] = share.credit
    if CARD_SHAPE[0] <= most_width and CARD_SHAPE[1] <= most_height:  # the limits bind it too
        answer["thumbnail_url"] = share.card_url
        answer["thumbnail_width"], answer["thumbnail_height"] = CARD_SHAPE
    return JsonResponse(answer, headers={"Access-Control-Allow-Origin": "*"})
