"""Threads and progress for one job.

The pool lives only as long as the job: one made before a fork would hang Celery's children.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from itertools import pairwise

# Called with the stage's name and the share of the whole job that is done. It may raise to stop
# the job, which is how cancellation and deadlines reach the engine.
Observer = Callable[[str, float], None]

BANDS_PER_THREAD = 4
SMALLEST_BAND = 16
SMALLEST_SHARED = 50_000  # points


@dataclass(frozen=True)
class _Job:
    pool: ThreadPoolExecutor | None = None
    threads: int = 1
    observer: Observer | None = None
    stage: str = ""
    start: float = 0.0
    span: float = 1.0


_current: ContextVar[_Job | None] = ContextVar("job", default=None)


def default_threads() -> int:
    if text := os.environ.get("SKERRY_THREADS", "").strip():
        if not text.isdecimal() or int(text) < 1:
            raise ValueError(f"SKERRY_THREADS must be a whole number from 1 up, not {text!r}.")
        return int(text)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


@contextmanager
def _entered(job: _Job) -> Iterator[None]:
    token = _current.set(job)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def working(threads: int | None = None, observer: Observer | None = None) -> Iterator[None]:
    """Run engine calls as one job. Without arguments, join the job that is already running."""
    if threads is None and observer is None and _current.get():
        yield
        return
    threads = threads or default_threads()
    pool = ThreadPoolExecutor(threads) if threads > 1 else None
    try:
        with _entered(_Job(pool, threads, observer)):
            yield
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


@contextmanager
def stage(name: str, start: float, end: float) -> Iterator[None]:
    """Name the part of the enclosing stage that runs from share `start` to share `end`."""
    job = _current.get() or _Job()
    inner = replace(
        job, stage=name, start=job.start + start * job.span, span=(end - start) * job.span
    )
    with _entered(inner):
        report(0.0)
        yield


def report(share: float) -> None:
    """Say how much of the current stage is done, and let the observer stop the job."""
    job = _current.get()
    if job and job.observer:
        job.observer(job.stage, job.start + share * job.span)


def in_bands(kernel: Callable[..., object], count: int, *args: object, band: int = 0) -> None:
    """Call `kernel(*args, first, stop)` over bands of `range(count)`, on the job's threads.

    A kernel's result must not depend on where the bands are cut. Progress is reported after each
    band when their size is given.
    """
    job = _current.get() or _Job()
    step = band or max(SMALLEST_BAND, -(-count // (job.threads * BANDS_PER_THREAD)))
    starts = range(0, count, step)
    run = job.pool.map if job.pool else map
    finished = run(lambda first: kernel(*args, first, min(first + step, count)), starts)
    for done, _ in enumerate(finished, 1):
        if band:
            report(done / len(starts))


def in_rows(kernel: Callable[..., object], shape: tuple[int, ...], *args: object) -> None:
    """Like `in_bands` for a quick pass over a grid: one band to a thread, if it is large."""
    threads = (_current.get() or _Job()).threads if shape[0] * shape[1] >= SMALLEST_SHARED else 1
    job, edges = _current.get(), [shape[0] * n // threads for n in range(threads + 1)]
    bands = list(pairwise(edges))
    others = (
        [job.pool.submit(kernel, *args, *band) for band in bands[1:]] if job and job.pool else []
    )
    kernel(*args, *bands[0])
    for other in others:
        other.result()
