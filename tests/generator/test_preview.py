import pytest

from generator import Recipe, import_heightmap
from generator.explorer.levels import level_pictures
from generator.preview import preview
from tests.support.heightmaps import land_m

SCENE = Recipe("world", "shapes", size=33)


@pytest.mark.parametrize(("width", "height"), [(640, 7680), (64, 7680), (4000, 4000), (1080, 2400)])
def test_a_scene_of_any_shape_keeps_it_and_has_few_more_pixels_than_a_usual_one(width, height):
    picture = preview(SCENE.replace(width=width, height=height))
    assert picture.width * picture.height < 1.3 * 640 * 360 and picture.height <= 960
    assert picture.height / picture.width == pytest.approx(height / width, rel=0.01)


def test_a_usual_scene_has_the_full_width():
    assert preview(SCENE).size == (640, 360)


@pytest.mark.parametrize("view", ["map", "contour", "clouds", "surface"])
@pytest.mark.parametrize("columns", [17, 100])
@pytest.mark.sweep
def test_the_plan_of_a_tall_land_has_no_more_pixels_than_that_of_a_square_one(view, columns):
    tall, square = (
        preview(import_heightmap(land_m(400, n)).replace(view=view)) for n in (columns, 400)
    )
    assert tall.width * tall.height < 1.1 * square.width * square.height


def test_the_same_holds_for_a_level():
    chart = level_pictures(import_heightmap(land_m(400, 100)))["map"]
    assert chart.width * chart.height < 1.1 * 640**2
