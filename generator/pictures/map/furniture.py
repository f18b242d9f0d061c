"""A map's title, legend, compass, scale bar and border. Each is drawn from its own corner."""

import math
import textwrap
from typing import NamedTuple

import numpy as np

from generator.pictures.map.marks import WIDTH, Mark, Shape, Type, circle, rectangle, shifted
from generator.pictures.map.political import border_marks
from generator.pictures.map.setting_type import length_of, straight
from generator.pictures.map.symbols import Manner, symbol, way
from generator.recipe.map_settings import METRES_IN

LAYER = "furniture"
PADDING, WIDEST_TITLE, TITLE_SIZES = 12.0, 330.0, (36, 30, 25, 20, 16)
LEGEND = {
    "capital": "Capital", "city": "City", "town": "Town", "village": "Village", "hamlet": "Hamlet",
    "site": "Landmark", "peak": "Peak", "pass": "Pass",
    "road": "Road", "track": "Track", "ferry": "Ferry", "trail": "Trail", "border": "Border",
}  # fmt: skip
LEGEND_ROW = 19.0
SMALL_UNITS = {"km": ("m", 1.0), "miles": ("ft", 0.3048)}


class Piece(NamedTuple):
    marks: list[Mark]
    width: float
    depth: float


def round_number(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20, 50… that fits."""
    decade = 10.0 ** math.floor(math.log10(most))
    return max(step * decade for step in (1, 2, 5) if step * decade <= most)


def length_in_words(length: float, units: str) -> str:
    return f"{length:g} {'mile' if (length, units) == (1, 'miles') else units}"


def on_plate(marks: list[Mark], width: float, depth: float, manner: Manner) -> Piece:
    plate = Shape(LAYER, [rectangle(0, 0, width, depth)], manner.ink, 0.8, manner.paper + "e8")
    return Piece([plate, *(mark._replace(layer=LAYER) for mark in marks)], width, depth)


def title(text: str, manner: Manner) -> Piece:
    """A title on as few lines as keep it large. A word too long for a line is made smaller."""
    for size in TITLE_SIZES:
        type = Type("bold", size, manner.ink)
        letters = max(int(len(text) * WIDEST_TITLE / (length_of(text, type) + 1e-9)), 1)
        is_last = size == TITLE_SIZES[-1]
        lines = textwrap.wrap(text, letters, break_long_words=is_last, break_on_hyphens=False)
        longest = max(length_of(line, type) for line in lines)
        if len(lines) <= (2 if size > 24 else 3) and longest <= 1.1 * WIDEST_TITLE:
            break
    width, depth = longest + 4 * PADDING, 1.15 * size * len(lines) + 2 * PADDING
    rule = Shape(LAYER, [rectangle(4, 4, width - 4, depth - 4)], manner.ink, 0.4)
    labels = [
        straight(LAYER, line, type, width / 2, PADDING + size * (0.87 + 1.15 * row), 0.5)
        for row, line in enumerate(lines)
    ]
    return on_plate([rule, *labels], width, depth, manner)


def legend(kinds: set[str], manner: Manner) -> Piece:
    rows, type = [kind for kind in LEGEND if kind in kinds], Type("roman", 13, manner.ink)
    marks: list[Mark] = []
    for row, kind in enumerate(rows):
        south = PADDING / 2 + LEGEND_ROW * (row + 0.55)
        if kind in ("road", "track", "ferry", "trail"):
            marks += way(kind, manner, [np.array([(9, south), (31, south)])])
        elif kind == "border":
            marks += border_marks([np.array([(9, south), (31, south)])], manner, False)
        else:
            marks += symbol(kind, manner, 20, south)
        marks.append(straight(LAYER, LEGEND[kind], type, 39, south + 4))
    width = 39 + max(length_of(LEGEND[kind], type) for kind in rows) + PADDING
    return on_plate(marks, width, LEGEND_ROW * len(rows) + PADDING, manner)


def compass(manner: Manner) -> Piece:
    side = 112.0 if manner.is_antique else 72.0
    rings = [circle(share * side) for share in (0.24, 0.26)[: 1 + manner.is_antique]]
    marks: list[Mark] = [Shape(LAYER, rings, manner.ink, 0.6)]
    for eighth in (1, 3, 5, 7, 0, 2, 4, 6)[4 * (not manner.is_antique) :]:
        heading = side * complex(math.sin(eighth * math.pi / 4), -math.cos(eighth * math.pi / 4))
        for hand, fill in (1j, manner.ink), (-1j, manner.paper):
            tip, shoulder = heading * (0.25 if eighth % 2 else 0.4), heading * 0.05 * (1 + hand)
            corners = np.array([(point.real, point.imag) for point in (0j, tip, shoulder, 0j)])
            marks.append(Shape(LAYER, [corners], manner.ink, 0.6, fill))
    marks.append(straight(LAYER, "N", Type("bold", 17, manner.ink), 0, -0.4 * side - 4, 0.5))
    marks = [shifted(mark, 0.4 * side, 0.4 * side + 17) for mark in marks]
    return Piece(marks, 0.8 * side, 0.8 * side + 17)


def scale_bar(width_m: float, units: str, manner: Manner, remark: str = "") -> Piece:
    most = width_m / 5 / METRES_IN[units]
    unit, unit_m = (units, METRES_IN[units]) if most >= 1 else SMALL_UNITS[units]
    count = round_number(width_m / 5 / unit_m)
    length, type = WIDTH * count * unit_m / width_m, Type("roman", 16, manner.ink)
    ends, words = PADDING + np.linspace(0, length, 5), length_in_words(count, unit)
    marks: list[Mark] = [
        Shape(LAYER, [rectangle(ends[k], 12, ends[k + 1], 17)], manner.ink, 0.7, fill)
        for k, fill in enumerate((manner.ink, manner.paper) * 2)
    ]
    marks.append(straight(LAYER, words, type, ends[-1] + 8, 19))
    width, small = ends[-1] + 8 + length_of(words, type), type._replace(face="italic", size=13)
    if remark:
        marks.append(straight(LAYER, remark, small, PADDING, 35))
        width = max(width, PADDING + length_of(remark, small))
    return on_plate(marks, width + PADDING, 44 if remark else 29, manner)


def ruled_border(depth: float, manner: Manner) -> list[Mark]:
    rules = ((0, 22, manner.paper), (6.9, 1.75, manner.ink), (10.8, 0.6, manner.ink))
    marks: list[Mark] = [
        Shape("border", [rectangle(inset, inset, WIDTH - inset, depth - inset)], colour, weight)
        for inset, weight, colour in rules
    ]
    # Bars between the rules, like the degrees round a chart
    outer, inner = rules[1][0], rules[2][0]
    across, down = (
        np.linspace(inner, side - inner, 2 * int(side / 50) + 4)[1:-1].reshape(-1, 2)
        for side in (WIDTH, depth)
    )
    bars = [
        rectangle(a, y, b, y + inner - outer) for a, b in across for y in (outer, depth - inner)
    ]
    bars += [rectangle(x, a, x + inner - outer, b) for a, b in down for x in (outer, WIDTH - inner)]
    return [*marks, Shape("border", bars, fill=manner.ink)]
