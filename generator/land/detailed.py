"""A land whose ground is worked out where it is asked for, a block at a time."""

import weakref
from abc import abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.georeference import Georeference
from generator.ground.cover import KINDS, Cover
from generator.hydrology.channels import rivers_on
from generator.hydrology.courses import Pieces
from generator.land.far_country import FarCountry, beyond_m
from generator.land.frame import Frame
from generator.land.land import NO_WATER_M, Ground, Land, above_sea_floor
from generator.land.refined.levels import BANDS, Bedrock
from generator.land.terrain import Terrain, lakes_on
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points
from generator.work import stage

APRON = 2  # points round a block that its slopes need
BARE = [255 * (kind == "rock") for kind in KINDS]  # the cover of ground that was not surveyed
SINKING_WIDTHS = 0.5
USUAL_CELLS = 1024  # across a window


class Surface(NamedTuple):
    """The ground before anything grows on it."""

    heights_m: Grid
    lake_levels_m: Grid  # 0 away from lakes, or NO_WATER_M in a dry basin
    river_levels_m: Grid  # likewise, away from rivers that are wider than a cell
    hollows: Grid  # about 1 in a gully and −1 on a crest
    dampness: Grid
    seaside: Grid  # 1 where a beach can lie

    @property
    def water_levels_m(self) -> Grid:
        return np.maximum(self.lake_levels_m, self.river_levels_m)


class DetailedLand(Land):
    has_true_slopes, finest_m = True, min(BANDS) / 2
    plain_m: float | None = None  # round a study area, where nothing is to be made up

    @abstractmethod
    def surface_at(self, points: Points, least_km2: float) -> Surface:
        """The surface, with the channels of the rivers that drain at least so much."""

    @abstractmethod
    def cover_at(self, points: Points, surface: Surface) -> Array:
        """The shares of a `Cover`. Those of the outermost points are only rough."""

    @abstractmethod
    def rivers_near(self, points: Points, margin_m: float, least_km2: float) -> Pieces:
        """The channels that may come within the margin, each before those that it drains to."""

    @abstractmethod
    def least_km2(self, width_m: float) -> float:
        """The catchment of the least river that is drawn in a window of this width."""

    @abstractmethod
    def bedrock(self, patch: Patch, rock_m: Grid) -> Bedrock:
        """Other heights for a part of this land, to be given the same kind of detail."""

    @abstractmethod
    def extremes_m(self, corners: Points) -> tuple[float, float]:
        """About the lowest and the highest ground in a box, without growing it."""

    def has_channels(self, spacing_m: float) -> bool:
        return True

    def measured_at(self, points: Points) -> Grid | None:
        """The heights as a survey gave them, if it gave its water's surface and not the floor."""
        return None

    def georeference_of(self, frame: Frame) -> Georeference | None:
        return None

    def ground_at(self, points: Points) -> Ground:
        least_km2 = self.least_km2(USUAL_CELLS * points.spacing_m)
        surface = self.surface_at(points, least_km2)
        rivers = self.rivers_near(points, points.spacing_m, least_km2)
        return Ground(
            surface.heights_m, surface.water_levels_m, Cover(self._shares_at(points, surface)),
            rivers, self.unsurveyed_at(points), surface.lake_levels_m,
        )  # fmt: skip

    def _shares_at(self, points: Points, surface: Surface) -> Array:
        shares = self.cover_at(points, surface)
        if (is_outside := self.unsurveyed_at(points)) is not None:
            shares[is_outside] = BARE
        return shares

    def rivers_in(self, corners: Points) -> Pieces:
        return self.rivers_near(corners, 0, self.least_km2(float(np.ptp(corners.east_m))))

    @cached_property
    def _far_country(self) -> FarCountry:
        # Through a proxy, or the two would keep each other's grids alive after their last use.
        return FarCountry(weakref.proxy(self))

    def country_at(self, points: Points) -> Ground:
        if self.plain_m is None:
            return self._far_country.ground_at(points)
        ground, beyond = self.ground_at(points), beyond_m(points, *self.size_m)
        assert ground.unsurveyed is not None
        ground.cover.shares[is_beyond := beyond > 0] = BARE
        sunk = smoothstep(0, SINKING_WIDTHS * max(self.size_m), beyond)
        return ground._replace(
            heights_m=ground.heights_m + sunk * (np.float32(self.plain_m) - ground.heights_m),
            water_levels_m=np.where(is_beyond, np.float32(NO_WATER_M), ground.water_levels_m),
            unsurveyed=ground.unsurveyed | is_beyond,
        )

    def _ground_in(self, frame: Frame, least_km2: float) -> tuple[Ground, Grid]:
        """The ground, and the levels of its lakes alone."""
        heights_m = np.empty(frame.shape, np.float32)
        levels_m, lakes_m = np.zeros(frame.shape, np.float32), np.zeros(frame.shape, np.float32)
        shares = np.empty((*frame.shape, len(KINDS)), np.uint8)
        blocks, inner = frame.blocks(), np.s_[APRON:-APRON, APRON:-APRON]
        for number, (rows, columns) in enumerate(blocks):
            points = frame.points(*(range(a - APRON, b + APRON) for a, b in (rows, columns)))
            block = np.s_[slice(*rows), slice(*columns)]
            with stage("Carving valleys", number / len(blocks), (number + 1) / len(blocks)):
                surface = self.surface_at(points, least_km2)
                heights_m[block] = surface.heights_m[inner]
                shares[block] = self._shares_at(points, surface)[inner]
            # Pages of zeros that are never written take no memory.
            for grid, part in (
                (lakes_m, np.maximum(surface.lake_levels_m[inner], 0)),
                (levels_m, surface.water_levels_m[inner]),
            ):
                grid[block][part != 0] = part[part != 0]
        return Ground(heights_m, levels_m, Cover(shares)), lakes_m

    def _measured_in(self, frame: Frame) -> Grid | None:
        heights_m = np.empty(frame.shape, np.float32)
        for rows, columns in frame.blocks():
            if (part_m := self.measured_at(frame.points(range(*rows), range(*columns)))) is None:
                return None
            heights_m[slice(*rows), slice(*columns)] = part_m
        return heights_m

    def terrain(self, frame: Frame) -> Terrain:
        points, least_km2 = frame.points(), self.least_km2(frame.width_m)
        with stage("Carving valleys", 0.4, 0.95):
            (heights_m, levels_m, cover, *_), lakes_m = self._ground_in(frame, least_km2)
        has_channels, survey_m = self.has_channels(frame.spacing_m), heights_m
        beds_m = heights_m if has_channels else np.zeros(frame.shape, np.float32)
        rivers = rivers_on(
            self.rivers_near(points, points.spacing_m, least_km2), points, beds_m, lakes_m
        )
        survey_levels_m = levels_m
        if frame.reference and (frame.reference.shape != frame.shape or self.unedited is not self):
            survey_m, survey_levels_m, *_ = self.unedited.surface_at(
                frame.reference.points(), least_km2
            )
        datum_m = max(float(np.floor(survey_m.min())) - 1, 0.0)
        if self.basin_floor_m and (top_m := above_sea_floor(survey_m, survey_levels_m)).min() < 0:
            survey_m, datum_m = top_m, float(np.floor(top_m.min())) - 1
        measured_m = None if has_channels else self._measured_in(frame)
        return Terrain(
            self, frame, heights_m if measured_m is None else measured_m, levels_m, lambda: cover,
            rivers, lakes_on(heights_m, lakes_m), survey_m, self.height_range_m,
            datum_m, self.georeference_of(frame),
            None if measured_m is None else heights_m, has_channels,
        )  # fmt: skip

    @property
    def unedited(self) -> "DetailedLand":
        return self
