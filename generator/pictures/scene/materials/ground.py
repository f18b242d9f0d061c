"""The ground's shader: the material at each hit, any water that covers it, and its light."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.clipmap import cell_at, on_land, read
from generator.pictures.scene.lights.diffuse import bounce_at, lambertian
from generator.pictures.scene.lights.shadows import sun_past_land
from generator.pictures.scene.materials.cover import (
    Material,
    SurfacePoint,
    ground_material,
    looseness,
    over,
)
from generator.pictures.scene.materials.detail import (
    Detail,
    graining,
    mottling,
    pebbling,
    slope_detail,
)
from generator.pictures.scene.materials.joints import UNJOINTED, jointing
from generator.pictures.scene.materials.shores import ice, with_water
from generator.pictures.scene.materials.strewn import strewn
from generator.pictures.scene.plan import MARGIN_M, use_at
from generator.pictures.scene.samples import GROUND, Sample, heading_of, hit_of, paint
from generator.pictures.scene.scene import Scene, shown, sun_past_clouds
from generator.pictures.scene.stands import tree_density
from generator.texels import Texel
from generator.vectors import (
    Triple,
    add,
    clamp,
    dot,
    lerp,
    mix,
    normalised,
    scaled,
    smoothstep,
    times,
)

OPAQUE_DEPTH_M = 28.0  # no bed shows through more water than this
CLIFF_COSINE = 0.8  # steeper ground has crags, whatever grows on it
ICE_GLOSS, GRAIN_BUMP = 0.7, 0.15
FRAYING = 0.3  # how much the grain frays the edges of snow, rock and turf
UNSURVEYED_ALBEDO = (0.26, 0.255, 0.24)  # plaster, like the blank part of a relief model
STREET_LIGHT = 0.22  # as a share of a lit window's radiance
FOREST_SKY = 0.55  # the share of the sky that a closed wood hides from its floor


@picture_inline
def _surface_point(
    scene: Scene,
    point: Triple,
    shape: Texel,
    footprint_m: float,
    cell_m: float,
    stony: float,
    grain: Detail,
) -> SurfacePoint:
    """`stony` is the cover's rock and snow in 255ths, or negative under a closed wood."""
    (east, south, _, concavity), patterns = shape, scene.patterns
    slope = math.sqrt(east * east + south * south)
    mottles, broad = mottling(patterns, point, footprint_m)
    mottles = Detail(
        mottles.height + FRAYING * grain.height, mottles.east, mottles.south, mottles.tint
    )
    rills = crags = Detail(0.0, 0.0, 0.0, 0.0)
    hilly, rocky, joints = smoothstep(0.06, 0.5, slope), stony > 4, UNJOINTED
    if rocky or (hilly > 0 and stony >= 0):
        rills, crags = slope_detail(patterns, point, east, south, footprint_m, cell_m, rocky)
        rills = Detail(hilly * rills[0], hilly * rills[1], hilly * rills[2], hilly * rills[3])
    if rocky:
        sun = scene.light.sun
        joints = jointing(patterns, point, east, south, crags.height, sun, footprint_m, cell_m)
    details = mottles, rills, crags, pebbling(patterns, point, footprint_m), joints
    return SurfacePoint(point, footprint_m, east, south, slope, concavity, broad, *details)


@picture_inline
def _grained(
    scene: Scene, hit: SurfacePoint, material: Material, rough: float, grain: Detail
) -> tuple[Material, float]:
    """The material with its grain, and the share of a low sun that gets in between."""
    sun = scene.light.sun
    rough *= clamp(0.9 + 0.3 * hit.mottles.tint, 0.35, 1.4)
    shade = 1 + rough * (
        0.1 * grain.tint + 0.06 * grain.height - 0.4 * smoothstep(-0.7, -2.0, grain.height)
    )
    warmth = 0.035 * rough * grain.tint
    albedo = times(material.albedo, (shade * (1 + warmth), shade, shade * (1 - warmth)))
    east, south = (
        material.east + GRAIN_BUMP * rough * grain.east,
        material.south + GRAIN_BUMP * rough * grain.south,
    )
    rise = sun[2] - hit.east * sun[0] - hit.south * sun[1]
    return Material(albedo, east, south), 1 - rough * 0.7 * smoothstep(
        0.0, -1.0, grain.height + 5 * rise
    )


@picture_inline
def _shade(scene: Scene, sample: Sample, spread: float) -> None:
    clipmap, point, distance_m = scene.clipmap, hit_of(sample), sample.distance + sample.travelled
    cell, spot = cell_at(clipmap, point[0], point[1]), on_land(clipmap, point)
    height, level, _, unsurveyed = read(clipmap.relief, cell)
    cell_m = max(clipmap.least_cell_m, clipmap.cell_angle * distance_m)
    sample.depth, surface_m = level - height, max(height, level)
    blur_m = 0.25 * cell.size_m + spread * distance_m
    sample.sun *= sun_past_land(scene.shadows, cell, surface_m, blur_m, scene.light.penumbra_rad)
    if sample.sun > 0:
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
    facing = -dot(normal, heading_of(sample))
    footprint_m = spread * distance_m / math.sqrt(max(facing, 0.08))
    use = use_at(scene.plan, scene.patterns.mottles, point[0], point[1], footprint_m)
    wild = smoothstep(0.0, MARGIN_M, use.away_m)
    wooded = wild * smoothstep(0.3, 0.95, tree_density(scene.woods, cover[1], spot[0], spot[1]))
    stony = cover[2] + cover[3] if wooded < 1 else -1.0
    if normal[2] < CLIFF_COSINE:
        stony = 255.0
    grain = graining(
        scene.patterns, spot, 0.5 * (footprint_m + spread * distance_m), sample, facing
    )
    hit = _surface_point(scene, spot, shape, footprint_m, cell_m, stony, grain)
    sun, bare, white = 1.0, 0.0, 0.0
    if is_frozen:
        material, clear = ice(scene, hit, sample.depth)
        sample.wet, sample.depth, white = ICE_GLOSS * clear, 0.0, 1 - clear
    else:
        material, bare, white = ground_material(scene, hit, cover, wooded, distance_m)
        room = wild * (1 - wooded) * (1 - white) * smoothstep(0.1, 0.3, facing)
        room *= smoothstep(0.07, 0.3, footprint_m)  # nearer, they would look flat
        if room > 0 and sample.depth < -0.3:
            material, sun = strewn(scene, hit, material, bare, room)
        made = Material(use.albedo, 0.03 * hit.mottles.east, 0.03 * hit.mottles.south)
        material = over(material, made, use.share * (1 - white * (1 - 0.3 * use.bareness)))
        material = with_water(scene, hit, material, (bare, white, wooded), facing, cell, sample)
        bare *= (1 - white) * (1 - wooded) * (1 - use.share)
        rough = (1 - 0.8 * white) * (1 - 0.55 * bare) * (1 - 0.6 * use.share) * (1 - sample.wet)
        rough *= 1 - 0.85 * scene.materials.windblown
        material, left = _grained(scene, hit, material, rough, grain)
        sun *= left
    blank = smoothstep(0.4, 0.6, unsurveyed)
    albedo, jointed = (
        mix(material.albedo, UNSURVEYED_ALBEDO, blank),
        bare * (1 - looseness(hit)) * (1 - blank),
    )
    east, south = hit.east + (1 - blank) * material.east, hit.south + (1 - blank) * material.south
    nooks = (1 - blank) * (0.1 * hit.rills.height + 0.2 * bare * hit.crags.height)
    nooks = (
        clamp(1 + nooks, 0.4, 1.15)
        * lerp(1.0, hit.joints.sky, jointed)
        * (1 - sample.shade * (height > level))
    )
    nooks *= 1 - FOREST_SKY * wooded * smoothstep(scene.models_within_m + 1, 0.0, distance_m)
    # Facets turned to the sun are still hidden from it on a slope that is turned away.
    sun = lerp(sun * lerp(1.0, hit.joints.sun, jointed), 1.0, blank)
    sun *= sample.sun * smoothstep(-0.18, 0.08, dot(normal, scene.light.sun))
    bounced, sky = bounce_at(scene.bounce, clipmap, point[0], point[1])
    bounced = add(scaled(bounced, nooks), scaled(scene.lamplight, STREET_LIGHT * use.lamplight))
    normal = normalised((-east, -south, 1.0))
    lit = lambertian(scene.light, albedo, normal, sun, sky * shape[2] * nooks, bounced)
    paint(sample, shown(scene, lit, albedo, normal, (bare, white, wooded * (1 - white))))


@picture_kernel
def shade_ground(scene: Scene, spread: float, samples: Array) -> None:
    """Shade the ground's samples, and note their sunlight and water for the water's shader."""
    for i in range(len(samples)):
        if samples[i].kind == GROUND and not samples[i].solid:
            _shade(scene, samples[i], spread)
