import os

import pytest
from hypothesis import settings

settings.register_profile("skerry", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("skerry")

pytest_plugins = [
    "tests.support.browser",
    "tests.support.pages",
    "tests.support.servers",
    "tests.support.services",
]

# These files take longest, so they start first, and the processes of a parallel run end together.
SLOWEST = ("test_faults", "test_golden", "test_packaging", "test_restoring", "test_workers")


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: (item.path.stem not in SLOWEST, "browser" not in item.path.parts))
    if os.environ.get("TEST_DATABASE") == "postgresql":  # a server has a database of its own
        own = [item for item in items if {"server", "new_server"} & set(item.fixturenames)]
        config.hook.pytest_deselected(items=own)
        items[:] = [item for item in items if item not in own]


@pytest.fixture
def small_skylines(monkeypatch):
    """For tests of every format. At its true size, this one takes longer than all the others."""
    monkeypatch.setattr("generator.exports.games.SKYLINES_2_SIDE", 256)
