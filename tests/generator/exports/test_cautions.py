import pytest
import trimesh

from generator import PRESETS, Recipe
from generator.exports.advice.cautions import cautions
from generator.exports.formats import FORMATS, Purpose
from generator.exports.source import Source
from tests.support import readers
from tests.support.lands import saved

ABYSS = Recipe.from_link("/l/1/diamond-square/rep/?size=129&water=0.95&sea_depth=natural")
ZIPS = ["unreal.zip", "unity.zip", "godot.zip"]
LAND_FILES = {n: f for n, f in FORMATS.items() if f.purpose not in (Purpose.GAME, Purpose.TABLE)}


def told(recipe, facts=None):
    """What is said of each file that anything is said of."""
    facts = Source(recipe).facts if facts is None else facts
    found = {name: " ".join(cautions(format, recipe, facts)) for name, format in LAND_FILES.items()}
    return {name: words for name, words in found.items() if words}


def test_a_deep_sea_that_was_asked_for_is_named_for_the_files_that_it_harms_until_it_is_limited():
    said = told(ABYSS)
    assert not told(ABYSS.replace(sea_depth=None))
    assert list(said) == [*ZIPS, "model.glb", "heightmap.png", "model.stl"]
    assert all("9,094 m deep" in words and "sea_depth" in words for words in said.values())
    assert [name for name in said if "10,000 m" in said[name]] == ["unity.zip"]
    assert not set(said) & set(told(ABYSS.replace(sea_depth=300)))
    assert "model.stl" not in told(ABYSS.replace(print_water="level"))


def test_the_height_that_it_foretells_is_the_prints(tmp_path):
    recipe = ABYSS.replace(print_width=200, print_base=7, print_exaggeration=1.5, sea_depth=5000)
    height_mm = trimesh.load(saved(Source(recipe), tmp_path / "model.stl")).bounds[1, 2]
    assert f"is {height_mm:.0f} mm tall" in told(recipe)["model.stl"]


def test_a_print_that_was_asked_to_be_too_flat_to_see_is_named():
    recipe = Recipe("diamond-square", "low", size=129, summit=40, print_exaggeration=1)
    assert "rises only 0.50 mm" in told(recipe)["model.stl"]
    assert "model.stl" not in told(recipe.replace(print_exaggeration=5))


@pytest.mark.parametrize("slug", PRESETS)
@pytest.mark.sweep
def test_no_preset_is_warned_of_anything(slug):
    assert not told(PRESETS[slug].replace(size=min(PRESETS[slug].size, 129)))


@pytest.mark.parametrize("setting", [{"tiles": 2}, {"sea_depth": 50}], ids=str)
def test_every_file_of_heights_follows_a_setting_or_says_that_it_does_not(setting):
    [name], said = setting, told(ABYSS.replace(**setting), facts={})
    for file, format in LAND_FILES.items():
        if not file.startswith(("picture.", "panorama.", "layers.", "places.", "recipe.")):
            assert (name in format.options) != (" does not apply" in said.get(file, ""))


def test_a_limit_on_a_sea_that_is_not_printed_is_named():
    said = told(ABYSS.replace(sea_depth=50, print_water="level"))
    assert "does nothing" in said["model.stl"]


@pytest.mark.parametrize("name", ZIPS)
def test_a_zips_note_holds_its_cautions(name, tmp_path):
    note = " ".join(readers.Note(saved(Source(ABYSS), tmp_path / name)).text.split())
    said = cautions(FORMATS[name], ABYSS, Source(ABYSS).facts)
    assert said and all(caution in note for caution in said)
