"""The small sites that releases stored, and whether a running server holds one whole."""

import hashlib
import io
import json

import numpy as np

from generator import Recipe, generate
from generator.land.grid import GridLand
from tests.releases.golden import places_digest
from tests.support.servers import ROOT

RELEASES = sorted(path.parent for path in ROOT.glob("tests/releases/*/expected.json"))


def assert_whole(server, release):
    expected = json.loads((release / "expected.json").read_text("utf-8"))
    people = {who: server.visitor() for who in ("stranger", "guest", "member", "curator")}
    people["guest"].cookies.update(expected["guest cookies"])
    for name in "member", "curator":
        typed = expected.get("emails", {}).get(name, name)
        people[name].send_form("/account/sign-in/", username=typed, password=expected["password"])
    for path, digest in expected["files"].items():
        assert hashlib.sha256(people["stranger"].get(path).content).hexdigest() == digest
    for who, path, words in expected["pages"]:
        assert words in people[who].get(path).text, f"{who} should see {words} at {path}"
    for link, digest in expected["heights"].items():
        assert generate(Recipe.from_link(link)).sha256 == digest
    for link, digest in expected.get("uploads", {}).items():
        file = people["stranger"].download(Recipe.from_link(link).link_to("heights.npy"))
        assert GridLand(np.load(io.BytesIO(file)), spacing_m=1).terrain().sha256 == digest
    for link, digest in expected.get("places", {}).items():
        assert places_digest(Recipe.from_link(link)) == digest
    for link, names in expected.get("realms", {}).items():
        marks = people["stranger"].get(Recipe.from_link(link).link_to("marks/all.json")).json()
        assert names.items() <= {place["id"]: place["name"] for place in marks["places"]}.items()
    for path, link in expected.get("short addresses", {}).items():
        assert people["stranger"].get(path, allow_redirects=False).headers["Location"] == link
    assert people["guest"].picture_on(expected["guest's queued job"])
