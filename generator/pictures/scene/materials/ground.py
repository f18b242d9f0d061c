"""The ground's shader: the material at each hit, any water that covers it, and its light."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.land import CRAG_CELLS, cell_at, crag_at
from generator.pictures.scene.geometry.rivers import river_at
from generator.pictures.scene.lights.diffuse import lambertian
from generator.pictures.scene.lights.shadows import sun_past_land
from generator.pictures.scene.materials.cover import (
    GRAVEL_BUMP,
    Material,
    SurfacePoint,
    bumped,
    ground_material,
    over,
)
from generator.pictures.scene.materials.detail import Detail, mottling, slope_detail
from generator.pictures.scene.samples import GROUND, Sample, heading_of, hit_of, paint
from generator.pictures.scene.sky.clouds import cloud_transmittance
from generator.pictures.scene.textures.patterns import lod_weight
from generator.pictures.scene.textures.sampling import Texel, clamped
from generator.pictures.scene.world import World, tree_density
from generator.vectors import Triple, clamp, dot, normalised, scaled, smoothstep

OPAQUE_DEPTH_M = 28.0  # no bed shows through more water than this
RIVER_DEPTH_M = 2.5


@picture_inline
def _river(world: World, hit: SurfacePoint, column: float, row: float) -> tuple[float, float]:
    """The share of the pixel that a river covers, and that its gravel banks do."""
    land, blur_m = world.land, 0.7 * hit.footprint_m
    away, half_width = river_at(land.rivers, column, row)
    away_m, half_m = away * land.cell_m, half_width * land.cell_m
    half_m *= 1 + 0.2 * hit.mottles.height + 0.15 * hit.broad
    wet = clamp((half_m - away_m + blur_m) / (2 * blur_m)) * min(half_m / blur_m, 1.0)
    bars_m = half_m * (1.5 + 0.5 * hit.broad + 0.4 * hit.mottles.tint)
    return clamp(wet), smoothstep(bars_m + blur_m, bars_m - blur_m, away_m) * clamp(bars_m / blur_m)


@picture_inline
def _surface_point(
    world: World, point: Triple, shape: Texel, footprint_m: float, stony: float
) -> SurfacePoint:
    """`stony` is the cover's rock and snow in 255ths, or negative under a closed wood."""
    (east, south, _, concavity), patterns = shape, world.patterns
    slope = math.sqrt(east * east + south * south)
    mottles, broad = mottling(patterns, point, footprint_m)
    rills = crags = Detail(0.0, 0.0, 0.0, 0.0)
    hilly, cell_m, rocky = smoothstep(0.06, 0.5, slope), world.land.cell_m, stony > 4
    if rocky or (hilly > 0 and stony >= 0):
        rills, crags = slope_detail(patterns, point, east, south, footprint_m, cell_m, rocky)
        rills = Detail(hilly * rills[0], hilly * rills[1], hilly * rills[2], hilly * rills[3])
    details = mottles, rills, crags
    return SurfacePoint(point, footprint_m, east, south, slope, concavity, broad, *details)


@picture_inline
def _with_water(
    world: World, hit: SurfacePoint, material: Material, shares: Triple, cell: tuple[float, float],
    sample: Sample,
) -> Material:  # fmt: skip
    """Add banks, beds and rapids, and note the water. `shares` are of rock, snow and wood."""
    materials, (bare, white, wooded), tint = world.materials, shares, hit.mottles.tint
    (river, bars), depth = _river(world, hit, cell[0], cell[1]), sample.depth
    gravel = bumped(hit, scaled(materials.scree, 0.9 + 0.12 * tint), GRAVEL_BUMP)
    material = over(material, gravel, bars * (1 - white) * smoothstep(0.35, 0.1, hit.slope))
    bed = Material(scaled(materials.sand, 0.8 - 0.14 * hit.broad - 0.1 * tint), 0.0, 0.0)
    material = over(material, bed, smoothstep(-0.3, 1.0, depth) * (1 - 0.6 * bare))
    # A torrent is no mirror, and in a wood the trees close over it.
    rapids = smoothstep(0.06, 0.25, hit.slope + 0.05 * tint) * river
    foam = Material(materials.snow, 0.0, 0.0)
    material = over(material, foam, 0.25 * rapids * (1 - 0.9 * wooded))
    shore_m = 0.5 * hit.footprint_m * hit.slope + 0.02
    sample.wet = max(smoothstep(-shore_m, shore_m, depth), (river - rapids) * (1 - white))
    if depth < 0 < river:
        sample.depth = -RIVER_DEPTH_M * river  # the sign says that this is no coast
    damp = 1 - 0.4 * smoothstep(-1.6, -0.3, depth + 0.4 * hit.mottles.height) * (depth < 0.5)
    return Material(scaled(material.albedo, damp), material.east, material.south)


@picture_inline
def _shade(world: World, sample: Sample, spread: float) -> None:
    land, point, distance_m = world.land, hit_of(sample), sample.distance + sample.travelled
    column, row = cell_at(land, point[0], point[1])
    height, level, _, crag_m = clamped(land.relief, column, row)
    crag, blur_m = crag_at(land, point[0], point[1]), 0.25 * land.cell_m + spread * distance_m
    sample.depth = level - height - crag_m * crag[0]
    # Shadows were cast by the plain grid, so crags count by half, or hollows would go black.
    surface_m = max(height + 0.5 * crag_m * crag[0], level)
    sample.sun *= sun_past_land(world.shadows, column, row, surface_m, blur_m)
    sample.sun *= cloud_transmittance(world.clouds, world.light.sun, point)
    if sample.depth > OPAQUE_DEPTH_M:
        sample.wet = 1.0
        paint(sample, (0.0, 0.0, 0.0))
        return

    shape, cover = clamped(land.shape, column, row), clamped(land.cover, column, row)
    normal = normalised((-shape[0], -shape[1], 1.0))
    footprint_m = spread * distance_m / math.sqrt(max(-dot(normal, heading_of(sample)), 0.08))
    wooded = smoothstep(0.3, 0.95, tree_density(world, cover[1], point[0], point[1]))
    stony = cover[2] + cover[3] if wooded < 1 else -1.0
    hit = _surface_point(world, point, shape, footprint_m, stony)
    material, bare, white = ground_material(world, hit, cover, wooded, distance_m)
    material = _with_water(world, hit, material, (bare, white, wooded), (column, row), sample)

    ribbed = crag_m * land.per_cell * 2.2 * lod_weight(CRAG_CELLS * land.cell_m, footprint_m)
    east = hit.east + material.east + ribbed * crag[1]
    south = hit.south + material.south + ribbed * crag[2]
    sky = shape[2] * clamp(1 + 0.1 * hit.rills.height + 0.2 * bare * hit.crags.height, 0.4, 1.15)
    # Facets turned to the sun are still hidden from it on a slope that is turned away.
    sun = sample.sun * smoothstep(-0.18, 0.08, dot(normal, world.light.sun))
    shading_normal = normalised((-east, -south, 1.0))
    paint(sample, lambertian(world.light, material.albedo, shading_normal, sun, sky))


@picture_kernel
def shade_ground(world: World, spread: float, samples: Array) -> None:
    """Also notes the sunlight and any water at each sample, for the water's shader."""
    for i in range(len(samples)):
        if samples[i].kind == GROUND:
            _shade(world, samples[i], spread)
