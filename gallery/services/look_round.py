"""What the page that looks round is told of a spot."""

import math
from itertools import product
from typing import Any

import numpy as np

from gallery.services.addresses import studio_url
from generator.arrays import Array
from generator.explorer.look_round.spots import pictured_part, standing_at, without_gaze
from generator.explorer.look_round.steps import roads_round, step_m, steps_from
from generator.pictures.map.tiles import Tile, deepest_zoom, tile_recipe
from generator.pictures.scene.camera import bearing
from generator.pictures.scene.faces import LEVELS
from generator.recipe.closeups import land_size_m
from generator.recipe.draft import Draft
from generator.recipe.recipe import Recipe

INSET_STEPS = 10  # from the middle of the inset map to its edge
MAP_STEPS = 40  # across a tile of the map, when one goes back to it
TURN_DEG = 45  # of a link that turns
LAYOUT = [
    {"solid": level.solid, "reach": level.reach, "focal": level.focal, "faces": level.faces}
    for level in LEVELS
]


def _position_m(spot: Recipe) -> Array:
    return np.round(1000 * np.array([spot.stand_east, spot.stand_south]))


def described(spot: Draft) -> dict[str, Any]:
    """The browser adds the gaze to `link`."""
    longer_m = max(land_size_m(spot.recipe.settings))
    return {
        "at": [spot.recipe.stand_east, spot.recipe.stand_south],
        "link": without_gaze(spot).link_to(),
        "faces_link": pictured_part(spot.recipe).link,
        "map_zoom": max(round(math.log2(longer_m / (MAP_STEPS * step_m(spot.recipe))), 2), 0),
        "studio": studio_url(without_gaze(spot)),
    }


def _inset_tiles(spot: Recipe, reach_m: float) -> list[dict[str, Any]]:
    """The tiles of the map that hold the ground within reach. There are four at most."""
    size_m = land_size_m(spot.settings)
    z = min(max(int(math.log2(max(size_m) / (2 * reach_m))), 0), deepest_zoom(size_m))
    side_m = max(size_m) / 2**z
    columns, rows = (
        sorted({int((m - reach_m) // side_m), int(m // side_m), int((m + reach_m) // side_m)})
        for m in _position_m(spot)
    )
    return [
        {
            "address": tile_recipe(spot, tile).link_to("tiles/{}/{}/{}.webp".format(*tile)),
            "corner": [x * side_m / 1000, y * side_m / 1000],
            "side": side_m / 1000,
        }
        for x, y in product(columns, rows)
        if (tile := Tile(z, x, y)).is_on(size_m)
    ]


def surroundings_of(spot: Draft) -> dict[str, Any]:
    """The steps from a spot, and its inset map in km. This grows the land."""
    recipe = spot.recipe
    here_m, reach_m = _position_m(recipe), INSET_STEPS * step_m(recipe)
    roads = roads_round(recipe, here_m, reach_m)
    return {
        "steps": [
            {
                "direction": step.direction,
                "words": step.words,
                "is_by_road": step.is_by_road,
                "spot": described(standing_at(spot, step.position_m)),
            }
            for step in steps_from(recipe, here_m, roads)
        ],
        "inset": {
            "reach": reach_m / 1000,
            "tiles": _inset_tiles(recipe, reach_m),
            "roads": [(line_m / 1000).round(4).tolist() for line_m in roads],
        },
    }


def plain_moves(spot: Draft) -> dict[str, Draft]:
    """Turns and steps for a page without scripts, which must answer before the land has grown."""
    direction = spot.recipe.direction
    ahead_m = step_m(spot.recipe) * np.array(bearing(direction))
    here_m = _position_m(spot.recipe)
    moves = {
        "Turn left": spot.replace(direction=(direction - TURN_DEG) % 360),
        "Step forward": standing_at(spot, here_m + ahead_m),
        "Step back": standing_at(spot, here_m - ahead_m),
        "Turn right": spot.replace(direction=(direction + TURN_DEG) % 360),
    }
    return {words: moved for words, moved in moves.items() if moved != spot}
