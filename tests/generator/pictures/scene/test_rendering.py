from dataclasses import replace

import numpy as np
import pytest

from generator import Recipe, draw, generate
from generator.pictures.scene.rendering import render
from generator.pictures.scene.staging import staged
from generator.pictures.scene.vegetation.placement import place_trees
from generator.work import working
from tests.support.landforms import cone, looking_north

RECIPE = Recipe("world", "render", size=257, width=320)


@pytest.fixture(scope="module")
def terrain():
    return generate(RECIPE)


def pixels(terrain, recipe):
    return np.asarray(draw(terrain, recipe)).astype(float)


def test_looking_north_a_peak_to_the_east_is_on_the_right_where_perspective_puts_it():
    sea, peak = (pixels(cone(7500, 6000, top_m, 900), looking_north()) for top_m in (-50, 1400))
    rows, columns = np.nonzero(np.abs(peak / peak[0].mean() - sea / sea[0].mean()).max(2) > 0.1)
    assert columns[rows.argmin()] == pytest.approx(80 + 160 * 1500 / 6000, abs=1.5)
    assert rows.min() == pytest.approx(45 - 160 * 900 / 6000, abs=2.5)


@pytest.mark.parametrize("settings", [{"mist": 0.5, "lens": 90}, {"framing": "block"}], ids=str)
def test_the_picture_depends_on_neither_the_strips_width_nor_the_threads(terrain, settings):
    pictures = set()
    for threads, strip_columns in (1, 320), (2, 7), (3, 40):
        with working(threads):
            staging = staged(replace(terrain), RECIPE.replace(**settings))
            pictures.add(render(staging, strip_columns).tobytes())
    assert len(pictures) == 1


@pytest.mark.parametrize(
    ("aspect", "height"),
    [("16:9", 71), ("21:9", 54), ("square", 126), ("portrait", 224), ("panorama", 63)],
)
def test_each_format_has_its_height(terrain, aspect, height):
    assert draw(terrain, RECIPE.replace(width=126, aspect=aspect)).size == (126, height)


@pytest.mark.parametrize("size", [(117, 253), (333, 64), (64, 64)])
def test_an_exact_height_is_met(terrain, size):
    assert draw(terrain, RECIPE.replace(width=size[0], height=size[1])).size == size


@pytest.mark.parametrize(
    "settings",
    [{}, {"hour": 6}, {"hour": 12}, {"cloudiness": 1}, {"climate": "arctic"}, {"haze": 1},
     {"hour": 17.8, "sun": 0, "direction": 0}, {"tilt": 50}],
    ids=str,
)  # fmt: skip
def test_pictures_are_well_exposed_in_any_light(terrain, settings):
    grey = pixels(terrain, RECIPE.replace(width=128, **settings)).mean(axis=2)
    assert 50 < grey.mean() < 175
    assert (grey > 250).mean() < 0.08 and (grey < 8).mean() < 0.01


def test_the_sky_is_blue_at_noon_and_glows_red_round_the_setting_sun():
    def low_sky(hour):
        return pixels(cone(0, 0, -50, 1), looking_north(sun=10, hour=hour))[35:43].mean(axis=(0, 1))

    noon, sunset = low_sky(12), low_sky(18)
    assert noon[2] > noon[0] + 10
    assert sunset[0] > sunset[2] + 30


def test_more_cloud_cover_hides_more_of_the_blue(terrain):
    def blue_share(cloudiness):
        recipe = RECIPE.replace(width=128, tilt=-40, lens=20, hour=12, cloudiness=cloudiness)
        sky = pixels(terrain, recipe)
        return (sky[..., 2] > 1.5 * sky[..., 0]).mean()

    shares = [blue_share(cloudiness) for cloudiness in (0, 0.35, 0.7, 1)]
    assert shares == sorted(shares, reverse=True)
    assert shares[0] > 0.6 and shares[-1] < 0.02


def test_water_mirrors_the_land_behind_it():
    recipe = looking_north(altitude=60, sun=0, hour=12)
    sea = pixels(cone(6000, 9000, 700, 1000, plain_m=-20), recipe)[52:60].mean(axis=(0, 2))
    assert sea[70:90].mean() < 0.85 * sea[:20].mean()


def test_trees_stand_on_dry_land_below_the_tree_line(terrain):
    scene, _, [optics] = staged(terrain, RECIPE.replace(width=960))
    trees = place_trees(scene, optics)
    assert len(trees) > 10_000
    assert (np.diff(trees["distance"]) >= 0).all()
    assert trees["z"].min() > 0 and trees["z"].max() < 1.4 * scene.woods.tree_line_m


def test_a_clear_sky_has_no_bands():
    sky = pixels(cone(0, 0, -50, 1), looking_north(tilt=-40, lens=200, width=320))
    assert np.abs(np.diff(sky[:, 120:200].mean(axis=1), axis=0)).max() < 0.5


def test_the_highest_camera_over_the_smallest_land_still_sees_the_sea():
    recipe = Recipe("world", "orbit", size=33, extent=1, summit=10, altitude=500000, width=64)
    red, _, blue = pixels(generate(recipe), recipe).mean(axis=(0, 1))
    assert blue > red + 20
