"""The grid that is traced: the terrain, and a margin that carries it on towards the horizon.

Where land reaches the border, the margin holds its mirror image, reshaped by noise and sinking
into the sea far away. Round a close-up it holds the real land. The margin's
cells grow with distance, so that it costs little.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.numerics.fields import smoothstep
from generator.numerics.resampling import sample
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.geometry.neighbourhood import (
    POINTS,
    folded_into_land,
    rings_round,
    seen_beyond_m,
)
from generator.terrain import Ground, Terrain

MARGIN_BREADTH = 0.9  # of the land's width
MARGIN_OF_LAND, MARGIN_OF_SEA = 0.2, 0.04  # as shares of the columns
MARGIN_OF_CLOSEUP = 0.3
MARGIN_TO_SCALE_M = 20_000  # the least breadth round land at true scale
OPEN_SEA_DEPTH = 0.12  # of the highest point


def meets_the_border(heights_m: Grid) -> bool:
    """Frozen: the automatic camera depends on it."""
    edges = np.concatenate([heights_m[0], heights_m[-1], heights_m[:, 0], heights_m[:, -1]])
    return int(np.count_nonzero(edges > 0)) > 0.01 * len(edges)


def breadth_m(terrain: Terrain) -> float:
    if terrain.is_closeup:
        return max(seen_beyond_m(terrain), terrain.width_m * 0.9 + 400)
    least_m = min(MARGIN_TO_SCALE_M, 3 * terrain.width_m) if terrain.datum_m else 0
    return max(MARGIN_BREADTH * terrain.width_m, least_m)


@dataclass(frozen=True)
class Surroundings:
    terrain: Terrain
    columns: int  # across the terrain itself
    is_block: bool

    @cached_property
    def is_mainland(self) -> bool:
        survey_m = self.terrain.survey_m
        return meets_the_border(self.terrain.heights_m if survey_m is None else survey_m)

    @property
    def cell_m(self) -> float:
        return self.terrain.width_m / (self.columns - 1)

    @property
    def margin(self) -> int:
        share = MARGIN_OF_LAND if self.is_mainland else MARGIN_OF_SEA
        if self.terrain.is_closeup:
            return 0 if self.is_block else max(round(MARGIN_OF_CLOSEUP * self.columns), 200)
        return 0 if self.is_block else round(share * self.columns)

    @property
    def margin_m(self) -> float:
        return 0.0 if self.is_block else float(breadth_m(self.terrain))

    @property
    def stretch(self) -> float:
        """A point i cells into the margin lies i + stretch·i² cells from the border."""
        return (self.margin_m / self.cell_m - self.margin) / max(self.margin, 1) ** 2

    def _positions_m(self, length_m: float) -> Array:
        cells = round(length_m / self.cell_m)
        steps = np.arange(-self.margin, cells + self.margin + 1)
        beyond = steps - np.clip(steps, 0, cells)
        return (steps + self.stretch * beyond * np.abs(beyond)) * self.cell_m

    @cached_property
    def east_m(self) -> Array:
        return self._positions_m(self.terrain.width_m)

    @cached_property
    def south_m(self) -> Array:
        return self._positions_m(self.terrain.depth_m)

    @cached_property
    def sources(self) -> tuple[Array, Array]:
        """The terrain's fractional row for each row of this grid, and the same for columns."""

        def folded(positions_m: Array, length_m: float) -> Array:
            if self.is_mainland:
                positions_m = length_m - np.abs(np.abs(positions_m) % (2 * length_m) - length_m)
            return np.clip(positions_m, 0, length_m) / self.terrain.spacing_m

        return folded(self.south_m, self.terrain.depth_m), folded(self.east_m, self.terrain.width_m)

    def nearest(self, grid: Array) -> Array:
        rows, columns = (np.rint(positions).astype(int) for positions in self.sources)
        return grid.take(rows, 0).take(columns, 1)

    def smooth(self, grid: Array) -> Array:
        """A grid of the terrain's shape, carried over to this one."""
        if self.columns == self.terrain.heights_m.shape[1]:
            return self.nearest(grid)
        return sample(grid, *self.sources)

    @cached_property
    def beyond(self) -> Grid:
        """How far outside the terrain each point lies: 0 within it, 1 at the margin's end."""
        terrain, margin_m = self.terrain, breadth_m(self.terrain)
        east = (self.east_m - np.clip(self.east_m, 0, terrain.width_m)) / margin_m
        south = (self.south_m - np.clip(self.south_m, 0, terrain.depth_m)) / margin_m
        return np.sqrt(np.add.outer(south * south, east * east, dtype=np.float32))

    def with_neighbours(
        self, own: Array, layer: Callable[[Ground], Array], is_smooth: bool
    ) -> Array:
        """`own` within the terrain, and round a close-up the same layer of the land beyond it."""
        if self.is_block or not self.terrain.is_closeup:
            return own
        south_m = folded_into_land(self.terrain, self.south_m, 1)
        east_m = folded_into_land(self.terrain, self.east_m, 0)
        out = np.zeros(own.shape, np.float32)
        for ring in reversed(rings_round(self.terrain)):
            rows, columns = ring.positions(south_m, east_m)
            down, across = (
                np.flatnonzero(np.abs(2 * n / (POINTS - 1) - 1) <= 1.001) for n in (rows, columns)
            )
            rows, columns, grid = rows[down], columns[across], layer(ring.ground)
            if is_smooth:
                out[np.ix_(down, across)] = sample(grid, rows, columns)
            else:
                out[np.ix_(down, across)] = grid[
                    np.ix_(*(np.rint(n).astype(int) for n in (rows, columns)))
                ]
        inside = np.s_[self.margin : -self.margin, self.margin : -self.margin]
        if is_smooth:  # what the coarser ring lacks at the window's edge fades out beyond it
            lack = np.pad((own - out)[inside], self.margin, mode="edge")
            return out + lack * smoothstep(
                0.03 * self.terrain.width_m / self.margin_m, 0, self.beyond
            )
        out[inside] = own[inside]
        return out

    def heights_m(self) -> Grid:
        heights_m = sample(self.terrain.heights_m, *self.sources)
        if self.is_block:
            return heights_m
        floor_m = np.float32(-OPEN_SEA_DEPTH * max(self.terrain.highest_m, 300))
        if self.terrain.is_closeup:
            heights_m = self.with_neighbours(heights_m, lambda ground: ground.heights_m, True)
            return heights_m + (floor_m - heights_m) * smoothstep(0.9, 1, self.beyond)
        if not self.is_mainland:
            return heights_m + (floor_m - heights_m) * smoothstep(0, 0.08, self.beyond)
        swell = SeededNoise(self.terrain.seed).noise("far country", (65, 65), 9, 3)
        span_m = self.east_m[-1] - self.east_m[0]
        swell = sample(swell, *(64 * (m - m[0]) / span_m for m in (self.south_m, self.east_m)))
        change = 0.5 * (swell - 0.2) * smoothstep(0, 0.2, self.beyond)
        heights_m = heights_m * (1 + change) - self.terrain.datum_m * change
        sunk = smoothstep(0.45, 1, self.beyond * (1.2 + 0.2 * swell))
        if self.terrain.datum_m:
            sunk = smoothstep(0.9, 1, self.beyond)
        return heights_m + (floor_m - heights_m) * sunk
