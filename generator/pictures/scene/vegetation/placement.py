"""Which trees are in view. Each cell of a jittered grid may hold one, as its hash decides."""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint32

from generator.arrays import Array
from generator.ground.climates import Materials
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import GOLDEN_32, mix32, unit
from generator.pictures.scene.camera import Optics, project
from generator.pictures.scene.geometry.clipmap import cell_at, read, surface_at
from generator.pictures.scene.geometry.rivers import river_at
from generator.pictures.scene.samples import Sample
from generator.pictures.scene.scene import Scene, tree_density
from generator.pictures.scene.textures.patterns import FEATURE
from generator.pictures.scene.vegetation.plants import BARE, BROADLEAF, CONIFER, PALM, SCRUB
from generator.pictures.scene.vegetation.sprites import SPAN
from generator.texels import tiled
from generator.vectors import Triple, add, clamp, dot, lerp, scaled, smoothstep
from generator.work import in_bands

SPACING = 0.46  # in heights of a tree
LEAST_PIXELS = 3.0  # a tree any smaller is left to the forest's texture
MOST_CELLS = 1700  # from the camera to the farthest tree
PLOT = 8  # cells that are passed over together when out of view
STAND_M = 260.0  # the breadth of a stand of like trees
CLOSED_CANOPY = 0.9  # where trees stand closer, the floor is drawn dark without their shadows
NEAREST_M = 9.0  # to the camera
SHADOWS_WITHIN_M = 200.0  # nearer to a low camera, each leaf casts a shadow
LONGEST_SHADOW = 3.5  # in heights of its tree

TREE = np.dtype(
    [
        *((name, "f4") for name in ("x", "y", "z")),  # its middle
        *((name, "f4") for name in ("height", "distance", "density", "tint", "left", "right")),
        ("kind", "u2"),
        ("variant", "u2"),  # random bits
    ]
)


class Growth(NamedTuple):
    """A tree's height, in multiples of the climate's `tree_m`."""

    least: float = 0.6
    by_chance: float = 0.55
    by_stand: float = 0.09
    alone: float = 0.72  # the factor for a tree in the open
    stunting: float = 0.4  # the share lost at the tree line
    by_kind: tuple[float, ...] = (1.1, 0.85, 0.95, 0.3, 0.85)
    saplings: float = 0.55  # the share of its height that the youngest tree lacks
    emergent: float = 0.4  # the share gained by the few giants
    palms_below_m: float = 45.0
    dead: float = 0.012


GROWTH = Growth()


def trees_within_m(materials: Materials, focal: float) -> float:
    return materials.tree_m * min(focal / LEAST_PIXELS, SPACING * MOST_CELLS)


@picture_inline
def is_in_view(optics: Optics, point: Triple, radius_m: float) -> bool:
    column, row, ahead = project(optics, point)
    margin = radius_m * (optics.focal + optics.width + optics.height) / max(ahead, 1e-3)
    return (
        ahead > -radius_m
        and -margin < column < optics.width + margin
        and -margin < row < optics.height + margin
    )


@picture_inline
def shadow_tip(scene: Scene, tree: Sample) -> Triple:
    """About where the shadow of the tree's top falls."""
    sun = scene.light.sun
    east, south, _, _ = read(scene.clipmap.shape, cell_at(scene.clipmap, tree.x, tree.y))
    length = tree.height / max(sun[2] - east * sun[0] - south * sun[1], 1 / LONGEST_SHADOW)
    return add((tree.x + 0.0, tree.y + 0.0, tree.z + 0.5 * tree.height), scaled(sun, -length))


@picture_inline
def cell_hash(i: int, j: int) -> uint32:
    return mix32(uint32(mix32(uint32(j)) + uint32(i) * GOLDEN_32))


@picture_inline
def is_wanted(scene: Scene, optics: Optics, point: Triple, radius_m: float) -> bool:
    """What stands near a low camera may throw its shadow into the picture from outside."""
    east, south, up = add(point, scaled(optics.eye, -1.0))
    is_near = east * east + south * south + up * up < (SHADOWS_WITHIN_M / 2 + radius_m) ** 2
    return (is_near and scene.models_within_m > 0) or is_in_view(optics, point, radius_m)


@picture_inline
def _kind(scene: Scene, bits: uint32, mixture: float, height_m: float, density: float) -> int:
    materials, high = scene.materials, height_m / scene.tree_line_m
    chance, other = (bits >> 22 & 63) / 63, (bits >> 3 & 63) / 63
    if other < materials.palms * (1.2 - density) * smoothstep(
        2.0, 0.5, height_m / GROWTH.palms_below_m
    ):
        return PALM
    if 1 - other < materials.scrub * (1 + 3 * (1 - density) + 4 * smoothstep(0.75, 1.1, high)):
        return SCRUB
    if other < GROWTH.dead:
        return BARE
    chance = 0.5 + 0.55 * (chance - 0.5) - 0.3 * mixture  # each kind keeps to its own stands
    if chance <= materials.conifers * (1 + 0.2 * mixture) + 0.7 * high * high:
        return CONIFER if materials.conifers > 0 else BROADLEAF
    return BARE if other < scene.season.bare else BROADLEAF


@picture_inline
def _place(scene: Scene, optics: Optics, i: int, j: int, tree: Sample) -> bool:
    clipmap, materials, bits = scene.clipmap, scene.materials, cell_hash(i, j)
    spacing_m, chance = SPACING * materials.tree_m, unit(mix32(bits))
    x, y = (i + (bits & 255) / 270) * spacing_m, (j + (bits >> 8 & 255) / 270) * spacing_m
    cell = cell_at(clipmap, x, y)
    sand, forest, rock, snow = read(clipmap.cover, cell)
    density = tree_density(scene, forest, x, y)
    if chance > density + 5 * materials.strays:
        return False
    u, v = x * FEATURE / STAND_M, y * FEATURE / STAND_M
    stand, _, _, mixture = tiled(scene.patterns.mottles, u, v)
    ground, level, _, _ = read(clipmap.relief, cell)
    high = ground / scene.tree_line_m
    strays = 5 * materials.strays * smoothstep(-0.3, 2.2, stand) * smoothstep(1.15, 0.8, high)
    strays *= clamp(1 - (0.5 * sand + rock + snow) / 200)
    if chance > density + strays or ground < level + (1.5 if level < 1 else 0.4):
        return False
    away_m, half_width_m = river_at(clipmap.rivers, cell)
    is_off = clipmap.is_block and not (0 < x < clipmap.width_m and 0 < y < clipmap.depth_m)
    if is_off or away_m - 1.6 * half_width_m < 0.3 * spacing_m:
        return False

    size, tree.kind = (bits >> 16 & 63) / 63, _kind(scene, bits, mixture, ground, density)
    height = materials.tree_m * (GROWTH.least + GROWTH.by_chance * size + GROWTH.by_stand * stand)
    height *= lerp(GROWTH.alone, 1.0, density) * GROWTH.by_kind[tree.kind]
    height *= 1 - GROWTH.stunting * smoothstep(0.5, 1.1, high)
    height *= 1.12 - GROWTH.saplings * smoothstep(
        0.35, 1.3, chance / (density + strays) - 0.2 * stand
    )
    # On a cliff a tree's crown rests against the rock.
    east, south, _, _ = read(clipmap.shape, cell)
    steep = smoothstep(0.8, 2.6, math.sqrt(east * east + south * south))
    height *= 1 + GROWTH.emergent * (bits >> 9 & 31 == 0)
    middle = x, y, surface_at(clipmap, x, y) + (0.46 - 0.22 * steep) * height
    offset = add(middle, scaled(optics.eye, -1.0))
    centre, _, ahead = project(optics, middle)
    tree.x, tree.y, tree.z = middle
    tree.height, tree.density, tree.variant = height, density, bits >> 28 | (bits & 4095) << 4
    tree.distance = math.sqrt(dot(offset, offset))
    tint = 2 * unit(mix32(uint32(bits + 1))) - 1
    tree.tint = clamp(0.55 * stand + 0.6 * tint - 0.25, -1.3, 1.1)
    if tree.distance < scene.models_within_m:
        if math.hypot(offset[0], offset[1]) < NEAREST_M and offset[2] > -height:
            return False
    elif ahead < height or tree.distance > scene.trees_within_m:
        return False
    tip = centre if tree.density > CLOSED_CANOPY else project(optics, shadow_tip(scene, tree))[0]
    radius = 0.8 * SPAN * height * optics.focal / max(ahead, 1.0)
    tree.left, tree.right = min(centre, tip) - radius - 2, max(centre, tip) + radius + 2
    return is_wanted(scene, optics, middle, height)


@picture_kernel
def _place_row(
    scene: Scene, optics: Optics, plot_row: int, west: int, east: int, out: Array
) -> int:
    clipmap, plot_m, count = scene.clipmap, PLOT * SPACING * scene.materials.tree_m, 0
    for plot in range(west, east):
        x, y = (plot + 0.5) * plot_m, (plot_row + 0.5) * plot_m
        ground, level, bound, _ = read(clipmap.relief, cell_at(clipmap, x, y))
        radius_m = plot_m * (1 + bound)
        if (
            min(level, 0.0) - bound * plot_m < ground < 1.4 * scene.tree_line_m + radius_m
            and math.hypot(x - optics.eye[0], y - optics.eye[1]) < scene.trees_within_m + plot_m
            and is_wanted(scene, optics, (x, y, ground), radius_m)
        ):
            for j in range(plot_row * PLOT, (plot_row + 1) * PLOT):
                for i in range(plot * PLOT, (plot + 1) * PLOT):
                    count += _place(scene, optics, i, j, out[count])
    return count


def place_trees(scene: Scene, optics: Optics) -> Array:
    """The trees in view, from the nearest to the farthest."""
    clipmap, plot_m = scene.clipmap, PLOT * SPACING * scene.materials.tree_m
    (west, east), (north, south) = (
        (
            math.floor(max(eye - scene.trees_within_m, clipmap.extents[-1][low]) / plot_m),
            math.ceil(min(eye + scene.trees_within_m, clipmap.extents[-1][high]) / plot_m),
        )
        for eye, low, high in zip(optics.eye[:2], ("west", "north"), ("east", "south"), strict=True)
    )
    # NumPy moves plain rows many times faster than records.
    rows = [np.empty((0, TREE.itemsize), np.uint8)] * (max(south - north, 0) + 1)

    def place_rows(first: int, stop: int) -> None:
        room = np.empty((max(east - west, 0) * PLOT * PLOT + 1, TREE.itemsize), np.uint8)
        for k in range(first, stop):
            count = _place_row(scene, optics, north + k, west, east, room.view(TREE)[:, 0])
            rows[k] = room[:count].copy()

    in_bands(place_rows, len(rows) - 1)
    trees = np.concatenate(rows)
    nearness = trees.view(TREE)["distance"][:, 0].view(uint32).astype(np.uint64) << np.uint64(32)
    order = np.sort(nearness | np.arange(len(trees), dtype=np.uint64)).astype(uint32)
    return trees.take(order, axis=0).view(TREE)[:, 0]
