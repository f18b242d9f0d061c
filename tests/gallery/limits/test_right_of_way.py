import sys
import threading
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from gallery.limits import right_of_way
from gallery.services.previews import drawing_turn
from tests.support.programs import PATIENCE_SECONDS


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(right_of_way, "_answered_at", deque([-1e9], right_of_way.BUSY_PAGES))
    for name in "BUSY_SECONDS", "LONGEST_PAGE_S", "LONGEST_PAUSE_S":
        monkeypatch.setattr(right_of_way, name, PATIENCE_SECONDS)


@contextmanager
def drawing_beside_a_page():
    begun, may_end = threading.Event(), threading.Event()

    def draw():
        with drawing_turn():
            time.sleep(0)
        return sys.getprofile() is None

    with ThreadPoolExecutor() as threads:
        page = right_of_way.RightOfWayMiddleware(lambda _: (begun.set(), may_end.wait()))
        threads.submit(page, None)
        begun.wait()
        try:
            yield threads.submit(draw)
        finally:
            may_end.set()


def make_busy(client):
    for _ in range(right_of_way.BUSY_PAGES):
        client.get("/robots.txt")


def test_on_a_quiet_site_drawing_goes_straight_on():
    with drawing_beside_a_page() as drawing:
        assert drawing.result(PATIENCE_SECONDS / 10)


def test_on_a_busy_site_drawing_waits_for_a_page(client):
    make_busy(client)
    with drawing_beside_a_page() as drawing, pytest.raises(TimeoutError):
        drawing.result(0.2)
    assert drawing.result()


@pytest.mark.parametrize("limit", ["LONGEST_PAUSE_S", "LONGEST_PAGE_S"])
def test_no_page_holds_a_drawing_up_for_ever(client, monkeypatch, limit):
    make_busy(client)
    monkeypatch.setattr(right_of_way, limit, 0.01 * (limit == "LONGEST_PAUSE_S"))
    with drawing_beside_a_page() as drawing:
        assert drawing.result(PATIENCE_SECONDS / 10)
