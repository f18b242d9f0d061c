"""map.pdf: shaded relief as a picture, under lines and text that are sharp at any size."""

import math
from dataclasses import replace
from itertools import product
from typing import Any, BinaryIO

import contourpy
import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages, Verbatim
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from generator.arrays import Array
from generator.exports.gis.outlines import coast_of, shore_of, traceable
from generator.exports.source import Source
from generator.exports.table.paper import FOOTER_MM, MARGIN_MM, OVERLAP_MM, Layout, layout_of
from generator.land.terrain import Terrain
from generator.pictures.map.inking import Inked, draw_path, inked
from generator.pictures.map.marks import WIDTH, Label, Mark, Shape, Type, rectangle
from generator.pictures.map.river_widths import drawn_half_widths
from generator.pictures.map.setting_type import straight
from generator.pictures.map.sheet import contour_interval_m, marks_of, relief_map
from generator.pictures.map.strips import INDEX_CONTOUR_EVERY
from generator.pictures.map.typefaces import font_for, missing_letters
from generator.pictures.palettes import PALETTES
from generator.recipe.recipe import Recipe
from generator.work import report, stage

POINTS_IN_A_MM = 72 / 25.4
PIXELS_IN_A_MM, MOST_PIXELS = 10, 30e6  # of the relief
COAST_PEN, RIVER_PEN, CONTOUR_PEN, CONTOUR_INK = 0.9, 0.54, 0.4, "#6b452490"
FOOTER = Type("roman", 3.2, "#333333")


def _land_lines(terrain: Terrain, recipe: Recipe) -> list[Mark]:
    palette, per_metre = PALETTES[recipe.palette], WIDTH / terrain.width_m
    step_m, marks = contour_interval_m(terrain), list[Mark]()
    grid = traceable(terrain.heights_m, step_m if recipe.contours == "on" else math.inf)
    tracer, cell = contourpy.contour_generator(z=grid), WIDTH / (grid.shape[1] - 1)

    def level(height_m: float) -> list[Array]:
        return [cell * np.asarray(line) for line in tracer.lines(height_m) if len(line) > 4]

    if recipe.contours == "on":
        for number in range(
            math.floor(terrain.datum_m / step_m) + 1, int(terrain.highest_m / step_m) + 1
        ):
            pen = CONTOUR_PEN * (1 if number % INDEX_CONTOUR_EVERY else 2.2)
            marks.append(Shape("contours", level(number * step_m), CONTOUR_INK, pen))
    coast_ink, reaches = to_hex(palette.coastline), dict[float, list[Array]]()
    for river in terrain.rivers:
        widths = per_metre * river.widths_m
        pens = (
            2
            * drawn_half_widths(terrain.land, widths / 2, 1 / per_metre, terrain.width_m, RIVER_PEN)
        ).round(1)
        line = per_metre * terrain.spacing_m * river.curve[:, ::-1]
        starts = np.diff(pens).nonzero()[0]
        for first, last in zip([0, *starts], [*starts, len(line)], strict=True):
            reaches.setdefault(pens[min(first + 1, len(pens) - 1)], []).append(
                line[first : last + 1]
            )
    river_ink = to_hex(palette.river)
    marks += [Shape("rivers", lines, river_ink, pen) for pen, lines in reaches.items()]
    shores = [per_metre * line for lake in terrain.whole_lakes for line in shore_of(terrain, lake)]
    coast = [cell * line for line in coast_of(terrain, grid) if len(line) > 4]
    marks.append(Shape("coast", [*coast, *shores], coast_ink, COAST_PEN))
    return [mark for mark in marks if isinstance(mark, Shape) and mark.lines]


def _write_text(renderer: Any, label: Label, to_page: Affine2D, frame: Bbox | None) -> None:
    """Letters that are set one by one are marked as one piece of text, for those who search."""
    size = label.type.size * to_page.get_matrix()[0, 0]
    font = FontProperties(fname=font_for(label.type.face, label.text), size=size)
    pen = renderer.new_gc()
    pen.set_foreground(to_rgba(label.type.colour), isRGBA=True)
    pen.set_clip_rectangle(frame)
    renderer.check_gc(pen, pen.get_rgb())
    points = to_page.transform([run[1:3] for run in label.runs])
    is_marked = len(points) > 1 or bool(missing_letters(label.text))
    if is_marked:  # Poppler takes the text to be at the origin of the space that the mark is in
        whole, (x, y) = label.text.encode("utf-16-be").hex(), points[0]
        mark = f"q 1 0 0 1 {x:.3f} {y:.3f} cm /Span << /ActualText <feff{whole}> >> BDC"
        renderer.file.output(Verbatim(mark.encode()))
    for run, point in zip(label.runs, points - is_marked * points[0], strict=True):
        renderer.draw_text(pen, *point, run.text, font, -math.degrees(run.angle))
    if is_marked:
        renderer.file.output(Verbatim(b"EMC Q"))


def _near(ink: Inked, to_page: Affine2D, frame: Bbox) -> Inked:
    """Only the lines that reach a sheet, or each sheet of a poster would hold the whole drawing."""
    if not len(ink.path):
        return ink
    points, codes = np.asarray(ink.path.vertices), np.asarray(ink.path.codes)
    corners = np.sort(to_page.inverted().transform(frame.get_points()), axis=0)
    is_first = codes == Path.MOVETO
    is_near = np.maximum.reduceat(points, is_first.nonzero()[0]) >= corners[0] - ink.width
    is_near &= np.minimum.reduceat(points, is_first.nonzero()[0]) <= corners[1] + ink.width
    is_kept = is_near.all(axis=1)[is_first.cumsum() - 1]
    return ink._replace(path=Path(points[is_kept], codes[is_kept]))


def _draw(
    renderer: Any, inks: list[Inked | list[Label]], to_page: Affine2D, frame: Bbox | None
) -> None:
    for ink in inks:
        if isinstance(ink, Inked):
            if len((shown := _near(ink, to_page, frame) if frame else ink).path):
                draw_path(renderer, shown, to_page, frame)
            continue
        for label in ink:
            ends = to_page.transform([run[1:3] for run in label.runs])
            reach = 0.7 * label.type.size * len(label.runs[-1].text) * to_page.get_matrix()[0, 0]
            if not frame or frame.padded(reach + 9).count_contains(ends):
                _write_text(renderer, label, to_page, frame)


def _margin_marks(layout: Layout, column: int, row: int, remark: str) -> list[Mark]:
    (width, depth), (across, down) = layout.frame_mm, layout.sheets
    words = f"Scale 1 : {layout.scale:,} when printed at actual size.{remark}"
    if across * down == 1:
        left, top = layout.corner_mm(0, 0)
        return [straight("", words, FOOTER, left, top + layout.map_mm[1] + 0.7 * FOOTER_MM)]
    words += (
        f" Row {row + 1} of {down}, sheet {column + 1} of {across}. Trim the top and left margins, "
        "and lap each sheet over the last, up to its ticks."
    )
    east, south = MARGIN_MM + width - OVERLAP_MM, MARGIN_MM + depth - OVERLAP_MM
    edge = rectangle(MARGIN_MM, MARGIN_MM, east + OVERLAP_MM, south + OVERLAP_MM)
    ticks = [np.array([(east, y), (east, y + 3)]) for y in (MARGIN_MM - 3, edge[2, 1])]
    ticks += [np.array([(x, south), (x + 3, south)]) for x in (MARGIN_MM - 3, edge[2, 0])]
    footer = straight("", words, FOOTER, MARGIN_MM, edge[2, 1] + 0.9 * FOOTER_MM)
    return [Shape("", ticks, FOOTER.colour, 0.15), footer]


class _Sheet(Artist):
    def __init__(
        self, layout: Layout, place: tuple[int, int], relief: Image.Image,
        inks: list[Inked | list[Label]], remark: str,
    ) -> None:  # fmt: skip
        super().__init__()
        self.layout, self.place, self.relief, self.inks = layout, place, relief, inks
        self.remark = remark

    def draw(self, renderer: Any) -> None:
        layout, corner = self.layout, np.array(self.layout.corner_mm(*self.place))
        from_mm = (
            Affine2D().translate(0, -layout.sheet_mm[1]).scale(POINTS_IN_A_MM, -POINTS_IN_A_MM)
        )
        shown_mm = np.clip(
            [corner, corner + layout.map_mm], MARGIN_MM, np.add(layout.frame_mm, MARGIN_MM)
        )
        frame = Bbox(np.sort(from_mm.transform(shown_mm), axis=0))
        per_mm = np.divide(self.relief.size, layout.map_mm)
        start, end = (shown_mm - corner) * per_mm
        box = np.array([np.floor(start + 1e-6), np.ceil(end - 1e-6)])
        (left, top), (right, foot) = from_mm.transform(corner + box / per_mm)
        pen, part = renderer.new_gc(), self.relief.crop(tuple(box.ravel())).convert("RGBA")
        pen.set_clip_rectangle(frame)
        stretch = Affine2D().scale(right - left, top - foot)
        renderer.draw_image(pen, left, foot, np.asarray(part)[::-1], stretch)
        to_mm = Affine2D().scale(layout.map_mm[0] / WIDTH).translate(*corner)
        _draw(renderer, self.inks, Affine2D((to_mm + from_mm).get_matrix()), frame)
        _draw(renderer, list(inked(_margin_marks(layout, *self.place, self.remark))), from_mm, None)


def write_pdf(source: Source, out: BinaryIO) -> None:
    terrain, recipe = source.terrain.pictured, source.recipe.replace(view="map")
    layout = layout_of(recipe, terrain.width_m, terrain.depth_m)
    remark = f" Contours every {contour_interval_m(terrain):,g} m." * (recipe.contours == "on")
    per_mm = min(PIXELS_IN_A_MM, math.sqrt(MOST_PIXELS / math.prod(layout.map_mm)))
    size = (max(round(per_mm * side), 1) for side in layout.map_mm)
    with stage("Drawing the map", 0.0, 0.5):
        relief = relief_map(replace(terrain, rivers=()), recipe.replace(contours=None), *size)
    lines = [] if PALETTES[recipe.palette].is_inked else _land_lines(terrain, recipe)
    inks = list(inked([*lines, *marks_of(terrain, recipe)]))
    facts = {
        "Title": recipe.title,
        "Subject": source.permalink,
        "Creator": "Skerry",
        "CreationDate": None,
    }
    places = [(column, row) for row, column in product(*map(range, layout.sheets[::-1]))]
    matplotlib.rcParams["pdf.fonttype"] = 42  # TrueType, which stays text
    with stage("Writing the sheets", 0.5, 1.0), PdfPages(out, metadata=facts) as pages:
        for number, place in enumerate(places):
            report(number / len(places))
            figure = Figure(figsize=(layout.sheet_mm[0] / 25.4, layout.sheet_mm[1] / 25.4), dpi=72)
            figure.add_artist(_Sheet(layout, place, relief, inks, remark))
            pages.savefig(figure)
