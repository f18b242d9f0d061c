"""The automatic camera: of many viewpoints round the summits, the one that scores best. Frozen.

It sees only the survey grid, so it is the same at every size and width.
"""

import math
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.camera import Camera, bearing, half_frame
from generator.pictures.scene.composition.block_camera import block_camera
from generator.pictures.scene.composition.closeup_camera import closeup_camera, faces_right
from generator.pictures.scene.composition.scoring import (
    LEAST_TOP,
    SIDE_LIGHT,
    score,
    true_scale_score,
)
from generator.pictures.scene.composition.survey import extent_of, ground_near, summits, survey_of
from generator.pictures.scene.composition.viewpoints import Survey, Views, views_from
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain

VIEWPOINTS, TRUE_SCALE_VIEWPOINTS = 1200, 3000
OVER_TREES_M = 150
BEARINGS = np.array([bearing(degrees) for degrees in range(360)])
SIDE_LIGHT_DEG, DEGREES_AN_HOUR = 96, 1.5  # round from the camera's direction, at sunset


class Framing(NamedTuple):
    lens: float  # in mm
    distances: tuple[float, float]  # in widths of the land
    altitudes: tuple[float, float]  # in heights of the land
    clearance: float  # the least height over the ground nearby, in widths
    headroom: float  # the share of the picture above the skyline
    remoteness: float  # how many times farther its foreground lies than a vista's


class Viewpoint(NamedTuple):
    camera: Camera
    faces_right: bool  # most of the slopes that it sees
    survey: Survey


FRAMINGS = {
    "vista": Framing(42, (0.15, 0.5), (0.16, 0.62), 0.01, 0.24, 1.0),
    "aerial": Framing(35, (0.25, 0.65), (1.3, 2.3), 0.06, 0.15, 2.0),
}


def _clearance(framing: Framing, width_m: float) -> float:
    return max(framing.clearance, OVER_TREES_M / width_m)


def _tilt(views: Views, k: int) -> float:
    return round(math.degrees(math.atan(-views.middle[k])), 1) + 0.0


def _best_viewpoint(terrain: Terrain, recipe: Recipe) -> Viewpoint:
    framing, (width_m, depth_share) = FRAMINGS[recipe.framing], extent_of(terrain)
    has_lakes = recipe.has_rivers
    survey = survey_of(terrain, has_lakes, framing.remoteness)
    frame, peaks = half_frame(framing.lens, recipe.aspect), summits(terrain) / width_m
    seeded, top = SeededNoise(recipe.seed), max(float(peaks[0, 2]), 1e-4)
    count = TRUE_SCALE_VIEWPOINTS if terrain.placement else VIEWPOINTS
    draws = np.reshape(seeded.numbers("viewpoints", 4 * count), (4, -1))
    turn, far, high, aside = (draws + 1) / 2
    directions = (360 * turn).astype(int) % 360
    east, south = BEARINGS[directions].T
    # Low land is seen from nearer, and from relatively higher.
    scale = min(max(math.sqrt(top / 0.08), 0.6), 1.5)
    distances = scale * (framing.distances[0] + far * np.ptp(framing.distances))
    aside = (aside - 0.5) * frame[0] * distances
    peak = peaks[np.arange(count) % len(peaks)]
    aim_east = np.round(np.clip(peak[:, 0] - aside * south, 0, 1), 3)
    aim_south = np.round(np.clip((peak[:, 1] + aside * east) / depth_share, 0, 1), 3)
    x, y = aim_east - distances * east, aim_south * depth_share - distances * south
    z = max(top, LEAST_TOP) * (framing.altitudes[0] + high * np.ptp(framing.altitudes))
    z = np.maximum(z, ground_near(survey, x, y) + _clearance(framing, width_m))

    views = views_from(survey, np.column_stack([x, y, z, east, south]), frame, framing.headroom)
    scores = score(views, top)
    if terrain.placement and recipe.framing == "vista":
        scores += true_scale_score(views, z, top)
    if recipe.sun != "auto":
        sun_east, sun_south = bearing(recipe.sun)
        scores -= SIDE_LIGHT.of(east * sun_east + south * sun_south)
    k = int(scores.argmax())
    camera = Camera(
        int(directions[k]), _tilt(views, k), math.ceil(z[k] * width_m),
        round(float(distances[k]) * (width_m / 1000), 2), float(aim_east[k]), float(aim_south[k]),
        framing.lens,
    )  # fmt: skip
    return Viewpoint(camera, bool(views.rightward[k] > 0), survey)


def _completed(terrain: Terrain, recipe: Recipe, given: dict[str, float]) -> Camera:
    """The settings left to “auto” make way for those that were given."""
    framing, (width_m, depth_share) = FRAMINGS[recipe.framing], extent_of(terrain)
    camera, _, survey = _viewpoint(terrain, recipe)
    camera = replace(camera, **given)
    x, y, _ = np.array(camera.eye(width_m, width_m * depth_share))[:, None] / width_m
    if "altitude" not in given:
        least = float(ground_near(survey, x, y)[0]) + _clearance(framing, width_m)
        camera = replace(camera, altitude=max(camera.altitude, math.ceil(least * width_m)))
    if "tilt" in given:
        return camera
    eye = np.array([[x[0], y[0], camera.altitude / width_m, *bearing(camera.direction)]])
    frame = half_frame(camera.lens, recipe.aspect)
    tilt = _tilt(views_from(survey, eye, frame, framing.headroom), 0)
    # From high up, or through a long lens, the point aimed at matters more than the horizon.
    over_summit_m = camera.altitude - float(survey.surface.max()) * width_m
    aimed = math.atan2(over_summit_m, 1000 * camera.distance)
    return replace(camera, tilt=max(tilt, round(math.degrees(aimed - 0.3 * frame[1]), 1), -60.0))


_chosen: WeakKeyDictionary[Terrain, tuple[object, Viewpoint]] = WeakKeyDictionary()


def _viewpoint(terrain: Terrain, recipe: Recipe) -> Viewpoint:
    key, known = (recipe.framing, recipe.aspect, recipe.sun), _chosen.get(terrain)
    if not known or known[0] != key:
        known = _chosen[terrain] = key, _best_viewpoint(terrain, recipe)
    return known[1]


def sun_bearing(terrain: Terrain, recipe: Recipe, camera: Camera) -> float:
    """Left to itself the sun stands to the side that most slopes face, and moves with the hour."""
    if recipe.sun != "auto":
        return float(recipe.sun)
    angle = SIDE_LIGHT_DEG + DEGREES_AN_HOUR * (18 - recipe.hour)
    if recipe.framing == "block":
        is_right = True
    elif terrain.is_closeup:
        is_right = faces_right(terrain, camera.direction)
    else:
        is_right = _viewpoint(terrain, recipe).faces_right
    return camera.direction + (angle if is_right else -angle)


def camera_for(terrain: Terrain, recipe: Recipe) -> Camera:
    """The camera of a recipe whose view is `scene`."""
    settings = {name: recipe.settings[name] for name in Camera.__dataclass_fields__}
    given: dict[str, float] = {n: v for n, v in settings.items() if not isinstance(v, str)}
    datum_m = int(terrain.datum_m)
    if "altitude" in given:
        given["altitude"] -= datum_m
    if recipe.framing == "block":
        camera = block_camera(terrain, recipe.aspect, given)
    elif terrain.is_closeup:
        camera = closeup_camera(terrain, recipe.framing == "aerial", recipe.aspect, given)
    else:
        camera = _completed(terrain, recipe, given) if given else _viewpoint(terrain, recipe).camera
    return replace(camera, altitude=camera.altitude + datum_m)
