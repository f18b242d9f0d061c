"""places.geojson, in longitude and latitude, and the same places as a table."""

import csv
import io
import json
import re
from typing import Any, BinaryIO

import numpy as np

from generator.arrays import Array
from generator.exports.gis.degrees import in_degrees
from generator.exports.gis.realms import realm_features
from generator.exports.source import Source
from generator.places.founding import survey_for
from generator.places.gazetteer import gazetteer_of, has_own_places
from generator.places.place import Place
from generator.recipe.closeups import window_of
from generator.recipe.place_edits import SETTLEMENTS
from generator.recipe.recipe import Recipe

DEGREE_DECIMALS = 7  # about a centimetre
# Where a spreadsheet would start a formula. One that separates at `;` sees no quotes round a name.
FORMULA_START = re.compile(r"""(^|;)(?=[\s"']*[-=+@－＝＋＠])""")


def _line_m(place: Place, recipe: Recipe) -> Array:
    """Rows of (east, south) from the corner of the recipe's ground. No `size` changes them."""
    return place.line * survey_for(recipe).terrain.width_m


def _id(place: Place, recipe: Recipe) -> str:
    """Where a close-up has places of its own, their ids also name the window."""
    if has_own_places(recipe):
        return "{}-e{}-s{}-w{}".format(place.id, *window_of(recipe.settings))
    return place.id


def _cut_at_antimeridian(points: Array) -> list[Array]:
    """Cut a line at 180°, as RFC 7946 asks, or a reader would draw it right round the globe."""
    parts = np.split(points, np.flatnonzero(np.abs(np.diff(points[:, 0])) > 180) + 1)
    for n in range(len(parts) - 1):
        (x, y), (next_x, next_y) = parts[n][-1], parts[n + 1][0]
        edge, span = np.copysign(180, x), 360 - abs(x) - abs(next_x)
        latitude = y + (next_y - y) * abs(edge - x) / (span or 1)
        parts[n] = np.vstack([parts[n], (edge, latitude)])
        parts[n + 1] = np.vstack([(-edge, latitude), parts[n + 1]])
    return parts


def _geometry(degrees: Array) -> dict[str, Any]:
    parts = [part.round(DEGREE_DECIMALS).tolist() for part in _cut_at_antimeridian(degrees)]
    if len(degrees) == 1:
        return {"type": "Point", "coordinates": parts[0][0]}
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def _properties(place: Place, source: Source) -> dict[str, Any]:
    is_chief = place.id.startswith(("town", "added"))  # and not one that only a close-up shows
    properties: dict[str, Any] = {
        "id": _id(place, source.recipe),
        "kind": "town" if place.kind in SETTLEMENTS and is_chief else place.kind,
        "name": place.name,
    }
    properties |= {"size": place.kind} if place.kind in SETTLEMENTS else {}
    properties |= {"site": place.site} if place.site else {}
    if len(place.line) == 1:
        position_m = _line_m(place, source.recipe)[0] + source.terrain.origin_m
        properties["east_km"], properties["south_km"] = (
            round(round(m, 3)) / 1000
            for m in position_m  # so that a half rounds alike in every window
        )
        properties["height_m"] = round(place.height_m)
    return {**properties, "place": place.id}


def write_geojson(source: Source, out: BinaryIO) -> None:
    gazetteer = gazetteer_of(source.recipe)
    places = (*gazetteer.places, *gazetteer.roads)
    lines = in_degrees(source.terrain, [_line_m(place, source.recipe) for place in places])
    towns = (place for place in places if place.kind in SETTLEMENTS and place.site)
    towns_m = [_line_m(town, source.recipe)[0] + source.terrain.origin_m for town in towns]
    document = {
        "type": "FeatureCollection",
        "name": "places",
        "title": source.recipe.title,
        "permalink": source.permalink,
        "features": [
            {"type": "Feature", "properties": _properties(p, source), "geometry": _geometry(line)}
            for p, line in zip(places, lines, strict=True)
        ]
        + realm_features(source, towns_m, DEGREE_DECIMALS),
    }
    out.write(json.dumps(document, ensure_ascii=False).encode() + b"\n")


def places_csv(recipe: Recipe, corner_m: Array, width_m: float) -> bytes:
    """A table of the places in a square on the recipe's ground, measured from its corner."""
    text = io.StringIO()
    csv.writer(text).writerow(["kind", "name", "east_m", "south_m", "height_m"])
    rows = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for place in (place for place in gazetteer_of(recipe).places if len(place.line) == 1):
        east_m, south_m = _line_m(place, recipe)[0] - corner_m
        if 0 <= min(east_m, south_m) <= max(east_m, south_m) <= width_m:
            lengths_m = (round(float(m), 1) for m in (east_m, south_m, place.height_m))
            rows.writerow([place.kind, FORMULA_START.sub(r"\1'", place.name), *lengths_m])
    return text.getvalue().encode("utf-8-sig")
