from urllib.parse import quote, urlencode

import pytest
from pytest_django.asserts import assertContains

from gallery.refusals import Refusal
from gallery.views.errors import refused
from tests.support.jobs import nothing_is_stored
from tests.support.recipes import SMALL, small

SIZE_RANGE = "(size) must be a whole number from 17 to 4097"
bad_values = pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("size", "99999999", SIZE_RANGE),
        ("size", "1e999", SIZE_RANGE),
        ("size", "6\x004", SIZE_RANGE),
        ("hurst", "nan", "(hurst) must be a number from"),
        ("hurst", "1e999", "(hurst) must be a number from"),
        ("view", "hologram", "The view must be one of"),
        ("seed", "a\x00b", "seed must be words or digits"),
        ("seed", "x" * 65, "at most 64 characters"),
        ("method", "voronoi", "The method must be one of"),
        ("version", "2", "version “2” is unknown"),
    ],
    ids=lambda text: ascii(text)[1:-1][:12],
)


@bad_values
def test_a_bad_value_in_the_form_is_named_and_nothing_is_queued(client, name, value, cause):
    assertContains(client.post("/create/", {**SMALL, name: value}), cause, status_code=400)
    assert nothing_is_stored()


@bad_values
@pytest.mark.parametrize("file", ["", "heights.npy", "preview.webp"])
def test_a_bad_value_in_a_link_is_named_and_nothing_is_queued(client, file, name, value, cause):
    fields = {"version": "1", **SMALL, name: value}
    path = "/".join(quote(fields.pop(part)) for part in ("version", "method", "seed"))
    assertContains(client.get(f"/l/{path}/{file}?{urlencode(fields)}"), cause, status_code=400)
    assert nothing_is_stored()


@pytest.mark.parametrize("fields", [{}, {"link": "/"}, {"link": small().link, "size": "1e999"}])
def test_regenerating_a_bad_recipe_queues_nothing(client, fields):
    assert client.post("/regenerate/", fields).status_code == 400
    assert nothing_is_stored()


def test_a_bad_link_offers_the_form_with_its_values(client):
    form_url = client.get("/l/1/midpoint/isle/?size=9&water=0.61").context["form_url"]
    form = client.get(form_url)
    for kept in "isle", "9", "0.61":
        assertContains(form, f'value="{kept}"')


@pytest.mark.parametrize("path", ["/nowhere/", "/landscapes/none/", "/l/1/midpoint/a/secret.txt"])
def test_a_missing_page_is_a_404_in_the_sites_own_dress(client, path):
    assertContains(client.get(path), "Open sea", status_code=404)


def test_an_unknown_host_is_told_which_variable_to_set(client):
    page = client.get("/", headers={"host": "skerry.example"})
    assertContains(page, "SKERRY_URL", status_code=400)


def test_a_full_queue_asks_for_patience_and_logs_no_error(client, settings, caplog):
    settings.MAX_LINK_JOBS = 0
    response = client.get(small().link)
    assert response.status_code == 503 and int(response["Retry-After"]) > 0
    assert nothing_is_stored() and not caplog.records


@pytest.mark.parametrize(
    ("method", "wait_s", "reloads"), [("get", 1, True), ("get", 900, False), ("post", 1, False)]
)
def test_a_page_that_must_wait_a_moment_asks_again_by_itself(rf, method, wait_s, reloads):
    response = refused(getattr(rf, method)("/"), Refusal("Busy.", status=503, retry_after_s=wait_s))
    assert ('http-equiv="refresh"' in response.text) == reloads
