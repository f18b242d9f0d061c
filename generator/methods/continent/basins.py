"""The great rivers and lakes, found once on the base grid.

Water is routed over the land as the plates left it. Each river is then graded up from its mouth,
hillslopes are stood on the rivers, and the water is routed again, until the divides settle.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow, accumulate, route
from generator.erosion.threshold import downhill_falls
from generator.land.refined.region import Region
from generator.land.refined.waters import spread
from generator.methods.continent import deltas, lakes
from generator.methods.continent.character import Forms
from generator.methods.continent.country import Country, country_on
from generator.methods.continent.crust import Crust
from generator.methods.continent.drawing import waters_of
from generator.methods.continent.grading import HEAD_CELLS, JITTER, Nodes, Roots, reaches_of
from generator.methods.continent.network import Network
from generator.methods.continent.reaches import Reaches, chances_at
from generator.methods.continent.slopes import FAR_M, sides_of, stood
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, binomial

DATUM_M = 2000  # is added to every height that water is routed over, since 0 is an outlet
BUMPS, GRAIN = 1.2, 2.2  # that steer the water: in falls across a cell, and their elongation
PLAIN_TILT = 4  # times its own fall, so that rivers keep to a plain's way through low hills
OPEN_CELLS = 0.8  # from a shore: rivers run on to here, which no finer level takes for land
SPRING_SHARE = 0.0004  # of the land's width squared: a drawn river begins as large as this
FAR_SLOPE = 0.4  # of the ground far from a river, as a share of that beside it


class Basins(NamedTuple):
    network: Network
    country: Country  # with its deltas
    deltas: Grid
    lake_depths_m: Grid


class _Ground(NamedTuple):
    """What water is routed over."""

    country: Country
    inland_m: Grid
    outlets_m: Grid  # the level of each, and elsewhere FAR_M
    tilt_m: Grid
    sunk_m: Grid  # heights that lead water into lakes and down drawn rivers; elsewhere FAR_M
    springs: Grid


class _Drained(NamedTuple):
    flow: Flow
    nodes: Nodes
    rivers: Reaches
    beds_m: Grid


def _troughs(patch: Patch, courses: list[tuple[Array, Array]]) -> tuple[Grid, Grid]:
    """Heights that lead water down the drawn rivers, and how much wells up at their springs."""
    troughs_m, springs = np.full(patch.shape, FAR_M), np.zeros(patch.shape, float32)
    for rows, columns in courses:
        falls_m = np.linspace(-0.3 * DATUM_M, -0.45 * DATUM_M, len(rows), dtype=float32)
        np.minimum.at(troughs_m, (rows, columns), falls_m)
        springs[rows[0], columns[0]] += SPRING_SHARE * patch.columns * patch.columns
    return troughs_m, springs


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
    drained = (
        cell_km2 * grid.ravel()[points].astype(float)
        for grid in (cells, accumulate(flow, country.runoff + springs))
    )
    return Nodes(points, below, *places_m, *drained)


def _drained(region: Region, ground: _Ground, heights_m: Grid, number: int) -> _Drained:
    points = (patch := region.patches[-1]).points
    bumps = region.noise(
        "bumps", points, 4 * points.spacing_m, 2, 0.6, along=region.strike, stretch=GRAIN
    )
    heights_m = heights_m + ground.tilt_m * (ground.inland_m > 0)
    heights_m += BUMPS * bumps * binomial(downhill_falls(heights_m), 2)
    heights_m = DATUM_M + np.minimum(np.maximum(heights_m, -0.25 * DATUM_M), ground.sunk_m)
    flow = route(
        heights_m * (ground.outlets_m == FAR_M), region.seeded.key(f"rivers {number}"), 0.8
    )
    nodes = _nodes(region, flow, ground.country, ground.springs)
    roots = Roots(
        ground.outlets_m.ravel()[nodes.points].astype(float), *np.zeros((3, len(nodes.points)))
    )
    is_level = ground.inland_m.ravel()[nodes.points] < 0
    rivers = reaches_of(patch, nodes, roots, ground.country.at(nodes.points), is_level)
    beds_m = ground.outlets_m.copy()
    beds_m.flat[nodes.points[: len(rivers.stem)]] = rivers.level_m[0]
    return _Drained(flow, nodes, rivers, beds_m)


def _stood_m(beds_m: Grid, country: Country, spacing_m: float) -> Grid:
    """The ground over some river beds. Most of its rise is in the first cell from each."""
    sides = sides_of(country, spacing_m)
    start_m = beds_m + float32((1 - FAR_SLOPE) * spacing_m) * sides.slopes
    gentle_m = stood(start_m, sides._replace(slopes=FAR_SLOPE * sides.slopes), spacing_m)
    heights_m = np.minimum(stood(beds_m, sides, spacing_m), gentle_m)
    return np.where(
        beds_m < FAR_M, beds_m, np.where(heights_m < FAR_M, heights_m, country.ceiling_m)
    )


def _mouths_m(inland_m: Grid, country: Country, spacing_m: float) -> Grid:
    is_outlet = np.pad(inland_m[1:-1, 1:-1] < -OPEN_CELLS * spacing_m, 1, constant_values=True)
    return np.where(is_outlet, country.datum_m, FAR_M)


def basins_of(region: Region, crust: Crust, whole: Country, forms: Forms, plain_m: Grid) -> Basins:
    patch, coast_m, drawn = region.patches[-1], crust.inland_m, waters_of(region)
    country, spacing_m = country_on(region, whole, crust.vents, patch), patch.spacing_m
    mouths_m = _mouths_m(coast_m, country, spacing_m)
    ground = _Ground(
        country, coast_m, mouths_m, PLAIN_TILT * plain_m, *_troughs(patch, drawn.courses)
    )
    heights_m = country.ceiling_m - 0.6 * (crust.hills_m + crust.tables_m)
    first = _drained(region, ground, np.where(coast_m < 0, coast_m / spacing_m, heights_m), 0)
    heights_m = _stood_m(first.beds_m, country, spacing_m)

    # Those first rivers say where the deltas and the lakes are.
    fans = deltas.deltas_of(region, first.nodes, coast_m, country)
    lobes_m = deltas.lobes_m(region, fans)
    whole, country = (deltas.silted(each, lobes_m, spacing_m) for each in (whole, country))
    heights_m = np.where((lobes_m > 0) & (coast_m < 0), deltas.DATUM_M + 1e-5 * lobes_m, heights_m)
    coast_m = np.maximum(coast_m, lobes_m)
    within_m, pans_m, depths_m = lakes.lakes_of(
        region, crust, forms, first.flow, heights_m, drawn.lakes_m
    )
    hollows_m = np.where(within_m > 0, -within_m / spacing_m - DATUM_M / 2, FAR_M)
    ground = ground._replace(
        country=country,
        inland_m=np.minimum(coast_m, -within_m),
        outlets_m=np.minimum(_mouths_m(coast_m, country, spacing_m), pans_m),
        sunk_m=np.minimum(ground.sunk_m, hollows_m),
    )
    heights_m = _stood_m(_drained(region, ground, heights_m, 1).beds_m, country, spacing_m)
    flow, _, rivers, beds_m = _drained(region, ground, heights_m, 2)

    # Water that has turned out to lie above the sea, or in no lake, is land after all.
    lakes_m = lakes.levels_m(flow, within_m > 0, beds_m)
    is_sea = (coast_m < 0) & ((beds_m <= 0) | (beds_m == FAR_M))
    inland_m = np.where(is_sea | (lakes_m > 0), ground.inland_m, np.abs(ground.inland_m))
    beds_m = np.where(lakes_m > 0, lakes_m, np.where(is_sea, country.datum_m, beds_m))
    network = Network(
        patch, _stood_m(beds_m, country, spacing_m), inland_m, spread(lakes_m, lakes.ROOM),
        np.zeros_like(inland_m), deltas.with_arms(region, rivers, fans, inland_m, country),
    )  # fmt: skip
    return Basins(network, whole, smoothstep(-2 * spacing_m, spacing_m, lobes_m), depths_m)
