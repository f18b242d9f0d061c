"""Keeps a form that is open in one tab working after its visitor signs in from another.

Django changes the CSRF secret at each sign-in, in case someone else had planted or learnt it. The
earlier secret is still honoured here, but only when the browser also says that the form was on one
of our own pages, which no other site can make it say.
"""

from typing import Any

from django.conf import settings
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest
from django.middleware.csrf import CSRF_TOKEN_LENGTH, _does_token_match  # type: ignore[attr-defined]
from django.utils.deprecation import MiddlewareMixin

SESSION_KEY = "earlier_csrf_secret"


@receiver(user_logged_in)
def remember_secret(request: HttpRequest, **details: object) -> None:
    request.session[SESSION_KEY] = request.COOKIES.get(settings.CSRF_COOKIE_NAME, "")


def _has_earlier_token(request: HttpRequest) -> bool:
    token, secret = request.POST.get("csrfmiddlewaretoken", ""), request.session.get(SESSION_KEY)
    is_well_formed = len(token) == CSRF_TOKEN_LENGTH and token.isascii() and token.isalnum()
    return bool(secret) and is_well_formed and _does_token_match(token, secret)


class EarlierTokenMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, *_: object) -> None:
        if request.method != "POST" or getattr(view, "csrf_exempt", False):
            return
        own_origins = [f"{request.scheme}://{request.get_host()}", *settings.CSRF_TRUSTED_ORIGINS]
        if request.headers.get("Origin") in own_origins and _has_earlier_token(request):
            request.csrf_processing_done = True  # type: ignore[attr-defined]
