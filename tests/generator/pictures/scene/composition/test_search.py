from dataclasses import replace

import numpy as np
import pytest

from generator import Recipe, generate
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.pictures.scene.samples import SKY
from generator.pictures.scene.staging import staged
from generator.recipe.methods import GROWN
from tests.support.scenes import shot_of


@pytest.mark.parametrize("method", GROWN)
@pytest.mark.parametrize("settings", [{}, {"water": 0, "weathering": 0.5}], ids=str)
@pytest.mark.sweep
def test_the_camera_and_the_sun_are_the_same_at_every_size_and_width(method, settings):
    def choice(size, width):
        recipe = Recipe(method, "same", view="scene", size=size, width=width, **settings)
        terrain = generate(recipe)
        camera = camera_for(terrain, recipe)
        return camera, sun_bearing(terrain, recipe, camera)

    assert choice(40, 64) == choice(257, 640) == choice(400, 7680)


@pytest.mark.parametrize("framing", ["vista", "aerial", "block"])
def test_the_automatic_camera_can_be_written_in_a_link(framing):
    recipe = Recipe("world", "written", size=65, framing=framing)
    terrain = generate(recipe)
    camera = camera_for(terrain, recipe)
    assert camera_for(terrain, Recipe.from_link(recipe.replace(**camera.settings).link)) == camera


def test_a_direction_alone_orbits_the_point_aimed_at():
    recipe = Recipe("world", "orbit", size=65)
    terrain = generate(recipe)
    first, turned = (camera_for(terrain, recipe.replace(direction=d)) for d in ("auto", 123))
    assert turned.direction == 123 != first.direction
    for name in "aim_east", "aim_south", "distance", "lens":
        assert turned.settings[name] == first.settings[name]


def test_a_camera_set_inside_a_hill_is_lifted_out():
    recipe = Recipe("world", "inside", size=257, width=64)
    terrain = generate(recipe)
    row, column = np.unravel_index(terrain.heights_m.argmax(), terrain.heights_m.shape)
    buried = recipe.replace(aim_east=column / 256, aim_south=row / 256, distance=0, altitude=2)
    assert terrain.highest_m < staged(terrain, buried).views[0].eye[2] < terrain.highest_m + 100


@pytest.mark.parametrize("sun", [0, 100, 230])
def test_under_a_given_sun_the_camera_finds_side_light(sun):
    recipe = Recipe("world", "side", size=65, sun=sun)
    assert 55 < abs((camera_for(generate(recipe), recipe).direction - sun + 180) % 360 - 180) < 140


@pytest.mark.parametrize("seed", range(12))
def test_no_default_picture_is_mostly_sea_or_sky(seed):
    recipe = Recipe("world", seed, size=257, width=64)
    rays = shot_of(generate(recipe), recipe).traced(0, 64)
    is_sky = rays["kind"] == SKY
    is_sea = ~is_sky & (rays["z"] + rays["distance"] * rays["up"] < 1)
    assert 0.15 < is_sky.mean() < 0.45
    assert 0.03 < is_sea.mean() < 0.35
    assert rays["distance"].min() > 300


@pytest.mark.parametrize("framing", ["vista", "block"])
def test_the_camera_follows_the_terrain_that_it_is_given_and_not_the_recipes_extent(framing):
    recipe = Recipe("diamond-square", "own", size=65, framing=framing)
    terrain = generate(recipe.replace(extent=40, shape="2x1"))
    assert camera_for(replace(terrain), recipe) == camera_for(
        terrain, recipe.replace(extent=40, shape="2x1")
    )
