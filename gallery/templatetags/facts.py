"""What a landscape's page says of its land, in the recipe's own units."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.template.defaultfilters import pluralize

from generator import Recipe
from generator.pictures.map.furniture import SMALL_UNITS
from generator.recipe.catalogue import SETTINGS
from generator.recipe.draft import Draft
from generator.recipe.land_settings import METHOD
from generator.recipe.map_settings import METRES_IN

register = template.Library()


@register.filter
def kind_of_land(recipe: Recipe) -> str:
    if recipe.method == "earthlike":
        return "Drawn land" if recipe.sketch else SETTINGS["landform"].describe(recipe.landform)
    return METHOD.describe(recipe.method).partition(":")[0]


@register.filter
def ground_size(recipe: Recipe) -> str:
    unit, unit_km = "mi" if recipe.units == "miles" else "km", METRES_IN[recipe.units] / 1000
    sides = (share * recipe.width_km / unit_km for share in (1, recipe.depth_share))
    return (
        " × ".join(f"{side:,.0f}" if side >= 100 else f"{side:.3g}" for side in sides) + f" {unit}"
    )


@register.filter
def height_in(height_m: float, recipe: Recipe) -> str:
    unit, unit_m = SMALL_UNITS[recipe.units]
    return f"{height_m / unit_m:,.0f} {unit}"


@register.filter
def places_in_words(recipe: Recipe, facts: Mapping[str, Any]) -> str:
    """A picture that was stored without its places has only the numbers that were asked for."""
    found = facts.get("places", {"towns": recipe.towns, "realms": recipe.realms})
    counts = {"town": found["towns"], "realm": found["realms"]}
    return ", ".join(f"{n} {word}{pluralize(n)}" for word, n in counts.items() if n) or "No towns"


@register.filter
def sight_url(draft: Draft, place_id: str) -> str:
    return draft.link_to(f"sights/{place_id}/")
