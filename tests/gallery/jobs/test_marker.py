"""Only the site's own storage can say that a file is gone."""

import shutil
import zipfile
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db.backends.base.base import NO_DB_ALIAS
from django.utils import timezone

from gallery.jobs import marker, running
from gallery.models import Lane, Render, Status, StorageMarker
from gallery.templatetags.skerry import thumbnail
from terrain_site.backups import rows
from tests.support.jobs import WORKER, fresh, request, submit, work
from tests.support.recipes import small

FAULTS = ["unmounted", "dangling link", "wrong prefix", "missing bucket", "access denied"]


@pytest.fixture(params=FAULTS)
def fault(request, settings, tmp_path):
    """Call it with True to begin the fault, and with False to end it."""
    if request.param in ("unmounted", "dangling link"):
        media, other = settings.MEDIA_ROOT, tmp_path / "other"
        other.mkdir() if request.param == "unmounted" else other.symlink_to(tmp_path / "gone")
        return lambda on: setattr(settings, "MEDIA_ROOT", other if on else media)
    use_bucket, store = map(request.getfixturevalue, ("use_bucket", "object_store"))
    if request.param == "access denied":
        return lambda on: setattr(store, "denies_access", on)
    name = "SKERRY_S3_PREFIX" if request.param == "wrong prefix" else "SKERRY_S3_BUCKET"
    return lambda on: use_bucket(**{"SKERRY_S3_PREFIX": ""} | ({name: "mistyped"} if on else {}))


@pytest.fixture
def back_up(tmp_path, monkeypatch):
    monkeypatch.setattr(rows, "COPY", NO_DB_ALIAS)  # the one extra database that a test may open
    return lambda: call_command("backup", tmp_path / "site.zip")


def stored_claims():
    return dict(Render.objects.values_list("pk", "stored_claim"))


@pytest.mark.one_database
@pytest.mark.sweep
def test_visitors_wait_and_nothing_is_forgotten(fault, published, client):
    before, picture = stored_claims(), thumbnail(published.render, 400)
    fault(True)
    for address in picture, small().link_to("picture.png"):
        assert client.get(address).status_code == client.head(address).status_code == 503
    assert client.get("/health/").json()["storage"] == "down"
    assert stored_claims() == before
    fault(False)
    assert client.get(picture).status_code == 200


@pytest.mark.one_database
@pytest.mark.sweep
def test_nothing_is_pruned(fault):
    request()
    work()
    Render.objects.update(used_at=timezone.now() - timedelta(99))
    before = stored_claims()
    fault(True)
    with pytest.raises(CommandError, match="Pruning stopped"):
        call_command("prune")
    assert stored_claims() == before


@pytest.mark.one_database
@pytest.mark.sweep
def test_a_job_waits_for_the_right_storage(fault, finished, monkeypatch):
    monkeypatch.setattr(running, "STORAGE_PATIENCE_SECONDS", 0)
    render = request(seed="later")
    fault(True)
    running.run_next(Lane.ORDINARY, WORKER)
    assert (fresh(render).status, fresh(render).deaths) == (Status.QUEUED, 0)


@pytest.mark.django_db(transaction=True)
@pytest.mark.one_database
@pytest.mark.sweep
def test_no_backup_is_written(fault, finished, back_up, tmp_path):
    fault(True)
    with pytest.raises(CommandError, match=r"No backup was written.*(adopt_storage|403)"):
        back_up()
    assert not (tmp_path / "site.zip").exists()


@pytest.mark.django_db(transaction=True)
def test_a_backup_says_when_files_really_are_gone(
    finished, owner, back_up, settings, tmp_path, capsys
):
    shutil.rmtree(settings.MEDIA_ROOT / "renders")
    submit(owner, seed="kept")
    work()
    back_up()
    assert "no longer in storage: 1." in capsys.readouterr().err
    with zipfile.ZipFile(tmp_path / "site.zip") as archive:
        assert sum(name.startswith("media/") for name in archive.namelist()) == 6


def test_a_card_is_sketched_while_storage_is_away(client, settings, tmp_path):
    request(width=1200)
    work()
    settings.MEDIA_ROOT = tmp_path / "not-a-folder"
    settings.MEDIA_ROOT.touch()
    assert client.get(small(width=1200).link_to("card.jpg"))["Content-Type"] == "image/jpeg"


@pytest.mark.sweep
def test_a_site_from_before_markers_takes_only_the_storage_that_has_its_files(
    fault, finished, client
):
    StorageMarker.objects.all().delete()
    fault(True)
    assert client.get("/health/").json()["storage"] == "down"
    assert not StorageMarker.objects.exists()
    fault(False)
    assert client.get("/health/").json()["storage"] == "ok"
    assert StorageMarker.objects.exists()


def test_a_site_from_before_markers_does_not_take_an_old_copy(finished, settings, tmp_path):
    old_copy = shutil.copytree(settings.MEDIA_ROOT, tmp_path / "old")
    for seed in 1, 2:
        request(seed=seed)
    work()
    StorageMarker.objects.all().delete()
    settings.MEDIA_ROOT = old_copy
    with pytest.raises(marker.UnknownStorage):
        marker.confirm()


def test_a_storage_that_is_copied_whole_needs_no_command(finished, settings, tmp_path, client):
    settings.MEDIA_ROOT = shutil.copytree(settings.MEDIA_ROOT, tmp_path / "moved")
    assert client.get("/health/").json()["storage"] == "ok"


@pytest.mark.django_db(transaction=True)
def test_adopting_a_storage_keeps_what_it_has_and_redraws_the_rest(
    finished, owner, settings, tmp_path, capsys
):
    old, new = settings.MEDIA_ROOT, tmp_path / "new"
    shutil.copytree(old / "renders", new / "renders")
    left_behind = submit(owner, seed="left behind")
    work()
    settings.MEDIA_ROOT = new
    call_command("adopt_storage")
    assert "Renders that it lacks: 1." in capsys.readouterr().out
    work()
    assert fresh(finished.render).stored_claim == finished.render.stored_claim
    assert owner.get(thumbnail(fresh(left_behind.render), 400)).status_code == 200
    settings.MEDIA_ROOT = old
    with pytest.raises(marker.UnknownStorage):
        marker.confirm()


def test_of_two_processes_that_mark_a_storage_at_once_one_marker_stays(settings, monkeypatch):
    shutil.rmtree(settings.MEDIA_ROOT)
    write_new = marker.write_new

    def be_overtaken():
        monkeypatch.undo()
        marker.confirm()
        return write_new()

    monkeypatch.setattr(marker, "write_new", be_overtaken)
    marker.confirm()
    assert [path.stem for path in settings.MEDIA_ROOT.glob("markers/*")] == [marker.current_token()]
