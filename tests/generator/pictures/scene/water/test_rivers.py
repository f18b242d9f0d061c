"""Rivers that are steep are white, and all of them reach their lakes."""

import numpy as np
import pytest
from scipy import ndimage

from generator import Recipe, generate
from generator.ground.cover import Cover
from generator.hydrology.channels import cut_channels
from generator.hydrology.courses import pieces_along
from generator.land.land import Ground
from generator.numerics.patches import Points
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.geometry.mouths import with_mouths
from generator.pictures.scene.materials.ground import shade_ground
from generator.pictures.scene.scene import ALBEDO
from tests.support.scenes import colours, lattice, plain, rays_to, shot_of


def test_a_river_that_ends_short_of_a_lake_and_above_it_is_led_in():
    points = Points(np.arange(100.0), np.arange(200.0), 1.0)
    heights_m = np.tile(np.interp(points.east_m, (0, 148, 152), (13, 12, 8)), (100, 1)).astype("f4")
    river = pieces_along(np.array([[0, 100], [50, 50], [11.6, 11.2], [0.8, 0.8], [5, 5]]))
    heights_m, pools_m = cut_channels(heights_m, river, points, 8.0, heights_m > 10)
    still_m = np.where(points.east_m > 140, np.float32(10), np.float32(0)) + 0 * heights_m
    cover = Cover(np.zeros((100, 200, 5), np.uint8))
    before = Ground(heights_m, np.maximum(pools_m, still_m), cover, river, None, still_m)
    after = with_mouths(before, points)
    assert [ndimage.label(g.heights_m < g.water_levels_m)[1] for g in (before, after)] == [2, 1]
    assert np.abs(np.diff(after.water_levels_m[50])).max() < 0.25  # it stood 1.2 m above
    assert (after.heights_m[:, :85] == before.heights_m[:, :85]).all()


def test_a_stream_is_the_whiter_the_steeper_it_is():
    def white(steepness):
        scene, _ = plain(300)
        scene.clipmap.rivers[:], scene.clipmap.flows[:] = (
            (128, 128, 0, 255),
            (255, steepness, 60, 0),
        )
        rays = rays_to(lattice(400, 300), 60, 500)
        shade_ground(scene._replace(shows=ALBEDO), 0.001, rays)
        return (colours(rays)[:, 2] > 0.35).mean()

    calm, rapid, fall = map(white, (10, 65, 200))
    assert calm == 0 and 0.15 < rapid < fall and fall > 0.7


@pytest.mark.parametrize("landform", ["fjords", pytest.param("alpine", marks=pytest.mark.slow)])
def test_a_waterfall_shot_has_white_water_in_its_middle(landform):
    recipe = Recipe("earthlike", "w2", landform=landform, shot="waterfall", size=65, width=720)
    albedo = shot_of(generate(recipe), recipe).showing(ALBEDO).strip(300, 420)[:, 90:330]
    assert (albedo.min(axis=2) > 0.38).mean() > 0.02
    assert camera_for(generate(recipe.replace(size=129)), recipe) == camera_for(
        generate(recipe), recipe
    )


def test_land_with_no_fall_takes_another_shot():
    dunes = Recipe("earthlike", "1", landform="dunes", size=65)
    assert camera_for(generate(dunes), dunes.replace(shot="waterfall")) == camera_for(
        generate(dunes), dunes
    )
