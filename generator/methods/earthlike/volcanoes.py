"""Stratovolcanoes: cones that steepen towards a crater, h = H·exp(−r / L), scored by gullies."""

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.threshold import downhill_falls, slid
from generator.land.refined.drainage import drained_km2, walled_flow
from generator.land.refined.region import Region
from generator.land.refined.scatter import sites_near
from generator.methods.earthlike.tectonics import Tectonics, heart_of
from generator.numerics.fields import powered, smoothstep, soft_max, soft_min
from generator.numerics.patches import binomial

SUMMIT_SLOPE = 0.68
TALLEST, FOOT = 0.16, 2.4  # a cone's height over the land's depth, and its dry radius over that
SPACING_M = 42_000  # between the cones of a wide land
CRATER_RADIUS, CRATER_DEPTH = 0.11, 0.065  # as shares of the cone's height
RAVINE_M = 150  # the depth of one that drains 1 km² of the steepest flank
RAVINE_ROUNDS = 4


def _vents(region: Region, crust: Tectonics) -> Array:
    """Rows of (east, south, height). The highest stands far from the sea, and near the middle."""
    points = crust.patch.points
    row, column = heart_of(region, crust.patch, crust.inland_m)
    height_m = min(region.recipe.summit, TALLEST * region.size_m[1])
    vents = [(points.east_m[column], points.south_m[row], height_m)]
    sites = sites_near(region.seeded.key("volcanoes"), points, SPACING_M, 0)
    inland_m = crust.patch.at(crust.inland_m, sites.south_m, sites.east_m)
    for east, south, chance, room in zip(*sites[:2], sites.chances[0], inland_m, strict=True):
        is_apart = max(abs(east - vents[0][0]), abs(south - vents[0][1])) > 0.5 * SPACING_M
        if is_apart and chance > 0.4 and room > 2000:
            vents.append((east, south, min(0.85 * chance * height_m, 0.4 * room)))
    return np.array(vents)


def with_volcanoes(region: Region, crust: Tectonics, heights_m: Grid, outlets: Array) -> Grid:
    return with_cones(region, crust, heights_m, outlets, _vents(region, crust))


def with_cones(
    region: Region, crust: Tectonics, heights_m: Grid, outlets: Array, vents: Array
) -> Grid:
    patch, points = crust.patch, crust.patch.points
    top_m = float(vents[0, 2])
    lumps = 1 + 0.1 * region.noise("flanks", points, 1.3 * top_m, 3)
    cones_m, youth = np.zeros((2, *patch.shape), np.float32)
    for east_m, south_m, height_m in vents.tolist():
        rim_m = CRATER_RADIUS * height_m
        away_m = points.distances_m(east_m, south_m) * lumps
        flank = 1 / (1 + np.maximum(away_m - rim_m, 0) * (SUMMIT_SLOPE / 8 / height_m))
        flank = flank * flank * flank * flank  # its square is nearly the exponential
        inside = np.minimum(away_m / rim_m, 1)
        bowl_m = CRATER_DEPTH * height_m * (1 - inside * inside)
        cones_m = np.maximum(cones_m, height_m * flank * flank - bowl_m)
        youth = np.maximum(youth, smoothstep(6 * rim_m, 1.5 * rim_m, away_m))
    # Lava has filled whatever bays lay under the main cone.
    foot_m = FOOT * top_m - points.distances_m(*vents[0, :2].tolist()) * lumps
    inland_m = np.maximum(crust.inland_m, foot_m)
    cones_m *= smoothstep(-0.5 * top_m, 0.9 * top_m, inland_m)
    is_land = inland_m > 0
    heights_m = np.where(is_land, soft_max(heights_m, cones_m, 0.02 * top_m), heights_m)
    heights_m = soft_min(heights_m, np.maximum(inland_m, 0) * 0.8 + 1, 1)

    slope = binomial(downhill_falls(heights_m), 4) / patch.spacing_m
    worn = smoothstep(-0.7, 0.6, region.noise("old flanks", points, 2.2 * top_m, 2))
    depth_m = RAVINE_M * (0.3 + 1.75 * region.recipe.age) * slope * (0.2 + worn) * (1 - youth)
    steering_m = 2 * slope * patch.spacing_m * region.noise("lava", points, 4 * patch.spacing_m, 2)
    cut_m = heights_m
    for turn in range(RAVINE_ROUNDS):
        flow = walled_flow(
            np.where(is_land, np.maximum(cut_m + steering_m, 0.01), 0),
            outlets,
            region.seeded.key(f"ravines {turn}"),
        )
        size = np.minimum(powered(drained_km2(flow, patch), 0.45), 2.2)
        size = np.maximum(size - 0.0016 * patch.spacing_m, 0)
        beds_m = np.maximum(
            heights_m - depth_m * size * ((turn + 1) / RAVINE_ROUNDS), 0.3 * heights_m
        )
        cut_m = slid(
            beds_m, np.maximum(1.15 * slope, 0.55) * patch.spacing_m + 9 * youth * patch.spacing_m
        )
    return cut_m
