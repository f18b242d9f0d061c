"""The valleys of a high range."""

from functools import cache

import numpy as np
from scipy import ndimage

from generator import Recipe
from generator.methods.continent.levels import FINEST_M, level_on
from generator.numerics.patches import Patch, Points
from generator.pipeline import land_of


@cache
def high_range():
    whole = land_of(Recipe("continent", "3")).whole
    rugged = ndimage.uniform_filter(whole.country.steepness * whole.country.ice, 7)
    row, column = np.unravel_index(rugged.argmax(), rugged.shape)
    south_m, east_m, _ = whole.network.patch.points
    corners_m = np.array([-20_000, 20_000])
    corners = Points(south_m[row] + corners_m, east_m[column] + corners_m, FINEST_M)
    network = level_on(whole, Patch.round(corners, FINEST_M, 0)).network
    rivers = network.rivers
    is_inside = np.abs(rivers.south_m[0] - south_m[row]) < 18_000
    is_inside &= np.abs(rivers.east_m[0] - east_m[column]) < 18_000
    return network, rivers.chosen(np.flatnonzero(is_inside))


def banks_m(network, rivers, away_m):
    """How far the ground stands over each reach, to its left and to its right."""
    places_m = np.column_stack([rivers.east_m[0], rivers.south_m[0]])
    across = np.column_stack([-rivers.southward[0], rivers.eastward[0]])
    across *= away_m / np.hypot(*across.T)[:, None]
    sides_m = [network.patch.between(network.heights_m, places_m + k * across) for k in (-1, 1)]
    return np.array(sides_m) - rivers.level_m[0]


def test_streams_lie_in_valleys_and_not_along_ribs():
    network, rivers = high_range()
    assert len(rivers.stem) > 5000
    assert (banks_m(network, rivers, 250).max(axis=0) < 0).mean() < 0.03


def test_large_valleys_are_troughs_with_level_floors_and_high_walls():
    network, rivers = high_range()
    troughs = rivers.chosen(np.flatnonzero(rivers.area_km2 > 50))
    assert len(troughs.stem) > 300
    assert np.median(banks_m(network, troughs, 250)) < 45
    assert np.median(banks_m(network, troughs, 2000)) > 400
