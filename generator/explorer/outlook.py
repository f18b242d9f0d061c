"""Where a recipe's camera and sun stand, with nothing left to “auto”, and how far they may move."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from generator.pictures.scene.camera import Camera, Standpoint, bearing
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.pictures.scene.lights.daylight import sun_elevation_deg
from generator.preview import preview_land
from generator.recipe.catalogue import SETTINGS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Number
from generator.recipe.shapes import HEIGHT_SHARES
from generator.terrain import Terrain

CAMERA_SETTINGS = tuple(Camera.__dataclass_fields__)
OVERVIEW_DISTANCE, OVERVIEW_LENS = 1.2, 32  # in widths of the land, and mm
ORBIT_SHARE, LEAST_EYE_M = 0.15, 30  # from a standpoint to the point that the viewer turns about
LOWEST_SUN_DEG = 12  # the viewer has no twilight, and would go black


def _range_of(name: str) -> tuple[float, float, float]:
    setting = SETTINGS[name]
    assert isinstance(setting, Number)
    return setting.low, setting.high, setting.step


def _overview(recipe: Recipe, datum_m: float) -> Camera:
    """The whole land from above, and from the same side as a plot of it."""
    from generator.pictures.plots import USUAL_ANGLES  # it brings matplotlib, which is slow to load

    direction, tilt = (float(recipe.changed.get(n, USUAL_ANGLES[n])) for n in ("direction", "tilt"))
    range_km, down = OVERVIEW_DISTANCE * recipe.width_km, math.radians(tilt)
    altitude = round(datum_m + 1000 * range_km * math.sin(down))
    return Camera(direction, tilt, altitude, range_km * math.cos(down), 0.5, 0.5, OVERVIEW_LENS)


def _orbiting(terrain: Terrain, camera: Standpoint) -> Camera:
    """The same view, but aimed at a point on the land that the viewer can turn about."""
    east_m, south_m = np.subtract(
        (1000 * camera.stand_east, 1000 * camera.stand_south), terrain.origin_m
    )
    (rows, columns), (east, south) = terrain.heights_m.shape, bearing(camera.direction)
    row, column = (
        int(np.clip(round(m / terrain.spacing_m), 0, n - 1))
        for m, n in ((south_m, rows), (east_m, columns))
    )
    altitude = round(
        max(float(terrain.heights_m[row, column]), 0) + max(camera.eye_height, LEAST_EYE_M)
    )
    away_m = ORBIT_SHARE * terrain.width_m * math.cos(math.radians(camera.tilt))
    aim = np.clip(
        [(east_m + away_m * east) / terrain.width_m, (south_m + away_m * south) / terrain.depth_m],
        0,
        1,
    )
    return Camera(
        camera.direction,
        camera.tilt,
        altitude,
        round(away_m / 1000, 2),
        *aim.round(3).tolist(),
        camera.lens,
    )  # type: ignore[call-arg]


def outlook(recipe: Recipe) -> dict[str, Any]:
    terrain = preview_land(recipe)
    aspects = {name: share for name, share in HEIGHT_SHARES.items() if name != "panorama"}
    if recipe.view_traits.has_camera:
        camera = camera_for(terrain, recipe)
    else:
        camera, recipe = _overview(recipe, terrain.datum_m), recipe.replace(view="scene")
    return {
        "camera": (
            _orbiting(terrain, camera) if isinstance(camera, Standpoint) else camera
        ).settings,
        "is_standing": isinstance(camera, Standpoint),
        "ranges": {name: _range_of(name) for name in CAMERA_SETTINGS},
        "aspect": min(aspects, key=lambda name: abs(aspects[name] - recipe.height_share)),
        "aspects": {
            name: {"label": SETTINGS["aspect"].describe(name), "ratio": 1 / share}
            for name, share in aspects.items()
        },
        "sun": {
            "bearing": round(sun_bearing(terrain, recipe, camera)) % 360,
            "elevation": max(sun_elevation_deg(recipe.hour), LOWEST_SUN_DEG),
        },
    }


def reframed(recipe: Recipe, changes: Mapping[str, Any]) -> Recipe:
    """An aim replaces a standpoint, a format an exact height, and a width keeps the shape."""
    if changes.get("altitude"):
        recipe = recipe.replace(stand_east=None, stand_south=None)
    if changes.get("aspect"):
        recipe = recipe.replace(height=None)
    changed = recipe.replace(**changes)
    sized = recipe.at_width(changed.width)
    return changed.replace(width=sized.width, height=sized.settings.get("height"))
