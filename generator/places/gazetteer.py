"""One land has one set of places. A window shows those that lie in it, and adds smaller ones."""

import re

import numpy as np

from generator.arrays import Array
from generator.land.frame import Frame
from generator.numerics.lines import resampled, spans_of
from generator.places import siting, small
from generator.places.boxes import longer_side_of, meets, widened
from generator.places.founding import founded, survey_for
from generator.places.place import Gazetteer, Place
from generator.places.register import Register, register_of
from generator.recipe.closeups import window_of
from generator.recipe.edits.setting import edits_of
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope

WIDE_M = 600_000  # in a wider window, a town's very spot is too near its first one to tell apart


def _register_for(recipe: Recipe) -> Register:
    whole = recipe.whole_land.only(Scope.LAND, Scope.PLACES)
    return register_of(whole.replace(size=None, title=None))


def _within(place: Place, box_m: Array) -> list[Place]:
    """A point if it is in the box, or the stretches of a line that are."""
    is_inside = ((place.line >= box_m[0]) & (place.line <= box_m[1])).all(axis=1)
    if len(place.line) == 1 or is_inside.all():
        return [place] * bool(is_inside[0])
    line = (
        resampled(place.line.T, longer_side_of(box_m) / 100).T
        if meets(place.line, box_m)
        else place.line
    )
    is_inside = ((line >= box_m[0]) & (line <= box_m[1])).all(axis=1)
    return [place._replace(line=line[a:b]) for a, b in spans_of(is_inside) if b - a > 1]


def places_in(recipe: Recipe, box_m: Array | None = None, is_to_draw: bool = False) -> Gazetteer:
    """All of a land's places, or those that a closer look at a box shows, in metres on the land.

    Places that are only to be drawn may be off by less than their symbols' width, which is much
    quicker on a continent.
    """
    register = _register_for(recipe)
    if box_m is None:
        roads = register.roads_in(np.zeros((2, 2)), False)
        places = register.places if is_to_draw else list(map(register.sited, register.places))
        return Gazetteer(tuple(places), tuple(roads), tuple(register.notes))
    places, tracks, is_close = register.places, list[Place](), recipe.is_to_scale
    is_wide = longer_side_of(box_m) > WIDE_M
    if not (is_wide and is_to_draw):
        places = [register.sited(p) if meets(p.line, box_m, siting.REACH_M) else p for p in places]
    if is_close:
        smaller, tracks = register.small_in(box_m, is_to_draw)
        tracks += [] if is_wide else register.approaches_in(box_m)
        places = [place for place in places if place.kind != "river"]
        places += register.rivers_in(box_m) + register.adopted + smaller
    roads = (
        part
        for road in (*register.roads_in(box_m, is_close), *tracks)
        for part in _within(road, box_m)
    )
    longest = (
        max(parts, key=lambda p: len(p.line))
        for place in places
        if (parts := _within(place, box_m))
    )
    return Gazetteer(tuple(longest), tuple(roads))


def place_with_id(recipe: Recipe, id: str) -> Place | None:
    """A place of any size but a stream's, in metres on the whole land."""
    register = _register_for(recipe)
    for place in (place for place in register.places if place.id == id):
        return register.sited(place)
    has_small = recipe.is_to_scale and (recipe.towns or recipe.realms)
    if not (has_small and re.fullmatch(r"[a-z]+-\d{1,6}x\d{1,6}", id, re.ASCII)):
        return None
    if id in register.changes:
        return next((place for place in register.adopted if place.id == id), None)
    for place in small.with_id(register.grown, id):
        tier = next(tier for tier in small.TIERS if id.startswith(tier.name))
        if small.settlements(register.grown, tier, widened(place.line, 1), register.towns):
            return next(iter(register.kept([register.small_sited(place, True)], [])), None)
    return None


def has_own_places(recipe: Recipe) -> bool:
    return recipe.is_closeup and recipe.place_rules == "window"


def own_places(recipe: Recipe) -> Gazetteer:
    """The places of a close-up that has its own, in metres on the whole land."""
    own, (east_m, south_m, width_m) = founded(recipe), window_of(recipe.settings)
    origin = -east_m / width_m, -south_m / width_m
    places, roads = (tuple(each.scaled(width_m, origin) for each in some) for some in own[:2])
    return Gazetteer(places, roads, own.notes)


def gazetteer_of(recipe: Recipe, is_to_draw: bool = False) -> Gazetteer:
    """The places and roads that a recipe shows, in widths of its ground from its corner."""
    if has_own_places(recipe):
        return founded(recipe)
    is_plain = not (recipe.is_closeup or edits_of(recipe.settings))
    if is_plain and (is_to_draw or not survey_for(recipe).is_continent):
        return founded(recipe)
    frame = Frame.of(recipe).reference
    assert frame
    corner_m, width_m = (frame.east_m, frame.south_m), frame.width_m
    box_m = np.array([corner_m, np.add(corner_m, width_m)]) if recipe.is_closeup else None
    found = places_in(recipe, box_m, is_to_draw)
    places, roads = (tuple(p.scaled(1 / width_m, corner_m) for p in some) for some in found[:2])
    return Gazetteer(places, roads, found.notes)
