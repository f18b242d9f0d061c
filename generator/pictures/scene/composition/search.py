"""The camera of a vista: of many viewpoints round the summits, the one that scores best. Frozen.

It sees only the survey grid, so it is the same at every size and width.
"""

import math
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from generator.arrays import Array
from generator.caches import attached
from generator.land.terrain import Terrain
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.camera import Camera, bearing, half_frame
from generator.pictures.scene.composition.lighting import sunlit_shares
from generator.pictures.scene.composition.scoring import (
    LEAST_TOP,
    SIDE_LIGHT,
    SUNLIT_LAND,
    SUNLIT_PEAKS,
    score,
    true_scale_score,
)
from generator.pictures.scene.composition.survey import extent_of, ground_near, summits, survey_of
from generator.pictures.scene.composition.true_sun import FLAT_LIGHT, is_side_lit
from generator.pictures.scene.composition.viewpoints import Survey, Views, views_from
from generator.recipe.daytime import has_true_sun
from generator.recipe.recipe import Recipe

VIEWPOINTS, TRUE_SCALE_VIEWPOINTS = 1200, 2000
OVER_TREES_M = 150
BEARINGS = np.array([bearing(degrees) for degrees in range(360)])
SIDE_LIGHT_DEG = 96  # round from the camera's direction, at sunset
SHORTLIST, NUDGES = 24, 48
NUDGE_SHARES = np.array([[0.035], [0.3], [0.3], [0.3]])  # of each of a viewpoint's four ranges
SUN_TURNS_DEG = np.array([84, -84, 100, -100, 116, -116])


class Framing(NamedTuple):
    lens: float  # in mm
    distances: tuple[float, float]  # in widths of the land
    altitudes: tuple[float, float]  # in heights of the land
    clearance: float  # the least height over the ground nearby, in widths
    headroom: float  # the share of the picture above the skyline
    remoteness: float  # how many times farther its foreground lies than a vista's


class Viewpoint(NamedTuple):
    camera: Camera
    sun_turn_deg: int  # clockwise from the camera's direction, at sunset
    survey: Survey


class _Candidates(NamedTuple):
    """Lengths are in widths of the land."""

    eyes: Array
    directions: Array
    distances: Array
    aim_east: Array
    aim_south: Array
    views: Views
    scores: Array


FRAMINGS = {
    "vista": Framing(42, (0.15, 0.5), (0.16, 0.62), 0.01, 0.24, 1.0),
    "aerial": Framing(35, (0.25, 0.65), (1.3, 2.3), 0.06, 0.15, 2.0),
}


def _clearance(framing: Framing, width_m: float) -> float:
    return max(framing.clearance, OVER_TREES_M / width_m)


def tilt_of(views: Views, k: int) -> float:
    return round(math.degrees(math.atan(-views.middle[k])), 1) + 0.0


def _tried(
    terrain: Terrain, recipe: Recipe, survey: Survey, draws: Array, peak_numbers: Array
) -> _Candidates:
    """`draws` are four rows of shares: of a turn, and of the distances, heights and offsets."""
    framing, (width_m, depth_share) = FRAMINGS[recipe.framing], extent_of(terrain)
    frame, peaks = half_frame(framing.lens, recipe.height_share), summits(terrain) / width_m
    top, (turn, far, high, aside) = max(float(peaks[0, 2]), 1e-4), draws
    directions = (360 * turn).astype(int) % 360
    east, south = BEARINGS[directions].T
    # Low land is seen from nearer, and from relatively higher.
    scale = min(max(math.sqrt(top / 0.08), 0.6), 1.5)
    distances = scale * (framing.distances[0] + far * np.ptp(framing.distances))
    aside = (aside - 0.5) * frame[0] * distances
    peak = peaks[peak_numbers % len(peaks)]
    aim_east = np.round(np.clip(peak[:, 0] - aside * south, 0, 1), 3)
    aim_south = np.round(np.clip((peak[:, 1] + aside * east) / depth_share, 0, 1), 3)
    x, y = aim_east - distances * east, aim_south * depth_share - distances * south
    z = max(top, LEAST_TOP) * (framing.altitudes[0] + high * np.ptp(framing.altitudes))
    z = np.maximum(z, ground_near(survey, x, y) + _clearance(framing, width_m))

    eyes = np.column_stack([x, y, z, east, south])
    views = views_from(survey, eyes, frame, framing.headroom)
    scores = score(views, top)
    if recipe.is_to_scale and recipe.framing == "vista":
        scores += true_scale_score(views, z, top)
    if has_true_sun(recipe):
        scores -= FLAT_LIGHT * ~np.array([is_side_lit(way) for way in directions.tolist()])
    elif recipe.sun != "auto":
        sun_east, sun_south = bearing(recipe.sun)
        scores -= SIDE_LIGHT.of(east * sun_east + south * sun_south)
    return _Candidates(eyes, directions, distances, aim_east, aim_south, views, scores)


def _best_lit(
    survey: Survey, tried: _Candidates, among: Array, frame: tuple[float, float]
) -> tuple[int, int]:
    """The candidate and the turn of the sun that together score best."""
    suns = BEARINGS[(tried.directions[among, None] + SUN_TURNS_DEG) % 360]
    bottoms = tried.views.middle[among] - frame[1]
    land, high = sunlit_shares(survey, tried.eyes[among], frame[0], bottoms, suns)
    scores = tried.scores[among, None] - SUNLIT_LAND.of(land) - SUNLIT_PEAKS.of(high)
    place, sun = divmod(int(scores.argmax()), len(SUN_TURNS_DEG))
    return int(among[place]), int(SUN_TURNS_DEG[sun])


def _best_viewpoint(terrain: Terrain, recipe: Recipe) -> Viewpoint:
    framing, (width_m, _) = FRAMINGS[recipe.framing], extent_of(terrain)
    survey = survey_of(terrain, recipe.has_rivers, framing.remoteness)
    seeded = SeededNoise(recipe.seed)
    count = TRUE_SCALE_VIEWPOINTS if recipe.is_to_scale else VIEWPOINTS
    draws = (np.reshape(seeded.numbers("viewpoints", 4 * count), (4, -1)) + 1) / 2
    tried = _tried(terrain, recipe, survey, draws, np.arange(count))
    if recipe.is_to_scale:  # each of the best is then tried a little to every side
        best = np.repeat(np.argsort(-tried.scores, kind="stable")[:SHORTLIST], NUDGES)
        nudges = np.reshape(seeded.numbers("nudges", 4 * len(best)), (4, -1)) * NUDGE_SHARES
        nudges[:, ::NUDGES] = 0
        draws = np.clip(draws[:, best] + nudges, [[-1], [0], [0], [0]], np.c_[[2, 1.3, 1.2, 1]])
        tried = _tried(terrain, recipe, survey, draws, best)
    k = int(tried.scores.argmax())
    sun_turn_deg = SIDE_LIGHT_DEG if tried.views.rightward[k] > 0 else -SIDE_LIGHT_DEG
    if recipe.is_to_scale and recipe.sun == "auto":
        best = tried.scores.reshape(SHORTLIST, NUDGES).argmax(1) + NUDGES * np.arange(SHORTLIST)
        k, sun_turn_deg = _best_lit(
            survey, tried, best, half_frame(framing.lens, recipe.height_share)
        )
    camera = Camera(
        int(tried.directions[k]), tilt_of(tried.views, k), math.ceil(tried.eyes[k, 2] * width_m),
        round(float(tried.distances[k]) * (width_m / 1000), 2), float(tried.aim_east[k]),
        float(tried.aim_south[k]), framing.lens,
    )  # fmt: skip
    return Viewpoint(camera, sun_turn_deg, survey)


def completed(terrain: Terrain, recipe: Recipe, given: dict[str, float]) -> Camera:
    """A camera with the given settings, for which those left to “auto” make way."""
    framing, (width_m, depth_share) = FRAMINGS[recipe.framing], extent_of(terrain)
    camera, _, survey = viewpoint(terrain, recipe)
    camera = replace(camera, **given)
    x, y, _ = np.array(camera.eye(width_m, width_m * depth_share))[:, None] / width_m
    if "altitude" not in given:
        least = float(ground_near(survey, x, y)[0]) + _clearance(framing, width_m)
        camera = replace(camera, altitude=max(camera.altitude, math.ceil(least * width_m)))
    if "tilt" in given:
        return camera
    eye = np.array([[x[0], y[0], camera.altitude / width_m, *bearing(camera.direction)]])
    frame = half_frame(camera.lens, recipe.height_share)
    tilt = tilt_of(views_from(survey, eye, frame, framing.headroom), 0)
    # From high up, or through a long lens, the point aimed at matters more than the horizon.
    over_summit_m = camera.altitude - float(survey.surface.max()) * width_m
    aimed = math.atan2(over_summit_m, 1000 * camera.distance)
    return replace(camera, tilt=max(tilt, round(math.degrees(aimed - 0.3 * frame[1]), 1), -60.0))


_chosen: WeakKeyDictionary[Terrain, tuple[object, Viewpoint]] = attached()


def viewpoint(terrain: Terrain, recipe: Recipe) -> Viewpoint:
    key, known = (recipe.framing, recipe.height_share, recipe.sun), _chosen.get(terrain)
    if not known or known[0] != key:
        known = _chosen[terrain] = key, _best_viewpoint(terrain, recipe)
    return known[1]
