import sqlite3
from contextlib import closing, suppress
from queue import Empty

import pytest
from sqlalchemy.exc import OperationalError

from gallery.jobs.broker import impatient_connection
from gallery.jobs.embedded_broker import queue_file

MESSAGE = {"body": "wake up"}


@pytest.mark.parametrize(("action", "arguments"), [("_get", ()), ("_put", (MESSAGE,))])
def test_a_slow_reader_does_not_leave_the_queue_locked(action, arguments):
    with impatient_connection() as broker:
        channel = broker.default_channel
        channel._put(action, MESSAGE)
        with closing(sqlite3.connect(queue_file(), timeout=0, isolation_level=None)) as other:
            other.execute("BEGIN")
            other.execute("SELECT * FROM kombu_message").fetchall()
            with suppress(Empty, OperationalError):
                getattr(channel, action)(action, *arguments)
            other.execute("COMMIT")
            other.execute("BEGIN EXCLUSIVE")
        assert channel._get(action) == MESSAGE
