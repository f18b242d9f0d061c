"""How well the weather feeds people."""

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.weather import Weather
from generator.land.land import Land
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points

BARREN = 0.02  # the worth of the worst ground, where a few still live
IRRIGATED = 0.9  # that of a desert's river bank, beside ground that has rain


def has_weather(land: Land) -> bool:
    """Whether its climate varies from place to place."""
    corner = Points(np.zeros(2), np.zeros(2), 1)
    return land.weather_at(corner, np.zeros((2, 2), np.float32)) is not None


def farmland_in(weather: Weather, is_watered: Array) -> Grid:
    """The ground's worth to a farmer: about 0 on ice or in desert, 1 where it is warm and wet."""
    warmth = smoothstep(8, 16, weather.summer_c)
    warmth = warmth * (0.4 + 0.6 * smoothstep(-3, 6, weather.temperature_c))
    water = np.maximum(smoothstep(0.18, 0.6, weather.wetness), np.float32(IRRIGATED) * is_watered)
    jungle = smoothstep(1.1, 1.9, weather.wetness) * smoothstep(12, 20, weather.winter_c)
    soil = (1 - 0.45 * jungle) * (1 - 0.5 * weather.waterlogged)
    return BARREN + (1 - BARREN) * warmth * water * soil
