"""What people come for: a picture, a map of a world, ground for a game, or their own survey."""

from typing import Any

from generator import Recipe
from generator.explorer.levels import level_named
from generator.recipe.draft import Draft
from generator.recipe.variations import started

CONTINENT_PLACES = {"towns": 24, "realms": 6}
USUAL_TOWNS, MOST_TITLE_LETTERS = 12, 70
OWN_WORK = ("sketch", "edits", "heightmap", "places")


def is_own_land(recipe: Recipe) -> bool:
    """Whether it holds work that other land would throw away."""
    return any(name in recipe.changed for name in OWN_WORK)


def as_picture(draft: Draft) -> Draft:
    return draft.replace(view="scene")


def as_settled_map(draft: Draft) -> Draft:
    return draft.replace(view="map", towns=draft.recipe.towns or USUAL_TOWNS)


def as_world_map(draft: Draft) -> Draft:
    """A continent with towns and realms. Land that someone has worked on stays, and is mapped."""
    if draft.recipe.is_closeup:
        draft = draft.replace(closeup=None, closeup_east=None, closeup_south=None, size=None)
    recipe = draft.recipe
    if recipe.method == "continent":
        places = {} if recipe.towns or recipe.realms else CONTINENT_PLACES
        return draft.replace(view="map", **places)
    if is_own_land(recipe):
        return as_settled_map(draft)
    world = started(Recipe("continent", recipe.seed, **CONTINENT_PLACES), draft)
    return world.replace(view=None, title=recipe.changed.get("title"))


def goal_of(recipe: Recipe) -> str:
    """Which of them the recipe serves, if any."""
    if "level_width" in recipe.changed or (
        recipe.is_closeup and any(level_named(recipe, engine) for engine in ("unity", "unreal"))
    ):
        return "game"
    return {"scene": "picture", "map": "world"}.get(recipe.view, "")


def _without_landmarks(changes: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Added places are known by their order, so a blank stands in for one that others follow."""
    blank = {"kind": "region", "position": [0, 0]}
    kept = [blank if each.get("kind") == "site" else each for each in changes]
    last = max((k for k, c in enumerate(kept) if c is not blank and "id" not in c), default=-1)
    return [each for k, each in enumerate(kept) if each is not blank or k < last]


def for_players(draft: Draft) -> Draft:
    """Anyone can read a link, so its secrets are taken out, and not just left unlettered."""
    places, title = _without_landmarks(draft.recipe.places), draft.recipe.title
    if places == draft.recipe.places:
        return draft
    # Its title names its files too, which must not be taken for those that have the secrets.
    title = f"{title[:MOST_TITLE_LETTERS].strip()} (players)" if title else "Players’ map"
    return draft.replace(places=places, title=title)
