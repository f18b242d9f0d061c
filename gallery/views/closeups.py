"""What the studio can say or find only once the land is grown."""

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from gallery.forms.recipe import RecipeForm
from gallery.responses.caching import cached, drawing_tag
from gallery.responses.redirects import redirect_to
from gallery.services.addresses import studio_url
from gallery.services.previews import drawing_turn
from gallery.views.permalinks import recipe_in
from generator.explorer import windows
from generator.explorer.levels import ENGINES, level_of
from generator.pictures.map.overlay import overlay_of
from generator.preview import preview_terrain


@require_safe
def ground(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    recipe = recipe_in(request, version, method, seed)

    def respond() -> HttpResponse:
        with drawing_turn():
            share, land = windows.gentle_share(recipe), preview_terrain(recipe).land
        words = f"{share:.0%} of the dry ground is gentler than {windows.GENTLE_DEG}°."
        shortfall = windows.summit_shortfall(recipe, land.summit_m)
        notes = " ".join([shortfall, *land.notes]).strip()
        return JsonResponse({"gentle_share": share, "words": words, "shortfall": notes})

    return cached(request, drawing_tag(recipe), respond)


@require_safe
def map_notes(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    """What a picture of the map had to leave out."""
    recipe = recipe_in(request, version, method, seed)

    def respond() -> HttpResponse:
        with drawing_turn():
            return JsonResponse({"notes": overlay_of(recipe, preview_terrain(recipe)).notes})

    return cached(request, drawing_tag(recipe), respond)


@never_cache
@require_safe
def level_site(request: HttpRequest) -> HttpResponse:
    form = RecipeForm(request.GET)
    if "closeup" not in form.recipe.settings:
        raise Http404("This method has no close-ups.")
    engine, width = request.GET.get("engine", ""), request.GET.get("across", "")
    with drawing_turn():
        if engine in ENGINES:
            site = level_of(form.recipe.whole_land, engine, width)
        else:
            site = windows.level_site(form.recipe)
    return redirect_to(studio_url(form.draft.leading_to(site), request.GET.get("parent", "")))
