"""Roads, tracks and people's own paths in the detail that is wanted, with their bridges."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

import numpy as np
import shapely

from generator.arrays import Array
from generator.caches import remembered
from generator.hydrology.courses import Pieces
from generator.land.land import Ground
from generator.numerics.lines import resampled
from generator.numerics.patches import Patch
from generator.places import ways
from generator.places.built import Bridge, Way
from generator.places.founding import surveyed
from generator.places.place import Place
from generator.places.townscape.focus import Focus
from generator.places.townscape.lookup import between, nearest
from generator.places.townscape.shire import Route, approaches_in, land_under, roads_of, tracks_in
from generator.places.townscape.streams import from_banks, streams_in
from generator.recipe.recipe import Recipe

WIDTHS_M = {"road": 5.5, "track": 3.0}
STRAYING_CELLS = 20  # a finer road stays within so many of its own cells of the coarser one
STEP_M, ABUTMENT_M, HEADROOM_M = 2.0, 2.5, 0.5
COARSEST_BRIDGED_M, BRIDGE_BEND_M = 128, 1.5


def soundings(line_m: Array, patch: Patch, ground: Ground, streams: Pieces) -> Array:
    """Steps along a line, as rows of (east, south, ground, the water's level, 1 if over it)."""
    steps_m = resampled(line_m.T, STEP_M).T
    heights_m = between(patch, ground.heights_m, steps_m)
    gaps_m, levels_m = from_banks(steps_m, streams)
    still_m = ground.water_levels_m if ground.still_levels_m is None else ground.still_levels_m
    is_wet = heights_m < (pools_m := nearest(patch, still_m, steps_m))
    levels_m = np.where(is_wet, pools_m, levels_m)
    return np.column_stack([steps_m, heights_m, levels_m, is_wet | (gaps_m < ABUTMENT_M)])


def bridges_along(steps: Array, width_m: float) -> Iterator[Bridge]:
    """One for each crossing in some `soundings`, or several end to end where it bends."""
    edges = np.flatnonzero(np.diff(steps[:, 4], prepend=0, append=0))
    for first, stop in edges.reshape(-1, 2).tolist():
        span = steps[max(first - 1, 0) : stop + 1]
        level_m = float(np.median(steps[first:stop, 3]))
        if len(span) < 4:  # it only brushes a bank
            continue
        decks_m = np.maximum(np.linspace(span[0, 2], span[-1, 2], len(span)), level_m + HEADROOM_M)
        deck = shapely.linestrings(np.column_stack([span[:, :2], decks_m])).simplify(BRIDGE_BEND_M)
        for ends_m in pairwise(shapely.get_coordinates(deck, include_z=True)):
            yield Bridge(np.array(ends_m), width_m, level_m)


@remembered
def _sounded(land: Recipe, line: bytes, spacing_m: float) -> Array:
    line_m, whole = np.frombuffer(line).reshape(-1, 2), land_under(land)
    patch = Patch.round(ways.corners_of(np.sort(line_m, axis=0)[[0, -1]], 1), spacing_m, 2)
    ground = whole.ground_at(patch.points)
    return soundings(line_m, patch, ground, streams_in(whole, patch.points, ground))


def _legs(
    recipe: Recipe, route: Route, focus: Focus, towns_m: list[Array]
) -> Iterator[tuple[ways.Way, float]]:
    """A route's parts, each with the spacing that it was routed at, or 0 if it is not wanted.

    It is cut and routed just as `ways.refined` does, but only as finely as the focus asks.
    """
    finer_m, way = ways.finer_than(route.spacing_m), route.way
    if not finer_m and not route.is_final:
        yield way, route.spacing_m
        return
    for part in ways.parts_of(way, ways.joints_of(way, route.is_joint)):
        margin_m = 0 if route.is_final else STRAYING_CELLS * finer_m
        wanted_m = focus.road_spacing_m(part.line_m, margin_m)
        if wanted_m < np.inf and any(ways.meets(part.line_m, box_m, margin_m) for box_m in towns_m):
            wanted_m = 0
        if wanted_m > finer_m or route.is_final or part.is_afloat.all():
            yield part, route.spacing_m * (wanted_m < np.inf)
        else:
            finer = Route(route.kind, ways.way_over(recipe, part.line_m, finer_m), finer_m)
            yield from _legs(recipe, finer, focus, towns_m)


def _laid(
    land: Recipe, route: Route, focus: Focus, towns_m: list[Array], has_bridges: bool
) -> Iterator[Way | Bridge]:
    width_m, ground = WIDTHS_M[route.kind], surveyed(land.whole_land)
    for is_wanted, run in groupby(_legs(ground, route, focus, towns_m), lambda leg: leg[1] > 0):
        if not is_wanted:
            continue
        legs = list(run)
        way = ways.joined(part for part, _ in legs)
        road = Place("", route.kind, way.line_m)
        stretches = list(ways.stretches(road, way)) if route.kind == "road" else [road]
        yield from (Way(s.kind, s.line, width_m) for s in stretches if s.kind != "ferry")
        ferries = shapely.MultiLineString([s.line[1:-1] for s in stretches if s.kind == "ferry"])
        for is_fine, some in groupby(legs, lambda leg: leg[1] <= COARSEST_BRIDGED_M):
            if is_fine and has_bridges:
                steps = [
                    _sounded(land, part.line_m.astype(float).tobytes(), _sounding_m(spacing_m))
                    for part, spacing_m in some
                ]
                for bridge in bridges_along(np.concatenate(steps), width_m):
                    if not ferries.dwithin(shapely.linestrings(bridge.ends_m), 2 * BRIDGE_BEND_M):
                        yield bridge


def _sounding_m(spacing_m: float) -> float:
    return float(2 ** np.ceil(np.log2(max(spacing_m, 4))))


def _paths(land: Recipe, box_m: Array) -> Iterator[Way | Bridge]:
    whole = land_under(land)
    for works in whole.works_near(ways.corners_of(box_m, 4)):
        if works.kind == "path" and len(works.line_m) > 1:
            yield Way("road", works.line_m[:, :2], works.width_m)
        elif works.kind == "bridge" and len(works.line_m) > 1:
            ends_m = works.line_m[[0, -1]]
            under = _sounded(land, ends_m[:, :2].astype(float).tobytes(), 4.0)
            yield Bridge(ends_m, works.width_m, float(under[len(under) // 2, 3]))


def highways_in(
    recipe: Recipe, land: Recipe, focus: Focus, towns_m: Iterable[Array] = (),
    has_bridges: bool = True,
) -> tuple[list[Way], list[Bridge]]:  # fmt: skip
    """In the boxes of `towns_m` they are exact, however far away those are."""
    routes, towns_m = roads_of(recipe), list(towns_m)
    if (box_m := focus.reach_of("city")) is not None:
        routes += approaches_in(recipe, box_m)
    if (box_m := focus.reach_of("tracks")) is not None:
        routes += tracks_in(recipe, box_m, focus.reach_of("farm"))
    found = [each for route in routes for each in _laid(land, route, focus, towns_m, has_bridges)]
    found += _paths(land, focus.box_m)
    return [w for w in found if isinstance(w, Way)], [b for b in found if isinstance(b, Bridge)]
