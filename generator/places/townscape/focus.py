"""How much is worth building at each distance. What is left out moves nothing that is kept."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.places.ways import meets, widened

RANGES_M = {
    "city": 30_000, "town": 20_000, "village": 12_000, "hamlet": 7_000, "farm": 2_500,
    "fields": 8_000, "hedges": 4_000, "tracks": 4_000,
}  # fmt: skip
ROAD_RANGES_M = {4: 1_000, 16: 3_000, 64: 12_000, 256: 50_000, 1024: 200_000}  # by their spacing
COARSEST_ROAD_M = 4096
EVEN_SHARE = 0.2  # of a box's width: how far away it all counts as, when it is seen from above


class Focus(NamedTuple):
    """A box has a row for its north-west corner and one for its south-east, in metres."""

    box_m: Array
    eye_m: Array | None  # with none, the whole box has the same detail
    is_seen: Callable[[Array], bool] | None = None  # whether any of a box is in view

    def away_m(self, line_m: Array, margin_m: float = 0) -> float:
        """The distance to the box round a line, which is infinite if that cannot be seen."""
        near_m = widened(np.array([line_m.min(axis=0), line_m.max(axis=0)]), margin_m)
        if not meets(near_m, self.box_m) or (self.is_seen and not self.is_seen(near_m)):
            return np.inf
        if self.eye_m is None:
            return EVEN_SHARE * float(np.ptp(self.box_m, axis=0).max())
        return float(np.hypot(*(self.eye_m.clip(*near_m) - self.eye_m)))

    def wants(self, what: str, line_m: Array, margin_m: float = 0) -> bool:
        return self.away_m(line_m, margin_m) <= RANGES_M[what]

    def reach_of(self, what: str, margin_m: float = 0) -> Array | None:
        """A box round all that may be wanted of something, or None if none is."""
        box_m, range_m = self.box_m, RANGES_M[what]
        if self.eye_m is None:
            return widened(box_m, margin_m) if self.wants(what, box_m) else None
        if not meets(box_m, near_m := widened(self.eye_m, range_m)):
            return None
        return widened(near_m.clip(*box_m), margin_m)

    def road_spacing_m(self, line_m: Array, margin_m: float) -> float:
        """That of the finest ground which a road is to follow here."""
        away_m = self.away_m(line_m, margin_m)
        spacings_m = (each for each, range_m in ROAD_RANGES_M.items() if away_m <= range_m)
        return next(spacings_m, COARSEST_ROAD_M if away_m < np.inf else np.inf)


def closely(box_m: Array) -> Focus:
    """All that is in a small box, in full."""
    return Focus(box_m, box_m.mean(axis=0))
