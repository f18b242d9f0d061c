"""ETags and lifetimes for the answers that browsers and proxies may keep."""

import hashlib
from collections.abc import Callable
from http import HTTPStatus
from typing import TypeVar

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response

from gallery.jobs.products import Order
from generator import Recipe
from generator.pictures.views import RENDERER_REVISION

FOR_EVER = "public, max-age=31536000, immutable"
FOR_A_MONTH = "public, max-age=2592000"  # a later version may draw the same link better
FOR_A_DAY = "public, max-age=86400"
WHILE_SHARED = "public, max-age=600"  # made from a heightmap, which its owner may withdraw
FOR_ITS_OWNER = "private, no-cache"
KEPT = (HTTPStatus.OK, HTTPStatus.PARTIAL_CONTENT, HTTPStatus.NOT_MODIFIED)

Answer = TypeVar("Answer", bound=HttpResponseBase | None)


def cached(
    request: HttpRequest, tag: str, respond: Callable[[], Answer], lifetime: str = FOR_A_MONTH
) -> HttpResponseBase | Answer:
    """304 if the client has what `tag` names, and otherwise the answer of `respond`.

    An answer that is not the thing itself, such as a 204 or None, is passed on unmarked.
    """
    etag = f'"{tag}"'
    response = get_conditional_response(request, etag) or respond()
    if isinstance(response, HttpResponseBase) and response.status_code in KEPT:
        response["ETag"], response["Cache-Control"] = etag, lifetime
    return response


def cached_content(
    request: HttpRequest, content: bytes, content_type: str, lifetime: str = FOR_A_MONTH
) -> HttpResponseBase:
    """Answer with bytes that are at hand already, tagged by their hash."""
    tag = hashlib.sha256(content).hexdigest()[:32]
    return cached(request, tag, lambda: HttpResponse(content, content_type), lifetime)


def drawing_tag(recipe: Recipe) -> str:
    """A tag for what is drawn from a recipe on the spot, so that a 304 needs no drawing."""
    return f"{Order.of(recipe).digest[:32]}-{RENDERER_REVISION}"


def link_tag(recipe: Recipe) -> str:
    """The same for a recipe that holds nothing but what the answer depends on."""
    return f"{recipe.digest[:32]}-{RENDERER_REVISION}"
