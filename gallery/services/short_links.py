"""Short addresses, for permalinks that a chat message would cut."""

import secrets

from django.http import HttpRequest

from gallery.limits.allowances import spend
from gallery.models import ShortLink
from gallery.models.render import heightmap_in
from gallery.services.addresses import absolute
from gallery.visitors import Visitor
from generator import Recipe
from generator.recipe.bits import ALPHABET

LONGEST_IN_A_CHAT = 1900  # characters: Discord takes 2000, with the words round them
CODE_LETTERS = 12  # 60 bits


def is_too_long(request: HttpRequest, recipe: Recipe) -> bool:
    return len(absolute(request, recipe.link)) > LONGEST_IN_A_CHAT


def shortened(request: HttpRequest, recipe: Recipe) -> ShortLink:
    if known := ShortLink.objects.filter(digest=recipe.digest).first():
        return known
    spend(request, "short-link")
    new = {"code": "".join(secrets.choice(ALPHABET) for _ in range(CODE_LETTERS))}
    return ShortLink.objects.get_or_create(
        digest=recipe.digest, defaults=new | {"link": recipe.link}
    )[0]


def link_behind(code: str, visitor: Visitor) -> str | None:
    """A private heightmap's link names it, so to anyone but its owner there is no such address."""
    if not (short := ShortLink.objects.filter(code=code.lower()).first()):
        return None
    heightmap = heightmap_in(Recipe.from_link(short.link))
    return short.link if not heightmap or visitor.may_use(heightmap) else None
