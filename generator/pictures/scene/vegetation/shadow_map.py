"""The shadows of single leaves and stones, near a low camera."""

import math

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, optics_of, project
from generator.pictures.scene.lights.daylight import Light
from generator.pictures.scene.samples import GROUND, hit_of
from generator.pictures.scene.stands import BARE, BROADLEAF, CONIFER, GRASS, PALM
from generator.pictures.scene.vegetation.models import Models
from generator.pictures.scene.vegetation.placement import SHADOWS_WITHIN_M
from generator.pictures.scene.vegetation.raster import (
    FRAGMENT,
    WARP_M,
    Screen,
    on_screen,
    rasterise,
)
from generator.vectors import Triple, clamp, smoothstep
from generator.work import in_rows

TEXELS_PER_FOCAL, MOST_TEXELS = 1.1, 2400
LEAF_DETAIL = 0.3  # leaves are drawn into it as if for a picture this much smaller
FOOT_SHADE, TALL = 0.8, (CONIFER, BROADLEAF, PALM, BARE)
AHEAD_M = 8.0  # from the camera to the map's middle


def shadow_map(light: Light, optics: Optics, models: Models, instances: Array) -> Screen:
    side = min(int(TEXELS_PER_FOCAL * optics.focal) + 8, MOST_TEXELS) if len(instances) else 2
    middle = tuple((np.array(optics.eye) + AHEAD_M * np.array(optics.forward)).tolist())
    direction, tilt = math.atan2(-light.sun[0], light.sun[1]), math.asin(light.sun[2])
    focal = side / 2 * (1 + WARP_M / SHADOWS_WITHIN_M)
    sun = optics_of(middle, math.degrees(direction), math.degrees(tilt), focal, side, side)
    whole = Screen(sun, True, 0, np.zeros((side, side), np.float32), np.empty((0, 0), FRAGMENT))
    near = instances[instances["distance"] < SHADOWS_WITHIN_M]

    def draw(first: int, stop: int) -> None:
        part = whole._replace(first_column=first, nearness=whole.nearness[first:stop])
        rasterise(part, models, near, LEAF_DETAIL * optics.focal)

    in_rows(draw, (side, side))
    return whole


@picture_inline
def sun_past_plants(shadows: Screen, point: Triple, distance_m: float, softness_m: float) -> float:
    """Compares 16 texels (Reeves and others 1987). One nearer than `softness_m` counts less."""
    x, y, nearness = on_screen(shadows.optics, True, point)
    side = len(shadows.nearness)
    if not (1 < x < side - 3 and 1 < y < side - 3):
        return 1.0
    shade, softness_m = 0.0, softness_m * (1 + distance_m / 12)
    for i in range(int(x) - 1, int(x) + 3):
        for j in range(int(y) - 1, int(y) + 3):
            weight = clamp(2 - abs(x - i)) * clamp(2 - abs(y - j)) / 9
            shade += weight * clamp((shadows.nearness[i, j] - nearness) / softness_m - 0.5)
    return 1 - 0.96 * min(shade, 1.0) * smoothstep(
        SHADOWS_WITHIN_M + 40, SHADOWS_WITHIN_M, distance_m
    )


@picture_kernel
def cast_near_shadows(shadows: Screen, samples: Array) -> None:
    for i in range(len(samples)):
        sample, distance_m = samples[i], samples[i].distance + samples[i].travelled
        if sample.kind == GROUND and distance_m < SHADOWS_WITHIN_M + 40:
            sample.sun *= sun_past_plants(shadows, hit_of(sample), distance_m, 0.02)


@picture_kernel
def shade_feet(optics: Optics, instances: Array, first_column: int, samples: Array) -> None:
    """Hide some of the sky from the ground round each stone, bush and tree."""
    stop_column = first_column + len(samples) // optics.height
    for instance in instances:
        radius_m = instance.size * instance.girth * (0.3 if instance.kind in TALL else 0.85)
        column, row, ahead = project(optics, (instance.x + 0.0, instance.y + 0.0, instance.z + 0.0))
        pixels = min(radius_m * optics.focal / max(ahead, 0.5), 0.5 * optics.width)
        if instance.kind == GRASS or ahead < 0 or pixels < 2:
            continue
        tall = pixels * min(0.35 + abs(optics.eye[2] - instance.z) / instance.distance, 1.0) + 1
        for i in range(
            max(int(column - pixels), first_column), min(int(column + pixels) + 2, stop_column)
        ):
            for j in range(max(int(row - tall), 0), min(int(row + tall) + 1, optics.height)):
                sample = samples[(i - first_column) * optics.height + j]
                if sample.kind == GROUND:
                    x, y, _ = hit_of(sample)
                    away = ((x - instance.x) ** 2 + (y - instance.y) ** 2) / (radius_m * radius_m)
                    sample.shade = max(sample.shade, FOOT_SHADE * smoothstep(1.0, 0.1, away))
