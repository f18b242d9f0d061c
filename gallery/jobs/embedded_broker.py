"""The broker when there is no Redis: kombu's SQLAlchemy transport on a throw-away SQLite file."""

from contextlib import closing
from pathlib import Path
from queue import Empty
from typing import Any

from django.conf import settings
from kombu.transport import sqlalchemy as transport
from sqlalchemy import URL, Engine, NullPool, create_engine
from sqlalchemy.exc import OperationalError


def queue_file() -> Path:
    return settings.DATA_DIR / "queue.sqlite3"


class Channel(transport.Channel):
    def _engine_from_config(self) -> Engine:
        url = URL.create("sqlite", database=str(queue_file()))  # as text, ? and % would be parsed
        # No pool, because an SQLite connection must not be carried across a fork.
        return create_engine(url, poolclass=NullPool, connect_args={"timeout": 0.5})

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        # Kombu itself keeps delivered messages for ever.
        with closing(self.session):
            self.session.query(self.message_cls).filter_by(visible=False).delete()
            super()._put(queue, payload, **kwargs)

    def _get(self, queue: str) -> Any:  # type: ignore[override]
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
    polling_interval = 0.2  # about 1% of a core when idle; kombu's own is a full second
