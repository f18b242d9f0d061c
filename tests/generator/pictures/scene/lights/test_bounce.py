import numpy as np
import pytest

from generator.pictures.scene.materials.bounce import bounce_of
from tests.support.scenes import covered, plain


def in_a_valley(slope, cover="sand"):
    """The bounced light and the share of the sky, across a valley that runs north and south."""
    scene, optics = plain(300, hour=17, sun=270, cloudiness=0)
    scene, clipmap = covered(scene, cover), scene.clipmap
    for west, _, _, _, cell_m, _, columns, rows, start in clipmap.extents.tolist():
        aside_m = np.tile(west + cell_m * np.arange(columns) - optics.eye[0], rows)
        own = slice(start, start + rows * columns)
        clipmap.relief[own, 0], clipmap.shape[own, 0] = (
            300 + slope * np.abs(aside_m),
            slope * np.sign(aside_m),
        )
    bounce = bounce_of(scene, optics.eye)
    west, _, _, _, cell_m, _, columns, rows, start = bounce.extents[0].tolist()
    row = bounce.texture[start + rows // 2 * columns :][:columns]
    return west + cell_m * np.arange(columns) - optics.eye[0], row[:, 1], row[:, 3]


def test_level_ground_sees_all_the_sky_and_no_other_ground():
    _, light, sky = in_a_valley(0)
    assert sky == pytest.approx(1, abs=0.01) and light.max() < 1e-4


def test_a_valleys_floor_sees_the_sky_that_its_sides_leave():
    """Between endless walls of slope s, that is 1 / √(1 + s²)."""
    aside_m, _, sky = in_a_valley(1)
    assert sky[np.abs(aside_m).argmin()] == pytest.approx(0.5**0.5, abs=0.1)


def test_the_shaded_side_is_lit_by_the_sunny_one_and_more_so_if_that_is_pale():
    aside_m, light, _ = in_a_valley(0.7)
    shaded, sunny = (np.abs(aside_m - m).argmin() for m in np.array([-3, 3]) * np.diff(aside_m)[0])
    assert light[shaded] > 2 * light[sunny] > 0
    assert light[shaded] > 2 * in_a_valley(0.7, "forest")[1][shaded]
