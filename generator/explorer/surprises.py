"""Recipes out of the blue, which range over landform, shot, hour, season and weather."""

from random import Random
from typing import Any

import numpy as np

from generator.pictures.scene.composition.choice import camera_for, find_shot
from generator.pictures.scene.composition.true_sun import day_at
from generator.preview import preview, preview_terrain
from generator.recipe.moods import MOODS, in_mood
from generator.recipe.recipe import Recipe
from generator.recipe.seeds import random_seed
from generator.recipe.sun import sun_elevation_deg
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
    (1, {"landform": "karst"}),
    (0.6, {"landform": "skerries"}),
    (0.35, {"landform": "dunes"}),
    (0.5, {"landform": "lowlands"}),
)
KEPT = (*FORMAT, *VIEW, "towns", "realms", "name_style", "title", "grid", "units")
# Of continents: the latitudes of their borders, their outlines and their widths.
LATITUDES = ((62, 18), (72, 34), (56, 4), (38, -12), (18, -38), (-8, -58), (66, -10))
OUTLINES, EXTENTS_KM = ("island", "island", "island", "coast", "archipelago"), (1800, 3000, 4500)
SEASONS = {"summer": 4, "autumn": 2.5, "spring": 1.5, "winter": 1.6}
DAYLIGHT_MOODS = ("Fair afternoon", "Clear morning", "Golden hour")
LOWEST_TRUE_SUN_DEG = 14  # it cannot be moved round to a gap in the mountains
FLAT_LANDFORMS = ("lowlands", "dunes")  # against the light, they are a blank under the sky
PEAK_MOODS, LEAST_PEAK_M = ("Alpenglow", "Cloud on the peaks", "Sea of cloud"), 1100
# Of the shots that few lands offer, or that all do. The others' is 1.
LIKELIHOODS = {
    "vista": 0.8,
    "ridges": 0.7,
    "lake": 0.95,
    "valley": 1.2,
    "coast": 1.2,
    "overhead": 1.8,
}
# Moods that would otherwise look alike on any land, and what else each may be given.
ANY_SIDE = ("side", "ahead", "behind")
LATITUDE: dict[str, dict[str, tuple[object, ...]]] = {
    "Sea of cloud": {"hour": (5.7, 6.05, 6.3, 17.7, 18, 21), "lighting": ANY_SIDE},
    "Dawn mist": {"hour": (5.75, 6.1, 6.4, 7, 8), "lighting": ANY_SIDE, "mist": (0.35, 0.6)},
    "Blue ridges": {"hour": (15.5, 16.6, 17.2, 17.8, 18.25), "cloudiness": (0, 0.2, 0.45)},
    "Blue hour": {"hour": (18.2, 18.35, 18.55), "lighting": ANY_SIDE, "cloudiness": (0, 0.35)},
    "Sunset": {"cloudiness": (0.05, 0.33, 0.6), "haze": (0.12, 0.35, 0.6), "mist": (0, 0, 0.4)},
    "Moonlight": {"lighting": ANY_SIDE},
    "Cloud on the peaks": {"hour": (7, 11, 16, 17.6)},
    "Storm": {"hour": (10, 16.3, 17.4), "lighting": ANY_SIDE},
}
TRIAL_WIDTH, PASSABLE = 64, 0.8
LEAST_CONTRAST, BLANK_LEVELS, LEAST_VARIED_SHARE = 32, 3, 0.52  # in levels of 255, and a share
NIGHT_SHARE = 0.75  # of that contrast and detail, which a picture by night must have
HOUR_SPREAD, TWILIGHT_SPREAD, CLOUD_SPREAD = 0.25, 0.07, 0.14


def _with_shot(recipe: Recipe, shots: list[str], rng: Random) -> Recipe:
    """The recipe with one of these shots that the land offers. Any land has a vista."""
    terrain = preview_terrain(recipe)
    if recipe.lighting == "ahead":  # a face would be a silhouette
        shots = [shot for shot in shots if shot != "face"]
    if recipe.landform == "dunes":  # from between them, one sees a single slope
        shots = [shot for shot in shots if shot != "meadow"]
    ranks = {shot: rng.random() * LIKELIHOODS.get(shot, 1) for shot in shots}
    for shot in sorted(shots, key=ranks.__getitem__, reverse=True):
        if shot == "vista" or ((found := find_shot(terrain, recipe, shot)) and found.merit > 0):
            return recipe.replace(shot=shot)
    return recipe.replace(shot="vista")


def _suits(mood: str, land: Recipe) -> bool:
    if land.landform == "dunes":
        return mood in DAYLIGHT_MOODS
    if land.landform in FLAT_LANDFORMS and MOODS[mood].settings.get("lighting") == "ahead":
        return False
    has_peaks = land.summit >= LEAST_PEAK_M and land.landform != "canyons"
    return has_peaks or mood not in PEAK_MOODS


def _photographed(land: Recipe, name: str, rng: Random) -> Recipe:
    mood, latitude = MOODS[name], LATITUDE.get(name, {})
    recipe = in_mood(land, mood).replace(**{n: rng.choice(some) for n, some in latitude.items()})
    if land.landform in FLAT_LANDFORMS:
        recipe = recipe.replace(lighting="side")
    if recipe.climate not in ("tropical", "arid"):
        # Snow is lost in cloud or mist, and against a low sun it makes all lands look alike.
        is_backlit = recipe.lighting == "ahead" and 17 < recipe.hour < 19
        is_veiled = recipe.weather == "cloud-sea" or recipe.mist > 0.4
        seasons = {**SEASONS, "winter": 0} if is_backlit or is_veiled else SEASONS
        recipe = recipe.replace(season=rng.choices(list(seasons), list(seasons.values()))[0])
    spread = HOUR_SPREAD if 6.5 < recipe.hour < 17.5 else TWILIGHT_SPREAD
    recipe = recipe.replace(hour=recipe.hour + rng.uniform(-spread, spread))
    cloudiness = recipe.cloudiness + rng.uniform(-CLOUD_SPREAD, CLOUD_SPREAD)
    return _with_shot(
        recipe.replace(cloudiness=min(max(cloudiness, 0), 0.9)), mood.shots.split(), rng
    )


def _interest(recipe: Recipe) -> float:
    """A score that is under 1 for a picture with little contrast, or mostly of one blank thing."""
    grey = np.asarray(preview(recipe, TRIAL_WIDTH).convert("L"), float)
    is_varied = np.hypot(*np.gradient(grey)) > BLANK_LEVELS
    interest = min(grey.std() / LEAST_CONTRAST, is_varied.mean() / LEAST_VARIED_SHARE)
    return float(interest / (NIGHT_SHARE if recipe.hour > 19 else 1))


def _continent(rng: Random, kept: dict[str, Any]) -> Recipe:
    north, south = rng.choice(LATITUDES)
    land = Recipe(
        "continent", random_seed(), latitude_north=north, latitude_south=south,
        outline=rng.choice(OUTLINES), extent=rng.choice(EXTENTS_KM), **kept,
    )  # fmt: skip
    if not land.is_outdoors:
        return land
    # The hour of a mood's light depends on the latitude at which the camera comes to stand.
    staged = in_mood(land.replace(sun="auto"), MOODS[rng.choice(DAYLIGHT_MOODS)])
    recipe, terrain = staged.replace(sun=None), preview_terrain(land)
    day = day_at(terrain, recipe, camera_for(terrain, recipe))
    height_deg = max(sun_elevation_deg(staged.hour), LOWEST_TRUE_SUN_DEG)
    return recipe.replace(hour=day.hour_at(height_deg, staged.hour < 12))


def surprise(rng: Random, current: Recipe | None = None) -> Recipe:
    """New land in the view and shape of the current recipe. All its choices are settings."""
    kept = {name: current.changed.get(name) for name in KEPT} if current else {}
    if current and not current.view_traits.shows_land:
        return current.replace(seed=random_seed())
    if current and "latitude_north" in current.settings:
        return _continent(rng, kept)
    [(_, country)] = rng.choices(COUNTRIES, [weight for weight, _ in COUNTRIES])
    character = {"age": rng.uniform(0.2, 0.55), "ruggedness": rng.uniform(0.35, 0.8)}
    land = Recipe("earthlike", random_seed(), **country, **character, **kept)
    if not land.is_outdoors:
        return land
    moods = [name for name in MOODS if _suits(name, land)]
    # A mood has a second chance, or those with the most contrast would crowd out the rest.
    first, other = rng.sample(moods, 2)
    tried: dict[Recipe, float] = {}
    for mood in first, first, other:
        recipe = _photographed(land, mood, rng)
        tried[recipe] = _interest(recipe)
        if max(tried.values()) >= (1 if len(tried) == 1 else PASSABLE):
            break
    return max(tried, key=tried.__getitem__)
