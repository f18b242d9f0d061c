import json
import zipfile

import numpy as np
import pytest
import shapely

from generator import Recipe
from generator.exports.source import Source
from generator.places.building import built_in
from generator.places.gazetteer import places_in
from tests.generator.exports.engines.test_levels import table
from tests.support.lands import saved
from tests.support.townscapes import outlines

LAND = Recipe("earthlike", "32", landform="highlands", extent=16, towns=5, size=257)


@pytest.fixture(scope="module")
def level(tmp_path_factory):
    town = next(place for place in places_in(LAND).places if place.kind == "town")
    east_km, south_km = (town.line[0] / 1000 - 0.5).round(1).tolist()
    source = Source(LAND.replace(closeup=1, closeup_east=east_km, closeup_south=south_km))
    corner_m = np.array(source.terrain.origin_m)
    path = saved(source, tmp_path_factory.mktemp("zips") / "unity.zip")
    return zipfile.ZipFile(path), corner_m, built_in(LAND, (*corner_m, *(corner_m + 1000)))


def numbers(rows, *columns):
    return np.array([[float(row[column]) for column in columns] for row in rows])


def test_a_level_lists_what_a_scene_has_from_its_own_corner(level):
    archive, corner_m, built = level
    rows, listed = table(archive, "buildings.csv"), json.loads(archive.read("built.json"))
    expected = np.array(built.buildings[["east_m", "south_m", "floor_m"]].tolist())
    assert len(rows) > 200 and {"house", "hall"} <= {row["kind"] for row in rows}
    assert numbers(rows, "east_m", "south_m", "floor_m") == pytest.approx(
        expected - (*corner_m, 0), abs=0.01
    )
    assert len(table(archive, "boats.csv")) == len(built.boats)
    for name in "ways", "bridges", "fields", "hedges":
        assert len(listed[name]) == len(getattr(built, name))
    for entry, way in zip(listed["ways"], built.ways, strict=True):
        lines = map(shapely.LineString, (entry["line"], way.line_m - corner_m))
        assert shapely.hausdorff_distance(*lines) < 0.02
    assert b"buildings.csv" in archive.read("README.txt")


def test_no_tree_or_rock_stands_on_what_is_built(level):
    archive, corner_m, built = level
    rows = table(archive, "trees.csv") + table(archive, "rocks.csv")
    taken = [
        *outlines(built.buildings),
        *(shapely.Polygon(field.outline_m) for field in built.fields),
        *(shapely.LineString(way.line_m).buffer(way.width_m / 2) for way in built.ways),
    ]
    points = shapely.points(numbers(rows, "east_m", "south_m") + corner_m)
    assert len(points) > 20 and not shapely.STRtree(taken).query(points, "intersects").size
