"""The levels below the base grid. Each halves the spacing, and has one more order of streams."""

from collections import deque
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.caches import attached
from generator.methods.continent import slopes, streams
from generator.methods.continent.country import Country, country_on
from generator.methods.continent.reaches import Reaches, halved
from generator.methods.continent.whole import Whole
from generator.numerics.fields import smoothstep
from generator.numerics.filters import highest_around
from generator.numerics.patches import Patch, binomial

FINEST_M = 128.0
SHORE_CELLS = 3.0  # the breadth of the bays that each level adds
LAKE_CELLS, LAKE_ROOM, LOWEST_LAKE_M = 0.7, 2.6, 3  # its half-width, and how far its level is known
CONCAVITY, LEAST_VALLEY_M = 0.22, 512  # crests are so much steeper, between valleys of this level
HEADROOM_CELLS = 0.16  # of its hillslope's rise: a crest that was rounded may grow so much
WALL_CELLS = 0.8  # and the wall of a valley so much more
DAM_SLOPE, BANK_SLOPE = 0.01, 0.25  # no lake lies where the ground falls or rises faster
KEPT_PATCHES, LARGEST_KEPT = 10, 150_000  # the latter in points


class Network(NamedTuple):
    """What the next level is made from."""

    patch: Patch
    heights_m: Grid  # water is at its datum
    inland_m: Grid
    lakes_m: Grid
    standing: Grid  # about 1 on the crests between the larger valleys, and −1 in those
    rivers: Reaches


class Level(NamedTuple):
    """Its grids are exact only `slopes.ROUNDS` cells and more from their borders."""

    network: Network
    country: Country
    gaps_m: Grid  # from the nearest reach, on and beside its floor
    owners: Array  # the number of that reach, or −1


_recent: WeakKeyDictionary[Whole, deque[Network]] = attached()


def _standing(network: Network) -> Grid:
    if network.patch.spacing_m < LEAST_VALLEY_M:
        return network.standing
    proud_m = binomial(network.heights_m) - binomial(network.heights_m, 5)
    standing = 0.6 * network.standing + proud_m / float32(0.07 * min(network.patch.spacing_m, 2000))
    return standing / np.sqrt(1 + standing * standing)


def level_on(whole: Whole, patch: Patch) -> Level:
    """The ground that the rivers of all coarser levels leave, on a little more than the patch."""
    region, spacing_m = whole.region, patch.spacing_m
    is_base = spacing_m == region.patches[-1].spacing_m
    coarse = patch if is_base else Patch.round(patch.points, 2 * spacing_m, (slopes.ROUNDS + slopes.HOLDING_ROUNDS) // 2 + 8)
    above, patch = network_on(whole, coarse), patch if is_base else coarse.doubled
    points, key = patch.points, region.seeded.key("bends")
    country = country_on(region, whole.country, whole.vents, patch)
    lakes_m = coarse.nearest(above.lakes_m, points)
    country = country._replace(datum_m=np.where(lakes_m > 0, lakes_m, country.datum_m))
    standing = above.standing
    if not is_base:
        standing = coarse.linear(_standing(above), points)
        country = country._replace(threshold=country.threshold * (1 + CONCAVITY * (0.4 + country.ice) * np.maximum(standing, 0.35 * standing)))
    rivers = above.rivers if is_base else halved(above.rivers, 2 * spacing_m, key).near(points, spacing_m)
    hillslopes = slopes.hillslopes(country, spacing_m)
    heights_m, gaps_m, owners = slopes.floors(region, rivers, patch, country, hillslopes)
    if is_base:
        return Level(above, country, gaps_m, owners)
    above_m, inland_m = (coarse.cubic(grid, points) for grid in (above.heights_m, above.inland_m))
    if inland_m.min() < 6 * spacing_m:
        bays = region.noise(f"shore {spacing_m}", points, SHORE_CELLS * spacing_m)
        nearness = np.clip(1.5 - np.abs(inland_m) / (4 * spacing_m), 0, 1)
        inland_m += bays * nearness * country.raggedness * float32(SHORE_CELLS * spacing_m)
        # The shore gives way only where the ground is low, and never under a river.
        is_held = np.append(rivers.level_m[1], -np.inf)[owners] > country.datum_m + 0.2
        held_m = np.where(is_held, 0.9 * spacing_m - gaps_m, -np.inf)
        high_m = np.where(above_m > country.datum_m + 1, above_m - country.datum_m - 0.7 * spacing_m, -np.inf)
        inland_m = np.maximum(inland_m, np.minimum(np.maximum(held_m, high_m), spacing_m)).astype(float32)
        shore_m = country.datum_m + np.maximum(inland_m, 0) * hillslopes
        heights_m = np.where(inland_m < spacing_m, np.minimum(heights_m, np.minimum(shore_m, np.maximum(country.ceiling_m, country.datum_m + 1))), heights_m)
    headroom = HEADROOM_CELLS + WALL_CELLS * smoothstep(0.45, -0.2, standing)
    # A level only carves the one above, so that every zoom shows the same summits.
    heights_m = np.minimum(heights_m, above_m + headroom * float32(spacing_m) * hillslopes)
    is_channel = gaps_m < 0.7 * spacing_m
    beds_m = slopes.beds_m(rivers, patch, is_channel, owners)
    heights_m = slopes.stood(heights_m, country, hillslopes, spacing_m)
    heights_m = slopes.holding(heights_m, is_channel & (inland_m > 0), beds_m)
    return Level(Network(patch, heights_m, inland_m, lakes_m, standing, rivers), country, gaps_m, owners)


def _with_streams(whole: Whole, patch: Patch) -> Network:
    level = level_on(whole, Patch.round(patch.points, patch.spacing_m, streams.MARGIN))
    wide, heights_m, inland_m, lakes_m, standing, rivers = level.network
    owners = np.where(level.gaps_m < streams.CHANNEL_CELLS * patch.spacing_m, level.owners, -1)
    key = whole.region.seeded.key(f"streams {patch.spacing_m}")
    new, lakes = streams.new_streams(wide, key, level.country, heights_m, inland_m, rivers, owners)
    around_m = -highest_around(-heights_m) if len(lakes) else heights_m
    rim_m = wide.at(around_m, new.south_m[0, lakes], new.east_m[0, lakes]) + DAM_SLOPE * patch.spacing_m
    bank_m = wide.at(highest_around(heights_m), new.south_m[0, lakes], new.east_m[0, lakes])
    least_m = np.maximum(bank_m - BANK_SLOPE * patch.spacing_m, LOWEST_LAKE_M)
    lakes = new.chosen(lakes[(new.level_m[0, lakes] > least_m) & (new.level_m[0, lakes] < rim_m)])
    if len(lakes.stem):
        ends = np.array([lakes.east_m, lakes.south_m, lakes.level_m])
        away_m, levels_m = slopes.distances_from(ends, wide, LAKE_ROOM * patch.spacing_m)
        is_near = away_m < LAKE_ROOM * patch.spacing_m
        inland_m = np.where(is_near, np.minimum(inland_m, away_m - float32(LAKE_CELLS * patch.spacing_m)), inland_m)
        lakes_m = np.where(is_near, levels_m, lakes_m)
        heights_m = np.where(is_near & (inland_m < 0), lakes_m, heights_m)
    return Network(wide, heights_m, inland_m, lakes_m, standing, rivers.joined(new))


def network_on(whole: Whole, patch: Patch) -> Network:
    """A level with its own streams. Windows near one another share their coarser levels."""
    base, recent = whole.region.patches[-1], _recent.setdefault(whole, deque(maxlen=KEPT_PATCHES))

    def part(network: Network) -> Network:
        grids = (network.patch.cut(grid, patch) for grid in network[1:5])
        return Network._make([patch, *grids, network.rivers.near(patch.points, patch.spacing_m)])

    if patch.spacing_m == base.spacing_m:
        return part(Network(base, whole.heights_m, whole.inland_m, whole.lakes_m, np.zeros(base.shape, float32), whole.rivers))
    for known in tuple(recent):
        if known.patch.holds(patch):
            return part(known)
    network = part(_with_streams(whole, patch))
    if patch.rows * patch.columns <= LARGEST_KEPT:
        recent.append(network)
    return network
