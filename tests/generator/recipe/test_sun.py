"""Which recipes have a true sun, how links say so, and what their hours mean."""

import json
from itertools import product

import pytest

from generator import Recipe
from generator.explorer.map_changes import changes_for
from generator.exports.recipes.recipe_file import recipe_from_document, recipe_json
from generator.recipe.daytime import day_in_words, elevation_deg
from generator.recipe.draft import Draft
from generator.recipe.editing import edit
from generator.recipe.errors import RecipeError
from generator.recipe.moods import MOODS, in_mood

LAND = Recipe("earthlike", "1")
STANDING = LAND.replace(stand_east=5, stand_south=6)
RELEASED = "/l/1/earthlike/1/?stand_east=5&stand_south=6"


@pytest.mark.parametrize("typed", [True, "true", "True", " TRUE "])
def test_it_is_asked_for_by_the_word_or_the_value(typed):
    assert LAND.replace(sun=typed).link == "/l/1/earthlike/1/?sun=true"
    assert recipe_from_document({"seed": "1", "settings": {"sun": typed}}).sun == "true"


def test_false_is_refused_with_the_words_that_would_do():
    with pytest.raises(RecipeError, match="“auto”, or “true”"):
        LAND.replace(sun=False)


def test_it_is_the_default_for_a_standpoint_and_on_a_continent_and_nowhere_else():
    continent = Recipe("continent", "1", view="scene")
    assert STANDING.sun == continent.sun == Recipe.from_link(continent.link).sun == "true"
    assert LAND.sun == continent.replace(framing="block").sun == "auto"
    assert Recipe.from_link(continent.replace(sun="auto").link).sun == "auto"


def test_a_released_link_keeps_its_sun_and_a_new_one_spells_out_its_own():
    released = Recipe.from_link(RELEASED)
    assert (released.sun, released.link) == ("auto", RELEASED)
    assert released.replace(hour=9, direction=3).sun == "auto"
    assert STANDING.link == f"{RELEASED}&sun=true"
    for recipe in released, STANDING:
        assert recipe_from_document(json.loads(recipe_json(recipe, "0"))) == recipe


def test_whoever_asks_for_a_lighting_gets_it():
    assert Recipe("earthlike", "1", stand_east=5, lighting="ahead").lighting == "ahead"
    assert STANDING.replace(lighting="ahead", sun=True).sun == "true"


def test_a_draft_keeps_its_sun_through_its_link_its_fields_and_a_map():
    choices = {
        "method": ("earthlike", "continent"), "view": ("scene", "map"), "stand_east": (None, 5),
        "sun": (None, "auto", "true", 90), "lighting": (None, "ahead"), "framing": (None, "block"),
    }  # fmt: skip
    for values in product(*choices.values()):
        draft = Draft({"seed": "1", **dict(zip(choices, values, strict=True))})
        assert Recipe.from_link(draft.link_to()) == draft.recipe
        assert draft.link_to().count("sun=") <= 1
        for read in Draft.from_link(draft.link_to()), Draft.from_fields(draft.fields):
            assert read.replace(view="scene").recipe == draft.replace(view="scene").recipe


def test_a_true_sun_can_be_chosen_while_a_lighting_is_kept():
    ahead = Draft.of(STANDING.replace(lighting="ahead"))
    assert edit(ahead, {"sun": "true"}).draft.recipe.sun == "true"
    assert ahead.leading_to(STANDING).recipe == STANDING


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "In summer at 46° N, the sun rises at 4:07 and sets at 19:53."),
        ({"climate": "arctic"}, "In summer at 70° N, the sun never sets."),
        ({"climate": "arctic", "season": "winter"}, "In winter at 70° N, the sun never rises."),
        ({"sun": 90}, "The sun rises at 6:00 and sets at 18:00."),
    ],
)
def test_the_words_for_the_hour_are_those_of_the_place_and_the_season(changes, words):
    assert day_in_words(STANDING.replace(**changes)) == words


@pytest.mark.parametrize("name", ["Dawn mist", "Sunset", "Blue hour", "Moonlight"])
def test_a_mood_has_its_own_light_under_a_true_sun_or_else_stages_the_sun(name):
    wanted = elevation_deg(in_mood(LAND, MOODS[name]))
    true = in_mood(STANDING.replace(season="winter"), MOODS[name])
    assert true.sun == "true" and elevation_deg(true) == pytest.approx(wanted, abs=0.5)
    polar = in_mood(STANDING.replace(climate="arctic"), MOODS[name])
    assert polar.sun == ("true" if name == "Dawn mist" else "auto")


def test_a_sunset_stays_one_when_the_camera_is_set_down_and_a_notice_says_when_it_is():
    change = json.dumps({"of": "camera", "at": [5, 6]})
    sunset = in_mood(LAND, MOODS["Sunset"])
    settings, notice = changes_for(sunset, change)
    stood = sunset.replace(**settings)
    assert stood.sun == "true" and "19:36" in notice
    assert elevation_deg(stood) == pytest.approx(elevation_deg(sunset), abs=0.5)
    assert "hour" not in changes_for(LAND, change).settings
