"""Which ground a picture needs, and how finely. A cell is a few pixels wide at any distance."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from generator.arrays import Array
from generator.land.land import Ground
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.baking import RIM_CELLS, baked
from generator.pictures.scene.geometry.clipmap import Level
from generator.work import report

CELL_PIXELS = 3.0  # where a level is farthest from the eye; at its nearest, twice as many
PREVIEW_PIXELS, PREVIEW_COARSENESS = 300_000, 1.6  # a picture this small must be quick
MOST_CELLS = 900_000  # in one level
MORPH_FROM = 0.62  # of a level's range
BEARINGS, STEPS, NEAREST = 49, 120, 1 / 300  # the last as a share of the range
NEAR_M = 1500.0  # about here, cells have twice the pixels: near ground is seldom the subject
DEEP_M = 9.0  # no floor shows under this much water
FRAME_SLACK = 1.06


def cell_pixels(optics: Optics) -> float:
    return CELL_PIXELS * (
        PREVIEW_COARSENESS if optics.width * optics.height < PREVIEW_PIXELS else 1
    )


def heights_under(levels: Sequence[Level], east_m: Array, south_m: Array) -> tuple[Array, ...]:
    """The ground and the water's level nearest to each place, and the spacing that gives them."""
    found = np.empty((3, *np.shape(east_m)))
    for patch, relief, *_ in levels:
        rows = np.rint(south_m / patch.spacing_m).astype(int) - patch.first_row
        columns = np.rint(east_m / patch.spacing_m).astype(int) - patch.first_column
        near = rows.clip(0, patch.rows - 1), columns.clip(0, patch.columns - 1)
        is_inside = ((near[0] == rows) & (near[1] == columns)) | (patch is levels[0].patch)
        values = relief[*near, 0], relief[*near, 1], np.full(rows.shape, patch.spacing_m)
        np.copyto(found, values, where=is_inside)
    return tuple(found)


def bearings_in_view(optics: Optics) -> Array:
    """Unit vectors (east, south) that span the picture."""
    across, up = (FRAME_SLACK * side / (2 * optics.focal) for side in (optics.width, optics.height))
    ahead = optics.up[2] - abs(optics.forward[2]) * up
    half_turn = math.atan2(across, ahead) if ahead > 0 else math.pi
    angles = np.linspace(-half_turn, half_turn, BEARINGS)
    east, south = (optics.right[1], -optics.right[0])
    cosine = np.cos(angles)
    sine = np.sin(angles)
    return np.array([cosine * east - sine * south, cosine * south + sine * east])


def places_in_view(levels: Sequence[Level], optics: Optics, range_m: float) -> Array:
    """Rows of (east, south, height, distance) of ground that may show, given the levels' errors."""
    away_m = np.append(0, np.geomspace(NEAREST * range_m, range_m, STEPS))
    east, south = bearings_in_view(optics)[..., None] * away_m
    ground_m, water_m, cell_m = heights_under(levels, optics.eye[0] + east, optics.eye[1] + south)
    surface_m, error_m = np.maximum(ground_m, water_m), 0.6 * cell_m + 0.015 * away_m
    rise_m = surface_m - optics.eye[2] - optics.curvature * away_m**2
    horizon = np.maximum.accumulate((rise_m - error_m) / (away_m + 1e-9), axis=1)
    is_seen = (rise_m + error_m >= horizon * away_m) & (ground_m > water_m - DEEP_M - error_m)
    ahead, aside, above = (
        axis[0] * east + axis[1] * south + axis[2] * rise_m
        for axis in (optics.forward, optics.right, optics.up)
    )
    for offset_m, side in (aside, optics.width), (above, optics.height):
        is_seen &= np.abs(offset_m) < FRAME_SLACK * side / (2 * optics.focal) * ahead + error_m
    is_seen[:, 0] = True  # the eye must be above the finest ground beneath it
    distance_m = np.hypot(away_m, np.maximum(np.abs(rise_m) - 0.6 * cell_m, 0))
    return np.stack([optics.eye[0] + east, optics.eye[1] + south, surface_m, distance_m], -1)[
        is_seen
    ]


def _patch_round(places: Array, spacing_m: float, range_m: float, outer: Patch) -> Patch | None:
    pad_m = RIM_CELLS * spacing_m + 0.02 * range_m
    east_m, south_m = (
        np.clip([metres.min() - pad_m, metres.max() + pad_m], *limits[[1, -2]])
        for metres, limits in zip(
            places.T[:2], (outer.points.east_m, outer.points.south_m), strict=True
        )
    )
    patch = Patch.round(Points(south_m, east_m, spacing_m), spacing_m, 0)
    return patch if min(patch.shape) > 2 * RIM_CELLS else None


def _next_patch(
    levels: Sequence[Level], views: Sequence[Optics], range_m: float
) -> tuple[Patch | None, float]:
    """The next finer patch and its range, which is shortened until the patch is small enough."""
    outer = levels[-1].patch
    places = np.concatenate([places_in_view(levels, v, range_m) for v in views])
    while len(places := places[places[:, 3] < range_m]):
        patch = _patch_round(places, outer.spacing_m / 2, range_m, outer)
        if not patch or patch.rows * patch.columns <= MOST_CELLS:
            return patch, range_m
        range_m *= 0.93
    return None, range_m


def refined(
    levels: list[Level], ground_at: Callable[[Points], Ground], finest_m: float,
    views: Sequence[Optics], range_m: float,
) -> list[Level]:  # fmt: skip
    """The levels, with finer ones for as long as any ground in view is near enough to need one."""
    eye = views[0].eye
    while (spacing_m := levels[-1].patch.spacing_m / 2) >= finest_m:
        plain_m = spacing_m * views[0].focal / cell_pixels(views[0])
        range_m = min(plain_m / min(1 + math.sqrt(NEAR_M / plain_m), 2.2), 0.8 * range_m)
        patch, range_m = _next_patch(levels, views, range_m)
        if not patch:
            break
        ground, (south_m, east_m, _) = ground_at(patch.points), patch.points
        squares = np.add.outer((south_m - eye[1]) ** 2, (east_m - eye[0]) ** 2, dtype=np.float32)
        distance_m = np.sqrt(squares + (ground.heights_m - eye[2]) ** 2)
        own = smoothstep(range_m, MORPH_FROM * range_m, distance_m)
        levels = [*levels, baked(patch, ground, levels[-1], own)]
        report(1 - 0.8 ** len(levels))
    return levels
