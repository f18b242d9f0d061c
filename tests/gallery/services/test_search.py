import random

import pytest
from django.contrib.auth.models import User

from gallery.models import Landscape
from gallery.services import accounts, landscapes
from gallery.services.paging import PAGE_SIZE
from gallery.services.search import matching
from generator import PRESETS
from tests.support.entries import PASSWORD, listed, public


@pytest.mark.parametrize(
    ("title", "query"),
    [
        ("Misty Isle", "ISLE mist"),
        ("Ullin's reach", "ullin’s"),
        ("A glacier", "glaciers"),
        ("Ice and fog on the hill", "icy foggy hilly"),
        ("Thebes", "the"),
        ("NEAR or NOT", "not near"),
        ("Écrins", "ecrins"),
        ("Ecrins", "E\u0301crins"),
        ("Großglockner", "GROSSGLOCKNER"),
        ("Tromsø", "tromso"),
        ("Ağrı Dağı", "AGRI"),
        ("Остров", "остров"),
        ("الجَزيرة", "جزيرة"),
        ("富士山の朝", "山"),
        ("フィヨルド", "ふぃよるど"),
        ("हिमालय पर्वत", "पर्वत"),
        ("Home🏝️sweet", "🏝"),
        ("100% land_mass", "100% land_"),
        (" ".join("abcdefghijklmnop"), " ".join("abcdefghijklmnop")),
        ("x" * 90, "x" * 80),
    ],
)
def test_a_title_is_found_as_people_type_it(client, title, query):
    entry, _ = public(title), public("Elsewhere")
    assert listed(client, q=query) == [entry]


@pytest.mark.parametrize("query", ["sle", "misty atlantis", "%", "_", '"', "\x00", "कल"])
def test_what_is_not_there_is_not_found(client, query):
    public("Misty Isle काल")
    assert listed(client, q=query) == []


def test_descriptions_and_tags_count_and_edits_are_followed(client):
    entry = public("Thule", description="Far north", tags="ice, sea")
    assert listed(client, q="thule north ice") == [entry]
    landscapes.publish(entry, "Thule", "Far south", "")
    assert listed(client, q="south") == [entry]
    assert listed(client, q="north") == listed(client, q="ice") == []


def test_an_overlong_search_is_refused_with_the_limit(client):
    response = client.get("/gallery/", {"q": "x" * 201})
    assert response.status_code == 400 and b"at most 200 characters" in response.content


@pytest.mark.parametrize(("order", "field"), [("newest", "published_at"), ("liked", "like_count")])
def test_every_way_of_searching_agrees_with_reading_each_entry(client, order, field):
    chance, words = random.Random(5), ["fell", "fen", "firth", "tarn", "tor"]
    for _ in range(3 * PAGE_SIZE):
        title = " ".join(chance.choices(words, [9, 6, 1, 4, 1], k=3))
        public(title, like_count=chance.randrange(3), is_hidden=chance.random() < 0.1)
    everything = Landscape.objects.published().order_by(f"-{field}", "-pk")

    def page(**query):
        return client.get("/gallery/", {"order": order, **query}).context["page"]

    for query in "fe", "fell t", "firth", "fen tarn", "tor firth fen":
        pages = [page(q=query)]
        while pages[-1].after:
            pages.append(page(q=query, after=pages[-1].after))
        assert [entry for each in pages for entry in each.entries] == [
            entry
            for entry in everything
            if all(f" {word}" in f" {entry.title}" for word in query.split())
        ]
        assert [page(q=query, before=later.before) for later in pages[1:]] == pages[:-1]


@pytest.mark.parametrize(
    ("query", "found", "missed"),
    [
        ("mountain", "alpine-island", "skerries"),
        ("snowy", "arctic-range", "karst-towers"),
        ("sunset over the sea", "volcano", "first-light"),
        ("desert", "canyons", "fjords"),
        ("sunset", "volcano", "first-light"),
        ("sunrise", "first-light", "volcano"),
        ("forest", "highland-lakes", "canyons"),
        ("snow mountains", "arctic-range", "karst-towers"),
        ("old map", "treasure-map", "atlas-sheet"),
        ("diamond square", "weathered-fractal", "ridged-noise"),
    ],
)
def test_an_entry_is_found_by_what_it_shows(client, query, found, missed):
    entry, _ = public("One", PRESETS[found]), public("Two", PRESETS[missed])
    assert listed(client, q=query) == [entry]


def test_an_entry_is_found_by_its_author_from_sign_up_until_the_account_is_shut(owner, published):
    typed = {"username": "Émile", "password1": PASSWORD, "password2": PASSWORD}
    owner.post("/account/sign-up/", typed)
    assert listed(owner, q="emile thule") == [published]
    accounts.shut(User.objects.get())
    assert listed(owner, q="emile") == []


def test_a_common_word_finds_the_same_entries_as_a_rare_one(client, monkeypatch):
    for number, title in enumerate(["Misty isle", "Dry isle", "Misty peak"]):
        public(title, PRESETS["fjords"].replace(seed=str(number)))
    rare = list(matching(Landscape.objects.order_by("pk"), "misty"))
    monkeypatch.setattr("gallery.services.search.COMMON_ENTRIES", 1)
    assert list(matching(Landscape.objects.order_by("pk"), "misty")) == rare
    assert [entry.title for entry in rare] == ["Misty isle", "Misty peak"]
