"""places.geojson, in the coordinates of heights.tif, and the same places as a table."""

import csv
import io
import json
from typing import Any, BinaryIO

import numpy as np

from generator.arrays import Array
from generator.exports.geotiff import place_of
from generator.exports.source import Source
from generator.georeference import Georeference
from generator.places.gazetteer import gazetteer_of
from generator.places.place import Place
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain

PROJECTED_KEY, GEOGRAPHIC_KEY, MODEL_KEY, USER_DEFINED = 3072, 2048, 1024, 32767
FORMULA_STARTS = ("=", "+", "-", "@")


def _crs(place: Georeference) -> dict[str, Any]:
    """GeoJSON of 2008 could name its coordinate system, and GDAL still reads that."""
    keys = {key: value for key, _, _, value in np.reshape(place.geo_keys, (-1, 4))[1:].tolist()}
    code = keys.get(PROJECTED_KEY if keys.get(MODEL_KEY) == 1 else GEOGRAPHIC_KEY, USER_DEFINED)
    if code in (USER_DEFINED, 4326):  # the latter is what a reader assumes
        return {}
    return {"crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}}


def _coordinates(line: Array, terrain: Terrain) -> list[list[float]]:
    x, x_across, x_down, y, y_across, y_down = place_of(terrain).transform
    pixels = line * (terrain.heights_m.shape[1] - 1) + 0.5
    points = np.add(pixels @ ((x_across, y_across), (x_down, y_down)), (x, y))
    return points.round(2 if abs(x_across) > 0.1 else 7).tolist()


def _feature(place: Place, terrain: Terrain) -> dict[str, Any]:
    points, is_point = _coordinates(place.line, terrain), len(place.line) == 1
    is_settlement = place.kind in ("city", "town", "village")
    properties: dict[str, Any] = {
        "kind": "town" if is_settlement else place.kind,
        "name": place.name,
    }
    properties |= {"size": place.kind} if is_settlement else {}
    properties |= {"site": place.site} if place.site else {}
    properties |= {"height_m": round(place.height_m)} if is_point else {}
    return {
        "type": "Feature",
        "properties": {**properties, "place": place.id},
        "geometry": {
            "type": "Point" if is_point else "LineString",
            "coordinates": points[0] if is_point else points,
        },
    }


def write_geojson(source: Source, out: BinaryIO) -> None:
    gazetteer, terrain = gazetteer_of(source.recipe), source.terrain
    document = {
        "type": "FeatureCollection",
        "name": "places",
        "title": source.recipe.title,
        "permalink": source.permalink,
        **_crs(place_of(terrain)),
        "features": [_feature(place, terrain) for place in (*gazetteer.places, *gazetteer.roads)],
    }
    out.write(json.dumps(document, ensure_ascii=False).encode() + b"\n")


def places_csv(recipe: Recipe, corner_m: tuple[float, float], width_m: float) -> bytes:
    """Those in a square on the recipe's ground, measured from its corner."""
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(["kind", "name", "east_m", "south_m", "height_m"])
    for place in (place for place in gazetteer_of(recipe).places if len(place.line) == 1):
        east_m, south_m = 1000 * recipe.width_km * place.line[0] - corner_m
        if not 0 <= min(east_m, south_m) <= max(east_m, south_m) <= width_m:
            continue
        name = "'" * place.name.startswith(FORMULA_STARTS) + place.name  # or a spreadsheet runs it
        rows.writerow(
            [place.kind, name, f"{east_m:.1f}", f"{south_m:.1f}", f"{place.height_m:.1f}"]
        )
    return text.getvalue().encode("utf-8-sig")
