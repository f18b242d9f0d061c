"""From a terrain and a recipe to the world that is drawn and the camera that draws it."""

import math

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.camera import Camera, Optics, bearing, picture_size
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.pictures.scene.composition.survey import summits
from generator.pictures.scene.geometry.land import CRAG_PEAK, Land, land_of
from generator.pictures.scene.lights.daylight import light_at
from generator.pictures.scene.lights.shadows import shadow_texture
from generator.pictures.scene.media.air import extinction_per_m, mist_top_m
from generator.pictures.scene.sky.clouds import clouds_over
from generator.pictures.scene.textures.patterns import patterns
from generator.pictures.scene.vegetation.placement import trees_within_m
from generator.pictures.scene.world import World
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain

LEAST_CLEARANCE_M = 30.0
CLOSEUP_VIEW_M = 20_000


def _above_ground(land: Land, x: float, y: float, z: float) -> tuple[float, float, float]:
    """A camera that would be in the ground or the treetops is lifted clear."""
    column, row = np.searchsorted(land.east_m, x), np.searchsorted(land.south_m, y)
    near = land.relief[max(row - 2, 0) : row + 2, max(column - 2, 0) : column + 2]
    ground_m = float((near[..., 0] + CRAG_PEAK * near[..., 3]).max())
    return float(x), float(y), max(z, ground_m + LEAST_CLEARANCE_M, float(near[..., 1].max()) + 2)


def _landmarks_m(peaks_m: Array, optics: Optics, camera: Camera) -> Array:
    """The summits, and points spread over the lowland before the camera."""
    ahead, aside = np.meshgrid((0.15, 0.22, 0.3, 0.4, 0.55, 0.75), (-0.35, -0.12, 0.12, 0.35))
    onward = np.add((*bearing(camera.direction), 0), np.outer(aside, optics.right))
    points_m = (*optics.eye[:2], 0) + 1000 * camera.distance * ahead.reshape(-1, 1) * onward
    return np.concatenate([peaks_m, points_m])


def staged(terrain: Terrain, recipe: Recipe) -> tuple[World, Optics]:
    size, is_block = picture_size(recipe.width, recipe.aspect), recipe.framing == "block"
    land, camera = land_of(terrain, max(size), is_block), camera_for(terrain, recipe)
    eye = _above_ground(land, *camera.eye(terrain.width_m, terrain.depth_m))
    optics, materials = camera.optics(eye, *size), terrain.climate_traits.materials
    # A block stands indoors, so its recipe has none of these settings.
    cloudiness, softness, haze, mist = (
        float(recipe.settings.get(name, 0)) for name in ("cloudiness", "softness", "haze", "mist")
    )
    light = light_at(recipe.hour, sun_bearing(terrain, recipe, camera), cloudiness)
    landmarks_m = _landmarks_m(summits(terrain), optics, camera) + np.array([0, 0, terrain.datum_m])
    # The air is as clear as suits the distances in view, and a close-up looks far beyond itself.
    view_m = terrain.width_m
    if terrain.is_closeup:
        view_m = max(view_m, min(terrain.land_size_m[0], CLOSEUP_VIEW_M))
        landmarks_m[0, 2] = max(landmarks_m[0, 2], 0.85 * land.top_m)
    top_m = max(float(landmarks_m[0, 2]), 10.0)
    world = World(
        land=land,
        shadows=shadow_texture(land, light.sun),
        light=light,
        clouds=clouds_over(landmarks_m, eye[2], light.sun, cloudiness, softness, recipe.seed),
        patterns=patterns(),
        materials=materials,
        tree_line_m=terrain.climate_traits.zones.tree_line_m,
        trees_within_m=trees_within_m(materials, optics.focal),
        haze=0.0 if is_block else extinction_per_m(haze, view_m),
        haze_height_m=max(1.1 * top_m, math.sqrt(100 * view_m)),
        mist=mist,
        mist_top_m=terrain.datum_m + mist_top_m(mist, top_m - terrain.datum_m, terrain.width_m),
    )
    return world, optics
