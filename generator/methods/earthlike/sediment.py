"""What rivers lay down: flood plains, fans and deltas, as one surface that lies over the rock.

A river builds its bed up to the slope that can carry its load (Mackin, 1948), and the valley's sides
are buried to that level. A steep stream that reaches such a floor spreads a cone on it.
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.profiles import built_up, under_bowls
from generator.erosion.threshold import downhill_falls
from generator.hydrology.network import network_of
from generator.methods.earthlike.region import LEAST_REGION_M, Region
from generator.methods.earthlike.valleys import drained_km2, walled_flow
from generator.numerics.fields import powered, smoothstep
from generator.numerics.filters import blur
from generator.numerics.patches import binomial

LEAST_RIVER_KM2, LEAST_FAN_KM2 = 1.5, 0.7
STEEPEST_FLOOR = 0.025
FAN_SLOPE, FAN_RADIUS_M = 0.16, 380  # for a stream of 1 km²
DELTA_RADIUS_M, DELTA_SLOPE = 45, 0.003  # the radius grows with the root of the area
DEEPEST_FILLED_M = 25  # a deeper hollow is left to its lake


def alluvium_m(region: Region, rock_m: Grid, outlets: Array) -> Grid:
    """Its surface. Where there is none, this lies under the rock."""
    table, patch = region.parameters.sediment, region.patches[-1]
    spacing_m = patch.spacing_m
    # Over a long way, a steeper floor would bury the hills.
    relief_m = float(rock_m.max()) - max(float(rock_m.min()), 0)
    grade = min(table.grade, 0.1 * relief_m / max(region.size_m[0], LEAST_REGION_M))
    flow = walled_flow(rock_m, outlets, region.seeded.key("sediment"), 0.4)
    area_km2 = drained_km2(flow, patch)
    ground_m = np.where(flow.flooded < 1e5, np.maximum(flow.flooded, 0), rock_m)
    size = np.minimum(powered(np.maximum(area_km2 - LEAST_RIVER_KM2, 0) / 100, 0.3), 1.5)
    basins = smoothstep(-0.6, 0.6, region.noise("basins", patch.points, 7000))
    fill_m = (
        min(table.fill_m, 0.08 * relief_m)
        * (0.3 + 1.75 * region.recipe.age)
        * (0.3 + 1.4 * basins)
        * size
    )
    ponded_m = ground_m - rock_m
    is_open = np.maximum(
        smoothstep(0.3 * DEEPEST_FILLED_M, DEEPEST_FILLED_M, binomial(ponded_m, 4)), rock_m <= 0
    )
    beds_m = ground_m + np.minimum(fill_m, 0.3 * ground_m) * smoothstep(
        0.2, 0, binomial(is_open, 6)
    )
    beds_m = np.where((size > 0) | (rock_m <= 0), beds_m, 0)
    slopes = np.minimum(grade / powered(area_km2 / 100, 0.3), min(STEEPEST_FLOOR, 4 * grade))
    floor_m = built_up(beds_m, flow, slopes * spacing_m)
    # The surface was carried along single lines of flow, and a river sweeps its whole floor.
    weights = (floor_m >= rock_m).astype(float32) + float32(0.003)
    floor_m = binomial(floor_m * weights, 4) / binomial(weights, 4)
    # A floor sags towards its river, and is a little uneven, so that side streams join it soon.
    unevenness = region.noise("floors", patch.points, 5 * spacing_m, 2)
    floor_m -= np.minimum(
        grade * spacing_m * (22 * binomial(size, 6) + 1.5 * unevenness), 0.3 * floor_m
    )
    falls_m = downhill_falls(rock_m)
    floor_m -= 1.3 * binomial(is_open * ponded_m)

    network = network_of(flow, area_km2, area_km2 >= LEAST_FAN_KM2, 3)
    nodes, surface_m = network.points, np.maximum(floor_m, ground_m)
    is_gentle = binomial(downhill_falls(surface_m)) < 0.13 * spacing_m
    gentle, room = is_gentle.ravel()[nodes], blur(is_gentle, 450 / spacing_m).ravel()[nodes]
    areas = area_km2.ravel()[nodes]
    steepness = drained_km2(flow, patch, falls_m / spacing_m).ravel()[nodes] / areas
    is_apex = ~gentle & gentle[network.below] & (areas < 25)
    radii_m = (
        table.fans
        * FAN_RADIUS_M
        * powered(areas[None], 0.3)[0]
        * smoothstep(0.05, 0.5, steepness)
        * smoothstep(0.05, 0.45, room)
    )
    slopes = FAN_SLOPE / powered(areas[None], 0.28)[0]
    tops_m = surface_m.ravel()[nodes[network.below]] + 0.7 * radii_m * slopes
    is_mouth = (rock_m.ravel()[nodes] > 0) & (rock_m.ravel()[nodes[network.below]] <= 0)
    is_delta = is_mouth & (areas > 8)
    radii_m = np.where(
        is_delta, np.minimum(table.fans * DELTA_RADIUS_M * np.sqrt(areas), 6000), radii_m
    )
    slopes = np.where(is_delta, DELTA_SLOPE, slopes)
    tops_m = np.where(is_delta, 2 + radii_m * DELTA_SLOPE * 1.3, tops_m)
    chosen = (is_apex | is_delta) & (radii_m > 0.5 * spacing_m)
    radii_m = 1.8 * radii_m[chosen]
    walls_m = np.where(is_delta[chosen], 14, 0.15 * radii_m * slopes[chosen])
    places = network.rows[chosen], network.columns[chosen]
    cones_m = -under_bowls(
        -floor_m, *places, -tops_m[chosen], radii_m / spacing_m, walls_m, slopes[chosen] * spacing_m
    )
    lobes_m = (cones_m - floor_m) * (1 + 0.25 * unevenness)
    return floor_m + np.minimum(lobes_m, cones_m - floor_m + 6)
