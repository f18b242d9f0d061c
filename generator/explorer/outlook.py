"""Where a recipe's camera and sun stand, with nothing left to “auto”, and how far they may move."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from generator.explorer.viewpoints import standpoint_of
from generator.land.terrain import Terrain
from generator.pictures.scene.camera import Camera, Standpoint, bearing
from generator.pictures.scene.composition import camera_for, sun_position
from generator.pictures.scene.composition.outing import in_view
from generator.preview import preview_terrain
from generator.recipe.catalogue import SETTINGS
from generator.recipe.daytime import has_true_sun
from generator.recipe.draft import POSITION, Draft
from generator.recipe.look_settings import PLACING
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Number
from generator.recipe.shapes import HEIGHT_SHARES

VIEWER_FIELDS = (*PLACING, "aspect", "sun")  # what the viewer sends to have its view rendered
OVERVIEW_DISTANCE, OVERVIEW_LENS = 1.2, 32  # in widths of the land, and mm
ORBIT_SHARE, LEAST_EYE_M = 0.15, 30  # from a standpoint to the point that the viewer turns about
LOWEST_SUN_DEG = 12  # the viewer has no twilight, and would go black


def _ranges() -> dict[str, tuple[float, float, float]]:
    placing = (SETTINGS[name] for name in PLACING)
    return {s.name: (s.low, s.high, s.step) for s in placing if isinstance(s, Number)}


def _overview(recipe: Recipe, datum_m: float) -> Camera:
    """The whole land from above, and from the same side as a plot of it."""
    from generator.pictures.plots import USUAL_ANGLES  # it brings matplotlib, which is slow to load

    direction, tilt = (float(recipe.changed.get(n, USUAL_ANGLES[n])) for n in ("direction", "tilt"))
    range_km, down = OVERVIEW_DISTANCE * recipe.width_km, math.radians(tilt)
    altitude = round(datum_m + 1000 * range_km * math.sin(down))
    return Camera(direction, tilt, altitude, range_km * math.cos(down), 0.5, 0.5, OVERVIEW_LENS)


def _orbiting(terrain: Terrain, camera: Standpoint) -> Camera:
    """The same view, aimed at a point for the viewer to turn about. It may lie off the land."""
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
    aim = (east_m + away_m * east) / terrain.width_m, (south_m + away_m * south) / terrain.depth_m
    return Camera(camera.direction, camera.tilt, altitude, away_m / 1000, *aim, camera.lens)


def _formats(scene: Recipe) -> tuple[str, dict[str, Any]]:
    """The scene's own format, and those on offer. An exact height is the one with no name."""
    shares = {SETTINGS["aspect"].describe(n): (n, share) for n, share in HEIGHT_SHARES.items()}
    if "height" in scene.changed:
        shares = {f"{scene.width} × {scene.height}": ("", scene.height_share), **shares}
    offered: dict[str, Any] = {
        n: {"label": k, "ratio": 1 / s} for k, (n, s) in shares.items() if n != "panorama"
    }
    return min(offered, key=lambda n: abs(1 / offered[n]["ratio"] - scene.height_share)), offered


def outlook(draft: Draft) -> dict[str, Any]:
    recipe, scene = draft.recipe, draft.replace(view="scene").recipe
    terrain, (aspect, aspects) = preview_terrain(recipe), _formats(scene)
    is_scene = recipe.view_traits.has_camera
    camera = camera_for(terrain, recipe) if is_scene else _overview(recipe, terrain.datum_m)
    sun = sun_position(terrain, scene, camera)
    sun_deg = round(sun.bearing_deg) % 360
    view = {
        "camera": camera.settings,
        "standpoint": None,
        "is_aimed": True,
        "ranges": _ranges(),
        "aspect": aspect,
        "aspects": aspects,
        "sun": {
            "bearing": sun_deg,
            "elevation": max(sun.elevation_deg, LOWEST_SUN_DEG),
            "setting": scene.sun if has_true_sun(scene) else sun_deg,
        },
    }
    if not scene.is_outdoors:  # nobody can stand on a block
        return view
    seen = in_view(terrain, recipe) if is_scene else terrain
    standing = standpoint_of(seen, camera)
    orbiting = camera if isinstance(camera, Camera) and seen is terrain else None
    return view | {
        "camera": (orbiting or _orbiting(terrain, standing)).settings,
        "standpoint": {"settings": standing.settings, "origin_m": terrain.origin_m},
        "is_aimed": isinstance(camera, Camera),
    }


def reframing(scene: Recipe, changes: Mapping[str, Any]) -> dict[str, Any]:
    """Changes to a scene, together with the others that they imply.

    A new camera replaces the whole of the old one, a format replaces an exact height, and a new
    width keeps the picture's shape.
    """
    is_placed = any(changes.get(name) for name in POSITION)
    implied: dict[str, Any] = dict.fromkeys(PLACING if is_placed else ())
    if changes.get("aspect"):
        return {**implied, "height": None, **changes}
    changes = {name: value for name, value in changes.items() if name != "aspect"}
    if "width" in changes and "height" in scene.changed:
        sized = scene.at_width(scene.replace(width=changes["width"]).width)
        changes |= {"width": sized.width, "height": sized.height}
    return {**implied, **changes}
