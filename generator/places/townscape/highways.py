"""Roads, tracks and people's own paths in the detail that is wanted, with their bridges."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
import shapely

from generator.arrays import Array
from generator.caches import remembered
from generator.hydrology.courses import Pieces
from generator.land.land import Ground
from generator.numerics.lines import resampled, spans_of
from generator.numerics.patches import Patch
from generator.places import ways
from generator.places.boxes import box_round, corners_of, meets
from generator.places.built import Bridge, Way
from generator.places.founding import surveyed
from generator.places.place import Place
from generator.places.townscape.focus import Focus
from generator.places.townscape.rerouting import FINEST_M, rerouted
from generator.places.townscape.shire import Route, approaches_in, land_under, roads_of, tracks_in
from generator.places.townscape.streams import from_banks, streams_in
from generator.recipe.recipe import Recipe

WIDTHS_M = {"road": 5.5, "track": 3.0}
STEP_M, ABUTMENT_M, HEADROOM_M, USUAL_BANK_M = 2.0, 2.5, 0.5, 1.2
COARSEST_BRIDGED_M, BRIDGE_BEND_M = 256, 1.5


def soundings(line_m: Array, patch: Patch, ground: Ground, streams: Pieces) -> Array:
    """Steps along a line, as rows of (east, south, ground, the water's level, 1 if over it)."""
    steps_m = resampled(line_m.T, STEP_M).T
    heights_m = patch.between(ground.heights_m, steps_m)
    gaps_m, levels_m = from_banks(steps_m, streams)
    is_wet = heights_m < (pools_m := patch.along(ground.still_m, steps_m))
    levels_m = np.where(is_wet, pools_m, levels_m)
    return np.column_stack([steps_m, heights_m, levels_m, is_wet | (gaps_m < ABUTMENT_M)])


def bridges_along(steps: Array, width_m: float) -> Iterator[Bridge]:
    """A bridge for each crossing in some `soundings`, or several end to end where it bends."""
    for first, stop in spans_of(steps[:, 4] > 0):
        span = steps[max(first - 1, 0) : stop + 1]
        level_m = float(np.median(steps[first:stop, 3]))
        if len(span) < 4:  # it only brushes a bank
            continue
        decks_m = np.maximum(np.linspace(span[0, 2], span[-1, 2], len(span)), level_m + HEADROOM_M)
        deck = shapely.linestrings(np.column_stack([span[:, :2], decks_m])).simplify(BRIDGE_BEND_M)
        for ends_m in pairwise(shapely.get_coordinates(deck, include_z=True)):
            yield Bridge(np.array(ends_m), width_m, level_m)


@remembered
def _sounded(land: Recipe, line: bytes, is_afloat: bool, is_close: bool) -> Array:
    """From afar, or if it crosses nothing, a line is sounded without growing its ground."""
    line_m, whole = np.frombuffer(line).reshape(-1, 2), land_under(land)
    patch = Patch.round(corners_of(box_round(line_m), 1), FINEST_M, 2)
    if land.is_to_scale:
        steps_m = resampled(line_m.T, STEP_M).T
        gaps_m, levels_m = from_banks(steps_m, streams_in(whole, patch.points))
        is_over = gaps_m < ABUTMENT_M
        if not (is_close and (is_afloat or gaps_m.min() < ABUTMENT_M + 2 * STEP_M)):
            return np.column_stack([steps_m, levels_m + USUAL_BANK_M, levels_m, is_over])
    patch = Patch.round(patch.points, max(FINEST_M, whole.finest_m // 2), 2)
    ground = whole.ground_at(patch.points)
    return soundings(line_m, patch, ground, streams_in(whole, patch.points, ground))


def _steps(land: Recipe, route: Route) -> Array:
    line = route.way.line_m.astype(float).tobytes()
    is_close = route.is_final or not ways.finer_than(route.spacing_m)
    return _sounded(land, line, bool(route.way.is_afloat.any()), is_close)


def _laid(land: Recipe, legs: list[Route]) -> Iterator[Way | Bridge]:
    """An unbroken run of legs. Where the map has a ferry, there is neither road nor bridge."""
    way, kind = ways.joined(leg.way for leg in legs), legs[0].kind
    road, width_m = Place("", kind, way.line_m), WIDTHS_M[kind]
    stretches = list(ways.stretches(road, way)) if kind == "road" else [road]
    yield from (Way(kind, each.line, width_m) for each in stretches if each.kind != "ferry")
    ferries = shapely.MultiLineString([s.line[1:-1] for s in stretches if s.kind == "ferry"])
    for is_fine, some in groupby(legs, lambda leg: leg.spacing_m <= COARSEST_BRIDGED_M):
        if is_fine or not land.is_to_scale:
            for bridge in bridges_along(np.concatenate([_steps(land, r) for r in some]), width_m):
                if not ferries.dwithin(shapely.linestrings(bridge.ends_m), 2 * BRIDGE_BEND_M):
                    yield bridge


def _paths(land: Recipe, box_m: Array) -> Iterator[Way | Bridge]:
    for works in land_under(land).works_near(corners_of(box_m, FINEST_M)):
        if works.kind == "path" and len(works.line_m) > 1:
            yield Way("road", works.line_m[:, :2], works.width_m)
        elif works.kind == "bridge" and len(works.line_m) > 1:
            ends_m = works.line_m[[0, -1]]
            under = _sounded(land, ends_m[:, :2].astype(float).tobytes(), False, False)
            yield Bridge(ends_m, works.width_m, float(under[len(under) // 2, 3]))


def _sorted_out(found: list[Way | Bridge]) -> tuple[list[Way], list[Bridge]]:
    return [w for w in found if isinstance(w, Way)], [b for b in found if isinstance(b, Bridge)]


def paths_in(land: Recipe, box_m: Array) -> tuple[list[Way], list[Bridge]]:
    """What edits have laid on a land where nobody lives."""
    return _sorted_out(list(_paths(land, box_m)))


def highways_in(
    recipe: Recipe, land: Recipe, focus: Focus, towns_m: Sequence[Array] = (),
    also: Patch | None = None,
) -> tuple[list[Way], list[Bridge]]:  # fmt: skip
    """The roads, tracks and bridges in focus. In `towns_m` they are exact, however far away."""

    def wanted(line_m: Array, margin_m: float) -> float:
        wanted_m = focus.road_spacing_m(line_m, margin_m)
        is_in_town = wanted_m < np.inf and any(meets(line_m, t, margin_m) for t in towns_m)
        return 0 if is_in_town else wanted_m

    def sound(route: Route) -> object:
        return route.spacing_m == FINEST_M and _steps(land, route)

    routes = roads_of(recipe)
    if (box_m := focus.reach_of("city")) is not None:
        routes += approaches_in(recipe, box_m)
    if (box_m := focus.reach_of("tracks")) is not None:
        routes += tracks_in(recipe, box_m, focus.reach_of("farm"))
    found = list(_paths(land, focus.box_m))
    for legs in rerouted(surveyed(recipe.whole_land), routes, wanted, sound, also):
        for is_wanted, run in groupby(legs, lambda leg: leg.is_wanted):
            found += _laid(land, [leg.route for leg in run]) if is_wanted else ()
    return _sorted_out(found)
