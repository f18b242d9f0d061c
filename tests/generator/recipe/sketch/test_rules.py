"""Which rules a drawing is grown by."""

import json

import pytest

from gallery.services.addresses import draft_at, studio_url
from generator import Recipe, RecipeError
from generator.exports.recipes.recipe_file import recipe_from_document, recipe_json
from generator.recipe.draft import Draft
from generator.recipe.editing import edit
from generator.recipe.presets import CATALOGUE
from generator.recipe.sketch.setting import packed
from tests.support.drawings import ring, stroke

COAST, HILLS, LAKE = ring("land", 50, 50, 40), stroke("hills", 30, 30), ring("lake", 60, 60, 9)
NEW = Recipe("earthlike", "1", sketch=[COAST, HILLS])
OLD = NEW.replace(drawing_rules=1)


def redrawn(draft, *strokes):
    return edit(draft, {"sketch": packed(list(strokes)).text}).draft


def test_only_a_new_drawings_link_spells_out_its_rules():
    assert "drawing_rules=2" in NEW.link and "drawing_rules" not in OLD.link
    assert [Recipe.from_link(each.link).drawing_rules for each in (OLD, NEW)] == ["1", "2"]
    assert "drawing_rules" not in NEW.replace(sketch=None).link
    assert all(p.recipe.drawing_rules == "2" for p in CATALOGUE if "sketch" in p.recipe.changed)


def test_a_link_that_has_lost_or_gained_its_rules_is_refused():
    for link in NEW.link.replace("&drawing_rules=2", ""), OLD.link + "&drawing_rules=2":
        with pytest.raises(RecipeError, match="checksum"):
            Recipe.from_link(link)


def test_a_released_file_has_the_first_rules():
    document = json.loads(recipe_json(NEW, "0" * 64))
    assert recipe_from_document(document) == NEW
    del document["settings"]["drawing_rules"]
    assert recipe_from_document(document) == OLD


def test_a_released_address_of_the_studio_has_the_first_rules():
    assert [draft_at(studio_url(each)).recipe for each in (OLD, NEW)] == [OLD, NEW]
    assert draft_at(studio_url(NEW).replace("&drawing_rules=2", "")).recipe == OLD


def test_a_released_drawing_keeps_its_rules_until_it_is_begun_afresh():
    old = Draft.from_link(OLD.link)
    assert redrawn(old, COAST, HILLS, LAKE).recipe.drawing_rules == "1"
    assert redrawn(redrawn(old, COAST), ring("land", 51, 50, 40)).recipe.drawing_rules == "1"
    assert edit(old, {"seed": "2"}).draft.recipe.drawing_rules == "1"
    assert redrawn(redrawn(old), COAST).recipe.drawing_rules == "2"
    assert redrawn(old, LAKE).recipe.drawing_rules == "2"
    undrawn = Draft.from_link("/l/1/earthlike/1/")
    assert redrawn(undrawn, COAST).recipe.drawing_rules == "2"


def test_places_stay_through_strokes_but_not_through_a_change_of_rules():
    drawn = redrawn(Draft.of(OLD.replace(towns=5)), COAST, HILLS, LAKE)
    assert drawn.recipe.replace(sketch=drawn.recipe.settled_on, settled_on=None, towns=None) == OLD
    renewed = edit(drawn, {"drawing_rules": "2"})
    assert "settled_on" not in renewed.draft.recipe.changed and "afresh" in renewed.notices[0]


@pytest.mark.django_db
def test_only_a_released_drawing_has_a_control_for_its_rules(client):
    hidden = 'data-setting="drawing_rules" hidden'
    assert hidden in client.get(studio_url(NEW)).text
    assert hidden not in client.get(studio_url(OLD)).text
