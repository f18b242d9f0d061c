"""Pages go before drawing, in a process that does both.

Python runs one thread at a time and knows no priorities. A thread that the system ran less often
would only keep the interpreter's lock for longer. So a thread that draws steps aside by itself.
"""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf

from django.http import HttpRequest, HttpResponseBase

BUSY_PAGES, BUSY_SECONDS = 10, 3  # with fewer pages in that time, drawing goes straight on
LONGEST_PAUSE_S = 0.2
LONGEST_PAGE_S = 2  # a slower request, such as an upload, is waiting for something else
LEAST_SHARE = 0.1  # of its time, in which a drawing goes on however many pages there are

_answering: dict[int, float] = {}  # the threads that are at a page, and since when
_answered_at = deque([-inf], BUSY_PAGES)
_changed = threading.Condition()


def _is_clear() -> bool:
    return max(_answering.copy().values(), default=-inf) < time.monotonic() - LONGEST_PAGE_S


def _leave() -> bool:
    """Stop counting this thread as one that is at a page, and say whether it was."""
    with _changed:
        was_at_page = _answering.pop(threading.get_ident(), None) is not None
        if _is_clear():
            _changed.notify_all()
    return was_at_page


class RightOfWayMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        _answering[threading.get_ident()] = time.monotonic()
        try:
            return self.get_response(request)
        finally:
            if _leave():
                _answered_at.append(time.monotonic())


@contextmanager
def giving_way() -> Iterator[None]:
    """On a busy site, pause at any function call while another thread is at a page."""
    _leave()
    if time.monotonic() - _answered_at[0] > BUSY_SECONDS:
        yield
        return
    undisturbed_until = 0.0

    def pause(*_: object) -> None:
        nonlocal undisturbed_until
        if _answering and (began := time.monotonic()) > undisturbed_until:
            with _changed:
                _changed.wait_for(_is_clear, LONGEST_PAUSE_S)
            undisturbed_until = began + (time.monotonic() - began) / (1 - LEAST_SHARE)

    earlier = sys.getprofile()
    sys.setprofile(pause)
    try:
        yield
    finally:
        sys.setprofile(earlier)
