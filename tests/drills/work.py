"""The kinds of work that visitors bring, as the fields of the studio's form."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from generator import Recipe, import_heightmap
from tests.support.drawings import drawn
from tests.support.edits import EDITS
from tests.support.heightmaps import SIDE, geotiff, land_m, two_tiles
from tests.support.recipes import fields_of
from tests.support.surveys import zip_of

MAP = {"size": 129, "view": "map", "width": 320}
CLOSEUP = {"closeup": 1, "closeup_east": 9, "closeup_south": 9}
PANORAMA = {
    "view": "scene",
    "aspect": "panorama",
    "stand_east": 9,
    "stand_south": 9,
    "direction": 0,
}
KINDS = ("fractal", "drawing", "close-up", "upload", "edits", "continent", "panorama", "joined")
# What a visitor goes on to ask for below the permalink. Only the last is a job.
FILES = {
    "edits": ["tiles/2/0/0.webp"],
    "continent": ["tiles/3/4/4.webp"],
    "panorama": ["look-round/0-0.webp", "layers.zip"],
}


def _uploaded(visitor, surveys, answer):
    """The settings of a land that is this visitor's own, once the site has read it."""
    with TemporaryDirectory() as folder:  # imported here too, so that its heights can be checked
        import_heightmap(zip_of(Path(folder, "survey.zip"), **surveys))
    visitor.get("/create/")
    files = [("file", named) for named in surveys.items()]
    upload = answer(lambda: visitor.post("/api/v1/uploads", files=files)).json()
    while upload["status"] != "done":
        assert upload["status"] != "failed", upload["error"]
        time.sleep(0.5)
        upload = answer(lambda: visitor.get(upload["url"])).json()  # noqa: B023
    assert upload["reading"]["columns"] == SIDE
    return upload["recipe"]["settings"]


def fractal(seed):
    return {**MAP, "method": "diamond-square", "seed": seed, "size": 513, "width": 640}


def largest(seed):
    return {**MAP, "method": "earthlike", "seed": seed, "size": 8193}


def kind_of(number):
    return KINDS[number % len(KINDS)]


def any_kind(visitor, number, answer=lambda send: send()):
    """Each of the kinds in turn."""
    earthlike = {**MAP, "method": "earthlike", "seed": number}
    match kind_of(number):
        case "fractal":
            return fractal(number)
        case "drawing":
            return fields_of(drawn("island", str(number), MAP["size"]).replace(**MAP))
        case "close-up":
            return {**earthlike, **CLOSEUP}
        case "edits":
            return fields_of(Recipe(**earthlike, edits=EDITS))
        case "continent":
            return {**earthlike, "method": "continent", "realms": 3, "palette": "political"}
        case "panorama":
            return {**earthlike, **PANORAMA}
        case "upload":
            surveys = {"survey.tif": geotiff(land_m() + number)}
        case "joined":
            surveys = two_tiles(land_m() + number)
    return {**earthlike, **_uploaded(visitor, surveys, answer), "method": "imported"}
