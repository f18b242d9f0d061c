"""Recipes out of the blue, which range over landform, shot, hour, season and weather."""

from random import Random

import numpy as np

from generator.pictures.scene.composition.choice import find_shot
from generator.preview import preview, preview_land
from generator.recipe.moods import MOODS, Mood, in_mood
from generator.recipe.recipe import Recipe
from generator.recipe.seeds import random_seed
from generator.recipe.variations import FORMAT, VIEW

# Each kind of country, and how often it comes up.
COUNTRIES: tuple[tuple[float, dict[str, object]], ...] = (
    (3, {"outline": "none", "extent": 36}),
    (1.5, {"outline": "none", "extent": 30, "climate": "temperate", "summit": 2700}),
    (1, {}),
    (0.7, {"outline": "none", "extent": 30, "climate": "arid"}),
    (0.8, {"climate": "tropical", "extent": 20, "summit": 1500}),
    (2.5, {"landform": "fjords"}),
    (0.8, {"landform": "fjords", "climate": "arctic"}),
    (1.2, {"landform": "highlands"}),
    (1.6, {"landform": "canyons"}),
    (0.7, {"landform": "volcano"}),
    (0.6, {"landform": "volcano", "climate": "tropical"}),
    (1.3, {"landform": "karst"}),
    (0.6, {"landform": "skerries"}),
    (0.5, {"landform": "dunes"}),
    (0.5, {"landform": "lowlands"}),
)
SEASONS = {"summer": 4, "autumn": 2.5, "spring": 1.5, "winter": 1.6}
DUNE_MOODS = ("Fair afternoon", "Clear morning", "Golden hour", "Storm")
LEAST_CLOUDY_M = 1100  # lower land has no peaks for cloud to lie among
# Of the shots that few lands offer, or that all do. The others' is 1.
LIKELIHOODS = {"vista": 0.8, "lake": 0.85, "valley": 1.2, "coast": 1.2, "overhead": 1.8}
TRIAL_WIDTH, PASSABLE = 64, 0.8
LEAST_CONTRAST, BLANK_LEVELS, LEAST_VARIED_SHARE = 32, 3, 0.52  # in levels of 255, and a share
NIGHT_SHARE = 0.75  # of that contrast and detail, which a picture by night must have
HOUR_SPREAD, TWILIGHT_SPREAD, CLOUD_SPREAD = 0.25, 0.07, 0.14


def _with_shot(recipe: Recipe, shots: list[str], rng: Random) -> Recipe:
    """The first of these that the land offers. Any land has a vista."""
    terrain = preview_land(recipe)
    ranks = {shot: rng.random() * LIKELIHOODS.get(shot, 1) for shot in shots}
    for shot in sorted(shots, key=ranks.__getitem__, reverse=True):
        if shot == "vista" or ((found := find_shot(terrain, recipe, shot)) and found.merit > 0):
            return recipe.replace(shot=shot)
    return recipe.replace(shot="vista")


def _suits(mood: Mood, land: Recipe) -> bool:
    if land.landform == "dunes":  # only sunlight from the side shows their shapes
        return mood in (MOODS[name] for name in DUNE_MOODS)
    needs_peaks = "cloud" in str(mood.settings.get("weather")) or mood is MOODS["Alpenglow"]
    return not needs_peaks or (land.summit >= LEAST_CLOUDY_M and land.landform != "canyons")


def _photographed(land: Recipe, mood: Mood, rng: Random) -> Recipe:
    recipe = in_mood(land, mood)
    if recipe.climate not in ("tropical", "arid"):
        is_white = (
            recipe.weather == "cloud-sea" or recipe.mist > 0.4
        )  # and snow would be lost in it
        seasons = {**SEASONS, "winter": 0} if is_white else SEASONS
        recipe = recipe.replace(season=rng.choices(list(seasons), list(seasons.values()))[0])
    spread = HOUR_SPREAD if 6.5 < recipe.hour < 17.5 else TWILIGHT_SPREAD
    recipe = recipe.replace(hour=recipe.hour + rng.uniform(-spread, spread))
    cloudiness = recipe.cloudiness + rng.uniform(-CLOUD_SPREAD, CLOUD_SPREAD)
    return _with_shot(
        recipe.replace(cloudiness=min(max(cloudiness, 0), 0.9)), mood.shots.split(), rng
    )


def _interest(recipe: Recipe) -> float:
    """Under 1 for a picture that has little contrast, or is mostly one blank thing."""
    grey = np.asarray(preview(recipe, TRIAL_WIDTH).convert("L"), float)
    is_varied = np.hypot(*np.gradient(grey)) > BLANK_LEVELS
    interest = min(grey.std() / LEAST_CONTRAST, is_varied.mean() / LEAST_VARIED_SHARE)
    return float(interest / (NIGHT_SHARE if recipe.hour > 19 else 1))


def surprise(rng: Random, current: Recipe | None = None) -> Recipe:
    """New land in the view and shape of the current recipe. All its choices are settings."""
    kept = {name: current.changed.get(name) for name in (*FORMAT, *VIEW)} if current else {}
    if current and not current.view_traits.shows_land:
        return current.replace(seed=random_seed())
    [(_, country)] = rng.choices(COUNTRIES, [weight for weight, _ in COUNTRIES])
    character = {"age": rng.uniform(0.2, 0.55), "ruggedness": rng.uniform(0.35, 0.8)}
    land = Recipe("earthlike", random_seed(), **country, **character, **kept)
    if not land.is_outdoors:
        return land
    moods = [mood for mood in MOODS.values() if _suits(mood, land)]
    # A mood has a second chance, or those with the most contrast would crowd out the rest.
    first, other = rng.sample(moods, 2)
    tried: dict[Recipe, float] = {}
    for mood in first, first, other:
        recipe = _photographed(land, mood, rng)
        tried[recipe] = _interest(recipe)
        if max(tried.values()) >= (1 if len(tried) == 1 else PASSABLE):
            break
    return max(tried, key=tried.__getitem__)
