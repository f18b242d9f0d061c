from datetime import timedelta

import pytest
from django.utils import timezone

from gallery.models import Lane, Render, Status, Worker
from tests.support.jobs import claim, request

pytestmark = pytest.mark.django_db


@pytest.fixture
def worker():
    Worker.objects.create(name="one", lane=Lane.HEAVY, seen_at=timezone.now())
    return Worker.objects.create(name="one", lane=Lane.ORDINARY, seen_at=timezone.now())


def parts_down(response):
    return [part for part, outcome in response.json().items() if outcome == "down"]


def test_it_is_200_when_a_job_could_run(client, worker):
    response = client.get("/health/")
    assert (response.status_code, parts_down(response)) == (200, [])


def test_a_silent_worker_is_reported_but_not_logged_as_a_fault(client, worker, caplog):
    Worker.objects.filter(pk=worker.pk).update(seen_at=worker.seen_at.replace(year=2020))
    response = client.get("/health/")
    assert (response.status_code, parts_down(response)) == (503, ["status", "worker"])
    assert not caplog.records


def test_storage_that_takes_no_write_is_reported(client, worker, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "not-a-folder"
    settings.MEDIA_ROOT.touch()
    assert parts_down(client.get("/health/")) == ["status", "storage"]


def test_a_missing_heavy_worker_is_named_though_ordinary_jobs_can_run(client, worker):
    Worker.objects.filter(lane=Lane.HEAVY).delete()
    response = client.get("/health/")
    assert (response.status_code, parts_down(response)) == (200, ["heavy_worker"])


def test_a_worker_that_reports_in_but_takes_no_jobs_is_reported(client, worker):
    request()
    assert parts_down(client.get("/health/")) == []
    Render.objects.update(not_before=timezone.now() - timedelta(seconds=11))
    assert parts_down(client.get("/health/")) == ["status", "worker"]


def test_a_long_queue_is_no_fault_while_it_moves(client, worker):
    for seed in 1, 2:
        request(seed=seed)
    Render.objects.update(not_before=timezone.now() - timedelta(hours=1))
    attempt = claim()
    assert parts_down(client.get("/health/")) == []
    attempt.end(Status.DONE)
    assert parts_down(client.get("/health/")) == []
