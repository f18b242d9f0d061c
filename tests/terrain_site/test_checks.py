import re
import secrets

import pytest

from terrain_site import checks, environment
from tests.support.programs import free_port
from tests.support.servers import ROOT, run_command

GUIDE = (ROOT / "docs/deployment.md").read_text("utf-8")


@pytest.mark.parametrize("blocks", [1, 2], ids=["one machine", "scaled out"])
@pytest.mark.slow
def test_check_deploy_is_clean_with_the_guides_production_settings(tmp_path, blocks):
    example = "".join(re.findall(r"```ini\n(.*?)```", GUIDE, re.DOTALL)[:blocks])
    closed_port = f"127.0.0.1:{free_port()}"
    variables = dict(line.split("=", 1) for line in example.splitlines())
    for name in variables.keys() & {"DATABASE_URL", "REDIS_URL", "SKERRY_S3_ENDPOINT"}:
        variables[name] = re.sub(r"\w+\.example\.org(:\d+)?", closed_port, variables[name])
    if "SKERRY_SECRET_KEY" in variables:
        variables["SKERRY_SECRET_KEY"] = secrets.token_urlsafe(50)
    arguments = "check", "--deploy", "--fail-level=WARNING"
    result = run_command(*arguments, data=tmp_path / "data", **variables)
    assert result.returncode == 0 and "no issues" in result.stdout, result.stderr


def test_without_them_each_warning_names_the_variable_to_set():
    hints = " ".join(warning.hint for warning in checks.public_site())
    assert all(name in hints for name in ("SKERRY_URL", "SKERRY_HSTS", "EMAIL_URL"))


PUBLIC = {"SKERRY_URL": "https://skerry.example.org", "SKERRY_PROXIES": "127.0.0.1"}
SCALED_OUT = {"SKERRY_S3_BUCKET": "skerry", "REDIS_URL": "redis://127.0.0.1:1/0"}


@pytest.mark.parametrize(
    ("variables", "cure"),
    [
        ({"SKERRY_DATAA": "/srv"}, "Did you mean SKERRY_DATA?"),
        ({"SKERRY_DEBUG": "on"}, "Unset it"),
        ({"SKERRY_URL": "http://skerry.example.org"}, "begin SKERRY_URL with https"),
        ({"SKERRY_PROXIES": ""}, "Set SKERRY_PROXIES"),
        ({"SKERRY_SECRET_KEY": "secret"}, "token_urlsafe"),
        ({"SKERRY_SECRET_KEY": re.search("SECRET_KEY=(.*)", GUIDE)[1]}, "token_urlsafe"),
        (SCALED_OUT, "the same SKERRY_SECRET_KEY"),
        ({"EMAIL_URL": "consolemail://"}, "Name a mail server"),
        ({"EMAIL_URL": "smtp://ada:secret@mail.example.org"}, "smtp+tls"),
    ],
)
@pytest.mark.sweep
def test_an_unsafe_public_site_does_not_start_and_is_told_the_cure(tmp_path, variables, cure):
    result = run_command("up", "--port", str(free_port()), data=tmp_path, **PUBLIC | variables)
    assert result.returncode == 1 and "will not start" in result.stderr and cure in result.stderr


@pytest.mark.parametrize("host", ["192.168.1.5:8000", "attic", "attic.local", "localhost"])
def test_a_site_at_home_may_speak_plain_http(settings, host):
    settings.SITE_URL = f"http://{host}"
    assert checks.dangers() == []


def test_a_variable_that_is_like_none_of_ours_is_only_mentioned(monkeypatch):
    monkeypatch.setenv("SKERRY_PORT_8000_TCP", "set by a container's link")
    assert checks.dangers() == [] and len(checks.unread_variables()) == 1


def test_the_guide_names_every_variable_and_no_other():
    pages = GUIDE + (ROOT / "docs/limits.md").read_text("utf-8")
    named = set(re.findall(r"\b(?:SKERRY_\w+|[A-Z]+_URL)\b", pages))
    assert named == environment.NAMES_READ - {"SKERRY_LAUNCHER"}
