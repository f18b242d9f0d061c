"""Where each tree and boulder stands on a land. Scenes and levels both ask here, so they agree.

Each cell of a jittered grid may hold one, as its hash decides. Positions are in metres from the
whole land's north-west corner.
"""

from typing import NamedTuple

from numpy import uint32

from generator.arrays import Array
from generator.ground.climates import Climate, Materials
from generator.jit import picture_inline
from generator.land.land import Land
from generator.numerics.hashing import GOLDEN_32, mix32, unit
from generator.pictures.scene.textures.patterns import FEATURE, patterns
from generator.texels import Texel, tiled
from generator.vectors import clamp, lerp, smoothstep

CONIFER, BROADLEAF, PALM, SCRUB, BARE, GRASS, BOULDER, PEBBLE = range(8)
SPACING = 0.46  # in heights of a tree
JITTER = 1.3  # in cells: more than one, so that trees stand in clumps
GLADE_M, STAND_M, GAP_M = 130.0, 260.0, 34.0  # the breadths of clearings, like trees, and windfalls
BOULDER_CELL_M, BOULDER_M = 10.0, 2.4


class Growth(NamedTuple):
    """A tree's height, in multiples of the climate's `tree_m`."""

    least: float = 0.58
    by_chance: float = 0.62
    by_stand: float = 0.14
    alone: float = 0.66  # the factor for a tree in the open
    stunting: float = 0.45  # the share lost at the tree line
    by_kind: tuple[float, ...] = (1.1, 0.88, 0.95, 0.3, 0.85)
    saplings: float = 0.62  # the share of its height that the youngest tree lacks
    emergent: float = 0.42  # the share gained by the few giants
    palms_below_m: float = 45.0
    dead: float = 0.02


GROWTH = Growth()


class Woods(NamedTuple):
    mottles: Array
    materials: Materials
    tree_line_m: float
    spacing_m: float  # the same all over a land, whatever its climates


def woods_of(land: Land, climate: Climate) -> Woods:
    materials = climate.materials
    if materials.windblown:
        materials = materials._replace(palms=0.0, shingle=0.0, strays=0.0)
    spacing_m = SPACING * land.climate.materials.tree_m
    return Woods(patterns().mottles, materials, float(climate.zones.tree_line_m), spacing_m)


@picture_inline
def spot_in(i: int, j: int, cell_m: float) -> tuple[uint32, float, float]:
    """A cell's random bits, and its spot."""
    bits = mix32(uint32(mix32(uint32(j + int(100 * cell_m))) + uint32(i) * GOLDEN_32))
    east, south = (bits & 255) / 255 - 0.5, (bits >> 8 & 255) / 255 - 0.5
    return bits, (i + 0.5 + JITTER * east) * cell_m, (j + 0.5 + JITTER * south) * cell_m


@picture_inline
def tree_density(woods: Woods, forest: float, x: float, y: float) -> float:
    """How closely trees stand, given the cover's share of forest in 255ths."""
    if forest < 8:
        return 0.0
    glade, _, _, copse = tiled(woods.mottles, x * FEATURE / GLADE_M, y * FEATURE / GLADE_M)
    # A real wood frays out into single trees.
    return smoothstep(0.02, 0.9, forest / 255 * (1 + 0.17 * glade + 0.2 * copse))


@picture_inline
def _kind(woods: Woods, bits: uint32, mixture: float, height_m: float, density: float) -> int:
    materials, high = woods.materials, height_m / woods.tree_line_m
    chance, other = (bits >> 22 & 63) / 63, (bits >> 3 & 63) / 63
    by_sea = smoothstep(2.0, 0.5, height_m / GROWTH.palms_below_m)
    if other < materials.palms * (1.2 - density) * by_sea:
        return PALM
    if 1 - other < materials.scrub * (1 + 5 * (1 - density) + 4 * smoothstep(0.75, 1.1, high)):
        return SCRUB
    if other < GROWTH.dead:
        return BARE
    chance = 0.5 + 0.7 * (chance - 0.5) - 0.3 * mixture  # each kind keeps to its own stands
    if chance <= materials.conifers * (1 + 0.2 * mixture) + 0.7 * high * high:
        return CONIFER if materials.conifers > 0 else BROADLEAF
    return BROADLEAF


@picture_inline
def may_have_tree(woods: Woods, bits: uint32, forest: float) -> bool:
    return forest >= 8 or unit(mix32(bits)) < 5 * woods.materials.strays


@picture_inline
def tree_at(
    woods: Woods, bits: uint32, x: float, y: float, cover: Texel, ground_m: float, level_m: float
) -> tuple[int, float, float, float]:
    """A tree's kind, its height, its wood's density and its tint. The height is 0 if there is none.

    `cover` is sand, forest, rock and snow in 255ths, and `level_m` is the water's.
    """
    materials, (sand, forest, rock, snow), chance = woods.materials, cover, unit(mix32(bits))
    density, high = tree_density(woods, forest, x, y), ground_m / woods.tree_line_m
    stand, _, _, mixture = tiled(woods.mottles, x * FEATURE / STAND_M, y * FEATURE / STAND_M)
    gap, _, _, age = tiled(woods.mottles, y * FEATURE / GAP_M, x * FEATURE / GAP_M)
    strays = 5 * materials.strays * smoothstep(-0.3, 2.2, stand + 0.5 * gap)
    strays *= smoothstep(1.15, 0.8, high) * clamp(1 - (0.5 * sand + rock + snow) / 200)
    # Where a wood is thin, its trees huddle.
    likely = density * clamp(1.05 + (0.55 - 0.35 * density) * gap, 0.0, 2.0) + strays
    if chance >= likely or ground_m < level_m + (1.5 if level_m < 1 else 0.4):
        return 0, 0.0, 0.0, 0.0
    kind, size = _kind(woods, bits, mixture, ground_m, density), (bits >> 16 & 63) / 63
    height = GROWTH.least + GROWTH.by_chance * size + GROWTH.by_stand * (stand + 0.7 * age)
    height = max(height, 0.3) * lerp(GROWTH.alone, 1.0, density) * GROWTH.by_kind[kind]
    height *= 1 - GROWTH.stunting * smoothstep(0.5, 1.1, high)
    height *= 1.14 - GROWTH.saplings * smoothstep(0.35, 1.3, chance / likely - 0.2 * stand)
    height *= 1 + GROWTH.emergent * (bits >> 9 & 15 == 0)
    tint = 0.5 * stand + 0.25 * age + 1.5 * unit(mix32(uint32(bits + 1))) - 1
    return kind, materials.tree_m * height, density, clamp(tint, -1.4, 1.3)


@picture_inline
def stone_likelihood(
    woods: Woods, cell_m: float, size_m: float, x: float, y: float, cover: Texel, slope: float,
    ground_m: float, level_m: float,
) -> float:  # fmt: skip
    """The chance that a cell holds a stone of about this size."""
    (sand, _, rock, snow), scale, above_m = cover, FEATURE / (6 * cell_m), ground_m - level_m
    clumps = smoothstep(-1.0, 1.6, tiled(woods.mottles, x * scale, y * scale)[0])
    rocky_shore = smoothstep(-1.0, 0.6, tiled(woods.mottles, x / 9, y / 9)[3] + 5 * slope)
    shore = smoothstep(1.0 + 0.5 * size_m, 0.2, abs(above_m + 0.1)) * rocky_shore
    shore *= 0.45 + 0.75 * clamp(woods.materials.shingle + (level_m > 1))
    stony = (
        0.05 + 0.55 * rock / 255 + 0.8 * shore + 0.25 * sand / 255 * smoothstep(4.0, 9.0, ground_m)
    )
    firm = (1 - woods.materials.windblown) * smoothstep(1.3, 0.8, slope)
    is_seen = size_m > 0.6 * snow / 255 and above_m > -0.5 - 0.3 * size_m
    return 2 * firm * stony * max(clumps, 0.5 * shore) * is_seen


@picture_inline
def stone_size(bits: uint32) -> float:
    """A factor. Most stones are small."""
    return 0.4 + 1.3 * ((bits >> 16 & 255) / 255) ** 3
