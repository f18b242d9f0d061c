"""From a terrain and a recipe to the scene that is drawn and the camera that draws it."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from generator.arrays import Grid
from generator.land.terrain import Terrain
from generator.numerics.patches import Points
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.buildings.settling import box_in_view, is_in_sight, settled
from generator.pictures.scene.camera import Camera, Optics, Standpoint, half_frame
from generator.pictures.scene.composition import camera_for, sun_position
from generator.pictures.scene.composition.outing import in_view
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.lights.daylight import towards
from generator.pictures.scene.lights.shadows import shadow_texture
from generator.pictures.scene.lights.twilight import light_at
from generator.pictures.scene.materials.bounce import bounce_of
from generator.pictures.scene.media.air import extinction_per_m
from generator.pictures.scene.prospect import Prospect, prospect_of
from generator.pictures.scene.scene import Scene, Wind
from generator.pictures.scene.seasons import in_season
from generator.pictures.scene.sky import weather
from generator.pictures.scene.sky.dome import Dome
from generator.pictures.scene.stands import woods_of
from generator.pictures.scene.textures.patterns import patterns
from generator.pictures.scene.tripod import set_up
from generator.pictures.scene.vegetation.placement import trees_within_m
from generator.pictures.scene.vegetation.undergrowth import GRASSES, range_m
from generator.places.building import built_in
from generator.recipe.daytime import has_true_sun
from generator.recipe.recipe import Recipe

POLARISER, CIRRUS = 0.3, 0.17
# The haze suits a view as deep as the land is wide, within these, and never hides what is aimed at.
USUAL_VIEWS_M, SUBJECT_VIEWS = (12e3, 24e3), 2.0
LEAST_DOWN_DEG = 20  # at which a camera that stands is taken to see its subject
LEAST_RELIEF_M, LEAST_HAZE_HEIGHT_M = 250.0, 1500.0  # lower land has the weather of this
OVER_SUMMITS_M, OVER_EYE_M = 500, 1500  # how far the base of the cumulus usually stays above each
MODEL_PIXELS = 70  # a taller tree is drawn leaf by leaf
MIST_DEPTH, MIST_TAU = (0.035, 0.06), 1.1  # its scale height, in reliefs; its optical depth at most
MOST_MIST_TAU = 1.2  # to the middle of the distant ground
RAIN_PER_M, STORM_KEY, BACKLIT_KEY = 1 / 1500, 0.6, 0.66
FULL_DETAIL_FOCAL = 1400  # pixels: a smaller picture builds less far out
STILL_EYE_M = 8.0  # a camera this low waits for the water to be still
STILL, BREEZE = Wind(0.075, 0.06, 0.0, 0.2), Wind(0.4, 0.15, 0.5, 0.4)


class Staging(NamedTuple):
    scene: Scene
    dome: Dome
    views: list[Optics]  # one, or a panorama's six


def _with_clouds(scene: Scene, recipe: Recipe, optics: Optics, prospect: Prospect) -> Scene:
    landmarks_m, floor_m, relief_m, hits, eye_m, highest_m = prospect
    relief_m = max(relief_m, LEAST_RELIEF_M)
    seeded, is_storm = SeededNoise(recipe.seed), recipe.weather == "storm"
    growth, lift = seeded.numbers("cloud forms", 2)
    form = weather.STORM if is_storm else weather.fair_weather(growth)
    top_m = max(floor_m + relief_m, min(highest_m, floor_m + 1.5 * relief_m))
    base_m = max(top_m + OVER_SUMMITS_M + 300 * lift, eye_m + OVER_EYE_M + 400 * lift)
    base_m = max(floor_m + 0.95 * relief_m, eye_m + 1000) if is_storm else base_m
    form = weather.softened(form, recipe.softness)
    clouds = weather.cumulus(
        landmarks_m, eye_m, base_m, scene.light.sun, float(recipe.cloudiness), form, seeded
    )
    scene = scene._replace(clouds=clouds, rain_per_m=RAIN_PER_M * is_storm)
    sea_m = min(floor_m + 0.55 * relief_m, eye_m - 0.13 * relief_m - 40)
    sea_m = min(sea_m, max(float(np.median(hits[:, 2])) - 0.1 * relief_m, floor_m + 0.3 * relief_m))
    if recipe.weather == "cloud-sea" and sea_m > floor_m + 0.05 * relief_m:
        return scene._replace(low_clouds=weather.cloud_sea(sea_m, relief_m, optics, seeded))
    if recipe.weather not in ("cloud-sea", "peak-cloud"):
        return scene

    def heights_m(points: Points) -> Grid:
        return heights_at(scene.clipmap, *np.meshgrid(points.east_m, points.south_m))

    # From under a sea of cloud, one sees it lying along the hillsides.
    base_m = floor_m + relief_m * (0.42 if recipe.weather == "peak-cloud" else 0.2)
    low = weather.peak_cloud(heights_m, base_m, relief_m, landmarks_m[0], optics, seeded)
    return scene._replace(low_clouds=low)


def _mist_per_m(mist: float, height_m: float, prospect: Prospect) -> float:
    """The mist's density: as the setting says, unless that would hide most of the view."""
    _, _, ground_m, distance_m = prospect.hits[
        prospect.hits[:, 3] >= np.median(prospect.hits[:, 3])
    ].T
    heights_m = np.linspace(prospect.eye_m, ground_m, 32) - prospect.floor_m
    unit_depths = distance_m * np.exp(-np.maximum(heights_m, 0) / height_m).mean(axis=0)
    most = MOST_MIST_TAU * mist / (float(np.quantile(unit_depths, 0.45)) + 1e-6)
    if prospect.eye_m < prospect.floor_m + height_m:  # from inside, it veils the sky too
        most /= 2
    return float(min(MIST_TAU * mist**2 / height_m, most))


def _subject_m(terrain: Terrain, camera: Camera | Standpoint) -> float:
    """About how far off the picture's subject is, if the camera is high up or beyond the border."""
    if isinstance(camera, Camera):
        return 1000 * camera.distance
    at_m = 1000 * np.array([camera.stand_east, camera.stand_south])
    outside_m = math.hypot(*(at_m - at_m.clip(0, terrain.land.size_m)))
    return outside_m + camera.eye_height / math.tan(math.radians(max(camera.tilt, LEAST_DOWN_DEG)))


def _with_weather(
    scene: Scene, terrain: Terrain, recipe: Recipe, optics: Optics, prospect: Prospect,
    subject_m: float,
) -> Scene:  # fmt: skip
    x, y, z = optics.eye
    clearance_m = z - float(heights_at(scene.clipmap, np.array([x]), np.array([y]))[0])
    mist_m = (MIST_DEPTH[0] + MIST_DEPTH[1] * recipe.mist) * prospect.relief_m
    height_m = max(1.1 * prospect.relief_m, LEAST_HAZE_HEIGHT_M)
    thinning = math.exp(min(prospect.floor_m / height_m, 5) * 0.6)  # high valleys have haze too
    view_m = float(np.clip(terrain.land.size_m[0], *USUAL_VIEWS_M))
    view_m = max(view_m, SUBJECT_VIEWS * subject_m)
    models_m = scene.materials.tree_m * optics.focal / MODEL_PIXELS
    haze = thinning * extinction_per_m(recipe.haze, view_m)
    is_still = clearance_m < STILL_EYE_M and recipe.weather != "storm"
    return _with_clouds(scene, recipe, optics, prospect)._replace(
        haze_per_m=haze, haze_height_m=height_m,
        mist_per_m=_mist_per_m(recipe.mist, mist_m, prospect), mist_floor_m=prospect.floor_m,
        mist_top_m=prospect.floor_m + mist_m, wind=STILL if is_still else BREEZE,
        models_within_m=models_m if clearance_m < models_m else 0.0,
        grass_within_m=range_m(GRASSES, optics.focal) if clearance_m < 0.5 * models_m else 0.0,
    )  # fmt: skip


def _dome(scene: Scene, recipe: Recipe, direction: float) -> Dome:
    clouds, cover = scene.clouds, scene.clouds.cover
    cirrus = CIRRUS * float(np.interp(cover, (0, 0.15, 0.3), (0, 0.5, 1)))
    high, turn, lean = SeededNoise(recipe.seed).numbers("high sky", 3)
    # After sunset, high cloud is all that still catches the light.
    mackerel = float(np.clip(high + (0.9 if scene.light.sun[2] < 0.1 else -0.2), 0, 0.85))
    galaxy = towards(direction + 90 + 20 * turn, 35 * lean)
    return Dome(
        scene.light, scene.patterns, clouds.east, clouds.south, POLARISER * (1 - cover), cirrus,
        mackerel * min(cover / 0.12, 1), galaxy,
    )  # fmt: skip


def staged(terrain: Terrain, recipe: Recipe, width: int = 0) -> Staging:
    terrain = in_view(terrain, recipe)
    camera = camera_for(terrain, recipe)
    clipmap, views = set_up(terrain, recipe, camera, width or recipe.width)
    climate, optics = terrain.climate, views[0]
    cloudiness = float(recipe.settings.get("cloudiness", 0))  # a block stands indoors
    light = light_at(sun_position(terrain, recipe, camera), has_true_sun(recipe), cloudiness)
    if recipe.settings.get("weather") == "storm":
        light = light._replace(key=STORM_KEY * light.key)
    elif light.disc > 0 and not light.night:
        facing = float(np.dot(light.sun, optics.forward))
        light = light._replace(
            key=light.key * float(np.interp(facing, (0.5, 0.9), (1, BACKLIT_KEY)))
        )
    woods = woods_of(terrain.land, climate)
    materials, season = in_season(climate._replace(materials=woods.materials), recipe.season)
    scene = Scene(
        clipmap, shadow_texture(clipmap, light.sun, optics.eye), light, weather.no_clouds(),
        weather.no_clouds(), patterns(), materials, season, woods,
        trees_within_m(woods, optics.focal),
    )  # fmt: skip
    if recipe.is_outdoors:
        is_panorama = len(views) > 1
        frame = (1.0, 0.5) if is_panorama else half_frame(camera.lens, recipe.height_share)
        prospect = prospect_of(terrain, camera, optics, frame)
        scene = _with_weather(scene, terrain, recipe, optics, prospect, _subject_m(terrain, camera))
    if not clipmap.is_block:
        scene = scene._replace(bounce=bounce_of(scene, optics.eye))
    box_m, (east_m, south_m, _) = box_in_view(scene, views), optics.eye
    eye_m = east_m + clipmap.origin[0], south_m + clipmap.origin[1]
    is_seen = None if clipmap.is_block or len(views) > 1 else partial(is_in_sight, scene, optics)
    detail = min(max(optics.focal / FULL_DETAIL_FOCAL, 0.4), 1.0)
    built = built_in(
        recipe, box_m, eye_m=eye_m, is_even=clipmap.is_block, is_seen=is_seen, detail=detail
    )
    if built.ways or len(built.buildings):
        scene = settled(scene, built, box_m, optics, recipe.season)
    return Staging(scene, _dome(scene, recipe, camera.direction), views)
