"""How wide rivers are drawn."""

import numpy as np

from generator.arrays import Array
from generator.land.land import Land
from generator.places.farmland import has_weather

LEAST_PENS = 0.7  # half a river's width, on a land that is small enough to show the true widths
# On a continent: half the width of the least river on a map of this width, and how the two go.
BROOK_M, WIDE_MAP_M, BROOK_EXPONENT = 32.0, 3e6, 0.84
BROOK_PENS, GREAT_PENS = 0.42, 3.0


def drawn_half_widths(land: Land, true: Array, pixel_m: float, shown_m: float, pen: float) -> Array:
    """Rivers' half-widths in pixels. A continent's are all under one, so they go by rank."""
    if not has_weather(land):
        return np.hypot(true, LEAST_PENS * pen)
    rank = true * pixel_m / (BROOK_M * (shown_m / WIDE_MAP_M) ** BROOK_EXPONENT)
    return np.hypot(true, pen * np.clip(BROOK_PENS * rank, BROOK_PENS, GREAT_PENS))
