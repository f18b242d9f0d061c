"""What the plates make of the land before any river runs: its coast, and how high it can stand."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.threshold import slid
from generator.land.refined.distances import FAR_M, signed_distance_m
from generator.land.refined.drawn_coast import drawn_inland_m
from generator.land.refined.region import Region
from generator.land.refined.scatter import sites_near
from generator.land.refined.strokes import area_m, bays_of, plain_area_m
from generator.methods.continent.plates import Belts, belts_of
from generator.methods.continent.region import MARGIN, side_m, stature
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points
from generator.recipe.sketch.setting import has_drawn_land, strokes_of

LAND_SHARES = {"island": 0.42, "archipelago": 0.27, "coast": 0.64, "none": 0.9}
LOBES = 3
RANGE_M, PLATEAU_M, UPLAND_M, SHOULDER_M, ARC_M = 4900, 2500, 1350, 900, 900
VOLCANO_M, VOLCANOES_APART_M = (1100, 3300), 45_000


class Crust(NamedTuple):
    """Grids on the base patch. The three kinds of height add up to that of the summits."""

    inland_m: Grid  # negative at sea
    mountains_m: Grid  # young and sharp
    hills_m: Grid  # old and round
    tables_m: Grid  # level, but for the valleys that are cut into it
    rifts: Grid
    forelands: Grid
    shelves: Grid  # 1 where the sea is shallow far out, and 0 beside a trench
    trenches: Grid
    vents: Array  # rows of (east, south, height)


def _outline(region: Region, points: Points) -> Grid:
    """About 1 where land is wanted, and negative where it is not."""
    (east_m, south_m), (width_m, depth_m) = region.from_middle(points), region.size_m
    east, south, name = (
        east_m / (width_m / 2),
        south_m / (depth_m / 2),
        region.recipe.settings.get("outline"),
    )
    if name == "coast":
        x, y = region.seeded.direction("coast")
        return np.minimum(0.6 + 1.5 * (east * x + south * y), 1)
    if name == "none":
        return np.ones(points.shape, float32)
    if name == "archipelago":
        return 1 - 1.2 * (east * east + south * south)
    # A core, and lobes that reach out from it.
    x, y = (0.15 * chance for chance in region.seeded.numbers("core", 2))
    nearness = 1.15 / (0.3 + ((east - x) * (east - x) + (south - y) * (south - y)) / 0.22)
    x, y = region.seeded.direction("lobes")
    for turn, out, size in np.reshape(region.seeded.numbers("lobes", 3 * LOBES), (-1, 3)).tolist():
        sine = 0.92 + 0.07 * turn  # of between a quarter and a third of a turn
        cosine = -float(np.sqrt(1 - sine * sine))
        x, y, out = x * cosine - y * sine, x * sine + y * cosine, 0.6 + 0.15 * out
        away = (east - out * x) * (east - out * x) + (south - out * y) * (south - out * y)
        nearness = nearness + (1 + 0.5 * size) / (0.6 + away / (0.05 + 0.025 * size))
    return 2 - 3.2 / (0.3 + nearness)


def _rim(region: Region, points: Points, beyond: float = 0) -> Grid:
    """0 in the middle of the land, and rising steeply to 1 at so many widths beyond its border."""
    east, south = (
        smoothstep(0.2 * side_m(region), 0, side / 2 + beyond * region.size_m[0] - np.abs(metres))
        for metres, side in zip(region.from_middle(points), region.size_m, strict=True)
    )
    return east * east * east * east + south * south * south * south


def _inland_m(region: Region, belts: Belts) -> Grid:
    patch, side, name = region.patches[-1], side_m(region), region.recipe.outline
    points, is_broken = patch.points, name == "archipelago"
    warp = region.warp("coast", points, 0.16 * side, 0.045 * side, 2)
    lobes = region.noise("lobes", points, (0.13 if is_broken else 0.24) * side, 3, 0.6, warp=warp)
    bays = region.noise("bays", points, 0.035 * side, 5, 0.62)
    bays *= 0.2 + 0.9 * smoothstep(
        -0.35, 0.45, region.noise("broken coasts", points, 0.2 * side, 2)
    )
    field = 0.4 * belts.continental + (0.25 if is_broken else 0.48) * _outline(region, points)
    field += 1.0 * lobes + 0.22 * bays + 0.6 * belts.ranges + 0.3 * belts.uplands
    field += (
        0.35 * belts.plateaus + 0.25 * belts.shoulders - 0.5 * belts.rifts - 0.6 * belts.trenches
    )
    rim = _rim(region, points, 0 if name in ("island", "archipelago") else MARGIN)
    field -= (1.7 - 2.2 * np.minimum(lobes + bays, 0.4)) * rim
    inside = np.sort(field[region.land_on(patch)][::3, ::3], axis=None)
    field -= inside[int((1 - LAND_SHARES[name]) * len(inside))]
    islands = (
        belts.arcs * (0.9 + 1.3 * region.noise("islands", points, 0.022 * side, 4, 0.55)) - 0.5
    )
    field = np.minimum(np.maximum(field, 0.3 * (islands - rim)), 0.8 - rim)
    # Hollows that the ocean does not reach are filled, or they would take the great rivers.
    cut_off = slid(np.where(rim > 0.8, 0, FAR_M), np.where(field > 0, 1, float32(0)))
    for _ in range(3):
        cut_off = slid(cut_off, np.where(field > 0, 1, float32(0)))
    inland_m = signed_distance_m(np.where(cut_off > 2, np.abs(field) + 0.2, field), patch.spacing_m)
    return inland_m.astype(float32)


def _within_margin_m(region: Region) -> Grid:
    east_m, south_m = (
        (side / 2 + 0.8 * MARGIN * region.size_m[0]) - np.abs(metres)
        for metres, side in zip(
            region.from_middle(region.patches[-1].points), region.size_m, strict=True
        )
    )
    return np.minimum(east_m, south_m)


def _vents(region: Region, belts: Belts, inland_m: Grid) -> Array:
    patch, height = region.patches[-1], stature(region)
    sites = sites_near(region.seeded.key("volcanoes"), patch.points, VOLCANOES_APART_M * height, 0)
    # Magma seldom gets through the thick crust under a range's crest.
    melt = (belts.arcs + 0.3 * belts.rifts) * smoothstep(0.6, 0.2, belts.ranges)
    fire, room_m = (patch.at(grid, sites.south_m, sites.east_m) for grid in (melt, inland_m))
    heights_m = height * (VOLCANO_M[0] + np.ptp(VOLCANO_M) * sites.chances[1] * sites.chances[1])
    vents = np.column_stack([sites.east_m, sites.south_m, np.minimum(heights_m, room_m / 4)])
    return vents[(fire > 0.15 + sites.chances[0]) & (room_m > 1.2 * patch.spacing_m)]


def crust_of(region: Region) -> Crust:
    coarse, patch, side = region.patches[0], region.patches[-1], side_m(region)
    points, height = patch.points, stature(region)
    belts = belts_of(region, _outline(region, coarse.points))
    belts = Belts(*(np.maximum(coarse.cubic(belt, points), 0) for belt in belts))
    strokes = strokes_of(region.recipe.settings)
    if has_drawn_land(region.recipe.settings):
        inland_m = np.minimum(drawn_inland_m(region, strokes), _within_margin_m(region))
    else:
        inland_m = _inland_m(region, belts)
        for stroke in (stroke for stroke in strokes if stroke.tool == "sea"):
            inland_m = np.minimum(
                inland_m, -area_m(region, plain_area_m(region, stroke), bays_of(region))
            )
    if has_drawn_land(region.recipe.settings) and any(stroke.tool == "range" for stroke in strokes):
        none = np.zeros_like(inland_m)  # such a map has said where its mountains are
        belts = belts._replace(
            ranges=none, plateaus=none, arcs=none, rifts=none, uplands=belts.uplands / 2
        )

    def noise(stream: str, cell: float, octaves: int, gain: float = 0.55) -> Grid:
        return region.noise(stream, points, cell * side, octaves, gain)

    massifs, knolls = noise("massifs", 0.022, 3), noise("knolls", 0.05, 4, 0.62)
    ranges = np.maximum(belts.ranges * (1 + 0.35 * massifs), 0)
    ranges = ranges / np.sqrt(np.sqrt(1 + 0.6 * ranges * ranges * ranges * ranges))
    blocks = smoothstep(0.15, 0.9, knolls + 0.6 * massifs) * (
        belts.plateaus + 0.7 * belts.shoulders
    )
    mountains_m = RANGE_M * ranges + ARC_M * belts.arcs * (1 + massifs) + 1100 * blocks
    hills = belts.uplands * np.maximum(1 + 0.6 * massifs + 0.6 * knolls, 0)
    hills += 0.4 * smoothstep(0.35, 1.2, 0.7 * knolls + noise("hill country", 0.17, 2))
    rifts = smoothstep(0.15, 0.6, belts.rifts * (1 + 0.6 * massifs))
    tables_m = PLATEAU_M * smoothstep(0.05, 1, belts.plateaus * (1 + 0.35 * knolls)) * (1 - ranges)
    tables_m += SHOULDER_M * belts.shoulders * (1 + 0.3 * knolls)
    tables_m += 480 * smoothstep(0.28, 0.5, noise("shields", 0.2, 5))
    shore = smoothstep(-0.004 * side, 0.016 * side, inland_m)
    standing = height * (1 - 0.85 * rifts) * (0.3 + 0.7 * shore)
    hills_m = UPLAND_M * hills * (1 - 0.8 * np.minimum(belts.forelands + ranges, 1))
    shelves = smoothstep(-0.4, 0.5, noise("shelves", 0.18, 3) + belts.continental - 0.4)
    return Crust(
        inland_m, standing * mountains_m, standing * hills_m, standing * shore * tables_m, rifts,
        belts.forelands, shelves * smoothstep(0.4, 0, belts.ranges + belts.arcs), belts.trenches,
        _vents(region, belts, inland_m),
    )  # fmt: skip
