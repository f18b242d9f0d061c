"""The small lakes of each level: tarns, the pools of marshes, and those that an ice sheet left."""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.methods.continent.country import Country
from generator.methods.continent.grading import Nodes
from generator.methods.continent.network import Network
from generator.methods.continent.reaches import Reaches
from generator.methods.continent.slopes import distances_from

APART, HALF_WIDTH, ROOM = 5, 0.7, 2.6  # in cells; the last is how far its level is known
MARGIN = APART + 4
CHANCE, RUGGED_M = 0.6, 40  # ground that rises so much across a cell has half as many
DAM_SLOPE, BANK_SLOPE = 0.01, 0.25  # none lies where the ground falls or rises faster
LOWEST_M = 3


@exact_kernel
def _are_best(claims: Grid, rows: Array, columns: Array) -> Array:
    """Which of these points have no better claim within APART cells."""
    out = np.ones(len(rows), np.bool_)
    for k in range(len(rows)):
        row, column = rows[k], columns[k]
        for j in range(max(row - APART, 0), min(row + APART + 1, claims.shape[0])):
            for i in range(max(column - APART, 0), min(column + APART + 1, claims.shape[1])):
                out[k] &= claims[j, i] <= claims[row, column]
    return out


def sites(network: Network, nodes: Nodes, country: Country, chances: Grid) -> tuple[Array, Array]:
    """The nodes that have lakes, and which nodes must be level: those, and all that they touch."""
    patch, below, points = network.patch, nodes.below, nodes.points
    # Two neighbours must never draw the same chance.
    rows, columns = np.divmod(points, patch.columns)
    ties = (rows + patch.first_row) % 8 * 8 + (columns + patch.first_column) % 8
    claims = ((1 + chances.ravel()[points]) / 2 + ties / 2**15).astype(float32)
    may_flood = claims < CHANCE * country.lakes / (
        1 + country.steepness * patch.spacing_m / RUGGED_M
    )
    may_flood &= below[below] != below
    may_flood &= network.inland_m.ravel()[points] > (APART + 1) * patch.spacing_m
    lakes, best = np.flatnonzero(may_flood), np.zeros(patch.shape, float32)
    best.flat[points[lakes]] = claims[lakes]
    lakes, is_lake = (
        lakes[_are_best(best, rows[lakes], columns[lakes])],
        np.zeros(len(points), bool),
    )
    is_lake[lakes] = is_lake[below[lakes]] = True
    return lakes, is_lake | is_lake[below]


def flooded(network: Network, lakes: Reaches) -> Network:
    """The network with water round those of some level reaches that the ground can hold it on."""
    patch, heights_m, inland_m, lakes_m, *_ = network
    spacing_m, level_m = patch.spacing_m, lakes.level_m[0]
    down, across = spacing_m * (np.indices((3, 3)).reshape(2, -1, 1) - 1)
    around_m = patch.at(heights_m, lakes.south_m[0] + down, lakes.east_m[0] + across)
    is_held = level_m < around_m.min(axis=0) + DAM_SLOPE * spacing_m
    is_held &= level_m > np.maximum(around_m.max(axis=0) - BANK_SLOPE * spacing_m, LOWEST_M)
    if not is_held.any():
        return network
    away_m, levels_m = distances_from(
        lakes.chosen(np.flatnonzero(is_held)), patch, ROOM * spacing_m
    )
    is_near = away_m < ROOM * spacing_m
    inland_m = np.minimum(inland_m, np.where(is_near, away_m - HALF_WIDTH * spacing_m, inland_m))
    return network._replace(
        heights_m=np.where(is_near & (inland_m < 0), levels_m, heights_m),
        inland_m=inland_m,
        lakes_m=np.where(is_near, levels_m, lakes_m),
    )
