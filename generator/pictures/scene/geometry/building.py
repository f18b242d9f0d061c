"""The clipmap for one picture."""

import math
from collections.abc import Callable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from generator.caches import attached
from generator.ground.cover import KINDS, Cover
from generator.land.land import Ground
from generator.land.terrain import Terrain
from generator.numerics.fields import smoothstep
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Patch, Points
from generator.numerics.resampling import halvings_for
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.baking import baked
from generator.pictures.scene.geometry.clipmap import Clipmap, clipmap_of
from generator.pictures.scene.geometry.detail_levels import bearings_in_view, cell_pixels, refined
from generator.pictures.scene.geometry.outcrops import Outcrops

BLOCK_COLUMNS = 257  # at least, or its cells would show as facets
BLOCK_HEADROOM = 1e-4  # in widths of the land
FINEST_M, CURVE_CELLS = 0.25, 4.1  # the latter are those that draw a cell of the land smoothly
HORIZON_CELLS, FARTHEST_M, SHADOWS_FROM_M = 260, 260_000, 20_000
GLADE_M, GLADE_EYE_M = 190.0, 28.0  # woods are cleared so far before a camera that is this low
SHADED_CELLS = 4.5  # the shader adds forms up to so many cells wide
FOREST, GRASS = KINDS.index("forest"), KINDS.index("grass")

_clipmaps: WeakKeyDictionary[Terrain, tuple[object, Clipmap]] = attached()


def _with_glade(
    ground_at: Callable[[Points], Ground], optics: Optics
) -> Callable[[Points], Ground]:
    """A photographer would walk on to where there is a view."""

    def cleared(points: Points) -> Ground:
        ground, (east, south) = ground_at(points), (optics.right[1], -optics.right[0])
        x, y = (points.east_m - optics.eye[0])[None], (points.south_m - optics.eye[1])[:, None]
        if points.spacing_m > GLADE_M / 8:
            return ground
        ahead, aside = (x * east + y * south).astype("f4"), np.abs(y * east - x * south, dtype="f4")
        half_width_m = 12 + 0.3 * min(optics.width / optics.focal, 1.6) * np.maximum(ahead, 0)
        outside = np.maximum(aside / half_width_m, np.maximum(ahead / GLADE_M, -ahead / 15))
        outside += 0.5 * metric_noise(SeededNoise("glade"), "edge", points, 30, 2)
        shares = ground.cover.shares.copy()
        felled = (shares[..., FOREST] * smoothstep(1.15, 0.85, outside)).astype(np.uint8)
        shares[..., FOREST] -= felled
        shares[..., GRASS] += felled
        return ground._replace(cover=Cover(shares))

    return cleared


def _block(terrain: Terrain, optics: Optics) -> Clipmap:
    """The clipmap of a cut block, no finer than a picture of this size can use."""
    useful = (1 << halvings_for(max(optics.width, optics.height))) + 1
    columns = max(min(terrain.heights_m.shape[1], useful), BLOCK_COLUMNS)
    cell_m = max(terrain.width_m, terrain.depth_m / 2) / (columns - 1)
    rows, across = (round(side_m / cell_m) + 1 for side_m in (terrain.depth_m, terrain.width_m))
    patch, (east_m, south_m) = Patch(cell_m, 0, 0, max(rows, 2), max(across, 2)), terrain.origin_m
    ground = terrain.land.ground_at(patch.points.moved(east_m, south_m))
    ground = ground._replace(rivers=ground.rivers.moved(-east_m, -south_m))
    clipmap = clipmap_of([baked(patch, ground, gully_cells=columns // 128)], terrain, is_block=True)
    # A ray that meets the surface where it enters the block's box is taken to have hit a side.
    top_m = max(clipmap.top_m, float(ground.water_levels_m.max()))
    return clipmap._replace(top_m=top_m + BLOCK_HEADROOM * terrain.width_m)


def _outermost(terrain: Terrain, views: Sequence[Optics]) -> tuple[Patch, float]:
    """The coarsest patch: as far as high ground can show over the horizon, or shade the view."""
    (x, y, z), curvature = views[0].eye, views[0].curvature
    far_m = sum(
        math.sqrt(max(height_m - terrain.land.basin_floor_m, 1) / curvature)
        for height_m in (z, terrain.height_range_m[1])
    )
    far_m = min(far_m, max(FARTHEST_M, 3 * z))
    spans = np.hstack([far_m * bearings_in_view(optics) for optics in views])
    spans = np.hstack([spans, [[-SHADOWS_FROM_M, SHADOWS_FROM_M]] * 2]) + np.c_[[x, y]]
    corners = np.array([spans.min(axis=1), spans.max(axis=1)])
    if (beyond_m := terrain.land.country_m) < math.inf:
        corners = np.array([[-beyond_m] * 2, np.add(terrain.land.size_m, beyond_m)])
        corners -= terrain.origin_m
    spacing_m = 2.0 ** math.ceil(math.log2(np.ptp(corners, axis=0).max() / HORIZON_CELLS))
    return Patch.round(Points(corners[:, 1], corners[:, 0], spacing_m), spacing_m, 2), far_m


def _outdoors(terrain: Terrain, views: Sequence[Optics], is_low: bool) -> Clipmap:
    patch, far_m = _outermost(terrain, views)
    ground_at: Callable[[Points], Ground] = Outcrops(
        terrain.country_at, views[0].eye, terrain.origin_m
    ).ground_at
    ground_at = _with_glade(ground_at, views[0]) if is_low else ground_at
    finest_m = max(FINEST_M, terrain.land.finest_m / CURVE_CELLS)
    levels = refined([baked(patch, ground_at(patch.points))], ground_at, finest_m, views, far_m)
    return clipmap_of(levels, terrain)._replace(
        cell_angle=SHADED_CELLS * cell_pixels(views[0]) / views[0].focal,
        curvature=views[0].curvature,
    )


def clipmap_for(
    terrain: Terrain, views: Sequence[Optics], is_block: bool, eye_height_m: float | None
) -> Clipmap:
    """`eye_height_m` is that of a camera that may have a clearing. The last one is kept."""
    is_low = eye_height_m is not None and eye_height_m < GLADE_EYE_M
    key = (views[0].width, views[0].height) if is_block else (is_low, *views)
    if not (known := _clipmaps.get(terrain)) or known[0] != key:
        built = _block(terrain, views[0]) if is_block else _outdoors(terrain, views, is_low)
        known = _clipmaps[terrain] = key, built
    return known[1]
