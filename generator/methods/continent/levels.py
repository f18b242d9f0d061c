"""The levels below the base grid. Each halves the spacing, and has one more order of streams."""

from collections import deque
from weakref import WeakKeyDictionary

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.caches import attached
from generator.methods.continent import slopes, storeys, streams
from generator.methods.continent.country import country_on
from generator.methods.continent.network import Level, Network
from generator.methods.continent.reaches import halved
from generator.methods.continent.slopes import Floors, Sides
from generator.methods.continent.whole import Whole
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, binomial

FINEST_M = 128.0
# The slope of the ground itself, beside that to its summits: by spacing, and at any wider one.
MEAN_SLOPES, FAR_SLOPES = {512: 0.92, 1024: 0.72, 2048: 0.5}, 0.33
RANGE_MASS = 0.4  # what a range adds to the widest two, since its gullies cut little of it away
LEAST_CARVED_M, CARVING_ROUNDS, CARVING_MARGIN = 512, 3, 8  # the last, in cells, is for floors
STANDING_PASSES, LEAST_VALLEY_M = 5, 512  # the valleys of a finer level do not count
MARGIN = slopes.MARGIN // 2 + STANDING_PASSES + 3  # of the level above
# A level only carves the one above, so that every zoom shows the same summits. In a hillslope's
# rises across a cell, a crest may grow by the first of these and a valley's wall by the second.
CREST_GROWTH, WALL_GROWTH = 0.16, 0.65
BAY_CELLS, SHORE_CELLS = 3.0, 6  # the breadth of the bays that a level adds, and how far they reach
KEPT_PATCHES, LARGEST_KEPT, ROUNDED = 12, 330_000, 32  # the last two in points and cells


def _standing(network: Network) -> Grid:
    (patch, heights_m, *_), inherited = network, network.standing
    if patch.spacing_m < LEAST_VALLEY_M:
        return inherited
    proud_m = (smooth_m := binomial(heights_m)) - binomial(smooth_m, STANDING_PASSES - 1)
    standing = 0.6 * inherited + proud_m / float32(0.07 * min(patch.spacing_m, 2000))
    return standing / np.sqrt(1 + standing * standing)


def _with_shores(whole: Whole, level: Level, floors: Floors, sides: Sides) -> tuple[Grid, Grid]:
    """The distance from shores that have gained bays, and the heights that those hold down.

    The level still has the heights and the shores of the one above.
    """
    patch, above_m, inland_m, lakes_m, *_ = level.network
    spacing_m, heights_m = patch.spacing_m, floors.heights_m
    if inland_m.min() >= SHORE_CELLS * spacing_m:
        return inland_m, heights_m
    datums_m = np.where(lakes_m > 0, lakes_m, level.finer(level.country.datum_m))
    near = np.abs(inland_m) < SHORE_CELLS * spacing_m
    bays = whole.region.noise(f"shore {spacing_m}", patch.points, BAY_CELLS * spacing_m)[near]
    bays *= level.finer(level.country.raggedness)[near] * float32(BAY_CELLS * spacing_m)
    own_m, datum_m, high_m = inland_m[near], datums_m[near], above_m[near] - datums_m[near]
    own_m += bays * np.minimum(1.5 - np.abs(own_m) * (1.5 / SHORE_CELLS / spacing_m), 1)
    # The shore gives way only where the ground is low, and never under a river.
    held_m = np.where(
        floors.beds_m[near] > datum_m + 0.2, 0.9 * spacing_m - floors.gaps_m[near], -np.inf
    )
    held_m = np.maximum(held_m, np.where(high_m > 1, high_m - 0.7 * spacing_m, -np.inf))
    inland_m[near] = own_m = np.maximum(own_m, np.minimum(held_m, spacing_m))
    shore_m = np.minimum(
        own_m * sides.slopes[near], np.maximum(sides.ceilings_m[near] - datum_m, 1)
    )
    heights_m[near] = np.minimum(
        heights_m[near], np.where(own_m < spacing_m, datum_m + shore_m, np.inf)
    )
    return inland_m, np.where(inland_m < 0, datums_m, heights_m)


def level_on(whole: Whole, patch: Patch) -> Level:
    """The ground that the rivers of all coarser levels leave, on a little more than the patch."""
    region, spacing_m = whole.region, patch.spacing_m
    coarse = Patch.round(patch.points, 2 * spacing_m, MARGIN)
    above, patch = network_on(whole, coarse), coarse.doubled
    points, standing = patch.points, _standing(above)
    country = country_on(region, whole.country, whole.vents, coarse)
    country = country._replace(threshold=storeys.thresholds(region, coarse, country, standing))
    coarse_sides = slopes.sides_of(country, spacing_m)
    sides = Sides(*(coarse.linear(grid, points) for grid in coarse_sides))
    rivers = halved(above.rivers, 2 * spacing_m, region.seeded.key("bends"))
    floors = slopes.floors_of(rivers, patch, sides)
    network = Network(
        patch, coarse.cubic(above.heights_m, points), coarse.linear(above.inland_m, points),
        coarse.nearest(above.lakes_m, points), coarse.linear(standing, points), rivers,
    )  # fmt: skip
    level = Level(network, coarse, country, floors.gaps_m, floors.owners)
    inland_m, heights_m = _with_shores(whole, level, floors, sides)

    growth = CREST_GROWTH + (WALL_GROWTH - CREST_GROWTH) * smoothstep(0.45, -0.2, standing)
    most_m = network.heights_m + level.finer(growth * spacing_m * coarse_sides.slopes)
    is_land = inland_m > 0
    land_m = slopes.stood(
        np.minimum(heights_m, most_m, where=is_land, out=heights_m), sides, spacing_m
    )
    land_m = slopes.holding(
        land_m, (floors.gaps_m < 0.7 * spacing_m) & is_land, floors.beds_m, spacing_m
    )
    heights_m = np.where(is_land, land_m, heights_m)
    return level._replace(network=network._replace(heights_m=heights_m, inland_m=inland_m))


def _with_streams(whole: Whole, level: Level) -> Network:
    key = whole.region.seeded.key(f"streams {level.network.patch.spacing_m}")
    return streams.with_streams(level, key)


def carved_level_on(whole: Whole, patch: Patch) -> Level:
    """A level with the valleys of its own streams too, as the next one will have them.

    Without those, a range seen from afar would be higher and blunter than it is close by.
    """
    if patch.spacing_m < LEAST_CARVED_M:
        return level_on(whole, patch)
    margin = streams.MARGIN + CARVING_ROUNDS + CARVING_MARGIN
    level = level_on(whole, Patch.round(patch.points, patch.spacing_m, margin))
    network, rivers = level.network, _with_streams(whole, level).rivers
    own = rivers.chosen(np.arange(len(network.rivers.stem), len(rivers.stem)))
    sides = Sides(*map(level.finer, slopes.sides_of(level.country, patch.spacing_m / 2)))
    mean_slopes = sides.slopes * MEAN_SLOPES.get(int(patch.spacing_m), FAR_SLOPES)
    if patch.spacing_m >= streams.CLOSE_FROM_M:
        mean_slopes *= 1 + RANGE_MASS * level.ranges
    sides = sides._replace(slopes=mean_slopes)
    heights_m = np.minimum(network.heights_m, slopes.floors_of(own, network.patch, sides).heights_m)
    heights_m = slopes.stood(heights_m, sides, patch.spacing_m, CARVING_ROUNDS)
    # No shore moves, and no river is left above its banks.
    is_kept = (network.inland_m < patch.spacing_m) | (level.gaps_m < 0.7 * patch.spacing_m)
    heights_m = np.maximum(heights_m, np.minimum(network.heights_m, network.lakes_m + 1))
    return level._replace(
        network=network._replace(heights_m=np.where(is_kept, network.heights_m, heights_m))
    )


_recent: WeakKeyDictionary[Whole, deque[Network]] = attached()


def rounded_out(patch: Patch) -> Patch:
    """A patch that holds this one, and is likely to hold its neighbours too."""
    return Patch.round(
        Patch.round(patch.points, ROUNDED * patch.spacing_m, 0).points, patch.spacing_m, 0
    )


def network_on(whole: Whole, patch: Patch) -> Network:
    """A level with its own streams. Windows near one another share their coarser levels."""
    if patch.spacing_m == whole.network.patch.spacing_m:
        return whole.network.cut(patch)
    recent = _recent.setdefault(whole, deque(maxlen=KEPT_PATCHES))
    for known in tuple(recent):
        if known.patch.holds(patch):
            return known.cut(patch)
    kept = rounded_out(patch)
    level = level_on(whole, Patch.round(kept.points, patch.spacing_m, streams.MARGIN))
    network = _with_streams(whole, level)
    if kept.rows * kept.columns <= LARGEST_KEPT:
        recent.append(network := network.cut(kept))
    return network.cut(patch)
