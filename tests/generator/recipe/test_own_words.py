from urllib.parse import quote

import pytest
from hypothesis import given, strategies

from generator import Recipe, RecipeError
from generator.exports.recipes.recipe_file import parse_json, recipe_from_document, recipe_json
from tests.support.words import HOSTILE

MAP = Recipe("world", "words", view="map")
HANDLED = (
    "{}", "{}.", "{}!)", "<{}>", "{}**", "{}&utm_source=x", "{}?fbclid=1",
)  # fmt: skip


@pytest.mark.parametrize("words", HOSTILE)
@pytest.mark.parametrize("setting", ["title", "places"])
def test_words_come_back_whole_from_a_link_however_it_is_handled(words, setting):
    value = words if setting == "title" else [{"id": "town-1", "name": words}]
    recipe = MAP.replace(**{setting: value})
    link = recipe.link
    for handled in (
        *(form.format(link) for form in HANDLED),
        quote(link, safe=""),
        link.replace("_", "\\_"),
    ):
        assert getattr(Recipe.from_link(handled.lstrip("<")), setting) == value
    assert recipe_from_document(parse_json(recipe_json(recipe, ""))) == recipe


@given(strategies.text(strategies.characters(exclude_categories=("Cc", "Cs", "Cn")), max_size=80))
def test_any_title_comes_back(text):
    assert Recipe.from_link(MAP.replace(title=text).link).title == " ".join(text.split())


@pytest.mark.parametrize(
    ("typed", "title"),
    [("Isle%20of+Mist", "Isle of Mist"), ("A%26B%21", "A&B!"), ("map_41", "map_41"), ("Ω", "Ω")],
)
def test_a_title_typed_into_an_address_is_read_as_a_browser_writes_it(typed, title):
    assert Recipe.from_link(f"{MAP.link}&title={typed}").title == title


def test_the_packing_is_frozen():
    edits = [{"id": "peak-2", "remove": True}, {"kind": "site", "name": "Å", "at": [0.25, 1.0]}]
    link = MAP.replace(title="Å b!", places=edits).link
    assert "title=_c3_85+b_21&places=1g1lp2tsf684lt28b15splx35171rb29l6nr0ld9j60r0x0z3&" in link
    assert Recipe.from_link(link).places == edits


def test_changes_that_are_cut_short_never_pass_for_others():
    link = MAP.replace(
        places=[{"id": "town-1", "name": "Ash"}, {"id": "town-2", "name": "Oak"}]
    ).link
    for end in range(link.index("places=") + 8, link.index("&place_rules")):
        with pytest.raises(RecipeError, match="cut short"):
            Recipe.from_link(link[:end])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"title": "x" * 81}, "up to 80"),
        ({"title": "a\0b"}, "one line of text"),
        ({"places": "[{"}, "not valid JSON"),
        ({"places": [{"id": "castle-1", "name": "x"}]}, "like “town-3”"),
        ({"places": [{"id": "peak-1", "kind": "city"}]}, "only a town"),
        ({"places": [{"id": "river-1", "at": [0, 0]}]}, "not moved"),
        ({"places": [{"name": "Nowhere"}]}, "needs a “position” or an “at”"),
        ({"places": [{"at": [2, 0]}]}, "from 0 to 1"),
        ({"places": [{"id": "town-1", "name": n} for n in "ab"]}, "twice"),
        ({"places": [{"at": [0, 0], "name": "x" * 40}] * 100}, "do not fit"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause(settings, cause):
    with pytest.raises(RecipeError, match=cause):
        MAP.replace(**settings)
