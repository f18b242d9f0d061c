import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.support.recipes import SMALL
from tests.support.servers import run_command
from tests.support.services import PgBouncer, Postgres

MIGRATE = "from terrain_site.launcher.database import migrate; migrate(print)"


def test_sqlite_is_backed_up_before_it_is_migrated(new_server):
    server = new_server()
    assert run_command("migrate", "auth", data=server.data).returncode == 0
    assert "Backed the database up" in run_command("shell", "-c", MIGRATE, data=server.data).stdout
    [backup] = (server.data / "backups").glob("*.sqlite3")
    with closing(sqlite3.connect(backup)) as copy:
        tables = {name for (name,) in copy.execute("SELECT name FROM sqlite_master")}
    assert "auth_user" in tables and "gallery_render" not in tables
    assert server.jobs() == []


@pytest.fixture(scope="module")
def pooler():
    """The server's own time zone is not UTC, so Django must SET that on each connection."""
    with Postgres(timezone="Asia/Tokyo") as postgres, PgBouncer(postgres) as pgbouncer:
        pgbouncer.postgres = postgres
        yield pgbouncer


@pytest.fixture(scope="module")
def pooled(pooler, tmp_path_factory):
    """Runs a command behind the pooler, on a database that four processes set out to migrate."""
    data = tmp_path_factory.mktemp("pooled") / "data"

    def run(*arguments):
        result = run_command(*arguments, data=data, DATABASE_URL=pooler.url)
        assert result.returncode == 0, result.stderr
        return result.stdout

    with ThreadPoolExecutor(4) as starts:
        run.migrations = list(starts.map(lambda _: run("shell", "-c", MIGRATE), range(4)))
    return run


def test_behind_pgbouncer_one_of_many_processes_migrates_and_no_lock_is_left(pooler, pooled):
    assert sum("Preparing the database" in printed for printed in pooled.migrations) == 1
    assert not pooler.postgres.query("SELECT * FROM pg_locks WHERE locktype = 'advisory'")


def test_behind_pgbouncer_nothing_relies_on_keeping_a_session(pooled):
    script = """
from django.contrib.auth.models import Permission
from django.db import connection
for _ in range(12):  # psycopg prepares a statement on its sixth use, if it is allowed to
    assert len(list(Permission.objects.iterator(2))) == Permission.objects.count()
    assert connection.cursor().execute("SHOW TIME ZONE").fetchone() == ("UTC",)
"""
    pooled("shell", "-c", script)


def test_behind_pgbouncer_a_site_runs_jobs_and_is_backed_up_and_restored(
    pooler, pooled, new_server, tmp_path
):
    server = new_server(DATABASE_URL=pooler.url).start()
    visitor = server.visitor()
    page = visitor.submit(**SMALL)
    picture = visitor.picture_on(page)
    for command in ("backup", tmp_path / "a.zip"), ("restore", tmp_path / "a.zip", "--replace"):
        result = run_command(*command, data=server.data, DATABASE_URL=pooler.url)
        assert "and 6 files" in result.stdout, result.stderr
    assert visitor.picture_on(page) == picture
    assert "Traceback" not in server.console
