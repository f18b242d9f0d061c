import numpy as np
import pytest

from generator import Recipe, draw, generate
from generator.pictures.scene.rendering import radiance_all_round
from generator.recipe.sun import sun_elevation_deg
from tests.support.landforms import cone, looking_north

IN_THE_MIDDLE = {"stand_east": 6, "stand_south": 6, "eye_height": 50, "aspect": "panorama"}


@pytest.mark.parametrize("settings", [{}, {"weather": "storm"}, {"hour": 22}], ids=str)
def test_the_ends_meet_and_no_face_of_the_cube_shows(settings):
    recipe = Recipe("earthlike", "round", size=65, width=360, aspect="panorama", **settings)
    picture = np.asarray(draw(generate(recipe), recipe.replace(shot="valley")), float)
    steps = np.abs(picture - np.roll(picture, 1, axis=1)).mean(axis=(0, 2))
    for seam in 0, 45, 135, 225, 315:
        assert steps[seam] < 1.4 * np.median(np.roll(steps, 6 - seam)[:13])


def test_a_peak_to_the_east_is_a_quarter_turn_to_the_right():
    recipe = looking_north(**IN_THE_MIDDLE, width=360, sun=180)
    sea, peak = (
        radiance_all_round(cone(10000, 6000, top_m, 1200), recipe)[..., 2] for top_m in (-50, 1450)
    )
    rows, columns = np.nonzero(np.abs((peak / sea)[:90] / np.median(peak / sea) - 1) > 0.1)
    assert columns[rows == rows.min()].mean() + 0.5 == pytest.approx(270, abs=1.5)
    assert 90 - rows.min() == pytest.approx(np.degrees(np.arctan(1400 / 4000)), abs=1.5)


def test_the_sun_stands_at_its_bearing_and_outshines_the_sky():
    recipe = looking_north(**IN_THE_MIDDLE, width=720, sun=300, hour=15)
    green = radiance_all_round(cone(0, 0, -50, 1), recipe)[..., 1]
    row, column = np.unravel_index(green.argmax(), green.shape)
    assert (column + 0.5) / 2 == pytest.approx(180 - 60, abs=1)
    assert 90 - (row + 0.5) / 2 == pytest.approx(sun_elevation_deg(15), abs=1)
    assert green.max() > 1000 * np.median(green)
