"""Pages for requests that cannot be served."""

import logging
import sys
from urllib.parse import urlencode

from django.conf import settings
from django.core.exceptions import BadRequest, DisallowedHost
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from gallery.limits.uploads import UPLOAD_PATHS, too_large_message
from gallery.refusals import Refusal, UploadRefused
from gallery.services.addresses import repaired_address
from gallery.views.upload_pages import wanted_page
from generator import RecipeError
from generator.heightmaps.library import MissingHeightmap
from generator.recipe.sketch.setting import legible_part

log = logging.getLogger(__name__)

LONGEST_RELOAD_S = 20  # a page that must wait no longer than this asks again by itself


def error_page(status: int, heading: str, message: str, **more: object) -> HttpResponse:
    """Drawn without the request: its host, session or database may be the very trouble."""
    context = {"status": status, "heading": heading, "message": message, **more}
    response = HttpResponse(render_to_string("error.html", context), status=status)
    response["Cache-Control"] = "no-store"
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = (
        str(exception) if isinstance(exception, BadRequest) else "It was malformed or too large."
    )
    if isinstance(exception, DisallowedHost):
        message = "This site has another address. If you run it, set SKERRY_URL to this one."
    return error_page(400, "That request made no sense", message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(403, "That is not open to you", str(exception))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    cause = (
        "It was opened too long ago, under another account or on another site."
        if settings.CSRF_COOKIE_NAME in request.COOKIES
        else "Forms here need cookies, so allow them for this site."
    )
    message = f"{cause} Go back, copy anything that you typed, and reload the page."
    return error_page(403, "That form has gone stale", message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    is_read = request.method in ("GET", "HEAD")
    if is_read and (meant := repaired_address(request.path, request.META.get("QUERY_STRING", ""))):
        return redirect(meant)
    return error_page(404, "Open sea", "There is nothing at this address, or not any more.")


def _bad_link(request: HttpRequest, error: RecipeError) -> HttpResponse:
    fields = (request.POST or request.GET).dict()
    fields.pop("csrfmiddlewaretoken", None)
    parts = request.resolver_match.kwargs if request.resolver_match else {}
    fields.update({name: parts[name] for name in ("method", "seed") if name in parts})
    board = ""
    if "sketch" in fields:
        fields["sketch"], board = legible_part(fields["sketch"]), "#draw"
    form_url = f"{reverse('create')}?{urlencode(fields)}{board}"
    return error_page(400, "This link has a fault", error.message, form_url=form_url)


def _plain_or_page(
    request: HttpRequest, status: int, heading: str, message: str, **more: object
) -> HttpResponse:
    if request.path.startswith("/api/") or request.headers.get("Accept") == "application/json":
        return JsonResponse({"detail": message}, status=status)
    return error_page(status, heading, message, **more)


def refused(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    wait_s = refusal.retry_after_s
    reloads = request.method == "GET" and wait_s <= LONGEST_RELOAD_S
    response = _plain_or_page(
        request, refusal.status, "One moment", str(refusal), wait_s=wait_s, reloads=reloads
    )
    response["Retry-After"] = str(wait_s)
    return response


def upload_refused(request: HttpRequest, refusal: UploadRefused) -> HttpResponse:
    return _plain_or_page(request, refusal.status, "That file cannot be taken", str(refusal))


def too_large(request: HttpRequest) -> HttpResponse:
    if settings.TAKES_UPLOADS and request.path_info in UPLOAD_PATHS:
        return upload_refused(request, UploadRefused(too_large_message(), status=413))
    message = f"This server takes at most {settings.MAX_BODY_BYTES // 2**20} MB at a time."
    return _plain_or_page(request, 413, "That is too large", message)


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = "There have been too many wrong passwords for this account."
    return refused(request, Refusal(message, status=429, retry_after_s=wait_s))


def _answer_to(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    if isinstance(error, MissingHeightmap):
        return wanted_page(request, error)
    if isinstance(error, UploadRefused):
        return upload_refused(request, error)
    if isinstance(error, RecipeError):
        return _bad_link(request, error)
    if isinstance(error, OperationalError | InterfaceError):
        log.warning("The database failed %s %r: %s", request.method, request.path, error)
        error = Refusal("The database is away just now.", status=503, retry_after_s=5)
    return refused(request, error) if isinstance(error, Refusal) else None


def server_error(request: HttpRequest) -> HttpResponse:
    """An outage met by middleware, as when it reads the session, arrives here too."""
    message = "The fault is ours, and it is in the server's log. Your link still holds your land."
    return _answer_to(request, sys.exception()) or _plain_or_page(
        request, 500, "Something broke", message
    )


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return _answer_to(request, error)
