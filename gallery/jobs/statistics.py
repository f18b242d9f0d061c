"""The state of the queues, for the operator."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from django.conf import settings
from django.db.models import Min
from django.utils import timezone

from gallery.jobs.attempt import runnable
from gallery.models import Lane, Render, Status, Worker

PERIOD = timedelta(hours=24)
MOST_TIMED = 2000


def is_stalled(lane: Lane) -> bool:
    """Whether a job has waited for a heartbeat's length, in which none ran. A queue may be long."""
    since = timezone.now() - timedelta(seconds=settings.HEARTBEAT_LOST_SECONDS)
    jobs = Render.objects.filter(lane=lane)
    return (
        runnable(lane).filter(not_before__lt=since).exists()
        and not jobs.filter(status=Status.RUNNING).exists()
        and not jobs.filter(finished_at__gte=since).exclude(status=Status.CANCELLED).exists()
    )


@dataclass(frozen=True)
class Percentiles:
    median_s: float
    p95_s: float

    @classmethod
    def of(cls, spans: list[timedelta]) -> "Percentiles | None":
        seconds = [span.total_seconds() for span in spans]
        return cls(*map(float, np.percentile(seconds, [50, 95]))) if spans else None


@dataclass(frozen=True)
class LaneReport:
    lane: Lane
    workers: int
    waiting: int
    waiting_since: datetime | None
    running: int
    done: int
    failed: int
    wait: Percentiles | None
    run: Percentiles | None

    @classmethod
    def of(cls, lane: Lane) -> "LaneReport":
        jobs = Render.objects.filter(lane=lane)
        waiting = jobs.filter(status=Status.QUEUED)
        recent = jobs.filter(finished_at__gte=timezone.now() - PERIOD).order_by("-finished_at")
        done = recent.filter(status=Status.DONE)
        moments = done.values_list("queued_at", "started_at", "finished_at")[:MOST_TIMED]
        times = [(queued, start, end) for queued, start, end in moments if start and end]
        return cls(
            lane=lane,
            workers=Worker.objects.alive().filter(lane=lane).count(),
            waiting=waiting.count(),
            waiting_since=waiting.aggregate(since=Min("queued_at"))["since"],
            running=jobs.filter(status=Status.RUNNING).count(),
            done=done.count(),
            failed=recent.filter(status=Status.FAILED).count(),
            wait=Percentiles.of([start - queued for queued, start, _ in times]),
            run=Percentiles.of([end - start for _, start, end in times]),
        )
