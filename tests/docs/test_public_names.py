"""What a released manual named stays where it was, whatever the manual says now."""

from pkgutil import resolve_name

import pytest

RELEASED = [
    "generator:PRESETS",
    "generator:Recipe.from_link",
    "generator:RecipeError",
    "generator:Terrain",
    "generator:draw",
    "generator:generate",
    "generator.exports.reading:read_recipe",
    "generator.exports.saving:save",
    "generator.exports.source:Source",
    "generator.pictures.scene.composition:camera_for",
    "generator.recipe.reference",
    "generator.work:working",
]


@pytest.mark.parametrize("name", RELEASED)
def test_a_name_from_a_released_manual_can_be_imported(name):
    assert resolve_name(name)
