"""A base grid and its finer levels as a land. A large frame is grown in blocks, to bound memory."""

import weakref

import numpy as np

from generator.arrays import Grid
from generator.ground.cover import KINDS, Cover
from generator.hydrology.channels import rivers_on
from generator.hydrology.courses import pieces_near
from generator.land.far_country import FarCountry
from generator.land.frame import Frame
from generator.land.land import Ground, Land, above_sea_floor
from generator.land.refined.base import Base
from generator.land.refined.cover import APRON, climate_of, cover_shares
from generator.land.refined.levels import BANDS
from generator.land.refined.surface import Surface, surface_at
from generator.land.refined.waters import least_shown_km2
from generator.land.terrain import Terrain, lakes_on
from generator.numerics.patches import Points
from generator.work import stage

USUAL_CELLS = 1024  # across a window
TRUE_MARGIN = 0.6  # of the modelled one


class RefinedLand(Land):
    has_true_slopes, finest_m = True, min(BANDS) / 2

    def __init__(self, base: Base, climate: str) -> None:
        self.base = base
        self.climate = climate_of(base, climate)
        self.seed = base.region.recipe.seed
        self.size_m, self.height_range_m = base.region.size_m, base.height_range_m
        self.summit_m, self.is_surrounded, self.notes = base.top_m, base.is_surrounded, base.notes
        # The rim of the modelled ground is lowered to let its rivers out.
        self.margin_m = -TRUE_MARGIN * base.patch.first_column * base.patch.spacing_m
        # Through a proxy, or the two would keep each other's grids alive after their last use.
        self._far_country = FarCountry(weakref.proxy(self))

    def surface_at(self, points: Points, least_river_km2: float) -> Surface:
        return surface_at(self.base, points, least_river_km2)

    def has_channels(self, spacing_m: float) -> bool:
        return True

    def _ground_in(self, frame: Frame) -> tuple[Ground, Grid]:
        """The ground, and the levels of its lakes alone."""
        heights_m = np.empty(frame.shape, np.float32)
        levels_m, lakes_m = np.zeros(frame.shape, np.float32), np.zeros(frame.shape, np.float32)
        shares = np.empty((*frame.shape, len(KINDS)), np.uint8)
        blocks, inner = frame.blocks(), np.s_[APRON:-APRON, APRON:-APRON]
        for number, (rows, columns) in enumerate(blocks):
            points = frame.points(*(range(a - APRON, b + APRON) for a, b in (rows, columns)))
            block = np.s_[slice(*rows), slice(*columns)]
            with stage("Carving valleys", number / len(blocks), (number + 1) / len(blocks)):
                surface = self.surface_at(points, least_shown_km2(self.base.region, frame.width_m))
                heights_m[block] = surface.heights_m[inner]
                shares[block] = cover_shares(self.base, self.climate.zones, points, surface)[inner]
            # Pages of zeros that are never written take no memory.
            for grid, part in (
                (lakes_m, np.maximum(surface.lake_levels_m[inner], 0)),
                (levels_m, np.maximum(surface.lake_levels_m, surface.river_levels_m)[inner]),
            ):
                grid[block][part != 0] = part[part != 0]
        return Ground(heights_m, levels_m, Cover(shares)), lakes_m

    def ground_at(self, points: Points) -> Ground:
        """There is no apron here, so the cover of the outermost points is only rough."""
        base, spacing_m = self.base, points.spacing_m
        least_km2 = least_shown_km2(base.region, USUAL_CELLS * spacing_m)
        surface = self.surface_at(points, least_km2)
        shares = cover_shares(base, self.climate.zones, points, surface)
        pieces = pieces_near(base.waters.courses, points, spacing_m, least_km2, is_channel=True)
        levels_m = np.maximum(surface.lake_levels_m, surface.river_levels_m)
        return Ground(surface.heights_m, levels_m, Cover(shares), pieces)

    def country_at(self, points: Points) -> Ground:
        return self._far_country.ground_at(points)

    def terrain(self, frame: Frame) -> Terrain:
        with stage("Carving valleys", 0.4, 0.95):
            (heights_m, levels_m, cover, *_), lakes_m = self._ground_in(frame)
        points, courses, survey_m = frame.points(), self.base.waters.courses, heights_m
        least_km2 = least_shown_km2(self.base.region, frame.width_m)
        pieces = pieces_near(courses, points, points.spacing_m, least_km2, is_channel=True)
        has_channels = self.has_channels(frame.spacing_m)
        beds_m = heights_m if has_channels else np.zeros(frame.shape, np.float32)
        survey_levels_m = levels_m
        if frame.reference and frame.reference.shape != frame.shape:
            survey_m, survey_levels_m, *_ = self.surface_at(frame.reference.points(), least_km2)
        datum_m = max(float(np.floor(survey_m.min())) - 1, 0.0)
        if self.basin_floor_m and (top_m := above_sea_floor(survey_m, survey_levels_m)).min() < 0:
            survey_m, datum_m = top_m, float(np.floor(top_m.min())) - 1
        return Terrain(
            self, frame, heights_m, levels_m, lambda: cover,
            rivers_on(courses, pieces, points, beds_m), lakes_on(heights_m, lakes_m), survey_m,
            self.height_range_m, datum_m, has_channels=has_channels,
        )  # fmt: skip
