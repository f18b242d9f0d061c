"""`python -m tests.releases.keep`: store a small site as this version writes it.

Run it once for each release. Every later version is then tested on the folder, so it never changes.
"""

import hashlib
import json
import os
import shutil
import sqlite3
import tempfile
import tomllib
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import django
from django.apps import apps
from django.core.management import call_command
from django.db import connection

HERE = Path(__file__).parent
KEPT = ("media", "secret-key", "skerry.sqlite3")
NOT_KEPT = {"Worker"}  # the models whose rows go with their processes


def fill():
    """One of everything, and what must then be seen, by whom and where."""
    from django.contrib.auth.models import User
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client

    from gallery.models import Collection, Placing, Upload
    from gallery.visitors import COOKIE
    from tests.releases.golden import places_digest
    from tests.support import drawings, edits, entries, heightmaps, jobs
    from tests.support.recipes import fields_of, small

    entries.set_options(operator="The Harbour Trust", licence="CC-BY-4.0")
    curator = User.objects.create_superuser("curator", password=entries.PASSWORD)
    member, guest = (
        entries.signed_in(entries.person("member", email="member@example.org")),
        Client(),
    )
    thule = jobs.submit(member, seed="Ultima Thule")
    private = jobs.submit(guest, method="midpoint", seed="द्वीप", view="clouds")
    drawn = drawings.drawn("island", size=33).replace(
        view="map", towns=4, places=[{"id": "town-1", "name": "Ash"}]
    )
    drawn = jobs.submit(member, title="Østerø", **fields_of(drawn))
    window = jobs.submit(guest, method="earthlike", closeup=1, closeup_east=9, closeup_south=9)
    survey = heightmaps.geotiff(heightmaps.land_m())
    member.post("/upload/", {"file": SimpleUploadedFile("Ben Nevis.tif", survey)})
    jobs.work()
    brought = jobs.submit(member, method="imported", **Upload.objects.get().recipe.changed)
    single = Upload.objects.get()
    tiles = heightmaps.two_tiles(heightmaps.land_m() + 1).items()
    member.post("/upload/", {"file": [SimpleUploadedFile(*tile) for tile in tiles]})
    edited = jobs.submit(member, **fields_of(small(method="earthlike", edits=edits.EDITS)))
    renamed = [{"id": "realm-2", "name": "Vestmǫrk"}]
    continent = small(method="continent", realms=3, palette="political", places=renamed)
    continent = jobs.submit(member, **fields_of(continent))
    jobs.work()
    joined = jobs.submit(member, method="imported", **Upload.objects.latest("pk").recipe.changed)
    jobs.work()
    jobs.act(member, joined, "publish", title="Two tiles", credit="Open terrain data")
    jobs.act(member, continent, "publish", title="Three kingdoms")
    long_link = edits.crowded(small(method="earthlike")).link
    short = guest.post("/s/", {"link": long_link}, HTTP_ACCEPT="application/json").json()["address"]
    jobs.act(member, brought, "publish", title="A survey", credit="Open terrain data")
    jobs.act(member, thule, "publish", title="Þúla", description="Far north", tags="ice, sea")
    jobs.act(entries.signed_in(curator), thule, "like")
    jobs.act(guest, thule, "report", reason="other", note="Too cold")
    shelf = Collection.objects.create(title="Northern isles", slug="north")
    Placing.objects.create(collection=shelf, landscape=thule)
    waiting = jobs.submit(guest, seed="still waiting")

    pictures = [
        f"/media/{render.digest}/{render.stored_claim}/picture.png"
        for render in (
            jobs.fresh(entry).render for entry in (thule, private, brought, edited, continent)
        )
    ]
    return {
        "password": entries.PASSWORD,
        "guest cookies": {COOKIE: guest.cookies[COOKIE].value},
        "files": {
            path: hashlib.sha256(guest.get(path).getvalue()).hexdigest() for path in pictures
        },
        "heights": {
            entry.link: jobs.fresh(entry).render.facts["heights_sha256"]
            for entry in (thule, private, drawn, window, edited, continent)
        },
        "uploads": {
            entry.link: jobs.fresh(entry).render.facts["heights_sha256"]
            for entry in (brought, joined)
        },
        "places": {continent.link: places_digest(continent.recipe)},
        "realms": {continent.link: {"realm-2": "Vestmǫrk"}},
        "short addresses": {urlsplit(short).path: long_link},
        "emails": {"member": "MEMBER@example.org"},
        "guest's queued job": waiting.get_absolute_url(),
        "pages": [
            ["stranger", "/gallery/", "Þúla"],
            ["stranger", "/gallery/?q=north", "Þúla"],
            ["stranger", "/people/member/", "Þúla"],
            ["stranger", "/collections/north/", "Þúla"],
            ["stranger", thule.get_absolute_url(), "Far north"],
            ["stranger", "/about/", "The Harbour Trust"],
            ["stranger", "/about/", "CC BY 4.0"],
            ["guest", "/mine/", private.slug],
            ["member", "/mine/", thule.slug],
            ["member", drawn.get_absolute_url(), "Østerø"],
            ["member", single.get_absolute_url(), "Ben Nevis"],
            ["member", Upload.objects.latest("pk").get_absolute_url(), "east.tif"],
            ["stranger", "/gallery/?q=kingdom", "Three kingdoms"],
            ["stranger", brought.get_absolute_url(), "Open terrain data"],
            ["curator", "/mine/likes/", "Þúla"],
            ["curator", "/admin/gallery/report/", "Too cold"],
        ],
    }


def main(into=HERE):
    version = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]["version"]
    if (into / version).exists():
        raise SystemExit(f"{version} is stored already. Raise the version in pyproject.toml first.")
    with tempfile.TemporaryDirectory() as scratch:
        for name in [n for n in os.environ if n.startswith("SKERRY_") or n.endswith("_URL")]:
            del os.environ[name]
        os.environ.update(SKERRY_DATA=scratch, DJANGO_SETTINGS_MODULE="terrain_site.settings")
        django.setup()
        django.conf.settings.ALLOWED_HOSTS.append("testserver")
        call_command("migrate", verbosity=0)
        expected = fill()
        models = apps.get_app_config("gallery").get_models()
        empty = {model.__name__ for model in models if not model.objects.exists()} - NOT_KEPT
        assert not empty, f"fill() stores no {', '.join(sorted(empty))}"
        connection.close()
        with closing(sqlite3.connect(Path(scratch, "skerry.sqlite3"))) as database:
            database.executescript("PRAGMA journal_mode=DELETE; PRAGMA page_size=512; VACUUM")
        folder = into / version
        shutil.copytree(
            scratch,
            folder / "data",
            ignore=lambda inside, names: set(names) - set(KEPT) if inside == scratch else (),
        )
    text = json.dumps(expected, indent=2, ensure_ascii=False)
    (folder / "expected.json").write_text(text + "\n", "utf-8")
    print(f"Stored {folder}")


if __name__ == "__main__":
    main()
