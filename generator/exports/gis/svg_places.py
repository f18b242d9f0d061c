"""The grid, roads, places and names of contours.svg, laid out as on the map."""

import math
from collections.abc import Iterator
from html import escape
from itertools import groupby

from generator.arrays import Array
from generator.exports.source import Source
from generator.pictures.map.marks import WIDTH, Label, Mark, Shape
from generator.pictures.map.overlay import overlay_of
from generator.pictures.map.setting_type import length_of

LAYERS = (
    "fields", "grid", "borders", "works", "ferries", "tracks", "roads", "buildings", "places",
    "names", "furniture",
)  # fmt: skip
FACES = {"roman": "", "italic": ' font-style="italic"', "bold": ' font-weight="bold"'}


def _paint(part: str, colour: str) -> str:
    opacity = f' {part}-opacity="{int(colour[7:], 16) / 255:.2f}"' if colour[7:] else ""
    return f'{part}="{colour[:7] or "none"}"{opacity}'


def _outline(points: Array | list[tuple[float, float]]) -> str:
    return "M" + " L".join(f"{east:.2f},{south:.2f}" for east, south in points)


def _shape(shape: Shape) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, shape.dashes))}"' if shape.dashes else ""
    return (
        f"<path {_paint('stroke', shape.stroke)} {_paint('fill', shape.fill)} "
        f'stroke-width="{shape.width:g}"{dashes} d="{" ".join(map(_outline, shape.lines))}"/>'
    )


def _label(label: Label, number: int) -> str:
    """A curved name is one piece of text on a path, so that it can be retyped."""
    type, first, last = label.type, label.runs[0], label.runs[-1]
    style = f'font-size="{type.size:g}"{FACES[type.face]} {_paint("fill", type.colour)}'
    style += f' letter-spacing="{type.size * type.tracking:.2f}"' * (len(label.runs) > 1)
    if not any(run.angle for run in label.runs):
        return (
            f'<text x="{first.east:.2f}" y="{first.south:.2f}" {style}>{escape(label.text)}</text>'
        )
    more = length_of(label.text, type)  # another font may need it
    end = last.east + more * math.cos(last.angle), last.south + more * math.sin(last.angle)
    baseline = _outline([*((run.east, run.south) for run in label.runs), end])
    return (
        f'<path id="baseline-{number}" fill="none" d="{baseline}"/>'
        f'<text {style}><textPath xlink:href="#baseline-{number}">{escape(label.text)}'
        "</textPath></text>"
    )


def _layers(marks: list[Mark], scale: float) -> Iterator[str]:
    numbered = sorted(
        enumerate(m for m in marks if m.layer in LAYERS),
        key=lambda pair: LAYERS.index(pair[1].layer),
    )
    for layer, pairs in groupby(numbered, lambda pair: pair[1].layer):
        yield (
            f'<g id="{layer}" inkscape:groupmode="layer" inkscape:label="{layer.capitalize()}" '
            f'xmlns:xlink="http://www.w3.org/1999/xlink" transform="scale({scale:.7g})" '
            'font-family="Alegreya, Georgia, serif" stroke-linejoin="round" stroke-linecap="round">'
        )
        yield from (_shape(m) if isinstance(m, Shape) else _label(m, n) for n, m in pairs)
        yield "</g>"


def place_layers(source: Source) -> str:
    marks = overlay_of(source.recipe.replace(view="map", palette="atlas"), source.terrain).marks
    return "".join(f"{line}\n" for line in _layers(marks, source.terrain.width_m / WIDTH))
