"""What a file gets when its recipe leaves the choice open, and that it says so."""

import numpy as np
import pytest
import trimesh
from PIL import Image

from generator import Recipe, import_heightmap
from generator.exports.advice.choices import choices
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from tests.generator.exports.test_reading_back import READERS, read_back
from tests.support import readers
from tests.support.heightmaps import land_m
from tests.support.lands import saved

ABYSS = Recipe.from_link("/l/1/diamond-square/rep/?size=129&water=0.95")
LOWLANDS = Recipe("earthlike", "1", landform="lowlands", extent=120, size=129)
FLAT_LANDS = {
    "lowlands": lambda: LOWLANDS,
    "a small print": lambda: LOWLANDS.replace(print_width=30),
    "a window": lambda: LOWLANDS.replace(closeup=20, closeup_east=50, closeup_south=50),
    "islets in a deep sea": lambda: ABYSS.replace(summit=20),
    "a high plain": lambda: import_heightmap(4000 + land_m() / 50, spacing=500),
}


def said(name, source):
    return " ".join(choices(FORMATS[name], source.recipe, source.facts))


@pytest.mark.parametrize("land", FLAT_LANDS)
@pytest.mark.sweep
def test_low_land_is_printed_with_4_mm_of_relief_and_says_by_what_stretch(land, tmp_path):
    source = Source(FLAT_LANDS[land]())
    path, terrain, recipe = saved(source, tmp_path / "model.stl"), source.terrain, source.recipe
    header = path.read_bytes()[:80].decode()
    shore_mm = max(float(header.split("Z=")[1].split(";")[0]), recipe.print_base)
    land_mm = trimesh.load(path).bounds[1, 2] - shore_mm
    assert 4 <= land_mm < 9 and shore_mm - recipe.print_base <= 2 * land_mm
    true_mm = (terrain.highest_m - max(terrain.lowest_m, 0)) * recipe.print_width / terrain.width_m
    times = round(2 * land_mm / true_mm) / 2
    assert f"(x{times:g}" in header and f"exaggerated {times:g} times" in said("model.stl", source)


@pytest.mark.parametrize("recipe", [LOWLANDS.replace(print_exaggeration=1), ABYSS], ids=str)
def test_a_print_is_true_to_scale_if_that_was_asked_or_is_tall_enough(recipe, tmp_path):
    source = Source(recipe)
    assert b"(x1" in saved(source, tmp_path / "model.stl").read_bytes()[:80]
    assert "exaggerated" not in said("model.stl", source)


@pytest.mark.parametrize("reader", [n for n, (file, _) in READERS.items() if "heights" not in file])
def test_a_deep_sea_takes_only_half_of_a_files_range(reader, tmp_path):
    source = Source(ABYSS.replace(size=505 if "unreal" in reader else 129))
    reading = read_back(reader, source, tmp_path)
    span_m = reading.heights_m.min(), reading.heights_m.max()
    top_m = source.terrain.highest_m
    assert span_m == pytest.approx((-int(top_m), top_m), abs=reading.step_m + 0.001)
    assert f"limited to {int(top_m):,} m" in said(READERS[reader][0], source)


def test_each_file_holds_the_depth_that_was_chosen(tmp_path):
    source = Source(ABYSS)
    for name in "unreal.zip", "unity.zip", "godot.zip", "blender.zip":
        note = readers.Note(saved(source, tmp_path / name))
        assert "limited to 1,400 m" in " ".join(note.text.split())
    assert Image.open(saved(source, tmp_path / "heightmap.png")).text["sea_depth_m"] == "1400.0"
    extras = readers.glb_tree(saved(source, tmp_path / "model.glb"))["asset"]["extras"]
    assert extras["sea_depth_m"] == pytest.approx(1400)
    assert b"sea 1400 m" in saved(source, tmp_path / "model.stl").read_bytes()[:80]


def test_an_ordinary_sea_and_a_survey_of_the_floor_alone_are_left_as_they_are():
    for recipe in Recipe("world", "rep", size=65), import_heightmap(land_m() - 5000):
        source = Source(recipe)
        assert source.terrain_for("heightmap.png") is source.terrain and not said(
            "heightmap.png", source
        )


def test_windows_share_the_chosen_depth_and_so_their_edges():
    land = import_heightmap(5 * (land_m() - 1400), size=33, closeup=0.48, closeup_south=0.1)
    west, east = (Source(land.replace(closeup_east=km)) for km in (0.8, 1.28))
    assert west.terrain_for("heightmap.png").lowest_m > 0.7 * west.terrain.lowest_m
    edges_m = (
        west.terrain_for("heightmap.png").heights_m[:, -1],
        east.terrain_for("heightmap.png").heights_m[:, 0],
    )
    np.testing.assert_array_equal(*edges_m)


def test_unitys_heights_fit_terrain_tools(tmp_path):
    source = Source(ABYSS.replace(summit=5000, water=0.6, tiles=2))
    assert source.terrain.highest_m - source.terrain.lowest_m > 10_000
    tiles = list(readers.terrain_tools_tiles(saved(source, tmp_path / "unity.zip")))
    assert max(tile.heights_m.max() for tile in tiles) == pytest.approx(5000, abs=1)
    assert "The sea's depth is limited" in said("unity.zip", source)


def test_land_taller_than_terrain_tools_take_gets_no_file_for_them(tmp_path):
    source = Source(import_heightmap(10 * land_m(), tiles=2, level_data="off"))
    note = readers.Note(saved(source, tmp_path / "unity.zip"))
    assert not (note.folder / "terrain-tools.raw").exists() and "no file for" in note.text
