"""What the map shows is there, and is in the same spot wherever one stands."""

import csv
import io
import zipfile
from functools import cache

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import KDTree

from generator import Recipe, draw, generate
from generator.explorer.sights import sight_of
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.materials.ground import shade_ground
from generator.pictures.scene.scene import ALBEDO
from generator.pictures.scene.stands import BOULDER, PEBBLE
from generator.pictures.scene.vegetation.undergrowth import place_undergrowth
from generator.places.building import built_in
from generator.places.built import BUILDINGS
from tests.support.scenes import colours, rays_to, shot_of

LAND = Recipe(
    "earthlike", "t1", landform="highlands", extent=8, towns=3, size=65, width=320, hour=14
)


@cache
def sight():
    return sight_of(LAND, "town-3")


def shot(recipe):
    return shot_of(generate(recipe), recipe)


@cache
def town():
    """The shot of a town, and what is built within 700 m of the middle of its houses."""
    seen = shot(sight())
    numbers = seen.traced(0, seen.optics.width)["solid"]
    solids = seen.scene.solids.solids[numbers[numbers > 0] - 1]
    middle_m = np.median([solids["x"], solids["y"]], axis=1).astype(float)
    return seen, middle_m, built_in(LAND, np.add(middle_m, [[-700], [700]]))


def test_a_town_fills_a_part_of_its_sight():
    seen, *_ = town()
    assert 0.01 < (seen.traced(0, seen.optics.width)["solid"] > 0).mean() < 0.5


def test_no_house_floats_or_is_buried_in_the_ground_as_it_is_drawn():
    seen, middle_m, built = town()
    houses = built.buildings[built.buildings["kind"] == BUILDINGS.index("house")]
    houses = houses[np.hypot(houses["east_m"] - middle_m[0], houses["south_m"] - middle_m[1]) < 200]
    solids, places = seen.scene.solids.solids, np.c_[houses["east_m"], houses["south_m"]]
    solids = solids[solids["top"] == solids["eaves"]]
    solids = solids[solids["half_width"] > 1.5]
    away_m, nearest = KDTree(np.c_[solids["x"], solids["y"]]).query(places)
    ground_m = heights_at(seen.scene.clipmap, *places.T)
    assert len(houses) > 15 and away_m.max() < 0.01
    assert (solids["bottom"][nearest] < ground_m).all()
    assert (solids["eaves"][nearest] > ground_m + 1.5).all()


def test_each_road_is_bare_ground_where_the_map_has_it_and_no_tree_stands_on_it():
    seen, middle_m, built = town()
    points = np.vstack([way.line_m for way in built.ways if way.kind in ("road", "street")])
    points, trees = points[np.hypot(*(points - middle_m).T) < 150], seen.plants.trees
    rays = rays_to(np.c_[points, heights_at(seen.scene.clipmap, *points.T)], 90, 100)
    shade_ground(seen.scene._replace(shows=ALBEDO), 0.003, rays)
    red, green, _ = colours(rays[rays["wet"] == 0]).T
    assert len(red) > 30 and (red > green).all() and np.median(red) > 0.15
    assert KDTree(np.c_[trees["x"], trees["y"]]).query(points)[0].min() > 1


def test_windows_are_lit_at_night_and_only_then():
    def lamps(recipe):
        red, green, blue = np.moveaxis(np.asarray(draw(generate(recipe), recipe), int), 2, 0)
        return ((red > 150) & (red > blue + 40) & (red > green)).sum()

    night = sight().replace(hour=23.5, season="autumn", cloudiness=0)
    assert lamps(night) > 10 and lamps(night.replace(towns=0)) == 0
    assert town()[0].scene.lamplight == (0, 0, 0)


@pytest.mark.parametrize("name", ["picture.png", "layers.zip", "panorama.exr"])
def test_a_stored_scene_is_keyed_by_its_towns(name):
    assert FORMATS[name].relevant_part(LAND).towns == 3
    unsettled = LAND.replace(towns=0, name_style="norse")
    assert FORMATS[name].relevant_part(unsettled).name_style == "english"


def on_the_land(things, seen, middle_m, within_m):
    places = np.c_[things["x"], things["y"]] + seen.scene.clipmap.origin
    return places[np.hypot(*(places - middle_m).T) < within_m]


@pytest.mark.slow
def test_trees_boulders_and_houses_stand_in_the_same_spots_from_anywhere_and_in_a_level():
    _, middle_m, _ = town()
    east_km, south_km = (middle_m // 100 / 10 - 0.5).tolist()
    level = LAND.replace(
        closeup=1.024, closeup_east=east_km, closeup_south=south_km, size=513, level_data="on"
    )
    content = io.BytesIO()
    FORMATS["unity.zip"].write(Source(level), content)

    def listed(name):
        rows = csv.DictReader(zipfile.ZipFile(content).read(name).decode().splitlines())
        return np.array([(row["east_m"], row["south_m"]) for row in rows], float) + 1000 * np.array(
            [east_km, south_km]
        )

    lists = {name: listed(f"{name}.csv") for name in ("trees", "rocks", "buildings")}
    for recipe, direction in (LAND, 0), (level, 120), (LAND.replace(size=129), 240):
        way = np.array([np.sin(np.radians(direction)), -np.cos(np.radians(direction))])
        east, south = ((middle_m - 450 * way) / 1000).round(3).tolist()
        camera = {
            "stand_east": east,
            "stand_south": south,
            "eye_height": 180,
            "tilt": 22,
            "lens": 18,
        }
        seen = shot(recipe.replace(direction=direction, width=3000, **camera))
        stones = place_undergrowth(seen.scene, seen.optics)
        drawn = {
            "trees": seen.plants.trees, "buildings": seen.scene.solids.solids,
            "rocks": stones[np.isin(stones["kind"], (BOULDER, PEBBLE))],
        }  # fmt: skip
        for name, places in lists.items():
            places = places[np.hypot(*(places - middle_m).T) < 260]
            away_m, _ = KDTree(on_the_land(drawn[name], seen, middle_m, 300)).query(places)
            assert len(places) > 5 and (away_m < 0.02).mean() > 0.9, (name, direction)


@pytest.mark.parametrize("sun", ["true", 200])
def test_a_camera_in_a_wood_stands_among_trunks(sun):
    terrain = generate(land := LAND.replace(towns=0))
    depth = ndimage.minimum_filter(terrain.cover.forest, 3)
    south, east = np.array(np.unravel_index(depth.argmax(), depth.shape)) * terrain.spacing_m / 1000
    trees = shot(land.replace(stand_east=east, stand_south=south, sun=sun)).plants.trees
    assert (trees["distance"] < 40).sum() > 25
