"""The site's settings, on a temporary data folder and free of the developer's environment.

With TEST_DATABASE=postgresql, the tests use a throw-away PostgreSQL server in place of SQLite.
"""

import atexit
import os
import shutil
import tempfile

from tests.support.programs import free_port

for _name in list(os.environ):
    if _name.startswith(("SKERRY_", "AWS_")) or _name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
        del os.environ[_name]
os.environ["SKERRY_DATA"] = tempfile.mkdtemp(prefix="skerry-tests-")
atexit.register(shutil.rmtree, os.environ["SKERRY_DATA"], ignore_errors=True)

_database = os.environ.get("TEST_DATABASE") or "sqlite"
if _database == "postgresql":  # started by the fixture django_db_modify_db_settings
    os.environ["DATABASE_URL"] = f"postgres://skerry@127.0.0.1:{free_port()}/postgres"
elif _database != "sqlite":
    raise SystemExit(f"TEST_DATABASE must be sqlite or postgresql, not {_database!r}.")

from terrain_site.settings import *  # noqa: E402, F403

os.environ.pop("DATABASE_URL", None)  # the servers that tests start have databases of their own

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # the real one is slow
WHITENOISE_AUTOREFRESH = True  # or every test client would scan the static files
