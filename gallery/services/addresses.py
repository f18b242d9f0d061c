"""Addresses on this site: writing them in full, and telling what one refers to."""

import re
from collections.abc import Mapping
from urllib.parse import quote, quote_plus, unquote, urlsplit

from django.conf import settings
from django.http import HttpRequest, QueryDict
from django.urls import ResolverMatch, is_valid_path, reverse

from generator import Recipe, RecipeError
from generator.recipe.catalogue import UnknownSettings
from generator.recipe.draft import Draft, with_released_sun
from generator.recipe.links import (
    LINK_FIELDS,
    LONGEST_LINK,
    SEALED,
    TEXTS,
    read_ending,
    read_query,
    without_trailing_marks,
)
from generator.recipe.sketch.setting import FIRST_RULES

STUDIO_FIELDS = ("version", "method", "seed", "parent", *LINK_FIELDS)
BELOW_A_SEED = re.compile(r"((?:/embed)?/l/)((?:[^/]+/){3})([^/]*)", re.IGNORECASE)
BARE_MARKS = str.maketrans({".": "%2E", "_": "%5F"})
MARKS_AFTER_A_SLUG = re.compile(r"(?<![^\w-])[^\w-]+$")  # a slug may end in - or _


def absolute(request: HttpRequest, path: str) -> str:
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)


def query_for(fields: Mapping[str, str]) -> str:
    """A drawing and edits come last, so that an address which is cut short shows it."""
    # A link's reader would shed a bare full stop from a title, and take `_` for an escape.
    return "&".join(
        f"{name}={quote_plus(fields[name]).translate(BARE_MARKS if name in TEXTS else {})}"
        for name in sorted(fields, key=lambda name: name in SEALED)
    )


def studio_url(state: Draft | Recipe, parent: str = "", page: str = "create") -> str:
    draft = state if isinstance(state, Draft) else Draft.of(state)
    return f"{reverse(page)}?{query_for(draft.fields | ({'parent': parent} if parent else {}))}"


def studio_fields(query: str) -> dict[str, str]:
    """The fields of the studio's address, which is shared as roughly as a permalink."""
    fields, unknown = read_query(query, STUDIO_FIELDS)
    if unknown:
        raise UnknownSettings(*unknown)
    if fields.get("sketch"):  # a bookmark from before there were other rules keeps its heights
        fields.setdefault("drawing_rules", FIRST_RULES)
    if "parent" in fields:  # its last - or _ is no stray mark
        fields["parent"] = MARKS_AFTER_A_SLUG.sub("", QueryDict(query).get("parent", ""))
    return with_released_sun(fields)


def draft_at(address: str) -> Draft:
    """The draft that the studio's address or a permalink spells out."""
    route = route_of(address)
    if not (route and route.url_name == "create"):
        return Draft.from_link(address)
    fields = studio_fields(address.partition("#")[0].partition("?")[2])
    if not fields.get("seed"):
        raise RecipeError("seed", "The link has no seed.")
    return Draft.from_fields({n: text for n, text in fields.items() if text and n != "parent"})


def route_of(address: str) -> ResolverMatch | None:
    """The route of a pasted address, whatever its host, and though its end was mangled."""
    if len(address) > LONGEST_LINK:  # `urlsplit` can take quadratic time over a host's name
        return None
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
