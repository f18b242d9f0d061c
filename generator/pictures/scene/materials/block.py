"""The cut block of a museum model: its sides, and the table that it stands on."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.clipmap import cell_at, read
from generator.pictures.scene.lights.diffuse import lambertian
from generator.pictures.scene.samples import SKY, WALL, along, heading_of, hit_of, origin_of, paint
from generator.pictures.scene.scene import Scene
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.texels import tiled
from generator.vectors import Triple, add, clamp, mix, scaled, smoothstep, times

# Albedos, like those of the climates.
TABLE_ALBEDO = (0.22, 0.22, 0.22)
PALE_BED, DARK_BED, SOIL = (0.2, 0.15, 0.1), (0.045, 0.032, 0.026), (0.04, 0.028, 0.018)
CUT_WATER = (0.025, 0.12, 0.16)
BED_SHARES = (0.02, 0.006, 0.0017)  # the strata's thicknesses, as shares of the land's width
FILL_LIGHT = 0.15  # a lamp on the shaded sides, as a share of the sunlight


@picture_inline
def _side(scene: Scene, point: Triple, footprint_m: float) -> Triple:
    clipmap, (x, y, z) = scene.clipmap, point
    if min(x, clipmap.width_m - x) < min(y, clipmap.depth_m - y):
        normal = (-1.0 if x < 0.5 * clipmap.width_m else 1.0), 0.0, 0.0
    else:
        normal = 0.0, (-1.0 if y < 0.5 * clipmap.depth_m else 1.0), 0.0
    height, level, _, _ = read(clipmap.relief, cell_at(clipmap, x, y))
    if z > height:
        depth = clamp((level - z) / (0.02 * clipmap.width_m))
        colour = mix(CUT_WATER, scaled(scene.materials.deep_water, 2.0), math.sqrt(depth))
    else:
        fold = tiled(scene.patterns.mottles, 30 * x / clipmap.width_m, 30 * y / clipmap.width_m)[0]
        folded, pale = z - 0.2 * height + 0.003 * clipmap.width_m * fold, 0.5
        for share in BED_SHARES:
            bed_m = share * clipmap.width_m
            bed = tiled(scene.patterns.mottles, folded * FEATURE / bed_m, 0.3 * (x + y) / bed_m)[3]
            pale += 0.2 * bed * lod_weight(bed_m, footprint_m)
        soil = smoothstep(0.003, 0.001, (height - z) / clipmap.width_m)
        colour = mix(mix(DARK_BED, PALE_BED, clamp(pale)), SOIL, soil)
    lamp = times(colour, scaled(scene.light.sunlight, FILL_LIGHT))
    return add(lambertian(scene.light, colour, normal, 1.0, 0.8, (0.0, 0.0, 0.0)), lamp)


@picture_inline
def _outside(scene: Scene, x: float, y: float) -> float:
    """How far a point of the table lies from the block."""
    east, south = max(-x, x - scene.clipmap.width_m, 0.0), max(-y, y - scene.clipmap.depth_m, 0.0)
    return math.sqrt(east * east + south * south)


@picture_inline
def _table(scene: Scene, origin: Triple, heading: Triple) -> Triple:
    clipmap, light = scene.clipmap, scene.light
    x, y, _ = along(origin, heading, (clipmap.floor_m - origin[2]) / min(heading[2], -1e-3))
    away, thickness, sun = _outside(scene, x, y), clipmap.datum_m - clipmap.floor_m, 1.0
    for k in range(1, 9):
        length_m = thickness * k / 8 / max(light.sun[2], 0.25)
        beside = _outside(scene, x + length_m * light.sun[0], y + length_m * light.sun[1])
        sun = min(sun, smoothstep(0.0, 0.4 * length_m + 0.2 * thickness, beside + 0.03 * length_m))
    sky = 1 - 0.6 / (1 + away / (0.6 * thickness)) ** 2
    pool = 0.45 + 0.55 / (1 + (away / clipmap.width_m) ** 2)
    albedo = scaled(TABLE_ALBEDO, pool)
    colour = lambertian(
        light, albedo, (0.0, 0.0, 1.0), (0.3 + 0.7 * sun) * sky, sky, (0.0, 0.0, 0.0)
    )
    grey = (colour[0] + colour[1] + colour[2]) / 3
    return mix(colour, (grey, grey, grey), 0.6)


@picture_kernel
def shade_block(scene: Scene, spread: float, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == WALL:
            paint(sample, _side(scene, hit_of(sample), spread * sample.distance))
        elif sample.kind == SKY and sample.travelled == 0:
            paint(sample, _table(scene, origin_of(sample), heading_of(sample)))
