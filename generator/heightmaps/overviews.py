"""A heightmap's values, and coarser copies that each have every second point. Frozen."""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from generator.arrays import Array, Grid
from generator.numerics.patches import binomial

COARSEST_SIDE = 24  # overviews are made until the longer side is under this
STRIP_ROWS = 32


class Overviews:
    """A grid and its overviews, each made when first asked for. The largest may be skipped."""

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
                deque(self._make(each), maxlen=0)
        return self._known[level]

    def pieces(self) -> Iterator[Grid]:
        """The rows of every level, in order."""
        for level in range(len(self)):
            is_skipped = level == 1 and len(self) > 2 and level not in self._known
            yield from self._make(2) if is_skipped else [self[level]]

    def _make(self, level: int) -> Iterator[Grid]:
        """Make a level, and give the rows of the one before it on the way."""
        grid, finer_rows = np.empty(self.shapes[level], "<f4"), self.shapes[level - 1][0]
        for first in range(0, len(grid), STRIP_ROWS):
            stop = min(first + STRIP_ROWS, len(grid))
            finer = self._rows(level - 1, np.arange(2 * first - 1, 2 * stop))
            grid[first:stop] = self._halved(finer, level)
            yield finer[1 : 1 + finer_rows - 2 * first]
        self._known[level] = grid

    def _halved(self, finer: Grid, level: int) -> Grid:
        columns = 2 * np.arange(self.shapes[level][1])
        return binomial(finer)[1::2].take(columns, axis=1, mode="clip")

    def _rows(self, level: int, rows: Array) -> Grid:
        """Some rows of a level. Beyond the border, the border is repeated."""
        if level in self._known:
            return self._known[level].take(rows, axis=0, mode="clip")
        rows = rows.clip(0, self.shapes[level][0] - 1)
        finer = self._rows(level - 1, np.arange(2 * rows[0] - 1, 2 * rows[-1] + 2))
        return self._halved(finer, level)[rows - rows[0]]
