"""What every request needs for heightmaps, so that no view can forget it."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from gallery.forms.recipe import RecipeForm
from gallery.jobs.heightmaps import lent_to_engine
from gallery.limits.heightmap_use import HeightmapWanted, require_heightmap
from gallery.responses.caching import FOR_ITS_OWNER, WHILE_SHARED
from gallery.views.upload_pages import wanted_page
from gallery.visitors import Visitor


class HeightmapGuardMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with lent_to_engine():
            response = self.get_response(request)
        asked = Visitor.of(request).heightmaps_asked
        if asked and "no-store" not in response.get("Cache-Control", ""):
            is_public = all(asked.values()) and "public" in response.get("Cache-Control", "")
            response["Cache-Control"] = WHILE_SHARED if is_public else FOR_ITS_OWNER
        return response

    def process_view(self, request: HttpRequest, *_: object) -> HttpResponse | None:
        """The studio's routes take a recipe as the form's fields, and not as a link."""
        if not {"method", "heightmap"} <= request.GET.keys() or request.path.startswith("/api/"):
            return None
        form = RecipeForm(request.GET)
        form.full_clean()
        try:
            require_heightmap(form.recipe, request)
        except HeightmapWanted as error:
            return wanted_page(request, error)
        return None
