from random import Random

import pytest
from hypothesis import given, settings, strategies

from generator import PRESETS
from generator.recipe.look_settings import PLACING
from generator.recipe.setting import Scope
from generator.recipe.variations import KINDS, variations
from tests.support.recipes import recipes


@settings(max_examples=25)
@given(recipes, strategies.sampled_from(list(KINDS)))
def test_any_recipe_has_neighbours_that_differ_and_cost_the_same(recipe, kind):
    near = [variation.recipe for variation in variations(recipe, kind, 8, Random(1))]
    assert near and len({recipe, *near}) == len(near) + 1
    assert {(r.method, r.size, r.width) for r in near} == {
        (recipe.method, recipe.size, recipe.width)
    }


@pytest.mark.parametrize("slug", PRESETS)
def test_each_kind_changes_only_what_it_names(slug):
    recipe = PRESETS[slug]
    seeds, lands, looks = (
        [variation.recipe for variation in variations(recipe, kind, 8, Random(1))] for kind in KINDS
    )
    assert len(seeds) == len(lands) == 8
    # A camera that was fitted to one land is freed on another.
    freed = recipe.replace(**dict.fromkeys((*PLACING, "sun") * ("stand_east" in recipe.changed)))
    assert {other.replace(seed=recipe.seed) for other in seeds} == {freed}
    assert {other.only(Scope.LOOK) for other in lands} == {recipe.only(Scope.LOOK)}
    assert {other.only(Scope.LAND) for other in looks} == {recipe.only(Scope.LAND)}
