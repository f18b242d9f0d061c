"""The ground's materials, and how they are blended at a surface point.

The terrain's cover gives the share of each. Fine relief decides where it lies: rock breaks through
on ribs and steep facets, while snow and scree gather in the runnels between. The albedos are the
climate's. The weights here were chosen by eye, and multiply noise whose deviation is about 1.
"""

import math
from typing import NamedTuple

from generator.jit import picture_inline
from generator.pictures.scene.materials.detail import Detail
from generator.pictures.scene.materials.joints import Joints
from generator.pictures.scene.scene import Scene, seasonal_snow, sprite_opacity
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.texels import Texel, tiled
from generator.vectors import Triple, clamp, lerp, mix, scaled, smoothstep, times

BEDS_M = (55.0, 13.0, 3.4)  # the thicknesses of strata
DIP = 0.12  # their slope, where the climate's bedding is faint
SNOW_SLOPES = (0.5, 1.75)  # fresh snow covers all up to the first, and slides off the second
DUSTING, THIN_SNOW = 0.62, 0.4  # the most that each whitens or greys
BUSHY_SLOPES = (0.75, 1.3)
RIPPLES_M, RIPPLE_BUMP = (0.16, 0.9, 5.0), 0.34  # of windblown sand
SOIL = (0.115, 0.085, 0.055)
REPOSE = 0.68  # the steepest slope that holds scree, as rise over run


class SurfacePoint(NamedTuple):
    point: Triple
    footprint_m: float
    east: float  # the grid's rise eastward
    south: float
    slope: float
    concavity: float  # 1 in a gully, −1 on a rib
    broad: float  # a slow change of tint
    mottles: Detail
    rills: Detail
    crags: Detail
    pebbles: Detail
    joints: Joints


class Material(NamedTuple):
    albedo: Triple
    east: float  # what it adds to the slope
    south: float


class Bump(NamedTuple):
    """The slope that each kind of detail adds to a material."""

    mottles: float
    rills: float
    crags: float


class Dryness(NamedTuple):
    """What turns meadow, at 0, into heath, at 1."""

    base: float = 0.1
    height: float = 0.42  # at the tree line
    broad: float = 0.17
    concavity: float = -0.25
    slope: float = 0.2
    mottles: float = 0.13
    rills: float = 0.1


DRYNESS = Dryness()
GRASS_BUMP, STEEP_GRASS_BUMP = Bump(0.07, 0.17, 0.0), 0.1  # the latter for each unit of slope
ROCK_BUMP, STEEP_ROCK_BUMP = Bump(0.0, 0.14, 0.26), 0.17
SLAB_BUMP, STEEP_SLAB_BUMP = 0.16, 0.28
SAND_BUMP, CRUST_BUMP = Bump(0.07, 0.2, 0.0), 0.15
GRAVEL_BUMP = Bump(0.05, 0.0, 0.0)
SCREE_BUMP = Bump(0.06, 0.12, 0.05)
CANOPY_BUMP = Bump(0.4, 0.1, 0.0)
SNOW_BUMP, DRIFT_BUMP = Bump(0.06, 0.22, 0.1), 0.12  # the latter is what wind adds, seen close


@picture_inline
def bumped(hit: SurfacePoint, albedo: Triple, bump: Bump) -> Material:
    mottles, rills, crags = hit.mottles, hit.rills, hit.crags
    east = bump.mottles * mottles.east + bump.rills * rills.east + bump.crags * crags.east
    south = bump.mottles * mottles.south + bump.rills * rills.south + bump.crags * crags.south
    return Material(albedo, east, south)


@picture_inline
def pebbled(hit: SurfacePoint, material: Material) -> Material:
    pebbles = hit.pebbles
    shade = (1 + 0.2 * pebbles.tint) * (1 - 0.55 * smoothstep(-0.3, -1.8, pebbles.height))
    albedo = times(material.albedo, (shade * (1 + 0.06 * pebbles.tint), shade, shade))
    return Material(
        albedo, material.east + 0.55 * pebbles.east, material.south + 0.55 * pebbles.south
    )


@picture_inline
def over(under: Material, top: Material, share: float) -> Material:
    east, south = lerp(under.east, top.east, share), lerp(under.south, top.south, share)
    return Material(mix(under.albedo, top.albedo, share), east, south)


@picture_inline
def _thresholded(hit: SurfacePoint, share: float, nudge: float) -> float:
    """A share of the cover, turned into a patch with a ragged edge about a pixel wide."""
    edge = 0.05 + 0.2 * smoothstep(0.0, 30.0, hit.footprint_m)
    return smoothstep(0.5 - edge, 0.5 + edge, share + nudge * smoothstep(0.0, 0.2, share))


@picture_inline
def worn(mottles: Detail, broad: float, slope: float) -> float:
    """The share of grassland that is bare soil."""
    return smoothstep(
        1.05, 1.6, 0.5 * mottles.height - 0.75 * mottles.tint + 0.3 * broad + 0.5 * min(slope, 0.8)
    )


@picture_inline
def looseness(hit: SurfacePoint) -> float:
    """The share of rock that is scree. Nothing has fallen on level rock."""
    loose = 0.5 * hit.concavity - 0.4 * hit.rills.height - 0.22 * hit.crags.height
    loose = smoothstep(0.0, 0.35, loose + 1.3 * (REPOSE - hit.slope) + 0.15 * hit.broad)
    return loose * smoothstep(0.2, 0.45, hit.slope)


@picture_inline
def grass(scene: Scene, hit: SurfacePoint) -> Material:
    high = hit.point[2] / scene.woods.tree_line_m
    dry = DRYNESS.base + DRYNESS.height * high + DRYNESS.broad * hit.broad
    dry += DRYNESS.concavity * hit.concavity + DRYNESS.slope * hit.slope
    dry += DRYNESS.mottles * hit.mottles.height + DRYNESS.rills * hit.rills.height
    albedo = mix(scene.materials.meadow, scene.materials.heath, smoothstep(-0.1, 1.1, dry))
    scrub = smoothstep(0.55, 1.3, hit.mottles.tint - 0.3 * hit.rills.height + 0.25 * hit.broad)
    albedo = mix(scaled(albedo, 1 + 0.1 * hit.mottles.tint), scene.materials.needles, 0.5 * scrub)
    # Tussocks, heather, and patches that have dried.
    tussocks = hit.mottles.height - 0.6 * hit.mottles.tint
    albedo = mix(
        albedo,
        scaled(scene.materials.heath, 1.25),
        0.55 * smoothstep(0.2, 1.6, tussocks + 0.5 * hit.broad),
    )
    albedo = mix(
        albedo,
        scene.materials.needles,
        0.7 * smoothstep(-0.5, -1.3, tussocks - 0.4 * hit.broad),
    )
    # Whole slopes go over to bracken, or to rushes where they are damp.
    albedo = mix(
        albedo,
        scaled(scene.materials.heath, 0.6),
        0.6 * smoothstep(0.3, 1.1, 0.35 * hit.mottles.height - hit.broad),
    )
    mottles = GRASS_BUMP.mottles + STEEP_GRASS_BUMP * min(hit.slope, 1.0)
    return bumped(hit, albedo, Bump(mottles, GRASS_BUMP.rills, GRASS_BUMP.crags))


@picture_inline
def _sand(scene: Scene, hit: SurfacePoint) -> Material:
    albedo = mix(scene.materials.sand, scene.materials.scree, smoothstep(0.1, 0.6, hit.slope))
    shade = 1 + 0.11 * hit.mottles.tint + 0.1 * hit.broad + 0.07 * hit.rills.tint
    scrub = smoothstep(0.2, 1.5, hit.mottles.height + 0.45 * hit.broad + 0.6 * hit.concavity)
    scrub *= 0.6 * smoothstep(5.0, 20.0, hit.point[2])  # none on a beach
    firm = 1 - scene.materials.windblown
    # Desert ground is crusted and stony, and near scrub is drawn as plants.
    crust = firm * smoothstep(5.0, 20.0, hit.point[2])
    # On a beach, gravel and weed lie in drifts.
    shade *= 1 - 0.3 * (firm - crust) * smoothstep(0.1, 1.1, hit.mottles.height - 0.6 * hit.broad)
    shade *= 1 + crust * (0.13 * hit.mottles.tint - 0.13 * hit.mottles.height - 0.08)
    scrub *= smoothstep(0.3, 3.0, hit.footprint_m)
    shingle = scene.materials.shingle + 0.5 * hit.mottles.height + 0.3 * crust
    albedo = mix(scaled(albedo, shade), scene.materials.leaves, firm * scrub)
    mottles = SAND_BUMP.mottles + CRUST_BUMP * crust
    sand = bumped(hit, albedo, Bump(mottles, (firm + crust) * SAND_BUMP.rills, SAND_BUMP.crags))
    sand = over(sand, pebbled(hit, sand), smoothstep(0.3, 0.7, shingle))
    east = 0.0
    if firm < 1:
        for length_m in RIPPLES_M:
            u, v = hit.point[0] * FEATURE / length_m, hit.point[1] * FEATURE / length_m
            bend, _, _, patchy = tiled(scene.patterns.mottles, 0.17 * u, 0.2 * v)
            ripple = tiled(scene.patterns.waves, u + 7 * bend + 0.3 * v, 0.55 * v)[1]
            ripple *= smoothstep(-1.5, 1.0, patchy) * lod_weight(length_m, hit.footprint_m)
            east += RIPPLE_BUMP * ripple / (1 + 1.5 * length_m)
        east *= smoothstep(1.0, 0.45, hit.slope)  # a slip face is smooth
    return over(Material(scene.materials.sand, east, 0.3 * east), sand, 0.3 + 0.7 * firm)


@picture_inline
def _strata(scene: Scene, hit: SurfacePoint) -> tuple[float, float]:
    """The tint of the beds at this height, and whether they stand out as a ledge or lie back."""
    x, y, z = hit.point
    level = z + DIP * (1 - scene.materials.bedding) * (x + 0.6 * y) + 1.2 * hit.crags.height
    tint = ledge = 0.0
    for bed_m in BEDS_M:
        along = (x - y) * (0.02 * FEATURE / bed_m)
        texel = tiled(scene.patterns.mottles, level * (FEATURE / bed_m), along)
        weight = lod_weight(bed_m, 0.8 * hit.footprint_m)
        tint, ledge = tint + 0.6 * weight * texel[3], ledge + 0.6 * weight * texel[1]
    return tint, ledge


@picture_inline
def _rock(scene: Scene, hit: SurfacePoint) -> Material:
    materials, (bed, ledge) = scene.materials, _strata(scene, hit)
    bedding = materials.bedding * lerp(smoothstep(-0.5, 1.0, hit.broad), 1.0, materials.bedding)
    pale = 0.58 + 0.36 * bedding * bed + 0.12 * hit.broad
    pale += 0.13 * hit.crags.tint + 0.05 * hit.rills.tint + 0.15 * hit.joints.tint
    crevice = smoothstep(-0.3, -1.7, hit.crags.height)
    albedo = mix(materials.dark_rock, materials.rock, clamp(pale, 0, 1.2))
    albedo = scaled(
        albedo, (1 - 0.4 * crevice) * (1 - 0.28 * smoothstep(-1.0, -2.6, hit.joints.tint))
    )
    # Joints and undercuts are dark, water stains, and lichen warms.
    stain = smoothstep(0.1, 1.5, 0.9 * hit.concavity - 0.6 * hit.crags.tint + 0.5 * hit.rills.tint)
    joint = smoothstep(0.3, 0.0, abs(hit.crags.tint + 0.4 * hit.crags.height))
    joint *= smoothstep(0.4, -0.6, hit.crags.height) * smoothstep(14.0, 4.0, hit.footprint_m)
    undercut = (0.4 + bedding) * smoothstep(0.5, 1.5, ledge) * smoothstep(0.6, 1.2, hit.slope)
    albedo = scaled(albedo, (1 - 0.5 * joint) * (1 - 0.45 * undercut))
    warmth = 0.09 * math.tanh(hit.broad + 0.7 * hit.mottles.tint)
    albedo = times(scaled(albedo, 1.05 - 0.5 * stain), (1 + warmth, 1.0, 1 - 1.3 * warmth))
    crags = ROCK_BUMP.crags + STEEP_ROCK_BUMP * min(hit.slope, 2.0)
    solid = bumped(hit, albedo, Bump(ROCK_BUMP.mottles, ROCK_BUMP.rills, crags))
    ledge *= 0.5 * bedding
    slabs = SLAB_BUMP + STEEP_SLAB_BUMP * min(hit.slope, 3.0)
    east = solid.east + ledge * hit.east + slabs * hit.joints.east
    solid = Material(albedo, east, solid.south + ledge * hit.south + slabs * hit.joints.south)
    grain = 1 + 0.09 * hit.rills.tint + 0.08 * hit.mottles.tint + 0.1 * materials.bedding * bed
    scree = bumped(hit, scaled(materials.scree, grain), SCREE_BUMP)
    return over(solid, pebbled(hit, scree), looseness(hit))


@picture_inline
def _canopy(scene: Scene, hit: SurfacePoint, distance_m: float) -> Material:
    """Forest from afar; close by, the shaded floor on which the trees are drawn."""
    materials = scene.materials
    needled = clamp(materials.conifers + 0.7 * hit.point[2] / scene.woods.tree_line_m)
    shade = (0.8 - 0.4 * sprite_opacity(scene, distance_m)) * (1 + 0.25 * hit.mottles.height)
    albedo = scaled(mix(materials.leaves, materials.needles, needled), shade + 0.08 * hit.broad)
    # Leaf by leaf, the trees cast their own shadows on it.
    litter = scaled(
        mix(materials.heath, materials.meadow, clamp(0.4 + 0.4 * hit.mottles.tint)), 0.4
    )
    is_near = smoothstep(scene.models_within_m + 1, 0.5 * scene.models_within_m, distance_m)
    cliff = smoothstep(BUSHY_SLOPES[0], BUSHY_SLOPES[1], hit.slope)
    albedo = scaled(albedo, max(1 + cliff * (0.55 * hit.crags.height - 0.1), 0.15))
    bump = Bump(CANOPY_BUMP.mottles, CANOPY_BUMP.rills, 1.3 * cliff)
    return bumped(hit, mix(albedo, litter, is_near), bump)


@picture_inline
def _bushy(scene: Scene, hit: SurfacePoint, bare: float) -> float:
    """Below the tree line, bushes take what is too steep for turf, and cling in cracks."""
    footing = hit.mottles.height - 0.8 * hit.crags.height + 0.6 * hit.concavity + 0.4 * hit.broad
    share = smoothstep(-0.3, 0.3, footing + 1.6 - 2.6 * bare) * smoothstep(
        BUSHY_SLOPES[0], BUSHY_SLOPES[1], hit.slope
    )
    share *= smoothstep(0.05, 0.4, hit.footprint_m)  # nearer, they would look flat
    return (
        share
        * smoothstep(1.0, 0.7, hit.point[2] / scene.woods.tree_line_m)
        * smoothstep(0.75, 0.1, scene.materials.bedding)
    )


@picture_inline
def ground_material(
    scene: Scene, hit: SurfacePoint, cover: Texel, wooded: float, distance_m: float
) -> tuple[Material, float, float]:
    """All the dry materials laid over one another, and the shares of rock and of snow."""
    (sand, _, rock, snow), mottles, crags = cover, hit.mottles, hit.crags
    steeper = (crags.east * hit.east + crags.south * hit.south) / (hit.slope + 0.1)
    protrusion = 0.15 * crags.height + 0.13 * hit.rills.height + 0.11 * steeper
    protrusion += 0.11 * mottles.height + 0.06 * hit.joints.proud
    # Above the tide, coarse grass takes a beach in patches.
    marram = smoothstep(1.3, 4.0, hit.point[2]) * smoothstep(20.0, 10.0, hit.point[2])
    marram *= (1 - scene.materials.bedding) * smoothstep(-0.5, 0.9, hit.broad - mottles.height)
    sandy = smoothstep(0.2, 0.8, sand / 255 + 0.1 * mottles.tint - marram)
    bare = _thresholded(hit, rock / max(255 - snow, 1.0) + snow / 400, 1.5 * protrusion)
    bare = max(
        bare, (1 - scene.materials.windblown) * smoothstep(1.1, 1.6, hit.slope + 1.5 * protrusion)
    )  # no turf holds on a wall
    white = _thresholded(hit, snow / 255, -protrusion * (0.5 + 0.9 * min(hit.slope, 1.3)))
    material = grass(scene, hit)
    if distance_m < scene.grass_within_m:  # the blades shade the ground that they stand in
        shade = 1 - 0.32 * smoothstep(scene.grass_within_m, 0.4 * scene.grass_within_m, distance_m)
        material = Material(scaled(material.albedo, shade), material.east, material.south)
    soil = worn(hit.mottles, hit.broad, hit.slope)
    if soil > 0:
        earth = scaled(mix(SOIL, scene.materials.scree, 0.4), 1 + 0.15 * mottles.tint)
        material = over(material, pebbled(hit, bumped(hit, earth, SCREE_BUMP)), 0.8 * soil)
    if sandy > 0:
        material = over(material, _sand(scene, hit), sandy)
    if bare > 0 and wooded < 1:
        material = over(material, _rock(scene, hit), bare)
    if hit.slope > BUSHY_SLOPES[0]:
        material = over(material, _canopy(scene, hit, 1e6), _bushy(scene, hit, bare))
    material = over(material, _canopy(scene, hit, distance_m), wooded)
    lying = seasonal_snow(
        scene, hit.point[2], 0.5 * hit.concavity + 0.3 * hit.broad + 0.4 * hit.south
    )
    if lying > 0:
        lying *= smoothstep(SNOW_SLOPES[1], SNOW_SLOPES[0], hit.slope - 0.3 * hit.concavity)
        lying = _thresholded(hit, lying, -protrusion * (0.3 + 1.1 * min(hit.slope, 1.3)))
        white = max(white, lying * (1 - wooded * (0.8 - 0.55 * sprite_opacity(scene, distance_m))))
    # A dusting lies on the ledges of bare rock, and thin snow is grey.
    cold = max(smoothstep(10.0, 130.0, snow), seasonal_snow(scene, hit.point[2], 0.0))
    ledges = smoothstep(0.6, -0.9, steeper + 0.5 * mottles.height + 0.5 * (hit.slope - 1))
    white = max(white, DUSTING * cold * bare * ledges)
    white *= 1 - THIN_SNOW * smoothstep(0.0, 0.5, protrusion) * smoothstep(0.3, 0.9, hit.slope)
    white *= 0.45 * white + 0.55  # and so is its melting edge
    rills = SNOW_BUMP.rills * smoothstep(0.1, 0.9, hit.slope)
    drifts = SNOW_BUMP.mottles + DRIFT_BUMP * smoothstep(1.5, 0.1, hit.footprint_m)
    albedo = scaled(
        scene.materials.snow, 1 + 0.25 * (drifts - SNOW_BUMP.mottles) * hit.mottles.height
    )
    return (
        over(material, bumped(hit, albedo, Bump(drifts, rills, SNOW_BUMP.crags)), white),
        bare,
        white,
    )
