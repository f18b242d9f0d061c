"""The ground of a terrain that has only its own grid, and a margin that carries it on.

Where land reaches the border, the margin holds its mirror image, reshaped by noise and sinking
into the sea far away.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.banks import river_segments
from generator.ground.cover import Cover
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points
from generator.numerics.resampling import sample
from generator.numerics.seeded import SeededNoise
from generator.terrain import Ground, Terrain

MARGIN_BREADTH = 0.9  # of the land's width
OPEN_SEA_DEPTH = 0.12  # of the highest point


def meets_the_border(heights_m: Grid) -> bool:
    """Frozen: the automatic camera depends on it."""
    edges = np.concatenate([heights_m[0], heights_m[-1], heights_m[:, 0], heights_m[:, -1]])
    return int(np.count_nonzero(edges > 0)) > 0.01 * len(edges)


def folded(metres: Array, length_m: float) -> Array:
    """Mirrored at 0 and at the length, again and again."""
    return length_m - np.abs(np.abs(metres) % (2 * length_m) - length_m)


def beyond_m(points: Points, width_m: float, depth_m: float) -> Grid:
    """How far each point lies outside a rectangle whose corner is at 0."""
    east = points.east_m - np.clip(points.east_m, 0, width_m)
    south = points.south_m - np.clip(points.south_m, 0, depth_m)
    return np.sqrt(np.add.outer(south * south, east * east, dtype=np.float32))


@dataclass(frozen=True)
class Surroundings:
    terrain: Terrain

    @cached_property
    def is_mainland(self) -> bool:
        survey_m = self.terrain.survey_m
        return meets_the_border(self.terrain.heights_m if survey_m is None else survey_m)

    @property
    def margin_m(self) -> float:
        return MARGIN_BREADTH * self.terrain.width_m

    def _sources(self, metres: Array, length_m: float) -> Array:
        metres = folded(metres, length_m) if self.is_mainland else metres
        return np.clip(metres, 0, length_m) / self.terrain.spacing_m

    def _sunk(self, points: Points, heights_m: Grid, beyond: Grid) -> Grid:
        terrain = self.terrain
        floor_m = np.float32(-OPEN_SEA_DEPTH * max(terrain.highest_m, 300))
        if not self.is_mainland:
            return heights_m + (floor_m - heights_m) * smoothstep(0, 0.08, beyond)
        swell = SeededNoise(terrain.seed).noise("far country", (65, 65), 9, 3)
        span_m = terrain.width_m + 2 * self.margin_m
        swell = sample(swell, *(64 * (m + self.margin_m) / span_m for m in points[:2]))
        heights_m = heights_m * (1 + 0.5 * (swell - 0.2) * smoothstep(0, 0.2, beyond))
        return heights_m + (floor_m - heights_m) * smoothstep(0.45, 1, beyond * (1.2 + 0.2 * swell))

    def ground_at(self, points: Points) -> Ground:
        terrain, shares = self.terrain, self.terrain.cover.shares
        sources = (
            self._sources(points.south_m, terrain.depth_m),
            self._sources(points.east_m, terrain.width_m),
        )
        rows, columns = (np.rint(positions).astype(int) for positions in sources)
        beyond = beyond_m(points, terrain.width_m + 1e-3, terrain.depth_m + 1e-3) / self.margin_m
        if (
            points.spacing_m > 0.99 * terrain.spacing_m
            and points.spacing_m % terrain.spacing_m < 1e-6
        ):
            shares = shares.take(rows, 0).take(columns, 1)
        else:
            layers = [sample(layer, *sources) for layer in np.moveaxis(shares, 2, 0)]
            shares = np.dstack(layers).clip(0, 255).astype(np.uint8)
        return Ground(
            self._sunk(points, sample(terrain.heights_m, *sources), beyond),
            terrain.water_levels_m.take(rows, 0).take(columns, 1) * (beyond == 0),
            Cover(shares),
            river_segments(terrain.rivers, terrain.spacing_m, 1),
        )
