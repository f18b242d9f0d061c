"""Setting a camera on the land. How finely that is built depends on where the camera ends up."""

from dataclasses import replace

import numpy as np

from generator.land.terrain import Terrain
from generator.numerics.patches import Points
from generator.numerics.resampling import resample
from generator.pictures.scene.camera import EARTH_M, FRAME_MM, Camera, Optics, Standpoint, optics_of
from generator.pictures.scene.geometry.building import clipmap_for
from generator.pictures.scene.geometry.clipmap import Clipmap
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.panorama import cube_views
from generator.recipe.daytime import has_true_sun
from generator.recipe.look_settings import is_standing
from generator.recipe.recipe import Recipe
from generator.vectors import Triple

LEAST_CLEARANCE_M, OVER_WATER_M = 30.0, 2.0  # of a camera that is aimed, and has no standpoint
ROUGH_SPACING_M = 14.0  # of a first look at the ground, which the built land then corrects
NEARBY = np.arange(-2.0, 3.0)  # in cells
BLOCK_POINTS = 65  # along each side of a block, to find it by
FRAME_EDGE = 0.1  # of the picture's height: a block that reaches no farther in is out of view


def _ground_near(
    terrain: Terrain, x: float, y: float, spacing_m: float, breadth: float = 1
) -> tuple[float, float]:
    """The highest ground and the highest water."""
    ground = terrain.country_at(
        Points(y + breadth * spacing_m * NEARBY, x + breadth * spacing_m * NEARBY, spacing_m)
    )
    return float(ground.heights_m.max()), float(ground.water_levels_m.max())


def _has_clearing(recipe: Recipe) -> bool:
    """A composed picture gets a clearing, as it gets its sun. No link before 1.2 has a true sun."""
    if not is_standing(recipe.settings):
        return True
    is_held_shot = recipe.changed.get("shot", "vista") != "vista"
    return recipe.clearing != "off" and (is_held_shot or not has_true_sun(recipe))


def eye_of(terrain: Terrain, camera: Camera | Standpoint) -> Triple:
    if isinstance(camera, Standpoint):
        x, y = np.subtract(
            (1000 * camera.stand_east, 1000 * camera.stand_south), terrain.origin_m
        ).tolist()
        return x, y, max(_ground_near(terrain, x, y, ROUGH_SPACING_M, 0.1)) + camera.eye_height
    # A camera that would be in the ground or the treetops is lifted clear.
    x, y, z = camera.eye(terrain.width_m, terrain.depth_m)
    spacing_m = max(ROUGH_SPACING_M, 0.75 * terrain.land.finest_m)
    ground_m, water_m = _ground_near(terrain, x, y, spacing_m)
    return float(x), float(y), max(z, ground_m + LEAST_CLEARANCE_M, water_m + OVER_WATER_M)


def _views(eye: Triple, recipe: Recipe, camera: Camera | Standpoint, width: int) -> list[Optics]:
    if recipe.aspect == "panorama":
        return cube_views(eye, camera.direction, width)
    height = max(round(width * recipe.height_share), 1)
    focal = max(width, height) * camera.lens / FRAME_MM
    return [optics_of(eye, camera.direction, camera.tilt, focal, width, height)]


def _tilt_to_block(terrain: Terrain, floor_m: float, optics: Optics) -> float | None:
    """The tilt that centres a block, if the picture would show little but the table."""
    top_m = np.maximum(resample(terrain.survey_m, (BLOCK_POINTS, BLOCK_POINTS)), 0)
    (x, y, z), (south, east) = optics.eye, np.indices(top_m.shape) / (BLOCK_POINTS - 1)
    ahead_m = (east * terrain.width_m - x) * optics.right[1]
    ahead_m -= (south * terrain.depth_m - y) * optics.right[0]
    downs = np.arctan2([z - top_m, np.full_like(top_m, z - floor_m)], ahead_m)
    tilt = np.arcsin(-optics.forward[2])
    reach = np.arctan((0.5 - FRAME_EDGE) * optics.height / optics.focal)
    if downs.min() < tilt + reach and downs.max() > tilt - reach:
        return None
    return round(min(float(np.degrees(downs.min() + downs.max())) / 2, 90), 1)


def set_up(
    terrain: Terrain, recipe: Recipe, camera: Camera | Standpoint, width: int
) -> tuple[Clipmap, list[Optics]]:
    is_block, (x, y, z) = recipe.framing == "block", eye_of(terrain, camera)
    curvature = 0.0 if is_block else 1 / (2 * EARTH_M)
    views = [
        view._replace(curvature=curvature) for view in _views((x, y, z), recipe, camera, width)
    ]
    eye_height_m = camera.eye_height if isinstance(camera, Standpoint) else None
    clipmap = clipmap_for(terrain, views, is_block, eye_height_m if _has_clearing(recipe) else None)
    if is_block and len(views) == 1:
        tilt = _tilt_to_block(terrain, clipmap.floor_m, views[0])
        if tilt is not None:
            return clipmap, _views((x, y, z), recipe, replace(camera, tilt=tilt), width)
    if eye_height_m is None:
        return clipmap, views
    z = float(heights_at(clipmap, np.array([x]), np.array([y]))[0]) + eye_height_m
    return clipmap, [view._replace(eye=(x, y, z)) for view in views]
