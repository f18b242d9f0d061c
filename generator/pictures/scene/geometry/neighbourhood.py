"""The land round a close-up: squares on its middle, each wider and coarser than the last."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from generator.arrays import Array
from generator.terrain import Ground, Terrain

POINTS, WIDENING = 321, 4
FARTHEST_M, FARTHEST_WIDTHS = 24_000, 40  # that a scene shows beyond the window


class Ring(NamedTuple):
    east_m: float  # of its north-west corner, from the window's
    south_m: float
    width_m: float
    ground: Ground

    def positions(self, south_m: Array, east_m: Array) -> tuple[Array, Array]:
        """Fractional rows and columns."""
        per_metre = (POINTS - 1) / self.width_m
        return (south_m - self.south_m) * per_metre, (east_m - self.east_m) * per_metre


def seen_beyond_m(terrain: Terrain) -> float:
    return max(min(FARTHEST_M, FARTHEST_WIDTHS * terrain.width_m), terrain.width_m)


_rings: WeakKeyDictionary[Terrain, list[Ring]] = WeakKeyDictionary()


def rings_round(terrain: Terrain) -> list[Ring]:
    """From the narrowest out. Each is moved to lie within the land's width, and the last covers all
    of the land that can be seen."""
    if terrain in _rings:
        return _rings[terrain]
    assert terrain.placement
    own_m, land_m = round(terrain.width_m), terrain.placement.land_width_m
    rings: list[Ring] = []
    width_m, widest_m = own_m, min(land_m, own_m + 2 * round(seen_beyond_m(terrain)))
    while not rings or width_m < widest_m:
        width_m = widest_m if 1.5 * WIDENING * width_m > widest_m else WIDENING * width_m
        east_m, south_m = (
            int(np.clip(start_m - (width_m - own_m) // 2, 0, land_m - width_m))
            for start_m in terrain.origin_m
        )
        ground = terrain.placement.square(east_m, south_m, width_m, POINTS)
        rings.append(
            Ring(east_m - terrain.origin_m[0], south_m - terrain.origin_m[1], width_m, ground)
        )
    _rings[terrain] = rings
    return rings


def folded_into_land(terrain: Terrain, metres: Array, axis: int) -> Array:
    """Places from the window's corner, east (0) or south (1), mirrored at the land's borders."""
    start_m, length_m = terrain.origin_m[axis], terrain.land_size_m[axis]
    if terrain.placement and terrain.placement.is_surrounded:  # then there is only more sea
        return np.clip(metres + start_m, 0, length_m) - start_m
    return length_m - np.abs((metres + start_m) % (2 * length_m) - length_m) - start_m
