import os

from hypothesis import settings

settings.register_profile("skerry", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("skerry")

pytest_plugins = [
    "tests.support.browser",
    "tests.support.files",
    "tests.support.pages",
    "tests.support.servers",
    "tests.support.services",
    "tests.support.tiers",
]

# These files take longest, so they start first, and the processes of a parallel run end together.
SLOWEST = ("test_faults", "test_golden", "test_restoring", "test_warm_up", "test_workers")
OWN_DATABASE = {"server", "new_server", "two_web_servers"}


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: (item.path.stem not in SLOWEST, "browser" not in item.path.parts))
    if os.environ.get("TEST_DATABASE") == "postgresql":
        same = [
            item
            for item in items
            if OWN_DATABASE & set(item.fixturenames) or item.get_closest_marker("one_database")
        ]
        config.hook.pytest_deselected(items=same)
        items[:] = [item for item in items if item not in same]
