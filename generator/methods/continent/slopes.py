"""The ground between the rivers of one level: valley floors, and hillslopes that stand on them."""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.land.refined.region import Region
from generator.methods.continent.country import Country
from generator.methods.continent.reaches import Reaches
from generator.numerics.patches import Patch, binomial
from generator.work import in_rows

HOLDING_ROUNDS = 5
ROUNDED_M = 256  # on a coarser level, a round hilltop lies within a cell
ROUNDS = 12  # each carries a slope one cell farther from its river
FAR_M = float32(1e6)
LEAST_SLOPE, FLOOR_SLOPE, TROUGH_SLOPE = 0.0004, 0.0012, 0.25
FRAY_M, MOST_FRAY = 3600, 1.35  # the breadth of the bays in a floor's edge; and its widest
# A hillslope over the steepness of its streams. On a coarse level it stands for all the valleys
# that are too small to be there, so that the summits are as high as they will be.
HILLSLOPES = {128: 3.0, 256: 2.8, 512: 2.4, 1024: 1.8, 2048: 1.25, 4096: 0.8, 8192: 0.46}
ZERO, HALF, ONE, TWO = float32(0), float32(0.5), float32(1), float32(2)


def gentler(a: Grid, b: Grid) -> Grid:
    """Nearly the lesser of two slopes, with no corner where they cross."""
    aa, bb = a * a, b * b
    return a * b / np.sqrt(np.sqrt(aa * aa + bb * bb) + float32(1e-20))


def hillslopes(country: Country, spacing_m: float) -> Grid:
    return gentler(float32(HILLSLOPES[int(spacing_m)]) * country.steepness, country.threshold)


@exact_kernel
def _lay_floors(
    ends: Array, patch: Patch, slopes: Grid, ceilings: Grid, ice: Grid, frays: Grid, heights: Grid, gaps: Grid,
    owners: Array, first: int, stop: int,
) -> None:  # fmt: skip
    """`ends` is [east, south, level or floor; upper or lower end; reach]."""
    spacing_m = patch.spacing_m
    for k in range(ends.shape[2]):
        x, y, level, floor = ends[0, 0, k], ends[1, 0, k], float32(ends[2, 0, k]), float32(ends[3, 0, k])
        dx, dy = float32(ends[0, 1, k] - x), float32(ends[1, 1, k] - y)
        fall, widening = float32(ends[2, 1, k]) - level, float32(ends[3, 1, k]) - floor
        radius_m = max(floor, floor + widening) * MOST_FRAY + spacing_m
        north = int(np.ceil((y + min(dy, ZERO) - radius_m) / spacing_m)) - patch.first_row
        south = int(np.floor((y + max(dy, ZERO) + radius_m) / spacing_m)) - patch.first_row
        west = int(np.ceil((x + min(dx, ZERO) - radius_m) / spacing_m)) - patch.first_column
        east = int(np.floor((x + max(dx, ZERO) + radius_m) / spacing_m)) - patch.first_column
        shortness = ONE / (dx * dx + dy * dy + float32(1e-9))
        for row in range(max(north, first), min(south + 1, stop)):
            v = float32((row + patch.first_row) * spacing_m - y)
            for column in range(max(west, 0), min(east + 1, patch.columns)):
                u, i = float32((column + patch.first_column) * spacing_m - x), np.uint32(column)
                t = min(max((u * dx + v * dy) * shortness, ZERO), ONE)
                away = np.sqrt((u - t * dx) * (u - t * dx) + (v - t * dy) * (v - t * dy))
                edge, bed = (floor + t * widening) * frays[row, i], level + t * fall
                if away < edge + float32(spacing_m):
                    within = min(away, edge)
                    bowl = ice[row, i] * slopes[row, i] * within * within / (edge * edge)
                    rise = within * float32(TROUGH_SLOPE) * bowl + (away - within) * slopes[row, i]
                    rise = min(rise, max(ceilings[row, i] - bed, ZERO)) + float32(FLOOR_SLOPE) * away / frays[row, i]
                    heights[row, i] = min(heights[row, i], bed + rise)
                    if away < gaps[row, i]:
                        gaps[row, i], owners[row, i] = away, k


def floors(
    region: Region, reaches: Reaches, patch: Patch, country: Country, slopes: Grid
) -> tuple[Grid, Grid, Array]:
    """On and beside the floors: the heights, and the distance and number of the nearest reach."""
    heights_m, gaps_m = np.full((2, *patch.shape), FAR_M)
    owners = np.full(patch.shape, -1, np.int32)
    ends = np.array([reaches.east_m, reaches.south_m, reaches.level_m, reaches.floor_m])
    octaves = max(min(int(FRAY_M / patch.spacing_m).bit_length() - 1, 4), 0)
    frays = np.clip(0.85 + 0.75 * region.noise("floors", patch.points, FRAY_M, octaves, 0.65), 0.3, MOST_FRAY)
    grids = slopes, country.ceiling_m, country.ice, frays, heights_m, gaps_m, owners
    in_rows(_lay_floors, patch.shape, ends, patch, *grids)
    return heights_m, gaps_m, owners


@exact_kernel
def _stand(
    heights: Grid, falls: Grid, ceilings: Grid, rims: Grid, least: float32, out: Grid,
    first: int, stop: int,
) -> None:  # fmt: skip
    """One round of |∇h| = S in Godunov's form, with a slope that eases under the ceiling."""
    last = len(heights) - 1
    for row in range(first, stop):
        north, here, south = heights[max(row - 1, 0)], heights[row], heights[min(row + 1, last)]
        steepest, ceiling, rim, line = falls[row], ceilings[row], rims[row], out[row]
        for i in range(line.size - 2):
            across, along = min(here[i], here[i + 2]), min(north[i + 1], south[i + 1])
            low = min(across, along)
            fall = max(min(steepest[i + 1], rim[i + 1] * (ceiling[i + 1] - low)), least)
            apart = min(abs(across - along), fall)
            held = low + HALF * (apart + np.sqrt(TWO * fall * fall - apart * apart))
            line[i + 1] = min(here[i + 1], held)
        line[0], line[-1] = here[0], here[-1]


def stood(heights_m: Grid, country: Country, slopes: Grid, spacing_m: float) -> Grid:
    """The heights, lowered to what the lowest of them can hold up."""
    falls_m, least_m = slopes * float32(spacing_m), float32(LEAST_SLOPE * spacing_m)
    heights_m, out = heights_m.astype(float32), np.empty_like(falls_m)
    rims = 1 - (1 - country.rim) * float32(min(ROUNDED_M / spacing_m, 1))
    for _ in range(ROUNDS):
        in_rows(_stand, out.shape, heights_m, falls_m, country.ceiling_m, rims, least_m, out)
        heights_m, out = out, heights_m
    return heights_m


def distances_from(ends: Array, patch: Patch, most_m: float) -> tuple[Grid, Grid]:
    """The distance from the nearest of some level reaches, up to a limit, and its level."""
    zeros, ones = np.zeros(patch.shape, float32), np.ones(patch.shape, float32)
    heights_m, gaps_m = np.full((2, *patch.shape), FAR_M)
    owners = np.full(patch.shape, -1, np.int32)
    ends = np.concatenate([ends, np.full_like(ends[:1], most_m - patch.spacing_m)])
    in_rows(_lay_floors, patch.shape, ends, patch, zeros, zeros, zeros, ones, heights_m, gaps_m, owners)
    return gaps_m, ends[2, 0, owners].astype(float32)


def beds_m(reaches: Reaches, patch: Patch, is_channel: Array, owners: Array) -> Grid:
    """The level of the river that each point of a channel lies beside."""
    rows, columns = np.nonzero(is_channel)
    own, levels_m = owners[rows, columns], np.zeros(patch.shape, float32)
    east_m, south_m, level_m = (pair[:, own] for pair in (reaches.east_m, reaches.south_m, reaches.level_m))
    x, y = patch.points.east_m[columns] - east_m[0], patch.points.south_m[rows] - south_m[0]
    dx, dy = east_m[1] - east_m[0], south_m[1] - south_m[0]
    share = np.clip((x * dx + y * dy) / (dx * dx + dy * dy + 1e-9), 0, 1)
    levels_m[rows, columns] = level_m[0] + share * (level_m[1] - level_m[0])
    return levels_m


def holding(heights_m: Grid, is_channel: Array, beds_m: Grid) -> Grid:
    """The ground, banked up under any stream that a lower neighbour has left hanging in the air."""
    lifts_m = wanted_m = np.maximum(beds_m - heights_m, 0) * is_channel
    for _ in range(HOLDING_ROUNDS):
        lifts_m = np.where(is_channel, wanted_m, binomial(lifts_m))
    return heights_m + lifts_m
