"""What Explore in 3D asks for: the land, a camera to start from, and a link for another camera."""

from collections.abc import Callable
from functools import wraps

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from gallery.jobs import queue
from gallery.jobs.products import EXPLORER, Order
from gallery.jobs.progress import Job
from gallery.models import Priority, Status
from gallery.refusals import Refusal
from gallery.responses.caching import cached, drawing_tag
from gallery.responses.redirects import redirect_to
from gallery.responses.stored_files import stored_file
from gallery.services.previews import drawing_turn
from gallery.views.permalinks import draft_in, recipe_in
from generator.explorer.land_file import explored
from generator.explorer.outlook import VIEWER_FIELDS, outlook, reframing
from generator.recipe.draft import Draft


def _open_to_any_page(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """An embed in a sandboxed frame is of another origin even to us. These answers are public."""

    @wraps(view)
    def opened(request: HttpRequest, **parts: str) -> HttpResponseBase:
        try:
            response = view(request, **parts)
        except Refusal as refusal:
            response = _status_json(str(refusal), refusal.status, refusal.retry_after_s)
        response["Access-Control-Allow-Origin"] = "*"
        response["Access-Control-Expose-Headers"] = "Retry-After"
        return response

    return opened


@require_safe
@_open_to_any_page
def land(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    """The file, or else JSON that says how its job is getting on."""
    order = Order(EXPLORER, explored(recipe_in(request, version, method, seed)))
    render = queue.request(order, Priority.LINK)
    if (claim := render.stored_claim) and (
        file := stored_file(request, render.digest, claim, EXPLORER, "application/octet-stream")
    ):
        return file  # if it is gone, the next request makes it again
    if render.status == Status.FAILED:
        return _status_json(render.error, 422)
    return _status_json(Job(render, render.status).summary, 202)


def _status_json(message: str, status: int, retry_after_s: int = 1) -> JsonResponse:
    headers = {"Retry-After": str(retry_after_s), "Cache-Control": "no-store"}
    return JsonResponse({"message": message}, status=status, headers=headers)


@require_safe
@_open_to_any_page
def camera(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    draft = draft_in(request, version, method, seed)

    def respond() -> HttpResponse:
        with drawing_turn():
            return JsonResponse(outlook(draft))

    return cached(request, drawing_tag(draft.recipe), respond)


@never_cache
@require_safe
def reframe(request: HttpRequest) -> HttpResponse:
    """Render this view, from an embed. That has no cookie, so the visitor keeps nothing yet."""
    changes = {name: request.GET[name] for name in VIEWER_FIELDS if name in request.GET}
    scene = Draft.from_link(request.GET.get("link", "")).replace(view="scene")
    return redirect_to(scene.replace(**reframing(scene.recipe, changes)).recipe.link)
