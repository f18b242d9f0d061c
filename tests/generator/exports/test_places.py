"""places.geojson, as RFC 7946 and GDAL have it."""

import json

import numpy as np
import pytest

from generator import Recipe, import_heightmap
from generator.exports.source import Source
from tests.support.heightmaps import gdal, geotiff, land_m
from tests.support.lands import saved
from tests.support.maps import KINDS
from tests.support.readers import run

LAND = Recipe("earthlike", "exports", extent=12, size=65, towns=4)


def features_of(source, folder):
    document = json.loads(saved(source, folder / "places.geojson").read_bytes())
    assert "crs" not in document
    return document["features"]


def points_of(features):
    return [feature for feature in features if feature["geometry"]["type"] == "Point"]


def lines_of(feature):
    kind, coordinates = feature["geometry"]["type"], feature["geometry"]["coordinates"]
    return {"Point": [[coordinates]], "LineString": [coordinates]}.get(kind, coordinates)


def assert_on_the_globe(features):
    assert features
    for line in (np.array(line) for feature in features for line in lines_of(feature)):
        assert (np.abs(line) <= (180, 90)).all() and (np.abs(np.diff(line[:, 0])) < 180).all()


@pytest.mark.parametrize("kind", ["island", "window", "strip"])
def test_each_feature_is_in_degrees_and_has_an_id_of_its_own(kind, tmp_path):
    features = features_of(Source(KINDS[kind]()), tmp_path)
    assert_on_the_globe(features)
    properties = [feature["properties"] for feature in features]
    assert all(each["kind"] and each["name"] for each in properties)
    assert len({each["id"] for each in properties}) == len(features) > 5


def test_a_position_counts_from_the_whole_lands_corner_at_every_size(tmp_path):
    window = LAND.replace(closeup=4, closeup_east=3, closeup_south=5)
    named = []
    for recipe in LAND, window:
        points = points_of(features_of(Source(recipe), tmp_path))
        asked = "".join("{} {}\n".format(*point["geometry"]["coordinates"]) for point in points)
        systems = "-s_srs", "OGC:CRS84", "-t_srs", "EPSG:32631", "-output_xy"
        found = np.loadtxt(run("gdaltransform", *systems, input=asked.encode()).splitlines())
        given = [(p["properties"]["east_km"], p["properties"]["south_km"]) for p in points]
        np.testing.assert_allclose((found - (500_000, 12_000)) / (1000, -1000), given, atol=0.0006)
        finer = points_of(features_of(Source(recipe.replace(size=100)), tmp_path))
        assert [p["properties"] for p in finer] == [p["properties"] for p in points]
        named.append({point["properties"]["id"]: point["properties"] for point in points})
    whole, near = named
    assert "town-1" in near and all(near[id] == whole[id] for id in near.keys() & whole.keys())


@pytest.mark.parametrize(
    "placed",
    [
        "",
        "-a_srs EPSG:4326 -a_ullr 7 46.02 7.03 46",
        "-a_srs EPSG:27700 -a_ullr 216000 772000 218000 770000",
        "-a_srs EPSG:32660 -a_ullr 832000 102000 836000 98000",  # across the antimeridian
        "-a_srs EPSG:2227 -a_ullr 6000000 2106000 6006000 2100000",  # in feet
        "-a_srs ESRI:54009 -a_ullr 900000 2002000 902000 2000000",  # with no EPSG code
    ],
)
def test_an_uploads_places_lie_on_its_own_ground(placed, tmp_path):
    (plain := tmp_path / "plain.tif").write_bytes(geotiff(land_m() / 20))
    survey = gdal("gdal_translate", placed, plain, tmp_path / "survey.tif")
    recipe = import_heightmap(survey, read_as={"unit": "metres"}, towns=4)
    features = features_of(Source(recipe), tmp_path)
    assert_on_the_globe(features)
    points = points_of(features)
    asked = "".join("{} {}\n".format(*point["geometry"]["coordinates"]) for point in points)
    found = run("gdallocationinfo", "-valonly", "-wgs84", survey, input=asked.encode()).split()
    heights_m = [point["properties"]["height_m"] for point in points]
    assert len(points) > 3 and list(map(float, found)) == pytest.approx(heights_m, abs=3)


@pytest.mark.parametrize("spacing", [100_000, 500_000])
def test_land_as_large_plate_carree_still_gets_degrees(spacing, tmp_path):
    recipe = import_heightmap(land_m(), spacing=spacing, towns=3)
    assert_on_the_globe(features_of(Source(recipe), tmp_path))
