"""A land that is one plain grid, and is interpolated between its points.

Where land reaches the border, the country beyond is its mirror image, reshaped by noise and sinking
into the sea far away.
"""

from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.banks import distance_to_banks, river_segments, water_levels
from generator.ground.climates import CLIMATES
from generator.ground.cover import BROAD_SIZE, Cover, cover_of
from generator.hydrology.courses import Pieces
from generator.hydrology.lakes import Lake
from generator.hydrology.rivers import River, pieces_of
from generator.land.far_country import beyond_m, folded
from generator.land.frame import REFERENCE_SIZE, Frame
from generator.land.land import OPEN_SEA, Ground, Land, meets_the_border
from generator.land.terrain import Terrain, lakes_on
from generator.numerics.fields import smoothstep
from generator.numerics.lines import spans_of
from generator.numerics.patches import Points
from generator.numerics.resampling import resample, sample
from generator.numerics.seeded import SeededNoise

MIRRORED = 0.9  # of the land's width
OPEN_SEA_DEPTH = 0.12  # of the highest point
LEAST_COLUMNS = 256  # the curves through a coarser grid need so many to be drawn smoothly
DAMP_CELLS = 3  # how far from a river the ground is damp


def _within(river: River, curve: Array, last: int) -> list[River]:
    is_inside = (curve.min(axis=1) >= 0) & (curve.max(axis=1) <= last)
    runs = [np.arange(first, stop) for first, stop in spans_of(is_inside) if stop - first > 1]
    return [River(np.rint(curve[run]).astype(int), curve[run], river.widths_m[run]) for run in runs]


class GridLand(Land):
    has_true_slopes = False

    def __init__(
        self, heights_m: Grid, spacing_m: float, rivers: tuple[River, ...] = (),
        lakes: tuple[Lake, ...] = (), climate: str = "temperate", seed: str = "",
        survey_m: Grid | None = None,
    ) -> None:  # fmt: skip
        """`survey_m` is the same land on the reference grid, if that is not this one resampled."""
        rows, columns = heights_m.shape
        self.heights_m, self.spacing_m = heights_m, float(spacing_m)
        self.rivers, self.lakes, self.climate, self.seed = rivers, lakes, CLIMATES[climate], seed
        self.size_m = (columns - 1) * self.spacing_m, (rows - 1) * self.spacing_m
        self.height_range_m = float(heights_m.min()), float(heights_m.max())
        self.summit_m = self.height_range_m[1]
        self.finest_m = min(self.spacing_m, self.size_m[0] / LEAST_COLUMNS)
        if survey_m is None:
            survey_rows = (REFERENCE_SIZE - 1) * (rows - 1) // (columns - 1) + 1
            survey_m = resample(heights_m, (survey_rows, REFERENCE_SIZE))
        self.survey_m, self.is_surrounded = survey_m, not meets_the_border(survey_m)
        self.water_levels_m = water_levels(lakes, (rows, columns))

    @property
    def country_m(self) -> float:
        return (OPEN_SEA if self.is_surrounded else MIRRORED) * self.size_m[0]

    @cached_property
    def _pieces(self) -> Pieces:
        return pieces_of(self.rivers, self.spacing_m)

    @cached_property
    def _cover(self) -> Cover:
        cell_m = self.size_m[0] / (BROAD_SIZE - 1)
        shape = round(self.size_m[1] / cell_m) + 1, BROAD_SIZE
        banks = distance_to_banks(river_segments(self._pieces, cell_m), shape, DAMP_CELLS)
        banks = np.maximum(banks, 0) / DAMP_CELLS
        return cover_of(self.heights_m, self.spacing_m, banks, self.climate.zones, self.seed)

    def ground_at(self, points: Points) -> Ground:
        places = [
            np.clip(metres, 0, side_m) / self.spacing_m
            for metres, side_m in zip(points[:2], self.size_m[::-1], strict=True)
        ]
        rows, columns = (np.rint(each).astype(int) for each in places)
        if points.spacing_m > 0.99 * self.spacing_m:
            shares = self._cover.shares.take(rows, 0).take(columns, 1)
        else:
            (top, bottom), (left, right) = (
                (max(n.min() - 3, 0), n.max() + 4) for n in (rows, columns)
            )
            near = np.moveaxis(self._cover.shares[top:bottom, left:right], 2, 0)
            layers = [sample(layer, places[0] - top, places[1] - left) for layer in near]
            shares = np.dstack(layers).clip(0, 255).astype(np.uint8)
        levels_m = self.water_levels_m.take(rows, 0).take(columns, 1)
        return Ground(sample(self.heights_m, *places), levels_m, Cover(shares), self._pieces)

    def country_at(self, points: Points) -> Ground:
        (width_m, depth_m), mirrored_m = self.size_m, MIRRORED * self.size_m[0]
        beyond = beyond_m(points, width_m + 1e-3, depth_m + 1e-3) / mirrored_m
        if not beyond.any():
            return self.ground_at(points)
        if self.is_surrounded:
            ground = self.ground_at(points)
            heights_m, sunk = ground.heights_m, smoothstep(0, 0.08, beyond)
        else:
            south_m, east_m = folded(points.south_m, depth_m), folded(points.east_m, width_m)
            ground = self.ground_at(Points(south_m, east_m, points.spacing_m))
            swell = SeededNoise(self.seed).noise("far country", (65, 65), 9, 3)
            span_m = width_m + 2 * mirrored_m
            swell = sample(swell, *(64 * (m + mirrored_m) / span_m for m in points[:2]))
            heights_m = ground.heights_m * (1 + 0.5 * (swell - 0.2) * smoothstep(0, 0.2, beyond))
            sunk = smoothstep(0.45, 1, beyond * (1.2 + 0.2 * swell))
        floor_m = np.float32(-OPEN_SEA_DEPTH * max(self.summit_m, 300))
        return ground._replace(
            heights_m=heights_m + (floor_m - heights_m) * sunk,
            water_levels_m=ground.water_levels_m * (beyond == 0),
        )

    def terrain(self, frame: Frame | None = None) -> Terrain:
        """The ground in a frame, or without one the whole grid."""
        if frame and frame.is_closeup:
            return self._window(frame)
        whole = Frame(0, 0, self.size_m[0], self.water_levels_m.shape, self.spacing_m, False)
        return Terrain(
            self, whole, self.heights_m, self.water_levels_m, lambda: self._cover, self.rivers,
            self.lakes, self.survey_m, self.height_range_m,
        )  # fmt: skip

    def _window(self, frame: Frame) -> Terrain:
        heights_m, levels_m, cover, *_ = self.ground_at(frame.points())
        heights_m = heights_m.clip(*self.height_range_m)
        corner_m, last = (frame.south_m, frame.east_m), frame.shape[1] - 1
        rivers = tuple(
            part
            for river in self.rivers
            for part in _within(
                river, (river.curve * self.spacing_m - corner_m) / frame.spacing_m, last
            )
        )
        return Terrain(
            self, frame, heights_m, levels_m, lambda: cover, rivers, lakes_on(heights_m, levels_m),
            heights_m, self.height_range_m,
        )  # fmt: skip
