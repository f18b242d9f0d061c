"""What the shape of the ground says about it, for painting with. Each runs from 0 to 1."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import accumulate, route
from generator.exports.grids.heightmap import TOP_LEVEL
from generator.land.land import Ground, above_sea_floor, is_sea
from generator.land.terrain import Terrain
from generator.numerics.fields import slopes, smoothstep
from generator.numerics.filters import box_mean
from generator.numerics.patches import Points, binomial
from generator.numerics.resampling import resample

FLOW_SIDE = 1025  # what varies slowly is worked out on a grid no finer than this
FLOW_DECADES = (3.0, 8.0)  # of the drained area in m², at black and at white
WETNESS_RANGE = (4.0, 14.0)  # of the topographic wetness index (Beven and Kirkby 1979)
LEAST_SLOPE, SETTLING_SLOPES, HOLLOW_CELLS = 0.005, (0.25, 0.03), 21
HORIZON_CELLS = (1, 2, 4, 8, 16, 32, 64)
APRON_CELLS = 128
BEARINGS = ((0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1))


def _with_apron(terrain: Terrain, side: int, cell_m: float) -> tuple[Ground, tuple[slice, ...]]:
    """A window's ground with that round it, and which part of it is the window's."""
    land, axes, inner = terrain.land, [], []
    for start_m, land_m in zip(terrain.origin_m[::-1], land.size_m[::-1], strict=True):
        rooms_m = start_m, land_m - start_m - (side - 1) * cell_m
        before, after = (min(int((m + land.margin_m) / cell_m), APRON_CELLS) for m in rooms_m)
        axes.append(start_m + cell_m * np.arange(-before, side + after))
        inner.append(slice(before, before + side))
    return land.ground_at(Points(axes[0], axes[1], cell_m)), tuple(inner)


class GroundMasks:
    def __init__(self, terrain: Terrain, heights_m: Grid, rivers: Array) -> None:
        """`heights_m` are on the masks' grid, as is `rivers`, which is in 255ths."""
        self._heights_m, self._rivers = heights_m, rivers
        self._spacing_m = terrain.width_m / (heights_m.shape[1] - 1)
        share = min((FLOW_SIDE - 1) / (max(heights_m.shape) - 1), 1)
        rows, columns = (max(round(share * (n - 1)), 2) + 1 for n in heights_m.shape)
        self._cell_m = terrain.width_m / (columns - 1)
        if terrain.is_closeup:  # so that the next window's masks carry on
            (coarse_m, levels_m, *_), self._inner = _with_apron(terrain, columns, self._cell_m)
        else:
            coarse_m, self._inner = resample(heights_m, (rows, columns)), np.s_[:, :]
            levels_m = terrain.water_levels_m
            for axis, count in enumerate((rows, columns)):
                nearest = np.linspace(0, levels_m.shape[axis] - 1, count).round().astype(int)
                levels_m = levels_m.take(nearest, axis)
        self._coarse_m = above_sea_floor(coarse_m, levels_m)
        self._is_land, self._floor_m = ~is_sea(coarse_m, levels_m), terrain.land.basin_floor_m

    def _fine(self, grid: Array) -> Grid:
        rows, columns = self._heights_m.shape
        fine = resample(grid[self._inner].astype(np.float32), (rows, columns))
        return np.clip(fine, 0, 1, out=fine)

    def _with_rivers(self, mask: Grid, level: float) -> Grid:
        """A mask with the rivers drawn on it, since some come from far beyond the border."""
        is_river = self._rivers > 0
        mask[is_river] = np.maximum(mask[is_river], level / 255 * self._rivers[is_river])
        return mask

    @cached_property
    def _coarse_slope(self) -> Grid:
        return slopes(binomial(self._coarse_m), self._cell_m)

    @cached_property
    def _drained_m2(self) -> Grid:
        flow = route(
            self._is_land * (self._coarse_m - np.float32(self._floor_m)), np.uint64(0), 0.5
        )
        return accumulate(flow) * self._is_land * np.float32(self._cell_m**2) + 1

    def slope(self) -> Grid:
        slope = slopes(self._heights_m, self._spacing_m)
        return np.divide(np.arctan(slope, out=slope), np.float32(math.pi / 2), out=slope)

    def flow(self) -> Grid:
        least, most = FLOW_DECADES
        own = self._fine((np.log10(self._drained_m2) - least) / (most - least))
        return self._with_rivers(own, 0.75)

    def wetness(self) -> Grid:
        area_m = binomial(self._drained_m2, 2) / self._cell_m
        index = np.log(area_m / np.maximum(self._coarse_slope, LEAST_SLOPE))
        least, most = WETNESS_RANGE
        own = self._fine(np.where(self._is_land, binomial(index, 2) - least, 99) / (most - least))
        return self._with_rivers(own, 1)

    def sediment(self) -> Grid:
        """Where loose ground would come to rest: gentle places, with higher ground round them."""
        above_m = box_mean(box_mean(self._coarse_m, HOLLOW_CELLS), HOLLOW_CELLS) - self._coarse_m
        hollow = smoothstep(-0.01, 0.03, above_m / np.float32(HOLLOW_CELLS * self._cell_m))
        return self._fine(hollow * smoothstep(*SETTLING_SLOPES, self._coarse_slope))

    def occlusion(self) -> Grid:
        """The share of the sky's light that arrives, by the horizon in eight directions."""
        heights_m, most = self._coarse_m, HORIZON_CELLS[-1]
        around_m, (rows, columns) = np.pad(heights_m, most, "edge"), heights_m.shape
        seen = np.zeros_like(heights_m)
        for down, across in BEARINGS:
            rise = np.zeros_like(heights_m)
            for cells in HORIZON_CELLS:
                there_m = around_m[most + down * cells :, most + across * cells :][:rows, :columns]
                run_m = np.float32(cells * math.hypot(down, across) * self._cell_m)
                np.maximum(rise, (there_m - heights_m) / run_m, out=rise)
            seen += 1 / (1 + rise * rise)
        return self._fine(seen / len(BEARINGS))

    def by_name(self) -> dict[str, Callable[[], Grid]]:
        names = "slope", "flow", "wetness", "sediment", "occlusion"
        return {name: getattr(self, name) for name in names}


def in_16_bits(shares: Grid) -> Array:
    """Shares as 16-bit levels, worked out in place: copies would be the zip's peak of memory."""
    shares *= TOP_LEVEL
    return np.rint(shares, out=shares).astype("<u2")


def splat(masks: Mapping[str, Array]) -> Array:
    """Sand, vegetation, rock and snow in red, green, blue and alpha. They add up to white."""
    green = masks["grass"] + masks["forest"]
    return np.dstack([masks["sand"], green, masks["rock"], masks["snow"]])
