"""The ground between the rivers of one level: valley floors, and hillslopes that stand on them."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_inline, exact_kernel
from generator.methods.continent.country import MOST_FRAY, Country
from generator.methods.continent.reaches import Reaches
from generator.numerics.patches import Patch, binomial
from generator.work import in_rows

ROUNDS = 12  # each carries a slope one cell farther from its river
EVEN_ROUNDS, STEEPENING = 8, 1.3  # each later one is steeper, or the last would leave a cliff
BANK_SLOPE, BANK_CELLS, BANK_ROUNDS = 0.15, 6, 2  # the first is beyond the ground's own
MARGIN = ROUNDS + BANK_CELLS + BANK_ROUNDS
ROUNDED_M = 256  # on a coarser level, a round hilltop lies within a cell
LEAST_SLOPE, FLOOR_SLOPE = 0.0004, 0.0012
HEADWALL = 0.8  # of a hillslope: above a reach, so that its floor does not undercut the next
TROUGH = 0.2  # the rise to the edge of a glacier's floor, as a share of a hillslope's
# A river has cut into that floor since. With TROUGH, these give the slope and height of its banks.
STEEP_BANK, TERRACE_M = float32(1.3), float32(200)
# A hillslope over the steepness of its streams. On a coarse level it stands for all the valleys
# that are too small to be there, so that the summits are as high as they will be.
HILLSLOPES = {128: 3, 256: 2.8, 512: 2.4, 1024: 1.8, 2048: 1.25, 4096: 0.8, 8192: 0.47, 16384: 0.27}
FAR_M = float32(1e6)
ZERO, HALF, ONE, TWO = float32(0), float32(0.5), float32(1), float32(2)


class Sides(NamedTuple):
    """How the ground rises from a river, at each point."""

    slopes: Grid
    ceilings_m: Grid
    rims: Grid
    troughs: Grid
    frays: Grid


class Floors(NamedTuple):
    """On and beside the valleys' floors. Elsewhere, the lengths are FAR_M."""

    heights_m: Grid
    gaps_m: Grid  # from the nearest reach
    beds_m: Grid  # its level
    owners: Array  # its number, or −1


def hillslopes(country: Country, spacing_m: float) -> Grid:
    """Nearly the lesser of what the streams give and the threshold, with no corner between."""
    own, most = HILLSLOPES[int(spacing_m)] * country.steepness, country.threshold
    return own * most / np.sqrt(np.sqrt(own * own * own * own + most * most * most * most))


def sides_of(country: Country, spacing_m: float) -> Sides:
    rims = 1 - (1 - country.rim) * min(ROUNDED_M / spacing_m, 1)
    slopes = hillslopes(country, spacing_m)
    return Sides(slopes, country.ceiling_m, rims, TROUGH * country.ice * slopes, country.fray)


@exact_inline
def _span(start_m: float, run_m: float32, radius_m: float, patch: Patch) -> tuple[int, int]:
    first = np.ceil((start_m + min(run_m, ZERO) - radius_m) / patch.spacing_m)
    return int(first), int(np.floor((start_m + max(run_m, ZERO) + radius_m) / patch.spacing_m)) + 1


@exact_kernel
def _lay(
    ends: Array, headwalls: Grid, patch: Patch, sides: Sides, out: Floors, first: int, stop: int
) -> None:
    """`ends` is [reach; east, south, level or floor; upper or lower end]."""
    spacing_m, (slopes, ceilings, _, troughs, frays) = patch.spacing_m, sides
    heights, gaps, beds, owners = out
    for k in range(len(ends)):
        x, y = ends[k, 0, 0], ends[k, 1, 0]
        level, floor = float32(ends[k, 2, 0]), float32(ends[k, 3, 0])
        dx, dy = float32(ends[k, 0, 1] - x), float32(ends[k, 1, 1] - y)
        fall, widening = float32(ends[k, 2, 1]) - level, float32(ends[k, 3, 1]) - floor
        radius_m = max(floor, floor + widening) * MOST_FRAY + spacing_m
        north, south = _span(y, dy, radius_m, patch)
        west, east = _span(x, dx, radius_m, patch)
        shortness = ONE / (dx * dx + dy * dy + float32(1e-9))
        behind = -headwalls[k] * np.sqrt(dx * dx + dy * dy)
        for row in range(max(north - patch.first_row, first), min(south - patch.first_row, stop)):
            v, j = float32((row + patch.first_row) * spacing_m - y), np.uint32(row)
            for column in range(
                max(west, patch.first_column), min(east, patch.first_column + patch.columns)
            ):
                u, i = float32(column * spacing_m - x), np.uint32(column - patch.first_column)
                along = (u * dx + v * dy) * shortness
                t = min(max(along, ZERO), ONE)
                away = np.sqrt((u - t * dx) * (u - t * dx) + (v - t * dy) * (v - t * dy))
                edge, bed = (floor + t * widening) * frays[j, i], level + t * fall
                if away < edge + float32(spacing_m):
                    share = min(away / edge, ONE)
                    rise = edge * share * share * share + min(away * STEEP_BANK, TERRACE_M)
                    rise *= troughs[j, i]
                    rise += max(away - edge, ZERO) * slopes[j, i]
                    rise = max(rise, along * behind * slopes[j, i])
                    rise = min(rise, max(ceilings[j, i] - bed, ZERO))
                    rise += float32(FLOOR_SLOPE) * away * (TWO - frays[j, i])
                    heights[j, i] = min(heights[j, i], bed + rise)
                    if away < gaps[j, i]:
                        gaps[j, i], beds[j, i], owners[j, i] = away, bed, k


def floors_of(reaches: Reaches, patch: Patch, sides: Sides) -> Floors:
    heights_m, gaps_m, beds_m = np.full((3, *patch.shape), FAR_M)
    out, ends = (
        Floors(heights_m, gaps_m, beds_m, np.full(patch.shape, -1, np.int32)),
        np.empty((len(reaches.stem), 4, 2)),
    )
    for k, pair in enumerate((reaches.east_m, reaches.south_m, reaches.level_m, reaches.floor_m)):
        ends[:, k] = pair.T
    headwalls = float32(HEADWALL) * (reaches.along[0] != reaches.stem)  # a source has a bowl
    in_rows(_lay, patch.shape, ends, headwalls, patch, sides, out)
    return out


def distances_from(reaches: Reaches, patch: Patch, most_m: float) -> tuple[Grid, Grid]:
    """The distance from the nearest reach, up to a limit, and its level."""
    floor_m, ones = (
        np.full_like(reaches.floor_m, most_m - patch.spacing_m),
        np.ones(patch.shape, float32),
    )
    return floors_of(reaches._replace(floor_m=floor_m), patch, Sides(*[ones] * 5))[1:3]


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


def stood(heights_m: Grid, sides: Sides, spacing_m: float, rounds: int = ROUNDS) -> Grid:
    """The heights, lowered to what the lowest of them can hold up."""
    falls_m, least_m = sides.slopes * float32(spacing_m), float32(LEAST_SLOPE * spacing_m)
    heights_m, out = heights_m.astype(float32), np.empty_like(falls_m)
    for number in range(rounds):
        if number >= EVEN_ROUNDS:
            falls_m = falls_m * float32(STEEPENING)
        in_rows(_stand, out.shape, heights_m, falls_m, sides.ceilings_m, sides.rims, least_m, out)
        heights_m, out = out, heights_m
    return heights_m


@exact_kernel
def _banks_m(channels: Array, lifts_m: Grid, fall_m: float32, rows: int, columns: int) -> Grid:
    """The highest of the cones under each point's lift."""
    out = np.zeros((rows, columns), float32)
    for k in range(len(channels)):
        row, column = divmod(channels[k], columns)
        fall = max(fall_m, lifts_m[k] / float32(BANK_CELLS))
        reach = min(int(lifts_m[k] / fall), BANK_CELLS)
        for j in range(max(row - reach, 0), min(row + reach + 1, rows)):
            for i in range(max(column - reach, 0), min(column + reach + 1, columns)):
                away = np.sqrt(float32((j - row) * (j - row) + (i - column) * (i - column)))
                out[j, i] = max(out[j, i], lifts_m[k] - fall * away)
    return out


def holding(heights_m: Grid, is_channel: Array, beds_m: Grid, spacing_m: float) -> Grid:
    """The ground, banked up under any stream that a lower neighbour has left hanging in the air."""
    channels = np.flatnonzero(is_channel)
    wanted_m = np.maximum(beds_m.ravel()[channels] - heights_m.ravel()[channels], 0)
    lifts_m = _banks_m(channels, wanted_m, float32(BANK_SLOPE * spacing_m), *heights_m.shape)
    for number in range(BANK_ROUNDS + 1):
        lifts_m = binomial(lifts_m) if number else lifts_m
        lifts_m.ravel()[channels] = wanted_m
    return heights_m + lifts_m
