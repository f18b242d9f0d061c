"""Streets grow from the roads, and lanes from the streets, until they meet another or the edge.

A street bends towards the contour on a slope. On the level it bends towards running round the
heart of the town or straight out from it, as those of towns that grew in rings do.
"""

import cmath
import heapq
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from generator.numerics.lines import relaxed
from generator.places.routing import easiest_way
from generator.places.townscape.lots import HOUSE, RAMPART, STREET, YARD
from generator.places.townscape.plot import BEYOND, CELL_M, Plot, unit

STEP_M, LEAST_STEPS = 8.0, 4
EASY_GRADE, MOST_GRADE, LONGEST_CROSSING_M = 0.07, 0.24, 32.0
WIDTHS_M = (5.0, 4.0, 3.2)  # of a street off a road, of one off that, and of lanes
UNFIT_TOLL = 12.0  # in cells of level lane
LATER_M = 45.0  # a lane waits for the streets that start up to so much farther out


class Grain(NamedTuple):
    """Each pair is in metres, at the heart of a settlement and at its edge."""

    turnings: tuple[float, float]  # between those on one side of a street
    apart: tuple[float, float]  # the least between streets that run side by side
    deepest: int  # how many times streets branch


GRAINS = {
    "city": Grain((36, 60), (27, 42), 7),
    "town": Grain((38, 62), (28, 44), 5),
    "village": Grain((60, 85), (45, 55), 2),
    "hamlet": Grain((70, 90), (40, 45), 1),
}


class Sprout(NamedTuple):
    order: float
    number: int
    start: complex
    heading: complex
    depth: int


def _graded(pair: tuple[float, float], outness: float) -> float:
    return pair[0] + (pair[1] - pair[0]) * min(outness, 1)


def _towards(heading: complex, axis: complex, quarters: int) -> float:
    """The angle from a heading to an axis, either way along it, or across it too if given 4."""
    return cmath.phase((axis / heading) ** quarters) / quarters


def _steered(plot: Plot, z: complex, heading: complex, curl: float) -> complex:
    uphill = plot.uphill(z)
    turn = curl + 0.1 * _towards(heading, unit(z - plot.middle), 4)
    if (slope := abs(uphill)) > EASY_GRADE / 2:
        quarters = 4 if slope < 2.5 * EASY_GRADE else 2
        turn += min(2.2 * slope, 0.4) * _towards(heading, 1j * unit(uphill), quarters)
    return heading * cmath.rect(1, max(min(turn, 0.3), -0.3))


def _step(plot: Plot, z: complex, heading: complex, may_bridge: bool) -> complex | None:
    """The next point, which is straight across any stream that is worth a bridge."""
    end = z + STEP_M * heading
    while not (plot.at(plot.is_fit, end) and plot.at(plot.is_fit, end - STEP_M / 2 * heading)):
        is_stream = min(plot.at(plot.banks_m, end - k * STEP_M / 2 * heading) for k in (0, 1)) < 6
        if not (may_bridge and is_stream) or abs(end - z) >= LONGEST_CROSSING_M:
            return None
        end += STEP_M / 2 * heading
    climb_m = abs(plot.at(plot.smooth_m, end) - plot.at(plot.smooth_m, z))
    return end if climb_m <= MOST_GRADE * plot.daring * abs(end - z) else None


def _junction(plot: Plot, z: complex, heading: complex) -> complex | None:
    """Where a street would meet one that lies just ahead."""
    for ahead_m, breadth_m in (6, 5), (15, 9):
        if (met := plot.lots.met(z + ahead_m * heading, heading, 10, breadth_m, STREET)) >= 0:
            middle, along, half_m = plot.lots.axis(met)
            return middle + along * max(min(((z - middle) / along).real, half_m), -half_m)
    return None


def _is_crowded(plot: Plot, z: complex, heading: complex, apart_m: float) -> bool:
    for side in 1j, -1j:
        met = plot.lots.met(z + side * heading * apart_m / 2, heading, 2, apart_m, STREET)
        if met >= 0 and abs((plot.lots.axis(met)[1] / heading).real) > 0.72:
            return True
    return False


def _is_blocked(plot: Plot, start: complex, end: complex, width_m: float) -> bool:
    middle, length_m = (start + end) / 2, abs(end - start) + width_m
    uses = HOUSE | YARD | RAMPART
    return plot.lots.met(middle, unit(end - start), length_m, width_m + 1.5, uses) >= 0


def _grown(plot: Plot, sprout: Sprout, grain: Grain, width_m: float) -> list[complex]:
    line, heading, curl = [sprout.start], sprout.heading, 0.0
    edge, bridges = plot.between(0.85, 1.15), int(sprout.depth < 2 or plot.happens(0.3))
    for steps in range(int(plot.between(30, 70) / (1 + 0.35 * sprout.depth))):
        z = line[-1]
        if steps and (end := _junction(plot, z, heading)) is not None:
            is_clear = plot.at(plot.is_fit, (z + end) / 2) and not _is_blocked(
                plot, z, end, width_m
            )
            return [*line, end] if is_clear else line
        curl = 0.75 * curl + plot.between(-0.05, 0.05)
        heading = _steered(plot, z, heading, curl) if steps else heading
        if (end := _step(plot, z, heading, bridges > 0)) is None:
            for swerve in (0.35, -0.35, 0.7, -0.7) if steps > 1 else ():
                if (end := _step(plot, z, heading * cmath.rect(1, swerve), False)) is not None:
                    heading = unit(end - z)
                    break
        if end is None or (outness := plot.at(plot.outness, end)) > edge:
            break
        apart_m = _graded(grain.apart, outness) * (1 if steps < LEAST_STEPS else 0.6)
        if _is_blocked(plot, z, end, width_m) or _is_crowded(plot, end, heading, apart_m):
            break
        if any(abs(end - earlier) < 3 * STEP_M for earlier in line[:-5:2]):
            break
        bridges -= abs(end - z) > 1.1 * STEP_M
        line.append(end)
    return line


def join_up(plot: Plot, root: complex) -> None:
    """A lane from a spot towards the middle by the easiest way, as far as the first street."""
    rough, cell_m = np.s_[::2, ::2], 2 * CELL_M
    tolls = UNFIT_TOLL * ~plot.is_fit[rough] * (1 + 9 * plot.is_wet[rough])
    ends = np.array([(round(z.real / cell_m), round(z.imag / cell_m)) for z in (root, plot.middle)])
    east, south = relaxed(
        easiest_way(plot.smooth_m[rough].astype(float) / cell_m, tolls, ends).T, 4
    )
    line = [root]
    for z in (cell_m * (east + 1j * south))[1:].tolist():
        if plot.at(plot.is_wet, z) or plot.lots.met(z, 1 + 0j, 9, 9, YARD | RAMPART) >= 0:
            return
        if (met := plot.lots.met(z, 1 + 0j, 9, 9, STREET)) >= 0:
            line.append(plot.lots.axis(met)[0])
            break
        line.append(z)
    if len(line) > 1:
        plot.add_street(line, 4.0)


def lay_high_street(plot: Plot) -> None:
    """Where no road comes, a settlement grows from a street along the contour."""
    outness = np.abs(plot.points - plot.middle) / (0.6 * plot.reach_m)
    plot.outness = np.where(plot.is_own, outness, BEYOND)
    heading, grain = unit(1j * plot.uphill(plot.middle)), GRAINS[plot.kind]
    back, on = (
        _grown(plot, Sprout(0, 0, plot.middle, way, 0), grain, 4) for way in (-heading, heading)
    )
    if len(line := back[:0:-1] + on) > 1:
        plot.add_street(line, WIDTHS_M[1])


def grow_streets(plot: Plot) -> None:
    grain, waiting, numbers = GRAINS[plot.kind], list[Sprout](), count()

    def sprout(z: complex, heading: complex, depth: int) -> None:
        order = abs(z - plot.middle) + LATER_M * depth
        heapq.heappush(waiting, Sprout(order, next(numbers), z, heading, depth))

    def branch(line: list[complex], depth: int) -> None:
        for side in 1j, -1j:
            left_m = plot.between(0.3, 0.9) * grain.turnings[0]
            for start, end in pairwise(line):
                left_m -= abs(end - start)
                if left_m <= 0 and (outness := plot.at(plot.outness, end)) < 0.95:
                    heading = side * unit(end - start) * cmath.rect(1, plot.between(-0.25, 0.25))
                    sprout(end, heading, depth)
                    left_m = _graded(grain.turnings, outness) * plot.between(0.6, 1.1)

    for frontage in plot.frontages:
        branch(frontage.line, 0)
    first = unit(1j * plot.uphill(plot.middle))
    for heading in first, -first, 1j * first, -1j * first:
        sprout(plot.middle, heading, 0)
    while waiting:
        new = heapq.heappop(waiting)
        width_m = WIDTHS_M[min(new.depth + (plot.kind not in ("city", "town")), 2)]
        if len(line := _grown(plot, new, grain, width_m)) > LEAST_STEPS:
            smooth = relaxed(np.array(line).view(float).reshape(-1, 2).T, 1)
            line = (smooth[0] + 1j * smooth[1]).tolist()
            plot.add_street(line, width_m)
            if new.depth < grain.deepest:
                branch(line, new.depth + 1)
                for side in 1j, -1j:  # it may turn a corner where it stopped
                    sprout(line[-1], side * unit(line[-1] - line[-2]), new.depth + 1)


def prune_streets(plot: Plot, first: int) -> None:
    """Cut back the streets from the `first` on to where a house or another street needs them."""
    grown, plot.ways[first:] = plot.ways[first:], []
    lines = [(way.line_m @ (1, 1j) - plot.corner) for way in grown]
    joints = np.empty(0, complex)
    for way, line in zip(reversed(grown), reversed(lines), strict=True):
        is_needed = np.abs(line[:, None] - joints).min(axis=1, initial=np.inf) < STEP_M
        is_needed[2:] |= [plot.lots.met(z, 1 + 0j, 17, 17, HOUSE) >= 0 for z in line[2:].tolist()]
        if (last := np.flatnonzero(is_needed).max(initial=0)) > 1:
            stop = len(line) if last > len(line) - 5 else last + 2
            plot.ways.append(way._replace(line_m=way.line_m[:stop]))
            joints = np.append(joints, line[[0, stop - 1]])
