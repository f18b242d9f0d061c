"""The page that takes a file: at its own address, or in place of a link that lacks one."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers

from gallery.limits.heightmap_use import HeightmapWanted
from gallery.limits.requesters import Requester
from gallery.limits.uploads import in_mb, room_for, too_large_message
from gallery.visitors import Visitor
from generator.heightmaps.library import MissingHeightmap
from generator.recipe.catalogue import SETTINGS
from generator.recipe.heightmaps import MOST_POINTS


def upload_page(
    request: HttpRequest, status: int = 200, wanted: str = "", **more: Any
) -> HttpResponse:
    visitor = Visitor.of(request)
    visitor.remember()  # before the file is sent, so that it counts against this browser alone
    room = room_for(visitor.ownership, Requester.of(request))
    context = {
        "wanted": wanted,
        "wanted_size": wanted and SETTINGS["heightmap"].describe(wanted),
        "largest": in_mb(settings.MAX_UPLOAD_BYTES),
        "most_bytes": min(settings.MAX_UPLOAD_BYTES, room),
        "too_large": too_large_message()
        if room >= settings.MAX_UPLOAD_BYTES
        else f"Only {in_mb(room)} of your quota is left. Delete an upload to make room.",
        "million_points": MOST_POINTS // 10**6,
        "keep_days": settings.KEEP_DAYS,
        **more,
    }
    response = render(request, "uploads/bring.html", context, status=status)
    add_never_cache_headers(response)
    return response


def wanted_page(request: HttpRequest, error: MissingHeightmap) -> HttpResponse:
    onward = request.get_full_path()
    if request.method not in ("GET", "HEAD"):
        onward = error.link if isinstance(error, HeightmapWanted) else ""
    slug = request.resolver_match.kwargs.get("slug") if request.resolver_match else None
    entry = Visitor.of(request).landscapes().filter(slug=slug).first() if slug else None
    return upload_page(request, 404, error.heightmap, next=onward, own_entry=entry)
