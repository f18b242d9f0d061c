"""The quick tier, which is what runs when no test is named and no `-m` is given.

It leaves out the tests that are marked `slow` or that start a server, and most cases of those that
are marked `sweep`. It skips any test that comes to need an outside program.
"""

from collections import Counter

from tests.support import programs

SLOW_FIXTURES = {
    "chromium", "new_server", "object_store", "pooler", "postgres", "redis_server", "server",
    "two_web_servers",
}  # fmt: skip
SWEEP_STEP = 4  # one case in so many is quick

_cases = Counter()


def pytest_configure(config):
    if not config.option.file_or_dir and not config.option.markexpr:
        config.option.markexpr = "not slow"
    programs.are_wanted = config.option.markexpr != "not slow"


def pytest_itemcollected(item):
    test = item.nodeid.partition("[")[0]
    is_thinned = item.get_closest_marker("sweep") and _cases[test] % SWEEP_STEP
    _cases[test] += 1
    if is_thinned or SLOW_FIXTURES & set(item.fixturenames):
        item.add_marker("slow")
