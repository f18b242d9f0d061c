import sqlite3
from contextlib import closing, suppress
from queue import Empty

import pytest
from kombu.transport import sqlalchemy as transport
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


def test_polling_an_empty_queue_takes_no_write_lock(monkeypatch):
    with impatient_connection() as broker:
        channel, locking_polls = broker.default_channel, []
        channel._put("another", MESSAGE)
        channel._put("polled", MESSAGE)
        assert channel._get("polled") == MESSAGE
        monkeypatch.setattr(transport.Channel, "_get", lambda *given: locking_polls.append(given))
        with pytest.raises(Empty):
            channel._get("polled")
        assert locking_polls == []
