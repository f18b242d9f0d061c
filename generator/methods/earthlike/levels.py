"""The levels below the base grid. Each halves the spacing, and adds the forms of that scale.

A level reads no farther than MARGIN cells into the one above, and its chance is hashed from places
on the land. So a patch has the same bits whatever larger patch it is grown within.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.erosion.local_flow import CUTTING_ROUNDS, GATHERING_ROUNDS, gully_depths, local_flow
from generator.erosion.threshold import downhill_falls, supported
from generator.hydrology.channels import flood_plains, held_to_rivers
from generator.hydrology.courses import pieces_near
from generator.methods.earthlike.base import Base
from generator.methods.earthlike.landforms import FEATURE_SPACING_M
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, binomial
from generator.numerics.resampling import doubled


class Band(NamedTuple):
    """What one level adds, each as a multiple of the fall across one of its cells."""

    gullies: float
    crags: float


BANDS = {
    256: Band(1.2, 0.5), 128: Band(1.0, 0.5), 64: Band(0.9, 0.55), 32: Band(0.9, 0.6),
    16: Band(0.7, 0.6), 8: Band(0.45, 0.6), 4: Band(0.25, 0.5), 2: Band(0, 0.45), 1: Band(0, 0.4),
    0.5: Band(0, 0.35),
}  # fmt: skip
GULLY_STEPS, WIDENING_STEPS, CREST_STEPS = 2, 2, 2
BEND_CELLS = 0.9
MARGIN = 14 + CREST_STEPS + GULLY_STEPS * (1 + GATHERING_ROUNDS + CUTTING_ROUNDS + WIDENING_STEPS + 1)
VALLEY_CELLS = 3  # how far from its flood plain each level holds the ground to a river's height
HOLLOW_MEMORY = 0.8  # how much a coarser level's hollows count in the shelter of a point


class Rock(NamedTuple):
    heights_m: Grid
    hollows: Grid  # about 1 in a gully and −1 on a crest


def rock_on(base: Base, patch: Patch) -> Rock:
    if patch.spacing_m == base.patch.spacing_m:
        wider = Patch.round(patch.points, patch.spacing_m, 4)
        smooth_m = heights_m = base.patch.cut(base.rock_m, wider)
        inherited = 2 * (binomial(heights_m, 4) - heights_m) / patch.spacing_m
    else:
        coarse = Patch.round(patch.points, 2 * patch.spacing_m, MARGIN // 2 + 1)
        wider, above = coarse.doubled, rock_on(base, coarse)
        smooth_m, heights_m = _refined(base, coarse, above.heights_m)
        inherited = HOLLOW_MEMORY * coarse.linear(above.hollows, wider.points)
    if base.features and base.features.is_rock and patch.spacing_m == FEATURE_SPACING_M:
        heights_m = heights_m + base.features_m(wider.points)
    margin_m = VALLEY_CELLS * patch.spacing_m
    pieces = pieces_near(base.waters.courses, wider.points, margin_m, 0, is_channel=False)
    heights_m = held_to_rivers(heights_m, smooth_m, flood_plains(pieces, wider.points, margin_m), margin_m)
    hollows = inherited + 2.5 * (binomial(heights_m, 2) - heights_m) / patch.spacing_m
    return Rock(wider.cut(heights_m, patch), wider.cut(hollows, patch))


def _refined(base: Base, coarse: Patch, coarse_m: Grid) -> tuple[Grid, Grid]:
    """The heights as the level above implies them, and with this level's forms."""
    region, patch = base.region, coarse.doubled
    points, spacing_m, recipe = patch.points, patch.spacing_m, region.recipe
    band, detail = BANDS[spacing_m], region.parameters.detail
    bends = region.warp(f"bends {spacing_m}", points, 6 * spacing_m, BEND_CELLS * 256)
    smooth_m = doubled(coarse_m, *(np.rint(bend) / 256 for bend in bends))
    heights_m = smooth_m.copy()
    coarse_falls_m = downhill_falls(coarse_m)
    falls_m = coarse.linear(binomial(coarse_falls_m), points) / 2
    slope = falls_m / spacing_m
    rocky = smoothstep(0.45, 0.95, slope)

    soil = detail.creep * smoothstep(0.5, 0.15, slope)
    crest_falls_m = coarse.linear(coarse_falls_m, points) * (0.5 * detail.crests * (1 - soil))
    is_convex = smoothstep(0, 0.12, (heights_m - binomial(heights_m, 2)) / (falls_m + 1e-6))
    for _ in range(CREST_STEPS):
        heights_m += is_convex * np.clip(supported(heights_m, crest_falls_m) - heights_m, 0, 0.5 * falls_m)

    patchy = region.noise(f"patches {spacing_m}", points, 28 * spacing_m, 2)
    crags = region.noise(f"crags {spacing_m}", points, 4.5 * spacing_m, 2, 0.45)
    capped_m = np.minimum(falls_m, spacing_m)
    amount = band.crags * detail.crags * (0.5 + recipe.ruggedness) * (0.25 + 1.2 * rocky)
    heights_m += amount * capped_m * np.maximum(1 - 1.3 * patchy, 0.1) * crags

    if band.gullies:
        steering_m = 1.6 * falls_m * region.noise(f"steering {spacing_m}", points, 6 * spacing_m)
        depth_m = band.gullies * detail.gullies * (0.4 + 0.6 * region.wetness) * capped_m
        depth_m *= smoothstep(-0.5, 0.6, patchy)
        for step in range(GULLY_STEPS):
            routed_m = heights_m + steering_m
            ways, cells = local_flow(routed_m, patch, region.seeded.key(f"gullies {spacing_m} {step}"))
            wanted_m = depth_m * np.clip((np.sqrt(cells) - 2.6) / 4, 0, 1)
            cut_m = heights_m - gully_depths(routed_m, ways, wanted_m)
            sides_m = np.maximum(downhill_falls(heights_m), 1.18 * falls_m)
            for _ in range(WIDENING_STEPS):
                cut_m = np.minimum(cut_m, supported(cut_m, sides_m))
            heights_m = cut_m + float32(0.15) * depth_m
            steering_m *= 0.5
    return smooth_m, heights_m + soil * (binomial(heights_m, 2) - heights_m)
