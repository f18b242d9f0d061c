"""Where grass, bushes and stones lie near a low camera. Each has a jittered grid of its own."""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.clipmap import Cell, cell_at, on_land, read
from generator.pictures.scene.geometry.rivers import flow_at
from generator.pictures.scene.materials.cover import worn
from generator.pictures.scene.materials.detail import mottling
from generator.pictures.scene.plan import use_at
from generator.pictures.scene.scene import Scene, seasonal_snow
from generator.pictures.scene.stands import (
    BOULDER,
    BOULDER_CELL_M,
    BOULDER_M,
    GRASS,
    PEBBLE,
    SCRUB,
    spot_in,
    stone_likelihood,
    stone_size,
)
from generator.pictures.scene.textures.patterns import FEATURE
from generator.pictures.scene.vegetation.placement import TREE, is_in_view
from generator.texels import tiled
from generator.vectors import Triple, clamp, smoothstep

BOULDER_PIXELS = 45  # a smaller stone has fewer faces


class Scatter(NamedTuple):
    kind: int
    cell_m: float
    size_m: float
    least_pixels: float  # they end where they would be smaller
    nearest_m: float
    is_reeds: bool = False


GRASSES = Scatter(GRASS, 0.5, 0.36, 6.0, 0.0)
SCATTERS = (
    GRASSES,
    Scatter(GRASS, 1.9, 0.62, 3.5, 7.0),  # tussocks, which show from farther off
    Scatter(GRASS, 1.3, 1.5, 7.0, 8.0, is_reeds=True),
    Scatter(SCRUB, 12.0, 2.6, 2.2, 40.0),
    Scatter(SCRUB, 4.5, 1.5, 3.5, 6.0),
    Scatter(SCRUB, 1.7, 0.55, 6.0, 3.0),  # heather and ferns
    Scatter(BOULDER, BOULDER_CELL_M, BOULDER_M, 3.0, 4.0),
    Scatter(BOULDER, 2.3, 0.8, 5.0, 3.0),
    Scatter(BOULDER, 0.6, 0.27, 7.0, 0.0),
    Scatter(BOULDER, 0.22, 0.1, 9.0, 0.0),
)
FROM_ALOFT_M = 4.0  # those that lie farther apart are large enough to show from the air
MOST_CELLS = 190  # from the camera to the farthest


def range_m(scatter: Scatter, focal: float) -> float:
    return min(scatter.size_m * focal / scatter.least_pixels, MOST_CELLS * scatter.cell_m)


@picture_inline
def _likelihood(scene: Scene, scatter: Scatter, cell: Cell, spot: Triple) -> float:
    clipmap, scale, (x, y, ground) = scene.clipmap, FEATURE / (6 * scatter.cell_m), spot
    level, (east, south, _, _) = read(clipmap.relief, cell)[1], read(clipmap.shape, cell)
    (sand, forest, rock, snow), slope = read(clipmap.cover, cell), math.hypot(east, south)
    clumps, above_m = tiled(scene.patterns.mottles, x * scale, y * scale)[0], ground - level
    snow, (nearness, fall, _) = (
        max(snow / 255, seasonal_snow(scene, ground, 0.0)),
        flow_at(clipmap.flows, cell),
    )
    if scatter.kind == BOULDER:
        cover, sizes = (sand, forest, rock, 255 * snow), (scatter.cell_m, scatter.size_m)
        swept = smoothstep(-0.7, -0.1, nearness) * (0.3 + 0.5 * smoothstep(0.005, 0.06, fall))
        lying = stone_likelihood(scene.woods, *sizes, x, y, cover, slope, ground, level)
        return max(lying, swept * (slope < 1.2) * (above_m > -0.6))
    firm = (1 - scene.materials.windblown) * smoothstep(1.4, 0.8, slope)
    firm *= 1 - smoothstep(0.25, 0.5, snow) * smoothstep(2.3, 1.5, clumps)
    if scatter.is_reeds:
        bed = smoothstep(
            0.0, 0.7, tiled(scene.patterns.mottles, x / 2.7, y / 2.7)[3] + 0.3 * clumps
        )
        is_fresh = level > 0.5 and fall < 0.015 and ground < 0.8 * scene.woods.tree_line_m
        return firm * is_fresh * bed * smoothstep(0.55, 0.3, abs(above_m)) * (slope < 0.5)
    firm *= above_m > 0.03
    dry = smoothstep(0.1, 0.3, above_m + 0.14 * clumps) * smoothstep(0.0, -0.3, nearness) * firm
    on_sand = (0.7 if scatter.kind == SCRUB else 0.3 * smoothstep(0.0, 1.2, clumps)) * smoothstep(
        1.8, 5.0, above_m
    )
    soil = smoothstep(0.55, 0.3, rock / 255 + 0.08 * clumps) + 0.1 * smoothstep(0.8, 1.6, clumps)
    soil *= smoothstep(0.7, 0.3, sand / 255 + 0.1 * clumps) + on_sand
    if scatter.kind == SCRUB:
        edge = 0.1 + 0.7 * (level > 1) * smoothstep(3.0, 1.0, above_m)
        edge += 0.5 * forest / 255 + 0.4 * scene.materials.scrub
        thicket = tiled(scene.patterns.mottles, y / 4, x / 4)[0] + 0.6 * clumps
        high = ground / scene.woods.tree_line_m
        return 1.5 * dry * soil * edge * smoothstep(-0.3, 1.3, thicket) * smoothstep(1.3, 0.9, high)
    mottles, broad = mottling(scene.patterns, spot, 0.2)
    return 1.1 * dry * soil * (1 - 0.8 * forest / 255) * (1 - worn(mottles, broad, slope))


@picture_kernel
def _scatter(scene: Scene, optics: Optics, scatter: Scatter, within_m: float, out: Array) -> int:
    clipmap, cells, count = scene.clipmap, int(within_m / scatter.cell_m), 0
    eye_x, eye_y, eye_z = on_land(clipmap, optics.eye)
    for j in range(int(eye_y // scatter.cell_m) - cells, int(eye_y // scatter.cell_m) + cells):
        for i in range(int(eye_x // scatter.cell_m) - cells, int(eye_x // scatter.cell_m) + cells):
            bits, east_m, south_m = spot_in(i, j, scatter.cell_m)
            x, y = east_m - clipmap.origin[0], south_m - clipmap.origin[1]
            cell = cell_at(clipmap, x, y)
            z = read(clipmap.relief, cell)[0]
            distance = math.sqrt((east_m - eye_x) ** 2 + (south_m - eye_y) ** 2 + (z - eye_z) ** 2)
            is_near = scatter.nearest_m < distance < within_m
            if not (is_near and is_in_view(optics, (x, y, z), 2 * scatter.size_m)):
                continue
            use = use_at(scene.plan, scene.patterns.mottles, x, y, 0.2)
            room = 1 - use.bareness if scatter.kind == GRASS else 1.0 * (use.away_m > 0.5)
            if unit(mix32(bits)) >= room * _likelihood(scene, scatter, cell, (east_m, south_m, z)):
                continue
            thing, count, size = out[count], count + 1, stone_size(bits)
            scale = FEATURE / 4.5
            lush, _, _, tint = tiled(scene.patterns.mottles, east_m * scale, south_m * scale)
            if scatter.kind == GRASS:
                size = 0.62 + 0.42 * lush + 0.35 * size - 0.35 * z / scene.woods.tree_line_m
                size = clamp(size, 0.75 if scatter.is_reeds else 0.4, 1.7)
            else:
                tint = 2 * unit(mix32(uint32(bits + 1))) - 1
            # They shrink away, so that no line shows where they end.
            size *= 0.1 + 0.9 * smoothstep(within_m, 0.6 * within_m, distance)
            thing.height = scatter.size_m * size
            thing.girth = 0.45 if scatter.is_reeds else 1.15 if scatter.kind == SCRUB else 1.0
            thing.x, thing.y, thing.z = x, y, z + 0.46 * thing.height
            thing.distance, thing.density, thing.tint = distance, 0.0, tint
            thing.kind, thing.variant = scatter.kind, bits >> 16 ^ bits & 65535
            if scatter.kind == BOULDER and thing.height * optics.focal < BOULDER_PIXELS * distance:
                thing.kind = PEBBLE
    return count


def place_undergrowth(scene: Scene, optics: Optics) -> Array:
    """The undergrowth, as records of the same kind as the trees."""
    parts, room = [np.empty(0, TREE)], np.empty(4 * MOST_CELLS**2, TREE)
    for scatter in (s for s in SCATTERS if scene.grass_within_m or s.cell_m > FROM_ALOFT_M):
        count = _scatter(scene, optics, scatter, range_m(scatter, optics.focal), room)
        parts.append(room[:count].copy())
    return np.concatenate(parts)
