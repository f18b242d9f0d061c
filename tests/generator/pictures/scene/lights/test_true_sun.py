from datetime import date
from itertools import product
from random import Random

import numpy as np
import pytest

from generator import Recipe
from generator.explorer.surprises import surprise
from generator.pictures.scene.composition import camera_for, sun_position
from generator.pictures.scene.lights.daylight import towards
from generator.pictures.scene.lights.twilight import light_at
from generator.pictures.scene.rendering import render
from generator.pictures.scene.staging import staged
from generator.preview import preview_terrain
from generator.recipe.sun import Day
from tests.support.landforms import cone, looking_north
from tests.support.recipes import small
from tests.support.scenes import without_noise

NORTHERN = {"spring": (3, 20), "summer": (6, 21), "autumn": (9, 23), "winter": (12, 21)}
OPPOSITE = {"spring": "autumn", "summer": "winter", "autumn": "spring", "winter": "summer"}


def almanac(latitude_deg, season, hour):
    """The way to the sun as (east, south, up), by NOAA's general solar position equations."""
    day = date(2025, *NORTHERN[OPPOSITE[season] if latitude_deg < 0 else season])
    year = 2 * np.pi / 365 * (day.timetuple().tm_yday - 1 + (hour - 12) / 24)
    turns = year * np.arange(1, 4)
    declination = 0.006918 + np.dot((-0.399912, -0.006758, -0.002697), np.cos(turns))
    declination += np.dot((0.070257, 0.000907, 0.00148), np.sin(turns))
    latitude, angle = np.radians([latitude_deg, 15 * hour - 180])
    up = np.sin(latitude) * np.sin(declination)
    up += np.cos(latitude) * np.cos(declination) * np.cos(angle)
    level = np.sqrt(1 - up * up)
    cosine = np.clip(
        (np.sin(latitude) * up - np.sin(declination)) / np.cos(latitude) / level, -1, 1
    )
    return np.array([-np.sign(angle) * level * np.sqrt(1 - cosine**2), level * cosine, up])


def degrees_between(one, other):
    return np.degrees(np.arccos(min(np.dot(one, other), 1)))


def test_the_sun_is_within_two_degrees_of_the_almanacs_at_every_latitude_season_and_hour():
    for latitude, season, hour in product(range(-88, 89, 8), NORTHERN, np.arange(0, 24.1, 0.75)):
        found = towards(*Day(latitude, season).sun_at(hour))
        assert degrees_between(found, almanac(latitude, season, hour)) < 2


@pytest.mark.parametrize(
    ("land", "latitude"),
    [({"climate": "arctic"}, 70), ({"climate": "arid"}, 30), ({"method": "imported"}, -41.3)],
    ids=str,
)
def test_a_scenes_sun_is_the_almanacs_whichever_way_the_camera_turns(land, latitude):
    recipe = small(**land, view="scene", latitude=latitude, stand_east=2, stand_south=2, hour=9.5)
    for direction in 0, 140:
        turned = recipe.replace(direction=direction)
        light = staged(preview_terrain(turned), turned).scene.light
        assert degrees_between(light.sun, almanac(latitude, "summer", 9.5)) < 2


def test_on_a_continent_it_follows_the_latitude_of_the_camera_and_that_hemispheres_summer():
    land = Recipe(
        "continent", "5", extent=400, latitude_north=60, latitude_south=-40, size=65, view="scene",
        hour=10,
    )  # fmt: skip
    terrain = preview_terrain(land)
    for south_km, latitude in (40, 50), (380, -35):
        recipe = land.replace(stand_east=200, stand_south=south_km)
        sun = towards(*sun_position(terrain, recipe, camera_for(terrain, recipe)))
        assert degrees_between(sun, almanac(latitude, "summer", 10)) < 2


@pytest.mark.parametrize(("season", "hour"), [("winter", 13.5), ("summer", 6.5)])
def test_the_picture_shows_a_shadow_that_points_away_from_the_almanacs_sun(season, hour):
    above = looking_north(
        sun=True, hour=hour, season=season, tilt=90, distance=0, altitude=12020, width=300,
        height=300,
    )  # fmt: skip
    staging = staged(cone(6000, 6000, 1200, 500, 20), above)
    staging.scene.clipmap.cover[:] = 255, 0, 0, 0
    light = render(staging._replace(scene=without_noise(staging.scene)))[..., 1]
    south, east = np.indices(light.shape) - 149.5
    is_ring = np.abs(np.hypot(east, south) - 35) < 15
    ring = light[is_ring]
    is_shade = is_ring & (light < (np.median(ring) + ring.min()) / 2)
    shadow = np.array([east[is_shade].mean(), south[is_shade].mean()])
    away = -almanac(46, season, hour)[:2]
    assert degrees_between(*(way / np.linalg.norm(way) for way in (shadow, away))) < 2


def test_a_polar_summer_has_a_midnight_sun_and_a_polar_winter_has_the_moon_at_noon():
    midnight, noon = (
        light_at(Day(80, season).sun_at(hour), True, 0)
        for season, hour in (("summer", 0), ("winter", 12))
    )
    assert not midnight.night and degrees_between(midnight.sun, almanac(80, "summer", 0)) < 2
    assert noon.night == 1 and degrees_between(noon.sun, -almanac(80, "winter", 12)) < 2


def test_a_sun_straight_overhead_still_gives_a_picture():
    recipe = small(method="imported", view="scene", latitude=0, season="spring", hour=12, sun=True)
    scene = (staging := staged(preview_terrain(recipe), recipe)).scene
    assert np.isfinite(scene.shadows).all() and render(staging).mean() > 60


def test_an_automatic_camera_holds_still_through_the_day_with_the_evening_sun_to_one_side():
    for seed in "123":
        recipe = Recipe("earthlike", seed, size=65, sun=True)
        terrain = preview_terrain(recipe)
        camera = camera_for(terrain, recipe)
        assert camera == camera_for(terrain, recipe.replace(hour=8, season="winter"))
        turn = np.radians(sun_position(terrain, recipe, camera).bearing_deg - camera.direction)
        assert abs(np.cos(turn)) < 0.7


@pytest.mark.slow
def test_a_surprise_on_a_continent_has_a_true_sun_at_a_good_height():
    for number in range(3):
        recipe = surprise(Random(number), Recipe("continent", "1", view="scene"))
        terrain = preview_terrain(recipe)
        sun = sun_position(terrain, recipe, camera_for(terrain, recipe))
        assert recipe.sun == "true" and 13 < sun.elevation_deg < 35
