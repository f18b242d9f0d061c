"""How quickly the site answers while it is busy, and while its broker is away."""

import random
import re
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from timeit import timeit

import numpy as np

from tests.drills import work
from tests.support.programs import wait_for
from tests.support.recipes import SMALL, small
from tests.support.sites import Cluster

CLIENTS, SECONDS, ENTRIES, BACKLOG, LARGEST_GRIDS = 50, 20, 30, 40, 3
MEAN_PAUSE_S = 1.0


def _fill_gallery(site):
    """Publish some landscapes, and give the addresses that a visitor would go round."""
    visitor = site.webs[0].visitor()
    pages = [visitor.submit(**{**SMALL, "seed": n, "width": 1280}) for n in range(ENTRIES)]
    wait_for(lambda: not site.unfinished(), "the gallery's pictures")
    for number, page in enumerate(pages):
        visitor.send_form(f"{page}publish/", title=f"Island {number}")
    thumbnails = re.findall(r'src="(/media/\S+)"', visitor.get("/gallery/").text)
    return [["/"], ["/gallery/"], ["/gallery/?q=island"], ["/create/"], pages, thumbnails]


def _browse(site, kinds, number):
    rng, answers = random.Random(number), []
    visitor, end = site.webs[number % len(site.webs)].visitor(), time.monotonic() + SECONDS
    while time.monotonic() < end:
        time.sleep(rng.uniform(0, 2 * MEAN_PAUSE_S))
        started = time.perf_counter()
        status = visitor.get(rng.choice(rng.choice(kinds))).status_code
        answers.append((status, time.perf_counter() - started))
    return answers


def _crowd(site, kinds, label):
    with ThreadPoolExecutor(CLIENTS) as clients:
        visits = clients.map(lambda number: _browse(site, kinds, number), range(CLIENTS))
        statuses, seconds = zip(*(answer for visit in visits for answer in visit), strict=True)
    median, slow = np.percentile(seconds, [50, 95]) * 1000
    print(f"  {label}: median {median:.0f} ms, 95% {slow:.0f} ms; {dict(Counter(statuses))}")
    assert set(statuses) == {200}
    return slow


def _quick_jobs_s(site):
    """The longest that a small picture, its heightmap or an upload takes, from asking to having."""
    visitor = site.webs[0].visitor()
    jobs = (
        lambda: visitor.picture_on(visitor.submit(**SMALL)),
        lambda: visitor.download(small().link_to("heightmap.png")),
        lambda: work.any_kind(visitor, 3),
    )
    return max(timeit(job, number=1) for job in jobs)


def browsing(folder):
    """50 clients, each asking for a page or thumbnail about once a second; three workers."""
    with Cluster(folder, webs=2, heavy=True, bucket=False) as site:
        kinds = _fill_gallery(site)
        _crowd(site, kinds, "warming up")
        idle = _crowd(site, kinds, "workers idle")
        visitor = site.webs[0].visitor()
        backlog = [work.any_kind(visitor, number) for number in range(BACKLOG)]
        for number in range(LARGEST_GRIDS):
            visitor.submit(**work.largest(number))
        print(
            f"  beside {LARGEST_GRIDS} grids of 8193, quick jobs took {_quick_jobs_s(site):.1f} s"
        )
        for fields in backlog:
            visitor.submit(**{**fields, "size": 1025, "view": "scene", "width": 1920})
        busy = _crowd(site, kinds, "workers saturated")
        assert {job["lane"] for job in site.unfinished()} == {"ordinary", "heavy"}, "Not saturated"
        print(f"  the 95th percentile is {busy / idle:.1f}× the idle one (target at most 3×)")


def broker_down(folder):
    """The slowest of ten submissions, from the form's POST to the landscape's page."""
    with Cluster(folder, workers=1, bucket=False) as site:
        visitor = site.webs[0].visitor()
        visitor.submit(**SMALL)
        for state, enter in {
            "frozen": lambda: site.redis.process.send_signal(signal.SIGSTOP),
            "stopped": site.redis.stop,
        }.items():
            enter()
            seconds = []
            for number in range(10):
                started = time.perf_counter()
                visitor.submit(**{**SMALL, "seed": f"{state} {number}"})
                seconds.append(time.perf_counter() - started)
            assert visitor.get("/gallery/").status_code == 200
            print(f"  Redis {state}: {max(seconds):.2f} s (target under 1 s)")
        site.redis.start()
        wait_for(lambda: not site.unfinished(), "the jobs")
        print(f"  with Redis back: {dict(Counter(job['status'] for job in site.jobs()))}")
