"""Recipes near a given one, and recipes out of the blue."""

from collections.abc import Callable, Mapping
from random import Random
from typing import NamedTuple

from generator.recipe.catalogue import SETTINGS
from generator.recipe.draft import Draft
from generator.recipe.heightmaps import SCALE_SETTINGS
from generator.recipe.look_settings import PLACING
from generator.recipe.moods import MOODS, in_mood
from generator.recipe.presets import CATALOGUE
from generator.recipe.recipe import Recipe
from generator.recipe.seeds import random_seed
from generator.recipe.setting import Choice, Number, Scope, Value

# These set the cost of a picture or its exact framing, and not its character.
LEFT_ALONE = {
    "size", "width", "smoothing", "view", "aspect", "shape",
    "tilt", "altitude", "distance", "aim_east", "aim_south", "lens",
    "height", "stand_east", "stand_south", "eye_height",
    "closeup", "closeup_east", "closeup_south", *SCALE_SETTINGS, "sea", "latitude",
    "latitude_north", "latitude_south",
}  # fmt: skip
FORMAT, VIEW = ("aspect", "width", "height"), ("view", "palette", "contours")
BEARINGS = {"direction", "sun"}
CHANGES_AT_ONCE = 2
ATTEMPTS_EACH = 10
SIZE_THAT_FITS_ANY_EXTENT = 4097
MOST_DRIFT_DEG = 30  # of a continent, north or south
NUDGE = 0.3  # of a setting's range
NUDGE_OF_A_MEASURE = 0.5  # of its value: ranges of lengths span too many scales to go by


class Variation(NamedTuple):
    recipe: Recipe
    caption: str


def _nudge(setting: Number, value: Value, rng: Random) -> Value:
    if setting.name in BEARINGS:
        return setting.clean(rng.uniform(setting.low, setting.high))
    start, most = float(value), NUDGE * (setting.high - setting.low)
    if setting.unit and setting.scope is Scope.LAND:
        most = min(most, NUDGE_OF_A_MEASURE * start)
    step = max(most * rng.uniform(0.4, 1), setting.step)
    inside = [n for n in (start - step, start + step) if setting.low <= n <= setting.high]
    number = rng.choice(inside or [start])
    return setting.clean(round(number) if setting.counts else number)


def _other_value(recipe: Recipe, name: str, rng: Random) -> Value:
    setting, value = SETTINGS[name].for_method(recipe.method), recipe.settings[name]
    if isinstance(setting, Number):
        return _nudge(setting, value, rng)
    assert isinstance(setting, Choice)
    return rng.choice([option for option in setting.options if option != value])


def _with_changes(recipe: Recipe, names: list[str], rng: Random) -> Variation:
    chosen = sorted(rng.sample(names, min(CHANGES_AT_ONCE, len(names))), key=names.index)
    varied = recipe.replace(**{name: _other_value(recipe, name, rng) for name in chosen})
    captions = (
        f"{SETTINGS[name].label}: {SETTINGS[name].describe(varied.settings[name]).lower()}"
        for name in chosen
        if name in varied.settings
    )
    return Variation(varied, " · ".join(captions))


def _variable(recipe: Recipe, scope: Scope) -> list[str]:
    """A word such as “natural” has no neighbours, but any direction is worth a look."""
    return [
        name
        for name, value in recipe.settings.items()
        if SETTINGS[name].scope is scope and name not in LEFT_ALONE
        if isinstance(SETTINGS[name], Choice) or not isinstance(value, str) or name in BEARINGS
    ]


def new_seed(recipe: Recipe, rng: Random) -> Variation:
    draft = Draft.of(recipe)
    other = draft.replace(seed=random_seed()).freed_since(draft).recipe
    return Variation(other, other.seed)


def _other_latitudes(recipe: Recipe, rng: Random) -> Variation:
    north = round(
        rng.uniform(
            max(recipe.latitude_north - MOST_DRIFT_DEG, -90),
            min(recipe.latitude_north + MOST_DRIFT_DEG, 90),
        )
    )
    south = max(north - round(recipe.latitude_north - recipe.latitude_south), -90)
    return Variation(
        recipe.replace(latitude_north=north, latitude_south=south),
        f"Latitudes: {north}° to {south}°",
    )


def nudged_land(recipe: Recipe, rng: Random) -> Variation:
    if "latitude_north" in recipe.settings and rng.random() < 0.7:
        return _other_latitudes(recipe, rng)
    numbers = [n for n in _variable(recipe, Scope.LAND) if isinstance(SETTINGS[n], Number)]
    if "extent" in numbers and (recipe.is_closeup or recipe.size > SIZE_THAT_FITS_ANY_EXTENT):
        numbers.remove("extent")  # the window, or the grid, might no longer fit
    return _with_changes(recipe, numbers, rng)


def _in_a_mood(recipe: Recipe, rng: Random) -> Variation:
    mood = rng.choice(list(MOODS))
    return Variation(in_mood(recipe, MOODS[mood]), mood)


def _other_scene(recipe: Recipe, rng: Random) -> Variation:
    """A new sun brings a new viewpoint to suit it. A direction by chance might face the sea."""
    lit = _in_a_mood(recipe, rng)
    if (
        not (name := rng.choice(["", "", "climate", "framing", "season"]))
        or name not in recipe.settings
    ):
        return lit
    changed = _with_changes(lit.recipe, [name], rng)
    if not changed.recipe.is_outdoors:  # a model indoors has no weather
        return Variation(recipe.replace(framing="block"), changed.caption)
    return Variation(changed.recipe, f"{lit.caption} · {changed.caption}")


def other_look(recipe: Recipe, rng: Random) -> Variation:
    if recipe.is_outdoors:
        return _other_scene(recipe, rng)
    if not _variable(recipe, Scope.LOOK):
        recipe = recipe.replace(view=None)
    cover = _variable(recipe, Scope.COVER) if recipe.shows_cover else []
    return _with_changes(recipe, cover + _variable(recipe, Scope.LOOK), rng)


KINDS: Mapping[str, Callable[[Recipe, Random], Variation]] = {
    "seed": new_seed,
    "land": nudged_land,
    "look": other_look,
}


def variations(recipe: Recipe, kind: str, count: int, rng: Random) -> list[Variation]:
    """Up to `count` neighbours, each unlike the recipe and the others."""
    found: dict[Recipe, Variation] = {}
    for _ in range(count * ATTEMPTS_EACH):
        variation = KINDS[kind](recipe, rng)
        if variation.recipe != recipe:
            found[variation.recipe] = variation
        if len(found) == count:
            break
    return list(found.values())


class Carried(NamedTuple):
    """What a draft passes on to other land."""

    look: tuple[tuple[str, Value], ...]
    view: tuple[tuple[str, Value], ...]  # nothing, if that came from a preset that is about a view

    @classmethod
    def of(cls, draft: Draft) -> "Carried":
        shown = draft.recipe
        looks = (n for n in draft.chosen if n in SETTINGS and SETTINGS[n].scope is Scope.LOOK)
        is_inherited = any(
            (p.recipe.seed, p.recipe.view) == (shown.seed, shown.view) for p in CATALOGUE
        )
        return cls(
            tuple((name, draft.chosen[name]) for name in looks),
            tuple((n, shown.changed[n]) for n in VIEW if n in shown.changed and not is_inherited),
        )

    def started(self, start: Recipe) -> Draft:
        kept = {
            name: value
            for name, value in self.look
            if name != "lighting" or "sun" not in start.settings
            if name in FORMAT or not (name in start.settings or name in (*PLACING, "sun", "shot"))
        }
        return Draft.of(start).replace(**kept)

    def with_preset(self, preset: Recipe) -> Draft:
        """A preset in this format and width, and in this view unless it has one of its own."""
        viewed = Draft.of(preset).replace(**dict(() if "view" in preset.changed else self.view))
        return Draft({**viewed.merged({}), **self.started(viewed.recipe).chosen})


def started(start: Recipe, current: Draft) -> Draft:
    """Other land in the current picture's shape, with the light that its view does not show."""
    return Carried.of(current).started(start)
