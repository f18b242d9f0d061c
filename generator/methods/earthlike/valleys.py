"""Rivers against uplift, solved for their steady state from the coarsest grid to the base grid.

Each round routes the water, builds every channel up from its mouth at the slope of Flint's law, and
stands threshold hillslopes on the channels. Divides move until the two sides of each agree (Steer,
2021). The channels' steepness is corrected in each round, so that the land has the relief asked for.
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.profiles import cut_down
from generator.erosion.routing import Flow, accumulate, route
from generator.erosion.threshold import downhill_falls, slid
from generator.methods.earthlike.region import Region
from generator.methods.earthlike.tectonics import Tectonics, tectonics_of
from generator.numerics.fields import powered, smoothstep
from generator.numerics.patches import Patch, binomial
from generator.numerics.resampling import doubled
from generator.work import report

ROUNDS = (3, 5, 8, 14)  # on the base grid, and on each coarser one; the last holds for the rest
TECTONIC_SPACINGS = 4  # of the base grid's, on which the broad fields are made
WANDER = 0.9
WALL_M = 1e6
OUTLET_SPACING_M = 45_000  # along the border
STEEPNESS_PER_M = 1e-4  # the first guess at the slope of a channel of 1 km², per metre of relief
LEAST_SLOPE = 0.0009  # of a river across a plain
LEAST_M = 0.01


def outlets_of(region: Region, land: Tectonics) -> Array:
    """Where on the border of a patch rivers may leave. They are few, so that rivers grow long."""
    patch = land.patch
    numbers = np.arange(patch.rows * patch.columns).reshape(patch.shape)
    ring = np.concatenate(
        [numbers[0, 1:-1], numbers[1:-1, -1], numbers[-1, -2:0:-1], numbers[-2:0:-1, 0]]
    )
    count = max(2, round(len(ring) * patch.spacing_m / OUTLET_SPACING_M))
    turn = int((region.seeded.numbers("outlets", 1)[0] + 1) / 2 * len(ring))
    ease = (land.uplift * (1 - 0.8 * land.faults)).ravel()
    outlets = []
    for stretch in np.array_split(np.roll(ring, turn), count):
        middle = stretch[len(stretch) // 5 : len(stretch) - len(stretch) // 5]
        if land.inland_m.flat[middle].min() > OUTLET_SPACING_M:
            outlets.append(middle[ease[middle].argmin()])
    return np.array(np.divmod(np.array(outlets, int), patch.columns))


def walled_flow(heights_m: Grid, outlets: Array, key: np.uint64, wander: float = WANDER) -> Flow:
    """Routing in which water leaves only by the sea and the outlets."""
    walled = heights_m.copy()
    for edge in (walled[0], walled[-1], walled[:, 0], walled[:, -1]):
        edge[edge > 0] = WALL_M
    walled[tuple(outlets)] = heights_m[tuple(outlets)]
    return route(walled, key, wander)


def drained_km2(flow: Flow, patch: Patch, shares: Grid | float = 1.0) -> Grid:
    return accumulate(flow, shares) * float32(patch.spacing_m * patch.spacing_m / 1e6)


def bed_folds_m(region: Region, patch: Patch) -> Grid:
    """How far the beds of rock have been tilted and folded out of the level."""
    rock, (east, south) = region.parameters.rock, region.strike
    east_m, south_m = region.from_middle(patch.points)
    folds = region.noise("folds", patch.points, 7000, 2, along=region.strike, stretch=3)
    return rock.dip * (south_m * east - east_m * south + 7000 * folds)


def strength_of(region: Region, heights_m: Grid, folds_m: Grid) -> Grid:
    """About 1. Hard and soft beds take turns with height."""
    rock = region.parameters.rock
    beds = (heights_m + folds_m) / rock.bed_m
    hard = smoothstep(0.1, 0.4, np.abs(beds - np.floor(beds) - 0.5)) - 0.5
    return 1 + rock.contrast * hard


def threshold_of(region: Region) -> float:
    recipe = region.recipe
    return region.parameters.rock.threshold * (0.88 + 0.4 * recipe.ruggedness - 0.2 * recipe.age)


def _first_surface(region: Region, land: Tectonics, outlets: Array) -> Grid:
    """It rises with the distance from an outlet, and least along faults and across plains."""
    patch = land.patch
    start = np.where(land.inland_m > 0, float32(WALL_M), float32(0))
    start[tuple(outlets)] = LEAST_M
    wander = 1 + 1.5 * region.noise("first slopes", patch.points, 5 * patch.spacing_m, 2)
    slopes = 0.02 * np.maximum(wander, 0.2) * (0.2 + land.uplift) * (1 - 0.85 * land.faults)
    rising_m = slid(slid(start, slopes * patch.spacing_m), slopes * patch.spacing_m)
    swell_m = min(14_000, 12 * patch.spacing_m)
    swells = 1 + region.noise("first swells", patch.points, swell_m, 2)
    return rising_m + 0.1 * region.parameters.rivers.winding * swell_m * np.maximum(swells, 0)


def carve_valleys(region: Region, relief_m: float) -> tuple[Grid, Tectonics, Array]:
    """The base grid's heights above the outlets or the sea, its tectonics, and its outlets."""
    patches, table, seeded = region.patches, region.parameters.rivers, region.seeded
    broad = tectonics_of(region, patches[max(len(patches) - 2, 0)])
    land = broad.on(patches[0])
    outlets = outlets_of(region, land)
    heights_m, steepness = _first_surface(region, land, outlets), STEEPNESS_PER_M * relief_m
    least_slope = min(LEAST_SLOPE, 0.1 * relief_m / region.size_m[0])
    head_km2 = table.head_km2 / (0.4 + 0.6 * region.wetness)
    head_km2 = min(head_km2, 220 * patches[-1].spacing_m * patches[-1].spacing_m / 1e6)
    for level, patch in enumerate(patches):
        points, spacing_m = patch.points, patch.spacing_m
        if level:
            land, outlets = broad.on(patch), 2 * outlets
            bends = region.warp(f"bends {spacing_m}", points, 8 * spacing_m, table.bend_cells)
            if level < len(patches) - 1:  # whole valleys are turned, as well as their reaches
                turns = region.warp(f"turns {spacing_m}", points, 26 * spacing_m, 10, 1)
                bends = bends[0] + turns[0], bends[1] + turns[1]
            heights_m = doubled(heights_m, *bends)
        is_land = land.inland_m > 0
        patchiness = region.noise("rock", points, 5000, 3, 0.6)
        folds_m = bed_folds_m(region, patch)
        resistance = land.uplift * (1 - table.fault_weakness * land.faults)
        beds = region.noise("folded beds", points, 2600, along=region.strike, stretch=5)
        resistance *= 1 + table.grain * beds
        heads_km2 = head_km2 * np.maximum(1 + 1.4 * region.noise("heads", points, 6000, 2), 0.35)
        threshold = threshold_of(region) * (1 + 0.3 * patchiness) * spacing_m
        bumps = region.noise(
            f"bumps {spacing_m}", points, 4.5 * spacing_m, 2, 0.6, along=region.strike, stretch=1.8
        )
        for turn in range(ROUNDS[min(len(patches) - 1 - level, len(ROUNDS) - 1)]):
            routed_m = heights_m + table.bumps * bumps * binomial(downhill_falls(heights_m), 2)
            routed_m = np.where(is_land, np.maximum(routed_m, LEAST_M), float32(0))
            routed_m[tuple(outlets)] = LEAST_M
            flow = walled_flow(routed_m, outlets, seeded.key(f"valleys {spacing_m} {turn // 3}"))
            area_km2, strength = drained_km2(flow, patch), strength_of(region, heights_m, folds_m)
            falls_m = steepness * spacing_m * resistance * strength
            falls_m *= 1 - table.buzzsaw * smoothstep(0.35, 0.8, heights_m / relief_m)
            faces_m = threshold * strength
            hillslopes_m = (
                _gentler(table.hillslope * falls_m, faces_m) + 3 * least_slope * spacing_m
            )
            channels_m = _gentler(
                falls_m / powered(area_km2, table.concavity), table.steepest * hillslopes_m
            )
            channels_m += least_slope * spacing_m
            start_m = np.where(is_land, float32(WALL_M), float32(0))
            start_m[tuple(outlets)] = LEAST_M
            is_channel = area_km2 >= heads_km2
            beds_m = cut_down(start_m, flow, channels_m)
            heights_m = slid(np.where(is_channel | ~is_land, beds_m, WALL_M), hillslopes_m)
            heights_m = np.minimum(heights_m, 4 * relief_m)
            top_m = (
                heights_m.max() if not region.has_sea else heights_m[region.land_on(patch)].max()
            )
            steepness *= min(max(relief_m / max(float(top_m), LEAST_M), 0.5), 1.6)
            steepness = min(steepness, 30 * STEEPNESS_PER_M * relief_m)
        report((level + 1) / len(patches))
    return heights_m, land, outlets


def _gentler(a: Grid, b: Grid) -> Grid:
    """Nearly the lesser of two positive slopes, with no corner where they cross."""
    aa, bb = a * a, b * b
    return a * b / np.sqrt(np.sqrt(aa * aa + bb * bb) + float32(1e-20))
