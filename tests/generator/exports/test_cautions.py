import pytest
import trimesh

from generator import PRESETS, Recipe
from generator.exports.cautions import cautions
from generator.exports.formats import FORMATS, Purpose
from generator.exports.source import Source
from tests.support import readers
from tests.support.lands import saved

ABYSS = Recipe.from_link("/l/1/diamond-square/rep/?size=129&water=0.95")
ZIPS = ["unreal.zip", "unity.zip", "godot.zip"]
LAND_FILES = {n: f for n, f in FORMATS.items() if f.purpose not in (Purpose.GAME, Purpose.TABLE)}


def told(recipe, facts=None):
    """What is said of each file that anything is said of."""
    facts = Source(recipe).facts if facts is None else facts
    found = {name: " ".join(cautions(format, recipe, facts)) for name, format in LAND_FILES.items()}
    return {name: words for name, words in found.items() if words}


def test_a_deep_sea_is_named_for_the_files_that_it_harms_until_it_is_limited():
    said = told(ABYSS)
    assert list(said) == [*ZIPS, "model.glb", "heightmap.png", "model.stl"]
    assert all("9,094 m deep" in words and "sea_depth" in words for words in said.values())
    assert [name for name in said if "10,000 m" in said[name]] == ["unity.zip"]
    assert not set(said) & set(told(ABYSS.replace(sea_depth=300)))
    assert "model.stl" not in told(ABYSS.replace(print_water="level"))


def test_the_height_that_it_foretells_is_the_prints(tmp_path):
    recipe = ABYSS.replace(print_width=200, print_base=7, print_exaggeration=1.5, sea_depth=5000)
    height_mm = trimesh.load(saved(Source(recipe), tmp_path / "model.stl")).bounds[1, 2]
    assert f"is {height_mm:.0f} mm tall" in told(recipe)["model.stl"]


def test_a_high_plain_is_a_flat_print():
    facts = {"spacing_m": 100, "lowest_m": 4000, "highest_m": 4100}
    [words] = cautions(FORMATS["model.stl"], Recipe("world", "0", size=151), facts)
    assert "only 1.00 mm" in words and words.endswith("to about 8.")


def test_a_print_too_flat_to_see_is_named():
    recipe = Recipe("diamond-square", "low", size=129, summit=40)
    assert "rises only 0.50 mm" in told(recipe)["model.stl"]
    assert "model.stl" not in told(recipe.replace(print_exaggeration=5))


@pytest.mark.parametrize(
    ("extent", "size", "advice"), [(100, 513, "raise"), (1, 4097, "lower"), (1, 2050, "lower")]
)
def test_a_spacing_that_terrain3d_refuses_is_named(extent, size, advice):
    facts = {"highest_m": 900, "lowest_m": -50, "spacing_m": 1000 * extent / (size - 1)}
    said = told(Recipe("world", "a", extent=extent, size=size), facts)
    assert said.keys() - {"model.stl"} == {"godot.zip"}  # a land of 100 km is a flat print
    assert f"{advice} “Grid size”" in said["godot.zip"]


@pytest.mark.parametrize("slug", PRESETS)
def test_no_preset_is_warned_of_its_sea_and_only_two_are_flat_prints(slug):
    said = told(PRESETS[slug].replace(size=min(PRESETS[slug].size, 129)))
    if slug in ("skerries", "whole-region"):
        assert "rises only" in said.pop("model.stl")
    assert all(words.startswith("The points are") for words in said.values())


@pytest.mark.parametrize("setting", [{"tiles": 2}, {"sea_depth": 50}], ids=str)
def test_every_file_of_heights_follows_a_setting_or_says_that_it_does_not(setting):
    [name], said = setting, told(ABYSS.replace(**setting), facts={})
    for file, format in LAND_FILES.items():
        if not file.startswith(("picture.", "panorama.", "places.", "recipe.")):
            assert (name in format.options) != (" does not apply" in said.get(file, ""))


def test_a_limit_on_a_sea_that_is_not_printed_is_named():
    said = told(ABYSS.replace(sea_depth=50, print_water="level"))
    assert "does nothing" in said["model.stl"]


@pytest.mark.parametrize("name", ZIPS)
def test_a_zips_note_holds_its_cautions(name, tmp_path):
    note = " ".join(readers.Note(saved(Source(ABYSS), tmp_path / name)).text.split())
    said = cautions(FORMATS[name], ABYSS, Source(ABYSS).facts)
    assert said and all(caution in note for caution in said)
