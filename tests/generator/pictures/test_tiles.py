import numpy as np
import pytest

from generator import Recipe
from generator.pictures.map import tiles
from generator.pictures.map.tiles import Tile, tile_recipe
from generator.preview import map_tile
from generator.recipe.edits.tools import TOOLS
from tests.support.edits import random_edit

LAND = Recipe("earthlike", "tiles", landform="highlands", extent=16, view="map", contours="on")
POND = {"tool": "lake", "points": [[8, 7]], "width": 700}
FAR = {"tool": "raise", "points": [[1, 1]], "width": 300}


def pixels(recipe, *address):
    tile = Tile(*address)
    return np.asarray(map_tile(tile_recipe(recipe, tile), tile))


@pytest.mark.parametrize(
    "recipe", [LAND, LAND.replace(extent=14, edits=[POND]), Recipe("world", "tiles", size=129)]
)
def test_tiles_meet_as_one_picture_would(recipe, monkeypatch):
    """Four tiles of half the size lie exactly over one, so a seam would differ from its middle."""
    whole = pixels(recipe, 3, 3, 3).astype(int)
    monkeypatch.setattr(tiles, "TILE_PIXELS", 256)
    exaggeration_of = tiles.exaggeration_of
    monkeypatch.setattr(tiles, "exaggeration_of", lambda land, m: exaggeration_of(land, 2 * m))
    parts = np.vstack([np.hstack([pixels(recipe, 4, x, y) for x in (6, 7)]) for y in (6, 7)])
    assert np.abs(parts - whole).max() <= 1 and whole.std() > 5


def test_an_edit_is_in_the_recipes_of_only_the_tiles_that_it_touches():
    touched, edited = Tile(3, 3, 3), LAND.replace(edits=[FAR, POND], closeup=2, towns=5)
    assert tile_recipe(edited, touched) == tile_recipe(LAND.replace(edits=[POND]), touched)
    assert tile_recipe(edited, Tile(3, 7, 7)) == tile_recipe(LAND, Tile(3, 7, 7))
    assert (pixels(edited, *touched) != pixels(LAND, *touched)).any()


def test_a_tile_is_clear_beyond_the_border_and_there_are_none_farther_out():
    strip = LAND.replace(shape="2x1")
    alpha = pixels(strip, 0, 0, 0)[..., 3]
    assert alpha[:256].all() and not alpha[256:].any()
    off = Tile(1, 0, 1), Tile(1, 2, 0), Tile(1, -1, 0), Tile(30, 0, 0)
    assert Tile(1, 1, 0).is_on((16000, 8000)) and not any(t.is_on((16000, 8000)) for t in off)


@pytest.mark.parametrize("z", [3, 5, 7])
def test_the_edits_that_a_tile_leaves_out_would_not_have_changed_it(z):
    chance = np.random.default_rng(z)
    edits = [random_edit(tool, chance.uniform(6.6, 9.4, 2), 0.15, chance) for tool in [*TOOLS] * 2]
    edited, counts = LAND.replace(edits=edits), []
    for edit in edits[:4]:
        tile = Tile(z, *(int(km / 16 * 2**z) for km in edit["points"][0]))
        own = tile_recipe(edited, tile)
        assert tile_recipe(own, tile) == own
        assert (np.asarray(map_tile(own.replace(edits=edits), tile)) == pixels(edited, *tile)).all()
        counts.append(len(own.edits))
    assert 0 < min(counts) < len(edits)
