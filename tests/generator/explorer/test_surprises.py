from random import Random

import pytest

from generator import Recipe
from generator.explorer.surprises import surprise


@pytest.mark.slow
def test_surprises_range_over_land_and_light_and_say_so_in_their_links():
    rng = Random(1)
    found = [surprise(rng) for _ in range(16)]
    assert [Recipe.from_link(recipe.link) for recipe in found] == found
    assert all("shot" in recipe.changed for recipe in found)
    for name, least in {"seed": 16, "landform": 3, "shot": 4, "hour": 7, "season": 2}.items():
        assert len({getattr(recipe, name) for recipe in found}) >= least


def test_a_surprise_keeps_the_shape_of_the_picture_and_a_map_stays_a_map():
    phone = surprise(Random(2), Recipe("world", 1, width=1170, height=2532))
    assert (phone.width, phone.height) == (1170, 2532)
    assert surprise(Random(2), Recipe("world", 1, view="map")).view == "map"
