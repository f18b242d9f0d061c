import numpy as np
import pytest

from generator import Recipe, generate
from generator.exports.ground.texture import paint
from generator.ground.climates import CLIMATES
from generator.ground.cover import KINDS
from generator.land.grid import GridLand
from generator.numerics.fields import slopes
from generator.numerics.resampling import resample
from generator.recipe.landforms import landforms_of


def island(climate):
    return generate(Recipe("world", "cover", size=257, climate=climate))


def test_each_kind_of_cover_lies_where_it_would():
    terrain = island("alpine")
    cover, heights = terrain.cover, terrain.heights_m
    land, slope = heights > 0, slopes(heights, terrain.spacing_m)

    def typical(field, kind):
        return np.average(field[land], weights=kind[land])

    assert (cover.shares.sum(axis=2) == 255).all()
    upwards = [typical(heights, k) for k in (cover.sand, cover.forest, cover.rock, cover.snow)]
    assert upwards == sorted(upwards)
    assert typical(slope, cover.rock) > typical(slope, cover.forest) > typical(slope, cover.sand)


def test_the_climate_changes_the_cover_and_not_the_heights():
    lands = {name: island(name) for name in ("temperate", "alpine", "arid", "tropical", "arctic")}
    assert len({terrain.sha256 for terrain in lands.values()}) == 1

    def most(kind):
        return max(lands, key=lambda n: getattr(lands[n].cover, kind)[lands[n].heights_m > 0].sum())

    assert (most("snow"), most("forest"), most("sand")) == ("arctic", "tropical", "arid")


@pytest.mark.parametrize("landform", landforms_of("world"))
@pytest.mark.sweep
def test_shares_and_masks_add_up_to_255_everywhere(landform):
    for seed, size in ("rep", 513), (3, 130):  # 257 needs no resampling
        land = generate(Recipe("world", seed, landform=landform, size=size))
        for climate in CLIMATES:
            terrain = GridLand(
                land.heights_m, land.spacing_m, land.rivers, land.lakes, climate
            ).terrain()
            assert (terrain.cover.shares.sum(axis=2) == 255).all()
        masks = paint(terrain, resample(terrain.heights_m, (505, 505))).masks
        assert (masks[: len(KINDS)].sum(axis=0) == 255).all()
