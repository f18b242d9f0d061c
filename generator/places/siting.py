"""From a cell of a continent's survey, which is kilometres wide, to the spot where a place stands.

The first look is quick, and is near enough for a wide map. The closer ones grow the finest ground,
so they wait until a window or a file needs them. Lengths are in metres on the whole land.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.ground.banks import banks_at
from generator.land.land import Ground, is_sea
from generator.numerics.fields import slopes
from generator.numerics.filters import box_mean, highest_around
from generator.numerics.patches import Points
from generator.pipeline import land_of
from generator.places.place import Place
from generator.places.staying import ground_round
from generator.places.survey import best_point, cells_from, spread
from generator.recipe.recipe import Recipe

FIRST_LOOKS_M, FIRST_REACH = (256, 2048), 1.6  # the least and most spacing; in the survey's cells
CLOSER_LOOKS_M = (128, 16)
LOOK_CELLS = 2.5  # each look reaches over so many cells of the one before
REACH_M = 1.1 * LOOK_CELLS * FIRST_LOOKS_M[1]  # no place moves further from its first spot
SMALL_LOOK_M, SMALL_REACH_M = 32, 1024
EASY_SLOPE, FREEBOARD_M = 0.08, 0.5
CLIFF_M = 10  # each time that a harbour is so much higher costs as much as an easy slope
# The costs of each cell from a town's water, of each from where it was, and of bad ground
DRAW, STRAYING, FLOODING, WET = 3.0, 0.5, 5.0, 1e4
CHIEF_RIVER = 0.6  # of the widest river's width: a town passes over lesser ones


def _banks(ground: Ground, points: Points, least_share: float) -> Array:
    widths_m = ground.rivers.half_width_m[1]
    is_wide = widths_m >= least_share * widths_m.max(initial=0)
    return banks_at(ground.rivers.chosen(is_wide), points, 2)


def _water(ground: Ground, points: Points, site: str) -> Array:
    """The water that a town is there for."""
    if site == "harbour":  # a lone wet point may be only a river's bed
        sea = is_sea(ground.heights_m, ground.water_levels_m)
        return sea & (box_mean(sea.astype(np.float32), 3) > 0.5)
    if site == "lakeside":
        return ground.heights_m < ground.still_m
    return _banks(ground, points, CHIEF_RIVER) < 0.7


def _costs(ground: Ground, points: Points, site: str, water: Array) -> Array:
    heights_m, levels_m, is_wet = ground.heights_m, ground.water_levels_m, ground.is_wet
    slope = highest_around(slopes(ground.surface_m, points.spacing_m)) / EASY_SLOPE
    steps = np.abs(np.arange(len(heights_m)) - len(heights_m) // 2)
    costs = DRAW * cells_from(water, 2 * len(steps)) + STRAYING * np.add.outer(steps, steps)
    costs += slope * slope + FLOODING * (heights_m < levels_m + FREEBOARD_M)
    costs += (site == "harbour") * heights_m / CLIFF_M
    return costs + WET * (1.0 * is_wet + (spread(is_wet) | (_banks(ground, points, 0) < 1)))


class Spot(NamedTuple):
    position_m: tuple[float, float]
    height_m: float
    has_water: bool


@remembered
def _spot(
    land: Recipe, position_m: tuple[float, float], site: str, spacing_m: float, reach_m: float
) -> Spot:
    cells = math.ceil(reach_m / spacing_m)
    points, ground = ground_round(land_of(land), np.array(position_m), spacing_m, cells)
    water = _water(ground, points, site)
    scores = ground.heights_m if site == "peak" else -_costs(ground, points, site, water)
    row, column = best_point(scores)
    spot_m = float(points.east_m[column]), float(points.south_m[row])
    return Spot(spot_m, float(ground.heights_m[row, column]), bool(water.any()))


def _looked_for(land: Recipe, place: Place, spacing_m: float, reach_m: float) -> tuple[Place, bool]:
    east_m, south_m = place.line[0].round().tolist()
    spot = _spot(land, (east_m, south_m), place.site or place.kind, spacing_m, reach_m)
    return place._replace(line=np.array([spot.position_m]), height_m=spot.height_m), spot.has_water


def _first_look_m(cell_m: float) -> float:
    return float(np.clip(2.0 ** (math.frexp(cell_m)[1] - 3), *FIRST_LOOKS_M))


def roughly_sited(land: Recipe, place: Place, cell_m: float) -> Place:
    """A town or a peak after the first look. A town whose water is not there is a country town."""
    found, has_water = _looked_for(land, place, _first_look_m(cell_m), FIRST_REACH * cell_m)
    return found if has_water or not place.site else found._replace(site="country")


def sited(land: Recipe, town: Place, cell_m: float) -> Place:
    """A town that has had its first look, after the closer ones."""
    for coarser_m, spacing_m in pairwise((_first_look_m(cell_m), *CLOSER_LOOKS_M)):
        town = _looked_for(land, town, spacing_m, LOOK_CELLS * coarser_m)[0]
    return town


def small_sited(land: Recipe, place: Place) -> Place:
    """A market town or a village, which was chosen on finer ground and needs only one look."""
    return _looked_for(land, place, SMALL_LOOK_M, SMALL_REACH_M)[0]
