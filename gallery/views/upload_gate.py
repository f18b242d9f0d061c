"""Refusing an upload by its headers. This comes before the CSRF check, which reads the body."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from gallery.limits.requesters import Requester
from gallery.limits.uploads import ENVELOPE_BYTES, UPLOAD_PATHS, check_upload
from gallery.refusals import Refusal, UploadRefused
from gallery.views.errors import refused, upload_refused
from gallery.visitors import Visitor


def upload_switch(request: HttpRequest) -> dict[str, bool]:
    """A context processor, so that pages can hide the ways in."""
    return {"takes_uploads": settings.TAKES_UPLOADS}


class UploadGateMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *_: object) -> HttpResponse | None:
        if request.method != "POST" or request.path_info not in UPLOAD_PATHS:
            return None
        length = request.headers.get("Content-Length", "")
        count = int(float(length)) if length.isdecimal() else 0
        if request.content_type == "multipart/form-data":
            count = max(count - ENVELOPE_BYTES, 0)
        try:
            check_upload(Visitor.of(request), Requester.of(request), count)
        except UploadRefused as refusal:
            return upload_refused(request, refusal)
        except Refusal as refusal:
            return refused(request, refusal)
        return None
