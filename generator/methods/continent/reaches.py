"""Rivers as short reaches. Each finer level halves them, so they stay put and only gain bends.

Every new bend is hashed from its place on the land, so all windows agree. Width grows with the
discharge (Leopold and Maddock, 1953), and a meander is about a dozen widths long.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.hydrology.courses import OPEN, Pieces
from generator.numerics.fields import powered, smoothstep
from generator.numerics.patches import Patch, Points

WIDTH_M, WIDTH_EXPONENT, DEPTH_M = 3.0, 0.42, 0.32  # of a stream that drains 1 km² of wet country
MEANDER_WIDTHS, SHORTEST_MEANDER_M = 15, 50
MEANDERING_SLOPES = (0.012, 0.0015)  # from no meanders to full ones
BEND, BENT_WIDTHS = 0.22, (3, 14)  # as a share of a reach; and how long one must be to bend
PINCHED_FROM_M, WIDEST_FLOOR = 400, 3.4  # floors vary down to this scale, and grow at most so much
PINCH = 0.7  # of a floor's width, where its valley bends freely
STREAM_KM2 = 0.35  # of wet country: a valley that gathers less is dry
DROWNED_M = 3  # a reach that lies deeper than this under the sea is no river
APRON_SLOPE = 0.1  # of a stream on another's valley floor, as a share of its own
FLOOR_WIDTHS = 2.0  # of a channel: so much of its floor is kept quite level


class Reaches(NamedTuple):
    """The first nine are pairs: [upper or lower end, reach]."""

    east_m: Array
    south_m: Array
    eastward: Array  # with the next, its heading. One longer than 1 makes a loop.
    southward: Array
    level_m: Array
    half_width_m: Array
    floor_m: Array  # the half-width of its valley's floor
    along: Array  # as in `Pieces`
    upstream_m: Array  # from the mouth
    area_km2: Array
    flow_km2: Array  # the wet country that would give as much water
    onward: Array
    stem: Array
    apron_m: Array  # how much of its lower end lies on a larger river's floor
    winding: Array  # how far its middle may stray, as a share of its length

    def chosen(self, which: Array) -> "Reaches":
        return Reaches(*(each.take(which, axis=-1) for each in self))

    def joined(self, other: "Reaches") -> "Reaches":
        return Reaches(*(np.concatenate(pair, -1) for pair in zip(self, other, strict=True)))

    def are_near(self, points: Points, margin_m: float, floors: float = WIDEST_FLOOR) -> Array:
        """Which may come within the margin, however they are halved."""
        (east_m, south_m), radius_m = self[:2], floors * np.maximum(*self.floor_m) + margin_m
        radius_m += 1.5 * (np.abs(east_m[1] - east_m[0]) + np.abs(south_m[1] - south_m[0]))
        is_near = np.ones(len(radius_m), bool)
        for at_m, axis_m in (south_m[0], points.south_m), (east_m[0], points.east_m):
            is_near &= (at_m + radius_m > axis_m[0]) & (at_m - radius_m < axis_m[-1])
        return is_near

    def near(self, points: Points, margin_m: float, floors: float = WIDEST_FLOOR) -> "Reaches":
        is_near = self.are_near(points, margin_m, floors)
        return self if is_near.all() else self.chosen(np.flatnonzero(is_near))


def chances_at(key: np.uint64, east_m: Array, south_m: Array) -> Array:
    """Four rows of draws between −1 and 1, which depend on nothing but the places."""
    east, south = (
        np.rint(64 * metres).astype(np.int64).view(np.uint64) for metres in (east_m, south_m)
    )
    bits = (east * np.uint64(0x9E3779B97F4A7C15) + key) ^ (south * np.uint64(0xD1B54A32D192ED03))
    for factor in 0xBF58476D1CE4E5B9, 0x94D049BB133111EB:
        bits = (bits ^ (bits >> np.uint64(31))) * np.uint64(factor)
    bits ^= bits >> np.uint64(32)
    return np.array([(bits >> np.uint64(16 * n)).astype(np.uint16) for n in range(4)]) / 32768 - 1


def length(east: Array, south: Array) -> Array:
    return np.sqrt(east * east + south * south) + 1e-9


def half_widths_m(flow_km2: Array) -> Array:
    return WIDTH_M / 2 * powered(flow_km2[None], WIDTH_EXPONENT)[0].astype(float)


def _turned(east: Array, south: Array, tangent: Array, stretch: Array) -> tuple[Array, Array]:
    """Headings turned by the angle whose half has this tangent."""
    squared = tangent * tangent
    cosine, sine = (1 - squared) * stretch / (1 + squared), 2 * tangent * stretch / (1 + squared)
    return east * cosine - south * sine, east * sine + south * cosine


def halved(reaches: Reaches, spacing_m: float, key: np.uint64) -> Reaches:
    """Each reach as two. `spacing_m` is that of the level which they come from."""
    r = reaches
    east_m, south_m = r.east_m[1] - r.east_m[0], r.south_m[1] - r.south_m[0]
    run_m, width_m = length(east_m, south_m), r.half_width_m[0] + r.half_width_m[1]
    middle_east_m = (r.east_m[0] + r.east_m[1]) / 2 + run_m * (r.eastward[0] - r.eastward[1]) / 8
    middle_south_m = (r.south_m[0] + r.south_m[1]) / 2 + run_m * (
        r.southward[0] - r.southward[1]
    ) / 8
    aside, veer, step, pinch = chances_at(key, middle_east_m, middle_south_m)
    freedom = smoothstep(*BENT_WIDTHS, run_m / np.maximum(width_m, SHORTEST_MEANDER_M / 30))
    winding = np.where(run_m < r.floor_m[0], BEND, r.winding)  # on a floor, any river wanders
    middle_east_m -= winding * freedom * aside * south_m
    middle_south_m += winding * freedom * aside * east_m
    east, south = (
        np.array([ends[0], 1.5 * chord_m / run_m - (ends[0] + ends[1]) / 4, ends[1]])
        for ends, chord_m in ((r.eastward, east_m), (r.southward, south_m))
    )
    east, south = east / (size := length(east, south)), south / size
    places_m = [
        np.array([ends_m[0], middle_m, ends_m[1]])
        for ends_m, middle_m in ((r.east_m, middle_east_m), (r.south_m, middle_south_m))
    ]
    fall_m = r.level_m[0] - r.level_m[1]
    meander_m = np.maximum(MEANDER_WIDTHS * width_m, SHORTEST_MEANDER_M)
    # The ends turn one way and the middle the other, which the next halving bows into loops.
    if len(
        looping := np.flatnonzero((meander_m > 0.35 * spacing_m) & (meander_m <= 1.4 * spacing_m))
    ):
        strength = 0.25 + 0.75 * smoothstep(*MEANDERING_SLOPES, fall_m[looping] / run_m[looping])
        turn, stretch, *_ = chances_at(key + np.uint64(1), *(m[:, looping] for m in places_m))
        is_own = (
            meander_m[looping] > 0.7 * spacing_m
        )  # or else they are the sweeps that those ride on
        tangents = (
            strength * np.where(is_own, 0.5 + 0.65 * turn, 0.3 + 0.55 * turn) * np.c_[[1, -1, 1]]
        )
        east[:, looping], south[:, looping] = _turned(
            east[:, looping],
            south[:, looping],
            tangents,
            1 + np.abs(tangents) * (2.2 + 1.3 * stretch),
        )
    lower_apron_m = np.minimum(r.apron_m, run_m / 2)
    upper_apron_m = np.minimum(r.apron_m - lower_apron_m, run_m / 2)
    upper, lower = (run_m / 2 - (1 - APRON_SLOPE) * m for m in (upper_apron_m, lower_apron_m))
    lower = lower * (1 + 0.45 * step)
    floor_m = (r.floor_m[0] + r.floor_m[1]) / 2
    if spacing_m > PINCHED_FROM_M:
        floor_m = np.maximum(
            floor_m * np.minimum(1 + PINCH / BEND * r.winding * (pinch + 0.3 * veer), 1.25),
            width_m / 2,
        )

    def with_middle(ends: Array, middle: Array | None = None) -> Array:
        return np.array([ends[0], (ends[0] + ends[1]) / 2 if middle is None else middle, ends[1]])

    triples = [
        *places_m, east, south,
        with_middle(r.level_m, r.level_m[1] + fall_m * (lower / (upper + lower))),
        with_middle(r.half_width_m), with_middle(r.floor_m, floor_m), with_middle(r.along),
        with_middle(r.upstream_m),
    ]  # fmt: skip
    return Reaches._make(
        [
            *(np.concatenate([triple[:2], triple[1:]], 1) for triple in triples),
            *(np.tile(each, 2) for each in (r.area_km2, r.flow_km2, r.onward, r.stem)),
            np.concatenate([upper_apron_m, lower_apron_m]),
            np.tile(r.winding, 2),
        ]
    )


def pieces_of(
    reaches: Reaches,
    spacing_m: float,
    key: np.uint64,
    points: Points,
    margin_m: float,
    is_channel: bool,
) -> Pieces:
    """The reaches of a level near some points, halved until they are smooth at that spacing."""
    done = reaches.chosen(np.arange(0))
    least_m = (2 if is_channel else 4) * points.spacing_m
    while len((reaches := reaches.near(points, margin_m + spacing_m, 1)).stem):
        is_done = np.maximum(reaches.half_width_m[0], least_m) > spacing_m
        done = done.joined(reaches.chosen(np.flatnonzero(is_done)))
        reaches = halved(reaches.chosen(np.flatnonzero(~is_done)), spacing_m, key)
        spacing_m /= 2
    r = done.chosen(np.argsort(-done.upstream_m[0], kind="stable"))
    r = r.chosen(np.flatnonzero(r.level_m[0] > -DROWNED_M))
    size = np.sqrt(r.half_width_m / (WIDTH_M / 2))
    half_width_m = (
        r.half_width_m if is_channel else np.minimum(FLOOR_WIDTHS * r.half_width_m + 2, r.floor_m)
    )
    return Pieces(
        r.east_m, r.south_m, np.maximum(r.level_m, 0), DEPTH_M * size * np.sqrt(size), half_width_m,
        r.along, r.along[0].astype(np.int64), r.onward, r.stem, r.flow_km2,
        np.full(len(r.stem), OPEN),
    )  # fmt: skip


def numbers_of(patch: Patch, points: Array) -> Array:
    """A number for the reach that begins at each point. It is less on a finer level."""
    rows, columns = np.divmod(points, patch.columns)
    level = int(patch.spacing_m).bit_length()
    return (
        (level << 34)
        + (rows + patch.first_row + 2**15 << 17)
        + columns
        + patch.first_column
        + 2**15
    )
