"""The page that shows one landscape, whether reached by its permalink or as someone's entry."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render as render_page
from django.utils.cache import patch_cache_control
from django_htmx.http import HttpResponseClientRefresh

from gallery.jobs.progress import Job
from gallery.models import Landscape, Render, Status
from gallery.models.landscape import title_from_seed
from gallery.models.render import heightmap_in
from gallery.services import heights
from gallery.services.addresses import absolute
from gallery.services.goals import as_settled_map, for_players
from gallery.services.map_state import map_to_look_at
from gallery.services.sharing import Share
from gallery.services.short_links import is_too_long
from gallery.services.views_of_land import Tab
from gallery.visitors import Visitor
from generator import Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.draft import Draft
from generator.recipe.land_settings import METHOD
from generator.recipe.map_settings import MAP_GROUP

OTHER_SIZES = (257, 513, 1025, 2049, 4097)
OTHER_WIDTHS = (1280, 1920, 2560, 3840, 7680)


def landscape_page(
    request: HttpRequest,
    draft: Draft,
    render: Render,
    tabs: list[Tab],
    entry: Landscape | None = None,
    status: int = 200,
    **more: Any,
) -> HttpResponse:
    """`draft` is the entry's own, or the same land in another view."""
    recipe = draft.recipe
    is_entrys_view = entry is not None and entry.recipe == recipe
    job = Job(render, entry.status if entry and is_entrys_view else render.status)
    context = {
        "draft": draft,
        "recipe": recipe,
        "parent": _parent(request, entry),
        "render": render,
        "tabs": tabs,
        "here": next(tab.address for tab in tabs if tab.recipe.view == recipe.view),
        "entry": entry,
        "is_entrys_view": is_entrys_view,
        "job": job,
        **more,
    }
    if request.headers.get("HX-Target") == "progress":
        if not job.is_unfinished:
            return HttpResponseClientRefresh()
        response = render_page(request, "landscape/progress.html", context)
    else:
        context.update(_details(request, draft, entry), is_waiting=_is_waiting(job))
        context["map_title"] = "" if entry else _title_of(recipe, render)
        response = render_page(request, "landscape/page.html", context, status=status)
    patch_cache_control(response, private=True, no_store=True)
    return response


def _parent(request: HttpRequest, entry: Landscape | None) -> str:
    """The slug that what is made from this page descends from, if that is a remix."""
    is_remix = entry and (entry.parent_link or not Visitor.of(request).owns(entry))
    return entry.slug if entry and is_remix else ""


def _title_of(recipe: Recipe, render: Render) -> str:
    """A link's own title heads its page, unless a curator has hidden that picture."""
    hidden = Landscape.objects.filter(render=render, is_hidden=True)
    return recipe.title if recipe.title and not hidden.exists() else ""


def _is_waiting(job: Job) -> bool:
    return job.is_unfinished and not job.render.stored_claim and job.status != Status.CANCELLED


def _heightmap_details(request: HttpRequest, recipe: Recipe) -> dict[str, Any]:
    if not (name := heightmap_in(recipe)):
        return {}
    upload = Visitor.of(request).uploads().filter(heightmap=name).first()
    return {"is_imported": True, "upload": upload, "standing": upload and heights.standing(upload)}


def _details(request: HttpRequest, draft: Draft, entry: Landscape | None) -> dict[str, Any]:
    recipe = draft.recipe
    return {
        "heading": entry.heading if entry else title_from_seed(recipe.seed),
        "permalink": absolute(request, recipe.link),
        "is_long": is_too_long(request, recipe),
        "map": map_to_look_at(draft),
        "settled": as_settled_map(draft),
        "players_link": players.link_to() if (players := for_players(draft)) != draft else "",
        "method_label": METHOD.describe(recipe.method),
        "settings": [
            (SETTINGS[name].label, SETTINGS[name].describe(value), name in recipe.changed)
            for name, value in recipe.settings.items()
            if recipe.shows(name) and (name in recipe.changed or SETTINGS[name].group != MAP_GROUP)
            if name != "drawing_rules" or name in recipe.changed
        ],
        "share": Share.of(request, recipe, entry),
        **_heightmap_details(request, recipe),
        "sizes": sorted({recipe.size, *OTHER_SIZES}),
        "widths": sorted({recipe.width, *OTHER_WIDTHS}),
    }
