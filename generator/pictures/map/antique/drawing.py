"""Everything that the pen draws of the land itself, from the back of the sheet to the front."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import contourpy
import numpy as np
from numpy.random import Generator, default_rng
from PIL import Image, ImageDraw

from generator.arrays import Array
from generator.land.terrain import Terrain
from generator.numerics.seeded import SeededNoise
from generator.pictures.map.antique import waters
from generator.pictures.map.antique.country import CELL, Country, at, country_of
from generator.pictures.map.antique.paper import land_colours
from generator.pictures.map.antique.peaks import Peak, drawn_peak
from generator.pictures.map.antique.pen import INK, pairs, strokes
from generator.pictures.map.antique.planting import plants_on
from generator.pictures.map.antique.plants import PLANTS
from generator.pictures.map.antique.siting import peaks_on
from generator.pictures.map.marks import Label, Mark, Shape
from generator.pictures.map.overlay import Overlay
from generator.pictures.map.room import Density
from generator.pictures.map.setting_type import boxes_of
from generator.pictures.map.strips import INDEX_CONTOUR_EVERY
from generator.pictures.map.symbols import ANTIQUE

LINES_KEPT_CLEAR = ("roads", "tracks", "works", "borders")
BOXES_KEPT_CLEAR = ("places", "buildings", "furniture")
CLEARANCE = 1.5
VARIANTS = 24  # of each plant
ROW = 2.6  # trees whose feet are this near in depth hardly overlap, so they are inked together
CONTOUR_INK = "#6b452458"


class Scenery(NamedTuple):
    courses: list[waters.Course]
    peaks: list[Peak]
    plants: dict[str, Array]  # the feet of each kind


def _keep_clear(pen: ImageDraw.ImageDraw, marks: Iterable[Mark], zoom: float) -> None:
    for mark in marks:
        if isinstance(mark, Label):
            boxes = list(boxes_of(mark)) if mark.layer != "grid" else []
        elif mark.layer in BOXES_KEPT_CLEAR:
            boxes = [np.append(line.min(axis=0), line.max(axis=0)) for line in mark.lines]
        else:
            boxes = []
            for line in mark.lines if mark.layer == "fields" else ():
                pen.polygon((line / zoom).ravel().tolist(), 1)
            for line in mark.lines if mark.layer in LINES_KEPT_CLEAR else ():
                pen.line((line / zoom).ravel().tolist(), 1, max(round(mark.width), 2))
        for box in boxes:
            pen.rectangle((box / zoom + CLEARANCE * np.array([-1, -1, 1, 1])).tolist(), 1)


def _flood(pen: ImageDraw.ImageDraw, line: Array, widths: Array) -> None:
    if len(line) > 1:
        pen.polygon(pairs(strokes(line, widths + 1)).ravel().tolist(), 1, 1)


def _outline(peak: Peak) -> list[float]:
    corners = np.array([-1, -0.45 - 0.65j, -1j, 0.45 - 0.65j, 1])
    return (
        pairs(peak.foot + peak.reach * corners.real + 1j * peak.height * corners.imag)
        .ravel()
        .tolist()
    )


def _below(course: waters.Course, is_hidden: Array) -> waters.Course:
    """A river springs from below the last peak that stands on its headwaters."""
    line, widths, pens, is_spring, headwater = course
    first = max(np.flatnonzero(at(is_hidden, line[:headwater])) + 1, default=0)
    return waters.Course(line[first:], widths[first:], pens[first:], is_spring, 0)


def scenery_of(terrain: Terrain, overlay: Overlay) -> Scenery:
    country, seeded = country_of(terrain), SeededNoise(terrain.land.seed)
    is_blank = ~country.is_known.repeat(2, 0).repeat(2, 1)[:-1, :-1]
    taken = Image.fromarray(((country.shore > 0) | is_blank).astype(np.uint8)).copy()
    pen, labels = ImageDraw.Draw(taken), (m for m in overlay.marks if isinstance(m, Label))
    letters = [
        complex(*run[1:3]) for m in labels if m.type.colour == ANTIQUE.water for run in m.runs
    ]
    courses = waters.courses_of(terrain, country, np.array(letters) / country.zoom)
    _keep_clear(pen, overlay.marks, country.zoom)
    for course in courses:
        _flood(pen, course.line[course.headwater :], course.widths[course.headwater :])
    named, rng = overlay.summits @ (1, 1j) / country.zoom, default_rng(seeded.key("peaks"))
    peaks = peaks_on(country, Density(np.asarray(taken), taken.width - 1), named, rng)
    hidden = Image.new("1", taken.size)
    for peak in peaks:
        ImageDraw.Draw(hidden).polygon(_outline(peak), 1, 1)
    is_hidden = np.asarray(hidden)[::2, ::2]
    courses = [_below(course, is_hidden) for course in courses]
    for course in courses:
        _flood(pen, course.line, course.widths)
    plants = plants_on(
        country, Density(np.asarray(taken), taken.width - 1), default_rng(seeded.key("plants"))
    )
    # Trees may stand behind a peak or at its foot, but not on it.
    return Scenery(courses, peaks, {kind: feet[~at(is_hidden, feet - 2j)] for kind, feet in plants})


def _planted(kind: str, feet: Array, rng: Generator) -> Iterator[tuple[float, list[Shape]]]:
    """Rows of one kind of plant, and how far south each is."""
    variants = [PLANTS[kind].draw(rng) for _ in range(VARIANTS)]
    feet = feet[np.argsort(feet.imag)]
    chosen, sizes = (
        rng.integers(VARIANTS, size=len(feet)),
        rng.uniform(0.85, 1.15, (len(feet), 1, 1)),
    )
    parts = [
        pairs(feet[:, None, None] + sizes * np.array([part.outlines for part in alike])[chosen])
        for alike in zip(*variants, strict=True)
    ]
    hides = any(part.pen for part in variants[0])  # bare strokes can all be inked at once
    starts = np.unique(hides * (feet.imag // ROW), return_index=True)[1]
    for first, stop in zip(starts, [*starts[1:], len(feet)], strict=True):
        outlines = (list(lines[first:stop].reshape(-1, *lines.shape[2:])) for lines in parts)
        shapes = [
            Shape("plants", lines, INK * (part.pen > 0), part.pen, part.fill)
            for lines, part in zip(outlines, variants[0], strict=True)
        ]
        yield hides * feet[first].imag, shapes


def _contours(country: Country, interval_m: float) -> Iterator[Shape]:
    low_m, high_m = float(country.heights_m.min()), float(country.heights_m.max())
    for number in range(int(low_m // interval_m) + 1, int(high_m // interval_m) + 1):
        lines = waters.traced(country.heights_m, number * interval_m) if number else []
        yield Shape("contours", lines, CONTOUR_INK, 0.4 if number % INDEX_CONTOUR_EVERY else 0.9)


def _unknown(country: Country) -> Shape:
    """Ground outside a study area is left as bare paper."""
    if country.is_known.all():
        return Shape("unknown", [])
    tracer = contourpy.contour_generator(z=np.pad(~country.is_known, 1).astype(float))
    lines = [CELL * (np.asarray(line) - 1) for line in tracer.lines(0.5)]
    return Shape("unknown", lines, INK, 0.6, ANTIQUE.paper, (0.5, 2.5))


def _enlarged(shape: Shape, zoom: float) -> Shape:
    if zoom == 1:
        return shape
    lines, dashes = [zoom * line for line in shape.lines], tuple(zoom * d for d in shape.dashes)
    return shape._replace(lines=lines, width=zoom * shape.width, dashes=dashes)


def drawing_of(terrain: Terrain, overlay: Overlay, contour_m: float) -> list[Shape]:
    """The pen drawing, which keeps clear of the overlay. `contour_m` is 0 for no contours."""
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
        _unknown(country),
    ]
    return [_enlarged(shape, country.zoom) for shape in shapes if shape.lines]
