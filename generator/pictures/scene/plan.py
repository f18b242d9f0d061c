"""What people have made of the ground in view, as kernels read it.

Fields and roads are kept as outlines and lines, listed by the cells of a coarse grid, so that they
are sharp at any distance. Positions are the scene's own.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.texels import tiled
from generator.vectors import Triple, clamp, mix, scaled, smoothstep

CELL_M, MARGIN_M = 32.0, 6.0  # a cell lists all that comes within the margin of it
CLEAR_M = 2.5  # no wild tree stands nearer to anything made
LAMPS_APART_M = 22.0

# A parcel or a strip. Its sides are rows of `Plan.sides`.
PATCH = np.dtype(
    [
        *((name, "f4") for name in ("red", "green", "blue")),
        *((name, "f4") for name in ("rows_east", "rows_south")),  # turns of its furrows in a metre
        *((name, "f4") for name in ("furrows", "mottling")),  # the contrast of each
        ("bareness", "f4"),  # 1 where no grass grows
        ("lamps", "f4"),  # 1 where it is lit at night
        ("half_width", "f4"),  # of a strip, and 0 for a parcel
        ("first", "i4"),
        ("stop", "i4"),
    ]
)


class Plan(NamedTuple):
    patches: Array  # each lies over those before it
    sides: Array  # a parcel's are (east, south) outwards and an offset; a strip has its two ends
    starts: Array  # by [row, column] and one more: where a cell's list begins
    listed: Array
    west: float
    north: float
    columns: int
    rows: int


class Use(NamedTuple):
    albedo: Triple
    share: float  # of the pixel that is not wild
    bareness: float
    lamplight: float
    away_m: float  # from the nearest thing made, up to MARGIN_M


NO_PLAN = Plan(
    np.empty(0, PATCH), np.empty((0, 4), np.float32), np.zeros(1, np.int32), np.empty(0, np.int32),
    0.0, 0.0, 0, 0,
)  # fmt: skip


@picture_inline
def _outside_m(plan: Plan, patch: Any, x: float, y: float) -> float:
    """How far a point lies beyond a patch's edge."""
    sides = plan.sides
    if patch.half_width > 0:
        east, south = x - sides[patch.first, 0], y - sides[patch.first, 1]
        dx, dy = sides[patch.first, 2], sides[patch.first, 3]
        t = clamp((east * dx + south * dy) / (dx * dx + dy * dy + 1e-6))
        return math.sqrt((east - t * dx) ** 2 + (south - t * dy) ** 2) - patch.half_width
    outside_m = -1e9
    for k in range(patch.first, patch.stop):
        outside_m = max(outside_m, x * sides[k, 0] + y * sides[k, 1] - sides[k, 2])
    return outside_m


@picture_inline
def _albedo(patch: Any, grain: float, x: float, y: float, inside_m: float, blur_m: float) -> Triple:
    shade = 1 + patch.mottling * grain
    if patch.half_width > 0:  # wheels keep two tracks pale
        ruts = math.cos(2 * math.pi * inside_m / patch.half_width)
        shade -= patch.furrows * ruts * lod_weight(patch.half_width, blur_m)
    elif patch.furrows > 0:
        turns, apart_m = x * patch.rows_east + y * patch.rows_south, 1.0
        apart_m /= math.hypot(patch.rows_east, patch.rows_south)
        rows = math.sin(2 * math.pi * turns) * lod_weight(1.5 * apart_m, blur_m)
        # Sowing and mowing leave broader stripes, which show from farther off.
        lands = math.sin(0.83 * turns) + math.sin(0.31 * turns + 2 * math.sin(0.07 * turns))
        rows += 0.3 * lands * lod_weight(9 * apart_m, blur_m)
        shade += patch.furrows * rows * smoothstep(2.0, 5.0, inside_m)
    return scaled((patch.red + 0.0, patch.green + 0.0, patch.blue + 0.0), max(shade, 0.2))


@picture_inline
def use_at(plan: Plan, mottles: Array, x: float, y: float, footprint_m: float) -> Use:
    column, row = (x - plan.west) / CELL_M, (y - plan.north) / CELL_M
    albedo, share, bareness, lamps, away_m = (0.0, 0.0, 0.0), 0.0, 0.0, 0.0, MARGIN_M
    if not (0 <= column < plan.columns and 0 <= row < plan.rows):
        return Use(albedo, share, bareness, lamps, away_m)
    cell, blur_m = int(row) * plan.columns + int(column), min(0.6 * footprint_m + 0.05, MARGIN_M)
    if plan.starts[cell] == plan.starts[cell + 1]:
        return Use(albedo, share, bareness, lamps, away_m)
    broad, _, _, pool = tiled(mottles, x * FEATURE / 47, y * FEATURE / 47)
    fray, _, _, fine = tiled(mottles, y * FEATURE / 3.1, x * FEATURE / 3.1)
    near = lod_weight(3.1, footprint_m)
    grain = broad + 0.5 * pool * lod_weight(30.0, footprint_m) + 0.6 * fine * near
    for k in range(plan.starts[cell], plan.starts[cell + 1]):
        patch = plan.patches[plan.listed[k]]
        outside_m = _outside_m(plan, patch, x, y)
        away_m = min(away_m, outside_m)
        outside_m += 0.22 * fray * near
        if outside_m < blur_m:
            own = clamp(0.5 - 0.5 * outside_m / blur_m)
            if patch.half_width > 0:
                own = min(own, patch.half_width / (0.6 * footprint_m + 0.05))
            share += own * (1 - share)
            albedo = mix(albedo, _albedo(patch, grain, x, y, -outside_m, footprint_m), own / share)
            bareness += own * (patch.bareness - bareness)
            lamps = max(lamps, own * patch.lamps)
    if lamps > 0:
        lit = tiled(mottles, x * FEATURE / LAMPS_APART_M, y * FEATURE / LAMPS_APART_M)[0]
        lamps *= 0.12 + smoothstep(0.2, 2.0, lit)
    return Use(albedo, share, bareness, lamps, away_m)
