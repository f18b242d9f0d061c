"""The kinds of work that visitors bring, as the fields of the studio's form."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import parse_qsl, urlsplit

from generator import import_heightmap
from tests.support.drawings import drawn
from tests.support.heightmaps import geotiff, land_m

MAP = {"size": 129, "view": "map", "width": 320}
CLOSEUP = {"closeup": 1, "closeup_east": 9, "closeup_south": 9}


def _sketched(seed):
    return dict(parse_qsl(urlsplit(drawn("island", seed, MAP["size"]).replace(**MAP).link).query))


def _uploaded(visitor, number, answer):
    """The settings of a survey that is this visitor's own, once the site has read it."""
    survey = geotiff(land_m() + number)
    with TemporaryDirectory() as folder:  # imported here too, so that its heights can be checked
        Path(folder, "survey.tif").write_bytes(survey)
        import_heightmap(Path(folder, "survey.tif"))
    visitor.get("/create/")
    upload = answer(lambda: visitor.post("/api/v1/uploads?name=survey.tif", survey)).json()
    while upload["status"] != "done":
        assert upload["status"] != "failed", upload["error"]
        time.sleep(0.5)
        upload = answer(lambda: visitor.get(upload["url"])).json()  # noqa: B023
    return upload["recipe"]["settings"]


def fractal(seed):
    return {**MAP, "method": "diamond-square", "seed": seed, "size": 513, "width": 640}


def largest(seed):
    return {**MAP, "method": "earthlike", "seed": seed, "size": 8193}


def any_kind(visitor, number, answer=lambda send: send()):
    """A fractal, a drawing, a close-up and an upload, in turn."""
    earthlike = {**MAP, "method": "earthlike", "seed": number}
    match number % 4:
        case 0:
            return fractal(number)
        case 1:
            return {**earthlike, **_sketched(str(number))}
        case 2:
            return {**earthlike, **CLOSEUP}
    return {**earthlike, **_uploaded(visitor, number, answer), "method": "imported"}
