"""Distances across a whole base grid."""

import numpy as np

from generator.arrays import Grid
from generator.erosion.threshold import slid

FAR_M = 1e6


def signed_distance_m(field: Grid, spacing_m: float) -> Grid:
    """The distance from a field's own zero, since a mask's edge would follow the grid's cells."""
    south, east = np.gradient(field)
    near_m = np.abs(field) / (np.sqrt(south * south + east * east) + 1e-9) * spacing_m
    distance_m = slid(np.where(near_m < 1.5 * spacing_m, near_m, FAR_M), spacing_m)
    return np.where(field > 0, distance_m, -distance_m)
