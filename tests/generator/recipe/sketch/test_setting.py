import json

import numpy as np
import pytest

from generator import Recipe, RecipeError
from generator.recipe.presets import DRAWN_ISLAND
from generator.recipe.sketch.setting import LONGEST


def by_hand(tool, east, south, radius, turns=1.0, bays=7, count=400):
    """As a mouse draws it: many points, with a tremor."""
    angles = np.linspace(0, 2 * np.pi * turns, count)
    radii = radius * (1 + 0.2 * np.sin(bays * angles) + 0.07 * np.sin(3.3 * bays * angles))
    points = np.c_[east + radii * np.cos(angles), south + radii * np.sin(angles)]
    points += np.random.default_rng(1).normal(0, 0.0007, points.shape)
    return {"tool": tool, "points": points.clip(0, 1).tolist()}


def letters(recipe):
    return len(recipe.link.partition("sketch=")[2].partition("&")[0])


def test_a_typical_drawing_takes_under_500_characters():
    lines = [by_hand(tool, 0.5, 0.5, 0.2, 0.3, bays=4) for tool in ["range"] * 3 + ["river"] * 2]
    assert letters(Recipe("earthlike", "1", sketch=[by_hand("land", 0.5, 0.5, 0.35), *lines])) < 500


def test_near_the_limit_lines_are_simplified_with_a_notice_and_every_stroke_is_kept():
    sketch = [by_hand("land", 0.2 + n / 40, 0.5, 0.15, bays=9) for n in range(14)]
    with pytest.warns(UserWarning, match="simplified"):
        recipe = Recipe("earthlike", "1", sketch=sketch)
    assert len(recipe.sketch) == 14 and letters(recipe) <= LONGEST


def test_a_drawing_that_cannot_fit_is_refused():
    points = np.random.default_rng(1).random((2000, 2)).tolist()
    with pytest.raises(RecipeError, match="does not fit"):
        Recipe("earthlike", "1", sketch=[{"tool": "river", "points": points}])


def test_json_is_as_good_as_a_list_and_an_empty_list_is_no_drawing():
    plain = Recipe("earthlike", "1")
    assert plain.replace(sketch=json.dumps(DRAWN_ISLAND)) == plain.replace(sketch=DRAWN_ISLAND)
    assert plain.replace(sketch=[]) == plain
    with pytest.raises(RecipeError, match="cut short"):
        Recipe.from_link(plain.link + "?sketch=")


@pytest.mark.parametrize(
    ("stroke", "cause"),
    [
        ({"tool": "glacier", "points": [[0, 0]]}, "tool must be one of"),
        ({"tool": "land", "points": []}, "at least one"),
        ({"tool": "land", "points": [[0, 1.5]]}, "from 0 to 1"),
        ({"tool": "land", "points": [[0, float("nan")]]}, "from 0 to 1"),
        ({"tool": "range", "points": [[0, 0]], "height": 1e6}, "height"),
        ({"tool": "river", "points": [[0, 0]], "width": 0.1}, "takes tool, points"),
        ("land", "has a “tool”"),
    ],
)
def test_a_bad_stroke_is_named_with_its_fault(stroke, cause):
    with pytest.raises(RecipeError, match=f"Stroke 2 .*{cause}"):
        Recipe("earthlike", "1", sketch=[DRAWN_ISLAND[0], stroke])
