import io
import json

import numpy as np
import pytest
from django.test import Client

from gallery.models import Landscape, Render
from generator import PRESETS, Recipe, generate
from generator.exports.formats import FORMATS
from tests.support.jobs import nothing_is_stored, work
from tests.support.recipes import small

SETTINGS = {"size": 33, "view": "map", "width": 96}
RECIPE = {"method": "diamond-square", "seed": "tiny", "settings": SETTINGS}


def submit(client, body=RECIPE, **options):
    options.setdefault("content_type", "application/json")
    return client.post(
        "/api/v1/jobs", json.dumps(body) if isinstance(body, dict) else body, **options
    )


def test_a_script_with_no_cookies_submits_follows_and_fetches():
    response = submit(Client(enforce_csrf_checks=True), {**RECIPE, "file": "heights.npy"})
    job = response.json()
    assert (response.status_code, job["status"], job["place"]) == (202, "queued", 1)
    assert (response["Location"], response["Retry-After"]) == (job["url"], "1")
    assert Recipe.from_link(job["permalink"]) == small()
    assert Client().get(job["file"]).status_code == 202
    work()
    done, terrain = Client().get(job["url"]).json(), generate(small())
    assert (done["status"], done["progress"]) == ("done", 1)
    assert done["facts"]["heights_sha256"] == terrain.sha256
    heights = np.load(io.BytesIO(Client().get(done["file"]).getvalue()))
    np.testing.assert_array_equal(heights, terrain.heights_m)
    assert submit(Client(), {**RECIPE, "file": "heights.npy"}).status_code == 200
    assert not Landscape.objects.exists()


def test_the_api_and_the_pages_share_one_job_and_one_file(client):
    files = submit(client, {**RECIPE, "seed": "Île & 7", "file": "model.stl"}).json()["files"]
    work()
    from_page = client.get(small(seed="Île & 7").link_to("model.stl"))
    assert client.get(files["model.stl"]).getvalue() == from_page.getvalue()
    assert list(files) == list(FORMATS) and Render.objects.count() == 1


def test_a_downloaded_recipe_can_be_posted_as_it_is_with_any_content_type(client):
    address = submit(client).json()["files"]["recipe.json"]
    work()
    again = submit(
        client, client.get(address).content, content_type="application/x-www-form-urlencoded"
    )
    assert (again.status_code, Recipe.from_link(again.json()["permalink"])) == (200, small())


@pytest.mark.parametrize(
    ("body", "recipe"),
    [
        ({"preset": "fjords"}, PRESETS["fjords"]),
        (
            {"preset": "fjords", "seed": 7, "settings": {"size": 65}},
            PRESETS["fjords"].replace(seed="7", size=65),
        ),
        ({"link": small().link, "settings": {"tiles": 2, "size": None}}, small(tiles=2, size=None)),
    ],
)
def test_a_recipe_can_start_from_a_preset_or_a_link(client, body, recipe):
    assert Recipe.from_link(submit(client, body).json()["permalink"]) == recipe


BAD_BODIES = {
    "misspelt": ('{"settings": {"hurts": 1}}', "Did you mean “hurst”"),
    "misplaced": ('{"size": 33}', "inside “settings”"),
    "huge size": ('{"settings": {"size": 100000}}', "17 to 8193"),
    "nan": ('{"settings": {"water": NaN}}', "(water) must be"),
    "infinite": ('{"settings": {"summit": 1e999}}', "(summit) must be"),
    "huge integer": ('{"settings": {"size": ' + "9" * 9000 + "}}", "(size) must be"),
    "true": ('{"settings": {"size": true}}', "(size) must be"),
    "surrogate seed": (r'{"seed": "\ud800"}', "The seed must be"),
    "surrogate name": (r'{"settings": {"\udfff": 1}}', "no setting called"),
    "surrogate link": (r'{"link": "/l/1/world/\ud800/"}', "The seed must be"),
    "nul": (r'{"seed": "a\u0000"}', "The seed must be"),
    "deep": ('{"settings": ' + "[" * 40_000 + "]" * 40_000 + "}", "nested too deeply"),
    "nested value": ('{"settings": {"size": ' + "[" * 300 + "]" * 300 + "}}", "not a list"),
    "twice": ('{"seed": "a", "seed": "b"}', "given twice"),
    "version": ('{"version": 2}', "version “2” is unknown"),
    "file": ('{"file": ["a"]}', "The file must be one of"),
    "preset": ('{"preset": "fiords"}', "The preset must be one of"),
    "both": ('{"preset": "fjords", "link": "/l/1/world/a/"}', "not from both"),
    "array": ("[]", "is a JSON object"),
    "cut short": ('{"seed": ', "line 1, column 10"),
    "empty": (" ", "is empty"),
    "latin-1": (b'{"seed": "\xe9"}', "UTF-8"),
}


@pytest.mark.parametrize(("body", "cause"), BAD_BODIES.values(), ids=BAD_BODIES)
def test_bad_json_is_named_in_valid_json_and_nothing_is_stored(client, body, cause):
    response = submit(client, body)
    assert response.status_code == 400 and cause in response.json()["detail"]
    assert json.dumps(response.json(), ensure_ascii=False).encode() and nothing_is_stored()


def test_a_body_too_large_for_a_recipe_is_not_read(client):
    assert submit(client, " " * 1_500_001).status_code == 413


def test_another_sites_page_cannot_spend_a_visitors_quota(client):
    assert submit(client, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert nothing_is_stored()


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("files/heights.npy?link=/l/1/world/a/?sise=33", 400, "Did you mean “size”"),
        ("files/heights.npy?link=/l/1/world/a/?size=33&age=1", 400, "“age” is outside the link"),
        ("files/heights.npy", 400, "“link”"),
        ("files/heights.doc?link=/l/1/world/a/", 404, "heights.npy"),
        ("jobs/%00", 404, "no such job"),
        ("jobs/", 404, "last slash"),
    ],
)
def test_a_bad_address_is_explained(client, address, status, cause):
    response = client.get(f"/api/v1/{address}")
    assert response.status_code == status and cause in response.json()["detail"]
    assert nothing_is_stored()


def test_the_form_and_the_api_draw_on_one_quota(client, settings):
    settings.VISITORS_PER_ADDRESS = settings.MAX_VISITOR_JOBS = 1
    assert client.post("/create/", {"seed": "first", **SETTINGS}).status_code == 302
    refused = submit(Client())
    assert (refused.status_code, refused["Retry-After"]) == (429, "20")
    assert "under way" in refused.json()["detail"]


def test_the_servers_limits_hold_for_jobs_and_for_files(client, settings):
    settings.MAX_SIZE, settings.MAX_LINK_JOBS = 40, 0
    assert submit(client, {"settings": {"size": 41}}).json()["setting"] == "size"
    assert client.get("/api/v1/files/model.glb", {"link": small().link}).status_code == 503
    assert nothing_is_stored()


def test_a_failed_job_says_why_and_runs_again_when_submitted_again(client, broken_engine):
    job = submit(client).json()
    work()
    assert "memory" in client.get(job["url"]).json()["error"]
    assert client.get(job["file"]).status_code == 422
    broken_engine.undo()
    assert submit(client).status_code == 202
    work()
    assert client.get(job["file"])["Content-Type"] == "image/png"
