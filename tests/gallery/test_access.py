"""Who may see and do what, across the whole site."""

import base64
import copy
import html
import json
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.db import transaction
from django.test import Client
from django.urls import resolve

from gallery.models import Collection, Landscape, Like, Report
from tests.support.entries import person, public, set_options, signed_in
from tests.support.recipes import small
from tests.support.routes import ROUTES, admin_paths, patterns

OWNERS = ["owner by cookie", "owner by account"]
VISITORS = [*OWNERS, "stranger", "stranger with an account", "admin"]
SECRETS = {"title": "Secret title", "description": "Secret text", "tags": "secret tag, findme"}
STANDINGS = {
    "unlisted": {"is_published": False},
    "held": {"is_held": True},
    "hidden": {"is_hidden": True},
}
# Where the words of a public entry must appear, which shows that the sweeps would see them.
SHOWING = {
    *("/", "/about/", "/gallery/", "/collections/shelf/", "/people/{person}/", "/feed.atom"),
    *("/landscapes/{slug}/", "/landscapes/parent/", "/landscapes/remix/", "/mine/likes/"),
    *("/embed/landscapes/{slug}/", "/oembed/?url=http://testserver/landscapes/{slug}/"),
    *("/api/v1/landscapes", "/api/v1/landscapes/{slug}"),
}


class Scene:
    """An entry that is featured, collected, liked, reported and remixed, and one visitor."""

    def __init__(self, entry, browser, visitor, admin):
        ada, bo = person(), person("bo")
        users = {"owner by account": ada, "stranger with an account": bo, "admin": admin}
        self.is_owner, self.is_signed_in = visitor in OWNERS, visitor in users
        self.client = signed_in(users[visitor]) if self.is_signed_in else Client()
        if visitor == "owner by cookie":
            self.client = browser
        else:
            entry.owner, entry.keeper = ada, ""
        self.entry, parent = entry, public("Parent", small(seed="parent"), slug="parent")
        self.change(parent=parent, parent_link=parent.link, is_featured=True, **SECRETS)
        public("Remix", small(seed="remix"), slug="remix", parent=entry, parent_link=entry.link)
        Collection.objects.create(title="Shelf", slug="shelf").placings.create(landscape=entry)
        Report.objects.create(landscape=entry, reason="spam")
        Like.objects.bulk_create(Like(user=user, landscape=entry) for user in users.values())
        set_options(hero=entry)

    def change(self, **fields):
        for name, value in fields.items():
            setattr(self.entry, name, value)
        self.entry.save()

    def address(self, route):
        digest, claim = self.entry.render.digest, self.entry.render.stored_claim
        return route.path.format(slug=self.entry.slug, person="ada", digest=digest, claim=claim)

    @contextmanager
    def undone(self):
        cookies = copy.deepcopy(self.client.cookies)
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
        self.client.cookies = cookies

    def ask(self, route):
        if route.post is None:
            return self.client.get(self.address(route))
        kind = {"content_type": "application/json"} if isinstance(route.post, str) else {}
        return self.client.post(self.address(route), route.post, **kind)

    def texts(self):
        """The type and text of each route's answer, with JSON's escapes undone."""
        for route in ROUTES:
            with self.undone():
                response = self.ask(route)
            kind, text = response["Content-Type"], response.getvalue().decode(errors="replace")
            if "json" in kind:
                text = json.dumps(json.loads(text), ensure_ascii=False)
            yield route, kind, text + response.get("Location", "")


@pytest.fixture
def scene(published, owner, visitor, admin_user, monkeypatch):
    # A real surprise draws trial pictures, and every sweep of the routes would ask for one.
    monkeypatch.setattr("gallery.views.studio.surprise", lambda rng, current: small())
    return Scene(published, owner, visitor, admin_user)


def test_no_route_is_missing_from_the_table():
    examples = {"slug": "a", "person": "a", "digest": "0" * 64, "claim": "0" * 16}
    paths = [route.path.format(**examples).partition("?")[0] for route in ROUTES]
    paths += admin_paths(lambda model: 1)
    assert set(patterns()) - {resolve(path).route for path in paths} == set()


@pytest.mark.parametrize("visitor", VISITORS)
def test_each_route_answers_as_the_table_says_and_only_an_owner_changes_an_entry(scene):
    def state():
        fields = ("is_published", "is_cancelled", "title", "owner", "keeper")
        return list(Landscape.objects.filter(pk=scene.entry.pk).values_list(*fields))

    before, wrong = state(), []
    for route in ROUTES:
        with scene.undone():
            status = scene.ask(route).status_code
            assert state() == before or (scene.is_owner and route.post is not None), route
        if status != route.status_for(scene.is_owner, scene.is_signed_in):
            wrong.append((route.path, status))
    assert wrong == []


@pytest.mark.parametrize("visitor", VISITORS)
@pytest.mark.one_database
def test_the_admin_is_for_admins_alone(scene, visitor):
    def pk_of(name):
        [model] = (model for model in apps.get_models() if model._meta.model_name == name)
        return model.objects.values_list("pk", flat=True).first() or 1

    for path in list(admin_paths(pk_of)):
        for send in scene.client.get, scene.client.post:
            with scene.undone():
                response = send(path)
            is_turned_away = response.get("Location", "").startswith("/admin/login/")
            if path not in ("/admin/login/", "/admin/logout/"):
                assert is_turned_away == (visitor != "admin"), path


@pytest.mark.parametrize("visitor", VISITORS)
@pytest.mark.parametrize("standing", STANDINGS)
@pytest.mark.one_database
@pytest.mark.sweep
def test_an_entry_that_is_not_public_is_told_of_nowhere(scene, standing):
    """Its owner still reads an unlisted or held one, on pages that are theirs alone."""
    scene.change(**STANDINGS[standing])
    for route, _, text in scene.texts():
        is_asked_for = "{slug}" in route.path
        is_personal = is_asked_for or route.path in ("/mine/", "/landscapes/remix/")
        if not (scene.is_owner and is_personal and standing != "hidden"):
            assert "secret t" not in text.lower(), route
        if not (scene.is_owner or is_asked_for):
            assert scene.entry.slug not in text, route


@pytest.mark.parametrize("visitor", ["stranger with an account"])
@pytest.mark.parametrize("standing", STANDINGS)
def test_an_entry_that_is_not_public_cannot_be_liked_or_reported(scene, standing):
    scene.change(**STANDINGS[standing])
    reactions = [route for route in ROUTES if route.path.endswith(("like/", "report/"))]
    assert {scene.ask(route).status_code for route in reactions} == {404}


def test_an_entrys_address_is_96_random_bits():
    slugs = {Landscape().slug for _ in range(1000)}
    numbers = [int.from_bytes(base64.urlsafe_b64decode(slug)) for slug in slugs]
    ones = [sum(number >> bit & 1 for number in numbers) for bit in range(96)]
    assert len(slugs) == 1000 and min(ones) > 350 and max(ones) < 650


@pytest.mark.parametrize("visitor", ["owner by account", "stranger with an account", "admin"])
@pytest.mark.parametrize("title", ["\"'></title><script>x()</script>", "جزيرة الضباب 🏝️👩‍👩‍👧"])
@pytest.mark.sweep
def test_a_title_stays_text_everywhere(scene, visitor, title):
    scene.change(title=title, description=title, tags=title)
    Report.objects.update(note=title)
    showing = set()
    for route, kind, text in scene.texts():
        if "json" not in kind:
            assert "<script>x" not in text, route
        elif route.path.startswith("/oembed/"):
            assert "<script>x" not in json.loads(text)["html"]
        if title in html.unescape(text.replace('\\"', '"')):
            showing.add(route.path)
    assert showing >= SHOWING
    if visitor == "admin":
        for model in "landscape/", f"landscape/{scene.entry.pk}/change/", "report/":
            text = scene.client.get(f"/admin/gallery/{model}").text
            assert "<script>x" not in text and title in html.unescape(text)
