"""The shapes that the natural tools give the ground, on an edit's own patch."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.profiles import built_up
from generator.erosion.routing import accumulate, route
from generator.numerics.fields import powered, smoothstep
from generator.numerics.filters import blur, highest_around
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Patch, binomial
from generator.numerics.resampling import sample
from generator.numerics.seeded import SeededNoise
from generator.recipe.edits.tools import Edit

RAGGED = 0.3  # how far a hill's foot or a shore strays, as a share of the room that it has
CONCAVITY, VALLEY_SHARE = 0.42, 0.68  # of a stream's profile, and of a hill that valleys shape
KNOLL_M = 250.0  # a hill of this radius has half as much of them
SHORE_REACH = 0.45  # in blends: inside this all is water, and outside it all is land
RIM = 1.25  # where a lake's rim lies, in the units of `Landform.shore`
RIM_M, SHELF_SLOPE, DEEPEST_M = 0.5, 0.07, 120.0
LAND_SLOPE = 0.09  # the height of new land, as a share of the way from its shore to its middle


class Site(NamedTuple):
    """The ground under an edit."""

    edit: Edit
    patch: Patch
    seeded: SeededNoise
    heights_m: Grid
    water_levels_m: Grid  # of the sea and lakes
    away_m: Grid  # from the footprint's edge, and negative within it
    lowest_river_m: float  # within the footprint

    def noise(self, stream: str, cell_m: float, octaves: int = 4) -> Grid:
        return metric_noise(self.seeded, f"edit {stream}", self.patch.points, cell_m, octaves, 0.55)

    @property
    def depth_m(self) -> float:
        """The distance from the footprint's edge to its innermost point."""
        return max(-float(self.away_m.min()), self.patch.spacing_m / 2)

    @property
    def room_m(self) -> float:
        return max(self.edit.blend, self.patch.spacing_m / 2)


class Landform(NamedTuple):
    heights_m: Grid
    shore: Grid | None = None  # for new water: below −1 all is wet, and above 1 none of it is
    level_m: float = 0.0
    is_smooth: bool = False


def _blurred(site: Site, grid: Grid, radius_m: float) -> Grid:
    return blur(grid, max(radius_m / site.patch.spacing_m, 1))


def _median(values: Array) -> float:
    return float(np.sort(values, axis=None)[values.size // 2])


def _dissected(site: Site, uplift: Grid) -> Grid:
    """Ground that rose so, while its streams cut as fast (Whipple and Tucker 1999), up to 1."""
    step = 1 << max((max(uplift.shape) // 24).bit_length() - 1, 0)
    heights, key = uplift[::step, ::step], site.seeded.key("edit valleys")
    hardness = 1 + 0.5 * site.noise("hardness", 8 * site.patch.spacing_m, 2)
    while True:
        rise = (uplift * hardness)[::step, ::step]
        for _ in range(3):
            flow = route(np.where(rise > 0, heights + np.float32(1e-6), 0), key, 0.9)
            falls = np.sqrt(np.maximum(rise, 0)) * powered(accumulate(flow), -CONCAVITY)
            heights = built_up(np.zeros_like(falls), flow, falls)
            heights /= max(float(heights.max()), 1e-9)
        if step == 1:
            return binomial(heights)
        step //= 2
        heights = np.abs(sample(heights, *(np.arange(-(-n // step)) / 2 for n in uplift.shape)))


def _hill(site: Site, inset: Grid, span_m: float) -> Grid:
    """From 0 where `inset` is 0, to about 1 where it is 1."""
    ragged = 2 * RAGGED * site.noise("foot", 0.8 * span_m) - 0.1
    inset = np.clip(inset + ragged * smoothstep(0, 0.35, inset) * (1 - inset), 0, 1)
    bell = inset * inset * (1.7 - 0.7 * inset)
    share = VALLEY_SHARE * span_m / (span_m + KNOLL_M)
    hill = (1 - share) * bell + share * _dissected(site, bell) * np.sqrt(inset)
    return hill / max(_median(hill[inset >= 0.93 * inset.max()]), 1e-6)


def raised(site: Site) -> Landform:
    span_m = site.edit.reach_m
    hill = _hill(site, (site.edit.blend - site.away_m) / span_m, span_m)
    return Landform(site.heights_m + np.float32(site.edit.height) * np.minimum(hill, 1.3))


def lowered(site: Site) -> Landform:
    span_m = site.edit.reach_m
    inset = (site.edit.blend - site.away_m) / span_m
    inset += (
        2 * RAGGED * site.noise("foot", 0.6 * span_m) * smoothstep(0, 0.35, inset) * (1 - inset)
    )
    heights_m = site.heights_m - np.float32(site.edit.height) * smoothstep(0, 1, inset)
    # A hollow that a river runs into fills up to the lowest point of its rim.
    rim_m = np.maximum(site.heights_m, site.water_levels_m)[
        np.abs(inset) <= site.patch.spacing_m / span_m
    ]
    level_m = float(np.float32(min(rim_m.min(initial=np.inf), site.lowest_river_m)))
    level_m = level_m if level_m >= 1 and site.lowest_river_m < np.inf else 0.0
    is_flooded = (heights_m < level_m) & (inset > 0) & (site.water_levels_m >= 0)
    if not is_flooded.any():
        return Landform(heights_m)
    beside = highest_around(highest_around(is_flooded.astype(np.float32)))
    return Landform(heights_m, 2 * RIM * (1 - binomial(beside)), level_m)


def smoothed(site: Site) -> Landform:
    gentle_m = _blurred(site, site.heights_m, 0.3 * site.depth_m)
    is_dry = site.heights_m > site.water_levels_m
    gentle_m = np.where(is_dry, np.maximum(gentle_m, site.water_levels_m + RIM_M), site.heights_m)
    share = smoothstep(site.room_m, 0, site.away_m)
    return Landform(site.heights_m + share * (gentle_m - site.heights_m), is_smooth=True)


def _shore(site: Site, relief_m: Grid) -> Grid:
    """The distance from a shore that strays as the ground does: up valleys, and round spurs."""
    room_m = min(site.room_m, 1.6 * site.depth_m)
    proud_m = relief_m - _blurred(site, relief_m, 0.5 * room_m)
    proud = proud_m / (_blurred(site, np.abs(proud_m), room_m) + 0.01 * room_m)
    stray = 0.45 * proud + 1.3 * site.noise("shore", 0.9 * room_m, 5)
    stray = SHORE_REACH * room_m * stray / np.sqrt(1 + stray * stray)
    return site.away_m + stray


def _flooded(site: Site, level_m: float) -> Landform:
    above_m = site.heights_m - np.float32(level_m)
    shore_m, rim = _shore(site, above_m), site.away_m / site.room_m
    # The bank climbs from the shore to the old ground by the end of the blend.
    share = np.clip(shore_m / np.maximum(shore_m + site.room_m - site.away_m, 1e-3), 0, 1)
    bank_m = above_m * share * (2 - share)
    if level_m:  # and holds a lake in where that ground is lower
        dam_m = (RIM_M + 0.02 * shore_m) * smoothstep(0.95, 0.6, rim) + np.minimum(
            above_m, 0
        ) * smoothstep(0.55, 1, rim)
        bank_m = np.where(rim < 1, np.maximum(bank_m, dam_m), above_m)
    else:
        bank_m = np.where(above_m > 0, bank_m, above_m)
    slope = SHELF_SLOPE + 0.5 * _blurred(site, np.maximum(above_m, 0), site.room_m) / site.room_m
    depth_m = slope * np.maximum(-shore_m, 0)
    floor_m = np.minimum(-depth_m / (1 + depth_m / DEEPEST_M), above_m if level_m == 0 else 0)
    heights_m = np.float32(level_m) + np.where(shore_m > 0, bank_m, floor_m)
    return Landform(heights_m, site.away_m / np.float32(SHORE_REACH * site.room_m), level_m)


def lake(site: Site) -> Landform:
    """A lake as high as the river that leaves it, or else as the low side of its shore."""
    is_edge = np.abs(site.away_m) <= np.abs(site.away_m).min() + site.patch.spacing_m
    edge_m = np.sort(np.maximum(site.heights_m, site.water_levels_m)[is_edge])
    level_m = min(float(edge_m[len(edge_m) // 10]), site.lowest_river_m)
    return _flooded(site, float(np.float32(level_m if level_m < 0 else max(level_m, 1))))


def sea(site: Site) -> Landform:
    return _flooded(site, 0.0)


def land(site: Site) -> Landform:
    is_wet = (site.heights_m < site.water_levels_m) & (site.away_m <= 0)
    if not is_wet.any():
        return Landform(site.heights_m)
    level_m = np.float32(_median(site.water_levels_m[is_wet]))
    above_m, inland_m = site.heights_m - level_m, -_shore(site, 0 * site.heights_m)
    inset = np.clip(inland_m / max(float(inland_m.max()), 1e-3), 0, 1)
    hills = _dissected(site, inset * np.maximum(0.6 + site.noise("uplands", site.depth_m), 0.05))
    new_m = (site.edit.height or LAND_SLOPE * site.depth_m) * hills + np.minimum(0.05 * inland_m, 2)
    share = np.clip(-inland_m / np.maximum(site.room_m - site.away_m - inland_m, 1e-3), 0, 1)
    shelf_m = np.minimum(above_m, 0) * share * np.sqrt(share)
    new_m = np.where(inland_m > 0, new_m, np.where(site.away_m < site.room_m, shelf_m, above_m))
    return Landform(np.where(new_m > above_m, level_m + new_m, site.heights_m))


LANDFORMS: dict[str, Callable[[Site], Landform]] = {
    "raise": raised, "lower": lowered, "smooth": smoothed, "lake": lake, "sea": sea, "land": land,
}  # fmt: skip
