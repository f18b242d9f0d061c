"""Choosing the exposure and a graduated filter, from a tiny picture."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.numerics.filters import blur
from generator.pictures.scene.film.tone_mapping import LUMINANCE, Film
from generator.pictures.scene.lights.daylight import Light


class Grading(NamedTuple):
    white: float = 1.75  # the exposed light that a white surface is given
    middle: float = 0.185  # the exposed light of the whole picture, on average
    # How far the incident light decides in a dark picture, and in a bright one, such as of snow or
    # mist, which the picture's own average would turn grey.
    by_light: tuple[float, float] = (0.3, 0.75)
    highlight: float = 2.1  # and of all but its brightest fiftieth, at most
    compression: float = 0.25  # the share of the contrast between broad areas that the filter takes
    filter_range: tuple[float, float] = (0.45, 1.35)
    breadth: float = 0.075  # of those areas, as a share of the picture's longer side
    glare: float = 0.018  # the share of the light that the lens scatters


GRADING = Grading()


def _by_light(light: Light, cloudiness: float) -> float:
    sun = np.dot(light.sunlight, LUMINANCE) * (0.35 + 0.5 * light.sun[2])
    sun *= 1 - 0.85 * cloudiness**2
    return GRADING.white / (sun + 1.4 * np.dot(light.skylight, LUMINANCE))


def graded_film(colours: Array, light: Light, cloudiness: float) -> Film:
    """The exposure, glare and local gains for a picture's colours by [row, column]."""
    seen = (colours @ np.array(LUMINANCE, np.float32)).clip(1e-6)
    stops, radius = np.log(seen), GRADING.breadth * max(seen.shape)
    gains = np.exp(GRADING.compression * (stops.mean() - blur(stops, radius))).clip(
        *GRADING.filter_range
    )
    by_picture = GRADING.middle / np.cbrt(gains * seen).mean() ** 3
    ratio = _by_light(light, cloudiness) / by_picture
    exposure = by_picture * ratio ** GRADING.by_light[bool(ratio > 1)]
    exposure = min(light.key * exposure, GRADING.highlight / np.quantile(gains * seen, 0.98))
    capped = np.minimum(colours, 20 / exposure)
    glare = [GRADING.glare * blur(channel, radius / 2) for channel in np.moveaxis(capped, 2, 0)]
    return Film(
        float(exposure),
        np.dstack([*glare, gains]).astype(np.float32, order="C"),
        night=float(light.night),
    )
