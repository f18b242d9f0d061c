"""What the rivers are given to work on: a coast, uplift, and rock of uneven strength."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.land.refined.distances import FAR_M, signed_distance_m
from generator.land.refined.drainage import OUTLET_SPACING_M
from generator.land.refined.region import Region
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch
from generator.numerics.resampling import sample
from generator.shaping.outline import shore_field
from generator.shaping.sea_level import level_under

OUTLINE_SIZE = 129
LEAST_LAND = 0.05
RANGE_SPACING_M = 190_000
CORE_RADIUS_M, CORE_UPLIFT, INLAND_CORES = 5500, 2.2, 0.38


class Tectonics(NamedTuple):
    patch: Patch
    inland_m: Grid  # the distance from the coast before the sea rose: negative at sea
    ranges: Grid  # 1 in a range, and 0 on a plain
    uplift: Grid  # about 1 in a range, and less towards the coast
    cores: Grid  # up to 1 in a massif of granite, which rises faster and stands steeper
    faults: Grid  # 1 along a line of crushed rock

    def on(self, patch: Patch) -> "Tectonics":
        return Tectonics(patch, *(self.patch.linear(grid, patch.points) for grid in self[1:]))


def _inland_m(region: Region, patch: Patch) -> Grid:
    if not region.has_sea:
        return np.full(patch.shape, FAR_M, np.float32)
    width_m, points = region.size_m[0], patch.points
    cell_m = width_m / (OUTLINE_SIZE - 1)
    outline = shore_field(region.recipe, OUTLINE_SIZE)
    field = sample(outline, points.south_m / cell_m, points.east_m / cell_m)
    # The outline is drawn to fit the land. A long coast also has bays of a size of their own.
    bay_m = min(6000, width_m / 12)
    field += (1.2 * bay_m / width_m) * region.noise("bays", points, bay_m, 2)
    inside, water = field[region.land_on(patch)], region.recipe.water
    level = 0.0 if water == "natural" else level_under(inside, water)
    field -= min(max(level, level_under(inside, 0.01)), level_under(inside, 1 - LEAST_LAND))
    return signed_distance_m(field, patch.spacing_m)


def _ranges(region: Region, patch: Patch) -> Grid:
    """1 in a range and 0 on the plains between. One range runs through the middle of the land."""
    points, (east, south) = patch.points, region.strike
    east_m, south_m = region.from_middle(points)
    bends = region.noise("range bends", points, 150_000, 3, 0.45)
    middle = bends[patch.rows // 2, patch.columns // 2]
    turns = (south_m * east - east_m * south) / RANGE_SPACING_M + 0.3 * (bends - middle)
    off_axis = 2 * np.abs(turns - np.floor(turns + 0.5))
    # The other ranges are narrower, and all of them swell and pinch along their length.
    widths = region.noise("range widths", points, 90_000, 3)
    off_axis += 0.26 * smoothstep(0.4, 0.6, np.abs(turns))
    off_axis += 0.3 * (widths - widths[patch.rows // 2, patch.columns // 2])
    foothills = region.noise("foothills", points, 9000, 2, along=region.strike, stretch=4)
    return 0.82 * smoothstep(0.82, 0.5, off_axis) + smoothstep(1.0, 0.6, off_axis) * (
        0.18 + 0.16 * foothills
    )


def faults_of(region: Region, patch: Patch) -> Grid:
    points, spacing_m = patch.points, region.parameters.rivers.fault_spacing_m
    east, south = region.strike
    warp = region.warp("fault bends", points, spacing_m, 0.09 * spacing_m)
    across = 0.35 * east - 0.937 * south, 0.937 * east + 0.35 * south
    faults = np.zeros(patch.shape, np.float32)
    for name, along, cell_m, strength in (
        ("faults", region.strike, spacing_m, 1.0),
        ("cross faults", across, 1.7 * spacing_m, 0.8),
    ):
        lines = region.noise(name, points, cell_m, along=along, stretch=4, warp=warp)
        faults = np.maximum(faults, strength * smoothstep(1800 / cell_m, 0, np.abs(lines)))
    return faults


def heart_of(region: Region, patch: Patch, inland_m: Grid) -> tuple[int, int]:
    """The row and column of a point far from the sea, and near the middle."""
    east_m, south_m = region.from_middle(patch.points)
    from_middle_m = np.sqrt(east_m * east_m + south_m * south_m)
    room_m = np.minimum(inland_m, 0.3 * region.size_m[0]) - 0.6 * from_middle_m
    return divmod(int(room_m.argmax()), patch.columns)


def _cores(region: Region, patch: Patch, inland_m: Grid) -> Grid:
    """Massifs of granite. Noise places them, and one always lies at the heart of the land."""
    points, (east, south) = patch.points, region.strike
    row, column = heart_of(region, patch, inland_m)
    radius_m = min(CORE_RADIUS_M, 0.21 * region.size_m[0])
    east_m = (points.east_m - points.east_m[column]).astype(np.float32)[None]
    south_m = (points.south_m - points.south_m[row]).astype(np.float32)[:, None]
    along, across = (east_m * east + south_m * south) / 1.6, south_m * east - east_m * south
    noise = region.noise("cores", points, 2.2 * CORE_RADIUS_M, 3, along=region.strike, stretch=1.6)
    heart = smoothstep(1.1, 0.1, np.sqrt(along * along + across * across) / radius_m - 0.5 * noise)
    # A core stands out most on an island or a coast that is about its own size.
    width_m = region.size_m[0]
    standing = min(width_m / 12_000, 1, max(32_000 / width_m, INLAND_CORES))
    strength = region.parameters.uplift.cores * min(standing, 1 if region.has_sea else INLAND_CORES)
    return strength * np.maximum(heart, 0.9 * smoothstep(0.1, 0.75, noise))


def tectonics_of(region: Region, patch: Patch, drawn_inland_m: Grid | None = None) -> Tectonics:
    table, points = region.parameters.uplift, patch.points
    if drawn_inland_m is None:
        inland_m, ranges = _inland_m(region, patch), _ranges(region, patch)
    else:
        inland_m, ranges = drawn_inland_m, np.ones(patch.shape, np.float32)
    massifs = region.noise("massifs", points, table.massif_m, 3, along=region.strike, stretch=1.6)
    massifs = 1 + table.massif_contrast / 2 * massifs
    coastal_m = min(table.coastal_m, region.size_m[0] / 6)
    plain = smoothstep(-0.1, 0.6, region.noise("coastal plains", points, 6 * coastal_m))
    coastal = smoothstep(-0.2, 1, inland_m / (coastal_m * (0.9 + 1.6 * plain)) - 0.2 * plain)
    uplift = (table.plains + (1 - table.plains) * ranges) * np.maximum(massifs * massifs, 0.1)
    cores = _cores(region, patch, inland_m) * ranges
    uplift *= (0.06 + 0.94 * coastal) * (1 + CORE_UPLIFT * cores * cores)
    faults = faults_of(region, patch) * (1 - 0.7 * cores)
    return Tectonics(patch, inland_m, ranges, uplift, cores, faults)


def outlets_of(region: Region, crust: Tectonics) -> Array:
    """Where on the border of a patch rivers may leave. They are few, so that rivers grow long."""
    patch = crust.patch
    numbers = np.arange(patch.rows * patch.columns).reshape(patch.shape)
    ring = np.concatenate(
        [numbers[0, 1:-1], numbers[1:-1, -1], numbers[-1, -2:0:-1], numbers[-2:0:-1, 0]]
    )
    count = max(2, round(len(ring) * patch.spacing_m / OUTLET_SPACING_M))
    turn = int((region.seeded.numbers("outlets", 1)[0] + 1) / 2 * len(ring))
    uplift = (crust.uplift * (1 - 0.8 * crust.faults)).ravel()
    outlets = []
    for stretch in np.array_split(np.roll(ring, turn), count):
        middle = stretch[len(stretch) // 5 : len(stretch) - len(stretch) // 5]
        if crust.inland_m.flat[middle].min() > OUTLET_SPACING_M:
            outlets.append(middle[uplift[middle].argmin()])
    return np.array(np.divmod(np.array(outlets, int), patch.columns))
