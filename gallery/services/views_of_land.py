"""The same land in its other views."""

from collections.abc import Mapping
from typing import NamedTuple

from gallery.jobs.products import Order
from gallery.models import Landscape, Render
from generator import Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.links import write_link
from generator.recipe.methods import METHODS
from generator.recipe.setting import Value
from generator.recipe.views import VIEWS


class Tab(NamedTuple):
    label: str
    recipe: Recipe
    address: str


def in_view(recipe: Recipe, view: object) -> Recipe:
    """A tilt that suits a scene would show a plot edge on, and the reverse."""
    other = recipe.replace(view=view)
    is_alike = other.view_traits.has_camera == recipe.view_traits.has_camera
    return other if is_alike else other.replace(tilt=None)


def offered_views(*recipes: Recipe) -> dict[str, str]:
    has_clouds = any(
        METHODS[each.method].suits_clouds or not each.view_traits.shows_land for each in recipes
    )
    return {name: view.label for name, view in VIEWS.items() if view.shows_land or has_clouds}


def entry_tabs(entry: Landscape, shown: Recipe) -> list[Tab]:
    page = entry.get_absolute_url()
    return [
        Tab(label, in_view(entry.recipe, view), page + f"?view={view}" * (view != entry.view))
        for view, label in offered_views(entry.recipe, shown).items()
    ]


def permalink_tabs(recipe: Recipe, given: Mapping[str, str]) -> list[Tab]:
    """A tab's link also carries the `given` settings that its view ignores, for the way back."""
    idle = {n: SETTINGS[n].clean(v) for n, v in given.items() if n not in recipe.settings and v}
    tabs = []
    for view, label in offered_views(recipe).items():
        other = in_view(recipe, view).replace(**idle)
        carried: dict[str, Value] = {
            name: value
            for name, value in {**idle, **recipe.changed}.items()
            if name not in other.settings and name != "tilt"
        }
        link = write_link(other.version, other.method, other.seed, {**other.changed, **carried})
        tabs.append(Tab(label, other, link))
    return tabs


def first_drawn(tabs: list[Tab]) -> Tab | None:
    digests = {Order.of(tab.recipe).digest: tab for tab in tabs}
    stored = Render.objects.filter(digest__in=digests).exclude(stored_claim="")
    latest = stored.order_by("-used_at").first()
    return digests[latest.digest] if latest else None
