"""The part of a land, too wide to be seen at once, that its scene shows. Frozen."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from generator.arrays import Grid
from generator.caches import attached
from generator.land.frame import REFERENCE_SIZE, Frame
from generator.land.terrain import Terrain
from generator.numerics.fields import smoothstep
from generator.numerics.filters import highest_around
from generator.numerics.hashing import stream_key, uniform_grid
from generator.numerics.patches import binomial
from generator.recipe.look_settings import is_standing
from generator.recipe.recipe import Recipe

AIMS = ("altitude", "distance", "aim_east", "aim_south")
SCENE_M, STANDING_M = 36_000, 6000  # the widths of what a camera is given to find or to stand in
GRAND_RELIEF_M = 2200


def _merits(heights_m: Grid, levels_m: Grid, shot: str) -> Grid:
    """How well the ground round each point suits a shot."""
    surface_m, is_wet = np.maximum(heights_m, levels_m), heights_m < levels_m
    lowest_m = -highest_around(-surface_m)
    relief_m = np.minimum(binomial(highest_around(surface_m) - lowest_m), GRAND_RELIEF_M)
    water = binomial(is_wet & {"lake": levels_m > 0, "coast": levels_m <= 0}.get(shot, True), 2)
    shore = smoothstep(0.02, 0.2, water) * smoothstep(0.7, 0.4, water)
    worth = (relief_m + 100) * smoothstep(3500, 0, lowest_m) * ~is_wet
    return worth * (shore + (0.02 if shot in ("lake", "coast") else 1.2))


def _finest_spot_m(terrain: Terrain, recipe: Recipe, shot: str) -> tuple[float, float]:
    land, frame = terrain.land.unedited, terrain.frame.reference or terrain.frame
    points = frame.points()
    heights_m, levels_m, *_ = land.ground_at(points)
    merits = _merits(heights_m, levels_m, shot)
    if weather := land.weather_at(points, heights_m):  # green valleys set the peaks off
        merits *= 0.5 + smoothstep(0.2, 0.9, weather.wetness) * smoothstep(4, 12, weather.summer_c)
    merits *= 1 + 0.25 * uniform_grid(stream_key(recipe.seed, "outings"), 0, merits.shape)
    row, column = divmod(int(merits.argmax()), merits.shape[1])
    return float(points.east_m[column]), float(points.south_m[row])


_outings: WeakKeyDictionary[Terrain, tuple[object, Terrain]] = attached()


def in_view(terrain: Terrain, recipe: Recipe) -> Terrain:
    """The terrain that a recipe's camera is placed on, which is all of any but the widest."""
    if terrain.width_m <= terrain.land.widest_scene_m:
        return terrain
    is_aimed, stands = any(name in recipe.changed for name in AIMS), is_standing(recipe.settings)
    shot = "" if is_aimed else str(recipe.settings.get("shot", ""))
    given = [recipe.settings.get(name, "auto") for name in ("stand_east", "stand_south")]
    key = given if stands else shot * (shot in ("lake", "coast"))
    if (known := _outings.get(terrain)) and known[0] == key:
        return known[1]
    if stands:
        middles_m = np.add(terrain.origin_m, (terrain.width_m / 2, terrain.depth_m / 2))
        east_m, south_m = (
            m if isinstance(km, str) else 1000 * km for km, m in zip(given, middles_m, strict=True)
        )
    else:
        east_m, south_m = _finest_spot_m(terrain, recipe, shot)
    width_m = STANDING_M if stands else SCENE_M
    corner_m = round(east_m - width_m / 2), round(south_m - width_m / 2)
    frame = Frame(*corner_m, width_m, (REFERENCE_SIZE,) * 2, width_m / (REFERENCE_SIZE - 1), stands)
    _outings[terrain] = key, terrain.land.terrain(replace(frame, reference=frame))
    return _outings[terrain][1]
