"""Strokes as lines and areas on the land, bent a little so that no ruler or tremor shows."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.hydrology.channels import FloodPlains, flood_plains
from generator.hydrology.courses import pieces_along
from generator.land.refined.distances import signed_distance_m
from generator.land.refined.region import Region
from generator.numerics.lines import relaxed, resampled
from generator.numerics.patches import Patch, binomial
from generator.recipe.sketch.strokes import GRID, Stroke

DOT_RADIUS = 0.03  # of the land's width: the area that a dot or a mere line stands for
LEAST_AREA_CELLS = 6
RAGGED_SHARE = 0.06  # of an area: so much changes sides when its edge is made ragged
MOST_RAGGED = 0.08  # of the land's width
BAY_SHARE, BAY_GAIN = 0.19, 0.6  # the largest bays' breadth, in widths of the land


def line_m(region: Region, stroke: Stroke) -> Array:
    """Rows of (east, south). A point on the border is carried on beyond the modelled ground."""
    points, patch = np.array(stroke.points, float), region.patches[-1]
    places_m = points * region.size_m / GRID
    if stroke.tool in ("range", "hills", "volcano"):
        return places_m
    (south_m, east_m, spacing_m), beyond = patch.points, np.array([-1, 1])
    for axis, span_m in enumerate((east_m[[0, -1]], south_m[[0, -1]])):
        for edge, end_m in zip((0, GRID), span_m + spacing_m * beyond, strict=True):
            places_m[points[:, axis] == edge, axis] = end_m
    return places_m


def rounded(line: Array, step_m: float, passes: int) -> Array:
    """A line with its points no farther apart than a step, and then smoothed."""
    return relaxed(resampled(line.T, step_m), passes).T


def bent(patch: Patch, line: Array, bends: Iterable[Grid]) -> Array:
    """A line with each point moved by two grids, of metres to the east and to the south."""
    return line + np.column_stack([patch.along(bend, line) for bend in bends])


def near_line(patch: Patch, line: Array, within_m: float, values: Array | float = 0) -> FloodPlains:
    """The distance from a line, up to a limit, and a blend of its nearest points' values."""
    line = np.concatenate([line, line[-1:]])
    values = np.broadcast_to(values, len(line) - 1).astype(float)
    pieces = pieces_along(np.vstack([line.T, np.append(values, values[-1]), 0 * line.T]))
    return flood_plains(pieces, patch.points, within_m)


def _is_inside(patch: Patch, ring: Array) -> Array:
    """The points in a ring, by winding number, so that every loop of a crossing line is filled."""
    crossings = np.zeros((patch.rows, patch.columns + 1), int)
    places = ring / patch.spacing_m - (patch.first_column, patch.first_row)
    for (x0, y0), (x1, y1) in pairwise([*places, places[0]]):
        first, stop = (min(max(int(np.ceil(y)), 0), patch.rows) for y in sorted((y0, y1)))
        if first < stop:
            rows = np.arange(first, stop)
            columns = np.ceil(x0 + (rows - y0) * ((x1 - x0) / (y1 - y0))).astype(int)
            crossings[rows, columns.clip(0, patch.columns)] += 1 if y1 > y0 else -1
    return np.cumsum(crossings, axis=1)[:, :-1] != 0


def plain_area_m(region: Region, stroke: Stroke) -> Grid:
    """The distance from a closed stroke just as it was drawn: positive inside it."""
    patch, ring = region.patches[-1], line_m(region, stroke)
    is_inside = _is_inside(patch, ring)
    if np.count_nonzero(is_inside) < LEAST_AREA_CELLS:
        is_dot = np.ptp(ring, axis=0).min() < patch.spacing_m / 2 or len(ring) < 3
        radius_m = max(DOT_RADIUS * region.size_m[0] * is_dot, 1.6 * patch.spacing_m)
        is_inside = near_line(patch, ring, 2 * radius_m).gap_m < radius_m
    return signed_distance_m(binomial(is_inside) - float32(0.47), patch.spacing_m)


def bays_of(region: Region) -> Grid:
    """Noise of every breadth that the base grid can hold."""
    points, bay_m = region.patches[-1].points, BAY_SHARE * region.size_m[0]
    octaves = min(max(int(bay_m / points.spacing_m).bit_length() - 1, 1), 7)
    return region.noise("drawn bays", points, bay_m, octaves, BAY_GAIN)


def ragged_m(region: Region, area_m: Grid, shifts: Grid, share: float, most: float) -> Grid:
    """An area with as much of the shifts as moves `share` of it across its edge, or `most`."""
    inside = region.land_on(region.patches[-1])
    own_m, moves = area_m[inside], shifts[inside]
    is_opposed = own_m * moves < 0
    amounts = np.abs(own_m[is_opposed] / moves[is_opposed])  # at which each point changes sides
    allowed = int(share * np.count_nonzero(own_m > 0))
    if allowed < len(amounts):
        most = min(most, float(np.partition(amounts, allowed)[allowed]))
    return area_m + float32(most) * shifts


def area_m(region: Region, plain_m: Grid, bays: Grid) -> Grid:
    return ragged_m(region, plain_m, bays, RAGGED_SHARE, MOST_RAGGED * region.size_m[0])
