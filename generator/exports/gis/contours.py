"""contours.svg: lines in layers. One unit is one metre, east and south of the north-west corner."""

import math
from collections.abc import Iterable, Iterator
from html import escape
from typing import BinaryIO

import contourpy
import numpy as np

from generator.arrays import Array, Grid
from generator.exports.gis.outlines import coast_of, shore_of, traceable
from generator.exports.gis.svg_places import place_layers
from generator.exports.source import Source
from generator.land.terrain import Terrain
from generator.work import report

PAPER_WIDTH_MM = 280  # fits across an A4 or a Letter sheet that lies on its side
MOST_LEVELS = 25
INDEX_EVERY = 5
SPECK_MM = 0.5  # a smaller line is a blot to a pen, and a burnt hole to a laser
# Each layer's colour, and its pen in millimetres on the paper.
PENS = {
    "contours": ("#a8703a", 0.1),
    "rivers": ("#2f83b5", 0.15),
    "lakes": ("#1c5fa0", 0.2),
    "coast": ("#12323f", 0.3),
    "frame": ("#000000", 0.3),
}
LAKE_FILL = "#d9eaf4"


def interval_m(highest_m: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that gives at most MOST_LEVELS contours."""
    least = max(highest_m, 1) / MOST_LEVELS
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least)


def _path(lines_m: Iterable[Array], **attributes: float) -> str:
    """Lines of (east, south) points as one element, or nothing if there are none."""
    strokes = []
    for line in lines_m:
        is_loop = len(line) > 2 and (line[0] == line[-1]).all()
        points = line[:-1] if is_loop else line
        pattern = "M" + " L".join(["%.2f,%.2f"] * len(points)) + ("Z" if is_loop else "")
        strokes.append(pattern % tuple(points.ravel().tolist()))
    named = "".join(f' {name.replace("_", "-")}="{value:g}"' for name, value in attributes.items())
    return f'<path{named} d="{" ".join(strokes)}"/>\n' if strokes else ""


def _layers(terrain: Terrain, grid: Grid, step_m: float) -> dict[str, Iterable[str]]:
    tracer = contourpy.contour_generator(z=grid)
    cell_m, metres_per_mm = terrain.width_m / (grid.shape[1] - 1), terrain.width_m / PAPER_WIDTH_MM

    def without_specks(lines_m: Iterable[Array]) -> Iterator[Array]:
        return (line for line in lines_m if np.ptp(line, axis=0).max() >= SPECK_MM * metres_per_mm)

    def level(height_m: float, **attributes: float) -> str:
        lines = (np.asarray(line) * cell_m for line in tracer.lines(height_m))
        return _path(without_specks(lines), data_height_m=height_m, **attributes)

    def contours() -> Iterator[str]:
        count = int(terrain.highest_m / step_m)
        heavy = {"stroke_width": 2.2 * PENS["contours"][1] * metres_per_mm}
        for number in range(math.floor(terrain.datum_m / step_m) + 1, count + 1):
            report(max(number, 0) / max(count, 1))
            yield level(number * step_m, **({} if number % INDEX_EVERY else heavy))

    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    return {
        "contours": contours(),
        "rivers": (
            _path(
                [river.curve[:, ::-1] * terrain.spacing_m],
                stroke_width=math.hypot(river.widths_m.mean(), PENS["rivers"][1] * metres_per_mm),
            )
            for river in terrain.rivers
        ),
        "lakes": (
            _path(without_specks(shore_of(terrain, lake)), data_height_m=lake.level_m)
            for lake in terrain.whole_lakes
        ),
        "coast": [
            _path(
                without_specks(cell_m * line for line in coast_of(terrain, grid)), data_height_m=0
            )
        ],
        "frame": [_path([corners * (terrain.width_m, terrain.depth_m)])],
    }


def write_contours(source: Source, out: BinaryIO) -> None:
    terrain = source.terrain
    step_m = interval_m(terrain.highest_m - terrain.datum_m)
    width_m = terrain.width_m
    depth_m = terrain.depth_m
    grid = traceable(terrain.heights_m, step_m)
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg" '
        'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
        f'width="{PAPER_WIDTH_MM}mm" height="{PAPER_WIDTH_MM * depth_m / width_m:.4f}mm" '
        f'viewBox="0 0 {width_m:.2f} {depth_m:.2f}">\n'
        f"<title>Contours every {step_m:g} m</title>\n"
        f"<desc>North is up, and a unit is a metre. Traced on {grid.shape[1]} points across. "
        f"Lines under {SPECK_MM} mm across are left out. "
        f"{escape(source.permalink)}</desc>\n".encode()
    )
    for name, paths in _layers(terrain, grid, step_m).items():
        colour, pen_mm = PENS[name]
        out.write(
            f'<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name.capitalize()}" '
            f'fill="{LAKE_FILL if name == "lakes" else "none"}" fill-rule="evenodd" '
            f'stroke="{colour}" stroke-width="{pen_mm * width_m / PAPER_WIDTH_MM:g}" '
            'stroke-linejoin="round" stroke-linecap="round">\n'.encode()
        )
        out.writelines(path.encode() for path in paths)
        out.write(b"</g>\n")
    if source.has_places:
        out.write(place_layers(source).encode())
    out.write(b"</svg>\n")
