import numpy as np
import pytest

from generator import Recipe, draw, generate
from generator.pictures.map.marks import Label
from generator.pictures.map.overlay import overlay_of
from generator.places.building import built_in

LAND = Recipe("earthlike", "a", landform="lowlands", extent=2, towns=1, size=129, view="map")


@pytest.mark.parametrize("palette", ["atlas", "antique"])
def test_a_close_map_has_a_roof_wherever_a_scene_has_a_house(palette):
    recipe = LAND.replace(palette=palette, width=1400, labels="off", legend="off")
    pixels = np.asarray(draw(generate(recipe), recipe).convert("RGB"), int)
    houses = built_in(recipe, (0, 0, 2000, 2000), is_even=True).buildings
    houses = houses[houses["kind"] == 0]
    red, green, _ = pixels[tuple((0.7 * houses[n]).astype(int) for n in ("south_m", "east_m"))].T
    assert len(houses) > 50 and np.mean(red > green + 50) > 0.9


def test_a_wide_map_has_symbols_in_their_place():
    recipe = LAND.replace(extent=6)
    layers = {mark.layer for mark in overlay_of(recipe, generate(recipe)).marks}
    assert "places" in layers and "buildings" not in layers


def test_a_map_can_letter_only_its_makers_names_and_keys_a_trail():
    trail = {"tool": "trail", "points": [[1, 1], [5, 4]]}
    own = [{"id": "peak-1", "name": "Aneto"}, {"kind": "site", "name": "Hut", "position": [3, 2]}]
    recipe = LAND.replace(landform="alpine", extent=8, towns=0, places=own, edits=[trail])

    def lettered(labels):
        marks = overlay_of(chosen := recipe.replace(labels=labels), generate(chosen)).marks
        return {mark.text for mark in marks if isinstance(mark, Label) and mark.text.istitle()}

    assert lettered("own") - {"N"} == {"Aneto", "Hut", "Peak", "Landmark", "Trail"} < lettered("on")
