"""Rivers as curves with a level, a width and meanders, which can be drawn at any spacing.

Width and depth grow as the 0.5 and 0.4 powers of discharge (Leopold and Maddock, 1953), and a
meander is about a dozen widths long (Leopold and Wolman, 1960). Every point of a curve is a
function of its reach and its place along it, so two windows draw the same river.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.hydrology.network import Network
from generator.numerics.fields import powered, smoothstep
from generator.numerics.lines import counting
from generator.numerics.patches import Patch, Points

WIDTH_M, DEPTH_M = 3.0, 0.32  # of a stream that drains 1 km² at a typical rainfall
MEANDER_WIDTHS, SHORTEST_MEANDER_M = 13, 55
SWING, STEEP_SWING = 0.19, 0.08  # to either side, in meander lengths: on a plain, and in a ravine
LEAST_SWING = 0.02  # of a reach's length
MEANDERING_SLOPES = (0.035, 0.006)  # of the valley, from no meanders to full ones
OPEN, FORD, COVERED = range(3)  # what lies over a piece: nothing, a path, or a bridge or a pad


class Courses(NamedTuple):
    """Rivers as a value for each node of a network. A reach runs from a node to the one below."""

    below: Array
    above: Array
    stem: Array  # the source of the longest stream through it, which names that stream
    places_m: Array  # [east or south, node]
    tangents_m: Array  # the same, as the rate of change along a reach
    area_km2: Array
    level_m: Array  # of the water. It never rises downstream.
    half_width_m: Array
    depth_m: Array
    swing_m: Array
    phase: Array  # in meanders from the mouth
    length_m: Array  # of its reach, or a little more
    radius_m: Array  # its reach and flood plain lie within this of it, east and south
    is_reach: Array  # false at a mouth, and under a lake


class Pieces(NamedTuple):
    """Straight parts of reaches, in order downstream. Pairs are [start or end, piece]."""

    east_m: Array
    south_m: Array
    level_m: Array
    depth_m: Array
    half_width_m: Array
    along: Array  # the reach's number, and half of the share of it that lies upstream
    reach: Array
    onward: Array  # the `along` of the place that its reach drains to
    stem: Array
    area_km2: Array
    passage: Array  # OPEN, FORD or COVERED

    def chosen(self, which: Array) -> "Pieces":
        return Pieces(*(np.ascontiguousarray(each[..., which]) for each in self))

    def moved(self, east_m: float, south_m: float) -> "Pieces":
        return self._replace(east_m=self.east_m + east_m, south_m=self.south_m + south_m)

    def joined(self, other: "Pieces") -> "Pieces":
        return Pieces(*(np.concatenate(pair, -1) for pair in zip(self, other, strict=True)))

    def near(self, points: Points, margin_m: float) -> Array:
        """Which of them may come within the margin of the points."""
        is_near, radius_m = np.ones(len(self.reach), bool), margin_m + self.half_width_m.max(axis=0)
        for ends_m, axis_m in (self.south_m, points.south_m), (self.east_m, points.east_m):
            is_near &= ends_m.max(axis=0) + radius_m > axis_m[0]
            is_near &= ends_m.min(axis=0) - radius_m < axis_m[-1]
        return is_near


def pieces_along(
    line: Array, first_reach: int = 0, stem: int = 0, area_km2: float = np.inf
) -> Pieces:
    """`line` has a column for each point: its east, south, level, depth and half-width."""
    count = max(line.shape[1] - 1, 0)
    reach, pairs = first_reach + np.arange(count), np.stack([line[:, :-1], line[:, 1:]], 1)
    return Pieces._make(
        [
            *np.ascontiguousarray(pairs, float), np.array([reach, reach + 0.5]), reach, reach + 1.0,
            np.full(count, stem), np.full(count, area_km2), np.full(count, OPEN),
        ]
    )  # fmt: skip


NO_PIECES = pieces_along(np.empty((5, 1)))


def _sine(turns: Array) -> Array:
    """The sine of so many turns, within 0.001, from arithmetic alone."""
    x = 2 * (turns - np.floor(turns + 0.5))
    parabola = 4 * x * (1 - np.abs(x))
    return parabola * (0.776 + 0.224 * np.abs(parabola))


def courses_of(
    network: Network, patch: Patch, area_km2: Array, level_m: Array, is_wet: Array, room_m: Array,
    discharge: float, chance: Array,
) -> Courses:  # fmt: skip
    """`room_m` is the half-width of the valley's floor, and `chance` lies between −1 and 1."""
    below, above, itself = network.below, network.above, np.arange(len(network.below))
    places_m = np.array([network.columns + patch.first_column, network.rows + patch.first_row])
    places_m *= patch.spacing_m
    east_m, south_m = places_m[:, below] - places_m
    run_m = np.sqrt(east_m * east_m + south_m * south_m)
    half_width_m = WIDTH_M / 2 * np.sqrt(discharge * area_km2)
    meander_m = np.maximum(2 * MEANDER_WIDTHS * half_width_m, SHORTEST_MEANDER_M)
    swing = smoothstep(*MEANDERING_SLOPES, (level_m - level_m[below]) / np.maximum(run_m, 1))
    swing_m = np.maximum(
        np.minimum(SWING * swing * meander_m, 0.5 * room_m), STEEP_SWING * meander_m
    )
    swing_m = np.maximum(swing_m, LEAST_SWING * patch.spacing_m)
    swing_m = np.where(is_wet | (below == itself), 0, swing_m * (1 + 0.5 * chance))
    for _ in range(3):
        swing_m = (swing_m[above] + 2 * swing_m + swing_m[below]) / 4
    # Pointer jumping sums along each path, and finds each stem, in as many rounds as it has bits.
    phase, onward, stem = run_m / meander_m * (1 + 0.35 * chance), below, above
    while (onward != onward[onward]).any() or (stem != stem[stem]).any():
        phase, onward, stem = phase + phase[onward], onward[onward], stem[stem]
    length_m = np.abs(east_m) + np.abs(south_m)
    radius_m = 1.5 * length_m + half_width_m + 6 * np.maximum(swing_m, swing_m[below])
    return Courses(
        below, above, stem, places_m, (places_m[:, below] - places_m[:, above]) / 2, area_km2,
        level_m, half_width_m, DEPTH_M * powered(discharge * area_km2[None], 0.4)[0].astype(float),
        swing_m, phase, length_m, radius_m, (below != itself) & ~(is_wet & is_wet[below]),
    )  # fmt: skip


def _meanders_m(swing_m: Array, phase: Array, tangents_m: Array, is_channel: bool) -> Array:
    """Slow waves that the flood plain follows, and on them the channel's own leaning loops."""
    aside = 0.8 * _sine(0.23 * phase) + 0.6 * _sine(0.371 * phase + 0.3)
    ahead = np.zeros_like(aside)
    if is_channel:
        turns = phase + 0.22 * _sine(0.29 * phase) + 0.3 * _sine(0.117 * phase)
        size = 0.8 + 0.45 * _sine(0.163 * phase + 0.1)
        aside, ahead = aside + size * _sine(turns), 0.33 * size * _sine(2 * turns + 0.07)
    east, south = tangents_m / np.sqrt(tangents_m[0] ** 2 + tangents_m[1] ** 2 + 1e-9)
    return swing_m * np.array([ahead * east - aside * south, ahead * south + aside * east])


def _along(courses: Courses, reach: Array, t: Array, is_channel: bool) -> tuple[Array, ...]:
    c, lower = courses, courses.below[reach]
    is_main = c.above[lower] == reach

    def between(values: Array) -> Array:
        return values[reach] * (1 - t) + values[lower] * t

    def own(values: Array) -> Array:
        """A tributary does not swell to the size of the river that it joins."""
        return np.where(is_main, between(values), values[reach])

    start_m, chord_m = c.places_m[:, reach], c.places_m[:, lower] - c.places_m[:, reach]
    leaving_m = c.tangents_m[:, reach] - chord_m
    arriving_m = np.where(is_main, c.tangents_m[:, lower] - chord_m, 0)
    places_m = start_m + t * chord_m + t * (1 - t) * ((1 - t) * leaving_m - t * arriving_m)
    tangents_m = chord_m + (1 - t) * leaving_m + t * arriving_m
    offsets_m = _meanders_m(own(c.swing_m), between(c.phase), tangents_m, is_channel)
    side = np.flatnonzero(~is_main)
    junction = c.swing_m[lower[side]], c.phase[lower[side]], c.tangents_m[:, lower[side]]
    blend = smoothstep(0, 1, t[side])
    offsets_m[:, side] += blend * (_meanders_m(*junction, is_channel) - offsets_m[:, side])
    places_m += offsets_m
    half_width_m = own(c.half_width_m)
    if is_channel:  # pools and riffles
        half_width_m = half_width_m * (
            1 + 0.16 * _sine(2.1 * between(c.phase)) + 0.1 * _sine(4.7 * between(c.phase))
        )
    else:
        half_width_m = half_width_m + own(c.swing_m) * (1.45 + 0.3 * _sine(0.61 * between(c.phase)))
    is_source = c.above[reach] == reach
    growth = np.where(is_source, 0.05 + 0.95 * t, 1)
    return *places_m, between(c.level_m), own(c.depth_m) * growth, half_width_m * growth


def pieces_near(
    courses: Courses, points: Points, margin_m: float, least_km2: float, is_channel: bool
) -> Pieces:
    """The pieces of channels, or else of flood plains, whose edges may come within the margin."""
    c, (south_m, east_m, spacing_m) = courses, points

    def is_near(east: Array, south: Array, within_m: Array) -> Array:
        across = np.maximum(east_m[0] - east, east - east_m[-1])
        return np.maximum(across, np.maximum(south_m[0] - south, south - south_m[-1])) < within_m

    reach = np.flatnonzero(is_near(c.places_m[0], c.places_m[1], margin_m + c.radius_m))
    reach = reach[c.is_reach[reach] & (c.area_km2[reach] >= least_km2)]
    shortest_m = (
        0.9 * c.half_width_m[reach] if is_channel else c.half_width_m[reach] + c.swing_m[reach]
    )
    counts = 1 + (
        c.length_m[reach] / np.maximum(shortest_m, (2 if is_channel else 4) * spacing_m)
    ).astype(int)
    ends = counts + 1
    steps = counting(ends)
    reach, counts = np.repeat(reach, ends), np.repeat(counts, ends)
    starts = np.flatnonzero(steps < counts)
    along = *_along(c, reach, steps / counts, is_channel), reach + 0.5 * steps / counts
    pairs = [np.array([values[starts], values[starts + 1]]) for values in along]
    (east, south, _, _, half_width, _), reach = pairs, reach[starts]
    span_m = np.abs(east[1] - east[0]) + np.abs(south[1] - south[0]) + half_width.max(axis=0)
    near = np.flatnonzero(is_near(east[0], south[0], margin_m + span_m))
    reach = reach[near]
    own = reach, 1.0 * c.below[reach], c.stem[reach], c.area_km2[reach], np.full(len(reach), OPEN)
    return Pieces._make([*(pair.take(near, axis=-1) for pair in pairs), *own])
