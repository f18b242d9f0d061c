import os
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from gallery.jobs import sweep
from gallery.jobs.attempt import Attempt, scratch_folder
from gallery.models import Lane, Render, Status, Worker
from tests.support.jobs import WORKER, claim, fresh, request, work

pytestmark = pytest.mark.django_db(transaction=True)  # a sweep closes its connection


@pytest.fixture
def wakeups(monkeypatch):
    sent = []
    monkeypatch.setattr(sweep, "wake_worker", lambda lane: sent.append(lane) or True)
    return sent


@pytest.fixture
def sweeper(wakeups):
    return sweep.Sweeper(WORKER, [Lane.ORDINARY], children=lambda: [os.getpid()])


def claim_and_fall_silent():
    attempt = Attempt.claim_next(Lane.ORDINARY, "another-worker")
    Render.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=5))
    return attempt


def test_a_sweep_shows_that_its_worker_is_alive(sweeper, wakeups):
    sweeper.sweep()
    assert Worker.objects.alive().get().name == WORKER
    assert wakeups == []


def test_a_lost_message_is_sent_again(sweeper, wakeups):
    request()
    sweeper.sweep()
    assert wakeups == [Lane.ORDINARY]


def test_a_busy_worker_keeps_its_job_and_is_not_woken(sweeper, wakeups):
    render, _ = request(seed=1), request(seed=2)
    claim()
    sweeper.sweep()
    assert fresh(render).status == Status.RUNNING
    assert wakeups == []


def test_a_silent_job_runs_again_and_its_old_worker_cannot_touch_it(sweeper):
    render = request()
    old = claim_and_fall_silent()
    sweeper.sweep()
    assert fresh(render).status == Status.RUNNING  # the database may only have stalled
    sweeper.sweep()
    work()
    assert not old.end(Status.FAILED)
    assert (fresh(render).status, fresh(render).deaths) == (Status.DONE, 1)


def test_a_job_whose_worker_dies_three_times_has_failed_until_it_is_retried(sweeper):
    render, outcomes = request(), []
    for _ in range(3):
        claim_and_fall_silent()
        sweeper.sweep()
        sweeper.sweep()
        outcomes.append(fresh(render).status)
    assert outcomes == [Status.QUEUED, Status.QUEUED, Status.FAILED]
    assert "died 3 times" in fresh(render).error
    assert (request().status, fresh(render).deaths) == (Status.QUEUED, 0)


@pytest.mark.parametrize(("died", "deaths"), [(True, 1), (False, 0)])
def test_stopping_a_worker_costs_its_job_nothing_but_its_death_does(died, deaths):
    render = request()
    claim()
    sweep.retire_worker(WORKER, died=died)
    assert (fresh(render).status, fresh(render).deaths) == (Status.QUEUED, deaths)


def test_silence_during_a_database_outage_is_no_death(sweeper, monkeypatch):
    def outage():
        raise OperationalError

    render = request()
    claim_and_fall_silent()
    with monkeypatch.context() as patch:
        patch.setattr(sweep, "stale_jobs", outage)
        sweeper.sweep()
    sweeper.sweep()
    sweeper.sweep()
    assert (fresh(render).status, fresh(render).deaths) == (Status.RUNNING, 0)


def test_a_worker_sends_heartbeats_for_a_living_child_that_cannot_beat(sweeper):
    render = request()
    claim()
    Render.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=5))
    sweeper.sweep()
    assert fresh(render).status == Status.RUNNING and not sweep.stale_jobs()


def test_a_dead_childs_job_is_freed_at_once_and_its_scratch_deleted(sweeper, wakeups):
    render = request()
    scratch = scratch_folder(claim().render.claim)
    scratch.mkdir()
    sweeper.children = lambda: [os.getpid() + 1]
    sweeper.sweep()
    assert (fresh(render).status, fresh(render).deaths) == (Status.QUEUED, 1)
    assert wakeups == [Lane.ORDINARY] and not scratch.exists()


def test_a_job_killed_at_the_time_limit_is_not_tried_again(sweeper):
    render = request()
    claim()
    Render.objects.update(started_at=timezone.now() - timedelta(hours=1), process=0)
    sweeper.sweep()
    assert fresh(render).status == Status.FAILED and "took longer" in fresh(render).error


def test_an_idle_worker_is_woken_now_and_then_to_tidy(sweeper, wakeups):
    sweeper.wake_at = 0
    sweeper.sweep()
    sweeper.sweep()
    assert wakeups == [Lane.ORDINARY]


def test_a_worker_that_never_answers_its_wakeups_is_disconnected_unless_the_broker_is_away(
    sweeper, monkeypatch
):
    monkeypatch.setattr(sweep, "MOST_UNANSWERED", 1)
    request()
    sweeper.sweep()
    assert not sweeper.is_disconnected
    sweeper.sweep()
    assert sweeper.is_disconnected
    monkeypatch.setattr(sweep, "wake_worker", lambda lane: False)
    sweeper.sweep()
    assert not sweeper.is_disconnected
