"""What a Celery worker does."""

import gc
import os
from typing import Any

from celery import Task, signals
from django.conf import settings

from gallery.jobs.broker import app
from gallery.jobs.memory import keep_bounded
from gallery.jobs.pruning import Housekeeper
from gallery.jobs.running import run_next
from gallery.jobs.sweep import Sweeper
from gallery.jobs.wakeups import TASK
from gallery.jobs.watchdog import Watchdog
from gallery.models import Lane
from generator.warm_up import compile_first_kernels, load_first_kernels

NICENESS = {Lane.ORDINARY: 10, Lane.HEAVY: 15}  # pages first, where they share cores with jobs

# A spawned child, as on macOS, inherits the environment but not the choice of queues.
LANE_VARIABLE = "CELERY_SKERRY_LANE"

housekeeper = Housekeeper()


def _lanes() -> list[str]:
    return list(app.amqp.queues.consume_from)


@app.task(name=TASK, bind=True)
def run_next_job(task: Task, lane: str) -> None:
    """The message names no job, so that the database's order of priority decides."""
    compile_first_kernels()  # before a job's time starts, if the cache was cleared since the start
    run_next(lane, task.request.hostname)
    housekeeper.tidy_if_due()


@signals.worker_init.connect
def prepare_for_children(**_: Any) -> None:
    """Compile before the worker reports in: one that takes no jobs for a minute is ended."""
    os.environ[LANE_VARIABLE] = Lane.ORDINARY if Lane.ORDINARY in _lanes() else Lane.HEAVY
    compile_first_kernels()
    gc.freeze()  # or a child's collector would touch, and so copy, all that it inherits
    gc.enable()


@signals.worker_process_init.connect
def load_kernels(**_: Any) -> None:
    """Load kernels in the child, so that the worker reports in and takes messages meanwhile."""
    lane = Lane(os.environ[LANE_VARIABLE])
    if lane == Lane.ORDINARY:  # a heavy job can spare the second that its own kernels take
        gc.disable()
        load_first_kernels()
    gc.freeze()
    gc.enable()
    if hasattr(os, "nice"):
        os.nice(NICENESS[lane])
    keep_bounded()


@signals.worker_ready.connect
def start_sweeping(sender: Any, **_: Any) -> None:
    def children() -> list[int]:
        return sender.pool.info.get("processes") or [os.getpid()]

    sweeper = Sweeper(sender.hostname, _lanes(), children)
    if settings.LAUNCHER_PID and os.name != "nt":
        Watchdog(sweeper).start()
    sweeper.start()
