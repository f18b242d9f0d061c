from contextlib import nullcontext

import pytest
from django.db import connection
from django.test import Client

from gallery.jobs import marker
from gallery.jobs.attempt import Attempt
from tests.support.jobs import act, fresh, submit, work


@pytest.fixture(autouse=True)
def empty_site(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "media"
    marker.adopt()
    with pytest.MonkeyPatch.context() as patch:  # not the shared one, which some tests undo
        if connection.in_atomic_block:
            # The heartbeat's thread would not see the test's uncommitted job, and would cancel it.
            patch.setattr(Attempt, "heartbeat", lambda attempt: nullcontext())
        yield


@pytest.fixture
def owner():
    return Client()


@pytest.fixture
def stranger():
    return Client()


@pytest.fixture
def waiting(owner):
    return submit(owner)


@pytest.fixture
def finished(waiting):
    work()
    return fresh(waiting)


@pytest.fixture
def published(owner, finished):
    act(owner, finished, "publish", title="Ultima Thule", description="Far north", tags="ice, sea")
    return fresh(finished)


@pytest.fixture
def broken_engine(monkeypatch):
    """Makes every job fail, until `undo()` is called."""

    def run_out(recipe):
        raise MemoryError

    monkeypatch.setattr("generator.exports.source.generate", run_out)
    return monkeypatch
