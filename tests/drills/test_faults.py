import os
from contextlib import suppress

import psutil
import pytest

from tests.drills import work
from tests.drills.faults import Drill
from tests.support.programs import wait_for
from tests.support.recipes import SLOW, SMALL, small
from tests.support.sites import Cluster, OneMachine

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name == "nt", reason="Windows has no POSIX signals"),
]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster"), webs=2, heavy=True) as site:
        yield site


@pytest.fixture(scope="module")
def one_machine(tmp_path_factory):
    with OneMachine(tmp_path_factory.mktemp("embedded")) as site:
        yield site


def test_every_job_is_done_once_through_every_fault_on_services(cluster):
    Drill(cluster, outage_s=1).run(jobs=len(work.KINDS), rounds=1)
    assert "Internal Server Error" not in cluster.console
    kept = {path.name for server in cluster.servers for path in server.data.iterdir()}
    assert kept <= {"heightmap-cache"}


def test_every_job_is_done_once_through_every_fault_on_one_machine(one_machine):
    Drill(one_machine, outage_s=1).run(jobs=4, rounds=1)


def test_any_web_server_serves_any_visitor_and_remakes_what_the_bucket_lost(cluster):
    visitor = cluster.webs[0].visitor()
    page = visitor.submit(**SMALL)
    visitor.server = cluster.webs[1]
    assert visitor.picture_on(page).startswith(b"RIFF")
    address = small().link_to("heights.npy")
    heights = visitor.download(address)
    [stored] = [each for each in cluster.store.objects.all() if each.key.endswith(".npy")]
    stored.delete()
    assert visitor.get(address).status_code == 202
    assert visitor.download(address) == heights


def test_with_the_broker_down_the_site_answers_and_the_job_runs_later(cluster):
    visitor = cluster.webs[0].visitor()
    for number in range(4):  # so that each worker is at one job and holds the next one's message
        visitor.submit(**{**SLOW, "seed": f"before {number}", "width": 1500})
    cluster.redis.stop()
    try:
        wait_for(lambda: all(j["status"] != "running" for j in cluster.jobs()), "those to end")
        page = visitor.submit(**work.fractal("later"))
        assert visitor.get("/health/").json()["broker"] == "down"
        assert visitor.get("/gallery/").status_code == 200
    finally:
        cluster.redis.start()
    assert visitor.picture_on(page) and cluster.jobs()[-1]["deaths"] == 0
    assert "lost its messages" not in cluster.console


def running(site, seed):
    jobs = (job for job in site.jobs() if f"/{seed}/" in job["link"])
    return next((job for job in jobs if job["status"] == "running"), None)


def test_a_job_that_always_kills_its_worker_fails_and_the_others_go_on(one_machine):
    visitor = one_machine.webs[0].visitor()
    deadly = visitor.submit(**{**SLOW, "seed": "deadly"})
    other = visitor.submit(**SMALL)
    victims = set()

    def has_failed():
        if (job := running(one_machine, "deadly")) and (process := one_machine.process_of(job)):
            with suppress(psutil.NoSuchProcess):
                process.kill()
                victims.add(process.pid)
        return any(job["status"] == "failed" for job in one_machine.jobs())

    wait_for(has_failed, "the job to fail")
    assert len(victims) == 3 and "died 3 times" in visitor.get(deadly).text
    assert visitor.picture_on(other)


def test_a_heavy_job_holds_up_no_small_picture_download_or_upload(one_machine):
    visitor = one_machine.webs[0].visitor()
    visitor.submit(**work.largest("heavy"))
    wait_for(lambda: running(one_machine, "heavy"), "the heavy job to start")
    assert visitor.picture_on(visitor.submit(**{**SMALL, "seed": "light"}))
    assert visitor.download(small(seed="light").link_to("heightmap.png"))
    assert work.any_kind(visitor, 3)["heightmap"]
    assert running(one_machine, "heavy")
