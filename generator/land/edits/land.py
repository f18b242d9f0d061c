"""A land with edits on it. Each is solved when first needed, from only what lies under it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from generator.arrays import Array, Grid
from generator.caches import remembered
from generator.georeference import Georeference
from generator.ground.climates import Climate
from generator.ground.weather import Weather
from generator.hydrology.courses import NO_PIECES, Pieces
from generator.land.detailed import USUAL_CELLS, DetailedLand, Surface
from generator.land.edits.earthworks import Pad, Path
from generator.land.edits.footprint import corners_of, outside_m
from generator.land.edits.landforms import DEEPEST_M, LAND_SLOPE, LANDFORMS
from generator.land.edits.layer import Layer, Rivers, covered_with
from generator.land.edits.natural import Grown
from generator.land.edits.watercourse import Watercourse
from generator.land.frame import Frame
from generator.land.land import Land, Works
from generator.land.refined.levels import Bedrock
from generator.numerics.fields import smoothstep
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Patch, Points
from generator.numerics.seeded import SeededNoise
from generator.recipe.edits.tools import TOOLS, Edit
from generator.recipe.recipe import Recipe

Grow = Callable[[Recipe], Land]
LOOKOUT = 0.2  # of an edit's size: it may look so far beyond its bounds while it is solved
RIVER_MARGIN_CELLS, LEAST_RIVER_MARGIN_M = 9, 8.0
PIECE_M = 150.0  # about the longest piece of a wide river
RIVER_BED_M, RIVER_BED_SHARE = (
    5.0,
    0.1,
)  # and of its width: the most that one is dug below its valley
MOST_OVERSHOOT = 1.5  # of a hill's height, and of a hollow's depth


class Painted(Layer):
    """A cover. Its edge frays within its blend."""

    def __init__(self, edit: Edit, under: DetailedLand) -> None:
        super().__init__(edit)
        self.seeded = SeededNoise(under.seed)

    def recovered(self, points: Points, shares: Array) -> Array:
        blend_m = max(self.edit.blend, 1e-3)
        away = outside_m(self.edit, points, blend_m) / np.float32(blend_m)
        octaves = min(max(int(blend_m / points.spacing_m).bit_length(), 1), 6)
        fray = metric_noise(self.seeded, "edit cover", points, 1.2 * blend_m, octaves, 0.65)
        amount = smoothstep(
            0.75, 0.25, away + 0.9 * fray * smoothstep(0, 0.3, np.minimum(away, 1 - away))
        )
        return covered_with(TOOLS[self.edit.tool].cover, shares, amount)


KINDS_OF_LAYER: dict[str, Callable[[Edit, DetailedLand], Layer]] = {
    **dict.fromkeys(LANDFORMS, Grown),
    **{name: Painted for name, tool in TOOLS.items() if tool.cover},
    "flatten": Pad,
    "path": Path,
    "river": Watercourse,
}


@remembered
def _solved(grow: Grow, recipe: Recipe, edits: tuple[Edit, ...]) -> Layer:
    """The last of these edits, which lies on the others."""
    return KINDS_OF_LAYER[edits[-1].tool](edits[-1], EditedLand(grow, recipe, edits[:-1]))


def _bounds_m(edits: Sequence[Edit]) -> Array:
    return np.array([edit.bounds_m for edit in edits], float).reshape(-1, 4)


def _meeting(bounds_m: Array, box_m: Sequence[float], margin_m: float = 0) -> Array:
    is_before = (bounds_m[:, :2] <= np.add(box_m[2:], margin_m)).all(axis=1)
    return np.logical_and(
        is_before, (bounds_m[:, 2:] >= np.subtract(box_m[:2], margin_m)).all(axis=1)
    )


def _box_m(points: Points) -> tuple[float, ...]:
    return points.east_m[0], points.south_m[0], points.east_m[-1], points.south_m[-1]


def with_supports(edits: Sequence[Edit], is_wanted: Array) -> tuple[Edit, ...]:
    """The wanted edits, and all the earlier ones that they were solved on."""
    bounds_m, is_needed = _bounds_m(edits), is_wanted.copy()
    is_ground = np.array([not TOOLS[edit.tool].cover for edit in edits], bool)
    for k in reversed(range(len(edits))):
        if is_needed[k] and is_ground[k]:
            margin_m = LOOKOUT * np.ptp(bounds_m[k].reshape(2, 2), axis=0).max() + 20
            is_needed[:k] |= is_ground[:k] & _meeting(bounds_m[:k], bounds_m[k], margin_m)
    return tuple(edit for edit, is_kept in zip(edits, is_needed, strict=True) if is_kept)


def edits_bearing_on(edits: Sequence[Edit], points: Points) -> tuple[Edit, ...]:
    """The edits without which the ground or the rivers at these points would be different."""
    margin_m = max(RIVER_MARGIN_CELLS * points.spacing_m, LEAST_RIVER_MARGIN_M)
    return with_supports(edits, _meeting(_bounds_m(edits), _box_m(points), 2 * margin_m + PIECE_M))


class EditedLand(DetailedLand):
    def __init__(self, grow: Grow, recipe: Recipe, edits: tuple[Edit, ...]) -> None:
        """`recipe` is that of the land as it grew."""
        land = grow(recipe)
        assert isinstance(land, DetailedLand)
        self._grow, self._recipe, self._grown, self.edits = grow, recipe, land, edits
        self._bounds_m, self._layers = _bounds_m(edits), dict[int, Layer]()
        self.seed, self.climate, self.size_m, self.notes = (
            land.seed,
            land.climate,
            land.size_m,
            land.notes,
        )
        self.widest_scene_m = land.widest_scene_m
        self.basin_floor_m, self.plain_m = land.basin_floor_m, land.plain_m
        self.summit_m, self.is_surrounded, self.margin_m = (
            land.summit_m,
            land.is_surrounded,
            land.margin_m,
        )

    @property
    def unedited(self) -> DetailedLand:
        return self._grown

    @cached_property
    def height_range_m(self) -> tuple[float, float]:  # type: ignore[override]
        """The land's own unless an edit may pass it, so that files made before and after agree."""
        ranges_m = np.empty((len(self.edits), 2))
        for k, edit in enumerate(self.edits):
            under_m = ranges_m[:k][_meeting(self._bounds_m[:k], edit.bounds_m)]
            own_m = np.clip(self._grown.extremes_m(corners_of(edit)), *self._grown.height_range_m)
            lowest_m, highest_m = under_m.min(initial=own_m[0]), under_m.max(initial=own_m[1])
            height_m = edit.height or 0
            if edit.tool == "flatten" and edit.height is not None:
                lowest_m, highest_m = min(lowest_m, height_m), max(highest_m, height_m)
            elif edit.tool == "raise":
                highest_m += MOST_OVERSHOOT * height_m
            elif edit.tool == "land":
                most_m = (
                    height_m
                    or LAND_SLOPE * np.ptp(self._bounds_m[k].reshape(2, 2), axis=0).min() / 2
                )
                highest_m = max(highest_m, 0) + MOST_OVERSHOOT * most_m
            elif edit.tool == "lower":
                lowest_m -= MOST_OVERSHOOT * height_m
            elif edit.tool == "river":
                lowest_m -= RIVER_BED_M + RIVER_BED_SHARE * (edit.width or 0)
            elif edit.tool in ("lake", "sea"):
                half_m = np.ptp(self._bounds_m[k].reshape(2, 2), axis=0).min() / 2
                level_m = min(lowest_m, 0) if edit.tool == "sea" else lowest_m
                lowest_m = level_m - min(2 * DEEPEST_M, half_m)
            ranges_m[k] = lowest_m, highest_m
        lowest_m, highest_m = self._grown.height_range_m
        return float(ranges_m.min(initial=lowest_m)), float(ranges_m.max(initial=highest_m))

    def _layer(self, number: int) -> Layer:
        if number not in self._layers:
            edits = with_supports(self.edits[: number + 1], np.arange(number + 1) == number)
            self._layers[number] = _solved(self._grow, self._recipe, edits)
        return self._layers[number]

    def _near(self, points: Points, margin_m: float = 0) -> Iterator[tuple[Layer, Points, Any]]:
        """Each layer near the points, with those of them that lie in its bounds, and their index.

        One that is far smaller than a cell is passed over, without being solved.
        """
        for number in np.flatnonzero(_meeting(self._bounds_m, _box_m(points), margin_m)).tolist():
            west, north, east, south = self._bounds_m[number]
            if max(east - west, south - north) < points.spacing_m / 4:
                continue
            rows = slice(*np.searchsorted(points.south_m, [north, np.nextafter(south, np.inf)]))
            columns = slice(*np.searchsorted(points.east_m, [west, np.nextafter(east, np.inf)]))
            part = Points(points.south_m[rows], points.east_m[columns], points.spacing_m)
            yield self._layer(number), part, (rows, columns)

    @staticmethod
    def _through(
        layer: Layer, pieces: Pieces, points: Points, margin_m: float, least_km2: float
    ) -> Rivers:
        pieces, lifts_m = layer.changes.applied(pieces)
        is_shown = layer.added.near(points, margin_m) & (layer.added.area_km2 >= least_km2)
        added = layer.added.chosen(is_shown)
        is_new = np.arange(len(pieces.reach) + len(added.reach)) >= len(pieces.reach)
        return Rivers(pieces.joined(added), np.hstack([lifts_m, 0 * added.level_m]), is_new)

    def rivers_near(self, points: Points, margin_m: float, least_km2: float) -> Pieces:
        pieces = self._grown.rivers_near(points, margin_m, least_km2)
        for layer, _, _ in self._near(points, margin_m + PIECE_M + 2 * points.spacing_m):
            pieces = self._through(layer, pieces, points, margin_m, least_km2).pieces
        return pieces

    def _laid_on(self, surface: Surface, points: Points, least_km2: float) -> Surface:
        margin_m = max(RIVER_MARGIN_CELLS * points.spacing_m, LEAST_RIVER_MARGIN_M)
        near = [
            each
            for each in self._near(points, margin_m + PIECE_M + 2 * points.spacing_m)
            if not isinstance(each[0], Painted)
        ]
        pieces = self._grown.rivers_near(points, margin_m, least_km2) if near else NO_PIECES
        surface = Surface(*map(np.array, surface)) if near else surface
        for layer, part, index in near:
            pieces, lifts_m, is_new = self._through(layer, pieces, points, margin_m, least_km2)
            if min(part.shape):
                is_near = pieces.near(part, margin_m)
                rivers = Rivers(pieces.chosen(is_near), lifts_m[:, is_near], is_new[is_near])
                new = layer.reshaped(part, Surface(*(grid[index] for grid in surface)), rivers)
                # Where no river is, its level is the sea's, which in a dry basin lies under all.
                seas_m = np.minimum(new.lake_levels_m, 0)
                new = new._replace(
                    river_levels_m=np.where(new.river_levels_m == 0, seas_m, new.river_levels_m)
                )
                is_within = outside_m(layer.edit, part, layer.edit.blend) <= max(
                    layer.edit.blend - 0.01, 0
                )
                for grid, values in zip(surface, new, strict=True):
                    np.copyto(grid[index], values, where=is_within, casting="same_kind")
        return surface

    def surface_at(self, points: Points, least_km2: float) -> Surface:
        return self._laid_on(self._grown.surface_at(points, least_km2), points, least_km2)

    def cover_at(self, points: Points, surface: Surface) -> Array:
        shares = self._grown.cover_at(points, surface)
        for layer, part, index in self._near(points):
            if min(part.shape):
                shares[index] = layer.recovered(part, shares[index])
        return shares

    def measured_at(self, points: Points) -> Grid | None:
        if (measured_m := self._grown.measured_at(points)) is None:
            return None
        least_km2 = self.least_km2(USUAL_CELLS * points.spacing_m)
        grown = self._grown.surface_at(points, least_km2)
        edited_m = self._laid_on(grown, points, least_km2).heights_m
        return np.where(edited_m == grown.heights_m, measured_m, edited_m)

    def works_near(self, points: Points) -> list[Works]:
        numbers = np.flatnonzero(_meeting(self._bounds_m, _box_m(points))).tolist()
        built = (number for number in numbers if self.edits[number].tool in ("flatten", "path"))
        return [works for number in built for works in self._layer(number).works]

    def weather_at(self, points: Points, heights_m: Grid) -> Weather | None:
        return self._grown.weather_at(points, heights_m)

    def climate_at(self, east_m: float, south_m: float) -> Climate:
        return self._grown.climate_at(east_m, south_m)

    def unsurveyed_at(self, points: Points) -> Array | None:
        return self._grown.unsurveyed_at(points)

    def least_km2(self, width_m: float) -> float:
        return self._grown.least_km2(width_m)

    def bedrock(self, patch: Patch, rock_m: Grid) -> Bedrock:
        return self._grown.bedrock(patch, rock_m)

    def extremes_m(self, corners: Points) -> tuple[float, float]:
        return self._grown.extremes_m(corners)

    def has_channels(self, spacing_m: float) -> bool:
        return self._grown.has_channels(spacing_m)

    def georeference_of(self, frame: Frame) -> Georeference | None:
        return self._grown.georeference_of(frame)
