"""Lines of latitude, and a border that is graduated in degrees.

There are no meridians: a land's latitudes are chosen freely, so its longitudes have no true scale.
"""

import math
from itertools import pairwise

import numpy as np

from generator.pictures.map.furniture import round_number
from generator.pictures.map.marks import WIDTH, Mark, Shape, Type, rectangle
from generator.pictures.map.room import MARGIN, Room
from generator.pictures.map.setting_type import boxes_of, straight
from generator.pictures.map.symbols import Manner
from generator.places.realms import box_of
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe

FEWEST, PARTS = 4, 5  # parallels on a sheet, and bars of the border from one to the next
OUTER, INNER = 7.0, 10.5  # the border's rules, from the edge of the sheet


def latitude_in_words(degrees: float) -> str:
    return f"{abs(degrees):.7g}°{'N' if degrees > 0 else 'S' if degrees < 0 else ''}"


def _steps(recipe: Recipe, depth: float, parts: int) -> list[tuple[float, float]]:
    """Round latitudes from north to south, and how far down the sheet each lies."""
    shares = np.array(box_of(recipe)[1::2]) / land_size_m(recipe.settings)[1]
    top, foot = recipe.latitude_north + shares * (recipe.latitude_south - recipe.latitude_north)
    if top == foot:
        return []
    step = round_number(abs(top - foot) / FEWEST) / parts
    numbers = range(math.ceil(min(top, foot) / step), math.floor(max(top, foot) / step) + 1)
    found = [(n * step, depth * (top - n * step) / (top - foot)) for n in numbers]
    return sorted((pair for pair in found if INNER < pair[1] < depth - INNER), key=lambda p: p[1])


def parallels(recipe: Recipe, room: Room, manner: Manner) -> list[Mark]:
    """The lines of latitude, whose figures stand wherever there is still room."""
    steps, type = _steps(recipe, room.depth, 1), Type("italic", 11.5, manner.water)
    lines = [np.array([(0, south), (WIDTH, south)]) for _, south in steps]
    marks: list[Mark] = [Shape("parallels", lines, manner.water + "58", 0.45)] * bool(lines)
    for degrees, south in steps:
        for east, anchor in (MARGIN + 1, 0), (WIDTH - MARGIN - 1, 1):
            label = straight("parallels", latitude_in_words(degrees), type, east, south - 3, anchor)
            if room.is_free(boxes := boxes_of(label)).all():
                room.take(boxes)
                marks.append(label)
    return marks


def graduated_border(recipe: Recipe, depth: float, manner: Manner) -> list[Mark]:
    def rule(inset: float, colour: str, weight: float) -> Shape:
        return Shape(
            "border", [rectangle(inset, inset, WIDTH - inset, depth - inset)], colour, weight
        )

    ends = [INNER, *(south for _, south in _steps(recipe, depth, PARTS)), depth - INNER]
    bars = [
        rectangle(west, north, west + INNER - OUTER, south)
        for north, south in list(pairwise(ends))[::2]
        for west in (OUTER, WIDTH - INNER)
    ]
    rules = rule(OUTER, manner.ink, 0.9), rule(INNER, manner.ink, 0.5)
    return [rule(0, manner.paper, 2 * INNER), Shape("border", bars, fill=manner.ink + "b0"), *rules]
