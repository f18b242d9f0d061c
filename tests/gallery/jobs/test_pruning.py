from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from gallery.jobs import files, pruning
from gallery.models import Charge, Render
from tests.support.jobs import fresh, request, submit, work
from tests.support.recipes import small


def unused_for(days, **changes):
    render = request(**changes)
    work()
    Render.objects.filter(pk=render.pk).update(used_at=timezone.now() - timedelta(days))
    return fresh(render)


def has_files(render):
    return bool(files.claims_with_files(render.digest))


def test_what_no_entry_points_to_goes_when_it_is_old(owner, capsys):
    old, young, kept = unused_for(31, seed=1), unused_for(29, seed=2), submit(owner, seed=3).render
    unused_for(400, seed=3)
    call_command("prune")
    assert set(Render.objects.all()) == {young, kept}
    assert [has_files(render) for render in (old, young, kept)] == [False, True, True]
    assert "Renders pruned: 1," in capsys.readouterr().out


def test_over_the_budget_the_longest_unused_go_until_the_rest_fit(settings):
    renders = {days: unused_for(days, seed=days) for days in (2, 4, 1, 3)}
    settings.DISK_BUDGET_BYTES = renders[1].stored_bytes + renders[2].stored_bytes
    assert list(pruning.prune()) == [renders[4], renders[3]]
    on_disk = sum(path.stat().st_size for path in settings.MEDIA_ROOT.glob("renders/*/*/*"))
    assert on_disk == settings.DISK_BUDGET_BYTES


def test_with_no_budget_a_new_file_can_still_be_fetched_and_a_waiting_job_stays(settings):
    settings.DISK_BUDGET_BYTES = 0
    unused_for(0, seed=1)
    waiting = request(seed=2)
    Render.objects.filter(pk=waiting.pk).update(used_at=timezone.now() - timedelta(99))
    assert list(pruning.prune()) == []


def test_opening_its_link_keeps_a_render(client):
    unused_for(31)
    client.get(small().link)
    assert list(pruning.prune()) == []


def test_a_pruned_file_is_made_again_the_same(client):
    address = small().link_to("picture.png")
    unused_for(0)
    before = client.get(address).getvalue()
    unused_for(31)
    assert len(list(pruning.prune())) == 1
    assert client.get(address).status_code == 202
    work()
    assert client.get(address).getvalue() == before


@pytest.mark.parametrize("step", ["claims_with_files", "discard"])
def test_an_entry_made_in_mid_pruning_gets_its_picture(owner, monkeypatch, step):
    render, original = unused_for(31), getattr(files, step)

    def submit_first(*args):
        monkeypatch.undo()
        submit(owner)
        work()
        return original(*args)

    monkeypatch.setattr(files, step, submit_first)
    list(pruning.prune())
    assert files.claims_with_files(render.digest) == {fresh(render).stored_claim}


def test_a_storage_fault_leaves_the_row_so_that_the_next_round_finds_its_files(monkeypatch, caplog):
    render = unused_for(31)
    with monkeypatch.context() as patch:
        patch.setattr(files, "discard", lambda *_: 1 / 0)
        pruning.Housekeeper().tidy_if_due()
    assert "Tidying failed" in caplog.text and has_files(render)
    pruning.Housekeeper().tidy_if_due()
    assert not has_files(render) and not Render.objects.exists()


def test_the_housekeeper_forgets_spent_allowances_and_then_rests():
    def add_old_charge():
        Charge.objects.create(action="work", units=1, at=timezone.now() - timedelta(hours=2))

    housekeeper = pruning.Housekeeper()
    add_old_charge()
    housekeeper.tidy_if_due()
    add_old_charge()
    housekeeper.tidy_if_due()
    assert Charge.objects.count() == 1
