"""/create/: the form, and what its script asks while someone plays with it."""

from random import Random
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from gallery.forms.opening import OpenForm
from gallery.forms.recipe import RecipeForm
from gallery.keywords import orientation_of
from gallery.refusals import Refusal
from gallery.responses.caching import cached, drawing_tag
from gallery.responses.redirects import redirect_to
from gallery.screens import SCREENS
from gallery.services import landscapes
from gallery.services.addresses import studio_fields, studio_url
from gallery.services.goals import as_picture, as_world_map, goal_of, is_own_land
from gallery.services.lineage import credited
from gallery.services.map_state import map_to_work_on
from gallery.services.presets import addresses_of_presets, shelf_of, shelves
from gallery.services.previews import drawing_turn, sharp_preview_webp
from gallery.views.permalinks import query_of, recipe_in
from gallery.visitors import Visitor
from generator import Recipe
from generator.explorer.levels import ENGINES
from generator.explorer.surprises import surprise
from generator.explorer.viewpoints import other_views
from generator.recipe.draft import Draft
from generator.recipe.moods import MOODS, SEASONS, in_mood
from generator.recipe.seeds import random_seed
from generator.recipe.variations import KINDS, Carried, started, variations

LIVE_PARTS = (
    "text", "position", "is_chosen", "applies", "error", "unit", "readout", "is_word", "limits",
)  # fmt: skip
VARIATIONS = 8  # around the recipe itself, in a grid of three by three
KIND_LABELS = dict(zip(KINDS, ("New seeds", "Nudge the land", "Change the look"), strict=True))
VIEWS_OFFERED, MOOD_WIDTH = 6, 256


def _moods(draft: Draft, parent: str) -> list[dict[str, Any]]:
    recipe = draft.recipe
    return [
        {
            "name": name,
            "address": studio_url(draft.leading_to(look), parent),
            "source": look.at_width(MOOD_WIDTH).link_to("preview.webp"),
            "is_current": look == recipe,
        }
        for name, mood in ({**MOODS, **SEASONS} if recipe.is_outdoors else {}).items()
        for look in [in_mood(recipe, mood)]
    ]


def _parent(form: RecipeForm, request: HttpRequest) -> dict[str, str]:
    """The entry that is being remixed, if this visitor may read it."""
    visitor = Visitor.of(request)
    if not (entry := visitor.readable(form.data.get("parent", ""))):
        return {"slug": "", "heading": ""}
    source, _ = credited(entry)
    is_named = source is not None and visitor.may_read(source)
    return {"slug": entry.slug, "heading": str(source) if is_named else "another landscape"}


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    posted = request.method == "POST"
    form = RecipeForm(request.POST if posted else studio_fields(query_of(request)))
    visitor, parent = Visitor.of(request), _parent(form, request)
    visitor.remember()  # before the first submission, so that a double click has one owner
    if form.errors or not posted:
        return _studio(request, form, parent, 400 if posted else 200)
    for notice in form.notices:
        messages.info(request, notice)
    if "refresh" in request.POST:
        return redirect_to(studio_url(form.draft, parent["slug"]))
    try:
        return redirect(landscapes.submit(form.draft, visitor, parent=parent["slug"]))
    except Refusal as refusal:
        response = _studio(request, form, parent, refusal.status, refusal)
        response["Retry-After"] = str(refusal.retry_after_s)
        return response


def _starts(draft: Draft, parent: str) -> dict[str, str]:
    """The address of each goal, each preset and Surprise me, from the draft that is in the form."""
    return addresses_of_presets(Carried.of(draft)) | {
        "surprise": studio_url(draft, page="surprise"),
        "picture": studio_url(as_picture(draft), parent),
        "world": studio_url(
            world := as_world_map(draft), parent * (world.recipe.method == draft.recipe.method)
        ),
    }


def _kind(recipe: Recipe) -> dict[str, Any]:
    return {"goal": goal_of(recipe), "shelf": shelf_of(recipe), "is_own_land": is_own_land(recipe)}


def _studio(
    request: HttpRequest,
    form: RecipeForm,
    parent: dict[str, str],
    status: int,
    refusal: Refusal | None = None,
) -> HttpResponse:
    starts = _starts(form.draft, parent["slug"])
    context = {
        **form.layout(),
        "form": form,
        "recipe": form.recipe,
        "parent": parent,
        "refusal": refusal,
        "query": studio_url(form.draft, parent["slug"]).partition("?")[2],
        "shelves": shelves(starts),
        "starts": starts,
        "kind": _kind(form.recipe),
        "open_form": OpenForm(Visitor.of(request)),
        "map": map_to_work_on(form.draft, parent["slug"]),
        "engines": ENGINES,
        "moods": _moods(form.draft, parent["slug"]),
        "screens": SCREENS,
    }
    return render(request, "studio/create.html", context, status=status)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def state(request: HttpRequest) -> JsonResponse:
    """What an address and some changes amount to, so that the rules live on the server alone.

    It changes nothing. It is posted to only when a change is too long for a query.
    """
    form = RecipeForm(request.POST or request.GET)
    controls = {
        name: {part: getattr(control, part) for part in LIVE_PARTS}
        for name, control in form.controls().items()
    }
    draft, parent, seed_error = form.draft, _parent(form, request), form.errors.get("seed", "")
    return JsonResponse(
        {
            "link": draft.recipe.link,
            "address": studio_url(draft, parent["slug"]),
            "notices": form.notices,
            "errors": list(form.errors.values()),
            "seed": {
                "text": form.seed_text if seed_error else draft.recipe.seed,
                "error": seed_error,
            },
            "parent": parent,
            "controls": controls,
            "starts": _starts(draft, parent["slug"]),
            "kind": _kind(draft.recipe),
            "map": map_to_work_on(draft, parent["slug"]),
            "moods": _moods(draft, parent["slug"]),
        }
    )


@require_safe
def sharp_preview(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    recipe = recipe_in(request, version, method, seed)

    def respond() -> HttpResponse:
        if picture := sharp_preview_webp(recipe):
            return HttpResponse(picture, "image/webp")
        return HttpResponse(status=204, headers={"Cache-Control": "no-store"})

    return cached(request, drawing_tag(recipe), respond)


@never_cache
@require_safe
def surprise_me(request: HttpRequest) -> HttpResponse:
    current = RecipeForm(request.GET).draft
    with drawing_turn():
        recipe = surprise(Random(), current.recipe if request.GET else None)
    return redirect_to(studio_url(started(recipe, current)))


@never_cache
@require_safe
def new_world(request: HttpRequest) -> HttpResponse:
    return redirect_to(studio_url(as_world_map(Draft.of(Recipe(seed=random_seed())))))


@never_cache
@require_safe
def new_level(request: HttpRequest) -> HttpResponse:
    """Its land has room to walk, and neighbours."""
    land = Recipe("earthlike", random_seed(), landform="highlands")
    return redirect_to(f"{studio_url(land)}#map=frame/level")


def _varied(draft: Draft, kind: str) -> list[tuple[Draft, str]]:
    if kind in KINDS:
        found = variations(draft.recipe, kind, VARIATIONS, Random())
    else:
        draft = draft.replace(view="scene")
        with drawing_turn():
            found = other_views(draft.recipe, VIEWS_OFFERED)
    return [(draft.leading_to(recipe), caption) for recipe, caption in found]


@never_cache
@require_safe
def nearby(request: HttpRequest) -> HttpResponse:
    """The page of variations, whose grid the studio's script also borrows."""
    form = RecipeForm(request.GET)
    asked = request.GET.get("vary", "")
    kinds = KIND_LABELS | (
        {"views": "Other views of this land"} if "closeup" in form.recipe.settings else {}
    )
    kind, parent = asked if asked in kinds else "seed", _parent(form, request)["slug"]
    context = {
        "draft": form.draft,
        "parent": parent,
        "query": studio_url(form.draft, parent).partition("?")[2],
        "kind": kind,
        "orientation": orientation_of(form.recipe),
        "kinds": kinds,
        "variations": _varied(form.draft, kind),
    }
    return render(request, "studio/variations.html", context)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def open_recipe(request: HttpRequest) -> HttpResponse:
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = OpenForm(Visitor.of(request), *sent)
    address = studio_url(form.draft) if form.is_valid() else ""
    if form.is_bound and not request.accepts("text/html"):
        return JsonResponse({"address": address, "error": form.problem})
    if address:
        return redirect_to(address)
    status = 400 if form.is_bound else 200
    return render(request, "studio/open.html", {"open_form": form}, status=status)
