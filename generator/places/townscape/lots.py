"""Rectangles that claim ground, with buckets to find those that a new one would overlap.

A rectangle is its middle, the unit vector of its length, and half its length and its width.
"""

import math

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_inline, exact_kernel

STREET, HOUSE, YARD, RAMPART = 1, 2, 4, 8  # uses, as bits
ANY = STREET | HOUSE | YARD | RAMPART
BUCKET_M, MOST_LOTS, MOST_LINKS = 16.0, 20_000, 120_000
TOUCH_M = 0.02  # two that overlap by less only share a wall
PROBE_M = 2.5  # between the points at which the ground under one is read


@exact_inline
def _buckets(middle: float, reach: float, count: int) -> tuple[int, int]:
    first, last = (middle - reach) / BUCKET_M, (middle + reach) / BUCKET_M
    return max(int(first), 0), min(int(last) + 1, count)


@exact_kernel
def _met(
    lots: Array, heads: Array, links: Array, z: complex, u: complex, a: float, b: float, uses: int
) -> int:
    """The first lot of these uses that no axis separates from a rectangle, or −1."""
    across, down = a * abs(u.real) + b * abs(u.imag), a * abs(u.imag) + b * abs(u.real)
    left, right = _buckets(z.real, across, len(heads))
    top, bottom = _buckets(z.imag, down, len(heads))
    for row in range(top, bottom):
        for column in range(left, right):
            link = heads[row, column]
            while link:
                k, link = links[link, 0], links[link, 1]
                if not int(lots[k, 6]) & uses:
                    continue
                v, c, d = complex(lots[k, 2], lots[k, 3]), lots[k, 4], lots[k, 5]
                gap, turn = complex(lots[k, 0], lots[k, 1]) - z, v * u.conjugate()
                own, other = gap * u.conjugate(), gap * v.conjugate()
                cos, sin = abs(turn.real), abs(turn.imag)
                if (
                    abs(own.real) + TOUCH_M < a + c * cos + d * sin
                    and abs(own.imag) + TOUCH_M < b + c * sin + d * cos
                    and abs(other.real) + TOUCH_M < c + a * cos + b * sin
                    and abs(other.imag) + TOUCH_M < d + a * sin + b * cos
                ):
                    return k
    return -1


@exact_kernel
def _enter(
    lots: Array, heads: Array, links: Array, z: complex, u: complex, a: float, b: float, use: int
) -> None:
    """Row 0 of `links` holds the numbers of lots and of links so far."""
    k = links[0, 0]
    lots[k, 0], lots[k, 1], lots[k, 2], lots[k, 3] = z.real, z.imag, u.real, u.imag
    lots[k, 4], lots[k, 5], lots[k, 6] = a, b, use
    links[0, 0] += 1
    across, down = a * abs(u.real) + b * abs(u.imag), a * abs(u.imag) + b * abs(u.real)
    left, right = _buckets(z.real, across, len(heads))
    top, bottom = _buckets(z.imag, down, len(heads))
    for row in range(top, bottom):
        for column in range(left, right):
            links[0, 1] += 1
            links[links[0, 1], 0], links[links[0, 1], 1] = k, heads[row, column]
            heads[row, column] = links[0, 1]


@exact_kernel
def extremes(
    heights: Grid, is_fit: Array, cell_m: float, z: complex, u: complex, a: float, b: float
) -> tuple[float, float]:
    """The lowest and highest ground under a rectangle, or infinities if any of it is unfit."""
    low, high = math.inf, -math.inf
    along, across = int(2 * a / PROBE_M) + 1, int(2 * b / PROBE_M) + 1
    for i in range(along + 1):
        for j in range(across + 1):
            at = (z + u * complex(a * (2 * i / along - 1), b * (2 * j / across - 1))) / cell_m
            x, y = at.real, at.imag
            if not (0 <= x < heights.shape[1] - 1 and 0 <= y < len(heights) - 1):
                return -math.inf, math.inf
            if not is_fit[int(y + 0.5), int(x + 0.5)]:
                return -math.inf, math.inf
            row, column = int(y), int(x)
            x, y = x - column, y - row
            north = heights[row, column] * (1 - x) + heights[row, column + 1] * x
            south = heights[row + 1, column] * (1 - x) + heights[row + 1, column + 1] * x
            height = north + y * (south - north)
            low, high = min(low, height), max(high, height)
    return low, high


class Lots:
    """Positions are complex: metres east of a square's corner, plus i times metres south."""

    def __init__(self, side_m: float) -> None:
        buckets = int(side_m / BUCKET_M) + 1
        self._lots, self._links = np.zeros((MOST_LOTS, 7)), np.zeros((MOST_LINKS, 2), np.int32)
        self._heads = np.zeros((buckets, buckets), np.int32)

    def met(self, z: complex, u: complex, length_m: float, width_m: float, uses: int = ANY) -> int:
        """The number of a lot that a rectangle would overlap, or −1."""
        return _met(self._lots, self._heads, self._links, z, u, length_m / 2, width_m / 2, uses)

    def claim(self, z: complex, u: complex, length_m: float, width_m: float, use: int) -> None:
        links = (math.hypot(length_m, width_m) / BUCKET_M + 2) ** 2
        if self._links[0, 0] >= MOST_LOTS or self._links[0, 1] + links >= MOST_LINKS:
            raise OverflowError("A settlement has more lots than there is room to list.")
        _enter(self._lots, self._heads, self._links, z, u, length_m / 2, width_m / 2, use)

    def axis(self, number: int) -> tuple[complex, complex, float]:
        """A lot's middle, the direction of its length, and half of that length."""
        x, y, east, south, half_m = self._lots[number, :5].tolist()
        return complex(x, y), complex(east, south), half_m
