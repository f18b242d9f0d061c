"""A level as a plain form, with its masks to look at. The map does the same with scripts."""

import re

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from gallery.forms.recipe import RecipeForm
from gallery.limits.admission import check_dimensions
from gallery.responses.caching import cached, drawing_tag
from gallery.responses.redirects import redirect_to
from gallery.services.addresses import studio_url
from gallery.services.previews import drawing_turn, level_webps
from gallery.views.permalinks import recipe_in
from generator import Recipe, RecipeError
from generator.explorer import windows
from generator.explorer.levels import ENGINES, WIDTHS, level_of, place_of, rough_terrain, widths_for
from generator.exports.advice.cautions import cautions
from generator.exports.engines.limits import level_side
from generator.exports.formats import FORMATS
from generator.exports.ground.walkable import walkable_in_words
from generator.recipe.closeups import WHOLE
from generator.recipe.edits.tools import Position
from generator.recipe.seeds import random_seed
from generator.recipe.setting import Scope

USUAL_ENGINE, USUAL_WIDTH = "unity", "2000"
USUAL_LAND = {"landform": "highlands"}  # it has room to walk, and neighbours


def _shown(level: Recipe) -> Recipe:
    width = level.changed.get("level_width")
    return level.only(Scope.LAND, Scope.COVER).replace(level_width=width)


def _other_land(recipe: Recipe) -> Recipe:
    return recipe.replace(seed=random_seed(), closeup=None, closeup_east=None, closeup_south=None)


def _place(recipe: Recipe, text: str) -> Position | None:
    """The place that the form has kept, so that a change of size and back gives the same level."""
    if match := re.fullmatch(r"([0-9]{1,9}),([0-9]{1,9})", text):
        return place_of(recipe, (int(match[1]), int(match[2])))
    return None


@never_cache
@require_safe
def make_level(request: HttpRequest) -> HttpResponse:
    form = RecipeForm(request.GET or USUAL_LAND)
    engine = asked if (asked := request.GET.get("engine", "")) in ENGINES else USUAL_ENGINE
    width = asked if (asked := request.GET.get("across", "")) in (*WIDTHS, WHOLE) else USUAL_WIDTH
    choice = f"&engine={engine}&across={width}"
    if not request.GET.get("seed"):  # or a reload would give other land
        return redirect_to(studio_url(form.draft, page="make-level") + choice)
    with drawing_turn():
        place_m = _place(form.recipe, request.GET.get("place", ""))
        level = level_of(form.recipe, engine, width, place_m)
        terrain = rough_terrain(level)
    format, is_cut = FORMATS[f"{engine}.zip"], "level_width" in level.changed
    side = level_side(engine, terrain.width_m) if is_cut else level.size
    notes, shown = cautions(format, level, {}), _shown(level)
    widths = {name: WIDTHS[name] for name in widths_for(level, engine)} | {WHOLE: "Whole land"}
    try:
        check_dimensions(level)
    except RecipeError as error:
        notes.append(error.message)
    moves = windows.neighbours(level)
    draft = form.draft.leading_to(level) if level.is_to_scale else form.draft
    parent = {"parent": request.GET["parent"]} if request.GET.get("parent") else {}
    context = {
        "engines": ENGINES, "engine": engine, "widths": widths,
        "width": width if width in widths else WHOLE,
        "kept": draft.fields | parent | {"place": "{},{}".format(*place_m or place_of(level))},
        "terrain": terrain, "side": side, "spacing_m": terrain.width_m / (side - 1),
        "walkable": walkable_in_words(terrain), "notes": notes,
        "file": level.link_to(format.name), "engine_name": ENGINES[engine],
        "pictures": {name: shown.link_to(f"level-{name}.webp") for name in level_webps(shown)},
        "moves": {
            way: studio_url(draft.leading_to(moves[way]), **parent, page="make-level") + choice
            for way in moves
        },
        "other_land": level.method != "imported"
        and studio_url(form.draft.leading_to(_other_land(form.recipe)), page="make-level") + choice,
        "studio": studio_url(draft, **parent), "has_frame": level.is_to_scale,
    }  # fmt: skip
    return render(request, "studio/level.html", context)


@require_safe
def picture(
    request: HttpRequest, version: str, method: str, seed: str, name: str
) -> HttpResponseBase:
    level = _shown(recipe_in(request, version, method, seed))

    def respond() -> HttpResponse:
        if name not in (pictures := level_webps(level)):
            raise Http404
        return HttpResponse(pictures[name], "image/webp")

    return cached(request, drawing_tag(level), respond)
