import json
import pickle

import numpy as np
import pytest

from generator import Recipe, RecipeError
from generator.recipe.edits.setting import legible_edits
from generator.recipe.edits.tools import TOOLS
from tests.support.edits import random_edit

LAND = Recipe("earthlike", "1", extent=80)
HILL = {"tool": "raise", "points": [[10, 12.001]], "height": 120.25, "width": 400, "blend": 200}
PAD = {"tool": "flatten", "points": [[20, 20], [20.3, 20], [20.3, 20.2]], "blend": 40}


def many(count):
    chance = np.random.default_rng(0)
    tools = np.resize(list(TOOLS), count)
    return [random_edit(t, chance.uniform(0, 80, 2), chance.uniform(0.1, 3), chance) for t in tools]


def test_edits_come_back_as_they_were_given_from_a_list_json_a_link_and_a_pickle():
    recipe = LAND.replace(edits=[HILL, PAD])
    assert recipe.edits == [HILL, PAD]
    assert LAND.replace(edits=json.dumps([HILL, PAD])) == recipe
    assert Recipe.from_link(recipe.link.upper()) == pickle.loads(pickle.dumps(recipe)) == recipe


def test_every_setting_but_the_tool_and_the_points_has_a_default():
    for tool in TOOLS:
        [edit] = LAND.replace(edits=[{"tool": tool, "points": PAD["points"]}]).edits
        assert edit["blend"] > 0 and ("width" in edit) == TOOLS[tool].is_line


def test_a_link_holds_three_hundred_ordinary_edits():
    recipe = LAND.replace(edits=many(300))
    assert Recipe.from_link(recipe.link).edits == recipe.edits and len(recipe.edits) == 300
    assert len(LAND.replace(edits=many(100)).link) < 4000


@pytest.mark.parametrize("sketch", [None, [{"tool": "volcano", "points": [[0.5, 0.5]]}]])
def test_a_link_that_is_cut_anywhere_in_its_land_opens_no_other_land(sketch):
    link = LAND.replace(edits=[HILL, PAD], sketch=sketch).link
    for end in range(link.index("?") + 2, len(link)):
        with pytest.raises(RecipeError):
            Recipe.from_link(link[:end])


def test_the_edits_before_a_cut_can_still_be_read():
    text = LAND.replace(edits=[HILL, PAD]).settings["edits"]
    assert LAND.replace(edits=legible_edits(text[:-8])).edits == [HILL]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (HILL | {"tool": "melt"}, "must be one of"),
        (HILL | {"grade": 0.1}, "not “grade”"),
        (HILL | {"points": [[10_000, 3]]}, "in km"),
        (HILL | {"points": [[float("nan"), 3]]}, "in km"),
        (HILL | {"points": []}, "a list of 1"),
        (HILL | {"height": -5}, "above 0"),
        (HILL | {"width": "wide"}, "must be a number"),
        (PAD | {"points": [[1, 1], [2, 2], [3, 3]]}, "encloses no ground"),
        ({"tool": "path", "points": [[1, 1], [1, 1]]}, "two points"),
        (HILL | {"points": [[0, 0], [300, 0]]}, "at most 200 km"),
    ],
)
def test_a_bad_edit_is_named_with_its_cause(edit, cause):
    with pytest.raises(RecipeError, match=f"Edit 2: .*{cause}"):
        LAND.replace(edits=[PAD, edit])


def test_more_than_a_link_holds_is_refused_and_nothing_is_dropped():
    line = np.random.default_rng(0).uniform(0, 80, (2000, 2))
    with pytest.raises(RecipeError, match="do not fit"):
        LAND.replace(edits=[{"tool": "path", "points": line}] * 2)
