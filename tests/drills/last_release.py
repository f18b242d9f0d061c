"""This checkout beside the releases, which are taken from git: upgrading, and starting."""

import json
import os
import re
import subprocess
import sys
import time

import numpy as np

from tests.releases.golden import promised
from tests.support.releases import assert_whole
from tests.support.servers import ROOT, Server, run_command
from tests.support.services import Postgres

COMMITS = {
    "1.0": "2386f5e38c0d98eb7d892dffff6e2f4bc1108f11",
    "1.1": "5342cda581c814456f7e7546fb13d51a8aed321d",
}
LATER_STARTS = 9

FILL = """
import django, json, sys
django.setup()
django.conf.settings.ALLOWED_HOSTS.append("testserver")
django.core.management.call_command("migrate", verbosity=0)
from generator.exports.formats import FORMATS
from tests.releases.keep import fill
json.dump({**fill(), "formats": list(FORMATS)}, open(sys.argv[1], "w"))
django.core.management.call_command("backup", sys.argv[2])
"""


def _clone(commit, folder):
    subprocess.run(["git", "clone", "-q", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "-q", "--detach", commit], cwd=folder, check=True)
    return folder


def _check_promises(release):
    """The release's golden links and stored sites are here as it left them."""
    golden = json.loads((release / "tests/releases/golden.json").read_text("utf-8"))
    assert golden.items() <= promised().items()
    for path in release.glob("tests/releases/[0-9]*/**/*"):
        assert path.is_dir() or path.read_bytes() == (ROOT / path.relative_to(release)).read_bytes()
    return f"its {len(golden)} golden links and its stored sites are unchanged"


def _check_site(server, folder, with_files=False):
    expected = json.loads((folder / "expected.json").read_text("utf-8"))
    formats = expected["formats"] if with_files else []
    try:
        assert_whole(server.start(), folder)
        path, _, query = next(iter(expected["heights"])).partition("?")
        for name in formats:
            assert server.visitor().download(f"{path}{name}?{query}")
    finally:
        server.stop()
    files = f", {len(formats)} files" if formats else ""
    return f"{len(expected['pages'])} pages{files} and the queued job"


def _upgrade(release, folder, kind):
    """The release's site on one kind of database, and its backup restored on the other kind."""
    with Postgres() as postgres:
        databases = {"SQLite": {}, "PostgreSQL": {"DATABASE_URL": postgres.url}}
        live, backup = Server(folder / "live", **databases.pop(kind)), folder / "backup.zip"
        filling = {"DJANGO_SETTINGS_MODULE": "terrain_site.settings", "SKERRY_LOG_LEVEL": "warning"}
        subprocess.run(
            [sys.executable, "-c", FILL, folder / "expected.json", backup],
            cwd=release,
            env=live.environment | filling,
            stdout=subprocess.DEVNULL,
            check=True,
        )
        print(f"    its site on {kind}: {_check_site(live, folder, with_files=kind == 'SQLite')}")
        [(other, variables)] = databases.items()
        restored = Server(folder / "restored", **variables)
        run_command("restore", backup, data=restored.data, **variables).check_returncode()
        print(f"    that site's backup on {other}: {_check_site(restored, folder)}")


def upgrade(folder):
    """Each release fills a site on each database and backs it up, and this checkout opens all."""
    for version, commit in COMMITS.items():
        release = _clone(commit, folder / version / "clone")
        print(f"  {version}: {_check_promises(release)}")
        for kind in "SQLite", "PostgreSQL":
            _upgrade(release, folder / version / kind, kind)


def _seconds_to_a_picture(server, seed):
    """To the address being printed, and to the picture that the studio makes if left alone."""
    started = time.monotonic()
    try:
        visitor = server.start().visitor()
        listening = time.monotonic() - started
        studio = visitor.get("/create/").text
        method = re.search(r'data-shows="/l/1/([\w-]+)/', studio)[1]
        visitor.picture_on(visitor.submit(method=method, seed=seed))
        return listening, time.monotonic() - started
    finally:
        server.stop()


def start(folder):
    """`./run` in a fresh clone with no compiled kernels, to a picture; then later starts."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    servers = {
        name: Server(
            folder / name,
            program=[sys.executable, _clone(commit, folder / name / "clone") / "run"],
            NUMBA_CACHE_DIR=str(folder / name / "kernels"),
            SKERRY_EXAMPLES="on",
        )
        for name, commit in {"release": [*COMMITS.values()][-1], "now": "HEAD"}.items()
    }

    def report(label, times):
        figures = (f"{name} {up:.1f} s and {drawn:.1f} s" for name, (up, drawn) in times.items())
        ratios = (f"{now / then:.2f}×" for then, now in zip(*times.values(), strict=True))
        print(f"  {label}, to the address and to the picture:")
        print(f"    {', '.join(figures)}; {' and '.join(ratios)}")

    report("first start", {name: _seconds_to_a_picture(each, 0) for name, each in servers.items()})
    for server in servers.values():  # as after any longer visit
        server.environment["SKERRY_EXAMPLES"] = "off"
        python = server.program[1].with_name(".venv") / "bin/python"
        script = "from generator.warm_up import warm_up; warm_up()"
        subprocess.run(
            [python, "-c", script], cwd=python.parents[2], env=server.environment, check=True
        )
        server.environment["SKERRY_DATA"] += "-later"
        _seconds_to_a_picture(server, 0)
    rounds = [
        {name: _seconds_to_a_picture(each, seed) for name, each in servers.items()}
        for seed in range(1, LATER_STARTS + 1)
    ]
    report(
        "later starts", {name: np.median([each[name] for each in rounds], 0) for name in servers}
    )
