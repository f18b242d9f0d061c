"""How good a picture each viewpoint gives. The weights were chosen by eye.

Frozen, down to the order of the sum: other rounding could choose another viewpoint.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.composition.viewpoints import Views


class Reward(NamedTuple):
    weight: float
    cap: float = np.inf  # more than this earns nothing

    def of(self, measure: Array) -> Array:
        return self.weight * np.minimum(measure, self.cap)


class Penalty(NamedTuple):
    weight: float  # for each unit outside the range from low to high
    low: float = 0.0
    high: float = 0.0

    def of(self, measure: Array) -> Array:
        return self.weight * np.maximum(np.maximum(self.low - measure, measure - self.high), 0)


# `Views` describes the measures. Those with no unit here are shares of the picture's area.
SUMMIT = Reward(1.2)  # in heights of the land
SUMMIT_DISTANCE = Reward(1.2, 0.22)  # in widths of the land; the weight is earned at the cap
LAYERS = Reward(0.55, 3)  # ridges
PROMINENCE = Reward(4.0, 0.14)  # in heights of the picture
JAGGEDNESS = Reward(14.0)
NEAR_WATER = Reward(6.0, 0.1)
WATER = Penalty(7.0, 0.1, 0.24)
OPEN_WATER = Penalty(6.0, 0, 0.06)
LAND = Penalty(9.0, 0.43, 0.6)
FOREGROUND = Penalty(6.0, 0.1, 0.28)
FOREGROUND_BULK = Penalty(10.0, 0, 0.07)  # a share, times heights of the land
TOO_NEAR = Penalty(14.0)
BEYOND = Penalty(3.0)
BLANK = Penalty(7.0, 0, 0.2)
SUMMIT_ASIDE = Penalty(2.5, 0.1, 0.45)  # in half-widths of the picture
SIDE_LIGHT = Penalty(2.5, -0.5, 0.2)  # the cosine from the camera's direction to a given sun
# On land at true scale, where there is always a peak to stand over: in heights of the land.
LOFTY = Penalty(4.0, 0.3, 0.65)
INLETS = Reward(9.0, 0.08)
SHORES = Reward(0.9, 2.2)
WATER_RISE = Reward(3.5, 0.42)
SLANT = Reward(2.5, 0.4)
WATERSIDE = Reward(7.0, 0.17)
# Land weighed by its height: no hill should hide the peak's foot.
OPEN_MOUNTAIN = Reward(36.0, 0.06)
WINDING_SHORES = Reward(0.35, 3.5)  # headland behind headland, in ridges
LOPSIDED = Penalty(2.5, 0, 0.3)  # the summit's place, in half-widths of the picture
CUT_OFF = Penalty(5.0, 0, 0.74)
ONE_FACE = Penalty(6.0, 0, 0.17)
SUNLIT_LAND = Penalty(4.0, 0.53, 0.66)  # any more is flat light
SUNLIT_PEAKS = Penalty(6.0, 0.48, 0.62)
LEAST_TOP = 0.05  # in widths: lower land is seen from as high as if it were this


def score(views: Views, top: float) -> Array:
    return (
        SUMMIT.of(views.summit) / top
        + SUMMIT_DISTANCE.of(views.summit_distance) / SUMMIT_DISTANCE.cap
        + LAYERS.of(views.layers)
        + PROMINENCE.of(views.prominence)
        + JAGGEDNESS.of(views.jaggedness)
        + NEAR_WATER.of(views.near_water)
        - WATER.of(views.water)
        - OPEN_WATER.of(views.water - views.near_water)
        - LAND.of(1 - views.sky - views.water)
        - FOREGROUND.of(views.foreground)
        - FOREGROUND_BULK.of(views.foreground_bulk / top)
        - TOO_NEAR.of(views.too_near)
        - BEYOND.of(views.beyond)
        - BLANK.of(views.blank)
        - SUMMIT_ASIDE.of(views.summit_aside)
    )


def true_scale_score(views: Views, altitudes: Array, top: float) -> Array:
    """What land at true scale adds. `altitudes` are in widths of the land."""
    return (
        INLETS.of(views.inlets)
        + SHORES.of(views.shores)
        + WATER_RISE.of(views.water_rise)
        + SLANT.of(views.slant)
        + PROMINENCE.of(views.prominence)
        + WATERSIDE.of(views.near_water)
        + OPEN_MOUNTAIN.of(views.heights / (top * top))
        + WINDING_SHORES.of(views.layers)
        - LOPSIDED.of(views.summit_aside)
        - CUT_OFF.of(views.cut_off)
        - FOREGROUND_BULK.of(views.foreground_bulk / top)
        - ONE_FACE.of(views.blank)
        - LOFTY.of(altitudes / max(top, LEAST_TOP))
    )
