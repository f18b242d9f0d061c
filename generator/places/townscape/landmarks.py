"""What a town is built round: its square, its halls, its keep and its wall."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from generator.places.townscape.lots import ANY, HOUSE, RAMPART, STREET, YARD
from generator.places.townscape.plot import CELL_M, Frontage, Plot, corners, unit
from generator.places.townscape.streets import join_up

SQUARES_M = {"city": (62, 42), "town": (46, 30), "village": (28, 19)}
NAVES_M = {"city": (46, 15), "town": (31, 11.5), "village": (19, 8), "chapel": (11, 6)}
WALLED, WALLED_OUTNESS, WALL_SIDES = 0.7, 0.68, 22
WALL_M, WALL_PIECE_M = (2.4, 7.5), 9.0  # its thickness and height; its longest straight piece
GOLDEN_TURN = math.pi * (3 - math.sqrt(5))


def _spiral(middle: complex, reach_m: float, count: int) -> Iterator[complex]:
    """Points spread evenly over a disc, from its middle out."""
    for k in range(count):
        yield middle + cmath.rect(reach_m * math.sqrt(k / count), k * GOLDEN_TURN)


def _street_near(plot: Plot, z: complex) -> complex:
    """The direction of the nearest street, or else of the contour."""
    for reach_m in 10, 30, 70:
        if (met := plot.lots.met(z, 1 + 0j, reach_m, reach_m, STREET)) >= 0:
            return plot.lots.axis(met)[1]
    return unit(1j * plot.uphill(z))


def _market_place(plot: Plot) -> tuple[complex, complex, float, float] | None:
    """Level ground near the middle, and on a road if any there is level enough."""
    for is_on_road, shrunk in (True, 1), (True, 0.65), (False, 0.65):
        length_m, width_m = (shrunk * plot.between(0.85, 1.2) * m for m in SQUARES_M[plot.kind])
        for z in _spiral(plot.middle, plot.reach_m / 4, 120):
            if is_on_road and plot.lots.met(z, 1 + 0j, width_m / 2, width_m / 2, STREET) < 0:
                continue
            if plot.room(z, u := _street_near(plot, z), length_m, width_m, 0.16 * length_m, HOUSE):
                return z, u, length_m, width_m
    return None


def lay_square(plot: Plot) -> None:
    """A market place, which becomes the middle. Houses face it as they do a street."""
    if not (found := _market_place(plot)):
        return
    z, u, length_m, width_m = found
    if plot.lots.met(*found, STREET) < 0:
        join_up(plot, z)
    ring = corners(*found)
    ring[1] += 1j * u * width_m * plot.between(0, 0.35)
    ring[2] -= u * length_m * plot.between(0, 0.15)
    plot.add_field("square", ring, u)
    for start, end in pairwise([*ring, ring[0]]):
        side, side_m = unit(end - start), abs(end - start)
        plot.pave(np.linspace(start, end, int(side_m / 6) + 2).tolist(), 1.0)
        plot.lots.claim(
            (start + end + 0.5j * side * width_m) / 2, side, side_m, width_m / 2, STREET
        )
    plot.lots.claim(z, u, 0.8 * length_m, 0.4 * width_m, STREET)
    plot.middle = z


def build_hall(plot: Plot, near: complex, size: str) -> None:
    """A nave, with a tower at one end and a lower chancel at the other, in a yard."""
    length_m, width_m = (plot.between(0.9, 1.15) * each for each in NAVES_M[size])
    style, tower_m, chancel_m = plot.customs.grand_style, 0.72 * width_m, 0.3 * length_m
    whole_m, breadth_m = tower_m + length_m + chancel_m + 6, 1.9 * width_m + 4
    for z in _spiral(near, 130, 260):
        u = _street_near(plot, z)
        u = u if u.real > 0 else -u
        if not plot.room(z, u, whole_m, breadth_m, 2 + 0.08 * whole_m + 4 * (size == "chapel")):
            continue
        nave, eaves_m = z + u * (tower_m - chancel_m) / 2, 0.85 * width_m
        roof_m = 0.55 * width_m * (style != "adobe")
        if not plot.build("hall", style, nave, u, length_m, width_m, eaves_m, roof_m):
            continue
        spire_m = tower_m * (plot.between(1.7, 2.8) if plot.happens(0.6) else 0.45) * bool(roof_m)
        tower, height_m = nave - u * (length_m + tower_m) / 2, width_m * plot.between(2.1, 2.6)
        plot.build("tower", style, tower, u, tower_m, tower_m, height_m, spire_m)
        lower_m = 0.72 * width_m, 0.8 * eaves_m, 0.72 * roof_m
        plot.build("hall", style, nave + u * (length_m + chancel_m) / 2, u, chancel_m, *lower_m)
        for side in (1j * u, -1j * u) if size in ("city", "town") else ():
            transept = nave + u * 0.28 * length_m + side * 0.72 * width_m
            plot.build("hall", style, transept, side, 0.44 * width_m, *lower_m)
        plot.lots.claim(z, u, whole_m, breadth_m, YARD)
        return
    if smaller := [*NAVES_M][[*NAVES_M].index(size) + 1 :]:
        build_hall(plot, near, smaller[0])


def build_parish_halls(plot: Plot, count: int) -> None:
    rows, columns = np.nonzero(plot.is_fit & (plot.outness > 0.2) & (plot.outness < 0.5))
    spots, taken = CELL_M * (columns + 1j * rows), [plot.middle]
    for _ in range(count if len(spots) else 0):
        some = [complex(spots[plot.chance.randrange(len(spots))]) for _ in range(12)]
        taken.append(max(some, key=lambda z: min(abs(z - other) for other in taken)))
        build_hall(plot, taken[-1], "village")


def _tower(plot: Plot, z: complex, u: complex, side_m: float, height_m: float) -> None:
    style = plot.customs.grand_style
    roof_m = 0.7 * side_m * (plot.customs.style in ("timber", "stone"))
    plot.build("tower", style, z, u, side_m, side_m, height_m, roof_m, RAMPART)


def _curtain(plot: Plot, start: complex, end: complex) -> None:
    """A wall in short pieces, which step with the ground. Each is fitted into the room there is."""
    u, length_m, along_m = unit(end - start), abs(end - start), 0.0
    while along_m < length_m - 0.5:
        for most_m in WALL_PIECE_M, 4.0, 2.0, 0.8:
            piece_m = min(most_m, length_m - along_m)
            z, (thickness_m, height_m) = start + u * (along_m + piece_m / 2), WALL_M
            sizes_m = piece_m, thickness_m, height_m, 0.0
            if plot.build("wall", plot.customs.grand_style, z, u, *sizes_m, RAMPART):
                break
        along_m += piece_m


def build_keep(plot: Plot) -> None:
    """A keep in its bailey, on the highest ground in town that has room for it."""
    rough = np.s_[::3, ::3]
    outness = plot.outness[rough]
    scores = plot.smooth_m[rough] - 60 * plot.slope[rough] - 10 * np.abs(outness - 0.4)
    scores = np.where(plot.is_fit[rough] & (outness > 0.1) & (outness < 0.6), scores, -np.inf)
    spots = plot.points[rough].ravel()[np.argsort(-scores, axis=None, kind="stable")[:900]]
    for side_m in plot.between(52, 64), 38:
        for z in spots[: np.isfinite(scores).sum()].tolist():
            u, style = unit(plot.middle - z), plot.customs.grand_style
            if not plot.room(z, u, side_m + 10, 0.85 * side_m + 10, 0.25 * side_m):
                continue
            sizes_m = 0.36 * side_m, 0.3 * side_m, plot.between(22, 28), 0.0
            if not plot.build("keep", style, z - u * 0.17 * side_m, u, *sizes_m):
                continue
            ring = corners(z, u, side_m, 0.85 * side_m)
            for corner in ring:
                _tower(plot, corner, u, 7.5, 14)
            gate = z + u * side_m / 2
            plot.lots.claim(gate, u, 6, 4, YARD)
            for side in 1j * u, -1j * u:
                _tower(plot, gate + 4.5 * side, u, 5, 11.5)
            for start, end in pairwise([*ring, ring[0]]):
                _curtain(plot, start, end)
            hall = z + u * side_m * complex(0.16, 0.28)
            plot.build("hall", style, hall, u, 0.34 * side_m, 0.14 * side_m, 6)
            plot.lots.claim(z, u, side_m + 10, 0.85 * side_m + 10, YARD)
            plot.add_field("square", corners(z, u, side_m - 3, 0.85 * side_m - 3), u)
            return


def _ring(plot: Plot) -> list[complex]:
    """The corners of a wall round the heart of the town."""
    turns = np.exp(2j * np.pi * (np.arange(WALL_SIDES) + plot.between(0, 1)) / WALL_SIDES)
    steps_m = np.arange(8, plot.reach_m, 8)
    radii_m = np.array(
        [
            8 * sum(plot.at(plot.outness, z) < WALLED_OUTNESS for z in plot.middle + steps_m * turn)
            for turn in turns
        ],
        float,
    )
    for _ in range(2):
        radii_m = (np.roll(radii_m, 1) + 2 * radii_m + np.roll(radii_m, -1)) / 4
    return (plot.middle + radii_m * turns).tolist()


def _gates(plot: Plot, start: complex, end: complex, roads: list[Frontage]) -> None:
    u = unit(end - start)
    for road in roads:
        line = (np.array(road.line) - start) / u
        for k in np.flatnonzero(line.imag[:-1] * line.imag[1:] < 0).tolist():
            if 0 < (along_m := float(np.mean(line.real[k : k + 2]))) < abs(end - start):
                for side in u, -u:
                    for aside_m in 7, 9, 12:
                        z = start + u * along_m + side * aside_m
                        if plot.lots.met(z, u, 6.5, 6.5, ANY) < 0:
                            _tower(plot, z, u, 6.5, 14)
                            break


def build_wall(plot: Plot) -> None:
    """Put up a wall with gates where roads enter and a lane inside, leaving the shore open."""
    ring, roads = _ring(plot), list(plot.frontages)
    if sum(plot.at(plot.is_fit, z) or plot.at(plot.is_wet, z) for z in ring) < 0.7 * len(ring):
        return  # on crags it would be only scraps
    sides = list(pairwise([*ring, ring[0]]))
    for start, end in sides:
        _gates(plot, start, end, roads)
    for start, end in sides:
        _tower(plot, start, unit(end - start), 7, 12.5)
    for start, end in sides:
        _curtain(plot, start, end)
    for start, end in sides:  # no house stands in the ditch
        u = unit(end - start)
        plot.lots.claim((start + end) / 2 - 9j * u, u, abs(end - start), 14, YARD)
    inner = [z - 9 * unit(z - plot.middle) for z in [*ring, ring[0]]]
    steps = [np.linspace(a, b, int(abs(b - a) / 6) + 1, endpoint=False) for a, b in pairwise(inner)]
    plot.add_lane(np.concatenate([*steps, inner[:1]]), 3.2)
