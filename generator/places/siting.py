"""From a cell of a continent's survey, which is kilometres wide, to the spot where a place stands.

The first look is quick, and is near enough for a wide map. The closer ones grow the finest ground,
so they wait until a window or a file needs them. Lengths are in metres on the whole land.
"""

import math

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.ground.banks import distance_to_banks, river_segments
from generator.land.land import Ground, Land, is_sea
from generator.numerics.fields import slopes
from generator.numerics.filters import highest_around
from generator.numerics.patches import Points
from generator.pipeline import land_of
from generator.places.place import Place
from generator.places.staying import ground_round
from generator.places.survey import best_point, cells_from, spread
from generator.recipe.recipe import Recipe

FIRST_LOOKS_M, FIRST_REACH = (256, 2048), 1.3  # the least and most spacing; in the survey's cells
CLOSER_LOOKS_M = (128, 16)
LOOK_CELLS = 2.5  # each look reaches over so many cells of the one before
REACH_M = 1.1 * LOOK_CELLS * FIRST_LOOKS_M[1]  # no place moves further from its first spot
EASY_SLOPE, FREEBOARD_M = 0.08, 0.5
WET, STRAYING = 1e4, 0.3  # costs, in cells from the water that a town is there for
CHIEF_RIVER = 0.6  # of the widest river's width: a town passes over lesser ones


def _banks(ground: Ground, points: Points, least_share: float) -> Array:
    rivers = ground.rivers.moved(-points.east_m[0], -points.south_m[0])
    widths_m = rivers.half_width_m[1]
    rivers = rivers.chosen(widths_m >= least_share * widths_m.max(initial=0))
    return distance_to_banks(river_segments(rivers, points.spacing_m), ground.heights_m.shape, 2)


def _costs(ground: Ground, points: Points, site: str) -> Array:
    heights_m, levels_m = ground.heights_m, ground.water_levels_m
    if site == "peak":
        return -heights_m
    is_wet = heights_m < levels_m
    still_m = levels_m if ground.still_levels_m is None else ground.still_levels_m
    if site == "harbour":
        wanted = is_sea(heights_m, levels_m)
    elif site == "lakeside":
        wanted = heights_m < still_m
    else:
        wanted = _banks(ground, points, CHIEF_RIVER) < 0.7
    slope = highest_around(slopes(np.maximum(heights_m, levels_m), points.spacing_m)) / EASY_SLOPE
    steps = np.abs(np.arange(len(heights_m)) - len(heights_m) // 2)
    costs = cells_from(wanted, 2 * len(steps)) + STRAYING * np.add.outer(steps, steps)
    costs += 2.0 * slope * slope + 3 * (heights_m < levels_m + FREEBOARD_M)
    return costs + WET * (1.0 * is_wet + (spread(is_wet) | (_banks(ground, points, 0) < 1)))


def _best_spot(
    land: Land, position_m: Array, site: str, spacing_m: float, reach_m: float
) -> tuple[Array, float]:
    points, ground = ground_round(land, position_m, spacing_m, math.ceil(reach_m / spacing_m))
    row, column = best_point(-_costs(ground, points, site))
    spot_m = np.array([points.east_m[column], points.south_m[row]])
    return spot_m, float(ground.heights_m[row, column])


def _first_look_m(cell_m: float) -> float:
    return float(np.clip(2.0 ** (math.frexp(cell_m)[1] - 3), *FIRST_LOOKS_M))


@remembered
def _spot(
    land: Recipe, position_m: tuple[float, float], site: str, cell_m: float, is_exact: bool
) -> tuple[Array, float]:
    grown, spot_m, spacing_m = land_of(land), np.array(position_m), _first_look_m(cell_m)
    if not is_exact:
        return _best_spot(grown, spot_m, site, spacing_m, FIRST_REACH * cell_m)
    for finer_m in CLOSER_LOOKS_M:
        spot_m, height_m = _best_spot(grown, spot_m, site, finer_m, LOOK_CELLS * spacing_m)
        spacing_m = finer_m
    return spot_m, height_m


def sited(land: Recipe, place: Place, cell_m: float, is_exact: bool) -> Place:
    """A town or a peak after the first look, or a town that has had that after the closer ones."""
    position_m = tuple(place.line[0].round().tolist())
    spot_m, height_m = _spot(land, position_m, place.site or place.kind, cell_m, is_exact)
    return place._replace(line=spot_m[None], height_m=height_m)
