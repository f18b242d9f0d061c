"""Which trees are in view."""

import math

import numpy as np
from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.pictures.scene.camera import Optics, project
from generator.pictures.scene.geometry.clipmap import Cell, cell_at, read
from generator.pictures.scene.geometry.rivers import flow_at, river_at
from generator.pictures.scene.plan import CLEAR_M, use_at
from generator.pictures.scene.samples import Sample
from generator.pictures.scene.scene import Scene
from generator.pictures.scene.stands import (
    BARE,
    BROADLEAF,
    SCRUB,
    Woods,
    may_have_tree,
    spot_in,
    tree_at,
)
from generator.pictures.scene.vegetation.sprites import SPAN
from generator.vectors import Triple, add, dot, scaled, smoothstep
from generator.work import in_bands

LEAST_PIXELS = 3.0  # a tree any smaller is left to the forest's texture
MOST_CELLS = 1700  # from the camera to the farthest tree
PLOT = 8  # cells that are passed over together when out of view
CLOSED_CANOPY = 0.9  # where trees stand closer, a far floor is drawn dark without their shadows
NEAREST = 0.22  # to the camera, in heights of a tree, or its leaves would fill the picture
SHADOWS_WITHIN_M = 200.0  # nearer to a low camera, each leaf casts a shadow
LONGEST_SHADOW = 3.5  # in heights of its tree

TREE = np.dtype(
    [
        *((name, "f4") for name in ("x", "y", "z")),  # its middle
        *(
            (name, "f4")
            for name in ("height", "girth", "distance", "density", "tint", "left", "right")
        ),
        ("kind", "u2"),
        ("variant", "u2"),  # random bits
    ]
)


def trees_within_m(woods: Woods, focal: float) -> float:
    return min(woods.materials.tree_m * focal / LEAST_PIXELS, woods.spacing_m * MOST_CELLS)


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
def casts_shadow(scene: Scene, tree: Sample) -> bool:
    is_on_snow = tree.z > scene.season.snow_line_m and tree.distance < 0.12 * scene.trees_within_m
    return tree.density <= CLOSED_CANOPY or is_on_snow


@picture_inline
def is_wanted(scene: Scene, optics: Optics, point: Triple, radius_m: float) -> bool:
    """What stands near a low camera may throw its shadow into the picture from outside."""
    east, south, up = add(point, scaled(optics.eye, -1.0))
    is_near = east * east + south * south + up * up < (SHADOWS_WITHIN_M / 2 + radius_m) ** 2
    return (is_near and scene.models_within_m > 0) or is_in_view(optics, point, radius_m)


@picture_inline
def _stand(
    scene: Scene, optics: Optics, cell: Cell, x: float, y: float, bits: uint32, tree: Sample
) -> bool:
    """Set a tree that has its kind, height and density on the ground, and say whether it shows."""
    height, east, south = tree.height + 0.0, 0.0, 0.0
    if tree.kind == BROADLEAF and (bits >> 3 & 63) < 64 * scene.season.bare:
        tree.kind = BARE
    # On a cliff a tree's crown rests against the rock.
    east, south, _, _ = read(scene.clipmap.shape, cell)
    steep = smoothstep(0.8, 2.6, math.sqrt(east * east + south * south))
    middle = x, y, read(scene.clipmap.relief, cell)[0] + (0.46 - 0.22 * steep) * height
    offset = add(middle, scaled(optics.eye, -1.0))
    centre, _, ahead = project(optics, middle)
    tree.x, tree.y, tree.z = middle
    # In the open, trees keep their lower boughs and spread.
    form = bits >> 28 & (3 if (bits >> 12 & 7) < 1 + 8 * tree.density else 1)
    tree.variant = form | (bits >> 30) << 2 | (bits & 4095) << 4
    tree.girth = 0.78 + 0.45 * (bits >> 24 & 15) / 15 + 0.15 * (1 - tree.density)
    tree.distance = math.sqrt(dot(offset, offset))
    if tree.distance < scene.models_within_m:
        if math.hypot(offset[0], offset[1]) < NEAREST * height + 1 and offset[2] > -height:
            return False
    elif ahead < height or tree.distance > scene.trees_within_m:
        return False
    tip = project(optics, shadow_tip(scene, tree))[0] if casts_shadow(scene, tree) else centre
    radius = (0.45 + 0.65 * tree.girth) * SPAN * height * optics.focal / max(ahead, 1.0)
    tree.left, tree.right = min(centre, tip) - radius - 2, max(centre, tip) + radius + 2
    return is_wanted(scene, optics, middle, height)


@picture_inline
def _place(scene: Scene, optics: Optics, i: int, j: int, tree: Sample) -> bool:
    clipmap, woods = scene.clipmap, scene.woods
    bits, east_m, south_m = spot_in(i, j, woods.spacing_m)
    x, y = east_m - clipmap.origin[0], south_m - clipmap.origin[1]
    cell = cell_at(clipmap, x, y)
    cover = read(clipmap.cover, cell)
    if not may_have_tree(woods, bits, cover[1]):
        return False
    ground, level, _, _ = read(clipmap.relief, cell)
    tree.kind, tree.height, tree.density, tree.tint = tree_at(
        woods, bits, east_m, south_m, cover, ground, level
    )
    if tree.height == 0 or (
        clipmap.is_block and not (0 < x < clipmap.width_m and 0 < y < clipmap.depth_m)
    ):
        return False
    away_m, half_width_m = river_at(clipmap.rivers, cell)
    if away_m - 1.6 * half_width_m < 0.3 * woods.spacing_m:
        return False
    nearness, fall, _ = flow_at(clipmap.flows, cell)
    if nearness > -0.95 and fall > 0.15:  # a torrent scours its sides
        return False
    if use_at(scene.plan, woods.mottles, x, y, 9.0).away_m < CLEAR_M:
        return False
    return _stand(scene, optics, cell, x, y, bits, tree)


@picture_kernel
def _place_row(
    scene: Scene, optics: Optics, plot_row: int, west: int, east: int, out: Array
) -> int:
    clipmap, plot_m, count = scene.clipmap, PLOT * scene.woods.spacing_m, 0
    for plot in range(west, east):
        x = (plot + 0.5) * plot_m - clipmap.origin[0]
        y = (plot_row + 0.5) * plot_m - clipmap.origin[1]
        if (x - optics.eye[0]) ** 2 + (y - optics.eye[1]) ** 2 > (
            scene.trees_within_m + plot_m
        ) ** 2:
            continue
        ground, level, bound, _ = read(clipmap.relief, cell_at(clipmap, x, y))
        radius_m = plot_m * (1 + bound)
        lowest, highest = min(level, 0.0) - bound * plot_m, 1.4 * scene.woods.tree_line_m + radius_m
        if lowest < ground < highest and is_wanted(scene, optics, (x, y, ground), radius_m):
            for j in range(plot_row * PLOT, (plot_row + 1) * PLOT):
                for i in range(plot * PLOT, (plot + 1) * PLOT):
                    count += _place(scene, optics, i, j, out[count])
    return count


@picture_kernel
def _place_planted(scene: Scene, optics: Optics, out: Array) -> int:
    count = 0
    for k in range(len(scene.planted)):
        x, y, tree = scene.planted[k, 0], scene.planted[k, 1], out[count]
        east_m, south_m = x + scene.clipmap.origin[0], y + scene.clipmap.origin[1]
        bits = spot_in(round(east_m), round(south_m), 1.0)[0]
        tree.height, tree.kind, tree.density = scene.planted[k, 2], int(scene.planted[k, 3]), 0.0
        tree.tint = 1.8 * unit(mix32(bits)) - 1 - 0.3 * (tree.kind == SCRUB)
        count += _stand(scene, optics, cell_at(scene.clipmap, x, y), x, y, bits, tree)
    return count


def place_trees(scene: Scene, optics: Optics) -> Array:
    """The trees in view, from the nearest to the farthest."""
    whole, plot_m = scene.clipmap.extents[-1], PLOT * scene.woods.spacing_m
    (west, east), (north, south) = (
        (
            math.floor((origin + max(eye - scene.trees_within_m, whole[low])) / plot_m),
            math.ceil((origin + min(eye + scene.trees_within_m, whole[high])) / plot_m),
        )
        for origin, eye, low, high in zip(
            scene.clipmap.origin, optics.eye[:2], ("west", "north"), ("east", "south"), strict=True
        )
    )
    # NumPy moves plain rows many times faster than records.
    planted = np.empty((len(scene.planted) + 1, TREE.itemsize), np.uint8)
    # A site's first picture has no hedges or orchards, and need not wait for their kernel.
    count = len(scene.planted) and _place_planted(scene, optics, planted.view(TREE)[:, 0])
    rows = [planted[:count]] * (max(south - north, 0) + 1)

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
