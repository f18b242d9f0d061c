"""The Celery app. Messages only wake workers: the database says what there is to do."""

import warnings
from typing import Any

from celery import Celery, signals
from celery.exceptions import SecurityWarning
from django.conf import settings
from kombu import Connection, Queue

# Without these, sending to a Redis that is down or frozen blocks a visitor's request for 45 s.
FAIL_FAST = {"max_retries": 0, "socket_timeout": 0.4, "socket_connect_timeout": 0.4}
# Kombu keeps its acknowledgements in Redis. One that failed in an outage would hold the worker's
# only prefetch slot for ever, and the sweep already makes up for any message that is lost.
REDIS_OPTIONS = {"ack_emulation": False, "socket_keepalive": True}
HARD_LIMIT_GRACE_SECONDS = 60

# Celery warns root and every member of sudo or wheel, once for each worker. Who should run a public
# site is in docs/deployment.md; the danger that it has in mind, pickled messages, is refused below.
warnings.filterwarnings("ignore", category=SecurityWarning)

app = Celery("skerry", include=["gallery.tasks"])
app.conf.update(
    accept_content=["json"],
    broker_url=settings.REDIS_URL or "sqlalchemy://",
    broker_transport=None if settings.REDIS_URL else "gallery.jobs.embedded_broker:Transport",
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options=REDIS_OPTIONS if settings.REDIS_URL else {},
    task_ignore_result=True,
    task_publish_retry=False,
    task_queues=[Queue(lane, routing_key=lane) for lane in ("ordinary", "heavy")],
    task_default_queue="ordinary",
    task_time_limit=settings.JOB_SECONDS + HARD_LIMIT_GRACE_SECONDS,
    worker_cancel_long_running_tasks_on_connection_loss=True,  # ours are acknowledged, so go on
    worker_enable_remote_control=False,
    worker_prefetch_multiplier=1,
    worker_proc_alive_timeout=300,
)


def impatient_connection() -> Connection:
    return app.connection_for_write(transport_options=FAIL_FAST)


@signals.setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """Celery leaves logging alone when anything listens to this signal."""
