"""Edits that are built: exact on their footprints, with banks of cut and fill round them."""

import math

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.hydrology.courses import COVERED, FORD, Pieces
from generator.jit import exact_kernel
from generator.land.detailed import DetailedLand, Surface
from generator.land.edits.footprint import corners_of, outside_m, own_patch
from generator.land.edits.layer import Layer, Rivers, covered_with
from generator.land.edits.profiles import Streams
from generator.land.land import Works
from generator.numerics.fields import mean_of, smoothstep
from generator.numerics.lines import distances_along, relaxed, resampled
from generator.numerics.patches import Patch, Points
from generator.recipe.edits.tools import Edit
from generator.work import in_rows

BANK_SLOPE = 0.67  # one in one and a half, as earth is usually left
BANK_SHARE = 0.75  # of the blend. A bank that would need more is made steeper.
GRADE_KEPT = 0.96  # of a path's grade, which leaves some for the rounding of its files
LANDING = 0.75  # in widths: how far a path is level on each side of a right angle
MOST_STEPS, BLOCK_CELLS = 1500, 96  # along a line, and across each look at its ground
CAUSEWAY_M, DECK_M = 1.0, 1.5  # above still water, and above a river
FORDED_M, FORD_CUT_M = 1.6, 8.0  # the deepest river that is forded, and the most that is dug for it
WADED_M, AWASH_M = 0.35, 1.0  # the water over a ford; ground this near its level may be under it
BURIED_M = 0.2  # a river is covered where the ground on it has moved so much


@exact_kernel
def _beside(
    line: Array, points: Points, reach_m: float, half_m: float, slope: float, out: Array,
    first: int, stop: int,
) -> None:  # fmt: skip
    """`out` holds the distance to a line, its height there, and the highest and lowest banks."""
    for k in range(line.shape[1] - 1):
        x0, y0, z0 = line[0, k], line[1, k], line[2, k]
        dx, dy, dz = line[0, k + 1] - x0, line[1, k + 1] - y0, line[2, k + 1] - z0
        west = np.searchsorted(points.east_m, x0 + min(dx, 0) - reach_m)
        east = np.searchsorted(points.east_m, x0 + max(dx, 0) + reach_m)
        for row in range(first, stop):
            y = points.south_m[row] - y0
            for i in range(west, east if min(dy, 0) - reach_m < y < max(dy, 0) + reach_m else 0):
                x = points.east_m[i] - x0
                t = min(max((x * dx + y * dy) / (dx * dx + dy * dy + 1e-9), 0.0), 1.0)
                away = np.sqrt((x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy))
                if away < reach_m:
                    z, bank = z0 + t * dz, slope * max(away - half_m, 0.0)
                    if away < out[0, row, i]:
                        out[0, row, i], out[1, row, i] = away, z
                    out[2, row, i] = min(out[2, row, i], z + bank)
                    out[3, row, i] = max(out[3, row, i], z - bank)


def beside(line: Array, points: Points, half_m: float, blend_m: float, slope: float) -> Array:
    """The distance from a line's edge, its nearest height, and its highest and lowest banks."""
    out = np.empty((4, *points.shape))
    out[0], out[1], out[2], out[3] = half_m + blend_m + 1, 0, 1e6, -1e6
    in_rows(_beside, points.shape, line, points, half_m + blend_m + 1, half_m, slope, out)
    out[0] -= half_m
    return out.astype(float32)


def ground_along(under: DetailedLand, line: Array, spacing_m: float) -> Array:
    """The heights and the levels of still water at a line's points."""
    spacing_m, found = 2.0 ** math.frexp(spacing_m)[1] / 2, np.empty((2, line.shape[1]))
    blocks = distances_along(line) // (BLOCK_CELLS * spacing_m)
    for part in np.split(np.arange(len(blocks)), np.flatnonzero(np.diff(blocks)) + 1):
        east_m, south_m = line[:2, part]
        patch = Patch.round(Points(np.sort(south_m), np.sort(east_m), 1), spacing_m)
        surface = under.surface_at(patch.points, 0)
        found[:, part] = [patch.at(grid, south_m, east_m) for grid in surface[:2]]
    return found


def crossings(line: Array, pieces: Pieces) -> tuple[Array, Array]:
    """The steps of a line that cross a piece, and those pieces."""
    found = []
    for first in range(0, line.shape[1] - 1, 64):
        part = line[:2, first : first + 65]
        near = np.flatnonzero(pieces.near(Points(np.sort(part[1]), np.sort(part[0]), 1), 1))
        (x, y), (dx, dy) = part[:, :-1, None], np.diff(part)[..., None]
        (px, qx), (py, qy) = pieces.east_m[:, near], pieces.south_m[:, near]
        ends = (dx * (py - y) > dy * (px - x)) != (dx * (qy - y) > dy * (qx - x))
        side = (qx - px) * (y - py) - (qy - py) * (x - px)
        steps, which = np.nonzero(
            ends & ((side > 0) != (side + (qx - px) * dy - (qy - py) * dx > 0))
        )
        found.append([first + steps, near[which]])
    return tuple(np.hstack(found))


class Built(Layer):
    surface_kind: str

    def _built(self, points: Points) -> tuple[Grid, ...]:
        """The distance from the footprint, the height on it, and the highest and lowest banks."""
        raise NotImplementedError

    def _heights_m(self, points: Points, old_m: Grid) -> Grid:
        away_m, level_m, highest_m, lowest_m = self._built(points)
        # Between two turns of a path the banks may conflict, and then the nearer one wins.
        banked_m = np.where(
            lowest_m > highest_m, (lowest_m + highest_m) / 2, old_m.clip(lowest_m, highest_m)
        )
        share = np.clip(away_m / max(BANK_SHARE * self.edit.blend, 1e-6), 0, 1)
        steep_m = level_m + share * (old_m - level_m)
        is_steeper = np.abs(steep_m - old_m) < np.abs(banked_m - old_m)
        heights_m = np.where(share < 1, np.where(is_steeper, steep_m, banked_m), old_m)
        return np.where(away_m <= 0, level_m, heights_m)

    def _bury(self, under: DetailedLand) -> None:
        """Note the rivers that the new ground lies on. They pass under it, unchanged."""
        patch = own_patch(self.edit, 48, 250_000, 2)
        streams = Streams(under.rivers_near(patch.points._replace(spacing_m=0.5), 0, 0))
        away_m, level_m, highest_m, lowest_m = (
            streams.on(patch, g) for g in self._built(patch.points)
        )
        slack_m = patch.spacing_m + streams.pieces.half_width_m.T.ravel()
        is_banked = (streams.level_m > highest_m + BURIED_M) | (
            streams.level_m < lowest_m - BURIED_M
        )
        is_under = (away_m < slack_m) | (is_banked & (away_m < BANK_SHARE * self.edit.blend))
        passage = np.where(np.abs(level_m - streams.level_m) < AWASH_M, FORD, COVERED)
        passage = (passage if self.edit.tool == "path" else COVERED) * is_under
        self.changes = streams.profiles(
            streams.level_m, 0 * is_under > 0, passage.reshape(-1, 2).max(axis=1)
        )

    def reshaped(self, points: Points, surface: Surface, rivers: Rivers) -> Surface:
        heights_m = self._heights_m(points, surface.heights_m)
        is_moved = heights_m != surface.heights_m
        is_clear = np.abs(heights_m - surface.river_levels_m) < AWASH_M
        return surface._replace(
            heights_m=heights_m,
            river_levels_m=surface.river_levels_m
            * (~is_moved | (is_clear & (self.edit.tool == "path"))),
            hollows=surface.hollows * ~is_moved,
        )

    def recovered(self, points: Points, shares: Array) -> Array:
        """Trees are felled a little way back from it."""
        away_m, cell_m = outside_m(self.edit, points, self.edit.blend), points.spacing_m
        thinness = min((self.edit.width or cell_m) / cell_m, 1)
        verge_m = min(self.edit.blend, 5)
        shares = covered_with(
            "grass", shares, thinness * smoothstep(verge_m + 1e-3, verge_m / 2, away_m)
        )
        return covered_with(
            self.surface_kind, shares, thinness * smoothstep(cell_m / 2, -cell_m / 2, away_m)
        )


class Pad(Built):
    surface_kind = "grass"

    def __init__(self, edit: Edit, under: DetailedLand) -> None:
        super().__init__(edit)
        if (level_m := edit.height) is None:
            points = own_patch(edit._replace(blend=0), 96, 60_000, 1).points
            surface, away_m = under.surface_at(points, 0), outside_m(edit, points, points.spacing_m)
            ground_m = np.maximum(surface.heights_m, surface.lake_levels_m)
            level_m = round(mean_of(ground_m[away_m <= max(away_m.min(), 0)]), 2)
        self.level_m = float32(level_m)
        outline_m = np.array([(*point, level_m) for point in edit.points])
        self.works = (Works("pad", outline_m, edit.width or 0),)
        self._bury(under)

    def _built(self, points: Points) -> tuple[Grid, ...]:
        away_m = outside_m(self.edit, points, self.edit.blend)
        level_m, bank_m = np.full_like(away_m, self.level_m), BANK_SLOPE * np.maximum(away_m, 0)
        return away_m, level_m, level_m + bank_m, level_m - bank_m


def _envelope(heights_m: Array, rises_m: Array) -> Array:
    """The lowest profile over these heights within a grade. `rises_m` is its running sum."""
    onward_m = np.maximum.accumulate(heights_m + rises_m) - rises_m
    return np.maximum(onward_m, np.maximum.accumulate((heights_m - rises_m)[::-1])[::-1] + rises_m)


class Path(Built):
    surface_kind = "sand"

    def __init__(self, edit: Edit, under: DetailedLand) -> None:
        super().__init__(edit)
        corners, self.half_m = np.array(edit.points, float).T, (edit.width or 0) / 2
        step_m = max(self.half_m, 1, distances_along(corners)[-1] / MOST_STEPS)
        line = resampled(corners, step_m)
        ground_m, water_m = ground_along(under, line, step_m)
        rises_m = GRADE_KEPT * (edit.grade or 0) * self._climbing_m(corners, line)
        # Halfway between all fill and all cut moves the earth least far.
        wanted_m = relaxed(np.maximum(ground_m, water_m), 6)
        profile_m = (_envelope(wanted_m, rises_m) - _envelope(-wanted_m, rises_m)) / 2
        least_m = np.where(ground_m < water_m, water_m + CAUSEWAY_M, -1e6)
        pieces = under.rivers_near(corners_of(edit)._replace(spacing_m=step_m), 0, 0)
        along_m, most_m, met = distances_along(line), np.full_like(ground_m, 1e6), []
        for works in under.works_near(corners_of(edit)):  # it meets what is built at that level
            is_on = self._steps_on(works, line)
            level_m = works.line_m[0, 2] if works.kind == "pad" else ground_m[is_on]
            least_m[is_on] = most_m[is_on] = level_m
        lowest_m = _envelope(least_m, rises_m)  # that the grade allows, from what it must meet
        for step, piece in zip(*crossings(line, pieces), strict=True):
            level_m, depth_m = pieces.level_m[0, piece], pieces.depth_m[0, piece]
            span_m = pieces.half_width_m[0, piece] + step_m
            is_over = np.abs(along_m - along_m[step : step + 2].sum() / 2) <= span_m
            bed_m, is_shallow = level_m - min(depth_m / 2, WADED_M), depth_m <= FORDED_M
            is_in_reach = abs(profile_m[step] - level_m) <= FORD_CUT_M and lowest_m[step] <= bed_m
            is_ford = is_shallow and is_in_reach
            least_m[is_over] = bed_m if is_ford else level_m + DECK_M
            most_m[is_over] = bed_m if is_ford else 1e6
            met.append(("ford" if is_ford else "bridge", is_over, level_m, is_shallow))
        profile_m = np.maximum(
            np.minimum(profile_m, -_envelope(-most_m, rises_m)), _envelope(least_m, rises_m)
        )
        self.line = np.vstack([line, profile_m])
        self.works = (
            Works("path", self.line.T, 2 * self.half_m, moved_m=np.abs(profile_m - wanted_m).max()),
            *(Works(kind, self.line.T[on], 2 * self.half_m, *river) for kind, on, *river in met),
        )
        self._bury(under)

    def _steps_on(self, works: Works, line: Array) -> Array:
        """The steps that lie on a path, or near enough to a pad for their own width to touch it."""
        points = tuple(map(tuple, works.line_m[:, :2].tolist()))
        earlier = self.edit._replace(
            points=points, width=works.width_m or None, blend=4 * self.half_m
        )
        patch = own_patch(earlier, 48, 250_000, 2)
        away_m = patch.at(outside_m(earlier, patch.points, 2 * earlier.blend), line[1], line[0])
        return away_m <= (self.half_m + patch.spacing_m) * (works.kind == "pad")

    def _climbing_m(self, corners: Array, line: Array) -> Array:
        """The distance along it, but for its turns, which must be level to be level across."""
        corners_m, along_m = distances_along(corners), distances_along(line)
        east, south = np.diff(corners) / np.diff(corners_m)
        cosines = east[:-1] * east[1:] + south[:-1] * south[1:]
        landings_m = 2 * LANDING * self.half_m * np.sqrt((1 - cosines).clip(0) / (1.05 + cosines))
        runs_m = np.diff(along_m)
        for corner_m, landing_m in zip(corners_m[1:-1], landings_m, strict=True):
            level_m = np.minimum(along_m[1:], corner_m + landing_m) - np.maximum(
                along_m[:-1], corner_m - landing_m
            )
            runs_m = np.maximum(runs_m - np.maximum(level_m, 0), 0)
        return np.append(0, np.cumsum(runs_m))

    def _built(self, points: Points) -> tuple[Grid, ...]:
        return tuple(beside(self.line, points, self.half_m, self.edit.blend, BANK_SLOPE))
