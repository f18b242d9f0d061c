"""Every route of the site, and what it answers to whom when the entry in question is public."""

import re
from typing import NamedTuple
from urllib.parse import quote, urlencode

from django.urls import URLResolver, get_resolver

from generator import Recipe
from tests.support.recipes import SMALL


class Route(NamedTuple):
    path: str  # {slug}, {person}, {digest} and {claim} are those of the entry
    status: int = 200  # for a stranger, and for whoever has no status of their own below
    signed_in: int | None = None
    owner: int | None = None
    post: dict | str | None = None  # a form, or JSON

    def status_for(self, is_owner, is_signed_in):
        return (is_owner and self.owner) or (is_signed_in and self.signed_in) or self.status


ENTRY = "/landscapes/{slug}/"


def routes_of(**fields):
    """The routes that are given a recipe."""
    recipe, form = Recipe(**fields), urlencode(fields)
    spot = recipe.replace(view="scene", stand_east=1, stand_south=1, direction=0)
    settled = recipe.replace(places=[{"kind": "hamlet", "at": [0.5, 0.5]}])
    land, _, query = recipe.link.partition("?")
    return [
        Route("/regenerate/", 302, post={"link": recipe.link, "seed": "another"}),
        Route(f"/create/?{form}&parent={{slug}}"),
        Route("/create/", 302, post={**fields, "seed": "another"}),
        Route(f"/create/state/?{form}&parent={{slug}}"),
        Route(f"/create/variations/?{form}&parent={{slug}}"),
        Route(f"/create/level/?{form}"),
        Route("/create/open/", 302, post={"link": recipe.link}),
        Route("/create/state/", post=fields),
        Route("/s/", post={"link": recipe.link}),
        Route(recipe.link),
        Route(f"{land[:-1]}?{query}", 302),
        Route(f"{land}).?{query}", 302),
        Route(recipe.link_to("preview.webp")),
        Route(recipe.link_to("card.jpg")),
        Route(recipe.link_to("sharp-preview.webp")),
        Route(recipe.link_to("camera.json")),
        Route(recipe.link_to("ground.json")),
        Route(recipe.link_to("places.json")),
        *(Route(recipe.link_to(f"tiles/{name}")) for name in ("0/0/0.webp", "0-0-0.json")),
        Route(recipe.link_to("plans/0,0,500,500.json")),
        Route(recipe.link_to("sights/peak-1/"), 302),
        Route(settled.link_to("sights/added-1/plan/"), 302),
        *(Route(recipe.link_to(name)) for name in ("marks/all.json", "heights/9,9.json")),
        Route(recipe.link_to("look-round/9,9/"), 302),
        *(Route(spot.link_to(f"look-round/{name}")) for name in ("", "spot.json", "0-0.webp")),
        Route(recipe.link_to("level-slope.webp")),
        Route(recipe.link_to("explorer.bin"), 202),
        Route(f"/reframe/?link={quote(recipe.link)}&direction=90", 302),
        Route(recipe.link_to("picture.png")),
        Route(recipe.link_to("heights.npy"), 202),
        Route("/making" + recipe.link_to("heights.npy")),
        Route("/cancel/", 302, post={"link": recipe.link}),
        Route(f"/embed{recipe.link}"),
        Route(f"/api/v1/files/picture.png?link={quote(recipe.link)}"),
        Route(recipe.link_to("look-round/road/9,9,90/"), 302),
    ]


ROUTES = [
    *routes_of(**SMALL),
    Route("/"),
    Route("/about/"),
    Route("/create/world/", 302),
    Route("/create/game/", 302),
    Route("/gallery/"),
    Route("/gallery/?order=featured&view=map"),
    Route("/gallery/?order=liked&q=findme"),
    Route("/collections/"),
    Route("/collections/shelf/"),
    Route("/people/{person}/"),
    Route("/mine/"),
    Route("/mine/likes/", 302, signed_in=200),
    Route("/feed.atom"),
    Route("/robots.txt"),
    Route("/sitemap.xml"),
    Route("/sitemap-1.xml"),
    Route("/health/", 503),  # no worker is running
    # An entry, and the pages of its parent and its remix.
    Route(ENTRY),
    Route(f"{ENTRY}?view=contour"),
    Route("/landscapes/parent/"),
    Route("/landscapes/remix/"),
    # A stranger is sent to sign in, since the entry belongs to an account.
    Route(f"{ENTRY}publish/", 302, signed_in=404, owner=302, post={"title": "Renamed"}),
    *(
        Route(f"{ENTRY}{action}/", 302, signed_in=404, owner=302, post={})
        for action in ("unpublish", "cancel", "retry", "delete")
    ),
    Route(f"{ENTRY}like/", 302, post={}),
    Route(f"{ENTRY}unlike/", 302, post={}),
    Route(f"{ENTRY}report/"),
    Route(f"{ENTRY}report/", 302, post={"reason": "spam"}),
    # Accounts.
    Route("/account/", 302, signed_in=200),
    Route("/account/sign-up/", signed_in=302),
    Route("/account/sign-in/", signed_in=302),
    Route("/account/sign-out/", 302, post={}),
    Route("/account/password/", 302, signed_in=200),
    Route("/account/reset/"),
    Route("/account/reset/MQ/guess/"),
    Route("/account/delete/", 302, signed_in=200),
    Route("/account/delete/", 302, signed_in=400, post={"password": "guess"}),
    # The studio, uploads and lessons.
    Route("/create/surprise/", 302),
    Route("/create/level-site/?method=earthlike&seed=1&extent=2&size=33", 302),
    Route("/create/open/"),
    Route("/s/nothing/", 404),
    Route("/upload/"),
    Route("/uploads/nothing/", 404),
    *(Route(f"/uploads/nothing/{action}/", 404, post={}) for action in ("read", "share")),
    Route("/uploads/nothing/delete/", 302, post={}),  # as after a double click
    Route("/how-it-works/"),
    Route("/how-it-works/subdivision/"),
    Route("/how-it-works/subdivision/1.webp"),
    # An entry's pictures, and sharing it.
    Route("/media/{digest}/{claim}/thumbnail-400.webp"),
    Route(f"/embed{ENTRY}"),
    Route(f"/oembed/?url=http://testserver{ENTRY}"),
    # The API.
    *(Route(f"/api/v1/{name}") for name in ("", "docs", "openapi.json")),
    *(Route(f"/api/v1/{name}") for name in ("settings", "presets", "formats")),
    Route("/api/v1/jobs", 202, post='{"seed": "another"}'),
    Route("/api/v1/jobs/{digest}"),
    Route("/api/v1/landscapes"),
    Route("/api/v1/landscapes/{slug}"),
    Route("/api/v1/uploads"),
    Route("/api/v1/uploads/nothing", 404),
    Route("/api/v1/nothing", 404),
]


def is_disallowed(path, robots_txt):
    rules = re.findall("Disallow: (.+)", robots_txt)
    return any(re.match(re.escape(rule).replace(r"\*", ".*"), path) for rule in rules)


def patterns(resolver=None, prefix=""):
    """Each pattern in the site's URLs, spelt as the `route` of a match with it would be."""
    for each in (resolver or get_resolver()).url_patterns:
        route = prefix + str(each.pattern).removeprefix("^") if prefix else str(each.pattern)
        yield from patterns(each, route) if isinstance(each, URLResolver) else [route]


def admin_paths(pk_of):
    """An address for each of the admin's patterns. `pk_of` gives a row of a model, by its name."""
    for route in patterns():
        if route.startswith("admin/"):
            model = re.match(r"admin/\w+/(\w+)/<", route)
            path = re.sub(r"\(\?P<app_label>.*", "gallery/", route.replace("(?P<url>.*)$", "none"))
            yield "/" + re.sub("<[^>]+>", str(pk_of(model[1]) if model else 1), path)
