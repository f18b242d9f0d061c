import numpy as np
import pytest

from generator import Recipe, generate
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.geometry.surroundings import Surroundings

LAND = Recipe("earthlike", "scenes", outline="none", extent=16, size=257)
WINDOW = LAND.replace(closeup=1, closeup_east=7, closeup_south=6)


def test_a_windows_scene_has_the_real_land_round_it():
    around = Surroundings(generate(WINDOW), 257, False)
    whole = generate(LAND)
    rows, columns = (
        (m + start_m) / whole.spacing_m
        for m, start_m in ((around.south_m, 6000), (around.east_m, 7000))
    )
    down, across = ((n >= 0) & (n <= 256) for n in (rows, columns))
    real = whole.heights_m[
        np.ix_(np.rint(rows[down]).astype(int), np.rint(columns[across]).astype(int))
    ]
    assert np.ptp(real) > 700
    assert np.abs(around.heights_m()[np.ix_(down, across)] - real).mean() < 25


@pytest.mark.parametrize("recipe", [LAND, WINDOW, WINDOW.replace(framing="block")])
def test_the_camera_is_the_same_at_every_size_and_above_the_ground(recipe):
    small, large = (generate(recipe.replace(size=size)) for size in (65, 300))
    camera = camera_for(small, recipe)
    assert camera == camera_for(large, recipe)
    assert camera.altitude > small.lowest_m
    assert camera_for(small, recipe.replace(altitude=4321)).altitude == 4321
