"""The operator's addresses, tried on real servers."""

import ssl
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import quote, urlencode

import pytest
import trustme
from aiosmtpd.controller import Controller
from django.core.exceptions import ImproperlyConfigured

from terrain_site import environment
from tests.support.programs import free_port
from tests.support.recipes import SMALL
from tests.support.servers import Server, run_command
from tests.support.services import SecureRedis

AWKWARD_NAME = "50%25 my%20data? #1 a+b; é"


@pytest.fixture
def authority(tmp_path):
    authority = trustme.CA()
    authority.file = str(tmp_path / "authority.pem")
    authority.cert_pem.write_to_path(authority.file)
    return authority


def broker_fault(url, folder):
    script = "from terrain_site.health import fault_in; print(fault_in('broker'))"
    result = run_command("shell", "-v0", "-c", script, data=folder / "data", REDIS_URL=url)
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def test_a_redis_with_an_unknown_certificate_is_refused_unless_asked_for(authority, tmp_path):
    with SecureRedis(authority.issue_cert("127.0.0.1"), tmp_path) as redis:
        assert "CERTIFICATE_VERIFY_FAILED" in broker_fault(redis.url, tmp_path)
        assert broker_fault(f"{redis.url}?ssl_cert_reqs=none", tmp_path) == ""


def test_a_redis_with_another_hosts_certificate_is_refused(authority, tmp_path):
    with SecureRedis(authority.issue_cert("elsewhere.example"), tmp_path) as redis:
        url = f"{redis.url}?{urlencode({'ssl_ca_certs': authority.file})}"
        assert "mismatch" in broker_fault(url, tmp_path)


def test_workers_follow_relative_paths_to_the_database_and_to_the_authority_of_redis(
    authority, tmp_path, new_server
):
    with SecureRedis(authority.issue_cert("127.0.0.1"), tmp_path) as redis:
        server = new_server(
            REDIS_URL=f"{redis.url}?ssl_ca_certs=ours.pem", DATABASE_URL="sqlite:///a+b%20c.sqlite3"
        )
        authority.cert_pem.write_to_path(server.folder / "ours.pem")
        visitor = server.start().visitor()
        assert visitor.picture_on(visitor.submit(**SMALL))
        assert "insecure" not in server.console
        assert (server.folder / "a+b c.sqlite3").exists()
        server.stop()


@pytest.mark.parametrize("option", ["ssl_cert_reqs=yes", "ssl_ca_certs=missing.pem"])
def test_a_bad_tls_option_is_named(monkeypatch, option):
    monkeypatch.setenv("REDIS_URL", f"rediss://127.0.0.1/0?{option}")
    with pytest.raises(ImproperlyConfigured, match=option.partition("=")[0]):
        environment.redis_url()


@contextmanager
def mail_server(certificate, *, implicit):
    """Gives its port, and the list of what it has received."""
    context, received = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), []
    certificate.configure_cert(context)

    async def keep(server, session, envelope):
        received.append(envelope.content.decode())
        return "250 OK"

    tls = {"ssl_context": context} if implicit else {"tls_context": context}
    server = Controller(
        SimpleNamespace(handle_DATA=keep),
        hostname="127.0.0.1",
        port=free_port(),
        server_hostname="mail.example",
        require_starttls=not implicit,
        **tls,
    )
    server.start()
    try:
        yield server.port, received
    finally:
        server.stop()


@pytest.mark.parametrize("scheme", ["smtps", "smtp+ssl", "smtp+tls"])
@pytest.mark.sweep
def test_mail_goes_by_the_tls_that_its_scheme_names_and_only_to_a_trusted_server(
    scheme, authority, tmp_path
):
    certificate = authority.issue_cert("127.0.0.1")
    with mail_server(certificate, implicit=scheme != "smtp+tls") as (port, received):
        site = {"data": tmp_path / "data", "EMAIL_URL": f"{scheme}://127.0.0.1:{port}"}
        refusal = run_command("sendtestemail", "ada@example.org", **site)
        assert "CERTIFICATE_VERIFY_FAILED" in refusal.stderr and not received
        run_command("sendtestemail", "ada@example.org", SSL_CERT_FILE=authority.file, **site)
    assert len(received) == 1 and "To: ada@example.org" in received[0]


@pytest.mark.parametrize(
    ("url", "port", "is_implicit"),
    [("smtps://mail.example", 465, True), ("smtps://mail.example:587", 587, False)],
)
def test_smtps_has_its_own_port_and_keeps_starttls_on_that_ones(
    monkeypatch, url, port, is_implicit
):
    monkeypatch.setenv("EMAIL_URL", url)
    config = environment.email()
    assert (config["EMAIL_PORT"], config["EMAIL_USE_TLS"]) == (port, not is_implicit)
    assert config.get("EMAIL_USE_SSL", False) == is_implicit


@pytest.mark.slow
def test_a_site_runs_in_a_folder_whose_name_looks_like_a_url(tmp_path):
    server = Server(tmp_path / AWKWARD_NAME)
    try:
        visitor = server.start().visitor()
        assert visitor.picture_on(visitor.submit(**SMALL))
        assert "6 files" in run_command("backup", data=server.data).stdout
    finally:
        server.stop()
    assert [path.name for path in tmp_path.iterdir()] == [AWKWARD_NAME]


def test_an_sqlite_file_that_the_first_release_named_with_a_space_is_still_found(
    monkeypatch, tmp_path
):
    (tmp_path / "a b.sqlite3").touch()
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{quote(str(tmp_path))}/a+b.sqlite3")
    assert environment.database(tmp_path)["NAME"] == str(tmp_path / "a b.sqlite3")


def test_a_database_in_memory_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", "sqlite:///:memory:")
    with pytest.raises(ImproperlyConfigured, match="DATABASE_URL must"):
        environment.database(tmp_path)


def test_mail_is_filed_in_a_folder_with_any_name(monkeypatch, tmp_path):
    folder = tmp_path / AWKWARD_NAME
    monkeypatch.setenv("EMAIL_URL", folder.as_uri().replace("file:", "filemail:"))
    assert environment.email()["EMAIL_FILE_PATH"] == str(folder)
