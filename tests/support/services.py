"""Real Redis, PostgreSQL and PgBouncer, and moto's S3 server, started on loopback for a test."""

import logging
import os
import shutil
import signal
import subprocess
import tempfile
import threading
from contextlib import ExitStack, suppress
from pathlib import Path

import psycopg
import pytest
import redis
from django.db import connection
from psycopg.rows import dict_row

from terrain_site import environment
from tests.support.programs import free_port, is_listening, require, wait_for


class Service:
    """Runs inside `with`, where it may also be stopped and started again."""

    stop_signal = signal.SIGTERM
    options = {}

    def start(self):
        self.process = subprocess.Popen(
            self.command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **self.options
        )
        wait_for(lambda: self.process.poll() is not None or self.answers(), self.command[0])
        assert self.process.poll() is None, f"{self.command[0]} did not start"

    def stop(self, number=None):
        self.process.send_signal(number or self.stop_signal)
        self.process.wait()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()


class Redis(Service):
    stop_signal = getattr(signal, "SIGKILL", signal.SIGTERM)  # it may be frozen

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        program = require("redis-server", "valkey-server")
        self.command = [program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def send(self, command):
        with redis.Redis("127.0.0.1", self.port, retry=None) as client:
            return client.execute_command(command)

    def answers(self):
        with suppress(redis.ConnectionError):
            return self.send("PING")


class SecureRedis(Redis):
    """It speaks only TLS, and shows this certificate from trustme."""

    def __init__(self, certificate, folder):
        super().__init__()
        self.url, pem = self.url.replace("redis:", "rediss:"), folder / f"redis-{self.port}.pem"
        certificate.private_key_and_cert_chain_pem.write_to_path(pem)
        self.command += ["--port", "0", "--tls-port", str(self.port), "--tls-auth-clients", "no"]
        self.command += ["--tls-cert-file", pem, "--tls-key-file", pem]

    def answers(self):
        return is_listening(self.port)


class Postgres(Service):
    stop_signal = signal.SIGINT  # does not wait for clients to leave

    def __init__(self, port=None, **options):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        self.programs = require("initdb", also_in=debian).resolve().parent
        self.port = port = str(port or free_port())
        self.url = f"postgres://skerry@127.0.0.1:{port}/postgres"
        self.command = [self.programs / "postgres", "-D", "db", "-F", "-k", ""]
        self.command += ["-h", "127.0.0.1", "-p", port]
        self.command += [f"--{name}={value}" for name, value in options.items()]

    def __enter__(self):
        self.folder = tempfile.mkdtemp(prefix="skerry-postgres-")
        self.options = {"cwd": self.folder}
        if os.name != "nt" and os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(self.folder, "nobody")
            self.options["user"] = "nobody"
        subprocess.run(
            [self.programs / "initdb", "-D", "db", "-U", "skerry", "-A", "trust", "-EUTF8", "-N"],
            env={**os.environ, "LC_ALL": "C"},
            stdout=subprocess.DEVNULL,
            check=True,
            **self.options,
        )
        return super().__enter__()

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def query(self, sql):
        with psycopg.connect(self.url, row_factory=dict_row) as database:
            return database.execute(sql).fetchall()

    def answers(self):
        with suppress(psycopg.OperationalError):
            return self.query("SELECT 1")


class PgBouncer(Service):
    """In transaction mode. Clients take its few connections in turn, so none keeps its session."""

    def __init__(self, postgres, pool_size=3):
        self.port = free_port()
        self.url = f"postgres://skerry@127.0.0.1:{self.port}/postgres"
        configuration = Path(postgres.folder, "pgbouncer.ini")
        configuration.write_text(
            f"[databases]\npostgres = host=127.0.0.1 port={postgres.port} user=skerry\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\nserver_round_robin = 1\n"
            f"default_pool_size = {pool_size}\n"
        )
        self.command = [require("pgbouncer", also_in=["/usr/sbin"]), configuration]
        self.options = postgres.options

    def answers(self):
        return is_listening(self.port)


class ObjectStore:
    """One empty bucket, which notes each request's method and range in `requests`.

    While `refuses_writes` or `denies_access` is set, it answers as such a store does.
    """

    def __init__(self):
        from moto.server import create_backend_app  # slow, and few tests need it
        from werkzeug.serving import make_server

        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        self.moto, self.refuses_writes = create_backend_app("s3"), False
        self.denies_access, self.requests = False, []
        self.server = make_server("127.0.0.1", 0, self._answer, threaded=True)
        self.bucket = f"skerry-{self.server.port}"
        self.variables = {
            "SKERRY_S3_BUCKET": self.bucket,
            "SKERRY_S3_ENDPOINT": f"http://127.0.0.1:{self.server.port}",
            "SKERRY_S3_REGION": "us-east-1",
            "AWS_ACCESS_KEY_ID": "test",
            "AWS_SECRET_ACCESS_KEY": "test",
            "AWS_EC2_METADATA_DISABLED": "true",
        }

    def _answer(self, request, start_response):
        method = request["REQUEST_METHOD"]
        self.requests.append((method, request.get("HTTP_RANGE")))
        if self.denies_access or (self.refuses_writes and method not in ("GET", "HEAD")):
            request["wsgi.input"].read(int(request.get("CONTENT_LENGTH") or 0))
            status = "403 Forbidden" if self.denies_access else "503 Service Unavailable"
            start_response(status, [("Content-Length", "0")])
            return []
        return self.moto(request, start_response)

    def __enter__(self):
        import boto3

        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()
        session = boto3.Session("test", "test", region_name="us-east-1")
        store = session.resource("s3", endpoint_url=self.variables["SKERRY_S3_ENDPOINT"])
        self.objects = store.create_bucket(Bucket=self.bucket).objects
        return self

    def __exit__(self, *_):
        self.server.shutdown()
        self.server.server_close()

    def names(self):
        return sorted(stored.key for stored in self.objects.all())


@pytest.fixture
def redis_server():
    with Redis() as service:
        yield service


@pytest.fixture
def postgres():
    with Postgres() as service:
        yield service


@pytest.fixture
def object_store():
    with ObjectStore() as service:
        yield service


@pytest.fixture
def use_bucket(object_store, settings, monkeypatch):
    """Moves this process's site to the object store. Call it to change a variable of the store."""

    def use(**changes):
        variables = object_store.variables | changes
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        bucket = environment.media_storage(variables["SKERRY_S3_BUCKET"])
        settings.STORAGES = {**settings.STORAGES, "default": bucket}

    use()
    return use


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """Starts the server that tests/settings.py named, if it named one."""
    with ExitStack() as services:
        if connection.vendor == "postgresql":
            services.enter_context(Postgres(connection.settings_dict["PORT"]))
        yield
