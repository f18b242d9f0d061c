"""A mask in one bit a point."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.numerics.patches import Points


class BitMask(NamedTuple):
    bits: Array
    columns: int

    @classmethod
    def of(cls, mask: Array) -> "BitMask":
        return cls(np.packbits(mask, axis=1), mask.shape[1])

    def at(self, points: Points, cell_m: float) -> Array:
        """The mask at its nearest points to these. The border is repeated beyond it."""
        rows, columns = (
            np.floor(axis / cell_m + 0.5).astype(int).clip(0, count - 1)
            for axis, count in zip(points[:2], (len(self.bits), self.columns), strict=True)
        )
        return self.bits[rows].take(columns >> 3, 1) & (128 >> (columns & 7)).astype(np.uint8) > 0

    def widened(self) -> "BitMask":
        """The mask, grown to take in the eight neighbours of each of its points."""
        wide = self.bits | self.bits << 1 | self.bits >> 1
        wide[:, 1:] |= self.bits[:, :-1] << 7
        wide[:, :-1] |= self.bits[:, 1:] >> 7
        tall = wide.copy()
        tall[1:] |= wide[:-1]
        tall[:-1] |= wide[1:]
        return self._replace(bits=tall)
