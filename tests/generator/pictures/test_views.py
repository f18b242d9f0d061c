import dataclasses

import numpy as np
import pytest
from PIL import Image

from generator import Recipe, draw, generate, import_heightmap
from generator.exports.advice.choices import choices
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.land.grid import GridLand
from generator.preview import preview
from generator.recipe.catalogue import SETTINGS
from tests.support.heightmaps import land_m
from tests.support.recipes import small

LAKELAND = Recipe("world", "lochs", landform="highlands", size=257)
every_view = pytest.mark.parametrize("view", SETTINGS["view"].options)


@every_view
@pytest.mark.parametrize(("width", "shape"), [(64, "4x1"), (201, "square")])
def test_a_picture_is_as_wide_as_was_asked(view, width, shape):
    recipe = small(view=view, width=width, shape=shape, size=17)
    image = draw(generate(recipe), recipe)
    assert (image.mode, image.width) == ("RGB", width)


@every_view
@pytest.mark.parametrize("height_m", [-50, 0, 50])
def test_flat_land_and_open_sea_can_be_drawn(view, height_m):
    terrain = GridLand(np.full((33, 33), height_m, np.float32), spacing_m=375).terrain()
    assert draw(terrain, small(view=view)).width == 96


@pytest.mark.parametrize("view", ["map", "clouds"])
def test_north_is_up_and_east_is_right(view):
    heights = np.full((33, 33), -100, np.float32)
    heights[:14, 19:] = 1400
    red = np.asarray(draw(GridLand(heights, spacing_m=375).terrain(), small(view=view)))[..., 0]
    north_east, *others = red[20, 76], red[20, 20], red[70, 20], red[70, 76]
    assert north_east > max(others)  # sea and sky are blue; summits and clouds are pale


def difference(small_picture, large_picture):
    """The mean difference in levels, once the large one is shrunk to the small one's size."""
    shrunk = large_picture.resize(small_picture.size, Image.Resampling.BOX)
    return np.abs(np.asarray(small_picture, float) - np.asarray(shrunk)).mean()


@pytest.mark.parametrize("palette", ["atlas", "antique"])
@pytest.mark.parametrize("width", [480, 640])
def test_a_map_looks_the_same_at_every_width(palette, width):
    recipe = LAKELAND.replace(view="map", palette=palette, contours="on", shape="2x1")
    terrain = generate(recipe)
    assert difference(draw(terrain, recipe.replace(width=width)), draw(terrain, recipe)) < 1


@pytest.mark.parametrize("view", ["map", "contour"])
@pytest.mark.slow
def test_a_maps_preview_has_the_lakes_of_the_finished_map(view):
    recipe = Recipe("world", "1", landform="karst", view=view, width=640)
    terrain = generate(recipe)
    assert len(terrain.lakes) > 5 * len(generate(recipe.replace(size=257)).lakes)
    assert difference(preview(recipe), draw(terrain, recipe)) == 0


@pytest.mark.parametrize("view", ["surface", "wireframe", "contour"])
def test_plots_show_lakes_as_water(view):
    recipe = LAKELAND.replace(view=view, width=400, size=129)
    terrain = generate(recipe)

    def blue_pixels(terrain):
        pixels = np.asarray(draw(terrain, recipe), int)
        return np.count_nonzero(pixels[..., 2] > pixels[..., 1] + 12)

    assert blue_pixels(terrain) > 1.1 * blue_pixels(dataclasses.replace(terrain, lakes=()))


@pytest.mark.parametrize("view", ["map", "contour", "clouds"])
def test_a_tall_lands_plan_is_as_wide_as_was_asked(view):
    recipe = import_heightmap(land_m(129, 33), view=view, width=300)
    assert draw(generate(recipe), recipe).width == 300


@pytest.mark.parametrize("view", ["map", "contour", "clouds"])
@pytest.mark.sweep
def test_a_plan_too_tall_for_webp_is_narrower_and_says_so(view):
    source = Source(import_heightmap(land_m(513, 17), view=view, width=1000))
    assert source.picture.width == 480 and source.picture.height < 16_384
    [words] = choices(FORMATS["picture.png"], source.recipe, source.facts)
    assert "480 wide" in words
