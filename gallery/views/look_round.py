"""Look round: a page whose address is a standing camera's link, and what its script asks for."""

import numpy as np
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from gallery.models.landscape import title_from_seed
from gallery.responses.caching import cached, link_tag
from gallery.responses.redirects import redirect_to
from gallery.services.look_round import LAYOUT, described, plain_moves, surroundings_of
from gallery.services.previews import drawing_turn, face_webp
from gallery.views.permalinks import draft_in
from generator.explorer.look_round.spots import (
    GAZE,
    dropped_at,
    pictured_part,
    position_of,
    standing_at,
    under_its_camera,
    without_gaze,
)
from generator.explorer.look_round.steps import compass_point, onto_road
from generator.pictures.scene.faces import LEVELS
from generator.recipe.closeups import land_size_m
from generator.recipe.draft import Draft

PAGE = "look-round/"


def _spot_in(request: HttpRequest, **link: str) -> Draft:
    draft = draft_in(request, **link)
    if (position_m := position_of(draft)) is None:
        raise Http404("That link has no standpoint.")
    return standing_at(draft, position_m)


@never_cache
@require_safe
def drop(
    request: HttpRequest, at: str, road: str = "", way: str | None = None, **link: str
) -> HttpResponse:
    draft, position_m = draft_in(request, **link), np.array(at.split(","), float)
    if (position_m > land_size_m(draft.recipe.settings)).any():
        raise Http404("That is outside the land.")
    if road:  # a wide map leaves out a road's small bends
        with drawing_turn():
            position_m = onto_road(draft.recipe, position_m)
    spot = dropped_at(draft, position_m, None if way is None else int(way))
    return redirect_to(spot.link_to(PAGE))


@never_cache
@require_safe
def page(request: HttpRequest, **link: str) -> HttpResponse:
    draft = draft_in(request, **link)
    position_m = position_of(draft)
    spot = draft if position_m is None else standing_at(draft, position_m)
    if position_m is None or "direction" not in spot.recipe.changed:
        with drawing_turn():  # only the land can tell what “auto” comes to
            return redirect_to(under_its_camera(spot).link_to(PAGE))
    gaze = {name: spot.recipe.changed[name] for name in GAZE if name in spot.recipe.changed}
    context = {
        "draft": spot,
        "heading": title_from_seed(spot.recipe.seed),
        "facing": compass_point(spot.recipe.direction),
        "moves": plain_moves(spot),
        "start": {"spot": described(spot), "gaze": gaze, "levels": LAYOUT},
    }
    return render(request, "look_round.html", context)


@require_safe
def surroundings(request: HttpRequest, **link: str) -> HttpResponseBase:
    spot = without_gaze(_spot_in(request, **link))

    def respond() -> HttpResponse:
        with drawing_turn(is_for_map=True):
            return JsonResponse(surroundings_of(spot))

    return cached(request, link_tag(spot.recipe), respond)


@require_safe
def face(request: HttpRequest, level: str, number: str, **link: str) -> HttpResponseBase:
    if int(level) >= len(LEVELS) or int(number) >= len(LEVELS[int(level)].faces):
        raise Http404("There is no such face.")
    spot, which = pictured_part(_spot_in(request, **link).recipe), (int(level), int(number))
    tag = "{}-{}-{}".format(link_tag(spot), *which)
    return cached(request, tag, lambda: HttpResponse(face_webp(spot, *which), "image/webp"))
