import csv
import io
import json
import re
import zipfile

import numpy as np
import pytest
import shapely
from matplotlib.path import Path as Outline
from PIL import Image
from scipy.ndimage import map_coordinates

from generator import Recipe, draw, generate
from generator.explorer.levels import WIDTHS, level_named, level_of
from generator.exports.engines.masks import GroundMasks
from generator.exports.ground.texture import MASKS, paint
from generator.exports.source import Source
from generator.land.grid import GridLand
from generator.recipe.closeups import window_of
from tests.support import readers
from tests.support.crossings import CROSSINGS, HIGHLANDS
from tests.support.lands import saved
from tests.support.words import HOSTILE

LAND = Recipe("earthlike", "levels", outline="none", extent=16, size=257, climate="temperate")
LAKES = Recipe("world", "glen", landform="highlands", size=257, level_data="on", towns=3)

REPORT_FROM_BLENDER = """
import bpy, json, sys
things = {thing.name: thing for thing in bpy.data.objects}
WANTED = {"Terrain", "Lake", "Roofs"} & set(things)
found = {name: [list(v.co) for v in things[name].data.vertices] for name in WANTED}
found["names"] = [*things, *bpy.data.collections.keys()]
found["up"] = min(face.normal.z for face in things["Terrain"].data.polygons)
if "Roofs" in things:
    found["roofs_up"] = min(face.normal.z for face in things["Roofs"].data.polygons)
found["pictures"] = sorted(image.name for image in bpy.data.images if image.size[0])
json.dump(found, open(sys.argv[-1], "w"))
"""


def table(archive, name):
    return list(csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig"))))


def sampled(grid, terrain, east_m, south_m, order=1):
    return map_coordinates(
        grid, np.array([south_m, east_m], float) / terrain.spacing_m, order=order
    )


@pytest.fixture(scope="module")
def lakes(tmp_path_factory):
    source = Source(LAKES.replace(title=HOSTILE[0], places=[{"id": "town-1", "name": HOSTILE[0]}]))
    return source.terrain, zipfile.ZipFile(
        saved(source, tmp_path_factory.mktemp("z") / "blender.zip")
    )


@pytest.mark.parametrize("engine", ["unity", "unreal", "godot"])
@pytest.mark.parametrize("width", WIDTHS)
def test_a_level_is_on_its_engines_own_grid_at_a_round_spacing(engine, width):
    level = level_of(LAND.replace(closeup=1, closeup_east=7, closeup_south=7), engine, width)
    assert level.spacing_m() in (0.5, 1, 2)
    assert 1000 * level.closeup == pytest.approx(int(width), rel=0.03)
    assert level.size in ((1009, 2017, 4033) if engine == "unreal" else (1025, 2049, 4097))
    assert level.closeup_east <= 7.5 < level.closeup_east + level.closeup
    assert level_named(level, engine) == width


@pytest.mark.parametrize("engine", ["unity", "unreal"])
def test_levels_lie_on_one_lattice_wherever_they_are_asked_for(engine):
    for place_m in np.random.default_rng(0).integers(0, 1000 * LAND.extent, (20, 2)).tolist():
        for width in WIDTHS:
            east_m, south_m, width_m = window_of(level_of(LAND, engine, width, place_m).settings)
            assert east_m % width_m == south_m % width_m == 0


@pytest.mark.parametrize(("extent", "size"), [(4, 2049), (3, 2049), (2, 2049)])
def test_a_level_as_large_as_its_land_is_the_whole_land(extent, size):
    land = LAND.replace(extent=extent)
    assert level_of(land, "unity", "4000") == land.replace(size=size)


@pytest.mark.slow
def test_a_levels_heights_are_not_resampled(tmp_path):
    source = Source(level_of(LAND, "godot", "500"))
    path = saved(source, tmp_path / "godot.zip")
    exr = readers.exr_channels(zipfile.ZipFile(path).read("heightmap.exr"))
    assert (exr == source.terrain.heights_m).all()
    assert "walkable" in readers.Note(path).text


def test_a_method_without_close_ups_is_resampled_and_says_so(tmp_path):
    source = Source(level_of(LAKES, "unity", "1000"))
    path = saved(source, tmp_path / "unity.zip")
    note, picture = readers.Note(path), zipfile.ZipFile(path).read("heightmap.raw")
    text = " ".join(note.text.split())
    assert "resampled" in text and (note["Resolution"], note["Terrain Size X"]) == (1025, 1024)
    east_m, south_m = map(int, re.search(r"lies (\d+) m east and (\d+) m", text).groups())
    south, east = np.indices((1025, 1025)).reshape(2, -1)
    real_m = sampled(source.terrain.heights_m, source.terrain, east + east_m, south + south_m)
    assert (
        np.corrcoef(np.frombuffer(picture, "<u2").reshape(1025, -1)[::-1].ravel(), real_m)[0, 1]
        > 0.99
    )


def test_a_released_links_zip_has_no_level_data(tmp_path):
    names = zipfile.ZipFile(
        saved(Source(Recipe("world", "0", size=33)), tmp_path / "unity.zip")
    ).namelist()
    assert not {"splat.png", "trees.csv", "masks/flow.png"} & set(names)


def test_the_masks_of_a_straight_valley():
    south_m, east_m = 10.0 * np.indices((129, 129))
    heights_m = (500 + 0.5 * np.abs(east_m - 640) - 0.02 * south_m).astype(np.float32)
    masks = GroundMasks(
        GridLand(heights_m, 10.0).terrain(), heights_m, np.zeros((129, 129), np.uint8)
    )
    assert 90 * masks.slope()[60, 20] == pytest.approx(np.degrees(np.arctan(0.5)), abs=0.1)
    assert 10 ** (3 + 5 * masks.flow()[120, 64]) == pytest.approx(1280 * 1200, rel=0.25)
    for mask in masks.wetness(), masks.sediment():
        assert mask[100, 64] > mask[100, 20] + 0.3
    assert masks.occlusion()[64, 64] == pytest.approx((2 + 2 / 1.25 + 4 / 1.125) / 8, abs=0.01)


def test_the_masks_of_two_windows_meet():
    land = Recipe("earthlike", "bitter-dale-40495", landform="highlands", size=257, closeup=2.048)
    west, east = (
        GroundMasks(window, window.heights_m, np.zeros((257, 257), np.uint8))
        for window in (
            generate(land.replace(closeup_east=km, closeup_south=6.281)) for km in (9.844, 11.892)
        )
    )
    for name, most in {"occlusion": 1e-4, "sediment": 1e-4, "wetness": 0.04}.items():
        step = west.by_name()[name]()[:, -1] - east.by_name()[name]()[:, 0]
        assert np.abs(step).mean() < most, name


def test_a_river_about_a_cell_wide_is_unbroken_in_its_own_mask_and_on_a_map():
    place = {"closeup": 2.048, "closeup_east": 11.892, "closeup_south": 6.281}
    recipe = Recipe("earthlike", "bitter-dale-40495", landform="highlands", size=257, **place)
    terrain = generate(recipe)
    assert not terrain.lakes and (terrain.water_levels_m > terrain.heights_m).any()
    masks = dict(zip(MASKS, paint(terrain, terrain.heights_m).masks, strict=True))
    course = max(terrain.rivers, key=lambda river: river.widths_m.mean()).curve
    assert masks["rivers"][tuple(course.round().astype(int).clip(0, 256).T)].min() > 200
    assert not masks["water"].any()
    picture = np.asarray(draw(terrain, recipe.replace(view="map", width=1280)))
    assert np.ptp(picture[tuple((5 * course).astype(int).clip(0, 1279).T)], axis=0).max() < 30


def test_the_new_masks_have_16_bits_and_the_splat_map_adds_up_to_white(lakes, tmp_path):
    terrain, archive = lakes
    degrees = 90 / 65535 * readers.levels_in(archive.extract("masks/slope.png", tmp_path))
    real = np.degrees(np.arctan(np.hypot(*np.gradient(terrain.heights_m, terrain.spacing_m))))
    assert np.median(np.abs(degrees - real)) < 0.01
    assert (np.asarray(Image.open(archive.open("splat.png")), int).sum(axis=2) == 255).all()


@pytest.mark.parametrize(("name", "cover"), [("trees.csv", "forest"), ("rocks.csv", "rock")])
def test_trees_and_rocks_stand_on_dry_ground_of_their_own_kind(lakes, name, cover):
    (terrain, archive), kinds = lakes, {"conifer", "broadleaf", "scrub", "stone", "boulder"}
    rows = table(archive, name)
    east, south, up = (
        np.array([row[n] for row in rows], float) for n in ("east_m", "south_m", "height_m")
    )
    share = getattr(terrain.cover, cover)
    assert len(rows) > 300 and {row["kind"] for row in rows} <= kinds
    assert np.median(np.abs(up - sampled(terrain.heights_m, terrain, east, south))) < 0.02
    assert (up > sampled(terrain.water_levels_m, terrain, east, south, 0)).all()
    assert sampled(share, terrain, east, south).mean() > 1.8 * share.mean()


def test_rivers_fall_and_lakes_outlines_hold_their_water(lakes):
    terrain, archive = lakes
    waters = json.loads(archive.read("waters.json"))
    assert (
        len(waters["rivers"]) == len(terrain.rivers)
        and len(waters["lakes"]) == len(terrain.lakes) > 0
    )
    for river in map(np.array, waters["rivers"]):
        assert (np.diff(river[:, 2]) <= 0).all() and (river[:, 3] > 0).all()
    for listed, lake in zip(waters["lakes"], terrain.lakes, strict=True):
        assert listed["level_m"] == pytest.approx(lake.level_m, abs=0.01)
        points_m = lake.points[:, ::-1] * terrain.spacing_m
        assert Outline(listed["outline"]).contains_points(points_m).mean() > 0.97


def test_a_name_is_no_formula_to_a_spreadsheet(lakes):
    assert "'" + HOSTILE[0] in [row["name"] for row in table(lakes[1], "places.csv")]


def test_the_script_builds_the_land_in_blender(lakes, tmp_path):
    terrain, archive = lakes
    archive.extractall(tmp_path)
    script, report = tmp_path / "build.py", ("--python-expr", REPORT_FROM_BLENDER)
    readers.blender("--python", script, *report, "--", tmp_path / "found.json")
    found = json.loads((tmp_path / "found.json").read_text())
    east, north, up = np.array(found["Terrain"]).T
    assert len(up) == 257**2 and found["up"] > 0
    assert np.abs(up - sampled(terrain.heights_m, terrain, east, -north, 0)).max() < 0.01
    assert np.array(found["Lake"])[:, 2] == pytest.approx(terrain.lakes[0].level_m, abs=0.01)
    assert {"Sea", "Rivers", "conifer", "boulder"} <= set(found["names"])
    assert found["names"].count(HOSTILE[0]) == 2 and "colour.png" in found["pictures"]


@pytest.mark.parametrize("towns", [0, 2])
def test_no_rock_or_tree_stands_on_a_pad_or_a_path(tmp_path, towns):
    level = HIGHLANDS.replace(closeup_east=14.25, edits=CROSSINGS["ford"], towns=towns)
    archive = zipfile.ZipFile(saved(Source(level), tmp_path / "unity.zip"))
    rows = table(archive, "rocks.csv") + table(archive, "trees.csv")
    things = shapely.multipoints([[float(row["east_m"]), float(row["south_m"])] for row in rows])
    pad, path, *_ = json.loads(archive.read("works.json"))["works"]
    assert len(rows) > 100 and things.disjoint(shapely.Polygon(pad["points"]))
    assert things.distance(shapely.LineString(path["points"])) > path["width_m"] / 2


def test_the_script_builds_a_towns_houses_where_they_are_listed(tmp_path):
    town = Recipe("earthlike", "a", landform="lowlands", extent=2, towns=1, size=129)
    archive = zipfile.ZipFile(saved(Source(town), tmp_path / "blender.zip"))
    archive.extractall(tmp_path)
    report = "--python-expr", REPORT_FROM_BLENDER, "--", tmp_path / "found.json"
    readers.blender("--python", tmp_path / "build.py", *report)
    found, rows = json.loads((tmp_path / "found.json").read_text()), table(archive, "buildings.csv")
    points = np.reshape(found["Roofs"], (len(rows), -1, 3))
    listed = np.array([[float(row[n]) for n in ("east_m", "south_m")] for row in rows])
    tops_m = [sum(float(row[n]) for n in ("floor_m", "eaves_m", "roof_m")) for row in rows]
    assert len(rows) > 50 and found["roofs_up"] >= 0
    assert points[..., :2].mean(axis=1) * (1, -1) == pytest.approx(listed, abs=0.02)
    assert points[..., 2].max(axis=1) == pytest.approx(tops_m, abs=0.02)


@pytest.mark.parametrize("engine", ["unity", "unreal", "godot"])
def test_a_pad_is_level_and_a_path_keeps_its_grade_in_an_engines_file(engine, tmp_path):
    pad = [[7.2, 7.2], [7.3, 7.2], [7.3, 7.3], [7.2, 7.3]]
    edits = [
        {"tool": "flatten", "points": pad},
        {"tool": "path", "points": [[7.2, 7.45], [7.5, 7.45]], "width": 6, "grade": 0.08},
    ]
    window = LAND.replace(closeup=0.5, closeup_east=7, closeup_south=7, edits=edits)
    level = level_of(window, engine, "500")
    path = saved(Source(level), tmp_path / f"{engine}.zip")
    [(heights_m, _, _, step_m)], spacing_m = (
        getattr(readers, f"{engine.replace('godot', 'terrain3d')}_tiles")(path),
        level.spacing_m(),
    )

    def at(east_km, south_km):
        cells = np.array([south_km - level.closeup_south, east_km - level.closeup_east])
        return map_coordinates(heights_m, 1000 * cells / spacing_m, order=1)

    assert np.ptp(at(*np.meshgrid(*[np.linspace(7.203, 7.297, 40)] * 2))) <= 0.01
    road_m = at(np.linspace(7.2, 7.5, 61), np.full(61, 7.45))
    assert np.abs(np.diff(road_m)).max() <= 0.08 * 5 + step_m
    listed = json.loads(zipfile.ZipFile(path).read("works.json"))["works"]
    assert [each["kind"] for each in listed[:2]] == ["pad", "path"]
    east_m, south_m, height_m = np.array(listed[1]["points"][5:-5]).T
    corner = np.array([[level.closeup_east], [level.closeup_south]])
    on_map = np.array([east_m, south_m])[:, east_m < 500] / 1000 + corner
    assert at(*on_map) == pytest.approx(height_m[east_m < 500], abs=0.1)
