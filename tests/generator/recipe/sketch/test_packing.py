import random

import pytest
from hypothesis import given

from generator import Recipe, RecipeError
from generator.recipe.bits import ALPHABET, checksum
from generator.recipe.presets import DRAWN_ISLAND
from generator.recipe.sketch.packing import pack, unpack
from generator.recipe.sketch.strokes import read_strokes
from tests.support.drawings import DRAWINGS
from tests.support.recipes import sketches

PACKED = pack(read_strokes(DRAWN_ISLAND))


def is_whole(text):
    return unpack(text)[1]


def test_the_layout_is_the_one_in_the_manual():
    count, tool, steps, order = "00000001", "01000", "101", "010"  # one river, of two points
    first, east, south = f"{100:010b}{200:010b}", "01010", "111"  # steps of 3 and −2
    bits = count + tool + steps + first + order + east + south + "000"
    text = "1" + "".join(ALPHABET[int(bits[i : i + 5], 2)] for i in range(0, len(bits) - 4, 5))
    river = read_strokes([{"tool": "river", "points": [[0.1, 0.2], [0.103, 0.198]]}])
    assert pack(river) == text + checksum(text)


@given(sketches)
def test_strokes_come_back_from_their_letters(sketch):
    strokes = read_strokes(sketch)
    assert pack(strokes).isalnum() and unpack(pack(strokes)) == (strokes, True)


@given(sketches)
def test_a_drawing_comes_back_from_its_link_and_from_its_own_strokes(sketch):
    recipe = Recipe("earthlike", "1", sketch=sketch)
    assert Recipe.from_link(recipe.link) == recipe == recipe.replace(sketch=recipe.sketch)


def test_a_link_that_is_cut_anywhere_in_its_land_never_opens_another():
    link = Recipe("earthlike", "1", size=513, **DRAWINGS["continent"]).link
    assert link.partition("?")[2].startswith("sketch=")
    for end in range(link.index("?") + 2, len(link)):
        with pytest.raises(RecipeError):
            Recipe.from_link(link[:end])


def test_a_land_setting_cannot_be_edited_by_hand_but_the_look_can():
    recipe = Recipe("earthlike", "1", extent=30, sketch=DRAWN_ISLAND)
    with pytest.raises(RecipeError, match="checksum"):
        Recipe.from_link(recipe.link.replace("extent=30", "extent=31"))
    assert Recipe.from_link(recipe.replace(extent=31).link).extent == 31
    assert Recipe.from_link(recipe.link + "&view=map") == recipe.replace(view="map")


def test_the_unpacker_refuses_whatever_was_not_packed():
    rng = random.Random(1)
    for _ in range(3000):
        letters = list(PACKED)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(letters))
            letters[at : at + rng.randint(0, 3)] = rng.choices(
                ALPHABET + "a-é", k=rng.randint(0, 3)
            )
        if not (text := "".join(letters)).startswith(PACKED):
            assert not is_whole(text)


def test_random_letters_with_a_true_checksum_are_strokes_or_are_refused():
    rng = random.Random(2)
    for _ in range(3000):
        text = "10" + "".join(rng.choices(ALPHABET, k=rng.randint(1, 40)))
        if is_whole(text := text + checksum(text)):
            assert pack(unpack(text)[0]) == text
