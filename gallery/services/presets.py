from collections.abc import Mapping
from functools import cache

from gallery.jobs.products import Order
from gallery.models import Render
from gallery.services.addresses import studio_url
from generator import Recipe
from generator.caches import remembered
from generator.recipe.presets import CATALOGUE, Preset
from generator.recipe.variations import Carried

SHELVES = {"landscapes": "Landscapes", "maps": "Maps", "classic": "Classic methods"}
Shelved = tuple[Preset, Render | None, str]  # with its address


@cache
def _digests() -> list[str]:
    return [Order.of(preset.recipe).digest for preset in CATALOGUE]


def shelf_of(recipe: Recipe) -> str:
    if not recipe.is_to_scale:
        return "classic"
    return "maps" if recipe.view == "map" else "landscapes"


@remembered
def addresses_of_presets(carried: Carried) -> dict[str, str]:
    """Most changes in the studio leave these as they were, and they would be most of its work."""
    return {preset.slug: studio_url(carried.with_preset(preset.recipe)) for preset in CATALOGUE}


def shelves(addresses: Mapping[str, str]) -> list[tuple[str, str, list[Shelved]]]:
    """Each shelf's name, label and presets. A stored picture costs nothing to show."""
    digests = _digests()
    stored = Render.objects.exclude(stored_claim="").in_bulk(digests, field_name="digest")
    found: dict[str, list[Shelved]] = {name: [] for name in SHELVES}
    for preset, digest in zip(CATALOGUE, digests, strict=True):
        found[shelf_of(preset.recipe)].append((preset, stored.get(digest), addresses[preset.slug]))
    return [(name, label, found[name]) for name, label in SHELVES.items()]
