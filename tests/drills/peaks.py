"""The most memory that each of a site's processes takes, against the manual's bounds."""

import re
import threading
from collections import Counter
from contextlib import contextmanager, suppress

import psutil

from tests.support.servers import ROOT

SAMPLE_SECONDS, SAMPLES_BETWEEN_COUNTS = 0.05, 100
KINDS = {"web": "A web process", "ordinary": "An ordinary worker", "heavy": "A heavy worker"}


def bounds_mb():
    manual = (ROOT / "docs/limits.md").read_text("utf-8")
    rows = dict(re.findall(r"^\| (An? [\w ]+) \| ([\d.]+) GB \|", manual, re.MULTILINE))
    return {kind: 1000 * float(rows[label]) for kind, label in KINDS.items()}


def _processes(site):
    for server in site.servers:
        [kind] = set(server.command) & set(KINDS)
        for process in psutil.Process(server.process.pid), *server.descendants():
            yield kind, process


@contextmanager
def watched(site):
    """The peak resident megabytes of any one process of each kind, so far."""
    peaks_mb, over = Counter(), threading.Event()

    def watch():
        while not over.is_set():
            processes = list(_processes(site))  # seldom, because it is dear
            for _ in range(SAMPLES_BETWEEN_COUNTS):
                for kind, process in processes:
                    with suppress(psutil.NoSuchProcess):
                        peaks_mb[kind] = max(peaks_mb[kind], process.memory_info().rss / 1e6)
                over.wait(SAMPLE_SECONDS)

    (watcher := threading.Thread(target=watch)).start()
    try:
        yield peaks_mb
    finally:
        over.set()
        watcher.join()


def are_within_bounds(peaks_mb):
    bounds = bounds_mb()
    for kind, label in KINDS.items():
        print(f"  {label.lower()} peaked at {peaks_mb[kind]:.0f} MB (bound {bounds[kind]:.0f})")
    return all(0 < peaks_mb[kind] <= bounds[kind] for kind in KINDS)
