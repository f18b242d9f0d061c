"""Political and climate maps, as pictures, tiles and PDFs."""

import numpy as np
import pytest
import shapely

from generator import Recipe, draw, generate
from generator.exports.source import Source
from generator.ground.biomes import BIOMES, biome_shares
from generator.pictures.map.marks import WIDTH, Label
from generator.pictures.map.overlay import overlay_of
from generator.pictures.map.political import TINTS, tint_numbers
from generator.pictures.map.river_widths import drawn_half_widths
from generator.pictures.map.sheet import relief_map
from generator.pictures.map.tiles import Tile, tile_recipe
from generator.pictures.palettes import rgb
from generator.places.realms import box_of, claims_in, realms_in
from generator.preview import map_tile
from tests.support.lands import saved

CONTINENT = Recipe("continent", "4", size=257, width=512)
POLITICAL = CONTINENT.replace(palette="political", realms=6)
ISLAND = Recipe("earthlike", "vale", size=129, view="map", width=300)


def pictures_of(recipe):
    tile = Tile(0, 0, 0)
    pictures = (
        relief_map(generate(recipe), recipe, 512, 512),
        map_tile(tile_recipe(recipe, tile), tile),
    )
    return [np.asarray(picture)[..., :3] / 255 for picture in pictures]


def labels_of(recipe):
    return {m.text: m for m in overlay_of(recipe, generate(recipe)).marks if isinstance(m, Label)}


def test_each_realm_has_its_tint_in_a_picture_and_in_a_tile():
    tints, claims = tint_numbers(POLITICAL), claims_in(POLITICAL)
    assert all(
        tints[a] != tints[b]
        for a in claims
        for b in claims
        if a < b and claims[a].intersects(claims[b])
    )
    east_m, south_m = (np.indices((512, 512))[::-1] + 0.5) * 3e6 / 512
    for pixels in pictures_of(POLITICAL):
        for number, realm in enumerate(realms_in(POLITICAL, box_of(POLITICAL)).realms, 1):
            colour = np.median(pixels[shapely.contains_xy(realm.ground, east_m, south_m)], axis=0)
            assert colour == pytest.approx(rgb(TINTS[tints[number]][0]), abs=0.05)


def test_the_name_of_each_realm_lies_across_it():
    labels = labels_of(POLITICAL)
    for realm in realms_in(POLITICAL, box_of(POLITICAL)).realms:
        letters_m = np.array([run[1:3] for run in labels[realm.name.upper()].runs]) * 3e6 / WIDTH
        assert shapely.contains_xy(realm.ground, *letters_m.T).mean() > 0.6
    assert {"Capital", "Border", "40°N"} <= labels.keys()


def test_a_political_tile_changes_with_a_border_but_not_with_a_name():
    tile, grant = Tile(1, 0, 0), {"id": "realm-1", "outline": [[0, 0], [900, 0], [900, 900]]}
    plain = tile_recipe(POLITICAL, tile)
    assert (
        tile_recipe(POLITICAL.replace(towns=9, places=[{"id": "realm-1", "name": "A"}]), tile)
        == plain
    )
    assert tile_recipe(POLITICAL.replace(places=[grant]), tile) != plain
    assert not tile_recipe(POLITICAL.replace(palette="atlas"), tile).realms


def test_a_political_map_without_realms_says_so():
    recipe = ISLAND.replace(palette="political")
    assert "realms" in overlay_of(recipe, generate(recipe)).notes[0]
    assert draw(generate(recipe), recipe).width == 300


def test_a_climate_map_has_the_colours_of_its_key():
    recipe = CONTINENT.replace(palette="climate")
    terrain, labels = generate(recipe), labels_of(recipe)
    is_pure = (biome_shares(terrain.weather) > 0.7) & (np.abs(terrain.heights_m - 500) < 480)
    common = [pair for pair in zip(BIOMES.values(), is_pure, strict=True) if pair[1].sum() > 400]
    assert len(common) > 2
    for pixels in pictures_of(recipe):
        for biome, where in common:
            colour = np.median(pixels[::2, ::2][where[:-1, :-1]], axis=0)
            assert (
                colour == pytest.approx(rgb(biome.key_colour), abs=0.05) and biome.label in labels
            )


@pytest.mark.parametrize(("climate", "biome"), [("temperate", "Forest"), ("arid", "Desert")])
def test_a_land_of_one_climate_shows_that(climate, biome):
    labels = labels_of(ISLAND.replace(palette="climate", climate=climate))
    assert labels.keys() & {"Forest", "Desert"} == {biome}


def test_a_great_river_is_drawn_much_wider_than_a_brook():
    terrain, pixel_m = generate(CONTINENT), 3e6 / 1800
    true = np.concatenate([river.widths_m[1:] for river in terrain.rivers]) / 2 / pixel_m
    drawn = drawn_half_widths(terrain.land, np.sort(true), pixel_m, 3e6, 1)
    assert true.max() < 0.5 and (np.diff(drawn) >= 0).all() and drawn[-1] > 4 * drawn[0]


@pytest.mark.parametrize("palette", ["political", "climate"])
@pytest.mark.slow
def test_they_are_printed(palette, tmp_path):
    recipe = ISLAND.replace(palette=palette, realms=3)
    assert saved(Source(recipe), tmp_path / "map.pdf").read_bytes().startswith(b"%PDF")
