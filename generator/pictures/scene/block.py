"""The cut block of a museum model: its sides, and the table that it stands on."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.ground import lit
from generator.pictures.scene.land import cell_at
from generator.pictures.scene.patterns import FEATURE, resolved
from generator.pictures.scene.samples import (
    SKY,
    WALL,
    along,
    heading_of,
    hit_of,
    origin_of,
    paint,
)
from generator.pictures.scene.texels import clamped, tiled
from generator.pictures.scene.world import World
from generator.vectors import Triple, add, clamp, mix, scaled, smoothstep, times

TABLE = (0.22, 0.22, 0.22)
PALE_BED, DARK_BED, SOIL = (0.2, 0.15, 0.1), (0.045, 0.032, 0.026), (0.04, 0.028, 0.018)
CUT_WATER = (0.025, 0.12, 0.16)
BED_SHARES = (0.02, 0.006, 0.0017)  # of the land's width
FILL = 0.15  # a lamp that lights the shaded sides


@picture_inline
def _side(world: World, point: Triple, footprint_m: float) -> Triple:
    land, (x, y, z) = world.land, point
    if min(x, land.width_m - x) < min(y, land.depth_m - y):
        normal = (-1.0 if x < 0.5 * land.width_m else 1.0), 0.0, 0.0
    else:
        normal = 0.0, (-1.0 if y < 0.5 * land.depth_m else 1.0), 0.0
    column, row = cell_at(land, x, y)
    height, level, _, _ = clamped(land.relief, column, row)
    if z > height:
        depth = clamp((level - z) / (0.02 * land.width_m))
        colour = mix(CUT_WATER, scaled(world.materials.deep_water, 2.0), math.sqrt(depth))
    else:
        fold = tiled(world.patterns.mottles, 30 * x / land.width_m, 30 * y / land.width_m)[0]
        folded, pale = z - 0.2 * height + 0.003 * land.width_m * fold, 0.5
        for share in BED_SHARES:
            bed_m = share * land.width_m
            bed = tiled(world.patterns.mottles, folded * FEATURE / bed_m, 0.3 * (x + y) / bed_m)[3]
            pale += 0.2 * bed * resolved(bed_m, footprint_m)
        soil = smoothstep(0.003, 0.001, (height - z) / land.width_m)
        colour = mix(mix(DARK_BED, PALE_BED, clamp(pale)), SOIL, soil)
    lamp = times(colour, scaled(world.light.sunlight, FILL))
    return add(lit(world.light, colour, normal, 1.0, 0.8), lamp)


@picture_inline
def _outside(world: World, x: float, y: float) -> float:
    """How far a point of the table lies from the block."""
    east, south = max(-x, x - world.land.width_m, 0.0), max(-y, y - world.land.depth_m, 0.0)
    return math.sqrt(east * east + south * south)


@picture_inline
def _table(world: World, origin: Triple, heading: Triple) -> Triple:
    land, light = world.land, world.light
    x, y, _ = along(origin, heading, (land.floor_m - origin[2]) / min(heading[2], -1e-3))
    away, thickness, sun = _outside(world, x, y), -land.floor_m, 1.0
    for k in range(1, 9):
        reach = thickness * k / 8 / max(light.sun[2], 0.25)
        beside = _outside(world, x + reach * light.sun[0], y + reach * light.sun[1])
        sun = min(sun, smoothstep(0.0, 0.4 * reach + 0.2 * thickness, beside + 0.03 * reach))
    sky = 1 - 0.6 / (1 + away / (0.6 * thickness)) ** 2
    pool = 0.45 + 0.55 / (1 + (away / land.width_m) ** 2)
    colour = lit(light, scaled(TABLE, pool), (0.0, 0.0, 1.0), (0.3 + 0.7 * sun) * sky, sky)
    grey = (colour[0] + colour[1] + colour[2]) / 3
    return mix(colour, (grey, grey, grey), 0.6)


@picture_kernel
def shade_block(world: World, spread: float, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == WALL:
            paint(sample, _side(world, hit_of(sample), spread * sample.distance))
        elif sample.kind == SKY and sample.behind == 0:
            paint(sample, _table(world, origin_of(sample), heading_of(sample)))
