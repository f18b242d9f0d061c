"""Everything that the pen draws of the land itself, from the back of the sheet to the front."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator, default_rng
from PIL import Image, ImageDraw

from generator.arrays import Array
from generator.land.terrain import Terrain
from generator.numerics.seeded import SeededNoise
from generator.pictures.map.antique import waters
from generator.pictures.map.antique.country import Country, at, country_of
from generator.pictures.map.antique.paper import land_colours
from generator.pictures.map.antique.peaks import Peak, drawn_peak
from generator.pictures.map.antique.pen import INK, pairs
from generator.pictures.map.antique.plants import PLANTS
from generator.pictures.map.antique.siting import peaks_on, plants_on
from generator.pictures.map.marks import Label, Mark, Shape
from generator.pictures.map.overlay import Overlay
from generator.pictures.map.room import Density
from generator.pictures.map.setting_type import boxes_of
from generator.pictures.map.strips import INDEX_CONTOUR_EVERY

LINES_KEPT_CLEAR, BOXES_KEPT_CLEAR = ("roads", "tracks", "works"), ("places", "furniture")
CLEARANCE = 1.5
VARIANTS = 24  # of each plant
ROW = 2.0  # plants whose feet are this near in depth do not overlap, so they are inked together
CONTOUR_INK = "#6b452458"


class Scenery(NamedTuple):
    courses: list[waters.Course]
    peaks: list[Peak]
    plants: dict[str, Array]  # the feet of each kind


def _keep_clear(pen: ImageDraw.ImageDraw, marks: Iterable[Mark]) -> None:
    for mark in marks:
        if isinstance(mark, Label):
            boxes = list(boxes_of(mark)) if mark.layer != "grid" else []
        elif mark.layer in BOXES_KEPT_CLEAR:
            boxes = [np.append(line.min(axis=0), line.max(axis=0)) for line in mark.lines]
        else:
            boxes = []
            for line in mark.lines if mark.layer in LINES_KEPT_CLEAR else ():
                pen.line(line.ravel().tolist(), 1, max(round(mark.width), 2))
        for box in boxes:
            pen.rectangle((box + CLEARANCE * np.array([-1, -1, 1, 1])).tolist(), 1)


def _flood(pen: ImageDraw.ImageDraw, line: Array, widths: Array) -> None:
    if len(line) > 1:
        pen.polygon(pairs(waters.strokes(line, widths + 1)).ravel().tolist(), 1, 1)


def _outline(peak: Peak) -> list[float]:
    corners = np.array([-1, -0.45 - 0.65j, -1j, 0.45 - 0.65j, 1])
    return pairs(peak.foot + peak.reach * corners.real + 1j * peak.height * corners.imag).ravel().tolist()


def scenery_of(terrain: Terrain, overlay: Overlay) -> Scenery:
    country, seeded = country_of(terrain), SeededNoise(terrain.land.seed)
    is_blank = ~country.is_known.repeat(2, 0).repeat(2, 1)[:-1, :-1]
    taken = Image.fromarray(((country.shore > 0) | is_blank).astype(np.uint8)).copy()
    pen, courses = ImageDraw.Draw(taken), waters.courses_of(terrain, country)
    _keep_clear(pen, overlay.marks)
    for line, widths, _, headwater in courses:
        _flood(pen, line[headwater:], widths[headwater:])
    peaks = peaks_on(country, Density(np.asarray(taken)), overlay.summits @ (1, 1j), default_rng(seeded.key("peaks")))
    hidden = Image.new("L", taken.size)
    for peak in peaks:
        ImageDraw.Draw(hidden).polygon(_outline(peak), 1)
    is_hidden = np.asarray(hidden)
    # A river springs from below the last peak that stands on its headwaters.
    for k, (line, widths, pens, headwater) in enumerate(courses):
        behind = np.flatnonzero(at(is_hidden[::2, ::2], line[:headwater]))
        first = behind[-1] + 1 if len(behind) else 0
        courses[k] = waters.Course(line[first:], widths[first:], pens[first:], headwater)
        _flood(pen, line[first:], widths[first:])
    # Trees may stand behind a peak, but not on it.
    plants = plants_on(country, Density(np.asarray(taken)), default_rng(seeded.key("plants")))
    is_on_peak = is_hidden[::2, ::2] > 0
    return Scenery(courses, peaks, {kind: feet[~at(is_on_peak, feet) & ~at(is_on_peak, feet - 3j)] for kind, feet in plants})


def _planted(kind: str, feet: Array, rng: Generator) -> Iterator[tuple[float, list[Shape]]]:
    """Rows of one kind of plant, and how far south each is."""
    variants = [PLANTS[kind].draw(rng) for _ in range(VARIANTS)]
    feet = feet[np.argsort(feet.imag)]
    chosen, sizes = rng.integers(VARIANTS, size=len(feet)), rng.uniform(0.8, 1.05, (len(feet), 1, 1))
    parts = [
        pairs(feet[:, None, None] + sizes * np.array([part.outlines for part in alike])[chosen])
        for alike in zip(*variants, strict=True)
    ]
    starts = np.unique(feet.imag // ROW, return_index=True)[1]
    for first, stop in zip(starts, [*starts[1:], len(feet)], strict=True):
        yield feet[first].imag, [
            Shape("plants", list(lines[first:stop].reshape(-1, *lines.shape[2:])), INK * (pen > 0), pen, fill)
            for lines, (_, fill, pen) in zip(parts, variants[0], strict=True)
        ]  # fmt: skip


def _contours(country: Country, interval_m: float) -> Iterator[Shape]:
    low_m, high_m = float(country.heights_m.min()), float(country.heights_m.max())
    for number in range(int(low_m // interval_m) + 1, int(high_m // interval_m) + 1):
        lines = waters.traced(country.heights_m, number * interval_m) if number else []
        yield Shape("contours", lines, CONTOUR_INK, 0.4 if number % INDEX_CONTOUR_EVERY else 0.9)


def drawing_of(terrain: Terrain, overlay: Overlay, contour_m: float) -> list[Shape]:
    """It lies under the overlay, and keeps clear of it. `contour_m` is 0 for no contours."""
    country, scenery = country_of(terrain), scenery_of(terrain, overlay)
    key, colours, rows = int(SeededNoise(terrain.land.seed).key("pen")), land_colours(country), []
    for peak in scenery.peaks:
        # Each has its own chances, so that a change elsewhere leaves its shape alone.
        rng = default_rng([key, int(abs(peak.foot.real)), int(abs(peak.foot.imag))])
        rows.append((peak.foot.imag, drawn_peak(peak, at(colours, np.array(peak.foot)), rng)))
    for kind, feet in scenery.plants.items():
        rows += _planted(kind, feet, default_rng(key)) if len(feet) else ()
    shapes = [
        *(_contours(country, contour_m) if contour_m else ()),
        *(shape for _, row in sorted(rows, key=lambda row: row[0]) for shape in row),
        *waters.rivers(scenery.courses, country),
        *waters.coasts(country),
    ]
    return [shape for shape in shapes if shape.lines]
