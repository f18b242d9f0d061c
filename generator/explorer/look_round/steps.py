"""Where one can step from a spot: along its roads, or across dry ground."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from generator.arrays import Array
from generator.explorer.map_marks import marked_part, marks_of
from generator.numerics.patches import Points
from generator.pictures.scene.camera import bearing
from generator.preview import mapped_land
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe
from generator.work import working

STEP_M = 120  # on foot. From the air, a step is as long as the eye is high.
ON_ROAD, NEAR_ROAD = 0.15, 2.0  # in steps
SHORTEST = 0.2  # in steps: the end of a road that is nearer is not worth a step
STRIDES = (1, 1.5, 2)  # in steps: a longer one may cross a river
APART_DEG, ROADS_APART_DEG = 34, 20  # nearer arrows would overlap
ROAD_SOUGHT_M, WIDER_LOOKS = 1200, (1 / 30, 1 / 750)  # the latter in sides of the land
SURVEY_CELLS = 8  # in a step
TRODDEN = ("road", "track", "path", "bridge", "ford")
COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class Step(NamedTuple):
    position_m: Array
    direction: int
    words: str
    is_by_road: bool = False


def compass_point(direction: float) -> str:
    return COMPASS[round(direction / 45) % len(COMPASS)]


def step_m(spot: Recipe) -> float:
    return max(STEP_M, spot.eye_height)


def _direction(from_m: Array, to_m: Array) -> int:
    east_m, south_m = to_m - from_m
    return round(math.degrees(math.atan2(east_m, -south_m))) % 360


def roads_round(spot: Recipe, position_m: Array, reach_m: float) -> list[Array]:
    """The lines of the roads and paths near a position, as the map has them."""
    box_m = np.clip(position_m + np.c_[[-reach_m, reach_m]], 0, land_size_m(spot.settings))
    with working():
        ways = marks_of(marked_part(spot), box_m)["ways"]
    return [
        1000 * np.array(way["line"])
        for way in ways
        if way["kind"] in TRODDEN and len(way["line"]) > 1
    ]


def onto_road(land: Recipe, position_m: Array) -> Array:
    """The nearest point of a road, or the position itself if there is none about.

    The wider the land, the farther a road strays from its line on the whole map. So it is followed
    through ever closer looks.
    """
    wider_m = (share * max(land_size_m(land.settings)) for share in WIDER_LOOKS)
    for reach_m in *(m for m in wider_m if m > ROAD_SOUGHT_M), ROAD_SOUGHT_M:
        if roads := roads_round(land, position_m, reach_m):
            way = shapely.shortest_line(shapely.MultiLineString(roads), shapely.Point(position_m))
            position_m = shapely.get_coordinates(way)[0].round()
    return position_m


def _by_road(roads: list[Array], here_m: Array, length_m: float) -> Iterator[Step]:
    here = shapely.Point(here_m)
    lines = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(roads)))
    lines = sorted(lines, key=here.distance)
    if not lines or here.distance(lines[0]) > NEAR_ROAD * length_m:
        return
    is_on_one = here.distance(lines[0]) <= ON_ROAD * length_m
    if not is_on_one:
        to_m = shapely.get_coordinates(lines[0].interpolate(lines[0].project(here)))[0]
        way = _direction(here_m, to_m)
        yield Step(to_m, way, f"Go {compass_point(way)} to the road", True)
        return
    # A side road is offered from as far as half a step, or one could stride past its mouth.
    for line in (line for line in lines if here.distance(line) <= 0.6 * length_m):
        for along_m in np.clip(
            line.project(here) + np.array([length_m, -length_m]), 0, line.length
        ):
            to_m = shapely.get_coordinates(line.interpolate(along_m))[0]
            if math.dist(here_m, to_m) > SHORTEST * length_m:
                way = _direction(here_m, to_m)
                yield Step(to_m, way, f"Follow the road {compass_point(way)}", True)


def _across_country(spot: Recipe, here_m: Array, length_m: float) -> Iterator[Step]:
    """Nobody is led into water, but whoever was set down on it may go any way."""
    size_m, cell_m, cells = land_size_m(spot.settings), length_m / SURVEY_CELLS, 2 * SURVEY_CELLS
    with working():
        points = Points.about(here_m[0], here_m[1], cell_m, cells)
        is_wet = mapped_land(spot).country_at(points).is_wet
    for way in range(0, 360, 45):
        for stride in STRIDES:
            offset_m = stride * length_m * np.array(bearing(way))
            column, row = cells + np.rint(offset_m / cell_m).astype(int)
            to_m = here_m + offset_m
            is_on_land = ((to_m >= 0) & (to_m <= size_m)).all()
            if is_on_land and (is_wet[cells, cells] or not is_wet[row, column]):
                yield Step(to_m, way, f"Go {compass_point(way)}")
                break


def steps_from(spot: Recipe, here_m: Array, roads: list[Array]) -> list[Step]:
    length_m, steps = step_m(spot), list[Step]()
    for step in *_by_road(roads, here_m, length_m), *_across_country(spot, here_m, length_m):
        turns = (abs((step.direction - other.direction + 180) % 360 - 180) for other in steps)
        if min(turns, default=180) >= (ROADS_APART_DEG if step.is_by_road else APART_DEG):
            steps.append(step._replace(position_m=step.position_m.round()))
    return steps
