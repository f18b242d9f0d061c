"""Tiles of the map at every zoom, on two threads, in fastscapelib steps."""

import io
from collections.abc import Iterator
from itertools import count, product
from random import Random
from typing import Any

import numpy as np

from benchmarks.erosion import peer_step_of, rough_land
from benchmarks.harness import Task, best_seconds
from generator import Recipe
from generator.caches import one_job, store
from generator.pictures.map.tiles import Tile, deepest_zoom, tile_recipe
from generator.preview import map_tile
from generator.recipe.closeups import land_size_m
from generator.recipe.edits.tools import TOOLS
from generator.work import working

LAND = Recipe("earthlike", "bench", view="map", contours="on")
DEAREST = LAND.replace(extent=16)  # its ground has the most points to a pixel
REPEATS = 4


def served(recipe: Recipe, tile: Tile) -> None:
    """All that the server does for a tile that it has not kept."""
    with one_job():
        picture = map_tile(tile_recipe(Recipe.from_link(recipe.link), tile), tile)
    picture.save(io.BytesIO(), "WEBP", quality=86, method=0)


def _edits(number: int) -> Iterator[dict[str, Any]]:
    """Every tool in turn, from 100 m to 1 km across, over the middle of the land."""
    chance, turns = Random(1), np.linspace(0, 2 * np.pi, 8, endpoint=False)
    for _, tool in zip(range(number), (name for _ in count() for name in TOOLS), strict=False):
        middle = [LAND.extent * chance.uniform(0.2, 0.8) for _ in range(2)]
        radius_km = 0.05 * 10 ** chance.random()
        ring = middle + radius_km * np.column_stack([np.cos(turns), np.sin(turns)])
        yield {"tool": tool, "points": ring[:3] if TOOLS[tool].is_line else ring}


def _tile_at(z: int, position_km: list[float]) -> Tile:
    return Tile(z, *(int(km / LAND.extent * 2**z) for km in position_km))


def _visiting(recipe: Recipe, z: int, places_km: list[list[float]]) -> Task:
    """Each call is at another place, so that no fine ground is left from the last."""
    places = iter(places_km)
    return lambda: served(recipe, _tile_at(z, next(places)))


def _redrawn(edited: Recipe, z: int) -> int:
    earlier = edited.replace(edits=edited.edits[:-1])
    tiles = (Tile(z, *at) for at in product(range(2**z), repeat=2))
    return sum(tile_recipe(edited, tile) != tile_recipe(earlier, tile) for tile in tiles)


def run() -> None:
    peer_step, edited = peer_step_of(rough_land()), LAND.replace(edits=list(_edits(100)))
    places_km = [
        edit["points"][0] for edit in reversed(edited.edits) if not TOOLS[edit["tool"]].cover
    ]
    with working(threads=2):
        lands = ("no edits", LAND, 1), ("no edits, 16 km", DEAREST, 1), ("100 edits", edited, 1.5)
        for name, recipe, budget in lands:
            served(recipe, Tile(0, 0, 0))  # this solves the land and its edits
            steps = []
            for z in range(deepest_zoom(land_size_m(recipe.settings)) + 1):
                ours, step = best_seconds(
                    _visiting(recipe, z, places_km), peer_step, repeats=REPEATS
                )
                steps.append(ours / step)
            each = ", ".join(f"{ratio:.2f}" for ratio in steps)
            print(f"  {name}, from zoom 0: {each} steps (target at most {budget})", flush=True)
    print(f"  the hundredth edit redraws {_redrawn(edited, 4)} of the 256 tiles at zoom 4")
    print(f"  caches then hold {store.held_bytes >> 20} of their {store.budget_bytes >> 20} MB")
