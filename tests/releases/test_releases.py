import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.support.releases import RELEASES, assert_whole
from tests.support.servers import run_command


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_data_folder_opens_whole(release, new_server):
    server = new_server()
    shutil.copytree(release / "data", server.data)
    assert_whole(server.start(), release)


def test_a_later_versions_data_is_refused(tmp_path):
    data = shutil.copytree(RELEASES[-1] / "data", tmp_path / "data")
    with closing(sqlite3.connect(data / "skerry.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO django_migrations VALUES (999, 'gallery', '9_next', '2099-01-01')"
        )
    result = run_command("up", "--port", 0, data=data)
    assert result.returncode == 1 and "from a later version" in result.stderr


def test_accounts_that_share_an_address_or_differ_only_in_case_still_migrate(tmp_path):
    data = shutil.copytree(RELEASES[0].with_name("1.1.0") / "data", tmp_path / "data")
    columns = "username, email, password, first_name, last_name, is_superuser, is_staff, is_active"
    with closing(sqlite3.connect(data / "skerry.sqlite3")) as database, database:
        database.executemany(
            f"INSERT INTO auth_user ({columns}, date_joined) "
            "VALUES (?, 'both@example.org', '', '', '', 0, 0, 1, '2026-01-01')",
            [("émile",), ("Émile",)],
        )
    assert run_command("migrate", data=data).returncode == 0
    with closing(sqlite3.connect(data / "skerry.sqlite3")) as database:
        query = "SELECT name FROM gallery_identity WHERE email = 'both@example.org'"
        assert database.execute(query).fetchall() == [("émile",)] * 2
