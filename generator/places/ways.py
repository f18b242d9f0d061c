"""Roads that follow the fine ground. Lines here are in metres on the whole land.

A road is cut at joints that are fixed to the land, and each part is routed again on a finer grid,
and so on down. A part does not depend on the window that shows it, so all have the same road.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.ground.banks import banks_at
from generator.numerics.fields import slopes
from generator.numerics.lines import relaxed, spans_of
from generator.numerics.patches import Patch
from generator.pipeline import land_of, recipe_near
from generator.places.boxes import box_round, corners_of, longer_side_of, meets, widened
from generator.places.place import Place
from generator.places.routing import easiest_way
from generator.recipe.recipe import Recipe

SPACINGS_M = (4096, 1024, 256, 64, 16, 4)
SHOWN_CELLS = 420  # across a window, at most
PART_STEPS, MARGIN_CELLS, MOST_CELLS = 10, 14, 180
HILLSIDE, WATER, RIVER = 2.5, 40.0, 6.0  # tolls, in cells of level road
SMOOTHING = 3
FERRY_CELLS = 5  # a shorter crossing is a bridge


class Way(NamedTuple):
    line_m: Array
    is_afloat: Array  # for each point


@remembered
def routed(
    recipe: Recipe, start: tuple[float, float], end: tuple[float, float], patch: Patch
) -> Way:
    """The easiest way between two positions, within a patch."""
    ground, spacing_m = land_of(recipe).ground_at(patch.points), patch.spacing_m
    surface_m, is_wet = ground.surface_m, ground.is_wet
    is_river = banks_at(ground.rivers, patch.points, 2) < 1
    tolls = HILLSIDE * slopes(surface_m, spacing_m) + np.where(is_river, RIVER, WATER * is_wet)
    corner = patch.first_column, patch.first_row
    ends = np.rint(np.divide([start, end], spacing_m)).astype(int) - corner
    cells = easiest_way(surface_m.astype(float) / spacing_m, tolls, ends)
    cells = cells if len(cells) > 1 else ends
    line_m = (cells + corner) * spacing_m
    line_m[[0, -1]] = start, end
    line_m = relaxed(line_m.T, SMOOTHING).T  # or it would zigzag between the grid's directions
    return Way(line_m, (is_wet & ~is_river)[cells[:, 1], cells[:, 0]])


def patch_round(line_m: Array, spacing_m: float, margin_m: float = 0) -> Patch:
    corners = corners_of(widened(box_round(line_m), margin_m), 1)
    while max((patch := Patch.round(corners, spacing_m, MARGIN_CELLS)).shape) > MOST_CELLS:
        spacing_m *= 2
    return patch


def way_over(recipe: Recipe, line_m: Array, spacing_m: float, margin_m: float = 0) -> Way:
    patch = patch_round(line_m, spacing_m, margin_m)
    start, end = map(tuple, line_m[[0, -1]].tolist())
    return routed(recipe_near(recipe, patch.points), start, end, patch)


def parts_of(way: Way, is_joint: Array) -> Iterator[Way]:
    for first, last in pairwise(np.union1d([0, len(is_joint) - 1], np.flatnonzero(is_joint))):
        yield Way(way.line_m[first : last + 1], way.is_afloat[first : last + 1])


def joined(parts: Iterable[Way]) -> Way:
    first, *rest = parts
    return Way(
        *(
            np.concatenate([a, *(b[1:] for b in more)])
            for a, *more in zip(first, *rest, strict=True)
        )
    )


def finer_than(spacing_m: float) -> int:
    """The spacing at which a way is routed next, or 0 if it is as fine as any."""
    return next((each for each in SPACINGS_M if each <= spacing_m / 3), 0)


def joints_of(way: Way, is_joint: Array | bool) -> Array:
    return is_joint | ((np.arange(len(way.line_m)) % PART_STEPS == 0) & ~way.is_afloat)


def refined(
    recipe: Recipe, way: Way, spacing_m: float, box_m: Array, is_joint: Array | bool = False
) -> Way:
    """A way that was found at some spacing, routed more finely wherever a box would show it."""
    finer_m = finer_than(spacing_m)
    if finer_m < longer_side_of(box_m) / SHOWN_CELLS or not finer_m:
        return way
    return joined(
        refined(recipe, way_over(recipe, part.line_m, finer_m), finer_m, box_m)
        if meets(part.line_m, box_m, 2 * MARGIN_CELLS * finer_m) and not part.is_afloat.all()
        else part
        for part in parts_of(way, joints_of(way, is_joint))
    )


def stretches(road: Place, way: Way) -> Iterator[Place]:
    """The road, and a ferry wherever it now has far to go over water."""
    ferries = [(a, b) for a, b in spans_of(way.is_afloat) if b - a >= FERRY_CELLS]
    cuts = [0, *(end for a, b in ferries for end in (max(a - 1, 0), b)), len(way.line_m)]
    for number, (first, last) in enumerate(pairwise(cuts)):
        if len(line := way.line_m[first : last + 1]) > 1:
            kind, id = "ferry" if number % 2 else road.kind, road.id + f"-{number}" * bool(number)
            yield road._replace(id=id, kind=kind, line=line)
