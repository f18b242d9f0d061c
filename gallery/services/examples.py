from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from gallery.models import Landscape, Priority, SiteOptions
from gallery.services import landscapes
from gallery.services.hero import choose_hero
from generator.recipe.presets import CATALOGUE

FEATURED = 8


@transaction.atomic
def add_missing_examples(featured: int = 0) -> list[Landscape]:
    """Publish each preset that has no example, and feature the first so many."""
    present = set(Landscape.objects.filter(is_example=True).values_list("link", flat=True))
    added, now = [], timezone.now()
    for place, preset in enumerate(p for p in CATALOGUE if p.recipe.link not in present):
        when = now - timedelta(seconds=place)  # the latest is listed first
        entry = landscapes.add(
            preset.recipe,
            Priority.BACKGROUND,
            title=preset.title,
            description=preset.description,
            tags=f"example, {preset.recipe.method}",
            is_example=True,
            featured_at=when if place < featured else None,
            is_published=True,
            published_at=when,
        )
        added.append(entry)
    return added


@transaction.atomic
def add_examples() -> None:
    """Fill a new site's gallery from the presets. Only once, so deleted examples stay gone."""
    SiteOptions.objects.get_or_create(pk=1)
    first_time = SiteOptions.objects.filter(has_examples=False).update(has_examples=True)
    if first_time and settings.ADD_EXAMPLES and (added := add_missing_examples(FEATURED)):
        choose_hero(added[0])
