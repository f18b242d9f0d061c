from typing import NamedTuple

from generator.arrays import Array


class Place(NamedTuple):
    id: str  # such as town-3: what a change to it refers to
    kind: str
    line: Array  # rows of (east, south), both in widths of the land. A point has one row.
    name: str = ""
    height_m: float = 0.0
    breadth: float = 0.0  # of a lake, a bay or an island, in widths of the land
    site: str = ""  # why a town is there


class Gazetteer(NamedTuple):
    places: tuple[Place, ...]  # within each kind, the most important come first
    roads: tuple[Place, ...]  # and ferries
    notes: tuple[str, ...] = ()  # on what could not be as it was asked
