"""What a recipe's hour means, as far as that can be told without growing its land."""

from generator.recipe.closeups import land_size_m, window_of
from generator.recipe.look_settings import TRUE_SUN
from generator.recipe.notations import write_clock
from generator.recipe.recipe import Recipe
from generator.recipe.sun import SUNSET_DEG, Day, latitude_deg, staged_hour, sun_elevation_deg

FULL_DAY_DEG, FULL_NIGHT_DEG = 8.0, -11.0  # beyond these, the sun's height changes the light little
ALIKE_DEG = 0.7  # between them, two suns this close give the same light
ONE_DAY_DEG = 2.0  # of latitude: within this, one sunrise serves


def has_true_sun(recipe: Recipe) -> bool:
    return recipe.settings.get("sun") == TRUE_SUN


def _days(recipe: Recipe) -> tuple[Day, Day, Day]:
    """The day at the northern end, the middle and the southern end of where the camera may be."""
    settings, depth_m = recipe.settings, land_size_m(recipe.settings)[1]
    _, north_m, span_m = window_of(settings)
    span_m = min(span_m, depth_m) if recipe.is_closeup else depth_m
    if not isinstance(south_km := settings.get("stand_south", "auto"), str):
        north_m, span_m = round(1000 * south_km), 0
    north, middle, south = (
        Day(latitude_deg(settings, (north_m + share * span_m) / depth_m), recipe.season)
        for share in (0, 0.5, 1)
    )
    return north, middle, south


def elevation_deg(recipe: Recipe) -> float:
    """The sun's elevation. An automatic camera is taken to stand in the middle of its ground."""
    if has_true_sun(recipe):
        return _days(recipe)[1].sun_at(recipe.hour).elevation_deg
    return sun_elevation_deg(recipe.hour)


def hour_by_its_light(recipe: Recipe) -> float:
    """The hour at which a staged sun gives this recipe's light. It rises at 6 and sets at 18."""
    if has_true_sun(recipe):
        return staged_hour(elevation_deg(recipe), recipe.hour < 12)
    return float(recipe.hour)


def _is_alike(one_deg: float, other_deg: float) -> bool:
    one, other = (min(max(each, FULL_NIGHT_DEG), FULL_DAY_DEG) for each in (one_deg, other_deg))
    return abs(one - other) < ALIKE_DEG


def hour_with_sun_at(recipe: Recipe, wanted_deg: float) -> float | None:
    """The hour at which a true sun gives the light of an elevation, on the same side of noon.

    It is None if that light never comes, or comes at no one hour wherever the camera may be.
    """
    days = _days(recipe)
    hour = round(20 * days[1].hour_at(wanted_deg, recipe.hour < 12)) / 20
    is_found = all(_is_alike(day.sun_at(hour).elevation_deg, wanted_deg) for day in days)
    return hour if is_found else None


def hour_keeping_light(before: Recipe, after: Recipe) -> float | None:
    """The hour that keeps a sunset a sunset as the sun becomes true, if another one is needed."""
    if not has_true_sun(after) or has_true_sun(before):
        return None
    wanted_deg = elevation_deg(before)
    if _is_alike(wanted_deg, elevation_deg(after)):
        return None
    return hour_with_sun_at(after, wanted_deg)


def day_in_words(recipe: Recipe) -> str:
    if not has_true_sun(recipe):
        return "The sun rises at 6:00 and sets at 18:00."
    north, day, south = _days(recipe)
    if north.latitude_deg - south.latitude_deg > ONE_DAY_DEG:
        return "Sunrise and sunset follow the latitude at which the camera stands."
    where = f"In {day.season} at {abs(day.latitude_deg):.0f}° {'NS'[day.latitude_deg < 0]}"
    if day.sun_at(0).elevation_deg > SUNSET_DEG:
        return f"{where}, the sun never sets."
    if day.sun_at(12).elevation_deg < SUNSET_DEG:
        return f"{where}, the sun never rises."
    rises, sets = (write_clock(day.hour_at(SUNSET_DEG, is_morning)) for is_morning in (True, False))
    return f"{where}, the sun rises at {rises} and sets at {sets}."
