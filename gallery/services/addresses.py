"""Addresses on this site: writing them in full, and telling what one refers to."""

import re
from urllib.parse import quote, quote_plus, unquote, urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.urls import ResolverMatch, is_valid_path, reverse

from generator import Recipe
from generator.recipe.links import TEXTS, read_ending, without_trailing_marks
from generator.recipe.setting import Values, spell

BELOW_A_SEED = re.compile(r"((?:/embed)?/l/)((?:[^/]+/){3})([^/]*)", re.IGNORECASE)
BARE_MARKS = str.maketrans({".": "%2E", "_": "%5F"})
MARKS_AFTER_A_SLUG = re.compile(r"[^\w-]+$")  # a slug may end in - or _


def absolute(request: HttpRequest, path: str) -> str:
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)


def fields_for(recipe: Recipe) -> dict[str, str]:
    """The least that the studio's form must be given to make this recipe."""
    changed = {name: spell(value) for name, value in recipe.changed.items()}
    return {"method": recipe.method, "seed": recipe.seed, **changed}


def studio_url(
    recipe: Recipe, parent: str = "", idle: Values | None = None, page: str = "create"
) -> str:
    """`idle` settings do not apply to the recipe, but the form keeps them in case they come to."""
    fields = fields_for(recipe) | {name: spell(value) for name, value in (idle or {}).items()}
    fields |= {"parent": parent} if parent else {}
    if "sketch" in fields:  # last, so that an address which is cut short shows it
        fields["sketch"] = fields.pop("sketch")
    # A link's reader would shed a bare full stop from a title, and take `_` for an escape.
    pairs = (
        f"{name}={quote_plus(text).translate(BARE_MARKS if name in TEXTS else {})}"
        for name, text in fields.items()
    )
    return f"{reverse(page)}?{'&'.join(pairs)}"


def route_of(address: str) -> ResolverMatch | None:
    """The route of a pasted address, whatever its host, and though its end was mangled."""
    try:
        path = unquote(urlsplit(address if "://" in address else f"//{address}").path)
    except ValueError:
        return None
    return is_valid_path(_without_marks(path)) or None


def repaired_address(path: str, query: str) -> str | None:
    """The address that was meant, if a message added to this, escaped it or changed its case."""
    if match := BELOW_A_SEED.fullmatch(path):
        file, stray_query = read_ending(match[3])
        meant = match[1].lower() + match[2] + file
        query = "&".join(filter(None, [quote(stray_query, safe="=&"), query]))
    else:
        meant = _without_marks(path)
    if meant == path or meant.startswith("/admin/") or not is_valid_path(meant):
        return None
    return quote(meant) + (f"?{query}" if query else "")


def _without_marks(path: str) -> str:
    folder, _, ending = path.rpartition("/")
    is_only_marks = not any(map(str.isalnum, ending))
    if "." in without_trailing_marks(ending) and not is_only_marks:  # a file, such as feed.atom
        return f"{folder}/{without_trailing_marks(ending)}"
    return f"{folder}/" if is_only_marks else MARKS_AFTER_A_SLUG.sub("", path) + "/"
