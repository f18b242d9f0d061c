"""The great rivers and lakes, found once on the base grid.

Water is routed over the land as the plates left it. Each river is then graded up from its mouth,
hillslopes are stood on the rivers, and the water is routed again, until the divides settle.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow, accumulate, route
from generator.erosion.threshold import downhill_falls, slid
from generator.land.refined.region import Region
from generator.methods.continent.character import Forms
from generator.methods.continent.country import Country, country_on
from generator.methods.continent.crust import Crust
from generator.methods.continent.deltas import DATUM_M as DELTA_DATUM_M, deltas_of, lobes_m, silted, with_arms
from generator.methods.continent.drawing import waters_of
from generator.methods.continent.reaches import Reaches, chances_at
from generator.methods.continent.region import HALVINGS, side_m, stature
from generator.methods.continent.slopes import FAR_M, hillslopes, stood
from generator.methods.continent.streams import (
    HEAD_CELLS, JITTER, LEAST_SLOPE, Nodes, Roots, _graded, highest_beds_m, reaches_of, stream_slopes,
)
from generator.methods.earthlike.tectonics import signed_distance_m
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur, highest_around
from generator.numerics.patches import Patch, binomial

ROUNDS = 3
GREAT_RIVERS = (0, 0.35)  # the handicap of each, as a share of the plain's rise
INTERIOR_M, COAST_RISE = 420, 0.045  # a plain's rise across the land; and the share that a coast takes
DATUM_M = 2000  # is added to every height that water is routed over, since 0 is an outlet
BUMPS, GRAIN = 1.2, 2.2  # that steer the water: in falls across a cell, and their elongation
SPRING_SHARE = 0.0004  # of the land's width squared: a drawn river begins as large as this
FAR_SLOPE = 0.4  # of the ground far from a river, as a share of that beside it
PLAIN_TILT = 4
LAKE_ROOM = 3  # cells round a lake that know its level
SALT_LAKES, GREAT_SHARE = 3, 0.04  # the second is of the land
RIFT_LAKE_M, LAKE_M, SALT_LAKE_M = 600, 45, 4  # depths


class Basins(NamedTuple):
    country: Country
    deltas: Grid
    heights_m: Grid
    inland_m: Grid
    lakes_m: Grid
    lake_depths_m: Grid
    rivers: Reaches


def plains_m(region: Region, crust: Crust) -> Grid:
    """Lowlands that fall towards the heads of a few bays, so that great rivers gather there."""
    coarse, patch, side, every = region.patches[0], region.patches[-1], side_m(region), 2**HALVINGS
    is_land, high_m = crust.inland_m[::every, ::every] > 0, sum(crust[1:4])[::every, ::every]
    high_m = binomial(high_m / float32(stature(region)), 2)
    winding = np.maximum(1 + 1.6 * region.noise("lowlands", coarse.points, 0.06 * side, 3), 0.25)
    falls_m = INTERIOR_M * coarse.spacing_m / side * winding * (1 + high_m / 900 + 8 * ~is_land)
    hinterland = blur(is_land * smoothstep(1500, 0, high_m), 0.12 * side / coarse.spacing_m)
    is_shore = ~is_land & (binomial(is_land) > 0)
    is_open = blur((~is_land).astype(float32), 0.03 * side / coarse.spacing_m) > 0.3
    scores, plain_m = is_shore * is_open * hinterland * smoothstep(900, 0, high_m), np.full(coarse.shape, FAR_M)
    for start in GREAT_RIVERS:
        plain_m.flat[np.argmax(scores * np.minimum(plain_m / INTERIOR_M, 1))] = start * INTERIOR_M
        plain_m = slid(slid(plain_m, falls_m), falls_m)
    plain_m = INTERIOR_M * plain_m / (0.6 * INTERIOR_M + plain_m)
    coastal = smoothstep(-0.3, 1, crust.inland_m / (COAST_RISE * side * np.maximum(coarse.linear(winding, patch.points), 0.6)))
    return stature(region) * (6 + coarse.linear(plain_m, patch.points) * (0.04 + 0.96 * coastal))


def _troughs(patch: Patch, courses: list[tuple[Array, Array]]) -> tuple[Grid, Grid]:
    """Heights that lead water down the drawn rivers, and the cells' worth of it at their springs."""
    troughs_m, springs = np.full(patch.shape, FAR_M), np.zeros(patch.shape, float32)
    for rows, columns in courses:
        falls_m = np.linspace(-0.3 * DATUM_M, -0.45 * DATUM_M, len(rows), dtype=float32)
        np.minimum.at(troughs_m, (rows, columns), falls_m)
        springs[rows[0], columns[0]] += SPRING_SHARE * patch.columns * patch.columns
    return troughs_m, springs


def _flow(region: Region, heights_m: Grid, sunk_m: Grid, is_outlet: Array, number: int) -> Flow:
    points = region.patches[-1].points
    bumps = region.noise("bumps", points, 4 * points.spacing_m, 2, 0.6, along=region.strike, stretch=GRAIN)
    heights_m = heights_m + BUMPS * bumps * binomial(downhill_falls(heights_m), 2)
    heights_m = np.minimum(np.maximum(heights_m, -0.25 * DATUM_M), sunk_m)
    return route(np.where(is_outlet, 0, heights_m + DATUM_M), region.seeded.key(f"rivers {number}"), 0.8)


def _nodes(region: Region, flow: Flow, country: Country, springs: Grid) -> Nodes:
    patch, cells = region.patches[-1], accumulate(flow, 1 + springs)
    points = flow.order[cells.ravel()[flow.order] >= HEAD_CELLS].astype(np.int64)
    ends = flow.receivers[points].astype(np.int64)
    is_last = flow.receivers[ends] == ends
    numbers, count = np.zeros(cells.size, np.int64), len(points)
    numbers[points] = np.arange(count)
    roots = count + np.arange(np.count_nonzero(is_last))
    below = np.concatenate([numbers[ends], roots])
    below[:count][is_last] = roots
    points = np.concatenate([points, ends[is_last]])
    rows, columns = np.divmod(points, patch.columns)
    places_m = np.array([patch.points.east_m[columns], patch.points.south_m[rows]])
    places_m += JITTER * patch.spacing_m * chances_at(region.seeded.key("nodes"), *places_m)[:2]
    cell_km2 = patch.spacing_m * patch.spacing_m / 1e6
    drained = (cell_km2 * grid.ravel()[points].astype(float) for grid in (cells, accumulate(flow, country.runoff + springs)))
    return Nodes(points, below, *places_m, *drained)


def _graded_m(region: Region, nodes: Nodes, country: Country, is_level: Array, outlets_m: Grid) -> Grid:
    """The ground that these rivers would leave. `outlets_m` is FAR_M but at their ends."""
    spacing_m, here = region.patches[-1].spacing_m, country.at(nodes.points)
    slopes = stream_slopes(here, nodes.area_km2) * ~is_level.ravel()[nodes.points]
    beds_m = outlets_m.copy()
    beds_m.flat[nodes.points] = _graded(
        nodes.below, outlets_m.ravel()[nodes.points].astype(float), 1.2 * spacing_m * slopes,
        highest_beds_m(here, nodes.area_km2), np.minimum(LEAST_SLOPE, slopes) * spacing_m,
    )  # fmt: skip
    return beds_m


def _ground_m(region: Region, beds_m: Grid, country: Country) -> Grid:
    spacing_m = region.patches[-1].spacing_m
    slopes = hillslopes(country, spacing_m)
    # Most of the rise from a river is in the first cell, where the smallest streams are steepest.
    gentle_m = stood(beds_m + float32((1 - FAR_SLOPE) * spacing_m) * slopes, country, FAR_SLOPE * slopes, spacing_m)
    heights_m = np.minimum(stood(beds_m, country, slopes, spacing_m), gentle_m)
    return np.where(beds_m < FAR_M, beds_m, np.where(heights_m < FAR_M, heights_m, country.ceiling_m))


def _lakes(region: Region, crust: Crust, forms: Forms, flow: Flow, heights_m: Grid) -> tuple[Grid, Grid]:
    """Fields that are positive in the lakes that have outlets, and in those that have none."""
    patch, side = region.patches[-1], side_m(region)
    points, cells = patch.points, side / patch.spacing_m
    relief_m = blur(np.abs(above_m := heights_m - blur(heights_m, 0.008 * cells)), 0.01 * cells)
    hollow = np.clip(-binomial(above_m) / (relief_m + 3), -2, 2)
    shores = region.noise("lake shores", points, 0.012 * side, 3, 0.6) + 0.16 * hollow
    gouged = region.noise("lakes", points, 0.028 * side, 2, along=region.strike, stretch=2)
    gouged += 0.45 * shores - 0.95 + 0.47 * forms.scoured - relief_m / 250 - forms.dryness
    rifts = crust.rifts * (0.75 + 0.9 * region.noise("rift lakes", points, 0.07 * side)) + 0.25 * shores - 0.62
    room = np.minimum(crust.inland_m / ((2 * LAKE_ROOM + 2) * patch.spacing_m) - 1, 1)
    fresh, salt = np.minimum(np.maximum(gouged, rifts), room), np.full(patch.shape, -1, float32)
    scores = forms.dryness * np.minimum(crust.inland_m / (0.1 * side), 1) * smoothstep(160, 0, relief_m)
    scores *= (1 + 0.2 * blur(hollow, 2)) * (highest_around(blur((fresh > 0).astype(float32), 0.012 * cells)) < 1e-4)
    is_great = accumulate(flow) > GREAT_SHARE * np.count_nonzero(crust.inland_m > 0)
    scores *= blur(is_great.astype(float32), 0.01 * cells) < 1e-4  # such a river would fill it
    for size in region.seeded.numbers("salt lakes", SALT_LAKES):
        row, column = np.unravel_index(np.argmax(scores), scores.shape)
        if scores[row, column] > 0.6:
            south, east = (((metres - metres[i]) / side).astype(float32) for metres, i in zip(points, (row, column)))
            away = np.sqrt(np.add.outer(south * south, east * east))
            salt = np.maximum(salt, np.minimum(0.8 + shores - away / (0.016 + 0.007 * size), 0.3 - away / 0.15))
            scores *= smoothstep(0.1, 0.3, away)
    return binomial(fresh), np.minimum(binomial(salt), room)


def basins_of(region: Region, crust: Crust, whole: Country, forms: Forms, plain_m: Grid) -> Basins:
    patch, inland_m = region.patches[-1], crust.inland_m
    country, spacing_m = country_on(region, whole, crust.vents, patch), patch.spacing_m
    is_level, is_outlet = inland_m < 0, inland_m < -0.8 * spacing_m
    for edge in is_outlet[0], is_outlet[-1], is_outlet[:, 0], is_outlet[:, -1]:
        edge[:] = True
    outlets_m = np.where(is_outlet, country.datum_m, FAR_M)
    # At first the plains' own fall counts for most, so that the rivers keep to it through low hills.
    heights_m = country.ceiling_m - 0.6 * (crust.hills_m + crust.tables_m)
    heights_m = np.where(is_level, inland_m / spacing_m, heights_m)
    drawn, is_lake = waters_of(region), np.zeros(patch.shape, bool)
    troughs_m, springs = _troughs(patch, drawn.courses)
    for number in range(ROUNDS):
        if number == 1:
            deltas = deltas_of(region, nodes, inland_m, country)
            within_m = lobes_m(region, deltas)
            whole, country = (silted(each, within_m, spacing_m) for each in (whole, country))
            is_new = (within_m > 0) & (inland_m < 0)
            inland_m = coast_m = np.maximum(inland_m, within_m)
            heights_m = np.where(is_new, DELTA_DATUM_M + 1e-5 * within_m, heights_m)
            is_level, is_outlet = inland_m < 0, is_outlet & (within_m < -0.8 * spacing_m)
            outlets_m = np.where(is_outlet, country.datum_m, FAR_M)
            fresh, salt = _lakes(region, crust, forms, flow, heights_m)
            room = inland_m / (LAKE_ROOM * spacing_m) - 1
            fresh = np.minimum(fresh, -drawn.lakes_m / (3 * spacing_m) - 1)
            fresh = np.maximum(fresh, np.minimum(drawn.lakes_m / (6 * spacing_m), room))
            salt = np.minimum(salt, -drawn.lakes_m / (8 * spacing_m) - 1)
            is_lake, is_salt = (fresh > 0) | (salt > 0), salt > 0
            pans_m = np.where(is_salt, np.maximum(heights_m, 1), FAR_M)
            for _ in range(8):  # each pan takes the level of its lowest point
                pans_m = slid(pans_m, np.where(is_salt, float32(0), FAR_M))
            inland_m = np.minimum(inland_m, -signed_distance_m(np.maximum(fresh, salt), spacing_m))
            is_level, is_outlet = is_level | is_lake, is_outlet | is_salt
            outlets_m = np.where(is_salt, np.rint(pans_m), outlets_m)
        tilted_m = heights_m + PLAIN_TILT * plain_m * (inland_m > 0)
        sunk_m = np.minimum(troughs_m, np.where(is_lake, inland_m / spacing_m - DATUM_M / 2, FAR_M))
        flow = _flow(region, tilted_m, sunk_m, is_outlet, number)
        nodes = _nodes(region, flow, country, springs)
        heights_m = _ground_m(region, _graded_m(region, nodes, country, is_level, outlets_m), country)
    roots = Roots(outlets_m.ravel()[nodes.points].astype(float), *np.zeros((3, len(nodes.points))))
    rivers = reaches_of(patch, nodes, roots, country.at(nodes.points), is_level.ravel()[nodes.points])
    beds_m = outlets_m.copy()
    beds_m.flat[nodes.points[: len(rivers.stem)]] = rivers.level_m[0]
    lakes_m = np.where(is_lake, beds_m, FAR_M)
    for point in flow.order[::-1][is_lake.ravel()[flow.order[::-1]]].tolist():
        if lakes_m.flat[point] == FAR_M:
            lakes_m.flat[point] = lakes_m.flat[flow.receivers[point]]
    is_lake &= (lakes_m < FAR_M) & (lakes_m > 0.5)
    is_sea = (coast_m < 0) & ((beds_m <= 0) | (beds_m == FAR_M))
    inland_m = np.where(is_sea | is_lake, inland_m, np.abs(inland_m))
    lakes_m = np.where(is_lake, lakes_m, float32(0))
    heights_m = _ground_m(region, np.where(is_lake, lakes_m, np.where(is_sea, country.datum_m, beds_m)), country)
    for _ in range(LAKE_ROOM):
        lakes_m = np.where(lakes_m > 0, lakes_m, highest_around(lakes_m))
    depths_m = np.where(is_salt, SALT_LAKE_M, LAKE_M + RIFT_LAKE_M * crust.rifts) * smoothstep(spacing_m, -4 * spacing_m, inland_m)
    rivers = with_arms(region, rivers, deltas, inland_m, country)
    return Basins(whole, smoothstep(-3 * spacing_m, spacing_m, within_m), heights_m, inland_m, lakes_m, np.minimum(depths_m, 0.9 * lakes_m), rivers)
