import numpy as np
import pytest

from generator import PRESETS, draw, generate
from generator.recipe.presets import CATALOGUE


@pytest.mark.parametrize("slug", PRESETS)
@pytest.mark.sweep
def test_every_preset_has_land_and_draws_it(slug):
    recipe = PRESETS[slug].replace(size=min(PRESETS[slug].size, 49), width=96)
    terrain = generate(recipe)
    assert terrain.land_share > 0.02
    assert np.asarray(draw(terrain, recipe).convert("L")).std() > 2


def test_no_two_presets_share_a_slug_or_a_recipe():
    assert len(set(PRESETS.values())) == len(CATALOGUE)


def test_the_classic_grids_have_their_classic_shapes():
    assert PRESETS["classic-square"].grid_shape() == (60, 60)
    assert PRESETS["classic-window"].grid_shape() == (30, 120)
    assert PRESETS["diamond-square-map"].grid_shape() == (513, 513)


@pytest.mark.parametrize(
    ("plain", "filtered"),
    [("midpoint-copper", "midpoint-filtered"), ("thai-islands", "thai-islands-filtered")],
)
def test_a_filtered_preset_is_the_plain_one_with_the_classic_filter(plain, filtered):
    assert PRESETS[plain].replace(smoothing=3) == PRESETS[filtered]
