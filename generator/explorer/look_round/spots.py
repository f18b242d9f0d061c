"""A spot is a scene whose camera stands somewhere, under a sun that holds still as it turns."""

import numpy as np

from generator.arrays import Array
from generator.numerics.patches import Points
from generator.pictures.scene.camera import Standpoint, bearing
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.composition.outing import in_view
from generator.preview import mapped_land, preview_terrain
from generator.recipe.closeups import land_size_m, window_of
from generator.recipe.daytime import hour_keeping_light
from generator.recipe.draft import STANDPOINT, Draft
from generator.recipe.look_settings import PLACING, TRUE_SUN
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import working

GAZE = ("direction", "tilt", "lens")  # what changes as one looks round
NEAR_CELL_M, NEAR_CELLS = 16.0, 16  # ground too near for an automatic camera's survey
HIDING_SLOPE, DOWNHILL_TILT = 0.2, 5


def position_of(draft: Draft) -> Array | None:
    """The standpoint in metres, if the draft has all of one."""
    position_km = [draft.chosen.get(name) for name in STANDPOINT]
    return None if None in position_km else np.round(1000 * np.array(position_km, float))


def _as_scene(draft: Draft) -> Draft:
    is_panorama = draft.chosen.get("aspect") == "panorama"
    return draft.replace(view="scene", framing=None, **{"aspect": None} if is_panorama else {})


def standing_at(draft: Draft, position_m: Array) -> Draft:
    """The draft as a spot, at the nearest point of the land. Its gaze is left as it was."""
    scene = _as_scene(draft)
    east_m, south_m = position_m = np.clip(position_m, 0, land_size_m(draft.recipe.settings))
    placing = dict.fromkeys(name for name in PLACING if name not in (*GAZE, "eye_height"))
    placing |= {"stand_east": east_m / 1000, "stand_south": south_m / 1000, "shot": None}
    sun = TRUE_SUN if isinstance(scene.recipe.sun, str) else scene.recipe.sun
    spot = scene.replace(**placing | {"clearing": "off"}, sun=sun, lighting=None)
    *corner_m, width_m = window_of(spot.recipe.settings)
    if spot.recipe.is_closeup and np.abs(position_m - corner_m - width_m / 2).max() > width_m / 2:
        spot = spot.replace(closeup=None, closeup_east=None, closeup_south=None, size=None)
    hour = hour_keeping_light(scene.recipe, spot.recipe)
    return spot if hour is None else spot.replace(hour=hour)


def dropped_at(draft: Draft, position_m: Array, direction: int | None = None) -> Draft:
    """The spot of a figure that is set down on the map."""
    placing = dict.fromkeys((*GAZE, "eye_height")) | {"direction": direction}
    return standing_at(_as_scene(draft).replace(**placing), position_m)


def _open_direction(spot: Recipe, position_m: Array, finest: float) -> float:
    """The way to the finest skyline, unless a slope hides it. Then, the way that is most open."""
    points = Points.about(position_m[0], position_m[1], NEAR_CELL_M, NEAR_CELLS)
    surface_m = mapped_land(spot).country_at(points).surface_m
    rise_m = surface_m - surface_m[NEAR_CELLS, NEAR_CELLS] - spot.eye_height
    ways, cells = (finest + np.arange(0, 360, 15)) % 360, np.arange(1, NEAR_CELLS + 1)
    steps = np.array([bearing(way) for way in ways]).T[..., None] * cells
    columns, rows = NEAR_CELLS + np.rint(steps).astype(int)
    horizon = (rise_m[rows, columns] / (NEAR_CELL_M * cells)).max(axis=1)
    across = np.mean([np.roll(horizon, turn) for turn in range(-2, 3)], axis=0)
    return finest if across[0] < HIDING_SLOPE else float(ways[np.argmin(across)])


def under_its_camera(draft: Draft) -> Draft:
    """The spot from which a scene is taken, or the ground beneath a camera in the air."""
    scene = _as_scene(draft)
    with working():
        terrain = preview_terrain(scene.recipe)
        camera, seen = camera_for(terrain, scene.recipe), in_view(terrain, scene.recipe)
    if isinstance(camera, Standpoint):
        position_m = 1000 * np.array([camera.stand_east, camera.stand_south])
        placed = scene.replace(**camera.settings, sun=scene.recipe.sun)
        spot = standing_at(placed, position_m)
        if position_of(scene) is None or "direction" in scene.recipe.changed:
            return spot
        with working():
            direction = _open_direction(spot.recipe, position_m, camera.direction)
        return (
            spot
            if direction == camera.direction
            else spot.replace(direction=direction, tilt=DOWNHILL_TILT)
        )
    position_m = np.add(camera.eye(seen.width_m, seen.depth_m)[:2], seen.origin_m)
    return dropped_at(scene, position_m, round(camera.direction))


def without_gaze(spot: Draft) -> Draft:
    return spot.replace(**dict.fromkeys(GAZE))


def pictured_part(spot: Recipe) -> Recipe:
    """What the faces depend on, so that everyone who stands there shares them."""
    seen = spot.only(Scope.LAND, Scope.COVER, Scope.LOOK, Scope.PLACES)
    return seen.replace(**dict.fromkeys((*GAZE, "width", "height", "aspect", "title")))
