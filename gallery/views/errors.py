"""Pages for requests that cannot be served."""

import logging
import sys
from urllib.parse import urlencode

from django.conf import settings
from django.core.exceptions import BadRequest, DisallowedHost
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.encoding import escape_uri_path
from django.utils.text import Truncator

from gallery.limits.uploads import UPLOAD_PATHS, too_large_message
from gallery.models.landscape import WORDS
from gallery.refusals import Refusal, UploadRefused
from gallery.responses.redirects import redirect_to
from gallery.services.addresses import STUDIO_FIELDS, query_for, repaired_address
from gallery.views.permalinks import query_of
from gallery.views.upload_pages import wanted_page
from generator import RecipeError
from generator.heightmaps.library import MissingHeightmap
from generator.recipe.catalogue import UnknownSettings
from generator.recipe.edits.setting import legible_edits
from generator.recipe.links import read_query
from generator.recipe.sketch.setting import legible_part

log = logging.getLogger(__name__)

LONGEST_RELOAD_S = 20  # a page that must wait no longer than this asks again by itself
LONGEST_FORM_BYTES = 2**16


def error_page(status: int, heading: str, message: str, **more: object) -> HttpResponse:
    """A page drawn without the request: its host, session or database may be the very trouble."""
    context = {"status": status, "heading": heading, "message": message, **more}
    response = HttpResponse(render_to_string("error.html", context), status=status)
    response["Cache-Control"] = "no-store"
    return response


def _typed(request: HttpRequest) -> str:
    """What someone wrote in a form of ours that could not be taken, so that they can copy it."""
    length = request.headers.get("Content-Length", "")
    is_form = length.isdecimal() and int(length) <= LONGEST_FORM_BYTES
    if not is_form or request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin":
        return ""
    return "\n\n".join(filter(None, (request.POST.get(name, "") for name in (*WORDS, "note"))))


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
    return error_page(403, "That form has gone stale", message, typed=_typed(request))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    is_read = request.method in ("GET", "HEAD")
    if is_read and (meant := repaired_address(request.path, request.META.get("QUERY_STRING", ""))):
        return redirect_to(meant)
    message = "There is nothing at this address, or not any more."
    return error_page(404, "Open sea", message, typed=_typed(request))


def _bad_link(request: HttpRequest, error: RecipeError) -> HttpResponse:
    fields = {
        n: str(text) for n, text in (request.POST or request.GET).items() if n in STUDIO_FIELDS
    }
    parts = request.resolver_match.kwargs if request.resolver_match else {}
    fields.update({name: parts[name] for name in ("method", "seed") if name in parts})
    map = ""
    if "sketch" in fields:
        fields["sketch"], map = legible_part(fields["sketch"]), "#draw"
    if "edits" in fields:
        fields["edits"] = legible_edits(fields["edits"])
    form_url = f"{reverse('create')}?{urlencode(fields)}{map}"
    return error_page(400, "This link has a fault", error.message, form_url=form_url)


def _ask_what_was_meant(request: HttpRequest, error: UnknownSettings) -> HttpResponse:
    """Nothing is grown from a link until its reader has said what to make of the unknown names."""
    known, unknown = read_query(query_of(request), STUDIO_FIELDS)
    if request.method == "POST" or not error.meant.keys() <= unknown.keys():
        return _bad_link(request, error)
    fixes = {
        near: unknown[name]
        for name, near in error.meant.items()
        if near and near not in known and unknown[name]
    }
    path = escape_uri_path(request.path)
    context = {
        "meant": error.meant,
        "corrections": [f"{name}={Truncator(text).chars(20)}" for name, text in fixes.items()],
        "corrected": fixes and f"{path}?{query_for(known | fixes)}",
        "without": f"{path}?{query_for(known)}".removesuffix("?"),
    }
    response = render(request, "unknown_settings.html", context, status=400)
    response["Cache-Control"] = "no-store"
    return response


def _plain_or_page(
    request: HttpRequest, status: int, heading: str, message: str, **more: object
) -> HttpResponse:
    if request.path.startswith("/api/") or request.headers.get("Accept") == "application/json":
        return JsonResponse({"detail": message}, status=status)
    return error_page(status, heading, message, **more)


def refused(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    wait_s = refusal.retry_after_s
    reloads = request.method == "GET" and wait_s <= LONGEST_RELOAD_S
    more = {"wait_s": wait_s, "reloads": reloads, "typed": _typed(request)}
    response = _plain_or_page(request, refusal.status, "One moment", str(refusal), **more)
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
    if isinstance(error, UnknownSettings):
        return _ask_what_was_meant(request, error)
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
