"""Where the ground meets water: beds, banks, tide lines, rapids and falls."""

import math

from generator.jit import picture_inline
from generator.pictures.scene.geometry.clipmap import Cell
from generator.pictures.scene.geometry.rivers import flow_at, river_at
from generator.pictures.scene.materials.cover import (
    GRAVEL_BUMP,
    SOIL,
    Material,
    SurfacePoint,
    bumped,
    over,
    pebbled,
)
from generator.pictures.scene.samples import Sample
from generator.pictures.scene.scene import Scene
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.texels import tiled
from generator.vectors import Triple, clamp, mix, scaled, smoothstep

SHALLOWS_M = 0.1  # the depth over which a shore turns into a bed
RIVER_DEPTH_M = 2.5
CAUSTIC_M, SILT_ALBEDO = 0.3, (0.1, 0.09, 0.045)
ICE_ALBEDO = (0.2, 0.3, 0.36)
FOAM_ALBEDO, WRACK_ALBEDO = (0.74, 0.79, 0.8), (0.035, 0.028, 0.014)
WASHED_ALBEDO = (0.23, 0.215, 0.185)  # of river gravel
FOAM_M = (7.0, 2.3, 0.8, 0.27)
RIFFLE_SLOPE, RAPID_SLOPE, FALL_SLOPE = 0.006, 0.09, 0.6
TORRENT_SLOPE = 0.25
WET_SAND_GLOSS = 0.45


@picture_inline
def _river(scene: Scene, hit: SurfacePoint, cell: Cell, falling: float) -> tuple[float, float]:
    """The share of the pixel that a narrow river covers, and that its gravel banks do."""
    (away_m, half_m), blur_m = river_at(scene.clipmap.rivers, cell), 0.7 * hit.footprint_m
    half_m *= (1 + 0.2 * hit.mottles.height + 0.15 * hit.broad) * (1 + 1.6 * falling)
    wet = clamp((half_m - away_m + blur_m) / (2 * blur_m)) * min(half_m / blur_m, 1.0)
    bars_m = half_m * (1.5 + 0.5 * hit.broad + 0.4 * hit.mottles.tint)
    return clamp(wet), smoothstep(bars_m + blur_m, bars_m - blur_m, away_m) * clamp(bars_m / blur_m)


@picture_inline
def _foam(
    scene: Scene, hit: SurfacePoint, nearness: float, slope: float, half_width_m: float
) -> tuple[float, float]:
    """The share of a river that is white, and its shade."""
    (x, y, z), falling = hit.point, smoothstep(RAPID_SLOPE, FALL_SLOPE, slope)
    lace = shown = 0.0
    for breadth_m in FOAM_M:
        weight = 0.55 * lod_weight(2.2 * breadth_m, hit.footprint_m)
        texel = tiled(scene.patterns.waves, x * FEATURE / breadth_m, y * FEATURE / breadth_m)
        lace, shown = lace + weight * texel[3], shown + weight
    ropes = 0.0
    if falling > 0:
        # Across the slope there are ropes of water, which are long and wander.
        across = (x if abs(hit.south) > abs(hit.east) else y) + 0.5 * hit.mottles.height
        for breadth_m in FOAM_M:
            u, v = across * FEATURE / breadth_m, 0.09 * z * FEATURE / breadth_m
            ropes += (
                0.6
                * tiled(scene.patterns.waves, u, v)[3]
                * lod_weight(2.5 * breadth_m, hit.footprint_m)
            )
    lace += falling * (ropes - 0.6 * lace)
    # Pools and steps take turns, a few widths apart.
    steps = math.sin(2 * z / (1 + 9 * slope) + hit.broad)
    lace += (
        0.8 * (1 - 0.6 * falling) * steps * lod_weight(9 * max(half_width_m, 2.0), hit.footprint_m)
    )
    amount = -3.2 + 3.0 * math.sqrt(smoothstep(RIFFLE_SLOPE, RAPID_SLOPE, slope)) + 1.3 * falling
    amount -= 1.5 * falling * smoothstep(0.5, -0.5, nearness)  # a fall frays at its sides
    edge = 1.7 - 0.45 * shown
    return smoothstep(-edge, edge, amount + lace), clamp(0.78 + 0.2 * lace, 0.4, 1.15)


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
    silt = smoothstep(-0.8, 0.5, hit.mottles.height + 0.6 * depth_m - 0.3)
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
def ice(scene: Scene, hit: SurfacePoint, depth_m: float) -> tuple[Material, float]:
    """A frozen lake's material, and the share of it that the wind has kept clear of snow."""
    x, y, _ = hit.point
    streaks = tiled(scene.patterns.rills, 1.5 * x + 0.9 * y, 1.5 * y - 0.9 * x)[3]
    streaks *= 0.25 * lod_weight(4.0, hit.footprint_m)
    clear = smoothstep(-0.3, 1.0, 0.9 * hit.broad + 0.3 * hit.mottles.height + 0.7 * streaks)
    clear *= smoothstep(0.3, 4.0, depth_m + hit.broad)  # drifts bury its shore
    cracks = tiled(scene.patterns.slabs, 0.5 * x + 0.2 * y, 0.5 * y - 0.2 * x)[3]
    clear *= 0.8 - 0.6 * smoothstep(-0.9, -2.2, cracks) * lod_weight(7.0, hit.footprint_m)
    albedo = mix(scene.materials.snow, scaled(ICE_ALBEDO, 1 + 0.2 * hit.mottles.tint), clear)
    return Material(albedo, 0.04 * hit.mottles.east, 0.04 * hit.mottles.south), clear


@picture_inline
def _wash_m(hit: SurfacePoint) -> float:
    """How high the waves wet a shore."""
    if hit.point[2] >= 8:
        return 0.08
    return (0.5 + 1.2 * min(hit.slope, 1.5)) * (1 + 0.5 * math.tanh(hit.broad + hit.mottles.tint))


@picture_inline
def _banks(
    scene: Scene, hit: SurfacePoint, material: Material, bars: float, nearness: float, bare: float
) -> Material:
    """Gravel where a bank is gentle, and cut earth where it is steep."""
    ragged = nearness + 0.22 * hit.mottles.height + 0.3 * hit.broad
    beside = smoothstep(-0.55, -0.3, ragged) * smoothstep(-1.0, -0.8, nearness)
    washed = mix(scene.materials.scree, WASHED_ALBEDO, 0.6)
    bars *= smoothstep(-0.6, 0.4, hit.broad + 0.5 * hit.mottles.tint)
    gravel = bumped(hit, scaled(washed, 1.05 + 0.14 * hit.mottles.tint), GRAVEL_BUMP)
    gentle = smoothstep(0.5, 0.2, hit.slope)
    material = over(material, pebbled(hit, gravel), max(bars, beside) * gentle)
    earth = bumped(
        hit, scaled(mix(SOIL, scene.materials.scree, 0.5), 1 + 0.2 * hit.mottles.tint), GRAVEL_BUMP
    )
    return over(
        material,
        earth,
        0.8 * beside * (1 - gentle) * (1 - bare) * smoothstep(-0.4, 0.5, hit.mottles.height),
    )


@picture_inline
def _tide_lines(hit: SurfacePoint, material: Material, washes: float, bare: float) -> Material:
    """Weed lies along the top of the wash, and blackens the rocks below that."""
    washes += 0.12 * hit.mottles.height
    wrack = smoothstep(0.16, 0.04, abs(washes - 1.55)) + 0.5 * smoothstep(
        0.1, 0.02, abs(washes - 2.3)
    )
    wrack *= smoothstep(-0.9, 0.4, hit.mottles.tint) * (1 - bare)
    wrack += bare * smoothstep(1.7, 0.9, washes)
    return Material(mix(material.albedo, WRACK_ALBEDO, 0.7 * wrack), material.east, material.south)


@picture_inline
def with_water(
    scene: Scene, hit: SurfacePoint, material: Material, shares: Triple, facing: float, cell: Cell,
    sample: Sample,
) -> Material:  # fmt: skip
    """Add banks, beds and rapids, and note the water.

    `shares` are of rock, snow and wood, and `facing` is the cosine of the angle of view.
    """
    (bare, white, wooded), depth, is_coast = shares, sample.depth, hit.point[2] < 8
    nearness, fall, half_width_m = flow_at(scene.clipmap.flows, cell)
    if nearness <= -1 and depth < -8:
        return material
    is_torrent = fall > TORRENT_SLOPE  # it has no level surface, however wide it is
    if is_torrent:
        fall = max(fall, 0.8 * hit.slope)
    falling = smoothstep(RAPID_SLOPE, FALL_SLOPE, fall)
    river, bars = _river(scene, hit, cell, falling)
    if is_torrent:
        river = max(river, smoothstep(-0.15, 0.15, nearness + 0.1 * hit.mottles.tint))
    # A lake has a strand, and from low down a stream hides in its banks.
    river *= smoothstep(0.01, 0.12, facing)
    bars = max(
        bars,
        smoothstep(-0.3, -0.12, depth + 0.16 * hit.mottles.height + 0.1 * hit.broad)
        * (hit.point[2] > 1),
    )
    material = over(material, _banks(scene, hit, material, bars, nearness, bare), 1 - white)
    washes = -depth / _wash_m(hit)
    if is_coast and 0 < washes < 3 and hit.point[2] < 0.01 - depth:
        material = over(material, _tide_lines(hit, material, washes, bare), 1 - white)
    if depth > -0.3 * SHALLOWS_M:
        sunk = smoothstep(-0.3, 1.0, depth / SHALLOWS_M) * (1 - 0.6 * bare * SHALLOWS_M)
        material = over(material, _bed(scene, hit, depth, sample.sun), sunk)
    shore_m = 0.5 * hit.footprint_m * hit.slope + 0.02 * SHALLOWS_M
    sample.wet = max(smoothstep(-shore_m, shore_m, depth), river * (1 - white * (1 - falling)))
    damp = smoothstep(1.6, 0.3, washes - 0.4 * hit.mottles.height) * smoothstep(1.5, 0.0, depth)
    damp *= 1.0 if is_coast else 0.45 + 0.4 * smoothstep(-0.5, 1.0, hit.mottles.tint)
    damp = max(damp, 0.7 * falling * smoothstep(-1.0, -0.3, nearness)) * (
        1 - white
    )  # spray wets rock
    material = Material(scaled(material.albedo, 1 - 0.55 * damp), material.east, material.south)
    if sample.wet > 0 and fall > RIFFLE_SLOPE and (depth < 0 or hit.point[2] > 0.3):
        foam, shade = _foam(scene, hit, nearness, fall, half_width_m)
        foam *= 0.8 + 0.2 * falling  # on a rapid, the water shows through
        foam *= smoothstep(-0.6, 0.1, max(nearness, river)) * (1 - 0.6 * wooded * (fall < 0.15))
        foam *= smoothstep(0.9, 0.35, depth / (1 + 0.1 * half_width_m + 12 * falling * hit.slope))
        froth = Material(scaled(FOAM_ALBEDO, shade), -0.4 * hit.east, -0.4 * hit.south)
        material = over(material, froth, foam * sample.wet)
        sample.wet *= (1 - foam) * (1 - 0.8 * falling)  # a torrent is no mirror
    if depth < 0 < river:
        sample.depth = -RIVER_DEPTH_M * river  # the sign says that this is no coast
    elif is_coast and depth < 0:
        gloss = smoothstep(0.55, 0.1, washes - 0.15 * hit.mottles.height) * (1 - max(white, bare))
        gloss *= WET_SAND_GLOSS * smoothstep(0.15, 0.05, hit.slope)
        if gloss > sample.wet:
            sample.wet, sample.depth = gloss, 0.0
    return material
