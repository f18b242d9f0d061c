"""Coasts with the ripples that follow them, and rivers that swell from their springs."""

from collections.abc import Iterator
from typing import NamedTuple

import contourpy
import numpy as np

from generator.arrays import Array, Grid
from generator.hydrology.rivers import open_stretches
from generator.land.terrain import Terrain
from generator.numerics.filters import blur, box_mean
from generator.numerics.lines import spans_of
from generator.pictures.map.antique.country import CELL, Country, at
from generator.pictures.map.antique.pen import INK, pairs, strokes
from generator.pictures.map.marks import Shape, rounded

WATER_INK, WATER = "#2c4247", "#a3b8aa"
# Each ripple's distance from land, its opacity, and its dashes
RIPPLES = (
    (3.4, "c0", ()),
    (6.2, "98", ()),
    (9.8, "78", (60, 2, 34, 3)),
    (14.4, "5c", (30, 3, 14, 4, 44, 3)),
    (20.4, "44", (16, 5, 7, 4, 22, 6)),
    (28, "34", (7, 7, 3, 6, 11, 9)),
)
RIVERS_APART = 72  # the mean distance between the rivers that are drawn, at the closest
LEAST_RIVER, TAPER = 22, 45  # lengths: of a tributary, and over which a spring gains its width
HEADWATER = 2.2  # its greatest width, in those of the least river
BESIDE_A_NAME = 18
COAST_PEN, LAKE_PEN, FINE_PEN, BROAD_PEN = 1.2, 0.7, 0.8, 2.3


class Course(NamedTuple):
    line: Array
    widths: Array  # as they really are
    pens: Array
    is_spring: bool  # or else it comes from a lake, a fork or beyond the border
    headwater: int  # so many of its first points may be left out, to make room for a mountain


def traced(grid: Grid, level: float, least_points: int = 6, cell: float = CELL) -> list[Array]:
    lines = contourpy.contour_generator(z=grid).lines(level)
    return [cell * np.asarray(line) for line in lines if len(line) >= least_points]


def coasts(country: Country) -> Iterator[Shape]:
    smooth = box_mean(country.offshore, 3), blur(country.offshore, 2)
    for away, opacity, dashes in RIPPLES:
        lines = traced(smooth[away > 8], away, 12)
        yield Shape("ripples", lines, WATER_INK + opacity, 0.55, dashes=dashes)
    outlines: dict[str, list[Array]] = {WATER_INK: [], INK: []}
    for line in traced(country.shore, 0, 8, CELL / 2):
        points = line @ (1, 1j)
        heading = np.gradient(points)
        # A broad nib: the line thickens where the land's edge faces away from the light.
        shade = (heading / (np.abs(heading) + 1e-9) * np.exp(0.25j * np.pi)).real
        is_lake = points[0] == points[-1] and ((points - points[0]).conj() * heading).imag.sum() > 0
        pen = LAKE_PEN if is_lake else COAST_PEN
        outlines[WATER_INK if is_lake else INK].append(
            pairs(strokes(points, pen * (1 + 0.4 * shade)))
        )
    yield from (Shape("coast", lines, fill=ink) for ink, lines in outlines.items())


def _run(line: Array) -> Array:
    return np.append(0, np.abs(np.diff(line)).cumsum())


def _greatest(terrain: Terrain, country: Country) -> list[tuple[Array, Array]]:
    """The lines and widths of as many rivers as leave room for the rest of the drawing."""
    per_metre, found = CELL / country.cell_m, []
    left = np.count_nonzero(country.offshore == 0) * CELL**2 / RIVERS_APART
    for river in sorted(open_stretches(terrain.rivers), key=lambda river: -river.widths_m.max()):
        line = per_metre * terrain.spacing_m * (river.curve @ (1j, 1))
        found.append((line, per_metre * river.widths_m))
        if (left := left - _run(line)[-1]) < 0:
            break
    return found


def courses_of(terrain: Terrain, country: Country, names: Array) -> list[Course]:
    """A river is kept whole from where it passes a letter of its name, at one of these points."""
    if not (greatest := _greatest(terrain, country)):
        return []
    least, most = max(greatest[-1][1].max(), 1e-9), greatest[0][1].max()
    mouths, courses = np.array([line[-1] for line, _ in greatest]), []
    for line, widths in greatest:
        length = _run(line)[-1]
        is_spring = widths[0] < least and at(country.offshore, line[:2]).max() == 0
        is_joined = (np.abs(line[:-1, None] - mouths) < 1e-3).any(axis=1)
        if is_spring and length < LEAST_RIVER and not is_joined.any():
            continue
        is_firm = widths >= min(HEADWATER * least, widths.max())
        is_firm[:-1] |= is_joined
        is_firm |= (np.abs(line[:, None] - names) < BESIDE_A_NAME).any(axis=1)
        rows = np.column_stack([pairs(line), widths, is_firm])
        rows = rounded(rows, max(int(CELL * len(line) / max(length, 1)), 1))
        line, widths = rows[:, :2] @ (1, 1j), rows[:, 2]
        grown = np.maximum.accumulate(widths) / max(most, 3 * least)
        pens = FINE_PEN + (BROAD_PEN - FINE_PEN) * grown
        courses.append(
            Course(line, widths, pens, is_spring, is_spring * int((rows[:, 3] > 0).argmax()))
        )
    return courses


def rivers(courses: list[Course], country: Country) -> Iterator[Shape]:
    banks, waters = [], []
    for line, widths, pens, is_spring, _ in courses:
        taper = np.clip(0.15 + _run(line) / TAPER, 0, 1) if is_spring else 1
        breadths = np.maximum(pens, widths + 1.2 * (widths > 1)) * taper
        is_dry = np.convolve(at(country.offshore, line) == 0, np.ones(5))[2:-2] > 0
        for part in (slice(first, stop) for first, stop in spans_of(is_dry) if stop - first > 1):
            banks.append(pairs(strokes(line[part], breadths[part])))
            if breadths[part].max() > BROAD_PEN:
                inner = np.clip(3 * (breadths[part] - BROAD_PEN), 0, breadths[part] - 1.4)
                waters.append(pairs(strokes(line[part], inner.clip(0))))
    yield Shape("rivers", banks, fill=WATER_INK)
    yield Shape("rivers", waters, fill=WATER)
