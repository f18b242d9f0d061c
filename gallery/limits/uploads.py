"""Whether a file may be brought. Its length is all that is needed to tell."""

from collections.abc import Mapping

from django.conf import settings
from django.db.models import Q

from gallery.limits.allowances import check_allowance
from gallery.limits.requesters import Requester
from gallery.models import Upload
from gallery.refusals import UploadRefused
from gallery.visitors import Visitor

ENVELOPE_BYTES = 2**14  # what a form sends around its file
UPLOAD_PATHS = ("/upload/", "/api/v1/uploads")  # spelt out: the web server asks before any routing


def largest_body(method: str, path: str) -> int:
    if settings.TAKES_UPLOADS and method == "POST" and path in UPLOAD_PATHS:
        return settings.MAX_UPLOAD_BYTES + ENVELOPE_BYTES
    return settings.MAX_BODY_BYTES


def in_mb(count: int) -> str:
    return f"{count / 2**20:,.0f} MB" if count >= 10 * 2**20 else f"{count / 2**20:.2g} MB"


def too_large_message() -> str:
    return f"This server takes a heightmap of at most {in_mb(settings.MAX_UPLOAD_BYTES)}."


def room_for(ownership: Mapping[str, object], requester: Requester) -> int:
    """The bytes that are left of the visitor's quota, or of their address's if that is less."""
    quota, uploads = settings.UPLOAD_QUOTA_BYTES, Upload.objects
    own = uploads.filter(Q(**ownership) | Q(visitor=requester.visitor))
    nearby = uploads.filter(address=requester.address)
    left = quota - own.stored_bytes(), quota * settings.VISITORS_PER_ADDRESS - nearby.stored_bytes()
    return max(min(left), 0)


def check_room(ownership: Mapping[str, object], requester: Requester, count: int) -> None:
    if count > (room := room_for(ownership, requester)):
        raise UploadRefused(
            f"This needs {in_mb(count)}, and the uploads of you, or of others on your network, "
            f"leave {in_mb(room)} of your quota. Delete one to make room.",
            status=413,
        )
    if Upload.objects.stored_bytes() + count > settings.UPLOAD_BUDGET_BYTES:
        raise UploadRefused("This server has no room left for a file of this size.", status=507)


def check_upload(visitor: Visitor, requester: Requester, count: int) -> None:
    """Raise unless a file of this many bytes would be taken now. Nothing is charged."""
    if not settings.TAKES_UPLOADS:
        raise UploadRefused("This server takes no uploads.", status=403)
    if count > settings.MAX_UPLOAD_BYTES:
        raise UploadRefused(too_large_message(), status=413)
    check_room(visitor.ownership, requester, count)
    check_allowance(requester, "upload", 1)
