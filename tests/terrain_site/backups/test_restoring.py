import io
import json
import shutil
import sqlite3
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime

import numpy as np
import psycopg
import pytest

from generator import Recipe
from tests.support.heightmaps import geotiff, land_m
from tests.support.programs import wait_for
from tests.support.recipes import SMALL
from tests.support.releases import RELEASES, assert_whole
from tests.support.servers import run_command

RELEASE = RELEASES[0]


def succeed(*arguments, **options):
    result = run_command(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def meaning(row):
    """PostgreSQL reorders the keys of JSON, and SQLite's own clock writes fewer digits."""
    readers = {"facts": json.loads, "heartbeat_at": datetime.fromisoformat}
    return row | {name: read(row[name]) for name, read in readers.items() if row.get(name)}


def contents(backup, folder):
    """A backup's files, and the rows of each of its tables."""
    with zipfile.ZipFile(backup) as archive:
        found = {name: archive.read(name) for name in archive.namelist()}
        del found["skerry.sqlite3"]
        path = archive.extract("skerry.sqlite3", folder)
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        tables = "SELECT name FROM sqlite_master WHERE type = 'table'"
        for (table,) in database.execute(tables).fetchall():
            is_index = table.startswith("gallery_search_")  # its pages depend on its history
            own = ("django_migrations", "sqlite_sequence", "gallery_storagemarker")
            if not is_index and table not in own:
                rows = database.execute(f"SELECT * FROM {table} ORDER BY 1")
                found[table] = [meaning(dict(row)) for row in rows]
    return found


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    data = shutil.copytree(RELEASE / "data", tmp_path_factory.mktemp("site") / "data")
    succeed("migrate", data=data)
    assert "12 files" in succeed("backup", data=data)
    [path] = data.parent.glob("skerry-*.zip")
    return path


def test_only_its_owner_can_read_a_backup(backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_a_backup_holds_the_heightmaps_that_no_recipe_can_make_again(tmp_path):
    data = shutil.copytree(RELEASE.with_name("1.1.0") / "data", tmp_path / "data")
    succeed("backup", tmp_path / "site.zip", data=data)
    [heightmap] = data.glob("media/heightmaps/*")
    held = zipfile.ZipFile(tmp_path / "site.zip").read(heightmap.relative_to(data).as_posix())
    assert held == heightmap.read_bytes()


def test_backed_up_while_busy_then_wiped_and_restored_a_site_is_whole(new_server, tmp_path):
    server, path = new_server(), tmp_path / "site.zip"
    shutil.copytree(RELEASE / "data", server.data)
    visitor, pages = server.start().visitor(), []
    upload = visitor.post("/api/v1/uploads", geotiff(land_m())).json()["url"]
    brought = Recipe.from_link(wait_for(lambda: visitor.get(upload).json()["permalink"], "reading"))
    visitor.patch(upload, json={"shared": True}).raise_for_status()
    with ThreadPoolExecutor() as pool:
        saving = pool.submit(succeed, "backup", path, data=server.data)
        while not (pages and saving.done()):
            pages.append(visitor.submit(**{**SMALL, "seed": len(pages)}))
            visitor.picture_on(pages[-1])
        saving.result()

    refusal = run_command("restore", path, data=server.data)
    assert refusal.returncode == 1 and "--replace" in refusal.stderr
    later = visitor.submit(**{**SMALL, "seed": "after the backup"})
    visitor.picture_on(later)
    succeed("restore", path, "--replace", data=server.data)
    assert visitor.get(later).status_code == 404

    server.stop()
    shutil.rmtree(server.data)
    succeed("restore", path, data=server.data)
    assert_whole(server.start(), RELEASE)
    heights = io.BytesIO(server.visitor().download(brought.link_to("heights.npy")))
    np.testing.assert_array_equal(np.load(heights), land_m())


def test_a_site_moves_to_postgresql_and_a_bucket_and_back_unchanged(
    backup, postgres, object_store, new_server, tmp_path
):
    services = {"DATABASE_URL": postgres.url, **object_store.variables}
    server = new_server(**services)
    succeed("restore", backup, data=server.data, **services)
    succeed("backup", tmp_path / "again.zip", data=server.data, **services)
    assert contents(tmp_path / "again.zip", tmp_path) == contents(backup, tmp_path)
    assert sum(name.startswith("renders/") for name in object_store.names()) == 12
    assert_whole(server.start(), RELEASE)
    visitor = server.visitor()
    assert visitor.picture_on(visitor.submit(**SMALL))  # new rows get new ids


def test_a_damaged_backup_is_refused_before_anything_changes(backup, tmp_path):
    whole = backup.read_bytes()
    (tmp_path / "bad.zip").write_bytes(whole.replace(b"WEBP", b"WEPB", 1))
    result = run_command("restore", "bad.zip", data=tmp_path / "data")
    assert result.returncode == 1 and "is damaged at media/" in result.stderr
    assert not list(tmp_path.glob("data/*.sqlite3"))


def test_a_mistyped_data_folder_gives_no_empty_backup(tmp_path):
    result = run_command("backup", data=tmp_path / "data")
    assert result.returncode == 1 and "no site to back up" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


@pytest.mark.parametrize("folder", ["nightly/", "nightly", "all.of/them/"])
@pytest.mark.sweep
def test_a_folder_that_does_not_exist_yet_is_made(backup, tmp_path, folder):
    succeed("backup", f"{tmp_path}/{folder}", "--no-files", data=backup.parent / "data")
    assert [path.suffix for path in (tmp_path / folder).iterdir()] == [".zip"]


def test_pictures_left_out_of_a_backup_are_queued_by_its_restoring(backup, new_server, tmp_path):
    server, path = new_server(), tmp_path / "small.zip"
    assert " 0 files" in succeed("backup", path, "--no-files", data=backup.parent / "data")
    succeed("restore", path, data=server.data)
    assert [(job["status"], job["stored_claim"]) for job in server.jobs()] == [("queued", "")] * 3


def test_restoring_never_deadlocks_with_a_visitors_transaction(backup, postgres, tmp_path):
    """The visitor holds one table until the restore waits for it, and then wants all the others."""
    site = {"data": tmp_path / "data", "DATABASE_URL": postgres.url}
    succeed("restore", backup, **site)
    tables = postgres.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
    with ThreadPoolExecutor() as pool, psycopg.connect(postgres.url) as visitor:
        visitor.execute("DELETE FROM django_session")
        restoring = pool.submit(succeed, "restore", backup, "--replace", **site)
        waiting = "SELECT * FROM pg_locks WHERE NOT granted"
        wait_for(lambda: postgres.query(waiting) or restoring.done(), "the restore to wait")
        for table in tables:
            visitor.execute(f"DELETE FROM {table['tablename']} WHERE false")
        visitor.commit()
        restoring.result()
    assert postgres.query("SELECT count(*) FROM gallery_landscape") == [{"count": 3}]


def test_a_backup_under_way_still_sees_its_own_moment_after_a_restore(backup, postgres, tmp_path):
    site = {"data": tmp_path / "data", "DATABASE_URL": postgres.url}
    succeed("restore", backup, **site)
    with psycopg.connect(postgres.url) as reader:
        reader.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        reader.execute("SELECT 1")
        succeed("restore", backup, "--replace", **site)
        assert reader.execute("SELECT count(*) FROM gallery_landscape").fetchone() == (3,)


@pytest.mark.slow
def test_after_losing_its_storage_a_site_takes_only_a_backup_that_has_files(backup, tmp_path):
    data, small = tmp_path / "data", tmp_path / "small.zip"
    succeed("restore", backup, data=data)
    shutil.rmtree(data / "media")
    succeed("backup", small, "--no-files", data=data)
    refusal = run_command("restore", small, "--replace", data=data)
    assert refusal.returncode == 1 and "adopt_storage" in refusal.stderr
    succeed("restore", backup, "--replace", data=data)
    assert "12 files" in succeed("backup", tmp_path / "again.zip", data=data)
