"""A river that is drawn. It follows the ground down, cuts through what rises, and ends in water."""

from typing import Any

import numpy as np

from generator.arrays import Array
from generator.hydrology.courses import Pieces, pieces_along
from generator.land.detailed import DetailedLand, Surface
from generator.land.edits.channels import depth_for, first_reach, wandering, with_rivers_kept
from generator.land.edits.earthworks import beside, crossings, ground_along
from generator.land.edits.footprint import outside_m, own_patch
from generator.land.edits.layer import Layer, Rivers
from generator.land.edits.profiles import Streams
from generator.numerics.fields import smoothstep
from generator.numerics.lines import distances_along, relaxed, resampled
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Patch, Points
from generator.numerics.seeded import SeededNoise
from generator.recipe.edits.tools import Edit

MOST_STEPS = 3000
BEND_WIDTHS, SWING = 16, 0.5  # a bend's length, and its swing as a share of that or of the blend
INCISION_M, SIDE_SLOPE, PLAIN_WIDTHS = 0.8, 0.45, 1.0
SPURS = 0.45  # of that slope, by which it varies. Were it ever near 0, it would leave pits.
MOUTH_REACH = 0.6  # of its blend: it goes on so far to join a river
POND_WIDTHS, POND_DEPTH_M = 5, 2.0  # where it reaches no other water


class Watercourse(Layer):
    def __init__(self, edit: Edit, under: DetailedLand) -> None:
        super().__init__(edit)
        self.seeded, self.width_m = SeededNoise(under.seed), edit.width or 0
        drawn, bend_m = np.array(edit.points, float).T, BEND_WIDTHS * self.width_m
        step_m = max(self.width_m, distances_along(drawn)[-1] / MOST_STEPS)
        line = resampled(drawn, step_m)
        line = wandering(line, self.seeded, bend_m, SWING * min(bend_m, 0.7 * edit.blend))
        line = relaxed(line, 2 if edit.blend > 2 * step_m else 0)
        ground_m, water_m = ground_along(under, line, step_m)
        if ground_m[-1] > ground_m[0]:  # it was drawn from its mouth
            line, ground_m, water_m = line[:, ::-1], ground_m[::-1], water_m[::-1]
        patch = own_patch(edit, 24, 250_000, 2)
        streams = Streams(under.rivers_near(patch.points, 0, 0))
        stop, end_m = self._end(line, ground_m < water_m, water_m, streams.pieces, step_m)
        if end_m is None and (mouth := self._mouth(line[:, -1], ground_m[-1], streams.pieces)):
            onward = resampled(np.column_stack([line[:, -1], mouth[:2]]), step_m)[:, 1:]
            line = np.hstack([line, onward])
            ground_m, water_m = ground_along(under, line, step_m)
            stop, end_m = line.shape[1], mouth[2]
        level_m = np.minimum.accumulate(np.maximum(ground_m - INCISION_M, water_m)[:stop])
        self.pond_m = None if end_m is not None else line[:, -1]
        level_m = np.maximum(relaxed(level_m, 3), 0.5 if end_m is None else end_m)
        level_m[-1] = level_m[-1] if end_m is None else end_m
        self.line = np.vstack([line[:, :stop], level_m])
        half_m = self.width_m / 2 * np.sqrt(np.minimum(0.15 + np.arange(stop) / (0.4 * stop), 1))
        first = first_reach(edit)
        self.added = pieces_along(np.vstack([self.line, depth_for(half_m), half_m]), first, first)
        self._capture(patch, streams)

    def _end(
        self, line: Array, is_wet: Array, water_m: Array, pieces: Pieces, step_m: float
    ) -> tuple[int, float | None]:
        """How many of the line's points it keeps, and the level of the water that it ends in."""
        ends: list[tuple[Any, Any]] = [
            (k + 2, water_m[k + 1]) for k in np.flatnonzero(is_wet[1:] & ~is_wet[:-1])
        ]
        for step, piece in zip(*crossings(line, pieces), strict=True):
            is_last = step > line.shape[1] - 2 - self.edit.blend / step_m
            if step > 2 and (is_last or pieces.half_width_m[0, piece] > self.width_m / 2):
                ends.append((step + 2, pieces.level_m[0, piece]))
        return min(ends, default=(line.shape[1], None))

    def _mouth(self, end: Array, ground_m: float, pieces: Pieces) -> list[float] | None:
        """The nearest point of a river that it stops just short of, and the level there."""
        (east_m, south_m), level_m = (
            (pieces.east_m - end[0], pieces.south_m - end[1]),
            pieces.level_m,
        )
        across, down = east_m[1] - east_m[0], south_m[1] - south_m[0]
        share = -(east_m[0] * across + south_m[0] * down) / (across * across + down * down + 1e-9)
        share = share.clip(0, 1)
        x, y, z = (each[0] + share * (each[1] - each[0]) for each in (east_m, south_m, level_m))
        away_m = np.where(z <= ground_m + pieces.depth_m[0], np.sqrt(x * x + y * y), np.inf)
        if not len(away_m) or away_m[k := away_m.argmin()] > MOUTH_REACH * self.edit.blend:
            return None
        return [end[0] + float(x[k]), end[1] + float(y[k]), float(z[k])]

    def _capture(self, patch: Patch, streams: Streams) -> None:
        """Streams that it crosses run down into it, and start afresh on its other side."""
        _, nearest_m, highest_m, _ = (streams.on(patch, g) for g in self._beside(patch.points))
        is_free = (
            streams.on(patch, outside_m(self.edit, patch.points, self.edit.blend))
            < self.edit.blend - 2 * patch.spacing_m
        )
        cut = 2 * crossings(self.line, streams.pieces)[1] + 1
        is_taken = np.zeros_like(is_free)
        for _ in range(3):  # from the crossing to the end of the next piece
            is_taken[cut], cut = True, streams.below[cut]
        is_taken &= is_free & (streams.level_m > nearest_m)
        target_m = np.minimum(streams.level_m, highest_m)
        self.changes = streams.profiles(
            *streams.graded(target_m, is_free & ~streams.is_last, is_taken)
        )

    def _beside(self, points: Points) -> Array:
        return beside(self.line, points, PLAIN_WIDTHS * self.width_m, self.edit.blend, SIDE_SLOPE)

    def reshaped(self, points: Points, surface: Surface, rivers: Rivers) -> Surface:
        old_m, (away_m, level_m, highest_m, _) = surface.heights_m, self._beside(points)
        rim_m = np.maximum(self.edit.blend - outside_m(self.edit, points, self.edit.blend), 0)
        spurs = metric_noise(self.seeded, "edit spurs", points, 0.6 * self.edit.blend + 1, 4, 0.55)
        sides_m = highest_m + INCISION_M + np.maximum(away_m, 0) * SIDE_SLOPE * SPURS * spurs
        share = np.clip(away_m / np.maximum(away_m + rim_m, 1e-3), 0, 1)
        sides_m = np.maximum(sides_m, level_m + share * (old_m - level_m))
        heights_m = np.where(
            (rim_m > 0) & (away_m < self.edit.blend), np.minimum(old_m, sides_m), old_m
        )
        lakes_m, dampness = surface.lake_levels_m, smoothstep(3 * self.width_m, 0, away_m)
        if self.pond_m is not None:
            east_m, south_m = points.east_m - self.pond_m[0], points.south_m - self.pond_m[1]
            radius_m = min(POND_WIDTHS * self.width_m, 0.5 * self.edit.reach_m)
            out = (
                np.sqrt(np.add.outer(south_m * south_m, east_m * east_m)).astype(np.float32)
                / radius_m
            )
            out, pond_m = out * (1 + 0.15 * spurs), np.float32(self.line[2, -1])
            bowl_m = (
                pond_m
                + POND_DEPTH_M * (out * out - 1)
                + SIDE_SLOPE * radius_m * np.maximum(out - 1, 0)
            )
            bowl_m = np.maximum(bowl_m, heights_m - 2 * rim_m)
            heights_m = np.minimum(heights_m, bowl_m)
            heights_m = np.maximum(
                heights_m,
                np.minimum(bowl_m, pond_m + INCISION_M - radius_m * np.maximum(out - 1.3, 0)),
            )
            lakes_m = np.where(out < 1.2, pond_m, lakes_m)
        new = surface._replace(
            heights_m=heights_m,
            lake_levels_m=lakes_m,
            dampness=np.maximum(surface.dampness, 0.8 * dampness),
        )
        return with_rivers_kept(points, surface, new, rivers, self.width_m)
