"""Rectangles of the land, in metres from its north-west corner.

An array called `box_m` has a row of (east, south) for its north-west corner, and one for its
south-east corner.
"""

import numpy as np

from generator.arrays import Array
from generator.numerics.patches import Points

Box = tuple[float, float, float, float]  # west, north, east and south


def box_round(line_m: Array) -> Array:
    return np.array([line_m.min(axis=0), line_m.max(axis=0)])


def widened(box_m: Array, margin_m: float) -> Array:
    return box_m + np.array([[-margin_m], [margin_m]])


def longer_side_of(box_m: Array) -> float:
    return float(np.ptp(box_m, axis=0).max())


def corners_of(box_m: Array, spacing_m: float) -> Points:
    return Points(box_m[:, 1], box_m[:, 0], spacing_m)


def meets(line_m: Array, box_m: Array, margin_m: float = 0) -> bool:
    """Whether the box round a line comes within a margin of another box."""
    return bool(
        (line_m.min(axis=0) - margin_m <= box_m[1]).all()
        and (line_m.max(axis=0) + margin_m >= box_m[0]).all()
    )
