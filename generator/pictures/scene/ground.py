"""The ground, pixel by pixel: what lies at each spot, what water covers it, and how it is lit."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.clouds import cloud_shade
from generator.pictures.scene.coats import Coat, Spot, coat_of, covered, over
from generator.pictures.scene.detail import Detail, mottling, slope_detail
from generator.pictures.scene.land import CRAG_CELLS, cell_at, crag_at
from generator.pictures.scene.patterns import resolved
from generator.pictures.scene.samples import GROUND, Sample, heading_of, hit_of, paint
from generator.pictures.scene.shadows import sunlit
from generator.pictures.scene.sky import Light
from generator.pictures.scene.streams import stream_at
from generator.pictures.scene.texels import Texel, clamped
from generator.pictures.scene.world import World, woodedness
from generator.vectors import (
    Triple,
    add,
    clamp,
    dot,
    normalised,
    scaled,
    smoothstep,
    times,
)

OPAQUE_DEPTH_M = 28.0  # no bed shows through more water than this
RIVER_DEPTH_M = 2.5
BOUNCED = (0.085, 0.1, 0.07)  # the mean reflectance of the slopes round about
SKY_GAIN = 1.65  # photographs lift their shadows, and so does the eye


@picture_inline
def lit(light: Light, colour: Triple, normal: Triple, sun: float, sky: float) -> Triple:
    """A matt surface that gets these shares of the sun and of the sky."""
    sunward = normal[0] * light.east + normal[1] * light.south
    skylight = SKY_GAIN * sky * (0.4 + 0.62 * normal[2] + 0.3 * sunward)
    bounced = times(BOUNCED, scaled(light.sunlight, light.sun[2] * (1.1 - sky * normal[2])))
    direct = scaled(light.sunlight, sun * max(dot(normal, light.sun), 0.0))
    return times(colour, add(add(direct, bounced), scaled(light.skylight, skylight)))


@picture_inline
def _river(world: World, spot: Spot, column: float, row: float) -> tuple[float, float]:
    """The share of the pixel that a river covers, and that its gravel banks do."""
    land, blur_m = world.land, 0.7 * spot.footprint_m
    away, half_width = stream_at(land.streams, column, row)
    away_m, half_m = away * land.cell_m, half_width * land.cell_m
    half_m *= 1 + 0.2 * spot.mottles.height + 0.15 * spot.broad
    wet = clamp((half_m - away_m + blur_m) / (2 * blur_m)) * min(half_m / blur_m, 1.0)
    bars_m = half_m * (1.5 + 0.5 * spot.broad + 0.4 * spot.mottles.tint)
    return clamp(wet), smoothstep(bars_m + blur_m, bars_m - blur_m, away_m) * clamp(bars_m / blur_m)


@picture_inline
def _spot(world: World, point: Triple, shape: Texel, footprint_m: float, stony: float) -> Spot:
    """`stony` is the cover's rock and snow in 255ths, or negative under a closed wood."""
    (east, south, _, hollow), patterns = shape, world.patterns
    slope = math.sqrt(east * east + south * south)
    mottles, broad = mottling(patterns, point, footprint_m)
    rills = crags = Detail(0.0, 0.0, 0.0, 0.0)
    hilly, cell_m, rocky = smoothstep(0.06, 0.5, slope), world.land.cell_m, stony > 4
    if rocky or (hilly > 0 and stony >= 0):
        rills, crags = slope_detail(patterns, point, east, south, footprint_m, cell_m, rocky)
        rills = Detail(hilly * rills[0], hilly * rills[1], hilly * rills[2], hilly * rills[3])
    return Spot(point, footprint_m, east, south, slope, hollow, broad, mottles, rills, crags)


@picture_inline
def _watered(
    world: World, spot: Spot, coat: Coat, shares: Triple, cell: tuple[float, float], sample: Sample
) -> Coat:
    """Add banks, beds and rapids, and note the water for its shader.

    `shares` are those of rock, snow and wood.
    """
    materials, (bare, white, wooded), tint = world.materials, shares, spot.mottles.tint
    (river, bars), depth = _river(world, spot, cell[0], cell[1]), sample.depth
    gravel = coat_of(spot, scaled(materials.scree, 0.9 + 0.12 * tint), 0.05, 0.0, 0.0)
    coat = over(coat, gravel, bars * (1 - white) * smoothstep(0.35, 0.1, spot.slope))
    bed = Coat(scaled(materials.sand, 0.8 - 0.14 * spot.broad - 0.1 * tint), 0.0, 0.0)
    coat = over(coat, bed, smoothstep(-0.3, 1.0, depth) * (1 - 0.6 * bare))
    # A torrent is no mirror, and in a wood the trees close over it.
    rapids = smoothstep(0.06, 0.25, spot.slope + 0.05 * tint) * river
    coat = over(coat, Coat(materials.snow, 0.0, 0.0), 0.25 * rapids * (1 - 0.9 * wooded))
    shore_m = 0.5 * spot.footprint_m * spot.slope + 0.02
    sample.wet = max(smoothstep(-shore_m, shore_m, depth), (river - rapids) * (1 - white))
    if depth < 0 < river:
        sample.depth = -RIVER_DEPTH_M * river  # the sign says that this is no coast
    damp = 1 - 0.4 * smoothstep(-1.6, -0.3, depth + 0.4 * spot.mottles.height) * (depth < 0.5)
    return Coat(scaled(coat.colour, damp), coat.east, coat.south)


@picture_inline
def _shade(world: World, sample: Sample, spread: float) -> None:
    land, point, distance_m = world.land, hit_of(sample), sample.distance + sample.behind
    column, row = cell_at(land, point[0], point[1])
    height, level, _, crag_m = clamped(land.relief, column, row)
    crag, blur_m = crag_at(land, point[0], point[1]), 0.25 * land.cell_m + spread * distance_m
    sample.depth = level - height - crag_m * crag[0]
    # Shadows were cast by the plain grid, so crags count by half, or hollows would go black.
    surface_m = max(height + 0.5 * crag_m * crag[0], level)
    sample.sun *= sunlit(world.shadows, column, row, surface_m, blur_m)
    sample.sun *= cloud_shade(world.clouds, world.light.sun, point)
    if sample.depth > OPAQUE_DEPTH_M:
        sample.wet = 1.0
        paint(sample, (0.0, 0.0, 0.0))
        return

    shape, cover = clamped(land.shape, column, row), clamped(land.cover, column, row)
    facing = normalised((-shape[0], -shape[1], 1.0))
    footprint_m = spread * distance_m / math.sqrt(max(-dot(facing, heading_of(sample)), 0.08))
    wooded = smoothstep(0.3, 0.95, woodedness(world, cover[1], point[0], point[1]))
    spot = _spot(world, point, shape, footprint_m, cover[2] + cover[3] if wooded < 1 else -1.0)
    coat, bare, white = covered(world, spot, cover, wooded, distance_m)
    coat = _watered(world, spot, coat, (bare, white, wooded), (column, row), sample)

    ribbed = crag_m * land.per_cell * 2.2 * resolved(CRAG_CELLS * land.cell_m, footprint_m)
    east = spot.east + coat.east + ribbed * crag[1]
    south = spot.south + coat.south + ribbed * crag[2]
    sky = shape[2] * clamp(1 + 0.1 * spot.rills.height + 0.2 * bare * spot.crags.height, 0.4, 1.15)
    # Facets turned to the sun are still hidden from it on a slope that is turned away.
    sun = sample.sun * smoothstep(-0.18, 0.08, dot(facing, world.light.sun))
    paint(sample, lit(world.light, coat.colour, normalised((-east, -south, 1.0)), sun, sky))


@picture_kernel
def shade_ground(world: World, spread: float, samples: Array) -> None:
    """Also notes the sunlight and any water at each sample, for the water's shader."""
    for i in range(len(samples)):
        if samples[i].kind == GROUND:
            _shade(world, samples[i], spread)
