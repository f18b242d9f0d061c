"""The cheapest way between two points of the survey, by Dijkstra's algorithm.

A step goes to one of 16 neighbours, so a road can climb a hillside at a slant (Galin and others
2010). Costs are in cells of level road.
"""

import heapq
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import exact_kernel
from generator.numerics.filters import box_mean
from generator.numerics.hashing import stream_key, uniform_grid
from generator.places.survey import Survey

MOST_GRADIENT, STEEPEST_LANDING = 0.15, 0.4  # the latter is of the steps down to a ferry
EASY_GRADIENT = 0.06  # at which a step costs twice as much
HILLSIDE, BRIDGE, FERRY, EMBARKING, BORDER = 2.5, 5.0, 2.6, 70.0, 6.0
RIDGE, HIGH_GROUND, VALLEY_CELLS = 10.0, 8.0, 15  # tolls that keep a road out of wind and snow
WILDERNESS, HIDDEN_HILLSIDE, HIDDEN_GOING = 1.2, 14.0, 9.0  # on a continent
EXISTING_ROAD = 0.4  # the share of its cost that a road which is already there has
STEPS = np.array([(a, b) for a in range(-2, 3) for b in range(-2, 3) if a * a + b * b in (1, 2, 5)])


class Country(NamedTuple):
    """What a road's cost depends on, as flat grids."""

    heights: Array  # in cells
    tolls: Array  # for each cell of road, beyond its length
    is_water: Array
    is_road: Array
    columns: int
    steepest: float = MOST_GRADIENT


def country_of(survey: Survey) -> Country:
    tolls = HILLSIDE * survey.slope.astype(float) + BRIDGE * survey.is_river
    rise = (survey.surface_m - box_mean(survey.surface_m, VALLEY_CELLS)).astype(float)
    tolls += RIDGE * np.clip(rise / survey.terrain.spacing_m, 0, 1)
    tolls += HIGH_GROUND * survey.is_hilly * np.square(survey.altitude.astype(float))
    if survey.farmland is not None:  # wide cells hide the slopes, and roads go where people live
        tolls += WILDERNESS * (1 - survey.farmland) + HIDDEN_HILLSIDE * np.sqrt(survey.slope)
        chance = uniform_grid(stream_key(survey.terrain.land.seed, "roads"), 0, tolls.shape)
        tolls += HIDDEN_GOING * np.abs(box_mean(box_mean(chance, 3), 3))
    tolls = np.where(survey.is_open_water, FERRY - 1 + 5.0 / np.maximum(survey.from_land, 1), tolls)
    tolls += BORDER * (survey.from_border < 6)
    heights = survey.surface_m.astype(float).ravel() / survey.terrain.spacing_m
    is_water = survey.is_open_water.ravel()
    return Country(heights, tolls.ravel(), is_water, np.zeros_like(is_water), survey.cells + 1)


@exact_kernel
def _search(country: Country, start: int, goal: int) -> Array:
    """The point before each on the way to it, or −1 if it was not reached before the goal."""
    heights, tolls, is_water, is_road, columns, steepest = country
    costs, before = np.full(heights.size, np.inf), np.full(heights.size, -1)
    costs[start], before[start], waiting = 0.0, start, [(0.0, start)]
    while waiting:
        cost, point = heapq.heappop(waiting)
        if point == goal:
            break
        row, column = divmod(point, columns)
        for k in range(len(STEPS) if cost == costs[point] else 0):
            down, across = STEPS[k, 0], STEPS[k, 1]
            near = point + down * columns + across
            if not (0 <= column + across < columns and 0 <= row + down < heights.size // columns):
                continue
            length, toll = np.sqrt(float(down * down + across * across)), tolls[near]
            if length > 1:  # it brushes two other points
                side = point + int(down / 2) * columns + int(across / 2)
                other = near + point - side
                if length < 2:
                    side, other = point + down * columns, point + across
                if not is_water[point] == is_water[near] == is_water[side] == is_water[other]:
                    continue
                toll = max(toll, min(tolls[side], tolls[other]))
            gradient = abs(heights[near] - heights[point]) / length
            is_landing = is_water[near] != is_water[point]
            if gradient > (STEEPEST_LANDING if is_landing else steepest):
                continue
            step = length * (1 + toll + gradient * gradient / (EASY_GRADIENT * EASY_GRADIENT))
            step += EMBARKING * is_landing
            step *= EXISTING_ROAD if is_road[near] and is_road[point] else 1.0
            if cost + step < costs[near]:
                costs[near], before[near] = cost + step, point
                heapq.heappush(waiting, (cost + step, near))
    return before


def reachable_from(country: Country, start: int) -> Array:
    return _search(country, start, -1) >= 0


def way_between(country: Country, start: int, goal: int) -> list[int]:
    """A way's points from the goal back to the start, or none if there is no way."""
    before, way = _search(country, start, goal), [goal]
    while way[-1] != start and before[goal] >= 0:
        way.append(int(before[way[-1]]))
    return way if way[-1] == start else []


def easiest_way(heights: Array, tolls: Array, ends: Array) -> Array:
    """The way between two cells of a grid on which no step is forbidden.

    Its `heights` are in cells. The way and its `ends` are rows of (column, row).
    """
    none, columns = np.zeros(tolls.size, bool), tolls.shape[1]
    country = Country(heights.ravel(), tolls.astype(float).ravel(), none, none, columns, np.inf)
    first, last = (ends @ (1, columns)).tolist()
    return np.column_stack(np.divmod(way_between(country, last, first), columns)[::-1])
