"""What the browser draws over the map's tiles. Positions are in km on the whole land."""

import math
from typing import Any

import numpy as np
import shapely

from generator.arrays import Array
from generator.land.land import Works
from generator.pictures.map.lettering import ORDER
from generator.places.boxes import corners_of
from generator.places.gazetteer import has_own_places, own_places, places_in
from generator.places.place import Gazetteer, Place
from generator.places.realms import Realm, box_of, realms_in, rings_of
from generator.places.staying import ground_round
from generator.preview import mapped_land
from generator.recipe.closeups import land_size_m
from generator.recipe.edits.setting import edits_of
from generator.recipe.edits.tools import Position
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import working

SOUNDING_M = 1.0  # the spacing at which a height is read
REALM_RANK, OUTLINE_DETAIL = 0.5, 200  # after the cities; steps across a realm
LEAST_RIVER_M, MOST_USUAL_CUT_M = 3.0, 25.0
DEEP_CUT = (
    "To keep its grade, a path is cut or filled by up to {:.0f} m. Give it bends or a steeper "
    "grade. To show a route and leave the ground alone, use Trail."
)
NO_FORD = (
    "A path crosses a river on a bridge, {:.0f} m above the water. For a ford, give the path a "
    "steeper grade, or a longer way down."
)
FLOWING = ("river", "stream")  # these can be renamed, but not moved


def marked_part(recipe: Recipe) -> Recipe:
    """What the marks depend on."""
    marked = recipe if has_own_places(recipe) else recipe.whole_land.replace(size=None)
    return marked.only(Scope.LAND, Scope.PLACES).replace(title=None)


def in_km(lines_m: Array) -> list[Any]:
    return np.round(lines_m[..., :2] / 1000, 4).tolist()


def _described(place: Place) -> dict[str, Any]:
    return {
        "id": place.id,
        "kind": place.kind,
        "name": place.name,
        "rank": ORDER.index(place.kind) if place.kind in ORDER else len(ORDER),
        "is_movable": place.kind not in FLOWING,
        "height_m": round(place.height_m),
        "breadth_m": round(place.breadth),
        "line": in_km(place.line),
    }


def _described_realm(realm: Realm) -> dict[str, Any]:
    """Its name stands where it has most room."""
    home = max(realm.ground.geoms, key=lambda part: part.area)
    middle_m = shapely.get_coordinates(shapely.maximum_inscribed_circle(home))[:1]
    ground = realm.ground.simplify(math.sqrt(realm.ground.area) / OUTLINE_DETAIL)
    return _described(Place(realm.id, "realm", middle_m, realm.name)) | {
        "rank": REALM_RANK,
        "is_movable": False,
        "rings": [in_km(ring_m) for ring_m in rings_of(ground)],
    }


def _gazetteer(recipe: Recipe, box_m: Array | None) -> Gazetteer:
    if has_own_places(recipe):
        return own_places(recipe)
    return places_in(recipe, box_m, is_to_draw=True)


def _works(recipe: Recipe, box_m: Array | None) -> list[Works]:
    corners_m = np.array([(0.0, 0.0), land_size_m(recipe.settings)]) if box_m is None else box_m
    return mapped_land(recipe).works_near(corners_of(corners_m, float(np.ptp(corners_m[:, 0]))))


def _missed_fords(works: list[Works]) -> list[str]:
    """A stream in a gully is bridged as a matter of course, but a river may have been meant."""
    heights_m = [
        float(each.line_m[:, 2].mean() - each.water_m)
        for each in works
        if each.kind == "bridge" and each.is_fordable and each.water_m is not None
        if math.dist(each.line_m[0], each.line_m[-1]) > each.width_m + LEAST_RIVER_M
    ]
    return [NO_FORD.format(max(heights_m))] if heights_m else []


def _deep_cuts(works: list[Works]) -> list[str]:
    most_m = max((each.moved_m for each in works), default=0)
    return [DEEP_CUT.format(most_m)] if most_m > MOST_USUAL_CUT_M else []


def marks_of(recipe: Recipe, box_m: Array | None = None) -> dict[str, Any]:
    """The places, realms and ways of the whole land, or the finer ones of a box."""
    with working():
        found, works = _gazetteer(recipe, box_m), _works(recipe, box_m)
        notes = found.notes if box_m is None else _gazetteer(recipe, None).notes
        box = box_of(recipe.whole_land) if box_m is None else tuple(box_m.ravel().tolist())
        realms = realms_in(recipe, box)
    trails = [edit for edit in edits_of(recipe.settings) if edit.tool == "trail"]
    return {
        "places": [*map(_described, found.places), *map(_described_realm, realms.realms)],
        "ways": [
            *({"kind": "frontier", "line": in_km(line_m)} for line_m in realms.borders),
            *({"kind": road.kind, "line": in_km(road.line)} for road in found.roads),
            *({"kind": w.kind, "line": in_km(w.line_m), "width_m": w.width_m} for w in works),
            *({"kind": "trail", "line": in_km(np.array(edit.points))} for edit in trails),
        ],
        "notes": [*notes, *_missed_fords(works), *_deep_cuts(works)],
    }


def sounding(recipe: Recipe, position_m: Position) -> dict[str, float]:
    """The ground's height at a position, and the depth of any water over it."""
    with working():
        ground = ground_round(mapped_land(recipe), np.array(position_m), SOUNDING_M, 2)[1]
    height_m, level_m = float(ground.heights_m[2, 2]), float(ground.water_levels_m[2, 2])
    return {"height_m": round(height_m, 2), "depth_m": round(max(level_m - height_m, 0), 2)}
