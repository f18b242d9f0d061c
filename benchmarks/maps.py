"""A lettered map against the plain one, each from nothing, on two threads."""

import itertools
from functools import partial

from benchmarks.harness import against
from generator import Recipe, draw, generate
from generator.work import working

LETTERED = {"towns": 16, "title": "The Western Isles", "grid": "hex"}


def _map(method: str, seeds: itertools.count, **settings: object) -> None:
    """A new seed each time, so that nothing is remembered."""
    recipe = Recipe(method, next(seeds), view="map", **settings)
    draw(generate(recipe), recipe)


def run() -> None:
    with working(threads=2):
        for method in "earthlike", "world":
            lettered = partial(_map, method, itertools.count(), **LETTERED)
            plain = partial(_map, method, itertools.count())
            against("the plain map", plain, (f"{method} with 16 towns and hexes", 0.5, lettered))
