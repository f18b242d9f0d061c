"""From a terrain and a recipe to the world that is drawn and the camera that draws it."""

import math
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.numerics.patches import Points
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.camera import Optics, half_frame
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.pictures.scene.composition.survey import summits
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.lights.daylight import towards
from generator.pictures.scene.lights.shadows import shadow_texture
from generator.pictures.scene.lights.twilight import light_at
from generator.pictures.scene.media.air import extinction_per_m, mist_top_m
from generator.pictures.scene.prospect import Prospect, prospect_of
from generator.pictures.scene.seasons import in_season
from generator.pictures.scene.sky import weather
from generator.pictures.scene.sky.clouds import Form
from generator.pictures.scene.sky.dome import Dome
from generator.pictures.scene.textures.patterns import patterns
from generator.pictures.scene.tripod import set_up
from generator.pictures.scene.vegetation.placement import trees_within_m
from generator.pictures.scene.vegetation.undergrowth import GRASSES, range_m
from generator.pictures.scene.world import Wind, World
from generator.recipe.look_settings import is_standing
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain

# A link that has these, and daylight, could have come from the first release.
CLASSIC = {"season": "summer", "weather": "fair", "lighting": "side"}
POLARISER, CIRRUS = 0.3, 0.17
MODEL_PIXELS = 70  # a taller tree is drawn leaf by leaf
MIST_DEPTH, MIST_TAU = (0.035, 0.06), 1.1  # its scale height, in reliefs; its optical depth at most
MOST_MIST_TAU = 1.2  # to the middle of the distant ground
RAIN_PER_M, STORM_KEY, BACKLIT_KEY = 1 / 1500, 0.6, 0.66
STILL_EYE_M = 8.0  # a camera this low waits for the water to be still
STILL, BREEZE = Wind(0.075, 0.06, 0.0, 0.2), Wind(0.4, 0.15, 0.5, 0.4)


class Scene(NamedTuple):
    world: World
    dome: Dome
    views: list[Optics]  # one, or a panorama's six


def is_classic(terrain: Terrain, recipe: Recipe) -> bool:
    is_usual = all(recipe.settings.get(name, usual) == usual for name, usual in CLASSIC.items())
    is_new = bool(terrain.placement) or is_standing(recipe.settings) or recipe.aspect == "panorama"
    return is_usual and 6 <= recipe.hour <= 18 and not (is_new and recipe.is_outdoors)


def _classic_landmarks_m(terrain: Terrain, optics: Optics, distance_m: float) -> Array:
    """The summits, and points spread over the lowland before the camera."""
    ahead, aside = np.meshgrid((0.15, 0.22, 0.3, 0.4, 0.55, 0.75), (-0.35, -0.12, 0.12, 0.35))
    onward = np.add((optics.right[1], -optics.right[0], 0), np.outer(aside, optics.right))
    points_m = (*optics.eye[:2], 0) + distance_m * ahead.reshape(-1, 1) * onward
    return np.concatenate([summits(terrain), points_m])


def _classic(
    world: World, terrain: Terrain, recipe: Recipe, optics: Optics, distance_m: float
) -> World:
    landmarks_m = _classic_landmarks_m(terrain, optics, distance_m)
    peak_m, eye_m, seeded = float(landmarks_m[:, 2].max()), optics.eye[2], SeededNoise(recipe.seed)
    base_m, top_m = max(1.1 * peak_m + 350, eye_m + 0.7 * peak_m + 500), max(peak_m, 10.0)
    form = weather.softened(Form(), recipe.softness)
    return world._replace(
        clouds=weather.cumulus(
            landmarks_m, eye_m, base_m, world.light.sun, float(recipe.cloudiness), form, seeded
        ),
        haze=extinction_per_m(recipe.haze, terrain.width_m),
        haze_height_m=max(1.1 * top_m, math.sqrt(100 * terrain.width_m)),
        mist=float(recipe.mist),
        mist_top_m=mist_top_m(recipe.mist, top_m, terrain.width_m),
    )


def _with_clouds(world: World, recipe: Recipe, optics: Optics, prospect: Prospect) -> World:
    landmarks_m, floor_m, relief_m, hits, eye_m, highest_m = prospect
    relief_m = max(relief_m, 250.0)
    seeded, is_storm = SeededNoise(recipe.seed), recipe.weather == "storm"
    growth, lift = seeded.numbers("cloud forms", 2)
    form = (
        weather.STORM
        if is_storm
        else Form(
            680 * (1 + 0.3 * growth),
            1400 * (1 + 0.4 * growth),
            1.5,
            fray=34.0,
            wisp=20.0,
            gloom=0.36,
        )
    )
    top_m = max(floor_m + relief_m, min(highest_m, floor_m + 1.5 * relief_m))
    base_m = max(top_m + 500 + 300 * lift, eye_m + 1500 + 400 * lift)
    base_m = max(floor_m + 0.95 * relief_m, eye_m + 1000) if is_storm else base_m
    form = weather.softened(form, recipe.softness)
    clouds = weather.cumulus(
        landmarks_m, eye_m, base_m, world.light.sun, float(recipe.cloudiness), form, seeded
    )
    world = world._replace(clouds=clouds, rain=RAIN_PER_M * is_storm)
    sea_m = min(floor_m + 0.55 * relief_m, eye_m - 0.13 * relief_m - 40)
    sea_m = min(sea_m, max(float(np.median(hits[:, 2])) - 0.1 * relief_m, floor_m + 0.3 * relief_m))
    if recipe.weather == "cloud-sea" and sea_m > floor_m + 0.05 * relief_m:
        return world._replace(low_clouds=weather.cloud_sea(sea_m, relief_m, optics, seeded))
    if recipe.weather not in ("cloud-sea", "peak-cloud"):
        return world

    def heights_m(points: Points) -> Grid:
        return heights_at(world.land, *np.meshgrid(points.east_m, points.south_m))

    # From under a sea of cloud, one sees it lying along the hillsides.
    base_m = floor_m + relief_m * (0.42 if recipe.weather == "peak-cloud" else 0.2)
    low = weather.peak_cloud(heights_m, base_m, relief_m, landmarks_m[0], optics, seeded)
    return world._replace(low_clouds=low)


def _mist_per_m(mist: float, height_m: float, prospect: Prospect) -> float:
    """As thick as the setting says, unless that would hide most of the view."""
    _, _, ground_m, distance_m = prospect.hits[
        prospect.hits[:, 3] >= np.median(prospect.hits[:, 3])
    ].T
    heights_m = np.linspace(prospect.eye_m, ground_m, 32) - prospect.floor_m
    unit_depths = distance_m * np.exp(-np.maximum(heights_m, 0) / height_m).mean(axis=0)
    most = MOST_MIST_TAU * mist / (float(np.quantile(unit_depths, 0.45)) + 1e-6)
    if prospect.eye_m < prospect.floor_m + height_m:  # from inside, it veils the sky too
        most /= 2
    return float(min(MIST_TAU * mist**2 / height_m, most))


def _natural(
    world: World, terrain: Terrain, recipe: Recipe, optics: Optics, prospect: Prospect
) -> World:
    x, y, z = optics.eye
    clearance_m = z - float(heights_at(world.land, np.array([x]), np.array([y]))[0])
    mist_m = (MIST_DEPTH[0] + MIST_DEPTH[1] * recipe.mist) * prospect.relief_m
    height_m = max(1.1 * prospect.relief_m, 1500.0)
    thinning = math.exp(min(prospect.floor_m / height_m, 5) * 0.6)  # high valleys have haze too
    view_m = min(max(terrain.land_size_m[0], 12e3), 24e3)
    models_m = world.materials.tree_m * optics.focal / MODEL_PIXELS
    haze = thinning * extinction_per_m(recipe.haze, view_m)
    is_still = clearance_m < STILL_EYE_M and recipe.weather != "storm"
    return _with_clouds(world, recipe, optics, prospect)._replace(
        haze=haze, haze_height_m=height_m,
        mist=_mist_per_m(recipe.mist, mist_m, prospect), mist_floor_m=prospect.floor_m,
        mist_top_m=prospect.floor_m + mist_m, wind=STILL if is_still else BREEZE,
        models_within_m=models_m if clearance_m < models_m else 0.0,
        grass_within_m=range_m(GRASSES, optics.focal) if clearance_m < 0.5 * models_m else 0.0,
    )  # fmt: skip


def _dome(world: World, recipe: Recipe, direction: float) -> Dome:
    clouds, cover = world.clouds, world.clouds.cover
    cirrus = CIRRUS * float(np.interp(cover, (0, 0.15, 0.3), (0, 0.5, 1)))
    dome = Dome(
        world.light, world.patterns, clouds.east, clouds.south, POLARISER * (1 - cover), cirrus
    )
    if world.is_classic:
        return dome
    high, turn, lean = SeededNoise(recipe.seed).numbers("high sky", 3)
    # After sunset, high cloud is all that still catches the light.
    mackerel = float(np.clip(high + (0.9 if world.light.sun[2] < 0.1 else -0.2), 0, 0.85))
    galaxy = towards(direction + 90 + 20 * turn, 35 * lean)
    return dome._replace(
        mackerel=mackerel * min(cover / 0.12, 1),
        glow=2.2,
        galaxy=galaxy,
    )


def staged(terrain: Terrain, recipe: Recipe, width: int = 0) -> Scene:
    camera = camera_for(terrain, recipe)
    land, views = set_up(terrain, recipe, camera, width or recipe.width)
    climate, optics = terrain.climate_traits, views[0]
    cloudiness = float(recipe.settings.get("cloudiness", 0))  # a block stands indoors
    light = light_at(
        recipe.hour, sun_bearing(terrain, recipe, camera), cloudiness, is_classic(terrain, recipe)
    )
    if recipe.settings.get("weather") == "storm":
        light = light._replace(key=STORM_KEY * light.key)
    elif not is_classic(terrain, recipe) and light.disc > 0 and not light.night:
        facing = float(np.dot(light.sun, optics.forward))
        light = light._replace(
            key=light.key * float(np.interp(facing, (0.5, 0.9), (1, BACKLIT_KEY)))
        )
    world = World(
        land, shadow_texture(land, light.sun, optics.eye), light, weather.no_clouds(),
        weather.no_clouds(), patterns(), climate.materials, float(climate.zones.tree_line_m),
        trees_within_m(climate.materials, optics.focal), 0.0, 1000.0, 0.0, 100.0,
    )  # fmt: skip
    if not is_classic(terrain, recipe):
        materials, season = in_season(terrain.climate, climate, recipe.season)
        world = world._replace(is_classic=False, materials=materials, season=season)
    if recipe.is_outdoors and world.is_classic:
        world = _classic(world, terrain, recipe, optics, 1000 * camera.settings["distance"])
    elif recipe.is_outdoors:
        is_panorama = len(views) > 1
        frame = (1.0, 0.5) if is_panorama else half_frame(camera.lens, recipe.height_share)
        prospect = prospect_of(terrain, camera, optics, frame)
        world = _natural(world, terrain, recipe, optics, prospect)
    return Scene(world, _dome(world, recipe, camera.direction), views)
