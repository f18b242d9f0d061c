"""The ground's shader: the material at each hit, any water that covers it, and its light."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.clipmap import Cell, cell_at, read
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
    pebbled,
)
from generator.pictures.scene.materials.detail import Detail, mottling, pebbling, slope_detail
from generator.pictures.scene.samples import GROUND, Sample, heading_of, hit_of, paint
from generator.pictures.scene.scene import Scene, sun_past_clouds, tree_density
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.texels import Texel, tiled
from generator.vectors import Triple, clamp, dot, mix, normalised, scaled, smoothstep

OPAQUE_DEPTH_M = 28.0  # no bed shows through more water than this
SHALLOWS_M = 0.1  # the depth over which a shore turns into a bed
RIVER_DEPTH_M = 2.5
CLIFF_COSINE = 0.8  # steeper ground has crags, whatever grows on it
ICE_ALBEDO, ICE_GLOSS = (0.2, 0.3, 0.36), 0.55
UNSURVEYED_ALBEDO = (0.26, 0.255, 0.24)  # plaster, like the blank part of a relief model
CAUSTIC_M, SILT_ALBEDO = 0.3, (0.1, 0.09, 0.045)


@picture_inline
def _river(scene: Scene, hit: SurfacePoint, cell: Cell) -> tuple[float, float]:
    """The share of the pixel that a river covers, and that its gravel banks do."""
    (away_m, half_m), blur_m = river_at(scene.clipmap.rivers, cell), 0.7 * hit.footprint_m
    half_m *= 1 + 0.2 * hit.mottles.height + 0.15 * hit.broad
    wet = clamp((half_m - away_m + blur_m) / (2 * blur_m)) * min(half_m / blur_m, 1.0)
    bars_m = half_m * (1.5 + 0.5 * hit.broad + 0.4 * hit.mottles.tint)
    return clamp(wet), smoothstep(bars_m + blur_m, bars_m - blur_m, away_m) * clamp(bars_m / blur_m)


@picture_inline
def _surface_point(
    scene: Scene, point: Triple, shape: Texel, footprint_m: float, cell_m: float, stony: float
) -> SurfacePoint:
    """`stony` is the cover's rock and snow in 255ths, or negative under a closed wood."""
    (east, south, _, concavity), patterns = shape, scene.patterns
    slope = math.sqrt(east * east + south * south)
    mottles, broad = mottling(patterns, point, footprint_m)
    rills = crags = Detail(0.0, 0.0, 0.0, 0.0)
    hilly, rocky = smoothstep(0.06, 0.5, slope), stony > 4
    if rocky or (hilly > 0 and stony >= 0):
        rills, crags = slope_detail(patterns, point, east, south, footprint_m, cell_m, rocky)
        rills = Detail(hilly * rills[0], hilly * rills[1], hilly * rills[2], hilly * rills[3])
    details = mottles, rills, crags, pebbling(patterns, point, footprint_m)
    return SurfacePoint(point, footprint_m, east, south, slope, concavity, broad, *details)


@picture_inline
def _bed(scene: Scene, hit: SurfacePoint, depth_m: float, sun: float) -> Material:
    """The bed under water, with the net of light that ripples throw on it."""
    materials, (x, y, z) = scene.materials, hit.point
    # Weed grows in patches.
    weed = smoothstep(-0.9, 0.8, hit.broad + 0.6 * hit.mottles.height) * smoothstep(
        0.2, 1.5, depth_m
    )
    albedo = scaled(materials.sand if z < 0.5 else materials.scree, 0.85 - 0.55 * weed)
    bed = Material(scaled(albedo, 0.8 - 0.14 * hit.broad - 0.1 * hit.mottles.tint), 0.0, 0.0)
    if hit.footprint_m > CAUSTIC_M:
        return bed
    silt = smoothstep(-0.5, 0.9, hit.mottles.height + 0.6 * depth_m - 0.3)
    bed = over(bed, pebbled(hit, bed), clamp(materials.shingle + (z > 0.5)) * (1 - 0.9 * silt))
    bed = Material(
        mix(bed.albedo, scaled(SILT_ALBEDO, 1 + 0.3 * hit.mottles.tint), 0.45 * silt),
        bed.east,
        bed.south,
    )
    ripple = tiled(scene.patterns.waves, x * FEATURE / CAUSTIC_M, y * FEATURE / CAUSTIC_M)[3]
    focus = (
        sun
        * scene.light.sun[2]
        * lod_weight(0.3 * CAUSTIC_M, hit.footprint_m)
        * smoothstep(0.03, 0.4, depth_m)
    )
    shade = 1 + 0.8 * focus * (smoothstep(0.45, 0.0, abs(ripple)) - 0.2)
    return Material(scaled(bed.albedo, shade), bed.east, bed.south)


@picture_inline
def _ice(scene: Scene, hit: SurfacePoint) -> tuple[Material, float]:
    """A frozen lake's material, and the share of it that the wind has kept clear of snow."""
    x, y, _ = hit.point
    streaks = tiled(scene.patterns.rills, 1.5 * x + 0.9 * y, 1.5 * y - 0.9 * x)[3]
    streaks *= 0.25 * lod_weight(4.0, hit.footprint_m)
    clear = smoothstep(-1.7, 2.0, 0.9 * hit.broad + 0.3 * hit.mottles.height + streaks)
    albedo = mix(scene.materials.snow, scaled(ICE_ALBEDO, 1 + 0.2 * hit.mottles.tint), clear)
    return Material(albedo, 0.04 * hit.mottles.east, 0.04 * hit.mottles.south), clear


@picture_inline
def _wash_m(hit: SurfacePoint) -> float:
    """How high the waves wet a shore."""
    if hit.point[2] >= 8:
        return 0.08
    return (0.5 + 1.2 * min(hit.slope, 1.5)) * (1 + 0.5 * math.tanh(hit.broad + hit.mottles.tint))


@picture_inline
def _with_water(
    scene: Scene, hit: SurfacePoint, material: Material, shares: Triple, cell: Cell, sample: Sample
) -> Material:
    """Add banks, beds and rapids, and note the water. `shares` are of rock, snow and wood."""
    materials, (bare, white, wooded), tint = scene.materials, shares, hit.mottles.tint
    (river, bars), depth = _river(scene, hit, cell), sample.depth
    # A lake has a strand, and from low down a stream hides in its banks.
    river *= smoothstep(0.01, 0.12, -sample.up)
    bars = max(bars, smoothstep(-0.3, -0.12, depth + 0.1 * hit.mottles.height) * (hit.point[2] > 1))
    gravel = pebbled(hit, bumped(hit, scaled(materials.scree, 0.9 + 0.12 * tint), GRAVEL_BUMP))
    material = over(material, gravel, bars * (1 - white) * smoothstep(0.35, 0.1, hit.slope))
    if depth > -0.3 * SHALLOWS_M:
        sunk = smoothstep(-0.3, 1.0, depth / SHALLOWS_M) * (1 - 0.6 * bare * SHALLOWS_M)
        material = over(material, _bed(scene, hit, depth, sample.sun), sunk)
    # A torrent is no mirror, and in a wood the trees close over it.
    rapids = smoothstep(0.06, 0.25, hit.slope + 0.05 * tint) * river
    foam = Material(materials.snow, 0.0, 0.0)
    material = over(material, foam, 0.25 * rapids * (1 - 0.9 * wooded))
    shore_m = 0.5 * hit.footprint_m * hit.slope + 0.02 * SHALLOWS_M
    sample.wet = max(smoothstep(-shore_m, shore_m, depth), (river - rapids) * (1 - white))
    if depth < 0 < river:
        sample.depth = -RIVER_DEPTH_M * river  # the sign says that this is no coast
    damp = smoothstep(-1.6, -0.3, depth / _wash_m(hit) + 0.4 * hit.mottles.height)
    damp *= (1 - white) * smoothstep(1.5, 0.0, depth)
    return Material(scaled(material.albedo, 1 - 0.55 * damp), material.east, material.south)


@picture_inline
def _shade(scene: Scene, sample: Sample, spread: float) -> None:
    clipmap, point, distance_m = scene.clipmap, hit_of(sample), sample.distance + sample.travelled
    cell = cell_at(clipmap, point[0], point[1])
    height, level, _, unsurveyed = read(clipmap.relief, cell)
    cell_m = max(clipmap.least_cell_m, clipmap.cell_angle * distance_m)
    sample.depth, surface_m = level - height, max(height, level)
    blur_m = 0.25 * cell.size_m + spread * distance_m
    sample.sun *= sun_past_land(scene.shadows, cell, surface_m, blur_m, scene.light.penumbra_rad)
    sample.sun *= sun_past_clouds(scene, point)
    is_frozen = sample.depth > 0 and level > scene.season.ice_line_m
    if sample.depth > OPAQUE_DEPTH_M and not is_frozen:
        sample.wet = 1.0
        paint(sample, (0.0, 0.0, 0.0))
        return

    shape, cover = read(clipmap.shape, cell), read(clipmap.cover, cell)
    if is_frozen:
        shape, cover = (0.0, 0.0, 0.9, 0.0), (0.0, 0.0, 0.0, 0.0)
    normal = normalised((-shape[0], -shape[1], 1.0))
    footprint_m = spread * distance_m / math.sqrt(max(-dot(normal, heading_of(sample)), 0.08))
    wooded = smoothstep(0.3, 0.95, tree_density(scene, cover[1], point[0], point[1]))
    stony = cover[2] + cover[3] if wooded < 1 else -1.0
    if normal[2] < CLIFF_COSINE:
        stony = 255.0
    hit = _surface_point(scene, point, shape, footprint_m, cell_m, stony)
    if is_frozen:
        (material, clear), bare = _ice(scene, hit), 0.0
        sample.wet, sample.depth = ICE_GLOSS * clear, 0.0
    else:
        material, bare, white = ground_material(scene, hit, cover, wooded, distance_m)
        material = _with_water(scene, hit, material, (bare, white, wooded), cell, sample)

    blank = smoothstep(0.4, 0.6, unsurveyed)
    material = Material(
        mix(material.albedo, UNSURVEYED_ALBEDO, blank),
        (1 - blank) * material.east,
        (1 - blank) * material.south,
    )
    east, south = hit.east + material.east, hit.south + material.south
    nooks = (1 - blank) * (0.1 * hit.rills.height + 0.2 * bare * hit.crags.height)
    sky = shape[2] * clamp(1 + nooks, 0.4, 1.15)
    # Facets turned to the sun are still hidden from it on a slope that is turned away.
    sun = sample.sun * smoothstep(-0.18, 0.08, dot(normal, scene.light.sun))
    shading_normal = normalised((-east, -south, 1.0))
    paint(sample, lambertian(scene.light, material.albedo, shading_normal, sun, sky))


@picture_kernel
def shade_ground(scene: Scene, spread: float, samples: Array) -> None:
    """Shade the ground's samples, and note their sunlight and water for the water's shader."""
    for i in range(len(samples)):
        if samples[i].kind == GROUND:
            _shade(scene, samples[i], spread)
