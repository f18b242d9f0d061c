"""Marks drawn by one of Matplotlib's renderers."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from generator.arrays import Array
from generator.pictures.map.marks import WIDTH, Label, Mark, Shape
from generator.pictures.map.typefaces import font_for, typeset

HALO = 0.24  # its whole breadth, in the size of the type
STRIP_ROWS = 2048


class Inked(NamedTuple):
    path: Path
    stroke: str
    width: float
    fill: str = ""
    dashes: tuple[float, ...] = ()


def _polylines(lines: Sequence[Array]) -> Path:
    """One path of them all. A line that ends where it began is closed."""
    if not len(lines):
        return Path(np.empty((0, 2)))
    points, counts = np.concatenate(lines), np.array([len(line) for line in lines])
    lasts = counts.cumsum() - 1
    firsts, codes = lasts - counts + 1, np.full(len(points), Path.LINETO)
    codes[firsts] = Path.MOVETO
    codes[lasts[(counts > 2) & (points[firsts] == points[lasts]).all(axis=1)]] = Path.CLOSEPOLY
    return Path(points, codes)


def _outline(labels: list[Label]) -> Path:
    paths = []
    for label in labels:
        font = font_for(label.type.face, label.text)
        for text, east, south, angle in label.runs:
            outline = typeset(font, text).outline
            cosine, sine = label.type.size * np.cos(angle), label.type.size * np.sin(angle)
            points = np.asarray(outline.vertices) @ ((cosine, sine), (-sine, cosine))
            paths.append(Path(np.add(points, (east, south)), outline.codes))
    return Path.make_compound_path(*paths)


def inked(marks: Iterable[Mark]) -> Iterator[Inked | list[Label]]:
    """Shapes and halos as paths. Labels that follow one another in one type come together."""
    for type, alike in groupby(marks, lambda mark: isinstance(mark, Label) and mark.type):
        group = list(alike)
        if labels := [mark for mark in group if isinstance(mark, Label)]:
            if type and type.halo:
                yield Inked(_outline(labels), type.halo, HALO * type.size)
            yield labels
        for shape in (mark for mark in group if isinstance(mark, Shape)):
            yield Inked(_polylines(shape.lines), *shape[2:])


def draw_path(
    renderer: RendererBase,
    ink: Inked,
    to_page: Affine2D,
    frame: Bbox | None = None,
) -> None:
    pen, scale = renderer.new_gc(), to_page.get_matrix()[0, 0]
    pen.set_foreground(to_rgba(ink.stroke or "#00000000"), isRGBA=True)
    pen.set_linewidth(scale * ink.width * bool(ink.stroke))
    pen.set_joinstyle("round")
    pen.set_capstyle("round")
    pen.set_snap(False)
    pen.set_clip_rectangle(frame)
    pen.set_dashes(0, [scale * length for length in ink.dashes] or None)
    renderer.draw_path(pen, ink.path, to_page, to_rgba(ink.fill) if ink.fill else None)
    pen.restore()


def draw_marks(picture: Image.Image, marks: Iterable[Mark]) -> None:
    inks = [
        ink if isinstance(ink, Inked) else Inked(_outline(ink), "", 0, ink[0].type.colour)
        for ink in inked(marks)
    ]
    scale = picture.width / WIDTH
    for top in range(0, picture.height, STRIP_ROWS):
        size = picture.width, min(STRIP_ROWS, picture.height - top)
        renderer = RendererAgg(*size, dpi=72)
        to_page = Affine2D().scale(scale, -scale).translate(0, top + size[1])
        for ink in inks:
            draw_path(renderer, ink, to_page)
        layer = Image.frombuffer("RGBA", size, renderer.buffer_rgba(), "raw", "RGBA", 0, 1)
        picture.paste(layer, (0, top), layer)
