import logging
import time

from gallery.jobs.broker import app, impatient_connection

log = logging.getLogger(__name__)

TASK = "gallery.run_next_job"
REST_SECONDS = 2  # after a failure, so that a frozen broker delays one request and not each

_try_again_at = 0.0


def wake_worker(lane: str) -> bool:
    """Tell a worker that a lane has work. If the broker is away, a later sweep tells it instead."""
    global _try_again_at
    if time.monotonic() < _try_again_at:
        return False
    try:
        with impatient_connection() as connection:
            app.send_task(TASK, [lane], queue=str(lane), connection=connection, retry=False)
    except Exception as error:  # each transport has errors of its own
        log.warning("The broker took no message: %s", error)
        _try_again_at = time.monotonic() + REST_SECONDS
        return False
    return True
