"""Cutting the land down to a drawn sea, plain, lake or river.

What stands above the new floor is scaled, not planed off, so its ridges and gullies remain.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.incision import breached
from generator.erosion.threshold import slid
from generator.land.refined.coast import with_sea_floor
from generator.land.refined.drainage import WALL_M, walled_flow
from generator.land.refined.region import Region, smoothed
from generator.land.refined.strokes import near_line
from generator.land.refined.waters import spread
from generator.methods.earthlike.drawing.courses import Course
from generator.numerics.fields import smoothstep
from generator.numerics.lines import distances_along
from generator.numerics.patches import binomial
from generator.shaping.sea_level import level_under

SIDES = 0.35  # the mean slope that is left beside a new floor
STEEPEST_SIDES = 1.2  # where that spares a summit
GENTLE_SIDES_M = 80  # lower ground comes down as if it were this much higher
WIDEST_SIDES = 0.2  # of the land's width
MOST_STRAY = 0.03  # likewise
PLAIN_SLOPE, PLAIN_RELIEF = 0.004, 0.04  # the second is the share of the old relief that is left
SWALES_M = 25
LEAST_LAKE_LEVEL_M, DEEPEST_LAKE_M, LAKE_FLOOR_SLOPE = 8, 90, 0.1
RIM_M, RIM_CELLS, RIM_SLOPE = 5, 2.5, 0.05  # the bank that holds a lake or a river in
GORGE_SIDES = 0.3
ISLAND_SLOPE, ISLAND_M = 0.12, 40  # the least that an island in a lake rises by, and towards


def sides(gap_m: Grid, breadth_m: Grid | float) -> Grid:
    """A valley's profile: 0 on the floor, and 1 where the ground is left as it was."""
    share = np.clip(gap_m / breadth_m, 0, 1)
    return share * (0.9 + share * (1.2 - 1.1 * share))


class Summit(NamedTuple):
    """The top of a drawn upland, which a cut beside it should leave standing."""

    cell: tuple[int, int]
    height_m: float


def _room_m(summits: Sequence[Summit], gap_m: Grid, floor_m: Grid | float) -> float:
    """How broad a cut's sides may be, if they are to end short of these summits."""
    floors_m = np.broadcast_to(floor_m, gap_m.shape)
    rooms_m = [
        max(float(gap_m[cell]), (height_m - float(floors_m[cell])) / STEEPEST_SIDES)
        for cell, height_m in summits
        if gap_m[cell] > 0
    ]
    return min(rooms_m, default=np.inf)


def _lowered(
    region: Region, rock_m: Grid, floor_m: Grid | float, area_m: Grid, summits: Sequence[Summit]
) -> Grid:
    excess_m = np.maximum(rock_m - floor_m, 0)
    nearby_m = smoothed(region, excess_m, region.size_m[0] / 40) + GENTLE_SIDES_M
    # Valleys are cut down sooner than spurs, so the new shore has bays and headlands.
    breadth_m = np.minimum(nearby_m / SIDES, WIDEST_SIDES * region.size_m[0])
    breadth_m = np.minimum(breadth_m, _room_m(summits, -area_m, floor_m))
    return rock_m - excess_m * (1 - sides(-area_m, breadth_m))


def following_valleys_m(region: Region, rock_m: Grid, area_m: Grid) -> Grid:
    """An area whose edge runs up the valleys and round the spurs, as a rising water's would."""
    strays_m = min(MOST_STRAY * region.size_m[0], 0.6 * float(area_m.max()))
    land_m = np.maximum(rock_m, 0)
    hollows_m = smoothed(region, land_m, max(1.5 * strays_m, 1)) - land_m
    usual_m = smoothed(region, np.abs(hollows_m), max(3 * strays_m, 1)) + 0.5
    return area_m + strays_m * hollows_m / (np.abs(hollows_m) + 1.2 * usual_m)


def with_sea(region: Region, rock_m: Grid, area_m: Grid, summits: Sequence[Summit] = ()) -> Grid:
    floor_m = with_sea_floor(-np.minimum(0.08 * np.abs(area_m), 60), np.maximum(area_m, 0))
    return np.where(
        area_m > 0, np.minimum(rock_m, floor_m), _lowered(region, rock_m, 0.2, area_m, summits)
    )


def with_plain(region: Region, rock_m: Grid, area_m: Grid, summits: Sequence[Summit] = ()) -> Grid:
    """The rock with a plain, which rises gently from the lowest ground within it."""
    within_m = np.where(area_m > 0, np.maximum(rock_m, 0), WALL_M)
    floor_m = smoothed(region, slid(within_m, PLAIN_SLOPE * region.patches[-1].spacing_m), 300)
    # The old valleys stay as shallow ones, or the rivers would run straight.
    relief_m = np.maximum(rock_m - floor_m, 0)
    floor_m = floor_m + 1 + relief_m * (PLAIN_RELIEF + SWALES_M / (relief_m + 3 * SWALES_M))
    return _lowered(region, rock_m, floor_m, area_m, summits)


def _bank_m(level_m: Grid | float, gap_m: Grid, spacing_m: float) -> Grid:
    crest_m = RIM_CELLS * spacing_m
    falling_m = np.maximum(gap_m - crest_m, 0)
    falling_m = RIM_SLOPE * falling_m * (1 + falling_m / (4 * spacing_m))
    return level_m + RIM_M * np.minimum(gap_m / crest_m, 1) - falling_m


def with_lake(
    region: Region, rock_m: Grid, area_m: Grid, islands_m: Grid | None, summits: Sequence[Summit]
) -> tuple[Grid, Grid]:
    """The rock with a lake's basin, and the water's level within that, which is 0 elsewhere.

    `area_m` and `islands_m` are distances from shores, positive in the lake and on its islands.
    """
    spacing_m = region.patches[-1].spacing_m
    ashore_m = slid(np.where(rock_m > 0, WALL_M, 0), spacing_m)
    area_m = np.minimum(area_m, ashore_m - (RIM_CELLS + 1) * spacing_m)
    is_shore = np.abs(area_m) < spacing_m
    if area_m.max() <= 0 or not is_shore.any():
        return rock_m, 0 * rock_m
    level_m = max(level_under(rock_m[is_shore], 0.08), LEAST_LAKE_LEVEL_M)
    water_m = area_m if islands_m is None else np.minimum(area_m, -islands_m)
    deepest_m, shelving_m = min(DEEPEST_LAKE_M, 0.85 * level_m), LAKE_FLOOR_SLOPE * np.abs(water_m)
    floor_m = level_m - deepest_m * shelving_m / (shelving_m + deepest_m)
    round_m = _lowered(region, rock_m, level_m, water_m, summits)
    bank_m = _bank_m(level_m, -area_m, spacing_m) * smoothstep(0, 2 * spacing_m, ashore_m)
    if islands_m is not None:  # the ground that they stand on may lie below the water
        rising_m = ISLAND_SLOPE * np.maximum(np.minimum(islands_m, area_m), 0)
        knolls = 1 + 0.8 * region.noise("lake islands", region.patches[-1].points, 8 * spacing_m, 3)
        island_m = (
            level_m + 1 + np.maximum(knolls, 0.3) * ISLAND_M * rising_m / (rising_m + ISLAND_M)
        )
        bank_m = np.where(area_m > 0, island_m, bank_m)
    round_m = np.where(rock_m > 0, np.maximum(round_m, bank_m), round_m)
    return np.where(water_m > 0, floor_m, round_m), float32(level_m) * (water_m > 0)


def _profile_m(course: Course, ground_m: Array, lakes_m: Array) -> Array:
    """A river's bed, which never climbs, keeps to the lowest ground met, and feeds its lakes."""
    along_m = distances_along(course.line.T)
    rises_m = 0.25 * course.grade * (along_m[-1] - along_m)
    beds_m = np.minimum.accumulate(np.maximum(ground_m, lakes_m) - rises_m) + rises_m
    least_m = np.where(lakes_m > 0, lakes_m, 0.3 * course.beds_m) - rises_m
    least_m[-1] = max(least_m[-1], min(ground_m[-1], beds_m[-1] + RIM_M))
    return np.maximum(beds_m, np.maximum.accumulate(least_m[::-1])[::-1] + rises_m)


def with_rivers(
    region: Region, rock_m: Grid, lakes_m: Grid, courses: list[Course], summits: Sequence[Summit]
) -> Grid:
    patch, carved = region.patches[-1], []
    uneven = 1 + 0.6 * region.noise("valley sides", patch.points, region.size_m[0] / 30, 3)
    for course in courses:
        line, is_dry = course.line, (rock_m > 0) & (lakes_m == 0)
        ground_m = patch.along(rock_m, line)
        beds_m = _profile_m(course, ground_m, patch.along(lakes_m, line))
        breadths_m = np.maximum(ground_m - beds_m, 0) * (2 / SIDES) + 2 * patch.spacing_m
        breadths_m = np.minimum(breadths_m, WIDEST_SIDES / 2 * region.size_m[0])
        within_m = max(1.3 * float(breadths_m.max()), 10 * patch.spacing_m)
        every = np.append(np.arange(0, len(line) - 1, 2), -1)
        gap_m, floor_m = near_line(patch, line[every], within_m, beds_m[every])
        breadth_m = near_line(patch, line[every], within_m, breadths_m[every]).level_m
        is_near = is_dry & (gap_m < 0.98 * within_m)
        aside_m = (gap_m - 0.4 * patch.spacing_m) * uneven
        near = [summit for summit in summits if is_near[summit.cell]]
        kept = sides(aside_m, np.minimum(breadth_m + 1, _room_m(near, aside_m, floor_m)))
        kept += (1 - kept) * smoothstep(0.7 * within_m, 0.98 * within_m, gap_m)
        cut_m = rock_m - np.maximum(rock_m - floor_m, 0) * (1 - kept)
        ashore = smoothstep(0.7, 1, binomial(rock_m > 0, 3))
        bank_m = ashore * _bank_m(floor_m, gap_m, patch.spacing_m)
        rock_m = np.where(is_near, np.maximum(cut_m, bank_m), rock_m)
        carved.append((patch.cells_of(line), beds_m))
        for cells, levels_m in reversed(carved):  # no bank may dam a river that was cut before it
            rock_m[cells] = np.where(is_dry[cells], np.maximum(levels_m, 0.05), rock_m[cells])
    return rock_m


def drained(region: Region, rock_m: Grid, lakes_m: Grid, outlets: Array) -> Grid:
    """The rock with a valley cut out of every hollow that is not meant to hold a lake."""
    surface_m = np.where(lakes_m > 0, np.maximum(rock_m, lakes_m), rock_m)
    flow = walled_flow(surface_m, outlets, region.seeded.key("gorges"), 0.7)
    cuts_m = np.maximum(breached(surface_m, flow), np.minimum(surface_m, 0.1)) - surface_m
    cuts_m = slid(cuts_m, GORGE_SIDES * region.patches[-1].spacing_m)
    shores_m = np.clip(spread(lakes_m, 2), 0.1, np.maximum(rock_m, 0.1))  # none may leak
    return np.where((lakes_m > 0) | (rock_m <= 0), rock_m, np.maximum(rock_m + cuts_m, shores_m))
