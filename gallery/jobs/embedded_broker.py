"""The broker when there is no Redis: kombu's SQLAlchemy transport on a throw-away SQLite file."""

import sqlite3
from contextlib import closing
from pathlib import Path
from queue import Empty
from typing import Any

from django.conf import settings
from kombu.transport import sqlalchemy as transport
from sqlalchemy import URL, Engine, NullPool, create_engine
from sqlalchemy.exc import OperationalError

BUSY_SECONDS = 0.5


def queue_file() -> Path:
    return settings.DATA_DIR / "queue.sqlite3"


class Channel(transport.Channel):
    def _engine_from_config(self) -> Engine:
        url = URL.create("sqlite", database=str(queue_file()))  # as text, ? and % would be parsed
        # No pool, because an SQLite connection must not be carried across a fork.
        return create_engine(url, poolclass=NullPool, connect_args={"timeout": BUSY_SECONDS})

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        # Kombu itself keeps delivered messages for ever.
        with closing(self.session):
            self.session.query(self.message_cls).filter_by(visible=False).delete()
            super()._put(queue, payload, **kwargs)

    def _is_surely_empty(self, queue: str) -> bool:
        """Nearly every poll finds nothing. Kombu's own look is dear, and takes the write lock."""
        waiting = (
            "SELECT 1 FROM kombu_message JOIN kombu_queue ON kombu_queue.id = queue_id "
            "WHERE visible AND name = ?"
        )
        try:
            with closing(sqlite3.connect(queue_file(), BUSY_SECONDS)) as database:
                return not database.execute(waiting, [queue]).fetchone()
        except sqlite3.OperationalError:  # busy, or not made yet
            return False

    def _get(self, queue: str) -> Any:  # type: ignore[override]
        if self._is_surely_empty(queue):
            raise Empty
        # Kombu does not roll back a commit that found the file busy, which then stays locked.
        with closing(self.session):
            try:
                return super()._get(queue)
            except OperationalError as error:
                self.session.invalidate()
                if "database is locked" in str(error):
                    raise Empty from error
                raise


class Transport(transport.Transport):
    Channel = Channel
    polling_interval = 0.2  # kombu's own is a full second
