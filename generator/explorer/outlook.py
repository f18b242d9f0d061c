"""Where a recipe's camera and sun stand, with nothing left to “auto”, and how far they may move."""

import math
from typing import Any

from generator.pictures.scene.camera import HEIGHT_SHARES, Camera
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.pictures.scene.lights.daylight import sun_elevation_deg
from generator.preview import preview_land
from generator.recipe.catalogue import SETTINGS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Number

CAMERA_SETTINGS = tuple(Camera.__dataclass_fields__)
OVERVIEW_DISTANCE, OVERVIEW_LENS = 1.2, 32  # in widths of the land, and mm
LOWEST_SUN_DEG = 12  # the viewer has no twilight, and would go black


def _range_of(name: str) -> tuple[float, float, float]:
    setting = SETTINGS[name]
    assert isinstance(setting, Number)
    return setting.low, setting.high, setting.step


def _overview(recipe: Recipe) -> Camera:
    """The whole land from above, and from the same side as a plot of it."""
    from generator.pictures.plots import USUAL_ANGLES  # it brings matplotlib, which is slow to load

    direction, tilt = (float(recipe.changed.get(n, USUAL_ANGLES[n])) for n in ("direction", "tilt"))
    range_km, down = OVERVIEW_DISTANCE * recipe.extent, math.radians(tilt)
    altitude = round(1000 * range_km * math.sin(down))
    return Camera(direction, tilt, altitude, range_km * math.cos(down), 0.5, 0.5, OVERVIEW_LENS)


def outlook(recipe: Recipe) -> dict[str, Any]:
    terrain = preview_land(recipe)
    if recipe.view_traits.has_camera:
        camera = camera_for(terrain, recipe)
    else:
        camera, recipe = _overview(recipe), recipe.replace(view="scene")
    return {
        "camera": camera.settings,
        "ranges": {name: _range_of(name) for name in CAMERA_SETTINGS},
        "aspect": recipe.aspect,
        "aspects": {
            name: {"label": SETTINGS["aspect"].describe(name), "ratio": 1 / share}
            for name, share in HEIGHT_SHARES.items()
        },
        "sun": {
            "bearing": round(sun_bearing(terrain, recipe, camera)) % 360,
            "elevation": max(sun_elevation_deg(recipe.hour), LOWEST_SUN_DEG),
        },
    }
