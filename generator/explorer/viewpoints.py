"""Other places for the camera, and keeping it where it is."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

import numpy as np

from generator.land.terrain import Terrain
from generator.pictures.scene.camera import Camera, Standpoint, half_frame, optics_of
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.pictures.scene.composition.choice import find_shot
from generator.pictures.scene.composition.outing import AIMS, in_view
from generator.pictures.scene.prospect import prospect_of
from generator.pictures.scene.tripod import eye_of
from generator.preview import preview_terrain
from generator.recipe.catalogue import SETTINGS
from generator.recipe.daytime import has_true_sun
from generator.recipe.draft import is_same_ground
from generator.recipe.look_settings import PLACING, SHOTS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope, Value
from generator.recipe.variations import Variation

MERITS = {"vista": 0.5, "aerial": -0.4}  # of the two views that any land has
UNSEEN = ("size", "edits")  # by the automatic camera, which looks at the land as it grew
HIGHEST_EYE_M = 20_000
STEEPEST_SKYLINE_DEG = 45  # a camera that looks further down sees none


def unplaced(recipe: Recipe) -> Recipe:
    return recipe.replace(**dict.fromkeys(PLACING))


def other_views(recipe: Recipe, count: int) -> list[Variation]:
    """The best of the shots that a land at true scale offers."""
    free = unplaced(recipe).replace(view="scene", framing=None, sun=None)
    terrain, merits = preview_terrain(free), dict(MERITS)
    merits |= {
        s: found.merit for s in SHOTS if s != "vista" and (found := find_shot(terrain, free, s))
    }
    return [
        Variation(free.replace(shot=shot), SHOTS[shot])
        if shot in SHOTS
        else Variation(free.replace(framing=shot), "From the air")
        for shot in sorted(merits, key=merits.__getitem__, reverse=True)[:count]
    ]


def standpoint_of(terrain: Terrain, camera: Camera | Standpoint) -> Standpoint:
    """The same view, as a place on the whole land and a height above it."""
    if isinstance(camera, Standpoint):
        return camera
    x, y, z = eye_of(terrain, camera)
    east, south = (np.add(terrain.origin_m, (x, y)) / 1000).round(3).tolist()
    grounded = Standpoint(camera.direction, camera.tilt, camera.lens, east, south, 0)
    return replace(grounded, eye_height=round(z - eye_of(terrain, grounded)[2], 1))


def _held(recipe: Recipe, terrain: Terrain, camera: Camera | Standpoint) -> dict[str, Value]:
    """A camera stands, unless its link aims it or it is higher than one can stand."""
    standing = standpoint_of(terrain, camera)
    if is_aimed(recipe) or not recipe.is_outdoors or standing.eye_height > HIGHEST_EYE_M:
        return {**camera.settings}
    return {**standing.settings}


def is_aimed(recipe: Recipe) -> bool:
    return any(name in recipe.changed for name in AIMS)


def placing_of(recipe: Recipe) -> dict[str, Value]:
    """The settings that hold its camera and sun where they are."""
    terrain = preview_terrain(recipe)
    camera = camera_for(terrain, recipe)
    sun = recipe.sun if has_true_sun(recipe) else round(sun_bearing(terrain, recipe, camera)) % 360
    return _held(recipe, in_view(terrain, recipe), camera) | {"sun": sun}


def _facing_its_summit(recipe: Recipe) -> dict[str, Value]:
    """The same place and sun, turned so that a narrower picture keeps the chief peak."""
    terrain, placing = in_view(preview_terrain(recipe), recipe), placing_of(recipe)
    camera = camera_for(terrain, recipe)
    eye, (across, up) = eye_of(terrain, camera), half_frame(camera.lens, recipe.height_share)
    frame = 0.55 * across, up  # what stands at its edges is only the picture's wings
    optics = optics_of(eye, camera.direction, camera.tilt, 1, 1, 1)
    east_m, south_m = prospect_of(terrain, camera, optics, frame).landmarks_m[0, :2] - eye[:2]
    if camera.tilt > STEEPEST_SKYLINE_DEG or not (east_m or south_m) or "aim_east" in placing:
        return placing
    return placing | {"direction": round(math.degrees(math.atan2(east_m, -south_m))) % 360}


def _placed(recipe: Recipe) -> dict[str, Value]:
    return {name: value for name, value in recipe.changed.items() if name in PLACING}


def _would_be_recomposed(seen: Recipe, edited: Recipe) -> bool:
    """Whether a new exact screen would move the camera. A named format is composed afresh."""
    is_for_a_screen = "height" in edited.changed and seen.aspect != "panorama"
    return is_for_a_screen and seen.height_share != edited.height_share and not _placed(seen)


def camera_after_edit(
    seen: Recipe, edited: Recipe, turn: Callable[[], AbstractContextManager[object]] = nullcontext
) -> Recipe:
    """The camera stays put while one land, or its picture, is reshaped."""
    if not all(r.is_outdoors and "closeup" in r.settings for r in (seen, edited)):
        return edited
    is_same_shot = all(seen.settings.get(n) == edited.settings.get(n) for n in ("framing", "shot"))
    if not (is_same_shot and is_same_ground(seen, edited) and _placed(seen) == _placed(edited)):
        return edited
    names = (n for n in edited.settings if SETTINGS[n].scope is Scope.LAND and n not in UNSEEN)
    is_same_land = all(seen.settings.get(name) == edited.settings[name] for name in names)
    if is_same_land and not _would_be_recomposed(seen, edited):
        return edited
    with turn():  # only this grows any land
        is_narrower = is_same_land and edited.height_share > max(seen.height_share, 1)
        return edited.replace(**(_facing_its_summit if is_narrower else placing_of)(seen))
