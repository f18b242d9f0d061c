"""The API against its own OpenAPI description."""

import re

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from hypothesis import HealthCheck, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from generator import PRESETS, Recipe
from generator.exports.formats import FORMATS
from generator.recipe.catalogue import SETTINGS


@pytest.fixture
def description(published):
    for signal in request_started, request_finished:  # or they would end the test's transaction
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    for signal in request_started, request_finished:
        signal.connect(close_old_connections)


@pytest.mark.slow
def test_no_request_meets_a_server_error_or_an_answer_that_is_not_described(description):
    checks = [not_a_server_error, status_code_conformance, response_schema_conformance]
    statuses = set()

    def check(case):
        statuses.add(case.call_and_validate(checks=checks).status_code)

    patient = settings(max_examples=25, suppress_health_check=list(HealthCheck))
    for operation in (found.ok() for found in description.get_all_operations()):
        can_be_wrong = operation.body or operation.query  # any text suits a path
        for mode in GenerationMode if can_be_wrong else [GenerationMode.POSITIVE]:
            patient(given(operation.as_strategy(generation_mode=mode))(check))()
    assert statuses >= {200, 202, 400, 404}


def test_the_lists_are_the_engines_own(client):
    listed = {
        part: client.get(client.get("/api/v1/").json()[part]).json()
        for part in ("settings", "presets", "formats")
    }
    assert [setting["name"] for setting in listed["settings"]] == ["method", *SETTINGS]
    size = next(setting for setting in listed["settings"] if setting["name"] == "size")
    assert (size["minimum"], size["maximum"], size["default"]) == (17, 8193, 1025)
    assert [format["name"] for format in listed["formats"]] == list(FORMATS)
    recipes = {preset["slug"]: preset["recipe"] for preset in listed["presets"]}
    assert {
        k: Recipe(r["method"], r["seed"], **r["settings"]) for k, r in recipes.items()
    } == PRESETS


def test_a_browser_is_led_to_a_page_that_needs_no_other_site(client):
    page = client.get("/api/v1/", headers={"Accept": "text/html"}, follow=True).content.decode()
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert "swagger-ui" in page and all(address.startswith("/static/") for address in addresses)
    assert {client.get(address).status_code for address in addresses} == {200}
