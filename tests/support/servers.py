"""Real `manage.py up` processes, and visitors who reach them over HTTP."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest
import requests
from requests.adapters import HTTPAdapter

from tests.support.programs import PATIENCE_SECONDS, wait_for

ROOT = Path(__file__).resolve().parents[2]
MANAGE = (sys.executable, str(ROOT / "manage.py"))
# Loading the previews' kernels ahead is a fifth of a start, and few tests ask for a preview.
_LAZILY = f"""
import sys
sys.path[0] = {str(ROOT)!r}
from generator import warm_up
from terrain_site.cli import main
warm_up.load_first_kernels = lambda: None
main()
"""
MANAGE_LAZILY = (sys.executable, "-c", _LAZILY)
WITHOUT_EXTRAS = Path(__file__).with_name("without_extras")


def environment(data, **more):
    inherited = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
    variables = {**inherited, "SKERRY_DATA": str(data), "SKERRY_EXAMPLES": "off", **more}
    paths = [variables.get("PYTHONPATH"), str(WITHOUT_EXTRAS)]
    return {**variables, "PYTHONPATH": os.pathsep.join(filter(None, paths))}


def run_command(*arguments, data, program=MANAGE, **variables):
    """Run a command that ends by itself, in the folder that holds the data folder."""
    return subprocess.run(
        [*program, *map(str, arguments)],
        cwd=data.parent,
        env=environment(data, **variables),
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
    )


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Server:
    """`up`, or with `command` a web server or a worker alone."""

    def __init__(self, folder, program=MANAGE_LAZILY, command=("up", "--port", "0"), **variables):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.program, self.command = folder, program, command
        self.data = folder / "data"
        self.environment = environment(self.data, **variables)
        self.process = None

    def launch(self):
        with (self.folder / "console.txt").open("a") as console:
            self.console_start = console.tell()
            self.process = subprocess.Popen(
                [*self.program, *self.command],
                cwd=self.folder,
                env=self.environment,
                stdout=console,
                stderr=subprocess.STDOUT,
            )

    def start(self):
        self.launch()
        return self.wait_until_running()

    def wait_until_running(self):
        def greeting():
            assert self.process.poll() is None, self.console
            printed = self.console.encode()[self.console_start :].decode()
            return re.search(r"is running (?:at (http://\S+)/|\w.* jobs)", printed)

        self.url = wait_for(greeting, "the server to start")[1]
        return self

    @property
    def console(self):
        return (self.folder / "console.txt").read_text("utf-8")

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def stop(self, number=signal.SIGTERM):
        """Signal the launcher alone, and give the processes that it had started."""
        if not self.process or self.process.poll() is not None:
            return []
        descendants = self.descendants()
        self.process.send_signal(number)
        self.process.wait(PATIENCE_SECONDS)
        return descendants

    def jobs(self):
        with closing(sqlite3.connect(self.data / "skerry.sqlite3")) as database:
            database.row_factory = sqlite3.Row
            rows = database.execute("SELECT * FROM gallery_render ORDER BY id")
            return [{**row, "facts": json.loads(row["facts"])} for row in map(dict, rows)]

    def visitor(self, loopback_address="127.0.0.1"):
        visitor, adapter = Visitor(self), HTTPAdapter()
        adapter.init_poolmanager(1, 1, source_address=(loopback_address, 0))
        visitor.mount(self.url, adapter)
        return visitor


class Visitor(requests.Session):
    """Someone with cookies of their own and no JavaScript."""

    def __init__(self, server):
        super().__init__()
        self.server, self.trust_env = server, False

    def request(self, method, url, **options):
        url = self.server.url + url if url.startswith("/") else url
        return super().request(method, url, timeout=PATIENCE_SECONDS, **options)

    def send_form(self, path, **fields):
        self.get("/create/")
        return self.post(path, {"csrfmiddlewaretoken": self.cookies["csrftoken"], **fields})

    def submit(self, **fields):
        """Fill in the form, and give the path of the landscape's page."""
        response = self.send_form("/create/", **fields)
        assert response.status_code == 200, response.text
        return response.url.removeprefix(self.server.url)

    def picture_address(self, page):
        assert "This one failed" not in page.text, self.server.console
        found = re.search(r"/media/\S+/picture\.webp", page.text)
        return found and found[0]

    def picture_on(self, path):
        address = wait_for(lambda: self.picture_address(self.get(path)), "the picture")
        return self.get(address).content

    def download(self, path):
        wait_for(lambda: self.head(path).status_code != 202, path)
        response = self.get(path)
        assert response.status_code == 200, response.text
        return response.content


@pytest.fixture
def new_server(tmp_path_factory):
    """Makes servers, each with an empty data folder, and stops them after the test."""
    made = []

    def make(**options):
        made.append(Server(tmp_path_factory.mktemp("server"), **options))
        return made[-1]

    yield make
    for server in made:
        server.stop()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server on the embedded set-up, for tests that leave it running."""
    # The previews that one test leaves unfinished must not get the next test's refused.
    shared = Server(tmp_path_factory.mktemp("server"), MANAGE, SKERRY_MAX_PREVIEWS="16")
    try:
        yield shared.start()
    finally:
        shared.stop()
