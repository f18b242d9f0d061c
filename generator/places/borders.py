"""The lines between realms, laid on their rivers and crests. They are in metres on the whole land.

A border is cut into stretches whose ends are fixed to the land. A closer look finds more of the
course between those ends, as it does for a road, so all windows have the same border.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import substring

from generator.arrays import Array
from generator.caches import remembered
from generator.land.land import Land
from generator.numerics.filters import box_mean
from generator.pipeline import land_of
from generator.places.boxes import corners_of, longer_side_of, meets, widened
from generator.places.routing import easiest_way
from generator.places.survey import Survey
from generator.places.watercourses import unbroken_courses
from generator.places.ways import patch_round
from generator.recipe.recipe import Recipe

OVERLAND, AFLOAT, TRACED = -1, -2, -3  # in place of a stem; the last is a river that has none
RIVER_CELLS, LEAST_RIVER_POINTS = 1.1, 5  # a border so near a river for so long lies on it
RIVER_DETAIL = 8  # points of a river's course to a cell of the survey
PART_POINTS, FINER, FINEST_M = 12, 4, 60
SHOWN_CELLS = 300  # across a window, at most
VALLEY_CELLS, VALLEY, WATER = 15, 12.0, 6.0  # the last two are tolls, in cells of crest


class Stretch(NamedTuple):
    line_m: Array
    stem: int  # of the river that it follows


def _arcs(owners: Array) -> list[Array]:
    """The lines between owners, from junction to junction, in (column, row) and smoothed."""
    edges = []
    for axis, along in (0, np.array([0.5, 0])), (1, np.array([0, 0.5])):
        middles = np.argwhere(np.diff(owners, axis=axis))[:, ::-1] + along[::-1]
        edges.append(np.stack([middles - along, middles + along], axis=1))
    merged = shapely.line_merge(shapely.multilinestrings(np.concatenate(edges)))
    arcs = []
    for arc in shapely.get_parts(shapely.normalize(merged)):
        line = shapely.get_coordinates(arc)
        line = np.vstack([line[:1], (line[1:] + line[:-1]) / 2, line[-1:]])
        line[1:-1] = (line[:-2] + 2 * line[1:-1] + line[2:]) / 4
        arcs.append(line)
    return arcs


def _rivers(survey: Survey) -> list[Stretch]:
    land, cell_m = survey.terrain.land, survey.terrain.spacing_m
    corners = corners_of(np.array([(0, 0), land.size_m]), cell_m / RIVER_DETAIL)
    traced = [Stretch(cell_m * river.curve[:, ::-1], TRACED) for river in survey.terrain.rivers]
    courses = unbroken_courses(land.rivers_in(corners), corners.spacing_m)
    return list(map(Stretch._make, courses)) or traced


def _between(river: shapely.LineString, line_m: Array) -> Array:
    """The part of a river that runs beside a line, in the line's direction."""
    first, last = shapely.line_locate_point(river, shapely.points(line_m[[0, -1]]))
    return shapely.get_coordinates(substring(river, first, last))


def _stretches(
    survey: Survey, arc_m: Array, rivers: list[Stretch], index: shapely.STRtree
) -> Iterator[Stretch]:
    cell_m, beside = survey.terrain.spacing_m, np.full(len(arc_m), OVERLAND)
    points, near = index.query(shapely.points(arc_m), "dwithin", RIVER_CELLS * cell_m)
    counts = np.bincount(near, minlength=len(rivers))
    for river in sorted(set(near.tolist()), key=lambda river: (counts[river], river)):
        beside[points[near == river]] = river  # the one that it follows furthest comes last
    cells = (
        np.rint(arc_m / cell_m).astype(int)[:, ::-1].clip(0, np.subtract(survey.is_sea.shape, 1))
    )
    beside[survey.is_open_water[tuple(cells.T)]] = AFLOAT
    beside[[0, -1]] = np.minimum(beside[[0, -1]], OVERLAND)  # other borders end there too
    marked: list[tuple[Array, int]] = []
    for river, run in groupby(range(len(arc_m)), lambda point: int(beside[point])):
        line_m = arc_m[list(run)]
        if river >= 0 and len(line_m) >= LEAST_RIVER_POINTS:
            marked += [(p, rivers[river].stem) for p in _between(index.geometries[river], line_m)]
        else:
            marked += [(point, min(river, OVERLAND)) for point in line_m]
    for stem, steps in groupby(pairwise(marked), lambda s: s[0][1] if s[0][1] == s[1][1] else -1):
        first, *rest = steps
        yield Stretch(np.array([first[0][0], first[1][0], *(end[0] for _, end in rest)]), stem)


def borders_of(survey: Survey, owners: Array) -> list[Stretch]:
    rivers = _rivers(survey)
    index = shapely.STRtree([shapely.LineString(river.line_m) for river in rivers])
    arcs_m = (survey.terrain.spacing_m * arc for arc in _arcs(owners))
    return [stretch for arc_m in arcs_m for stretch in _stretches(survey, arc_m, rivers, index)]


@remembered
def _crest(land: Recipe, part_m: tuple[tuple[float, float], ...], spacing_m: float) -> Array:
    """The way between a line's ends that keeps to the highest ground near it."""
    line_m = np.array(part_m)
    patch = patch_round(line_m, spacing_m)
    ground, spacing_m = land_of(land).ground_at(patch.points), patch.spacing_m
    rise_m = (ground.heights_m - box_mean(ground.heights_m, VALLEY_CELLS)).astype(float)
    usual_m = box_mean(np.abs(rise_m).astype(np.float32), VALLEY_CELLS) + 0.01
    lowness = np.clip(0.7 - 0.35 * rise_m / usual_m, 0, 1.5)
    spots = shapely.points(*np.meshgrid(patch.points.east_m, patch.points.south_m))
    astray = shapely.distance(spots, shapely.LineString(line_m)) / (FINER * spacing_m)
    tolls = VALLEY * lowness * lowness + WATER * ground.is_wet + astray * astray
    corner = patch.first_column, patch.first_row
    ends = np.rint(line_m[[0, -1]] / spacing_m).astype(int) - corner
    cells = easiest_way(np.zeros(patch.shape), tolls, ends)
    found_m = np.vstack([line_m[:1], (cells[1:-1] + corner) * spacing_m, line_m[-1:]])
    found_m[1:-1] = (found_m[:-2] + 2 * found_m[1:-1] + found_m[2:]) / 4
    return found_m


def _on_crests(land: Recipe, line_m: Array, spacing_m: float, box_m: Array) -> Array:
    finer_m = spacing_m / FINER
    if finer_m < max(longer_side_of(box_m) / SHOWN_CELLS, FINEST_M):
        return line_m
    parts = [line_m[:1]]
    for first in range(0, len(line_m) - 1, PART_POINTS):
        part_m = line_m[first : first + PART_POINTS + 1]
        if meets(part_m, box_m, 4 * spacing_m):
            part_m = _crest(land, tuple(map(tuple, part_m.tolist())), finer_m)
            part_m = _on_crests(land, part_m, finer_m, box_m)
        parts.append(part_m[1:])
    return np.vstack(parts)


def _on_river(line_m: Array, course_m: Array, within_m: float) -> Array:
    river = shapely.LineString(course_m)
    near = np.flatnonzero(shapely.distance(shapely.points(line_m), river) < within_m)
    if len(near) < 2:
        return line_m
    first, last = max(near[0], 1), min(near[-1], len(line_m) - 2)
    return np.vstack([line_m[:first], _between(river, line_m[near]), line_m[last + 1 :]])


def refined(
    recipe: Recipe, land: Land, stretches: list[Stretch], cell_m: float, box_m: Array
) -> list[Array]:
    """The lines of the stretches, in as much detail as a box shows wherever they cross it."""
    around_m, lines_m = widened(box_m, cell_m / 2), []
    courses: list[tuple[Array, int]] = []
    if any(each.stem >= 0 and meets(each.line_m, around_m) for each in stretches):
        spacing_m = min(longer_side_of(around_m) / 1024, cell_m / RIVER_DETAIL)
        courses += unbroken_courses(land.rivers_in(corners_of(around_m, spacing_m)), spacing_m)
    for line_m, stem in stretches:
        if stem == OVERLAND:
            line_m = _on_crests(recipe, line_m, 2.0 ** (np.frexp(cell_m)[1] - 1), box_m)
        for course_m in (course_m for course_m, own in courses if own == stem):
            line_m = _on_river(line_m, course_m, cell_m / RIVER_DETAIL / 2)
        lines_m.append(line_m)
    return lines_m
