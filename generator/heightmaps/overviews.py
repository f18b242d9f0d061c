"""A heightmap's values, and coarser copies that each have every second point. Frozen."""

from collections.abc import Iterator, Sequence

import numpy as np

from generator.arrays import Array, Grid
from generator.numerics.patches import binomial

COARSEST_SIDE = 24  # overviews are made until the longer side is under this
STRIP_ROWS = 32


class Overviews:
    """Each is made when it is first asked for. The largest is skipped over if it never is."""

    def __init__(self, known: Sequence[Grid]) -> None:
        self._known, self.shapes = dict(enumerate(known)), [known[0].shape]
        while max(self.shapes[-1]) >= COARSEST_SIDE:
            # An even side gains a point, so that the overview reaches the border.
            self.shapes.append(tuple(side // 2 + 1 for side in self.shapes[-1]))

    def __len__(self) -> int:
        return len(self.shapes)

    def __getitem__(self, level: int) -> Grid:
        for each in range(min(level, 2), level + 1):
            if each not in self._known:
                grid = np.empty(self.shapes[each], "<f4")
                for number, strip in enumerate(self._strips(each)):
                    grid[number * STRIP_ROWS :][: len(strip)] = strip
                self._known[each] = grid
        return self._known[level]

    def pieces(self) -> Iterator[Grid]:
        """The rows of every level, in order."""
        for level in range(len(self)):
            yield from self._strips(level) if level == 1 else [self[level]]

    def _strips(self, level: int) -> Iterator[Grid]:
        count = self.shapes[level][0]
        for first in range(0, count, STRIP_ROWS):
            yield self._rows(level, np.arange(first, min(first + STRIP_ROWS, count)))

    def _rows(self, level: int, rows: Array) -> Grid:
        """Beyond the border, the border is repeated."""
        if level in self._known:
            return self._known[level].take(rows, axis=0, mode="clip")
        rows = rows.clip(0, self.shapes[level][0] - 1)
        finer = binomial(self._rows(level - 1, np.arange(2 * rows[0] - 1, 2 * rows[-1] + 2)))
        columns = 2 * np.arange(self.shapes[level][1])
        return finer[2 * (rows - rows[0]) + 1].take(columns, axis=1, mode="clip")
