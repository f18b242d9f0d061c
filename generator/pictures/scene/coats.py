"""The materials that coat the ground.

The terrain's cover gives the odds of each. Fine relief settles them: rock breaks through on ribs
and steep facets, while snow and scree gather in the runnels between.
"""

from typing import NamedTuple

from generator.jit import picture_inline
from generator.pictures.scene.detail import Detail
from generator.pictures.scene.patterns import FEATURE, resolved
from generator.pictures.scene.texels import Texel, tiled
from generator.pictures.scene.world import World, trees_shown
from generator.vectors import (
    Triple,
    clamp,
    lerp,
    mix,
    scaled,
    smoothstep,
)

BEDS_M = (55.0, 13.0, 3.4)
DIP = 0.12


class Spot(NamedTuple):
    point: Triple
    footprint_m: float
    east: float  # the grid's rise eastward
    south: float
    slope: float
    hollow: float  # 1 in a gully, −1 on a rib
    broad: float  # a slow change of tint
    mottles: Detail
    rills: Detail
    crags: Detail


class Coat(NamedTuple):
    """A material as it lies at one spot."""

    colour: Triple
    east: float  # what it adds to the slope
    south: float


@picture_inline
def coat_of(spot: Spot, colour: Triple, mottled: float, rilled: float, craggy: float) -> Coat:
    east = mottled * spot.mottles.east + rilled * spot.rills.east + craggy * spot.crags.east
    south = mottled * spot.mottles.south + rilled * spot.rills.south + craggy * spot.crags.south
    return Coat(colour, east, south)


@picture_inline
def over(under: Coat, top: Coat, share: float) -> Coat:
    east, south = lerp(under.east, top.east, share), lerp(under.south, top.south, share)
    return Coat(mix(under.colour, top.colour, share), east, south)


@picture_inline
def _settled(spot: Spot, share: float, nudge: float) -> float:
    """A share of the cover, turned into a patch with a ragged edge about a pixel wide."""
    edge = 0.05 + 0.2 * smoothstep(0.0, 30.0, spot.footprint_m)
    return smoothstep(0.5 - edge, 0.5 + edge, share + nudge * smoothstep(0.0, 0.2, share))


@picture_inline
def _grass(world: World, spot: Spot) -> Coat:
    high = spot.point[2] / world.tree_line_m
    dry = 0.1 + 0.42 * high + 0.17 * spot.broad - 0.25 * spot.hollow + 0.2 * spot.slope
    dry += 0.13 * spot.mottles.height + 0.1 * spot.rills.height
    colour = mix(world.materials.meadow, world.materials.heath, smoothstep(-0.1, 1.1, dry))
    scrub = smoothstep(0.55, 1.3, spot.mottles.tint - 0.3 * spot.rills.height + 0.25 * spot.broad)
    colour = mix(scaled(colour, 1 + 0.1 * spot.mottles.tint), world.materials.needles, 0.5 * scrub)
    return coat_of(spot, colour, 0.07 + 0.1 * min(spot.slope, 1.0), 0.17, 0.0)


@picture_inline
def _sand(world: World, spot: Spot) -> Coat:
    colour = mix(world.materials.sand, world.materials.scree, smoothstep(0.1, 0.6, spot.slope))
    shade = 1 + 0.08 * spot.mottles.tint + 0.08 * spot.broad + 0.07 * spot.rills.tint
    scrub = smoothstep(0.2, 1.5, spot.mottles.height + 0.45 * spot.broad + 0.6 * spot.hollow)
    scrub *= 0.6 * smoothstep(5.0, 20.0, spot.point[2])  # none on a beach
    return coat_of(spot, mix(scaled(colour, shade), world.materials.leaves, scrub), 0.07, 0.2, 0.0)


@picture_inline
def _strata(world: World, spot: Spot) -> tuple[float, float]:
    """The tint of the beds at this height, and whether they stand out as a ledge or lie back."""
    x, y, z = spot.point
    level = z + DIP * (1 - world.materials.bedding) * (x + 0.6 * y) + 1.2 * spot.crags.height
    tint = ledge = 0.0
    for bed_m in BEDS_M:
        along = (x - y) * (0.02 * FEATURE / bed_m)
        texel = tiled(world.patterns.mottles, level * (FEATURE / bed_m), along)
        weight = resolved(bed_m, 0.8 * spot.footprint_m)
        tint, ledge = tint + 0.6 * weight * texel[3], ledge + 0.6 * weight * texel[1]
    return tint, ledge


@picture_inline
def _rock(world: World, spot: Spot) -> Coat:
    materials, (bed, ledge) = world.materials, _strata(world, spot)
    bedding = materials.bedding * lerp(smoothstep(-0.5, 1.0, spot.broad), 1.0, materials.bedding)
    pale = 0.58 + 0.36 * bedding * bed + 0.12 * spot.broad
    pale += 0.2 * spot.crags.tint + 0.05 * spot.rills.tint
    crevice = smoothstep(-0.3, -1.7, spot.crags.height)
    colour = scaled(
        mix(materials.dark_rock, materials.rock, clamp(pale, 0, 1.2)), 1 - 0.5 * crevice
    )
    solid = coat_of(spot, colour, 0.0, 0.2, 0.38 + 0.3 * min(spot.slope, 2.0))
    ledge *= 0.5 * bedding
    solid = Coat(colour, solid.east + ledge * spot.east, solid.south + ledge * spot.south)

    loose = 0.5 * spot.hollow - 0.4 * spot.rills.height - 0.22 * spot.crags.height
    loose = smoothstep(0.0, 0.35, loose + 1.3 * (0.68 - spot.slope) + 0.15 * spot.broad)
    grain = 1 + 0.09 * spot.rills.tint + 0.08 * spot.mottles.tint + 0.1 * materials.bedding * bed
    return over(solid, coat_of(spot, scaled(materials.scree, grain), 0.06, 0.12, 0.05), loose)


@picture_inline
def _canopy(world: World, spot: Spot, distance_m: float) -> Coat:
    """Forest from afar; close by, the shaded floor on which the trees are drawn."""
    materials = world.materials
    needled = clamp(materials.conifers + 0.7 * spot.point[2] / world.tree_line_m)
    shade = (0.8 - 0.4 * trees_shown(world, distance_m)) * (1 + 0.25 * spot.mottles.height)
    colour = scaled(mix(materials.leaves, materials.needles, needled), shade + 0.08 * spot.broad)
    return coat_of(spot, colour, 0.4, 0.1, 0.0)


@picture_inline
def covered(
    world: World, spot: Spot, cover: Texel, wooded: float, distance_m: float
) -> tuple[Coat, float, float]:
    """All the dry materials laid over one another, and the shares of rock and of snow."""
    (sand, _, rock, snow), mottles, crags = cover, spot.mottles, spot.crags
    steeper = (crags.east * spot.east + crags.south * spot.south) / (spot.slope + 0.1)
    proud = 0.15 * crags.height + 0.13 * spot.rills.height + 0.11 * steeper + 0.08 * mottles.height
    sandy = smoothstep(0.2, 0.8, sand / 255 + 0.1 * mottles.tint)
    bare = _settled(spot, rock / max(255 - snow, 1.0) + snow / 400, 1.5 * proud)
    white = _settled(spot, snow / 255, -proud * (0.5 + 0.9 * min(spot.slope, 1.3)))
    coat = over(_grass(world, spot), _sand(world, spot), sandy)
    if bare > 0 and wooded < 1:
        coat = over(coat, _rock(world, spot), bare)
    coat = over(coat, _canopy(world, spot, distance_m), wooded)
    return over(coat, coat_of(spot, world.materials.snow, 0.04, 0.2, 0.09), white), bare, white
