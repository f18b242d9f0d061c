"""What the map asks of the server. None of it is queued, or counts against an hourly limit."""

import re
from collections.abc import Callable

import numpy as np
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.views.decorators.http import require_safe

from gallery.responses.caching import cached, link_tag
from gallery.responses.redirects import redirect_to
from gallery.services.previews import drawing_turn, tile_webp
from gallery.views.permalinks import draft_in, recipe_in
from generator import Recipe
from generator.explorer.map_marks import marked_part, marks_of, sounding
from generator.explorer.sights import NoSuchPlaceError, plan_round, sight_of
from generator.explorer.town_plans import WIDEST_PLAN_M, plan_of
from generator.pictures.map.tiles import Tile, tile_recipe, tiled_part
from generator.places.building import built_part
from generator.recipe.closeups import land_size_m
from generator.recipe.draft import Draft

MOST_TILES = 64  # in one request for their addresses
LEAST_BOX_M = 16


def _tile_on(recipe: Recipe, *numbers: str) -> Tile:
    if not (tile := Tile(*map(int, numbers))).is_on(land_size_m(recipe.settings)):
        raise Http404("That tile is outside the land.")
    return tile


def _metres_on(recipe: Recipe, numbers: str) -> np.ndarray:
    """Rows of east and south."""
    positions_m = np.array(numbers.split(","), float).reshape(-1, 2)
    if (positions_m > land_size_m(recipe.settings)).any():
        raise Http404("That is outside the land.")
    return positions_m


@require_safe
def tile(request: HttpRequest, z: str, x: str, y: str, **link: str) -> HttpResponseBase:
    recipe = recipe_in(request, **link)
    own = tile_recipe(recipe, tile := _tile_on(recipe, z, x, y))
    tag = f"{link_tag(own)}-{tile.z}-{tile.x}-{tile.y}"
    return cached(request, tag, lambda: HttpResponse(tile_webp(own, tile), "image/webp"))


@require_safe
def tile_addresses(request: HttpRequest, tiles: str, **link: str) -> HttpResponseBase:
    """Each tile's own address, which an edit elsewhere leaves as it was."""
    recipe, names = recipe_in(request, **link), tiles.split(",")
    if len(names) > MOST_TILES:
        raise BadRequest(f"Ask for at most {MOST_TILES} tiles at once.")

    def address(name: str) -> str:
        tile = _tile_on(recipe, *re.findall(r"\d+", name))
        return tile_recipe(recipe, tile).link_to("tiles/{}/{}/{}.webp".format(*tile))

    def respond() -> HttpResponse:
        with drawing_turn(is_for_map=True):  # under hundreds of edits, this costs a preview's time
            return JsonResponse({name: address(name) for name in names})

    return cached(request, link_tag(recipe), respond)


@require_safe
def marks(request: HttpRequest, box: str, **link: str) -> HttpResponseBase:
    recipe = marked_part(recipe_in(request, **link))
    box_m = None if box == "all" else _metres_on(recipe, box)
    if box_m is not None and (box_m[1] - box_m[0] < LEAST_BOX_M).any():
        raise BadRequest(f"A box is at least {LEAST_BOX_M} m on a side.")

    def respond() -> HttpResponse:
        with drawing_turn(is_for_map=True):
            return JsonResponse(marks_of(recipe, box_m))

    return cached(request, link_tag(recipe), respond)


@require_safe
def plan(request: HttpRequest, box: str, **link: str) -> HttpResponseBase:
    recipe = built_part(recipe_in(request, **link))
    sides_m = np.diff(box_m := _metres_on(recipe, box), axis=0)
    if sides_m.min() < LEAST_BOX_M or sides_m.max() > WIDEST_PLAN_M:
        raise BadRequest(f"A plan is from {LEAST_BOX_M} to {WIDEST_PLAN_M} m on a side.")

    def respond() -> HttpResponse:
        with drawing_turn(is_for_map=True):
            return JsonResponse(plan_of(recipe, box_m))

    return cached(request, link_tag(recipe), respond)


@require_safe
def sight(request: HttpRequest, place: str, near: str = "", **link: str) -> HttpResponseBase:
    """Go to a scene of one of the land's places."""
    draft = draft_in(request, **link)
    near_m = tuple(_metres_on(draft.recipe, near)[0]) if near else None
    return _go_to(draft.replace(view="scene"), lambda scene: sight_of(scene, place, near_m))


@require_safe
def town_map(request: HttpRequest, place: str, **link: str) -> HttpResponseBase:
    """Go to a map of one of the land's settlements."""
    draft = draft_in(request, **link).replace(view="map")
    return _go_to(draft, lambda map: plan_round(map, place))


def _go_to(draft: Draft, find: Callable[[Recipe], Recipe]) -> HttpResponseBase:
    """The link keeps what its view does not show, such as a map's palette in a scene."""
    try:
        with drawing_turn(is_for_map=True):
            return redirect_to(draft.leading_to(find(draft.recipe)).link_to())
    except NoSuchPlaceError as error:
        raise Http404("This land has no such place.") from error


@require_safe
def height(request: HttpRequest, position: str, **link: str) -> HttpResponseBase:
    recipe = tiled_part(recipe_in(request, **link))
    east_m, south_m = map(int, _metres_on(recipe, position)[0])

    def respond() -> HttpResponse:
        with drawing_turn(is_for_map=True):
            return JsonResponse(sounding(recipe, (east_m, south_m)))

    return cached(request, link_tag(recipe), respond)
