"""What people have built in some window of a land, as plain data. Scenes and levels both read it.

Lengths are metres. Positions are east and south of the whole land's north-west corner.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array

BUILDINGS = ("house", "barn", "hall", "tower", "keep", "wall", "jetty")
STYLES = ("timber", "stone", "stucco", "adobe", "thatch")  # of building, by climate
CROPS = ("pasture", "meadow", "grain", "greens", "ploughed", "orchard", "paddy", "garden", "square")

BUILDING = np.dtype(
    [
        ("east_m", "f8"),  # of its middle
        ("south_m", "f8"),
        ("bearing_deg", "f4"),  # of its length and its ridge
        ("length_m", "f4"),
        ("width_m", "f4"),
        ("foot_m", "f4"),  # above the sea: its walls reach down to the lowest ground under it
        ("floor_m", "f4"),  # above the sea
        ("eaves_m", "f4"),  # above the floor
        ("roof_m", "f4"),  # from the eaves to the ridge or the point, and 0 if it is flat
        ("kind", "u1"),  # in BUILDINGS
        ("style", "u1"),  # in STYLES
        ("chance", "u4"),  # its own random bits, for its colours and windows
    ]
)
BOAT = np.dtype(
    [
        ("east_m", "f8"),
        ("south_m", "f8"),
        ("bearing_deg", "f4"),
        ("length_m", "f4"),
        ("level_m", "f4"),  # of the water
        ("chance", "u4"),
    ]
)


class Way(NamedTuple):
    kind: str  # road, track or street
    line_m: Array  # rows of (east, south)
    width_m: float


class Bridge(NamedTuple):
    ends_m: Array  # two rows of (east, south, height), where its deck meets the banks
    width_m: float
    level_m: float  # of the water under it


class Field(NamedTuple):
    outline_m: Array  # a convex ring of (east, south), whose last point is not its first
    crop: str  # one of CROPS. A garden lies behind a house, and a square is paved.
    bearing_deg: float  # of its furrows
    chance: int


class Hedge(NamedTuple):
    kind: str  # hedge or wall
    line_m: Array  # rows of (east, south)


class Built(NamedTuple):
    buildings: Array  # of BUILDING
    boats: Array  # of BOAT
    ways: list[Way]
    bridges: list[Bridge]
    fields: list[Field]
    hedges: list[Hedge]
