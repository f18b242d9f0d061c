"""/health/: 200 when a job could run now."""

import logging
from collections.abc import Callable
from functools import partial

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from gallery.jobs import files
from gallery.jobs.broker import impatient_connection
from gallery.jobs.statistics import is_stalled
from gallery.models import Lane, Render, Worker

log = logging.getLogger(__name__)


def _database() -> None:
    Render.objects.exists()


def _broker() -> None:
    with impatient_connection() as connection:
        connection.default_channel.queue_declare(Lane.ORDINARY.value)


def _worker(lane: Lane) -> None:
    if not Worker.objects.alive().filter(lane=lane).exists():
        raise LookupError("no worker has reported lately")
    if is_stalled(lane):
        raise LookupError("jobs are waiting, and no worker is taking them")


CHECKS: dict[str, Callable[[], None]] = {
    "database": _database,
    "broker": _broker,
    "storage": files.probe,
    "worker": partial(_worker, Lane.ORDINARY),
    "heavy_worker": partial(_worker, Lane.HEAVY),
}


def fault_in(part: str) -> str:
    try:
        CHECKS[part]()
    except Exception as error:  # each back end has errors of its own
        log.info("Health check %s failed: %s", part, error)
        return str(error) or type(error).__name__
    return ""


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """The faults' own words are for the debug log alone: they can name hosts and accounts."""
    outcomes = {part: "down" if fault_in(part) else "ok" for part in CHECKS}
    well = all(outcomes[part] == "ok" for part in CHECKS if part != "heavy_worker")
    return JsonResponse(
        {"status": "ok" if well else "down", **outcomes}, status=200 if well else 503
    )
