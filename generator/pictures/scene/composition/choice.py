"""Which camera a recipe gets, and where its sun stands. Frozen."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from generator.caches import attached
from generator.land.terrain import Terrain
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.camera import Camera, Standpoint, half_frame
from generator.pictures.scene.composition.block_camera import block_camera
from generator.pictures.scene.composition.closeup_camera import (
    DIRECTIONS,
    closeup_camera,
    faces_right,
)
from generator.pictures.scene.composition.lighting import sunlit_shares
from generator.pictures.scene.composition.locality import locality_of
from generator.pictures.scene.composition.outing import AIMS, in_view
from generator.pictures.scene.composition.scoring import SUNLIT_LAND, SUNLIT_PEAKS
from generator.pictures.scene.composition.scouting import Found, Search
from generator.pictures.scene.composition.search import (
    BEARINGS,
    SIDE_LIGHT_DEG,
    completed,
    tilt_of,
    viewpoint,
)
from generator.pictures.scene.composition.shots import FINDERS
from generator.pictures.scene.composition.survey import extent_of, survey_of
from generator.pictures.scene.composition.true_sun import day_at, is_side_lit
from generator.pictures.scene.composition.viewpoints import Survey, views_from
from generator.recipe.daytime import has_true_sun
from generator.recipe.look_settings import is_standing
from generator.recipe.recipe import Recipe
from generator.recipe.sun import SkyPosition, sun_elevation_deg

# How likely each shot is to be tried first, where none is named.
LIKELIHOODS = {"vista": 1.0, "valley": 0.85, "coast": 0.7, "ridges": 0.6}
STANDING_LENS, STANDING_HEADROOM = 26, 0.25
DEGREES_AN_HOUR = 1.5  # the sun moves round behind the camera as it climbs
STANDING_SUNS_DEG = np.array([100, -100, 78, -78, 124, -124])
BEHIND_DEG, AHEAD_SHARE = 132, 0.36  # the latter of the way from the picture's middle to its side

_found: WeakKeyDictionary[Terrain, dict[tuple[str, float], Found | None]] = attached()


def find_shot(terrain: Terrain, recipe: Recipe, shot: str) -> Found | None:
    terrain = in_view(
        terrain,
        recipe.replace(shot=shot) if terrain.width_m > terrain.land.widest_scene_m else recipe,
    )
    known, key = _found.setdefault(terrain, {}), (shot, recipe.height_share)
    if key not in known:
        search = Search(locality_of(terrain), SeededNoise(recipe.seed), recipe.height_share)
        known[key] = FINDERS[shot](search)
    return known[key]


def _given(recipe: Recipe, camera: type[Camera | Standpoint]) -> dict[str, float]:
    settings = {name: recipe.settings.get(name, "auto") for name in camera.__dataclass_fields__}
    return {name: value for name, value in settings.items() if not isinstance(value, str)}


def _shot(terrain: Terrain, recipe: Recipe) -> Standpoint | None:
    """A shot's standpoint, or None for a vista. One that the land lacks gives way to another."""
    asked = str(recipe.settings.get("shot", "vista"))
    if asked == "vista" or not recipe.is_to_scale or any(name in recipe.changed for name in AIMS):
        return None
    if asked != "auto" and (found := find_shot(terrain, recipe, asked)):
        return found.camera
    if terrain.is_closeup:
        return None
    chances = SeededNoise(recipe.seed).numbers("shots", len(LIKELIHOODS))
    ranks = {
        name: (1 + chance) * each
        for (name, each), chance in zip(LIKELIHOODS.items(), chances, strict=True)
    }
    if recipe.weather == "cloud-sea":
        ranks["ridges"] = 9
    for name in sorted(ranks, key=ranks.__getitem__, reverse=True):
        if name == "vista":
            break
        if not (found := find_shot(terrain, recipe, name)) or found.merit <= 0:
            continue
        if not has_true_sun(recipe) or is_side_lit(found.camera.direction):
            return found.camera
    return None


def _eye(terrain: Terrain, recipe: Recipe, camera: Standpoint) -> tuple[Survey, list[float]]:
    """A survey, and the camera's (x, y, z) on it."""
    east_m, south_m = 1000 * camera.stand_east, 1000 * camera.stand_south
    if recipe.is_to_scale:
        locality = locality_of(terrain)
        survey, width_m = locality.survey, float(locality.width_m)
        east_m, south_m = east_m - locality.east_m, south_m - locality.south_m
    else:
        survey, width_m = survey_of(terrain, False, 1), extent_of(terrain)[0]
    (rows, columns), x, y = survey.surface.shape, east_m / width_m, south_m / width_m
    row, column = (
        min(max(round(n * (columns - 1)), 0), count - 1) for n, count in ((y, rows), (x, columns))
    )
    return survey, [x, y, float(survey.surface[row, column]) + (camera.eye_height + 2) / width_m]


def _at_standpoint(terrain: Terrain, recipe: Recipe) -> Standpoint:
    """A camera at the given place. It faces the finest skyline, unless told which way to look."""
    given = _given(recipe, Standpoint)
    middle = np.add(terrain.origin_m, (terrain.width_m / 2, terrain.depth_m / 2))
    east, south = (middle / 1000).round(3).tolist()
    camera = replace(Standpoint(0, 0, STANDING_LENS, east, south, 0), **given)
    survey, eye = _eye(terrain, recipe, camera)
    frame = half_frame(camera.lens, recipe.height_share)
    directions = np.array([int(camera.direction)] if "direction" in given else range(0, 360, 6))
    eyes = np.column_stack([np.tile(eye, (len(directions), 1)), BEARINGS[directions]])
    views = views_from(survey, eyes, frame, STANDING_HEADROOM)
    scores = (
        2 * views.summit / max(float(survey.surface.max()), 1e-6)
        + 0.5 * views.layers
        + 6 * views.prominence
    )
    scores += (
        5 * np.minimum(views.water, 0.2)
        - 8 * views.too_near
        - 2 * views.summit_aside
        - 2 * views.beyond
    )
    k = int(scores.argmax())
    # Some ground must stay in the picture, however high the skyline is.
    views.middle[k] = min(views.middle[k], 0.5 * frame[1])
    return replace(camera, **{"direction": int(directions[k]), "tilt": tilt_of(views, k), **given})


def camera_for(terrain: Terrain, recipe: Recipe) -> Camera | Standpoint:
    """The camera of a recipe whose view is `scene`."""
    terrain = in_view(terrain, recipe)
    if is_standing(recipe.settings):
        return _at_standpoint(terrain, recipe)
    if standpoint := _shot(terrain, recipe):
        return replace(standpoint, **_given(recipe, Standpoint))
    given, datum_m = _given(recipe, Camera), int(terrain.datum_m)
    if "altitude" in given:
        given["altitude"] -= datum_m
    if recipe.framing == "block":
        camera = block_camera(terrain, recipe.height_share, given)
    elif terrain.is_closeup:
        ways = [way for way in DIRECTIONS if not has_true_sun(recipe) or is_side_lit(way)]
        is_aerial = recipe.framing == "aerial"
        camera = closeup_camera(terrain, is_aerial, recipe.height_share, given, ways)
    else:
        camera = completed(terrain, recipe, given) if given else viewpoint(terrain, recipe).camera
    return replace(camera, altitude=camera.altitude + datum_m)


def _sun_turn_deg(terrain: Terrain, recipe: Recipe, camera: Camera | Standpoint) -> int:
    """The sun's angle clockwise from the camera's direction, at sunset."""
    if isinstance(camera, Standpoint):
        (survey, eye), direction = _eye(terrain, recipe, camera), int(camera.direction)
        across, up = half_frame(camera.lens, recipe.height_share)
        eyes = np.array([[*eye, *BEARINGS[direction]]])
        suns = BEARINGS[(direction + STANDING_SUNS_DEG[None]) % 360]
        land, high = sunlit_shares(survey, eyes, across, np.array([-up - camera.tilt / 50]), suns)
        return int(STANDING_SUNS_DEG[(SUNLIT_LAND.of(land) + SUNLIT_PEAKS.of(high)).argmin()])
    if recipe.framing == "block":
        return SIDE_LIGHT_DEG
    if terrain.is_closeup:
        return SIDE_LIGHT_DEG if faces_right(terrain, camera.direction) else -SIDE_LIGHT_DEG
    return viewpoint(terrain, recipe).sun_turn_deg


def sun_bearing(terrain: Terrain, recipe: Recipe, camera: Camera | Standpoint) -> float:
    """Left to itself the sun stands to the side that most slopes face, and moves with the hour."""
    if has_true_sun(recipe):
        return sun_position(terrain, recipe, camera).bearing_deg
    if recipe.sun != "auto":
        return float(recipe.sun)
    turn_deg, lighting = (
        _sun_turn_deg(in_view(terrain, recipe), recipe, camera),
        recipe.settings.get("lighting"),
    )
    angle = abs(turn_deg) + DEGREES_AN_HOUR * (18 - min(max(recipe.hour, 6), 18))
    if lighting == "ahead":
        angle = round(AHEAD_SHARE * 53 * half_frame(camera.lens, recipe.height_share)[0])
    elif lighting == "behind":
        angle = BEHIND_DEG
    return camera.direction + (angle if turn_deg > 0 else -angle)


def sun_position(terrain: Terrain, recipe: Recipe, camera: Camera | Standpoint) -> SkyPosition:
    if has_true_sun(recipe):
        return day_at(terrain, recipe, camera).sun_at(recipe.hour)
    return SkyPosition(sun_bearing(terrain, recipe, camera), sun_elevation_deg(recipe.hour))
