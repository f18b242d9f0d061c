import itertools
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from gallery.limits.turns import NoTurn, Turns
from gallery.services import previews
from generator import Recipe
from tests.support.programs import PATIENCE_SECONDS, wait_for
from tests.support.recipes import small
from tests.support.servers import ROOT

# How long a turn takes to come depends on the machine. Whether it comes at all must not.
MANAGE_WITH_PATIENCE = f"""
import os, django
os.environ["DJANGO_SETTINGS_MODULE"] = "terrain_site.settings"
django.setup()
from gallery.services import previews
from terrain_site.cli import main
previews.WAIT_SECONDS = {PATIENCE_SECONDS}
main()
"""


def order_of_service(arrivals, most_waiting):
    """Who is served, in order, when these arrive one by one while the only place is taken."""
    turns, served, tasks = Turns(1, most_waiting), [], []

    def visit(name):
        with turns.take(name[0], PATIENCE_SECONDS):
            served.append(name)

    def all_have_arrived():
        return turns.waiting + sum(task.done() for task in tasks) == len(tasks)

    with ThreadPoolExecutor(len(arrivals)) as pool, turns.take("a", 1):
        for name in arrivals:
            tasks.append(pool.submit(visit, name))
            wait_for(all_have_arrived, name)
    return served


def test_addresses_take_turns():
    arrivals = ["a1", "a2", "a3", "b1", "b2", "c1"]
    assert order_of_service(arrivals, 6) == ["a1", "b1", "c1", "a2", "b2", "a3"]


def test_a_full_room_costs_the_longest_queue_its_newest_request():
    assert order_of_service(["a1", "a2", "a3", "a4", "b1", "a5"], 3) == ["a1", "b1", "a2"]


@pytest.mark.parametrize("wait_s", [0, 0.01])
def test_someone_who_gives_up_leaves_no_place_taken(wait_s):
    turns = Turns(1, 3)
    with turns.take("a", 0), pytest.raises(NoTurn), turns.take("b", wait_s):
        pass
    with turns.take("c", 0):
        assert turns.waiting == 0


def test_when_every_previewer_is_busy_the_next_is_asked_to_wait(client, monkeypatch):
    monkeypatch.setattr(previews, "_turns", Turns(0, 0))
    response = client.get(small(seed="never drawn").link_to("preview.webp"))
    assert (response.status_code, response["Retry-After"]) == (503, "1")


def test_one_address_that_floods_previews_keeps_nobody_else_from_them(new_server):
    server = new_server(program=(sys.executable, "-c", MANAGE_WITH_PATIENCE), PYTHONPATH=str(ROOT))
    server.start()
    calm, refusals = threading.Event(), []

    def flood(number):
        visitor = server.visitor("127.0.0.2")
        for count in itertools.count():
            if calm.wait(0.05):
                return
            status = visitor.head(
                f"/l/1/midpoint/{number}-{count}/preview.webp?width=240"
            ).status_code
            refusals.append(status == 503)

    other = server.visitor("127.0.0.3")
    for first in small(), Recipe("midpoint", "0"):  # which wait for the server to load its kernels
        assert other.get(first.link_to("preview.webp")).status_code == 200
    with ThreadPoolExecutor(14) as pool:
        try:
            floods = pool.map(flood, range(14))
            wait_for(lambda: any(refusals), "the flood to fill the waiting room")
            names = ["preview.webp", "card.jpg"] * 4
            answers = [other.get(small(seed=n).link_to(name)) for n, name in enumerate(names)]
        finally:
            calm.set()
        list(floods)
    assert [answer.status_code for answer in answers] == [200] * len(names)
