"""Whether more workers do more, and whether one can run for ever."""

import time
from itertools import count, cycle
from statistics import median

from tests.support.programs import wait_for
from tests.support.recipes import SMALL
from tests.support.sites import Cluster, OneMachine

TIMED_JOBS, ROUNDS, MEMORY_JOBS, STRIDE = 30, 5, 500, 50
ORDINARY = {"method": "world", "size": 513, "view": "map", "width": 1280}


def _jobs_a_minute(site, width):
    """From the workers' own timestamps, leaving out the jobs that ran while others came in."""
    visitor = site.webs[0].visitor()
    for number in range(TIMED_JOBS):
        visitor.submit(**{**ORDINARY, "seed": number, "width": width})
    left = len(site.unfinished())
    while site.unfinished():
        time.sleep(2)  # seldom, so that the watching takes nothing from the workers
    # The very last job runs alone, however many workers there are.
    ends = sorted(job["finished_at"] for job in site.jobs())[-left:-1]
    return 60 * (len(ends) - 1) / (ends[-1] - ends[0]).total_seconds()


def scaling(folder):
    """Maps of `world` at 513 points, by one single-threaded worker and by two, in turns."""
    widths, ratios = count(1280), []  # the same lands each time, but new jobs
    with Cluster(folder, workers=1, bucket=False) as site:
        for _ in range(ROUNDS):  # a shared machine's speed drifts from minute to minute
            one = _jobs_a_minute(site, next(widths))
            second = site.launch("worker", "--queue", "ordinary")
            second.wait_until_running()
            two = _jobs_a_minute(site, next(widths))
            second.stop()
            ratios.append(two / one)
            print(f"  {one:.1f} and {two:.1f} jobs a minute: {two / one:.2f}×", flush=True)
    print(f"  median {median(ratios):.2f}× (target at least 1.8×)")


def memory(folder):
    """The resident memory of one worker's child and of its parent, over 500 jobs; 20 are scenes."""
    plain = [
        {"method": "diamond-square", "view": "map"},
        {"method": "midpoint", "view": "wireframe"},
        {"method": "gradient-noise", "view": "clouds"},
        {"method": "subdivision", "view": "contour"},
    ]
    kinds = cycle([{"method": "world", "view": "scene"}, *plain * 6])
    with OneMachine(folder) as site:
        visitor, readings = site.webs[0].visitor(), []
        for first in range(0, MEMORY_JOBS, STRIDE):
            for seed in range(first, first + STRIDE):
                visitor.submit(**{**SMALL, "seed": seed, "size": 65, "width": 320, **next(kinds)})
            wait_for(lambda: not site.unfinished(), "the jobs")
            child = site.process_of(site.jobs()[-1])
            readings.append([each.memory_info().rss / 2**20 for each in (child, child.parent())])
        assert {(job["status"], job["process"]) for job in site.jobs()} == {("done", child.pid)}
    for name, megabytes in zip(("child", "parent"), zip(*readings, strict=True), strict=True):
        print(f"  {name}, after each {STRIDE}: {' '.join(f'{mb:.0f}' for mb in megabytes)} MB")
