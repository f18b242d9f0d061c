"""Making a short address, and following one."""

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from gallery.limits.heightmap_use import require_heightmap
from gallery.responses.redirects import redirect_to
from gallery.services.addresses import absolute
from gallery.services.short_links import is_too_long, link_behind, shortened
from gallery.visitors import Visitor
from generator import Recipe


@never_cache
@require_POST
def shorten(request: HttpRequest) -> HttpResponse:
    """A link that is short already is given back, since it works on any server."""
    recipe = require_heightmap(Recipe.from_link(request.POST.get("link", "")))
    is_long = is_too_long(request, recipe)
    address = absolute(
        request, shortened(request, recipe).get_absolute_url() if is_long else recipe.link
    )
    if request.accepts("text/html"):
        return render(request, "landscape/short_link.html", {"address": address})
    return JsonResponse({"address": address})


@never_cache
@require_safe
def follow(request: HttpRequest, code: str) -> HttpResponse:
    if not (link := link_behind(code, Visitor.of(request))):
        raise Http404
    return redirect_to(link)
