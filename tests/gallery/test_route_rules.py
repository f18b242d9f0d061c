"""The limits, fairness and privacy that hold on every route. test_access keeps the table whole."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.urls import resolve

from gallery.limits.turns import Turns
from gallery.models import Render, Upload
from gallery.services import previews
from generator import pipeline
from generator.caches import store
from tests.support.heightmaps import geotiff, land_m
from tests.support.jobs import submit, work
from tests.support.recipes import SMALL
from tests.support.routes import ROUTES, is_disallowed, patterns, routes_of

pytestmark = pytest.mark.one_database

POSTS = [route for route in ROUTES if route.post is not None]
# Previews of links need these, so crawlers may have them, though each costs a turn or a job.
FOR_CRAWLERS = ("/tiny/", "/preview.webp", "/card.jpg")


def ask(client, route, entry, follow=False, **headers):
    """The answer, with whatever the request changed undone."""
    parts = {"digest": entry.render.digest, "claim": entry.render.stored_claim or "0" * 16}
    path, jobs = route.path.format(slug=entry.slug, person="ada", **parts), Render.objects.count()
    with transaction.atomic():
        if route.post is None:
            response = client.get(path, follow=follow, headers=headers)
        else:
            kind = {"content_type": "application/json"} if isinstance(route.post, str) else {}
            response = client.post(path, route.post, follow=follow, headers=headers, **kind)
        response.has_queued = Render.objects.count() > jobs
        transaction.set_rollback(True)
    return response


def test_every_route_below_a_permalink_is_among_those_that_are_given_a_recipe():
    given = {resolve(route.path.partition("?")[0]).route for route in routes_of(**SMALL)}
    assert {pattern for pattern in patterns() if "<seed>" in pattern} <= given


def test_land_is_grown_only_in_a_turn_and_crawlers_are_kept_from_what_costs(
    stranger, waiting, monkeypatch
):
    grown, robots_txt, dear = [], stranger.get("/robots.txt").text, []
    monkeypatch.setattr(previews, "_turns", Turns(0, 0))
    monkeypatch.setattr(pipeline, "_grown", grown.append)
    store.forget()
    for route in ROUTES:
        if route.path.startswith("/how-it-works/"):  # a fixed set, drawn one at a time
            continue
        response = ask(stranger, route, waiting)
        assert not grown, route
        if route.post is None and (response.has_queued or "Retry-After" in response):
            dear.append(route.path)
    left_open = [path.partition("?")[0] for path in dear if not is_disallowed(path, robots_txt)]
    assert [path for path in left_open if not path.endswith(FOR_CRAWLERS)] == []
    assert any("/tiles/0-0-0.json" in path for path in dear)


def test_every_post_is_counted_and_has_a_largest_size(owner, waiting, settings):
    settings.HOURLY_LIMITS = {**settings.HOURLY_LIMITS, "edit": 1}
    owner.post("/account/sign-out/")  # which spends it
    assert [route for route in POSTS if ask(owner, route, waiting).status_code != 429] == []
    settings.MAX_BODY_BYTES = 1
    assert [route for route in POSTS if ask(owner, route, waiting).status_code != 413] == []


def test_only_the_api_takes_a_post_without_a_token(waiting):
    client = Client(enforce_csrf_checks=True)
    for route in ROUTES:
        if not route.path.startswith("/api/"):
            assert ask(client, route._replace(post={}), waiting).status_code == 403, route


def test_no_route_tells_a_stranger_or_a_shared_cache_of_a_private_heightmap(owner, stranger):
    owner.post("/upload/", {"file": SimpleUploadedFile("Secret hill.tif", geotiff(land_m()))})
    work()
    upload = Upload.objects.get()
    fields = {**SMALL, **upload.recipe.changed, "method": "imported"}
    entry = submit(owner, **fields, title="Secret title")
    work()
    entry.render.refresh_from_db()
    unknown = upload.heightmap[:-8] + "0" * 8
    lost = routes_of(**{**fields, "heightmap": unknown})
    for route, of_lost in zip(routes_of(**fields), lost, strict=True):
        own = ask(owner, route, entry)
        assert own.status_code < 400, route
        assert {"private", "no-store"} & set(own["Cache-Control"].split(", ")), route
        theirs = ask(stranger, route, entry, follow=True, if_none_match=own.get("ETag", '"none"'))
        assert theirs.status_code == ask(stranger, of_lost, entry, follow=True).status_code, route
        assert not theirs.has_queued and "ETag" not in theirs, route
        assert theirs.status_code >= 400, route
        assert b"Secret" not in theirs.getvalue(), route
    for route in ROUTES:
        if route.post is None and route not in routes_of(**SMALL) and "surprise" not in route.path:
            theirs = ask(stranger, route, entry)
            told = theirs.getvalue().decode(errors="replace") + theirs.get("Location", "")
            assert upload.heightmap not in told and "Secret" not in told, route
            assert theirs.status_code == 404 or "{digest}" not in route.path, route
