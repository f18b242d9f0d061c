import numpy as np
import pytest

from generator import Recipe, generate, import_heightmap
from generator.numerics.patches import Points
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.staging import staged

LAND = Recipe("earthlike", "scenes", outline="none", extent=16, size=257)
WINDOW = LAND.replace(closeup=1, closeup_east=7, closeup_south=6)


def test_a_windows_scene_has_the_real_land_round_it():
    looking_out = {"stand_east": 7.5, "stand_south": 6.5, "eye_height": 3000, "direction": 135}
    clipmap = staged(
        generate(WINDOW), WINDOW.replace(**looking_out, tilt=25, width=480)
    ).scene.clipmap
    whole = generate(LAND)
    south_m, east_m = whole.spacing_m * np.mgrid[120:220, 140:240]
    real = whole.heights_m[120:220, 140:240]
    assert np.ptp(real) > 500
    assert np.abs(heights_at(clipmap, east_m - 7000, south_m - 6000) - real).mean() < 25


@pytest.mark.parametrize(
    "recipe", [LAND.replace(shot="vista"), WINDOW, WINDOW.replace(framing="block")]
)
def test_the_camera_is_the_same_at_every_size_and_above_the_ground(recipe):
    small, large = (generate(recipe.replace(size=size)) for size in (65, 300))
    camera = camera_for(small, recipe)
    assert camera == camera_for(large, recipe)
    assert camera.altitude > small.lowest_m
    assert camera_for(small, recipe.replace(altitude=4321)).altitude == 4321


def coarse_coasts():
    south, east = np.indices((65, 65)) / 64
    heights_m = 500 * np.sin(9 * east + 5 * south) + 300 * np.sin(23 * south) + 200
    return import_heightmap(heights_m.clip(0).astype(np.float32), spacing=100_000, size=33)


def test_open_sea_at_the_border_of_a_coarse_upload_is_drawn_as_sea():
    recipe = coarse_coasts().replace(closeup=10, closeup_east=6390, closeup_south=2390, width=96)
    terrain = generate(recipe)
    assert terrain.land_share == 0
    clipmap = staged(terrain, recipe).scene.clipmap
    assert not heights_at(clipmap, *np.mgrid[0:10_001:1000, 0:10_001:1000]).any()


@pytest.mark.parametrize(("east", "south"), [(0, 0), (6390, 0), (3000, 6390), (6390, 6390)])
@pytest.mark.sweep
def test_a_scenes_ground_is_the_uploads_own_right_up_to_its_border(east, south):
    terrain = generate(coarse_coasts().replace(closeup=10, closeup_east=east, closeup_south=south))
    steps_m = terrain.spacing_m * np.arange(33)
    ground = terrain.country_at(Points(steps_m, steps_m, terrain.spacing_m))
    np.testing.assert_allclose(ground.heights_m, terrain.heights_m, atol=0.5)
