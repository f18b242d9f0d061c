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

    def scaled(self, factor: float, origin: tuple[float, float] = (0, 0)) -> "Place":
        """The same place in another unit of length, measured from another corner."""
        return self._replace(line=(self.line - origin) * factor, breadth=self.breadth * factor)


class Gazetteer(NamedTuple):
    places: tuple[Place, ...]  # within each kind, the most important come first
    roads: tuple[Place, ...]  # and ferries
    notes: tuple[str, ...] = ()  # on what could not be as it was asked
