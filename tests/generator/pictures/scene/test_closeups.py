import numpy as np
import pytest

from generator import Recipe, generate
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.staging import staged

LAND = Recipe("earthlike", "scenes", outline="none", extent=16, size=257)
WINDOW = LAND.replace(closeup=1, closeup_east=7, closeup_south=6)


def test_a_windows_scene_has_the_real_land_round_it():
    looking_out = {"stand_east": 7.5, "stand_south": 6.5, "eye_height": 3000, "direction": 135}
    land = staged(generate(WINDOW), WINDOW.replace(**looking_out, tilt=25, width=480)).world.land
    whole = generate(LAND)
    south_m, east_m = whole.spacing_m * np.mgrid[120:220, 140:240]
    real = whole.heights_m[120:220, 140:240]
    assert np.ptp(real) > 500
    assert np.abs(heights_at(land, east_m - 7000, south_m - 6000) - real).mean() < 25


@pytest.mark.parametrize(
    "recipe", [LAND.replace(shot="vista"), WINDOW, WINDOW.replace(framing="block")]
)
def test_the_camera_is_the_same_at_every_size_and_above_the_ground(recipe):
    small, large = (generate(recipe.replace(size=size)) for size in (65, 300))
    camera = camera_for(small, recipe)
    assert camera == camera_for(large, recipe)
    assert camera.altitude > small.lowest_m
    assert camera_for(small, recipe.replace(altitude=4321)).altitude == 4321
