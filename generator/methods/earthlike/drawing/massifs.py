"""Each range, tract of hills, plateau or volcano, eroded alone from a level foot."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.caches import remembered
from generator.land.refined.parameters import DRAWN_PARAMETERS
from generator.land.refined.region import COARSEST_M, Region
from generator.land.refined.strokes import (
    area_m,
    bays_of,
    bent,
    line_m,
    near_line,
    plain_area_m,
    rounded,
)
from generator.methods.earthlike.relief import Relief, weathered
from generator.methods.earthlike.tectonics import Tectonics, faults_of
from generator.methods.earthlike.valleys import carve_valleys
from generator.methods.earthlike.volcanoes import with_cones
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points
from generator.recipe.recipe import Recipe
from generator.recipe.sketch.strokes import GRID, Stroke

STEEPEST = {"range": 0.6, "hills": 0.3, "volcano": 0.26}  # from crest to foot; else it is widened
LEAST_WIDTH_CELLS = 4
CREST_BENDS = 0.6  # in widths of the range
COLS = 0.3  # the share of its height by which a range sinks between its summits
FOOTHILLS = 1.35  # how far they go from the crest, in widths of the range
OVERHANG = 0.2  # of the land's width: how far past the border a massif is modelled
COARSE_CELLS = 3  # at least, from crest to foot on the coarsest grid
ESCARPMENT = 0.5  # the slope of a plateau's edge
PLATEAU_UPLIFT = 1.5  # the relief of the mountains that are then planed, as a multiple of its own


class Massif(NamedTuple):
    patch: Patch
    heights_m: Grid  # above its foot
    inwards: Grid  # 1 on the crest, 0 at the foot, and less beyond
    scoured: Grid
    width_m: float


def _region_round(whole: Region, stroke: Stroke, line: Array, width_m: float) -> Region:
    spacing_m, halvings = whole.patches[-1].spacing_m, 0
    while 2 * spacing_m <= min(width_m / COARSE_CELLS, COARSEST_M):
        spacing_m, halvings = 2 * spacing_m, halvings + 1
    overhang_m, beyond_m = OVERHANG * whole.size_m[0], (FOOTHILLS + 0.6) * width_m
    corners_m = np.array([line.min(axis=0) - beyond_m, line.max(axis=0) + beyond_m])
    east_m, south_m = corners_m.clip(-overhang_m, np.add(whole.size_m, overhang_m)).T
    patches = Patch.round(Points(south_m, east_m, spacing_m), spacing_m, 2).pyramid(halvings)
    return Region(whole.recipe, DRAWN_PARAMETERS[stroke.tool], tuple(patches))


def _inwards(region: Region, line: Array, width_m: float) -> Grid:
    patch = region.patches[-1]
    bends = region.warp("crest bends", patch.points, 1.1 * width_m, CREST_BENDS * width_m, 1)
    line = bent(patch, rounded(line, width_m / 3, 2), bends)
    crest_m = near_line(patch, line, 3 * width_m).gap_m
    # A range swells and pinches, and sends out spurs on either side.
    shifts = region.noise("range edges", patch.points, 0.9 * width_m, 2, 0.55)
    return 1 - crest_m / width_m * (1 + 0.6 * shifts) - 0.2 * shifts


def _tectonics(region: Region, tool: str, inwards: Grid, width_m: float) -> Tectonics:
    patch, rim_m = region.patches[-1], 1.5 * region.patches[0].spacing_m
    south_m, east_m = (np.minimum(m - m[0], m[-1] - m) - rim_m for m in patch.points[:2])
    inland_m = width_m * (inwards + (FOOTHILLS - 1) * (tool != "plateau"))
    inland_m = np.minimum(inland_m, np.minimum.outer(south_m, east_m)).astype(np.float32)
    cell_m = min(1.2 * width_m, region.parameters.uplift.massif_m)
    massifs = 1 + region.parameters.uplift.massif_contrast * region.noise(
        "drawn massifs", patch.points, cell_m, 2
    )
    core = smoothstep(-0.2, 0.85, inwards) if tool == "range" else smoothstep(-0.4, 0.5, inwards)
    uplift = (0.1 * smoothstep(1 - FOOTHILLS, 0, inwards) + 0.015 + core * core) * massifs
    cores = region.parameters.uplift.cores * smoothstep(0.3, 0.9, inwards)
    ranges = smoothstep(1 - FOOTHILLS, 0.3, inwards)
    return Tectonics(
        patch, inland_m, ranges, np.maximum(uplift, 0.01), cores, 0.6 * faults_of(region, patch)
    )


def _volcano(region: Region, crust: Tectonics, place_m: Array, height_m: int) -> Relief:
    no_outlets, flat_m = np.zeros((2, 0), int), np.zeros(crust.patch.shape, np.float32)
    vents = np.array([[*place_m, height_m]])
    return Relief(with_cones(region, crust, flat_m, no_outlets, vents), crust, no_outlets, flat_m)


@remembered
def massif_of(recipe: Recipe, base: tuple[Patch, ...], stroke: Stroke) -> Massif:
    """`recipe` has no sketch, and no setting that a massif does not follow."""
    whole = Region(recipe, own_patches=base)
    line, least_m = line_m(whole, stroke), LEAST_WIDTH_CELLS * base[-1].spacing_m
    if stroke.tool == "plateau":
        width_m = max(stroke.height_m / ESCARPMENT, least_m)
    else:
        steep_m = stroke.height_m / STEEPEST[stroke.tool]
        width_m = max(stroke.width * whole.size_m[0] / GRID, steep_m, least_m)
    width_m = min(width_m, 0.6 * whole.size_m[0])
    region = _region_round(whole, stroke, line, width_m)
    patch = region.patches[-1]
    if stroke.tool == "plateau":  # the stroke is its rim
        rim_m = area_m(region, plain_area_m(region, stroke), bays_of(region))
        inwards = np.minimum(0.8 + rim_m / width_m, 1000)
    elif stroke.tool == "volcano":
        inwards = 1 - patch.points.distances_m(*line[0].tolist()) / width_m
    else:
        inwards = _inwards(region, line, width_m)
    crust = _tectonics(region, stroke.tool, inwards, width_m)
    if stroke.tool == "volcano":
        relief = _volcano(region, crust, line[0], min(stroke.height_m, int(0.3 * width_m)))
    else:
        relief_m = stroke.height_m * (PLATEAU_UPLIFT if stroke.tool == "plateau" else 1)
        relief = weathered(region, *carve_valleys(region, crust, relief_m))
    heights_m = np.maximum(relief.rock_m, 0) * smoothstep(0, 0.3 * width_m, crust.inland_m)
    if stroke.tool == "range":
        cols = region.noise("cols", patch.points, 0.9 * width_m, 2, 0.4)
        heights_m *= 1 - COLS * smoothstep(-0.3, 0.6, cols)
    return Massif(patch, heights_m, inwards, relief.scoured, width_m)
