"""All that people have built in a box of a land. It is the same whichever box asks."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np
import shapely

from generator.arrays import Array
from generator.caches import one_job
from generator.land.land import Land
from generator.numerics.lines import spans_of
from generator.places.boxes import Box, corners_of, widened
from generator.places.built import BOAT, BUILDING, Built, Field, Hedge, Way
from generator.places.gazetteer import has_own_places
from generator.places.townscape import fields
from generator.places.townscape.focus import RANGES, Focus
from generator.places.townscape.footprints import reseated
from generator.places.townscape.hedges import hedges_of
from generator.places.townscape.highways import highways_in, paths_in
from generator.places.townscape.settlement import settlement_at
from generator.places.townscape.shire import REACHES_M, Seat, land_under, seats_in
from generator.recipe.place_edits import SETTLEMENTS, place_changes
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import report, working

Item = TypeVar("Item")

NOTHING = Built(np.empty(0, BUILDING), np.empty(0, BOAT), [], [], [], [])
FIELD_REACH_M = 400  # a field that meets a box may be cut back by something so far outside it
VERGE_M, HOUSE_VERGE_M = 1.5, 4.0


def is_settled(recipe: Recipe) -> bool:
    """Whether anything may be built on it."""
    if recipe.settings.get("towns") or recipe.settings.get("realms"):
        return True
    changes = place_changes(recipe.settings)
    return any(each.kind in SETTLEMENTS or each.id.startswith("town-") for each in changes)


def _parts(recipe: Recipe) -> tuple[Recipe, Recipe]:
    """What its places depend on, and what its ground does."""
    placed = recipe if has_own_places(recipe) else recipe.whole_land
    land = recipe.whole_land.only(Scope.LAND, Scope.COVER).replace(size=None)
    return placed.only(Scope.LAND, Scope.PLACES).replace(size=None, title=None), land


def _sized(recipe: Recipe, land: Recipe) -> Recipe:
    """A classic method's ground changes with its size, though its places don't."""
    return land if recipe.is_to_scale else land.replace(size=recipe.size)


def built_part(recipe: Recipe) -> Recipe:
    """What `built_in` depends on."""
    own = recipe if has_own_places(recipe) else recipe.whole_land
    own = own.only(Scope.LAND, Scope.COVER, Scope.PLACES).replace(title=None)
    return own.replace(size=None) if recipe.is_to_scale else own


def ground_of(recipe: Recipe) -> Land:
    """The land that it all stands on."""
    return land_under(_sized(recipe, _parts(recipe)[1]))


def settlement_of(recipe: Recipe, seat: Seat) -> Built:
    """One settlement's buildings, streets and gardens."""
    placed, land = _parts(recipe)
    town, sized = settlement_at(placed, land, seat), _sized(recipe, land)
    return town if sized == land else reseated(town, land_under(sized))


def _seats(placed: Recipe, focus: Focus) -> Iterator[Seat]:
    for kind, reach_m in REACHES_M.items():
        if (box_m := focus.reach_of(kind, reach_m)) is not None:
            found = seats_in(placed, kind, box_m)
            yield from (seat for seat in found if focus.wants(kind, seat.line_m, reach_m))


def _bounds(lines_m: Sequence[Array]) -> tuple[Array, Array]:
    points_m = np.concatenate(lines_m)[:, :2]
    firsts = np.cumsum([0, *map(len, lines_m[:-1])])
    return np.minimum.reduceat(points_m, firsts), np.maximum.reduceat(points_m, firsts)


def _meeting(items: list[Item], line_of: Callable[[Item], Array], box_m: Array) -> list[Item]:
    if not items:
        return []
    low_m, high_m = _bounds([line_of(item) for item in items])
    is_in = ((high_m >= box_m[0]) & (low_m <= box_m[1])).all(axis=1)
    return [items[k] for k in np.flatnonzero(is_in)]


def _near(found: list[fields.Parcel], focus: Focus, what: str) -> list[fields.Parcel]:
    if focus.eye_m is None:
        return found * focus.wants(what, focus.box_m)
    eye, range_m = complex(*focus.eye_m), focus.detail * RANGES[what].from_eye_m
    return [parcel for parcel in found if abs(parcel.whole[0] - eye) < range_m]


def _in_the_way(towns: list[Built], ways: list[Way]) -> list[tuple[Array, Array | float]]:
    groups: list[tuple[Array, Array | float]] = [
        fields.discs_along(way.line_m, way.width_m / 2 + VERGE_M) for way in ways
    ]
    for town in towns:
        houses = town.buildings
        radii_m = np.hypot(houses["length_m"], houses["width_m"]) / 2 + HOUSE_VERGE_M
        groups.append((houses["east_m"] + 1j * houses["south_m"], radii_m))
        if town.fields:
            low_m, high_m = _bounds([garden.outline_m for garden in town.fields])
            groups.append(((low_m + high_m) @ (0.5, 0.5j), np.hypot(*(high_m - low_m).T) / 2))
    return groups


def _off_the_pads(land: Recipe, box_m: Array, found: list[fields.Parcel]) -> list[fields.Parcel]:
    """Ground that someone has levelled is left for what they mean to put there."""
    for works in land_under(land).works_near(corners_of(box_m, 4)):
        if works.kind == "pad":
            pad = shapely.multipoints(works.line_m[:, :2]).convex_hull.buffer(works.width_m / 2 + 1)
            found = [p for p in found if pad.disjoint(shapely.Polygon(fields.points_of(p.ring)))]
    return found


def _farmed(
    placed: Recipe, land: Recipe, box_m: Array, focus: Focus, discs: fields.Discs
) -> tuple[list[Field], list[Hedge]]:
    def outline(parcel: fields.Parcel) -> Array:
        return fields.points_of(parcel.ring)

    around = _meeting(fields.parcels_in(placed, land, focus), outline, focus.box_m)
    around = _off_the_pads(land, focus.box_m, around)
    inside = _near(_meeting(around, outline, box_m), focus, "fields")
    cut = [part for parcel in inside for part in fields.cut_back(parcel, discs)]
    return list(map(fields.field_of, cut)), hedges_of(_near(cut, focus, "hedges"), around)


def _standing_in(things: Array, box_m: Array) -> Array:
    middles_m = np.column_stack([things["east_m"], things["south_m"]])
    return things[((middles_m >= box_m[0]) & (middles_m < box_m[1])).all(axis=1)]


def _stretches_in(way: Way, box_m: Array) -> Iterator[Way]:
    """The parts of a way whose steps meet a box."""
    steps_m = np.array([way.line_m[:-1], way.line_m[1:]])
    is_in = ((steps_m.max(axis=0) >= box_m[0]) & (steps_m.min(axis=0) <= box_m[1])).all(axis=1)
    for first, stop in spans_of(is_in):
        yield way._replace(line_m=way.line_m[first : stop + 1])


def built_in(
    recipe: Recipe, box_m: Box | Array, *, eye_m: tuple[float, float] | None = None,
    is_even: bool = False, is_seen: Callable[[Array], bool] | None = None, detail: float = 1.0,
) -> Built:  # fmt: skip
    """The buildings and boats whose middles are in a box, and all else that meets it.

    Small things are left out, and roads follow coarser ground, with distance from `eye_m`, which
    is the box's middle unless it is given. `focus.py` has the distances, and `detail` scales them.
    With `is_even`, the whole box has the detail that suits its width. `is_seen` is asked about
    boxes, as rows for their north-west and south-east corners, and what it refuses may be left out.
    """
    if not (is_settled(recipe) or "edits" in recipe.changed):
        return NOTHING
    box, (placed, land) = np.reshape(box_m, (2, 2)).astype(float), _parts(recipe)
    if not is_settled(recipe):
        paths, bridges = paths_in(land, box)
        return NOTHING._replace(ways=paths, bridges=bridges)
    eye = box.mean(axis=0) if eye_m is None else np.array(eye_m, float)
    focus = Focus(widened(box, FIELD_REACH_M), None if is_even else eye, is_seen, detail)
    with working(), one_job():
        fields.look_over(land, focus)
        seats = list(_seats(placed, focus))
        towns = []
        for seat in seats:
            towns.append(settlement_of(recipe, seat))
            if is_even:  # a wide level takes long enough to need stopping
                report(len(towns) / len(seats))
        towns_m = [widened(seat.line_m, REACHES_M[seat.kind]) for seat in seats]
        ways, bridges = highways_in(placed, _sized(recipe, land), focus, towns_m)
        ways += [street for town in towns for street in town.ways]
        obstacles = _in_the_way(towns, ways)
        if _sized(recipe, land) != land and (near_m := focus.reach_of("fields")) is not None:
            obstacles += fields.waters_in(ground_of(recipe), near_m)
        farmed, hedges = _farmed(placed, land, box, focus, fields.Discs.of(obstacles))
    bridges += [bridge for town in towns for bridge in town.bridges]
    farmed += [garden for town in towns for garden in town.fields]
    hedges += [hedge for town in towns for hedge in town.hedges]
    return Built(
        _standing_in(np.concatenate([each.buildings for each in (NOTHING, *towns)]), box),
        _standing_in(np.concatenate([each.boats for each in (NOTHING, *towns)]), box),
        [part for way in ways for part in _stretches_in(way, box)],
        _meeting(bridges, lambda bridge: bridge.ends_m, box),
        _meeting(farmed, lambda field: field.outline_m, box),
        _meeting(hedges, lambda hedge: hedge.line_m, box),
    )
