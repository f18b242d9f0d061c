"""Workers whose children are spawned, as on macOS, and not forked."""

import os

import psutil
import pytest

from tests.support.programs import wait_for
from tests.support.recipes import SLOW, SMALL, small

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows' workers have no children")


@pytest.fixture(params=["embedded", "redis"])
def spawning(request, new_server, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "from billiard import context\n"
        "context._default_context._default_context = context._concrete_contexts['spawn']\n"
    )
    variables = {"PYTHONPATH": str(tmp_path)}
    if request.param == "redis":
        variables["REDIS_URL"] = request.getfixturevalue("redis_server").url
    return new_server(**variables).start()


def test_spawned_children_give_way_run_whole_jobs_and_are_replaced_when_they_die(spawning):
    visitor = spawning.visitor()
    assert visitor.picture_on(visitor.submit(**SMALL))
    assert visitor.download(small(size=1501).link_to("heights.npy"))
    ordinary, heavy = (psutil.Process(job["process"]) for job in spawning.jobs())
    assert "billiard.spawn" in " ".join(ordinary.cmdline())
    assert [child.nice() for child in (ordinary, heavy)] == [
        min(19, os.nice(0) + niceness) for niceness in (10, 15)
    ]

    page = visitor.submit(**SLOW)
    wait_for(lambda: spawning.jobs()[-1]["status"] != "queued", "the job to start")
    ordinary.kill()
    assert visitor.picture_on(page)
    assert spawning.jobs()[-1]["deaths"] == 1

    # An idle child holds the lock on the pool's queue, and takes it to the grave.
    psutil.Process(spawning.jobs()[-1]["process"]).kill()
    assert visitor.picture_on(visitor.submit(**{**SMALL, "seed": "afterwards"}))
    assert "its messages" not in spawning.console
