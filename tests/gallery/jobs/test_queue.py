import pytest
from django.db import transaction
from django.db.models import F
from django.test import Client

from gallery.jobs import queue
from gallery.jobs.products import EXPLORER, PICTURE, Order
from gallery.models import Lane, Priority, Render, Status
from tests.support.jobs import claim, fresh, request, submit, work
from tests.support.recipes import small


def test_a_product_is_keyed_by_just_the_settings_that_affect_it():
    plain, copper = small(), small(palette="copper")
    assert Order.of(plain).digest != Order.of(copper).digest
    assert Order.of(plain, "heights.npy").digest == Order.of(copper, "heights.npy").digest
    assert Order.of(plain, "picture.png").digest == Order.of(plain, "picture.jpg").digest


def test_a_worker_is_woken_on_commit_and_only_once(monkeypatch, django_capture_on_commit_callbacks):
    wakeups = []
    monkeypatch.setattr(queue, "wake_worker", wakeups.append)
    with django_capture_on_commit_callbacks(execute=True), transaction.atomic():
        assert request() == request()
        assert wakeups == []
    assert wakeups == [Lane.ORDINARY]


def test_submitted_jobs_run_first_then_opened_links_then_examples():
    example = request(Priority.BACKGROUND, seed=1)
    link = request(Priority.LINK, seed=2)
    first, second = request(seed=3), request(seed=4)
    in_order = [first, second, link, example]
    assert [queue.jobs_ahead(render) for render in in_order] == [0, 1, 2, 3]
    assert [claim().render for _ in in_order] == in_order
    assert claim() is None


def test_a_running_job_is_ahead_of_a_waiting_one_in_its_own_lane_only():
    request(Priority.BACKGROUND, seed=1)
    claim()
    assert queue.jobs_ahead(request(seed=2)) == 1
    assert queue.jobs_ahead(request(size=4097)) == 0


def test_submitting_what_a_link_queued_moves_it_up():
    render = request(Priority.LINK)
    request(Priority.SUBMITTED)
    assert fresh(render).priority == Priority.SUBMITTED


def test_opening_a_link_does_not_retry_a_failure(broken_engine):
    request()
    work()
    assert request(Priority.LINK).status == Status.FAILED
    assert request(Priority.SUBMITTED).status == Status.QUEUED


def test_an_older_renderers_picture_is_served_while_it_is_drawn_again(settings):
    request()
    heights = Order.of(small(), "heights.npy")
    queue.request(heights, Priority.LINK)
    work()
    Render.objects.update(revision=1)
    settings.MAX_LINK_JOBS = 0
    again = request(Priority.LINK)
    assert again.status == Status.QUEUED and again.stored_claim
    assert queue.request(heights, Priority.LINK).status == Status.DONE


def test_a_redrawn_pictures_old_address_leads_to_the_new_one(client):
    request()
    work()
    old = Render.objects.get()
    Render.objects.update(revision=1)
    request(Priority.LINK)
    work()
    new = f"/media/{old.digest}/{Render.objects.get().stored_claim}/picture.png"
    answer = client.get(f"/media/{old.digest}/{old.stored_claim}/picture.png", follow=True)
    assert answer.redirect_chain == [(new, 302)] and answer.getvalue().startswith(b"\x89PNG")


def test_a_file_from_before_its_format_was_corrected_is_made_again():
    unity = Order.of(small(), "unity.zip")
    queue.request(unity, Priority.LINK)
    work()
    assert queue.request(unity, Priority.LINK).status == Status.DONE
    Render.objects.update(revision=1)
    assert queue.request(unity, Priority.LINK).status == Status.QUEUED


@pytest.mark.parametrize("product", [PICTURE, EXPLORER])
def test_raising_the_renderers_revision_by_one_has_its_files_made_again(product):
    order = Order(product, small())
    queue.request(order, Priority.LINK)
    work()
    assert queue.request(order, Priority.LINK).status == Status.DONE
    Render.objects.update(revision=F("revision") - 1)
    assert queue.request(order, Priority.LINK).status == Status.QUEUED


def test_addresses_take_turns_in_the_queue():
    def ask(name):
        client = Client(REMOTE_ADDR=f"192.0.2.{ord(name[0])}")
        return submit(client, seed=name).render

    for name in "a1", "a2", "a3", "a4":
        ask(name)
    assert [claim().render.recipe.seed for _ in range(2)] == ["a1", "a2"]
    first, *_ = map(ask, ["b1", "b2", "b3"])
    assert queue.jobs_ahead(first) == 3  # two running, and a3
    assert [claim().render.recipe.seed for _ in range(5)] == ["a3", "b1", "a4", "b2", "b3"]


def test_a_lost_picture_is_queued_at_once_only_if_an_entry_shows_it(finished):
    unowned = request(seed="unowned")
    work()
    for render in fresh(finished.render), fresh(unowned):
        queue.forget_lost_file(render.digest, render.stored_claim, "picture.png")
    assert [fresh(each).status for each in (finished.render, unowned)] == ["queued", "done"]
    assert request(Priority.LINK, seed="unowned").status == Status.QUEUED


@pytest.mark.parametrize(
    ("changes", "file", "lane"),
    [
        ({"size": 1500, "width": 3000}, "picture.png", Lane.ORDINARY),
        ({"size": 1501}, "picture.png", Lane.HEAVY),
        ({"width": 3001}, "picture.png", Lane.HEAVY),
        ({}, "heights.npy", Lane.ORDINARY),
        ({"size": 1501}, "heights.npy", Lane.HEAVY),
        ({"width": 3001}, "unity.zip", Lane.ORDINARY),
        ({"paper": "a3"}, "map.pdf", Lane.ORDINARY),
        ({"poster": "2"}, "map.pdf", Lane.HEAVY),
        ({"grid": "hex", "grid_cell": 0.1}, "foundry.zip", Lane.HEAVY),
        ({}, "cities-skylines-2.zip", Lane.HEAVY),
    ],
)
def test_only_dear_jobs_go_to_the_heavy_lane(changes, file, lane):
    assert queue.request(Order.of(small(**changes), file), Priority.SUBMITTED).lane == lane
