"""Who a request counts against."""

import ipaddress
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac

from gallery.visitors import COOKIE

Address = ipaddress.IPv4Address | ipaddress.IPv6Address
HOUSEHOLD_PREFIX = 64  # an IPv6 subscriber can use any address in a network of this size

_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def _parse(text: str) -> Address | None:
    text = text.strip()
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:  # some proxies add the port
        text = text.partition(":")[0]
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _peer(request: HttpRequest) -> Address:
    return _parse(request.META.get("REMOTE_ADDR", "")) or ipaddress.ip_address("127.0.0.1")


def _is_proxy(address: Address) -> bool:
    return any(address in network for network in settings.PROXIES)


def is_from_proxy(request: HttpRequest) -> bool:
    return _is_proxy(_peer(request))


def address_of(request: HttpRequest) -> str:
    """The nearest hop that is not a proxy of ours. Anything before it is the client's own claim."""
    address = _peer(request)
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    while hops and _is_proxy(address):
        if not (hop := _parse(hops.pop())):
            break
        address = hop
    if address.version == 6:
        address = ipaddress.IPv6Network((int(address), HOUSEHOLD_PREFIX), strict=False)[0]
    return str(address)


def current_request() -> HttpRequest | None:
    return _request.get()


def current_address() -> str:
    """The address of the current request. Unlike a Requester, it needs no database query."""
    return address_of(request) if (request := _request.get()) else ""


def _keyed_hash(identity: str) -> str:
    return salted_hmac("asker", identity, algorithm="sha256").hexdigest()[:32]


@dataclass(frozen=True)
class Requester:
    """Cookies are free, so an address has a limit too: that of a few visitors together."""

    visitor: str = ""
    address: str = ""

    @classmethod
    def of(cls, request: HttpRequest) -> "Requester":
        address = address_of(request)
        if request.user.is_authenticated:
            visitor = f"account {request.user.pk}"
        elif cookie := request.COOKIES.get(COOKIE):
            visitor = f"cookie {cookie}"
        else:
            visitor = f"anyone at {address}"
        return cls(_keyed_hash(visitor), _keyed_hash(address))

    @classmethod
    def current(cls) -> "Requester | None":
        """Whoever is being answered; nobody in a command or a worker."""
        return cls.of(request) if (request := _request.get()) else None

    def shares(self, limit: int) -> list[tuple[dict[str, str], int]]:
        """Filters for the rows that count against this requester, each with its limit."""
        return [
            ({"visitor": self.visitor}, limit),
            ({"address": self.address}, limit * settings.VISITORS_PER_ADDRESS),
        ]


class RequesterMiddleware:
    """Lets the queue see who is asking, so that no view can queue a job that nobody pays for."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        token = _request.set(request)
        try:
            return self.get_response(request)
        finally:
            _request.reset(token)
