"""The land as its draughtsman sees it: on one grid, whatever the picture's width.

Lengths without a unit are those of marks, unless the sheet is so deep that it has a `zoom`.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.caches import attached
from generator.ground.biomes import BIOMES, biome_shares
from generator.ground.cover import KINDS
from generator.land.terrain import Terrain
from generator.numerics.fields import slopes, smoothstep
from generator.numerics.filters import blur, box_mean, highest_around
from generator.numerics.patches import Points
from generator.numerics.resampling import resample
from generator.numerics.seeded import SeededNoise
from generator.pictures.map.antique.volcanoes import Cone, cones_on
from generator.pictures.map.marks import WIDTH

CELL = 2.0
DEEPEST = 1.5  # in widths: a deeper sheet is drawn smaller and enlarged, so it takes no longer
MOST_COLUMNS = 2049  # of the terrain that is read
FARTHEST_OFFSHORE, VALLEY_CELLS = 24, 14  # in cells: the second is how far a peak's foot is sought
# A mountain rises this far within a kilometre, and by this power of any other distance.
MOUNTAIN_M, RISE_EXPONENT, MOUNTAIN_SLOPE = 300.0, 0.3, 0.45
FLANK_STATURE, CRATER = 0.3, 0.4  # of a volcano: the second is in its radii
MOST_WOODED = 0.42  # of the land: where trees grow everywhere, only the thickest woods are drawn
MARSH_SLOPE, MARSH_M = 0.01, 6.0  # where there is no weather to say: level ground by the sea

_countries = attached()


class Country(NamedTuple):
    """Grids with points a CELL apart. Those without a unit are shares, from 0 to 1."""

    zoom: float  # from its lengths to those of marks
    cell_m: float
    shore: Grid  # twice as fine as the others: positive in the sea and lakes, and negative on land
    offshore: Grid  # the distance from land
    heights_m: Grid
    stature: Grid  # 0 on a plain, and about 1 on the greatest mountains
    cones: list[Cone]
    is_known: Array
    patches: Grid  # noise from about −1 to 1, which gathers plants into clumps
    woods: Grid  # over a half in a wood
    forest: Grid
    conifers: Grid
    palms: Grid
    savanna: Grid
    marsh: Grid
    sand: Grid
    grass: Grid
    snow: Grid


def cells_at(grid: Array, points: Array) -> tuple[Array, Array]:
    """The rows and columns that are nearest to some points."""
    rows, columns = (np.rint(axis / CELL).astype(int) for axis in (points.imag, points.real))
    return rows.clip(0, len(grid) - 1), columns.clip(0, grid.shape[1] - 1)


def at(grid: Array, points: Array) -> Array:
    return grid[cells_at(grid, points)]


def _fitted(grid: Array, shape: tuple[int, int]) -> Grid:
    grid = np.require(grid, np.float32, ["C", "W"])
    window = round(grid.shape[1] / shape[1]) | 1
    return resample(box_mean(grid, window) if window > 1 else grid, shape)


def _shore(terrain: Terrain, step: int) -> Grid:
    """About how many cells each point is from the water's edge, up to one."""
    is_lake = np.zeros(terrain.heights_m.shape, bool)
    for lake in terrain.lakes:
        is_lake[tuple(lake.points.T)] = True
    heights_m, levels_m = terrain.heights_m[::step, ::step], terrain.water_levels_m[::step, ::step]
    cells = np.abs(levels_m - heights_m) / (np.hypot(*np.gradient(heights_m)) + 1e-6)
    return np.where((terrain.is_sea | is_lake)[::step, ::step], 1, -1) * cells.clip(0.1, 1)


def _cells_from(mask: Array, most: int) -> Grid:
    """The distance to a mask, up to `most`. Its square is found along one axis, then the other."""
    squares = np.where(mask, np.float32(0), np.float32(most * most))
    for _ in range(2):
        nearest = squares.copy()
        for k in range(1, most):
            np.minimum(nearest[k:], squares[:-k] + k * k, out=nearest[k:])
            np.minimum(nearest[:-k], squares[k:] + k * k, out=nearest[:-k])
        squares = nearest.T.copy()
    return np.sqrt(squares)


def _stature(heights_m: Grid, cell_m: float) -> Grid:
    """The rise above the valleys near by, against that of a true mountain or the sheet's best."""
    depths_m = -heights_m
    for _ in range(VALLEY_CELLS):
        depths_m = highest_around(depths_m)
    rise_m, reach_m = np.maximum(heights_m + blur(depths_m, 5), 0), VALLEY_CELLS * cell_m
    altitude = (heights_m - heights_m.min()) / (np.ptp(heights_m) + 1e-6)
    rise_m *= 0.45 + 0.55 * np.sqrt(altitude)
    # A spur counts for less than the divide that it leads up to.
    above_m = blur(heights_m, 2) - blur(heights_m, 24)
    rise_m *= 0.62 + 0.38 * smoothstep(-0.05, 0.45, above_m / (blur(rise_m, 12) + 1e-3))
    mountain_m = min(MOUNTAIN_M * (reach_m / 1000) ** RISE_EXPONENT, MOUNTAIN_SLOPE * reach_m)
    return np.minimum(rise_m / max(mountain_m, float(np.quantile(rise_m, 0.992))), 1.15)


def _growth(terrain: Terrain, heights_m: Grid, points: Points) -> list[Grid]:
    """The shares of conifers and of palms among the trees, and of savanna and marsh."""
    if weather := terrain.land.weather_at(points, heights_m):
        biomes = dict(zip(BIOMES, biome_shares(weather), strict=True))
        cold = biomes["taiga"] + biomes["tundra"] + biomes["ice"]
        hot = biomes["rainforest"] + biomes["savanna"] + biomes["desert"]
        return [cold, 0.5 * hot * (weather.winter_c > 8), biomes["savanna"], biomes["marsh"]]
    zones, trees = terrain.climate.zones, terrain.climate.materials
    high = smoothstep(0.2, 0.9, heights_m / np.float32(zones.tree_line_m))
    is_marsh = (slopes(heights_m, points.spacing_m) < MARSH_SLOPE) & (np.abs(heights_m) < MARSH_M)
    return [
        trees.conifers + (1 - trees.conifers) * high * (trees.conifers > 0),
        0.6 * trees.palms * (1 - high),
        np.zeros_like(high),
        is_marsh * np.float32(zones.moisture > 0.4),
    ]


def _surveyed(terrain: Terrain) -> Country:
    depth_share = terrain.depth_m / terrain.width_m
    cells = max(round(WIDTH / CELL / max(depth_share / DEEPEST, 1) ** 0.5), 2)
    shape = rows, columns = max(round(cells * depth_share), 2) + 1, cells + 1
    zoom, cell_m = WIDTH / CELL / cells, terrain.width_m / cells
    step = max((terrain.heights_m.shape[1] - 1) // (MOST_COLUMNS - 1), 1)
    shore = _fitted(_shore(terrain, step), (2 * rows - 1, 2 * columns - 1))
    surface_m = np.maximum(
        terrain.heights_m[::step, ::step], terrain.water_levels_m[::step, ::step]
    )
    heights_m = _fitted(surface_m, shape)
    stature, cones = _stature(heights_m, cell_m), cones_on(heights_m, cell_m)
    for top, radius in cones:
        away = np.abs(np.add.outer(1j * np.arange(rows), np.arange(columns)) - top) / radius
        # A volcano is one mountain, however gullied, and its crater is not seen into from the side.
        stature = np.minimum(
            stature, np.interp(away, (2, 3.5), (FLANK_STATURE, 1.2)), dtype=np.float32
        )
        shore[(away < CRATER).repeat(2, 0).repeat(2, 1)[:-1, :-1]] = -1
    is_dry = shore[::2, ::2] < 0
    east_m, south_m = terrain.origin_m
    points = Points(
        south_m + cell_m * np.arange(rows), east_m + cell_m * np.arange(columns), cell_m
    )
    unsurveyed = terrain.land.unsurveyed_at(points)
    sparse = Points(points.south_m[::2], points.east_m[::2], 2 * cell_m)
    growth = _growth(terrain, heights_m[::2, ::2].copy(), sparse)
    conifers, palms, savanna, marsh = (_fitted(grid, shape) for grid in growth)
    dry, shares = blur(is_dry, 2) + 1e-3, terrain.cover.shares[::step, ::step]
    sand, grass, forest, _, snow = (
        blur(is_dry * _fitted(shares[..., kind], shape) / 255, 2) / dry
        for kind in range(len(KINDS))
    )
    glades = SeededNoise(terrain.land.seed).noise("glades", shape, 11, 3, 0.5)
    thickness = np.minimum(blur(forest, 2), 0.7) * (1 + 0.9 * glades)
    least = max(0.42, float(np.quantile(thickness[is_dry], 1 - MOST_WOODED))) if is_dry.any() else 1
    return Country(
        zoom, cell_m, shore, CELL * _cells_from(is_dry, FARTHEST_OFFSHORE), heights_m,
        stature, cones, np.ones(shape, bool) if unsurveyed is None else ~unsurveyed, glades,
        0.5 + thickness - least, forest, conifers, palms, savanna, marsh, sand, grass, snow,
    )  # fmt: skip


def country_of(terrain: Terrain) -> Country:
    if terrain not in _countries:
        _countries[terrain] = _surveyed(terrain)
    return _countries[terrain]
