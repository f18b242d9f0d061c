import numpy as np
import pytest

from generator.pictures.scene.film.tone_mapping import Film, tone_map

SIDE = 200


def picture_of(light, exposure=1.0):
    pixels = np.empty((SIDE, SIDE, 3), np.uint8)
    tone_map(np.full((SIDE, SIDE, 3), light, np.float32), Film(exposure), 0, pixels)
    return pixels


def level(light, exposure=1.0):
    return picture_of(light, exposure)[90:110, 90:110].mean()


@pytest.mark.parametrize("light", [0.002, 0.02, 0.18, 1, 4])
def test_the_tone_curve_is_met_to_a_fraction_of_a_level_thanks_to_dither(light):
    response = light**1.36 * (1 + 0.3 * light**1.36)
    linear = response / (response + 0.41)
    srgb = 12.92 * linear if linear < 0.0031308 else 1.055 * linear ** (1 / 2.4) - 0.055
    assert level(light) == pytest.approx(255 * srgb, abs=0.2)


def test_black_stays_black_and_the_brightest_light_does_not_wrap_round():
    assert picture_of(0).max() == picture_of(-1).max() == 0
    assert picture_of(1e6).min() >= 254


def test_exposure_multiplies_the_light():
    assert level(0.05, exposure=4.0) == pytest.approx(level(0.2), abs=0.01)


def test_the_vignette_takes_a_seventh_of_the_light_from_the_corners():
    assert picture_of(0.2)[:2, :2].mean() == pytest.approx(level(0.2 * 6 / 7), abs=1)
