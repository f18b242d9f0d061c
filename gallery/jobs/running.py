"""Running a job: grow, draw, write, store, and only then mark it done."""

import itertools
import logging
import shutil
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeVar

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db import connection
from django.utils import timezone

from gallery.jobs import files, heightmaps, kept_files, reading
from gallery.jobs.attempt import (
    RECONNECT_SECONDS,
    Attempt,
    Superseded,
    runnable,
    scratch_folder,
    too_slow,
)
from gallery.jobs.products import revision_of, writers
from gallery.jobs.wakeups import wake_worker
from gallery.models import Lane, Render, Status
from gallery.models.render import PICTURE, READING
from gallery.refusals import Refusal, UploadRefused
from generator.caches import one_job
from generator.explorer.sights import chief_places
from generator.exports.source import Source
from generator.heightmaps.library import MissingHeightmap
from generator.heightmaps.reading import HeightmapError
from generator.work import in_bands, stage, working

log = logging.getLogger(__name__)

STORAGE_PATIENCE_SECONDS = 30
OUTAGE_PAUSE = timedelta(seconds=3)

Result = TypeVar("Result")


class StorageOutage(Exception):
    """Storage is away. That is not the job's fault, so it costs the job nothing."""


def run_next(lane: str, worker: str) -> None:
    try:
        if attempt := Attempt.claim_next(lane, worker):
            with attempt.heartbeat():
                _run(attempt)
            if runnable(lane).exists():
                wake_worker(lane)  # in case the next job's own message was lost
    except DatabaseFault as error:  # the sweep sends another message when it is back
        log.warning("The queue cannot be read: %s", error)
        time.sleep(RECONNECT_SECONDS)


def _run(attempt: Attempt) -> None:
    render, started = attempt.render, time.monotonic()
    scratch = scratch_folder(render.claim)
    log.debug("Job %s started: %s of %s", render.pk, render.product, render.link)
    try:
        scratch.mkdir(mode=0o700)
        (_read_upload if render.product == READING else _produce)(attempt, scratch)
    except Superseded:
        log.info("Job %s was cancelled or handed on", render.pk)
    except (StorageOutage, Refusal, DatabaseFault):  # a Refusal: storage gave no heightmap
        log.warning("Job %s will run again, because storage or the database is away", render.pk)
        attempt.end(Status.QUEUED, not_before=timezone.now() + OUTAGE_PAUSE, stage="", progress=0)
    except (HeightmapError, MissingHeightmap, UploadRefused) as error:
        log.info("Job %s was refused: %s", render.pk, error)
        attempt.end(Status.FAILED, error=str(error))
    except Exception as error:
        log.exception("Job %s failed: %s", render.pk, render.link)
        attempt.end(Status.FAILED, error=_reason(error))
    else:
        log.info("Job %s took %.1f s: %s", render.pk, time.monotonic() - started, render.link)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _produce(attempt: Attempt, scratch: Path) -> None:
    with working(observer=attempt.observe), one_job(), heightmaps.lent_to_engine():
        facts = _make(attempt.render, scratch)
    attempt.observe("Storing", 0.98)
    _finish(attempt, facts, *_store(attempt, scratch))


def _read_upload(attempt: Attempt, scratch: Path) -> None:
    upload = reading.upload_of(attempt)
    try:
        with working(observer=attempt.observe):
            found = reading.read(upload, scratch)
            path = reading.write(upload, found, scratch)
        kept = _patiently(attempt, lambda: reading.store(found, path))
        if not reading.record(attempt, found, kept):
            raise StorageOutage  # another owner deleted the same heightmap just now
        attempt.end(Status.DONE, stage="", progress=1)
    except (HeightmapError, UploadRefused) as error:
        reading.give_up(attempt, error)
        raise
    finally:
        kept_files.tidy()


def _make(render: Render, folder: Path) -> dict[str, Any]:
    source = Source(render.recipe, settings.SITE_URL)
    with stage("Growing the land", 0.0, 0.45):
        facts = dict(source.facts)
    if render.product == PICTURE:
        with stage("Drawing", 0.45, 0.85):
            facts["width"], facts["height"] = source.picture.size
            if source.recipe.towns or source.recipe.realms:
                facts["places"] = chief_places(source.recipe)
    to_write = list(writers(render.product).items())

    def write_files(first: int, stop: int) -> None:
        for name, write in to_write[first:stop]:
            with (folder / name).open("w+b") as out:
                write(source, out)

    with stage("Writing files", 0.85 if render.product == PICTURE else 0.45, 0.98):
        # A picture's encoders each use one thread and a copy of it, so a small one's run at once.
        if render.product == PICTURE and render.lane == Lane.ORDINARY:
            in_bands(write_files, len(to_write), band=1)
        else:
            write_files(0, len(to_write))
    facts["file_bytes"] = {name: (folder / name).stat().st_size for name, _ in to_write}
    return facts


def _store(attempt: Attempt, folder: Path) -> tuple[int, set[str]]:
    """The bytes stored, and the claims of the other attempts that have files there."""
    render = attempt.render

    def store() -> tuple[int, set[str]]:
        return files.store(render, folder), files.claims_with_files(render.digest) - {render.claim}

    try:
        return _patiently(attempt, store)
    except StorageOutage:
        _tidy(render, {render.claim})
        raise


def _patiently(attempt: Attempt, store: Callable[[], Result]) -> Result:
    """Wait out a short outage, in which the next job would fare no better."""
    render, give_up_at = attempt.render, time.monotonic() + STORAGE_PATIENCE_SECONDS
    pauses_s = itertools.count(1)
    while True:
        try:
            return store()
        except DatabaseFault as error:  # it is asked which storage is the site's own
            log.warning("Job %s waits for the database: %s", render.pk, error)
            connection.close()
            time.sleep(RECONNECT_SECONDS)
            continue
        except Exception as error:  # each storage back end has errors of its own
            log.warning("Job %s could not store its files: %s", render.pk, error)
        pause_s = next(pauses_s)
        if attempt.superseded or time.monotonic() + pause_s > give_up_at:
            raise StorageOutage
        attempt.stage = "Waiting for storage"
        time.sleep(pause_s)


def _finish(
    attempt: Attempt, facts: dict[str, Any], stored_bytes: int, older_claims: set[str]
) -> None:
    render = attempt.render
    is_ours = attempt.end(
        Status.DONE,
        stage="",
        progress=1,
        stored_claim=render.claim,
        stored_bytes=stored_bytes,
        used_at=timezone.now(),
        revision=revision_of(render.product),
        facts=facts,
    )
    # Only claims that were seen while the row was still ours: a newer attempt may store files now.
    _tidy(render, older_claims if is_ours else {render.claim})


def _tidy(render: Render, claims: set[str]) -> None:
    try:
        files.discard(render.digest, claims)
    except Exception as error:  # they cost only space, and the next attempt tidies again
        log.warning("Job %s left files behind: %s", render.pk, error)


def _reason(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return too_slow()
    if isinstance(error, MemoryError):
        return "The worker ran out of memory. Try a smaller size or width."
    if isinstance(error, OSError):
        return f"The worker could not write its files: {error.strerror}."
    return f"The engine met a fault ({type(error).__name__}). The server's log has the details."
