import pytest
from django.db import OperationalError
from django.utils import timezone

from gallery.jobs import files, layout, queue, running
from gallery.jobs.attempt import Attempt, Superseded
from gallery.jobs.products import writers
from gallery.models import Lane, Priority, Render, Status
from generator import generate
from tests.support.jobs import WORKER, claim, fresh, request, work
from tests.support.programs import wait_for
from tests.support.recipes import small


def stored_names(render):
    return sorted(layout.names_of(render.digest))


def own_names(render):
    return sorted(f"{render.stored_claim}-{name}" for name in writers(render.product))


def run_again():
    queue.requeue(Render.objects.all(), Priority.SUBMITTED)
    work()


def test_a_job_stores_its_files_and_the_lands_facts(finished):
    render = finished.render
    assert (render.status, render.progress) == (Status.DONE, 1)
    assert render.facts["heights_sha256"] == generate(small()).sha256
    assert stored_names(render) == own_names(render)


def test_a_job_reports_its_stages_in_order_with_rising_progress(waiting, monkeypatch):
    reports = []
    monkeypatch.setattr(Attempt, "observe", lambda _, *report: reports.append(report))
    work()
    stages, shares = zip(*reports, strict=True)
    assert stages.index("Drawing") < stages.index("Writing files") < stages.index("Storing")
    assert list(shares) == pytest.approx(sorted(shares)) and shares[-1] < 1


@pytest.mark.django_db(transaction=True)
def test_the_heartbeat_tells_a_job_that_it_was_cancelled():
    render = request()
    attempt = claim()
    queue.cancel_if_unwanted(render)
    with attempt.heartbeat():
        wait_for(lambda: attempt.superseded, "the next heartbeat")
    with pytest.raises(Superseded):
        attempt.observe("Drawing", 0.6)
    assert not attempt.end(Status.DONE)
    assert fresh(render).status == Status.CANCELLED


def test_running_again_replaces_the_files(finished):
    before = finished.render
    run_again()
    render = fresh(before)
    assert render.stored_claim != before.stored_claim
    assert stored_names(render) == own_names(render)


def test_a_job_that_is_slow_to_tidy_spares_a_newer_attempts_files(waiting, monkeypatch):
    end = Attempt.end

    def end_and_be_overtaken(attempt, *args, **fields):
        monkeypatch.undo()
        is_ours = end(attempt, *args, **fields)
        run_again()
        return is_ours

    monkeypatch.setattr(Attempt, "end", end_and_be_overtaken)
    work()
    render = fresh(waiting.render)
    assert stored_names(render) == own_names(render)


def test_a_job_cancelled_at_the_last_moment_leaves_no_files(monkeypatch):
    render, store = request(), files.store

    def cancel_then_store(*args):
        queue.cancel_if_unwanted(render)
        return store(*args)

    monkeypatch.setattr(files, "store", cancel_then_store)
    work()
    assert fresh(render).status == Status.CANCELLED
    assert stored_names(render) == []


def test_a_job_past_its_deadline_fails_and_says_so(waiting, settings):
    settings.JOB_SECONDS = -1
    work()
    render = fresh(waiting.render)
    assert render.status == Status.FAILED and "took longer" in render.error


def test_a_storage_outage_costs_the_job_nothing(waiting, settings, monkeypatch):
    monkeypatch.setattr(running, "STORAGE_PATIENCE_SECONDS", 0)
    blockage = settings.MEDIA_ROOT / "renders"
    blockage.write_text("a file where the folder should be")
    running.run_next(Lane.ORDINARY, WORKER)
    render = fresh(waiting.render)
    assert (render.status, render.deaths, render.error) == (Status.QUEUED, 0, "")
    blockage.unlink()
    Render.objects.update(not_before=timezone.now())
    work()
    assert fresh(render).status == Status.DONE


def test_a_short_storage_outage_is_waited_out_without_drawing_again(waiting, settings, monkeypatch):
    blockage = settings.MEDIA_ROOT / "renders"
    blockage.write_text("a file where the folder should be")
    monkeypatch.setattr(running.time, "sleep", lambda _: blockage.unlink())
    running.run_next(Lane.ORDINARY, WORKER)
    render = fresh(waiting.render)
    assert render.status == Status.DONE and stored_names(render) == own_names(render)


def test_a_claim_whose_reply_is_lost_is_given_back_and_made_again(waiting, monkeypatch):
    make_claim = Attempt._claim

    def lose_the_reply(attempt, worker):
        monkeypatch.undo()
        make_claim(attempt, worker)
        raise OperationalError

    monkeypatch.setattr(Attempt, "_claim", lose_the_reply)
    running.run_next(Lane.ORDINARY, WORKER)
    assert (fresh(waiting.render).status, fresh(waiting.render).deaths) == (Status.DONE, 0)


def test_a_failure_is_logged_under_the_jobs_id(waiting, broken_engine, caplog):
    work()
    assert caplog.messages[0].startswith(f"Job {waiting.render_id} failed")
