"""Where people settle. Each town is placed in turn, so asking for more moves none of the first."""

from functools import reduce

import numpy as np

from generator.arrays import Array
from generator.numerics.filters import box_mean
from generator.numerics.hashing import stream_key, uniform_grid
from generator.numerics.patches import binomial
from generator.places.place import Place
from generator.places.prominence import Summit
from generator.places.routing import Country, reachable_from
from generator.places.survey import Survey, best_point, cells_from, spread

EASY_SLOPE, STEEP_SLOPE, MOST_SLOPE = 0.12, 0.28, 0.42  # only rugged land needs the last
MARGIN_CELLS, LEAST_APART_CELLS = 16, 9
SHELTER_CELLS, PASS_CELLS, PASS_PROMINENCE = 17, 14, 0.12  # the last as a share of the relief
CHANCE, ALTITUDE = 0.3, 1.5  # how much each counts, beside the worth of a site
RIVALRY = 0.75  # what each town leaves of the worth of sites like its own
WIDE_RIVALRY = 0.95  # the same on a continent
CAPITALS_TRIED, HINTERLAND_CELLS = 6, 7


def _sites(survey: Survey, summits: list[Summit]) -> dict[str, Array]:
    """What each kind of site is worth at each point. A few cells' distance keeps a town dry."""
    rivers = survey.terrain.rivers
    ends = survey.marked([river.points[-1:] for river in rivers if len(river.points) > 12])
    by_river, by_end = cells_from(survey.is_river, 3) < 3, cells_from(ends, 5) < 5
    by_sea, by_lake = (cells_from(mask, 4) < 4 for mask in (survey.is_sea, survey.is_lake))
    shelter = box_mean((~survey.is_sea).astype(np.float32), SHELTER_CELLS)
    cols = [
        np.array([col]) for _, col, prominence_m in summits[1:]
        if prominence_m > PASS_PROMINENCE * survey.relief_m
        and survey.surface_m[col] > survey.floor_m + 0.2 * survey.relief_m
    ]  # fmt: skip
    from_col = cells_from(survey.marked(cols), PASS_CELLS + 1)
    return {
        "harbour": by_sea * (0.5 + 1.3 * shelter + 0.6 * by_end),
        "confluence": 1.5 * (by_end & by_river & ~by_sea & ~by_lake),
        "lakeside": 1.25 * by_lake,
        "pass": 1.3 * ((from_col > 5) & (from_col <= PASS_CELLS))
        + 0.5 * by_river * (from_col < 14),
        "riverside": 0.9 * by_river,
        "country": np.full(by_sea.shape, 0.05),
    }


def _continental_sites(survey: Survey) -> dict[str, Array]:
    """A cell here holds a shore or a river with its banks, so a town takes the water's own cell."""
    size = survey.river_sizes
    ends = survey.marked([r.points[-1:] for r in survey.terrain.rivers if len(r.points) > 8])
    # A lone wet point may be only the bed of a valley, which finer ground leaves dry.
    by_sea, by_lake = (
        spread(mask & (box_mean(mask.astype(np.float32), 3) > 0.5), has_corners=False)
        for mask in (survey.is_sea, survey.is_lake)
    )
    shelter = box_mean((~survey.is_sea).astype(np.float32), SHELTER_CELLS)
    return {
        "harbour": by_sea * (0.4 + 1.3 * shelter + (size > 0) * (0.4 + size)),
        "confluence": (ends & ~spread(survey.is_open_water)) * (1 + 1.2 * size),
        "lakeside": 1.2 * by_lake,
        "riverside": (size > 0) * (0.7 + 1.3 * size),
        "country": np.full(size.shape, 0.05),
    }


def _roughest(heights_m: Array) -> Array:
    """The greatest difference between each point and its four neighbours."""
    around_m = np.pad(heights_m, 1, "edge")
    sides = around_m[:-2, 1:-1], around_m[2:, 1:-1], around_m[1:-1, :-2], around_m[1:-1, 2:]
    return reduce(np.maximum, (np.abs(side_m - heights_m) for side_m in sides))


def _is_buildable(survey: Survey) -> Array:
    """The ground that is clear of the water by more than a finer grid is likely to change it."""
    heights_m = survey.terrain.heights_m
    roughness_m = box_mean(np.abs(heights_m - binomial(heights_m)), 3)
    is_dry = ~spread(survey.is_open_water) & ~spread(survey.is_river, has_corners=False)
    slope = np.maximum(survey.slope, box_mean(survey.slope, 3))
    if survey.finer:  # it has crags and streams between the survey's points
        fine_m, levels_m = survey.finer.heights_m, survey.finer.water_levels_m
        is_dry &= (fine_m > levels_m)[::2, ::2]
        slope = np.maximum(slope, _roughest(fine_m)[::2, ::2] * (2 / survey.terrain.spacing_m))
    has_gentle_ground = 8 * np.count_nonzero(is_dry & (slope <= STEEP_SLOPE)) > is_dry.sum()
    is_gentle = slope <= (STEEP_SLOPE if has_gentle_ground else MOST_SLOPE)
    margin = min(MARGIN_CELLS, min(heights_m.shape) // 6)
    is_dry &= (heights_m > 4 * roughness_m + 0.5) | (survey.terrain.water_levels_m < 0)
    if (is_outside := survey.terrain.land.unsurveyed_at(survey.terrain.frame.points())) is not None:
        is_dry &= ~spread(is_outside)
    return is_dry & is_gentle & (survey.from_border >= margin)


def _connected(country: Country, worth: Array) -> Array:
    """Roads cannot climb everywhere. Of the regions that they can join, the one with most sites."""
    best, left = np.zeros(worth.shape, bool), worth
    for _ in range(CAPITALS_TRIED):
        if np.count_nonzero(left) <= np.count_nonzero(worth[best]):
            break
        region = reachable_from(country, int(left.argmax())).reshape(worth.shape)
        best = max(best, region, key=lambda mask: np.count_nonzero(worth[mask]))
        left = left * ~region
    return best


def _size(rank: int, is_continent: bool) -> str:
    if is_continent:  # its villages show only in a closer look
        return "city" if rank < 2 or rank % 8 == 0 else "town"
    return "city" if rank % 20 == 0 else "town" if rank < 3 or rank % 4 == 0 else "village"


def towns_on(
    survey: Survey, country: Country, summits: list[Summit], count: int, seed: str
) -> list[Place]:
    """So many towns, or fewer if the land has no room for them."""
    farmland = survey.farmland
    sites = _sites(survey, summits) if farmland is None else _continental_sites(survey)
    worth = 1 / (1 + ALTITUDE * survey.altitude * survey.altitude)
    worth /= 1 + box_mean(survey.slope, 5) / np.float32(3 * EASY_SLOPE)
    worth *= 1 + CHANCE / 2 * uniform_grid(stream_key(seed, "towns"), 0, worth.shape)
    if farmland is None:
        worth *= _is_buildable(survey)
    else:
        hinterland = box_mean(farmland * ~survey.is_open_water, HINTERLAND_CELLS)
        worth *= farmland * (1 + hinterland) * ~survey.is_open_water
        worth *= survey.from_border >= min(MARGIN_CELLS // 2, min(worth.shape) // 6)
    worth *= _connected(country, worth * (1 + sites["harbour"]))
    dry_cells, nearest = int((~survey.is_open_water).sum()), np.full(worth.shape, 10**6)
    towns = []
    for rank in range(count):
        room = np.minimum(nearest / (0.6 * dry_cells / (rank + 1)), 1)
        scores = worth * room * (1 + reduce(np.maximum, sites.values()))
        scores *= nearest >= LEAST_APART_CELLS * LEAST_APART_CELLS
        if scores[point := best_point(scores)] <= 0:
            break
        nearest = np.minimum(nearest, survey.squares_from(point))
        site = max(sites, key=lambda name: sites[name][point])
        sites[site] = sites[site] * (RIVALRY if farmland is None else WIDE_RIVALRY)
        line, height_m = survey.in_widths(point), float(survey.surface_m[point])
        kind = _size(rank, farmland is not None)
        towns.append(Place(f"town-{rank + 1}", kind, line, height_m=height_m, site=site))
    return towns
