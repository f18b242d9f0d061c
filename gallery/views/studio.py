"""/create/: the form, and what its script asks while someone plays with it."""

import json
from contextlib import suppress
from random import Random
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from gallery.forms.opening import OpenForm
from gallery.forms.recipe import RecipeForm
from gallery.keywords import orientation_of
from gallery.refusals import Refusal
from gallery.responses.caching import cached, drawing_tag
from gallery.screens import SCREENS
from gallery.services import landscapes
from gallery.services.addresses import MARKS_AFTER_A_SLUG, studio_url
from gallery.services.presets import presets_with_renders
from gallery.services.previews import drawing_turn, sharp_preview_webp
from gallery.views.closeups import navigator
from gallery.views.drawing import board
from gallery.views.permalinks import query_of, recipe_in
from gallery.visitors import Visitor
from generator import Recipe, RecipeError
from generator.explorer.surprises import surprise
from generator.explorer.viewpoints import camera_after_edit, other_views
from generator.recipe.catalogue import SETTINGS
from generator.recipe.links import read_query
from generator.recipe.moods import MOODS, SEASONS, in_mood
from generator.recipe.presets import CATALOGUE
from generator.recipe.sketch.strokes import HEIGHT, TOOLS, WIDTH
from generator.recipe.variations import KINDS, Variation, from_preset, variations

LIVE_PARTS = ("text", "default", "applies", "error", "unit", "readout", "is_word", "limits")
FIELDS = {"version", "method", "seed", "parent", "basis", *SETTINGS}
FIRST_METHOD = "earthlike"  # an address or a POST that names only other fields keeps `world`
VARIATIONS = 8  # around the recipe itself, in a grid of three by three
KIND_LABELS = dict(zip(KINDS, ("New seeds", "Nudge the land", "Change the look"), strict=True))


VIEWS_OFFERED, MOOD_WIDTH = 6, 256


def _moods(recipe: Recipe, parent: str) -> list[dict[str, Any]]:
    looks = (
        {n: in_mood(recipe, m) for n, m in {**MOODS, **SEASONS}.items()}
        if recipe.is_outdoors
        else {}
    )
    return [
        {
            "name": name,
            "address": studio_url(look, parent),
            "source": look.at_width(MOOD_WIDTH).link_to("preview.webp"),
            "is_current": look == recipe,
        }
        for name, look in looks.items()
    ]


def _with_camera_kept(request: HttpRequest) -> RecipeForm:
    """`seen` is the link of the preview that was on the screen when a field was edited."""
    form = RecipeForm(request.GET)
    if not (form.is_valid() and "seen" in request.GET):
        return form
    with suppress(RecipeError, Refusal):
        seen = Recipe.from_link(request.GET["seen"])
        if (kept := camera_after_edit(seen, form.recipe, drawing_turn)) != form.recipe:
            fields = {"method": kept.method, "seed": kept.seed, **form.idle, **kept.changed}
            return RecipeForm(
                {"parent": request.GET.get("parent", ""), **{n: str(v) for n, v in fields.items()}}
            )
    return form


def _parent(form: RecipeForm, request: HttpRequest) -> dict[str, str]:
    """The entry that is being remixed, if this visitor may read it."""
    entry = Visitor.of(request).readable(form.data.get("parent", ""))
    return {"slug": entry.slug, "heading": entry.heading} if entry else {"slug": "", "heading": ""}


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    posted = request.method == "POST"
    # The address is shared like a permalink, and handled as roughly.
    fields, unknown = (request.POST, []) if posted else read_query(query_of(request), FIELDS)
    if not posted and "parent" in request.GET:  # its last - or _ is no stray mark
        fields = {**fields, "parent": MARKS_AFTER_A_SLUG.sub("", request.GET["parent"])}
    form = RecipeForm(fields if fields or posted else {"method": FIRST_METHOD})
    visitor, parent = Visitor.of(request), _parent(form, request)
    visitor.remember()  # before the first submission, so that a double click has one owner
    if not (form.is_valid() and posted):
        return _studio(request, form, parent, 400 if posted else 200, unknown=unknown)
    if "refresh" in request.POST:
        return redirect(studio_url(form.recipe, parent["slug"], form.idle))
    try:
        return redirect(landscapes.submit(form.recipe, visitor, parent=parent["slug"]))
    except Refusal as refusal:
        response = _studio(request, form, parent, refusal.status, refusal=refusal)
        response["Retry-After"] = str(refusal.retry_after_s)
        return response


def _starts(form: RecipeForm) -> dict[str, str]:
    """The address of each preset and of Surprise me, with the picture that the form asks for."""
    aspect = {**form.idle, **form.recipe.changed}.get("aspect")
    starts = {}
    for preset in CATALOGUE:
        recipe = from_preset(preset.recipe, form.recipe).replace(aspect=aspect)
        idle = {"aspect": aspect} if aspect and "aspect" not in recipe.settings else {}
        starts[preset.slug] = studio_url(recipe, idle=idle)
    query = studio_url(form.recipe, idle=form.idle).partition("?")[2]
    return {**starts, "surprise": f"{reverse('surprise')}?{query}"}


def _studio(
    request: HttpRequest,
    form: RecipeForm,
    parent: dict[str, str],
    status: int,
    **notices: Any,
) -> HttpResponse:
    layout, starts = form.layout(), _starts(form)
    place = navigator(form.recipe, parent["slug"])
    context = {
        **layout,
        "form": form,
        "recipe": form.recipe,
        "parent": parent,
        **notices,
        "query": studio_url(form.recipe, parent["slug"]).partition("?")[2],
        "presets": [(*pair, starts[pair[0].slug]) for pair in presets_with_renders()],
        "surprise": starts["surprise"],
        "open_form": OpenForm(),
        "navigator": place,
        "navigator_json": json.dumps(place),
        "board_json": json.dumps(board(form.recipe)),
        "moods": _moods(form.recipe, parent["slug"]),
        "screens": SCREENS,
        "tools": TOOLS,
        "stroke_height": HEIGHT,
        "stroke_width": WIDTH,
    }
    return render(request, "studio/create.html", context, status=status)


@never_cache
@require_safe
def state(request: HttpRequest) -> JsonResponse:
    """What the form's fields amount to, so that the rules live on the server alone."""
    form = _with_camera_kept(request)
    controls = {
        name: {part: getattr(control, part) for part in LIVE_PARTS}
        for name, control in form.controls().items()
    }
    recipe, parent = form.recipe, _parent(form, request)
    return JsonResponse(
        {
            "valid": form.is_valid(),
            "link": recipe.link,
            "address": studio_url(recipe, parent["slug"]),
            "seed": {"text": recipe.seed, "error": " ".join(map(str, form.errors.get("seed", [])))},
            "parent": parent,
            "controls": controls,
            "starts": _starts(form),
            "navigator": navigator(recipe, parent["slug"]),
            "board": board(recipe),
            "moods": _moods(recipe, parent["slug"]),
        }
    )


@require_safe
def sharp_preview(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    recipe, _ = recipe_in(request, version, method, seed)

    def respond() -> HttpResponse:
        if picture := sharp_preview_webp(recipe):
            return HttpResponse(picture, "image/webp")
        return HttpResponse(status=204, headers={"Cache-Control": "no-store"})

    return cached(request, drawing_tag(recipe), respond)


@never_cache
@require_safe
def surprise_me(request: HttpRequest) -> HttpResponse:
    form = RecipeForm(request.GET)
    form.full_clean()
    idle = {name: value for name, value in form.idle.items() if name == "aspect"}
    with drawing_turn():
        recipe = surprise(Random(), form.recipe if request.GET else None)
    return redirect(studio_url(recipe, idle=idle))


def _varied(recipe: Recipe, kind: str) -> list[Variation]:
    if kind in KINDS:
        return variations(recipe, kind, VARIATIONS, Random())
    with drawing_turn():
        return other_views(recipe, VIEWS_OFFERED)


@never_cache
@require_safe
def nearby(request: HttpRequest) -> HttpResponse:
    """A page of its own, whose grid the studio's script also borrows."""
    form = RecipeForm(request.GET)
    form.full_clean()
    asked = request.GET.get("vary", "")
    kinds = KIND_LABELS | (
        {"views": "Other views of this land"} if "closeup" in form.recipe.settings else {}
    )
    kind, parent = asked if asked in kinds else "seed", _parent(form, request)["slug"]
    context = {
        "recipe": form.recipe,
        "parent": parent,
        "query": studio_url(form.recipe, parent).partition("?")[2],
        "kind": kind,
        "orientation": orientation_of(form.recipe),
        "kinds": kinds,
        "variations": _varied(form.recipe, kind),
    }
    return render(request, "studio/variations.html", context)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def open_recipe(request: HttpRequest) -> HttpResponse:
    form = OpenForm(request.POST, request.FILES) if request.method == "POST" else OpenForm()
    address = studio_url(form.recipe) if form.is_valid() else ""
    if form.is_bound and not request.accepts("text/html"):
        return JsonResponse({"address": address, "error": form.problem})
    if address:
        return redirect(address)
    status = 400 if form.is_bound else 200
    return render(request, "studio/open.html", {"open_form": form}, status=status)
