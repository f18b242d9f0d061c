"""The finished ground at any grid of points: rock, what lies on it, and what water has cut."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.hydrology.channels import BANK_SLOPE, cut_channels, flood_plains, held_to_rivers
from generator.hydrology.courses import pieces_near
from generator.methods.earthlike.base import Base
from generator.methods.earthlike.landforms import FEATURE_SPACING_M
from generator.methods.earthlike.levels import BANDS, rock_on
from generator.methods.earthlike.strata import stepped
from generator.methods.earthlike.waters import SHORE_SHARE
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points

COARSEST_LEVEL = 1.2  # in spacings of the points
SCARP_M, BANK_M = 26.0, 7.0  # how far from a flood plain and from a channel their sides may reach
DEEPEST_TERRACE_M = 9.0
PLATFORM_M = -1.5  # that the waves leave at the foot of a cliff
SHORE_BAND_M = 42  # the sea works on nothing higher than one and a half times this
BERM_M = 1.2  # the step of a beach
HEADROOM = 0.015  # of the summit: finer levels may raise it this much
SOIL = (
    (90, 0.5),
    (24, 0.1),
    (7, 0.025),
    (1.7, 0.022),
)  # the breadth and the height of its hummocks, in metres


class Surface(NamedTuple):
    heights_m: Grid
    lake_levels_m: Grid  # 0 away from lakes
    river_levels_m: Grid  # 0 away from rivers that are wider than a cell
    hollows: Grid
    dampness: Grid


def height_range_m(base: Base) -> tuple[float, float]:
    """No point of any window lies outside this."""
    lowest_m = float(
        np.maximum(base.rock_m, base.alluvium_m)[base.region.land_on(base.patch)].min()
    )
    lowest_m -= 10 + 0.02 * base.top_m
    return lowest_m if base.region.has_sea else max(lowest_m, 0.5), base.top_m * (1 + HEADROOM)


def _coast(base: Base, points: Points, rock_m: Grid, alluvium_m: Grid) -> Grid:
    heights_m = np.maximum(rock_m, alluvium_m)
    is_shore = np.abs(heights_m - SHORE_BAND_M / 2) < SHORE_BAND_M
    rock_m, alluvium_m = rock_m[is_shore], alluvium_m[is_shore]
    cliffs_m = base.patch.linear(base.cliffs_m, points)[is_shore] + float32(0.01)
    standing = smoothstep(0.78, 1, rock_m / cliffs_m)
    platform_m = PLATFORM_M * np.minimum(cliffs_m / 4, 1)
    rock_m = np.minimum(rock_m, platform_m + standing * np.abs(rock_m - platform_m))
    berm = alluvium_m / (np.abs(alluvium_m) + 0.3) * smoothstep(12, 2, np.abs(alluvium_m))
    heights_m[is_shore] = np.maximum(rock_m, alluvium_m + BERM_M * berm)
    return heights_m


def _lakes(base: Base, points: Points, heights_m: Grid) -> tuple[Grid, Grid]:
    """The heights with every rim kept above its lake, and the lakes' levels."""
    levels_m = base.patch.nearest(base.waters.lake_levels_m, points)
    if not levels_m.any():
        return heights_m, levels_m
    share = base.patch.linear(base.waters.lake_share, points)
    off_rim = np.maximum(np.abs(share - SHORE_SHARE) - 0.02, 0)
    rim_m = levels_m + 0.4 - base.patch.spacing_m * off_rim * off_rim / (share + 1e-6)
    heights_m = np.where(levels_m > 0, np.maximum(heights_m, rim_m), heights_m)
    return heights_m, np.where(share > SHORE_SHARE, levels_m, float32(0))


def surface_at(base: Base, points: Points, least_river_km2: float) -> Surface:
    region, courses, spacing_m = base.region, base.waters.courses, base.patch.spacing_m
    while spacing_m > max(COARSEST_LEVEL * points.spacing_m, min(BANDS)):
        spacing_m /= 2
    patch = Patch.round(points, spacing_m)
    rock = rock_on(base, patch)
    rock_m, alluvium_m = (
        patch.cubic(rock.heights_m, points),
        base.patch.cubic(base.alluvium_m, points),
    )
    if base.features and base.features.is_rock and spacing_m > FEATURE_SPACING_M:
        rock_m += base.features_m(points)
    hollows = np.where(rock_m > alluvium_m, patch.linear(rock.hollows, points), float32(0.1))
    heights_m = (
        _coast(base, points, rock_m, alluvium_m)
        if region.has_sea
        else np.maximum(rock_m, alluvium_m)
    )
    heights_m, lakes_m = _lakes(base, points, heights_m)

    is_dry = heights_m > lakes_m
    margin_m = max(SCARP_M, 1.4 * points.spacing_m)
    pieces = pieces_near(courses, points, margin_m, least_river_km2, is_channel=False)
    plains = flood_plains(pieces, points, margin_m)
    if points.spacing_m < SCARP_M / 3:  # old loops of the river have bitten into the terraces
        bites = region.noise("scarps", points, 2.2 * SCARP_M, 3)
        gap_m = np.maximum(plains.gap_m - 0.5 * np.abs(bites) * (margin_m - plains.gap_m), 0)
        plains = plains._replace(
            gap_m=gap_m * (1 - np.clip(0.5 + bites, 0, 0.8) * (1 - gap_m / margin_m))
        )
    most_m = np.where(is_dry, heights_m + np.minimum(3 * (heights_m - lakes_m), 6), heights_m)
    # A scarp narrower than a cell would show as a row of dots, so it is spread over the margin.
    sides = min(BANK_SLOPE, DEEPEST_TERRACE_M / margin_m)
    held_m = held_to_rivers(
        heights_m, most_m, plains, margin_m, sides if margin_m > SCARP_M else BANK_SLOPE
    )
    heights_m = np.maximum(held_m, heights_m - DEEPEST_TERRACE_M) if margin_m > SCARP_M else held_m
    if base.features and not base.features.is_rock:
        heights_m += base.features_m(points)
    else:
        for cell_m, height_m in SOIL:
            if cell_m > 1.6 * points.spacing_m:
                heights_m += height_m * region.noise(f"soil {cell_m}", points, cell_m)
    margin_m = max(BANK_M, 0.6 * points.spacing_m)
    pieces = pieces_near(courses, points, margin_m, least_river_km2, is_channel=True)
    heights_m, rivers_m = cut_channels(heights_m, pieces, points, margin_m, is_dry)
    if base.beds is not None:
        heights_m, rivers_m = stepped(heights_m, base.beds), stepped(rivers_m, base.beds)

    lowest_m, highest_m = height_range_m(base)
    room_m = 2 * (highest_m - base.top_m)
    over_m = np.maximum(heights_m - (highest_m - room_m), 0)
    heights_m = np.clip(heights_m - over_m * over_m / (over_m + room_m), lowest_m, highest_m)
    beside = smoothstep(SCARP_M, 0, plains.gap_m)
    dampness = 0.7 * base.patch.linear(base.waters.dampness, points) + 0.6 * beside
    return Surface(heights_m, lakes_m, rivers_m, hollows, dampness)
