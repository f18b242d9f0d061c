"""The places of a land as it grew, with its owner's changes. They are chosen on its survey."""

from typing import NamedTuple

import numpy as np

from generator.caches import remembered
from generator.places.division import Division, divided, styles_of
from generator.places.features import features_of
from generator.places.names import named
from generator.places.place import Gazetteer, Place
from generator.places.prominence import Summit, summits_of
from generator.places.roads import network_of
from generator.places.routing import MOST_GRADIENT, Country, country_of
from generator.places.siting import roughly_sited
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


def _sited(land: Recipe, survey: Survey, place: Place) -> Place:
    """On a continent, a town or a peak is looked for between the survey's points."""
    if not survey.is_continent or land.is_closeup or place.kind not in (*SETTLEMENTS, "peak"):
        return place
    width_m, cell_m = survey.terrain.width_m, survey.terrain.spacing_m
    return roughly_sited(land, place.scaled(width_m), cell_m).scaled(1 / width_m)


@remembered
def _wilderness(land: Recipe) -> Wilderness:
    survey = survey_of(land)
    summits = summits_of(survey.surface_m, SUMMITS)
    features = features_of(survey, summits)
    return Wilderness(survey, summits, [_sited(land, survey, place) for place in features])


def surveyed(recipe: Recipe) -> Recipe:
    """What its survey depends on. No window is too small for this size."""
    return recipe.only(Scope.LAND).replace(size=17)


def survey_for(recipe: Recipe) -> Survey:
    return _wilderness(surveyed(recipe)).survey


def _changed(survey: Survey, place: Place, edit: PlaceChange) -> Place:
    place = place._replace(kind=edit.kind or place.kind, name=edit.name or place.name)
    rows = len(survey.is_sea) - 1
    if edit.position:
        point = np.subtract(edit.position, survey.terrain.origin_m) / survey.terrain.width_m
    elif edit.at:
        point = np.array([edit.at[0], edit.at[1] * rows / survey.cells]) / GRID
    else:
        return place
    line = place.line - place.line[len(place.line) // 2] + point
    return place._replace(
        line=line, height_m=float(survey.surface_m[survey.point_at(point)]), site=""
    )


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


def settled_land(recipe: Recipe) -> Recipe:
    """The whole land as it was when its places were chosen."""
    land = surveyed(recipe.whole_land).replace(edits=None)
    settled_on = recipe.settings.get("settled_on", PRESENT)
    return land if settled_on == PRESENT else land.replace(sketch=settled_on)


@remembered
def _first_towns(land: Recipe, count: int) -> list[Place]:
    survey, summits, _ = _wilderness(land)
    return towns_on(survey, country_of(survey), summits, count, land.seed)


def capitals_of(recipe: Recipe) -> list[tuple[Place, str]]:
    """The first towns are the capitals. With each is the style of its realm's names."""
    land = settled_land(recipe)
    towns = _first_towns(land, recipe.realms)
    return list(zip(towns, styles_of(survey_for(land), towns, recipe.name_style), strict=False))


@remembered
def division_of(land: Recipe, count: int, removed: frozenset[int]) -> Division | None:
    towns = enumerate(_first_towns(land, count), 1)
    capitals = {number: town.line[0] for number, town in towns if number not in removed}
    return divided(survey_for(land), capitals, land.seed) if capitals else None


def _realm_count(recipe: Recipe) -> int:
    """A close-up that has places of its own has no capitals among them."""
    return 0 if recipe.is_closeup else recipe.realms


def named_locally(
    recipe: Recipe, places: list[Place], seed: str, taken: set[str] | None
) -> list[Place]:
    """The places, each named in the style of its first realm, so no redrawn border renames it.

    Lines are in widths of the land. With no `taken`, each name depends on no other.
    """
    survey, styles = survey_for(recipe.replace(edits=None)), [recipe.name_style] * len(places)
    count = _realm_count(recipe)
    if count and (division := division_of(settled_land(recipe), count, frozenset())):
        capitals, width_m = capitals_of(recipe), survey.terrain.width_m
        numbers = (division.realm_at(width_m * p.line[len(p.line) // 2]) for p in places)
        styles = [
            recipe.name_style if place.kind == "sea" else capitals[number - 1][1]
            for place, number in zip(places, numbers, strict=True)
        ]
    is_grand = survey.is_continent and taken is not None
    return [
        named([place], style, seed, set() if taken is None else taken, is_grand)[0]
        for place, style in zip(places, styles, strict=True)
    ]


def _towns(recipe: Recipe, country: Country, seed: str) -> list[Place]:
    """Beyond the number that was asked for, only those that someone has made their own."""
    survey, summits, _ = _wilderness(surveyed(recipe))
    changed = (each.id for each in place_changes(recipe.settings) if each.id.startswith("town-"))
    numbers = [int(id[5:]) for id in changed if recipe.settings.get("place_rules") == "land"]
    count = max([recipe.towns, _realm_count(recipe), *numbers])
    towns = towns_on(survey, country, summits, count, seed) if count else []
    return [
        _sited(
            surveyed(recipe),
            survey,
            town._replace(kind="city") if rank < _realm_count(recipe) else town,
        )
        for rank, town in enumerate(towns)
    ]


@remembered
def _founded(recipe: Recipe) -> Gazetteer:
    survey, _, features = _wilderness(surveyed(recipe))
    country, seed, taken = country_of(survey), recipe.seed, set[str]()
    if recipe.is_closeup:  # or neighbouring windows would give their own places the same names
        seed += "/{}/{}/{}".format(*window_of(recipe.settings))
    towns = _towns(recipe, country, seed)
    notes = []
    if len(towns) < _realm_count(recipe):
        notes.append(f"This land has room for the capitals of only {len(towns)} realms.")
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
        with_changes(survey, named_locally(recipe, features + towns, seed, taken), edits) + added
    )
    unwanted = {town.id for town in towns[max(recipe.towns, _realm_count(recipe)) :]} - edits.keys()
    places = [place for place in places if place.id not in unwanted]
    settled = [place for place in places if place.kind in SETTLEMENTS]
    roads, passes, cut_off = network_of(survey, country, settled, bool(edits))
    places += with_changes(survey, named_locally(recipe, passes, seed, taken), edits)
    return Gazetteer(tuple(places), tuple(roads), (*notes, *_cut_off_notes(cut_off)))


@remembered
def _redrawn(recipe: Recipe) -> Gazetteer:
    """The places that an earlier drawing had, on the land of the present one."""
    earlier = _founded(recipe.replace(sketch=recipe.settings["settled_on"], settled_on=None))
    survey, _, features = _wilderness(surveyed(recipe))
    places, notes, fresh = carried_over(survey, earlier.places, features)
    taken, changes = set[str](), {each.id: each for each in place_changes(recipe.settings)}
    places += with_changes(survey, named_locally(recipe, fresh, recipe.seed, taken), changes)
    settled = [place for place in places if place.kind in SETTLEMENTS]
    roads, _, cut_off = network_of(survey, country_of(survey), settled, True)
    return Gazetteer(tuple(places), tuple(roads), (*notes, *_cut_off_notes(cut_off)))


def founded(recipe: Recipe) -> Gazetteer:
    """A recipe's places and roads, in widths of its ground. No size or view changes them."""
    own = {
        name: recipe.changed.get(name)
        for name in ("towns", "realms", "name_style", "places", "place_rules")
    }
    settled_on = recipe.settings.get("settled_on", PRESENT)
    if settled_on in (PRESENT, recipe.settings.get("sketch")):
        return _founded(surveyed(recipe).replace(**own))
    return _redrawn(surveyed(recipe).replace(**own, settled_on=settled_on))
