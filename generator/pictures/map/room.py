"""What is left of a sheet as things are put on it. Boxes are rows of (west, north, east, south)."""

import numpy as np

from generator.arrays import Array
from generator.pictures.map.marks import WIDTH

MARGIN, CLEARANCE = 17.0, 2.5


class Density:
    """A grid over the sheet, whose mean within any box is found at once (Crow 1984)."""

    def __init__(self, grid: Array, width: float = WIDTH) -> None:
        self._sums = np.pad(grid.astype(float).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
        self._per_unit = (grid.shape[1] - 1) / width

    def mean(self, boxes: Array) -> Array:
        last = np.tile(np.subtract(self._sums.shape[::-1], 2), 2)
        cells = np.rint(boxes * self._per_unit).astype(int).clip(0, last)
        west, north, east, south = np.moveaxis(cells + np.array([0, 0, 1, 1]), -1, 0)
        sums = self._sums
        total = sums[south, east] - sums[north, east] - sums[south, west] + sums[north, west]
        return total / ((east - west) * (south - north))


class Room:
    def __init__(self, depth: float) -> None:
        self.depth, self._taken = depth, np.empty((0, 4))

    def take(self, boxes: Array) -> None:
        self._taken = np.vstack([self._taken, boxes])

    def is_free(self, boxes: Array) -> Array:
        """For each box, whether it is on the sheet and clear of all that is there."""
        starts, ends = boxes[..., :2], boxes[..., 2:]
        is_inside = (starts >= MARGIN) & (ends <= (WIDTH - MARGIN, self.depth - MARGIN))
        overlaps = (starts[..., None, :] < self._taken[:, 2:] + CLEARANCE) & (
            ends[..., None, :] > self._taken[:, :2] - CLEARANCE
        )
        return np.asarray(is_inside.all(axis=-1) & ~overlaps.all(axis=-1).any(axis=-1))
