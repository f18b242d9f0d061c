"""How quickly the site answers while it is busy, and while its broker is away."""

import random
import re
import signal
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from timeit import timeit

import numpy as np

from generator import Recipe
from generator.warm_up import compile_if_needed
from tests.drills import work
from tests.drills.peaks import are_within_bounds, watched
from tests.drills.wanderers import Looker, Panner
from tests.support.edits import EDITS
from tests.support.programs import wait_for
from tests.support.recipes import SMALL, small
from tests.support.sites import Cluster

READERS, PANNERS, LOOKERS = 40, 8, 2
SECONDS, ENTRIES, BACKLOG, LARGEST_GRIDS = 60, 30, 40, 3
MEAN_PAUSE_S, MOST_SLOWDOWN, OVERLOADED_MS = 1.0, 3, 250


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


def _wanderers(site):
    """Each has an address of its own, and each web server has an edited land and a continent."""
    for number in range(PANNERS + LOOKERS):
        turn, web = divmod(number, len(site.webs))
        lands = (
            Recipe("earthlike", web, towns=12, edits=EDITS),
            Recipe("continent", web, towns=24, realms=8),
        )
        new_visitor = partial(site.webs[web].visitor, f"127.0.0.{2 + number}")
        yield (Panner if number < PANNERS else Looker)(new_visitor, lands[turn % 2], number)


def _crowd(site, kinds, label, wanderers=()):
    """The median and the 95th percentile of the pages' times."""
    with ThreadPoolExecutor(READERS + len(wanderers)) as clients:
        wanderings = clients.map(lambda each: each.wander(SECONDS), wanderers)
        visits = clients.map(lambda number: _browse(site, kinds, number), range(READERS))
        statuses, seconds = zip(*(answer for visit in visits for answer in visit), strict=True)
    median, slow = times = np.percentile(seconds, [50, 95]) * 1000
    print(f"  {label}: median {median:.0f} ms, 95% {slow:.0f} ms; {dict(Counter(statuses))}")
    assert set(statuses) == {200}
    waits_s = defaultdict(list)
    for wandering in wanderings:
        for kind, waits in wandering.items():
            waits_s[kind] += waits
    if wanderers:
        assert waits_s, "The maps were starved"
        counts = (
            f"{len(waits)} {kind}, {np.median(waits):.1f} s" for kind, waits in waits_s.items()
        )
        print(f"    meanwhile, with the median wait: {'; '.join(counts)}")
    return times


def _quick_jobs_s(site):
    """The longest that a small picture, its heightmap or an upload takes, from asking to having."""
    visitor = site.webs[0].visitor()
    jobs = (
        lambda: visitor.picture_on(visitor.submit(**SMALL)),
        lambda: visitor.download(small().link_to("heightmap.png")),
        lambda: work.any_kind(visitor, 3),
    )
    return max(timeit(job, number=1) for job in jobs)


def _saturate(site):
    visitor = site.webs[0].visitor()
    backlog = [work.any_kind(visitor, number) for number in range(BACKLOG)]
    for number in range(LARGEST_GRIDS):
        visitor.submit(**work.largest(number))
    print(f"  beside {LARGEST_GRIDS} grids of 8193, quick jobs took {_quick_jobs_s(site):.1f} s")
    for fields in backlog:
        visitor.submit(**{**fields, "size": 1025, "view": "scene", "width": 1920, "palette": None})


def browsing(folder):
    """40 clients ask for a page or thumbnail about once a second; 8 pan maps and 2 look round."""
    compile_if_needed()  # or the compiler's time and memory would be counted
    with Cluster(folder, webs=2, heavy=True, bucket=False) as site, watched(site) as peaks_mb:
        kinds, wanderers = _fill_gallery(site), list(_wanderers(site))
        _crowd(site, kinds, "warming up", wanderers)
        idle = _crowd(site, kinds, "pages alone")
        assert idle[0] < OVERLOADED_MS, "Pages alone overload this machine, so no ratio would tell"
        busy = {"maps": _crowd(site, kinds, "with maps", wanderers)}
        _saturate(site)
        busy["maps and jobs"] = _crowd(site, kinds, "with maps and jobs", wanderers)
        assert {job["lane"] for job in site.unfinished()} == {"ordinary", "heavy"}, "Not saturated"

        def have_ended():
            done = [job["link"] for job in site.jobs() if job["status"] == "done"]
            scenes = sum("width=" not in link for link in done)  # the backlog's is the default
            return any("size=8193" in link for link in done) and scenes >= len(work.KINDS)

        wait_for(have_ended, "a job of each kind, so that its peak is seen")
    for label, times in busy.items():
        median, slow = times / idle
        print(f"  with {label}: median {median:.1f}×, 95% {slow:.1f}× (at most {MOST_SLOWDOWN}×)")
    assert are_within_bounds(peaks_mb), "A process grew past its bound"
    assert all((times <= MOST_SLOWDOWN * idle).all() for times in busy.values()), "Pages are slow"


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
