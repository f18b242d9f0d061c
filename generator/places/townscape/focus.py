"""How much is worth building at each distance. What is left out moves nothing that is kept."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.places.boxes import box_round, meets, widened


class Range(NamedTuple):
    from_eye_m: float
    across_m: float  # the widest box that has it, of those that have the same detail throughout


RANGES = {
    "city": Range(30_000, 130_000),
    "town": Range(20_000, 130_000),
    "village": Range(12_000, 65_000),
    "hamlet": Range(6_000, 17_500),
    "farm": Range(2_200, 9_500),
    "fields": Range(7_000, 42_000),
    "hedges": Range(4_000, 17_500),
    "tracks": Range(3_500, 17_500),
}
ROAD_RANGES = {  # by the spacing of the ground that they follow
    4: Range(1_000, 9_500),
    16: Range(3_000, 17_500),
    64: Range(12_000, 42_000),
    256: Range(50_000, 130_000),
}
COARSEST_ROAD_M = 1e6  # coarser than any: a road is left as it was first found
VIEW_CELLS = 6  # across a box, to find which part of it is in view


class Focus(NamedTuple):
    """A box has a row for its north-west corner and one for its south-east, in metres."""

    box_m: Array
    eye_m: Array | None  # with none, the whole box has the same detail
    is_seen: Callable[[Array], bool] | None = None  # whether any of a box is in view
    detail: float = 1.0  # scales the distances from the eye

    def _shown(self, line_m: Array, margin_m: float) -> Array | None:
        """The box round a line, if any of that is to be shown."""
        near_m = widened(box_round(line_m), margin_m)
        is_shown = meets(near_m, self.box_m) and (not self.is_seen or self.is_seen(near_m))
        return near_m if is_shown else None

    def _is_within(self, limit: Range, box_m: Array) -> bool:
        if self.eye_m is None:
            return bool(np.ptp(self.box_m, axis=0).max() <= limit.across_m)
        return math.dist(self.eye_m.clip(*box_m), self.eye_m) <= self.detail * limit.from_eye_m

    def wants(self, what: str, line_m: Array, margin_m: float = 0) -> bool:
        near_m = self._shown(line_m, margin_m)
        return near_m is not None and self._is_within(RANGES[what], near_m)

    def reach_of(self, what: str, margin_m: float = 0) -> Array | None:
        """A box round all that may be wanted of something, or None if none is."""
        if not self._is_within(RANGES[what], box_m := self.box_m):
            return None
        if self.eye_m is not None:
            box_m = widened(self.eye_m, self.detail * RANGES[what].from_eye_m).clip(*box_m)
        if self.is_seen:
            step_m = np.ptp(box_m, axis=0) / VIEW_CELLS
            cells = np.ndindex(VIEW_CELLS, VIEW_CELLS)
            parts_m = (box_m[0] + step_m * np.add(cell, [[0], [1]]) for cell in cells)
            if not (seen_m := [part_m for part_m in parts_m if self.is_seen(part_m)]):
                return None
            box_m = np.array([np.min(seen_m, axis=(0, 1)), np.max(seen_m, axis=(0, 1))])
        return widened(box_m, margin_m)

    def road_spacing_m(self, line_m: Array, margin_m: float) -> float:
        """The spacing of the finest ground that a road follows here, or infinity for no road."""
        if (near_m := self._shown(line_m, margin_m)) is None:
            return math.inf
        spacings_m = (each for each, limit in ROAD_RANGES.items() if self._is_within(limit, near_m))
        return next(spacings_m, COARSEST_ROAD_M)
