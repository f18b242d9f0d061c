from functools import cache

from gallery.jobs.products import Order
from gallery.models import Render
from generator.recipe.presets import CATALOGUE, Preset


@cache
def _digests() -> list[str]:
    return [Order.of(preset.recipe).digest for preset in CATALOGUE]


def presets_with_renders() -> list[tuple[Preset, Render | None]]:
    """Each preset, and its stored picture if it has one: that costs nothing to show."""
    digests = _digests()
    stored = Render.objects.exclude(stored_claim="").in_bulk(digests, field_name="digest")
    return [(preset, stored.get(digest)) for preset, digest in zip(CATALOGUE, digests, strict=True)]
