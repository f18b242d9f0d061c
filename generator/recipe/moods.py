"""Named lights, weathers and seasons. They fill in the form; links never refer to them."""

from collections.abc import Mapping
from typing import NamedTuple

from generator.recipe.daytime import elevation_deg, has_true_sun, hour_with_sun_at
from generator.recipe.look_settings import TRUE_SUN
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Value


class Mood(NamedTuple):
    settings: Mapping[str, Value]
    shots: str = "vista lake valley ridges coast meadow face"  # those that a surprise takes it with


MOODS: Mapping[str, Mood] = {
    "Fair afternoon": Mood({}, "vista lake valley coast meadow face overhead"),
    "Clear morning": Mood(
        {"hour": 8.2, "cloudiness": 0.06, "haze": 0.18}, "lake meadow face coast overhead"
    ),
    "Dawn mist": Mood({"hour": 6.4, "mist": 0.55, "cloudiness": 0.14}, "vista lake valley ridges"),
    "Golden hour": Mood({"hour": 17.45, "cloudiness": 0.22}),
    "Blue ridges": Mood(
        {"hour": 17.2, "lighting": "ahead", "haze": 0.6, "cloudiness": 0.05, "mist": 0.3},
        "ridges vista",
    ),
    "Sunset": Mood(
        {"hour": 18, "lighting": "ahead", "cloudiness": 0.33}, "ridges coast vista lake valley"
    ),
    "Alpenglow": Mood(
        {"hour": 17.95, "lighting": "behind", "cloudiness": 0.16, "haze": 0.2},
        "lake face valley meadow",
    ),
    "Blue hour": Mood(
        {"hour": 18.4, "lighting": "ahead", "cloudiness": 0.12, "haze": 0.25}, "lake coast vista"
    ),
    "Moonlight": Mood({"hour": 21, "cloudiness": 0.05, "haze": 0.2}, "lake meadow face valley"),
    "Cloud on the peaks": Mood(
        {"hour": 16, "weather": "peak-cloud"}, "vista lake valley face meadow"
    ),
    "Sea of cloud": Mood({"hour": 6.6, "weather": "cloud-sea"}, "ridges"),
    "Storm": Mood({"hour": 16.3, "weather": "storm"}, "vista valley coast meadow lake"),
}
SEASONS: Mapping[str, Mood] = {
    "Spring": Mood({"season": "spring", "hour": 9}),
    "Autumn": Mood({"season": "autumn", "hour": 17}),
    "Winter": Mood({"season": "winter", "hour": 7.3, "cloudiness": 0.15}),
}
LIGHT = {name for mood in MOODS.values() for name in mood.settings} | {"softness"}


def in_mood(recipe: Recipe, mood: Mood) -> Recipe:
    """The season stays, unless the mood is one. So does the sun, unless the mood must move it.

    A mood's hour is that of a staged sun. A true sun takes the hour at which it stands as high.
    Where there is none, as for moonlight in a polar summer, the sun is staged.
    """
    is_staged = "lighting" in mood.settings or has_true_sun(recipe)
    sun = "auto" if is_staged else recipe.settings.get("sun")
    staged = recipe.replace(**{**dict.fromkeys(LIGHT), "sun": sun, **mood.settings})
    if not has_true_sun(recipe):
        return staged
    true = staged.replace(sun=TRUE_SUN)
    hour = hour_with_sun_at(true, elevation_deg(staged))
    return staged if hour is None else true.replace(hour=hour)
