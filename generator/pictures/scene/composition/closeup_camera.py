"""The automatic camera for a close-up. Frozen, like all of this package.

It looks across the window at the land beyond, from the side that needs the least height to see in.
"""

import math
from dataclasses import replace

import numpy as np

from generator.arrays import Array
from generator.land.terrain import Terrain
from generator.numerics.fields import mean_of
from generator.pictures.scene.camera import Camera, bearing, half_frame
from generator.pictures.scene.composition.locality import locality_of
from generator.pictures.scene.composition.survey import survey_heights_m

LENS = 30  # in mm
DIRECTIONS = range(0, 360, 10)
DISTANCE, AERIAL_DISTANCE = 0.62, 0.85  # from the middle, in widths of the window
DEPRESSION, AERIAL_DEPRESSION = 0.14, 0.6  # the least tangent at which it looks down on the middle
CLEARANCE_M, CLEARANCE = 45, 0.05  # over the ground beneath it: metres, and widths
AHEAD = np.multiply.accumulate([1.0, *[1.1] * 36])  # in distances to the middle
ASIDE = np.array([-0.35, 0.0, 0.35])
BEST_RISE = 1.1  # of the skyline over the window's middle, in half-heights of the picture
MIDDLE_BELOW, SKYLINE_ABOVE = 0.55, 0.6  # the picture's centre, at most, in the same unit


def _surface_m(terrain: Terrain, east_m: Array, south_m: Array) -> Array:
    locality, own_m = locality_of(terrain), np.maximum(survey_heights_m(terrain), 0)
    around_m = locality.surface_m(east_m + terrain.origin_m[0], south_m + terrain.origin_m[1])
    last = len(own_m) - 1
    rows, columns = (
        np.floor(m * (last / round(terrain.width_m)) + 0.5).astype(int) for m in (south_m, east_m)
    )
    is_inside = (np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) <= last)
    inside_m = own_m[rows.clip(0, last), columns.clip(0, last)]
    return np.where(is_inside, inside_m, around_m - terrain.datum_m)


def _view(terrain: Terrain, camera: Camera, depression: float, up: float) -> tuple[float, Camera]:
    """A score, and the camera with a height and tilt that show the point that it aims at."""
    width_m, (east, south) = round(terrain.width_m), bearing(camera.direction)
    x, y, _ = camera.eye(width_m, width_m)
    distance_m = max(1000 * camera.distance, 1)

    def along(shares: Array, aside: Array | float = 0.0) -> Array:
        onward_m = shares * distance_m
        return _surface_m(
            terrain, x + onward_m * (east - aside * south), y + onward_m * (south + aside * east)
        )

    shares = np.arange(17) / 20
    before_m, aim_m = along(shares), float(along(np.array([1.0]))[0])
    least_m = aim_m + depression * distance_m
    clear_m = float(before_m[:3].max()) + CLEARANCE_M + CLEARANCE * width_m
    altitude_m = max(least_m, clear_m, aim_m + float(((before_m - aim_m) / (1 - shares)).max()))
    altitude_m = camera.altitude or math.ceil(altitude_m)
    down = (aim_m - altitude_m) / distance_m
    skyline = max(
        float(((along(AHEAD, ASIDE[:, None]) - altitude_m) / (AHEAD * distance_m)).max()), 0
    )
    middle = min(skyline - SKYLINE_ABOVE * up, down + MIDDLE_BELOW * up)
    tilt = round(-math.degrees(math.atan(max(middle, down))), 1) + 0.0
    facing = (aim_m - float(before_m[8])) / distance_m
    score = min(facing, 0.15) + min(skyline, 0.3 * up) - 0.3 * abs(skyline - down - BEST_RISE * up)
    score -= 2 * (altitude_m - least_m) / distance_m
    return score, replace(camera, altitude=altitude_m, tilt=tilt)


def closeup_camera(
    terrain: Terrain, is_aerial: bool, height_share: float, given: dict[str, float], ways: list[int]
) -> Camera:
    distance = round(
        (AERIAL_DISTANCE if is_aerial else DISTANCE) * round(terrain.width_m) / 1000, 2
    )
    start = replace(Camera(0, 0, 0, distance, 0.5, 0.5, LENS), **given)
    up = half_frame(start.lens, height_share)[1]
    depression = AERIAL_DEPRESSION if is_aerial else DEPRESSION
    directions = [start.direction] if "direction" in given else ways
    views = (_view(terrain, replace(start, direction=d), depression, up) for d in directions)
    return replace(max(views, key=lambda view: view[0])[1], **given)


def faces_right(terrain: Terrain, direction: float) -> bool:
    heights_m, (east, south) = survey_heights_m(terrain), bearing(direction)
    eastward = mean_of(heights_m[:, 0] - heights_m[:, -1])
    southward = mean_of(heights_m[0] - heights_m[-1])
    return southward * east - eastward * south >= 0
