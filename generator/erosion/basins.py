"""Joining closed hollows to the outlets over their lowest passes."""

import numpy as np
from numpy import uint32

from generator.arrays import Array, Grid
from generator.jit import exact_inline, exact_kernel

OPEN = 0  # the basin of every point that already reaches an outlet


@exact_kernel
def _label(heights: Grid, receivers: Array, order: Array, basins: Array) -> int:
    rows, columns = heights.shape
    count = 1
    for row in range(1, rows - 1):
        for column in range(1, columns - 1):
            point = uint32(row * columns + column)
            if receivers[point] == point and heights[row, column] > 0:
                basins[point] = count
                count += 1
    for i in range(order.size - 1, -1, -1):
        basins[order[i]] = basins[receivers[order[i]]]
    return count


@exact_kernel
def _crossings(heights: Grid, basins: Array, columns: int, count: int, found: Array) -> int:
    """List the neighbouring points that lie in different basins. −1 if `found` is too short.

    Where a basin meets the same neighbour as last time, only the lower crossing is kept.
    """
    latest, total = np.full(count, -1), 0
    for start in range(0, heights.size - columns - 1):
        point = uint32(start)
        here = basins[point]
        for offset in (1, columns - 1, columns, columns + 1):
            other = uint32(start + offset)
            there = basins[other]
            if here == there:  # which is so wherever an offset wraps round, the border being open
                continue
            a, b = (point, other) if here > there else (other, point)
            known = latest[basins[a]]
            if known >= 0 and basins[found[known, 1]] == basins[b]:
                height = max(heights[a], heights[b])
                if height < max(heights[found[known, 0]], heights[found[known, 1]]):
                    found[known, 0], found[known, 1] = a, b
            elif total == len(found):
                return -1
            else:
                found[total, 0], found[total, 1], latest[basins[a]] = a, b, total
                total += 1
    return total


@exact_inline
def root_of(parents: Array, member: int) -> int:
    """The member that stands for its whole set, in a union-find forest. It shortens the path."""
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@exact_kernel
def _spill(heights: Grid, basins: Array, crossings: Array, count: int, receivers: Array) -> Grid:
    """Take the lowest crossings that join new basins (Kruskal), then walk that tree from OPEN."""
    parents, heads = np.arange(count), np.full(count, -1)
    links, total = np.empty((2 * count, 3), np.int64), 0
    for k in range(len(crossings)):
        a, b = root_of(parents, basins[crossings[k, 0]]), root_of(parents, basins[crossings[k, 1]])
        if a != b:
            parents[max(a, b)] = min(a, b)
            for side in range(2):
                basin = basins[crossings[k, side]]
                links[total, 0], links[total, 1] = crossings[k, side], crossings[k, 1 - side]
                links[total, 2], heads[basin] = heads[basin], total
                total += 1

    levels = np.full(count, -np.inf, np.float32)
    stack, top = np.zeros(count, np.int64), 1
    while top:
        top -= 1
        below = stack[top]
        link = heads[below]
        while link >= 0:
            outside, point, link = links[link, 0], links[link, 1], links[link, 2]
            basin = basins[point]
            if basin == OPEN or levels[basin] > 0:
                continue
            levels[basin] = max(levels[below], heights[outside], heights[point])
            stack[top] = basin
            top += 1
            while True:  # turn round the path from the pass down to the pit
                onward = np.int64(receivers[point])
                receivers[point] = outside
                if onward == point:
                    break
                outside, point = point, onward
    return levels


def drain_hollows(heights: Grid, receivers: Array, order: Array) -> tuple[Grid, bool]:
    """Reroute pits in place. Gives the flooded surface, and whether there were any."""
    flat, basins = heights.ravel(), np.zeros(heights.size, uint32)
    count = _label(heights, receivers, order, basins)
    if count == 1:
        return heights.copy(), False
    room, total = heights.size // 8, -1
    while total < 0:
        room *= 4
        crossings = np.empty((room, 2), uint32)
        total = _crossings(flat, basins, heights.shape[1], count, crossings)
    crossings = crossings[:total]
    # Positive floats sort like their bits. The index breaks ties, so any sort gives one result.
    passes = np.maximum(flat[crossings[:, 0]], flat[crossings[:, 1]]).view(uint32)
    ranks = np.sort(passes.astype(np.uint64) << np.uint64(32) | np.arange(total, dtype=np.uint64))
    levels = _spill(flat, basins, crossings[ranks.astype(uint32)], count, receivers)
    return np.maximum(heights, levels[basins].reshape(heights.shape)), True
