"""A base grid and its finer levels, as a land."""

from generator.arrays import Array, Grid
from generator.hydrology.courses import Pieces, pieces_near
from generator.land.detailed import DetailedLand, Surface
from generator.land.refined.base import Base
from generator.land.refined.cover import climate_of, cover_shares
from generator.land.refined.levels import Bedrock
from generator.land.refined.strata import stepped
from generator.land.refined.surface import surface_at
from generator.land.refined.waters import least_shown_km2
from generator.numerics.patches import Patch, Points

TRUE_MARGIN = 0.6  # of the modelled one


class RefinedLand(DetailedLand):
    def __init__(self, base: Base, climate: str) -> None:
        self.base = base
        self.climate = climate_of(base, climate)
        self.seed = base.region.recipe.seed
        self.size_m, self.height_range_m = base.region.size_m, base.height_range_m
        self.summit_m, self.is_surrounded, self.notes = base.top_m, base.is_surrounded, base.notes
        # The rim of the modelled ground is lowered to let its rivers out.
        self.margin_m = -TRUE_MARGIN * base.patch.first_column * base.patch.spacing_m

    def surface_at(self, points: Points, least_km2: float) -> Surface:
        return surface_at(self.base, points, least_km2)

    def cover_at(self, points: Points, surface: Surface) -> Array:
        return cover_shares(self.base, self.climate.zones, points, surface)

    def rivers_near(self, points: Points, margin_m: float, least_km2: float) -> Pieces:
        pieces = pieces_near(self.base.waters.courses, points, margin_m, least_km2, is_channel=True)
        if self.base.beds is None:
            return pieces
        level_m, bed_m = (
            stepped(metres, self.base.beds).astype(float)
            for metres in (pieces.level_m, pieces.level_m - pieces.depth_m)
        )
        return pieces._replace(level_m=level_m, depth_m=level_m - bed_m)

    def least_km2(self, width_m: float) -> float:
        return least_shown_km2(self.base.region, width_m)

    def bedrock(self, patch: Patch, rock_m: Grid) -> Bedrock:
        base = self.base
        rugged, scoured = (base.patch.linear(g, patch.points) for g in (base.rugged, base.scoured))
        return Bedrock(base.region, patch, rock_m, rugged=rugged, scoured=scoured, beds=base.beds)

    def extremes_m(self, corners: Points) -> tuple[float, float]:
        patch = self.base.patch
        rock_m = patch.cut(self.base.rock_m, Patch.round(corners, patch.spacing_m, 1))
        return float(rock_m.min()) - patch.spacing_m / 4, float(rock_m.max()) + patch.spacing_m
