"""The places of a land as it grew, with its owner's changes. They are chosen on its survey."""

from typing import NamedTuple

import numpy as np

from generator.caches import remembered
from generator.places.features import features_of
from generator.places.names import named
from generator.places.place import Gazetteer, Place
from generator.places.prominence import Summit, summits_of
from generator.places.roads import network_of
from generator.places.routing import MOST_GRADIENT, Country, country_of
from generator.places.staying import carried_over
from generator.places.survey import Survey, survey_of
from generator.places.towns import towns_on
from generator.recipe.closeups import window_of
from generator.recipe.map_settings import PRESENT
from generator.recipe.place_edits import GRID, SETTLEMENTS, PlaceChange, place_changes
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope

SUMMITS = 40


class Wilderness(NamedTuple):
    survey: Survey
    summits: list[Summit]
    features: list[Place]


@remembered
def _wilderness(land: Recipe) -> Wilderness:
    survey = survey_of(land)
    summits = summits_of(survey.surface_m, SUMMITS)
    return Wilderness(survey, summits, features_of(survey, summits))


def surveyed(recipe: Recipe) -> Recipe:
    """What its survey depends on. No window is too small for this size."""
    return recipe.only(Scope.LAND).replace(size=17)


def survey_for(recipe: Recipe) -> Survey:
    return _wilderness(surveyed(recipe)).survey


def _changed(survey: Survey, place: Place, edit: PlaceChange) -> Place:
    place = place._replace(kind=edit.kind or place.kind, name=edit.name or place.name)
    rows, last = len(survey.is_sea) - 1, np.subtract(survey.is_sea.shape[::-1], 1)
    if edit.position:
        point = np.subtract(edit.position, survey.terrain.origin_m) / survey.terrain.width_m
    elif edit.at:
        point = np.array([edit.at[0], edit.at[1] * rows / survey.cells]) / GRID
    else:
        return place
    column, row = np.rint(point * survey.cells).astype(int).clip(0, last)
    line = place.line - place.line[len(place.line) // 2] + point
    return place._replace(line=line, height_m=float(survey.surface_m[row, column]), site="")


def with_changes(survey: Survey, places: list[Place], edits: dict[str, PlaceChange]) -> list[Place]:
    return [
        _changed(survey, place, edits[place.id]) if place.id in edits else place
        for place in places
        if not (place.id in edits and edits[place.id].remove)
    ]


def _cut_off_notes(cut_off: list[Place]) -> list[str]:
    names = ", ".join(town.name or town.id for town in cut_off)
    return [
        f"No road reaches {names}: roads keep out of the water, "
        f"and climb at most {MOST_GRADIENT:.0%}."
    ] * bool(cut_off)


def _towns(recipe: Recipe, country: Country, seed: str) -> list[Place]:
    """Beyond the number that was asked for, only those that someone has made their own."""
    survey, summits, _ = _wilderness(surveyed(recipe))
    changed = (each.id for each in place_changes(recipe.settings) if each.id.startswith("town-"))
    numbers = [int(id[5:]) for id in changed if recipe.settings.get("place_rules") == "land"]
    count = max([recipe.towns, *numbers])
    return towns_on(survey, country, summits, count, seed) if count else []


@remembered
def _founded(recipe: Recipe) -> Gazetteer:
    survey, _, features = _wilderness(surveyed(recipe))
    country, seed, taken = country_of(survey), recipe.seed, set[str]()
    if recipe.is_closeup:  # or neighbouring windows would give their own places the same names
        seed += "/{}/{}/{}".format(*window_of(recipe.settings))
    towns = _towns(recipe, country, seed)
    notes = []
    if len(towns) < recipe.towns:
        notes.append(
            f"This land has room for only {len(towns)} of the {recipe.towns} towns: they need "
            "dry, gentle ground that a road can reach."
        )
    edits = {edit.id: edit for edit in place_changes(recipe.settings)}
    added = [
        _changed(survey, Place(f"added-{number}", "", np.zeros((1, 2))), edit)
        for number, edit in enumerate((e for e in place_changes(recipe.settings) if not e.id), 1)
    ]
    places = (
        with_changes(survey, named(features + towns, recipe.name_style, seed, taken), edits) + added
    )
    unwanted = {town.id for town in towns[recipe.towns :]} - edits.keys()
    places = [place for place in places if place.id not in unwanted]
    settled = [place for place in places if place.kind in SETTLEMENTS]
    roads, passes, cut_off = network_of(survey, country, settled, bool(edits))
    places += with_changes(survey, named(passes, recipe.name_style, seed, taken), edits)
    return Gazetteer(tuple(places), tuple(roads), (*notes, *_cut_off_notes(cut_off)))


@remembered
def _redrawn(recipe: Recipe) -> Gazetteer:
    """The places that an earlier drawing had, on the land of the present one."""
    earlier = _founded(recipe.replace(sketch=recipe.settings["settled_on"], settled_on=None))
    survey, _, features = _wilderness(surveyed(recipe))
    places, notes, fresh = carried_over(survey, earlier.places, features)
    taken, changes = set[str](), {each.id: each for each in place_changes(recipe.settings)}
    places += with_changes(survey, named(fresh, recipe.name_style, recipe.seed, taken), changes)
    settled = [place for place in places if place.kind in SETTLEMENTS]
    roads, _, cut_off = network_of(survey, country_of(survey), settled, True)
    return Gazetteer(tuple(places), tuple(roads), (*notes, *_cut_off_notes(cut_off)))


def founded(recipe: Recipe) -> Gazetteer:
    """In widths of the recipe's ground. They are the same at every size and in every view."""
    own = {
        name: recipe.changed.get(name) for name in ("towns", "name_style", "places", "place_rules")
    }
    settled_on = recipe.settings.get("settled_on", PRESENT)
    if settled_on in (PRESENT, recipe.settings.get("sketch")):
        return _founded(surveyed(recipe).replace(**own))
    return _redrawn(surveyed(recipe).replace(**own, settled_on=settled_on))
