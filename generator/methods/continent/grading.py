"""Streams graded up from their mouths, at the slopes of Flint's law, and made into reaches."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.methods.continent.country import Country
from generator.methods.continent.reaches import (
    APRON_SLOPE,
    BEND,
    Reaches,
    half_widths_m,
    length,
    numbers_of,
)
from generator.numerics.patches import Patch

JITTER = 0.36  # of a cell: how far a node lies from the grid, or streams would follow that
HEAD_CELLS = 4.5  # that a stream drains where it begins
SMOOTHING, ICE_SMOOTHING = 0.13, 0.06  # a glacier adds the second, since it cannot turn sharply
ICE_BEND = 0.12  # as `BEND`, for a trough
# As shares of the steepest hillslope: a stream with a valley of its own, and one without.
STEEPEST, STEEPEST_GULLY = 0.62, 0.78
GULLY_KM2 = (0.1, 6)  # a smaller stream has cut no valley: in weak rock, and in massive
TROUGH_KM2, SNOUT_KM2, DEEPENING = 15, 200, 5  # glaciers between these sizes level their beds most
LEAST_SLOPE, LEAST_BROOK_SLOPE = 0.00006, 0.001  # of any river, and of the very smallest
HANGING_KM2 = 60  # a larger side valley had a glacier that cut nearly as deep as the main one
HIGHEST_STEP_M, STEP_SLOPE = 420, 0.75  # up to a hanging valley
DEEPEST_CUT = 0.7  # of the ceiling


class Nodes(NamedTuple):
    """A tree of streams. Each node is listed before the one that it drains to."""

    points: Array
    below: Array  # itself at a root
    east_m: Array
    south_m: Array
    area_km2: Array
    flow_km2: Array


class Roots(NamedTuple):
    """For each node, what it joins if it is a root."""

    level_m: Array
    upstream_m: Array
    along: Array
    floor_m: Array


class Bounds(NamedTuple):
    """What the land that is already there allows of new streams."""

    ground_m: Grid
    cut_m: Array  # how far under it each node lies, at least
    lowest_m: Array


@exact_kernel
def _graded(
    below: Array, start: Array, rises: Array, least: Array, lowest: Array, highest: Array
) -> Array:
    """Values built up from the roots by `rises`, within bounds, but always by at least `least`."""
    values = start.copy()
    for node in range(len(below) - 1, -1, -1):
        if below[node] != node:
            base = values[below[node]]
            rise = min(max(rises[node], lowest[node] - base), highest[node] - base)
            values[node] = base + max(rise, least[node])
    return values


def _summed(below: Array, start: Array, rises: Array) -> Array:
    return _graded(below, start, rises, rises, start, start)


def stream_slopes(country: Country, area_km2: Array) -> Array:
    """Ice leaves the large valleys deep and nearly level. A gully is as steep as their walls."""
    levelling = country.levelling + DEEPENING * country.ice / (1 + area_km2 / SNOUT_KM2)
    own = country.steepness / np.sqrt(
        area_km2 * (1 + levelling * np.minimum(area_km2 / TROUGH_KM2, 1))
    )
    most = STEEPEST * country.threshold
    own = own * most / np.sqrt(own * own + most * most)
    size = area_km2 / (GULLY_KM2[0] + np.ptp(GULLY_KM2) * country.massive)
    wall = STEEPEST_GULLY * np.minimum(country.threshold, 2 * country.steepness)
    return own + np.maximum(wall - own, 0) / (1 + size * size * size) + LEAST_SLOPE


def highest_beds_m(country: Country, area_km2: Array) -> Array:
    size = np.sqrt(np.sqrt(area_km2))
    cut_m = country.incision_m * size * np.sqrt(size)
    most_m = DEEPEST_CUT * (country.ceiling_m - country.datum_m).clip(1)
    return country.ceiling_m - cut_m * most_m / (cut_m + most_m)


def _largest_donors(nodes: Nodes) -> Array:
    """The node that each one's own stream comes from, or itself at a source and at a root."""
    below, above = nodes.below, np.arange(len(nodes.below))
    own = np.flatnonzero(below != above)
    by_area, ranks = own[np.argsort(nodes.area_km2[own], kind="stable")], np.full(len(below), -1)
    np.maximum.at(ranks, below[by_area], np.arange(len(own)))
    is_fed = (ranks >= 0) & (below != above)
    above[is_fed] = by_area[ranks[is_fed]]
    return above


def _hanging_m(nodes: Nodes, roots: Roots, country: Country, run_m: Array) -> Array:
    """What each reach rises besides, where a side valley hangs over a glacier's trough."""
    below, nothing = nodes.below, np.zeros(len(run_m))
    floor_m = _summed(below, roots.floor_m, nothing)
    away_m = _summed(below, nothing, run_m)
    step_m = np.minimum(floor_m, HIGHEST_STEP_M) * country.ice
    upper, lower = (
        np.clip((metres - 0.7 * floor_m) * STEP_SLOPE, 0, step_m)
        for metres in (away_m, away_m[below])
    )
    return (upper - lower) / (1 + nodes.area_km2 / HANGING_KM2)


def reaches_of(
    patch: Patch, nodes: Nodes, roots: Roots, country: Country, is_level: Array,
    bounds: Bounds | None = None,
) -> Reaches:  # fmt: skip
    """A reach for each node but the roots. None rises where `is_level`."""
    below, above, itself = nodes.below, _largest_donors(nodes), np.arange(len(nodes.below))
    share = (SMOOTHING + ICE_SMOOTHING * country.ice) * (above != itself)
    places_m = np.array([nodes.east_m, nodes.south_m])
    for _ in range(2):
        places_m += share * (places_m.take(above, 1) + places_m.take(below, 1) - 2 * places_m)
    run_m = length(*(chords_m := places_m.take(below, 1) - places_m))
    chords = chords_m / run_m
    headings = chords + chords.take(above, 1)
    headings /= length(*headings)

    slopes = stream_slopes(country, nodes.area_km2) * ~is_level
    apron_m = np.minimum(roots.floor_m[below] * (below[below] == below), run_m)
    rises_m = slopes * (run_m - 0.5 * apron_m) + _hanging_m(nodes, roots, country, run_m)
    wall_m = STEEPEST_GULLY * country.threshold * (run_m - (1 - APRON_SLOPE) * apron_m)
    lowest_m, highest_m = np.full(len(below), -np.inf), highest_beds_m(country, nodes.area_km2)
    if bounds:
        # Whole metres are interpolated alike on any patch.
        ground_m = patch.between(bounds.ground_m, np.rint(places_m.T))
        highest_m = np.minimum(highest_m, ground_m - bounds.cut_m)
        lowest_m = np.where(is_level, lowest_m, bounds.lowest_m)
    level_m = _graded(
        below, roots.level_m, np.minimum(rises_m, wall_m) * ~is_level,
        np.minimum(LEAST_SLOPE + LEAST_BROOK_SLOPE / (1 + nodes.area_km2), slopes) * run_m,
        lowest_m, highest_m,
    )  # fmt: skip
    upstream_m = _summed(below, roots.upstream_m, run_m)
    half_width_m = half_widths_m(nodes.flow_km2)
    floor_m = half_width_m + country.floors_m(nodes.area_km2, (level_m - level_m[below]) / run_m)

    numbers, stems, own = numbers_of(patch, nodes.points), above, np.flatnonzero(below != itself)
    while (stems != (sources := stems[stems])).any():
        stems = sources
    is_main = above[lower := below[own]] == own

    def ends(values: Array, at_junction: Array | None = None) -> Array:
        """A tributary keeps its own size and heading to the last."""
        last = values[lower] if at_junction is None else at_junction[own]
        return np.array([values[own], np.where(is_main, values[lower], last)])

    return Reaches(
        ends(places_m[0]), ends(places_m[1]), ends(headings[0], chords[0]),
        ends(headings[1], chords[1]), ends(level_m), ends(half_width_m, half_width_m),
        ends(floor_m, floor_m), np.array([numbers[own], numbers[own] + 0.5]), ends(upstream_m),
        nodes.area_km2[own], nodes.flow_km2[own],
        np.where(below[lower] == lower, roots.along[lower], numbers[lower]), numbers[stems[own]],
        np.where(is_main, 0, np.maximum(apron_m, np.minimum(floor_m[below], run_m))[own]),
        (BEND + (ICE_BEND - BEND) * country.ice)[own],
    )  # fmt: skip
