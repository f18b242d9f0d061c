"""Every request that can change something is counted, so that no route is without a limit."""

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from gallery.limits.allowances import spend
from gallery.refusals import Refusal
from gallery.views.errors import refused

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


class ChangeLimitMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *_: object) -> HttpResponse | None:
        if request.method in SAFE_METHODS or request.user.is_staff:
            return None
        is_admin_sign_in = getattr(request.resolver_match, "view_name", "") == "admin:login"
        try:
            spend(request, "sign-in" if is_admin_sign_in else "edit")
        except Refusal as refusal:
            return refused(request, refusal)
        return None
