from datetime import timedelta

import pytest
from django.utils import timezone

from gallery.jobs import queue
from gallery.jobs.attempt import Attempt
from gallery.models import Lane, Render, Status
from tests.support.jobs import claim, fresh, request


@pytest.mark.parametrize(
    ("interfere", "status", "worker"),
    [
        (lambda render: Attempt.claim_next(Lane.ORDINARY, "rival"), Status.RUNNING, "rival"),
        (queue.cancel_if_unwanted, Status.CANCELLED, ""),
    ],
    ids=["claimed by a rival", "cancelled"],
)
def test_a_job_that_leaves_the_queue_between_reading_and_claiming_is_passed_over(
    interfere, status, worker, monkeypatch
):
    first, second, make_claim = request(seed=1), request(seed=2), Attempt._claim

    def come_too_late(attempt, name):
        monkeypatch.undo()
        interfere(first)
        return make_claim(attempt, name)

    monkeypatch.setattr(Attempt, "_claim", come_too_late)
    assert claim().render == second
    assert (fresh(first).status, fresh(first).worker) == (status, worker)


def test_a_postponed_job_waits_for_its_time_and_holds_up_no_other():
    postponed, other = request(seed=1), request(seed=2)
    row = Render.objects.filter(pk=postponed.pk)
    row.update(not_before=timezone.now() + timedelta(minutes=1))
    assert claim().render == other
    assert claim() is None
    row.update(not_before=timezone.now())
    assert claim().render == postponed
