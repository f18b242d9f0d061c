"""Choosing the exposure and a graduated filter, from a tiny picture."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.numerics.filters import blur
from generator.pictures.scene.film.tone_mapping import LONG_CURVE, LUMINANCE, Film
from generator.pictures.scene.lights.daylight import Light


class Metering(NamedTuple):
    white: float = 1.75  # the exposed light that a white surface is given
    ground: float = 0.14  # and the ground on average
    sky: float = 1.2  # and a bright sky, at most
    trim: tuple[float, float] = (0.82, 1.4)  # the factors by which the ground may move the exposure
    least: float = 0.4  # and the sky


class Grading(NamedTuple):
    """For all but a classic picture."""

    middle: float = 0.185  # the exposed light of the whole picture, on average
    by_light: float = 0.3  # how far the incident light decides, so that snow stays white
    highlight: float = 2.1  # and of all but its brightest fiftieth, at most
    compression: float = 0.25  # the share of the contrast between broad areas that the filter takes
    filter_range: tuple[float, float] = (0.45, 1.35)
    breadth: float = 0.075  # of those areas, as a share of the picture's longer side
    glare: float = 0.018  # the share of the light that the lens scatters


METER, GRADING = Metering(), Grading()


def _by_light(light: Light, cloudiness: float) -> float:
    sun = np.dot(light.sunlight, LUMINANCE) * (0.35 + 0.5 * light.sun[2])
    sun *= 1 - 0.85 * cloudiness**2
    return METER.white / (sun + 1.4 * np.dot(light.skylight, LUMINANCE))


def classic_film(colours: Array, is_ground: Array, light: Light, cloudiness: float) -> Film:
    """Meter the incident light, so that snow stays white, and then trim by the picture."""
    by_light, seen = _by_light(light, cloudiness), colours @ np.array(LUMINANCE) + 1e-6
    ground = seen[is_ground] if is_ground.mean() > 0.05 else 0.3 * seen
    by_ground = METER.ground / np.sqrt(ground).mean() ** 2
    by_sky = METER.sky / np.quantile(seen[~is_ground], 0.8) if is_ground.mean() < 0.95 else np.inf
    trimmed = by_light * np.clip(np.sqrt(by_ground / by_light), *METER.trim)
    return Film(float(max(min(trimmed, by_sky), METER.least * by_light)))


def graded_film(colours: Array, light: Light, cloudiness: float) -> Film:
    """`colours` are by [row, column]."""
    seen = (colours @ np.array(LUMINANCE, np.float32)).clip(1e-6)
    stops, radius = np.log(seen), GRADING.breadth * max(seen.shape)
    gains = np.exp(GRADING.compression * (stops.mean() - blur(stops, radius))).clip(
        *GRADING.filter_range
    )
    by_picture = GRADING.middle / np.cbrt(gains * seen).mean() ** 3
    exposure = by_picture * (_by_light(light, cloudiness) / by_picture) ** GRADING.by_light
    exposure = min(light.key * exposure, GRADING.highlight / np.quantile(gains * seen, 0.98))
    capped = np.minimum(colours, 20 / exposure)
    glare = [GRADING.glare * blur(channel, radius / 2) for channel in np.moveaxis(capped, 2, 0)]
    return Film(
        float(exposure), LONG_CURVE, np.dstack([*glare, gains]).astype(np.float32, order="C")
    )
