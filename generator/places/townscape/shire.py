"""The settlements and routes of a land, as the map's closest zoom has them, for any box."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.land.land import Land
from generator.pipeline import land_of
from generator.places import siting, small, ways
from generator.places.boxes import meets, widened
from generator.places.gazetteer import own_places
from generator.places.place import Place
from generator.places.register import APPROACH_M, register_of
from generator.places.ways import Way
from generator.recipe.place_edits import SETTLEMENTS
from generator.recipe.recipe import Recipe

REACHES_M = {"city": 620, "town": 420, "village": 270, "hamlet": 130, "farm": 50}


class Seat(NamedTuple):
    """Where a settlement is."""

    id: str
    kind: str  # one of REACHES_M
    east_m: float
    south_m: float

    @property
    def line_m(self) -> Array:
        return np.array([[self.east_m, self.south_m]])


class Route(NamedTuple):
    """A road or a track, as it was first found."""

    kind: str
    way: Way
    spacing_m: float  # of the ground that it was found on
    is_joint: Array | bool = False
    is_final: bool = False  # or else closer looks route it again


def seat_of(place: Place) -> Seat:
    is_farm = place.kind == "hamlet" and place.id.startswith("farm")
    return Seat(place.id, "farm" if is_farm else place.kind, *place.line[0].tolist())


def _plain(road: Place) -> Route:
    return Route(road.kind, Way(road.line, np.zeros(len(road.line), bool)), 4, is_final=True)


@remembered
def land_under(recipe: Recipe) -> Land:
    return land_of(recipe)


def _kind_of(tier: small.Tier) -> str:
    return "farm" if tier.name == "farm" else tier.kind


def seats_in(recipe: Recipe, kind: str, box_m: Array) -> list[Seat]:
    if recipe.is_closeup:
        places = list(own_places(recipe).places)
    else:
        register = register_of(recipe)
        places = [
            register.sited(place)
            for place in register.places
            if place.kind == kind and meets(place.line, box_m, siting.REACH_M)
        ]
        places += register.adopted if recipe.is_to_scale else []
        for tier in (tier for tier in register.tiers if _kind_of(tier) == kind):
            near_m = widened(box_m, siting.SMALL_REACH_M * (tier in small.SITED_TIERS))
            sited = [register.small_sited(p, True) for p in register.rough_in(tier, near_m)]
            places += register.kept(sited, [])
    seats = (seat_of(place) for place in places if place.kind in SETTLEMENTS)
    return [seat for seat in seats if seat.kind == kind and meets(seat.line_m, box_m)]


def roads_of(recipe: Recipe) -> list[Route]:
    if recipe.is_closeup:
        return [_plain(road) for road in own_places(recipe).roads if road.kind == "road"]
    register = register_of(recipe)
    spacing_m = register.survey.terrain.spacing_m
    return [
        Route("road", way, spacing_m, is_joint, not recipe.is_to_scale)
        for road, way, is_joint in register.ways
        if road.kind == "road"
    ]


def approaches_in(recipe: Recipe, box_m: Array) -> list[Route]:
    if recipe.is_closeup:
        return []
    return [Route("road", way, APPROACH_M) for _, way in register_of(recipe).approaches(box_m)]


def tracks_in(recipe: Recipe, box_m: Array, farms_m: Array | None) -> Iterator[Route]:
    """The tracks that may enter a box. Farms' tracks have a box of their own."""
    if recipe.is_closeup:
        return
    register = register_of(recipe)
    for tier in register.tiers:
        if (own_m := farms_m if tier.name == "farm" else box_m) is None:
            continue
        for rough in register.rough_in(tier, widened(own_m, tier.cell_m)):
            place = register.small_sited(rough, meets(rough.line, own_m, 2 * siting.SMALL_REACH_M))
            for left in register.kept([place], []):
                if way := register.track_from(left if place is rough else rough, tier, own_m):
                    yield Route("track", way, tier.cell_m / small.TRACK_CELLS)
                if place is not rough:
                    line_m = np.vstack([rough.line, place.line])
                    lane = ways.way_over(register.edited, line_m, siting.SMALL_LOOK_M)
                    yield Route("track", lane, 4, is_final=True)
