"""Streams graded up from their mouths, at the slopes of Flint's law, and made into reaches."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import exact_kernel
from generator.methods.continent.country import Country
from generator.methods.continent.reaches import Reaches, half_widths_m, length, numbers_of
from generator.numerics.patches import Patch

JITTER = 0.36  # of a cell: how far a node lies from the grid, or streams would follow that
HEAD_CELLS = 4.5  # that a stream drains where it begins
SMOOTHING = 0.13
STEEPEST = 0.62  # stream, as a share of the steepest hillslope
GULLY_KM2 = 0.9  # in massive rock, a smaller stream is as steep as its hillside
TROUGH_KM2 = 60  # a glacier this large does most to level its bed
LEAST_SLOPE, LEAST_BROOK_SLOPE = 0.00006, 0.001  # of any river, and of the very smallest
HANGING, HIGHEST_STEP_M, STEP_SLOPE = (
    1.0,
    420,
    0.75,
)  # the first, in half-widths of the trough's floor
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


@exact_kernel
def graded(below: Array, start: Array, rises: Array, most: Array, least: Array) -> Array:
    """Values built up from the roots by `rises`, but only by `least` once they pass `most`."""
    values = start.copy()
    for node in range(len(below) - 1, -1, -1):
        if below[node] != node:
            base = values[below[node]]
            values[node] = base + max(min(rises[node], most[node] - base), least[node])
    return values


def stream_slopes(country: Country, area_km2: Array) -> Array:
    """Ice gathers in the large valleys, and leaves them deep and nearly level."""
    own = country.steepness / np.sqrt(
        area_km2 * (1 + country.levelling * np.minimum(area_km2 / TROUGH_KM2, 1))
    )
    small = country.massive / (1 + area_km2 * area_km2 / GULLY_KM2**2)
    own, most = own * (1 + 3 * small), (STEEPEST + (1 - STEEPEST) * small) * country.threshold
    return own * most / np.sqrt(own * own + most * most) + LEAST_SLOPE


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
    floor_m = graded(below, roots.floor_m, nothing, nothing, nothing)
    away_m = graded(below, nothing, run_m, nothing + np.inf, run_m)
    step_m = np.minimum(HANGING * floor_m, HIGHEST_STEP_M) * country.ice
    upper, lower = (
        np.clip((metres - 0.7 * floor_m) * STEP_SLOPE, 0, step_m)
        for metres in (away_m, away_m[below])
    )
    return (upper - lower) / (1 + nodes.area_km2 / TROUGH_KM2)


def reaches_of(
    patch: Patch, nodes: Nodes, roots: Roots, country: Country, is_level: Array,
    ground_m: Array | float = np.inf,
) -> Reaches:  # fmt: skip
    """A reach for each node but the roots. None rises where `is_level`, or above the ground."""
    below, above, itself = nodes.below, _largest_donors(nodes), np.arange(len(nodes.below))
    share, places_m = SMOOTHING * (above != itself), np.array([nodes.east_m, nodes.south_m])
    for _ in range(2):
        places_m += share * (places_m.take(above, 1) + places_m.take(below, 1) - 2 * places_m)
    run_m = length(*(chords_m := places_m.take(below, 1) - places_m))
    chords = chords_m / run_m
    headings = chords + chords.take(above, 1)
    headings /= length(*headings)

    slopes = stream_slopes(country, nodes.area_km2) * ~is_level
    apron_m = np.minimum(roots.floor_m[below] * (below[below] == below), run_m)
    rises_m = (
        slopes * (run_m - 0.5 * apron_m) + _hanging_m(nodes, roots, country, run_m) * ~is_level
    )
    level_m = graded(
        below, roots.level_m, rises_m,
        np.minimum(highest_beds_m(country, nodes.area_km2), ground_m),
        np.minimum(LEAST_SLOPE + LEAST_BROOK_SLOPE / (1 + nodes.area_km2), slopes) * run_m,
    )  # fmt: skip
    upstream_m = graded(below, roots.upstream_m, run_m, np.full(len(below), np.inf), run_m)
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
    )  # fmt: skip
