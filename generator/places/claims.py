"""Which capital each point of the survey belongs to: the one that is easiest to reach.

Rivers and the divides between them cost far more to cross than open ground, so two realms nearly
always meet on one. Costs are in cells of open ground.
"""

import heapq

import numpy as np

from generator.arrays import Array
from generator.jit import exact_kernel
from generator.numerics.filters import box_mean
from generator.numerics.hashing import stream_key, uniform_grid
from generator.places.survey import Survey

LEAST_RIVER, WIDEST_RIVER = 6.0, 130.0
LOW_DIVIDE, HIGH_DIVIDE, HILLSIDE = 5.0, 110.0, 5.0
VALLEY_CELLS = 17
OPEN_WATER, OFFING, OFFING_CELLS = 11.0, 20.0, 2  # the middle of a strait parts its shores
WANDERING = 2.0
HOME_CELLS = 4  # a capital holds both banks of its own river


@exact_kernel
def _spread(owners: Array, tolls: Array, columns: int, is_flood: bool) -> None:
    """Give each point that has no owner, which is −1, that of the cheapest way to it (Dijkstra).

    In a flood the tolls are heights and are not added up, so that owners meet on the divides.
    """
    costs = np.where(owners < 0, np.inf, 0.0)
    waiting = [(0.0, point) for point in range(owners.size) if owners[point] >= 0]
    while waiting:
        cost, point = heapq.heappop(waiting)
        row, column = divmod(point, columns)
        for k in range(9 if cost == costs[point] else 0):
            down, across = k // 3 - 1, k % 3 - 1
            if not (0 <= column + across < columns and 0 <= row + down < owners.size // columns):
                continue
            near = point + down * columns + across
            toll = tolls[near]
            if down and across:  # it cannot slip between two points of a river
                toll = max(toll, min(tolls[point + across], tolls[near - across])) + 0.4
            onward = toll if is_flood else cost + toll
            if (owners[near] < 0 and not (down and across)) if is_flood else onward < costs[near]:
                costs[near], owners[near] = onward, owners[point]
                heapq.heappush(waiting, (onward, near))


def _spread_over(owners: Array, tolls: Array, is_flood: bool) -> Array:
    flat = owners.astype(np.int64).ravel()
    if (flat >= 0).any():
        _spread(flat, tolls.astype(float).ravel(), owners.shape[1], is_flood)
    return flat.reshape(owners.shape)


def divides_of(survey: Survey) -> Array:
    """The points between the ground that drains to one river and that which drains to another."""
    basins, heights_m = np.where(survey.is_open_water, 0, -1), survey.surface_m
    for number, river in enumerate(survey.terrain.rivers, 1):
        basins[tuple(river.points.T)] = number
    basins, found = _spread_over(basins, heights_m, True), np.zeros(basins.shape, bool)
    for one, other in (np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1]):
        is_parted, is_higher = basins[one] != basins[other], heights_m[one] > heights_m[other]
        found[one] |= is_parted & is_higher
        found[other] |= is_parted & ~is_higher
    return found & ~survey.is_open_water & ~survey.is_river


def _tolls(survey: Survey, seed: str) -> Array:
    heights_m, size = survey.surface_m, survey.river_sizes
    rise = (heights_m - box_mean(heights_m, VALLEY_CELLS)).astype(float) / survey.relief_m
    crest = np.clip(7 * rise + 0.6 * survey.altitude, 0, 1)
    chance = box_mean(uniform_grid(stream_key(seed, "realms"), 0, heights_m.shape), 5)
    tolls = 0.6 + WANDERING * np.abs(chance) + HILLSIDE * np.clip(10 * rise, 0, 1)
    tolls += (size > 0) * (LEAST_RIVER + WIDEST_RIVER * size)
    tolls += divides_of(survey) * (LOW_DIVIDE + HIGH_DIVIDE * crest)
    afloat = np.where(survey.from_land > OFFING_CELLS, OFFING, OPEN_WATER)
    return np.where(survey.is_open_water, afloat, tolls)


def claims_on(survey: Survey, capitals: dict[int, Array], seed: str) -> Array:
    """The number of the realm at each point, at sea too. Capitals are in widths of the land.

    No toll depends on the capitals, so a new realm takes its own ground and moves no other border.
    """
    owners = np.full(survey.is_sea.shape, -1)
    for number, position in capitals.items():
        column, row = np.rint(position * survey.cells).astype(int)
        owners[survey.squares_from((row, column)) <= HOME_CELLS * HOME_CELLS] = number
    return _spread_over(owners, _tolls(survey, seed), False)
