"""What an edit does to the rivers that cross it. They keep their courses, and never climb.

Where a river enters and leaves, its level is fixed. Between, it rises with the ground only as far
as the level upstream allows, and sinks only as far as the level downstream does.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.hydrology.courses import COVERED, FORD, OPEN, Pieces
from generator.jit import exact_kernel
from generator.land.edits.footprint import cones
from generator.numerics.patches import Patch

LEAST_MOVE_M, STRANDED_M, LEAST_DEPTH_M = 0.05, 2.0, 0.02


class Profiles(NamedTuple):
    """For the ends of some pieces, in order along the rivers."""

    along: Array
    level_m: Array
    depth_m: Array
    is_moved: Array
    is_gone: Array  # it lies under new water, or has lost all that fed it
    passage: Array  # of the piece that starts there

    def _before(self, along: Array) -> tuple[Array, Array, Array]:
        """The knot before each place, the share of the way to the next, and whether it is known."""
        before = (np.searchsorted(self.along, along, "right") - 1).clip(0, len(self.along) - 2)
        before -= (self.along[before] == along) & (along % 1 == 0.5)  # a reach's last knot
        start, end = self.along[before], self.along[before + 1]
        is_known = (start <= along) & (along <= end) & (np.floor(start) == np.floor(end))
        return before, (along - start) / np.maximum(end - start, 1e-9), is_known

    def applied(self, pieces: Pieces) -> tuple[Pieces, Array]:
        """The pieces that are left, and how far each end has moved."""
        if not len(self.along):
            return pieces, np.zeros_like(pieces.level_m)
        before, share, is_known = self._before(pieces.along)
        is_moved = is_known & (self.is_moved[before] | self.is_moved[before + 1])
        level_m, depth_m = (
            np.where(is_moved, own[before] + share * (own[before + 1] - own[before]), old)
            for own, old in ((self.level_m, pieces.level_m), (self.depth_m, pieces.depth_m))
        )
        is_left = ~(is_known & self.is_gone[before] & self.is_gone[before + 1]).all(axis=0)
        # Counted along the river, so that a long piece cannot step over a narrow path.
        passage = pieces.passage
        for kind in FORD, COVERED:
            counts = np.append(0, np.cumsum(self.passage == kind))
            first = np.searchsorted(self.along, pieces.along[0], "right") - is_known[0]
            is_under = counts[np.searchsorted(self.along, pieces.along[1])] > counts[first]
            passage = np.maximum(passage, kind * is_under)
        lifts_m = level_m - pieces.level_m
        return pieces._replace(level_m=level_m, depth_m=depth_m, passage=passage).chosen(
            is_left
        ), lifts_m[:, is_left]


NO_PROFILES = Profiles._make([np.empty(0)] * 6)


class Streams:
    """The pieces on an edit's patch as a graph. Nodes 2k and 2k + 1 are the ends of piece k."""

    def __init__(self, pieces: Pieces) -> None:
        self.pieces = pieces = pieces.chosen(np.argsort(pieces.along[0], kind="stable"))
        self.east_m, self.south_m, self.level_m, self.along = (
            pair.T.ravel() for pair in (pieces.east_m, pieces.south_m, pieces.level_m, pieces.along)
        )
        ends, nodes = pieces.along[1], np.arange(len(self.along))
        wanted = np.where(ends % 1 == 0.5, pieces.onward, ends)
        following = np.searchsorted(pieces.along[0], wanted).clip(0, max(len(ends) - 1, 0))
        self.below = nodes + 1
        self.below[1::2] = np.where(
            pieces.along[0, following] == wanted, 2 * following, nodes[1::2]
        )
        self.is_last = self.below == nodes

    def on(self, patch: Patch, grid: Array) -> Array:
        return patch.at(grid, self.south_m, self.east_m)

    def sides_m(self, patch: Patch, heights_m: Array, slope: float, is_gone: Array) -> Grid:
        """Ground that rises at a slope from these heights on the rivers, or falls at one."""
        ends = np.array([self.east_m, self.south_m, np.sign(slope) * heights_m])
        ends = ends.reshape(3, -1, 2).swapaxes(1, 2)[..., ~(is_gone[::2] & is_gone[1::2])]
        return np.sign(slope) * cones(patch, ends, abs(slope))

    def graded(self, target_m: Array, is_free: Array, is_drowned: Array) -> tuple[Array, Array]:
        """The levels nearest the target that never climb, and the nodes that are gone."""
        old_m, below = self.level_m, np.where(is_drowned, np.arange(len(self.below)), self.below)
        is_moving = (is_free | is_drowned) & (np.abs(target_m - old_m) > LEAST_MOVE_M)
        target_m = np.where(is_moving, target_m, old_m)
        raised_m = _least_from_above(np.maximum(target_m, old_m), self.below)
        # A stream that nothing feeds any more is not worth holding up above the new ground.
        is_fed = _least_from_above(np.where(is_free | is_drowned, 1.0, 0.0), below) == 0
        level_m = _most_from_below(np.minimum(target_m, raised_m), below)
        is_stranded = is_free & ~is_fed & (level_m > target_m + STRANDED_M)
        is_head = _least_from_above(np.where(is_stranded | is_drowned, 1.0, 0.0), below) == 1
        return level_m, is_drowned | is_head

    def profiles(self, level_m: Array, is_gone: Array, passage: Array | int = OPEN) -> Profiles:
        is_moved, old_depth_m = level_m != self.level_m, self.pieces.depth_m.T.ravel()
        # On a stretch that is now level, a shallower part would make the bed climb.
        bed_m, below = level_m - old_depth_m, np.where(is_gone, np.arange(len(is_gone)), self.below)
        bed_m = _most_from_below(np.where(is_moved, _least_from_above(bed_m, below), bed_m), below)
        depth_m = np.where(is_moved, np.maximum(level_m - bed_m, LEAST_DEPTH_M), old_depth_m)
        passages = np.zeros(len(level_m), int)
        passages[::2] = passage
        # Within a reach, one piece's end is the next one's start.
        is_knot = np.append(self.along[:-1] != self.along[1:], True)[: len(level_m)]
        return Profiles(
            *(a[is_knot] for a in (self.along, level_m, depth_m, is_moved, is_gone, passages))
        )


@exact_kernel
def _least_from_above(values: Array, below: Array) -> Array:
    values, is_settled = values.copy(), False
    while not is_settled:
        is_settled = True
        for node in range(len(values)):
            if values[below[node]] > values[node]:
                values[below[node]], is_settled = values[node], False
    return values


@exact_kernel
def _most_from_below(values: Array, below: Array) -> Array:
    values, is_settled = values.copy(), False
    while not is_settled:
        is_settled = True
        for node in range(len(values) - 1, -1, -1):
            if values[node] < values[below[node]]:
                values[node], is_settled = values[below[node]], False
    return values
